"""What an area report holds."""

from typing import Any

from pydantic import Field

from ecomarpol.estimators.core.estimate import Result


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
