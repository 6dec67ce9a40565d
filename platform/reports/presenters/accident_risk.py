"""The report of `accident-risk`."""

import math
from datetime import date
from typing import Any

from ecomarpol.common.language import N_, _, format_number, pgettext
from ecomarpol.estimators.risk.regions.accident_inputs import SIZE_UNITS
from ecomarpol.estimators.risk.regions.accident_risk import AccidentRiskResult, RegionAccidents
from ecomarpol.estimators.risk.regions.frequency import trend_word
from ecomarpol.estimators.tables import table
from ecomarpol.platform.reports import charts
from ecomarpol.platform.reports.model import (
    Cell,
    Chart,
    Figure,
    Map,
    Report,
    Section,
    Swatch,
    Table,
    Text,
    feature,
)
from ecomarpol.platform.reports.presenters import _region_parts as parts
from ecomarpol.platform.reports.presenters._parts import Entry, columns, filled_columns, table_of
from ecomarpol.platform.reports.runs import Run, given_inputs
from ecomarpol.platform.reports.wording import number

_REGIONS_CHARTED = 4
_SHADES = ("#7f2704", "#d94801", "#fd8d3c", "#fdbe85", "#feedde")
_SHADE_RATIO = 3
_ROLES = {
    "date": N_("date from “{heading}”"),
    "year": N_("year from “{heading}”"),
    "month": N_("month from “{heading}”"),
    "day": N_("day from “{heading}”"),
    "lat": N_("latitude from “{heading}”"),
    "lon": N_("longitude from “{heading}”"),
    "size": N_("size from “{heading}”"),
    "unit": N_("unit from “{heading}”"),
}


def present(run: Run) -> Report:
    result: AccidentRiskResult = run.result
    # An empty zone or outline of the map is seldom one that the user's records cover.
    kind = result.regions_kind
    listed = [
        one for one in result.regions if one.accidents or kind == "polygons"
    ] or result.regions
    steps = zip(result.periods, result.counts, result.period_years, strict=True)
    rates = [(label, count / years, count) for label, count, years in steps]
    blocks: list[Any] = [
        _grid_map(listed) if kind == "grid" else _symbol_map(listed, kind),
        _region_table(result, listed),
        Text(paragraphs=result.limits, tone="notice"),
        Chart(
            title=_("Accidents in all regions"),
            spec=parts.rate_chart(rates, result, _("Accidents a year")),
            note=_(parts.RATE_CHART_NOTE),
        ),
        *_size_blocks(result, listed),
        _rows_table(result),
        Table(
            title=_("Counts by period"),
            columns=[_("Region"), *result.periods],
            rows=[[one.name, *one.counts] for one in listed],
            is_folded=True,
        ),
    ]
    return Report(
        subtitle=_(
            "{source}, {start} to {end}",
            source=result.source,
            start=date.fromisoformat(result.start),
            end=date.fromisoformat(result.end),
        ),
        figures=_figures(result),
        sections=[Section(blocks=blocks)],
        features=[feature(one.geometry, _properties(one, result)) for one in result.regions],
        inputs=list(given_inputs(run.inputs.model_copy(update={"polygons": None}))),
    )


def _properties(region: RegionAccidents, result: AccidentRiskResult) -> dict[str, Any]:
    """Flat, since desktop GIS cannot style by a nested value."""
    flat = {"name": region.name, "source": result.source, "start": result.start, "end": result.end}
    return (flat | region.model_dump(exclude={"counts", "exceedance"})) | {
        f"at_least_{size.at_least_t:g}_t_{name}": value
        for size in region.exceedance
        for name, value in size.model_dump(exclude={"at_least_t"}).items()
    }


def _figures(result: AccidentRiskResult) -> list[Figure]:
    left_out = result.rows - result.accidents
    figures = [
        Figure(
            label=_("Accidents a year"),
            value=result.per_year,
            note=f"95 %: {parts.span(result.lo95, result.hi95)}",
        ),
        parts.trend_figure(result),
        Figure(
            label=_("Accidents counted"),
            value=result.accidents,
            note=_("{left_out:,} of {rows:,} rows left out", left_out=left_out, rows=result.rows)
            if left_out
            else _("Every row"),
            tone="doubtful" if left_out else "plain",
        ),
    ]
    if result.sized:
        note = _("Of the {sized:,} with a size", sized=result.sized)
        figures.append(Figure(label=_("Median spill"), value=result.median_t, unit="t", note=note))
    return figures


def _place(region: RegionAccidents, kind: str) -> tuple[float, float]:
    for zone in table("casualty_zones") if kind == "zones" else ():
        if _(zone["name"]) == region.name:
            return float(zone["label_lon"]), float(zone["label_lat"])
    point = region.geometry.representative_point()
    return point.x, point.y


def _lines(region: RegionAccidents) -> list[str]:
    rate = _("{rate} accidents a year (95 %: {span})", **parts.rate_values(region))
    return [rate, parts.trend_text(region)]


