"""Helpers over shapely: shared point-in-polygon tests, self-intersections, lines across 180°."""

import copy
import threading
from collections.abc import Iterable

import numpy as np
import shapely
from shapely.affinity import translate

from ecomarpol.common.arrays import Floats, Mask, blocks
from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import _

MAX_CROSSINGS = 5000
MAX_NEAR_PAIRS = 5_000_000
"""Of edges whose bounding boxes meet, since GEOS compares each such pair."""
_PAIRS_AT_ONCE = 2_000_000


class Region:
    """A prepared geometry behind a lock.

    GEOS builds a prepared geometry's indexes on first use, while shapely has released the GIL, so
    two threads that query one at once can crash the process.
    """

    def __init__(self, geometry: shapely.Geometry) -> None:
        self._geometry = copy.copy(geometry)  # preparing changes it in place
        self._lock = threading.Lock()
        shapely.prepare(self._geometry)

    def contains(self, lon: Floats, lat: Floats) -> Mask:
        """Tell which points lie inside or on the edge."""
        with self._lock:
            return shapely.intersects_xy(self._geometry, lon, lat)

    def contains_track(self, lon: Floats, lat: Floats) -> Mask:
        """Do the same in one test where the points are all inside or all outside."""
        if len(lon):
            extent = shapely.box(lon.min(), lat.min(), lon.max(), lat.max()).convex_hull
            with self._lock:
                if not self._geometry.intersects(extent):
                    return np.zeros(len(lon), bool)
                if self._geometry.contains(extent):
                    return np.ones(len(lon), bool)
        return self.contains(lon, lat)


def edges_of(outline: shapely.Geometry) -> Floats:
    """Return the edges of all the rings, by edge, end and axis."""
    rings = shapely.get_rings(shapely.get_parts(shapely.get_parts(outline)))
    points, ring = shapely.get_coordinates(rings, return_index=True)
    return np.stack([points[:-1], points[1:]], axis=1)[ring[:-1] == ring[1:]]


def check_self_intersections(outlines: Iterable[shapely.Geometry], *, field: str) -> None:
    """Refuse scribbles: GEOS would spend minutes and gigabytes on mending one.

    Each outline is compared only with itself, but the limits are for all together.
    """
    near_pairs = crossings = 0
    for edges in filter(len, map(edges_of, outlines)):
        tree = shapely.STRtree(shapely.linestrings(edges))
        for block in blocks(len(edges), max(1, _PAIRS_AT_ONCE // len(edges))):
            own, other = tree.query(tree.geometries[block])
            own += block.start
            if (is_later := other > own + 1).any():
                near_pairs += is_later.sum()
                crossings += _cross(edges[own[is_later]], edges[other[is_later]]).sum()
            if near_pairs > MAX_NEAR_PAIRS or crossings > MAX_CROSSINGS:
                message = _(
                    "Is too tangled. Simplify it, and check that its corners are in order. An "
                    "outline may cross itself {most:,} times.",
                    most=MAX_CROSSINGS,
                )
                raise InvalidInput(message, field=field)


def _cross(one: Floats, other: Floats) -> Mask:
    """Say which pairs meet, other than at a corner of both."""
    share_corner = (one[:, :, None] == other[:, None]).all(axis=3).any(axis=(1, 2))
    return _straddles(one, other) & _straddles(other, one) & ~share_corner


def _straddles(edges: Floats, lines: Floats) -> Mask:
    along, to_ends = lines[:, 1:] - lines[:, :1], edges - lines[:, :1]
    sides = along[..., 0] * to_ends[..., 1] - along[..., 1] * to_ends[..., 0]
    return np.sign(sides).prod(axis=1) <= 0


def cut_at_180(line: list[tuple[float, float]]) -> shapely.Geometry:
    """Return a line in the pieces that GeoJSON asks for (RFC 7946, 3.1.9)."""
    lon, lat = np.array(line).T
    whole = shapely.LineString(np.column_stack([np.unwrap(lon, period=360), lat]))
    if whole.bounds[0] >= -180 and whole.bounds[2] <= 180:
        return whole
    pieces = [
        translate(whole, turn).intersection(shapely.box(-180, -90, 180, 90))
        for turn in (0, -360, 360)
    ]
    return shapely.MultiLineString([one for one in shapely.get_parts(pieces) if one.length])
