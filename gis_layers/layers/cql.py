"""Filters in CQL2 text (OGC 21-065r2). The cql2 library parses; NumPy evaluates whole columns."""

import fnmatch
import math
import operator
import re
from collections.abc import Callable
from itertools import accumulate
from typing import Any, NamedTuple, NoReturn

import cql2
import numpy as np
import shapely
from shapely.errors import ShapelyError
from shapely.geometry import shape

from ecomarpol.common.arrays import Mask
from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import N_, _
from ecomarpol.common.text import without_accents
from ecomarpol.gis_layers.layers.boxes import box_of, box_shapes, rows_meeting
from ecomarpol.gis_layers.layers.columns import Attribute, column_named, layer_columns
from ecomarpol.gis_layers.layers.periods import Period, period_between, period_of
from ecomarpol.gis_layers.layers.store import LayerData

MAX_CHARACTERS, MAX_DEPTH, MAX_OPERATORS = 4000, 10, 50
GEOMETRY = "geometry"

Node = Any
"""An expression in CQL2 JSON."""

_COMPARISONS: dict[str, Callable[[Any, Any], Any]] = {
    "=": operator.eq, "<>": operator.ne, "<": operator.lt,
    "<=": operator.le, ">": operator.gt, ">=": operator.ge,
}  # fmt: skip
_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<="}
_FOLDS: dict[str, Callable[[str], str]] = {"casei": str.casefold, "accenti": without_accents}
_QUOTED = re.compile(r"'[^']*'|\"[^\"]*\"")
_OPERATOR = re.compile(r"\b(?:and|or|not|div)\b|[*/%^+]|-(?![0-9.])", re.IGNORECASE)
_SUPPORTED = N_(
    "Compare a property with a value by =, <>, <, <=, >, >=, LIKE, IN, BETWEEN, IS NULL, "
    "S_INTERSECTS or T_INTERSECTS, and join conditions by AND, OR and NOT. "
    "Text goes in single quotes."
)


class _Truth(NamedTuple):
    """A comparison with a missing value is neither true nor false, as in SQL."""

    is_true: Mask
    is_false: Mask

    @classmethod
    def of(cls, holds: Mask, is_known: Mask | bool = True) -> "_Truth":
        return cls(holds & is_known, ~holds & is_known)


def matching(data: LayerData, text: str) -> Mask:
    """Return which of the layer's rows the filter holds for."""
    return _evaluate(_parse(text), data).is_true


def equal_to(column: Attribute, text: str) -> Mask:
    """Compare with a value that came without a type, as one in an address does."""
    value: Node = text
    if column.kind == "boolean":
        value = {"true": True, "false": False}.get(text.lower(), text)
    return _compare(column, "=", value, column.name).is_true


def _refuse(reason: str, parameter: str = "filter") -> NoReturn:
    raise InvalidInput(f"{parameter}: {reason}", field=parameter)


def _parse(text: str) -> Node:
    if len(text) > MAX_CHARACTERS:
        _refuse(_("it may have up to {most:,} characters.", most=MAX_CHARACTERS))
    bare = _QUOTED.sub("''", text)
    depths = [0, *accumulate(1 if sign == "(" else -1 for sign in bare if sign in "()")]
    if max(depths) > MAX_DEPTH:
        _refuse(_("brackets may be nested up to {most} deep.", most=MAX_DEPTH))
    if depths[-1] or min(depths) < 0:
        _refuse(_("its brackets or quotes do not pair up."))
    if len(_OPERATOR.findall(bare)) > MAX_OPERATORS:
        _refuse(
            _(
                "it may have up to {most} operators. Use IN for a list of values.",
                most=MAX_OPERATORS,
            )
        )
    try:
        return cql2.parse_text(text).to_json()
    except Exception as error:  # the library's errors share no narrower base
        place = re.search(r"--> 1:([0-9]+)", str(error))
        if place:
            fault = _("it cannot be read as CQL2 text at character {place}.", place=place[1])
        else:
            fault = _("it cannot be read as CQL2 text.")
        _refuse(f"{fault} {_(_SUPPORTED)}")


def _evaluate(node: Node, data: LayerData) -> _Truth:
    match node:
        case bool():
            return _Truth.of(np.full(len(data.frame), node))
        case {"op": "not", "args": [inner]}:
            return _Truth(*reversed(_evaluate(inner, data)))
        case {"op": "and" | "or" as word, "args": parts} if parts:
            trues, falses = zip(*(_evaluate(part, data) for part in parts), strict=True)
            if word == "and":
                return _Truth(np.all(trues, axis=0), np.any(falses, axis=0))
            return _Truth(np.any(trues, axis=0), np.all(falses, axis=0))
        case {"op": "between", "args": [subject, low, high]}:
            ends = [{"op": ">=", "args": [subject, low]}, {"op": "<=", "args": [subject, high]}]
            return _evaluate({"op": "and", "args": ends}, data)
        case {"op": "isNull", "args": [{"property": "geometry"}]}:
            return _Truth.of(data.frame.geometry.isna().to_numpy())
        case {"op": "isNull", "args": [{"property": name}]}:
            return _Truth.of(column_named(layer_columns(data), name, "filter").is_missing)
        case {"op": sign, "args": [left, right]} if _subject(left)[0] is not None:
            return _predicate(sign, left, right, data)
        case {"op": sign, "args": [left, right]} if _subject(right)[0] and sign != "like":
            return _predicate(_MIRRORED.get(sign, sign), right, left, data)
    _refuse(_(_SUPPORTED))


