"""The IMO's damage statistics, and the groups of compartments that one damage can hole.

Every variable is a fraction of the ship's length, breadth or depth. The three axes are independent.
Each is cut into cells at the faces of the boxes, a run of cells becomes a bit mask of the boxes in
it, and a box is holed if it is in the masks of all three axes.
"""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ecomarpol.common.arrays import Floats, Mask
from ecomarpol.estimators.methods.outflow_ship import LoadedShip

_GAUSS_POINT = 3**-0.5

Damage = Literal["side", "bottom"]
_Masks = dict[int, float]

MAX_FACES = 250
MAX_GROUPS = 30_000
MAX_MASKS = 100_000
MAX_PAIRS = 2_000_000
_FAR = 9.0  # ship dimensions: beyond any box and any damage
_TOUCHING = 1e-9
_NEGLIGIBLE = 1e-14
# For x, y and z: the densities of the centre and the extent. Without a centre it is a penetration.
_AXES: dict[Damage, tuple[tuple[str | None, str], ...]] = {
    "side": (("s1", "s2"), (None, "s3"), ("s5", "s4")),
    "bottom": (("b1", "b2"), ("b5", "b4"), (None, "b3")),
}


@dataclass(frozen=True)
class Density:
    """Straight pieces from 0, each as its upper end, intercept and slope."""

    pieces: tuple[tuple[float, float, float], ...]

    @property
    def knots(self) -> Floats:
        return np.array([0, *(end for end, _, _ in self.pieces)], dtype=float)

    def at(self, u: Floats) -> Floats:
        """Return the density within its range."""
        ends, intercepts, slopes = np.array(self.pieces).T
        piece = np.searchsorted(ends[:-1], u)
        return np.asarray(intercepts[piece] + slopes[piece] * u)

    def cumulative(self, u: Floats) -> Floats:
        total, start = np.zeros(np.shape(u)), 0.0
        for end, intercept, slope in self.pieces:
            upto = np.clip(u, start, end)
            total += (upto - start) * (intercept + slope * (upto + start) / 2)
            start = end
        return total

    def steps(self, count: int, taken_at: float = 0.5) -> tuple[Floats, Floats]:
        """Return a value within each of some equal steps, and the area over that step."""
        edges = np.linspace(0, self.knots[-1], count + 1)
        return edges[:-1] + taken_at * np.diff(edges), np.diff(self.cumulative(edges))


# As printed, s4 and b2 have rounded slopes and do not integrate to 1; the fractions do.
DENSITIES = {
    "s1": Density(((1, 1, 0),)),
    "s2": Density(((0.1, 11.95, -84.5), (0.2, 6.65, -31.5), (0.3, 0.35, 0))),
    "s3": Density(((0.05, 24.96, -399.2), (0.1, 9.44, -88.8), (0.3, 0.56, 0))),
    "s4": Density(((0.3, 23 / 6, -100 / 9), (1, 0.5, 0))),
    "s5": Density(((0.25, 0, 1), (0.5, -1, 5), (1, 1.5, 0))),
    "b1": Density(((0.5, 0.2, 0.8), (1, -1.4, 4))),
    "b2": Density(((0.3, 4.5, -40 / 3), (0.8, 0.5, 0))),
    "b3": Density(((0.1, 14.5, -134), (0.3, 1.1, 0))),
    "b4": Density(((0.3, 4, -12), (0.9, 0.4, 0), (1, -10.4, 12))),
    "b5": Density(((1, 1, 0),)),
}


def probability_within(centre: Density, extent: Density, low: Floats, high: Floats) -> Floats:
    """Return the probability that a damage lies wholly between each `low` and `high` [-].

    Between the cuts made here the integrand is a cubic in the extent, so two Gauss-Legendre points
    integrate it exactly.

    Parameters
    ----------
    centre, extent
        The densities of the damage's location and size, from `DENSITIES`.
    low, high
        Fractions of the ship's dimension [-].

    References
    ----------
    IMO (1995), resolution MEPC.66(37), 5.2, for the densities. The exact integration is the
    project's own.
    """
    low, high = low[:, None], high[:, None]
    own_knots = np.broadcast_to(extent.knots, (len(low), len(extent.knots)))
    cuts = np.hstack([own_knots, high - low, 2 * (centre.knots - low), 2 * (high - centre.knots)])
    cuts = np.sort(np.clip(cuts, 0, extent.knots[-1]), axis=1)
    half = np.diff(cuts, axis=1) / 2
    u = cuts[:, :-1] + half * (1 + np.array([-_GAUSS_POINT, _GAUSS_POINT])[:, None, None])
    fits = np.maximum(centre.cumulative(high - u / 2) - centre.cumulative(low + u / 2), 0)
    return np.asarray((half * extent.at(u) * fits).sum(axis=(0, 2)))


class TooIntricate(ValueError):
    """A layout passes the limit `most` on its `faces`, `pairs`, `masks` or `groups`."""

    def __init__(self, what: str, most: int) -> None:
        super().__init__(f"a layout may have {most:,} {what}: use fewer boxes, or line up faces")
        self.what, self.most = what, most


