"""Antifouling paint that wears off the hull."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from pydantic import Field

from ecomarpol.common.arrays import Floats
from ecomarpol.common.language import N_, _
from ecomarpol.common.units import S_PER_DAY
from ecomarpol.estimators.core import typical
from ecomarpol.estimators.core.coefficients import describe
from ecomarpol.estimators.core.estimator import FromShip, particulars
from ecomarpol.estimators.core.loads import Load, Source
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ranges import RangedResult
from ecomarpol.estimators.core.ship import Ship
from ecomarpol.estimators.footprint.wear_speed import WearSpeed
from ecomarpol.estimators.methods.paint import eroded_kg, thickness_lost_m
from ecomarpol.gis_layers.tracks.track import Legs, Track

FROM_SHIP: FromShip = {
    "wetted_area_m2": typical.wetted_area_m2,
    "erosion_coefficient_s_m": "erosion_coefficient_s_m",
    "paint_density_kg_m3": "paint_density_kg_m3",
}
_NO_WEAR_UM = 1e-12


SpeedUsed = Literal[
    "given", "water", "ground", "water_and_ground", "currents", "currents_and_ground"
]


class ErosionResult(RangedResult):
    RANGED = (
        *("total_kg", "thickness_lost_um", "mean_rate_kg_s"),
        *("worn_through_voyages", "worn_through_days"),
    )

    total_kg: float = Field(description="Dry paint worn off by speed. Never add the biocides to it")
    thickness_lost_um: float
    rate_kg_s: float = Field(description="With a log, the mean rate")
    mean_rate_kg_s: float
    speed_squared_integral_m2_s: float
    speed_used: SpeedUsed
    water_speed_share: float | None = Field(
        None, description="Of a log's covered time, with a speed through water; from 0 to 1"
    )
    covered_s: float
    gap_s: float
    distance_nm: float
    wetted_area_m2: float
    worn_through_voyages: float | None = Field(
        None, description="Voyages like this one that `thickness_um` lasts; null if nothing wears"
    )
    worn_through_days: float | None = Field(None, description="Those voyages, end to end")


@dataclass(frozen=True)
class Paint:
    """As the user gave it."""

    wetted_area_m2: float
    erosion_coefficient_s_m: float | None
    paint_density_kg_m3: float | None
    thickness_um: float | None = None

    def terms(self, notes: Notes) -> dict[str, float]:
        """Return the keyword arguments of `eroded_kg`, with defaults for what was not given."""
        coefficient_s_m = notes.number("erosion_coefficient_s_m", self.erosion_coefficient_s_m)
        usual = describe("erosion_coefficient_s_m")
        if coefficient_s_m and not float(usual["low"]) <= coefficient_s_m <= float(usual["high"]):
            notes.warn(
                _(
                    "An erosion coefficient of {given:.3g} s/m is outside the usual range, "
                    "{low:g} to {high:g}.",
                    given=coefficient_s_m,
                    low=float(usual["low"]),
                    high=float(usual["high"]),
                )
            )
        return {
            "wetted_area_m2": self.wetted_area_m2,
            "coefficient_s_m": coefficient_s_m,
            "dry_density_kg_m3": notes.number("paint_density_kg_m3", self.paint_density_kg_m3),
        }


class Wear:
    """The sums that erosion follows from."""

    def __init__(self, paint: Paint, speed: WearSpeed | None = None) -> None:
        self._paint, self._speed = paint, speed or WearSpeed()
        self.integral_m2_s = self.covered_s = self.water_s = self.distance_nm = 0.0

    def integrals_m2_s(self, legs: Legs) -> Floats:
        """Return the squared speed of each leg, times its duration."""
        return self._speed.integrals_m2_s(legs)

    def add(self, legs: Legs) -> None:
        self.integral_m2_s += float(self.integrals_m2_s(legs).sum())
        self.covered_s += float(legs.duration_s.sum())
        self.distance_nm += float(legs.distance_nm.sum())
        self.water_s += float(legs.duration_s[~np.isnan(self._speed.water_speed2_kn2(legs))].sum())

    def result(self, log: Track | None, notes: Notes) -> ErosionResult:
        """Sum up. Without a log, the speeds were the user's."""
        terms = self._paint.terms(notes)
        total_kg = float(eroded_kg(self.integral_m2_s, **terms))
        rate_kg_s = total_kg / self.covered_s if self.covered_s else 0
        lost_m = thickness_lost_m(self.integral_m2_s, coefficient_s_m=terms["coefficient_s_m"])
        lost_um, thickness_um = float(lost_m) * 1e6, self._paint.thickness_um
        voyages = thickness_um / lost_um if thickness_um and lost_um > _NO_WEAR_UM else None
        span_s = self.covered_s if log is None else log.time_s[-1] - log.time_s[0]
        return ErosionResult(
            total_kg=total_kg,
            thickness_lost_um=lost_um,
            rate_kg_s=rate_kg_s,
            mean_rate_kg_s=rate_kg_s,
            speed_squared_integral_m2_s=self.integral_m2_s,
            speed_used="given" if log is None else self._speed_used(),
            water_speed_share=None if log is None else self.water_s / (self.covered_s or 1),
            covered_s=self.covered_s,
            gap_s=abs(round(span_s - self.covered_s, 3)),
            distance_nm=self.distance_nm,
            wetted_area_m2=self._paint.wetted_area_m2,
            worn_through_voyages=voyages,
            worn_through_days=voyages and voyages * self.covered_s / S_PER_DAY,
        )

    def _speed_used(self) -> SpeedUsed:
        if not self.water_s:
            return "ground"
        if self.water_s == self.covered_s:
            return self._speed.kind
        return "water_and_ground" if self._speed.kind == "water" else "currents_and_ground"


def _eroded(ship: Ship, speed2_m2_s: float, notes: Notes) -> ErosionResult:
    wear = Wear(Paint(**particulars(FROM_SHIP, ship, notes)))
    wear.integral_m2_s = speed2_m2_s
    return wear.result(None, notes)


SOURCE = Source(
    name="antifouling-erosion",
    title=N_("Antifouling paint"),
    loads=(
        Load(
            "paint_kg",
            N_("Paint lost"),
            "kg",
            "paint",
            figure="total_kg",
            former_label=N_("Paint eroded"),
        ),
    ),
    estimate=_eroded,
    activity=lambda legs: legs.speed2_m2_s,
    group=N_("Paint and biocides"),
    rank=1,
    details=(
        Load("total_kg", N_("Wear by speed alone"), "kg"),
        Load("thickness_lost_um", N_("Thickness lost"), "µm"),
    ),
)
