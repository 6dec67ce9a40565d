"""The pages that stand alone: the map, a voyage, currents, research, About and the API's manual."""

from dataclasses import asdict
from importlib.metadata import version
from typing import Any, NamedTuple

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


class Source(NamedTuple):
    author: str
    title: str
    url: str


RESEARCH_SOURCES = {  # untranslated
    "vos": Source("OceanOPS", "Voluntary Observing Ship Scheme", "https://ocean-ops.org/sot/vos"),
    "ferrybox": Source("EuroGOOS", "FerryBox Task Team", "https://eurogoos.eu/ferrybox-task-team"),
    "himiofots": Source(
        "HIMIOFoTS", "FerryBox", "https://www.himiofots.gr/en/instruments/ferrybox"
    ),
    "oleander": Source("The Oleander Project", "About", "http://oleander.bios.edu/about/"),
    "soundings": Source(
        "NOAA",
        "Crowdsourced Bathymetry Frequently Asked Questions",
        "https://noaa-dcdb-bathymetry-pds.s3.amazonaws.com/docs/FAQ.html",
    ),
    "plankton": Source(
        "Ifremer Sextant",
        "Continuous Plankton Recorder (CPR) data",
        "http://sextant.ifremer.fr/record/de3cab9a-0776-442e-9f13-4b9e048363df/",
    ),
    "plankton_history": Source(
        "CPR Survey",
        "Our network of ships",
        "https://www.cprsurvey.org/about-us/our-network-of-ships/",
    ),
    "probes": Source(
        "Goni, Roemmich, Molinari et al.",
        "The Ship of Opportunity Program (OceanObs'09)",
        "http://www.oceanobs09.net/proceedings/cwp/cwp35/",
    ),
    "drifters": Source(
        "NOAA", "How to Deploy a Drifter", "https://adp.noaa.gov/teachers/howtodeployadrifter/"
    ),
    "guideline": Source(
        "Marine Regulations News",
        "The Marshall Islands has released a guideline on participation in the WMO Voluntary "
        "Observing Ships scheme",
        "https://marineregulations.news/the-marshall-islands-has-released-a-guideline-on-"
        "participation-in-the-wmo-voluntary-observing-ships-scheme/amp",
    ),
    "charting": Source(
        "SciStarter",
        "IHO Crowd-Sourced Bathymetry Pilot Project",
        "https://scistarter.org/iho-crowd-sourced-bathymetry-pilot-project",
    ),
    "models": Source(
        "EuroGOOS",
        "Objectives of the EU project FerryBox",
        "https://ferrybox.de/dissemination/eu_project_ferrybox/objectives/?print",
    ),
    "officers": Source(
        "OceanOPS", "Port Meteorological Officers", "https://ocean-ops.org/sot/vos/pmo.html"
    ),
}
"""In the order in which the page first cites them."""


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
