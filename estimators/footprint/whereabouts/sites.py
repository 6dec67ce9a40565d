"""The areas and the centres that the site's layers hold."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from ecomarpol.common.arrays import Floats, groups
from ecomarpol.common.language import _, in_readers_language
from ecomarpol.gis_layers.bundled import bundled_columns
from ecomarpol.gis_layers.geography.land import Geometries
from ecomarpol.gis_layers.layers.catalogue import Layer
from ecomarpol.gis_layers.layers.store import LayerData, current_layers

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
    """Return the protected areas and what the site has stored, less statistics and grids."""
    return [
        data
        for data in current_layers().values()
        if (data.layer.role == "protected_area" or data.layer.origin == "stored")
        and not (data.layer.is_empty or data.layer.is_grid)
        and data.layer.group != "statistics"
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
