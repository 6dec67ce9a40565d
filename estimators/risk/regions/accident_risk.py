"""Rates, trends and spill sizes by region, from a user's own accidents."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np
from pydantic import Field

from ecomarpol.common.arrays import Floats, Ints
from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import N_, _
from ecomarpol.estimators.core.estimate import Result
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.methods.accident_rates import Rate, kendall_trend, yearly_rate
from ecomarpol.estimators.risk.regions.accident_inputs import (
    AccidentRiskInputs,
    AccidentTable,
    sizes_t,
    synthetic_accidents,
    unit_in,
)
from ecomarpol.estimators.risk.regions.accident_rows import (
    LeftOut,
    Period,
    Sieve,
    apply_filter,
    as_date,
    dated_rows,
    placed_rows,
)
from ecomarpol.estimators.risk.regions.frequency import Frequency, frequency_fields, trend_word
from ecomarpol.estimators.risk.regions.polygons import (
    ZONES_LAYER,
    FilledRegion,
    in_grid,
    in_polygons,
    in_zones,
    layer_polygons,
    named_polygons,
)
from ecomarpol.gis_layers.geography.zones import REACH_KM

THRESHOLDS_T = (0.1, 1, 7, 100, 700)
"""ITOPF parts its size classes at 7 and 700 t."""
_INPUT_OF_KIND = {"grid": "grid_deg", "layer": "layer", "polygons": "polygons"}
_LIMITS = [
    N_(
        "These are rates of what was recorded. They mix traffic, hazard and reporting, so they do "
        "not show that a region is more dangerous for a ship, and a zero may mean that nobody "
        "looked."
    ),
    N_(
        "Intervals hold counting uncertainty only. Of many regions, about one in twenty will show "
        "a trend by chance."
    ),
]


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


def accident_risk(inputs: AccidentRiskInputs, notes: Notes) -> AccidentRiskResult:
    table, kind = _table(inputs, notes), _region_kind(inputs)
    sieve = Sieve(table)
    days, period = dated_rows(sieve, inputs, notes)
    apply_filter(sieve, inputs)
    lon, lat = placed_rows(sieve, notes)
    rows = np.flatnonzero(sieve.is_kept)
    regions = _regions(kind, inputs, lon[rows], lat[rows])

    memberships = np.zeros(len(days), int)
    for region in regions:
        memberships[rows[region.members]] += 1
    outside = (
        _("More than {reach_km} km from any zone", reach_km=REACH_KM)
        if kind == "zones"
        else _("In no region")
    )
    sieve.drop(memberships == 0, outside)
    size_t, unit = _sizes(sieve, inputs, notes)
    steps = period.step_of(days)
    thresholds_t = [] if np.isnan(size_t).all() else inputs.thresholds_t or list(THRESHOLDS_T)

    def figures(chosen: Ints) -> dict[str, Any]:
        return _figures(steps[chosen], size_t[chosen], period, thresholds_t, inputs.overdispersion)

    counted = np.flatnonzero(sieve.is_kept)
    by_region = [
        RegionAccidents(name=one.name, geometry=one.outline, **figures(rows[one.members]))
        for one in regions
    ]
    result = AccidentRiskResult(
        **figures(counted),
        source=table.name,
        rows=len(days),
        left_out=sieve.left_out,
        columns=table.records.headings,
        size_unit=unit,
        start=as_date(period.edges[0]).isoformat(),
        end=as_date(period.edges[-1] - 1).isoformat(),
        periods=period.labels,
        period_years=period.lengths_years.tolist(),
        regions_kind=kind,
        regions=sorted(by_region, key=lambda region: -region.accidents),
        limits=list(map(_, _LIMITS)),
    )
    events = np.c_[days, lon, lat, np.nan_to_num(size_t)][counted]
    repeats = len(events) - len(np.unique(events, axis=0))
    notes.warn(*_warnings(result, int((memberships > 1).sum()), repeats))
    return result


def _table(inputs: AccidentRiskInputs, notes: Notes) -> AccidentTable:
    if inputs.sample and inputs.accidents:
        raise InvalidInput(_("Give your own accidents or the sample; not both."), field="sample")
    if inputs.sample:
        notes.warn(
            _("These accidents are synthetic: random numbers, to show the tool. None happened.")
        )
        return synthetic_accidents()
    if not inputs.accidents:
        raise InvalidInput(_("Give a CSV or XLSX table of accidents."), field="table")
    return inputs.accidents


def _region_kind(inputs: AccidentRiskInputs) -> str:
    implied = [kind for kind, name in _INPUT_OF_KIND.items() if getattr(inputs, name) is not None]
    kind = inputs.regions or next(iter(implied), "zones")
    for other in implied:
        if other != kind:
            message = _("Does not go with regions = {kind}. Give one set of regions.", kind=kind)
            raise InvalidInput(message, field=_INPUT_OF_KIND[other])
    if kind in ("layer", "polygons") and not implied:
        raise InvalidInput(_("Is required for regions = {kind}.", kind=kind), field=kind)
    return "zones" if inputs.layer == ZONES_LAYER else kind


def _regions(kind: str, inputs: AccidentRiskInputs, lon: Floats, lat: Floats) -> list[FilledRegion]:
    if kind == "zones":
        return in_zones(lon, lat)
    if kind == "grid":
        return in_grid(lon, lat, inputs.grid_deg or 1)
    if inputs.layer:
        return in_polygons(lon, lat, layer_polygons(inputs.layer))
    polygons = named_polygons(inputs.polygons or {}, inputs.name_property)
    return in_polygons(lon, lat, polygons)


def _sizes(sieve: Sieve, inputs: AccidentRiskInputs, notes: Notes) -> tuple[Floats, str | None]:
    """Return the tonnes of the rows that count, and the unit of the column."""
    table = sieve.table
    if not (heading := table.records.headings.get("size")):
        if table.records.other_headings:
            notes.warn(_("No column of spill sizes was recognised. If there is one, name it."))
        return np.full(len(sieve.is_kept), np.nan), None
    unit = inputs.size_unit or unit_in(heading)
    if unit_in(heading) not in (None, unit):
        notes.warn(
            _(
                "The sizes under {heading} are read in {unit}, as you asked.",
                heading=heading,
                unit=unit,
            )
        )
    if re.search("ptl|potential|δυνητικ|πιθαν", heading, re.IGNORECASE):
        notes.warn(
            _("{heading} seems to be what could have been released, not what was.", heading=heading)
        )
    cells = [
        cell * bool(kept) for cell, kept in zip(table.column("size"), sieve.is_kept, strict=True)
    ]
    unit_cells = table.column("unit")
    named = {cell: unit_in(cell) for cell in set(unit_cells)}
    units = [named[cell] or (inputs.size_unit if cell else unit) for cell in unit_cells]
    return sizes_t(cells, units, heading, inputs.spill_density_t_m3, notes), unit


def _figures(
    steps: Ints, size_t: Floats, period: Period, thresholds_t: list[float], overdispersion: bool
) -> dict[str, Any]:
    def rate_of(chosen: Ints) -> Rate:
        counts = np.bincount(chosen, minlength=len(period.labels))
        return yearly_rate(counts, period.lengths_years, overdispersion=overdispersion)

    counts, known_t = np.bincount(steps, minlength=len(period.labels)), size_t[size_t > 0]
    rates = {threshold: rate_of(steps[size_t >= threshold]) for threshold in thresholds_t}
    summaries: dict[str, Any] = {"total_t": np.sum, "median_t": np.median, "largest_t": np.max}
    return {
        **frequency_fields(rate_of(steps), kendall_trend(counts, period.lengths_years)),
        **{name: float(of(known_t)) if len(known_t) else None for name, of in summaries.items()},
        "accidents": len(steps),
        "counts": counts.tolist(),
        "sized": len(known_t),
        "exceedance": [
            Exceedance(
                at_least_t=threshold,
                accidents=rate.count,
                share=rate.count / len(known_t) if len(known_t) else None,
                per_year=rate.per_year,
                lo95=rate.lo95,
                hi95=rate.hi95,
            )
            for threshold, rate in rates.items()
        ],
    }


def _warnings(result: AccidentRiskResult, in_several: int, repeats: int) -> Iterator[str]:
    if not result.accidents:
        yield _("No accident lies in any region. Are latitude and longitude swapped?")
    if result.trend in ("rising", "falling"):
        yield _(
            "The counts are {trend}, so their mean describes no one year. A change in "
            "reporting may be the cause.",
            trend=trend_word(result.trend),
        )
    if in_several:
        yield _(
            "Some regions overlap. An accident counts in each, but once in the total "
            "(accidents: {in_several:,}).",
            in_several=in_several,
        )
    if repeats:
        yield _(
            "Rows with the same day, position and size are all counted (repeats: {repeats:,}).",
            repeats=repeats,
        )
