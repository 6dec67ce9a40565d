"""The reports on MARPOL Annex I regulations 23 and 12A."""

from ecomarpol.common.language import N_, _, pgettext
from ecomarpol.estimators.risk.outflow import results
from ecomarpol.estimators.risk.outflow.regulation12a import APPLIES_FROM_M3
from ecomarpol.platform.reports import charts
from ecomarpol.platform.reports.model import (
    Cell,
    Chart,
    Column,
    Figure,
    Report,
    Section,
    Table,
    Text,
)
from ecomarpol.platform.reports.presenters import _tank_drawings
from ecomarpol.platform.reports.wording import number

_WAYS_MET = {
    (True, True): N_("By clearance and by outflow"),
    (True, False): N_("By clearance"),
    (False, True): N_("By outflow"),
    (False, False): N_("Neither way is met"),
}
_CAVEAT = N_("Tanks are taken as boxes. This is a design check, not an approval.")


def regulation23_report(result: results.Regulation23Result) -> Report:
    basis = (
        _("By mean outflow") if result.outflow_limit_applies else _("Under 5,000 t: by tank length")
    )
    outflow = _outflow_figure(result)
    columns = _tank_columns()
    rows = [_tank_row(name, tank) for name, tank in result.tanks.items()]
    if not result.outflow_limit_applies:
        outflow.note = _("No limit at this size")
        columns += [
            Column(heading=one, unit="m", digits=4) for one in (_("Length"), _("Longest allowed"))
        ]
        for row, tank in zip(rows, result.tanks.values(), strict=True):
            row += [tank.length_m, tank.length_limit_m]
    return Report(
        figures=[
            _verdict(_("Regulation 23"), result, basis),
            outflow,
            *_volumes(result, _("Cargo")),
        ],
        sections=_sections(result, [Table(title=_("Cargo tanks"), columns=columns, rows=rows)]),
    )


def regulation12a_report(result: results.Regulation12AResult) -> Report:
    met = _WAYS_MET[result.passes_by_clearance, result.passes_by_outflow]
    verdict = _verdict(_("Regulation 12A"), result, _(met))
    if not result.applies:
        note = _("Under {applies_from_m3} m³ of fuel", applies_from_m3=APPLIES_FROM_M3)
        verdict = Figure(label=verdict.label, value=pgettext("verdict", "Exempt"), note=note)
    outflows = Table(
        title=_("Fuel tanks"),
        columns=_tank_columns(),
        rows=[_tank_row(name, tank) for name, tank in result.tanks.items()],
        note=_("At the partial draught, {dp_m} m.", dp_m=number(result.dp_m)),
    )
    return Report(
        figures=[verdict, _outflow_figure(result), *_volumes(result, _("Fuel"))],
        sections=_sections(result, [outflows, _clearances(result)]),
    )


def _verdict(label: str, result: results.RegulationResult, note: str) -> Figure:
    if result.passes:
        return Figure(label=label, value=_("Passes"), note=note, tone="good")
    return Figure(label=label, value=_("Fails"), note=note, tone="bad")


def _outflow_figure(result: results.RegulationResult) -> Figure:
    note = _("The limit is {om_limit}", om_limit=number(result.OM_limit))
    return Figure(label=_("Outflow parameter OM"), value=result.OM, note=note)


def _volumes(result: results.RegulationResult, oil: str) -> list[Figure]:
    return [
        Figure(
            label=_("Mean outflow"), value=result.mean_t, unit="t", note=_("If the hull is holed")
        ),
        Figure(label=oil, value=result.C_m3, unit="m³"),
    ]


def _tank_columns() -> list[Column]:
    holed, drained = _("Chance of being holed"), _("Drained aground")
    return [
        Column(heading=_("Tank")),
        Column(heading=_("Oil"), unit="m³"),
        Column(heading=_("Side"), group=holed),
        Column(heading=_("Bottom"), group=holed),
        Column(heading=_("No tide"), unit="m³", group=drained),
        Column(heading=_("2.5 m fall"), unit="m³", group=drained),
    ]


def _tank_row(name: str, tank: results.TankResult) -> list[Cell]:
    return [name, tank.oil_m3, tank.PS, tank.PB, tank.OB_0_m3, tank.OB_low_tide_m3]


def _clearances(result: results.Regulation12AResult) -> Table:
    places = (_("Above the bottom"), _("From the side"))
    sizes = (pgettext("clearance", "Has"), pgettext("clearance", "Needs"))
    columns = [Column(heading=one, unit="m", group=at) for at in places for one in sizes]
    rows: list[list[Cell]] = [
        [_("{name} (small, exempt)", name=name), tank.above_bottom_m, None, tank.from_side_m, None]
        if tank.is_exempt
        else [name, tank.above_bottom_m, result.h_m, tank.from_side_m, tank.w_m]
        for name, tank in result.tanks.items()
    ]
    note = _("A ship complies either by these clearances or by its outflow parameter.")
    return Table(
        title=_("Clearances"), columns=[Column(heading=_("Tank")), *columns], rows=rows, note=note
    )


def _sections(result: results.RegulationResult, tables: list[Table]) -> list[Section]:
    means_m3 = {
        _("Side"): result.OMS_m3,
        _("Bottom, no tide"): result.OMB_0_m3,
        _("Bottom, 2.5 m fall"): result.OMB_low_tide_m3,
    }
    bars = charts.bars(((name, "", m3) for name, m3 in means_m3.items()), _("Mean outflow (m³)"))
    by_damage = Chart(title=_("Mean outflow by damage"), spec=bars, is_half=True)
    faults = [Text(paragraphs=result.faults, tone="warning")] if result.faults else []
    drawings = [_tank_drawings.plan(result), _tank_drawings.section(result), by_damage]
    return [Section(blocks=[*faults, *drawings, *tables, Text(paragraphs=[_(_CAVEAT)])])]
