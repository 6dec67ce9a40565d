"""The HTTP API, under /api/v1."""

from typing import NoReturn

from flask_openapi import OpenAPI
from pydantic import ValidationError
from werkzeug.exceptions import NotFound

from ecomarpol.common.language import N_, _
from ecomarpol.platform.api.currents import current_routes
from ecomarpol.platform.api.estimators import estimator_routes, fleet_routes, risk_routes
from ecomarpol.platform.api.inventories import inventory_routes
from ecomarpol.platform.api.layers import (
    layer_export_routes,
    layer_routes,
    search_routes,
    sync_routes,
)
from ecomarpol.platform.api.ports import port_routes
from ecomarpol.platform.api.voyages import job_routes, record_routes, voyage_file_routes
from ecomarpol.platform.jobs.queue import Jobs
from ecomarpol.platform.problems import plain_problem
from ecomarpol.platform.store.job import Gone
from ecomarpol.platform.web.errors import problem_response
from ecomarpol.platform.web.forms import CheckedRequest

DESCRIPTION = (  # untranslated
    "What shipping puts into the air and the sea. Every estimate holds `result`, the "
    "`assumptions` behind it and `warnings`. Names carry their units. Bad input gets "
    "`application/problem+json`, which names the field. Messages follow `Accept-Language`, or "
    "`?lang=el` for Greek; names stay English."
)
_GONE = N_("There is no such result. It was deleted or has expired, or the link is incomplete.")


def _refuse_path(error: ValidationError) -> NoReturn:
    """A path that its model refuses names nothing."""
    raise NotFound


def register_api(app: OpenAPI, jobs: Jobs) -> None:
    app.request_class = CheckedRequest
    app.validation_error_callback = _refuse_path
    app.register_error_handler(Gone, lambda error: problem_response(plain_problem(404, _(_GONE))))
    app.register_api(record_routes("voyage", jobs))
    app.register_api(voyage_file_routes(jobs.store))
    app.register_api(record_routes("track", jobs))
    app.register_api(job_routes(jobs))
    app.register_api(current_routes())
    app.register_api(estimator_routes())
    app.register_api(fleet_routes())
    app.register_api(inventory_routes(jobs))
    app.register_api(layer_routes())
    app.register_api(layer_export_routes())
    app.register_api(port_routes())
    app.register_api(risk_routes())
    app.register_api(search_routes())
    app.register_api(sync_routes(jobs))
