"""One spill, described once and priced by each model."""

from collections.abc import Iterator
from functools import partial
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from ecomarpol.common.errors import refusal
from ecomarpol.common.language import N_, _, listed, pgettext
from ecomarpol.common.units import M3_PER_US_GALLON
from ecomarpol.estimators.core.coefficients import describe
from ecomarpol.estimators.core.estimate import Result
from ecomarpol.estimators.core.estimator import EstimatorInputs
from ecomarpol.estimators.core.inputs import Inputs, choice, field, refuse_both
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.wording import rounded
from ecomarpol.estimators.methods import spill_cost as methods
from ecomarpol.estimators.methods.spill_risk import LOCATION_WEIGHTS, SHORELINE_WEIGHTS
from ecomarpol.estimators.risk import cost
from ecomarpol.estimators.tables import one_row, rows, table

RESPONSES = {
    "mechanical_0": N_("Mechanical, none recovered"),
    "mechanical_10": N_("Mechanical, 10% recovered"),
    "mechanical_20": N_("Mechanical, 20% recovered"),
    "mechanical_50": N_("Mechanical, 50% recovered"),
    "dispersant_low": N_("Dispersants, little effect"),
    "dispersant_high": N_("Dispersants, great effect"),
    "burn_50": N_("Burning, 50% removed"),
    "burn_80": N_("Burning, 80% removed"),
}
CONVENTIONS = {"etkin": N_("Etkin's"), "avgerinos": N_("As Avgerinos computed it")}

MODELS = {"etkin2000": N_("Etkin 2000"), "imo_mepc62": N_("IMO function"), "boscem": "EPA BOSCEM"}
_COVERS = {
    "etkin2000": N_("Clean-up only"),
    "imo_mepc62": N_("Clean-up and compensation"),
    "boscem": N_("Response and all damage, US inland"),
}
_DENSITY_MARGIN_T_M3 = 0.1
_LARGEST_TANKER_SPILL_T = 287_000  # Atlantic Empress, 1979

_OILS = {row["oil_type"]: row["label"] for row in table("spill_oils")}
SITES = {
    factor: {row["category"]: row["label"] for row in rows("boscem_modifiers", factor=factor)}
    for factor in ("medium", "socioeconomic", "freshwater", "wildlife")
}
_RESPONSE_OF_METHOD = {
    "dispersants": "dispersant_low",
    "in_situ_burning": "burn_50",
    "natural": "mechanical_0",
}
_ALTERNATIVES = (
    ("outflow_t", "volume_m3"),
    ("shoreline", "shoreline_km"),
    *((factor, f"{factor}_shares") for factor in SITES),
)
_MIXED = N_("For a site of mixed kinds: shares that add to 1.")
_WORDS_OF_ASSUMPTIONS = (
    *(N_("etkin"), N_("boscem"), N_("response"), N_("environmental")),
    *(N_("socioeconomic"), N_("freshwater"), N_("wildlife")),
    *(N_("open_water_shore"), N_("moderate"), N_("non_specific"), N_("river_stream")),
    *(N_("crude"), N_("heavy_oil"), N_("light_fuel"), N_("no2_diesel"), N_("no6_fuel")),
)
_Shares = dict[str, float] | None

_Priced = tuple[float, int, dict[str, Any]]
"""A cost, its price year, and the model's own fields of the result."""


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

    nation: cost.Nation = None
    location: Annotated[str | None, cost.LOCATION] = None
    method: Annotated[str | None, cost.METHOD] = None
    shoreline: Annotated[str | None, cost.SHORELINE] = None
    shoreline_km: Annotated[
        float | None,
        field("Length of shore oiled", "In place of its class.", unit="km", ge=0, le=50_000),
    ] = None
    local_factor: Annotated[
        float, field("Local factor", "Scales the clean-up cost. 1 unless given.", gt=0, le=100)
    ] = 1
    monotone: Annotated[bool, cost.MONOTONE] = False

    response: Annotated[
        str | None,
        choice("Response", "Follows the clean-up method unless given.", RESPONSES),
    ] = None
    medium: Annotated[
        str | None, choice("Ground", "Open water and shore unless given.", SITES["medium"])
    ] = None
    socioeconomic: Annotated[
        str | None, choice("Value to people", "Moderate unless given.", SITES["socioeconomic"])
    ] = None
    freshwater: Annotated[
        str | None, choice("Use of fresh water", "Non-specific unless given.", SITES["freshwater"])
    ] = None
    wildlife: Annotated[
        str | None, choice("Habitat", "River or stream unless given.", SITES["wildlife"])
    ] = None
    medium_shares: Annotated[
        _Shares, field("Ground", _MIXED), cost.shares_reader(SITES["medium"])
    ] = None
    socioeconomic_shares: Annotated[
        _Shares, field("Value to people", _MIXED), cost.shares_reader(SITES["socioeconomic"])
    ] = None
    freshwater_shares: Annotated[
        _Shares, field("Use of fresh water", _MIXED), cost.shares_reader(SITES["freshwater"])
    ] = None
    wildlife_shares: Annotated[
        _Shares, field("Habitat", _MIXED), cost.shares_reader(SITES["wildlife"])
    ] = None
    convention: Annotated[
        str,
        choice("Convention", "The other only reproduces a published example.", CONVENTIONS),
    ] = "etkin"

    @model_validator(mode="after")
    def _say_each_thing_once(self) -> Self:
        if self.outflow_t is None and self.volume_m3 is None:
            raise refusal("outflow_t", _("Is required, unless the volume is given."))
        refuse_both(self, *_ALTERNATIVES)
        return self


