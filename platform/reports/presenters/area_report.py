"""An area's map, then what each kind of layer holds there."""

import re
from contextlib import suppress
from datetime import date
from typing import Any

from ecomarpol.common.language import N_, _, format_date, pgettext
from ecomarpol.estimators.risk.area_report import (
    AccidentYear,
    AreaReportResult,
    Listing,
    Nearby,
    Substance,
)
from ecomarpol.gis_layers.layers.catalogue import Dataset, Field
from ecomarpol.gis_layers.layers.store import current_layers
from ecomarpol.gis_layers.layers.wording import shown_value
from ecomarpol.platform.reports import charts
from ecomarpol.platform.reports.charts import INK
from ecomarpol.platform.reports.model import (
    Block,
    Cell,
    Chart,
    Figure,
    Map,
    Report,
    Section,
    Table,
    Text,
    feature,
)
from ecomarpol.platform.reports.presenters._parts import Entry, columns, table_of
from ecomarpol.platform.reports.runs import Run
from ecomarpol.platform.reports.wording import number

_KINDS = {
    "protected_areas": N_("Protected areas"),
    "accidents": N_("Accidents"),
    "measurements": N_("Measurements"),
    "farms": N_("Farms"),
    "reception_facilities": N_("Reception facilities"),
    "other": N_("Other features"),
}
_MAX_FIELDS = 4
_UNLISTED_FIELDS = (
    "name_el",
    "note",
    "position",
    "country",
    "other_name",
    "harbour_size",
    "citation",
)
_ROW_NUMBER = re.compile(r"([fgo]|object)id(_\d+)?")
_FOLDED_FROM_ROWS = 16
_CHART_FROM_YEARS = 5
_TO_CENTRE = N_("A site without an outline is measured to its centre.")
_SINCE, _NOT_UNTIL = N_("Since {day}"), N_("Not until {day}")


def present(run: Run) -> Report:
    result: AreaReportResult = run.result
    lists: dict[str, Listing] = {kind: getattr(result, kind) for kind in _KINDS}
    titles = {layer.id: layer.title for layer in result.layers}
    blocks = {kind: _tables(listing) for kind, listing in lists.items()}
    blocks["protected_areas"] += _beyond(result, titles)
    blocks["accidents"] += _by_year(result, titles)
    blocks["measurements"][:0] = _substances(result, titles)
    everything = [feature for listing in lists.values() for feature in listing.features]
    return Report(
        title=_("Area report: {name}", name=result.name),
        subtitle=f"{result.name} · {number(result.area_km2)} km² · {_day(result.date)}",
        figures=[
            Figure(
                label=_(_KINDS[kind]),
                value=listing.inside,
                note=_(
                    "{near:,} more within {near_km:g} km", near=listing.near, near_km=result.near_km
                )
                * bool(result.near_km),
            )
            for kind, listing in lists.items()
            if kind != "other"
        ],
        sections=[
            Section(blocks=[_map(result, everything), *_selection(result)]),
            *(Section(heading=_(_KINDS[kind]), blocks=blocks[kind]) for kind in _KINDS),
            Section(heading=_("Rules"), blocks=_rules(result)),
            Section(heading=_("What was searched"), blocks=_sources(result)),
        ],
        features=[
            feature(result.outline, {"name": result.name}),
            *(feature(_point(one), one.model_dump(exclude={"properties"})) for one in everything),
        ],
    )


def _selection(result: AreaReportResult) -> list[Block]:
    words = _(
        "The bundled spills, measurements, sites and activities are a model-compiled "
        "selection, not a register: what is not listed may still be there."
    )
    return [Text(paragraphs=[words])] if any(one.is_selection for one in result.layers) else []


def _point(feature: Nearby) -> dict[str, Any]:
    return {"type": "Point", "coordinates": [feature.lon, feature.lat]}


def _micro(unit: str) -> str:
    return re.sub(r"\bug\b", "µg", unit)


def _day(text: str) -> str:
    """Write a whole ISO date in the reader's order. A year or a month stays as it is."""
    if re.fullmatch(r"\d{4}-\d\d-\d\d", text):
        with suppress(ValueError):
            return format_date(date.fromisoformat(text))
    return text


