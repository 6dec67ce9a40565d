"""Features made ready for tiles: projected, indexed, and thinned where there are too many."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely
from geopandas import GeoDataFrame

from ecomarpol.common.arrays import Floats, Ints
from ecomarpol.gis_layers.geography.land import Geometries
from ecomarpol.gis_layers.layers.catalogue import Dataset, Layer
from ecomarpol.gis_layers.layers.columns import Columns, columns_of, records
from ecomarpol.gis_layers.layers.store import holds, layer_rows

Properties = dict[str, str | int | float | bool]

_COLLECTION = shapely.GeometryType.GEOMETRYCOLLECTION
_POLAR_LIMIT_DEG = 86  # just off the square world, so that what is flattened there is never seen
_CELLS_ACROSS = (512, 256, 128, 96, 64, 48, 32, 24, 16, 8, 4, 2, 1)


def to_world(geometries: Geometries) -> Geometries:
    """Project degrees to Web Mercator, scaled so that the world runs 0 to 1, east and south."""

    return shapely.transform(geometries, _project)


def _project(lon_lat: Floats) -> Floats:
    lat = np.radians(np.clip(lon_lat[:, 1], -_POLAR_LIMIT_DEG, _POLAR_LIMIT_DEG))
    return np.c_[lon_lat[:, 0] / 360 + 0.5, 0.5 - np.arcsinh(np.tan(lat)) / (2 * np.pi)]


def to_degrees(geometry: shapely.Geometry) -> shapely.Geometry:
    """Undo `to_world`."""

    def unproject(xy: Floats) -> Floats:
        lat = np.arctan(np.sinh((0.5 - xy[:, 1]) * 2 * np.pi))
        return np.c_[(xy[:, 0] - 0.5) * 360, np.degrees(lat)]

    return shapely.transform(geometry, unproject)


@dataclass(frozen=True)
class Features:
    """Read-only once made, and never prepared by GEOS, so that threads can share it.

    A row of the frame gives one feature, or one for each part of a mixed geometry.
    """

    boxes: Floats
    """Four rows: left, top, right and bottom, in world units."""
    outlines: Geometries
    """In world units. None for a single point, whose box says it all."""
    rows: Ints
    """Positions in the frame."""
    ids: Ints
    """Rows of the dataset, so a feature has the same id in each layer that shows it."""
    columns: Columns
    min_zoom: Ints
    marks: Ints | None = None

    def near(self, window: tuple[float, float, float, float]) -> Ints:
        """Return the features whose boxes meet the window. A scan of a million takes 3 ms."""
        left, top, right, bottom = self.boxes
        return np.flatnonzero(
            (left <= window[2]) & (right >= window[0]) & (top <= window[3]) & (bottom >= window[1])
        )

    def geometries(self, chosen: Ints) -> Geometries:
        geometries = self.outlines[chosen]
        is_point = shapely.is_missing(geometries)
        geometries[is_point] = shapely.points(self.boxes[:2, chosen[is_point]].T)
        return geometries

    def properties(self, chosen: Ints) -> list[Properties]:
        """What is missing is left out."""
        told = records(self.columns, self.rows[chosen])
        if self.marks is not None:
            for one, mark in zip(told, self.marks[chosen].tolist(), strict=True):
                one["mark"] = mark
        return [{name: value for name, value in one.items() if value is not None} for one in told]

    @cached_property
    def index(self) -> shapely.STRtree:
        """Of all geometries, in world units."""
        return shapely.STRtree(self.geometries(np.arange(len(self.rows))))


def _unmixed(geometries: Geometries) -> tuple[Geometries, Ints]:
    """Take collections apart, since a tile's feature has one type; drop what has no place."""
    rows = np.arange(len(geometries))
    while (mixed := shapely.get_type_id(geometries) == _COLLECTION).any():
        parts, owners = shapely.get_parts(geometries[mixed], return_index=True)
        geometries, rows = (
            np.r_[geometries[~mixed], parts],
            np.r_[rows[~mixed], rows[mixed][owners]],
        )
    has_place = ~(shapely.is_missing(geometries) | shapely.is_empty(geometries))
    return geometries[has_place], rows[has_place]