@dataclass(frozen=True)
class Stepping:
    """Equal steps of each damage variable, as publications take them in place of integrals."""

    counts: Mapping[str, int]
    """By density. An extent that is left out spans its whole axis."""
    extent_at: float = 0.5
    """Where in its step an extent or a penetration is taken: 1 is the upper end."""


@dataclass(frozen=True)
class Groups:
    """The sets of compartments that one damage can hole. Their probabilities add to 1."""

    holed: Mask
    """A row for each group and a column for each compartment."""
    probability: Floats


def damage_groups(ship: LoadedShip, damage: Damage, stepping: Stepping | None = None) -> Groups:
    """Return the groups that a damage can hole, with their probabilities [-].

    Parameters
    ----------
    ship
        Its compartments, as boxes [m].
    damage
        To the `bottom`, or to the starboard `side`.
    stepping
        Steps that reproduce a publication. Without them the integrals are exact.

    References
    ----------
    IMO (1995), resolution MEPC.66(37), 5.2 and 6.1.
    """
    boxes = np.array([box for one in ship.compartments for box in one.boxes]).reshape(-1, 3, 2)
    spans = boxes / np.array([ship.length_m, ship.breadth_m, ship.depth_m])[:, None]
    along, across, up = (
        _axis_masks(spans[:, axis], centre, extent, stepping)
        for axis, (centre, extent) in enumerate(_AXES[damage])
    )
    return _by_compartment(ship, _intersect(along, _intersect(across, up)))


def _axis_masks(
    spans: Floats, centre: str | None, extent: str, stepping: Stepping | None
) -> _Masks:
    spans = spans.round(13)
    edges = np.unique([-_FAR, *spans.ravel(), _FAR])
    _limit(len(edges) - 2, MAX_FACES, "faces")
    if stepping:
        runs = _stepped_runs(edges, centre, extent, stepping)
    else:
        runs = _exact_runs(edges, centre, extent)
    in_cell = (spans[:, 0] <= edges[:-1, None]) & (spans[:, 1] >= edges[1:, None])
    cells = [int.from_bytes(row, "little") for row in np.packbits(in_cell, 1, bitorder="little")]
    masks: _Masks = defaultdict(float)
    for first, row in enumerate(runs.tolist()):
        mask = 0
        for cell, probability in zip(cells[first:], row[first:], strict=True):
            mask |= cell
            if probability > _NEGLIGIBLE:
                masks[mask] += probability
    return masks


def _exact_runs(edges: Floats, centre: str | None, extent: str) -> Floats:
    """Return the probability that the damage starts in the row's cell and ends in the column's."""
    if centre is None:
        return np.diff(DENSITIES[extent].cumulative(edges))[None]
    low, high = np.triu_indices(len(edges), 1)
    within = np.zeros((len(edges), len(edges)))
    within[low, high] = probability_within(
        DENSITIES[centre], DENSITIES[extent], edges[low], edges[high]
    )
    return -np.diff(np.diff(within, axis=0), axis=1)


def _stepped_runs(edges: Floats, centre: str | None, extent: str, stepping: Stepping) -> Floats:
    runs = np.zeros((len(edges) - 1, len(edges) - 1))
    if extent not in stepping.counts:
        runs[0, -1] = 1
        return runs
    size, probability = DENSITIES[extent].steps(stepping.counts[extent], stepping.extent_at)
    if centre is None:
        low, high = np.zeros_like(size), size
    else:
        middle, of_middle = DENSITIES[centre].steps(stepping.counts[centre])
        low, high = middle[:, None] - size / 2, middle[:, None] + size / 2
        probability = of_middle[:, None] * probability
    first = np.searchsorted(edges, low + _TOUCHING, "right") - 1
    last = np.searchsorted(edges, high - _TOUCHING, "left") - 1
    np.add.at(runs, (first, np.maximum(first, last)), probability)
    return runs


def _intersect(first: _Masks, second: _Masks) -> _Masks:
    _limit(len(first) * len(second), MAX_PAIRS, "pairs")
    both: _Masks = defaultdict(float)
    for mask, probability in first.items():
        for other, of_other in second.items():
            both[mask & other] += probability * of_other
        _limit(len(both), MAX_MASKS, "masks")
    return both


def _by_compartment(ship: LoadedShip, masks: _Masks) -> Groups:
    ends = np.cumsum([0, *(len(one.boxes) for one in ship.compartments)])
    width = int(ends[-1] + 7) // 8
    packed = np.frombuffer(b"".join(mask.to_bytes(width, "little") for mask in masks), np.uint8)
    boxes = np.unpackbits(packed.reshape(-1, width), axis=1, bitorder="little").view(bool)
    holed = np.logical_or.reduceat(boxes, ends[:-1], axis=1)
    keys = np.ascontiguousarray(np.packbits(holed, axis=1))
    _keys, firsts, group = np.unique(
        keys.view(f"V{keys.shape[1]}").ravel(), return_index=True, return_inverse=True
    )
    _limit(len(firsts), MAX_GROUPS, "groups")
    return Groups(holed[firsts], np.asarray(np.bincount(group, list(masks.values())), float))


def _limit(count: int, most: int, what: str) -> None:
    if count > most:
        raise TooIntricate(what, most)
