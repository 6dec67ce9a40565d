"""`spill-cost`: what one spill costs, by three models that count different things."""

from dataclasses import asdict
from typing import Annotated, Any

from pydantic import Field

from ecomarpol.common.language import N_, _
from ecomarpol.estimators.core.estimate import Result
from ecomarpol.estimators.core.estimator import Estimator, EstimatorInputs
from ecomarpol.estimators.core.inputs import choice, field
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.wording import rounded
from ecomarpol.estimators.risk.cost import etkin, imo, prices
from ecomarpol.estimators.risk.cost.spill import Spill, by_boscem, by_etkin_usd1999, spilled_t
from ecomarpol.gis_layers import Track

MODELS = {"etkin2000": N_("Etkin 2000"), "imo_mepc62": N_("IMO function"), "boscem": "EPA BOSCEM"}
_COVERS = {
    "etkin2000": N_("Clean-up only"),
    "imo_mepc62": N_("Clean-up and compensation"),
    "boscem": N_("Response and all damage, US inland"),
}
_LARGEST_TANKER_SPILL_T = 287_000  # Atlantic Empress, 1979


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


_Priced = tuple[float, int, dict[str, Any]]
"""A cost, its price year, and the model's own fields of the result."""


def _etkin(spill: Spill, notes: Notes) -> _Priced:
    tonnes, cost = spilled_t(spill, notes), by_etkin_usd1999(spill, notes)
    if not spill.monotone and etkin.sized_tonnes(tonnes) < etkin.sized_tonnes(
        tonnes, monotone=True
    ):
        notes.warn(
            _(
                "Etkin's cost steps down at the edges of her size bands, and some smaller spills "
                "cost more than this one. To rank spills, set monotone (never let a larger spill "
                "cost less)."
            )
        )
    unit_cost = cost / tonnes if tonnes else None
    figures = {"outflow_t": tonnes, "cost_usd1999": cost, "unit_cost_usd1999_per_t": unit_cost}
    return cost, etkin.PRICE_YEAR, figures


def _imo(spill: Spill, notes: Notes) -> _Priced:
    tonnes = spilled_t(spill, notes)
    cost = float(imo.imo_cost_usd2009(tonnes, notes))
    return cost, imo.PRICE_YEAR, {"outflow_t": tonnes, "cost_usd2009": cost}


def _boscem(spill: Spill, notes: Notes) -> _Priced:
    cost = by_boscem(spill, notes)
    if spill.convention == "avgerinos":
        notes.warn(
            _(
                "Avgerinos's convention counts the effect of the response twice and ignores the "
                "ground. Use it only to reproduce his figures."
            )
        )
    year = int(notes.text("boscem_price_year"))
    return cost.total_usd, year, asdict(cost) | {"total_usd": cost.total_usd}


_PRICERS = {"etkin2000": _etkin, "imo_mepc62": _imo, "boscem": _boscem}


def _compute(inputs: SpillCostInputs, track: Track | None, notes: Notes) -> SpillCostResult:
    costs = []
    figures: dict[str, Any] = {}
    for model in [inputs.model] if inputs.model else MODELS:
        cost, year, own_figures = _PRICERS[model](inputs, notes)
        figures |= own_figures
        if inputs.model:
            figures["cost_usd2025"] = cost * prices.price_factor(year, 2025)
        to_year = inputs.to_year
        costs.append(
            ModelCost(
                model=model,
                covers=_(_COVERS[model]),
                price_year=year,
                cost_usd=cost,
                cost_usd_today=cost * prices.today_factor(year, notes),
                cost_usd_to_year=(
                    None if to_year is None else cost * prices.price_factor(year, to_year)
                ),
            )
        )
    if spilled_t(inputs, Notes(notes.estimator)) > _LARGEST_TANKER_SPILL_T:
        notes.warn(
            _(
                "No tanker has spilled more than about {largest_tanker_spill_t} t, so this cost is "
                "an extrapolation.",
                largest_tanker_spill_t=rounded(_LARGEST_TANKER_SPILL_T),
            )
        )
    return SpillCostResult(models=costs, today_year=prices.today_year(), **figures)


SPILL_COST = Estimator(
    name="spill-cost",
    title="Cost of a spill",
    summary="What an oil spill costs by three published models, side by side.",
    input_model=SpillCostInputs,
    result_model=SpillCostResult,
    compute=_compute,
    example={
        "outflow_t": 15175.91,
        "oil_type": "crude",
        "location": "nearshore",
        "shoreline": "500",
        "density_t_m3": 0.8143,
        "response": "mechanical_0",
    },
)
