"""Grey water, sewage and food waste: the nutrients of each stream, and what reaches the sea."""

from ecomarpol.common.language import N_, _
from ecomarpol.platform.reports.model import Figure, Report
from ecomarpol.platform.reports.presenters._discharges import Line, discharge_report
from ecomarpol.platform.reports.runs import Run

_TO_SEA = [
    Line(N_("Nitrogen to the sea"), "g", "nitrogen_after_treatment_g", "nitrogen_to_sea_g"),
    Line(N_("Phosphorus to the sea"), "g", "phosphorus_after_treatment_g", "phosphorus_to_sea_g"),
]
_SOURCES = {
    ("nitrogen", "grey_water"): N_("Nitrogen in grey water"),
    ("nitrogen", "sewage"): N_("Nitrogen in sewage"),
    ("nitrogen", "food_waste"): N_("Nitrogen in food waste"),
    ("nitrogen", "total"): N_("Nitrogen generated in all"),
    ("phosphorus", "grey_water"): N_("Phosphorus in grey water"),
    ("phosphorus", "sewage"): N_("Phosphorus in sewage"),
    ("phosphorus", "food_waste"): N_("Phosphorus in food waste"),
    ("phosphorus", "total"): N_("Phosphorus generated in all"),
}
_GENERATED = [
    *(
        Line(label, "g", f"{name}_generated_g.{stream}", f"{name}_{stream}_g")
        for (name, stream), label in _SOURCES.items()
    ),
    Line(N_("Grey water generated"), "L", "volume_l.grey_water", "grey_water_l"),
    Line(N_("Sewage generated"), "L", "volume_l.sewage", "sewage_l"),
]


def present(run: Run) -> Report:
    return discharge_report(
        run,
        _TO_SEA,
        _GENERATED,
        figures=[Figure(label=_("On board"), value=run.result.persons, unit=N_("persons"))],
        note=_("Only the first two rows count treatment. A short day crossing produces less."),
    )
