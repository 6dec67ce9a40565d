"""The closest approach to protected areas that are known only by their centre."""

import numpy as np
from scipy.spatial import KDTree

from ecomarpol.common.arrays import Floats
from ecomarpol.common.units import M_PER_NM
from ecomarpol.estimators.footprint.whereabouts.path import read
from ecomarpol.estimators.footprint.whereabouts.results import Approach
from ecomarpol.estimators.footprint.whereabouts.sites import Sites
from ecomarpol.estimators.footprint.whereabouts.surroundings import Surroundings
from ecomarpol.gis_layers.geography.geodesy import to_cartesian_m
from ecomarpol.gis_layers.tracks.track import Track

REACH_NM = 25
_STEP_NM = 0.1


class Approaches:
    """Within `REACH_NM`, a chord through the earth is as long as the geodesic."""

    def __init__(self, layers: list[Sites]) -> None:
        self._named = [(names, one.layer) for one in layers for names in one.centre_names]
        lon_lat = np.vstack([np.empty((0, 2)), *(one.centres for one in layers)])
        self._centres_m = to_cartesian_m(*lon_lat.T)
        self._least_m = np.full(len(lon_lat), np.inf)
        self._time_s = np.zeros(len(lon_lat))

    def add(self, around: Surroundings) -> None:
        path = around.path
        marks = path.marks(_STEP_NM)
        points_m = to_cartesian_m(read(path.lon, marks), read(path.lat, marks))
        tree = KDTree(points_m, 64, balanced_tree=False)
        reach_m = (REACH_NM + _STEP_NM) * M_PER_NM
        chord_m, nearest = tree.query(self._centres_m, distance_upper_bound=reach_m)
        centre = np.flatnonzero(np.isfinite(chord_m))
        is_sailed = np.diff(read(path.position, marks)) > 0
        for side in (-1, 0):
            at = np.clip(nearest[centre] + side, 0, len(marks) - 2)
            share, apart_m = _foot(self._centres_m[centre], points_m[at], points_m[at + 1])
            position = read(path.position, path.between(marks[at], marks[at + 1], share))
            closer = is_sailed[at] & (apart_m < self._least_m[centre])
            self._least_m[centre[closer]] = apart_m[closer]
            self._time_s[centre[closer]] = around.time_s(position[closer])

    def result(self, track: Track) -> list[Approach]:
        near = np.flatnonzero(self._least_m <= REACH_NM * M_PER_NM)
        return [
            Approach(
                name=self._named[at][0].text,
                layer=self._named[at][1].id,
                layer_title=self._named[at][1].title.text,
                distance_nm=self._least_m[at] / M_PER_NM,
                time_utc=track.time_text(round(self._time_s[at])),
            )
            for at in near[np.argsort(self._least_m[near], kind="stable")]
        ]


def _foot(point_m: Floats, start_m: Floats, end_m: Floats) -> tuple[Floats, Floats]:
    """Return how far along each segment it comes nearest to a point, and how near."""
    step_m, offset_m = end_m - start_m, point_m - start_m
    share = (step_m * offset_m).sum(axis=1) / np.maximum((step_m**2).sum(axis=1), 1e-12)
    share = np.clip(share, 0, 1)
    return share, np.linalg.norm(offset_m - share[:, None] * step_m, axis=1)
