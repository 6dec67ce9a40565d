"""Bilge water: produced, discharged and landed, and its oil."""

from ecomarpol.common.language import _
from ecomarpol.platform.reports.model import Report
from ecomarpol.platform.reports.presenters._discharges import Line, discharge_report
from ecomarpol.platform.reports.runs import Run


def present(run: Run) -> Report:
    is_at_limit = run.inputs.oil_mg_l is None
    leading = [
        Line(_("Bilge water discharged"), "L", "discharged_l", "discharged_l"),
        Line(
            _("Oil discharged, at most") if is_at_limit else _("Oil discharged"),
            "g",
            "oil_g",
            "oil_g",
        ),
    ]
    others = [
        Line(_("Bilge water produced"), "L", "produced_l", "produced_l"),
        Line(_("Bilge water landed"), "L", "ashore_l", "ashore_l"),
    ]
    note = _("The oil is at MARPOL’s limit, so it is an upper bound for a compliant ship.")
    return discharge_report(run, leading, others, note=note * is_at_limit)
