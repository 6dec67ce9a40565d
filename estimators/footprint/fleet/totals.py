"""What the estimate of a fleet holds, and adding its operations up by row."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, make_dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Annotated

import numpy as np
from pydantic import Field

from ecomarpol.common.arrays import Floats, Ints, Mask, groups
from ecomarpol.common.units import H_PER_DAY, M_S_PER_KN, S_PER_H
from ecomarpol.estimators.core.estimate import Result
from ecomarpol.estimators.core.loads import AIR_LOADS
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ship import Ship
from ecomarpol.estimators.footprint.air.model import Operation
from ecomarpol.estimators.footprint.air.totals import AirResult, TimedEmissions
from ecomarpol.estimators.footprint.air_legs import AirLegs
from ecomarpol.estimators.footprint.carbon.legs import used_in
from ecomarpol.estimators.footprint.carbon.rules import RulesPanel, YearPanel
from ecomarpol.estimators.footprint.loads import SOURCES, LegActivity, amounts_of, results_of
from ecomarpol.estimators.methods.air_emissions import PHASE_CODES

ROW = "As a spreadsheet numbers it or, in a list, counted from 1"  # untranslated

_DISCHARGES = "The loads to the sea, by key. Null without `with_discharges`"  # untranslated
AMOUNTS = tuple(TimedEmissions.model_fields)


class Problem(Result):
    row: int = Field(description=ROW)
    name: str | None
    column: str = Field(description="As the file heads it; empty if the whole row is at fault")
    message: str


@dataclass(slots=True)  # a model costs several times the time and the memory
class _Row:
    row: Annotated[int, Field(description=ROW)]
    name: str | None
    imo: int | None
    mmsi: str | None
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
    VoyageEmissions = make_dataclass(  # untranslated
        "VoyageEmissions",
        [(load.key, float) for load in AIR_LOADS],
        bases=(_Row,),
        namespace={
            "__module__": __name__,
            "__doc__": "All the trips of one row, and the particulars used, given or typical.",
        },
        slots=True,
    )


@dataclass(slots=True)
class ShipYear:
    """All that one ship does in a calendar year. Rows are one ship by IMO number, MMSI or name."""

    name: str | None
    imo: int | None
    mmsi: str | None
    rows: list[int]
    trips: int
    rules: YearPanel


class CarbonTotals(Result):
    """The sums over `ship_years`."""

    ets_allowances_t: float
    ets_cost_eur: float | None = Field(description="Null without an allowance price")
    uk_ets_allowances_t: float
    fueleu_balance_t: float = Field(description="CO2e; a deficit is negative")
    fueleu_penalty_eur: float = Field(description="Each ship on its own, without pooling")


class FleetResult(Result):
    totals: AirResult = Field(description="Of `rows`, so without `rows_left_out`")
    discharges: dict[str, float] | None = Field(None, description=_DISCHARGES)
    rows_left_out: list[int]
    problems: list[Problem]
    by_ship_type: dict[str, TimedEmissions]
    rows: list[VoyageEmissions]
    ship_years: list[ShipYear] = Field(
        default_factory=list, description="Empty without `with_rules`"
    )
    carbon: CarbonTotals | None = Field(None, description="Null without `with_rules`")


class RowSums:
    """Every attribute has an element for each row."""

    def __init__(self, count: int) -> None:
        def zeros() -> Floats:
            return np.zeros(count)

        self.amounts = {name: zeros() for name in AMOUNTS}
        self.fuel_by_type_kg: defaultdict[str, Floats] = defaultdict(zeros)
        self.used: defaultdict[int, defaultdict[str, Floats]] = defaultdict(
            lambda: defaultdict(zeros)
        )
        """By the part of the row, as `Intervals` numbers it, and the name in `used_in`."""
        self.activities = {source.name: zeros() for source in SOURCES}
        self.shore_kwh, self.sea_co2_kg, self.sea_nm = zeros(), zeros(), zeros()
        self.is_capped: Mask = np.zeros(count, bool)
        self.is_off_at_sea: Mask = np.zeros(count, bool)
        self.is_over_limit: Mask = np.zeros(count, bool)

    def add(self, ships: Ints, operation: Operation) -> None:
        def add_to(sums: Floats, values: Floats) -> None:
            np.add.at(sums, ships, values)

        is_at_sea, distance_nm = operation.phase.key == "sea", operation.hours * operation.speed_kn
        add_to(self.amounts["hours"], operation.hours)
        add_to(self.amounts["distance_nm"], distance_nm)
        add_to(self.sea_nm, distance_nm * is_at_sea)
        add_to(self.shore_kwh, operation.shore_kw * operation.hours)
        for run in operation.runs.values():
            for name, values in run.amounts.items():
                add_to(self.amounts[name], values)
            for fuel, burnt_kg in run.fuel_by_type_kg():
                add_to(self.fuel_by_type_kg[fuel], burnt_kg)
            add_to(self.sea_co2_kg, run.amounts["co2_kg"] * is_at_sea)
            is_over = run.burns([fuel.is_over_limit for fuel in run.fuels.values])
            self.is_over_limit[ships[is_over]] = True
        self.is_capped[ships[operation.is_capped]] = True
        self.is_off_at_sea[ships[operation.is_under_least_load & is_at_sea]] = True

    def add_parts(self, ships: Ints, parts: Ints, operation: Operation) -> None:
        used = list(used_in(operation))
        for part, members in groups(parts):
            for name, amounts in used:
                np.add.at(self.used[part][name], ships[members], amounts[members])

    def add_activities(self, ships: Ints, operation: Operation) -> None:
        hours, speed_kn, count = operation.hours, operation.speed_kn, len(ships)
        phase = np.full(count, PHASE_CODES[operation.phase.key])
        air = AirLegs(phase, np.zeros(count, bool), [(np.arange(count), operation)])
        speed2_m2_s = (speed_kn * M_S_PER_KN) ** 2 * hours * S_PER_H
        legs = LegActivity(hours / H_PER_DAY, hours * speed_kn, speed2_m2_s, air)
        for source in SOURCES:
            amounts = source.activity(legs) if source.activity else legs.days
            np.add.at(self.activities[source.name], ships, amounts)

    def discharges(self, ships: Sequence[Ship], notes: Notes) -> list[dict[str, float]]:
        return [
            amounts_of(
                results_of(
                    ship, {name: float(each[at]) for name, each in self.activities.items()}, notes
                )
            )
            for at, ship in enumerate(ships)
        ]

    @cached_property
    def fuels_of_rows(self) -> list[dict[str, float]]:
        """Each row's `fuel_by_type_kg`. Read it only once all is added."""
        fuels: list[dict[str, float]] = [{} for _ in range(len(self.shore_kwh))]
        for fuel, burnt_kg in self.fuel_by_type_kg.items():
            burning = np.flatnonzero(burnt_kg)
            for place, kg in zip(burning.tolist(), burnt_kg[burning].tolist(), strict=True):
                fuels[place][fuel] = kg
        return fuels
