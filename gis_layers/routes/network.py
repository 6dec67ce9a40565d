"""The shortest way by sea between two ports."""

from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from itertools import pairwise

import numpy as np
import shapely
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra
from scipy.spatial import KDTree

from ecomarpol.common.arrays import Floats, Ints
from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import N_, _
from ecomarpol.gis_layers.geography.geodesy import to_cartesian_m
from ecomarpol.gis_layers.geography.land import is_on_land
from ecomarpol.gis_layers.geography.ports import Port
from ecomarpol.gis_layers.routes.graph import (
    GREEK_GRAPH_PATH,
    Graph,
    along_geodesics,
    is_in_greek_waters,
    lanes,
    lengths_nm,
)

_GRAPH_REACH_NM = 3.2  # the graph has a node this near every port that is not inland
_LANE_CHOICES = 24
_LAND_COST = 30  # of a mile over land, in miles at sea
_OFF_LANE_COST = 1.15
_LAND_STEP_NM = 0.5
_FARTHEST_INLAND_NM = 100
_LONGEST_DIRECT_NM = 150
_STRAIGHT_DEG = 0.15
CORINTH_CANAL, SUEZ_CANAL = N_("Corinth Canal"), N_("Suez Canal")
EURIPUS_STRAIT, LEFKADA_CANAL = N_("Euripus Strait"), N_("Lefkada Canal")
CORINTH_CANAL_ENDS = ((22.955, 37.957), (23.013, 37.914))
"""The coastline has no canal, so the graph has one edge between these points."""
GATES = {
    CORINTH_CANAL: shapely.LineString([(22.975, 37.925), (22.995, 37.945)]),
    EURIPUS_STRAIT: shapely.LineString([(23.57, 38.463), (23.61, 38.463)]),
    LEFKADA_CANAL: shapely.LineString([(20.69, 38.81), (20.76, 38.81)]),
    SUEZ_CANAL: shapely.LineString([(32.0, 30.7), (32.7, 30.7)]),
    N_("Panama Canal"): shapely.LineString([(-79.9, 8.95), (-79.55, 9.25)]),
    N_("Kiel Canal"): shapely.LineString([(9.6, 54.0), (9.6, 54.5)]),
}
"""A line across each, from land to land."""


class InlandPort(InvalidInput):
    def __init__(self, port: Port) -> None:
        super().__init__(
            _(
                "{port} is listed inland, where no sea route reaches. Choose a port on the coast, "
                "or give the distance.",
                port=port.label,
            )
        )
        self.port = port


@dataclass(frozen=True, eq=False)
class SeaPath:
    lon_lat: Floats
    """Joined by geodesics. Longitudes are from -180 to 180."""
    narrows: tuple[str, ...]

    @cached_property
    def distance_nm(self) -> float:
        return float(lengths_nm(self.lon_lat[:-1], self.lon_lat[1:]).sum())


@dataclass(frozen=True)
class _Approaches:
    """The straight lines by which a port can join the network."""

    nodes: Ints
    cost_nm: Floats


