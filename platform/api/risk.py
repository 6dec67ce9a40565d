"""Risk by sea region, as a query that a GIS can open."""

from typing import Any

from flask import Response, jsonify, request
from flask_openapi import APIBlueprint

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import _
from ecomarpol.estimators import ESTIMATORS
from ecomarpol.estimators.risk.regions.zone_inputs import RegionalRiskInputs
from ecomarpol.platform.api import downloads, forms, openapi
from ecomarpol.platform.reports.runs import report_of, run_estimator
from ecomarpol.platform.site.form_fields import form_fields

_NOT_IN_QUERY = ("outflows", "location_weights", "shoreline_weights", "ship.compartments")
_FIELDS = {n: f for n, f in form_fields(RegionalRiskInputs).items() if n not in _NOT_IN_QUERY}
_OTHER_NAMES = {"zone": "zone_id"}
_FAMILIES = ("zone_settings.", "location_weights.", "shoreline_weights.", "coefficients.")
_MOST_DOTS = 2


def risk_routes() -> APIBlueprint:
    routes = openapi.blueprint("risk", "Risk", "Casualties and modelled oil by sea region")
    parameters = [
        {
            "name": name,
            "in": "query",
            "description": f"{field.title}. {field.help}",
            "schema": {"type": "string"} | ({"enum": list(field.labels)} if field.labels else {}),
        }
        for name, field in _FIELDS.items()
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
        run = run_estimator(ESTIMATORS["regional-risk"], _inputs())
        report = report_of(run)
        if wanted not in ("json", "geojson"):
            return downloads.report_response(report, wanted, "risk-regions")
        estimate = run.estimate.model_dump(mode="json", exclude={"result": {"zones"}})
        response = jsonify({"type": "FeatureCollection", "features": report.features} | estimate)
        response.mimetype = "application/geo+json"
        return response

    return routes


def _inputs() -> dict[str, Any]:
    """Nest the query's dotted names. Zones add up; any other name may come once."""
    names = [name for name in request.args if not name.startswith(_FAMILIES)]
    forms.refuse_unknown_parts(names, [*_FIELDS, *_OTHER_NAMES, "format", "part"])
    inputs: dict[str, Any] = {}
    for given_name, value in request.args.items(multi=True):
        name = _OTHER_NAMES.get(given_name, given_name)
        *path, last = name.split(".", _MOST_DOTS if name.startswith("zone_settings") else 1)
        parent: Any = inputs
        for step in path:
            parent = parent.setdefault(step, {})
        if not isinstance(parent, dict) or (last in parent and name != "zone_id"):
            raise InvalidInput(
                _("{name} is given twice. Give it once.", name=name[:100]), field=name
            )
        parent[last] = f"{parent[last]},{value}" if last in parent else value
    return {name: value for name, value in inputs.items() if name not in ("format", "part")}