def _subject(node: Node) -> tuple[str | None, Callable[[str], str]]:
    """Return the property that the node names, and what CASEI and ACCENTI do to its text."""
    match node:
        case {"property": name}:
            return name, str
        case {"op": word, "args": [inner]} if word.lower() in _FOLDS:
            (name, first), then = _subject(inner), _FOLDS[word.lower()]
            return name, lambda text: then(first(text))
    return None, str


def _predicate(sign: str, subject: Node, value: Node, data: LayerData) -> _Truth:
    name, fold = _subject(subject)
    if sign == "s_intersects":
        if name != GEOMETRY:
            _refuse(_("S_INTERSECTS takes the property {name}.", name=GEOMETRY))
        holds = np.zeros(len(data.frame), bool)
        holds[rows_meeting(data, _shapes(value))] = True
        return _Truth.of(holds)
    column = column_named(layer_columns(data), str(name), "filter")
    if sign == "t_intersects":
        (first, last, is_known), (start, end) = column.periods, _period(value, column, "filter")
        return _Truth.of((first <= end) & (last >= start), is_known)
    if sign == "like":
        is_like = _like_pattern(_text(value, column)).match
        return _Truth.of(column.texts_where(lambda text: is_like(fold(text))), ~column.is_missing)
    if sign == "in" and isinstance(value, list):
        return _among(column, value, fold)
    if sign not in _COMPARISONS:
        _refuse(_(_SUPPORTED))
    return _compare(column, sign, value, "filter", fold)


def _compare(
    column: Attribute, sign: str, value: Node, parameter: str, fold: Callable[[str], str] = str
) -> _Truth:
    compare = _COMPARISONS[sign]
    is_time = isinstance(value, dict) and value.keys() & {"date", "timestamp"}
    if is_time or (column.holds_dates and column.kind not in ("integer", "number")):
        (first, _last, is_known), (start, end) = column.periods, _period(value, column, parameter)
        side = (first > end).astype(np.int8) - (first < start)  # before, within or after
        return _Truth.of(compare(side, 0), is_known)
    if column.kind == "string":
        wanted = _text(value, column)
        holds = column.texts_where(lambda text: compare(fold(text), wanted))
    else:
        holds = compare(column.values, _number(value, column, parameter))
    return _Truth.of(holds, ~column.is_missing)


def _among(column: Attribute, values: list[Node], fold: Callable[[str], str]) -> _Truth:
    if column.holds_dates:
        if not 0 < len(values) <= MAX_OPERATORS:
            _refuse(_("IN takes from 1 to {most} dates.", most=MAX_OPERATORS))
        trues, falses = zip(*(_compare(column, "=", one, "filter") for one in values), strict=True)
        return _Truth(np.any(trues, axis=0), np.all(falses, axis=0))
    if column.kind == "string":
        wanted = {_text(value, column) for value in values}
        holds = column.texts_where(lambda text: fold(text) in wanted)
    else:
        holds = np.isin(column.values, [_number(value, column, "filter") for value in values])
    return _Truth.of(holds, ~column.is_missing)


def _text(node: Node, column: Attribute) -> str:
    match node:
        case str():
            return node
        case {"op": word, "args": [inner]} if word.lower() in _FOLDS:
            return _FOLDS[word.lower()](_text(inner, column))
    _refuse(_("compare {name} with text in single quotes.", name=column.name))


def _number(node: Node, column: Attribute, parameter: str) -> float:
    if column.kind == "boolean":
        if node not in (True, False):
            _refuse(_("compare {name} with true or false.", name=column.name), parameter)
        return node
    try:
        if math.isfinite(number := float(node)):
            # Digits in text stay exact beyond the reach of a float.
            return int(node) if str(node).isdecimal() and number < 2**63 else number
    except (TypeError, ValueError):
        pass
    _refuse(_("compare {name} with a number, such as 12.5.", name=column.name), parameter)


def _period(node: Node, column: Attribute, parameter: str) -> Period:
    try:
        match node:
            case str(text) | {"date": str(text)} | {"timestamp": str(text)}:
                return period_of(text)
            case {"interval": [str(start), str(end)]}:
                return period_between(start, end)
    except ValueError:
        pass
    example = "DATE('2020-12-31')" if parameter == "filter" else "2020-12-31"
    _refuse(
        _("compare {name} with a date, such as {example}.", name=column.name, example=example),
        parameter,
    )


def _shapes(node: Node) -> list[shapely.Geometry]:
    match node:
        case {"bbox": list(numbers)}:
            return box_shapes(box_of(numbers, "filter"))
        case {"type": str()}:
            try:
                if (geometry := shape(node)).is_valid:
                    return [geometry]
            except (ShapelyError, TypeError, ValueError):
                pass
    _refuse(_("S_INTERSECTS takes BBOX(west,south,east,north) or a valid geometry as WKT."))


def _like_pattern(pattern: str) -> re.Pattern[str]:
    """Go by way of a glob, whose regular expression cannot backtrack without end."""
    signs = {"%": "*", "_": "?"}
    pieces = re.findall(r"\\?.", pattern, re.DOTALL)
    glob = (signs.get(one) or (f"[{one[-1]}]" if one[-1] in "*?[" else one[-1]) for one in pieces)
    return re.compile(fnmatch.translate("".join(glob)))
