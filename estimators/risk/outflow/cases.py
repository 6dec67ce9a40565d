"""A tanker's spills in tonnes, with their probabilities, for the methods that price them."""

from dataclasses import dataclass

import numpy as np

from ecomarpol.common.arrays import Floats, Mask
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.risk.outflow.guidelines import assess
from ecomarpol.estimators.risk.outflow.loading import check_afloat, doubts_about, loaded_ship
from ecomarpol.estimators.risk.outflow.options import GuidelineOptions
from ecomarpol.estimators.risk.outflow.tanker import Tanker


@dataclass(frozen=True)
class OutflowCases:
    """`probability` sums to 1 over the side cases, and over the bottom cases of each tide."""

    deadweight_t: float
    cargo_t: float
    is_bottom: Mask
    tide_weight: Floats
    """1 for side damage."""
    probability: Floats
    outflow_t: Floats


def outflow_cases(tanker: Tanker, notes: Notes, *, edition: str | None = None) -> OutflowCases:
    """Integrate exactly, and merge equal outflows. An asymmetric ship is struck from both sides."""
    ship = loaded_ship(tanker, notes)
    check_afloat(ship)
    notes.warn(*doubts_about(ship))
    _, tides = GuidelineOptions(edition=edition).edition_and_tides(ship.draught_m, notes)
    found = assess(ship, tides, both_sides=not ship.is_symmetric)
    kinds = [(False, 1.0, found.sides)]
    kinds += [(True, tide.weight, (one,)) for tide, one in zip(tides, found.bottoms, strict=True)]
    columns = []
    for is_bottom, weight, parts in kinds:
        outflow_m3 = np.concatenate([one.outflow_m3 for one in parts])
        shares = np.concatenate([one.groups.probability for one in parts]) / len(parts)
        sizes_m3, size = np.unique(outflow_m3.round(6), return_inverse=True)
        labels = (np.full(len(sizes_m3), label) for label in (is_bottom, weight))
        columns.append((*labels, np.bincount(size, shares), sizes_m3 * ship.oil_t_m3))
    arrays = map(np.concatenate, zip(*columns, strict=True))
    return OutflowCases(ship.deadweight_t, ship.oil_m3 * ship.oil_t_m3, *arrays)
