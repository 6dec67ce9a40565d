"""The vector tiles, and the TileJSON 3.0 that tells a client where they are and what they hold."""

import gzip
from typing import Any
from urllib.parse import urlencode

from flask import Blueprint, abort, request
from markupsafe import escape
from werkzeug import Response

from ecomarpol.common.errors import InvalidInput
from ecomarpol.gis_layers.layers.columns import layer_columns
from ecomarpol.gis_layers.layers.filters import EVERYTHING, selected_rows
from ecomarpol.gis_layers.layers.mvt import Tile
from ecomarpol.gis_layers.layers.store import LayerData
from ecomarpol.gis_layers.layers.tiles import MAX_ZOOM, NoSuchTile, TileSet
from ecomarpol.platform.ogc.documents import Document, description, extent
from ecomarpol.platform.ogc.published import asked_query, bad_request, published_layers

TILE_MEDIA_TYPE = "application/vnd.mapbox-vector-tile"
BASEMAP_MAX_AGE_S = 3600
_WORLD = [-180, -85.051129, 180, 85.051129]
_MARGIN_DEG = 0.01  # a layer of one point must still have a box
_TYPES = {"integer": "Number", "number": "Number", "boolean": "Boolean"}


def _tile_response(gzipped: bytes, *, can_change: bool) -> Response:
    response = Response(mimetype=TILE_MEDIA_TYPE)
    if not gzipped:
        response.status_code = 204
    elif request.accept_encodings["gzip"]:
        response.data, response.content_encoding = gzipped, "gzip"
    else:
        response.data = gzip.decompress(gzipped)
    response.vary.add("Accept-Encoding")
    if can_change:  # a browser must ask each time, and gets 304 until the layer is replaced
        response.cache_control.no_cache = True
    else:
        response.cache_control.max_age = BASEMAP_MAX_AGE_S
    response.add_etag()
    return response.make_conditional(request)


def tile_routes() -> Blueprint:
    routes = Blueprint("tiles", __name__)
    routes.register_error_handler(InvalidInput, bad_request)
    tiles = TileSet()

    @routes.get("/tiles/<layer_id>/<int:z>/<int:x>/<int:y>.mvt")
    def tile(layer_id: str, z: int, x: int, y: int) -> Response:
        layers = published_layers()
        data = layers.get(layer_id)
        # `v` is free for a client that wants its own copies of the tiles dropped.
        query = asked_query(data, others=["v"]) if data else EVERYTHING
        try:
            gzipped = tiles.gzipped(layer_id, Tile(z, x, y), layers, query)
        except NoSuchTile as error:
            abort(404, str(error))
        return _tile_response(gzipped, can_change=data is not None)

    @routes.get("/tiles/<layer_id>.json")
    @routes.get("/tiles/<layer_id>/tilejson.json")
    def described(layer_id: str) -> dict[str, Any]:
        return tilejson(published_layers().named(layer_id))

    return routes


def tilejson(data: LayerData) -> Document:
    """The request's filters pass on to the tiles."""
    selected_rows(data, asked_query(data))  # refuse a bad filter here, not once for each tile
    query = f"?{urlencode(request.args)}" if request.args else ""
    fields = {name: _TYPES.get(one.kind, "String") for name, one in layer_columns(data).items()}
    west, south, east, north = data.derived(extent).get("spatial", {"bbox": [_WORLD]})["bbox"][0]
    box = west - _MARGIN_DEG, south - _MARGIN_DEG, east + _MARGIN_DEG, north + _MARGIN_DEG
    return {
        "tilejson": "3.0.0",
        "name": data.layer.title.en,
        "description": description(data),
        "attribution": str(escape(data.dataset.credit)),  # clients show it as HTML
        "scheme": "xyz",
        "tiles": [f"{request.url_root}tiles/{data.layer.id}/{{z}}/{{x}}/{{y}}.mvt{query}"],
        "minzoom": 0,
        "maxzoom": MAX_ZOOM,
        "bounds": [min(max(edge, _WORLD[n % 2]), _WORLD[n % 2 + 2]) for n, edge in enumerate(box)],
        "vector_layers": [{"id": data.layer.id, "fields": fields | {"mark": "Number"}}],
    }
