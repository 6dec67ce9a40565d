"""`grey-water`: nitrogen and phosphorus in grey water, sewage and food waste."""

from typing import Annotated, Any, ClassVar

from ecomarpol.common.language import N_
from ecomarpol.estimators.core import fields
from ecomarpol.estimators.core.estimator import Estimator, FromShip
from ecomarpol.estimators.core.inputs import choice
from ecomarpol.estimators.core.ship import Ship
from ecomarpol.estimators.footprint.discharges import grey_water
from ecomarpol.estimators.footprint.discharges.grey_water import GreyWaterResult
from ecomarpol.estimators.footprint.voyage_inputs import TankInputs

_ANY_PASSENGER_SHIP = 13  # places; MARPOL asks only whether there are more than 12
_GROUPS = {
    "ferry": N_("Ferry"),
    "cruise": N_("Cruise ship"),
    "tanker": N_("Tanker"),
    "cargo": N_("Other ship"),
}


class GreyWaterInputs(TankInputs):
    SOURCE_NAME = grey_water.SOURCE.name
    OF_TANKS = ("grey_water_in_port", "galley_equipment")
    FROM_SHIP: ClassVar[FromShip] = {**grey_water.FROM_SHIP, **{name: name for name in OF_TANKS}}

    ship_group: Annotated[
        str | None,
        choice("Kind of ship", "Sets the loads per person. Ferry unless given.", _GROUPS),
    ] = None
    crew: Annotated[float, fields.CREW]
    passenger_capacity: Annotated[float | None, fields.PASSENGER_CAPACITY] = None
    occupancy_percent: Annotated[float | None, fields.OCCUPANCY] = None
    duration_h: Annotated[float | None, fields.DURATION_H] = None
    sewage_treatment: Annotated[str | None, fields.SEWAGE_TREATMENT] = None
    grey_water_in_port: Annotated[str | None, Ship.model_fields["grey_water_in_port"]] = None
    galley_equipment: Annotated[str | None, Ship.model_fields["galley_equipment"]] = None

    def fittings(self) -> dict[str, Any]:
        places = self.passenger_capacity
        if places is None:
            places = _ANY_PASSENGER_SHIP * (self.ship_group in (None, "ferry", "cruise"))
        own = {name: getattr(self, name) for name in ("sewage_treatment", *self.OF_TANKS)}
        return own | {"passenger_capacity": places}


GREY_WATER = Estimator(
    name="grey-water",
    title="Grey water, sewage and food waste",
    summary="Nitrogen and phosphorus from the people on board, and how much may reach the sea.",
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
