"""The graph of Greek waters: the best ways by sea between all its ports and lanes.

A dense graph is laid over the water and searched from every port. Only the edges that some best
way uses are kept. Lengths in the plane are in degrees of latitude.
"""

import numpy as np
import shapely
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import Delaunay, KDTree

from ecomarpol.common.arrays import Floats, Ints, blocks
from ecomarpol.gis_layers.bundled import bundled_columns
from ecomarpol.gis_layers.geography.land import land_index
from ecomarpol.gis_layers.routes import network as narrows
from ecomarpol.gis_layers.routes.graph import (
    GREEK_GRAPH_PATH,
    GREEK_WATERS,
    Graph,
    is_in_greek_waters,
    lanes,
    lengths_nm,
)

NM = 1 / 60
TO_PLANE = np.array([np.cos(np.radians(38)), 1])
MARGIN_DEG = 0.7  # takes in the ends of the lanes
OFFING_NM = 0.5
# What a mile costs if it comes within so many miles of land.
COST_BY_CLEARANCE = ((OFFING_NM * 0.7, 1.3), (0.08, 2.5))
NARROWS_COST_NM = 60
FARTHEST_INLAND_NM = 3
LONGEST_EDGE_NM = 110
LEFKADA_CANAL_BOX = shapely.box(20.7, 38.8, 20.74, 38.855)  # too narrow for the usual mesh
SHORTCUT_SPANS = (2, 3, 4, 6, 9, 14, 22, 35)


class Waters:
    def __init__(self) -> None:
        box = shapely.box(*GREEK_WATERS).buffer(MARGIN_DEG, join_style="mitre")
        land = shapely.union_all(land_index().geometries[land_index().query(box)])
        self.land = _flat(land.intersection(box.buffer(0.1)))
        parts = shapely.get_parts(_flat(box).difference(self.land))
        self.sea = parts[shapely.area(parts).argmax()]
        self._coasts = shapely.get_parts(self.land.simplify(0.02 * NM))
        self._belts = [(self.widened(nm), cost) for nm, cost in COST_BY_CLEARANCE]
        gates = [narrows.GATES[name] for name in (narrows.EURIPUS_STRAIT, narrows.LEFKADA_CANAL)]
        self._gates = _flat(shapely.MultiLineString(gates))
        shapely.prepare([self.land, self.sea, self._gates, *(belt for belt, _ in self._belts)])

    def widened(self, by_nm: float) -> shapely.Geometry:
        coasts = shapely.simplify(self._coasts, by_nm * NM / 10)
        return shapely.union_all(shapely.buffer(coasts, by_nm * NM, 3)).simplify(by_nm * NM / 6)

    def cost_nm(self, points: Floats, edges: Ints) -> Floats:
        """Return each edge's cost: infinity if it touches land."""
        cost_nm = lengths_nm(points[edges[:, 0]] / TO_PLANE, points[edges[:, 1]] / TO_PLANE)
        for block in blocks(len(edges), 1 << 16):
            lines = shapely.linestrings(points[edges[block]])
            factor, near = np.ones(len(lines)), np.arange(len(lines))
            for belt, cost in self._belts:
                near = near[shapely.intersects(belt, lines[near])]
                factor[near] = cost
            factor[near[shapely.intersects(self.land, lines[near])]] = np.inf
            cost_nm[block] = (cost_nm[block] + 1e-6) * factor
            cost_nm[block] += NARROWS_COST_NM * shapely.intersects(self._gates, lines)
        return cost_nm


def _flat(geometry: shapely.Geometry) -> shapely.Geometry:
    return shapely.transform(geometry, lambda lon_lat: lon_lat * TO_PLANE)


def _channels(sea: shapely.Geometry) -> tuple[Floats, Ints]:
    """Join the middles of the sides of triangles that fill the sea. This reaches every inlet."""
    canal = sea.boundary.intersection(_flat(LEFKADA_CANAL_BOX))
    outlines = [sea.boundary.segmentize(0.3 * NM), canal.segmentize(0.005 * NM)]
    shore = np.unique(shapely.get_coordinates(outlines), axis=0)
    triangles = Delaunay(shore).simplices
    triangles = triangles[shapely.contains_xy(sea, shore[triangles].mean(axis=1))]
    sides = np.sort(np.stack([triangles, np.roll(triangles, 1, axis=1)], axis=-1))
    pairs, side, count = np.unique(
        sides.astype(np.int64) @ [len(shore), 1], return_inverse=True, return_counts=True
    )
    middles = shore[np.column_stack(np.divmod(pairs, len(shore)))].mean(axis=1)
    is_afloat, side = count == 2, side.reshape(-1, 3)
    edges = np.stack([side, np.roll(side, 1, axis=1)], axis=-1).reshape(-1, 2)
    return middles[is_afloat], (np.cumsum(is_afloat) - 1)[edges[is_afloat[edges].all(axis=1)]]


