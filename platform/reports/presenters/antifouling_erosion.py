"""Paint erosion: how much, where along the track, and when the paint will be worn through."""

from dataclasses import replace

import numpy as np

from ecomarpol.common.language import N_, _
from ecomarpol.common.units import S_PER_H
from ecomarpol.estimators.core.estimator import notes_for
from ecomarpol.estimators.footprint.loads import BY_KEY
from ecomarpol.estimators.footprint.wear_speed import WearSpeed, wear_speed
from ecomarpol.platform.reports.model import Block, Figure, Report, Text
from ecomarpol.platform.reports.presenters._discharges import Line, discharge_report, range_figure
from ecomarpol.platform.reports.presenters._leg_shares import LegShares, by_time
from ecomarpol.platform.reports.runs import Run
from ecomarpol.platform.reports.stretches import Stretches
from ecomarpol.platform.reports.track_pictures import track_pictures
from ecomarpol.platform.reports.wording import number

_PAINT = Line(N_("Paint eroded"), "kg", "total_kg", "paint_kg")
_THICKNESS = Line(N_("Thickness lost"), "µm", "thickness_lost_um", "thickness_lost_um")
_SPEEDS = {
    "given": N_("Erosion follows the speed that you gave, taken as through the water."),
    "water": N_("Erosion follows the logged speed through the water."),
    "ground": N_("Erosion follows the speed over ground."),
    "water_and_ground": N_(
        "Erosion follows the speed through the water where logged, and over ground elsewhere."
    ),
    "currents": N_("Erosion follows the speed through the water, worked out from currents."),
    "currents_and_ground": N_(
        "Erosion follows the speed through the water where currents are known, and over ground "
        "elsewhere."
    ),
}


def present(run: Run) -> Report:
    result = run.result
    spread = LegShares.of(run, _speed(run).integrals_m2_s)
    report = discharge_report(
        run,
        [_PAINT],
        [_THICKNESS],
        spread=spread,
        rate_per="s",
        figures=[range_figure(run, _THICKNESS), *_life_figures(run)],
        pictures=_along_the_track(spread, result.total_kg) if spread.is_located else [],
        note=_(
            "This is wear by speed alone, so never add the biocides to it. They leach at rest too, "
            "and a slow hull loses more paint that way."
        ),
    )
    said = f"{_(_SPEEDS[result.speed_used])} {_life_text(run)}"
    report.sections[0].blocks.insert(0, Text(paragraphs=[said]))
    return report


def _speed(run: Run) -> WearSpeed:
    """Choose the speed again: a result holds no legs."""
    notes = notes_for(run.name, run.inputs)
    if not run.result.water_speed_share:
        return WearSpeed()
    return wear_speed(run.inputs.sailed(run.track, notes), run.inputs.erosion_speed, notes)


def _life_figures(run: Run) -> list[Figure]:
    if run.result.worn_through_voyages is None:
        return []
    return [range_figure(run, Line(N_("Worn through after"), N_("days"), "worn_through_days"))]


def _life_text(run: Run) -> str:
    result, thickness_um = run.result, run.inputs.thickness_um
    if thickness_um is None:
        return _("Give the paint’s thickness to see when it will be worn through.")
    if result.worn_through_voyages is None:
        return _("Nothing wears on this voyage, so it tells nothing of the paint’s life.")
    return _(
        "A film of {thickness} µm lasts {voyages} such voyages: {days} days, if they follow "
        "without a pause. Real paints also dissolve at rest, and wear faster on some parts of "
        "the hull.",
        thickness=number(thickness_um),
        voyages=number(result.worn_through_voyages),
        days=number(result.worn_through_days),
    )


def _along_the_track(spread: LegShares, total_kg: float) -> list[Block]:
    cut = Stretches(spread.track)
    for legs in spread.track.logged_legs():
        cut.add_legs(legs)
    stretches = cut.as_json()
    edges_s = np.array([*stretches["start_s"], stretches["end_s"][-1]])
    share, seconds = (np.diff(spread.so_far(edges_s, each)) for each in (spread.shares, by_time))
    hours = np.where(stretches["is_gap"] | (seconds <= 0), np.nan, seconds / S_PER_H)
    stretches["per_hour"] = {_PAINT.column: total_kg * share / hours}
    drawn, series = track_pictures(
        stretches, replace(BY_KEY[_PAINT.column], english_label=_PAINT.label)
    )
    if not spread.is_log:
        drawn.note = _(
            "A computed line, not for navigation. The protected sites are model-compiled."
        )
    return [series, drawn]
