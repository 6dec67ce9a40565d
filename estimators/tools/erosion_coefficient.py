"""`erosion-coefficient`: from two thickness readings and a log, or from a polishing rate."""

from typing import Annotated, ClassVar, Literal

from pydantic import Field

from ecomarpol.common.errors import missing_fields, refusal
from ecomarpol.common.language import _
from ecomarpol.common.units import DAYS_PER_YEAR, S_PER_DAY, S_PER_H
from ecomarpol.estimators.core import fields, typical
from ecomarpol.estimators.core.coefficients import describe
from ecomarpol.estimators.core.estimate import Result
from ecomarpol.estimators.core.estimator import Estimator, FromShip, ShipInputs, covered_s
from ecomarpol.estimators.core.inputs import field
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.wording import duration_text, rounded
from ecomarpol.estimators.footprint.voyage_inputs import InlineTrack
from ecomarpol.estimators.methods import paint
from ecomarpol.gis_layers import Track

REFERENCE_SPEED_KN = 15
_MIN_INTEGRAL_M2_S = 1e-6
_MAX_GAP_SHARE = 0.05
_S_PER_YEAR = DAYS_PER_YEAR * S_PER_DAY
_MAX_YEARS_BETWEEN_DOCKINGS = 7.5


class ErosionCoefficientInputs(InlineTrack, ShipInputs):
    FROM_SHIP: ClassVar[FromShip] = {
        "wetted_area_m2": typical.wetted_area_m2,
        "paint_density_kg_m3": "paint_density_kg_m3",
        "erosion_speed": "erosion_speed",
    }

    thickness_start_mm: Annotated[
        float | None,
        field("Thickness after painting", "Dry; 273 µm is 0.273.", unit="mm", gt=0, le=20),
    ] = None
    thickness_end_mm: Annotated[
        float | None,
        field("Thickness at the next docking", "Dry, as a gauge reads it.", unit="mm", ge=0, le=20),
    ] = None
    repetitions: Annotated[
        float | None,
        field(
            "Number of voyages",
            "Like the logged one, between the readings; 1 if the log covers the whole period.",
            ge=1,
            le=1e6,
        ),
    ] = None
    erosion_speed: Annotated[str | None, fields.EROSION_SPEED] = None
    polishing_um_month: Annotated[
        float | None,
        field("Polishing rate", "From the paint's maker.", unit="µm/month", gt=0, le=1000),
    ] = None
    speed_kn: Annotated[
        float | None,
        field("Speed", "That for which the rate is quoted.", unit="kn", ge=0.1, le=100),
    ] = None
    activity: Annotated[
        float | None,
        field(
            "Share of the time under way",
            "That for which the rate is quoted: 0.7 for 70%, and 1 for a rotor test.",
            ge=0.01,
            le=1,
        ),
    ] = None
    wetted_area_m2: Annotated[float | None, fields.WETTED_AREA] = None
    paint_density_kg_m3: Annotated[float | None, fields.PAINT_DENSITY] = None


class ErosionCoefficientResult(Result):
    erosion_coefficient_s_m: float
    method: Literal["readings", "polishing"]
    um_month_at_15_kn: float = Field(description="The wear that it means at a steady 15 kn")
    thickness_lost_um: float = Field(description="Between the readings, or in a month")
    paint_lost_kg: float | None = Field(description="In the same time, if the area is given")
    speed_squared_integral_m2_s: float = Field(description="Of one voyage, or of a month")
    speed_used: Literal["given", "water", "currents", "ground"] = Field(
        description="With water or currents, legs that lack that speed follow the speed over ground"
    )
    covered_s: float | None = Field(None, description="Of one voyage")


def _found(
    inputs: ErosionCoefficientInputs, lost_m: float, integral_m2_s: float, blame: str, notes: Notes
) -> dict[str, float | None]:
    """Return the figures that both methods give. `blame` is the input most likely to be wrong."""
    found_s_m = paint.erosion_coefficient_s_m(lost_m, integral_m2_s)
    usual = describe("erosion_coefficient_s_m")
    low, high = float(usual["low"]), float(usual["high"])
    if not low <= found_s_m <= high:
        notes.warn(
            _(
                "An erosion coefficient of {found:.3g} s/m is outside the usual range, {low:g} to "
                "{high:g}. Check {inputs}.",
                found=found_s_m,
                low=low,
                high=high,
                inputs=blame,
            )
        )
    notes.text("square_law")
    lost_kg = None
    if inputs.wetted_area_m2 is not None:
        density_kg_m3 = notes.number("paint_density_kg_m3", inputs.paint_density_kg_m3)
        lost_kg = float(paint.worn_mass_kg(lost_m, inputs.wetted_area_m2, density_kg_m3))
    return {
        "erosion_coefficient_s_m": found_s_m,
        "um_month_at_15_kn": paint.polishing_um_month(
            REFERENCE_SPEED_KN, coefficient_s_m=found_s_m
        ),
        "thickness_lost_um": 1e6 * lost_m,
        "paint_lost_kg": lost_kg,
    }


