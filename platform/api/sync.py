"""The administrator's routes for starting a sync and following it."""

from typing import Any

from flask import abort, request
from flask_openapi import APIBlueprint

from ecomarpol.common.documents import MAX_DOCUMENT_BYTES, parse_document
from ecomarpol.common.language import _
from ecomarpol.estimators import validate
from ecomarpol.platform.api import openapi
from ecomarpol.platform.jobs.queue import Jobs
from ecomarpol.platform.jobs.syncs import AlreadyRunning, SyncRequest, Syncs
from ecomarpol.platform.web.access import require_admin, visible_layers
from ecomarpol.platform.web.addresses import site_url

_STATE = {"description": "The sources, and the latest sync", "content": {"application/json": {}}}


def sync_routes(jobs: Jobs) -> APIBlueprint:
    routes = openapi.blueprint("sync", "Sync", "These take the administrator's secret")
    routes.before_request(require_admin)
    body = {"application/json": {"schema": openapi.reference(routes, SyncRequest)}}

    @routes.get("/sync", operation_id="get_sync", responses={200: _STATE, **openapi.FOR_ADMIN})
    def get_sync() -> dict[str, Any]:
        """List the official sources, and how each fared in the latest sync"""
        return _state(jobs.syncs)

    @routes.post(
        "/sync",
        operation_id="start_sync",
        request_body={"content": body, "required": True},
        responses={202: _STATE, 409: openapi.problem("A sync is running"), **openapi.FOR_ADMIN},
    )
    def start_sync() -> tuple[dict[str, Any], int, dict[str, str]]:
        """Fill standard layers from official services, as a job"""
        try:
            jobs.enqueue_sync(_asked())
        except AlreadyRunning as error:
            abort(409, str(error))
        return _state(jobs.syncs), 202, {"Location": site_url(request.path)}

    return routes


def _asked() -> SyncRequest:
    body = request.stream.read(MAX_DOCUMENT_BYTES + 1)
    return validate(SyncRequest, parse_document(body, name=_("The request"), field="sources"))


def _state(syncs: Syncs) -> dict[str, Any]:
    sources, layers, run = syncs.sources(), visible_layers(), syncs.latest()
    listed = [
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
    return {"areas": sources.areas, "sources": listed, "latest": latest}
