"""`grey-water`: nitrogen and phosphorus in grey water, sewage and food waste."""

from functools import partial
from typing import Annotated

from pydantic import Field

from ecomarpol.common.language import N_, _
from ecomarpol.common.units import H_PER_DAY
from ecomarpol.estimators.core.estimator import Estimator
from ecomarpol.estimators.core.inputs import choice
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ranges import RangedResult, with_ranges
from ecomarpol.estimators.core.ship import fields
from ecomarpol.estimators.footprint.along_track.planned import VoyageInputs
from ecomarpol.estimators.tables import one_row, rows
from ecomarpol.estimators.wastewater.nutrients import after_treatment_g, persons_on_board
from ecomarpol.gis_layers import Track

_GROUPS = {
    "ferry": N_("Ferry"),
    "cruise": N_("Cruise ship"),
    "tanker": N_("Tanker"),
    "cargo": N_("Other ship"),
}
_BY_STREAM = "By `grey_water`, `sewage`, `food_waste` and `total`"  # untranslated


class GreyWaterInputs(VoyageInputs):
    ship_group: Annotated[
        str | None,
        choice("Kind of ship", "Sets the loads per person. Ferry unless given.", _GROUPS),
    ] = None
    crew: Annotated[float, fields.CREW]
    passenger_capacity: Annotated[float | None, fields.PASSENGER_CAPACITY] = None
    occupancy_percent: Annotated[float | None, fields.OCCUPANCY] = None
    duration_h: Annotated[float | None, fields.DURATION_H] = None
    sewage_treatment: Annotated[str | None, fields.SEWAGE_TREATMENT] = None


class GreyWaterResult(RangedResult):
    RANGED = (
        *("nitrogen_generated_g", "nitrogen_after_treatment_g"),
        *("phosphorus_generated_g", "phosphorus_after_treatment_g"),
        "volume_l",
    )

    persons: float
    nitrogen_generated_g_day: dict[str, float] = Field(description=_BY_STREAM)
    nitrogen_generated_g: dict[str, float] = Field(description=_BY_STREAM)
    nitrogen_after_treatment_g: float
    phosphorus_generated_g_day: dict[str, float] = Field(description=_BY_STREAM)
    phosphorus_generated_g: dict[str, float] = Field(description=_BY_STREAM)
    phosphorus_after_treatment_g: float
    volume_l: dict[str, float] = Field(description="Generated, by `grey_water` and `sewage`")
    duration_h: float


def nutrient_loads(inputs: GreyWaterInputs, days: float, notes: Notes) -> GreyWaterResult:
    group = notes.text("ship_group", inputs.ship_group)
    persons = _persons(inputs, group, notes)
    treatment = notes.text("sewage_treatment", inputs.sewage_treatment)
    loads: dict[str, object] = {}
    for nutrient in ("nitrogen", "phosphorus"):
        g_day = _times(persons, _per_person(group, nutrient, "g_day", notes))
        g_day["total"] = sum(g_day.values())
        generated_g = _times(days, g_day)
        removed = _removed(nutrient, treatment, notes)
        loads |= {
            f"{nutrient}_generated_g_day": g_day,
            f"{nutrient}_generated_g": generated_g,
            f"{nutrient}_after_treatment_g": after_treatment_g(
                generated_g, removed_from_sewage=removed
            ),
        }
    volume_l = _times(persons * days, _per_person(group, "volume", "l_day", notes))
    return GreyWaterResult(persons=persons, volume_l=volume_l, duration_h=days * H_PER_DAY, **loads)


def _persons(inputs: GreyWaterInputs, group: str, notes: Notes) -> float:
    capacity = inputs.passenger_capacity
    if capacity is None and (group in ("ferry", "cruise") or inputs.occupancy_percent):
        notes.warn(_("No passenger capacity was given, so only the crew is counted."))
    if not capacity:
        return inputs.crew
    typical = float(one_row("occupancy", ship_group=group)["occupancy_percent"])
    occupancy = notes.given_or("occupancy_percent", inputs.occupancy_percent, typical)
    if 0 < occupancy <= 1:
        notes.warn(
            _(
                "The occupancy is {occupancy:g}%. For a ship that is half full, give 50.",
                occupancy=occupancy,
            )
        )
    return persons_on_board(inputs.crew, capacity, occupancy)


def _per_person(group: str, quantity: str, unit: str, notes: Notes) -> dict[str, float]:
    return {
        row["stream"]: notes.coefficient(f"{quantity}_{unit}.{row['stream']}", row["value"], row)
        for row in rows("per_person", ship_group=group, quantity=quantity)
    }


def _times(factor: float, by_stream: dict[str, float]) -> dict[str, float]:
    return {stream: factor * amount for stream, amount in by_stream.items()}


def _removed(nutrient: str, treatment: str, notes: Notes) -> float:
    if treatment == "nutrient_removal_plant":
        return notes.coefficient(f"{nutrient}_removed")
    return 1 if treatment == "landed" else 0


def _compute(inputs: GreyWaterInputs, log: Track | None, notes: Notes) -> GreyWaterResult:
    days = inputs.days(inputs.sailed(log, notes), notes)
    return with_ranges(partial(nutrient_loads, inputs, days), notes)


GREY_WATER = Estimator(
    name="grey-water",
    title="Grey water, sewage and food waste",
    summary="Nitrogen and phosphorus from the people on board, before and after treatment.",
    input_model=GreyWaterInputs,
    result_model=GreyWaterResult,
    compute=_compute,
    example={
        "ship_group": "ferry",
        "crew": 80,
        "passenger_capacity": 1800,
        "occupancy_percent": 50,
        "duration_h": 9,
    },
)
