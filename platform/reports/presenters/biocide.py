"""Biocide release: each substance, and a data sheet's own leaching rate."""

from ecomarpol.common.language import N_, _
from ecomarpol.estimators.core.loads import substance_label
from ecomarpol.platform.reports.model import Report, Section, Text
from ecomarpol.platform.reports.presenters._discharges import Line, discharge_report, range_figure
from ecomarpol.platform.reports.runs import Run
from ecomarpol.platform.reports.wording import number

_SHEET_RATE = Line(N_("Copper rate of this paint"), N_("µg/cm²/day"), "rate_ug_cm2_day")


def present(run: Run) -> Report:
    result = run.result
    has_sheet = result.rate_ug_cm2_day is not None
    figures = [range_figure(run, _SHEET_RATE)] if has_sheet else []
    told = [_about_the_sheet(run)] if has_sheet else []
    if not result.total_g:
        return Report(figures=figures, sections=[Section(blocks=[*told])])
    loads = [
        Line(substance_label(name), "g", f"total_g.{name}", f"{name}_g")
        for name in (*result.total_g, *result.not_available)
    ]
    note = _("The paint lost includes the biocides, so the two are never added.")
    if result.not_available:
        note += " " + _("A dash means no data for this paint, not zero.")
    return discharge_report(run, loads[:2], loads[2:], figures=figures, more=told, note=note)


def _about_the_sheet(run: Run) -> Text:
    result = run.result
    text = _(
        "By its data sheet the paint releases {released_ug_cm2} µg/cm² of copper in its life, or "
        "{rate_ug_cm2_day} a day. Finnie (2006) would correct that to {corrected_rate_ug_cm2_day}, "
        "but Lagerström et al. (2018) measured up to eight times the calculated rates on leisure "
        "boats, so the uncorrected one is used.",
        released_ug_cm2=number(result.released_ug_cm2),
        rate_ug_cm2_day=number(result.rate_ug_cm2_day),
        corrected_rate_ug_cm2_day=number(result.corrected_rate_ug_cm2_day),
    )
    return Text(paragraphs=[text])
