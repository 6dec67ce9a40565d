"""Distance to the coastline.

The stored index tells which points lie in open water. Only the outer edges of the shore, which it
lists, can be the nearest to those. For the other points it tells which cells of land to search.
"""

import math
from functools import cache, lru_cache

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial import KDTree

from ecomarpol.common.arrays import Floats, Ints, Mask, blocks
from ecomarpol.common.units import M_PER_NM
from ecomarpol.gis_layers.geography import land
from ecomarpol.gis_layers.geography.geodesy import (
    as_positions,
    check_limit,
    distance_nm,
    from_cartesian_m,
    to_cartesian_m,
)

TOLERANCE_M = 50.0
_MAX_PIECE_DEG = 0.012
HALF_PIECE_M = 670.0
# A shore at distance d has a vertex within hypot(d, half a piece). From here on, that is as good.
_FAR_M = HALF_PIECE_M**2 / (2 * TOLERANCE_M) + TOLERANCE_M
# A square that is not open lies within this of the shore: its diagonal is under 40 km.
_COASTAL_NM = (land.OPEN_M + 41_000) / M_PER_NM
_SHORTEST_DEGREE_NM = 59.7
_MAX_REGIONAL_NM = 200
_MAX_CELLS = 800  # of land, in the index of a region
_THREADS_FROM_POINTS = 1 << 13  # fewer are done before the threads have started


def _dot(first: Floats, second: Floats) -> Floats:
    return np.einsum("...i,...i->...", first, second)


def _threads(points: Floats) -> int:
    return -1 if len(points) >= _THREADS_FROM_POINTS else 1


def shore_edges(polygons: Ints) -> Ints:
    """Return both vertices of each edge of some spans of polygons, less the cuts on the grid."""
    outlines = land.outlines("detailed")
    spans = outlines.ring_offsets[outlines.polygon_offsets[polygons]]
    vertex = np.concatenate([np.empty(0, int), *(np.arange(*span) for span in spans)])
    is_ring_end = np.zeros(len(outlines.steps), bool)
    is_ring_end[outlines.ring_offsets[1:] - 1] = True
    steps = outlines.steps[vertex]
    is_cut = (steps[:-1] == steps[1:]) & (steps[:-1] % (land.CELL_DEG * land.STEPS_PER_DEGREE) == 0)
    start = vertex[:-1][~(is_ring_end[vertex[:-1]] | is_cut[:, 0] | is_cut[:, 1])]
    # The last edge of each chain comes again, reversed, so that its end is a start too.
    last = start[np.diff(start, append=-1) != 1]
    return np.column_stack([np.r_[start, last + 1], np.r_[start + 1, last]])


class Shore:
    """Short straight pieces of coastline, searchable by their first vertices."""

    def __init__(self, edges: Ints) -> None:
        start, end = land.outlines("detailed").steps[edges.T] / land.STEPS_PER_DEGREE
        step = end - start
        length_deg = np.hypot(step[:, 0] * np.cos(np.radians(start[:, 1])), step[:, 1])
        pieces = np.ceil(length_deg / _MAX_PIECE_DEG).astype(int)
        self.edge = edge = np.repeat(np.arange(len(start), dtype=np.int32), pieces)
        nth = np.arange(len(edge)) - np.repeat(np.cumsum(pieces) - pieces, pieces)
        step = step[edge] / pieces[edge, None]
        start = start[edge] + step * nth[:, None]

        self.start_m = to_cartesian_m(*start.T)
        self._step_m = to_cartesian_m(*(start + step).T) - self.start_m
        self.vertices = KDTree(self.start_m, 32, balanced_tree=False)

    def distance_nm(self, lon: Floats, lat: Floats, limit_nm: float) -> Floats:
        points_m = to_cartesian_m(lon, lat)
        reach_m = limit_nm * M_PER_NM + HALF_PIECE_M
        chord_m, vertex = self.vertices.query(
            points_m, distance_upper_bound=reach_m, workers=_threads(points_m)
        )
        result_nm = np.full(len(lon), np.inf)
        near = chord_m < _FAR_M
        if near.any():
            result_nm[near] = self._to_nearest_piece_m(points_m[near]) / M_PER_NM
        if (far := np.isfinite(chord_m) & ~near).any():
            shore_lon, shore_lat = from_cartesian_m(self.start_m[vertex[far]])
            result_nm[far] = distance_nm(lon[far], lat[far], shore_lon, shore_lat)
        return np.where(result_nm <= limit_nm, result_nm, np.inf)

    def _to_nearest_piece_m(self, points_m: Floats, count: int = 8) -> Floats:
        """Measure to the pieces beside the nearest vertices. This near, a chord is a geodesic."""
        count = min(count, self.vertices.n)
        chords_m, vertices = self.vertices.query(
            points_m, range(1, count + 1), workers=_threads(points_m)
        )
        pieces = np.hstack([vertices, vertices - 1])
        step_m = self._step_m[pieces]
        offset_m = points_m[:, None] - self.start_m[pieces]
        along = np.clip(_dot(offset_m, step_m) / _dot(step_m, step_m), 0, 1)
        from_foot_m = offset_m - step_m * along[..., None]
        best_m = np.sqrt(_dot(from_foot_m, from_foot_m).min(axis=1))

        # A long piece can pass close by while its ends lie beyond all the vertices tried.
        untried_m = np.sqrt(np.maximum(chords_m[:, -1] ** 2 - HALF_PIECE_M**2, 0))
        is_unsure = best_m - untried_m > TOLERANCE_M
        if is_unsure.any() and count < self.vertices.n:
            best_m[is_unsure] = self._to_nearest_piece_m(points_m[is_unsure], count * 3)
        return best_m


