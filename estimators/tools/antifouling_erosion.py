"""`antifouling-erosion`: paint worn off the hull, at a steady speed or along a log."""

from dataclasses import dataclass
from functools import partial
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from ecomarpol.common.arrays import Floats
from ecomarpol.common.language import _
from ecomarpol.common.units import M_S_PER_KN, S_PER_DAY, S_PER_H
from ecomarpol.estimators.core.coefficients import describe
from ecomarpol.estimators.core.estimator import Estimator
from ecomarpol.estimators.core.inputs import field
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ranges import RangedResult, with_ranges
from ecomarpol.estimators.core.ship import fields
from ecomarpol.estimators.footprint.along_track.coverage import covered_s
from ecomarpol.estimators.footprint.along_track.inline import InlineTrack
from ecomarpol.estimators.footprint.along_track.planned import VoyageInputs, is_planned
from ecomarpol.estimators.footprint.along_track.wear import WearSpeed, wear_speed
from ecomarpol.estimators.hull.erosion import eroded_kg, thickness_lost_m
from ecomarpol.gis_layers.tracks.track import Legs, Track

_NO_WEAR_UM = 1e-12
SpeedUsed = Literal[
    "given", "water", "ground", "water_and_ground", "currents", "currents_and_ground"
]


class ErosionInputs(InlineTrack, VoyageInputs):
    PLAN = ("speed_kn", "duration_h")

    wetted_area_m2: Annotated[float, fields.WETTED_AREA]
    speed_kn: Annotated[
        float | None,
        field("Speed", "Steady, through the water; not with a log.", unit="kn", ge=0, le=100),
    ] = None
    duration_h: Annotated[float | None, fields.DURATION_H] = None
    erosion_coefficient_s_m: Annotated[float | None, fields.EROSION_COEFFICIENT] = None
    paint_density_kg_m3: Annotated[float | None, fields.PAINT_DENSITY] = None
    erosion_speed: Annotated[str | None, fields.EROSION_SPEED] = None
    thickness_um: Annotated[
        float | None,
        field(
            "Paint thickness",
            "Optional. Of the dry film, to tell when it will be worn through; 0.3 mm is 300.",
            unit="µm",
            gt=0,
            le=100_000,
        ),
    ] = None

    def sailed(self, log: Track | None, notes: Notes) -> Track | None:
        return super().sailed(self.track_unless(log, notes), notes)

    def wear(self, log: Track | None, notes: Notes) -> "Wear":
        """Return empty sums for this paint, set to the speed that suits the log."""
        paint = Paint(
            self.wetted_area_m2,
            self.erosion_coefficient_s_m,
            self.paint_density_kg_m3,
            self.thickness_um,
        )
        speed = None if log is None else wear_speed(log, self.erosion_speed, notes)
        return Wear(paint, notes, speed)


class ErosionResult(RangedResult):
    RANGED = (
        *("total_kg", "thickness_lost_um", "mean_rate_kg_s"),
        *("worn_through_voyages", "worn_through_days"),
    )

    total_kg: float = Field(description="Dry paint. It contains the biocides: never add the two")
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
    coefficient_s_m: float | None
    dry_density_kg_m3: float | None
    thickness_um: float | None = None

    def terms(self, notes: Notes) -> dict[str, float]:
        """Return the keyword arguments of `eroded_kg`, with defaults for what was not given."""
        coefficient_s_m = notes.number("erosion_coefficient_s_m", self.coefficient_s_m)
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
            "dry_density_kg_m3": notes.number("paint_density_kg_m3", self.dry_density_kg_m3),
        }


class Wear:
    """The sums that erosion follows from."""

    def __init__(self, paint: Paint, notes: Notes, speed: WearSpeed | None = None) -> None:
        self._paint, self._notes, self._speed = paint, notes, speed or WearSpeed()
        self._terms = paint.terms(notes)
        self.integral_m2_s = self.covered_s = self.water_s = self.distance_nm = 0.0

    def add(self, legs: Legs) -> Floats:
        """Count these legs, and return the paint that each loses."""
        integrals_m2_s = self._speed.integrals_m2_s(legs)
        self.integral_m2_s += float(integrals_m2_s.sum())
        self.covered_s += float(legs.duration_s.sum())
        self.distance_nm += float(legs.distance_nm.sum())
        self.water_s += float(legs.duration_s[~np.isnan(self._speed.water_speed2_kn2(legs))].sum())
        return eroded_kg(integrals_m2_s, **self._terms)

    def result(self, log: Track | None) -> ErosionResult:
        """Sum up. Without a log, the speeds were the user's."""
        return with_ranges(partial(self._result, log), self._notes)

    def _result(self, log: Track | None, notes: Notes) -> ErosionResult:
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


def _compute(inputs: ErosionInputs, log: Track | None, notes: Notes) -> ErosionResult:
    track = inputs.sailed(log, notes)
    log = None if track is None or is_planned(track) else track
    wear = inputs.wear(log, notes)
    if track is None:
        speed_kn, hours = inputs.speed_kn or 0, inputs.duration_h or 0
        wear.covered_s, wear.distance_nm = hours * S_PER_H, speed_kn * hours
        wear.integral_m2_s = (speed_kn * M_S_PER_KN) ** 2 * wear.covered_s
    elif covered_s(track, notes):
        for legs in track.logged_legs():
            wear.add(legs)
    result = wear.result(log)
    if (result.worn_through_voyages or 1) < 1:
        notes.warn(
            _(
                "The paint is worn through before this voyage ends, so the total counts more paint "
                "than the hull holds. The thickness is in µm: 0.3 mm is 300."
            )
        )
    return result


ANTIFOULING_EROSION = Estimator(
    name="antifouling-erosion",
    title="Antifouling erosion",
    summary="Paint worn off the hull, in proportion to the speed squared.",
    input_model=ErosionInputs,
    result_model=ErosionResult,
    compute=_compute,
    example={"wetted_area_m2": 4000, "speed_kn": 20, "duration_h": 9},
)
