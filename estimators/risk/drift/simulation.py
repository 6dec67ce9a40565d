"""A drift from its release to its result, with what its reader must be told."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from pydantic import Field

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import _
from ecomarpol.common.units import S_PER_H
from ecomarpol.estimators.core.coefficients import describe
from ecomarpol.estimators.core.estimate import Result
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.methods.drift import BEACHED, Cloud, follow, windage_m_s
from ecomarpol.estimators.risk.drift import reached
from ecomarpol.estimators.risk.drift.plan import (
    DriftInputs,
    Plan,
    Release,
    check_size,
    is_outside_dates,
    iso,
    on_water,
    plan,
    scatter,
)
from ecomarpol.estimators.risk.drift.reached import Approach, Reached
from ecomarpol.gis_layers.currents.field import as_datetime
from ecomarpol.gis_layers.geography.landfall import Lookout
from ecomarpol.gis_layers.layers.store import LayerData, current_layers

STATES = ("afloat", "beached", "out_of_data")

MAX_SHOWN = 500
_MAX_INTERVALS = 120


class FieldUsed(Result):
    id: str
    title: str
    source: str
    first_utc: str
    last_utc: str
    is_steady: bool = Field(description="One moment's currents were held for the whole drift")
    is_start_outside_dates: bool
    cell_km: float = Field(description="The longer side of a cell of its grid, at the release")


class Shares(Result):
    """Of all particles, from 0 to 1."""

    share_afloat: float
    share_beached: float
    share_out_of_data: float = Field(description="Stopped where the field has no currents")


class Frame(Shares):
    """The cloud at one moment. Every frame lists the same particles in the same order."""

    time_utc: str
    hours: float = Field(description="Since the release")
    lon: list[float] = Field(description="Continuous from the release, so it may pass ±180")
    lat: list[float]
    state: list[int] = Field(description="0 afloat, 1 beached, 2 out of data")


class DriftResult(Shares):
    field: FieldUsed
    release: Release
    start_utc: str
    end_utc: str
    duration_h: float = Field(description="Less than was asked, if the field's times run out")
    is_cut_short: bool = Field(description="The field's times ran out with particles afloat")
    step_s: float
    particles: int
    seed: int
    first_beached_h: float | None
    median_path_km: float = Field(description="Along the path, without the random steps")
    share_on_extended_currents: float = Field(
        description="Particles that passed where currents were carried on towards the shore"
    )
    reached: list[Reached] = Field(description="Earliest first")
    approaches: list[Approach] = Field(description="Nearest first")
    stopped_h: list[float | None] = Field(
        description="When each particle of the frames beached or left the data"
    )
    frames: list[Frame] = Field(description="At most 121, of at most 500 of the particles")


def simulate(inputs: DriftInputs, notes: Notes) -> DriftResult:
    particles = notes.given_or("particles", inputs.particles, int(describe("particles")["value"]))
    duration_s = notes.number("duration_h", inputs.duration_h) * S_PER_H
    check_size(particles, duration_s)
    push_m_s = _wind_push_m_s(inputs, notes)
    release = on_water(inputs.lon, inputs.lat, inputs.radius_m or 0)
    planned = plan(inputs, release, particles, duration_s)
    random = np.random.default_rng(inputs.seed)
    cloud = follow(
        planned.flow,
        *scatter(release, particles, random),
        steps=planned.steps,
        step_s=planned.step_s,
        landfall=Lookout(particles).landfall,
        push_m_s=push_m_s,
        diffusivity_m2_s=notes.number("diffusivity_m2_s", inputs.diffusivity_m2_s),
        random=random,
    )
    layers, shares = reached.watched(current_layers()), _shares(cloud, planned.steps)
    beached_s = cloud.stopped_s[cloud.fate == BEACHED]
    result = DriftResult(
        **shares,
        field=_field_used(planned),
        release=release,
        start_utc=planned.utc(0),
        end_utc=planned.utc(planned.steps * planned.step_s),
        duration_h=round(planned.steps * planned.step_s / S_PER_H, 6),
        is_cut_short=planned.is_shortened and shares["share_afloat"] > 0,
        step_s=planned.step_s,
        particles=particles,
        seed=inputs.seed,
        first_beached_h=beached_s.min() / S_PER_H if len(beached_s) else None,
        median_path_km=float(np.median(cloud.path_m)) / 1000,
        share_on_extended_currents=float(cloud.was_extended.mean()),
        reached=_reached(cloud, planned, layers, notes),
        approaches=reached.approaches(cloud, planned, layers),
        stopped_h=[
            round(one / S_PER_H, 3) if math.isfinite(one) else None
            for one in cloud.stopped_s[:MAX_SHOWN].tolist()
        ],
        frames=_frames(cloud, planned),
    )
    notes.text("drift_model")
    notes.warn(*_cautions(result, planned))
    if any(one.dataset.is_selection for one in layers):
        notes.text("drift_sites")
    return result


def _wind_push_m_s(inputs: DriftInputs, notes: Notes) -> tuple[float, float]:
    if inputs.wind_speed_m_s is None and inputs.wind_from_deg is not None:
        raise InvalidInput(_("Is required with a wind direction."), field="wind_speed_m_s")
    if not inputs.wind_speed_m_s:
        if inputs.windage_percent:
            notes.warn(_("A windage is given but no wind, so it plays no part."))
        notes.warn(_("No wind is applied. At the surface, wind often outweighs the current."))
        return 0, 0
    if inputs.wind_from_deg is None:
        raise InvalidInput(_("Is required with a wind speed."), field="wind_from_deg")
    windage_percent = notes.number("windage_percent", inputs.windage_percent)
    if not windage_percent:
        notes.warn(_("A wind is given with a windage of 0, so it plays no part."))
    return windage_m_s(inputs.wind_speed_m_s, inputs.wind_from_deg, windage_percent)


def _field_used(planned: Plan) -> FieldUsed:
    currents = planned.flow.currents
    return FieldUsed(
        id=currents.id,
        title=currents.title,
        source=currents.source,
        first_utc=iso(as_datetime(currents.times[0])),
        last_utc=iso(as_datetime(currents.times[-1])),
        is_steady=len(currents.times) == 1,
        is_start_outside_dates=is_outside_dates(planned.flow),
        cell_km=planned.cell_km,
    )


def _reached(cloud: Cloud, planned: Plan, layers: list[LayerData], notes: Notes) -> list[Reached]:
    outlines = sorted(reached.outlines(cloud, planned, layers), key=lambda one: one.first_h)
    if len(outlines) > reached.MAX_OUTLINES:
        notes.warn(_("Only {count:,} of the areas reached are listed.", count=reached.MAX_OUTLINES))
    found = [*outlines[: reached.MAX_OUTLINES], *reached.coasts(cloud, planned)]
    return sorted(found, key=lambda one: one.first_h)


def _shares(cloud: Cloud, step: int) -> dict[str, Any]:
    shares = np.bincount(cloud.states(step), minlength=len(STATES)) / len(cloud.fate)
    return {f"share_{state}": share for state, share in zip(STATES, shares.tolist(), strict=True)}


def _frames(cloud: Cloud, planned: Plan) -> list[Frame]:
    stride = math.ceil(planned.steps / _MAX_INTERVALS)
    if stride > 2:  # whole hours, at the usual step
        stride += -stride % 4
    return [
        Frame(
            **_shares(cloud, step),
            time_utc=planned.utc(step * cloud.step_s),
            hours=round(step * cloud.step_s / S_PER_H, 6),
            lon=cloud.lon[step, :MAX_SHOWN].round(5).tolist(),
            lat=cloud.lat[step, :MAX_SHOWN].round(5).tolist(),
            state=cloud.states(step)[:MAX_SHOWN].tolist(),
        )
        for step in [*range(0, planned.steps, stride), planned.steps]
    ]


def _cautions(result: DriftResult, planned: Plan) -> Iterator[str]:
    day = as_datetime(planned.flow.currents.times[0]).date()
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
            start=planned.moment(0).date(),
            day=day,
        )
    if result.is_cut_short:
        yield _(
            "The currents run out at {end:%Y-%m-%d %H:%M} UTC, so the drift ends after "
            "{hours:.3g} h with particles still afloat.",
            end=planned.moment(planned.steps * planned.step_s),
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
