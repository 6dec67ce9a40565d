"""What the two estimators of risk by region answer."""

from typing import Any

from pydantic import Field

from ecomarpol.estimators.core.estimate import Result
from ecomarpol.estimators.risk.regional.frequency import Rate, Trend


class Frequency(Result):
    """Observed. The interval is of counting uncertainty only."""

    years: float
    dispersion: float = Field(description="The counts' variance over that of Poisson counts")
    per_year: float
    lo95: float
    hi95: float
    tau: float | None = Field(description="Kendall's tau-b; null if too short or constant")
    p: float | None
    trend: str | None = Field(description="rising, falling or unclear, at the 5 % level")


def frequency_fields(rate: Rate, trend: Trend | None) -> dict[str, Any]:
    names = ("years", "dispersion", "per_year", "lo95", "hi95")
    tested = {"tau": "tau", "p": "p", "trend": "verdict"}
    return {name: getattr(rate, name) for name in names} | {
        name: trend and getattr(trend, attribute) for name, attribute in tested.items()
    }


class ZoneFigures(Frequency):
    casualties: int = Field(description="Observed, of all ship types and causes")
    tows: int
    tow_share: float | None = Field(description="Null if the printed tows exceed the casualties")
    ship_years: float | None = Field(description="The user's exposure")
    per_ship_year: float | None
    per_ship_year_lo95: float | None
    per_ship_year_hi95: float | None
    matching_per_year: float | None = Field(
        description="Modelled: casualties of the chosen ship type and cause"
    )
    spills_per_year: float | None = Field(
        description="Modelled, like all that follows; null for a type or cause outside the model"
    )
    outflow_t_per_year: float | None
    outflow_lo95: float | None = Field(description="Counting uncertainty only")
    outflow_hi95: float | None
    cost_imo_usd2009_per_year: float | None
    cost_imo_usd_today_per_year: float | None
    cleanup_usd1999_per_year: float | None = Field(description="By Etkin 2000, if asked for")
    p_spill_in_10_years: float | None


class ZoneRisk(ZoneFigures):
    zone_id: str
    name: str
    outline_confidence: str


class HalfYear(Result):
    period: str
    months: int
    casualties: int
    tows: int
    per_year: float


class WorldCount(Result):
    name: str
    casualties: int
    share: float
    per_ship_year: float


class RegionalRiskResult(ZoneFigures):
    """The chosen zones together, then each by itself."""

    selection: str
    period: str
    zones: list[ZoneRisk]
    half_years: list[HalfYear]
    world_by_ship_type: list[WorldCount] = Field(description="Observed in the period, up to 2009")
    world_by_cause: list[WorldCount]
    kappa: float
    kappa_lo95: float | None
    kappa_hi95: float | None
    spills_per_casualty: float | None
    outflow_t_per_casualty: float | None
    cost_imo_usd2009_per_casualty: float | None
    today_year: int
    limits: list[str] = Field(description="What the counts cannot show")


class Exceedance(Result):
    at_least_t: float
    accidents: int
    share: float | None = Field(description="Of the accidents whose size is reported")
    per_year: float = Field(description="Too low where sizes are missing")
    lo95: float
    hi95: float


class AccidentFigures(Frequency):
    accidents: int
    counts: list[int] = Field(description="One for each of `periods`")
    sized: int = Field(description="Accidents whose size is reported")
    total_t: float | None
    median_t: float | None
    largest_t: float | None
    exceedance: list[Exceedance]


class RegionAccidents(AccidentFigures):
    name: str
    geometry: Any = Field(None, exclude=True)


class LeftOut(Result):
    reason: str
    rows: int
    first_rows: list[int] = Field(description="As a spreadsheet numbers them")


class AccidentRiskResult(AccidentFigures):
    """All regions together, each accident once, then each region by itself."""

    source: str
    rows: int = Field(description="`accidents` plus the rows of `left_out`")
    left_out: list[LeftOut]
    columns: dict[str, str] = Field(description="The heading that was read for each role")
    size_unit: str | None
    start: str
    end: str
    periods: list[str]
    period_years: list[float]
    regions_kind: str
    regions: list[RegionAccidents]
    limits: list[str]
