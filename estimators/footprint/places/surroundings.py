"""What lies around a block of legs, from few look-ups."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
import shapely

from ecomarpol.common.arrays import Floats, Ints, Mask
from ecomarpol.estimators.footprint.places.outlines import Outlines, PathBoxes, Spans
from ecomarpol.estimators.footprint.places.path import Path, read
from ecomarpol.gis_layers.geography.areas import regulated_areas
from ecomarpol.gis_layers.geography.coast import distance_to_land_nm
from ecomarpol.gis_layers.geography.land import cell_of
from ecomarpol.gis_layers.tracks.track import Legs, Track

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


LIMITS_NM = (3.0, 12.0)
_HORIZON_NM = 15.0  # the same as the phases use, so that both share one index of the coast


@cache
def _regulated_tree() -> shapely.STRtree:
    return shapely.STRtree([area.limits for area in regulated_areas()])


def regulated_outlines() -> Outlines:
    return Outlines(_regulated_tree())


@dataclass(frozen=True, eq=False)
class Surroundings:
    """Each part is worked out on first use."""

    track: Track
    legs: Legs
    _regulated: Outlines

    @cached_property
    def path(self) -> Path:
        return Path.of(self.track, self.legs)

    @cached_property
    def boxes(self) -> PathBoxes:
        return PathBoxes(self.path)

    @cached_property
    def coast(self) -> Profile:
        return Profile.measure(self.path, _coast_nm, LIMITS_NM)

    @cached_property
    def regulated(self) -> Spans:
        """Numbered as in `regulated_areas()`."""
        return self._regulated.spans(self.path, self.boxes)

    def time_s(self, position: Floats, *, is_end: bool = False) -> Floats:
        """At a gap a position has two times: that of an end is the earlier."""
        within = np.ceil(position) - 1 if is_end else position
        leg: Ints = np.clip(within, 0, len(self.legs) - 1).astype(int)
        return self.legs.start_s[leg] + (position - leg) * self.legs.duration_s[leg]


def sums_between(columns: Sequence[Floats], start: Floats, end: Floats) -> Floats:
    """Sum columns of legs between pairs of positions, sharing a leg out by its time."""
    position = np.r_[0, start, end]
    leg = np.minimum(position.astype(int), len(columns[0]) - 1)
    cut_legs, nth = np.unique(leg, return_inverse=True)
    sums = np.empty((len(columns), len(start)))
    for row, values in zip(sums, columns, strict=True):
        before = np.r_[0, np.cumsum(np.add.reduceat(values, cut_legs))]
        so_far = (before[nth] + (position - leg) * values[leg])[1:]
        row[:] = so_far[len(start) :] - so_far[: len(start)]
    return np.maximum(sums, 0)


def _coast_nm(lon: Floats, lat: Floats) -> Floats:
    return np.minimum(distance_to_land_nm(lon, lat, limit_nm=_HORIZON_NM), _HORIZON_NM)
