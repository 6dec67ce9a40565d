"""`risk-index`: Avgerinos's index A, a tanker's outflow priced and weighted by its accidents."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Annotated, Self

from pydantic import BeforeValidator, ConfigDict, Field, model_validator

from ecomarpol.common.errors import refusal
from ecomarpol.common.language import N_, _
from ecomarpol.estimators.core.estimate import Result
from ecomarpol.estimators.core.estimator import Estimator, EstimatorInputs
from ecomarpol.estimators.core.inputs import choice, field
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.risk.cost import etkin, fields, imo, outflow_sources, prices
from ecomarpol.estimators.risk.cost.checks import given_twice
from ecomarpol.estimators.risk.cost.index_a import DAMAGE_WEIGHTS, Spills, Terms, yearly_terms
from ecomarpol.estimators.risk.cost.outflow_sources import OutflowCase, named_or_listed
from ecomarpol.estimators.risk.outflow.tanker import Tanker
from ecomarpol.gis_layers import Track

_TIDES = {"first": N_("First tide"), "second": N_("Second tide"), "third": N_("Third tide")}
SHARE_LABELS = {
    "damage_weights": outflow_sources.DAMAGES,
    "location_weights": etkin.LOCATIONS,
    "shoreline_weights": etkin.SHORELINES,
    "tide_weights": _TIDES,
}
_EDITIONS = {"1995": N_("1995: three tides"), "2003": N_("2003: two tides")}
_ALTERNATIVES = (
    ("ship", "outflows"),
    ("location", "location_weights"),
    ("shoreline", "shoreline_weights"),
)
_Weights = dict[str, float] | None
_Category = str | Mapping[str, float]


class RiskIndexInputs(EstimatorInputs):
    ship: Tanker | None = None
    outflows: Annotated[
        Annotated[list[OutflowCase], Field(max_length=outflow_sources.MAX_CASES)] | None,
        field("Outflow cases", 'In place of a ship; "reference" stands for a published tanker.'),
        BeforeValidator(named_or_listed),
    ] = None
    edition: Annotated[
        str | None, choice("Tides for a ship", "Those of 1995 unless given.", _EDITIONS)
    ] = None
    nation: fields.Nation = None
    oil_type: Annotated[str | None, choice("Oil", "Crude unless given.", etkin.OIL_TYPES)] = None
    method: Annotated[str | None, fields.METHOD] = None
    monotone: Annotated[bool, fields.MONOTONE] = False
    f_collision: Annotated[
        float | None, field("Collisions", "0.0296 unless given.", unit="per ship-year", ge=0, le=10)
    ] = None
    f_grounding: Annotated[
        float | None, field("Groundings", "0.0173 unless given.", unit="per ship-year", ge=0, le=10)
    ] = None
    location: Annotated[str | None, fields.LOCATION] = None
    shoreline: Annotated[str | None, fields.SHORELINE] = None
    damage_weights: Annotated[
        _Weights,
        field("Weights of damage", "They add to 1. Unless given, side: 0.4; bottom: 0.6."),
        fields.shares_reader(outflow_sources.DAMAGES),
    ] = None
    location_weights: Annotated[
        _Weights,
        field(
            "Weights of locations",
            "They add to 1. Unless given, nearshore: 0.4; in port: 0.5; offshore: 0.1.",
        ),
        fields.shares_reader(etkin.LOCATIONS),
    ] = None
    shoreline_weights: Annotated[
        _Weights,
        field(
            "Weights of lengths of shore",
            "They add to 1. Unless given, 0-1: 0.3; 2-5: 0.22; 8-15: 0.18; 20-90: 0.15; 100: 0.1; "
            "500: 0.05.",
        ),
        fields.shares_reader(etkin.SHORELINES),
    ] = None
    tide_weights: Annotated[
        _Weights,
        field("Weights of tides", "From the least fall to the greatest. They add to 1."),
        fields.shares_reader(_TIDES),
    ] = None

    @model_validator(mode="after")
    def _say_each_thing_once(self) -> Self:
        if self.ship is None and self.outflows is None:
            raise refusal("ship.preset", _("Choose a tanker, or give outflow cases in its place."))
        for one, other in _ALTERNATIVES:
            if getattr(self, one) is not None and getattr(self, other) is not None:
                raise given_twice(self, one, other)
        if self.edition and self.ship is None:
            raise refusal(
                "edition", _("Applies only to a ship: outflow cases have their own tides.")
            )
        return self


class Damage(Result):
    tide_m: float | None = Field(description="Null for side damage")
    tide_weight: float
    p_spill: float = Field(description="Given this damage")
    mean_outflow_t: float
    usd1999_per_year: float


class RiskIndexResult(Result):
    """Per ship-year, in dollars of 1999 unless named otherwise.

    Each tide's bottom term also has a name of its own, such as `bottom_tide_4.5`.
    """

    model_config = ConfigDict(extra="allow")

    a_usd1999: float = Field(description="A score for comparing designs, not an expected loss")
    a_usd_today: float
    a_monotone_usd1999: float = Field(description="If a larger spill never costs less")
    expected_annual_cleanup_usd1999: float = Field(description="`side` plus `bottom`")
    expected_annual_cleanup_usd_today: float
    expected_annual_imo_usd2009: float = Field(description="Clean-up and compensation")
    expected_annual_imo_usd_today: float
    expected_annual_outflow_t: float
    today_year: int
    side: float
    bottom: float
    damages: list[Damage]
    nearshore: float = Field(description="A, were every spill there; likewise the next two")
    in_port: float
    offshore: float
    weighted: float = Field(description="Those three weighted, which is A")
    by_shoreline: dict[str, float] = Field(description="A, were every spill of that class")


def _spills(inputs: RiskIndexInputs, notes: Notes) -> list[Spills]:
    if inputs.ship:
        if not inputs.edition:
            notes.text("index_a_edition")
        spills = outflow_sources.ship_spills(inputs.ship, inputs.edition or "1995", notes)
    else:
        spills = outflow_sources.listed_spills(inputs.outflows or [])
    if not inputs.tide_weights:
        return spills
    side, *bottoms = spills
    weights = [inputs.tide_weights.get(name, 0.0) for name in _TIDES]
    if len(bottoms) > len(weights) or any(weights[len(bottoms) :]):
        raise refusal(
            "tide_weights",
            _("Must match the tides, of which there are {count}.", count=len(bottoms)),
        )
    return [side, *(replace(one, tide_weight=w) for one, w in zip(bottoms, weights, strict=False))]


def _compute(inputs: RiskIndexInputs, track: Track | None, notes: Notes) -> RiskIndexResult:
    spills = _spills(inputs, notes)
    yearly = partial(
        yearly_terms,
        spills,
        f_collision=notes.number("f_collision", inputs.f_collision),
        f_grounding=notes.number("f_grounding", inputs.f_grounding),
    )
    damage = fields.weights_or("damage_weights", inputs.damage_weights, DAMAGE_WEIGHTS, notes)
    places: _Category = inputs.location or fields.weights_or(
        "location_weights", inputs.location_weights, etkin.LOCATION_WEIGHTS, notes
    )
    shores: _Category = inputs.shoreline or fields.weights_or(
        "shoreline_weights", inputs.shoreline_weights, etkin.SHORELINE_WEIGHTS, notes
    )
    cleanup = partial(
        etkin.cleanup_cost_usd1999,
        notes=notes,
        nation=fields.nation_or_default(inputs.nation, notes),
        oil_type=notes.text("oil_type", inputs.oil_type),
        method=notes.text("method", inputs.method),
        location=places,
        shoreline=shores,
        monotone=inputs.monotone,
    )
    terms = yearly(cleanup)
    a_usd = terms.index(damage)
    imo_usd = yearly(partial(imo.imo_cost_usd2009, notes=notes)).expected
    to_today = prices.today_factor(etkin.PRICE_YEAR, notes)
    return RiskIndexResult(
        a_usd1999=a_usd,
        a_usd_today=a_usd * to_today,
        a_monotone_usd1999=yearly(partial(cleanup, monotone=True)).index(damage),
        expected_annual_cleanup_usd1999=terms.expected,
        expected_annual_cleanup_usd_today=terms.expected * to_today,
        expected_annual_imo_usd2009=imo_usd,
        expected_annual_imo_usd_today=imo_usd * prices.today_factor(imo.PRICE_YEAR, notes),
        expected_annual_outflow_t=yearly(lambda tonnes: tonnes).expected,
        today_year=prices.today_year(),
        side=terms.side,
        bottom=terms.bottom,
        damages=_damages(spills, terms),
        weighted=a_usd,
        by_shoreline={
            name: yearly(partial(cleanup, shoreline=name)).index(damage)
            for name in etkin.SHORELINES
        },
        **{name: yearly(partial(cleanup, location=name)).index(damage) for name in etkin.LOCATIONS},
        **{
            f"bottom_tide_{some.tide_m:g}": usd
            for some, usd in zip(spills[1:], terms.each[1:], strict=True)
        },
    )


def _damages(spills: list[Spills], terms: Terms) -> list[Damage]:
    return [
        Damage(
            tide_m=some.tide_m,
            tide_weight=some.tide_weight,
            p_spill=float(some.probability[some.outflow_t > 0].sum()),
            mean_outflow_t=float(some.probability @ some.outflow_t),
            usd1999_per_year=usd,
        )
        for some, usd in zip(spills, terms.each, strict=True)
    ]


RISK_INDEX = Estimator(
    name="risk-index",
    title="Risk index A",
    summary="One score for a tanker's design: its likely spills, priced and weighted by accidents.",
    input_model=RiskIndexInputs,
    result_model=RiskIndexResult,
    compute=_compute,
    read_table=outflow_sources.read_outflow_table,
    example={"outflows": "reference", "oil_type": "crude"},
)
