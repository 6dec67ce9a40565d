"""`grey-water`: nitrogen and phosphorus in grey water, sewage and food waste."""

from typing import Annotated

from ecomarpol.common.language import N_
from ecomarpol.estimators.core import fields
from ecomarpol.estimators.core.estimator import Estimator
from ecomarpol.estimators.core.inputs import choice
from ecomarpol.estimators.footprint.discharges import grey_water
from ecomarpol.estimators.footprint.discharges.grey_water import GreyWaterResult
from ecomarpol.estimators.footprint.voyage_inputs import VoyageInputs

_GROUPS = {
    "ferry": N_("Ferry"),
    "cruise": N_("Cruise ship"),
    "tanker": N_("Tanker"),
    "cargo": N_("Other ship"),
}


class GreyWaterInputs(VoyageInputs):
    FROM_SHIP = grey_water.FROM_SHIP
    ship_group: Annotated[
        str | None,
        choice("Kind of ship", "Sets the loads per person. Ferry unless given.", _GROUPS),
    ] = None
    crew: Annotated[float, fields.CREW]
    passenger_capacity: Annotated[float | None, fields.PASSENGER_CAPACITY] = None
    occupancy_percent: Annotated[float | None, fields.OCCUPANCY] = None
    duration_h: Annotated[float | None, fields.DURATION_H] = None
    sewage_treatment: Annotated[str | None, fields.SEWAGE_TREATMENT] = None


GREY_WATER = Estimator(
    name="grey-water",
    title="Grey water, sewage and food waste",
    summary="Nitrogen and phosphorus from the people on board, before and after treatment.",
    input_model=GreyWaterInputs,
    result_model=GreyWaterResult,
    compute=lambda inputs, log, notes: inputs.estimated(grey_water.nutrient_loads, log, notes),
    example={
        "ship_group": "ferry",
        "crew": 80,
        "passenger_capacity": 1800,
        "occupancy_percent": 50,
        "duration_h": 9,
    },
)
