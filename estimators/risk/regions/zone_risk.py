"""Observed casualties and modelled spills, for any choice of the 31 zones."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from pydantic import Field

from ecomarpol.common.language import N_, _, parted
from ecomarpol.estimators.core.estimate import Result
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.methods.accident_rates import chance_of_any, kendall_trend, yearly_rate
from ecomarpol.estimators.methods.casualty_counts import (
    HALF_YEARS,
    WORLD_HALF_YEARS,
    world_casualties,
    world_ship_years,
    zone_counts,
)
from ecomarpol.estimators.methods.spill_cost import IMO_PRICE_YEAR
from ecomarpol.estimators.methods.spill_risk import Kappa
from ecomarpol.estimators.risk import cost
from ecomarpol.estimators.risk.regions.frequency import (
    ZONES,
    Frequency,
    frequency_fields,
    trend_word,
)
from ecomarpol.estimators.risk.regions.zone_inputs import RegionalRiskInputs
from ecomarpol.estimators.risk.regions.zone_model import Factors, zone_model
from ecomarpol.estimators.risk.regions.zone_selection import (
    half_years,
    selected_zones,
    selection_name,
)
from ecomarpol.estimators.tables import one_row

_LIMITS = (
    N_(
        "The counts cannot show that one sea is more dangerous for a ship: they mix traffic, "
        "hazard and reporting. Nor do they show anything smaller than a zone, or levels after May "
        "2010."
    ),
    N_(
        "With the world’s shares, modelled oil is the count times a constant, so it is no ranking "
        "of its own: the Great Lakes come out above the Persian Gulf. A zone’s own shares mend "
        "that."
    ),
    N_(
        "Only tankers’ collisions and groundings are modelled. Other causes (38 % of large tanker "
        "spills), operational spills and other ships’ fuel are left out."
    ),
)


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


def regional_risk(inputs: RegionalRiskInputs, notes: Notes) -> RegionalRiskResult:
    zone_ids = selected_zones(inputs, notes)
    period = half_years(inputs.period) if inputs.period else HALF_YEARS
    kappa, by_zone = zone_model(inputs, zone_ids, notes)
    factors = _mean_factors(zone_ids, period, by_zone)
    to_today = cost.today_factor(IMO_PRICE_YEAR, notes) if "imo_usd" in factors else 1

    def figures(ids: list[str]) -> dict[str, Any]:
        observed = _observed(ids, period, inputs)
        return observed | _modelled(observed, _mean_factors(ids, period, by_zone), to_today)

    zones = [
        ZoneRisk(
            zone_id=zone_id,
            name=_(ZONES[zone_id]),
            outline_confidence=one_row("casualty_zones", zone_id=zone_id)["outline_confidence"],
            **figures([zone_id]),
        )
        for zone_id in zone_ids
    ]
    by_ship_type, by_cause = _world(period)
    result = RegionalRiskResult(
        **figures(zone_ids),
        selection=selection_name(zone_ids),
        period=f"{period[0]}-{period[-1]}",
        zones=sorted(zones, key=lambda zone: -zone.casualties),
        half_years=_half_years(zone_ids, period),
        world_by_ship_type=by_ship_type,
        world_by_cause=by_cause,
        kappa=kappa.value,
        kappa_lo95=kappa.lo95,
        kappa_hi95=kappa.hi95,
        spills_per_casualty=factors.get("spills"),
        outflow_t_per_casualty=factors.get("outflow_t"),
        cost_imo_usd2009_per_casualty=factors.get("imo_usd"),
        today_year=cost.today_year(),
        limits=[*map(_, _LIMITS), _uncertainty(kappa)],
    )
    notes.warn(*_warnings(inputs, result))
    return result


def _observed(
    zone_ids: list[str], period: Sequence[str], inputs: RegionalRiskInputs
) -> dict[str, Any]:
    counts = zone_counts(zone_ids, period)
    rate = yearly_rate(
        counts.casualties, counts.lengths_years, overdispersion=inputs.overdispersion
    )
    lengths = counts.lengths_years if inputs.series == "rates" else np.ones(len(period))
    trend = kendall_trend(counts.casualties, lengths, is_exact=inputs.p_value == "exact")
    tows = int(counts.tows.sum())
    exposures = [getattr(inputs.zone_settings.get(id_), "ship_years", 0) for id_ in zone_ids]
    ship_years = sum(exposures) if all(exposures) else None
    per_exposure = {"": rate.per_year, "_lo95": rate.lo95, "_hi95": rate.hi95}
    return frequency_fields(rate, trend) | {
        "casualties": rate.count,
        "tows": tows,
        "tow_share": tows / rate.count if rate.count and tows <= rate.count else None,
        "ship_years": ship_years,
        **{
            f"per_ship_year{end}": ship_years and per_year * rate.years / ship_years
            for end, per_year in per_exposure.items()
        },
    }


def _mean_factors(zone_ids: list[str], period: Sequence[str], by_zone: Factors) -> dict[str, float]:
    """Weight each zone by its casualties, so that the zones' figures add up to the total."""
    counts = [zone_counts([zone_id], period).casualties.sum() for zone_id in zone_ids]
    factors = [by_zone[zone_id] for zone_id in zone_ids]
    weights = counts if any(counts) else None
    return {
        name: float(np.average([zone.get(name, 0) for zone in factors], weights=weights))
        for name in set().union(*factors)
    }


