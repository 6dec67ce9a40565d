"""What an area report holds, and the MARPOL rules that are stricter there than on the open sea."""

from collections.abc import Iterator
from datetime import date
from typing import Any

import shapely
from pydantic import Field

from ecomarpol.common.language import N_, _
from ecomarpol.estimators.core.estimate import Result
from ecomarpol.estimators.footprint.along_track.names import area_name
from ecomarpol.gis_layers.geography.areas import regulated_areas
from ecomarpol.gis_layers.geography.vicinity import Vicinity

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
