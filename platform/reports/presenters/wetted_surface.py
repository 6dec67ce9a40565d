"""Wetted surface: the area by each method, and the one that is carried on."""

from ecomarpol.common.language import N_, _, pgettext
from ecomarpol.estimators.tools.wetted_surface import WettedSurfaceResult
from ecomarpol.platform.reports import charts
from ecomarpol.platform.reports.model import Block, Chart, Column, Figure, Report, Section, Table
from ecomarpol.platform.reports.presenters._parts import carry, next_steps
from ecomarpol.platform.reports.runs import Run

_METHODS = {
    "denny_mumford": "Denny-Mumford",
    "froude": N_("Froude"),
    "schneekluth_bertram": N_("Schneekluth and Bertram"),
    "deadweight": N_("From the deadweight"),
}
_RECALLED = ("froude", "schneekluth_bertram")


def present(run: Run) -> Report:
    result: WettedSurfaceResult = run.result
    areas_m2 = {key: area for key in _METHODS if (area := getattr(result, f"{key}_m2"))}
    area_m2 = result.wetted_area_m2
    return Report(
        subtitle=_("A figure from the ship's drawings is better than any of these."),
        figures=[_figure(key, area, key == result.method) for key, area in areas_m2.items()],
        sections=[
            *([Section(blocks=_comparison(areas_m2, area_m2))] if len(areas_m2) > 1 else []),
            next_steps(
                carry(_("Find the paint thickness"), "paint-thickness", wetted_area_m2=area_m2),
                carry(_("Estimate erosion"), "antifouling-erosion", wetted_area_m2=area_m2),
                carry(_("Estimate biocide release"), "biocide", wetted_area_m2=area_m2),
            ),
        ],
    )


def _figure(key: str, area_m2: float, is_carried: bool) -> Figure:
    figure = Figure(label=_(_METHODS[key]), value=area_m2, unit="m²")
    if is_carried:
        figure.note = _("Carried into the next form")
    elif key in _RECALLED:
        figure.note, figure.tone = _("Unconfirmed formula"), "unconfirmed"
    return figure


def _comparison(areas_m2: dict[str, float], carried_m2: float) -> list[Block]:
    bars = [(_(_METHODS[key]), "", area) for key, area in areas_m2.items()]
    return [
        Chart(
            title=_("The methods side by side"),
            spec=charts.bars(bars, _("Wetted area (m²)")),
            note=_(
                "The three formulas run 2 to 8% low on five published hulls, before rudders are "
                "counted, and none suits a catamaran or a planing craft. Denny-Mumford is carried "
                "on, as it alone uses the draught."
            ),
        ),
        Table(
            title=_("Area by method"),
            columns=[
                _("Method"),
                (pgettext("of a surface", "Area"), "m²"),
                Column(heading=_("Against Denny-Mumford"), unit="%", digits=2),
            ],
            rows=[
                [_(_METHODS[key]), area, 100 * (area / carried_m2 - 1)]
                for key, area in areas_m2.items()
            ],
        ),
    ]
