"""Layers: the catalogue, search and exports, and the administrator's imports and syncs."""

from collections.abc import Iterator
from dataclasses import asdict
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from flask import Response, abort, request
from flask_openapi import APIBlueprint
from pydantic import BaseModel, Field

from ecomarpol.common.documents import MAX_DOCUMENT_BYTES, parse_document
from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import _, listed
from ecomarpol.common.storage import naming_a_full_disk
from ecomarpol.estimators import validate
from ecomarpol.gis_layers.importing.conforming import template_csv
from ecomarpol.gis_layers.importing.drafts import read_draft, store_draft
from ecomarpol.gis_layers.importing.findings import Summary, summary_of
from ecomarpol.gis_layers.importing.options import ImportOptions
from ecomarpol.gis_layers.layers.exports import EXPORT_FORMATS
from ecomarpol.gis_layers.layers.filters import selected_rows
from ecomarpol.gis_layers.layers.overview import Overview, shown_overview
from ecomarpol.gis_layers.layers.search import LONGEST_QUERY, Hit, search
from ecomarpol.platform.api import openapi
from ecomarpol.platform.jobs.queue import Jobs
from ecomarpol.platform.jobs.syncs import AlreadyRunning, SyncRequest, Syncs
from ecomarpol.platform.ogc.definition import FILTER_PARAMETERS
from ecomarpol.platform.ogc.published import asked_query, bad_request, published_layers
from ecomarpol.platform.web import forms
from ecomarpol.platform.web.access import layer_store, require_admin, visible_layers
from ecomarpol.platform.web.addresses import site_url
from ecomarpol.platform.web.downloads import attachment
from ecomarpol.platform.web.uploads import COLUMN_PREFIX, form_options, temporary_upload

_FILE_PART = openapi.files_part(
    "GeoJSON, GeoPackage, a shapefile's files or ZIP, KML, CSV, XLSX or XLS"
)
_OPTION_PARTS = openapi.text_parts(ImportOptions, "id", "columns")
_UPLOAD = {
    "description": f"A part named `{COLUMN_PREFIX}FIELD` gives the heading of that field's column.",
    "content": openapi.multipart({"file": _FILE_PART, **_OPTION_PARTS}),
}
_PIECE_BYTES = 1 << 18
_SYNC_STATE = {
    "description": "The sources, and the latest sync",
    "content": {"application/json": {}},
}


class LayerPath(BaseModel):
    layer_id: str = Field(description="A standard layer's id, or one of the site's own")


def layer_routes() -> APIBlueprint:
    routes = openapi.blueprint("layers", "Layers", "Their tiles are at /tiles/ID/{z}/{x}/{y}.mvt")
    importing: dict[str, Any] = {
        "responses": {200: Summary, **openapi.FOR_ADMIN},
        "request_body": _UPLOAD,
    }

    @routes.get(
        "/layers",
        operation_id="list_layers",
        responses={200: {"content": {"application/json": {}}}},
    )
    def list_layers() -> dict[str, Any]:
        """List the map's layers, with their fields, styles and sources"""
        return visible_layers().catalogue.model_dump(mode="json")

    @routes.get(
        "/layers/<layer_id>/template.csv",
        operation_id="get_layer_template",
        responses={200: {"content": {"text/csv": {}}}},
    )
    def template(path: LayerPath) -> Response:
        """Get an empty table to fill in for a standard layer"""
        return attachment(template_csv(path.layer_id), "text/csv", f"{path.layer_id}.csv")

    @routes.post("/layers/<layer_id>/preview", operation_id="preview_layer", **importing)
    def preview_layer(path: LayerPath) -> dict[str, Any]:
        """Learn what an import would do, and store nothing"""
        return _import(path.layer_id, is_stored=False)

    @routes.put("/layers/<layer_id>", operation_id="import_layer", **importing)
    def import_layer(path: LayerPath) -> dict[str, Any]:
        """Import a file as a layer, replacing any of that id"""
        return _import(path.layer_id, is_stored=True)

    @routes.delete(
        "/layers/<layer_id>",
        operation_id="remove_layer",
        responses={204: None, **openapi.FOR_ADMIN},
    )
    def remove_layer(path: LayerPath) -> Response:
        """Delete a layer's data; a standard layer becomes empty again"""
        require_admin()
        layer_store().remove(path.layer_id)
        return Response(status=204)

    return routes


def _import(layer_id: str, *, is_stored: bool) -> dict[str, Any]:
    require_admin()
    for name in request.form.keys() - {*_OPTION_PARTS, "csrf_token", "file"}:
        if not name.startswith(COLUMN_PREFIX):  # a misspelt `private` would publish the layer
            known = listed(["file", *_OPTION_PARTS, f"{COLUMN_PREFIX}FIELD"])
            raise InvalidInput(
                _("There is no such part. The parts are {known}.", known=known), field=name[:100]
            )
    forms.refuse_query()
    options = form_options(request.form, layer_id)
    with temporary_upload() as paths:
        draft = read_draft(paths, options)
    if is_stored:
        store_draft(layer_store(), draft)
    return summary_of(layer_id, len(draft.rows), draft.findings).model_dump()


class ExportPath(LayerPath):
    suffix: str = Field(json_schema_extra={"enum": list(EXPORT_FORMATS)})


