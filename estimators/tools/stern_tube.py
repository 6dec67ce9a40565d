"""`stern-tube`: lubricating oil that leaks past the propeller shaft's seals."""

from functools import partial
from typing import Annotated

from pydantic import field_validator

from ecomarpol.common.typed_text import folded
from ecomarpol.common.units import H_PER_DAY
from ecomarpol.estimators.core.estimator import Estimator
from ecomarpol.estimators.core.inputs import choice
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ranges import RangedResult, with_ranges
from ecomarpol.estimators.core.ship import fields
from ecomarpol.estimators.footprint.along_track.planned import VoyageInputs
from ecomarpol.estimators.tables import one_row, table
from ecomarpol.gis_layers import Track

_TYPES = {row["ship_type"]: row["label"] for row in table("stern_tube")}
_OF_IMO_TYPE = {
    imo_type: row["ship_type"]
    for row in table("stern_tube")
    for imo_type in row["imo_types"].split()
}


def leakage_type(ship_type: str) -> str:
    """Return the leakage table's name for one of the types that describe a ship."""
    return _OF_IMO_TYPE.get(folded(ship_type), ship_type)


class SternTubeInputs(VoyageInputs):
    ship_type: Annotated[str, choice("Ship type", "Sets the daily leakage.", _TYPES)]
    duration_h: Annotated[float | None, fields.DURATION_H] = None
    stern_tube_lubricant: Annotated[str | None, fields.STERN_TUBE_LUBRICANT] = None

    @field_validator("ship_type", mode="before")
    @classmethod
    def _read_imo_type(cls, given: object) -> object:
        return leakage_type(given) if isinstance(given, str) else given


class SternTubeResult(RangedResult):
    RANGED = ("oil_l_day", "oil_l", "oil_kg")

    oil_l_day: float
    oil_l: float
    oil_kg: float
    duration_h: float


def stern_tube_oil(inputs: SternTubeInputs, days: float, notes: Notes) -> SternTubeResult:
    daily_l = kg_l = 0.0
    if notes.text("stern_tube_lubricant", inputs.stern_tube_lubricant) == "oil":
        tabled = one_row("stern_tube", ship_type=inputs.ship_type)["oil_l_day"]
        daily_l = notes.coefficient("stern_tube_l_day", tabled)
        kg_l = notes.coefficient("stern_tube_oil_kg_l")
    oil_l = daily_l * days
    return SternTubeResult(
        oil_l_day=daily_l, oil_l=oil_l, oil_kg=oil_l * kg_l, duration_h=days * H_PER_DAY
    )


def _compute(inputs: SternTubeInputs, log: Track | None, notes: Notes) -> SternTubeResult:
    days = inputs.days(inputs.sailed(log, notes), notes)
    return with_ranges(partial(stern_tube_oil, inputs, days), notes)


STERN_TUBE = Estimator(
    name="stern-tube",
    title="Stern-tube oil",
    summary="Lubricating oil that leaks past the seals of the propeller shaft.",
    input_model=SternTubeInputs,
    result_model=SternTubeResult,
    compute=_compute,
    example={"ship_type": "ropax", "duration_h": 9},
)