@cache
def _outer_shore() -> Shore:
    return Shore(np.cumsum(land.coast_index().outer_edge_steps, axis=0))


@lru_cache(maxsize=32)  # a ship's next points mostly lie in the same squares
def _cells_in_sight(squares: bytes, reach_nm: float) -> Mask:
    lon, lat = land.centre_of(np.frombuffer(squares, np.int32), land.SQUARE_DEG)
    half_deg, reach_deg = land.SQUARE_DEG / 2, reach_nm / _SHORTEST_DEGREE_NM
    pad_lat = half_deg + reach_deg
    pad_lon = half_deg + reach_deg / np.cos(np.radians(np.minimum(np.abs(lat) + pad_lat, 89)))
    return land.land_cells(lon - pad_lon, lat - pad_lat, lon + pad_lon, lat + pad_lat)


_recent_shores: list[tuple[Mask, Shore]] = []


def _shore_of(cells: Mask, *, is_regional: bool) -> Shore:
    """Let a search tree grow with the voyages in one sea, so that soon it serves them all."""
    recent = _recent_shores.copy()  # other threads may change it
    if shore := next((shore for known, shore in recent if known[cells].all()), None):
        return shore
    joined = next((cells | known for known, _shore in recent if known[cells].any()), cells)
    if joined.sum() <= _MAX_CELLS:
        cells = joined
    elif cells.sum() > _MAX_CELLS or not is_regional:
        cells = np.ones_like(cells)
    polygons = land.coast_index().cell_polygons[cells]
    shore = Shore(shore_edges(polygons[np.argsort(polygons[:, 0])]))
    _recent_shores[:] = [(cells, shore), *(one for one in recent if not cells[one[0]].all())][:8]
    return shore


def distance_to_land_nm(lon: ArrayLike, lat: ArrayLike, *, limit_nm: float = math.inf) -> Floats:
    """Return the geodesic distance from each point to the coastline; zero on land.

    The result is at most `TOLERANCE_M` more than the distance to the bundled coastline.
    MARPOL measures "nearest land" from the territorial-sea baseline, which can lie seaward of the
    coast, so this can overstate the legal distance.

    Parameters
    ----------
    limit_nm
        Points farther than this from land get infinity. A small limit is much faster.
    """
    lon, lat = as_positions(lon, lat)
    check_limit(limit_nm)
    result_nm = np.where(land.is_on_land(lon, lat), 0, np.inf)
    afloat = np.flatnonzero(result_nm)
    square = land.cell_of(lon[afloat], lat[afloat], land.SQUARE_DEG)
    is_open = land.coast_index().squares[square] == land.OPEN
    searches = []
    if is_open.any() and limit_nm * M_PER_NM >= land.OPEN_M:
        searches.append((_outer_shore(), is_open))
    if not is_open.all():
        cells = _cells_in_sight(np.unique(square[~is_open]).tobytes(), min(limit_nm, _COASTAL_NM))
        searches.append((_shore_of(cells, is_regional=limit_nm <= _MAX_REGIONAL_NM), ~is_open))
    for shore, is_chosen in searches:
        # Neighbours share their way through the tree.
        chosen = afloat[is_chosen][np.argsort(square[is_chosen])]
        for block in blocks(len(chosen), 1 << 14):
            points = chosen[block]
            result_nm[points] = shore.distance_nm(lon[points], lat[points], limit_nm)
    return result_nm
