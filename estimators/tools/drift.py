"""`drift`: where the surface currents, and a wind, would carry what floats."""

import math
from typing import Any

import numpy as np

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import _
from ecomarpol.common.units import S_PER_H
from ecomarpol.estimators.core.coefficients import describe
from ecomarpol.estimators.core.estimator import Estimator
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.risk.drift import reached
from ecomarpol.estimators.risk.drift.cautions import cautions
from ecomarpol.estimators.risk.drift.cloud import BEACHED, Cloud, follow
from ecomarpol.estimators.risk.drift.inputs import DriftInputs
from ecomarpol.estimators.risk.drift.plan import Plan, check_size, is_outside_dates, iso, plan
from ecomarpol.estimators.risk.drift.release import on_water, scatter
from ecomarpol.estimators.risk.drift.results import STATES, DriftResult, FieldUsed, Frame, Reached
from ecomarpol.gis_layers import Track
from ecomarpol.gis_layers.currents.field import as_datetime
from ecomarpol.gis_layers.layers.store import LayerData, current_layers

MOST_SHOWN = 500
_MOST_INTERVALS = 120


def _compute(inputs: DriftInputs, _log: Track | None, notes: Notes) -> DriftResult:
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
            for one in cloud.stopped_s[:MOST_SHOWN].tolist()
        ],
        frames=_frames(cloud, planned),
    )
    notes.warn(*cautions(result, planned))
    if any(one.dataset.is_selection for one in layers):
        notes.warn(
            _(
                "The bundled protected areas and farms are a model-compiled selection, mostly "
                "points without outlines: what is not listed may still be reached."
            )
        )
    return result


def _wind_push_m_s(inputs: DriftInputs, notes: Notes) -> tuple[float, float]:
    if inputs.wind_speed_m_s is None and inputs.wind_from_deg is not None:
        raise InvalidInput(_("Is required with a wind direction."), field="wind_speed_m_s")
    if not inputs.wind_speed_m_s:
        notes.warn(_("No wind is applied. At the surface, wind often outweighs the current."))
        return 0, 0
    if inputs.wind_from_deg is None:
        raise InvalidInput(_("Is required with a wind speed."), field="wind_from_deg")
    speed_m_s = (
        inputs.wind_speed_m_s * notes.number("windage_percent", inputs.windage_percent) / 100
    )
    from_rad = math.radians(inputs.wind_from_deg)
    return -speed_m_s * math.sin(from_rad), -speed_m_s * math.cos(from_rad)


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
    if len(outlines) > reached.MOST_OUTLINES:
        notes.warn(
            _("Only {count:,} of the areas reached are listed.", count=reached.MOST_OUTLINES)
        )
    found = [*outlines[: reached.MOST_OUTLINES], *reached.coasts(cloud, planned)]
    return sorted(found, key=lambda one: one.first_h)


def _shares(cloud: Cloud, step: int) -> dict[str, Any]:
    shares = np.bincount(cloud.states(step), minlength=len(STATES)) / len(cloud.fate)
    return {f"share_{state}": share for state, share in zip(STATES, shares.tolist(), strict=True)}


def _frames(cloud: Cloud, planned: Plan) -> list[Frame]:
    stride = math.ceil(planned.steps / _MOST_INTERVALS)
    if stride > 2:  # whole hours, at the usual step
        stride += -stride % 4
    return [
        Frame(
            **_shares(cloud, step),
            time_utc=planned.utc(step * cloud.step_s),
            hours=round(step * cloud.step_s / S_PER_H, 6),
            lon=cloud.lon[step, :MOST_SHOWN].round(5).tolist(),
            lat=cloud.lat[step, :MOST_SHOWN].round(5).tolist(),
            state=cloud.states(step)[:MOST_SHOWN].tolist(),
        )
        for step in [*range(0, planned.steps, stride), planned.steps]
    ]


DRIFT = Estimator(
    name="drift",
    title="Drift",
    summary="Where surface currents and wind would carry what floats, and what it would reach.",
    input_model=DriftInputs,
    result_model=DriftResult,
    compute=_compute,
    example={"lon": 20.95, "lat": 37.5, "wind_speed_m_s": 7, "wind_from_deg": 180},
)
