"""The report of `fuel-tank-outflow`."""

from ecomarpol.common.language import _
from ecomarpol.platform.reports.model import Report
from ecomarpol.platform.reports.presenters._outflow import regulation12a_report, spill_cost_link
from ecomarpol.platform.reports.runs import Run


def present(run: Run) -> Report:
    report = regulation12a_report(run.result)
    report.subtitle = _("MARPOL Annex I, regulation 12A")
    report.sections[-1].blocks += spill_cost_link(run.result)
    return report
