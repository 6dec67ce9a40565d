"""Ballast water: the discharge in a loading port, with its range."""

from ecomarpol.common.language import N_, _, pgettext
from ecomarpol.platform.reports import charts
from ecomarpol.platform.reports.amounts import RANGE_NOTE
from ecomarpol.platform.reports.model import Chart, Report, Section
from ecomarpol.platform.reports.presenters._discharges import Line, loads_table, range_figure
from ecomarpol.platform.reports.runs import Run

_DISCHARGED = [
    Line(N_("Ballast, modelled release"), "t", "ballast_t"),
    Line(N_("Its volume"), "m³", "ballast_m3"),
]
_CAPACITY = Line(N_("Tank capacity"), "t", "capacity_t")


def present(run: Run) -> Report:
    result, ends = run.result, run.result.ranges["ballast_t"]
    loads = _DISCHARGED + [_CAPACITY] * (result.capacity_t is not None)
    table = loads_table(run, _("Totals"), loads)
    table.note = _(RANGE_NOTE)
    tonnes = {
        pgettext("estimate", "Low"): ends.low,
        pgettext("estimate", "Estimate"): result.ballast_t,
        pgettext("estimate", "High"): ends.high,
    }
    bars = charts.bars(((label, "", value) for label, value in tonnes.items()), "t")
    return Report(
        subtitle=_("From world averages. It happens in the loading port, not along the track."),
        figures=[range_figure(run, load) for load in loads],
        sections=[Section(blocks=[Chart(title=_("Ballast, modelled release"), spec=bars), table])],
    )
