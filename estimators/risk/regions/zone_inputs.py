"""What `regional-risk` takes."""

import re
from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import BeforeValidator, Field, ValidationInfo, field_validator

from ecomarpol.common.errors import refusal
from ecomarpol.common.language import N_, _
from ecomarpol.common.typed_text import quoted, read_choice, read_number
from ecomarpol.common.validation import validate
from ecomarpol.estimators.core.estimator import EstimatorInputs
from ecomarpol.estimators.core.inputs import Inputs, choice, field
from ecomarpol.estimators.risk import cost
from ecomarpol.estimators.risk.outflow.tanker import Tanker
from ecomarpol.estimators.risk.regions.frequency import CAUSES, SHIP_TYPES, ZONES

_Box = tuple[float, float, float, float]
_REFERENCE_OUTFLOWS = {"reference": "tables/risk_reference_outflows.csv"}


def _share(title: str, description: str) -> Any:
    return field(title, description, ge=0, le=1)


class _ShareInputs(Inputs):
    tanker_share: Annotated[
        float | None,
        _share(N_("Tankers’ share"), N_("Of all casualties, from 0 to 1. World: 0.131.")),
    ] = None
    collision_share: Annotated[
        float | None, _share(N_("Collisions’ share"), N_("Of all casualties. World: 0.211."))
    ] = None
    grounding_share: Annotated[
        float | None, _share(N_("Groundings’ share"), N_("Of all casualties. World: 0.218."))
    ] = None

    @field_validator("*", mode="before")
    @classmethod
    def _read_fractions(cls, value: Any, info: ValidationInfo) -> Any:
        """A share may be written 909/6953 or 13 %."""
        if not (str(info.field_name).endswith("_share") and isinstance(value, str)):
            return value
        part, slash, whole = re.sub(r"%\s*$", "/100", value).partition("/")
        if slash and not read_number(whole):
            raise ValueError(_("Divides by zero."))
        return read_number(part) / read_number(whole) if slash else value


class ZoneSettings(_ShareInputs):
    ship_years: Annotated[
        float | None,
        field(
            "Exposure",
            "Time that all ships spent in the whole zone, over the same period as the counts.",
            unit="ship-years",
            ge=0.001,
            le=1e8,
        ),
    ] = None


def _read_settings(given: object) -> dict[str, ZoneSettings]:
    if not isinstance(given, Mapping):
        raise ValueError(_("Must be a set of zone ids, each with its shares or exposure."))
    settings = {}
    for name, values in given.items():
        zone_id = read_choice(name, ZONES)
        if zone_id in settings:
            raise refusal(zone_id, _("Is given twice, in different spellings."))
        settings[zone_id] = validate(ZoneSettings, values, prefix=zone_id)
    return settings


def _read_box(given: object) -> _Box:
    parts: Any = given
    if isinstance(given, str):
        text = given.strip(" []()")
        # Commas are decimal marks only if something else parts the four numbers.
        splits = (re.split(between, text) for between in (r"\s*;\s*", r",?\s+", r"\s*,\s*"))
        parts = next((split for split in splits if len(split) == 4), None)
    if not isinstance(parts, list | tuple) or len(parts) != 4:
        raise ValueError(
            _("Must be four numbers: west, south, east, north; got {given}.", given=quoted(given))
        )
    west, south, east, north = (read_number(part, most=180) for part in parts)
    if max(abs(west), abs(east)) > 180 or west == east or not -90 <= south < north <= 90:
        raise ValueError(
            _(
                "Must be west, south, east, north: two different longitudes from -180 to 180, and "
                "latitudes from -90 to 90, the southern first."
            )
        )
    return west, south, east, north


def _read_weights(given: object) -> object:
    if not isinstance(given, Mapping):
        raise ValueError(_("Must be a set of classes, each with its weight."))
    return {name: read_number(weight, most=1) for name, weight in given.items()}


_Weights = Annotated[dict[str, float], BeforeValidator(_read_weights)]


