"""What `accident-risk` takes."""

import re
from typing import Annotated, Any

from pydantic import BeforeValidator, PlainValidator, WithJsonSchema

from ecomarpol.common.language import N_, _
from ecomarpol.common.typed_text import read_number
from ecomarpol.estimators.core.estimator import EstimatorInputs
from ecomarpol.estimators.core.inputs import choice, field
from ecomarpol.estimators.risk.regions.accident_table import (
    SIZE_UNITS,
    AccidentTable,
    listed_accidents,
)
from ecomarpol.estimators.risk.regions.polygons import REGION_KINDS

MAX_THRESHOLDS = 10
_ACCIDENT_SCHEMA = {
    "type": "object",
    "properties": {"date": {"type": "string"}}
    | {name: {"type": "number"} for name in ("lat", "lon", "size_t")},
}

_Text = Annotated[str, BeforeValidator(lambda one: str(one) if isinstance(one, int) else one)]


def _read_thresholds(given: object) -> list[float]:
    parts: Any = given if isinstance(given, list) else [given]
    if isinstance(given, str):
        parts = re.split(r"\s*;\s*|,?\s+", given.strip(" ;,"))
        if len(parts) == 1 and "," in given and not given.strip().startswith("0,"):
            raise ValueError(_("Put a space after each comma of a list, and write 2,5 as 2.5."))
    if not 0 < len(parts) <= MAX_THRESHOLDS:
        raise ValueError(_("Must be 1 to {most_thresholds} sizes.", most_thresholds=MAX_THRESHOLDS))
    sizes_t = sorted({read_number(part) for part in parts})
    if sizes_t[0] <= 0:
        raise ValueError(_("Each size must be more than 0."))
    return sizes_t


def _text(title: str, description: str) -> Any:
    return field(title, description, max_length=200)


class AccidentRiskInputs(EstimatorInputs):
    """Give the accidents as a table, or as the list `accidents`."""

    accidents: Annotated[
        Annotated[
            AccidentTable,
            PlainValidator(listed_accidents),
            WithJsonSchema({"type": "array", "items": _ACCIDENT_SCHEMA}),
        ]
        | None,
        field("Accidents", "Each with date, lat, lon and, if known, size_t."),
    ] = None
    sample: Annotated[
        str | None,
        choice("Sample", "In place of your own accidents.", {"synthetic": "Synthetic accidents"}),
    ] = None

    regions: Annotated[
        str | None,
        choice("Regions", "The zones, unless a grid, a layer or polygons are given.", REGION_KINDS),
    ] = None
    grid_deg: Annotated[
        float | None, field("Cell size", "1 unless given.", unit="°", ge=0.01, le=90)
    ] = None
    layer: Annotated[str | None, _text(N_("Layer"), N_("Each of its outlines is a region."))] = None
    polygons: Annotated[
        dict[str, Any] | None, field("Polygons", "GeoJSON, in degrees of WGS 84.")
    ] = None
    name_property: Annotated[
        str | None,
        _text(N_("Property that names them"), N_("Found by itself if it is called name.")),
    ] = None

    start: Annotated[
        _Text | None,
        _text(N_("Records start"), N_("A year or a date. By default, from the table.")),
    ] = None
    end: Annotated[_Text | None, _text(N_("Records end"), N_("That year or day is included."))] = (
        None
    )
    filter_column: Annotated[
        str | None, _text(N_("Only rows in which the column"), N_("Its heading, such as threat."))
    ] = None
    filter_value: Annotated[
        _Text | None, _text(N_("… has the value"), N_("Such as Oil. Part several by semicolons."))
    ] = None

    date_column: Annotated[str | None, _text(N_("Date column"), N_("Its heading."))] = None
    lat_column: Annotated[str | None, _text(N_("Latitude column"), N_("Its heading."))] = None
    lon_column: Annotated[str | None, _text(N_("Longitude column"), N_("Its heading."))] = None
    size_column: Annotated[str | None, _text(N_("Size column"), N_("Its heading."))] = None
    date_order: Annotated[
        str | None,
        choice(
            "Order of dates",
            "By default, that which suits most rows.",
            {"day_first": "Day first", "month_first": "Month first"},
        ),
    ] = None
    size_unit: Annotated[
        str | None, choice("Unit of sizes", "By default, that which the table names.", SIZE_UNITS)
    ] = None
    spill_density_t_m3: Annotated[
        float | None, field("Density", "Turns volumes into tonnes.", unit="t/m³", ge=0.3, le=3)
    ] = None
    thresholds_t: Annotated[
        Annotated[list[float], BeforeValidator(_read_thresholds)] | None,
        field("Sizes to count from", "Such as 1, 7, 700.", unit="t"),
    ] = None
    overdispersion: Annotated[
        bool,
        field(
            "Widen intervals by the counts’ scatter", "If not, they are exact Poisson intervals."
        ),
    ] = True


_MOST_THRESHOLDS = MAX_THRESHOLDS  # SHIM
