"""The areas and centres in the site's layers, and the closest approach to each centre."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from pydantic import Field

from ecomarpol.common.arrays import Floats, groups
from ecomarpol.common.language import _, in_readers_language
from ecomarpol.common.units import M_PER_NM
from ecomarpol.estimators.core.estimate import Result
from ecomarpol.estimators.footprint.places.path import read
from ecomarpol.estimators.footprint.places.surroundings import Surroundings
from ecomarpol.gis_layers.bundled import bundled_columns
from ecomarpol.gis_layers.geography.geodesy import to_cartesian_m
from ecomarpol.gis_layers.geography.land import Geometries
from ecomarpol.gis_layers.layers.catalogue import Layer
from ecomarpol.gis_layers.layers.store import LayerData, current_layers
from ecomarpol.gis_layers.tracks.track import Track

_POLYGONAL = (shapely.GeometryType.POLYGON, shapely.GeometryType.MULTIPOLYGON)


@dataclass(frozen=True)
class SiteName:
    given: str | None
    greek: str | None
    row: int

    @property
    def text(self) -> str:
        name = self.given or _("Unnamed area {row}", row=self.row)
        return in_readers_language(name, self.greek)


@dataclass(frozen=True)
class Sites:
    """Of one layer. Threads share it, so nothing in it is ever prepared."""

    layer: Layer
    area_names: list[SiteName]
    areas: shapely.STRtree
    centre_names: list[SiteName]
    centres: Floats
    """Rows of lon and lat."""


def counted_layers() -> list[LayerData]:
    """Return the protected areas and what the site has stored, less statistics, grids and ports."""
    return [
        data
        for data in current_layers().values()
        if (data.layer.role == "protected_area" or data.layer.origin == "stored")
        and not (data.layer.is_empty or data.layer.is_grid)
        and data.layer.group != "statistics"
        and data.layer.role != "port_area"
    ]


def sites_of(data: LayerData) -> Sites:
    given, shapes = _rows(data)
    names = np.array(
        [SiteName(_text(name), _text(greek), row) for row, (name, greek) in enumerate(given, 1)],
        object,
    )
    dimensions = np.where(shapely.is_empty(shapes), -1, shapely.get_dimensions(shapes))
    is_area = dimensions == 2
    is_centre = (dimensions == 0) & (data.layer.role == "protected_area")
    centres, owner = shapely.get_coordinates(shapes[is_centre], return_index=True)
    tree = shapely.STRtree(_on_the_map(shapes[is_area]))
    return Sites(
        data.layer, names[is_area].tolist(), tree, names[is_centre][owner].tolist(), centres
    )


def _rows(data: LayerData) -> tuple[Any, Geometries]:
    """Return each row's name and Greek name, and its shape."""
    layer, where = data.layer, data.layer.where
    if layer.origin != "bundled" or where is None or where.at_least is not None:
        names = data.frame.reindex(columns=["name", "name_el"])
        return names.to_numpy(object), data.frame.geometry.to_numpy()
    # This spares importing geopandas.
    columns = bundled_columns(layer.dataset, "name", "name_el", *where.fields)
    cells = zip(*(columns[field] for field in where.fields), strict=True)
    shown = [not set(row).isdisjoint(where.one_of) for row in cells]
    return np.array([columns["name"], columns["name_el"]], object).T[shown], columns["geometry"][
        shown
    ]


def _text(given: object) -> str | None:
    is_missing = given is None or str(given).strip() in ("", "nan", "<NA>")
    return None if is_missing else str(given)


def _on_the_map(shapes: Geometries) -> Geometries:
    """Keep only polygons, and repeat a turn away those that are drawn on past 180°."""
    west, east = shapely.bounds(shapes).T[::2]
    is_odd = ~np.isin(shapely.get_type_id(shapes), _POLYGONAL) | (west < -180) | (east > 180)
    odd, shapes = np.flatnonzero(is_odd), shapes.copy()
    members, owner = shapely.get_parts(shapes[odd], return_index=True)
    for number, own in groups(owner):
        parts = [one for one in shapely.get_parts(members[own]) if one.geom_type == "Polygon"]
        at = odd[number]
        turns = [0, *[360] * int(west[at] < -180), *[-360] * int(east[at] > 180)]
        shapes[at] = shapely.MultiPolygon([_moved(one, turn) for turn in turns for one in parts])
    return shapes


def _moved(polygon: shapely.Polygon, east_deg: int) -> shapely.Polygon:
    return shapely.transform(polygon, lambda lon_lat: np.add(lon_lat, (east_deg, 0)))


REACH_NM = 25
_STEP_NM = 0.1


class Approach(Result):
    name: str
    layer: str
    layer_title: str
    distance_nm: float = Field(description="To the centre: the area itself may have been entered")
    time_utc: str


class Approaches:
    """Within `REACH_NM`, a chord through the earth is as long as the geodesic."""

    def __init__(self, layers: list[Sites]) -> None:
        self._named = [(names, one.layer) for one in layers for names in one.centre_names]
        lon_lat = np.vstack([np.empty((0, 2)), *(one.centres for one in layers)])
        self._centres_m = to_cartesian_m(*lon_lat.T)
        self._least_m = np.full(len(lon_lat), np.inf)
        self._time_s = np.zeros(len(lon_lat))

    def add(self, around: Surroundings) -> None:
        from scipy.spatial import KDTree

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
