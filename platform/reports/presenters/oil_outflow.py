"""The report of `oil-outflow`."""

from heapq import nlargest
from typing import Any

import numpy as np

from ecomarpol.common.language import N_, _, pgettext
from ecomarpol.estimators.methods.outflow_guidelines import BOTTOM_WEIGHT, SIDE_WEIGHT
from ecomarpol.estimators.risk.outflow.guidelines import (
    Curve,
    DamageStatistics,
    GuidelinesResult,
    Outflow,
    Space,
)
from ecomarpol.estimators.risk.outflow.regulations import Regulation12AResult, Regulation23Result
from ecomarpol.estimators.risk.outflow.tanker import Tanker
from ecomarpol.platform.reports import charts
from ecomarpol.platform.reports.model import Cell, Chart, Figure, Link, Report, Section, Table, Text
from ecomarpol.platform.reports.presenters._outflow import (
    CONCEPT_LEVEL,
    guidelines_name,
    index_figure,
    plan_chart,
    regulation12a_report,
    regulation23_report,
    section_chart,
    ship_name,
    shown_name,
    spill_cost_link,
)
from ecomarpol.platform.reports.presenters._parts import Entry, table_of
from ecomarpol.platform.reports.runs import Run
from ecomarpol.platform.reports.wording import number

_CURVES = {"all": N_("All"), "side": N_("Side"), "bottom": N_("Bottom")}
_GROUPS_SHOWN = 20
_CURVE_POINTS = 60
_RAREST_DRAWN = 1e-4


def present(run: Run) -> Report:
    result, tanker = run.result, run.inputs.ship
    links = spill_cost_link(result)
    if isinstance(result, Regulation12AResult):
        report, method = regulation12a_report(result), _("MARPOL regulation 12A")
    else:
        if isinstance(result, Regulation23Result):
            report, method = regulation23_report(result), _("MARPOL regulation 23")
        else:
            report, method = _guidelines(result), guidelines_name(result.edition)
        values = {"ship": carried_ship(tanker)}
        links += [
            Link(label=_("Risk index of this ship"), estimator="risk-index", values=values),
            Link(label=_("Its risk by sea region"), estimator="regional-risk", values=values),
        ]
    report.subtitle = f"{ship_name(tanker)} · {method}"
    report.sections[-1].blocks += links
    return report


def carried_ship(tanker: Tanker) -> dict[str, Any]:
    """Other forms show either a preset or a ship's own numbers, never both."""
    if tanker.changes_preset():
        return tanker.particulars()
    return {"preset": tanker.preset} if tanker.preset else tanker.model_dump(exclude_none=True)


def _guidelines(result: GuidelinesResult) -> Report:
    cargo_t = result.C_m3 * result.oil_t_m3
    figures = [
        index_figure(_("Index E"), result.E),
        Figure(label=_("Chance of no spill"), value=100 * result.P0, unit="%", note=_("If holed")),
        Figure(
            label=_("Mean outflow"),
            value=result.mean_t,
            unit="t",
            note=_("Of {cargo_t} t aboard", cargo_t=number(cargo_t)),
        ),
        Figure(
            label=_("Extreme outflow"),
            value=result.OE * cargo_t,
            unit="t",
            note=_("Mean of the worst 10%"),
        ),
    ]
    drawings = [plan_chart(result), section_chart(result), _exceedance(result)]
    tables = [_parameters(result), _by_damage(result), _groups(result), _tanks(result)]
    blocks = [*drawings, *tables, Text(paragraphs=[_(CONCEPT_LEVEL)])]
    return Report(figures=figures, sections=[Section(blocks=blocks)])


def _exceedance(result: GuidelinesResult) -> Chart:
    series = {
        _(_CURVES[name]): _thinned(curve, result.oil_t_m3)
        for name, curve in result.exceedance.items()
    }
    spec = charts.lines(
        series,
        _("Outflow (t)"),
        _("Chance of more"),
        y_scale={"type": "log", "domain": [_RAREST_DRAWN, 1]},
        mark={"interpolate": "step-after"},
    )
    ticks = {"values": [_RAREST_DRAWN, 0.001, 0.01, 0.1, 1], "format": ".2~%"}
    spec["layer"][0]["encoding"]["y"]["axis"] = ticks
    return Chart(title=_("Exceedance curve"), spec=spec | {"height": 190}, is_half=True)


