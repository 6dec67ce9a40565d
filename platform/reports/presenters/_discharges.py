"""The report that the discharges to the sea share: totals with ranges, a chart, and the legs."""

from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ecomarpol.common.language import N_, _
from ecomarpol.common.units import H_PER_DAY, S_PER_DAY, S_PER_H
from ecomarpol.platform.reports.amounts import (
    RANGE_NOTE,
    Ranged,
    amount_figure,
    range_table,
    unconfirmed_flag,
)
from ecomarpol.platform.reports.charts import COLOURS
from ecomarpol.platform.reports.model import Block, Chart, Figure, Link, Report, Section, Table
from ecomarpol.platform.reports.presenters._leg_shares import LegShares, Weigh
from ecomarpol.platform.reports.runs import Run
from ecomarpol.platform.reports.wording import duration, handy_unit, number

_CURVE_POINTS = 121
_IN_DAYS_FROM_H = 120
BY_THE_TANKS = N_(
    "These releases are modelled, not observed. Bilge water, sewage and food waste are held on "
    "board, and taken to go out only where MARPOL would permit it. Grey water is held in port "
    "unless you say otherwise."
)
WITHOUT_A_TRACK = N_(
    "These releases are modelled, not observed. Without positions, nothing tells where MARPOL "
    "would permit them: give a log, or a route between ports."
)
_SAME_VOYAGE = {
    "antifouling-erosion": N_("Its paint erosion"),
    "biocide": N_("Its biocides"),
    "bilge": N_("Its bilge water"),
    "grey-water": N_("Its grey water and sewage"),
}


class Line(NamedTuple):
    """A figure of a result, as its report shows it."""

    label: str
    """Marked with `N_`, or translated already."""
    unit: str
    figure: str
    """Its dotted name in the result."""
    column: str = ""
    """Its name in the file of legs, if it has one there."""
    weigh: Weigh | None = None
    """How it is spread over the legs, if not as the rest of its report."""


def ranged(run: Run, load: Line) -> Ranged:
    value, ends = run.result.figures().get(load.figure), run.result.ranges.get(load.figure)
    return Ranged(_(load.label), load.unit, value, ends)


def range_figure(run: Run, load: Line) -> Figure:
    label, _unit, value, ends = ranged(run, load)
    flag = unconfirmed_flag(run.estimate.assumptions, run.name)
    return amount_figure(label, value or 0.0, load.unit, flag, ends)


def loads_table(run: Run, title: str, loads: Iterable[Line], days: float = 0) -> Table:
    assumptions = run.estimate.assumptions
    lines = (ranged(run, load) for load in loads)
    return range_table(
        title, lines, assumptions, unconfirmed_flag(assumptions, run.name), days=days
    )


def discharge_report(
    run: Run,
    leading: Sequence[Line],
    others: Sequence[Line],
    *,
    spread: LegShares | None = None,
    rate_per: str = "day",
    figures: Sequence[Figure] = (),
    pictures: Sequence[Block] = (),
    more: Sequence[Block] = (),
    note: str = "",
) -> Report:
    """Each of `leading` gets a key figure and a chart, and the first its mean rate too."""
    spread, loads = spread or LegShares.of(run), [*leading, *others]
    table = loads_table(run, _("Totals"), loads, spread.covered_s / S_PER_DAY)
    table.note = f"{_(RANGE_NOTE)} {note}".strip()
    values = run.result.figures()
    totals = {
        one.column: (values[one.figure], one.weigh)
        for one in loads
        if one.column and one.figure in values
    }
    curves = [
        _running_total(spread.by(one.weigh), ranged(run, one), len(leading) > 1) for one in leading
    ]
    return Report(
        subtitle=_subtitle(spread),
        figures=[
            *(range_figure(run, one) for one in leading),
            *_rates(spread, ranged(run, leading[0]), rate_per),
            *figures,
        ],
        sections=[Section(blocks=[*curves, *pictures, table, *more, *_links(run, spread)])],
        legs_csv=partial(spread.legs_csv, totals, rate_per),
    )


