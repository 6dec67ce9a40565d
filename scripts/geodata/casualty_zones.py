"""The casualty zones: the lines of sources/casualty_zones.toml, cut by the coastline."""

import tomllib
from typing import Any

import geopandas
import shapely

from ecomarpol.estimators.tables import table
from ecomarpol.gis_layers.geography.land import land_index
from geodata.files import SOURCES_DIR, write_layer

CHANNEL_HALF_WIDTH_DEG = 0.02
COAST_TOLERANCE_DEG = 0.04
SMALLEST_ISLAND_DEG2 = 0.01
UNDER_COAST_DEG = 0.15
PRECISION_DEG = 0.001


def _sea(inner_waters: list[list[float]]) -> shapely.Geometry:
    """Return the ocean and the named inner waters, simplified, without the smallest islands."""
    land = shapely.union_all(land_index("medium").geometries)
    bodies = shapely.get_parts(shapely.box(-180, -90, 180, 90) - land)
    is_kept = shapely.intersects(bodies, shapely.multipoints(inner_waters))
    is_kept[shapely.area(bodies).argmax()] = True
    # The edge of the map cuts some bays off the ocean.
    is_kept |= abs(shapely.bounds(bodies)[:, ::2]).max(axis=1) == 180
    waters = [
        shapely.Polygon(
            body.exterior,
            [ring for ring in body.interiors if shapely.Polygon(ring).area > SMALLEST_ISLAND_DEG2],
        )
        for body in bodies[is_kept]
    ]
    return _polygons(shapely.MultiPolygon(waters).simplify(COAST_TOLERANCE_DEG))


def _polygons(geometry: shapely.Geometry) -> shapely.MultiPolygon:
    valid = shapely.make_valid(geometry, method="structure", keep_collapsed=False)
    parts = shapely.get_parts(shapely.get_parts(shapely.set_precision(valid, PRECISION_DEG)))
    return shapely.MultiPolygon([part for part in parts if part.area > 0])


def _channels(entry: dict[str, Any]) -> shapely.Geometry:
    lines = shapely.MultiLineString(entry.get("channels", []))
    return lines.buffer(CHANNEL_HALF_WIDTH_DEG, quad_segs=2)


def _limits(entries: list[dict[str, Any]]) -> dict[str, shapely.Geometry]:
    """Share out the globe, land included."""
    limits: dict[str, shapely.Geometry] = {}
    taken = shapely.Polygon()
    for entry in entries:
        boxes = [shapely.box(*box) for box in entry.get("boxes", [])]
        claim = shapely.union_all([shapely.Polygon(entry.get("ring")), _channels(entry), *boxes])
        limits[entry["id"]] = limits.get(entry["id"], shapely.Polygon()) | (claim - taken)
        taken |= claim
    return limits


def build_casualty_zones() -> None:
    source = tomllib.loads((SOURCES_DIR / "casualty_zones.toml").read_text(encoding="utf-8"))
    entries, limits = source["zone"], _limits(source["zone"])
    sea = shapely.union_all([_sea(source["inner_waters"]), *map(_channels, entries)])
    if (unclaimed := sea - shapely.union_all(list(limits.values()))).area > 0.01:
        raise ValueError(f"no zone has the sea at {unclaimed.representative_point()}")
    rows = table("casualty_zones")
    columns = ["zone_id", "name", "outline_confidence", "drawn_as"]

    def frame(geometries: list[shapely.Geometry]) -> geopandas.GeoDataFrame:
        cells = {column: [row[column] for row in rows] for column in columns}
        return geopandas.GeoDataFrame(cells, geometry=geometries, crs=4326)

    waters = frame([_polygons(sea & limits[row["zone_id"]]) for row in rows])
    write_layer("zone_waters", waters[["zone_id", "geometry"]])

    edges = shapely.union_all(shapely.boundary(list(limits.values())), grid_size=PRECISION_DEG)
    lines = shapely.line_merge(edges & sea & shapely.box(-179.99, -89, 179.99, 89))
    write_layer("zone_lines", geopandas.GeoDataFrame(geometry=[lines.simplify(0.01)], crs=4326))

    # The map's land covers the margin, so the zones meet the coast at every zoom.
    tucked = sea.buffer(UNDER_COAST_DEG, quad_segs=2).simplify(UNDER_COAST_DEG / 3)
    markers = {one["id"]: shapely.Point(one["marker"]) for one in entries if "marker" in one}
    drawn = [markers.get(id_) or _polygons(tucked & limits[id_]) for id_ in waters["zone_id"]]
    write_layer("casualty_zones", frame(drawn))