class RegionalRiskInputs(_ShareInputs, EstimatorInputs):
    """Give at most one of `zone_id`, `sea`, a point and `bbox`. With none, all zones count."""

    zone_id: Annotated[
        list[str] | None, choice("Zones", "Their figures are added up.", ZONES, many=True)
    ] = None
    sea: Annotated[
        str | None, field("Sea", "Such as Aegean, North Sea or Gulf of Mexico.", max_length=100)
    ] = None
    lat: Annotated[
        float | None, field("Latitude", "South is negative.", unit="°", ge=-90, le=90)
    ] = None
    lon: Annotated[
        float | None, field("Longitude", "West is negative.", unit="°", ge=-180, le=180)
    ] = None
    bbox: Annotated[
        Annotated[_Box, BeforeValidator(_read_box)] | None,
        field("Box", "West, south, east, north, such as 19, 34, 30, 41.", unit="°"),
    ] = None
    period: Annotated[
        str | None,
        field(
            "Period",
            "Such as 2008, 2007-2009 or 2006H2-2010H1. The counts run from 2006 to May 2010.",
            max_length=40,
        ),
    ] = None
    ship_type: Annotated[
        str | None, choice("Ship type", "Modelled from its share in the world.", SHIP_TYPES)
    ] = None
    cause: Annotated[
        str | None, choice("Cause", "Modelled from its share in the world.", CAUSES)
    ] = None

    ship: Annotated[
        Tanker | None, field("Tanker", "Stands for every tanker, in place of the reference.")
    ] = None
    outflows: Annotated[
        str | None,
        choice(
            "Outflow cases",
            "Those of the reference tanker, which are also the default. Not with `ship`.",
            _REFERENCE_OUTFLOWS,
        ),
    ] = None
    zone_settings: Annotated[
        dict[str, ZoneSettings],
        BeforeValidator(_read_settings),
        field("Settings by zone", "Shares and exposure, by zone id."),
    ] = Field(default_factory=dict)

    add_cleanup: Annotated[
        bool,
        field("Add Etkin’s clean-up cost", "Any of that model’s inputs also adds it."),
    ] = False
    nation: Annotated[
        str | None,
        field("Nation or region", "Of Etkin’s costs. By default, each zone’s.", max_length=100),
    ] = None
    oil_type: Annotated[str | None, choice("Oil", "Crude unless given.", cost.OIL_TYPES)] = None
    method: Annotated[
        str | None, choice("Clean-up method", "Mechanical unless given.", cost.METHODS)
    ] = None
    location_weights: Annotated[
        _Weights | None, field("Location weights", "By default, those of the risk index A.")
    ] = None
    shoreline_weights: Annotated[
        _Weights | None, field("Shoreline weights", "By default, those of the risk index A.")
    ] = None

    overdispersion: Annotated[
        bool,
        field(
            "Widen intervals by the counts’ scatter", "If not, they are exact Poisson intervals."
        ),
    ] = True
    series: Annotated[
        str,
        choice(
            "Trend is tested on",
            "Rates allow for the last period having five months.",
            {"rates": "Rates", "counts": "Raw half-year counts"},
        ),
    ] = "rates"
    p_value: Annotated[
        str,
        choice(
            "p of the trend",
            "It can be exact only where no two values are equal.",
            {"normal": "Normal approximation", "exact": "Exact"},
        ),
    ] = "normal"
    kappa: Annotated[
        float | None,
        _share(
            N_("Kappa"),
            N_("The share of tanker collisions and groundings that breach a laden hull."),
        ),
    ] = None
    large_spills_2006_2009: Annotated[
        int | None,
        field(
            "Spills over 700 t, 2006-2009", "In the world; kappa is fitted to it.", ge=1, le=1000
        ),
    ] = None
    collision_grounding_share: Annotated[
        float | None,
        field("Their share from collision or grounding", "For the fit of kappa.", ge=0.001, le=1),
    ] = None
    casualties_2006_2009: Annotated[
        int | None,
        field(
            "World casualties, 2006-2009",
            "If given, kappa is fitted to these, with the three shares taken as theirs.",
            ge=1,
            le=10**7,
        ),
    ] = None

    @field_validator("period", mode="before")
    @classmethod
    def _year_as_text(cls, value: Any) -> Any:
        return str(value) if isinstance(value, int) else value
