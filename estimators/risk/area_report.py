"""What the site's layers hold in and near an area, and the MARPOL rules that are stricter there."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
import shapely
from pydantic import Field

from ecomarpol.common.arrays import Floats
from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import N_, _
from ecomarpol.estimators.core.estimate import Result
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.footprint.places.rules import area_name
from ecomarpol.estimators.risk.area_choice import FARTHEST_KM, AreaReportInputs, chosen_area
from ecomarpol.estimators.risk.spilled import spilled
from ecomarpol.gis_layers.geography.areas import regulated_areas
from ecomarpol.gis_layers.geography.geodesy import wrapped
from ecomarpol.gis_layers.geography.vicinity import Vicinity
from ecomarpol.gis_layers.layers.catalogue import FLAGS
from ecomarpol.gis_layers.layers.store import LayerData, current_layers
from ecomarpol.gis_layers.layers.wording import shown_value

_RULES = {
    "sox": (
        N_("Sulphur (Annex VI)"),
        N_("Fuel with at most 0.1% sulphur, or an equivalent method"),
    ),
    "nox": (N_("NOx (Annex VI)"), N_("Tier III for ships built from the area's own date")),
    "annex_i": (
        N_("Oil (Annex I)"),
        N_("No oil from a tanker's cargo area; bilge water only at 15 ppm, with an automatic stop"),
    ),
    "annex_ii": (N_("Noxious liquids (Annex II)"), N_("No discharge")),
    "annex_iv": (
        N_("Sewage (Annex IV)"),
        N_("Passenger ships: only through a plant that removes nutrients"),
    ),
    "annex_v": (
        N_("Garbage (Annex V)"),
        N_("Food waste only if comminuted, and 12 nm or more from land"),
    ),
}

MAX_LISTED = 1000
_MAX_BEYOND = 3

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


class Nearby(Result):
    layer: str
    id: int
    name: str
    distance_km: float = Field(description="From the area; zero for what lies in or touches it")
    is_point: bool = Field(description="So a site's own edge may be nearer")
    lon: float = Field(description="Of its nearest point")
    lat: float
    properties: dict[str, Any]


class Listing(Result):
    inside: int
    near: int
    features: list[Nearby] = Field(description="The nearest 1,000")


class AccidentYear(Result):
    """Kept apart by layer, since two layers may list the same accident."""

    layer: str
    year: int | None
    inside: int
    near: int
    without_tonnes: int
    least_t: float | None = Field(description="Sum of the lowest quantities reported")
    most_t: float | None
    by_volume: int = Field(0, description="Those of `without_tonnes` that give a volume")
    volume_m3: float | None = Field(None, description="Their sum, which is beside the tonnes")


class Substance(Result):
    """A flagged result counts in no figure but its own."""

    layer: str
    substance: str
    unit: str
    measured: int
    lowest: float | None
    highest: float | None
    not_detected: int = 0
    below_limit: int = 0
    not_available: int = 0


class AreaRule(Result):
    area: str
    rule: str
    meaning: str
    in_effect_from: str
    is_in_force: bool
    is_approximate: bool = Field(description="Of the area's outline")


class LayerUsed(Result):
    id: str
    title: str
    source: str
    licence: str
    date: str
    is_selection: bool
    is_empty: bool


class AreaReportResult(Result):
    name: str
    area_km2: float
    near_km: float
    date: str
    outline: dict[str, Any] = Field(description="GeoJSON")
    outer_edge: dict[str, Any] | None = Field(description="GeoJSON: the limit of what is near")
    protected_areas: Listing
    protected_areas_beyond: list[Nearby] = Field(
        description="If none is in or near the area, the nearest three within 200 km"
    )
    accidents: Listing
    accidents_by_year: list[AccidentYear]
    measurements: Listing
    substances: list[Substance]
    farms: Listing
    reception_facilities: Listing
    other: Listing
    rules: list[AreaRule]
    layers: list[LayerUsed]


def rules_in(area: shapely.Geometry, day: date) -> Iterator[AreaRule]:
    regulated = regulated_areas()
    rows = Vicinity(area, 0).find(shapely.STRtree([one.limits for one in regulated]))[0]
    for one in (regulated[row] for row in sorted(rows)):
        for key, since in one.in_effect_from.items():
            rule, meaning = _RULES[key]
            if key == "annex_i" and "antarctic" in one.key:
                meaning = N_("No discharge of oil")
            yield AreaRule(
                area=area_name(one),
                rule=_(rule),
                meaning=_(meaning),
                in_effect_from=since.isoformat(),
                is_in_force=since <= day,
                is_approximate=one.is_approximate,
            )


@dataclass(frozen=True)
class Finding:
    """One layer's rows, nearest first."""

    data: LayerData
    rows: Any
    """A GeoDataFrame."""
    distance_km: Floats
    places: Floats

    @classmethod
    def of(cls, data: LayerData, vicinity: Vicinity) -> "Finding":
        at, distance_km, places = vicinity.find(data.tree)
        return cls(data, data.frame.iloc[at], distance_km, places)

    def numbers(self, *names: str) -> Any:
        """Return these columns; NaN where the layer lacks one, or holds text in it."""
        columns = self.rows.reindex(columns=list(names))
        return columns.assign(**{name: _numeric(columns[name]) for name in names})


def _numeric(cells: Any) -> Any:
    import pandas as pd  # slow, and no form or schema needs it

    return pd.to_numeric(cells, errors="coerce")