def _map(result: AreaReportResult, everything: list[Nearby]) -> Map:
    features = [feature(result.outline, {"opacity": 0.15, "is_under_land": False})]
    features += [
        feature(edge, {"colour": INK, "is_dashed": True})
        for edge in filter(None, [result.outer_edge])
    ]
    return Map(
        title=_("The area"),
        features=features,
        layers=list(dict.fromkeys(feature.layer for feature in everything)),
        has_layer_key=True,
        note=_("The dashed line is {near_km:g} km from the area.", near_km=result.near_km)
        * bool(result.near_km),
    )


def _tables(listing: Listing) -> list[Block]:
    layer_ids = dict.fromkeys(feature.layer for feature in listing.features)
    blocks: list[Block] = [
        _layer_table(one, [feature for feature in listing.features if feature.layer == one])
        for one in layer_ids
    ]
    total = listing.inside + listing.near
    if total > len(listing.features):
        cut = _(
            "The nearest {count:,} of {total:,} are listed; the counts use all.",
            count=len(listing.features),
            total=total,
        )
        blocks.append(Text(paragraphs=[cut]))
    return blocks or [Text(paragraphs=[_("The site’s layers hold none here.")])]


def _layer_table(layer_id: str, features: list[Nearby]) -> Table:
    data = current_layers()[layer_id]
    dataset = data.shown_dataset
    fields = [
        field
        for field in dataset.fields
        if field.kind not in ("sources", "measurement") and field.name not in _UNLISTED_FIELDS
        if not _ROW_NUMBER.fullmatch(field.name)
        if any(_value(one, field, dataset) is not None for one in features)
    ][:_MAX_FIELDS]
    is_site = data.layer.role == "protected_area" and any(one.is_point for one in features)
    notes = [_("A distance of 0 is in the area."), _(_TO_CENTRE) * is_site]
    return Table(
        title=data.layer.title.text,
        tag=_("A selection") * dataset.is_selection,
        columns=[
            _("Name"),
            (_("Distance"), "km"),
            *((f.label, _micro(f.unit or "")) for f in fields),
        ],
        rows=[
            [_name(one, dataset), one.distance_km, *(_value(one, f, dataset) for f in fields)]
            for one in features
        ],
        note=" ".join(filter(None, [*notes, dataset.caveat])),
        is_sortable=len(features) > 2,
        is_folded=len(features) >= _FOLDED_FROM_ROWS,
    )


def _name(feature: Nearby, dataset: Dataset) -> str:
    subtitle = shown_value(dataset, feature.properties, dataset.subtitle_field or "")
    return f"{feature.name}: {subtitle}" if subtitle else feature.name


def _value(feature: Nearby, field: Field, dataset: Dataset) -> Cell:
    told = feature.properties
    low, high = told.get(field.name), told.get(field.upper_field or field.name)
    if field.kind != "number" or not all(isinstance(v, int | float | None) for v in (low, high)):
        if isinstance(low, float) and low.is_integer():
            return str(int(low))
        text = low and shown_value(dataset, told, field.name)
        return _day(text) if text and field.kind == "date" else text
    if low is None and high is None:
        return None
    unit = _micro(shown_value(dataset, told, field.unit_field or ""))
    if low == high:
        return f"{number(float(low or 0))} {unit}" if unit else float(low or 0)
    ends = [number(float(end)) for end in (low, high) if end is not None]
    if len(ends) == 2:
        words = _("{low} to {high}", low=ends[0], high=ends[1])
    else:
        words = _("up to {high}", high=ends[0]) if low is None else _("at least {low}", low=ends[0])
    return f"{words} {unit}".strip()


def _beyond(result: AreaReportResult, titles: dict[str, str]) -> list[Block]:
    sites = result.protected_areas_beyond
    selections = {layer.id for layer in result.layers if layer.is_selection}
    table = Table(
        title=_("The nearest that they hold"),
        tag=_("A selection") * any(one.layer in selections for one in sites),
        columns=[_("Name"), *columns(_("Distance"), unit="km"), _("Layer")],
        rows=[[one.name, one.distance_km, titles[one.layer]] for one in sites],
        note=_(_TO_CENTRE) * any(one.is_point for one in sites),
    )
    return [table] if sites else []


