"""Sorting positions into regions: the casualty zones, a grid, a layer, or a user's GeoJSON."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from ecomarpol.common.arrays import Floats, Ints, groups
from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import N_, _, format_number, pgettext
from ecomarpol.common.typed_text import quoted
from ecomarpol.estimators.risk.regions.frequency import ZONES
from ecomarpol.gis_layers.geography.shapes import Region, check_self_intersections, edges_of
from ecomarpol.gis_layers.geography.zones import zone_numbers, zone_outlines
from ecomarpol.gis_layers.layers.store import current_layers
from ecomarpol.gis_layers.layers.wording import shown_value

MAX_CELLS = 2_000
MAX_POINT_TESTS = 5_000_000
MAX_EDGE_TESTS = 100_000_000
REGION_KINDS = {
    "zones": N_("The 31 casualty zones"),
    "grid": N_("A grid"),
    "layer": N_("A layer of the map"),
    "polygons": N_("Your own polygons"),
}
ZONES_LAYER = "casualty-zones"

MAX_POLYGONS = 2_000
MAX_VERTICES = 300_000
_LONGEST_NAME = 200


@dataclass(frozen=True)
class FilledRegion:
    name: str
    outline: shapely.Geometry
    members: Ints
    """The positions in it."""


def in_zones(lon: Floats, lat: Floats) -> list[FilledRegion]:
    numbers = zone_numbers(lon, lat)
    return [
        FilledRegion(_(ZONES[zone_id]), outline, np.flatnonzero(numbers == number))
        for number, (zone_id, outline) in enumerate(zone_outlines().items())
    ]


def in_grid(lon: Floats, lat: Floats, cell_deg: float) -> list[FilledRegion]:
    """Return the cells that hold a position. A cell includes its western and southern edges."""
    # Rounded first, since 0.3 / 0.1 falls just short of 3.
    columns, rows = (
        np.floor((degrees / cell_deg).round(9)).astype(int)
        for degrees in (np.where(lon == 180, -180, lon), np.minimum(lat, 90 - 1e-6))
    )
    cells, numbers = np.unique(np.c_[columns, rows], axis=0, return_inverse=True)
    if len(cells) > MAX_CELLS:
        message = _(
            "The accidents fall in {count:,} cells, and the limit is {max_cells:,}. Choose "
            "larger cells.",
            count=len(cells),
            max_cells=MAX_CELLS,
        )
        raise InvalidInput(message, field="grid_deg")
    regions = []
    for number, members in groups(numbers.ravel()):
        corners = (cells[number] + [[0], [1]]) * cell_deg
        (west, south), (east, north) = corners.round(9).clip([-180, -90], [180, 90])
        lat_side = pgettext("hemisphere", "N") if south >= 0 else pgettext("hemisphere", "S")
        lon_side = pgettext("hemisphere", "E") if west >= 0 else pgettext("hemisphere", "W")
        name = f"{_span(south, north)}°{lat_side}, {_span(west, east)}°{lon_side}"
        regions.append(FilledRegion(name, shapely.box(west, south, east, north), members))
    return regions


def _span(low: float, high: float) -> str:
    return "–".join(format_number(end, "g") for end in sorted([abs(low), abs(high)]))


def layer_polygons(layer_id: str) -> list[tuple[str, shapely.Geometry]]:
    layers = current_layers().with_areas()
    if layer_id not in layers:
        raise InvalidInput(_("Must be one of {names}.", names=", ".join(layers)), field="layer")
    rows, dataset = layers[layer_id].frame, layers[layer_id].dataset
    names = rows.filter(["name", "name_el"]).fillna({"name": _("Unnamed")}).to_dict("records")
    named = zip((shown_value(dataset, one, "name") for one in names), rows.geometry, strict=True)
    return [(name, outline) for name, outline in named if shapely.get_dimensions(outline) == 2]


def in_polygons(
    lon: Floats, lat: Floats, polygons: Iterable[tuple[str, shapely.Geometry]]
) -> list[FilledRegion]:
    """Polygons may overlap. A position on an edge that several share goes to the first."""
    regions, tests, edge_tests = [], 0, 0
    is_on_earlier_edge = np.zeros(len(lon), bool)
    for name, outline in polygons:
        west, south, east, north = outline.bounds
        near = np.flatnonzero((lat >= south) & (lat <= north))
        x = lon[near]  # an outline may run on past 180°
        x = x + 360 * (x < west) - 360 * (x > east)
        is_near = (x >= west) & (x <= east)
        near, x = near[is_near], x[is_near]
        if (tests := tests + len(near)) > MAX_POINT_TESTS:
            message = _(
                "Too many of the polygons overlap for so many accidents. Use fewer at a time."
            )
            raise InvalidInput(message, field="polygons")
        if (edge_tests := edge_tests + _edges_passed(outline, lat[near])) > MAX_EDGE_TESTS:
            message = _("The outlines are too jagged for so many accidents. Simplify them.")
            raise InvalidInput(message, field="polygons")
        is_inside = Region(outline).contains(x, lat[near])
        near, x = near[is_inside], x[is_inside]
        is_on_edge = Region(outline.boundary).contains(x, lat[near])
        regions.append(FilledRegion(name, outline, near[~(is_on_edge & is_on_earlier_edge[near])]))
        is_on_earlier_edge[near[is_on_edge]] = True
    return regions


def _edges_passed(outline: shapely.Geometry, lat: Floats) -> int:
    """Count the work of testing points: each is compared with every edge at its latitude."""
    if not len(lat):
        return 0
    ends, lat = edges_of(outline)[..., 1], np.sort(lat)
    passed = lat.searchsorted(ends.max(axis=1), "right") - lat.searchsorted(ends.min(axis=1))
    return int(passed.sum())


def named_polygons(
    document: Mapping[str, Any], name_property: str | None
) -> list[tuple[str, shapely.Geometry]]:
    """Read a collection, a feature or a bare geometry. An outline that crosses itself is mended."""
    features: Any = [{"geometry": document}]
    if document.get("type") in ("Feature", "FeatureCollection"):
        features = document.get("features") if "geometry" not in document else [document]
    if not isinstance(features, list) or not 0 < len(features) <= MAX_POLYGONS:
        raise _refusal(
            _(
                "Must be GeoJSON with 1 to {max_polygons:,} polygon features.",
                max_polygons=MAX_POLYGONS,
            )
        )
    outlines = [_outline(feature, number) for number, feature in enumerate(features, 1)]
    if shapely.get_num_coordinates(outlines).sum() > MAX_VERTICES:
        raise _refusal(
            _(
                "May have {max_vertices:,} vertices in all. Simplify the outlines.",
                max_vertices=MAX_VERTICES,
            )
        )
    check_self_intersections(outlines, field="polygons")
    mended = shapely.make_valid(outlines, method="structure", keep_collapsed=False)
    for number in shapely.is_empty(mended).nonzero()[0]:
        raise _refusal(_("Feature {number} has no area.", number=number + 1))
    return list(zip(_names(features, name_property), mended, strict=True))


def _outline(feature: Any, number: int) -> shapely.Geometry:
    geometry = feature.get("geometry") if isinstance(feature, Mapping) else None
    outline = shapely.from_geojson(json.dumps(geometry, default=str), on_invalid="ignore")
    if not isinstance(outline, shapely.Polygon | shapely.MultiPolygon) or outline.is_empty:
        raise _refusal(
            _("Feature {number} must be a GeoJSON Polygon or MultiPolygon, closed.", number=number)
        )
    west, south, east, north = outline.bounds
    if not (max(-west, east) <= 360 and max(-south, north) <= 90):
        raise _refusal(
            _(
                "Feature {number} is not in degrees of longitude, then latitude. Save the layer in "
                "WGS 84 (EPSG:4326).",
                number=number,
            )
        )
    return shapely.force_2d(outline)


def _names(features: list[Any], wanted: str | None) -> list[str]:
    rows = [row if isinstance(row := one.get("properties"), Mapping) else {} for one in features]
    keys = list(dict.fromkeys(key for row in rows for key in row))
    matching = [key for key in keys if key.casefold() == (wanted or "name").strip().casefold()]
    if wanted and not matching:
        message = _(
            "No feature has the property {given}. They have: {names}.",
            given=quoted(wanted),
            names=", ".join(keys[:30]),
        )
        raise InvalidInput(message, field="name_property")
    matching += [key for key in keys if "name" in key.casefold()]
    values = (row.get(matching[0]) if matching else None for row in rows)
    return [
        _("Region {number}", number=number) if value in (None, "") else str(value)[:_LONGEST_NAME]
        for number, value in enumerate(values, 1)
    ]


def _refusal(message: str) -> InvalidInput:
    return InvalidInput(message, field="polygons")
