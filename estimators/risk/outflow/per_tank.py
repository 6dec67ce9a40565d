"""The tank-by-tank outflow that MARPOL Annex I regulations 23 and 12A share."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from ecomarpol.estimators.risk.outflow.guidelines import BOTTOM_WEIGHT, SIDE_WEIGHT, TIDES_2003
from ecomarpol.estimators.risk.outflow.ship import TOUCHING_M, Compartment, LoadedShip
from ecomarpol.estimators.tables import table

LOW_PART_OF_DEPTH = 0.3
_ESCAPING_OVER_EMPTY_SPACE = 0.6


@dataclass(frozen=True)
class TankOutflow:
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
        return SIDE_WEIGHT * side_m3 + BOTTOM_WEIGHT * over_tides(self.bottom_means_m3())


def over_tides(by_tide: Sequence[float]) -> float:
    return sum(tide.weight * value for tide, value in zip(TIDES_2003, by_tide, strict=True))


def tank_outflow(
    ship: LoadedShip, tank: Compartment, *, least_loss_m3: float, bilge_m: float = 0
) -> TankOutflow:
    """Work out one tank from its extremes.

    Parameters
    ----------
    least_loss_m3
        What the tank loses in a stranding whatever its hydrostatic balance.
    bilge_m
        The tank's distance from the side is not measured below this height, or its own top.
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
    """Return PSy: the probability that damage stays within this share of the breadth."""
    if ratio <= 0.05:
        return (24.96 - 199.6 * ratio) * ratio
    if ratio < 0.1:
        return 0.749 + (5 - 44.4 * (ratio - 0.05)) * (ratio - 0.05)
    return min(0.888 + 0.56 * (ratio - 0.1), 1)


def stops_within_bottom(ratio: float) -> float:
    """Return PBz: the probability that damage stays within this share of the depth."""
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