def _placed(frame: GeoDataFrame, columns: Columns, min_zoom: Ints) -> Features:
    geometries, rows = _unmixed(frame.geometry.to_numpy())
    degrees = shapely.bounds(geometries)
    boxes = np.r_[_project(degrees[:, [0, 3]]).T, _project(degrees[:, [2, 1]]).T]
    has_outline = shapely.get_type_id(geometries) != shapely.GeometryType.POINT
    outlines = np.full(len(rows), None)
    outlines[has_outline] = to_world(geometries[has_outline])
    ids = frame.index.to_numpy()[rows]
    return Features(np.ascontiguousarray(boxes), outlines, rows, ids, columns, min_zoom[rows])


def _min_zoom(frame: GeoDataFrame) -> Ints:
    return np.array(frame.get("min_zoom", np.zeros(len(frame))), dtype=int)


def features_of(frame: GeoDataFrame, columns: Sequence[str] = ()) -> Features:
    return _placed(frame, columns_of(frame, columns), _min_zoom(frame))


def _mark_numbers(layer: Layer, frame: GeoDataFrame, features: Features) -> Ints:
    dimensions = np.maximum(shapely.get_dimensions(features.outlines), 0)
    fits = np.array([dimensions == mark.dimension for mark in layer.style])
    suits = fits & [holds(mark.where, frame)[features.rows] for mark in layer.style]
    is_marked = suits.any(axis=0)
    if layer.origin == "bundled" and not is_marked.all():
        name = frame["name"].iloc[features.rows[is_marked.argmin()]]
        raise ValueError(f"the style has no mark for {name}")  # untranslated
    # Users' rows may be anything. One that no mark suits takes the last for its geometry.
    return np.where(is_marked, suits.argmax(axis=0), len(fits) - 1 - fits[::-1].argmax(axis=0))


def layer_features(layer: Layer, dataset: Dataset, frame: GeoDataFrame) -> Features:
    """Select a layer's rows, and give each the number of its `mark` in the layer's style."""
    min_zoom = np.zeros(len(frame), int)
    if layer.origin == "bundled":
        frame = layer_rows(layer, frame)
        min_zoom = _min_zoom(frame)
        # A ticked layer shows its first rank even on the whole world.
        min_zoom[min_zoom == min_zoom.min(initial=99)] = 0
    features = _placed(frame, columns_of(frame, dataset.columns), min_zoom)
    return replace(features, marks=_mark_numbers(layer, frame, features))


def thinned(
    features: Features, chosen: Ints, window: tuple[float, float, float, float], most: int
) -> Ints:
    """Keep up to `most` features: one for each cell of the finest grid that allows it.

    A cell keeps its largest feature or, among points, the one whose mark comes first in the
    legend. Crowds are thinned, and a feature that stands alone stays.
    """
    if len(chosen) <= most:
        return chosen
    left, top, right, bottom = (edge[chosen] for edge in features.boxes)
    size = np.maximum(right - left, bottom - top)
    if size.any():
        order = np.argsort(-size, kind="stable")
    elif features.marks is not None:
        order = np.argsort(features.marks[chosen].astype(np.uint16), kind="stable")
    else:
        order = np.arange(len(chosen))
    side = max(window[2] - window[0], window[3] - window[1])
    x = np.clip(((left + right) / 2 - window[0]) / side, 0, 1 - 1e-9)
    y = np.clip(((top + bottom) / 2 - window[1]) / side, 0, 1 - 1e-9)
    for across in _CELLS_ACROSS:
        cells = (x[order] * across).astype(int) * across + (y[order] * across).astype(int)
        firsts = np.full(across**2, len(order))
        np.minimum.at(firsts, cells, np.arange(len(order)))
        order = order[np.sort(firsts[firsts < len(order)])]
        if len(order) <= most:
            break
    return np.sort(chosen[order])
