"""`area-report`: what the site's layers hold in and near an area, and the rules in force there."""

import json
from datetime import date

import shapely

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import _
from ecomarpol.estimators.core.estimator import Estimator
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.risk.area.choice import FARTHEST_KM, AreaReportInputs, chosen_area
from ecomarpol.estimators.risk.area.contents import AreaReportResult, LayerUsed, rules_in
from ecomarpol.gis_layers import Track
from ecomarpol.gis_layers.geography.vicinity import Vicinity
from ecomarpol.gis_layers.layers.store import LayerData, current_layers

MAX_SPAN_KM = 3000
_LISTS = {
    "protected_area": "protected_areas",
    "accident": "accidents",
    "measurement": "measurements",
    "farm": "farms",
    "reception": "reception_facilities",
    "activity": "other",
    "other": "other",
}


def _compute(inputs: AreaReportInputs, _log: Track | None, notes: Notes) -> AreaReportResult:
    from ecomarpol.estimators.risk.area import findings  # imports pandas

    name, outline = chosen_area(inputs, notes)
    vicinity = Vicinity(outline, inputs.near_km)
    if vicinity.span_km > MAX_SPAN_KM:
        message = _("The area may be up to {max_span_km:,} km across.", max_span_km=MAX_SPAN_KM)
        raise InvalidInput(message, field="polygon" if inputs.polygon else "site")
    layers = [
        data
        for data in current_layers().values()
        if data.layer.role in _LISTS and data.layer.group not in ("statistics", "inventories")
    ]
    found: dict[str, list[findings.Finding]] = {kind: [] for kind in _LISTS.values()}
    for data in (data for data in layers if not data.layer.is_empty):
        found[_LISTS[data.layer.role]].append(findings.Finding.of(data, vicinity))
    if any(data.dataset.is_selection for data in layers):
        notes.warn(
            _(
                "The bundled spills, measurements, sites and activities are a model-compiled "
                "selection, not a register: what is not listed may still be there."
            )
        )
    if private := [data.layer.title.text for data in layers if data.layer.is_private]:
        notes.warn(
            _(
                "Private layers were searched: {layers}. The downloads include them; a link to "
                "this report shows them only to the administrator.",
                layers=", ".join(private),
            )
        )
    today = date.today()
    return AreaReportResult(
        name=name,
        area_km2=vicinity.area_km2,
        near_km=inputs.near_km,
        date=today.isoformat(),
        outline=_geojson(vicinity.area),
        outer_edge=_geojson(vicinity.outer_edge()) if inputs.near_km else None,
        protected_areas_beyond=findings.nearest_beyond(
            found["protected_areas"], Vicinity(outline, FARTHEST_KM)
        ),
        accidents_by_year=[
            row for one in found["accidents"] for row in findings.accidents_by_year(one)
        ],
        substances=[row for one in found["measurements"] for row in findings.substances(one)],
        rules=list(rules_in(outline, today)),
        layers=list(map(_described, layers)),
        **{kind: findings.listing(each) for kind, each in found.items()},
    )


def _geojson(shape: shapely.Geometry) -> dict[str, object]:
    return json.loads(shapely.to_geojson(shapely.transform(shape, lambda xy: xy.round(6))))


def _described(data: LayerData) -> LayerUsed:
    told = data.shown_dataset.model_dump(include={"source", "licence", "date", "is_selection"})
    return LayerUsed(
        id=data.layer.id, title=data.layer.title.text, is_empty=data.layer.is_empty, **told
    )


AREA_REPORT = Estimator(
    name="area-report",
    title="Area report",
    summary="What is protected, spilled, measured and farmed in and near an area, and its rules.",
    input_model=AreaReportInputs,
    result_model=AreaReportResult,
    compute=_compute,
    example={"port": "Piraeus", "radius_km": 15, "near_km": 25},
)