def _by_year(result: AreaReportResult, titles: dict[str, str]) -> list[Block]:
    years = sorted(result.accidents_by_year, key=lambda row: row.year or 0)
    if not years:
        return []
    dated = [
        {"year": r.year, "layer": titles[r.layer], "count": r.inside + r.near}
        for r in years
        if r.year
    ]

    has_volumes = any(one.by_volume for one in years)

    def row(one: AccidentYear) -> list[Entry]:
        return [
            (_("Year"), str(one.year or _("Undated"))),
            (_("Layer"), titles[one.layer]),
            (_("In the area"), one.inside),
            (pgettext("an area", "Near"), one.near),
            (pgettext("quantity", "Least"), one.least_t, "t"),
            (pgettext("quantity", "Most"), one.most_t, "t"),
            *([(_("Given by volume"), one.volume_m3, "m³")] if has_volumes else []),
            (_("No quantity given"), one.without_tonnes - one.by_volume),
        ]

    note = _("Tonnes are of the accidents in and near the area. Two layers may list the same one.")
    if has_volumes:
        note += " " + _("Volumes are of further accidents: no density is assumed.")
    table = table_of(_("By year and quantity"), map(row, years), note=note)
    chart = Chart(title=_("Accidents in and near the area"), spec=_year_bars(dated))
    return [chart, table] if len({one["year"] for one in dated}) >= _CHART_FROM_YEARS else [table]


def _year_bars(values: list[dict[str, Any]]) -> charts.Spec:
    years = [row["year"] for row in values] or [0]
    scale = {"domain": list(range(min(years), max(years) + 1))}
    axis = {"labelAngle": 0, "labelOverlap": "parity", "labelSeparation": 12, "ticks": False}
    counts = {
        "title": _("Accidents"),
        "axis": {"tickMinStep": 1, "labelExpr": "datum.value % 1 ? '' : datum.value"},
    }
    encoding = {
        "x": {"field": "year", "type": "ordinal", "title": None, "scale": scale, "axis": axis},
        "y": {"field": "count", "type": "quantitative", **counts},
        "color": {"field": "layer", "type": "nominal", "title": None},
    }
    return {"data": {"values": values}, "mark": "bar", "encoding": encoding, "height": 140}


def _substances(result: AreaReportResult, titles: dict[str, str]) -> list[Block]:
    found = result.substances
    has_flags = any(one.not_detected or one.below_limit or one.not_available for one in found)

    def row(one: Substance) -> list[Entry]:
        flagged: list[Entry] = [
            (_("Not detected"), one.not_detected),
            (_("Below limit"), one.below_limit),
            (_("Not available"), one.not_available),
        ]
        return [
            (_("Substance"), one.substance),
            (_("Layer"), titles[one.layer]),
            (_("Unit"), _micro(one.unit)),
            (pgettext("of samples", "Results"), one.measured),
            (_("Lowest"), one.lowest),
            (_("Highest"), one.highest),
            *(flagged if has_flags else []),
        ]

    note = _("A flagged result is counted under its flag alone, never as zero.") * has_flags
    return [table_of(_("By substance"), map(row, found), note=note)] if found else []


def _rules(result: AreaReportResult) -> list[Block]:
    rows: list[list[Cell]] = [
        [
            rule.rule,
            _("{area} (approximate outline)", area=rule.area) if rule.is_approximate else rule.area,
            rule.meaning,
            _(_SINCE if rule.is_in_force else _NOT_UNTIL, day=_day(rule.in_effect_from)),
        ]
        for rule in result.rules
    ]
    note = _(
        "MARPOL’s general rules apply everywhere. National, EU and port rules are not listed. This "
        "is a summary, not the legal text."
    )
    if not rows:
        return [Text(paragraphs=[_("The area touches none of the regulated areas mapped."), note])]
    headings = columns(_("Rule"), pgettext("a place", "Area"), _("In short"), _("In force"))
    title = _("Regulated areas that the area touches")
    return [Table(title=title, columns=headings, rows=rows, note=note)]


def _sources(result: AreaReportResult) -> list[Block]:
    by_source: dict[tuple[str, str, str], list[str]] = {}
    for layer in (layer for layer in result.layers if not layer.is_empty):
        by_source.setdefault((layer.source, layer.licence, layer.date), []).append(layer.title)
    rows: list[list[Cell]] = [[", ".join(names), *source] for source, names in by_source.items()]
    table = Table(
        title=_("Layers"),
        columns=[_("Layers"), _("Source"), _("Licence"), _("Date")],
        rows=rows,
        is_folded=True,
    )
    empty = ", ".join(layer.title for layer in result.layers if layer.is_empty)
    unfilled = Text(
        paragraphs=[_("These layers hold no data on this site yet: {empty}.", empty=empty)],
        tone="notice",
    )
    return [unfilled, table] if empty else [table]