def _subtitle(spread: LegShares) -> str:
    extent = duration(spread.covered_s)
    if not np.isnan(spread.distance_nm):
        extent += f", {number(spread.distance_nm)} nm"
    if not spread.is_log:
        return _("Planned: {extent}.", extent=extent)
    text = _("Logged: {extent}.", extent=extent)
    gap_s = spread.track.time_s[-1] - spread.track.time_s[0] - spread.covered_s
    if gap_s >= 1:
        text += " " + _("Gaps of {duration} are left out.", duration=duration(gap_s))
    return text


def _rates(spread: LegShares, load: Ranged, per: str) -> list[Figure]:
    if not spread.covered_s:
        return []
    total = load.value or 0
    if per == "day":
        rate = amount_figure(_("Mean rate"), total / spread.covered_s * S_PER_DAY, load.unit)
    else:
        rate = Figure(label=_("Mean rate"), value=total / spread.covered_s, unit=load.unit)
    rate.unit = _("{unit}/day", unit=rate.unit) if per == "day" else f"{rate.unit}/{per}"
    rate.note = load.label
    if spread.distance_nm >= 0.01:
        unit, size = handy_unit(total / spread.distance_nm, load.unit)
        amount = number(total / spread.distance_nm / size)
        rate.note = _("{label}; {amount} {unit} a mile", label=load.label, amount=amount, unit=unit)
    return [rate]


def _running_total(spread: LegShares, load: Ranged, is_half: bool) -> Chart:
    time_s = np.linspace(spread.track.time_s[0], spread.track.time_s[-1], _CURVE_POINTS)
    elapsed, x_title = (time_s - time_s[0]) / S_PER_H, _("Hours from the start")
    if elapsed[-1] > _IN_DAYS_FROM_H:
        elapsed, x_title = elapsed / H_PER_DAY, _("Days from the start")
    total = load.value or 0
    unit, size = handy_unit(total, load.unit)
    low, high = (load.range.low, load.range.high) if load.range else (total, total)
    shares = spread.so_far(time_s, spread.shares) / size
    values = [
        {"x": x, "y": share * total, "low": share * low, "high": share * high}
        for x, share in zip(elapsed.tolist(), shares.tolist(), strict=True)
    ]

    def axis(name: str, title: str) -> dict[str, Any]:
        return {"field": name, "type": "quantitative", "title": title}

    x = axis("x", x_title) | {"scale": {"nice": False}}
    band = {
        "mark": {"type": "area", "color": COLOURS[0], "opacity": 0.15},
        "encoding": {"x": x, "y": axis("low", unit), "y2": {"field": "high"}},
    }
    line = {"mark": {"type": "line"}, "encoding": {"x": x, "y": axis("y", unit)}}
    return Chart(
        title=_("{label}: running total", label=load.label),
        spec={"data": {"values": values}, "layer": [band, line], "height": 200},
        note=_("The band runs from the low value to the high one.") * (low < high),
        is_half=is_half,
    )


def _links(run: Run, spread: LegShares) -> list[Link]:
    """Carry a planned voyage, and the hull, into the other discharges."""
    given = run.inputs.model_dump(mode="json", by_alias=True, exclude_defaults=True)
    links = []
    for name, label in _SAME_VOYAGE.items():
        values = {key: given[key] for key in ("speed_kn", "wetted_area_m2") if key in given}
        if spread.is_log:
            values["_voyage"] = "log"
        elif route := given.get("route"):
            by = "distance" if "distance_nm" in route else "ports"
            values |= {"route": route | {"via": "; ".join(route.get("via", []))}, "_route": by}
        elif name == "bilge":
            values["duration_days"] = float(f"{spread.covered_s / S_PER_DAY:.6g}")
        else:
            values["duration_h"] = float(f"{spread.covered_s / S_PER_H:.6g}")
        if name != run.name:
            links.append(Link(label=_(label), estimator=name, values=values | {"_then": "edit"}))
    return links
