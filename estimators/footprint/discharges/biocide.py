"""Copper, zinc and booster biocides that leach from the paint."""

from collections.abc import Callable

from pydantic import Field

from ecomarpol.common.language import N_
from ecomarpol.common.units import H_PER_DAY
from ecomarpol.estimators.core import typical
from ecomarpol.estimators.core.estimator import FromShip
from ecomarpol.estimators.core.loads import SUBSTANCES, Load, Source, of_ship
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ranges import RangedResult
from ecomarpol.estimators.methods.biocides import release_g_day
from ecomarpol.estimators.tables import Row, rows

_BOOSTERS = ("copper_pyrithione", "zinc_pyrithione", "dcoit", "zineb")
FROM_SHIP: FromShip = {
    "wetted_area_m2": typical.wetted_area_m2,
    "paint_area": "paint_area",
    "use_application_factor": "use_application_factor",
}


class BiocideResult(RangedResult):
    RANGED = ("rate_g_day", "total_g", "rate_ug_cm2_day", "corrected_rate_ug_cm2_day")

    rate_g_day: dict[str, float] = Field(description="By substance")
    total_g: dict[str, float]
    not_available: list[str] = Field(description="Substances with no rate for this paint")
    duration_h: float
    released_ug_cm2: float | None = Field(None, description="Copper, in a data sheet's whole life")
    rate_ug_cm2_day: float | None = Field(None, description="From the data sheet; the one used")
    corrected_rate_ug_cm2_day: float | None = Field(None, description="As Finnie (2006) proposes")


def biocide_release(
    days: float,
    notes: Notes,
    *,
    wetted_area_m2: float | None,
    paint_area: str | None,
    use_application_factor: bool,
    data_sheet: Callable[[Notes], dict[str, float]] | None = None,
) -> BiocideResult:
    sheet, area_m2 = data_sheet(notes) if data_sheet else {}, wetted_area_m2
    if area_m2 is None:
        return BiocideResult(rate_g_day={}, total_g={}, not_available=[], duration_h=0, **sheet)
    rates = {}
    for row in rows("biocide_leaching", paint_area=notes.text("paint_area", paint_area)):
        is_on_sheet = sheet and row["substance"] == "copper"
        rate, share = (
            (sheet["rate_ug_cm2_day"], 1)
            if is_on_sheet
            else _tabled(row, use_application_factor, notes)
        )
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


def _tabled(row: Row, use_application_factor: bool, notes: Notes) -> tuple[float, float]:
    """Return a substance's leaching rate, and the share of hulls that carry it."""
    leaching = notes.coefficient(f"leaching_ug_cm2_day.{row['substance']}", row["value"], row)
    if not use_application_factor:
        return leaching, 1
    name = f"application_factor.{row['substance']}"
    return leaching, notes.coefficient(name, row["application_factor"])


SOURCE = Source(
    name="biocide",
    title=N_("Biocides"),
    loads=(
        Load("copper_g", N_("Copper"), "g", "copper", figure="total_g.copper"),
        Load("zinc_g", N_("Zinc"), "g", "zinc", figure="total_g.zinc"),
    ),
    estimate=of_ship(biocide_release, FROM_SHIP),
    group=N_("Paint and biocides"),
    rank=2,
    details=tuple(Load(f"total_g.{one}", SUBSTANCES[one], "g", one) for one in _BOOSTERS),
)
