"""Yearly oil risk: how often ships are holed, times what their outflow cases spill or cost.

Avgerinos's index A scores one tanker. The step from a region's casualties to its spills is the
project's own:

    risk = casualties * s_tanker * kappa * (s_collision * E_side[g] + s_grounding * E_bottom[g])

`g` is any quantity of one spill: 1 to count spills, its tonnes, or its cost.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, partial
from types import MappingProxyType
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ecomarpol.common.arrays import Floats, Mask
from ecomarpol.estimators.methods.accident_rates import count_interval
from ecomarpol.estimators.methods.casualty_counts import world_shares
from ecomarpol.estimators.tables import Row, rows

DAMAGE_WEIGHTS = MappingProxyType({"side": 0.4, "bottom": 0.6})
# Avgerinos's judgement of where spills happen and how much shore they reach.
LOCATION_WEIGHTS = MappingProxyType({"nearshore": 0.4, "in_port": 0.5, "offshore": 0.1})
SHORELINE_WEIGHTS = MappingProxyType(
    {"0-1": 0.3, "2-5": 0.22, "8-15": 0.18, "20-90": 0.15, "100": 0.1, "500": 0.05}
)

PerSpill = Callable[[Floats], ArrayLike]
"""A quantity of each spill, from its tonnes."""


@dataclass(frozen=True)
class Spills:
    """The outcomes of side damage, or of bottom damage at one tide."""

    probability: Floats
    outflow_t: Floats
    tide_m: float | None = None
    """None for side damage."""
    tide_weight: float = 1.0

    def mean(self, per_spill: PerSpill) -> float:
        """Return a quantity's expectation, given this damage. Each case is priced by itself."""
        return float(np.sum(self.probability * np.asarray(per_spill(self.outflow_t))))


class ByDamage(NamedTuple):
    """A quantity for collisions, which hole the side, and for groundings, which hole the bottom."""

    side: float
    bottom: float


@dataclass(frozen=True)
class Shares:
    """Of all casualties, and taken to be independent of each other."""

    tanker: float
    collision: float
    grounding: float


class Kappa(NamedTuple):
    """The share of tanker collisions and groundings that act like the design damage case."""

    value: float
    lo95: float | None = None
    hi95: float | None = None


def is_spill(outflow_t: Floats) -> Mask:
    """Tell in which cases any oil escapes. As a `PerSpill`, it counts spills.

    Parameters
    ----------
    outflow_t
        Of each case [t].

    References
    ----------
    The project's own method.
    """
    return outflow_t > 0


@cache
def reference_spills() -> tuple[Spills, ...]:
    """Return the outflow cases of a double-hull tanker of 68,026 dwt [t].

    References
    ----------
    Avgerinos, E. (about 2008), An improved probabilistic procedure for a tanker's oil outflow
    index, with cost included, diploma thesis, NTUA.
    """

    def spills(cases: Sequence[Row], tide_m: float | None) -> Spills:
        probability = np.array([float(case["probability"]) for case in cases])
        outflow_t = np.array([float(case["outflow_t"]) for case in cases])
        return Spills(probability, outflow_t, tide_m, float(cases[0]["tide_weight"]))

    cases = partial(rows, "risk_reference_outflows")
    tides = dict.fromkeys(case["tide_m"] for case in cases(damage="bottom"))
    bottoms = (spills(cases(damage="bottom", tide_m=tide), float(tide)) for tide in tides)
    return spills(cases(damage="side"), None), *bottoms


def expected_per_damage(spills: Sequence[Spills], per_spill: PerSpill) -> ByDamage:
    """Return a quantity's expectation given side damage, and given bottom damage [its own unit].

    Parameters
    ----------
    spills
        Of side damage, and of bottom damage at each tide.
    per_spill
        Gives a quantity for each outflow in tonnes, and 0 for none: its cost, say.

    References
    ----------
    Avgerinos, E. (about 2008), An improved probabilistic procedure for a tanker's oil outflow
    index, with cost included, diploma thesis, NTUA.
    """
    return ByDamage(
        sum(some.mean(per_spill) for some in spills if some.tide_m is None),
        sum(some.tide_weight * some.mean(per_spill) for some in spills if some.tide_m is not None),
    )


