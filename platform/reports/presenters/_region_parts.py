"""What the two reports of risk by region share."""

import math
import re
from collections.abc import Iterable, Sequence
from typing import Any

import shapely
from shapely.geometry import shape

from ecomarpol.common.language import N_, _
from ecomarpol.estimators.risk.regions.frequency import Frequency, trend_word
from ecomarpol.gis_layers.geography.zones import dividing_lines
from ecomarpol.platform.reports.charts import COLOURS, Spec
from ecomarpol.platform.reports.model import Figure, Swatch, feature
from ecomarpol.platform.reports.wording import number

Bounds = tuple[float, float, float, float]

WORLD: Bounds = (-178, -62, 178, 76)
RATE_CHART_NOTE = N_("The dashed line is the mean, and the band its 95 % interval.")
_TREND_COLOURS = {"rising": COLOURS[5], "falling": COLOURS[4]}
_TREND_KEY = (
    (N_("Rising"), _TREND_COLOURS["rising"]),
    (N_("Falling"), _TREND_COLOURS["falling"]),
    (N_("Trend unclear"), COLOURS[0]),
)
_RADIUS_RANGE_PX = (2.5, 22)
_WIDEST_VIEW_DEG = 300
_TINT_STEPS = 1000
_MIN_P = 1e-4


def span(low: float, high: float) -> str:
    return _("{low} to {high}", low=number(low), high=number(high))


def rate_values(rate: Frequency) -> dict[str, str]:
    return {"rate": number(rate.per_year), "span": span(rate.lo95, rate.hi95)}


def trend_legend() -> list[Swatch]:
    return [Swatch(label=_(label), colour=colour) for label, colour in _TREND_KEY]


def circle_note(most_per_year: float, *, is_zones: bool) -> str:
    note = _(
        "A circle’s area follows the rate; the largest is {rate} a year. Click one for its "
        "figures.",
        rate=number(most_per_year),
    )
    return (
        f"{note} {_('The zones’ outlines are the project’s approximation.')}" if is_zones else note
    )


def trend_text(rate: Frequency) -> str:
    return _("Trend: {trend}", trend=trend_word(rate.trend) or _("not tested"))


def trend_figure(rate: Frequency) -> Figure:
    if rate.tau is None or rate.p is None or rate.trend is None:
        return Figure(
            label=_("Trend"), value=_("Not tested"), note=_("Too few periods, or all equal")
        )
    p = f"< {number(_MIN_P)}" if rate.p < _MIN_P else f"= {number(rate.p, 2)}"
    note = _("Observed; τ = {tau:.2f}, p {p}", tau=rate.tau, p=p)
    note = re.sub(" ([=<]) ", "\N{NO-BREAK SPACE}\\1\N{NO-BREAK SPACE}", note)
    return Figure(label=_("Trend"), value=_(rate.trend).capitalize(), note=note)


def symbol(
    place: tuple[float, float], title: str, lines: list[str], rate: Frequency, most: float
) -> dict[str, Any]:
    """Draw a circle whose area follows the rate, and whose colour tells the trend."""
    least_px, most_px = _RADIUS_RANGE_PX
    radius_px = max(most_px * math.sqrt(rate.per_year / most) if most else 0, least_px)
    colour = _TREND_COLOURS.get(rate.trend or "", COLOURS[0])
    drawn = {"title": title, "lines": lines, "radius_px": round(radius_px, 1), "colour": colour}
    return feature(shapely.Point(place), drawn)


def tint(outline: shapely.Geometry) -> dict[str, Any]:
    west, south, east, north = outline.bounds
    simple = outline.simplify(min(east - west, north - south) / _TINT_STEPS)
    return feature(simple, {"colour": COLOURS[0], "opacity": 0.16})


def zone_lines() -> dict[str, Any]:
    return feature(dividing_lines(), {"colour": "#6b8796", "is_dashed": True})


def view_of(geometries: Sequence[dict[str, Any]]) -> Bounds:
    """Return a view with some room around, short of the poles."""
    if not geometries:
        return WORLD
    west, south, east, north = shapely.total_bounds([shape(one) for one in geometries]).tolist()
    if east - west > _WIDEST_VIEW_DEG:
        return WORLD
    room = max(east - west, north - south, 1) / 10
    south, north = min(max(south - room, -75), 79), max(min(north + room, 80), -74)
    return max(west - room, -180), south, min(east + room, max(east, 180)), north


def rate_chart(steps: Iterable[tuple[str, float, int]], mean: Frequency, title: str) -> Spec:
    """Draw bars from rows of label, yearly rate and count, with the mean and its interval."""
    values = [{"period": label, "rate": rate, "count": count} for label, rate, count in steps]
    rate = {"type": "quantitative", "title": title}
    axis = {"labelAngle": 0, "labelOverlap": True, "labelSeparation": 8}
    summary = {"values": [{"mean": mean.per_year, "low": mean.lo95, "high": mean.hi95}]}
    bars, band, line = [
        {
            "data": {"values": values},
            "mark": {"type": "bar", "opacity": 0.8},
            "encoding": {
                "x": {"field": "period", "type": "ordinal", "title": None, "axis": axis},
                "y": {"field": "rate", **rate},
            },
        },
        {
            "data": summary,
            "mark": {"type": "rect", "color": COLOURS[1], "opacity": 0.35},
            "encoding": {"y": {"field": "low", **rate}, "y2": {"field": "high"}},
        },
        {
            "data": summary,
            "mark": {"type": "rule", "strokeDash": [4, 3]},
            "encoding": {"y": {"field": "mean", **rate}},
        },
    ]
    return {"layer": [band, bars, line], "height": 220}
