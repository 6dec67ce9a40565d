"""What the reports on oil outflow share: names, the two regulations, and drawings of the tanks."""

from collections.abc import Sequence
from itertools import starmap
from typing import Any

import numpy as np

from ecomarpol.common.language import N_, _, format_number, pgettext
from ecomarpol.estimators.methods.outflow_regulation12a import APPLIES_FROM_M3
from ecomarpol.estimators.methods.outflow_ship import Box
from ecomarpol.estimators.risk.outflow.double_hull import DoubleHull
from ecomarpol.estimators.risk.outflow.guidelines import EDITIONS, Outflow, Space
from ecomarpol.estimators.risk.outflow.regulations import (
    FuelTank,
    Regulation12AResult,
    Regulation23Result,
    RegulationResult,
    TankResult,
)
from ecomarpol.estimators.risk.outflow.tanker import PRESETS, Tanker
from ecomarpol.platform.reports import charts
from ecomarpol.platform.reports.charts import INK, Spec
from ecomarpol.platform.reports.model import Chart, Figure, Link, Report, Section, Table, Text
from ecomarpol.platform.reports.presenters._parts import Entry, columns, table_of
from ecomarpol.platform.reports.wording import number

CONCEPT_LEVEL = N_(
    "Concept level, survivability not assessed. The figures hold once the hull is "
    "holed; they are not accident frequencies, and this is not an approval."
)

_WAYS_MET = {
    (True, True): N_("By clearance and by outflow"),
    (True, False): N_("By clearance"),
    (False, True): N_("By outflow"),
    (False, False): N_("Neither way is met"),
}
_CAVEAT = N_("Tanks are taken as boxes. This is a design check, not an approval.")

_EMPTY_COLOUR = "#dde6eb"
_DARK_FROM = 0.4  # of the colour scale; white labels from there up
_LABEL_SIZE = (0.075, 0.04)  # the least box that holds one at phone width, as shares of the width
_FLATTEST, _TALLEST = 0.1, 1.0

Placed = tuple[Space, Box]


def guidelines_name(edition: str) -> str:
    return _("IMO guidelines of {edition}", edition=EDITIONS[edition])


def ship_name(tanker: Tanker) -> str:
    if tanker.preset:
        preset = _(PRESETS[tanker.preset])
        return (
            _("{preset}, with your changes", preset=preset) if tanker.changes_preset() else preset
        )
    return _("Your compartments") if tanker.compartments else _("Your design")


def spill_cost_link(result: Outflow) -> list[Link]:
    values = {"outflow_t": float(f"{result.mean_t:.3g}"), "_then": "edit"}
    link = Link(label=_("Cost of the mean outflow"), estimator="spill-cost", values=values)
    return [link] if result.mean_t else []


def index_figure(label: str, index: float) -> Figure:
    if index >= 1:
        return Figure(label=label, value=index, note=_("Passes: E ≥ 1"), tone="good")
    # Three figures would show a narrow miss as 1.
    shown = format_number(np.floor(index * 1e4) / 1e4, ".4f") if index >= 0.9995 else index
    return Figure(label=label, value=shown, note=_("Fails: E < 1"), tone="bad")


def regulation23_report(result: Regulation23Result) -> Report:
    basis, outflow = _("By mean outflow"), _outflow_figure(result)
    tanks = table_of(_("Cargo tanks"), starmap(_tank_row, result.tanks.items()))
    if not result.outflow_limit_applies:
        basis, outflow.note = _("Under 5,000 t: by tank length"), _("No limit at this size")
        tanks.columns += columns(_("Length"), _("Longest allowed"), unit="m", digits=4)
        for row, tank in zip(tanks.rows, result.tanks.values(), strict=True):
            row += [tank.length_m, tank.length_limit_m]
    verdict, tables = _verdict(_("Regulation 23"), result, basis), [tanks]
    if hull := result.regulation19:
        tables.append(_double_hull(hull))
        if result.passes and not hull.passes:
            verdict = Figure(
                label=_("Regulation 19"),
                value=_("Fails"),
                note=_("The double hull is too thin; meeting regulation 23 is not enough"),
                tone="bad",
            )
    figures = [verdict, outflow, *_volumes(result, _("Cargo"))]
    return Report(figures=figures, sections=_sections(result, tables))


