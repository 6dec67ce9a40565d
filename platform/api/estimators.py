"""One route for each estimator, made from its definition; the fleet's template; risk as a query."""

from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Literal

from flask import Response, jsonify, request
from flask_openapi import APIBlueprint
from pydantic import BaseModel

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import _
from ecomarpol.estimators import ESTIMATORS, Estimate, Estimator
from ecomarpol.estimators.risk.regions.zone_inputs import RegionalRiskInputs
from ecomarpol.platform.api import openapi
from ecomarpol.platform.reports.files import REPORT_FILES
from ecomarpol.platform.reports.fleet_template import template_csv, template_xlsx
from ecomarpol.platform.reports.runs import Run, report_of, run_estimator
from ecomarpol.platform.store.uploads import save_files
from ecomarpol.platform.web import downloads, forms
from ecomarpol.platform.web.addresses import site_url
from ecomarpol.platform.web.downloads import attachment
from ecomarpol.platform.web.form_fields import form_fields

_INPUT_PARTS = ("inputs", "input")
_FORMAT_NAMES = [one["name"] for one in downloads.FORMAT_PARAMETERS["parameters"]]
_NOT_IN_QUERY = ("outflows", "location_weights", "shoreline_weights", "ship.compartments")
_RISK_FIELDS = {n: f for n, f in form_fields(RegionalRiskInputs).items() if n not in _NOT_IN_QUERY}
_OTHER_NAMES = {"zone": "zone_id"}
_FAMILIES = ("zone_settings.", "location_weights.", "shoreline_weights.", "coefficients.")
_MAX_DOTS = 2


class EstimatorEntry(BaseModel):
    name: str
    title: str
    summary: str
    url: str
    takes_log: bool
    takes_table: bool
    example: dict[str, Any]


class EstimatorList(BaseModel):
    estimators: list[EstimatorEntry]


def estimator_routes() -> APIBlueprint:
    routes = openapi.blueprint("estimators", "Estimators", "One method at a time")

    @routes.get("/estimators", responses={200: EstimatorList}, operation_id="list_estimators")
    def list_estimators() -> dict[str, Any]:
        """List the estimators"""
        return EstimatorList(estimators=list(map(_entry, ESTIMATORS.values()))).model_dump()

    for estimator in ESTIMATORS.values():
        _add_route(routes, estimator)
    return routes


def _entry(estimator: Estimator) -> EstimatorEntry:
    return EstimatorEntry(
        name=estimator.name,
        title=_(estimator.title),
        summary=_(estimator.summary),
        url=site_url(f"{request.path}/{estimator.name}"),
        takes_log=estimator.takes_log,
        takes_table=bool(estimator.read_table),
        example=dict(estimator.example),
    )


def _add_route(routes: APIBlueprint, estimator: Estimator) -> None:
    schema = openapi.reference(routes, estimator.input_model)
    content = {"application/json": {"schema": schema, "example": estimator.example}}
    parts = {"log": openapi.LOG_PART, **openapi.OPTION_PARTS} if estimator.takes_log else {}
    if estimator.read_table:
        parts["table"] = {"type": "string", "format": "binary", "description": "CSV or XLSX"}
    if parts:
        content |= openapi.multipart({"inputs": schema, **parts})

    @routes.post(
        f"/estimators/{estimator.name}",
        endpoint=estimator.name,
        operation_id=f"estimate_{estimator.name.replace('-', '_')}",
        summary=estimator.title,
        description=estimator.summary,
        request_body={"content": content, "required": True},
        openapi_extensions=downloads.FORMAT_PARAMETERS,
        responses={
            200: Estimate[estimator.result_model],  # type: ignore[name-defined]
            **openapi.TOO_LARGE,
        },
    )
    def estimate() -> Response:
        wanted, run = downloads.wanted_format(), _run(estimator)
        if wanted == "json":
            return jsonify(run.estimate.model_dump(mode="json"))
        return downloads.report_response(report_of(run), wanted, estimator.name)


def _run(estimator: Estimator) -> Run:
    inputs = _multipart_inputs() if forms.is_multipart() else forms.body_document()
    forms.refuse_unknown_parts(request.args, (*_FORMAT_NAMES, *forms.OPTION_NAMES))
    forms.refuse_repeated_parts()
    table = request.files.get("table")
    with TemporaryDirectory() as folder:
        logs = save_files(Path(folder, "logs"), forms.log_parts())
        tables = save_files(Path(folder), [(table.filename or "", table.stream)] if table else [])
        options = forms.reading_options()
        inputs |= {} if logs else options.as_inputs()
        return run_estimator(
            estimator, inputs, table=next(iter(tables), None), logs=logs, options=options
        )


