"""A request answered by MARPOL Annex I regulation 23 or 12A, with pass or fail."""

from collections.abc import Iterator, Sequence
from typing import Annotated, Any, Self

from pydantic import ConfigDict, Field, model_validator

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import _
from ecomarpol.estimators.core.estimate import Result
from ecomarpol.estimators.core.inputs import field
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.methods import outflow_regulation12a as regulation12a
from ecomarpol.estimators.methods import outflow_regulation23 as regulation23
from ecomarpol.estimators.methods.outflow_regulation23 import TankOutflow
from ecomarpol.estimators.methods.outflow_ship import TOUCHING_M, LoadedShip
from ecomarpol.estimators.risk.outflow.compartments import (
    MAX_BOXES,
    MAX_NAME_LENGTH,
    Boxes,
    CompartmentInput,
    check_layout,
)
from ecomarpol.estimators.risk.outflow.double_hull import DoubleHull, double_hull
from ecomarpol.estimators.risk.outflow.guidelines import ONE_SIDED, Options, Outflow, summary
from ecomarpol.estimators.risk.outflow.tanker import (
    BOTH_SIDES,
    BREADTH,
    DEPTH,
    DRAUGHT,
    FUEL_DENSITY,
    LENGTH,
    LIGHT_DRAUGHT,
    HullInputs,
    Tanker,
    compartments_of,
    loaded_ship,
    warn_of_density,
)


class FuelShip(HullInputs):
    L: Annotated[float, LENGTH]
    B: Annotated[float, BREADTH]
    D: Annotated[float, DEPTH]
    light_draught: Annotated[float, LIGHT_DRAUGHT]
    load_line_draught: Annotated[float, DRAUGHT]
    tanks: Annotated[
        dict[str, Boxes],
        field(
            "Fuel tanks",
            "By name, a box or a list of boxes: x0, x1, y0, y1, z0, z1.",
            min_length=1,
            max_length=MAX_BOXES,
        ),
    ]
    rho_fuel: Annotated[float | None, FUEL_DENSITY] = None
    permeability: Annotated[
        float | None, field("Permeability", "Of the tanks; 0.99 unless given.", ge=0.01, le=1)
    ] = None
    filling: Annotated[
        float | None, field("Filling", "Of the tanks; 0.98 unless given.", ge=0.01, le=1)
    ] = None
    both_sides: Annotated[bool | None, BOTH_SIDES] = None

    @model_validator(mode="after")
    def _make_a_ship(self) -> Self:
        if self.load_line_draught > self.D:
            message = _("Must be at most the depth, {depth_m:g} m.", depth_m=self.D)
            raise InvalidInput(message, field="load_line_draught")
        check_light_draught(self.light_draught, self.load_line_draught, "light_draught")
        if not all(name.strip() and len(name) <= MAX_NAME_LENGTH for name in self.tanks):
            message = _(
                "Each needs a name of 1 to {max_name_length} characters.",
                max_name_length=MAX_NAME_LENGTH,
            )
            raise InvalidInput(message, field="tanks")
        check_layout(self._compartments(1), (self.L, self.B, self.D), "tanks")
        return self

    def _compartments(self, filling: float) -> list[CompartmentInput]:
        return [
            CompartmentInput(
                name=name, boxes=boxes, filling=filling, permeability=self.permeability
            )
            for name, boxes in self.tanks.items()
        ]

    def as_request(self, notes: Notes) -> tuple[Tanker, Options]:
        """Return the same ship in the form that `oil-outflow` takes."""
        tanks = self._compartments(self.filling or notes.coefficient("tank_filling"))
        return (
            Tanker(
                L=self.L, B=self.B, D=self.D, draught=self.load_line_draught, compartments=tanks
            ),
            Options(
                light_draught=self.light_draught, rho_fuel=self.rho_fuel, both_sides=self.both_sides
            ),
        )


def check_light_draught(light_m: float, load_line_m: float, field: str) -> None:
    if light_m > load_line_m:
        message = _(
            "Must be at most the load-line draught, {load_line_m:g} m.", load_line_m=load_line_m
        )
        raise InvalidInput(message, field=field)


class TankResult(Result):
    model_config = ConfigDict(serialize_by_alias=True)

    oil_m3: float
    PS: float = Field(description="Probability of being holed from the side")
    PB: float = Field(description="Probability of being holed from the bottom")
    OB_0_m3: float
    OB_low_tide_m3: float = Field(serialization_alias="OB_2.5_m3")
    CDB: float = Field(description="The share of OB that is not captured")


class RegulationResult(Outflow):
    model_config = ConfigDict(serialize_by_alias=True)

    OMS_m3: float
    OMB_0_m3: float
    OMB_low_tide_m3: float = Field(serialization_alias="OMB_2.5_m3")
    OMB_m3: float
    OM_limit: float
    faults: list[str] = Field(description="Why it does not pass")


