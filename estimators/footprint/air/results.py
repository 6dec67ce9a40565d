"""What an estimate of air emissions holds."""

from pydantic import Field

from ecomarpol.common.language import N_
from ecomarpol.estimators.core.estimate import Result


class Emissions(Result):
    energy_kwh: float = Field(0, title=N_("Energy"))
    fuel_kg: float = Field(0, title=N_("Fuel"))
    co2_kg: float = Field(0, title="CO2")
    co2e_kg: float = Field(0, title="CO2e", description="CO2, methane and N2O; no black carbon")
    sox_kg: float = Field(0, title="SOx", description="As SO2")
    nox_kg: float = Field(0, title="NOx")
    pm10_kg: float = Field(0, title="PM10")
    pm25_kg: float = Field(0, title="PM2.5")
    bc_kg: float = Field(0, title=N_("Black carbon"))
    ch4_kg: float = Field(0, title=N_("Methane"))
    n2o_kg: float = Field(0, title="N2O")
    co_kg: float = Field(0, title="CO")
    nmvoc_kg: float = Field(0, title="NMVOC")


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
