"""Stern-tube oil, by volume and by mass."""

from ecomarpol.common.language import N_
from ecomarpol.platform.reports.model import Report
from ecomarpol.platform.reports.presenters._discharges import Line, discharge_report, range_figure
from ecomarpol.platform.reports.runs import Run

_VOLUME = Line(N_("Oil lost"), "L", "oil_l", "oil_l")
_MASS = Line(N_("Oil lost, by mass"), "kg", "oil_kg", "oil_kg")


def present(run: Run) -> Report:
    return discharge_report(run, [_VOLUME], [_MASS], figures=[range_figure(run, _MASS)])
