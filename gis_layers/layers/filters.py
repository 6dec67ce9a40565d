"""Choosing and ordering a layer's rows. Features, tiles and exports all do it here."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from threading import Lock

import numpy as np
import shapely
from cachetools import LRUCache

from ecomarpol.common.arrays import Ints, Mask
from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import LANGUAGES, _, using_language
from ecomarpol.gis_layers.layers import cql
from ecomarpol.gis_layers.layers.boxes import Box, box_of, rows_in_box
from ecomarpol.gis_layers.layers.columns import Attribute, Columns, column_named, layer_columns
from ecomarpol.gis_layers.layers.periods import ALWAYS, Period, period_between, period_of
from ecomarpol.gis_layers.layers.store import LayerData
from ecomarpol.gis_layers.layers.wording import country_names, shown_value

CRS84 = "http://www.opengis.net/def/crs/OGC/1.3/CRS84"
FILTER_LANGUAGES = ("cql2-text", "cql-text")  # GDAL knows it by the draft's name
PARAMETERS = (
    *("bbox", "bbox-crs", "datetime", "filter", "filter-lang", "filter-crs"),
    *("sortby", "sortby-lang"),
)

_CHOICES = {"filter-lang": FILTER_LANGUAGES, "filter-crs": (CRS84,), "bbox-crs": (CRS84,)}
_REMEMBERED_FILTERS = 8


@dataclass(frozen=True)
class Query:
    bbox: Box | None = None
    period: Period | None = None
    equals: tuple[tuple[str, str], ...] = ()
    cql_text: str = ""
    sort_by: tuple[str, ...] = ()
    """Property names, each after + or -."""
    sort_language: str = ""
    """Classes and countries then sort by their names in it, and not as they are stored."""


EVERYTHING = Query()


def parse_query(
    data: LayerData, parameters: Iterable[tuple[str, str]], others: Collection[str] = ()
) -> Query:
    """Read the parameters of an address. `others` are those that the caller reads itself."""
    properties, given = data.dataset.columns, dict[str, str]()
    for name, value in parameters:
        if name in given:
            raise InvalidInput(_("{name} is given twice. Give it once.", name=name), field=name)
        if name not in PARAMETERS and name not in others and name not in properties:
            known = ", ".join([*PARAMETERS, *others, *properties])
            message = _(
                "There is no parameter '{name}'. The parameters are: {known}.",
                name=name[:100],
                known=known,
            )
            raise InvalidInput(message, field=name[:100])
        given[name] = value
    given = {name: value for name, value in given.items() if value.strip() and name not in others}
    for name, choices in _CHOICES.items():
        if given.get(name, choices[0]) not in choices:
            raise InvalidInput(
                _("{name} must be {choice}.", name=name, choice=choices[0]), field=name
            )
    if given.get("sortby-lang", "en") not in LANGUAGES:
        message = _("sortby-lang must be one of: {languages}.", languages=", ".join(LANGUAGES))
        raise InvalidInput(message, field="sortby-lang")
    return Query(
        bbox=box_of(given["bbox"].split(",")) if "bbox" in given else None,
        period=_period(given["datetime"]) if "datetime" in given else None,
        equals=tuple(sorted(pair for pair in given.items() if pair[0] not in PARAMETERS)),
        cql_text=given.get("filter", "").strip(),
        sort_by=_sort_keys(given["sortby"], layer_columns(data)) if "sortby" in given else (),
        sort_language=given.get("sortby-lang", ""),
    )


def selected_rows(data: LayerData, query: Query) -> Ints:
    """Return the positions in `data.frame` of the rows that match, in the order asked for."""
    if query.bbox:
        rows = rows_in_box(data, query.bbox)
        if len(placeless := data.derived(_placeless_rows)):
            rows = np.union1d(rows, placeless)  # as OGC API Features requires
    else:
        rows = np.arange(len(data.frame))
    if query.period or query.equals or query.cql_text:
        rows = rows[data.derived(_Matches).of(data, query)[rows]]
    if query.sort_by:
        keys = []
        for key in reversed(query.sort_by):
            column = layer_columns(data)[key[1:]]
            ranks = _ranks(data, column, query.sort_language)
            keys += [ranks[rows] * (-1 if key[0] == "-" else 1), column.is_missing[rows]]
        rows = rows[np.lexsort(keys)]
    return rows


def _ranks(data: LayerData, column: Attribute, language: str) -> Ints:
    dataset, name = data.dataset, column.name
    if not language or column.kind != "string":
        return column.ranks
    with using_language(language):
        if any(field.name == name and field.kind == "countries" for field in dataset.fields):
            return column.ranks_by(country_names)
        if dataset.terms:
            return column.ranks_by(lambda text: shown_value(dataset, {name: text}, name))
    return column.ranks


class _Matches:
    """Remembers the latest filters, since each comes again with every tile and page."""

    def __init__(self, _data: LayerData) -> None:
        self._masks, self._lock = LRUCache[object, Mask](_REMEMBERED_FILTERS), Lock()

    def of(self, data: LayerData, query: Query) -> Mask:
        key = query.period, query.equals, query.cql_text
        with self._lock:
            if key not in self._masks:
                self._masks[key] = _matching(data, query)
            return self._masks[key]


def _matching(data: LayerData, query: Query) -> Mask:
    columns, holds = layer_columns(data), np.ones(len(data.frame), bool)
    if query.period and data.dataset.time_field:
        first, last, is_dated = columns[data.dataset.time_field].periods
        # OGC API Features requires that what has no date match every period.
        holds &= ~is_dated | ((first <= query.period[1]) & (last >= query.period[0]))
    for name, value in query.equals:
        holds &= cql.equal_to(columns[name], value)
    if query.cql_text:
        holds &= cql.matching(data, query.cql_text)
    return holds


def _placeless_rows(data: LayerData) -> Ints:
    geometries = data.tree.geometries
    return np.flatnonzero(shapely.is_missing(geometries) | shapely.is_empty(geometries))


def _period(text: str) -> Period:
    try:
        start, is_interval, end = text.partition("/")
        if (period := period_between(start, end) if is_interval else period_of(start)) != ALWAYS:
            return period
    except ValueError:
        pass
    raise InvalidInput(
        _(
            "datetime must be a date or time such as 2020-12-31 or 2020-12-31T08:00:00Z, or "
            "start/end with the earlier first and .. for one open end."
        ),
        field="datetime",
    )


def _sort_keys(text: str, columns: Columns) -> tuple[str, ...]:
    signs: dict[str, str] = {}
    for key in map(str.strip, text.split(",")):
        has_sign = key not in columns and key.startswith(("+", "-"))
        column = column_named(columns, key[has_sign:], "sortby")
        signs.setdefault(column.name, key[0] if has_sign else "+")
    return tuple(sign + name for name, sign in signs.items())
