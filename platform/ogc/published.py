"""Which layers are served as features, tiles and files, and how an address filters them."""

from collections.abc import Collection
from functools import cache

from flask import request
from geopandas import GeoDataFrame
from werkzeug import Response

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import N_, SOURCE_LANGUAGE, using_language
from ecomarpol.estimators import ESTIMATORS
from ecomarpol.estimators.risk.regions.frequency import TRENDS, ZONES
from ecomarpol.gis_layers.geography.zones import zone_outlines
from ecomarpol.gis_layers.layers.catalogue import Dataset, Field, Title
from ecomarpol.gis_layers.layers.filters import Query, parse_query
from ecomarpol.gis_layers.layers.store import LayerData, Layers, bundled_layers
from ecomarpol.platform.problems import plain_problem
from ecomarpol.platform.reports.runs import run_estimator
from ecomarpol.platform.web.access import visible_layers
from ecomarpol.platform.web.errors import problem_response

RISK_LAYER_ID = "regional-risk"
_TITLE = Title(en=N_("Risk by sea region"), el="Κίνδυνος ανά θαλάσσια περιοχή")
_TEXTS = {
    "zone_id": N_("Id"),
    "period": N_("Period of the counts"),
    "trend": N_("Observed trend"),
    "outline_confidence": N_("Confidence in the outline"),
}
_NUMBERS = {
    "casualties": (N_("Observed casualties"), None),
    "years": (N_("Years observed"), None),
    "per_year": (N_("Observed casualties a year"), None),
    "lo95": (N_("Observed casualties a year, 95 % low"), None),
    "hi95": (N_("Observed casualties a year, 95 % high"), None),
    "tau": (N_("Trend, Kendall's tau-b"), None),
    "p": (N_("Trend, p-value"), None),
    "tows": (N_("Observed tows"), None),
    "tow_share": (N_("Share towed"), None),
    "spills_per_year": (N_("Modelled tanker spills a year"), None),
    "outflow_t_per_year": (N_("Modelled oil a year"), "t"),
    "outflow_lo95": (N_("Modelled oil a year, 95 % low"), "t"),
    "outflow_hi95": (N_("Modelled oil a year, 95 % high"), "t"),
    "cost_imo_usd2009_per_year": (N_("Modelled cost a year"), N_("US$ of 2009")),
    "p_spill_in_10_years": (N_("Modelled chance of a spill in ten years"), None),
}
_CAVEAT = N_(
    "The counts mix traffic, hazard and reporting, so they cannot show that one sea is more "
    "dangerous for a ship. Modelled oil is the count times a constant; it and its cost rest on "
    "unconfirmed coefficients, which /api/v1/risk/regions lists. The outlines are the project’s "
    "approximation, not official boundaries."
)


def with_risk(layers: Layers) -> Layers:
    """Add the regional risk, unless a stored layer has taken its id."""
    return Layers({**layers, RISK_LAYER_ID: layers.get(RISK_LAYER_ID) or risk_layer()})


def published_layers() -> Layers:
    return with_risk(visible_layers())


def listed_layers() -> list[LayerData]:
    """Leave out the empty ones: a GIS learns a layer's geometry and fields from its features."""
    return [data for data in published_layers().values() if not data.layer.is_empty]


def asked_query(data: LayerData, others: Collection[str] = ()) -> Query:
    return parse_query(data, request.args.items(multi=True), others)


def bad_request(error: InvalidInput) -> Response:
    """OGC API requires 400 for a bad parameter, where the rest of the site says 422."""
    problem = plain_problem(400, str(error))
    problem.errors = error.errors
    return problem_response(problem)


@cache
def risk_layer() -> LayerData:
    """Return `regional-risk`'s answer to no inputs, on the zones' water."""
    zones = bundled_layers()["casualty-zones"]
    names = {"id": RISK_LAYER_ID, "dataset": RISK_LAYER_ID, "title": _TITLE, "hint": None}
    dataset = Dataset(
        title=_TITLE,
        source=N_("Casualty counts from Levantis (2010, NTUA); coastline from GSHHG"),
        credit=N_("Levantis (2010); approximate zones"),
        licence=zones.dataset.licence,
        date=N_("Casualties of 2006 to 2010"),
        caveat=_CAVEAT,
        terms={one: one for one in (*zones.dataset.terms, *ZONES.values(), *TRENDS)},
        fields=(
            *(Field(name=name, label=label) for name, label in _TEXTS.items()),
            *(
                Field(name=name, label=label, kind="number", unit=unit)
                for name, (label, unit) in _NUMBERS.items()
            ),
        ),
    )
    return LayerData(zones.layer.model_copy(update=names), dataset, "bundled", _zones)


def _zones() -> GeoDataFrame:
    with using_language(SOURCE_LANGUAGE):  # the rows are kept for every reader
        result = run_estimator(ESTIMATORS["regional-risk"], {}).result
    rows = [zone.model_dump() | {"period": result.period} for zone in result.zones]
    outlines = [zone_outlines()[zone.zone_id] for zone in result.zones]
    return GeoDataFrame(rows, geometry=outlines, crs=4326)