def layer_export_routes() -> APIBlueprint:
    routes = openapi.blueprint("layer_exports", "Layer exports", "A filtered layer as a file")
    routes.register_error_handler(InvalidInput, bad_request)

    @routes.get(
        "/layers/<layer_id>/export.<suffix>",
        operation_id="export_layer",
        summary="Download a layer, or a part of it",
        description="It takes the filters of /ogc/collections/ID/items, `PROPERTY=VALUE` included.",
        responses={
            200: {"content": {one.media_type: {} for one in EXPORT_FORMATS.values()}},
            400: openapi.problem("A filter cannot be used"),
        },
    )
    def export_layer(path: ExportPath) -> Response:
        data = published_layers().named(path.layer_id)
        if not (kind := EXPORT_FORMATS.get(path.suffix.lower())):
            abort(404, _("The formats are: {known}.", known=", ".join(EXPORT_FORMATS)))
        rows = selected_rows(data, asked_query(data))
        name = f"{data.layer.id}.{path.suffix.lower()}"

        def pieces() -> Iterator[bytes]:
            with TemporaryDirectory() as folder, naming_a_full_disk(Path(folder)):
                kind.write(data, rows, written := Path(folder, name))
                yield b""
                with written.open("rb") as file:
                    yield from iter(partial(file.read, _PIECE_BYTES), b"")

        next(body := pieces())  # write it now, while a refusal can still set the status
        return attachment(body, kind.media_type, name)

    openapi.add_query(routes, "export_layer", FILTER_PARAMETERS)
    return routes


class SearchResults(BaseModel):
    results: list[Hit]


class LayerOverview(BaseModel):
    overview: Overview


def _position(text: str) -> tuple[float, float]:
    refusal = InvalidInput(_("Give a longitude and a latitude, such as 23.6,37.9."), field="near")
    try:
        lon, lat = map(float, text.split(","))
    except ValueError:
        raise refusal from None
    if not (abs(lon) <= 180 and abs(lat) <= 90):
        raise refusal
    return lon, lat


def search_routes() -> APIBlueprint:
    routes = openapi.blueprint("search", "Search", "Records of every layer, places and seas")
    query = {"type": "string", "maxLength": LONGEST_QUERY}
    near = {"description": "lon,lat: prefer what lies near", "schema": {"type": "string"}}
    parameters = [
        {"name": "q", "in": "query", "required": True, "schema": query},
        forms.LIMIT_PARAMETER,
        {"name": "near", "in": "query", **near},
    ]

    @routes.get(
        "/search",
        operation_id="search",
        openapi_extensions={"parameters": parameters},
        responses={200: SearchResults},
    )
    def find() -> dict[str, object]:
        """Search by name or code, in Latin or Greek letters, ignoring case and accents"""
        forms.refuse_unknown_parts(list(request.args), ["q", "limit", "near"])
        text = request.args.get("q")
        if text is None or len(text) > LONGEST_QUERY:
            raise InvalidInput(
                _("Give a name of at most {most} characters.", most=LONGEST_QUERY), field="q"
            )
        position = _position(request.args["near"]) if "near" in request.args else None
        hits = search(visible_layers(), text, forms.search_limit(), position)
        return {"results": [asdict(hit) for hit in hits]}

    @routes.get(
        "/layers/<layer_id>/overview",
        operation_id="layer_overview",
        responses={200: LayerOverview},
    )
    def describe(path: LayerPath) -> dict[str, object]:
        """Tell what a layer's fields hold: choices, records by month, and colour classes"""
        return {"overview": asdict(shown_overview(visible_layers().named(path.layer_id)))}

    return routes


def sync_routes(jobs: Jobs) -> APIBlueprint:
    routes = openapi.blueprint("sync", "Sync", "These take the administrator's secret")
    routes.before_request(require_admin)
    body = {"application/json": {"schema": openapi.reference(routes, SyncRequest)}}

    @routes.get("/sync", operation_id="get_sync", responses={200: _SYNC_STATE, **openapi.FOR_ADMIN})
    def get_sync() -> dict[str, Any]:
        """List the official sources, and how each fared in the latest sync"""
        return _sync_state(jobs.syncs)

    @routes.post(
        "/sync",
        operation_id="start_sync",
        request_body={"content": body, "required": True},
        responses={
            202: _SYNC_STATE,
            409: openapi.problem("A sync is running"),
            **openapi.FOR_ADMIN,
        },
    )
    def start_sync() -> tuple[dict[str, Any], int, dict[str, str]]:
        """Fill standard layers from official services, as a job"""
        try:
            jobs.enqueue_sync(_sync_request())
        except AlreadyRunning as error:
            abort(409, str(error))
        return _sync_state(jobs.syncs), 202, {"Location": site_url(request.path)}

    return routes


def _sync_request() -> SyncRequest:
    body = request.stream.read(MAX_DOCUMENT_BYTES + 1)
    return validate(SyncRequest, parse_document(body, name=_("The request"), field="sources"))


def _sync_state(syncs: Syncs) -> dict[str, Any]:
    sources, layers, run = syncs.sources(), visible_layers(), syncs.latest()
    described = [
        {
            "id": source_id,
            "title": _(source.title),
            "licence": _(source.licence),
            **source.model_dump(include={"layer", "is_enabled"}),
            "host": source.url.host,
            "layer_title": layers[source.layer].layer.title.text,
        }
        for source_id, source in sources.sources.items()
    ]
    latest = run.model_dump(mode="json") if run else None
    return {"areas": sources.areas, "sources": described, "latest": latest}