class CargoTank(TankResult):
    length_m: float
    length_limit_m: float | None = Field(description="Only under 5,000 t deadweight")


class Regulation23Result(RegulationResult):
    tanks: dict[str, CargoTank]
    outflow_limit_applies: bool = Field(description="If not, the tanks' lengths decide")
    regulation19: DoubleHull | None = Field(
        None, description="From 600 t deadweight. A tanker must pass this too"
    )


class FuelTank(TankResult):
    is_exempt: bool = Field(description="A small tank, which counts only in C")
    above_bottom_m: float
    from_side_m: float
    w_m: float = Field(description="The side clearance that it needs")


class Regulation12AResult(RegulationResult):
    tanks: dict[str, FuelTank]
    dp_m: float = Field(description="Partial draught")
    h_m: float = Field(description="The bottom clearance that tanks need")
    applies: bool = Field(description="From 600 m³ of fuel")
    passes_by_clearance: bool
    passes_by_outflow: bool


def by_regulation23(tanker: Tanker, options: Options, notes: Notes) -> Regulation23Result:
    given = loaded_ship(tanker, notes)

    ship = regulation23.as_regulated(given)
    warn_of_density(ship, notes)
    notes.warn(*_changes_to_loading(given, ship), *_unlawful_tanks(ship))
    both_sides = bool(options.both_sides)
    outflows = regulation23.cargo_tank_outflows(ship)
    totals = _totals(tanker, ship, outflows, both_sides, notes, notes.number("c3", options.c3))
    limit = regulation23.outflow_limit(
        ship.oil_m3, is_combination_carrier=options.combination_carrier
    )
    by_outflow = ship.deadweight_t >= regulation23.OUTFLOW_LIMIT_FROM_T
    tanks = {
        one.tank.name: CargoTank(
            **_tank(one, both_sides),
            length_m=one.tank.bounds.x1 - one.tank.bounds.x0,
            length_limit_m=None if by_outflow else regulation23.length_limit_m(ship, one.tank),
        )
        for one in outflows
    }
    faults = [
        _(
            "{name} is {length_m:.2f} m long, and may be {length_limit_m:.2f} m.",
            name=name,
            length_m=tank.length_m,
            length_limit_m=tank.length_limit_m,
        )
        for name, tank in tanks.items()
        if tank.length_limit_m and tank.length_m > tank.length_limit_m + TOUCHING_M
    ]
    if by_outflow and totals["OM"] > limit:
        faults.append(
            _("OM is {om:.4g}, over the limit of {limit:.4g}.", om=totals["OM"], limit=limit)
        )
    hull = double_hull(ship)
    for fault in hull.faults if hull else ():
        notes.warn_first(fault)
    return Regulation23Result(
        regulation19=hull,
        method="regulation23",
        **totals,
        OM_limit=limit,
        outflow_limit_applies=by_outflow,
        tanks=tanks,
        faults=faults,
        passes=not faults,
    )


def by_regulation12a(tanker: Tanker, options: Options, notes: Notes) -> Regulation12AResult:
    ship = _bunkered_ship(tanker, options, notes)
    notes.warn(*_unlawful_tanks(ship))
    both_sides = not ship.is_symmetric if options.both_sides is None else options.both_sides
    exempt = regulation12a.exempt_tanks(ship)
    outflows = [regulation12a.fuel_tank_outflow(ship, tank) for tank in ship.tanks]
    counted = [one for one in outflows if one.tank.name not in exempt]
    totals = _totals(tanker, ship, counted, both_sides, notes)
    limit = regulation12a.outflow_limit(ship.oil_m3)
    too_large = [
        _(
            "{name} holds {oil_m3:,.0f} m³, over the limit of {largest_tank_m3:,} m³ for one tank.",
            name=tank.name,
            oil_m3=tank.oil_m3,
            largest_tank_m3=regulation12a.MAX_TANK_M3,
        )
        for tank in ship.tanks
        if tank.oil_m3 > regulation12a.MAX_TANK_M3
    ]
    too_near = [one.tank.name for one in counted if not regulation12a.is_clear(ship, one.tank)]
    outflow_faults = [
        _(
            "By outflow: {name} is off the shell, but too near it for inspection.",
            name=one.tank.name,
        )
        for one in counted
        if not regulation12a.can_be_inspected(ship, one.tank)
    ]
    if totals["OM"] >= limit:
        outflow_faults.append(
            _("By outflow: OM is {om:.4g}, not below {limit:.4g}.", om=totals["OM"], limit=limit)
        )
    applies = ship.oil_m3 >= regulation12a.APPLIES_FROM_M3
    faults = list(too_large)
    if applies and too_near and outflow_faults:
        faults.append(_("By clearance: too near the shell are {tanks}.", tanks=", ".join(too_near)))
        faults += outflow_faults
    return Regulation12AResult(
        method="regulation12A",
        **totals,
        OM_limit=limit,
        dp_m=ship.draught_m,
        h_m=regulation12a.bottom_clearance_m(ship.breadth_m),
        tanks={
            one.tank.name: FuelTank(
                **_tank(one, both_sides),
                is_exempt=one.tank.name in exempt,
                above_bottom_m=one.tank.bounds.z0,
                from_side_m=regulation12a.distance_from_side_m(ship, one.tank),
                w_m=regulation12a.side_clearance_m(ship.oil_m3, one.tank.oil_m3),
            )
            for one in outflows
        },
        applies=applies,
        passes_by_clearance=not (too_large or too_near),
        passes_by_outflow=not (too_large or outflow_faults),
        faults=faults,
        passes=not faults,
    )