def _multipart_inputs() -> dict[str, Any]:
    """Gather the inputs, which may come as one JSON part, or each as a part of its own."""
    for name in ("log", "table"):
        if request.form.get(name):
            raise InvalidInput(
                _("Send the {name} as a file: -F {name}=@FILE.", name=name), field=name
            )
    inputs: dict[str, Any] = {}
    for name in dict.fromkeys([*request.form, *request.files]):
        text = request.form.get(name, "{").strip()
        if not text or name in ("log", "table", *forms.OPTION_NAMES):
            continue
        if name in _INPUT_PARTS:
            given = forms.document_part(name) or {}
        elif name == "ship" or text.startswith("{"):
            given = {name: forms.document_part(name)}
        else:
            given = {name: text}
        if twice := next((key for key in given if key in inputs), None):
            raise InvalidInput(
                _("{name} is given in two parts. Give it once.", name=twice[:100]), field=twice
            )
        inputs |= given
    return inputs


class TemplatePath(BaseModel):
    suffix: Literal["csv", "xlsx"]


def fleet_routes() -> APIBlueprint:
    routes = openapi.blueprint("fleet", "Fleet", "Send a filled template to /estimators/fleet")
    media_types = {suffix: REPORT_FILES[suffix].media_type for suffix in ("csv", "xlsx")}

    @routes.get(
        "/fleet/template.<suffix>",
        operation_id="fleet_template",
        responses={200: {"content": {media_type: {} for media_type in media_types.values()}}},
    )
    def template(path: TemplatePath) -> Response:
        """Download the table to fill in, with instructions and illustrative rows"""
        data = template_csv() if path.suffix == "csv" else template_xlsx()
        name = f"fleet-template.{path.suffix}"
        return attachment(data, media_types[path.suffix], name)

    return routes


def risk_routes() -> APIBlueprint:
    routes = openapi.blueprint("risk", "Risk", "Casualties and modelled oil by sea region")
    parameters = [
        {
            "name": name,
            "in": "query",
            "description": f"{field.title}. {field.help}",
            "schema": {"type": "string"} | ({"enum": list(field.labels)} if field.labels else {}),
        }
        for name, field in _RISK_FIELDS.items()
    ]
    formats = {"name": "format", "in": "query", "schema": {"enum": ["geojson", "csv", "xlsx"]}}

    @routes.get(
        "/risk/regions",
        operation_id="risk_regions",
        summary="Query risk by sea region",
        description="One feature for each chosen zone, with `regional-risk`'s figures as "
        "properties. A zone's own values go as `zone_settings.baltic.tanker_share=0.2`.",
        openapi_extensions={"parameters": [*parameters, formats]},
        responses={200: {"content": {"application/geo+json": {}}}},
    )
    def risk_regions() -> Response:
        wanted = downloads.wanted_format("geojson")
        run = run_estimator(ESTIMATORS["regional-risk"], _risk_inputs())
        report = report_of(run)
        if wanted not in ("json", "geojson"):
            return downloads.report_response(report, wanted, "risk-regions")
        estimate = run.estimate.model_dump(mode="json", exclude={"result": {"zones"}})
        response = jsonify({"type": "FeatureCollection", "features": report.features} | estimate)
        response.mimetype = "application/geo+json"
        return response

    return routes


def _risk_inputs() -> dict[str, Any]:
    """Nest the query's dotted names. Zones add up; any other name may come once."""
    names = [name for name in request.args if not name.startswith(_FAMILIES)]
    forms.refuse_unknown_parts(names, [*_RISK_FIELDS, *_OTHER_NAMES, "format", "part"])
    inputs: dict[str, Any] = {}
    for given_name, value in request.args.items(multi=True):
        name = _OTHER_NAMES.get(given_name, given_name)
        *path, last = name.split(".", _MAX_DOTS if name.startswith("zone_settings") else 1)
        parent: Any = inputs
        for step in path:
            parent = parent.setdefault(step, {})
        if not isinstance(parent, dict) or (last in parent and name != "zone_id"):
            raise InvalidInput(
                _("{name} is given twice. Give it once.", name=name[:100]), field=name
            )
        parent[last] = f"{parent[last]},{value}" if last in parent else value
    return {name: value for name, value in inputs.items() if name not in ("format", "part")}
