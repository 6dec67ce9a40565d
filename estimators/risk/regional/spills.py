"""From casualties to spills: the project's own method.

    risk = casualties * s_tanker * kappa * (s_collision * E_side[g] + s_grounding * E_bottom[g])

`g` is any quantity of one spill: 1 to count spills, its tonnes, or its cost.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from ecomarpol.common.arrays import Floats, Mask
from ecomarpol.estimators.risk.regional.frequency import count_interval
from ecomarpol.estimators.tables import table


@dataclass(frozen=True)
class Shares:
    """Of all casualties, and taken to be independent of each other."""

    tanker: float
    collision: float
    grounding: float


@dataclass(frozen=True)
class Spills:
    """A ship's outflow cases in which some oil escapes."""

    is_bottom: Mask
    probability: Floats
    """Given side or bottom damage, with the tide's weight included."""
    outflow_t: Floats

    @classmethod
    def of_cases(cls, is_bottom: Mask, probability: Floats, outflow_t: Floats) -> "Spills":
        escapes = outflow_t > 0
        return cls(is_bottom[escapes], probability[escapes], outflow_t[escapes])

    def expected(self, per_spill: ArrayLike) -> tuple[float, float]:
        """Return a quantity's expectation given side damage, and given bottom damage."""
        weighted = self.probability * np.asarray(per_spill)
        return float(weighted[~self.is_bottom].sum()), float(weighted[self.is_bottom].sum())


@cache
def reference_spills() -> Spills:
    """Return those of Avgerinos's tanker of 68,026 dwt."""
    cases = table("risk_reference_outflows")
    tide_weight, probability, outflow_t = (
        np.array([float(case[name]) for case in cases])
        for name in ("tide_weight", "probability", "outflow_t")
    )
    is_bottom = np.array([case["damage"] == "bottom" for case in cases])
    return Spills.of_cases(is_bottom, tide_weight * probability, outflow_t)


def per_casualty(expected: tuple[float, float], shares: Shares, kappa: float) -> float:
    """Return how much of a quantity one casualty of any kind stands for."""
    side, bottom = expected
    return shares.tanker * kappa * (shares.collision * side + shares.grounding * bottom)


def fitted_kappa(
    large_spills: float, collision_grounding_share: float, casualties: float, shares: Shares
) -> tuple[float, float, float]:
    """Return kappa and its 95 % interval, from the world's spills and casualties of one period.

    Kappa is the share of tanker collisions and groundings that act like the design damage case.
    It is fitted with the reference tanker, all of whose spills exceed 700 t, and must stay fixed
    when the ship is changed: refitted, it would cancel any gain of a safer design.
    """
    modelled = casualties * per_casualty(reference_spills().expected(1), shares, kappa=1)
    low, high = count_interval(large_spills)
    scale = collision_grounding_share / modelled
    return large_spills * scale, low * scale, high * scale


def with_shares_set(world: Mapping[str, float], own: Mapping[str, float]) -> dict[str, float]:
    """Replace some shares, and scale the others so that all still add to one."""
    rest = max(1 - sum(own.values()), 0) / (1 - sum(world[name] for name in own))
    return {name: own.get(name, share * rest) for name, share in world.items()}
