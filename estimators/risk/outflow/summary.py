"""The part of a result that all three procedures give."""

from collections.abc import Mapping
from typing import Any

from ecomarpol.common.language import N_
from ecomarpol.estimators.risk.outflow.results import Space
from ecomarpol.estimators.risk.outflow.ship import LoadedShip
from ecomarpol.estimators.risk.outflow.tanker import Tanker

ONE_SIDED = N_(
    "The ship is not symmetric, and was struck from starboard only. IMO asks for the "
    "average of both sides: set both_sides."
)


def summary(tanker: Tanker, ship: LoadedShip, means_m3: Mapping[str, float]) -> dict[str, Any]:
    """Return the fields of `Outflow` that follow from each tank's mean outflow, by its name."""
    mean_m3 = sum(means_m3.values())
    spaces = [
        Space(
            name=one.name,
            boxes=list(map(list, one.boxes)),
            oil_m3=one.oil_m3,
            mean_m3=means_m3.get(one.name, 0),
            share=means_m3.get(one.name, 0) / (mean_m3 or 1),
        )
        for one in ship.compartments
    ]
    return {
        "particulars": tanker.particulars(),
        "compartments": spaces,
        "C_m3": ship.oil_m3,
        "oil_t_m3": ship.oil_t_m3,
        "mean_m3": mean_m3,
        "mean_t": mean_m3 * ship.oil_t_m3,
    }
