"""`stern-tube`: lubricating oil that leaks past the propeller shaft's seals."""

from typing import Annotated

from pydantic import field_validator

from ecomarpol.estimators.core import fields
from ecomarpol.estimators.core.estimator import Estimator
from ecomarpol.estimators.core.inputs import choice
from ecomarpol.estimators.footprint.discharges import stern_tube
from ecomarpol.estimators.footprint.discharges.stern_tube import SternTubeResult, leakage_type
from ecomarpol.estimators.footprint.voyage_inputs import VoyageInputs
from ecomarpol.estimators.tables import table

_TYPES = {row["ship_type"]: row["label"] for row in table("stern_tube")}


class SternTubeInputs(VoyageInputs):
    FROM_SHIP = stern_tube.FROM_SHIP
    ship_type: Annotated[str, choice("Ship type", "Sets the daily leakage.", _TYPES)]
    duration_h: Annotated[float | None, fields.DURATION_H] = None
    stern_tube_lubricant: Annotated[str | None, fields.STERN_TUBE_LUBRICANT] = None

    @field_validator("ship_type", mode="before")
    @classmethod
    def _read_imo_type(cls, given: object) -> object:
        return leakage_type(given) if isinstance(given, str) else given


STERN_TUBE = Estimator(
    name="stern-tube",
    title="Stern-tube oil",
    summary="Lubricating oil that leaks past the seals of the propeller shaft.",
    input_model=SternTubeInputs,
    result_model=SternTubeResult,
    compute=lambda inputs, log, notes: inputs.estimated(stern_tube.stern_tube_oil, log, notes),
    example={"ship_type": "ropax", "duration_h": 9},
)
