"""What an estimate of air emissions holds."""

from typing import TYPE_CHECKING

from pydantic import Field, create_model

from ecomarpol.common.language import N_
from ecomarpol.estimators.core.estimate import Result
from ecomarpol.estimators.core.loads import AIR_LOADS

if TYPE_CHECKING:

    class Emissions(Result):
        def __getattr__(self, key: str) -> float: ...

else:
    # A load is None only in a result that was stored before the load was added.
    _LOADS = {
        one.key: (float, Field(default_factory=lambda: None, title=one.english_label))
        for one in AIR_LOADS
    }
    Emissions = create_model(
        "Emissions",
        __base__=Result,
        __module__=__name__,
        __doc__="SOx is as SO2. CO2e holds CO2, methane and N2O, and no black carbon.",
        energy_kwh=(float, Field(0, title=N_("Energy"))),
        **_LOADS,
    )


class TimedEmissions(Emissions):
    hours: float = 0
    distance_nm: float = 0


class AirResult(TimedEmissions):
    fuel_main_kg: float
    fuel_aux_kg: float
    fuel_boiler_kg: float
    energy_main_kwh: float
    energy_aux_kwh: float
    energy_boiler_kwh: float
    shore_kwh: float = Field(description="Drawn from the grid, whose emissions are not counted")
    low_load_hours: float = Field(description="Under way, with the main engine counted as off")
    capped_load_hours: float = Field(description="Faster than the main engine could drive the ship")
    fuel_by_type_kg: dict[str, float]
    by_engine: dict[str, Emissions] = Field(description="`main`, `aux` and `boiler`")
    by_phase: dict[str, TimedEmissions] = Field(
        description="`berth`, `anchor`, `manoeuvring` and `sea`"
    )
