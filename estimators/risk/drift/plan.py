"""What a drift is asked with, and from that its release, its field and its steps."""

import math
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Annotated, Any

import numpy as np
from pydantic import BeforeValidator, Field

from ecomarpol.common.arrays import Floats
from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import _
from ecomarpol.common.timestamps import parse_cells
from ecomarpol.common.typed_text import quoted
from ecomarpol.common.units import S_PER_DAY, S_PER_H
from ecomarpol.estimators.core.estimate import Result
from ecomarpol.estimators.core.estimator import EstimatorInputs
from ecomarpol.estimators.core.inputs import field
from ecomarpol.estimators.methods.drift import degrees_per_m
from ecomarpol.estimators.risk.drift.flow import Flow
from ecomarpol.gis_layers.currents.field import CurrentField, as_datetime
from ecomarpol.gis_layers.currents.store import current_fields
from ecomarpol.gis_layers.geography.geodesy import wrapped
from ecomarpol.gis_layers.geography.land import is_on_land

MAX_PARTICLES = 10_000
MAX_HOURS = 720
MAX_PARTICLE_HOURS = 720_000
MAX_LATITUDE = 85
_LONGEST_TIME_TEXT = 39

LONGEST_STEP_S, SHORTEST_STEP_S = 900.0, 60.0
MAX_STEPS = round(MAX_HOURS * S_PER_H / LONGEST_STEP_S)
MAX_PARTICLE_STEPS = round(MAX_PARTICLE_HOURS * S_PER_H / LONGEST_STEP_S)
_BRISK_M_S = 1.0  # a step at this speed crosses at most one cell
_SECOND = np.timedelta64(1, "s")

MAX_MOVED_M = 3000
_RING_M = 50
_BEARINGS = np.radians(np.arange(0, 360, 5))
_DRAWS = 20


def _read_moment(given: Any) -> datetime:
    """Read a date with or without a time of day. Without a zone it is UTC."""
    text = " ".join(str(given).split())
    if len(text) <= _LONGEST_TIME_TEXT:
        times = parse_cells([text, f"{text} 00:00"])
        for day_first_s, month_first_s in zip(times.day_first_s, times.month_first_s, strict=True):
            readings = {s for s in (day_first_s, month_first_s) if not math.isnan(s)}
            moments = [datetime.fromtimestamp(round(s), UTC) for s in sorted(readings)]
            if len(moments) > 1:
                raise ValueError(
                    _(
                        "{given} is ambiguous: write {first} or {second}.",
                        given=quoted(text),
                        first=moments[0].strftime("%Y-%m-%d %H:%M"),
                        second=moments[1].strftime("%Y-%m-%d %H:%M"),
                    )
                )
            if moments and not 0 <= min(readings) < S_PER_DAY:  # that is a time without a date
                return moments[0]
    raise ValueError(
        _("Must be a date and time, such as 2019-02-23 14:30; got {given}.", given=quoted(text))
    )