def _bunkered_ship(tanker: Tanker, options: Options, notes: Notes) -> LoadedShip:
    if not tanker.compartments:
        message = _("Regulation 12A needs the fuel tanks as compartments, not a tanker's design.")
        raise InvalidInput(message, field="method")
    if options.light_draught is None:
        raise InvalidInput(_("Is required for regulation 12A."), field="options.light_draught")
    known = tanker.particulars()
    check_light_draught(options.light_draught, known["draught"], "options.light_draught")
    if unused := sorted(known.keys() & {"rho_cargo", "rho_sea", "overpressure_kpa"}):
        notes.warn(_("Regulation 12A makes no use of {fields}.", fields=", ".join(unused)))
    return LoadedShip(
        length_m=known["L"],
        breadth_m=known["B"],
        depth_m=known["D"],
        draught_m=regulation12a.partial_draught_m(options.light_draught, known["draught"]),
        deadweight_t=known.get("deadweight", 0),
        sea_t_m3=regulation23.SEA_T_M3,
        oil_t_m3=notes.number("rho_fuel", options.rho_fuel),
        overpressure_kpa=0,
        compartments=compartments_of(tanker, notes),
    )


def _changes_to_loading(given: LoadedShip, regulated: LoadedShip) -> Iterator[str]:
    if abs(given.oil_t_m3 - regulated.oil_t_m3) > 0.001 or given.sea_t_m3 != regulated.sea_t_m3:
        yield _(
            "Regulation 23 fixes the densities, so water of {sea_t_m3} t/m³ and cargo of "
            "{oil_t_m3:.3f} t/m³ (deadweight over volume) were used.",
            sea_t_m3=regulated.sea_t_m3,
            oil_t_m3=regulated.oil_t_m3,
        )
    if 0 < given.overpressure_kpa < regulation23.MIN_INERT_GAS_KPA:
        yield _(
            "Regulation 23 asks for at least {inert_gas_kpa} kPa with inert gas, or 0 without.",
            inert_gas_kpa=regulation23.MIN_INERT_GAS_KPA,
        )


def _unlawful_tanks(ship: LoadedShip) -> Iterator[str]:
    lawful = regulation23.FILLING, regulation23.PERMEABILITY
    if any((tank.filling, tank.permeability) != lawful for tank in ship.tanks):
        yield _(
            "The regulation asks for a filling of {filling} and a permeability of "
            "{permeability}. Some tanks have other values, which were used as given.",
            filling=regulation23.FILLING,
            permeability=regulation23.PERMEABILITY,
        )


def _tank(outflow: TankOutflow, both_sides: bool) -> dict[str, Any]:
    return {
        "oil_m3": outflow.tank.oil_m3,
        "PS": outflow.side_probability(both_sides),
        "PB": outflow.bottom_probability,
        "OB_0_m3": outflow.drained_m3[0],
        "OB_low_tide_m3": outflow.drained_m3[1],
        "CDB": outflow.escaping_share,
    }


def _totals(
    tanker: Tanker,
    ship: LoadedShip,
    outflows: Sequence[TankOutflow],
    both_sides: bool,
    notes: Notes,
    c3: float = 1,
) -> dict[str, Any]:
    if not (both_sides or ship.is_symmetric):
        notes.warn(_(ONE_SIDED))
    means_m3 = {one.tank.name: one.mean_m3(both_sides or ship.is_symmetric, c3) for one in outflows}
    mean = regulation23.mean_outflow(outflows, ship.oil_m3, both_sides=both_sides, c3=c3)
    return summary(tanker, ship, means_m3) | {
        "OMS_m3": mean.side_m3,
        "OMB_0_m3": mean.bottom_by_tide_m3[0],
        "OMB_low_tide_m3": mean.bottom_by_tide_m3[1],
        "OMB_m3": mean.bottom_m3,
        "OM": mean.OM,
    }
