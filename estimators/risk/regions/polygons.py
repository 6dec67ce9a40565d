"""A user's GeoJSON, as named polygons."""

import json
from collections.abc import Mapping
from typing import Any

import shapely

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import _
from ecomarpol.common.typed_text import quoted
from ecomarpol.gis_layers.geography.tangles import refuse_tangled

MAX_POLYGONS = 2_000
MAX_VERTICES = 300_000
_LONGEST_NAME = 200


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
    refuse_tangled(outlines, field="polygons")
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
        raise InvalidInput(
            _(
                "No feature has the property {given}. They have: {names}.",
                given=quoted(wanted),
                names=", ".join(keys[:30]),
            ),
            field="name_property",
        )
    matching += [key for key in keys if "name" in key.casefold()]
    values = (row.get(matching[0]) if matching else None for row in rows)
    return [
        _("Region {number}", number=number) if value in (None, "") else str(value)[:_LONGEST_NAME]
        for number, value in enumerate(values, 1)
    ]


def _refusal(message: str) -> InvalidInput:
    return InvalidInput(message, field="polygons")
