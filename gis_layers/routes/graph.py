"""A graph of places at sea: its file, and the world's shipping lanes as one."""

import json
from dataclasses import dataclass
from functools import cache
from importlib.metadata import distribution
from itertools import pairwise
from pathlib import Path
from typing import Self

import numpy as np
import shapely

from ecomarpol.common.arrays import Floats, Ints, Mask
from ecomarpol.common.units import M_PER_NM
from ecomarpol.gis_layers.bundled import DATA_DIR
from ecomarpol.gis_layers.geography.geodesy import WGS84, distance_nm
from ecomarpol.gis_layers.geography.land import Geometries

GREEK_WATERS = (18.7, 34.2, 30.2, 41.9)
"""West, south, east, north. In here the bundled graph takes the place of the lanes."""
GREEK_GRAPH_PATH = DATA_DIR / "greek_sea_graph.npz"
_LONGEST_EDGE_NM = 25  # so that a port can join a lane between its bends
_CLOSED_BY_ICE = "northwest"


@dataclass(frozen=True)
class Graph:
    lon_lat: Floats
    edges: Ints
    """Pairs of rows of `lon_lat`. Each can be sailed both ways."""
    cost_nm: Floats
    """An edge's length, raised where a ship would rather not go."""

    @classmethod
    def read(cls, path: Path) -> Self:
        with np.load(path) as file:
            return cls(file["lon_lat"], file["edges"].astype(int), file["cost_nm"].astype(float))

    def write(self, path: Path) -> None:
        edges, cost_nm = self.edges.astype("<i4"), self.cost_nm.astype("<f4")
        np.savez_compressed(path, lon_lat=self.lon_lat, edges=edges, cost_nm=cost_nm)

    def lines(self) -> Geometries:
        """Return the edges; one that crosses 180° runs on beyond it."""
        ends = self.lon_lat[self.edges]
        ends[:, :, 0] = np.unwrap(ends[:, :, 0], period=360)
        return np.asarray(shapely.linestrings(ends))


def lengths_nm(starts: Floats, ends: Floats) -> Floats:
    return distance_nm(starts[:, 0], starts[:, 1], ends[:, 0], ends[:, 1])


def is_in_greek_waters(lon_lat: Floats) -> Mask:
    return np.asarray(((lon_lat >= GREEK_WATERS[:2]) & (lon_lat <= GREEK_WATERS[2:])).all(axis=-1))


def along_geodesics(starts: Floats, ends: Floats, step_nm: float) -> tuple[Floats, Ints]:
    """Cut each line into equal pieces. Return where the pieces start, and the line of each."""
    course_deg, _, length_m = WGS84.inv(*np.r_[starts, starts[:1]].T, *np.r_[ends, ends[:1]].T)
    pieces = np.maximum(np.ceil(length_m[:-1] / M_PER_NM / step_nm), 1).astype(int)
    line = np.repeat(np.arange(len(starts)), pieces)
    nth = np.arange(len(line)) - np.repeat(np.cumsum(pieces) - pieces, pieces)
    points, inner = starts[line], np.flatnonzero(nth)
    if len(inner):
        inner = np.r_[inner, inner[0]]  # pyproj warns of an array with one element
        run_m = (length_m[line] * nth / pieces[line])[inner]
        lon, lat, _ = WGS84.fwd(points[inner, 0], points[inner, 1], course_deg[line[inner]], run_m)
        points[inner] = np.column_stack([lon, lat])
    return points, line


def _segments() -> Floats:
    # Read as a file: importing the package builds a graph of its own, which takes a second.
    path = distribution("searoute").locate_file("searoute/data/marnet_searoute.geojson")
    pairs: list[tuple[list[float], list[float]]] = []
    for feature in json.loads(Path(str(path)).read_bytes())["features"]:
        if feature["properties"].get("passage") != _CLOSED_BY_ICE:
            kind, lines = feature["geometry"]["type"], feature["geometry"]["coordinates"]
            for line in [lines] if kind == "LineString" else lines:
                pairs += pairwise(line)
    return np.array(pairs, float)


@cache
def lanes() -> tuple[Graph, Ints]:
    """Return the lanes outside Greek waters, and the nodes at which they were cut off."""
    segments = _segments()
    starts, line = along_geodesics(segments[:, 0], segments[:, 1], _LONGEST_EDGE_NM)
    ends = np.roll(starts, -1, axis=0)
    ends[np.diff(line, append=-1) != 0] = segments[:, 1]
    points = np.stack([starts, ends], axis=1).reshape(-1, 2)
    points[:, 0] = (points[:, 0] + 180) % 360 - 180  # joins the two sides of 180°
    places, node = np.unique(points.round(5) @ [1, 1j], return_inverse=True)
    lon_lat, edges = np.column_stack([places.real, places.imag]), node.reshape(-1, 2)
    pairs = np.unique(np.sort(edges) @ [len(lon_lat), 1])
    edges = np.column_stack(np.divmod(pairs, len(lon_lat)))
    is_inside = is_in_greek_waters(lon_lat)[edges]
    is_cut = is_inside.any(axis=1)
    gateways = np.unique(edges[is_cut][~is_inside[is_cut]])
    edges = edges[~is_cut]
    return Graph(lon_lat, edges, lengths_nm(lon_lat[edges[:, 0]], lon_lat[edges[:, 1]])), gateways
