"""What lies behind a map that must stand alone, in a PDF or in one file: no tiles."""

from dataclasses import dataclass
from functools import cache

import numpy as np
import shapely

from ecomarpol.common.language import current_language
from ecomarpol.gis_layers.bundled import bundled_frame
from ecomarpol.gis_layers.geography.land import Geometries, Resolution, land_in_box
from ecomarpol.gis_layers.layers.catalogue import Mark
from ecomarpol.gis_layers.layers.features import (
    Features,
    features_of,
    thinned,
    to_degrees,
    to_world,
)
from ecomarpol.gis_layers.layers.mvt import MAX_FEATURES
from ecomarpol.gis_layers.layers.store import current_layers
from ecomarpol.gis_layers.layers.tiles import tile_source
from ecomarpol.gis_layers.layers.wording import shown_layer, shown_value

Window = tuple[float, float, float, float]
"""West, north, east and south, in world units. It may run past 180°, where x is 0 or 1."""

_PLACES_ACROSS = 7


@dataclass(frozen=True)
class Shown:
    """A feature of a layer, in world units."""

    geometry: shapely.Geometry
    name: str
    mark: Mark
    layer_title: str
    is_under_land: bool
    """A bundled area reaches in under the coast, so as to meet it; others may lie ashore."""


def land_in(window: Window, detail: float) -> Geometries:
    """Return the land, joined across the cells that it is stored in, and good to `detail`."""
    resolution: Resolution = (
        "coarse" if detail > 2e-4 else "medium" if detail > 3e-5 else "detailed"
    )
    found = []
    for turn, box in _turns(window):
        pieces = to_world(land_in_box(to_degrees(box), resolution))
        found += _moved(pieces[shapely.area(pieces) > detail**2], turn, window)
    joined = shapely.get_parts(shapely.union_all(shapely.make_valid(found)))
    return shapely.simplify(joined[shapely.get_dimensions(joined) == 2], detail)


def layers_in(window: Window, layer_ids: list[str], detail: float) -> list[Shown]:
    shown = []
    for data in (data for name, data in current_layers().items() if name in layer_ids):
        layer, features = data.layer, data.derived(tile_source)
        style = shown_layer(layer).style
        for turn, box in _turns(window):
            rows = thinned(features, features.near(box.bounds), box.bounds, MAX_FEATURES)
            rows = rows[shapely.intersects(features.geometries(rows), box)]
            shapes = shapely.simplify(_moved(features.geometries(rows), turn, window), detail)
            for told, shape in zip(features.properties(rows), shapes, strict=True):
                mark = style[int(told["mark"])]
                is_under_land = layer.origin == "bundled" and shapely.get_dimensions(shape) == 2
                name = shown_value(data.dataset, told, "name")
                shown.append(Shown(shape, name, mark, layer.title.text, is_under_land))
    return shown


def places_in(window: Window) -> list[tuple[str, float, float]]:
    """Return the name and position of the most important places, well apart."""
    places, chosen = _places(), list[tuple[str, float, float]]()
    room = (window[2] - window[0]) / _PLACES_ACROSS
    usual = places.columns["name"].values
    local = places.columns["name_el"].values if current_language() == "el" else usual
    for turn, box in _turns(window):
        for row in np.sort(places.index.query(box)):
            point = places.index.geometries[row]
            x, y = point.x + turn, point.y
            if all(abs(x - ox) > room or abs(y - oy) > room / 2 for _, ox, oy in chosen):
                chosen.append((local[row] or usual[row], x, y))
    return chosen


def _turns(window: Window) -> list[tuple[int, shapely.Polygon]]:
    west, north, east, south = window
    turns = range(int(np.floor(west)), int(np.ceil(east)))
    return [(turn, shapely.box(west - turn, north, east - turn, south)) for turn in turns]


def _moved(geometries: Geometries, turn: int, window: Window) -> list[shapely.Geometry]:
    moved = shapely.transform(geometries, lambda xy: np.add(xy, [turn, 0]))
    return list(shapely.clip_by_rect(moved, *window))


@cache
def _places() -> Features:
    labels = bundled_frame("labels")
    return features_of(labels[labels["kind"].isin(["place", "island"])], ["name", "name_el"])
