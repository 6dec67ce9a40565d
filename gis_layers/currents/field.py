"""A field of surface currents on a regular grid of longitude and latitude, through time."""

from dataclasses import dataclass, field
from datetime import UTC, datetime
from functools import cached_property
from typing import Any, Literal, Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ecomarpol.common.arrays import Floats, Ints
from ecomarpol.common.language import N_, _

Kind = Literal["measured", "modelled", "derived", "unknown"]
KIND_LABELS: dict[Kind, str] = {
    "measured": N_("Measured"),
    "modelled": N_("Modelled"),
    "derived": N_("Derived from measurements"),
    "unknown": N_("Origin not stated"),
}
Times = NDArray[np.datetime64]
Vectors = NDArray[np.complex64]
"""East + north × i, in m/s: one look-up fetches both. NaN in either part is a gap."""
GAP = complex(np.nan, np.nan)
"""A plain NaN would leave a northward part of zero."""
Window = tuple[slice, slice]
"""Positions along `lat` and along `lon`. Steps are positive."""

EVERYWHERE: Window = (slice(None), slice(None))
AXIS_TOLERANCE = 0.05  # of a step: files round their axes, often to float32 or four decimals
_ALWAYS_BRIDGED_S, _NEVER_BRIDGED_S = 6 * 3600, 32 * 86_400
_HOLE_STEPS = 1.5
_NOTE_WORDING = {
    "by_name": N_(
        "The variables have no standard names. {first} and {second} were taken as the current."
    ),
    "converted": N_("The velocities were converted to m/s from {units}."),
    "level": N_("Of {levels:,} levels, the shallowest was taken: {depth_m:g} m."),
    "deep": N_("This level is {depth_m:g} m deep. The current at the surface may differ."),
    "towards": N_("{name} was read as the direction towards which the water flows."),
    "from": N_("{name} gives where the water comes from, so it was turned round."),
    "calendar": N_("The calendar is {calendar}. Its dates were taken as they are written."),
    "repeated": N_("Repeated times: {count:,}. For each, the file that starts later was used."),
    "common_area": N_("The files cover different areas. Only the part common to all was kept."),
    "flagged": N_("Values that {name} marks as bad were left out."),
    "too_fast": N_("Values above {limit_m_s:g} m/s were left out as errors: {count:,}."),
    "geostrophic": N_(
        "Geostrophic currents leave out wind-driven flow and tides, and are poor near the coast."
    ),
}


@dataclass(frozen=True)
class Note:
    """What an import had to decide. It is stored as a code, and worded for each reader."""

    code: str
    values: dict[str, str | int | float] = field(default_factory=dict)

    @property
    def text(self) -> str:
        return _(_NOTE_WORDING.get(self.code, self.code), **self.values)


class Values(Protocol):
    """Where a field's vectors lie. Any thread may call these."""

    def read(self, time_index: int, window: Window) -> Vectors: ...

    def pick(self, time_index: Ints, row: Ints, column: Ints) -> Vectors:
        """Return single cells; the three arrays have one shape."""


@dataclass(frozen=True)
class ArrayValues:
    """Vectors by time, row and column, in memory or mapped from a file."""

    array: Vectors

    def read(self, time_index: int, window: Window) -> Vectors:
        return self.array[time_index][window]

    def pick(self, time_index: Ints, row: Ints, column: Ints) -> Vectors:
        rows, columns = self.array.shape[1:]
        return self.array.reshape(-1).take((time_index * rows + row) * columns + column)


