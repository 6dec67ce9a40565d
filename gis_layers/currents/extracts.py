"""The parts of a field that a reader asks for: the grid at one time, and one point through time."""

import math
from dataclasses import dataclass

import numpy as np

from ecomarpol.common.arrays import Floats, Ints
from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import _
from ecomarpol.gis_layers.currents.field import CurrentField, as_datetime
from ecomarpol.gis_layers.geography.geodesy import wrapped
from ecomarpol.gis_layers.geography.land import is_on_land
from ecomarpol.gis_layers.layers.boxes import Box
from ecomarpol.gis_layers.layers.periods import Period


@dataclass(frozen=True)
class Grid:
    """Every `stride`-th cell. The velocities go by (lat, lon), with NaN for gaps."""

    lon: Floats
    lat: Floats
    stride: int
    east_m_s: Floats
    north_m_s: Floats


def nearest_time(field: CurrentField, period: Period) -> int:
    """Return the position of a period's first stored time, or else of the nearest one."""
    times_us = field.times.astype("datetime64[us]").astype(np.int64)
    first_us, last_us = period
    after = int(np.searchsorted(times_us, first_us))
    if after < len(times_us) and times_us[after] <= last_us:
        return after
    if len(times_us) == 1:
        message = _(
            "These currents are for one time only: {time:%Y-%m-%d %H:%M} UTC.",
            time=as_datetime(field.times[0]),
        )
        raise InvalidInput(message, field="time")
    if after in (0, len(times_us)):
        message = _(
            "These currents cover only {start:%Y-%m-%d %H:%M} to {end:%Y-%m-%d %H:%M} UTC.",
            start=as_datetime(field.times[0]),
            end=as_datetime(field.times[-1]),
        )
        raise InvalidInput(message, field="time")
    if (field.times[after - 1], field.times[after]) in field.holes:
        message = _(
            "These currents have no values between {start:%Y-%m-%d %H:%M} and "
            "{end:%Y-%m-%d %H:%M} UTC.",
            start=as_datetime(field.times[after - 1]),
            end=as_datetime(field.times[after]),
        )
        raise InvalidInput(message, field="time")
    return after - int(first_us - times_us[after - 1] <= times_us[after] - last_us)


def grid_in(field: CurrentField, time_index: int, box: Box, max_cells: int) -> Grid:
    """Return the cells that a box touches, thinned to `max_cells` at most."""
    rows: Ints = np.flatnonzero(
        (field.lat + field.lat_step / 2 >= box[1]) & (field.lat - field.lat_step / 2 <= box[3])
    )
    columns = _columns(field, box[0], box[2])
    if not len(rows) or not len(columns):
        rows = columns = np.empty(0, np.int64)
    stride = max(math.isqrt(len(rows) * len(columns) // max_cells), 1)
    while math.ceil(len(rows) / stride) * math.ceil(len(columns) / stride) > max_cells:
        stride += 1
    rows, columns = _thinned(rows, stride), _thinned(columns, stride)
    cells = np.broadcast_arrays(time_index, rows[:, None], columns % len(field.lon))
    vectors = field.values.pick(*cells)
    east_m_s, north_m_s = (
        np.where(np.isnan(vectors), np.nan, part).astype(float)
        for part in (vectors.real, vectors.imag)
    )
    lon = field.lon[0] + columns * field.lon_step
    return Grid(lon, field.lat[rows], stride, east_m_s, north_m_s)


def series_at(field: CurrentField, lon: float, lat: float) -> tuple[Floats, Floats]:
    """Return east and north [m/s] at each of the field's times; NaN on land."""
    if not field.covers(lon, lat):
        west, south, east, north = field.bounds
        message = _(
            "The point lies outside these currents, which cover longitudes {west:.2f}° to "
            "{east:.2f}° and latitudes {south:.2f}° to {north:.2f}°.",
            west=west,
            south=south,
            east=east,
            north=north,
        )
        raise InvalidInput(message, field="lon" if south <= lat <= north else "lat")
    east_m_s, north_m_s = field.velocity(lon, lat, field.times)
    if is_on_land(wrapped(lon), lat)[0]:  # a field's cells cover whole islands
        east_m_s[:], north_m_s[:] = np.nan, np.nan
    return east_m_s, north_m_s


def direction_to_deg(east_m_s: Floats, north_m_s: Floats) -> Floats:
    """Return where the water flows to, clockwise from north. Still water has no direction."""
    degrees = np.degrees(np.arctan2(east_m_s, north_m_s)) % 360
    return np.where((east_m_s == 0) & (north_m_s == 0), np.nan, degrees)


def _columns(field: CurrentField, west: float, east: float) -> Ints:
    """Return one run of columns. Those of a global field count on past its last."""
    width = east - west if west <= east else east - west + 360
    offsets = (field.lon + field.lon_step / 2 - west) % 360
    touched = np.flatnonzero(offsets <= width + field.lon_step)
    if not len(touched):
        return touched
    if field.is_global and len(touched) < len(field.lon):
        return int(offsets.argmin()) + np.arange(len(touched))
    return np.arange(touched[0], touched[-1] + 1)


def _thinned(positions: Ints, stride: int) -> Ints:
    """Keep the same cells wherever the box starts, so that arrows stay put when a map is moved."""
    kept = positions[positions % stride == 0]
    return kept if len(kept) else positions[:1]