def expected_per_year(
    spills: Sequence[Spills], per_spill: PerSpill, *, f_collision: float, f_grounding: float
) -> ByDamage:
    """Return the terms S and B, whose sum is a quantity's expectation [its own unit/ship-year].

    Parameters
    ----------
    spills
        Of side damage, and of bottom damage at each tide.
    per_spill
        Gives a quantity for each outflow in tonnes, and 0 for none: its cost, say.
    f_collision, f_grounding
        Frequencies [1/ship-year].

    References
    ----------
    Avgerinos, E. (about 2008), An improved probabilistic procedure for a tanker's oil outflow
    index, with cost included, diploma thesis, NTUA.
    """
    side, bottom = expected_per_damage(spills, per_spill)
    return ByDamage(f_collision * side, f_grounding * bottom)


def index_a(yearly_usd: ByDamage, weights: Mapping[str, float] = DAMAGE_WEIGHTS) -> float:
    """Return the risk index A [US$/ship-year].

    It is a score for comparing designs, not an expected loss: the weights of side and bottom damage
    stand for a mix that the two frequencies carry already.

    Parameters
    ----------
    yearly_usd
        From `expected_per_year`, with Etkin's clean-up cost [US$/ship-year].
    weights
        Of `side` and `bottom` damage [-]. They add to 1.

    References
    ----------
    Avgerinos, E. (about 2008), An improved probabilistic procedure for a tanker's oil outflow
    index, with cost included, diploma thesis, NTUA.
    """
    return weights.get("side", 0) * yearly_usd.side + weights.get("bottom", 0) * yearly_usd.bottom


def world_casualty_shares() -> Shares:
    """Return the shares of tankers, collisions and groundings in the casualties of 2006-2009 [-].

    References
    ----------
    Levantis, A. (2010), Ship towing: study, practice and results, diploma thesis, NTUA.
    """
    causes = world_shares("cause")
    return Shares(world_shares("ship_type")["tanker"], causes["collision"], causes["grounding"])


def per_casualty(expected: ByDamage, shares: Shares, kappa: float) -> float:
    """Return how much of a quantity one casualty of any kind stands for [its own unit].

    Parameters
    ----------
    expected
        From `expected_per_damage`.
    shares
        Of all casualties [-].
    kappa
        As from `fitted_kappa` [-].

    References
    ----------
    The project's own method.
    """
    side, bottom = expected
    return shares.tanker * kappa * (shares.collision * side + shares.grounding * bottom)


def most_spills(casualties: float, shares: Shares) -> float:
    """Return the number of spills from some casualties, were kappa 1, with the reference tanker.

    Parameters
    ----------
    casualties
        Their number, of all ship types and causes.
    shares
        Of those casualties [-].

    References
    ----------
    The project's own method.
    """
    return casualties * per_casualty(expected_per_damage(reference_spills(), is_spill), shares, 1)


def fitted_kappa(
    large_spills: float, collision_grounding_share: float, casualties: float, shares: Shares
) -> Kappa:
    """Return kappa and its 95 % interval [-], from the world's spills and casualties of one period.

    It is fitted with the reference tanker, all of whose spills exceed 700 t, and must stay fixed
    when the ship is changed: refitted, it would cancel any gain of a safer design.

    Parameters
    ----------
    large_spills
        The number of tanker spills over 700 t.
    collision_grounding_share
        Of those spills [-].
    casualties
        Their number, of all ship types and causes.
    shares
        Of those casualties [-].

    References
    ----------
    The project's own method, with ITOPF's counts of spills.
    """
    scale = collision_grounding_share / most_spills(casualties, shares)
    low, high = count_interval(large_spills)
    return Kappa(large_spills * scale, low * scale, high * scale)


def matching_share(shares: Shares, ship_type: str | None, cause: str | None) -> float:
    """Return the share of a region's casualties that are of a ship type and a cause [-].

    Parameters
    ----------
    shares
        The region's own [-]. The other types and causes keep the world's proportions.
    ship_type, cause
        As in `casualty_counts.world_shares`, or None for any.

    References
    ----------
    The project's own method.
    """
    types = _with_shares_set(world_shares("ship_type"), tanker=shares.tanker)
    causes = _with_shares_set(
        world_shares("cause"), collision=shares.collision, grounding=shares.grounding
    )
    return (types[ship_type] if ship_type else 1) * (causes[cause] if cause else 1)


def _with_shares_set(world: Mapping[str, float], **own: float) -> dict[str, float]:
    """Replace some shares, and scale the others so that all still add to one."""
    rest = max(1 - sum(own.values()), 0) / (1 - sum(world[name] for name in own))
    return {name: own.get(name, share * rest) for name, share in world.items()}
