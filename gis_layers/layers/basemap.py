"""The basemap: land, borders and names."""

from dataclasses import replace

import numpy as np
import shapely
from scipy.spatial import KDTree

from ecomarpol.gis_layers.bundled import bundled_frame
from ecomarpol.gis_layers.geography.land import Resolution, land_in_box
from ecomarpol.gis_layers.layers.features import Features, features_of, to_degrees, to_world
from ecomarpol.gis_layers.layers.mvt import FULL_DETAIL_ZOOM, Tile, TileFeature, cut, tile_features

SMALLEST_ISLAND_UNITS = 6  # across; just under a screen pixel
PLACE_SPACING_TILES = 0.07  # 36 screen pixels


def _resolution(zoom: int) -> Resolution:
    return "coarse" if zoom < 4 else "medium" if zoom < 6 else "detailed"


def _land(tile: Tile) -> list[TileFeature]:
    pieces = to_world(land_in_box(to_degrees(shapely.box(*tile.bounds)), _resolution(tile.z)))
    pieces = pieces[shapely.area(pieces) > (SMALLEST_ISLAND_UNITS * tile.unit) ** 2 / 2]
    return [{"geometry": shape} for shape in cut(pieces, tile) if not shape.is_empty]


def _labels() -> Features:
    """Hold a place back while a larger one is near, so that no suburb stands in for its city."""
    frame = bundled_frame("labels")  # the most important first
    labels = features_of(frame, ["name", "name_el", "kind", "min_zoom"])
    xy = shapely.get_coordinates(labels.index.geometries)
    is_place = (frame["kind"] == "place").to_numpy()
    # Seas and the largest countries have room for their names a level sooner than listed.
    is_wide = (frame["kind"] == "sea").to_numpy() | (~is_place & (labels.min_zoom <= 3))
    min_zoom = labels.min_zoom - is_wide
    for zoom in range(FULL_DETAIL_ZOOM):
        rows = np.flatnonzero(is_place & (min_zoom <= zoom))
        pairs = KDTree(xy[rows]).query_pairs(PLACE_SPACING_TILES / 2**zoom, output_type="ndarray")
        min_zoom[rows[pairs.max(axis=1)]] = zoom + 1
    return replace(labels, min_zoom=min_zoom)


class Basemap:
    def __init__(self) -> None:
        self._borders = features_of(bundled_frame("borders"))
        self._labels = _labels()

    def tile_layers(self, tile: Tile) -> dict[str, list[TileFeature]]:
        return {
            "land": _land(tile),
            "borders": tile_features(self._borders, tile),
            "labels": tile_features(self._labels, tile),
        }