def _headlands(waters: Waters) -> tuple[Floats, Ints]:
    """Return the outward corners of the offing, and the lines that graze it at both ends."""
    offing = shapely.orient_polygons(waters.widened(OFFING_NM))
    rings = [shapely.get_coordinates(r)[:-1] for r in shapely.get_rings(shapely.get_parts(offing))]
    points, before, after = (
        np.concatenate([np.roll(ring, turn, axis=0) for ring in rings]) for turn in (0, 1, -1)
    )
    keep = (_cross(points - before, after - points) > 0) & shapely.contains_xy(waters.sea, points)
    points, before, after = points[keep], (before - points)[keep], (after - points)[keep]
    edges = KDTree(points).query_pairs(LONGEST_EDGE_NM * NM, output_type="ndarray")
    for end in (0, 1):
        course, corner = points[edges[:, 1]] - points[edges[:, 0]], edges[:, end]
        edges = edges[_cross(course, before[corner]) * _cross(course, after[corner]) >= -1e-15]
    return points, edges


def _cross(first: Floats, second: Floats) -> Floats:
    return first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0]


def _afloat(places: Floats, waters: Waters) -> Floats:
    """Move places that lie ashore to the nearest sea, and leave out those far inland."""
    shore = shapely.get_coordinates(waters.sea.boundary.segmentize(0.05 * NM))
    away, nearest = KDTree(shore).query(places, distance_upper_bound=FARTHEST_INLAND_NM * NM)
    is_afloat = shapely.contains_xy(waters.sea, places)
    is_ashore = ~is_afloat & np.isfinite(away)
    turn = np.linspace(0, 2 * np.pi, 16, endpoint=False)
    around = shore[nearest[is_ashore], None] + 0.015 * NM * np.c_[np.cos(turn), np.sin(turn)]
    is_wet = shapely.contains_xy(waters.sea, around[..., 0], around[..., 1])
    most_seaward = (is_wet @ np.cos(turn[:, None] - turn) + 99 * is_wet).argmax(axis=1)
    return np.r_[places[is_afloat], around[np.arange(len(around)), most_seaward]]


def _to_nearest(points: Floats, nodes: Ints, targets: Ints, count: int) -> Ints:
    nearest = targets[KDTree(points[targets]).query(points[nodes], count)[1]]
    return np.column_stack([np.repeat(nodes, count), nearest.ravel()])


def _distinct(edges: Ints, size: int) -> Ints:
    pairs = np.unique(np.sort(edges[edges[:, 0] != edges[:, 1]]).astype(np.int64) @ [size, 1])
    return np.column_stack(np.divmod(pairs, size))


def _best_ways(points: Floats, edges: Ints, cost_nm: Floats, ends: Ints) -> tuple[Ints, Ints]:
    """Return the edges of the best ways between all ends, and shortcuts along them to try."""
    size, is_open = len(points), np.isfinite(cost_nm)
    pairs = edges[is_open].T
    matrix = csr_array((cost_nm[is_open], (pairs[0], pairs[1])), shape=(size, size))
    matrix = matrix + matrix.T
    used: list[Ints] = []
    shortcuts: list[Ints] = []
    for end in ends:
        parent = dijkstra(matrix, indices=end, return_predecessors=True)[1]
        parent[parent < 0] = np.flatnonzero(parent < 0)
        is_used, front = np.zeros(size, bool), ends
        while len(front):
            is_used[front] = True
            front = np.unique(parent[front][~is_used[parent[front]]])
        ancestors = nodes = np.flatnonzero(is_used)
        for span in range(1, max(SHORTCUT_SPANS) + 1):
            ancestors = parent[ancestors]
            if span == 1 or span in SHORTCUT_SPANS:
                (shortcuts if span > 1 else used).append(np.column_stack([nodes, ancestors]))
    return _distinct(np.concatenate(used), size), _distinct(np.concatenate(shortcuts), size)


def build_sea_graph() -> None:
    waters, (world, gateways) = Waters(), lanes()
    ports = shapely.get_coordinates(bundled_columns("ports")["geometry"])
    places = np.r_[ports[is_in_greek_waters(ports)], world.lon_lat[gateways]]
    places = np.r_[narrows.CORINTH_CANAL_ENDS, np.unique(places, axis=0)]
    termini = _afloat(places * TO_PLANE, waters)
    corners, grazing = _headlands(waters)
    middles, channels = _channels(waters.sea)
    points = np.r_[termini, corners, middles]
    ends, capes, inshore = np.split(np.arange(len(points)), np.cumsum([len(termini), len(corners)]))
    edges = np.r_[
        grazing + capes[0],
        channels + inshore[0],
        _to_nearest(points, inshore, capes, 2),
        _to_nearest(points, ends, inshore, 40),
        _to_nearest(points, ends, capes, 150),
        _to_nearest(points, ends, ends, 40),
        _to_nearest(points, capes, capes, 12),
    ]
    used, shortcuts = _distinct(edges, len(points)), np.empty((0, 2), int)
    for _ in range(3):
        edges = _distinct(np.r_[used, shortcuts], len(points))
        used, shortcuts = _best_ways(points, edges, waters.cost_nm(points, edges), ends)
        length = np.hypot(*(points[shortcuts[:, 0]] - points[shortcuts[:, 1]]).T)
        shortcuts = shortcuts[length < LONGEST_EDGE_NM * NM]
    nodes, edges = np.unique(used, return_inverse=True)
    graph = Graph(points[nodes] / TO_PLANE, edges.reshape(-1, 2), waters.cost_nm(points, used))
    graph.write(GREEK_GRAPH_PATH)
