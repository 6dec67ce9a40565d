"""A request answered by regulation 23 or 12A, with pass or fail."""

from collections.abc import Iterator, Sequence
from typing import Any

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import _
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.risk.outflow import regulation12a, regulation23, results
from ecomarpol.estimators.risk.outflow.fuel_ship import check_light_draught
from ecomarpol.estimators.risk.outflow.loading import (
    check_afloat,
    compartments_of,
    density_doubts,
    loaded_ship,
)
from ecomarpol.estimators.risk.outflow.options import Options
from ecomarpol.estimators.risk.outflow.per_tank import TankOutflow, over_tides
from ecomarpol.estimators.risk.outflow.ship import TOUCHING_M, LoadedShip
from ecomarpol.estimators.risk.outflow.summary import ONE_SIDED, summary
from ecomarpol.estimators.risk.outflow.tanker import Tanker

_FILLING = 0.98
_PERMEABILITY = 0.99
_INERT_GAS_KPA = 5


def by_regulation23(tanker: Tanker, options: Options, notes: Notes) -> results.Regulation23Result:
    given = loaded_ship(tanker, notes)
    check_afloat(given)
    ship = regulation23.as_regulated(given)
    notes.warn(*density_doubts(ship), *_changes_to_loading(given, ship), *_unlawful_tanks(ship))
    both_sides = bool(options.both_sides)
    outflows = regulation23.cargo_tank_outflows(ship)
    totals = _totals(tanker, ship, outflows, both_sides, notes, notes.number("c3", options.c3))
    limit = regulation23.outflow_limit(
        ship.oil_m3, is_combination_carrier=options.combination_carrier
    )
    by_outflow = ship.deadweight_t >= regulation23.OUTFLOW_LIMIT_FROM_T
    tanks = {
        one.tank.name: results.CargoTank(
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
    return results.Regulation23Result(
        method="regulation23",
        **totals,
        OM_limit=limit,
        outflow_limit_applies=by_outflow,
        tanks=tanks,
        faults=faults,
        passes=not faults,
    )


def by_regulation12a(tanker: Tanker, options: Options, notes: Notes) -> results.Regulation12AResult:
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
            largest_tank_m3=regulation12a.LARGEST_TANK_M3,
        )
        for tank in ship.tanks
        if tank.oil_m3 > regulation12a.LARGEST_TANK_M3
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
    return results.Regulation12AResult(
        method="regulation12A",
        **totals,
        OM_limit=limit,
        dp_m=ship.draught_m,
        h_m=regulation12a.bottom_clearance_m(ship.breadth_m),
        tanks={
            one.tank.name: results.FuelTank(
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
        yield (
            _(
                "Regulation 23 fixes the densities, so water of {sea_t_m3} t/m³ and cargo of "
                "{oil_t_m3:.3f} t/m³ (deadweight over volume) were used.",
                sea_t_m3=regulated.sea_t_m3,
                oil_t_m3=regulated.oil_t_m3,
            )
        )
    if 0 < given.overpressure_kpa < _INERT_GAS_KPA:
        yield _(
            "Regulation 23 asks for at least {inert_gas_kpa} kPa with inert gas, or 0 without.",
            inert_gas_kpa=_INERT_GAS_KPA,
        )


def _unlawful_tanks(ship: LoadedShip) -> Iterator[str]:
    if any((tank.filling, tank.permeability) != (_FILLING, _PERMEABILITY) for tank in ship.tanks):
        yield (
            _(
                "The regulation asks for a filling of {filling} and a permeability of "
                "{permeability}. Some tanks have other values, which were used as given.",
                filling=_FILLING,
                permeability=_PERMEABILITY,
            )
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
    bottom_m3 = [sum(one.bottom_means_m3()[tide] for one in outflows) for tide in (0, 1)]
    return summary(tanker, ship, means_m3) | {
        "OMS_m3": c3 * sum(one.side_probability(both_sides) * one.tank.oil_m3 for one in outflows),
        "OMB_0_m3": bottom_m3[0],
        "OMB_low_tide_m3": bottom_m3[1],
        "OMB_m3": over_tides(bottom_m3),
        "OM": sum(means_m3.values()) / ship.oil_m3,
    }
