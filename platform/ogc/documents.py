"""What the service says of itself and of each collection."""

from typing import Any

import numpy as np
import shapely
from flask import request

from ecomarpol.gis_layers.layers import exports as geojson
from ecomarpol.gis_layers.layers.columns import Attribute, layer_columns
from ecomarpol.gis_layers.layers.cql import GEOMETRY
from ecomarpol.gis_layers.layers.exports import EXPORT_FORMATS, provenance
from ecomarpol.gis_layers.layers.filters import CRS84
from ecomarpol.gis_layers.layers.periods import timestamp
from ecomarpol.gis_layers.layers.store import LayerData

Document = dict[str, Any]

JSON = "application/json"
SCHEMA = "application/schema+json"
OPENAPI = "application/vnd.oai.openapi+json;version=3.0"
TITLE = "ecomarpol layers"
DESCRIPTION = "The layers of the map, and the risk by sea region, as OGC API Features."
CONFORMANCE = [
    f"http://www.opengis.net/spec/{standard}/1.0/conf/{name}"
    for standard, names in {
        "ogcapi-features-1": "core oas30 geojson",
        "ogcapi-features-2": "crs",
        "ogcapi-features-3": "queryables queryables-query-parameters filter features-filter",
        "cql2": "cql2-text basic-cql2 advanced-comparison-operators basic-spatial-functions "
        "case-insensitive-comparison accent-insensitive-comparison",
    }.items()
    for name in names.split()
]
QUERYABLES = "http://www.opengis.net/def/rel/ogc/1.0/queryables"


def link(rel: str, path: str, media_type: str, title: str = "") -> dict[str, str]:
    told = {"rel": rel, "href": request.url_root + path, "type": media_type}
    return told | {"title": title} if title else told


def landing_page() -> Document:
    links = [
        link("self", "ogc/", JSON, "This document"),
        link("service-desc", "ogc/api", OPENAPI, "The API's definition"),
        link("conformance", "ogc/conformance", JSON, "The standards that it follows"),
        link("data", "ogc/collections", JSON, "The layers"),
    ]
    return {"title": TITLE, "description": DESCRIPTION, "links": links}


def description(data: LayerData) -> str:
    about = provenance(data)
    sentences = [
        "It holds no data yet." if data.layer.is_empty else data.layer.hint,
        about.get("note"),
        *(
            f"{name.capitalize()}: {about[name].rstrip('.')}."
            for name in ("source", "licence", "date")
            if name in about and not data.layer.is_empty
        ),
    ]
    return " ".join(filter(None, sentences))


def collection(data: LayerData) -> Document:
    name = data.layer.id
    path = f"ogc/collections/{name}"
    links = [
        link("self", path, JSON, "This collection"),
        link("items", f"{path}/items", geojson.MEDIA_TYPE, "Its features"),
        link(QUERYABLES, f"{path}/queryables", SCHEMA, "What a filter can ask about"),
        link("describedby", f"{path}/schema", SCHEMA, "The schema of a feature"),
        link("related", f"tiles/{name}.json", JSON, "Its vector tiles, as TileJSON"),
        *(
            link("enclosure", f"api/v1/layers/{name}/export.{suffix}", one.media_type, suffix)
            for suffix, one in EXPORT_FORMATS.items()
        ),
    ]
    return {
        "id": name,
        "title": data.layer.title.en,
        "description": description(data),
        "attribution": data.dataset.credit,
        "itemType": "feature",
        "crs": [CRS84],
        "storageCrs": CRS84,
        **({"extent": told} if (told := data.derived(extent)) else {}),
        "links": links,
    }


def extent(data: LayerData) -> Document:
    told: Document = {}
    bounds = shapely.bounds(data.frame.geometry.to_numpy())
    if len(bounds := bounds[np.isfinite(bounds).all(axis=1)]):
        box = [*bounds[:, :2].min(axis=0).tolist(), *bounds[:, 2:].max(axis=0).tolist()]
        told["spatial"] = {"bbox": [box], "crs": CRS84}
    if data.dataset.time_field:
        first, last, is_dated = layer_columns(data)[data.dataset.time_field].periods
        if is_dated.any():
            ends = first[is_dated].min(), last[is_dated].max()
            told["temporal"] = {"interval": [[timestamp(end) for end in ends]]}
    return told


def value_schema(column: Attribute) -> dict[str, str]:
    is_time = column.kind in ("date", "date-time")
    return {"type": "string", "format": column.kind} if is_time else {"type": column.kind}


def property_schemas(data: LayerData) -> Document:
    titles = {
        field.name: field.label + f" ({field.unit})" * bool(field.unit)
        for field in data.dataset.fields
    }
    return {
        name: {"title": titles.get(name, name), **value_schema(column)}
        for name, column in layer_columns(data).items()
    }


def _schema(data: LayerData, properties: Document) -> Document:
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "$id": request.base_url,
        "type": "object",
        "title": data.layer.title.en,
        "properties": properties,
    }


def queryables(data: LayerData) -> Document:
    geometry = {"title": "Geometry", "format": "geometry-any"}
    properties = property_schemas(data) | {GEOMETRY: geometry}
    return _schema(data, properties) | {"additionalProperties": False}


def feature_schema(data: LayerData) -> Document:
    """From this, GDAL learns the type of a field that is empty throughout the first page."""
    properties = {"type": "object", "properties": property_schemas(data)}
    return _schema(data, {"id": {"type": "integer"}, "properties": properties})
