"""MARPOL Annex I regulation 23: the accidental outflow of a tanker's cargo, tank by tank."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

import numpy as np

from ecomarpol.estimators.methods.outflow_guidelines import (
    BOTTOM_WEIGHT,
    SIDE_WEIGHT,
    TIDES_2003,
    least_loss_m3,
)
from ecomarpol.estimators.methods.outflow_ship import TOUCHING_M, Compartment, LoadedShip
from ecomarpol.estimators.tables import table

LOW_PART_OF_DEPTH = 0.3
_ESCAPING_OVER_EMPTY_SPACE = 0.6

OUTFLOW_LIMIT_FROM_T = 5_000
SEA_T_M3 = 1.025
_ALWAYS_ALLOWED_LENGTH_M = 10
_ON_CENTRELINE_M = 0.05
FILLING = 0.98
PERMEABILITY = 0.99
MIN_INERT_GAS_KPA = 5


@dataclass(frozen=True)
class TankOutflow:
    """A tank's probabilities of being holed, and what it loses aground."""

    tank: Compartment
    starboard_probability: float
    port_probability: float
    bottom_probability: float
    drained_m3: tuple[float, ...]
    """At each tide of the regulations."""
    escaping_share: float
    """CDB."""

    def side_probability(self, both_sides: bool) -> float:
        mean = (self.starboard_probability + self.port_probability) / 2
        return mean if both_sides else self.starboard_probability

    def bottom_means_m3(self) -> list[float]:
        return [self.bottom_probability * self.escaping_share * one for one in self.drained_m3]

    def mean_m3(self, both_sides: bool, c3: float = 1) -> float:
        side_m3 = c3 * self.side_probability(both_sides) * self.tank.oil_m3
        return SIDE_WEIGHT * side_m3 + BOTTOM_WEIGHT * _over_tides(self.bottom_means_m3())


class MeanOutflow(NamedTuple):
    """OMS, OMB at each tide and over both, and the parameter OM."""

    side_m3: float
    bottom_by_tide_m3: list[float]
    bottom_m3: float
    OM: float


def mean_outflow(
    outflows: Sequence[TankOutflow], capacity_m3: float, *, both_sides: bool, c3: float = 1
) -> MeanOutflow:
    """Return the mean outflows [m³] and the parameter OM [-].

    Parameters
    ----------
    outflows
        Of each tank that counts.
    capacity_m3
        C, all the oil at 98% filling [m³].
    both_sides
        Average port and starboard, as a ship that is not symmetric requires.
    c3
        0.77 with two longitudinal bulkheads through the whole cargo block, otherwise 1 [-].

    References
    ----------
    MARPOL Annex I, regulation 23.
    IMO (2004), resolution MEPC.122(52), part B, 6, for the two sides.
    """
    side_m3 = c3 * sum(one.side_probability(both_sides) * one.tank.oil_m3 for one in outflows)
    by_tide_m3 = [sum(one.bottom_means_m3()[tide] for one in outflows) for tide in (0, 1)]
    bottom_m3 = _over_tides(by_tide_m3)
    mean_m3 = SIDE_WEIGHT * side_m3 + BOTTOM_WEIGHT * bottom_m3
    return MeanOutflow(side_m3, by_tide_m3, bottom_m3, mean_m3 / capacity_m3)


def _over_tides(by_tide: Sequence[float]) -> float:
    return sum(tide.weight * value for tide, value in zip(TIDES_2003, by_tide, strict=True))


def tank_outflow(
    ship: LoadedShip, tank: Compartment, *, least_loss_m3: float, bilge_m: float = 0
) -> TankOutflow:
    """Return a tank's probabilities of being holed [-] and its loss aground [m³], by its extremes.

    Parameters
    ----------
    ship
        As loaded, in metres and tonnes.
    tank
        One of its tanks.
    least_loss_m3
        What it loses in a stranding whatever its hydrostatic balance [m³].
    bilge_m
        Its distance from the side is not measured below this height, or its own top [m].

    References
    ----------
    MARPOL Annex I, regulation 23, and 12A, which shares the procedure.
    """
    at, length, breadth, depth = tank.bounds, ship.length_m, ship.breadth_m, ship.depth_m
    upper = [box for box in tank.boxes if box.z1 > bilge_m or box.z1 == at.z1]
    lower = [box for box in tank.boxes if box.z0 <= LOW_PART_OF_DEPTH * depth] or tank.boxes
    in_line = _reached("PSa", at.x0 / length, "PSf", at.x1 / length)
    in_line *= _reached("PSl", at.z0 / depth, "PSu", at.z1 / depth)
    starboard_most, port_most = min(box.y0 for box in lower), max(box.y1 for box in lower)
    beneath = _reached("PBa", at.x0 / length, "PBf", at.x1 / length)
    beneath *= _reached("PBs", starboard_most / breadth, "PBp", port_most / breadth)
    return TankOutflow(
        tank,
        in_line * (1 - stops_within_side(min(box.y0 for box in upper) / breadth)),
        in_line * (1 - stops_within_side(1 - max(box.y1 for box in upper) / breadth)),
        beneath * (1 - stops_within_bottom(at.z0 / depth)),
        tuple(max(ship.balance(tank, tide.fall_m)[0], least_loss_m3) for tide in TIDES_2003),
        _ESCAPING_OVER_EMPTY_SPACE if _stands_on_empty_space(ship, tank) else 1,
    )


