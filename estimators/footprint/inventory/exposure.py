"""Expected oil spills from the time that tankers spend in a place, at the world's rates."""

from dataclasses import dataclass
from functools import cache

from ecomarpol.common.language import _
from ecomarpol.common.units import DAYS_PER_YEAR, H_PER_DAY
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.risk.regional.casualties import (
    world_casualties,
    world_shares,
    world_ship_years,
)
from ecomarpol.estimators.risk.regional.spills import (
    Shares,
    fitted_kappa,
    per_casualty,
    reference_spills,
)

TANKERS = ("oil_tanker", "chemical_tanker")
H_PER_YEAR = DAYS_PER_YEAR * H_PER_DAY


@dataclass(frozen=True)
class TankerYear:
    spills: float
    outflow_t: float


@cache
def tanker_year() -> TankerYear:
    return noted_tanker_year(Notes(""))


def noted_tanker_year(notes: Notes) -> TankerYear:
    casualties, causes = world_casualties("ship_type"), world_shares("cause")
    collision, grounding = causes["collision"], causes["grounding"]
    kappa, low, high = fitted_kappa(
        notes.number("large_spills_2006_2009", None),
        notes.number("collision_grounding_share", None),
        casualties.total(),
        Shares(world_shares("ship_type")["tanker"], collision, grounding),
    )
    notes.assume("kappa", kappa, {"low": low, "high": high})
    rate = casualties["tanker"] / world_ship_years("tanker")
    notes.assume("collisions_per_tanker_year", rate * collision)
    notes.assume("groundings_per_tanker_year", rate * grounding)
    notes.text("regional_reference_ship")
    notes.warn(
        _(
            "The expected oil outflow spreads the world’s accident rates of 2006-2009 over the "
            "time that tankers spent here. It knows nothing of local hazards, and counts every "
            "tanker, however small, as one of 68,026 dwt."
        )
    )
    spills, shares = reference_spills(), Shares(1, collision, grounding)
    count, tonnes = (
        rate * per_casualty(spills.expected(each), shares, kappa) for each in (1, spills.outflow_t)
    )
    return TankerYear(count, tonnes)
