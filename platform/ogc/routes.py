"""The routes of OGC API Features, and a collection's features a page or one at a time."""

import re
import time
from urllib.parse import urlencode

import numpy as np
from flask import Blueprint, Response, abort, request

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.json_text import json_bytes
from ecomarpol.common.language import _
from ecomarpol.gis_layers.layers.exports import MEDIA_TYPE, feature_texts
from ecomarpol.gis_layers.layers.filters import CRS84, selected_rows
from ecomarpol.gis_layers.layers.periods import timestamp
from ecomarpol.gis_layers.layers.store import LayerData
from ecomarpol.platform.ogc import documents
from ecomarpol.platform.ogc.definition import DEFAULT_LIMIT, MAX_LIMIT, definition
from ecomarpol.platform.ogc.documents import JSON, OPENAPI, SCHEMA, Document, link
from ecomarpol.platform.ogc.published import (
    asked_query,
    bad_request,
    listed_layers,
    published_layers,
)
from ecomarpol.platform.web.forms import refuse_unknown_parts

_WHOLE_NUMBER = re.compile("[0-9]{1,18}")


def _answer(document: Document, media_type: str = JSON) -> Response:
    return Response(json_bytes(document), content_type=media_type)


def _features(text: bytes) -> Response:
    return Response(text, content_type=MEDIA_TYPE, headers={"Content-Crs": f"<{CRS84}>"})


def _check_parameters() -> None:
    if request.args.get("f", "json").lower() not in ("json", "geojson"):
        raise InvalidInput(_("f must be json, the only format here."), field="f")
    if request.args.get("crs", CRS84) != CRS84:
        raise InvalidInput(_("{name} must be {choice}.", name="crs", choice=CRS84), field="crs")
    if request.endpoint != "ogc.features":
        refuse_unknown_parts(list(request.args), ["crs", "f"])


def ogc_routes() -> Blueprint:
    routes = Blueprint("ogc", __name__, url_prefix="/ogc")
    routes.register_error_handler(InvalidInput, bad_request)
    routes.before_request(_check_parameters)

    @routes.get("/", strict_slashes=False)
    def landing_page() -> Response:
        return _answer(documents.landing_page())

    @routes.get("/api")
    def api() -> Response:
        return _answer(definition(listed_layers()), OPENAPI)

    @routes.get("/conformance")
    def conformance() -> Response:
        return _answer({"conformsTo": documents.CONFORMANCE})

    @routes.get("/collections", strict_slashes=False)
    def collections() -> Response:
        links = [documents.link("self", "ogc/collections", JSON, "This document")]
        listed = [documents.collection(data) for data in listed_layers()]
        return _answer({"links": links, "collections": listed})

    @routes.get("/collections/<layer_id>", strict_slashes=False)
    def collection(layer_id: str) -> Response:
        return _answer(documents.collection(published_layers().named(layer_id)))

    @routes.get("/collections/<layer_id>/queryables")
    def queryables(layer_id: str) -> Response:
        return _answer(documents.queryables(published_layers().named(layer_id)), SCHEMA)

    @routes.get("/collections/<layer_id>/schema")
    def schema(layer_id: str) -> Response:
        return _answer(documents.feature_schema(published_layers().named(layer_id)), SCHEMA)

    @routes.get("/collections/<layer_id>/items")
    def features(layer_id: str) -> Response:
        response = _features(_feature_page(published_layers().named(layer_id)))
        address = f"{request.url_root}ogc/collections/{layer_id}/queryables"
        response.headers["Link"] = f'<{address}>; rel="{documents.QUERYABLES}"; type="{SCHEMA}"'
        return response

    @routes.get("/collections/<layer_id>/items/<feature_id>")
    def feature(layer_id: str, feature_id: str) -> Response:
        return _features(_one_feature(published_layers().named(layer_id), feature_id))

    return routes


def _feature_page(data: LayerData) -> bytes:
    query = asked_query(data, others=("limit", "offset", "crs", "f"))
    limit = min(_whole_number("limit", least=1, default=DEFAULT_LIMIT), MAX_LIMIT)
    offset = _whole_number("offset", least=0, default=0)
    rows = selected_rows(data, query)
    shown = rows[offset : offset + limit]
    path = f"ogc/collections/{data.layer.id}"
    offsets = {"self": offset}
    if offset + limit < len(rows):
        offsets["next"] = offset + limit
    if offset:
        offsets["prev"] = max(offset - limit, 0)
    kept = [pair for pair in request.args.items() if pair[0] not in ("limit", "offset")]
    address = f"{path}/items?{urlencode([*kept, ('limit', limit)])}&offset="
    head = {
        "type": "FeatureCollection",
        "numberMatched": len(rows),
        "numberReturned": len(shown),
        "timeStamp": timestamp(time.time_ns() // 1000),
        "links": [
            *(link(rel, f"{address}{start}", MEDIA_TYPE) for rel, start in offsets.items()),
            link("collection", path, JSON),
        ],
    }
    return b'%b,"features":[%b]}' % (json_bytes(head)[:-1], b",".join(feature_texts(data, shown)))


def _one_feature(data: LayerData, feature_id: str) -> bytes:
    number = int(feature_id) if _WHOLE_NUMBER.fullmatch(feature_id) else -1
    rows = np.flatnonzero(data.frame.index == number)
    if not len(rows):
        abort(404, _("{layer} has no feature '{id}'.", layer=data.layer.id, id=feature_id[:100]))
    path = f"ogc/collections/{data.layer.id}"
    links = [link("self", f"{path}/items/{number}", MEDIA_TYPE), link("collection", path, JSON)]
    return b'%b,"links":%b}' % (feature_texts(data, rows)[0][:-1], json_bytes(links))


def _whole_number(name: str, *, least: int, default: int) -> int:
    text = request.args.get(name, "").strip() or str(default)
    if not _WHOLE_NUMBER.fullmatch(text) or int(text) < least:
        raise InvalidInput(
            _("{name} must be a whole number, from {least}.", name=name, least=least), field=name
        )
    return int(text)
