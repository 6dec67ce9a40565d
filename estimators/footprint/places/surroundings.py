"""What lies around a block of legs, from few look-ups."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, TypeVar

import numpy as np
import shapely

from ecomarpol.common.arrays import Floats, Ints, Mask
from ecomarpol.estimators.footprint.places.nearest_land import is_near_reef_line, reef_line_nm
from ecomarpol.estimators.footprint.places.outlines import Outlines, PathBoxes, Spans
from ecomarpol.estimators.footprint.places.path import Path, read
from ecomarpol.estimators.methods.air_emissions import PORT_NM
from ecomarpol.gis_layers.geography.areas import regulated_areas
from ecomarpol.gis_layers.geography.coast import distance_to_land_nm
from ecomarpol.gis_layers.geography.land import cell_of
from ecomarpol.gis_layers.harbours.extents import PortExtents, current_extents
from ecomarpol.gis_layers.tracks.track import Legs, Track

T = TypeVar("T")
_COARSE_NM = 1.0
_FINE_STEPS = 8
_MAX_FINE_MARKS = 1 << 18


@dataclass(frozen=True)
class Profile:
    """A distance measured at marks along a path, and taken to change evenly between them."""

    path: Path
    marks: Floats
    distance_nm: Floats

    @classmethod
    def measure(
        cls,
        path: Path,
        distance_nm: Callable[[Floats, Floats], Floats],
        limits_nm: Sequence[float],
    ) -> "Profile":
        """Measure each mile, and then finely wherever a limit may be passed.

        A distance changes no faster than the ship moves, which rules most of the miles out.
        """
        marks = path.marks(_COARSE_NM)
        lon, lat = read(path.lon, marks), read(path.lat, marks)
        coarse_nm = distance_nm(lon, lat)
        off_nm = np.abs(coarse_nm - np.array(limits_nm)[:, None])
        may_pass: Mask = off_nm[:, :-1] + off_nm[:, 1:] < np.diff(read(path.run_nm, marks))
        if not len(unsure := np.flatnonzero(may_pass.any(axis=0))):
            return cls(path, marks, coarse_nm)

        steps = min(_FINE_STEPS, max(_MAX_FINE_MARKS // len(unsure), 2))
        at, share = np.repeat(unsure, steps - 1), np.tile(np.arange(1, steps), len(unsure))
        fine = path.between(marks[at], marks[at + 1], share / steps)
        # The coast is indexed for the cells that a call touches, so touch the same ones again.
        afloat = np.flatnonzero(coarse_nm)
        again = afloat[np.unique(cell_of(lon[afloat], lat[afloat]), return_index=True)[1]]
        asked = np.r_[fine, marks[again]]
        fine_nm = distance_nm(read(path.lon, asked), read(path.lat, asked))[: len(fine)]
        return cls(path, np.insert(marks, at + 1, fine), np.insert(coarse_nm, at + 1, fine_nm))

    @property
    def positions(self) -> Floats:
        return read(self.path.position, self.marks)

    def crossings(self, *limits_nm: float) -> Floats:
        """Return the positions at which the distance passes any of the limits."""
        beyond_nm = self.distance_nm - np.array(limits_nm)[:, None]
        limit, at = np.nonzero(np.diff(beyond_nm > 0))
        share = beyond_nm[limit, at] / (beyond_nm[limit, at] - beyond_nm[limit, at + 1])
        marks = self.path.between(self.marks[at], self.marks[at + 1], share)
        return read(self.path.position, marks)

    def at(self, position: Floats) -> Floats:
        path = self.path
        before = np.searchsorted(self.positions, position, side="right") - 1
        before = np.minimum(before, len(self.marks) - 2)
        first_nm, last_nm = (read(path.run_nm, self.marks[before + n]) for n in (0, 1))
        gone_nm = np.interp(position, path.position, path.run_nm) - first_nm
        share = np.clip(gone_nm / np.maximum(last_nm - first_nm, 1e-12), 0, 1)
        return read(self.distance_nm, before + share)

    def touching_zero(self) -> tuple[Floats, Floats]:
        """Return where each run of steps with a distance of zero at either end starts and ends."""
        is_zero = self.distance_nm == 0
        turns = np.flatnonzero(np.diff(np.r_[False, is_zero[:-1] | is_zero[1:], False]))
        positions = read(self.path.position, self.marks[turns])
        return positions[::2], positions[1::2]


LIMITS_NM = (3.0, 12.0)
PORT_HORIZON_NM = 6.0
_MAX_KEPT_FIXES = 2_000_000
_HORIZON_NM = 15.0  # the same as the phases use, so that both share one index of the coast


@cache
def _regulated_tree() -> shapely.STRtree:
    return shapely.STRtree([area.limits for area in regulated_areas()])


class TrackSurroundings:
    """Keeps what was looked up for each block, which is little, for the next walk."""

    def __init__(self, track: Track) -> None:
        self.track, self.extents = track, current_extents()
        self.regulated = Outlines(_regulated_tree())
        self.port_limits = Outlines(self.extents.limits)
        self._found: dict[int, dict[str, Any]] = defaultdict(dict)
        self._latest: Surroundings | None = None

    def of(self, legs: Legs) -> "Surroundings":
        if self._latest is None or self._latest.legs.index[0] != legs.index[0]:
            found = self._found[int(legs.index[0])]
            maps = self.extents, self.regulated, self.port_limits
            self._latest = Surroundings(self.track, legs, *maps, found)
        return self._latest


@dataclass(frozen=True, eq=False)
class Surroundings:
    """Each part is worked out on first use."""

    track: Track
    legs: Legs
    extents: PortExtents
    _regulated: Outlines
    _port_limits: Outlines
    _found: dict[str, Any]

    @cached_property
    def path(self) -> Path:
        return self._kept_if_short("path", lambda: Path.of(self.track, self.legs))

    @cached_property
    def boxes(self) -> PathBoxes:
        return self._kept_if_short("boxes", lambda: PathBoxes(self.path))

    @property
    def coast(self) -> Profile:
        return self._profile("coast", _coast_nm, LIMITS_NM)

    @property
    def nearest_land(self) -> Profile:
        """As MARPOL has it: the coast, or the line outside the Great Barrier Reef."""
        if is_near_reef_line(self.path.lon, self.path.lat):
            return self._profile("nearest_land", _nearest_land_nm, LIMITS_NM)
        return self.coast

    @property
    def ports(self) -> Profile:
        def port_nm(lon: Floats, lat: Floats) -> Floats:
            return np.minimum(self.extents.distance_nm(lon, lat, PORT_HORIZON_NM), PORT_HORIZON_NM)

        return self._profile("ports", port_nm, [PORT_NM])

    @property
    def port_limits(self) -> Spans:
        if not len(self.extents.limits.geometries):
            return Spans(np.empty(0, int), np.empty(0), np.empty(0))
        return self._kept("port_limits", lambda: self._port_limits.spans(self.path, self.boxes))

    @property
    def regulated(self) -> Spans:
        """Numbered as in `regulated_areas()`."""
        return self._kept("regulated", lambda: self._regulated.spans(self.path, self.boxes))

    def _kept(self, name: str, find: Callable[[], T]) -> T:
        if name not in self._found:
            self._found[name] = find()
        found: T = self._found[name]
        return found

    def _kept_if_short(self, name: str, find: Callable[[], T]) -> T:
        """For what is as large as the legs, and so is found twice for a very long track."""
        return self._kept(name, find) if len(self.track) <= _MAX_KEPT_FIXES else find()

    def _profile(
        self, name: str, distance_nm: Callable[[Floats, Floats], Floats], limits_nm: Sequence[float]
    ) -> Profile:
        def measured() -> tuple[Floats, Floats]:
            profile = Profile.measure(self.path, distance_nm, limits_nm)
            return profile.marks, profile.distance_nm

        return Profile(self.path, *self._kept(name, measured))

    def time_s(self, position: Floats, *, is_end: bool = False) -> Floats:
        """At a gap a position has two times: that of an end is the earlier."""
        within = np.ceil(position) - 1 if is_end else position
        leg: Ints = np.clip(within, 0, len(self.legs) - 1).astype(int)
        return self.legs.start_s[leg] + (position - leg) * self.legs.duration_s[leg]


@dataclass(frozen=True)
class Uneven:
    """An amount that comes at a pace which may change within a leg."""

    clock_s: Floats
    """The logged time at each whole position of the block."""
    turns_s: Floats
    so_far: Floats
    """The running total at `turns_s`. It rises steadily from one to the next."""

    def at(self, position: Floats) -> Floats:
        return np.interp(read(self.clock_s, position), self.turns_s, self.so_far)

    def by_leg(self) -> Floats:
        return np.maximum(np.diff(np.interp(self.clock_s, self.turns_s, self.so_far)), 0)


def sums_between(columns: Sequence[Floats | Uneven], start: Floats, end: Floats) -> Floats:
    """Sum columns of legs between pairs of positions, sharing a leg out by its time."""
    count = next(len(one) for one in columns if not isinstance(one, Uneven))
    position = np.r_[0, start, end]
    leg = np.minimum(position.astype(int), count - 1)
    cut_legs, nth = np.unique(leg, return_inverse=True)
    sums = np.empty((len(columns), len(start)))
    for row, values in zip(sums, columns, strict=True):
        if isinstance(values, Uneven):
            so_far = values.at(position[1:])
        else:
            before = np.r_[0, np.cumsum(np.add.reduceat(values, cut_legs))]
            so_far = (before[nth] + (position - leg) * values[leg])[1:]
        row[:] = so_far[len(start) :] - so_far[: len(start)]
    return np.maximum(sums, 0)


def _nearest_land_nm(lon: Floats, lat: Floats) -> Floats:
    return np.minimum(_coast_nm(lon, lat), reef_line_nm(lon, lat))


def _coast_nm(lon: Floats, lat: Floats) -> Floats:
    return np.minimum(distance_to_land_nm(lon, lat, limit_nm=_HORIZON_NM), _HORIZON_NM)
