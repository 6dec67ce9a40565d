"""Oil outflow by the IMO's guidelines: each damage group's loss, the parameters and the index E."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ecomarpol.common.arrays import Floats
from ecomarpol.estimators.methods.outflow_damage import Groups, Stepping, damage_groups
from ecomarpol.estimators.methods.outflow_ship import Compartment, LoadedShip
from ecomarpol.estimators.methods.spill_risk import Spills
from ecomarpol.estimators.tables import rows

_MIN_SHARE_LOST = 0.01
_OIL_SHARE_IN_FLOODED_SPACE = 0.5

SIDE_WEIGHT = 0.4
BOTTOM_WEIGHT = 0.6
_WORST_SHARE = 0.1
_NO_OUTFLOW_M3 = 1e-9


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
    """Return each group's outflow [m³]. A tank holed from the side loses all its oil.

    Parameters
    ----------
    ship
        As loaded, in metres and tonnes.
    groups
        From `damage_groups`.

    References
    ----------
    IMO (1995), resolution MEPC.66(37), 5.1.5.2.
    """
    oil_m3 = np.array([one.oil_m3 for one in ship.compartments])
    return Losses(groups, groups.holed @ oil_m3, oil_m3)


def least_loss_m3(tank: Compartment) -> float:
    """Return the 1% that waves and current take from a stranded tank on the shell [m³].

    Parameters
    ----------
    tank
        Its boxes [m] and filling. Off the bottom shell, it has no least loss.

    References
    ----------
    IMO (1995), resolution MEPC.66(37), 5.1.5.
    """
    return _MIN_SHARE_LOST * tank.boxed_oil_m3 * tank.is_on_bottom_shell


def bottom_losses(ship: LoadedShip, groups: Groups, tide_fall_m: float, *, capture: bool) -> Losses:
    """Return each group's outflow [m³], as its tanks drain to hydrostatic balance.

    Parameters
    ----------
    ship
        As loaded, in metres and tonnes.
    groups
        From `damage_groups`.
    tide_fall_m
        After the stranding [m].
    capture
        Whether holed spaces beneath a tank keep some of its oil.

    References
    ----------
    IMO (1995), resolution MEPC.66(37), 5.1.5.3 to 5.1.5.7, and appendix, 2.5.2.
    """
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


class Tide(NamedTuple):
    """A fall of tide after a stranding, and its share of all strandings."""

    fall_m: float
    weight: float


class Statistics(NamedTuple):
    """Of the outflow from one kind of damage. P0 is the probability of none."""

    P0: float
    mean_m3: float
    extreme_m3: float
    """The mean of the worst tenth."""


class Parameters(NamedTuple):
    """The probability of no outflow, and the mean and extreme outflow as shares of the cargo."""

    P0: float
    OM: float
    OE: float


TIDES_2003 = (Tide(0, 0.7), Tide(2.5, 0.3))


def edition_tides(edition: str, draught_m: float) -> tuple[Tide, ...]:
    """Return the falls of tide [m] that an edition prescribes, with their weights.

    Parameters
    ----------
    edition
        `1995` or `2003`.
    draught_m
        Of the ship [m]. In 1995, no fall exceeds half of it.

    References
    ----------
    IMO (1995), resolution MEPC.66(37), 5.1.
    IMO (2003), resolution MEPC.110(49), 5.1.
    """
    if edition == "2003":
        return TIDES_2003
    if edition != "1995":
        raise ValueError(f"edition must be '1995' or '2003'; got {edition!r}")
    return Tide(0, 0.4), Tide(min(2, draught_m / 2), 0.5), Tide(min(6, draught_m / 2), 0.1)


def statistics_of(losses: Losses) -> Statistics:
    """Return the probability of no outflow [-], and the mean and extreme outflow [m³].

    Parameters
    ----------
    losses
        From `side_losses` or `bottom_losses` [m³].

    References
    ----------
    IMO (1995), resolution MEPC.66(37), 4.3 and 6.1.
    """
    order = np.argsort(losses.outflow_m3)
    probability, outflow_m3 = losses.groups.probability[order], losses.outflow_m3[order]
    in_worst = np.clip(np.cumsum(probability) - (1 - _WORST_SHARE), 0, probability)
    return Statistics(
        min(float(probability[outflow_m3 <= _NO_OUTFLOW_M3].sum()), 1),
        float(probability @ outflow_m3),
        float(in_worst @ outflow_m3) / _WORST_SHARE,
    )


def _weighted(parts: Iterable[Statistics], weights: Sequence[float]) -> Statistics:
    """The statistics are weighted: pooling the distributions would give another extreme."""
    return Statistics(*(np.array(weights) @ np.array(list(parts))).tolist())


@dataclass(frozen=True)
class Assessment:
    """What a ship loses to each kind of damage, and the parameters that follow."""

    ship: LoadedShip
    tides: tuple[Tide, ...]
    sides: tuple[Losses, ...]
    """From starboard and, if asked for, from port."""
    bottoms: tuple[Losses, ...]
    """By tide."""

    @cached_property
    def side(self) -> Statistics:
        return _weighted(map(statistics_of, self.sides), [1 / len(self.sides)] * len(self.sides))

    @cached_property
    def bottom(self) -> Statistics:
        return _weighted(map(statistics_of, self.bottoms), [tide.weight for tide in self.tides])

    @cached_property
    def parameters(self) -> Parameters:
        zero, mean_m3, extreme_m3 = _weighted(
            [self.side, self.bottom], [SIDE_WEIGHT, BOTTOM_WEIGHT]
        )
        return Parameters(zero, mean_m3 / self.ship.oil_m3, extreme_m3 / self.ship.oil_m3)

    def weighted_losses(self) -> list[tuple[float, Losses]]:
        """Return each kind of damage with its share of all casualties."""
        sides = [(SIDE_WEIGHT / len(self.sides), losses) for losses in self.sides]
        weights = (BOTTOM_WEIGHT * tide.weight for tide in self.tides)
        return [*sides, *zip(weights, self.bottoms, strict=True)]

    def spills(self) -> list[Spills]:
        """Return the cases in tonnes, equal ones merged: side damage, then each tide's."""

        def merged(parts: Sequence[Losses]) -> tuple[Floats, Floats]:
            sizes_m3, probability = _distribution([(1 / len(parts), one) for one in parts])
            return probability, sizes_m3 * self.ship.oil_t_m3

        bottoms = zip(self.bottoms, self.tides, strict=True)
        return [Spills(*merged(self.sides)), *(Spills(*merged([one]), *at) for one, at in bottoms)]


