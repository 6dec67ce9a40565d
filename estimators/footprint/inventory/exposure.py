"""Expected oil spills from the time that tankers spend in a place, at the world's rates."""

from dataclasses import dataclass, replace
from functools import cache

from ecomarpol.common.language import _
from ecomarpol.common.units import DAYS_PER_YEAR, H_PER_DAY
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.methods import casualty_counts, spill_risk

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
    world = spill_risk.world_casualty_shares()
    kappa = spill_risk.fitted_kappa(
        notes.number("large_spills_2006_2009", None),
        notes.number("collision_grounding_share", None),
        casualty_counts.world_casualties("ship_type").total(),
        world,
    )
    notes.assume("kappa", kappa.value, {"low": kappa.lo95, "high": kappa.hi95})
    rate = casualty_counts.world_rate("tanker")
    notes.assume("collisions_per_tanker_year", rate * world.collision)
    notes.assume("groundings_per_tanker_year", rate * world.grounding)
    notes.text("regional_reference_ship")
    notes.warn(
        _(
            "The expected oil outflow spreads the world’s accident rates of 2006-2009 over the "
            "time that tankers spent here. It knows nothing of local hazards, and counts every "
            "tanker, however small, as one of 68,026 dwt."
        )
    )

    def yearly(per_spill: spill_risk.PerSpill) -> float:
        expected = spill_risk.expected_per_damage(spill_risk.reference_spills(), per_spill)
        return rate * spill_risk.per_casualty(expected, replace(world, tanker=1), kappa.value)

    return TankerYear(yearly(spill_risk.is_spill), yearly(lambda tonnes: tonnes))
