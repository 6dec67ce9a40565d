"""What the reader of a drift must be told."""

from collections.abc import Iterator

from ecomarpol.common.language import _
from ecomarpol.estimators.risk.drift.plan import Plan
from ecomarpol.estimators.risk.drift.results import DriftResult
from ecomarpol.gis_layers.currents.field import as_datetime


def cautions(result: DriftResult, plan: Plan) -> Iterator[str]:
    yield _(
        "This is passive drift without weathering: nothing evaporates, sinks or is recovered, and "
        "what beaches stays. It is not a forecast for spill response or for search and rescue."
    )
    day = as_datetime(plan.flow.currents.times[0]).date()
    if result.field.is_steady:
        yield _(
            "The currents of one day, {day:%-d %B %Y}, are held steady for the whole drift. Real "
            "currents change within days.",
            day=day,
        )
    if result.field.is_start_outside_dates:
        yield _(
            "The drift starts on {start:%-d %B %Y}, but the currents are those of "
            "{day:%-d %B %Y}. It is an illustration, not what happened or will happen.",
            start=plan.moment(0).date(),
            day=day,
        )
    if result.is_cut_short:
        yield _(
            "The currents run out at {end:%Y-%m-%d %H:%M} UTC, so the drift ends after "
            "{hours:.3g} h with particles still afloat.",
            end=plan.moment(plan.steps * plan.step_s),
            hours=result.duration_h,
        )
    if result.share_out_of_data:
        yield _(
            "{percent:.3g}% of the particles came to where the field has no currents, and were "
            "stopped there. Where they would go next is not known.",
            percent=result.share_out_of_data * 100,
        )
    if result.share_on_extended_currents:
        yield _(
            "The field's cells, {cell_km:,.1f} km wide, stop short of the shore. {percent:.3g}% of "
            "the particles went on with the currents of cells nearby, so where and when they "
            "beach is rough.",
            cell_km=result.field.cell_km,
            percent=result.share_on_extended_currents * 100,
        )
    if result.release.moved_m:
        yield _(
            "The position is on land, so the release was moved {distance_m:,.0f} m to the "
            "nearest water.",
            distance_m=result.release.moved_m,
        )
