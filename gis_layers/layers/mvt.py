"""Mapbox vector tiles (specification 2.1): cutting features to a tile, and encoding it.

It uses mapbox-vector-tile's schema but not its encoder, which visits every vertex in Python and
is too slow for panning over a dense layer.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import shapely
from mapbox_vector_tile.Mapbox import vector_tile_pb2

from ecomarpol.common.arrays import Floats, Ints, Mask
from ecomarpol.common.language import N_
from ecomarpol.gis_layers.geography.land import Geometries
from ecomarpol.gis_layers.layers.features import Features, thinned

EXTENT = 4096
PIXEL = 8  # in steps of the grid
MAX_FEATURES = 5000
BUFFER = 64  # keeps the strokes along a tile's cut edge out of sight
TOLERANCE = 2
FULL_DETAIL_ZOOM = 12
"""Nothing is simplified or held back by rank from here on."""
TileFeature = dict[str, Any]
"""A `geometry` of one type on the tile's grid, with or without an `id` and `properties`."""
_MOVE_TO, _LINE_TO, _CLOSE_PATH, _ONCE = 1, 2, 7, 1 << 3
_VALUE_FIELDS = {str: "string_value", bool: "bool_value", int: "sint_value", float: "double_value"}
MERGED_NAME = N_("Zoom in to read a single cell")


class Tile(NamedTuple):
    z: int
    x: int
    y: int

    @property
    def unit(self) -> float:
        """One step of the tile's grid, in world units."""
        return 1 / (EXTENT << self.z)

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """In world units, buffer included."""
        left, top = (self.x * EXTENT - BUFFER) * self.unit, (self.y * EXTENT - BUFFER) * self.unit
        side = (EXTENT + 2 * BUFFER) * self.unit
        return left, top, left + side, top + side


def cut(geometries: Geometries, tile: Tile) -> Geometries:
    """Return geometries in world units as valid ones on the tile's grid. Some may be empty."""

    def to_grid(xy: Floats) -> Floats:
        return xy / tile.unit - (tile.x * EXTENT, tile.y * EXTENT)

    shapes = shapely.transform(shapely.clip_by_rect(geometries, *tile.bounds), to_grid)
    if tile.z < FULL_DETAIL_ZOOM:
        shapes = shapely.simplify(shapes, TOLERANCE, preserve_topology=False)
    shapes = shapely.make_valid(shapes, method="structure", keep_collapsed=False)
    return shapely.orient_polygons(shapely.set_precision(shapes, 1))


def _past_antimeridian(areas: Geometries, tile: Tile) -> Geometries:
    """Move edges along 180° into the buffer: they are cuts, and must not be drawn as limits."""

    def widen(xy: Floats) -> Floats:
        xy[:, 0] += (1.0 * (xy[:, 0] >= 1) - (xy[:, 0] <= 0)) * tile.unit * BUFFER / 4
        return xy

    return shapely.transform(areas, widen)


def tile_features(
    features: Features, tile: Tile, wanted: Mask | None = None, most: int = MAX_FEATURES
) -> list[TileFeature]:
    """`wanted` picks rows of the frame, which are then shown whatever their rank."""
    chosen = features.near(tile.bounds)
    if wanted is not None:
        chosen = chosen[wanted[features.rows[chosen]]]
    elif tile.z < FULL_DETAIL_ZOOM:
        chosen = chosen[features.min_zoom[chosen] <= tile.z]
    chosen = thinned(features, chosen, tile.bounds, most)
    shapes = _on_grid(features.outlines[chosen], features.boxes[:, chosen], tile)
    is_seen = ~shapely.is_empty(shapes)
    chosen, shapes = chosen[is_seen], shapes[is_seen]
    told = zip(features.ids[chosen].tolist(), shapes, features.properties(chosen), strict=True)
    return [{"id": number, "geometry": shape, "properties": one} for number, shape, one in told]


def _on_grid(shapes: Geometries, boxes: Floats, tile: Tile) -> Geometries:
    """An area or line that is smaller than a pixel is drawn as one pixel, or it would vanish."""
    dimensions = shapely.get_dimensions(shapes)  # -1 for a single point
    size = (boxes[2:] - boxes[:2]).max(axis=0) / tile.unit
    is_speck = (dimensions > 0) & (size < (PIXEL if tile.z < FULL_DETAIL_ZOOM else TOLERANCE))
    areas, is_cut = ~is_speck & (dimensions == 2), ~is_speck & (dimensions >= 0)
    shapes[areas] = _past_antimeridian(shapes[areas], tile)
    shapes[is_cut] = cut(shapes[is_cut], tile)
    centres = (boxes[:2] + boxes[2:]).T / 2 / tile.unit - (tile.x * EXTENT, tile.y * EXTENT)
    centres = centres.round()
    shapes[dimensions < 0] = shapely.points(centres[dimensions < 0])
    corners = centres[:, None] + np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * PIXEL / 2
    for dimension, draw in ((1, shapely.linestrings), (2, shapely.polygons)):
        if (specks := is_speck & (dimensions == dimension)).any():
            shapes[specks] = draw(corners[specks, : 2 * dimension])
    return shapes