def _from_polishing(inputs: ErosionCoefficientInputs, notes: Notes) -> ErosionCoefficientResult:
    rate_um, speed_kn = inputs.polishing_um_month, inputs.speed_kn
    if rate_um is None or speed_kn is None:
        needed = {"polishing_um_month": rate_um, "speed_kn": speed_kn}
        raise missing_fields(needed, _("Is required for a polishing rate."))
    integral_m2_s = paint.monthly_integral_m2_s(speed_kn, notes.number("activity", inputs.activity))
    return ErosionCoefficientResult(
        method="polishing",
        speed_squared_integral_m2_s=integral_m2_s,
        speed_used="given",
        **_found(inputs, rate_um * 1e-6, integral_m2_s, _("the rate and its speed"), notes),
    )


def _from_readings(
    inputs: ErosionCoefficientInputs, track: Track | None, notes: Notes
) -> ErosionCoefficientResult:
    # Imported late: it brings the currents, and SciPy, which a polishing rate does not need.
    from ecomarpol.estimators.footprint.wear_speed import wear_speed

    start_mm, end_mm = inputs.thickness_start_mm, inputs.thickness_end_mm
    if start_mm is None or end_mm is None or track is None:
        needed = {"thickness_start_mm": start_mm, "thickness_end_mm": end_mm, "log": track}
        raise missing_fields(needed, _("Is required to work out the coefficient."))
    if end_mm > start_mm:
        message = _(
            "Must not be more than the thickness after painting, {start_mm:g} mm.",
            start_mm=start_mm,
        )
        raise refusal("thickness_end_mm", message)
    speed = wear_speed(track, inputs.erosion_speed, notes)
    logged_s = covered_s(track, notes)
    if not logged_s:
        raise refusal("log", _("Has no two fixes within the gap limit of each other. Raise it."))
    integral_m2_s = sum(float(speed.integrals_m2_s(legs).sum()) for legs in track.logged_legs())
    if integral_m2_s < _MIN_INTEGRAL_M2_S:
        raise refusal("log", _("The ship never moves in it, so it cannot explain any wear."))
    voyages = notes.number("repetitions", inputs.repetitions)
    _warn_of_period(track, logged_s, voyages, notes)
    if not end_mm:
        notes.warn(_("The paint was worn through, perhaps long before: this is a lower bound."))
    lost_m, blame = (start_mm - end_mm) / 1000, _("the readings and the number of voyages")
    return ErosionCoefficientResult(
        method="readings",
        speed_squared_integral_m2_s=integral_m2_s,
        speed_used=speed.kind,
        covered_s=logged_s,
        **_found(inputs, lost_m, voyages * integral_m2_s, blame, notes),
    )


def _warn_of_period(track: Track, logged_s: float, voyages: float, notes: Notes) -> None:
    span_s = float(track.time_s[-1] - track.time_s[0])
    if span_s - logged_s > _MAX_GAP_SHARE * span_s:
        notes.warn(
            _(
                "The log has {duration} of gaps. If the ship sailed in them, the coefficient is "
                "too large.",
                duration=duration_text((span_s - logged_s) / S_PER_H),
            )
        )
    if (years := voyages * logged_s / _S_PER_YEAR) > _MAX_YEARS_BETWEEN_DOCKINGS:
        notes.warn(
            _(
                "So many voyages take {years} years, which is longer than ships go between "
                "dockings. Check their number.",
                years=rounded(years),
            )
        )


def _compute(
    inputs: ErosionCoefficientInputs, log: Track | None, notes: Notes
) -> ErosionCoefficientResult:
    track = inputs.track_unless(log, notes)
    of_polishing = [
        name for name in ("polishing_um_month", "speed_kn", "activity") if getattr(inputs, name)
    ]
    if not of_polishing:
        return _from_readings(inputs, track, notes)
    if track is not None or inputs.thickness_end_mm is not None or inputs.repetitions:
        message = _("Belongs to a polishing rate. Give that, or two readings and a log, not both.")
        raise refusal(of_polishing[0], message)
    return _from_polishing(inputs, notes)


EROSION_COEFFICIENT = Estimator(
    name="erosion-coefficient",
    title="Erosion coefficient",
    summary="How fast your paint wears, from two readings and a log, or from a polishing rate.",
    input_model=ErosionCoefficientInputs,
    result_model=ErosionCoefficientResult,
    compute=_compute,
    example={"polishing_um_month": 5, "speed_kn": 14, "activity": 0.7},
)
