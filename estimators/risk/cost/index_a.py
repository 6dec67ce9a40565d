"""Avgerinos's risk index A: accident frequency times expected clean-up cost, weighted by damage.

It is a score for comparing designs, not an expected loss: the weights of side and bottom damage
stand for a mix that the two frequencies carry already.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from types import MappingProxyType

import numpy as np
from numpy.typing import ArrayLike

from ecomarpol.common.arrays import Floats
from ecomarpol.common.language import N_

DAMAGE_WEIGHTS = MappingProxyType({N_("side"): 0.4, N_("bottom"): 0.6})


@dataclass(frozen=True)
class Spills:
    """The outcomes of side damage, or of bottom damage at one tide."""

    probability: Floats
    outflow_t: Floats
    tide_m: float | None = None
    """None for side damage."""
    tide_weight: float = 1.0


@dataclass(frozen=True)
class Terms:
    """A quantity expected per ship-year."""

    side: float
    bottom: float
    each: tuple[float, ...]
    """For each set of spills, before the weights of the tides."""

    @property
    def expected(self) -> float:
        return self.side + self.bottom

    def index(self, damage_weights: Mapping[str, float] = DAMAGE_WEIGHTS) -> float:
        side, bottom = (damage_weights.get(damage, 0) for damage in ("side", "bottom"))
        return side * self.side + bottom * self.bottom


def term(frequency: float, probability: ArrayLike, cost_usd: ArrayLike) -> float:
    """Return the yearly cost of one kind of accident. Each case is priced before averaging."""
    return frequency * float(np.sum(np.multiply(probability, cost_usd)))


def yearly_terms(
    spills: Sequence[Spills],
    price: Callable[[Floats], Floats],
    *,
    f_collision: float,
    f_grounding: float,
) -> Terms:
    """Return the side and bottom terms. `price` takes tonnes; frequencies are per ship-year."""
    each, side, bottom = [], 0.0, 0.0
    for some in spills:
        is_side = some.tide_m is None
        each.append(
            term(f_collision if is_side else f_grounding, some.probability, price(some.outflow_t))
        )
        if is_side:
            side += each[-1]
        else:
            bottom += some.tide_weight * each[-1]
    return Terms(side, bottom, tuple(each))
