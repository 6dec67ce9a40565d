"""Risk index A of a ship, of the reference tanker, or of outflow cases that a user lists."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Annotated, Any, Self

import numpy as np
from pydantic import BeforeValidator, ConfigDict, Field, model_validator

from ecomarpol.common.errors import InvalidInput, refusal
from ecomarpol.common.language import N_, _
from ecomarpol.common.records import read_records
from ecomarpol.common.text import words_of
from ecomarpol.common.typed_text import folded
from ecomarpol.common.validation import validate
from ecomarpol.estimators.core.estimate import Result
from ecomarpol.estimators.core.estimator import EstimatorInputs
from ecomarpol.estimators.core.inputs import Inputs, choice, field, refuse_both
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.methods.spill_cost import ETKIN_PRICE_YEAR, IMO_PRICE_YEAR
from ecomarpol.estimators.methods.spill_risk import (
    DAMAGE_WEIGHTS,
    LOCATION_WEIGHTS,
    SHORELINE_WEIGHTS,
    ByDamage,
    PerSpill,
    Spills,
    expected_per_year,
    index_a,
    is_spill,
)
from ecomarpol.estimators.risk import cost
from ecomarpol.estimators.risk.outflow.guidelines import ship_spills
from ecomarpol.estimators.risk.outflow.tanker import Tanker
from ecomarpol.estimators.tables import table

MAX_CASES = 10_000
DAMAGES = {"side": N_("Side damage"), "bottom": N_("Bottom damage")}
MAX_TIDES = 10
_PRINTED_TOLERANCE = 0.002
_SIDE_SUM = N_(
    "The probabilities of side damage, with the case of no outflow, must add to 1; "
    "they add to {total:.5g}."
)
_BOTTOM_SUM = N_(
    "The probabilities of bottom damage at a tide of {tide_m:g} m, with the case of no outflow, "
    "must add to 1; they add to {total:.5g}."
)
_REFERENCE_NAMES = (
    "reference",
    "tables/risk_reference_outflows.csv",
    "risk_reference_outflows.csv",
)
_HEADINGS = {
    "damage": ["kind", "βλάβη", "ζημία", "είδος"],
    "tide_m": ["tide", "παλίρροια", "πτώση παλίρροιας"],
    "tide_weight": ["βάρος παλίρροιας", "βάρος της παλίρροιας"],
    "outflow_t": ["tonnes", "εκροή", "τόνοι"],
    "probability": ["p", "πιθανότητα"],
}
_GREEK_DAMAGES = {"πλευρα": "side", "πλευρικη": "side", "πυθμενασ": "bottom", "πυθμενα": "bottom"}
"""As `words_of` folds them."""

_TIDES = {"first": N_("First tide"), "second": N_("Second tide"), "third": N_("Third tide")}
SHARE_LABELS = {
    "damage_weights": DAMAGES,
    "location_weights": cost.LOCATIONS,
    "shoreline_weights": cost.SHORELINES,
    "tide_weights": _TIDES,
}
_EDITIONS = {"1995": N_("1995: three tides"), "2003": N_("2003: two tides")}
_ALTERNATIVES = (
    ("ship", "outflows"),
    ("location", "location_weights"),
    ("shoreline", "shoreline_weights"),
)
_Weights = dict[str, float] | None


class OutflowCase(Inputs):
    damage: Annotated[str, choice("Damage", "By collision or by grounding.", DAMAGES)]
    tide_m: Annotated[float, field("Fall of tide", "0 unless given.", unit="m", ge=0, le=30)] = 0
    tide_weight: Annotated[float, field("Weight of the tide", "1 unless given.", ge=0, le=1)] = 1
    outflow_t: Annotated[float, field("Outflow", "Of this case.", unit="t", ge=0, le=1e6)]
    probability: Annotated[float, field("Probability", "Given that damage and tide.", ge=0, le=1)]


@cache
def reference_cases() -> list[OutflowCase]:
    """Return those of Avgerinos's 68,026 dwt tanker."""
    return [OutflowCase.model_validate(row) for row in table("risk_reference_outflows")]


def _named_or_listed(given: object) -> object:
    """Replace the reference tanker's name by its cases. No name is ever opened as a file."""
    if not isinstance(given, str):
        return given
    if given == "table":
        raise ValueError(_("Choose the file that holds the table."))
    if folded(given) not in _REFERENCE_NAMES:
        raise ValueError(_('Must be "reference" or a list of cases, unless a table is uploaded.'))
    return reference_cases()