def _grid_map(cells: list[RegionAccidents]) -> Map:
    """Neighbouring cells are alike in area, so shading is fair, and circles would overlap."""
    most = cells[0].per_year
    features = []
    for cell in cells:
        shade = min(int(math.log(most / cell.per_year, _SHADE_RATIO)), len(_SHADES) - 1)
        drawn = {"title": cell.name, "lines": _lines(cell), "colour": _SHADES[shade]}
        features.append(feature(cell.geometry, drawn | {"opacity": 0.9}))
    tops = [most / _SHADE_RATIO**shade for shade in range(len(_SHADES))]
    return Map(
        title=_("Accidents a year"),
        features=features,
        legend=[
            Swatch(label=_("Up to {top}", top=number(top)), colour=colour)
            for top, colour in zip(tops[::-1], _SHADES[::-1], strict=True)
        ],
        note=_(
            "Click a cell for its figures. Cells narrow towards the poles, and land hides some."
        ),
    )


def _symbol_map(regions: list[RegionAccidents], kind: str) -> Map:
    most, is_zones = regions[0].per_year, kind == "zones"
    areas = [parts.tint(one.geometry) for one in regions]
    symbols = [
        parts.symbol(_place(one, kind), one.name, _lines(one), one, most)
        for one in regions
        if one.accidents
    ]
    return Map(
        title=_("Accidents a year"),
        features=[*areas, *([parts.zone_lines()] if is_zones else []), *symbols],
        bounds=parts.view_of([one["geometry"] for one in areas]),
        legend=parts.trend_legend(),
        note=parts.circle_note(most, is_zones=is_zones),
    )


def _region_table(result: AccidentRiskResult, listed: list[RegionAccidents]) -> Table:
    def cells(one: RegionAccidents) -> list[Entry]:
        return [
            (_("Region"), one.name),
            (pgettext("of events", "Count"), one.accidents, "", _("Accidents")),
            (_("A year"), one.per_year, "", _("Accidents")),
            (_("95 % low"), one.lo95, "", _("Accidents")),
            (_("95 % high"), one.hi95, "", _("Accidents")),
            (_("Trend"), trend_word(one.trend), "", _("Accidents")),
            (_("With a size"), one.sized if result.sized else None, "", _("Accidents")),
            *(
                (
                    f"{format_number(size.at_least_t, 'g')}\N{NO-BREAK SPACE}t",
                    size.per_year if one.sized else None,
                    "",
                    _("Spills a year of at least"),
                )
                for size in one.exceedance
            ),
        ]

    note = ""
    if unlisted := len(result.regions) - len(listed):
        note = _("Regions without an accident are not listed ({unlisted}).", unlisted=unlisted)
    return table_of(_("Regions"), filled_columns(map(cells, listed)), note=note, is_sortable=True)


def _size_blocks(result: AccidentRiskResult, listed: list[RegionAccidents]) -> list[Chart | Table]:
    if not result.sized:
        return []
    named = [(_("All regions"), result), *((one.name, one) for one in listed if one.sized)]
    curves = {
        name: ([size.at_least_t for size in seen], [size.per_year for size in seen])
        for name, one in named[: _REGIONS_CHARTED + 1]
        if (seen := [size for size in one.exceedance if size.accidents])
    }
    log = {"type": "log"}
    note = _(
        "Accidents without a size are not among these, so the true rates are at least as high."
    )
    chart = Chart(
        title=_("How often a spill reaches a size"),
        spec=charts.lines(
            curves,
            _("Size (t)"),
            _("Spills a year"),
            x_scale=log,
            y_scale=log,
            mark={"point": True},
        ),
        note=f"{_('All regions, and those with most accidents.')} {note}",
    )
    sizes = Table(
        title=_("Spill sizes, with intervals"),
        columns=[
            _("Region"),
            (_("At least"), "t"),
            _("Spills"),
            (_("Of those sized"), "%"),
            _("A year"),
            _("95 % low"),
            _("95 % high"),
        ],
        rows=[
            [name, s.at_least_t, s.accidents, (s.share or 0.0) * 100, s.per_year, s.lo95, s.hi95]
            for name, one in named
            for s in one.exceedance
        ],
        note=note,
        is_sortable=True,
        is_folded=True,
    )
    return [chart, sizes] if curves else [sizes]


def _rows_table(result: AccidentRiskResult) -> Table:
    read = [
        _(words, heading=result.columns[role])
        for role, words in _ROLES.items()
        if role in result.columns
    ]
    note = _("Read: {columns}.", columns=", ".join(read))
    if result.size_unit:
        note += " " + _("Unit of sizes: {unit}.", unit=_(SIZE_UNITS[result.size_unit]))
    rows: list[list[Cell]] = [[_("Counted"), result.accidents, ""]]
    for one in result.left_out:
        outcome = _("Left out: {reason}", reason=one.reason)
        rows.append([outcome, one.rows, ", ".join(map(str, one.first_rows))])
    headings = columns(_("Outcome"), _("Rows"), _("First row numbers"))
    return Table(title=_("What became of each row"), columns=headings, rows=rows, note=note)
