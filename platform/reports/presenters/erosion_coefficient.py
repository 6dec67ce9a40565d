"""Erosion coefficient: its value, and the wear that it means at other speeds."""

from ecomarpol.common.language import N_, _
from ecomarpol.estimators.core.coefficients import describe
from ecomarpol.estimators.methods.paint import polishing_um_month
from ecomarpol.estimators.tools.erosion_coefficient import (
    REFERENCE_SPEED_KN,
    ErosionCoefficientInputs,
    ErosionCoefficientResult,
)
from ecomarpol.platform.reports import charts
from ecomarpol.platform.reports.model import Block, Chart, Figure, Report, Section, Table
from ecomarpol.platform.reports.presenters._parts import carry, next_steps
from ecomarpol.platform.reports.runs import Run

_BASES = {
    "given": N_("From a polishing rate."),
    "water": N_("From two readings and the speed through water, where the log has it."),
    "currents": N_("From two readings and the speed through water, worked out from currents."),
    "ground": N_("From two readings and the speed over ground."),
}
_SPEEDS_KN = range(31)


def present(run: Run) -> Report:
    inputs: ErosionCoefficientInputs = run.inputs
    result: ErosionCoefficientResult = run.result
    start_mm = inputs.thickness_start_mm
    links = [
        carry(
            _("Estimate erosion"),
            "antifouling-erosion",
            erosion_coefficient_s_m=result.erosion_coefficient_s_m,
            wetted_area_m2=inputs.wetted_area_m2,
            paint_density_kg_m3=inputs.paint_density_kg_m3,
            thickness_um=start_mm and 1000 * start_mm,
            speed_kn=inputs.speed_kn,
            erosion_speed=None if result.speed_used == "given" else result.speed_used,
        )
    ]
    if area_m2 := inputs.wetted_area_m2:
        links.append(carry(_("Estimate biocide release"), "biocide", wetted_area_m2=area_m2))
    return Report(
        subtitle=_(_BASES[result.speed_used]),
        figures=_figures(result),
        sections=[Section(blocks=_by_speed(result.erosion_coefficient_s_m)), next_steps(*links)],
    )


def _figures(result: ErosionCoefficientResult) -> list[Figure]:
    figures = [
        Figure(
            label=_("Erosion coefficient"),
            value=result.erosion_coefficient_s_m,
            unit="s/m",
            note=_("Carried into the next form"),
        ),
        Figure(
            label=_("Wear at {reference_speed_kn} kn", reference_speed_kn=REFERENCE_SPEED_KN),
            value=result.um_month_at_15_kn,
            unit=N_("µm/month"),
        ),
    ]
    if result.paint_lost_kg is not None:
        note = _("Between the readings") if result.method == "readings" else _("In a month")
        figures.append(
            Figure(label=_("Paint lost"), value=result.paint_lost_kg, unit="kg", note=note)
        )
    return figures


def _by_speed(found_s_m: float) -> list[Block]:
    usual = describe("erosion_coefficient_s_m")
    paints = {
        _("Your paint"): found_s_m,
        _("Usual, low"): float(usual["low"]),
        _("Usual, high"): float(usual["high"]),
    }
    um_month = {
        name: [polishing_um_month(kn, coefficient_s_m=s_m) for kn in _SPEEDS_KN]
        for name, s_m in paints.items()
    }
    return [
        Chart(
            title=_("Wear at a steady speed"),
            spec=charts.lines(
                {name: (_SPEEDS_KN, wear) for name, wear in um_month.items()},
                _("Speed (kn)"),
                _("Wear (µm/month)"),
            ),
            note=_(
                "A coefficient is safest near the speed at which it was found. The usual range is "
                "unconfirmed."
            ),
        ),
        Table(
            title=_("Wear by speed"),
            columns=[(_("Speed"), "kn"), *((name, N_("µm/month")) for name in paints)],
            rows=[[kn, *(wear[kn] for wear in um_month.values())] for kn in _SPEEDS_KN[5::5]],
            is_folded=True,
        ),
    ]