class SpillCostInputs(EstimatorInputs, Spill):
    model: Annotated[str | None, choice("Model", "All three unless given.", MODELS)] = None
    to_year: Annotated[
        int | None,
        field("Another price year", "Also give each cost in this year's dollars.", ge=0, le=9999),
    ] = None


class ModelCost(Result):
    model: str
    covers: str
    price_year: int
    cost_usd: float = Field(description="In dollars of `price_year`")
    cost_usd_today: float = Field(description="In dollars of `today_year`")
    cost_usd_to_year: float | None = Field(description="In dollars of `to_year`, if given")


class SpillCostResult(Result):
    """The figures of a model that was not asked for are null."""

    models: list[ModelCost]
    today_year: int = Field(description="The last year of the bundled US consumer price index")
    cost_usd2025: float | None = Field(None, description="Of the one `model`, if it is named")
    outflow_t: float | None = None
    cost_usd1999: float | None = Field(None, description="Etkin 2000")
    unit_cost_usd1999_per_t: float | None = None
    cost_usd2009: float | None = Field(None, description="The IMO function")
    total_usd: float | None = Field(None, description="BOSCEM: the sum of the next three")
    response_usd: float | None = None
    socioeconomic_usd: float | None = None
    environmental_usd: float | None = None
    gallons: float | None = None


def spill_cost(inputs: SpillCostInputs, notes: Notes) -> SpillCostResult:
    years, to_year = methods.consumer_prices(), inputs.to_year
    pricers = {"etkin2000": _etkin, "imo_mepc62": _imo, "boscem": _boscem}
    costs = []
    figures: dict[str, Any] = {}
    for model in [inputs.model] if inputs.model else MODELS:
        usd, year, own_figures = pricers[model](inputs, notes)
        figures |= own_figures
        if inputs.model:
            figures["cost_usd2025"] = usd * methods.price_factor(year, 2025)
        if to_year is not None and to_year not in years:
            message = _(
                "Must be from {least} to {most}; got {given}.",
                least=min(years),
                most=max(years),
                given=to_year,
            )
            raise refusal("to_year", message)
        costs.append(
            ModelCost(
                model=model,
                covers=_(_COVERS[model]),
                price_year=year,
                cost_usd=usd,
                cost_usd_today=usd * cost.today_factor(year, notes),
                cost_usd_to_year=to_year and usd * methods.price_factor(year, to_year),
            )
        )
    if _spilled_t(inputs, Notes(notes.estimator)) > _LARGEST_TANKER_SPILL_T:
        notes.warn(
            _(
                "No tanker has spilled more than about {largest_tanker_spill_t} t, so this cost is "
                "an extrapolation.",
                largest_tanker_spill_t=rounded(_LARGEST_TANKER_SPILL_T),
            )
        )
    notes.warn(*_contradictions(inputs))
    return SpillCostResult(models=costs, today_year=cost.today_year(), **figures)


def _contradictions(spill: Spill) -> Iterator[str]:
    if spill.oil_type and spill.density_t_m3:
        usual_t_m3 = float(one_row("spill_oils", oil_type=spill.oil_type)["density_t_m3"])
        if abs(spill.density_t_m3 - usual_t_m3) > _DENSITY_MARGIN_T_M3:
            yield _(
                "A density of {given:g} t/m³ is unlike this oil’s, about {usual:g} t/m³.",
                given=spill.density_t_m3,
                usual=usual_t_m3,
            )
    usual = _RESPONSE_OF_METHOD.get(spill.method or "", "mechanical")
    if spill.method and spill.response and not spill.response.startswith(usual.split("_")[0]):
        yield _("The response is not of the clean-up method, so the models price different work.")


