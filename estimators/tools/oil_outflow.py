"""`oil-outflow`: the oil that a holed tanker loses."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any

from pydantic import Field, RootModel, model_validator

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import N_, _
from ecomarpol.common.typed_text import folded
from ecomarpol.common.validation import validate
from ecomarpol.estimators.core.estimator import Estimator, EstimatorInputs
from ecomarpol.estimators.core.inputs import choice
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.risk.outflow.compartments import read_compartments
from ecomarpol.estimators.risk.outflow.guidelines import (
    GuidelinesResult,
    Options,
    Outflow,
    by_guidelines,
)
from ecomarpol.estimators.risk.outflow.regulations import (
    FuelShip,
    Regulation12AResult,
    Regulation23Result,
    by_regulation12a,
    by_regulation23,
)
from ecomarpol.estimators.risk.outflow.tanker import Tanker
from ecomarpol.gis_layers import Track

METHODS = {
    "guidelines": N_("IMO guidelines: index E"),
    "regulation23": N_("MARPOL regulation 23: cargo tanks"),
    "regulation12A": N_("MARPOL regulation 12A: fuel tanks"),
}
_PROCEDURES = {
    "guidelines": by_guidelines,
    "regulation23": by_regulation23,
    "regulation12A": by_regulation12a,
}


class OilOutflowInputs(EstimatorInputs):
    ship: Tanker
    method: Annotated[str, choice("Method", "The test that the ship must pass.", METHODS)] = (
        "guidelines"
    )
    options: Options = Field(default_factory=Options)

    @model_validator(mode="before")
    @classmethod
    def _take_fuel_ship(cls, data: Any) -> Any:
        """For regulation 12A, `ship` may also be the inputs of `fuel-tank-outflow`."""
        ship = data.get("ship") if isinstance(data, Mapping) else None
        if not (isinstance(ship, Mapping) and "tanks" in ship):
            return data
        if folded(str(data.get("method"))) != "regulation12a":
            raise InvalidInput(_("Must be regulation12A for a ship with `tanks`."), field="method")
        tanker, own = validate(FuelShip, ship, prefix="ship.").as_request(Notes("oil-outflow"))
        given = validate(Options, data.get("options") or {}, prefix="options.")
        options = own.model_dump(exclude_defaults=True) | given.model_dump(exclude_defaults=True)
        return {**data, "ship": tanker, "options": options}


class OilOutflowResult(RootModel[GuidelinesResult | Regulation23Result | Regulation12AResult]):
    """One of these, by the method."""


def _compute(inputs: OilOutflowInputs, _track: Track | None, notes: Notes) -> Outflow:
    if unused := inputs.options.unused_by(inputs.method):
        notes.warn(
            _("These options play no part in this method: {options}.", options=", ".join(unused))
        )
    return _PROCEDURES[inputs.method](inputs.ship, inputs.options, notes)


def _read_table(path: Path, inputs: Mapping[str, Any]) -> Mapping[str, Any]:
    ship = inputs.get("ship") or {}
    if not isinstance(ship, Mapping):
        return inputs  # for validation to refuse
    return {**inputs, "ship": {**ship, "compartments": read_compartments(path)}}


OIL_OUTFLOW = Estimator(
    name="oil-outflow",
    title="Oil outflow",
    summary="How likely a holed tanker is to spill, how much, and whether it meets IMO’s limits.",
    input_model=OilOutflowInputs,
    result_model=OilOutflowResult,
    compute=_compute,
    example={"ship": {"preset": "panamax"}},
    read_table=_read_table,
)