class _Network:
    """The graph of Greek waters, then the lanes."""

    def __init__(self) -> None:
        greek, (world, gateways) = Graph.read(GREEK_GRAPH_PATH), lanes()
        lon_lat, first_lane = np.r_[greek.lon_lat, world.lon_lat], len(greek.lon_lat)
        self._greek_nodes = KDTree(to_cartesian_m(*greek.lon_lat.T))
        joins = np.r_[
            np.column_stack([gateways + first_lane, self._in_greek_graph(world.lon_lat[gateways])]),
            [self._in_greek_graph(np.array(CORINTH_CANAL_ENDS))],
        ]
        joins_nm = lengths_nm(lon_lat[joins[:, 0]], lon_lat[joins[:, 1]])
        joins_nm[:-1] *= _LAND_COST  # a gateway that is not a node of both lies ashore
        self.graph = Graph(
            lon_lat,
            np.r_[greek.edges, world.edges + first_lane, joins],
            np.r_[greek.cost_nm, world.cost_nm, joins_nm] + 1e-6,
        )
        part = connected_components(self._matrix(frozenset()), directed=False)[1]
        is_joined = part == np.bincount(part).argmax()
        self._lane_rows = first_lane + np.flatnonzero(is_joined[first_lane:])
        self._lane_nodes = KDTree(to_cartesian_m(*lon_lat[self._lane_rows].T))
        lines = shapely.STRtree(self.graph.lines())
        self._edges_through = {name: lines.query(g, "intersects") for name, g in GATES.items()}

    def _in_greek_graph(self, lon_lat: Floats) -> Ints:
        return np.asarray(self._greek_nodes.query(to_cartesian_m(*lon_lat.T))[1])

    def _matrix(self, closed: frozenset[str]) -> csr_array:
        is_open, size = np.ones(len(self.graph.edges), bool), len(self.graph.lon_lat) + 1
        for name in closed:
            is_open[self._edges_through[name]] = False
        pairs = tuple(self.graph.edges[is_open].T)
        return csr_array((self.graph.cost_nm[is_open], pairs), shape=(size, size))

    def _approaches(self, port: Port) -> _Approaches:
        place = np.array([[port.lon, port.lat]])
        if is_in_greek_waters(place)[0]:
            nodes = self._in_greek_graph(place)
            cost_nm = lengths_nm(place, self.graph.lon_lat[nodes])
            is_inland = cost_nm[0] > _GRAPH_REACH_NM
        else:
            nearest = self._lane_nodes.query(to_cartesian_m(*place.T)[0], _LANE_CHOICES)[1]
            nodes = self._lane_rows[nearest]
            starts = place.repeat(len(nodes), axis=0)
            cost_nm, land_nm = _off_lane_nm(starts, self.graph.lon_lat[nodes])
            is_inland = land_nm.min() > _FARTHEST_INLAND_NM
        if is_inland:
            raise InlandPort(port)
        return _Approaches(nodes, cost_nm + 1e-6)

    def path(self, start: Port, end: Port, closed: frozenset[str]) -> SeaPath:
        out, back = self._approaches(start), self._approaches(end)
        ends = np.array([[start.lon, start.lat], [end.lon, end.lat]])
        matrix, source = self._matrix(closed), len(self.graph.lon_lat)
        matrix += csr_array((out.cost_nm, ([source] * len(out.nodes), out.nodes)), matrix.shape)
        cost_nm, parent = dijkstra(matrix, False, source, return_predecessors=True)
        total_nm = cost_nm[back.nodes] + back.cost_nm
        if _direct_cost_nm(ends) < total_nm.min():
            return SeaPath(ends, ())
        if not np.isfinite(total_nm.min()):
            raise InvalidInput(
                _("No sea route from {start} to {end} is known.", start=start.label, end=end.label)
            )
        nodes = [back.nodes[total_nm.argmin()]]
        while parent[nodes[-1]] != source:
            nodes.append(parent[nodes[-1]])
        is_sailed = np.isin(self.graph.edges, nodes).sum(axis=1) == 2
        narrows = [name for name, edges in self._edges_through.items() if is_sailed[edges].any()]
        corners = _held_straight(self.graph.lon_lat[nodes[::-1]])
        return SeaPath(np.r_[ends[:1], corners, ends[1:]], tuple(narrows))


def _held_straight(corners: Floats) -> Floats:
    """The Greek edges clear land as straight lines on the map, from which a long geodesic bows."""
    lines = [
        np.linspace(start, end, int(np.hypot(*(end - start)) / _STRAIGHT_DEG) + 2)[1:]
        if is_in_greek_waters(np.array([start, end])).any()
        else end[None]
        for start, end in pairwise(corners)
    ]
    return np.concatenate([corners[:1], *lines])


def _off_lane_nm(starts: Floats, ends: Floats) -> tuple[Floats, Floats]:
    """Return the cost of straight lines, and how much of each is over land."""
    length_nm = lengths_nm(starts, ends)
    points, line = along_geodesics(starts, ends, _LAND_STEP_NM)
    land_nm = length_nm * np.bincount(line, is_on_land(*points.T)) / np.bincount(line)
    return length_nm * _OFF_LANE_COST + land_nm * _LAND_COST, land_nm


def _direct_cost_nm(ends: Floats) -> float:
    """Neighbouring ports have no need of a lane."""
    if is_in_greek_waters(ends).any() or lengths_nm(ends[:1], ends[1:])[0] > _LONGEST_DIRECT_NM:
        return np.inf
    return float(_off_lane_nm(ends[:1], ends[1:])[0][0])


@cache
def _network() -> _Network:
    return _Network()


@lru_cache(maxsize=1024)
def sea_path(
    start: Port, end: Port, closed: frozenset[str] = frozenset([CORINTH_CANAL])
) -> SeaPath:
    """Return the way between two ports that takes none of the `closed` narrows."""
    return _network().path(start, end, closed)
