"""What the estimate of a fleet holds."""

from dataclasses import dataclass, make_dataclass
from typing import TYPE_CHECKING, Annotated

from pydantic import Field

from ecomarpol.estimators.core.estimate import Result
from ecomarpol.estimators.core.loads import AIR_LOADS
from ecomarpol.estimators.footprint.air.results import AirResult, TimedEmissions
from ecomarpol.estimators.footprint.carbon_rules import RulesPanel

ROW = "As a spreadsheet numbers it or, in a list, counted from 1"  # untranslated

_DISCHARGES = "The loads to the sea, by key. Null without `with_discharges`"  # untranslated


class Problem(Result):
    row: int = Field(description=ROW)
    name: str | None
    column: str = Field(description="As the file heads it; empty if the whole row is at fault")
    message: str


@dataclass(slots=True)  # a model costs several times the time and the memory
class _Row:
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
    fuel_by_type_kg: dict[str, float]
    rules: Annotated[RulesPanel | None, Field(description="Null without `with_rules`")]
    warnings: list[str]
    discharges: Annotated[dict[str, float] | None, Field(description=_DISCHARGES)]


if TYPE_CHECKING:

    class VoyageEmissions(_Row):
        def __getattr__(self, key: str) -> float: ...

else:
    VoyageEmissions = make_dataclass(
        "VoyageEmissions",
        [(load.key, float) for load in AIR_LOADS],
        bases=(_Row,),
        namespace={
            "__module__": __name__,
            "__doc__": "All the trips of one row, and the particulars used, given or typical.",
        },  # untranslated
        slots=True,
    )


class FleetResult(Result):
    totals: AirResult = Field(description="Of `rows`, so without `rows_left_out`")
    discharges: dict[str, float] | None = Field(None, description=_DISCHARGES)
    rows_left_out: list[int]
    problems: list[Problem]
    by_ship_type: dict[str, TimedEmissions]
    rows: list[VoyageEmissions]
