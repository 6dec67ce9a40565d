"""The administrator's routes for starting an inventory, following it and fetching its results."""

from datetime import UTC, datetime
from typing import Any

from flask import Response, abort, request, send_file
from flask_openapi import APIBlueprint
from pydantic import BaseModel, Field

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import _, current_language
from ecomarpol.estimators import Estimate, validate
from ecomarpol.estimators.footprint.inventory.model import KEYS, InventoryOptions, InventoryResult
from ecomarpol.platform.api import openapi
from ecomarpol.platform.jobs.inventory_layer import check_place, check_publication, publish
from ecomarpol.platform.jobs.queue import Jobs
from ecomarpol.platform.reports.runs import Run, report_of
from ecomarpol.platform.store.inventories import (
    USUAL_LOAD,
    AnotherRunning,
    InventoryOutcome,
    InventoryRequest,
    Publication,
    StoredInventory,
)
from ecomarpol.platform.store.job import State
from ecomarpol.platform.web import current_settings, forms
from ecomarpol.platform.web.access import layer_store, require_admin
from ecomarpol.platform.web.addresses import site_url
from ecomarpol.platform.web.downloads import PAGE_FORMAT, report_response

_REPORT_FORMATS = ("pdf", "xlsx", "csv", "html")
_GRID_TYPES = {"gpkg": "application/geopackage+sqlite3", "nc": "application/x-netcdf"}
_LAYER_PARTS = {
    "publish": {"type": "string", "description": "The id of a map layer to make or replace"},
    "load": {"enum": KEYS, "description": "The measure that colours its cells"},
    "private": {"type": "boolean", "description": "Only the administrator sees the layer"},
}
_OPTION_PARTS = openapi.text_parts(InventoryOptions, "coefficients")
_PARTS = {
    "log": openapi.files_part("AIS as tables or NMEA; plain, gzip or ZIP"),
    "ships": {"type": "string", "format": "binary", "description": "A ship register"},
    "place": {"type": "string", "description": "A name for the run and its layer"},
    **_OPTION_PARTS,
    "coefficients": {"type": "string", "description": "JSON or TOML, as text or as a file"},
    **_LAYER_PARTS,
}


class InventoryPath(BaseModel):
    run_id: str


class InventoryFilePath(InventoryPath):
    suffix: str = Field(description="A report: pdf, xlsx, csv or html. The grid: gpkg or nc")


class InventoryRun(State):
    id: str
    order: InventoryRequest
    outcome: InventoryOutcome | None = None
    links: dict[str, str]
    estimate: Estimate[InventoryResult] | None = Field(None, description="Not in the list")


class InventoryRuns(BaseModel):
    inventories: list[InventoryRun]


def inventory_routes(jobs: Jobs) -> APIBlueprint:
    routes = openapi.blueprint("inventories", "Inventory", "These take the administrator's secret")
    routes.before_request(require_admin)
    runs = jobs.inventories
    known = openapi.FOR_ADMIN | {
        404: openapi.problem("There is no such inventory, or no such file")
    }
    done = known | {409: openapi.problem("It is not done")}
    file: dict[Any, Any] = {200: {"content": {"application/octet-stream": {}}}}

    @routes.post(
        "/inventories",
        operation_id="start_inventory",
        request_body={"content": openapi.multipart(_PARTS), "required": True},
        responses={
            202: InventoryRun,
            409: openapi.problem("Another is running"),
            **openapi.FOR_ADMIN,
        },
    )
    def start() -> tuple[dict[str, Any], int, dict[str, str]]:
        """Sum the loads of every vessel in some AIS files on a grid, as a job"""
        asked, register = _asked(), request.files.get("ships")
        named = (asked.register_name, register.stream) if register and asked.register_name else None
        try:
            run = runs.add(asked, forms.log_parts(), named)
        except AnotherRunning as error:
            abort(409, str(error))
        jobs.enqueue_inventory(run)
        answer = _described(run, asked, run.current_state())
        return answer.model_dump(mode="json"), 202, {"Location": answer.links["self"]}

    @routes.get(
        "/inventories",
        operation_id="list_inventories",
        responses={200: InventoryRuns, **openapi.FOR_ADMIN},
    )
    def list_all() -> dict[str, Any]:
        """List the inventories, newest first"""
        described = [_described(*one) for one in runs.listed()]
        return InventoryRuns(inventories=described).model_dump(mode="json")

    @routes.get(
        "/inventories/<run_id>",
        operation_id="get_inventory",
        responses={200: InventoryRun, **known},
    )
    def get(path: InventoryPath) -> dict[str, Any]:
        """Get an inventory's progress, or its totals"""
        run = runs.run(path.run_id)
        answer = _described(run, run.request, run.current_state())
        answer.estimate = run.estimate if answer.outcome else None
        return answer.model_dump(mode="json")

    @routes.delete(
        "/inventories/<run_id>", operation_id="delete_inventory", responses={204: None, **known}
    )
    def delete(path: InventoryPath) -> Response:
        """Cancel an inventory, or delete its results. A layer made from it stays"""
        runs.run(path.run_id).delete()
        return Response(status=204)

    @routes.get(
        "/inventories/<run_id>/report.<suffix>",
        operation_id="get_inventory_report",
        responses=file | done,
    )
    def report(path: InventoryFilePath) -> Response:
        """Download an inventory's report"""
        run = _finished(runs.run(path.run_id))
        if path.suffix not in (*_REPORT_FORMATS, PAGE_FORMAT):
            abort(404)
        made = report_of(Run.of_inventory(run.inventory))
        made.title += f": {run.request.place}" * bool(run.request.place)
        return report_response(made, path.suffix, _stem(run))

    @routes.get(
        "/inventories/<run_id>/export.<suffix>",
        operation_id="get_inventory_grid",
        responses=file | done,
    )
    def export(path: InventoryFilePath) -> Response:
        """Download an inventory's grid, as GeoPackage or CF NetCDF"""
        run = _finished(runs.run(path.run_id))
        kind = next((one for one in run.outcome.formats if one == path.suffix), None) or abort(404)
        name = f"{_stem(run)}.{kind}"
        return send_file(run.grid_path(kind).absolute(), _GRID_TYPES[kind], True, name)

    @routes.post(
        "/inventories/<run_id>/layer",
        operation_id="publish_inventory",
        request_body={"content": openapi.multipart(_LAYER_PARTS), "required": True},
        responses={200: InventoryRun, **done, **openapi.TOO_LARGE},
    )
    def publish_later(path: InventoryPath) -> dict[str, Any]:
        """Publish a finished inventory's grid as a map layer"""
        run = _finished(runs.run(path.run_id))
        _check_parts(_LAYER_PARTS)
        publication = _publication(run.request.place)
        publish(layer_store(), run.inventory, publication)
        run.set_outcome(run.outcome.model_copy(update={"layer": publication.id}))
        return _described(run, run.request, run.state).model_dump(mode="json")

    return routes