def listing(findings: Sequence[Finding]) -> Listing:
    features = sorted(
        (one for found in findings for one in _nearest(found)), key=lambda one: one.distance_km
    )
    inside = sum(int((found.distance_km == 0).sum()) for found in findings)
    near = sum(len(found.rows) for found in findings) - inside
    return Listing(inside=inside, near=near, features=features[:MAX_LISTED])


def nearest_beyond(findings: Sequence[Finding], wider: Vicinity) -> list[Nearby]:
    """Where these layers held nothing, return their nearest few in a wider vicinity."""
    if any(len(found.rows) for found in findings):
        return []
    return listing([Finding.of(found.data, wider) for found in findings]).features[:_MAX_BEYOND]


def _nearest(found: Finding) -> Iterator[Nearby]:
    rows = found.rows.head(MAX_LISTED)
    records = json.loads(
        rows[found.data.dataset.columns].to_json(orient="records", date_format="iso")
    )
    for at, (row_id, shape, told) in enumerate(
        zip(rows.index, rows.geometry, records, strict=True)
    ):
        lon, lat = found.places[at].round(6)
        name = shown_value(found.data.dataset, told, "name")
        yield Nearby(
            layer=found.data.layer.id,
            id=row_id,
            name=name if told.pop("name") else _("Unnamed"),
            distance_km=found.distance_km[at],
            is_point="Point" in shape.geom_type,
            lon=wrapped(lon),
            lat=lat,
            properties={name: value for name, value in told.items() if value is not None},
        )


def accidents_by_year(found: Finding, notes: Notes) -> Iterator[AccidentYear]:
    dates = found.rows.reindex(columns=[found.data.dataset.time_field or "date"]).iloc[:, 0]
    years = _numeric(dates.astype("string").str[:4]).fillna(0).to_numpy(int)
    least_t, most_t, volume_m3 = spilled(found.data, found.rows, notes)
    for year in np.unique(years):
        chosen = years == year
        known = chosen & ~np.isnan(most_t)
        by_volume = chosen & ~known & ~np.isnan(volume_m3)
        inside = int((found.distance_km[chosen] == 0).sum())
        yield AccidentYear(
            layer=found.data.layer.id,
            year=int(year) or None,
            inside=inside,
            near=int(chosen.sum()) - inside,
            without_tonnes=int((chosen & ~known).sum()),
            least_t=least_t[known].sum() if known.any() else None,
            most_t=most_t[known].sum() if known.any() else None,
            by_volume=int(by_volume.sum()),
            volume_m3=volume_m3[by_volume].sum() if by_volume.any() else None,
        )


def substances(found: Finding) -> Iterator[Substance]:
    layer, rows = found.data.layer.id, found.rows
    dataset = found.data.shown_dataset
    for field in (field for field in dataset.fields if field.kind == "measurement"):
        flags = rows[f"{field.name}_flag"]
        values = found.numbers(field.name)[field.name][~flags.isin(FLAGS)].dropna()
        counts: dict[str, Any] = {
            flag.replace(" ", "_"): int((flags == flag).sum()) for flag in FLAGS
        }
        if len(values) or any(counts.values()):
            yield _substance(layer, field.label, field.unit or "", values, len(values), **counts)
    if {"parameter", "unit", "min", "max"} <= set(rows.columns):  # ranges from papers
        for (name, unit), papers in rows.groupby(["parameter", "unit"]):
            told = {"parameter": name, "unit": unit}
            label, shown_unit = (shown_value(dataset, told, column) for column in told)
            ends = _substance(
                layer, label, shown_unit, papers[["min", "max"]].stack().dropna(), len(papers)
            )
            yield ends.model_copy(update={"lowest": None}) if papers["min"].isna().any() else ends


def _substance(
    layer: str, name: str, unit: str, values: Any, count: int, **flags: int
) -> Substance:
    lowest, highest = (values.min(), values.max()) if len(values) else (None, None)
    return Substance(
        layer=layer,
        substance=name,
        unit=unit,
        measured=count,
        lowest=lowest,
        highest=highest,
        **flags,
    )


def area_report(inputs: AreaReportInputs, notes: Notes) -> AreaReportResult:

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
    found: dict[str, list[Finding]] = {kind: [] for kind in _LISTS.values()}
    for data in (data for data in layers if not data.layer.is_empty):
        found[_LISTS[data.layer.role]].append(Finding.of(data, vicinity))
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
        protected_areas_beyond=nearest_beyond(
            found["protected_areas"], Vicinity(outline, FARTHEST_KM)
        ),
        accidents_by_year=[
            row for one in found["accidents"] for row in accidents_by_year(one, notes)
        ],
        substances=[row for one in found["measurements"] for row in substances(one)],
        rules=list(rules_in(outline, today)),
        layers=list(map(_described, layers)),
        **{kind: listing(each) for kind, each in found.items()},
    )


def _geojson(shape: shapely.Geometry) -> dict[str, object]:
    return json.loads(shapely.to_geojson(shapely.transform(shape, lambda xy: xy.round(6))))


def _described(data: LayerData) -> LayerUsed:
    told = data.shown_dataset.model_dump(include={"source", "licence", "date", "is_selection"})
    return LayerUsed(
        id=data.layer.id, title=data.layer.title.text, is_empty=data.layer.is_empty, **told
    )
