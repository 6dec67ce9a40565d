"""`biocide`: copper, zinc and booster biocides that leach from the paint."""

from functools import partial
from typing import Annotated

from pydantic import Field

from ecomarpol.common.errors import refusal
from ecomarpol.common.language import _
from ecomarpol.common.units import H_PER_DAY
from ecomarpol.estimators.core.estimator import Estimator
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ranges import RangedResult, with_ranges
from ecomarpol.estimators.core.ship import fields
from ecomarpol.estimators.footprint.along_track.planned import VoyageInputs
from ecomarpol.estimators.hull.data_sheet import DataSheet
from ecomarpol.estimators.methods.biocides import release_g_day
from ecomarpol.estimators.tables import Row, rows
from ecomarpol.gis_layers import Track


class BiocideInputs(VoyageInputs, DataSheet):
    """A data sheet alone, with no hull and no voyage, gives just its leaching rate."""

    wetted_area_m2: Annotated[float | None, fields.WETTED_AREA] = None
    duration_h: Annotated[float | None, fields.DURATION_H] = None
    paint_area: Annotated[str | None, fields.PAINT_AREA] = None
    use_application_factor: Annotated[bool, fields.USE_APPLICATION_FACTOR] = True


class BiocideResult(RangedResult):
    RANGED = ("rate_g_day", "total_g", "rate_ug_cm2_day", "corrected_rate_ug_cm2_day")

    rate_g_day: dict[str, float] = Field(description="By substance")
    total_g: dict[str, float]
    not_available: list[str] = Field(description="Substances with no rate for this paint")
    duration_h: float
    released_ug_cm2: float | None = Field(None, description="Copper, in a data sheet's whole life")
    rate_ug_cm2_day: float | None = Field(None, description="From the data sheet; the one used")
    corrected_rate_ug_cm2_day: float | None = Field(None, description="As Finnie (2006) proposes")


def biocide_release(inputs: BiocideInputs, days: float, notes: Notes) -> BiocideResult:
    sheet, area_m2 = inputs.mass_balance(notes), inputs.wetted_area_m2
    if area_m2 is None:
        return BiocideResult(rate_g_day={}, total_g={}, not_available=[], duration_h=0, **sheet)
    rates = {}
    for row in rows("biocide_leaching", paint_area=notes.text("paint_area", inputs.paint_area)):
        is_on_sheet = sheet and row["substance"] == "copper"
        rate, share = (sheet["rate_ug_cm2_day"], 1) if is_on_sheet else _tabled(inputs, row, notes)
        g_day = release_g_day(area_m2, leaching_ug_cm2_day=rate, application_factor=share)
        rates[row["substance"]] = float(g_day)
    known = (row["substance"] for row in rows("biocide_leaching", paint_area="international"))
    return BiocideResult(
        rate_g_day=rates,
        total_g={substance: rate * days for substance, rate in rates.items()},
        not_available=[substance for substance in known if substance not in rates],
        duration_h=days * H_PER_DAY,
        **sheet,
    )


def _tabled(inputs: BiocideInputs, row: Row, notes: Notes) -> tuple[float, float]:
    """Return a substance's leaching rate, and the share of hulls that carry it."""
    leaching = notes.coefficient(f"leaching_ug_cm2_day.{row['substance']}", row["value"], row)
    if not inputs.use_application_factor:
        return leaching, 1
    name = f"application_factor.{row['substance']}"
    return leaching, notes.coefficient(name, row["application_factor"])


def _compute(inputs: BiocideInputs, log: Track | None, notes: Notes) -> BiocideResult:
    days = 0.0
    if inputs.wetted_area_m2 is not None:
        days = inputs.days(inputs.sailed(log, notes), notes)
    elif inputs.life_months is None or log or inputs.route or inputs.duration_h:
        raise refusal("wetted_area_m2", _("Is required."))
    return with_ranges(partial(biocide_release, inputs, days), notes)


BIOCIDE = Estimator(
    name="biocide",
    title="Biocide release",
    summary="Copper, zinc and booster biocides that leach from antifouling paint.",
    input_model=BiocideInputs,
    result_model=BiocideResult,
    compute=_compute,
    example={"wetted_area_m2": 4000, "duration_h": 9, "paint_area": "international"},
)