def _double_hull(hull: DoubleHull) -> Table:
    has, needs = pgettext("clearance", "Has"), pgettext("clearance", "Needs")
    spacings = {
        _("Double side"): (hull.side_m, hull.w_m),
        _("Double bottom"): (hull.bottom_m, hull.h_m),
    }
    return Table(
        title=_("Regulation 19"),
        columns=[_("Spacing"), *columns(has, needs, unit="m", digits=4)],
        rows=[[name, *metres] for name, metres in spacings.items()],
        note=_(
            "The least spacings are partly recalled. Mid-deck and other approved alternative "
            "designs are not assessed."
        ),
    )


def regulation12a_report(result: Regulation12AResult) -> Report:
    met = _WAYS_MET[result.passes_by_clearance, result.passes_by_outflow]
    verdict = _verdict(_("Regulation 12A"), result, _(met))
    if not result.applies:
        note = _("Under {applies_from_m3} m³ of fuel", applies_from_m3=APPLIES_FROM_M3)
        verdict = Figure(label=verdict.label, value=pgettext("verdict", "Exempt"), note=note)
    note = _("At the partial draught, {dp_m} m.", dp_m=number(result.dp_m))
    outflows = table_of(_("Fuel tanks"), starmap(_tank_row, result.tanks.items()), note=note)
    return Report(
        figures=[verdict, _outflow_figure(result), *_volumes(result, _("Fuel"))],
        sections=_sections(result, [outflows, _clearances(result)]),
    )


def _verdict(label: str, result: RegulationResult, note: str) -> Figure:
    if result.passes:
        return Figure(label=label, value=_("Passes"), note=note, tone="good")
    return Figure(label=label, value=_("Fails"), note=note, tone="bad")


def _outflow_figure(result: RegulationResult) -> Figure:
    note = _("The limit is {om_limit}", om_limit=number(result.OM_limit))
    return Figure(label=_("Outflow parameter OM"), value=result.OM, note=note)


def _volumes(result: RegulationResult, oil: str) -> list[Figure]:
    return [
        Figure(
            label=_("Mean outflow"), value=result.mean_t, unit="t", note=_("If the hull is holed")
        ),
        Figure(label=oil, value=result.C_m3, unit="m³"),
    ]


def _tank_row(name: str, tank: TankResult) -> list[Entry]:
    holed, drained = _("Chance of being holed"), _("Drained aground")
    return [
        (_("Tank"), name),
        (_("Oil"), tank.oil_m3, "m³"),
        (_("Side"), tank.PS, "", holed),
        (_("Bottom"), tank.PB, "", holed),
        (_("No tide"), tank.OB_0_m3, "m³", drained),
        (_("2.5 m fall"), tank.OB_low_tide_m3, "m³", drained),
    ]


def _clearances(result: Regulation12AResult) -> Table:
    has, needs = pgettext("clearance", "Has"), pgettext("clearance", "Needs")

    def row(name: str, tank: FuelTank) -> list[Entry]:
        return [
            (_("Tank"), _("{name} (small, exempt)", name=name) if tank.is_exempt else name),
            (has, tank.above_bottom_m, "m", _("Above the bottom")),
            (needs, None if tank.is_exempt else result.h_m, "m", _("Above the bottom")),
            (has, tank.from_side_m, "m", _("From the side")),
            (needs, None if tank.is_exempt else tank.w_m, "m", _("From the side")),
        ]

    note = _("A ship complies either by these clearances or by its outflow parameter.")
    return table_of(_("Clearances"), starmap(row, result.tanks.items()), note=note)


def _sections(result: RegulationResult, tables: list[Table]) -> list[Section]:
    means_m3 = {
        _("Side"): result.OMS_m3,
        _("Bottom, no tide"): result.OMB_0_m3,
        _("Bottom, 2.5 m fall"): result.OMB_low_tide_m3,
    }
    bars = charts.bars(((name, "", m3) for name, m3 in means_m3.items()), _("Mean outflow (m³)"))
    by_damage = Chart(title=_("Mean outflow by damage"), spec=bars, is_half=True)
    faults = [Text(paragraphs=result.faults, tone="warning")] if result.faults else []
    drawings = [plan_chart(result), section_chart(result), by_damage]
    return [Section(blocks=[*faults, *drawings, *tables, Text(paragraphs=[_(_CAVEAT)])])]


def plan_chart(result: Outflow) -> Chart:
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


def section_chart(result: Outflow) -> Chart:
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
    return _(name) if name in (N_("Aft body"), N_("Fore body")) else name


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
