"""A track's stretches as a map and a chart, for the files; the Voyage page draws its own."""

from itertools import groupby
from operator import itemgetter
from typing import Any

import numpy as np

from ecomarpol.common.language import _, listed, pgettext
from ecomarpol.estimators import Load
from ecomarpol.gis_layers.layers.store import current_layers
from ecomarpol.platform.reports.charts import INK, RAMP
from ecomarpol.platform.reports.model import Chart, Map, Swatch, feature
from ecomarpol.platform.reports.wording import handy_unit, minute_text, number

_AXIS = {"minExtent": 56, "maxExtent": 56}  # the same in both charts, so that their times align
_TOP_QUANTILE = 0.99  # a few extreme stretches should not wash out the rest


def track_pictures(
    stretches: dict[str, Any], quantity: Load, end_names: tuple[str, str] | None = None
) -> list[Map | Chart]:
    unknown = [None] * len(stretches["lines"])  # a log of gaps alone has no rates
    rates = np.array(stretches.get("per_hour", {}).get(quantity.key, unknown), dtype=float)
    top = float(np.quantile(rates[rates > 0], _TOP_QUANTILE)) if (rates > 0).any() else 0
    unit, size = handy_unit(top, quantity.unit)
    rates, step = rates / size, top / size / len(RAMP) or 1
    colours = [RAMP[min(int(rate / step), len(RAMP) - 1)] for rate in np.nan_to_num(rates)]
    legend = [
        Swatch(label=_("from {rate} {unit}/h", rate=number(n * step, 2), unit=unit), colour=colour)
        for n, colour in enumerate(RAMP if top else RAMP[:1])
    ]
    drawn = Map(
        title=_("{quantity} along the track", quantity=quantity.label),
        features=_features(stretches, rates.tolist(), colours, f"{unit}/h")
        + _end_marks(stretches["lines"], end_names),
        layers=_background_layers(),
        legend=legend,
        note=(_("Gaps are dashed.") + " ") * any(stretches["is_gap"])
        + _("The bundled protected sites are a model-compiled selection."),
    )
    title = _("{quantity} over time (UTC)", quantity=quantity.label)
    series = Chart(title=title, spec=_series(stretches, rates.tolist(), colours, f"{unit}/h"))
    return [drawn, series, *([_strip(stretches)] if "marpol" in stretches else [])]


def _background_layers() -> list[str]:
    layers = current_layers()
    stored = [one for one in layers.with_areas().values() if one.layer.origin == "stored"]
    shown = [*layers.with_role("protected_area"), *stored]
    return [*(one.layer.id for one in shown), "emission-control-areas"]


def _features(
    stretches: dict[str, Any], rates: list[float], colours: list[str], unit: str
) -> list[dict[str, Any]]:
    lines, features = stretches["lines"], []
    for at, line in enumerate(lines):
        time = str(np.datetime64(int(stretches["start_s"][at]), "s").astype("datetime64[m]"))
        told: dict[str, Any] = {"title": minute_text(time[0 if stretches["is_dated"] else 11 :])}
        if stretches["is_gap"][at]:
            told |= {"colour": INK, "is_dashed": True, "lines": [_("A gap")]}
        else:
            speed = f"{number(stretches['speed_kn'][at])} kn"
            told |= {"colour": colours[at], "lines": [speed, f"{number(rates[at])} {unit}"]}
        features.append(feature({"type": "LineString", "coordinates": line}, told))
    return features


def _end_marks(lines: list[Any], names: tuple[str, str] | None) -> list[dict[str, Any]]:
    start, end = names or (pgettext("track", "Start"), pgettext("track", "End"))
    if np.allclose(lines[0][0], lines[-1][-1], atol=0.01):
        both = listed(dict.fromkeys(names)) if names else _("Start and end")
        ends = [(both, lines[0][0])]
    else:
        ends = [(start, lines[0][0]), (end, lines[-1][-1])]
    return [
        feature({"type": "Point", "coordinates": at}, {"label": label, "colour": INK})
        for label, at in ends
    ]


def _series(
    stretches: dict[str, Any], rates: list[float], colours: list[str], unit: str
) -> dict[str, Any]:
    columns = zip(stretches["start_s"], stretches["end_s"], rates, colours, strict=True)
    values = [
        {"start": start_s * 1000, "end": end_s * 1000, "rate": rate, "colour": colour}
        for start_s, end_s, rate, colour in columns
        if not np.isnan(rate)
    ]
    colour = {"field": "colour", "type": "nominal", "scale": None}
    return {
        "data": {"values": values},
        "mark": {"type": "rect", "strokeWidth": 0.7, "aria": False},
        "encoding": {
            **_time_axis(stretches),
            "y": {
                "field": "rate",
                "type": "quantitative",
                "title": unit,
                "axis": _AXIS | {"titleX": -42},
            },
            "y2": {"datum": 0},
            "fill": colour,
            "stroke": colour,
        },
        "height": 120,
    }


def _strip(stretches: dict[str, Any]) -> Chart:
    verdicts, values = stretches["marpol"]["verdicts"], []
    for stream in stretches["marpol"]["streams"]:
        spans = zip(stream["verdict"], stretches["start_s"], stretches["end_s"], strict=True)
        for verdict, members in groupby(spans, key=itemgetter(0)):
            if verdict is not None:
                run = list(members)
                told = {"stream": stream["label"], "verdict": verdicts[verdict]["label"]}
                values.append(told | {"start": run[0][1] * 1000, "end": run[-1][2] * 1000})
    scale = {"domain": [one["label"] for one in verdicts], "range": [v["colour"] for v in verdicts]}
    above_bars = {"labelAlign": "left", "labelPadding": 0, "labelOffset": -12, "labelLimit": 0}
    axis = _AXIS | above_bars | {"ticks": False, "domain": False}
    rows = {"field": "stream", "type": "nominal", "sort": None, "title": None, "axis": axis}
    colour = {"field": "verdict", "type": "nominal", "scale": scale, "title": None}
    encoding = {
        **_time_axis(stretches),
        "y": rows | {"scale": {"paddingInner": 0.66, "paddingOuter": 0.35, "align": 1}},
        "color": colour,
    }
    return Chart(
        title=_("Where MARPOL permitted a discharge"),
        spec={"data": {"values": values}, "mark": "rect", "encoding": encoding, "height": 112},
        note=_(
            "It does not show that any was made. Distance is measured from the coast, not from "
            "the legal baseline."
        ),
    )


def _time_axis(stretches: dict[str, Any]) -> dict[str, Any]:
    form = "%-d %b %H:%M" if stretches["is_dated"] else "%H:%M"
    axis = {"format": form, "tickCount": 6, "grid": False, "labelSeparation": 12}
    start = {"field": "start", "type": "temporal", "scale": {"type": "utc"}, "title": None}
    return {"x": start | {"axis": axis}, "x2": {"field": "end"}}
