"""Scrubber water: its volume, and each metal and PAH in it."""

from ecomarpol.common.language import N_, _
from ecomarpol.estimators.core.loads import substance_label
from ecomarpol.estimators.tables import table
from ecomarpol.platform.reports.model import Report, Table
from ecomarpol.platform.reports.presenters._discharges import (
    Line,
    discharge_report,
    loads_table,
    range_figure,
)
from ecomarpol.platform.reports.runs import Run

_WATER = Line(N_("Scrubber water"), "m³", "volume_m3", "scrubber_water_m3")
_GROUPS = {
    "metal": Line(N_("Metals"), "g", "metals_g", "metals_g"),
    "pah": Line(N_("PAHs"), "g", "pahs_g", "pahs_g"),
}


def present(run: Run) -> Report:
    return discharge_report(
        run,
        [_WATER],
        list(_GROUPS.values()),
        figures=[range_figure(run, load) for load in _GROUPS.values()],
        more=[_substances(run, group) for group in _GROUPS],
        note=_("Alkylated PAHs are left out."),
    )


def _substances(run: Run, group: str) -> Table:
    rows = table("scrubber_concentrations")
    names = dict.fromkeys(row["substance"] for row in rows if row["group"] == group)
    loads = (Line(substance_label(name), "g", f"load_g.{name}") for name in names)
    shown = loads_table(run, _(_GROUPS[group].label), loads)
    if not names.keys().isdisjoint(run.result.not_available):
        shown.note = _("A dash means no data for this kind of scrubber, not zero.")
    return shown
