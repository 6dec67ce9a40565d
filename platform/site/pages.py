"""The pages that stand alone: the map, a voyage, currents, research, About and the API's manual."""

import tomllib
from dataclasses import asdict
from importlib.metadata import version
from pathlib import Path
from typing import Any

from flask import Blueprint, redirect, render_template, request
from werkzeug import Response

from ecomarpol.common.language import _
from ecomarpol.estimators import ESTIMATORS, LOADS, Ship, ship_types
from ecomarpol.estimators.risk.drift.plan import DriftInputs
from ecomarpol.gis_layers.tracks.summary import DROP_REASONS, UNUSED_KINDS, format_labels
from ecomarpol.platform.reports.charts import RAMP
from ecomarpol.platform.samples import sample_ship
from ecomarpol.platform.settings import MAX_FORM_PARTS
from ecomarpol.platform.site.tool_pages import tool_addresses
from ecomarpol.platform.web import current_settings
from ecomarpol.platform.web.access import visible_layers
from ecomarpol.platform.web.addresses import site_url
from ecomarpol.platform.web.form_fields import form_fields, grouped_fields
from ecomarpol.sample_nmea import SAMPLES

_OTHER_PARTS = 10


RESEARCH_SOURCES = tomllib.loads(
    Path(__file__).with_name("research_sources.toml").read_text("utf-8")
)


def page_routes() -> Blueprint:
    routes = Blueprint("pages", __name__)

    @routes.get("/")
    def home() -> str:
        return render_template("map.html")

    @routes.get("/voyage")
    @routes.get("/voyage/<record_id>")
    @routes.get("/voyage/track/<record_id>")
    def voyage(record_id: str | None = None) -> str:
        return render_template(
            "voyage.html",
            ship_groups=grouped_fields(Ship),
            samples=SAMPLES.values(),
            settings=current_settings(),
            page_data=_voyage_page_data(),
            is_stored=record_id is not None,
        )

    @routes.get("/currents")
    def currents() -> str:
        return render_template("currents.html", fields=form_fields(DriftInputs))

    @routes.get("/research")
    def research() -> str:
        return render_template("research.html", sources=RESEARCH_SOURCES)

    @routes.get("/about")
    def about() -> str:
        return render_template(
            "about.html", catalogue=visible_layers().catalogue, version=version("ecomarpol")
        )

    @routes.get("/api")
    def api_manual() -> str:
        return render_template("api.html")

    @routes.before_app_request
    def to_api_manual() -> Response | None:
        # flask-openapi's own pages need inline scripts, which the site forbids.
        is_theirs = request.path in ("/openapi/", "/openapi/swagger")
        return redirect(site_url("/api")) if is_theirs else None

    @routes.get("/healthz")
    def health() -> dict[str, str]:
        return {"status": "ok"}

    return routes


def _translated(texts: dict[str, str], *keys: str) -> dict[str, str]:
    return texts | {key: _(texts[key]) for key in keys}


def _voyage_page_data() -> dict[str, Any]:
    return {
        "ship_types": [
            _translated(asdict(kind), "label", "size_unit", "size_label") for kind in ship_types()
        ],
        "quantities": [asdict(one) | {"label": one.label} for one in LOADS],
        "estimators": {name: _(estimator.title) for name, estimator in ESTIMATORS.items()},
        "pages": tool_addresses(),
        "drop_reasons": _translated(DROP_REASONS, *DROP_REASONS),
        "unused_kinds": _translated(UNUSED_KINDS, *UNUSED_KINDS),
        "formats": format_labels(),
        "ramp": RAMP,
        "max_upload_bytes": current_settings().max_upload_bytes,
        "max_files": MAX_FORM_PARTS - _OTHER_PARTS,
        "samples": {
            sample.id: {
                "title": _(sample.title),
                "credit": _(sample.credit),
                "is_synthetic": sample.is_synthetic,
                "ship": sample_ship(sample),
            }
            for sample in SAMPLES.values()
        },
    }