def read_outflow_table(path: Path, inputs: Mapping[str, Any]) -> dict[str, Any]:
    records = read_records(
        path,
        _HEADINGS,
        required=("damage", "outflow_t", "probability"),
        numeric=("tide_m", "tide_weight", "outflow_t", "probability"),
        max_rows=MAX_CASES,
    )
    cases = []
    for record in records.rows:
        try:
            if record.fault:
                raise InvalidInput(record.fault)
            damage = record.cells.get("damage", "")
            damage = _GREEK_DAMAGES.get(" ".join(words_of(damage)), damage)
            cases.append(validate(OutflowCase, record.cells | {"damage": damage}))
        except InvalidInput as error:
            raise InvalidInput(
                _("Row {row} of {file}: {error}", row=record.row, file=records.name, error=error)
            ) from None
    try:
        _listed_spills(cases)
    except InvalidInput as error:
        raise InvalidInput(f"{records.name}: {error.errors[0].message}") from None
    return {**inputs, "outflows": cases}


def _listed_spills(cases: Sequence[OutflowCase]) -> list[Spills]:
    """Return side damage, then bottom damage by rising tide."""
    sides = [case for case in cases if case.damage == "side"]
    bottoms = [case for case in cases if case.damage == "bottom"]
    tides_m = sorted({case.tide_m for case in bottoms})
    if not sides or not 1 <= len(tides_m) <= MAX_TIDES:
        message = _(
            "Must have cases of side damage, and of bottom damage at 1 to {max_tides} tides.",
            max_tides=MAX_TIDES,
        )
        raise refusal("outflows", message)
    spills = [_spills_of_damage(sides, None)]
    spills += [
        _spills_of_damage([c for c in bottoms if c.tide_m == tide_m], tide_m) for tide_m in tides_m
    ]
    total = sum(some.tide_weight for some in spills[1:])
    _require_one(total, N_("The weights of the tides must add to 1; they add to {total:.5g}."))
    return spills


def _spills_of_damage(cases: Sequence[OutflowCase], tide_m: float | None) -> Spills:
    probability = np.array([case.probability for case in cases])
    _require_one(probability.sum(), _SIDE_SUM if tide_m is None else _BOTTOM_SUM, tide_m=tide_m)
    outflow_t = np.array([case.outflow_t for case in cases])
    if tide_m is None:
        return Spills(probability, outflow_t)
    if len({case.tide_weight for case in cases}) > 1:
        message = _(
            "The cases of bottom damage at a tide of {tide_m:g} m must share one tide_weight.",
            tide_m=tide_m,
        )
        raise refusal("outflows", message)
    return Spills(probability, outflow_t, tide_m, cases[0].tide_weight)


def _require_one(total: float, message: str, **values: float | None) -> None:
    if abs(total - 1) > _PRINTED_TOLERANCE:
        raise refusal("outflows", _(message, total=total, **values))


