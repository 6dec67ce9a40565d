"""Surface currents: the fields, their values, and the administrator's changes to them."""

from contextlib import suppress
from typing import Any

from flask import Response, request
from flask_openapi import APIBlueprint
from pydantic import BaseModel, Field

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import _
from ecomarpol.gis_layers.currents.extracts import nearest_time
from ecomarpol.gis_layers.currents.field import CurrentField
from ecomarpol.gis_layers.currents.importing import OPTIONS
from ecomarpol.gis_layers.currents.store import NoSuchField
from ecomarpol.gis_layers.layers.boxes import box_of
from ecomarpol.gis_layers.layers.periods import period_of
from ecomarpol.platform.api import current_models as models
from ecomarpol.platform.api import openapi
from ecomarpol.platform.problems import plain_problem
from ecomarpol.platform.web import forms
from ecomarpol.platform.web.access import require_admin
from ecomarpol.platform.web.addresses import site_url
from ecomarpol.platform.web.errors import problem_response
from ecomarpol.platform.web.uploads import current_store, import_upload

USUAL_CELLS, MAX_CELLS = 20_000, 250_000
_WORLD = "-180,-90,180,90"
_NOT_FOUND: dict[Any, Any] = {404: openapi.problem("No field has this id")}
_PARTS = {
    "file": openapi.files_part("CF NetCDF: one file, or a series in any order"),
    **{name: openapi.text_part(description) for name, description in OPTIONS.items()},
}
_GRID_QUERY = {  # untranslated
    "time": {"type": "string", "description": "ISO 8601, UTC unless it says. Default: the first"},
    "bbox": {"type": "string", "description": "West,south,east,north. Default: all"},
    "max_cells": {"type": "integer", "minimum": 1, "maximum": MAX_CELLS, "default": USUAL_CELLS},
}
_POINT_QUERY: dict[str, Any] = {
    "lon": {"type": "number", "minimum": -720, "maximum": 720},
    "lat": {"type": "number", "minimum": -90, "maximum": 90},
}


class CurrentsPath(BaseModel):
    field_id: str = Field(description="Such as mediterranean-sample")


def current_routes() -> APIBlueprint:
    routes = openapi.blueprint("currents_api", "Currents", "Sea-surface currents, in m/s and UTC")
    routes.register_error_handler(
        NoSuchField, lambda error: problem_response(plain_problem(404, str(error)))
    )

    @routes.get("/currents", operation_id="list_currents", responses={200: models.CurrentsList})
    def list_currents() -> dict[str, Any]:
        """List the fields of currents, with their sources, bounds and times"""
        entries = [models.entry_of(field) for field in current_store().view().values()]
        return models.CurrentsList(fields=entries).model_dump(mode="json")

    @routes.get(
        "/currents/<field_id>",
        operation_id="get_currents",
        responses={200: models.CurrentsEntry, **_NOT_FOUND},
    )
    def get_currents(path: CurrentsPath) -> dict[str, Any]:
        """Describe one field"""
        return models.entry_of(current_store().view().named(path.field_id)).model_dump(mode="json")

    @routes.get(
        "/currents/<field_id>/grid",
        operation_id="get_currents_grid",
        responses={200: models.CurrentsGrid, **_NOT_FOUND},
    )
    def get_grid(path: CurrentsPath) -> dict[str, Any]:
        """Get the velocities in a box, at the stored time nearest to `time`"""
        field = _field(path, _GRID_QUERY)
        box = box_of((request.args.get("bbox") or _WORLD).split(","))
        time_index = _time_index(field)
        max_cells = forms.count_parameter("max_cells", USUAL_CELLS, MAX_CELLS)
        return models.grid_of(field, time_index, box, max_cells).model_dump(mode="json")

    @routes.get(
        "/currents/<field_id>/series",
        operation_id="get_currents_series",
        responses={200: models.CurrentsSeries, **_NOT_FOUND},
    )
    def get_series(path: CurrentsPath) -> dict[str, Any]:
        """Get the current at one point, at every stored time"""
        field = _field(path, _POINT_QUERY)
        return models.series_of(field, _degrees("lon"), _degrees("lat")).model_dump(mode="json")

    @routes.post(
        "/currents",
        operation_id="import_currents",
        request_body={"content": openapi.multipart(_PARTS), "required": True},
        responses={
            201: models.CurrentsEntry,
            413: openapi.problem("Past a limit"),
            **openapi.FOR_ADMIN,
        },
    )
    def import_field() -> tuple[dict[str, Any], int, dict[str, str]]:
        """Import NetCDF files as one field"""
        require_admin()
        forms.refuse_unknown_parts({*request.form, *request.files} - {"csrf_token"}, _PARTS)
        forms.refuse_query()
        entry = models.entry_of(import_upload())
        address = site_url(f"{request.path}/{entry.id}")
        return entry.model_dump(mode="json"), 201, {"Location": address}

    @routes.delete(
        "/currents/<field_id>",
        operation_id="remove_currents",
        responses={204: None, **_NOT_FOUND, **openapi.FOR_ADMIN},
    )
    def remove_field(path: CurrentsPath) -> Response:
        """Delete a field"""
        require_admin()
        current_store().remove(path.field_id)
        return Response(status=204)

    for name, query in (("grid", _GRID_QUERY), ("series", _POINT_QUERY)):
        parameters = (
            {"name": key, "required": query is _POINT_QUERY, "schema": schema}
            for key, schema in query.items()
        )
        openapi.add_query(routes, f"get_currents_{name}", parameters)
    return routes


def _field(path: CurrentsPath, known: dict[str, Any]) -> CurrentField:
    forms.refuse_unknown_parts(list(request.args), known)
    return current_store().view().named(path.field_id)


def _time_index(field: CurrentField) -> int:
    if not (text := request.args.get("time")):
        return 0
    try:
        period = period_of(text)
    except (ValueError, OverflowError):
        message = _("Write the time as {example}.", example="2019-02-23T00:00:00Z")
        raise InvalidInput(message, field="time") from None
    return nearest_time(field, period)


def _degrees(name: str) -> float:
    most = _POINT_QUERY[name]["maximum"]
    with suppress(ValueError):
        if abs(degrees := float(request.args.get(name, "").replace(",", "."))) <= most:
            return degrees
    message = _("Give {name} in degrees, from -{most} to {most}.", name=name, most=most)
    raise InvalidInput(message, field=name)
