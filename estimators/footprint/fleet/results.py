"""What the estimate of a fleet holds."""

from dataclasses import dataclass
from typing import Annotated

from pydantic import Field

from ecomarpol.estimators.core.estimate import Result
from ecomarpol.estimators.footprint.air.results import AirResult, TimedEmissions
from ecomarpol.estimators.footprint.rules.panel import RulesPanel

ROW = "As a spreadsheet numbers it or, in a list, counted from 1"  # untranslated


class Problem(Result):
    row: int = Field(description=ROW)
    name: str | None
    column: str = Field(description="As the file heads it; empty if the whole row is at fault")
    message: str


@dataclass(slots=True)  # a model costs several times the time and the memory
class VoyageEmissions:
    """All the trips of one row, and the particulars that were used, given or typical."""

    row: Annotated[int, Field(description=ROW)]
    name: str | None
    ship_type: str
    size: float
    route: str | None
    trips: int
    speed_kn: float
    main_kw: float
    design_speed_kn: float
    build_year: int
    engine: str
    main_fuel: str
    aux_fuel: str
    defaulted: Annotated[tuple[str, ...], Field(description="Those that the row did not give")]
    hours: float
    distance_nm: float
    energy_kwh: float
    shore_kwh: float
    fuel_kg: float
    co2_kg: float
    co2e_kg: float
    sox_kg: float
    nox_kg: float
    pm10_kg: float
    pm25_kg: float
    bc_kg: float
    ch4_kg: float
    n2o_kg: float
    co_kg: float
    nmvoc_kg: float
    fuel_by_type_kg: dict[str, float]
    rules: Annotated[RulesPanel | None, Field(description="Null without `with_rules`")]
    warnings: list[str]


class FleetResult(Result):
    totals: AirResult = Field(description="Of `rows`, so without `rows_left_out`")
    rows_left_out: list[int]
    problems: list[Problem]
    by_ship_type: dict[str, TimedEmissions]
    rows: list[VoyageEmissions]
