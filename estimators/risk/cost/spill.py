"""One spill, described once and priced by each model."""

from collections.abc import Mapping
from typing import Annotated, Self

from pydantic import model_validator

from ecomarpol.common.errors import refusal
from ecomarpol.common.language import N_, _
from ecomarpol.estimators.core.inputs import Inputs, choice, field
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.risk.cost import boscem, etkin, fields
from ecomarpol.estimators.risk.cost.checks import given_twice
from ecomarpol.estimators.tables import one_row, table

_OILS = {row["oil_type"]: row["label"] for row in table("spill_oils")}
_SITES = {factor: boscem.categories(factor) for factor in boscem.SITE_FACTORS}
_RESPONSE_OF_METHOD = {
    "dispersants": "dispersant_low",
    "in_situ_burning": "burn_50",
    "natural": "mechanical_0",
}
_ALTERNATIVES = (
    ("outflow_t", "volume_m3"),
    ("shoreline", "shoreline_km"),
    *((factor, f"{factor}_shares") for factor in boscem.SITE_FACTORS),
)
_MIXED = N_("For a site of mixed kinds: shares that add to 1.")
_WORDS_OF_ASSUMPTIONS = (
    *(N_("etkin"), N_("boscem")),
    *(N_("crude"), N_("heavy_oil"), N_("light_fuel"), N_("no2_diesel"), N_("no6_fuel")),
)
_Shares = dict[str, float] | None


class Spill(Inputs):
    outflow_t: Annotated[
        float | None, field("Oil spilled", "Or give its volume.", unit="t", ge=0, le=1e7)
    ] = None
    volume_m3: Annotated[
        float | None, field("Volume spilled", "In place of tonnes.", unit="m³", ge=0, le=1e7)
    ] = None
    density_t_m3: Annotated[
        float | None,
        field("Density", "Typical of the oil unless given.", unit="t/m³", ge=0.5, le=1.2),
    ] = None
    oil_type: Annotated[str | None, choice("Oil", "Crude unless given.", _OILS)] = None

    nation: fields.Nation = None
    location: Annotated[str | None, fields.LOCATION] = None
    method: Annotated[str | None, fields.METHOD] = None
    shoreline: Annotated[str | None, fields.SHORELINE] = None
    shoreline_km: Annotated[
        float | None,
        field("Length of shore oiled", "In place of its class.", unit="km", ge=0, le=50_000),
    ] = None
    local_factor: Annotated[
        float, field("Local factor", "Scales the clean-up cost. 1 unless given.", gt=0, le=100)
    ] = 1
    monotone: Annotated[bool, fields.MONOTONE] = False

    response: Annotated[
        str | None,
        choice("Response", "Follows the clean-up method unless given.", boscem.RESPONSES),
    ] = None
    medium: Annotated[
        str | None, choice("Ground", "Open water and shore unless given.", _SITES["medium"])
    ] = None
    socioeconomic: Annotated[
        str | None, choice("Value to people", "Moderate unless given.", _SITES["socioeconomic"])
    ] = None
    freshwater: Annotated[
        str | None, choice("Use of fresh water", "Non-specific unless given.", _SITES["freshwater"])
    ] = None
    wildlife: Annotated[
        str | None, choice("Habitat", "River or stream unless given.", _SITES["wildlife"])
    ] = None
    medium_shares: Annotated[
        _Shares, field("Ground", _MIXED), fields.shares_reader(_SITES["medium"])
    ] = None
    socioeconomic_shares: Annotated[
        _Shares, field("Value to people", _MIXED), fields.shares_reader(_SITES["socioeconomic"])
    ] = None
    freshwater_shares: Annotated[
        _Shares, field("Use of fresh water", _MIXED), fields.shares_reader(_SITES["freshwater"])
    ] = None
    wildlife_shares: Annotated[
        _Shares, field("Habitat", _MIXED), fields.shares_reader(_SITES["wildlife"])
    ] = None
    convention: Annotated[
        str,
        choice("Convention", "The other only reproduces a published example.", boscem.CONVENTIONS),
    ] = "etkin"

    @model_validator(mode="after")
    def _say_each_thing_once(self) -> Self:
        if self.outflow_t is None and self.volume_m3 is None:
            raise refusal("outflow_t", _("Is required, unless the volume is given."))
        for one, other in _ALTERNATIVES:
            if getattr(self, one) is not None and getattr(self, other) is not None:
                raise given_twice(self, one, other)
        return self


def spilled_t(spill: Spill, notes: Notes) -> float:
    if spill.volume_m3 is None:
        return spill.outflow_t or 0.0
    return spill.volume_m3 * _density_t_m3(spill, notes)


def spilled_m3(spill: Spill, notes: Notes) -> float:
    if spill.outflow_t is None:
        return spill.volume_m3 or 0.0
    return spill.outflow_t / _density_t_m3(spill, notes)


def by_etkin_usd1999(spill: Spill, notes: Notes) -> float:
    location: str | Mapping[str, float] = spill.location or fields.weights_or(
        "location_weights", None, etkin.LOCATION_WEIGHTS, notes
    )
    named = spill.shoreline
    if spill.shoreline_km is not None:
        named = etkin.shoreline_class(spill.shoreline_km)
    shoreline: str | Mapping[str, float] = named or fields.weights_or(
        "shoreline_weights", None, etkin.SHORELINE_WEIGHTS, notes
    )
    cost = etkin.cleanup_cost_usd1999(
        spilled_t(spill, notes),
        notes,
        nation=fields.nation_or_default(spill.nation, notes),
        oil_type=_oil_class(spill, "etkin", notes),
        method=notes.text("method", spill.method),
        location=location,
        shoreline=shoreline,
        monotone=spill.monotone,
    )
    return spill.local_factor * float(cost)


def by_boscem(spill: Spill, notes: Notes) -> boscem.BoscemCost:
    oil_type = _oil_class(spill, "boscem", notes)
    response = "mechanical_10"
    if oil_type != "volatile_distillate":
        response = _RESPONSE_OF_METHOD.get(spill.method or "", response)
    return boscem.boscem_cost(
        spilled_m3(spill, notes),
        notes,
        oil_type=oil_type,
        response=notes.given_or("response", spill.response, response),
        site={
            factor: getattr(spill, factor) or getattr(spill, f"{factor}_shares")
            for factor in boscem.SITE_FACTORS
        },
        convention=spill.convention,
    )


def _density_t_m3(spill: Spill, notes: Notes) -> float:
    oil = one_row("spill_oils", oil_type=notes.text("oil_type", spill.oil_type))
    return notes.given_or("density_t_m3", spill.density_t_m3, float(oil["density_t_m3"]))


def _oil_class(spill: Spill, model: str, notes: Notes) -> str:
    named = notes.text("oil_type", spill.oil_type)
    nearest = one_row("spill_oils", oil_type=named)[f"{model}_oil"]
    return named if nearest == named else notes.assume(f"spill_oil_class.{model}", nearest)
