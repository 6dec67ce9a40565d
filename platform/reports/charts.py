"""The colours of charts and maps, and the usual charts in Vega-Lite.

Pages read the same theme, static/charts/theme.json.
"""

import json
import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from importlib.resources import files
from typing import Any

from babel import Locale

from ecomarpol.common.language import SOURCE_LANGUAGE

Spec = dict[str, Any]

_BAR_STEP_PX = 28
THEME: dict[str, Any] = json.loads(
    files("ecomarpol.static").joinpath("charts/theme.json").read_bytes()
)
COLOURS: tuple[str, ...] = tuple(THEME["range"]["category"])
"""For series, in order. Colour-blind readers can tell them apart."""
RAMP: tuple[str, ...] = tuple(THEME["range"]["ramp"])
"""For amounts: light to dark, so that the order survives colour blindness and grey print."""
INK = "#16242e"


def bars(
    rows: Iterable[tuple[str, str, float]],
    axis_title: str,
    *,
    is_stacked: bool = True,
    is_share: bool = False,
) -> Spec:
    """Draw level bars from rows of label, series and value, in the order given."""
    values = [
        {"label": _keyable(label), "series": series, "value": value}
        for label, series, value in rows
    ]
    labels, series = (
        list(dict.fromkeys(row[key] for row in values)) for key in ("label", "series")
    )
    for row in values:
        row["order"] = series.index(row["series"])
    encoding: Spec = {
        "y": {"field": "label", "type": "nominal", "sort": None, "title": None},
        "x": {"field": "value", "type": "quantitative", "title": axis_title},
        "order": {"field": "order"},
        **_colour(series),
    }
    if is_share:
        encoding["x"] |= {"stack": "normalize", "axis": {"format": "%"}}
    if not is_stacked:
        encoding["yOffset"] = {"field": "series", "sort": None}
    height_px = _BAR_STEP_PX * len(labels) * (1 if is_stacked else max(len(series) * 0.6, 1))
    return {"data": {"values": values}, "mark": "bar", "encoding": encoding, "height": height_px}


def lines(
    series: Mapping[str, tuple[Sequence[float], Sequence[float]]],
    x_title: str,
    y_title: str,
    *,
    x_scale: Spec | None = None,
    y_scale: Spec | None = None,
    mark: Spec | None = None,
    x_rule: float | None = None,
    y_rule: float | None = None,
) -> Spec:
    """Draw a line for each named pair of x and y values, and dashed rules at given values."""
    values = [
        {"series": name, "x": x, "y": y}
        for name, (xs, ys) in series.items()
        for x, y in zip(xs, ys, strict=True)
    ]
    x_scale = x_scale or {"zero": False}
    drawn = {
        "data": {"values": values},
        "mark": {"type": "line", "clip": True} | (mark or {}),
        "encoding": {
            "x": {"field": "x", "type": "quantitative", "title": x_title, "scale": x_scale},
            "y": {"field": "y", "type": "quantitative", "title": y_title, "scale": y_scale or {}},
            **_colour(list(series)),
        },
    }
    rules = [
        {
            "data": {"values": [{"at": at}]},
            "mark": {"type": "rule", "strokeDash": [4, 3]},
            "encoding": {axis: {"field": "at", "type": "quantitative"}},
        }
        for axis, at in (("x", x_rule), ("y", y_rule))
        if at is not None
    ]
    return {"layer": [drawn, *rules], "height": 240}


@cache
def chart_locale(language: str) -> Spec:
    """Return the part of a chart's `config` that sets its numbers and dates."""
    if language == SOURCE_LANGUAGE:
        return {}
    locale = Locale(language)
    signs, days, months = locale.number_symbols["latn"], locale.days["format"], locale.months
    from_sunday = (6, 0, 1, 2, 3, 4, 5)
    number = {"decimal": signs["decimal"], "thousands": signs["group"], "grouping": [3]}
    time = {
        "dateTime": "%x %X",
        "date": "%d/%m/%Y",
        "time": "%H:%M:%S",
        "periods": [locale.day_periods["format"]["abbreviated"][half] for half in ("am", "pm")],
        "days": [days["wide"][day] for day in from_sunday],
        "shortDays": [days["abbreviated"][day] for day in from_sunday],
        "months": [months["stand-alone"]["wide"][month] for month in range(1, 13)],
        "shortMonths": [months["format"]["abbreviated"][month] for month in range(1, 13)],
    }
    return {"locale": {"number": number | {"currency": ["", ""]}, "time": time}}


def _keyable(label: str) -> str:
    """Vega keeps labels as keys of an object, where one such as "constructor" is taken."""
    is_taken = re.fullmatch(
        r"constructor|__\w+__|to\w*String|valueOf|\w*Pro(perty|totype)\w*", label
    )
    return label + "\u200b" * bool(is_taken)


def _colour(series: Sequence[object]) -> Spec:
    if len(series) < 2:
        return {}
    scale = {"domain": list(series)}
    return {"color": {"field": "series", "type": "nominal", "scale": scale, "title": None}}