@dataclass(frozen=True, eq=False)
class CurrentField:
    """Its axes are in memory, and its values are read only where they are asked for.

    `times` ascend, as datetime64[s] in UTC. `lon` and `lat` are the cells' centres, ascending and
    evenly spaced. `lon` starts in [-180, 180), and runs past 180 if the field crosses that line.
    """

    times: Times
    lon: Floats
    lat: Floats
    values: Values
    id: str = ""
    title: str = ""
    source: str = ""
    credit: str = ""
    kind: Kind = "unknown"
    depth_m: float | None = None
    notes: tuple[Note, ...] = ()
    is_bundled: bool = False

    @classmethod
    def from_arrays(
        cls,
        times: ArrayLike,
        lon: ArrayLike,
        lat: ArrayLike,
        east_m_s: ArrayLike,
        north_m_s: ArrayLike,
        **description: Any,
    ) -> "CurrentField":
        """Make a field in memory. The velocities broadcast to (time, lat, lon)."""
        moments = np.atleast_1d(np.asarray(times, "datetime64[s]"))
        x, y = np.asarray(lon, float), np.asarray(lat, float)
        if not (is_regular(x) and is_regular(y) and (moments[1:] > moments[:-1]).all()):
            raise ValueError("Axes must ascend, and lon and lat evenly.")  # untranslated
        vectors = np.empty((len(moments), len(y), len(x)), np.complex64)
        vectors.real, vectors.imag = np.asarray(east_m_s), np.asarray(north_m_s)
        return cls(moments, x - (x[0] + 180) // 360 * 360, y, ArrayValues(vectors), **description)

    @cached_property
    def lon_step(self) -> float:
        return step_of(self.lon)

    @cached_property
    def lat_step(self) -> float:
        return step_of(self.lat)

    @cached_property
    def is_global(self) -> bool:
        """Whether the last column is the first one's western neighbour."""
        return len(self.lon) + 2 * AXIS_TOLERANCE >= 360 / self.lon_step

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """West, south, east and north edges of the cells. East passes 180 where `lon` does."""
        south = max(float(self.lat[0]) - self.lat_step / 2, -90)
        north = min(float(self.lat[-1]) + self.lat_step / 2, 90)
        if self.is_global:
            return -180, south, 180, north
        half = self.lon_step / 2
        return float(self.lon[0]) - half, south, float(self.lon[-1]) + half, north

    @property
    def holes(self) -> list[tuple[np.datetime64, np.datetime64]]:
        """The pairs of neighbouring times that are too far apart to interpolate between."""
        return [(self.times[i], self.times[i + 1]) for i in np.flatnonzero(self._hole_follows)]

    @property
    def remarks(self) -> list[str]:
        """The notes and the holes, in the reader's language."""
        said = [note.text for note in self.notes]
        if holes := self.holes:
            said.append(
                _(
                    "Holes in time: {count:,}. The first is from {start:%Y-%m-%d %H:%M} to "
                    "{end:%Y-%m-%d %H:%M} UTC.",
                    count=len(holes),
                    start=as_datetime(holes[0][0]),
                    end=as_datetime(holes[0][1]),
                )
            )
        return said

    def frame(self, time_index: int, window: Window = EVERYWHERE) -> tuple[Floats, Floats]:
        """Return east and north [m/s] by (lat, lon) at one of `times`, with NaN for gaps."""
        return _parts(self.values.read(time_index, window))

    def covers(self, lon: ArrayLike, lat: ArrayLike) -> NDArray[np.bool_]:
        """Return whether points lie within `bounds`, be it on water or in a gap."""
        return self._place(*np.broadcast_arrays(lon, lat))[2]

    def velocity(
        self,
        lon: ArrayLike,
        lat: ArrayLike,
        time: ArrayLike,
        *,
        hold: bool = False,
        fill_coast: bool = False,
    ) -> tuple[Floats, Floats]:
        """Return east and north [m/s], bilinear in space and linear in time.

        The arguments broadcast. Beside a gap, the cells that have a value share its weight. The
        result is NaN outside `bounds`, outside `times`, in `holes`, and where the nearest cell is
        a gap.

        Parameters
        ----------
        lon, lat
            Degrees. Longitudes may be counted in any way: -170 is 190.
        time
            datetime64 in UTC, of any unit.
        hold
            Keep the first and last frame steady beyond `times`, and interpolate across holes.
        fill_coast
            Give a value wherever any of the four cells around has one.
        """
        elapsed_s = (np.asarray(time, "datetime64[ms]") - self.times[0]) / np.timedelta64(1, "s")
        lon, lat, _all_s = np.broadcast_arrays(lon, lat, elapsed_s)
        x, y, is_inside = self._place(lon.ravel(), lat.ravel())
        if elapsed_s.ndim:
            elapsed_s = np.broadcast_to(elapsed_s, lon.shape).ravel()
        before, share, is_in_time = self._moment(elapsed_s, hold)
        rows, columns, weights = self._corners(x, y)

        def at(time_index: Ints) -> NDArray[np.complex128]:
            corners = self.values.pick(np.broadcast_to(time_index, rows.shape), rows, columns)
            return _blend(corners, weights, fill_coast)

        found = at(before)
        if share.any():
            found += share * (at(before + (share > 0)) - found)
        return _parts(np.where(is_inside & is_in_time, found, np.nan).reshape(lon.shape))

    @cached_property
    def _elapsed_s(self) -> Floats:
        return (self.times - self.times[0]) / np.timedelta64(1, "s")

    @cached_property
    def _hole_follows(self) -> NDArray[np.bool_]:
        steps_s = np.diff(self._elapsed_s)
        usual_s = np.sort(steps_s)[(len(steps_s) - 1) // 2] if len(steps_s) else 0
        longest_s = np.clip(_HOLE_STEPS * usual_s, _ALWAYS_BRIDGED_S, _NEVER_BRIDGED_S)
        return np.append(steps_s > longest_s, False)

    def _moment(self, elapsed_s: Floats, hold: bool) -> tuple[Ints, Floats, NDArray[np.bool_]]:
        """Return the frame before each time, the next frame's share, and whether it is covered."""
        is_known = np.isfinite(elapsed_s)
        frames = np.arange(len(self.times))
        position = np.interp(np.where(is_known, elapsed_s, 0), self._elapsed_s, frames)
        before = position.astype(np.int64)
        share = position - before
        if not hold:
            is_known &= (elapsed_s >= 0) & (elapsed_s <= self._elapsed_s[-1])
            is_known &= ~(self._hole_follows[before] & (share > 0))
        return before, share, is_known

    def _place(self, lon: Floats, lat: Floats) -> tuple[Floats, Floats, NDArray[np.bool_]]:
        """Return positions in cells from the first centre, and whether they are in bounds."""
        half = self.lon_step / 2
        with np.errstate(invalid="ignore", over="ignore"):
            x = ((np.asarray(lon, float) - self.lon[0] + half) % 360 - half) / self.lon_step
            y = (np.asarray(lat, float) - self.lat[0]) / self.lat_step
        last_x = np.inf if self.is_global else len(self.lon) - 0.5
        is_inside = (x <= last_x) & (y >= -0.5) & (y <= len(self.lat) - 0.5)
        return np.where(is_inside, x, 0), np.where(is_inside, y, 0), is_inside

    def _corners(self, x: Floats, y: Floats) -> tuple[Ints, Ints, Floats]:
        """Return the rows, columns and weights of the four cells around each position."""
        left, below = np.floor(x), np.floor(y)
        right_share, upper_share = x - left, y - below
        columns = left.astype(np.int64) + np.array([[0], [1], [0], [1]])
        rows = below.astype(np.int64) + np.array([[0], [0], [1], [1]])
        last = len(self.lon) - 1
        columns = columns % len(self.lon) if self.is_global else columns.clip(0, last)
        across = np.stack([1 - right_share, right_share])
        weights = np.concatenate([across * (1 - upper_share), across * upper_share])
        return rows.clip(0, len(self.lat) - 1), columns, weights


def step_of(axis: Floats) -> float:
    return float(axis[-1] - axis[0]) / (len(axis) - 1)


def is_regular(axis: Floats) -> bool:
    """Return whether an axis ascends in even steps."""
    if axis.ndim != 1 or len(axis) < 2 or not (step := step_of(axis)) > 0:
        return False
    even = np.linspace(axis[0], axis[-1], len(axis))
    return bool(np.abs(axis - even).max() <= AXIS_TOLERANCE * step)


def as_datetime(time: np.datetime64) -> datetime:
    moment: Any = time.astype("datetime64[s]").item()
    return moment.replace(tzinfo=UTC)


def _blend(corners: Vectors, weights: Floats, fill_coast: bool) -> NDArray[np.complex128]:
    is_gap = np.isnan(corners)
    if not is_gap.any():
        return (corners * weights).sum(axis=0)
    kept = np.where(is_gap, 0, weights)
    total = kept.sum(axis=0)
    has_value = total > 0 if fill_coast else kept.max(axis=0) >= weights.max(axis=0)
    summed = (np.where(is_gap, 0, corners) * kept).sum(axis=0)
    return np.where(has_value, summed / np.where(has_value, total, 1), np.nan)


def _parts(vectors: NDArray[Any]) -> tuple[Floats, Floats]:
    is_gap = np.isnan(vectors)
    east, north = (np.where(is_gap, np.nan, part) for part in (vectors.real, vectors.imag))
    return east.astype(float, copy=False), north.astype(float, copy=False)