def _thinned(curve: Curve, oil_t_m3: float) -> tuple[list[float], list[float]]:
    """Keep the steps that show on a logarithmic axis."""
    probability = np.maximum(curve.probability, _RAREST_DRAWN)
    _steps, kept = np.unique(np.ceil(np.log10(probability) * _CURVE_POINTS), return_index=True)
    kept.sort()
    return (np.array(curve.outflow_m3)[kept] * oil_t_m3).tolist(), probability[kept].tolist()


def _parameters(result: GuidelinesResult) -> Table:
    names = {
        "P0": _("Probability of no outflow"),
        "OM": _("Mean outflow"),
        "OE": _("Extreme outflow"),
    }
    return Table(
        title=_("Against the reference double hull"),
        columns=[_("Parameter"), _("This ship"), pgettext("ship", "Reference")],
        rows=[
            [f"{words}, {name}", getattr(result, name), getattr(result.reference, name)]
            for name, words in names.items()
        ],
        note=_(
            "OM and OE are shares of the cargo, {c_m3} m³. The pollution prevention index E "
            "weighs all three, and is 1 for the reference.",
            c_m3=number(result.C_m3),
        ),
    )


def _by_damage(result: GuidelinesResult) -> Table:
    def row(damage: str, weight: float, one: DamageStatistics) -> list[Entry]:
        return [
            (_("Damage"), damage),
            (pgettext("statistics", "Weight"), weight),
            ("P0", one.P0),
            (pgettext("outflow", "Mean"), one.mean_m3, "m³"),
            (pgettext("outflow", "Extreme"), one.extreme_m3, "m³"),
        ]

    rows = [row(_("Side"), SIDE_WEIGHT, result.side)]
    for tide in result.bottom_by_tide:
        damage = _("Bottom, tide falls {fall_m} m", fall_m=number(tide.fall_m))
        rows.append(row(damage, BOTTOM_WEIGHT * tide.weight, tide))
    return table_of(_("By kind of damage"), rows)


def _groups(result: GuidelinesResult) -> Table:
    lists, tides = result.groups, [one.weight for one in result.bottom_by_tide]
    side_weight = SIDE_WEIGHT / (2 if lists.side_port else 1)
    kinds = [
        (pgettext("side of a ship", "Starboard"), side_weight, [1.0], lists.side),
        (pgettext("side of a ship", "Port"), side_weight, [1.0], lists.side_port),
        (_("Bottom"), BOTTOM_WEIGHT, tides, lists.bottom),
    ]
    spills = [
        (weight * group.p * outflow_m3, damage, group, outflow_m3)
        for damage, weight, weights, groups in kinds
        for group in groups
        if (outflow_m3 := sum(w * m3 for w, m3 in zip(weights, group.outflow_m3, strict=True)))
    ]
    rows: list[list[Cell]] = []
    for part_m3, damage, group, m3 in nlargest(_GROUPS_SHOWN, spills, key=lambda one: one[0]):
        holed = ", ".join(map(shown_name, group.compartments))
        rows.append([holed, damage, group.p, m3, 100 * part_m3 / result.mean_m3])
    return Table(
        title=_("Damage groups that add most to the mean"),
        columns=[
            _("Holed together"),
            _("Damage"),
            _("Probability"),
            (_("Outflow"), "m³"),
            (_("Share"), "%"),
        ],
        rows=rows,
        note=_(
            "Probabilities are within each kind of damage, and bottom outflow is averaged over "
            "the tides. The JSON file has all {count:,} groups.",
            count=len(lists.side) + len(lists.side_port) + len(lists.bottom),
        ),
        is_folded=True,
    )


def _tanks(result: Outflow) -> Table:
    def row(tank: Space) -> list[Entry]:
        return [
            (_("Tank"), tank.name),
            (_("Oil"), tank.oil_m3, "m³"),
            (_("Part of the mean outflow"), tank.mean_m3, "m³"),
            (_("Share"), 100 * tank.share, "%"),
        ]

    rows = (row(one) for one in result.compartments if one.oil_m3)
    return table_of(_("Tanks"), rows, is_sortable=True, is_folded=True)
