"""A field's currents as a particle feels them, right up to the shore.

A grid's water ends a cell or two short of the true shore, where nothing could ever beach. So a gap
beside land takes the mean of its neighbours. A gap in open water stays one.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ecomarpol.common.arrays import Floats, Ints, Mask
from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import _
from ecomarpol.gis_layers.currents.field import GAP, CurrentField, Vectors
from ecomarpol.gis_layers.geography.landfall import has_land

COAST_CELLS = 2
MAX_CELLS = 1_000_000
_RINGS = COAST_CELLS + 1  # one more, to interpolate towards
_BORDER = _RINGS + 2  # of a patch: its gaps cannot see all their neighbours
_ROOM = 12
_UNKNOWN = -1

Frame = tuple[Vectors, NDArray[np.int8]]
"""A patch's filled vectors, flat, and how many cells each lies from one with data."""


class _Patch:
    """The cells around some points, read into memory one time at a time."""

    def __init__(self, currents: CurrentField, lon: Floats, lat: Floats) -> None:
        self._currents, self._frames = currents, dict[int, Frame]()
        turns = round((lon[0] - (currents.lon[0] + currents.lon[-1]) / 2) / 360)
        first_lon = currents.lon[0] + 360 * turns
        columns = _span((lon - first_lon) / currents.lon_step)
        rows = _span((lat - currents.lat[0]) / currents.lat_step)
        if len(columns) * len(rows) > MAX_CELLS:
            message = _(
                "The particles spread over more than {count:,} cells of this field. Use a "
                "shorter time, a smaller radius or a coarser field.",
                count=MAX_CELLS,
            )
            raise InvalidInput(message, field="duration_h")
        self.west = first_lon + columns[0] * currents.lon_step
        self.south = currents.lat[0] + rows[0] * currents.lat_step
        self.width, self.height = len(columns), len(rows)
        self.corners = np.array([[0], [1], [self.width], [self.width + 1]])
        if currents.is_global:
            columns = columns % len(currents.lon)
        self._row, self._column = np.meshgrid(
            rows.clip(0, len(currents.lat) - 1),
            columns.clip(0, len(currents.lon) - 1),
            indexing="ij",
        )
        self._is_beyond = (self._row != rows[:, None]) | (self._column != columns)
        self._is_coastal = np.where(self._is_beyond, 0, _UNKNOWN).ravel()

    def place(self, lon: Floats, lat: Floats) -> tuple[Floats, Floats]:
        currents = self._currents
        return (lon - self.west) / currents.lon_step, (lat - self.south) / currents.lat_step

    def holds(self, x: Floats, y: Floats) -> bool:
        spare = min(x.min(), y.min(), self.width - 1 - x.max(), self.height - 1 - y.max())
        return bool(spare >= _BORDER)

    def frame(self, index: int) -> Frame:
        if index not in self._frames:
            times = np.full(self._row.shape, index)
            vectors = self._currents.values.pick(times, self._row, self._column)
            self._frames = {i: one for i, one in self._frames.items() if i == index - 1}
            self._frames[index] = _filled(np.where(self._is_beyond, GAP, vectors))
        return self._frames[index]

    def is_coastal(self, cells: Ints) -> Mask:
        if (is_new := self._is_coastal[cells] == _UNKNOWN).any():
            new, reach = np.unique(cells[is_new]), np.array([[-COAST_CELLS], [COAST_CELLS]])
            west, east = self.west + (new % self.width + reach) * self._currents.lon_step
            south, north = self.south + (new // self.width + reach) * self._currents.lat_step
            self._is_coastal[new] = has_land(west, south, east, north)
        return self._is_coastal[cells] == 1


def _span(cells: Floats) -> Ints:
    return np.arange(math.floor(cells.min()) - _ROOM, math.ceil(cells.max()) + _ROOM + 1)


def _filled(vectors: Vectors) -> Frame:
    """Fill each component by itself: on a staggered grid a coastal cell may have only one."""
    (east, east_ring), (north, north_ring) = map(_filled_part, (vectors.real, vectors.imag))
    return (east + 1j * north).ravel(), np.maximum(east_ring, north_ring).ravel()


def _filled_part(given: NDArray[Any]) -> tuple[NDArray[Any], NDArray[np.int8]]:
    is_gap = np.isnan(given)
    values, ring = np.where(is_gap, 0, given), np.zeros(given.shape, np.int8)
    for _ring in range(_RINGS):
        ring += is_gap
        count = _sum_around((~is_gap).astype(np.float32))
        is_filled = is_gap & (count > 0)
        values[is_filled] = _sum_around(values)[is_filled] / count[is_filled]
        is_gap &= ~is_filled
    values[is_gap] = np.nan
    return values, ring


def _sum_around(values: NDArray[Any]) -> NDArray[Any]:
    for _axis in range(2):
        summed = values.copy()
        summed[1:] += values[:-1]
        summed[:-1] += values[1:]
        values = summed.T
    return values


class Flow:
    """Velocities are east and north [m/s] in two rows, bilinear in space and linear in time."""

    def __init__(self, currents: CurrentField, start: np.datetime64) -> None:
        self.currents, self.start = currents, start
        self._times_s = (currents.times - start) / np.timedelta64(1, "s")
        self._frame_numbers = np.arange(len(currents.times), dtype=float)
        self._patch: _Patch | None = None

    def at(self, lon: Floats, lat: Floats, elapsed_s: float) -> Floats:
        """Return the velocities. Any gap is bridged for a few cells, and is NaN beyond."""
        return self._interpolated(*self._placed(lon, lat), elapsed_s)

    def vetted(self, lon: Floats, lat: Floats, elapsed_s: float) -> tuple[Floats, Mask]:
        """Return the velocities, NaN where a particle must stop, and which are borrowed."""
        patch, x, y = self._placed(lon, lat)
        velocity = self._interpolated(patch, x, y, elapsed_s)
        before, share = self._moment(elapsed_s)
        cell = (y + 0.5).astype(np.intp) * patch.width + (x + 0.5).astype(np.intp)
        ring = np.maximum(patch.frame(before)[1][cell], patch.frame(before + (share > 0))[1][cell])
        is_extended = ring > 0
        if len(gaps := np.flatnonzero(is_extended)):
            lost = gaps[(ring[gaps] > COAST_CELLS) | ~patch.is_coastal(cell[gaps])]
            velocity[:, lost], is_extended[lost] = np.nan, False
        return velocity, is_extended

    def _placed(self, lon: Floats, lat: Floats) -> tuple[_Patch, Floats, Floats]:
        if self._patch and self._patch.holds(*(place := self._patch.place(lon, lat))):
            return self._patch, *place
        self._patch = _Patch(self.currents, lon, lat)
        return self._patch, *self._patch.place(lon, lat)

    def _moment(self, elapsed_s: float) -> tuple[int, float]:
        position = float(np.interp(elapsed_s, self._times_s, self._frame_numbers))
        return int(position), position % 1

    def _interpolated(self, patch: _Patch, x: Floats, y: Floats, elapsed_s: float) -> Floats:
        before, share = self._moment(elapsed_s)
        left, below = np.floor(x), np.floor(y)
        cells = (below * patch.width + left).astype(np.intp) + patch.corners
        first = patch.frame(before)[0]
        if not share:
            corners = first.take(cells)
        elif first.size < cells.size:  # blend in time whichever are fewer
            corners = (first + share * (patch.frame(before + 1)[0] - first)).take(cells)
        else:
            corners = first.take(cells)
            corners += share * (patch.frame(before + 1)[0].take(cells) - corners)
        west, east = corners[:2] + (corners[2:] - corners[:2]) * (y - below).astype(np.complex64)
        found = west + (east - west) * (x - left).astype(np.complex64)
        return np.array([found.real, found.imag])
