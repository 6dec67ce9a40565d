"""The discharges of a ship that depend on time alone, and so go on in port too."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from ecomarpol.estimators.core.estimator import Estimator
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ranges import R, RangedResult, with_ranges
from ecomarpol.estimators.core.ship import typical
from ecomarpol.estimators.core.ship.description import Ship
from ecomarpol.estimators.footprint.voyage.quantities import amounts_of
from ecomarpol.estimators.tools.bilge import BILGE, BilgeInputs, BilgeResult, bilge_water
from ecomarpol.estimators.tools.biocide import (
    BIOCIDE,
    BiocideInputs,
    BiocideResult,
    biocide_release,
)
from ecomarpol.estimators.tools.grey_water import (
    GREY_WATER,
    GreyWaterInputs,
    GreyWaterResult,
    nutrient_loads,
)
from ecomarpol.estimators.tools.stern_tube import (
    STERN_TUBE,
    SternTubeInputs,
    SternTubeResult,
    leakage_type,
    stern_tube_oil,
)


@dataclass(frozen=True)
class SteadyDischarges:
    biocide: BiocideResult
    bilge: BilgeResult
    grey_water: GreyWaterResult
    stern_tube: SternTubeResult

    def by_estimator(self) -> dict[str, RangedResult]:
        return {name.replace("_", "-"): result for name, result in vars(self).items()}

    def amounts(self) -> dict[str, float]:
        """Return them by the keys of `QUANTITIES`."""
        return amounts_of(self.by_estimator())


def steady_discharges(
    ship: Ship, days: float, notes: Notes, *, is_ranged: bool = False
) -> SteadyDischarges:
    def run(calculate: Callable[[Ship, float, Notes], R], estimator: Estimator) -> R:
        of_ship, own_notes = partial(calculate, ship, days), notes.about(estimator.name)
        return with_ranges(of_ship, own_notes) if is_ranged else of_ship(own_notes)

    # Built unchecked: a ship's own fields were checked, and a typical value has no upper limit.
    return SteadyDischarges(
        run(_biocide, BIOCIDE),
        run(_bilge, BILGE),
        run(_grey_water, GREY_WATER),
        run(_stern_tube, STERN_TUBE),
    )


def _biocide(ship: Ship, days: float, notes: Notes) -> BiocideResult:
    inputs = BiocideInputs.model_construct(
        wetted_area_m2=typical.wetted_area_m2(ship, notes),
        paint_area=ship.paint_area,
        use_application_factor=ship.use_application_factor,
    )
    return biocide_release(inputs, days, notes)


def _bilge(ship: Ship, days: float, notes: Notes) -> BilgeResult:
    inputs = BilgeInputs.model_construct(
        ship_group="passenger" if ship.type_row["people_group"] in ("ferry", "cruise") else "other",
        main_engine_kw=typical.main_kw(ship, notes),
        share_discharged=ship.share_discharged,
        oil_mg_l=ship.oil_mg_l,
    )
    return bilge_water(inputs, days, notes)


def _grey_water(ship: Ship, days: float, notes: Notes) -> GreyWaterResult:
    crew, capacity = typical.crew_and_capacity(ship, notes)
    inputs = GreyWaterInputs.model_construct(
        ship_group=ship.type_row["people_group"],
        crew=crew,
        passenger_capacity=capacity,
        occupancy_percent=ship.occupancy_percent,
        sewage_treatment=ship.sewage_treatment,
    )
    return nutrient_loads(inputs, days, notes)


def _stern_tube(ship: Ship, days: float, notes: Notes) -> SternTubeResult:
    inputs = SternTubeInputs.model_construct(
        ship_type=leakage_type(ship.ship_type), stern_tube_lubricant=ship.stern_tube_lubricant
    )
    return stern_tube_oil(inputs, days, notes)
