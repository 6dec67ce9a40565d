"""MARPOL Annex I regulation 23: the accidental outflow of a tanker's cargo."""

from dataclasses import replace

import numpy as np

from ecomarpol.estimators.risk.outflow.losses import least_loss_m3
from ecomarpol.estimators.risk.outflow.per_tank import TankOutflow, tank_outflow
from ecomarpol.estimators.risk.outflow.ship import TOUCHING_M, Compartment, LoadedShip

OUTFLOW_LIMIT_FROM_T = 5_000
SEA_T_M3 = 1.025
_ALWAYS_ALLOWED_LENGTH_M = 10
_ON_CENTRELINE_M = 0.05


def as_regulated(ship: LoadedShip) -> LoadedShip:
    """Return the ship in sea water, with the nominal cargo density."""
    return replace(ship, sea_t_m3=SEA_T_M3, oil_t_m3=ship.deadweight_t / ship.oil_m3)


def cargo_tank_outflows(ship: LoadedShip) -> list[TankOutflow]:
    ship = as_regulated(ship)
    return [tank_outflow(ship, tank, least_loss_m3=least_loss_m3(tank)) for tank in ship.tanks]


def outflow_limit(cargo_m3: float, *, is_combination_carrier: bool = False) -> float:
    """Return the greatest mean outflow parameter allowed from 5,000 t deadweight (23.3.1)."""
    smallest = 0.021 if is_combination_carrier else 0.015
    return float(np.interp(cargo_m3, [100_000, 200_000, 400_000], [smallest, 0.015, 0.012]))


def length_limit_m(ship: LoadedShip, tank: Compartment) -> float:
    """Return how long a cargo tank may be in a ship under 5,000 t deadweight (23.3.2).

    A lone bulkhead off the centreline, which the regulation does not list, counts as none.
    """
    at = tank.bounds
    abreast = [
        other.bounds
        for other in ship.tanks
        if other.bounds.x0 <= (at.x0 + at.x1) / 2 < other.bounds.x1
        and other.bounds.z0 <= (at.z0 + at.z1) / 2 < other.bounds.z1
    ]
    starboard_m, *bulkheads_m = sorted({box.y0 for box in abreast})
    has_centreline = any(abs(y - ship.breadth_m / 2) <= _ON_CENTRELINE_M for y in bulkheads_m)
    is_wing = at.y0 == starboard_m or at.y1 >= max(box.y1 for box in abreast) - TOUCHING_M
    inboard = min(at.y0, ship.breadth_m - at.y1) / ship.breadth_m
    if len(bulkheads_m) >= 2 and (is_wing or inboard >= 0.2):
        share = 0.2
    elif has_centreline:
        share = 0.25 * inboard + 0.15
    else:
        share = min(0.5 * inboard + 0.1, 0.2)
    return max(share * ship.length_m, _ALWAYS_ALLOWED_LENGTH_M)