class RiskIndexInputs(EstimatorInputs):
    ship: Tanker | None = None
    outflows: Annotated[
        Annotated[list[OutflowCase], Field(max_length=MAX_CASES)] | None,
        field("Outflow cases", 'In place of a ship; "reference" stands for a published tanker.'),
        BeforeValidator(_named_or_listed),
    ] = None
    edition: Annotated[
        str | None, choice("Tides for a ship", "Those of 1995 unless given.", _EDITIONS)
    ] = None
    nation: cost.Nation = None
    oil_type: Annotated[str | None, choice("Oil", "Crude unless given.", cost.OIL_TYPES)] = None
    method: Annotated[str | None, cost.METHOD] = None
    monotone: Annotated[bool, cost.MONOTONE] = False
    f_collision: Annotated[
        float | None, field("Collisions", "0.0296 unless given.", unit="per ship-year", ge=0, le=10)
    ] = None
    f_grounding: Annotated[
        float | None, field("Groundings", "0.0173 unless given.", unit="per ship-year", ge=0, le=10)
    ] = None
    location: Annotated[str | None, cost.LOCATION] = None
    shoreline: Annotated[str | None, cost.SHORELINE] = None
    damage_weights: Annotated[
        _Weights,
        field("Weights of damage", "They add to 1. Unless given, side: 0.4; bottom: 0.6."),
        cost.shares_reader(DAMAGES),
    ] = None
    location_weights: Annotated[
        _Weights,
        field(
            "Weights of locations",
            "They add to 1. Unless given, nearshore: 0.4; in port: 0.5; offshore: 0.1.",
        ),
        cost.shares_reader(cost.LOCATIONS),
    ] = None
    shoreline_weights: Annotated[
        _Weights,
        field(
            "Weights of lengths of shore",
            "They add to 1. Unless given, 0-1: 0.3; 2-5: 0.22; 8-15: 0.18; 20-90: 0.15; 100: 0.1; "
            "500: 0.05.",
        ),
        cost.shares_reader(cost.SHORELINES),
    ] = None
    tide_weights: Annotated[
        _Weights,
        field("Weights of tides", "From the least fall to the greatest. They add to 1."),
        cost.shares_reader(_TIDES),
    ] = None

    @model_validator(mode="after")
    def _say_each_thing_once(self) -> Self:
        if self.ship is None and self.outflows is None:
            raise refusal("ship.preset", _("Choose a tanker, or give outflow cases in its place."))
        refuse_both(self, *_ALTERNATIVES)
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
        spills = ship_spills(inputs.ship, notes, inputs.edition or "1995")
    else:
        spills = _listed_spills(inputs.outflows or [])
    if not inputs.tide_weights:
        return spills
    side, *bottoms = spills
    weights = [inputs.tide_weights.get(name, 0.0) for name in _TIDES]
    if len(bottoms) > len(weights) or any(weights[len(bottoms) :]):
        message = _("Must match the tides, of which there are {count}.", count=len(bottoms))
        raise refusal("tide_weights", message)
    return [side, *(replace(one, tide_weight=w) for one, w in zip(bottoms, weights, strict=False))]


def risk_index(inputs: RiskIndexInputs, notes: Notes) -> RiskIndexResult:
    spills = _spills(inputs, notes)
    f_collision = notes.number("f_collision", inputs.f_collision)
    f_grounding = notes.number("f_grounding", inputs.f_grounding)

    def yearly(per_spill: PerSpill, cases: Sequence[Spills] = spills) -> ByDamage:
        return expected_per_year(cases, per_spill, f_collision=f_collision, f_grounding=f_grounding)

    damage = cost.weights_or("damage_weights", inputs.damage_weights, DAMAGE_WEIGHTS, notes)
    chosen: dict[str, Any] = {
        "location": inputs.location
        or cost.weights_or("location_weights", inputs.location_weights, LOCATION_WEIGHTS, notes),
        "shoreline": inputs.shoreline
        or cost.weights_or("shoreline_weights", inputs.shoreline_weights, SHORELINE_WEIGHTS, notes),
        "nation": cost.nation_or_default(inputs.nation, notes),
        "oil_type": notes.text("oil_type", inputs.oil_type),
        "method": notes.text("method", inputs.method),
        "monotone": inputs.monotone,
    }

    def index(**changes: Any) -> float:
        return index_a(yearly(cost.cleanup_price(notes, **chosen | changes)), damage)

    cleanup = cost.cleanup_price(notes, **chosen)
    terms, a_usd, imo_usd = yearly(cleanup), index(), sum(yearly(cost.imo_price(notes)))
    to_today = cost.today_factor(ETKIN_PRICE_YEAR, notes)
    damages = [
        Damage(
            tide_m=some.tide_m,
            tide_weight=some.tide_weight,
            p_spill=some.mean(is_spill),
            mean_outflow_t=some.mean(lambda tonnes: tonnes),
            usd1999_per_year=sum(yearly(cleanup, [replace(some, tide_weight=1)])),
        )
        for some in spills
    ]
    return RiskIndexResult(
        a_usd1999=a_usd,
        a_usd_today=a_usd * to_today,
        a_monotone_usd1999=index(monotone=True),
        expected_annual_cleanup_usd1999=sum(terms),
        expected_annual_cleanup_usd_today=sum(terms) * to_today,
        expected_annual_imo_usd2009=imo_usd,
        expected_annual_imo_usd_today=imo_usd * cost.today_factor(IMO_PRICE_YEAR, notes),
        expected_annual_outflow_t=sum(yearly(lambda tonnes: tonnes)),
        today_year=cost.today_year(),
        side=terms.side,
        bottom=terms.bottom,
        damages=damages,
        weighted=a_usd,
        by_shoreline={name: index(shoreline=name) for name in cost.SHORELINES},
        **{name: index(location=name) for name in cost.LOCATIONS},
        **{f"bottom_tide_{one.tide_m:g}": one.usd1999_per_year for one in damages[1:]},
    )