def encode(layers: Mapping[str, list[TileFeature]]) -> bytes:
    """Encode features that are already placed and wound. No feature gives no bytes."""
    tile = vector_tile_pb2.tile()
    for name, features in layers.items():
        if features:
            _fill(tile.layers.add(name=name, version=2, extent=EXTENT), features)
    return tile.SerializeToString()


def _fill(layer: Any, features: list[TileFeature]) -> None:
    geometries = np.fromiter((one["geometry"] for one in features), object, len(features))
    types = (shapely.get_dimensions(geometries) + 1).tolist()
    keys: dict[str, int] = {}
    values: dict[tuple[type, object], int] = {}  # with the type, since True == 1 == 1.0
    add = layer.features.add
    for feature, kind, commands in zip(features, types, _commands(geometries), strict=True):
        tags = []
        for key, value in feature.get("properties", {}).items():
            tags.append(keys.setdefault(key, len(keys)))
            tags.append(values.setdefault((type(value), value), len(values)))
        add(id=feature.get("id"), type=kind, geometry=commands, tags=tags)
    layer.keys.extend(keys)
    add = layer.values.add
    for value_type, value in values:
        setattr(add(), _VALUE_FIELDS[value_type], value)


def _commands(geometries: Geometries) -> list[list[int]]:
    dimensions = shapely.get_dimensions(geometries)
    points, lines, areas = (np.flatnonzero(dimensions == number) for number in range(3))
    strings, line_of = shapely.get_parts(geometries[lines], return_index=True)
    polygons, area_of = shapely.get_parts(geometries[areas], return_index=True)
    rings, polygon_of = shapely.get_rings(polygons, return_index=True)
    paths = np.r_[geometries[points], strings, rings]
    owners = np.r_[points, lines[line_of], areas[area_of[polygon_of]]]

    xy, path_of = shapely.get_coordinates(paths, return_index=True)
    counts, is_ring = np.bincount(path_of, minlength=len(paths)), dimensions[owners] == 2
    closing = (np.cumsum(counts) - 1)[is_ring]  # a ring's last vertex is implied
    xy, owner_of = np.delete(xy.astype(np.int64), closing, 0), np.delete(owners[path_of], closing)
    steps = np.diff(xy, axis=0, prepend=0)
    is_first = np.diff(owner_of, prepend=-1) != 0  # each feature starts from the origin
    steps[is_first] = xy[is_first]
    numbers = ((steps << 1) ^ (steps >> 63)).ravel().tolist()

    commands: list[list[int]] = [[] for _ in geometries]
    end = 0
    for owner, count, dimension in np.c_[owners, counts - is_ring, dimensions[owners]].tolist():
        start, end = end, end + 2 * count
        if dimension == 0:
            commands[owner] += _MOVE_TO | count << 3, *numbers[start:end]
            continue
        commands[owner] += _MOVE_TO | _ONCE, *numbers[start : start + 2]
        commands[owner] += _LINE_TO | (count - 1) << 3, *numbers[start + 2 : end]
        if dimension == 2:
            commands[owner].append(_CLOSE_PATH | _ONCE)
    return commands


def merged_cells(features: Features, chosen: Ints, tile: Tile, step_px: int) -> list[TileFeature]:
    """Return strips of one colour, with edges on a raster of `step_px`, and with no values.

    It is for a grid with too many cells to send one by one, where thinning would leave holes.
    Where several cells fall on one square of the raster, the first mark of the legend wins.
    """
    assert features.marks is not None
    step = step_px * PIXEL
    origin = np.array([tile.x, tile.y] * 2)[:, None] * EXTENT
    edges = ((features.boxes[:, chosen] / tile.unit - origin) / step).round().astype(np.int64)
    edges[2:] = np.maximum(edges[2:], edges[:2] + 1)
    marks = features.marks[chosen]
    order = np.lexsort((marks, edges[0], edges[1]))
    left, top, right, bottom = edges[:, order]
    corners = np.flatnonzero(np.r_[True, (np.diff(left) != 0) | (np.diff(top) != 0)])
    right, bottom = np.maximum.reduceat(right, corners), np.maximum.reduceat(bottom, corners)
    left, top, marks = left[corners], top[corners], marks[order][corners]
    is_joined = (left[1:] == right[:-1]) & ~np.diff([top, bottom, marks]).any(axis=0)
    first = np.flatnonzero(np.r_[True, ~is_joined])
    last = np.r_[first[1:], len(left)] - 1
    strips = shapely.box(*np.array([left[first], top[first], right[last], bottom[first]]) * step)
    return [
        {"geometry": strip, "properties": {"name": MERGED_NAME, "mark": mark}}
        for strip, mark in zip(strips, marks[first].tolist(), strict=True)
    ]
