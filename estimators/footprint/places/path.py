"""A block of legs as a line on the map."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from ecomarpol.common.arrays import Floats, Ints, Mask
from ecomarpol.gis_layers.geography.geodesy import LONGEST_DEGREE_NM, WGS84
from ecomarpol.gis_layers.tracks.track import Legs, Track

_STRAIGHT_DEG = 0.2  # over this, a geodesic strays about 10 m from a straight line on the map
_MAX_ADDED_POINTS = 1 << 17
_DIGITS = 9  # of a position, so that rounding errors leave no slivers


@dataclass(frozen=True, eq=False)
class Path:
    """Vertices joined by straight lines in degrees.

    Two neighbours with one position are a break, which is not sailed: a gap, or the step from
    180° E to 180° W.
    """

    lon: Floats
    lat: Floats
    position: Floats

    @classmethod
    def of(cls, track: Track, legs: Legs) -> Self:
        before_gap = np.flatnonzero(np.diff(legs.index, append=-1) != 1)
        fixes = np.insert(legs.index, before_gap + 1, legs.index[before_gap] + 1)
        position = np.insert(np.arange(len(legs), dtype=float), before_gap + 1, before_gap + 1)
        return cls(track.lon[fixes], track.lat[fixes], position)._along_geodesics()._cut_at_180()

    @property
    def end(self) -> float:
        return float(self.position[-1])

    @cached_property
    def is_sailed(self) -> Mask:
        """Of each segment: it is no break."""
        return np.diff(self.position) > 0

    @cached_property
    def break_ends(self) -> Ints:
        breaks = np.flatnonzero(~self.is_sailed)
        return np.r_[breaks, breaks + 1]

    @cached_property
    def run_nm(self) -> Floats:
        """Roughly how far along the line each vertex lies."""
        east = np.diff(self.lon) * np.cos(np.radians(self.lat[1:], dtype=np.float32))
        length_deg = np.sqrt(east**2 + np.diff(self.lat) ** 2) * self.is_sailed
        return np.r_[0, np.cumsum(length_deg) * LONGEST_DEGREE_NM]

    def place(self, position: Floats) -> tuple[Floats, Floats]:
        lon, lat = (np.interp(position, self.position, one) for one in (self.lon, self.lat))
        return lon, lat

    def marks(self, step_nm: float) -> Floats:
        """Return fractional vertex numbers about so far apart, and those of all loose ends."""
        total_nm, last = self.run_nm[-1], len(self.lon) - 1
        run_nm = np.arange(0, total_nm, max(step_nm, total_nm / _MAX_ADDED_POINTS))
        return np.unique(np.r_[0, last, self.break_ends, self._mark_at(run_nm)])

    def between(self, first: Floats, second: Floats, share: Floats) -> Floats:
        """Return the marks that lie a share of the distance from one mark to another."""
        first_nm, second_nm = read(self.run_nm, first), read(self.run_nm, second)
        return np.clip(self._mark_at(first_nm + share * (second_nm - first_nm)), first, second)

    def _mark_at(self, run_nm: Floats) -> Floats:
        return np.interp(run_nm, self.run_nm, self._numbers)

    @cached_property
    def _numbers(self) -> Floats:
        return np.arange(len(self.lon), dtype=float)

    def _along_geodesics(self) -> Self:
        east = np.abs(np.diff(self.lon))
        span_deg = np.maximum(np.minimum(east, 360 - east), np.abs(np.diff(self.lat)))
        long = np.flatnonzero((span_deg > _STRAIGHT_DEG) & self.is_sailed)
        if not len(long):
            return self
        step_deg = max(_STRAIGHT_DEG, span_deg[long].sum() / _MAX_ADDED_POINTS)
        added = np.maximum(span_deg[long] // step_deg, 2).astype(int)
        at = np.repeat(long, added)
        nth = np.arange(len(at)) - np.repeat(np.cumsum(added) - added, added) + 1
        share = nth / np.repeat(added + 1, added)
        lon, lat = self.lon[at], self.lat[at]
        bearing, _, length_m = WGS84.inv(lon, lat, self.lon[at + 1], self.lat[at + 1])
        lon, lat, _ = WGS84.fwd(lon, lat, bearing, length_m * share)
        return self._with(at, lon, lat, read(self.position, at + share))

    def _cut_at_180(self) -> Self:
        at = np.flatnonzero((np.abs(np.diff(self.lon)) > 180) & self.is_sailed)
        if not len(at):
            return self
        edge = np.copysign(180, self.lon[at])
        span_deg = self.lon[at + 1] + 2 * edge - self.lon[at]
        share = np.divide(edge - self.lon[at], span_deg, out=np.zeros(len(at)), where=span_deg != 0)
        mark = np.repeat(at + share, 2)
        lon = np.column_stack([edge, -edge]).ravel()
        return self._with(np.repeat(at, 2), lon, read(self.lat, mark), read(self.position, mark))

    def _with(self, after: Ints, lon: Floats, lat: Floats, position: Floats) -> Self:
        pairs = ((self.lon, lon), (self.lat, lat), (self.position, position))
        return type(self)(*(np.insert(old, after + 1, new) for old, new in pairs))


def read(values: Floats, mark: Floats) -> Floats:
    """Interpolate values at fractional indices."""
    below = mark.astype(int)
    above = np.minimum(below + 1, len(values) - 1)
    return values[below] + (mark - below) * (values[above] - values[below])


def pieces(end: float, *cuts: Floats) -> tuple[Floats, Floats]:
    """Return the edges and the middles of the pieces that some positions cut a block into."""
    edges = np.unique(np.concatenate([[0, end], *cuts]).round(_DIGITS))
    return edges, (edges[:-1] + edges[1:]) / 2
