"""Where moving points first meet the coastline. Longitudes may run on past ±180."""

import math
from functools import lru_cache

import numpy as np
import shapely
from scipy.spatial import KDTree

from ecomarpol.common.arrays import Floats, Ints, Mask
from ecomarpol.gis_layers.geography.land import land_in_box, land_indexes

Box = tuple[float, float, float, float]

_PIECE_DEG = 0.004
_SIGHT_DEG = 0.25


def turns_onto_map(west: float, east: float) -> range:
    """Return the multiples of 360° to subtract so as to see every part of a span on the map."""
    return range(math.floor((west + 180) / 360) * 360, math.floor(east + 180) + 1, 360)


def has_land(west: Floats, south: Floats, east: Floats, north: Floats) -> Mask:
    """Tell which boxes hold any land."""
    found, indexes = np.zeros(len(west), bool), land_indexes(west, south, east, north)
    for turn in turns_onto_map(west.min(), east.max()):
        boxes = shapely.box(west - turn, south, east - turn, north)
        for index in indexes:
            found[index.query(boxes, "intersects")[0]] = True
    return found


class _Edges:
    """The edges of the land in a box, in short pieces, on the plane of degrees."""

    def __init__(self, box: Box) -> None:
        west, south, east, north = box
        pieces = [np.empty((0, 2, 2))]
        for turn in turns_onto_map(west, east):
            near = land_in_box(shapely.box(west - turn, south, east - turn, north))
            rings = shapely.segmentize(shapely.get_rings(near), _PIECE_DEG)
            points, ring = shapely.get_coordinates(rings, return_index=True)
            points[:, 0] += turn
            is_in = ((points >= (west, south)) & (points <= (east, north))).all(axis=1)
            first = np.flatnonzero((ring[:-1] == ring[1:]) & (is_in[:-1] | is_in[1:]))
            pieces.append(np.stack([points[first], points[first + 1]], axis=1))
        self._pieces = np.concatenate(pieces)
        self._middles = KDTree(self._pieces.mean(axis=1), balanced_tree=False)
        self._tree = shapely.STRtree(np.asarray(shapely.linestrings(self._pieces)))

    def clearance_deg(self, points: Floats) -> Floats:
        """Return a distance within which there is surely no shore."""
        distance_deg = self._middles.query(points, distance_upper_bound=_SIGHT_DEG)[0]
        return np.minimum(distance_deg, _SIGHT_DEG) - _PIECE_DEG / 2

    def first_crossing(self, start: Floats, end: Floats) -> Floats:
        move, piece = self._tree.query(np.asarray(shapely.linestrings(np.stack([start, end], 1))))
        way, corner = (end - start)[move], self._pieces[piece, 0]
        edge, offset = self._pieces[piece, 1] - corner, corner - start[move]
        with np.errstate(divide="ignore", invalid="ignore"):
            along_way, along_edge = np.array([_cross(offset, edge), _cross(offset, way)]) / _cross(
                way, edge
            )
        # The margin closes the joints between pieces against rounding.
        meets = (np.abs(along_way - 0.5) <= 0.5) & (np.abs(along_edge - 0.5) <= 0.5 + 1e-9)
        share = np.full(len(start), np.inf)
        np.minimum.at(share, move[meets], along_way[meets])
        return share


_edges_in = lru_cache(maxsize=4)(_Edges)


def _cross(first: Floats, second: Floats) -> Floats:
    return first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0]


class Lookout:
    """Watches the moves of `count` points that start on water.

    A move is cut against the shore's edges, so that no spit is too thin to stop it. Each point
    remembers how far it can go before the shore needs another look.
    """

    def __init__(self, count: int) -> None:
        self._clear_deg = np.zeros(count)
        self._box: Box = (math.inf, math.inf, -math.inf, -math.inf)

    def landfall(
        self, which: Ints, lon: Floats, lat: Floats, next_lon: Floats, next_lat: Floats
    ) -> Floats:
        """Return the share of each straight move that is made before land; infinity if all."""
        share = np.full(len(which), np.inf)
        length_deg = np.abs(next_lon - lon) + np.abs(next_lat - lat)
        clear_deg = self._clear_deg[which] - length_deg
        if len(due := np.flatnonzero(clear_deg <= 0)):
            start = np.column_stack([lon[due], lat[due]])
            end = np.column_stack([next_lon[due], next_lat[due]])
            edges = self._edges_around(np.concatenate([start, end]))
            clear_deg[due] = edges.clearance_deg(end)
            if (is_close := clear_deg[due] <= length_deg[due]).any():
                share[due[is_close]] = edges.first_crossing(start[is_close], end[is_close])
        self._clear_deg[which] = clear_deg
        return share

    def _edges_around(self, points: Floats) -> _Edges:
        low, high = points.min(axis=0) - _SIGHT_DEG, points.max(axis=0) + _SIGHT_DEG
        if (low < self._box[:2]).any() or (high > self._box[2:]).any():
            # The old box stays in, or points on two sides of a cloud would keep swapping it.
            low = np.fmin(low, np.maximum(self._box[:2], low - 2))
            high = np.fmax(high, np.minimum(self._box[2:], high + 2))
            (west, south), (east, north) = np.floor(low * 2) / 2, np.ceil(high * 2) / 2
            self._box = (west, south, east, north)
        return _edges_in(self._box)
