"""MARPOL Annex I regulation 12A: the protection of fuel tanks, by clearance or by outflow."""

import numpy as np

from ecomarpol.estimators.methods.outflow_regulation23 import (
    LOW_PART_OF_DEPTH,
    TankOutflow,
    tank_outflow,
)
from ecomarpol.estimators.methods.outflow_ship import TOUCHING_M, Compartment, LoadedShip

APPLIES_FROM_M3 = 600
MAX_TANK_M3 = 2_500
_MIN_CLEARANCE_M = 0.76
_SMALL_TANK_M3 = 30
_SMALL_TANKS_TOTAL_M3 = 600
_LARGE_CAPACITY_M3 = 5_000


def partial_draught_m(light_m: float, load_line_m: float) -> float:
    """Return the partial draught dp [m].

    Parameters
    ----------
    light_m, load_line_m
        The draughts of the empty ship and at the load line [m].

    References
    ----------
    MARPOL Annex I, regulation 12A.
    """
    return light_m + 0.6 * (load_line_m - light_m)


def outflow_limit(fuel_m3: float) -> float:
    """Return the value that the mean outflow parameter must stay below [-].

    Parameters
    ----------
    fuel_m3
        The ship's fuel capacity C, at 98% filling [m³].

    References
    ----------
    MARPOL Annex I, regulation 12A.
    """
    return 0.0157 - 1.14e-6 * fuel_m3 if fuel_m3 < _LARGE_CAPACITY_M3 else 0.010


def bottom_clearance_m(breadth_m: float) -> float:
    """Return h, the least height of a tank above the bottom shell [m].

    Parameters
    ----------
    breadth_m
        Of the ship [m].

    References
    ----------
    MARPOL Annex I, regulation 12A.
    """
    return max(min(breadth_m / 20, 2), _MIN_CLEARANCE_M)


def _least_side_clearance_m(fuel_m3: float, tank_m3: float) -> float:
    return _MIN_CLEARANCE_M if fuel_m3 < _LARGE_CAPACITY_M3 and tank_m3 < 500 else 1


def side_clearance_m(fuel_m3: float, tank_m3: float) -> float:
    """Return w, the least distance of a tank from the side shell [m].

    Parameters
    ----------
    fuel_m3
        The ship's fuel capacity C, at 98% filling [m³].
    tank_m3
        That of the tank [m³].

    References
    ----------
    MARPOL Annex I, regulation 12A.
    """
    if fuel_m3 < _LARGE_CAPACITY_M3:
        return max(0.4 + 2.4 * fuel_m3 / 20_000, _least_side_clearance_m(fuel_m3, tank_m3))
    return max(min(0.5 + fuel_m3 / 20_000, 2), 1)


def exempt_tanks(ship: LoadedShip) -> set[str]:
    """Name the tanks of up to 30 m³, if together they hold little enough to be left out.

    Parameters
    ----------
    ship
        As loaded, in metres and tonnes.

    References
    ----------
    MARPOL Annex I, regulation 12A.
    """
    small = {tank.name: tank.oil_m3 for tank in ship.tanks if tank.oil_m3 <= _SMALL_TANK_M3}
    return set(small) if sum(small.values()) <= _SMALL_TANKS_TOTAL_M3 else set()


def distance_from_side_m(ship: LoadedShip, tank: Compartment) -> float:
    """Return a tank's distance from the nearer side shell [m].

    Parameters
    ----------
    ship
        As loaded, in metres and tonnes.
    tank
        One of its tanks.

    References
    ----------
    MARPOL Annex I, regulation 12A.
    """
    return max(min(tank.bounds.y0, ship.breadth_m - tank.bounds.y1), 0)


def is_clear(ship: LoadedShip, tank: Compartment) -> bool:
    """Tell whether a tank keeps both h and w.

    Parameters
    ----------
    ship
        As loaded, in metres and tonnes.
    tank
        One of its tanks.

    References
    ----------
    MARPOL Annex I, regulation 12A.
    """
    return _keeps(
        ship, tank, bottom_clearance_m(ship.breadth_m), side_clearance_m(ship.oil_m3, tank.oil_m3)
    )


def can_be_inspected(ship: LoadedShip, tank: Compartment) -> bool:
    """Tell whether a tank either borders the shell or keeps the minimum values of h and w.

    Parameters
    ----------
    ship
        As loaded, in metres and tonnes.
    tank
        One of its tanks.

    References
    ----------
    MARPOL Annex I, regulation 12A.
    """
    borders_shell = tank.is_on_bottom_shell or distance_from_side_m(ship, tank) <= TOUCHING_M
    least_side_m = _least_side_clearance_m(ship.oil_m3, tank.oil_m3)
    return borders_shell or _keeps(ship, tank, _MIN_CLEARANCE_M, least_side_m)


def _keeps(ship: LoadedShip, tank: Compartment, bottom_m: float, side_m: float) -> bool:
    spare_m = min(tank.bounds.z0 - bottom_m, distance_from_side_m(ship, tank) - side_m)
    return spare_m >= -TOUCHING_M


def fuel_tank_outflow(ship: LoadedShip, tank: Compartment) -> TankOutflow:
    """Return a fuel tank's probabilities of being holed [-] and its loss aground [m³].

    Parameters
    ----------
    ship
        At the partial draught [m], without overpressure.
    tank
        One of its tanks.

    References
    ----------
    MARPOL Annex I, regulation 12A.
    """
    least_m3 = _washed_out_m3(ship, tank) if tank.is_on_bottom_shell else 0
    return tank_outflow(ship, tank, least_loss_m3=least_m3, bilge_m=min(ship.breadth_m / 10, 3))


def _washed_out_m3(ship: LoadedShip, tank: Compartment) -> float:
    """Return HW × A: the layer that the sea takes from a tank on the bottom shell."""
    breadth_m = ship.breadth_m
    low = [box for box in tank.boxes if box.z0 <= LOW_PART_OF_DEPTH * ship.depth_m]
    inboard_m = min(min(box.y0, breadth_m - box.y1) for box in low)
    layer_m = np.interp(inboard_m, [0, min(breadth_m / 5, 11.5)], [1, min(breadth_m / 50, 0.4)])
    area_m2 = max(
        sum(box.plan_area_m2 for box in tank.boxes if box.z0 <= level_m < box.z1)
        for level_m in {box.z0 for box in tank.boxes if box.z0 < layer_m}
    )
    return min(float(layer_m) * area_m2, tank.oil_m3)
