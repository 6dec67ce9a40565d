"""A ship's plan and cross-section, with each tank coloured by its share of the mean outflow."""

from collections.abc import Sequence
from typing import Any

from ecomarpol.common.language import _, format_number
from ecomarpol.estimators.risk.outflow.design import AFT_BODY, FORE_BODY
from ecomarpol.estimators.risk.outflow.results import Outflow, Space
from ecomarpol.estimators.risk.outflow.ship import Box
from ecomarpol.platform.reports.charts import Spec
from ecomarpol.platform.reports.colours import INK
from ecomarpol.platform.reports.model import Chart

_EMPTY_COLOUR = "#dde6eb"
_DARK_FROM = 0.4  # of the colour scale; white labels from there up
_LABEL_SIZE = (0.075, 0.04)  # the least box that holds one at phone width, as shares of the width
_FLATTEST, _TALLEST = 0.1, 1.0

Placed = tuple[Space, Box]


def plan(result: Outflow) -> Chart:
    """The ship from above, bow to the right. Oil is drawn over the spaces that hide it."""
    boxes = sorted(_placed(result), key=lambda one: (one[0].oil_m3 > 0, one[1].z1))
    aft_m = min(0, *(box.x0 for _space, box in boxes))
    fore_m = max(result.particulars["L"], *(box.x1 for _space, box in boxes))
    outlines = [(space, box.x0, box.x1, box.y0, box.y1) for space, box in boxes]
    across = (aft_m, fore_m)
    spec = _drawing(
        result, outlines, across, result.particulars["B"], _("From aft (m)"), legend=True
    )
    note = _("Bow to the right, starboard below. Spaces without oil are grey.")
    return Chart(title=_("Plan: each tank’s share of the mean outflow"), spec=spec, note=note)


def section(result: Outflow) -> Chart:
    """The ship from astern: amidships or, without oil there, through the tank that spills most."""
    boxes, at_m, title = _placed(result), result.particulars["L"] / 2, _("Midship section")
    if not any(space.oil_m3 and box.x0 <= at_m < box.x1 for space, box in boxes):
        _space, worst = max(boxes, key=lambda one: (one[0].share, one[0].oil_m3))
        at_m = (worst.x0 + worst.x1) / 2
        title = _("Section {at_m:.4g} m from aft", at_m=at_m)
    outlines = [(one, b.y0, b.y1, b.z0, b.z1) for one, b in boxes if b.x0 <= at_m < b.x1]
    across = (result.particulars["B"], 0)
    spec = _drawing(result, outlines, across, result.particulars["D"], _("From starboard (m)"))
    return Chart(title=title, spec=spec, note=_("Seen from astern."), is_half=True)


def shown_name(name: str) -> str:
    """Translate the names that a design gives. A user's own stay as they are."""
    return _(name) if name in (AFT_BODY, FORE_BODY) else name


def _placed(result: Outflow) -> list[Placed]:
    return [(space, Box(*box)) for space in result.compartments for box in space.boxes]


def _drawing(
    result: Outflow,
    outlines: Sequence[tuple[Space, float, float, float, float]],
    across_m: tuple[float, float],
    height_m: float,
    axis_title: str,
    *,
    legend: bool = False,
) -> Spec:
    width_m = abs(across_m[1] - across_m[0])
    greatest = max(space.share for space in result.compartments) or 1
    values: list[dict[str, Any]] = [
        # A box of no size gives plan and section one colour scale, from their data alone.
        {"x": 0, "x2": 0, "y": 0, "y2": 0, "name": _("Greatest share"), "share": greatest},
        {"x": across_m[0], "x2": across_m[1], "y": 0, "y2": height_m, "name": _("Hull")},
    ]
    texts = []
    for space, left, right, low, high in outlines:
        values.append(
            {"x": left, "x2": right, "y": low, "y2": high, "name": shown_name(space.name)}
        )
        if not space.oil_m3:
            continue
        text = format_number(space.share, ".1%" if space.share < 0.0995 else ".0%")
        name = _("{tank}: {share} of the mean outflow", tank=space.name, share=text)
        values[-1] |= {"name": name, "share": space.share}
        if right - left >= _LABEL_SIZE[0] * width_m and high - low >= _LABEL_SIZE[1] * width_m:
            ink = "#fff" if space.share > _DARK_FROM * greatest else INK
            texts.append(
                {"x": (left + right) / 2, "y": (low + high) / 2, "label": text, "ink": ink}
            )
    axis = {"title": axis_title, "grid": False, "domain": False}
    x = {"type": "quantitative", "scale": {"domain": list(across_m), "nice": False}, "axis": axis}
    y = {"type": "quantitative", "scale": {"domain": [0, height_m], "nice": False}, "axis": None}
    colour = {
        "field": "share",
        "type": "quantitative",
        "scale": {"zero": True, "range": "ramp"},
        "legend": {"title": None, "format": ".0%"} if legend else None,
        "condition": {"test": "datum.share == null", "value": _EMPTY_COLOUR},
    }
    boxes = {
        "mark": {"type": "rect", "stroke": "#fff", "strokeWidth": 1, "invalid": None},
        "encoding": {
            "x": {"field": "x", **x},
            "y": {"field": "y", **y},
            "x2": {"field": "x2"},
            "y2": {"field": "y2"},
            "color": colour,
            "tooltip": {"field": "name"},
        },
    }
    labels = {
        "data": {"values": texts},
        "mark": {"type": "text", "color": {"expr": "datum.ink"}, "aria": False},
        "encoding": {
            "x": {"field": "x", **x},
            "y": {"field": "y", **y},
            "text": {"field": "label"},
        },
    }
    aspect = min(max(height_m / width_m, _FLATTEST), _TALLEST)
    return {"data": {"values": values}, "layer": [boxes, labels], "usermeta": {"aspect": aspect}}