def _check_parts(known: dict[str, Any]) -> None:
    """A misspelt `private` would publish ships' tracks to everyone."""
    forms.refuse_other_body("-F log=@ais.csv" if "log" in known else "-F publish=ID")
    forms.refuse_repeated_parts()
    given = {*request.form, *request.files, *request.args} - {"csrf_token", "lang"}
    forms.refuse_unknown_parts(given, known)


def _asked() -> InventoryRequest:
    _check_parts(_PARTS)
    files = request.files.getlist("log")
    if not files or not all(files):
        raise InvalidInput(_("Choose one or more AIS files."), field="log")
    if request.form.get("ships"):
        message = _(
            "Send the file, not its name: -F {name}=@{file}", name="ships", file="ships.csv"
        )
        raise InvalidInput(message, field="ships")
    given: dict[str, Any] = {name: forms.text_part(name) for name in _OPTION_PARTS}
    given["coefficients"] = forms.document_part("coefficients")
    register, place = request.files.get("ships"), forms.text_part("place")
    check_place(place)
    is_published = any(map(forms.text_part, _LAYER_PARTS))
    return InventoryRequest(
        asked_at=datetime.now(UTC),
        place=place,
        files=[str(file.filename)[-200:] for file in files],
        register_name=str(register.filename)[-200:] if register else None,
        options=validate(InventoryOptions, given),
        publication=_publication(place) if is_published else None,
        language=current_language(),
        scheduler=current_settings().scheduler,
    )


def _publication(place: str | None) -> Publication:
    publication = Publication(
        id=forms.text_part("publish") or "",
        load=forms.text_part("load") or USUAL_LOAD,
        is_private=forms.flag_part("private") if forms.text_part("private") else None,
        place=place,
    )
    check_publication(layer_store(), publication)
    return publication


def _finished(run: StoredInventory) -> StoredInventory:
    state = run.current_state()
    if state.status != "done":
        abort(409, state.problem.detail if state.problem else _("This inventory is not done yet."))
    return run


def _stem(run: StoredInventory) -> str:
    return f"inventory-{run.outcome.first_utc[:10]}"


def _described(run: StoredInventory, asked: InventoryRequest, state: State) -> InventoryRun:
    address = site_url(f"/api/v1/inventories/{run.id}")
    links = {"self": address, "page": site_url(f"/admin/inventory/{run.id}")}
    outcome = run.outcome if state.status == "done" else None
    if outcome:
        links |= {kind: f"{address}/export.{kind}" for kind in outcome.formats}
        links |= {kind: f"{address}/report.{kind}" for kind in ("pdf", "xlsx")}
    return InventoryRun(**dict(state), id=run.id, order=asked, outcome=outcome, links=links)
