"""Grey water, sewage and food waste: the nutrients of each stream, and what reaches the sea."""

from ecomarpol.common.language import N_, _
from ecomarpol.estimators.footprint.discharges.grey_water import nutrient_loads
from ecomarpol.platform.reports.model import Figure, Report
from ecomarpol.platform.reports.presenters._discharges import (
    BY_THE_TANKS,
    WITHOUT_A_TRACK,
    Line,
    discharge_report,
)
from ecomarpol.platform.reports.presenters._leg_shares import LegShares, TankShares
from ecomarpol.platform.reports.runs import Run

_TO_SEA = [
    Line(N_("Nitrogen, modelled release"), "g", "nitrogen_after_treatment_g", "nitrogen_to_sea_g"),
    Line(
        N_("Phosphorus, modelled release"),
        "g",
        "phosphorus_after_treatment_g",
        "phosphorus_to_sea_g",
    ),
    Line(N_("Grey water, modelled release"), "L", "released_l.grey_water", "grey_water_l"),
    Line(N_("Sewage, modelled release"), "L", "released_l.sewage", "sewage_l"),
]
_KEPT = [
    Line(N_("Nitrogen kept, landed or removed"), "g", "nitrogen_kept_g"),
    Line(N_("Phosphorus kept, landed or removed"), "g", "phosphorus_kept_g"),
    Line(N_("Grey water kept or landed"), "L", "kept_l.grey_water"),
    Line(N_("Sewage kept or landed"), "L", "kept_l.sewage"),
]
_SOURCES = {
    ("nitrogen", "grey_water"): N_("Nitrogen generated in grey water"),
    ("nitrogen", "sewage"): N_("Nitrogen generated in sewage"),
    ("nitrogen", "food_waste"): N_("Nitrogen generated in food waste"),
    ("nitrogen", "total"): N_("Nitrogen generated in all"),
    ("phosphorus", "grey_water"): N_("Phosphorus generated in grey water"),
    ("phosphorus", "sewage"): N_("Phosphorus generated in sewage"),
    ("phosphorus", "food_waste"): N_("Phosphorus generated in food waste"),
    ("phosphorus", "total"): N_("Phosphorus generated in all"),
}
_GENERATED = [
    *(
        Line(label, "g", f"{name}_generated_g.{stream}", f"{name}_{stream}_g")
        for (name, stream), label in _SOURCES.items()
    ),
    Line(N_("Grey water generated"), "L", "volume_l.grey_water", "grey_water_produced_l"),
    Line(N_("Sewage generated"), "L", "volume_l.sewage", "sewage_produced_l"),
]


def present(run: Run) -> Report:
    spread = LegShares.of(run)
    shares = TankShares(run, spread, nutrient_loads)
    released = [line._replace(weigh=shares.released(line.figure)) for line in _TO_SEA]
    how = _(BY_THE_TANKS if shares.tanks else WITHOUT_A_TRACK)
    return discharge_report(
        run,
        released[:2],
        [*released[2:], *_KEPT, *_GENERATED],
        spread=spread,
        figures=[Figure(label=_("On board"), value=run.result.persons, unit=N_("persons"))],
        note=how + " " + _("A short day crossing produces less."),
    )
