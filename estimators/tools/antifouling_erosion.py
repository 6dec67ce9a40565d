"""`antifouling-erosion`: paint worn off the hull, at a steady speed or along a log."""

from functools import partial
from typing import Annotated, ClassVar

from ecomarpol.common.language import _
from ecomarpol.common.units import M_S_PER_KN, S_PER_H
from ecomarpol.estimators.core import fields
from ecomarpol.estimators.core.estimator import Estimator, FromShip, covered_s, is_planned
from ecomarpol.estimators.core.inputs import field
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ranges import with_ranges
from ecomarpol.estimators.footprint.discharges import paint
from ecomarpol.estimators.footprint.discharges.paint import ErosionResult, Paint, Wear
from ecomarpol.estimators.footprint.voyage_inputs import InlineTrack, VoyageInputs
from ecomarpol.estimators.footprint.wear_speed import wear_speed
from ecomarpol.gis_layers.tracks.track import Track


class ErosionInputs(InlineTrack, VoyageInputs):
    FROM_SHIP: ClassVar[FromShip] = {**paint.FROM_SHIP, "erosion_speed": "erosion_speed"}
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


def _compute(inputs: ErosionInputs, log: Track | None, notes: Notes) -> ErosionResult:
    track = inputs.sailed(log, notes)
    log = None if track is None or is_planned(track) else track
    given = {name: getattr(inputs, name) for name in (*paint.FROM_SHIP, "thickness_um")}
    wear = Wear(
        Paint(**given), None if log is None else wear_speed(log, inputs.erosion_speed, notes)
    )
    if track is None:
        speed_kn, hours = inputs.speed_kn or 0, inputs.duration_h or 0
        wear.covered_s, wear.distance_nm = hours * S_PER_H, speed_kn * hours
        wear.integral_m2_s = (speed_kn * M_S_PER_KN) ** 2 * wear.covered_s
    elif covered_s(track, notes):
        for legs in track.logged_legs():
            wear.add(legs)
    result = with_ranges(partial(wear.result, log), notes)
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
