"""What lies around a block of legs."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
import shapely

from ecomarpol.common.arrays import Floats, Ints
from ecomarpol.estimators.footprint.whereabouts.boxes import PathBoxes
from ecomarpol.estimators.footprint.whereabouts.distances import Profile
from ecomarpol.estimators.footprint.whereabouts.outlines import Outlines, Spans
from ecomarpol.estimators.footprint.whereabouts.path import Path
from ecomarpol.gis_layers.geography.areas import regulated_areas
from ecomarpol.gis_layers.geography.coast import distance_to_land_nm
from ecomarpol.gis_layers.tracks.track import Legs, Track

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
