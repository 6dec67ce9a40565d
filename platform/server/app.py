"""The application factory, with the log line and the headers that every answer gets."""

import base64
import hashlib
import logging
import time
from importlib.metadata import version
from pathlib import Path
from typing import Any
from urllib.parse import quote

from flask import Response, g, request
from flask.json.provider import DefaultJSONProvider
from flask_openapi import Info, OpenAPI, Server

import ecomarpol.static
from ecomarpol.common.documents import MAX_DOCUMENT_BYTES
from ecomarpol.common.json_text import json_text
from ecomarpol.platform.api import DESCRIPTION, register_api
from ecomarpol.platform.jobs.queue import Jobs
from ecomarpol.platform.ogc.routes import ogc_routes
from ecomarpol.platform.ogc.tiles import tile_routes
from ecomarpol.platform.problems import Problem
from ecomarpol.platform.settings import MAX_FORM_PARTS, Settings
from ecomarpol.platform.site import register_site
from ecomarpol.platform.web.access import register_access
from ecomarpol.platform.web.addresses import register_addresses, site_url
from ecomarpol.platform.web.errors import register_problems
from ecomarpol.platform.web.languages import register_languages

_PRIVATE_PATHS = ("/api/v1/tracks", "/api/v1/voyages")
_log = logging.getLogger(__name__)


def create_app(settings: Settings | None = None) -> OpenAPI:
    """Make the site. Jobs wait until a worker runs on the same data folder."""
    settings = settings or Settings()
    app = OpenAPI(
        __name__,
        info=Info(title="ecomarpol", version=version("ecomarpol"), description=DESCRIPTION),
        servers=[Server(url=settings.public_url)] if settings.public_url else None,
        validation_error_model=Problem,
        static_folder=Path(ecomarpol.static.__file__).parent,
        static_url_path="/static",
        template_folder=Path(__file__).parents[1] / "site" / "templates",
    )
    app.openapi_version = "3.1.0"  # most client generators do not read 3.2
    app.json = StrictJSON(app)
    app.config.update(
        SETTINGS=settings,
        MAX_CONTENT_LENGTH=settings.max_upload_bytes,
        MAX_FORM_MEMORY_SIZE=MAX_DOCUMENT_BYTES,
        MAX_FORM_PARTS=MAX_FORM_PARTS,
    )
    app.before_request(_note_start)
    app.after_request(_log_request)
    register_languages(app)
    register_problems(app)
    app.context_processor(lambda: {"import_map": _import_map()})
    app.after_request(_add_headers)
    register_access(app, settings.data_dir)
    register_site(app)
    app.register_blueprint(tile_routes())
    app.register_blueprint(ogc_routes())
    register_api(app, Jobs(settings.data_dir))
    register_addresses(app, settings)
    return app


def _import_map() -> str:
    """vega-interpreter imports a package by name, and an import map can only be inline."""
    address = quote(site_url("/static/js/charts/vega-util.js"))
    return json_text({"imports": {"vega-util": address}})


def _content_security_policy() -> str:
    digest = base64.b64encode(hashlib.sha256(_import_map().encode()).digest()).decode()
    return (  # untranslated
        f"default-src 'self'; script-src 'self' 'sha256-{digest}'; "
        "img-src 'self' data: blob:; worker-src 'self' blob:; style-src 'self' 'unsafe-inline'; "
        "object-src 'none'; base-uri 'none'; frame-ancestors 'none'"
    )


def _add_headers(response: Response) -> Response:
    """Keep pages to this host, and results to their holders."""
    response.headers.setdefault("Content-Security-Policy", _content_security_policy())
    response.headers["X-Content-Type-Options"] = "nosniff"
    response.headers["Referrer-Policy"] = "no-referrer"  # a result's address is its secret
    if request.path.startswith(_PRIVATE_PATHS):
        response.cache_control.no_store = True
    return response


class StrictJSON(DefaultJSONProvider):
    def dumps(self, obj: Any, **kwargs: Any) -> str:
        return json_text(obj, **{"default": self.default} | kwargs)


def _note_start() -> None:
    g.started_s = time.perf_counter()


def _log_request(response: Response) -> Response:
    """Log the route and not the address, whose path and query hold ids and users' inputs."""
    taken_ms = (time.perf_counter() - g.started_s) * 1000
    route, status = request.url_rule or "-", response.status_code
    _log.info("%s %s %s %d %.0f ms", request.remote_addr, request.method, route, status, taken_ms)
    return response