def _etkin(spill: Spill, notes: Notes) -> _Priced:
    tonnes, shoreline = _spilled_t(spill, notes), spill.shoreline
    if spill.shoreline_km is not None:
        shoreline = methods.etkin_shoreline_class(spill.shoreline_km)
    price = cost.cleanup_price(
        notes,
        location=spill.location
        or cost.weights_or("location_weights", None, LOCATION_WEIGHTS, notes),
        shoreline=shoreline or cost.weights_or("shoreline_weights", None, SHORELINE_WEIGHTS, notes),
        nation=cost.nation_or_default(spill.nation, notes),
        oil_type=_oil_class(spill, "etkin", notes),
        method=notes.text("method", spill.method),
        monotone=spill.monotone,
    )
    by_size = partial(methods.etkin_cleanup_usd1999, tonnes, base_usd_t=1)
    if not spill.monotone and by_size() < by_size(monotone=True):
        notes.warn(
            _(
                "Etkin's cost steps down at the edges of her size bands, and some smaller spills "
                "cost more than this one. To rank spills, set monotone (never let a larger spill "
                "cost less)."
            )
        )
    usd = spill.local_factor * float(price(tonnes))
    unit_cost = usd / tonnes if tonnes else None
    figures = {"outflow_t": tonnes, "cost_usd1999": usd, "unit_cost_usd1999_per_t": unit_cost}
    return usd, methods.ETKIN_PRICE_YEAR, figures


def _imo(spill: Spill, notes: Notes) -> _Priced:
    tonnes = _spilled_t(spill, notes)
    usd = float(cost.imo_price(notes)(tonnes))
    return usd, methods.IMO_PRICE_YEAR, {"outflow_t": tonnes, "cost_usd2009": usd}


def _boscem(spill: Spill, notes: Notes) -> _Priced:
    oil_type = _oil_class(spill, "boscem", notes)
    gallons = _spilled_m3(spill, notes) / M3_PER_US_GALLON
    response = _response(spill, oil_type, notes)
    tabled = methods.boscem_rates_usd_gal(gallons, oil_type, response)._asdict()
    rates = [notes.coefficient(f"boscem_usd_gal.{part}", rate) for part, rate in tabled.items()]
    modifiers = {}
    if spill.convention == "avgerinos":
        modifiers["medium"] = methods.boscem_effectiveness(oil_type, response)
        notes.warn(
            _(
                "Avgerinos's convention counts the effect of the response twice and ignores the "
                "ground. Use it only to reproduce his figures."
            )
        )
    modifiers |= {
        name: _site_modifier(spill, name, notes) for name in SITES if name not in modifiers
    }
    parts = methods.boscem_cost_usd(gallons, methods.BoscemParts(*rates), **modifiers)
    figures = {f"{part}_usd": usd for part, usd in parts._asdict().items()}
    figures |= {"gallons": gallons, "total_usd": sum(parts)}
    return sum(parts), int(notes.text("boscem_price_year")), figures


def _response(spill: Spill, oil_type: str, notes: Notes) -> str:
    known = dict.fromkeys(
        row["response"] for row in rows("boscem_response_costs", oil_type=oil_type)
    )
    usual = "mechanical_10"
    if oil_type != "volatile_distillate":
        usual = _RESPONSE_OF_METHOD.get(spill.method or "", usual)
    if (response := notes.given_or("response", spill.response, usual)) not in known:
        message = _(
            "For {oil}, BOSCEM has rates only for {responses}.",
            oil=_(_OILS[oil_type]),
            responses=listed(f"{_(RESPONSES[name])} ({name})" for name in known),
        )
        raise refusal("response", message)
    return response


def _site_modifier(spill: Spill, factor: str, notes: Notes) -> float:
    if not (category := getattr(spill, factor) or getattr(spill, f"{factor}_shares")):
        word = pgettext("kind of ground", "medium") if factor == "medium" else _(factor)
        label = _(describe("boscem_site")["label"]).format(word)
        default = one_row("boscem_modifiers", factor=factor, is_default="1")["category"]
        category = notes.assume(f"boscem_site.{factor}", default, {"label": label})
    return methods.boscem_modifier(factor, category)


def _spilled_t(spill: Spill, notes: Notes) -> float:
    if spill.volume_m3 is None:
        return spill.outflow_t or 0.0
    return spill.volume_m3 * _density_t_m3(spill, notes)


def _spilled_m3(spill: Spill, notes: Notes) -> float:
    if spill.outflow_t is None:
        return spill.volume_m3 or 0.0
    return spill.outflow_t / _density_t_m3(spill, notes)


def _density_t_m3(spill: Spill, notes: Notes) -> float:
    oil = one_row("spill_oils", oil_type=notes.text("oil_type", spill.oil_type))
    return notes.given_or("density_t_m3", spill.density_t_m3, float(oil["density_t_m3"]))


def _oil_class(spill: Spill, model: str, notes: Notes) -> str:
    named = notes.text("oil_type", spill.oil_type)
    nearest = one_row("spill_oils", oil_type=named)[f"{model}_oil"]
    return named if nearest == named else notes.assume(f"spill_oil_class.{model}", nearest)
