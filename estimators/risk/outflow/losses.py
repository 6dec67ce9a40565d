"""The oil that each damage group loses (MEPC.66(37), 5.1.5)."""

from dataclasses import dataclass

import numpy as np

from ecomarpol.common.arrays import Floats
from ecomarpol.estimators.risk.outflow.groups import Groups
from ecomarpol.estimators.risk.outflow.ship import Compartment, LoadedShip

_LEAST_SHARE_LOST = 0.01
_OIL_SHARE_IN_FLOODED_SPACE = 0.5


@dataclass(frozen=True)
class Losses:
    """One kind of damage, at one tide."""

    groups: Groups
    outflow_m3: Floats
    """By group."""
    drained_m3: Floats
    """By compartment: what leaves it when it is holed, before any is captured."""

    def mean_by_compartment_m3(self) -> Floats:
        """Share out the mean outflow; within a group, in proportion to what each tank drains."""
        drained_m3 = self.groups.holed @ self.drained_m3
        escaping = self.outflow_m3 / np.where(drained_m3 > 0, drained_m3, 1)
        return (self.groups.probability * escaping) @ self.groups.holed * self.drained_m3


def side_losses(ship: LoadedShip, groups: Groups) -> Losses:
    """A tank holed from the side loses all its oil."""
    oil_m3 = np.array([one.oil_m3 for one in ship.compartments])
    return Losses(groups, groups.holed @ oil_m3, oil_m3)


def least_loss_m3(tank: Compartment) -> float:
    """Waves and current take 1% from a stranded tank on the shell, whatever its balance."""
    return _LEAST_SHARE_LOST * tank.boxed_oil_m3 * tank.is_on_bottom_shell


def bottom_losses(ship: LoadedShip, groups: Groups, tide_fall_m: float, *, capture: bool) -> Losses:
    """Tanks drain to hydrostatic balance, and holed spaces beneath them capture some of the oil."""
    drained_m3 = np.array(
        [max(ship.balance(one, tide_fall_m)[0], least_loss_m3(one)) for one in ship.compartments]
    )
    on_shell = np.array([one.is_on_bottom_shell for one in ship.compartments])
    outflow_m3 = groups.holed @ drained_m3
    if capture:
        outflow_m3 = outflow_m3 - _captured_m3(ship, groups, drained_m3, tide_fall_m)
    outflow_m3 = np.maximum(outflow_m3, groups.holed @ (drained_m3 * on_shell))
    return Losses(groups, outflow_m3, drained_m3)


def _captured_m3(
    ship: LoadedShip, groups: Groups, drained_m3: Floats, tide_fall_m: float
) -> Floats:
    """Each space counts once in a group, flooded to the lowest level of the tanks above it."""
    levels_m = {
        index: ship.balance(tank, tide_fall_m)[1]
        for index, tank in enumerate(ship.compartments)
        if drained_m3[index] > 0
    }
    flooded_m3 = np.zeros(len(groups.holed))
    for index, space in enumerate(ship.compartments):
        if space.holds_oil:
            continue
        above = [tank for tank in levels_m if space.is_under(ship.compartments[tank])]
        volume_m3 = np.zeros_like(flooded_m3)
        for tank in sorted(above, key=levels_m.__getitem__, reverse=True):
            volume_m3[groups.holed[:, tank]] = space.volume_below_m3(levels_m[tank])
        flooded_m3 += volume_m3 * groups.holed[:, index]
    return _OIL_SHARE_IN_FLOODED_SPACE * flooded_m3
