"""The outflow parameters and the index E of IMO resolutions MEPC.66(37) and MEPC.110(49)."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ecomarpol.common.arrays import Floats
from ecomarpol.estimators.risk.outflow.groups import Stepping, damage_groups
from ecomarpol.estimators.risk.outflow.losses import Losses, bottom_losses, side_losses
from ecomarpol.estimators.risk.outflow.ship import LoadedShip
from ecomarpol.estimators.tables import rows

SIDE_WEIGHT = 0.4
BOTTOM_WEIGHT = 0.6
_WORST_SHARE = 0.1
_NO_OUTFLOW_M3 = 1e-9


class Tide(NamedTuple):
    fall_m: float
    weight: float


class Statistics(NamedTuple):
    zero_probability: float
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
    if edition == "2003":
        return TIDES_2003
    return Tide(0, 0.4), Tide(min(2, draught_m / 2), 0.5), Tide(min(6, draught_m / 2), 0.1)


def statistics_of(losses: Losses) -> Statistics:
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


def assess(
    ship: LoadedShip,
    tides: Sequence[Tide] = TIDES_2003,
    *,
    stepping: Stepping | None = None,
    capture: bool = True,
    both_sides: bool = False,
) -> Assessment:
    """Work out a holed ship's outflow, at concept level: it is taken to survive every damage."""
    struck = [ship, ship.mirrored()] if both_sides else [ship]
    stranded = damage_groups(ship, "bottom", stepping)
    return Assessment(
        ship,
        tuple(tides),
        tuple(side_losses(one, damage_groups(one, "side", stepping)) for one in struck),
        tuple(bottom_losses(ship, stranded, tide.fall_m, capture=capture) for tide in tides),
    )


def reference_parameters(edition: str, deadweight_t: float) -> Parameters:
    """Interpolate between the reference double hulls, holding the end values beyond them."""
    hulls = rows("outflow_reference_hulls", edition=edition)
    sizes_t, *columns = (
        [float(hull[name]) for hull in hulls] for name in ("deadweight_t", *Parameters._fields)
    )
    return Parameters(*(float(np.interp(deadweight_t, sizes_t, column)) for column in columns))


def prevention_index(design: Parameters, reference: Parameters) -> float:
    """Return E, which is 1 or more for a design as good as the reference double hull."""
    return (
        0.5 * design.P0 / reference.P0
        + 0.4 * (0.01 + reference.OM) / (0.01 + design.OM)
        + 0.1 * (0.025 + reference.OE) / (0.025 + design.OE)
    )


def exceedance(weighted: Sequence[tuple[float, Losses]]) -> tuple[Floats, Floats]:
    """Return rising outflows from 0 [m³], and the probability of more than each."""
    outflow_m3 = np.concatenate([[0], *(losses.outflow_m3 for _, losses in weighted)])
    shares = np.concatenate([[0], *(weight * one.groups.probability for weight, one in weighted)])
    sizes_m3, size = np.unique(outflow_m3.round(6), return_inverse=True)
    at_least = np.cumsum(np.bincount(size, shares)[::-1])[::-1] / shares.sum()
    return sizes_m3, np.append(at_least[1:], 0)