def _modelled(
    observed: dict[str, Any], factors: dict[str, float], to_today: float
) -> dict[str, float | None]:
    def scaled(name: str, rate: str = "per_year") -> float | None:
        return factors[name] * observed[rate] if name in factors else None

    spills, imo_usd = scaled("spills"), scaled("imo_usd")
    return {
        "matching_per_year": scaled("matching"),
        "spills_per_year": spills,
        "outflow_t_per_year": scaled("outflow_t"),
        "outflow_lo95": scaled("outflow_t", "lo95"),
        "outflow_hi95": scaled("outflow_t", "hi95"),
        "cost_imo_usd2009_per_year": imo_usd,
        "cost_imo_usd_today_per_year": imo_usd and imo_usd * to_today,
        "cleanup_usd1999_per_year": scaled("cleanup_usd"),
        "p_spill_in_10_years": spills and chance_of_any(spills, years=10),
    }


def _half_years(zone_ids: list[str], period: Sequence[str]) -> list[HalfYear]:
    counts = zone_counts(zone_ids, period)
    return [
        HalfYear(
            period=name,
            months=round(years * 12),
            casualties=count,
            tows=tows,
            per_year=count / years,
        )
        for name, count, tows, years in zip(
            period, counts.casualties, counts.tows, counts.lengths_years, strict=True
        )
    ]


def _world(period: Sequence[str]) -> tuple[list[WorldCount], list[WorldCount]]:
    period = [half_year for half_year in period if half_year in WORLD_HALF_YEARS]

    def counted(by: str) -> list[WorldCount]:
        counts = world_casualties(by, period)
        return [
            WorldCount(
                name=name,
                casualties=count,
                share=count / counts.total(),
                per_ship_year=count
                / world_ship_years(name if by == "ship_type" else "all", period),
            )
            for name, count in counts.most_common()
        ]

    return counted("ship_type"), counted("cause")


def _uncertainty(kappa: Kappa) -> str:
    sentences = [_("Intervals hold counting uncertainty only.")]
    if kappa.lo95 and kappa.hi95:
        low, high = kappa.lo95 / kappa.value, kappa.hi95 / kappa.value
        sentences.append(
            _(
                "The fitted kappa could move all modelled oil together by × {low:.2f} to × "
                "{high:.2f}.",
                low=low,
                high=high,
            )
        )
    sentences.append(
        _("The error of the shares, and of using one ship for all, is not quantified.")
    )
    return " ".join(sentences)


def _warnings(inputs: RegionalRiskInputs, result: RegionalRiskResult) -> Iterator[str]:
    if result.trend in ("rising", "falling"):
        yield _(
            "The counts are {trend}, so their mean describes no one year. A change in "
            "reporting is as likely a cause as a change in safety.",
            trend=trend_word(result.trend),
        )
    if inputs.ship_type or inputs.cause:
        yield _(
            "No count crosses a zone with a ship type or a cause. The observed figures are of "
            "all casualties; those of your choice are modelled from shares."
        )
    if faulty := [zone.name for zone in result.zones if zone.tows > zone.casualties]:
        yield _(
            "No tow share for {names}: the source has more tows than casualties.",
            names=parted(faulty),
        )
    shown = {zone.zone_id for zone in result.zones}
    if unused := [_(ZONES[zone_id]) for zone_id in inputs.zone_settings if zone_id not in shown]:
        yield _("The settings for {names} play no part in this selection.", names=parted(unused))
    if any(zone.ship_years for zone in result.zones):
        yield _(
            "A rate per ship-year holds only if your exposure covers the whole zone and all of "
            "{period}.",
            period=result.period,
        )
