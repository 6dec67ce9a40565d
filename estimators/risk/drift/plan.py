"""Which field a drift uses, over what time, and in what steps."""

import math
from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import _
from ecomarpol.common.units import S_PER_H
from ecomarpol.estimators.risk.drift.cloud import degrees_per_m
from ecomarpol.estimators.risk.drift.flow import Flow
from ecomarpol.estimators.risk.drift.inputs import MOST_HOURS, MOST_PARTICLE_HOURS, DriftInputs
from ecomarpol.estimators.risk.drift.results import Release
from ecomarpol.gis_layers.currents.field import CurrentField, as_datetime
from ecomarpol.gis_layers.currents.store import current_fields

LONGEST_STEP_S, SHORTEST_STEP_S = 900.0, 60.0
MOST_STEPS = round(MOST_HOURS * S_PER_H / LONGEST_STEP_S)
MOST_PARTICLE_STEPS = round(MOST_PARTICLE_HOURS * S_PER_H / LONGEST_STEP_S)
_BRISK_M_S = 1.0  # a step at this speed crosses at most one cell
_SECOND = np.timedelta64(1, "s")


@dataclass(frozen=True)
class Plan:
    flow: Flow
    steps: int
    step_s: float
    is_shortened: bool
    cell_km: float

    def moment(self, elapsed_s: float) -> datetime:
        return as_datetime(self.flow.start) + timedelta(seconds=round(elapsed_s))

    def utc(self, elapsed_s: float) -> str:
        return iso(self.moment(elapsed_s))


def iso(moment: datetime) -> str:
    return moment.isoformat().replace("+00:00", "Z")


def check_size(particles: int, duration_s: float, step_s: float = LONGEST_STEP_S) -> None:
    steps = math.ceil(duration_s / step_s)
    if steps > MOST_STEPS:
        message = _(
            "This field's fine grid needs short steps, so a drift may last up to {hours:,} h.",
            hours=int(MOST_STEPS * step_s / S_PER_H),
        )
        raise InvalidInput(message, field="duration_h")
    if particles * steps > MOST_PARTICLE_STEPS:
        message = _(
            "A drift this long may have up to {count:,} particles. Use fewer, or a shorter time.",
            count=MOST_PARTICLE_STEPS // steps,
        )
        raise InvalidInput(message, field="particles")


def plan(inputs: DriftInputs, release: Release, particles: int, duration_s: float) -> Plan:
    flow = _chosen_flow(inputs, release)
    sides_m = _cell_m(flow.currents, release.lat)
    covered_s = min(duration_s, _seconds_left(flow))
    longest_s = min(max(min(sides_m) / _BRISK_M_S // 60 * 60, SHORTEST_STEP_S), LONGEST_STEP_S)
    check_size(particles, covered_s, longest_s)
    steps = math.ceil(covered_s / longest_s)
    return Plan(flow, steps, covered_s / steps, covered_s < duration_s, max(sides_m) / 1000)


def _chosen_flow(inputs: DriftInputs, release: Release) -> Flow:
    fields = current_fields()
    try:
        offered = [fields.named(inputs.field_id)] if inputs.field_id else list(fields.values())
    except InvalidInput as error:
        error.default_field("field_id")
        raise
    given = np.datetime64(inputs.start_utc.replace(tzinfo=None), "s") if inputs.start_utc else None
    flows = [Flow(one, one.times[0] if given is None else given) for one in offered]
    lon, lat = np.array([release.lon]), np.array([release.lat])
    flows = [one for one in flows if not np.isnan(one.vetted(lon, lat, 0)[0]).any()]
    if not flows:
        message = _(
            "There are no currents at that position: it is outside the field, or in waters too "
            "narrow for its grid. Start farther out, or import a field that covers it."
        )
        raise InvalidInput(message, field="lon")
    best = min(flows, key=_rank)
    if not _seconds_left(best):
        message = _(
            "The field has no currents from that time on. It runs from {first:%Y-%m-%d %H:%M} to "
            "{last:%Y-%m-%d %H:%M} UTC.",
            first=as_datetime(best.currents.times[0]),
            last=as_datetime(best.currents.times[-1]),
        )
        if best.currents.times[0] <= best.start < best.currents.times[-1]:
            message = _("That time falls in a hole between the field's times. Choose another.")
        raise InvalidInput(message, field="start_utc")
    return best


def is_outside_dates(flow: Flow) -> bool:
    first, last = flow.currents.times[[0, -1]].astype("datetime64[D]")
    return not first <= flow.start.astype("datetime64[D]") <= last


def _rank(flow: Flow) -> tuple[bool, bool, bool, bool, float]:
    """Prefer the right dates, then the site's own fields, changing ones, and finer ones."""
    one = flow.currents
    is_steady = len(one.times) == 1
    return not _seconds_left(flow), is_outside_dates(flow), one.is_bundled, is_steady, one.lat_step


def _seconds_left(flow: Flow) -> float:
    """Return the time to the field's end or next hole. A single moment is held for ever."""
    times = flow.currents.times
    if len(times) == 1:
        return math.inf
    if flow.start < times[0]:
        return 0
    end = next((before for before, after in flow.currents.holes if after > flow.start), times[-1])
    return max(float((end - flow.start) / _SECOND), 0)


def _cell_m(currents: CurrentField, lat: float) -> tuple[float, float]:
    east, north = degrees_per_m(np.array(lat))
    return currents.lon_step / float(east), currents.lat_step / float(north)
