"""An area, and how far other things lie from it."""

import math

import numpy as np
import pyproj
import shapely

from ecomarpol.common.arrays import Floats, Ints
from ecomarpol.common.units import M_PER_NM
from ecomarpol.gis_layers.geography.geodesy import WGS84, distance_nm
from ecomarpol.gis_layers.geography.land import Geometries
from ecomarpol.gis_layers.geography.shapes import edges_of

_STEP_DEG = 0.05  # an edge this short stays straight when projected
_SHORTEST_DEGREE_KM = 110.5


def circle(lon: float, lat: float, radius_km: float) -> shapely.Geometry:
    """Return a geodesic circle, whose longitudes run on past 180°."""
    bearings = np.arange(0.0, 360, 2)
    each = np.ones_like(bearings)
    x, y, _ = WGS84.fwd(each * lon, each * lat, bearings, each * radius_km * 1000)
    return shapely.Polygon(np.c_[_near(x, lon), y])


def _near(lon: Floats, centre: float) -> Floats:
    return (lon - centre + 180) % 360 - 180 + centre


class Vicinity:
    """Nearest points are found on a plane around the area, and then measured on the globe."""

    def __init__(self, area: shapely.Geometry, reach_km: float) -> None:
        first_lon = shapely.get_coordinates(area)[0, 0]
        self.area = shapely.make_valid(
            shapely.transform(area, lambda xy: np.c_[_near(xy[:, 0], first_lon), xy[:, 1]])
        )
        self._reach_km = reach_km
        west, south, east, north = self.area.bounds
        self._centre_lon = (west + east) / 2
        self._plane = pyproj.Proj(
            proj="aeqd", lon_0=self._centre_lon, lat_0=(south + north) / 2, ellps="WGS84"
        )
        pad_lat = reach_km / _SHORTEST_DEGREE_KM + 1e-6
        poleward = min(max(-south, north) + pad_lat, 89.9)
        pad_lon = min(pad_lat / math.cos(math.radians(poleward)), 90)
        self._boxes = [
            shapely.box(
                west - pad_lon + turn, south - pad_lat, east + pad_lon + turn, north + pad_lat
            )
            for turn in (0, -360, 360)
        ]
        self._flat = self._flattened(np.array([self.area]))[0]

    @property
    def area_km2(self) -> float:
        dense = shapely.orient_polygons(shapely.segmentize(self.area, _STEP_DEG))
        return abs(WGS84.geometry_area_perimeter(dense)[0]) / 1e6

    @property
    def span_km(self) -> float:
        return 2 * shapely.minimum_bounding_radius(self._flat) / 1000

    def outer_edge(self) -> shapely.Geometry:
        """Return the line at the reach's distance from the area."""
        plain = self._flat.simplify(self._reach_km * 10)
        # Edge by edge, since the time to buffer a jagged outline whole grows with its square.
        edges = shapely.linestrings(edges_of(plain))
        strips = shapely.buffer(edges, self._reach_km * 1000, quad_segs=16)
        return shapely.transform(shapely.union_all([plain, *strips]).boundary, self._degrees)

    def find(self, tree: shapely.STRtree) -> tuple[Ints, Floats, Floats]:
        """Return what lies within reach, nearest first: positions in the tree, distances in km
        (zero for what touches the area), and the longitude and latitude of each nearest point."""
        sides, rows = tree.query(self._boxes)
        shapes = tree.geometries[rows]
        # Far parts of a large outline would be torn apart by the projection.
        is_wide = shapely.get_dimensions(shapes) > 0
        boxes = np.array(self._boxes)[sides[is_wide]]
        shapes[is_wide] = shapely.intersection(shapely.make_valid(shapes[is_wide]), boxes)
        is_there = ~shapely.is_empty(shapes)
        rows, flat = rows[is_there], self._flattened(shapes[is_there])
        shapely.prepare(self._flat)
        ends = self._degrees(shapely.get_coordinates(shapely.shortest_line(self._flat, flat)))
        here, there = ends[0::2], ends[1::2]
        distance_km = (distance_nm(*here.T, *there.T) * M_PER_NM / 1000).round(3)
        order = np.argsort(distance_km, kind="stable")
        order = order[distance_km[order] <= self._reach_km]
        order = order[np.sort(np.unique(rows[order], return_index=True)[1])]  # cut at 180°
        return rows[order], distance_km[order], there[order]

    def _flattened(self, shapes: Geometries) -> Geometries:
        dense = shapely.segmentize(shapes, _STEP_DEG)
        return shapely.transform(dense, lambda xy: np.c_[self._plane(*xy.T.tolist())])

    def _degrees(self, xy: Floats) -> Floats:
        x, y = xy.T.tolist()
        lon, lat = map(np.array, self._plane(x, y, inverse=True))
        return np.c_[_near(lon, self._centre_lon), lat]