def stops_within_side(ratio: float) -> float:
    """Return PSy: the probability that side damage stops short of a tank [-].

    Parameters
    ----------
    ratio
        The tank's distance from the side, over the ship's breadth [-].

    References
    ----------
    MARPOL Annex I, regulation 23, 8.3.
    """
    if ratio <= 0.05:
        return (24.96 - 199.6 * ratio) * ratio
    if ratio < 0.1:
        return 0.749 + (5 - 44.4 * (ratio - 0.05)) * (ratio - 0.05)
    return min(0.888 + 0.56 * (ratio - 0.1), 1)


def stops_within_bottom(ratio: float) -> float:
    """Return PBz: the probability that bottom damage stops short of a tank [-].

    Parameters
    ----------
    ratio
        The tank's height above the bottom, over the ship's depth [-].

    References
    ----------
    MARPOL Annex I, regulation 23.
    """
    return (14.5 - 67 * ratio) * ratio if ratio <= 0.1 else min(0.78 + 1.1 * (ratio - 0.1), 1)


@cache
def _column(name: str) -> list[float]:
    return [float(row[name]) for row in table("outflow_tank_probabilities")]


def _reached(short_of: str, start: float, beyond: str, end: float) -> float:
    misses = (
        float(np.interp(ratio, _column("ratio"), _column(name)))
        for name, ratio in ((short_of, start), (beyond, end))
    )
    return 1 - sum(misses)


def _stands_on_empty_space(ship: LoadedShip, tank: Compartment) -> bool:
    floor = [box for box in tank.boxes if box.z0 == tank.bounds.z0]
    return not tank.is_on_bottom_shell and not any(
        abs(below.z1 - box.z0) <= TOUCHING_M and below.overlaps_in_plan(box)
        for other in ship.tanks
        for below in other.boxes
        for box in floor
    )


def as_regulated(ship: LoadedShip) -> LoadedShip:
    """Return the ship in sea water, with the nominal cargo density [t/m³].

    Parameters
    ----------
    ship
        As loaded, in metres and tonnes.

    References
    ----------
    MARPOL Annex I, regulation 23, 4.
    """
    return replace(ship, sea_t_m3=SEA_T_M3, oil_t_m3=ship.deadweight_t / ship.oil_m3)


def cargo_tank_outflows(ship: LoadedShip) -> list[TankOutflow]:
    """Return each tank's probabilities of being holed [-] and its loss aground [m³].

    Parameters
    ----------
    ship
        As loaded, in metres and tonnes. Its densities are replaced by the regulation's.

    References
    ----------
    MARPOL Annex I, regulation 23.
    """
    ship = as_regulated(ship)
    return [tank_outflow(ship, tank, least_loss_m3=least_loss_m3(tank)) for tank in ship.tanks]


def outflow_limit(cargo_m3: float, *, is_combination_carrier: bool = False) -> float:
    """Return the greatest mean outflow parameter allowed from 5,000 t deadweight [-].

    Parameters
    ----------
    cargo_m3
        The cargo capacity C, at 98% filling [m³].
    is_combination_carrier
        With its added strength shown to protect as well.

    References
    ----------
    MARPOL Annex I, regulation 23, 3.1.
    """
    smallest = 0.021 if is_combination_carrier else 0.015
    return float(np.interp(cargo_m3, [100_000, 200_000, 400_000], [smallest, 0.015, 0.012]))


def length_limit_m(ship: LoadedShip, tank: Compartment) -> float:
    """Return how long a cargo tank may be in a ship under 5,000 t deadweight [m].

    A lone bulkhead off the centreline, which the regulation does not list, counts as none.

    Parameters
    ----------
    ship
        As loaded, in metres and tonnes.
    tank
        One of its tanks.

    References
    ----------
    MARPOL Annex I, regulation 23, 3.2.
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
