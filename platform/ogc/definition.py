"""The service's OpenAPI 3.0 document, built from the layers.

QGIS and GDAL send a filter or a page size only if they find it under the layer's own path, in
version 3.0 and with local references. The site's general document is none of these.
"""

from importlib.metadata import version

from flask import request

from ecomarpol.common.language import LANGUAGES
from ecomarpol.gis_layers.layers import exports as geojson
from ecomarpol.gis_layers.layers.columns import layer_columns
from ecomarpol.gis_layers.layers.filters import CRS84, FILTER_LANGUAGES
from ecomarpol.gis_layers.layers.store import LayerData
from ecomarpol.platform import problems
from ecomarpol.platform.ogc import documents
from ecomarpol.platform.ogc.documents import JSON, OPENAPI, SCHEMA, Document

DEFAULT_LIMIT, MAX_LIMIT = 10, 10_000


def _parameter(name: str, description: str, schema: Document) -> Document:
    told = {"name": name, "in": "query", "description": description, "required": False}
    return told | {"style": "form", "explode": False, "schema": schema}


_TEXT = {"type": "string"}
FILTER_PARAMETERS = [
    _parameter(
        "bbox",
        "West, south, east and north in degrees. West is the greater across 180°.",
        {"type": "array", "minItems": 4, "maxItems": 6, "items": {"type": "number"}},
    ),
    _parameter(
        "datetime",
        "A date or time, or start/end with .. for an open end. Undated features always match.",
        _TEXT,
    ),
    _parameter("filter", "CQL2 text, such as name LIKE 'A%'.", _TEXT),
    _parameter(
        "filter-lang",
        "The filter's language.",
        _TEXT | {"enum": list(FILTER_LANGUAGES), "default": FILTER_LANGUAGES[0]},
    ),
    _parameter("filter-crs", "Of the filter's geometries.", _TEXT | {"enum": [CRS84]}),
    _parameter("bbox-crs", "Of bbox.", _TEXT | {"enum": [CRS84]}),
    _parameter(
        "sortby",
        "Properties to sort by, each with - before it for descending order.",
        {"type": "array", "items": _TEXT},
    ),
    _parameter(
        "sortby-lang",
        "Sorts classes and countries by their names in this language.",
        _TEXT | {"enum": list(LANGUAGES)},
    ),
]
_ITEM_PARAMETERS = {
    one["name"]: one
    for one in (
        _parameter(
            "limit",
            "The most features on a page.",
            {"type": "integer", "minimum": 1, "maximum": MAX_LIMIT, "default": DEFAULT_LIMIT},
        ),
        _parameter(
            "offset", "How many features to skip.", {"type": "integer", "minimum": 0, "default": 0}
        ),
        *FILTER_PARAMETERS,
        _parameter("crs", "Of the answer's geometries.", _TEXT | {"enum": [CRS84]}),
        _parameter("f", "The format; there is one.", _TEXT | {"enum": ["json", "geojson"]}),
    )
}
_FEATURE_ID = {"name": "featureId", "in": "path", "required": True, "schema": _TEXT}


def _get(name: str, summary: str, media_type: str, *parameters: Document) -> Document:
    problem = {"$ref": "#/components/responses/problem"}
    found = {"description": summary, "content": {media_type: {"schema": {"type": "object"}}}}
    return {
        "get": {
            "operationId": name,
            "summary": summary,
            "parameters": list(parameters or [_shared("f")]),
            "responses": {"200": found, "400": problem, "404": problem},
        }
    }


def _shared(name: str) -> Document:
    return {"$ref": f"#/components/parameters/{name}"}


def _collection_paths(data: LayerData) -> Document:
    name, title = data.layer.id, data.layer.title.en
    path = f"/collections/{name}"
    equalities = [
        _parameter(one.name, "Only features with this value.", documents.value_schema(one))
        for one in layer_columns(data).values()
        if one.name not in _ITEM_PARAMETERS
    ]
    of_one = [_FEATURE_ID, _shared("crs"), _shared("f")]
    filters = [*map(_shared, _ITEM_PARAMETERS), *equalities]
    return {
        path: _get(f"describe_{name}", title, JSON),
        f"{path}/queryables": _get(f"queryables_{name}", f"{title}: queryables", SCHEMA),
        f"{path}/schema": _get(f"schema_{name}", f"{title}: a feature's schema", SCHEMA),
        f"{path}/items": _get(f"items_{name}", f"{title}: features", geojson.MEDIA_TYPE, *filters),
        f"{path}/items/{{featureId}}": _get(
            f"one_{name}", f"{title}: one feature", geojson.MEDIA_TYPE, *of_one
        ),
    }


def definition(layers: list[LayerData]) -> Document:
    paths = {
        "/": _get("landing", "The landing page", JSON),
        "/api": _get("api", "This document", OPENAPI),
        "/conformance": _get("conformance", "The standards that the service follows", JSON),
        "/collections": _get("collections", "The layers", JSON),
    }
    for data in layers:
        paths |= _collection_paths(data)
    info = {"title": documents.TITLE, "description": documents.DESCRIPTION}
    problem = {"description": "What is wrong", "content": {problems.MEDIA_TYPE: {}}}
    return {
        "openapi": "3.0.3",
        "info": info | {"version": version("ecomarpol")},
        "servers": [{"url": f"{request.url_root}ogc"}],
        "paths": paths,
        "components": {"parameters": _ITEM_PARAMETERS, "responses": {"problem": problem}},
    }
