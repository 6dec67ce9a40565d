"""The spills that the risk index prices: a ship's, the reference tanker's, or a user's table."""

from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Annotated, Any

import numpy as np

from ecomarpol.common.arrays import run_starts
from ecomarpol.common.errors import InvalidInput, refusal
from ecomarpol.common.language import N_, _
from ecomarpol.common.records import read_records
from ecomarpol.common.text import words_of
from ecomarpol.common.typed_text import folded
from ecomarpol.common.validation import validate
from ecomarpol.estimators.core.inputs import Inputs, choice, field
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.risk.cost.index_a import Spills
from ecomarpol.estimators.risk.outflow.cases import outflow_cases
from ecomarpol.estimators.risk.outflow.guidelines import edition_tides
from ecomarpol.estimators.risk.outflow.tanker import Tanker
from ecomarpol.estimators.tables import table

MAX_CASES = 10_000
DAMAGES = {"side": N_("Side damage"), "bottom": N_("Bottom damage")}
_MAX_TIDES = 10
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


def named_or_listed(given: object) -> object:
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
        listed_spills(cases)
    except InvalidInput as error:
        raise InvalidInput(f"{records.name}: {error.errors[0].message}") from None
    return {**inputs, "outflows": cases}


def listed_spills(cases: Sequence[OutflowCase]) -> list[Spills]:
    """Return side damage, then bottom damage by rising tide."""
    sides = [case for case in cases if case.damage == "side"]
    bottoms = [case for case in cases if case.damage == "bottom"]
    tides_m = sorted({case.tide_m for case in bottoms})
    if not sides or not 1 <= len(tides_m) <= _MAX_TIDES:
        message = _(
            "Must have cases of side damage, and of bottom damage at 1 to {max_tides} tides.",
            max_tides=_MAX_TIDES,
        )
        raise refusal("outflows", message)
    spills = [_spills(sides, None)]
    spills += [_spills([c for c in bottoms if c.tide_m == tide_m], tide_m) for tide_m in tides_m]
    total = sum(some.tide_weight for some in spills[1:])
    _require_one(total, N_("The weights of the tides must add to 1; they add to {total:.5g}."))
    return spills


def ship_spills(ship: Tanker, edition: str, notes: Notes) -> list[Spills]:
    cases = outflow_cases(ship, notes, edition=edition)
    tides = edition_tides(edition, ship.particulars()["draught"])
    falls_m = [None, *(tide.fall_m for tide in tides)]
    sets = np.split(np.arange(len(cases.outflow_t)), run_starts(cases.tide_weight)[1:])
    return [
        Spills(cases.probability[at], cases.outflow_t[at], fall_m, float(cases.tide_weight[at[0]]))
        for fall_m, at in zip(falls_m, sets, strict=True)
    ]


def _spills(cases: Sequence[OutflowCase], tide_m: float | None) -> Spills:
    probability = np.array([case.probability for case in cases])
    _require_one(probability.sum(), _SIDE_SUM if tide_m is None else _BOTTOM_SUM, tide_m=tide_m)
    outflow_t = np.array([case.outflow_t for case in cases])
    if tide_m is None:
        return Spills(probability, outflow_t)
    if len({case.tide_weight for case in cases}) > 1:
        raise refusal(
            "outflows",
            _(
                "The cases of bottom damage at a tide of {tide_m:g} m must share one tide_weight.",
                tide_m=tide_m,
            ),
        )
    return Spills(probability, outflow_t, tide_m, cases[0].tide_weight)


def _require_one(total: float, message: str, **values: float | None) -> None:
    if abs(total - 1) > _PRINTED_TOLERANCE:
        raise refusal("outflows", _(message, total=total, **values))