class DriftInputs(EstimatorInputs):
    lon: Annotated[
        float, field("Longitude", "Of the release; east is positive.", unit="°", ge=-180, le=360)
    ]
    lat: Annotated[
        float,
        field(
            "Latitude",
            "Of the release; north is positive.",
            unit="°",
            ge=-MAX_LATITUDE,
            le=MAX_LATITUDE,
        ),
    ]
    field_id: Annotated[
        str | None,
        field(
            "Current field",
            "Unless given, the field that best covers the place and time.",
            max_length=100,
        ),
    ] = None
    start_utc: Annotated[
        Annotated[datetime, BeforeValidator(_read_moment)] | None,
        field("Start", "Unless given, the first time of the field.", unit="UTC"),
    ] = None
    duration_h: Annotated[
        float | None,
        field("Duration", "72 hours unless given.", unit="h", ge=0.25, le=MAX_HOURS),
    ] = None
    particles: Annotated[
        int | None,
        field("Particles", "500 unless given. More give finer shares.", ge=1, le=MAX_PARTICLES),
    ] = None
    radius_m: Annotated[
        float | None,
        field(
            "Release radius",
            "The particles start spread evenly over the water within it.",
            unit="m",
            ge=0,
            le=100_000,
        ),
    ] = None
    wind_speed_m_s: Annotated[
        float | None,
        field("Wind speed", "Optional. Steady, at 10 m above the sea.", unit="m/s", ge=0, le=50),
    ] = None
    wind_from_deg: Annotated[
        float | None,
        field("Wind from", "0 is a north wind and 90 an east wind.", unit="°", ge=0, le=360),
    ] = None
    windage_percent: Annotated[
        float | None,
        field(
            "Windage",
            "The share of the wind speed that is added to the current; about 3 for oil.",
            unit="%",
            ge=0,
            le=10,
        ),
    ] = None
    diffusivity_m2_s: Annotated[
        float | None,
        field(
            "Diffusivity",
            "Spreading by eddies too small for the field to show; 0 for none.",
            unit="m²/s",
            ge=0,
            le=1000,
        ),
    ] = None
    seed: Annotated[
        int,
        field("Random seed", "The same seed gives the same result.", ge=0, le=2**32 - 1),
    ] = 0


class Release(Result):
    lon: float
    lat: float
    moved_m: float = Field(description="From a position on land to the nearest water; else 0")
    radius_m: float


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
    if steps > MAX_STEPS:
        message = _(
            "This field's fine grid needs short steps, so a drift may last up to {hours:,} h.",
            hours=int(MAX_STEPS * step_s / S_PER_H),
        )
        raise InvalidInput(message, field="duration_h")
    if particles * steps > MAX_PARTICLE_STEPS:
        message = _(
            "A drift this long may have up to {count:,} particles. Use fewer, or a shorter time.",
            count=MAX_PARTICLE_STEPS // steps,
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


def on_water(lon: float, lat: float, radius_m: float) -> Release:
    """Move a position on land, such as a quay's or a wreck's, to the nearest water."""
    lon = wrapped(lon)
    if not is_on_land(lon, lat)[0]:
        return Release(lon=lon, lat=lat, moved_m=0, radius_m=radius_m)
    rings_m = np.arange(_RING_M, MAX_MOVED_M + 1, _RING_M)
    distance_m = np.repeat(rings_m, len(_BEARINGS)).astype(float)
    x, y = _offset(lon, lat, distance_m, np.tile(_BEARINGS, len(rings_m)))
    if not len(wet := np.flatnonzero(~is_on_land(x, y))):
        message = _(
            "That position is on land, more than {limit_km:g} km from the sea. Check that "
            "longitude and latitude are not swapped.",
            limit_km=MAX_MOVED_M / 1000,
        )
        raise InvalidInput(message, field="lon")
    return Release(lon=x[wet[0]], lat=y[wet[0]], moved_m=distance_m[wet[0]], radius_m=radius_m)


def scatter(release: Release, count: int, random: np.random.Generator) -> tuple[Floats, Floats]:
    """Spread particles evenly over the water of a disc. Any that find none keep its centre."""
    lon, lat = np.full(count, release.lon), np.full(count, release.lat)
    placed = 0
    for _draw in range(_DRAWS if release.radius_m else 0):
        area, turn = random.random((2, max(count, 1000)))
        x, y = _offset(release.lon, release.lat, release.radius_m * area**0.5, turn * 2 * np.pi)
        wet = np.flatnonzero(~is_on_land(x, y))[: count - placed]
        lon[placed : placed + len(wet)], lat[placed : placed + len(wet)] = x[wet], y[wet]
        if (placed := placed + len(wet)) == count:
            break
    return lon, lat


def _offset(lon: float, lat: float, distance_m: Floats, bearing: Floats) -> tuple[Floats, Floats]:
    east, north = degrees_per_m(np.array(lat))
    return lon + distance_m * np.sin(bearing) * east, lat + distance_m * np.cos(bearing) * north