def assess(
    ship: LoadedShip,
    tides: Sequence[Tide] = TIDES_2003,
    *,
    stepping: Stepping | None = None,
    capture: bool = True,
    both_sides: bool = False,
) -> Assessment:
    """Return a holed ship's outflow [m³], at concept level: it is taken to survive every damage.

    Parameters
    ----------
    ship
        As loaded, in metres and tonnes.
    tides
        Falls [m], with weights that add to 1.
    stepping
        As for `damage_groups`.
    capture
        Whether holed spaces beneath a tank keep some of its oil.
    both_sides
        Average port and starboard, as a ship that is not symmetric requires.

    References
    ----------
    IMO (1995), resolution MEPC.66(37), 4.3, 5.1 and 6.1.
    IMO (2003), resolution MEPC.110(49), 4.3 and 5.1.
    """
    struck = [ship, ship.mirrored()] if both_sides else [ship]
    stranded = damage_groups(ship, "bottom", stepping)
    return Assessment(
        ship,
        tuple(tides),
        tuple(side_losses(one, damage_groups(one, "side", stepping)) for one in struck),
        tuple(bottom_losses(ship, stranded, tide.fall_m, capture=capture) for tide in tides),
    )


def reference_parameters(edition: str, deadweight_t: float) -> Parameters:
    """Return P0, OM and OE of the reference double hull [-].

    To interpolate between the four hulls, and hold the end values, is the project's own rule.

    Parameters
    ----------
    edition
        `1995` or `2003`.
    deadweight_t
        Of the design [t].

    References
    ----------
    IMO (1995), resolution MEPC.66(37), and IMO (2003), resolution MEPC.110(49), tables 7.1 and 7.2.
    """
    hulls = rows("outflow_reference_hulls", edition=edition)
    sizes_t, *columns = (
        [float(hull[name]) for hull in hulls] for name in ("deadweight_t", *Parameters._fields)
    )
    return Parameters(*(float(np.interp(deadweight_t, sizes_t, column)) for column in columns))


def prevention_index(design: Parameters, reference: Parameters) -> float:
    """Return the index E [-], which is 1 or more for a design as good as the reference.

    Parameters
    ----------
    design, reference
        The outflow parameters of each [-].

    References
    ----------
    IMO (1995), resolution MEPC.66(37), 4.2, with the formula as Avgerinos (NTUA thesis, about 2008,
    3.1) prints it.
    """
    return (
        0.5 * design.P0 / reference.P0
        + 0.4 * (0.01 + reference.OM) / (0.01 + design.OM)
        + 0.1 * (0.025 + reference.OE) / (0.025 + design.OE)
    )


def exceedance(weighted: Sequence[tuple[float, Losses]]) -> tuple[Floats, Floats]:
    """Return rising outflows from 0 [m³], and the probability of more than each [-].

    Parameters
    ----------
    weighted
        Some or all of `Assessment.weighted_losses`.

    References
    ----------
    The project's own summary of the groups.
    """
    sizes_m3, shares = _distribution(weighted)
    at_least = np.cumsum(shares[::-1])[::-1] / shares.sum()
    return sizes_m3, np.append(at_least[1:], 0)


def _distribution(weighted: Sequence[tuple[float, Losses]]) -> tuple[Floats, Floats]:
    """Return the distinct outflows, rising from 0 [m³], and the weight of each."""
    outflow_m3 = np.concatenate([[0], *(losses.outflow_m3 for _, losses in weighted)])
    shares = np.concatenate([[0], *(weight * one.groups.probability for weight, one in weighted)])
    sizes_m3, size = np.unique(outflow_m3.round(6), return_inverse=True)
    return sizes_m3, np.asarray(np.bincount(size, shares), float)


def least_spacing_m(index_at: Callable[[float], float], tried_m: Sequence[float]) -> float | None:
    """Return the least hull spacing with E ≥ 1 [m], to the centimetre; None if none tried has it.

    Parameters
    ----------
    index_at
        Gives E [-] for a spacing [m].
    tried_m
        Rising spacings [m]. The search halves the interval below the first that passes.

    References
    ----------
    The project's own search.
    """
    failing_cm = -1
    for spacing_m in tried_m:
        passing_cm = round(spacing_m * 100)
        if index_at(passing_cm / 100) >= 1:
            break
        failing_cm = passing_cm
    else:
        return None
    while passing_cm - failing_cm > 1:
        middle_cm = (passing_cm + failing_cm) // 2
        if index_at(middle_cm / 100) >= 1:
            passing_cm = middle_cm
        else:
            failing_cm = middle_cm
    return passing_cm / 100
