"""Damage groups: the sets of compartments that one damage can hole, with their probabilities.

The three axes are independent. Each is cut into cells at the faces of the boxes, a run of cells
becomes a bit mask of the boxes in it, and a box is holed if it is in the masks of all three axes.
"""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ecomarpol.common.arrays import Floats, Mask
from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import N_, _
from ecomarpol.estimators.risk.outflow.densities import DENSITIES, probability_within
from ecomarpol.estimators.risk.outflow.ship import LoadedShip

Damage = Literal["side", "bottom"]
Masks = dict[int, float]

MAX_FACES = 250
MAX_GROUPS = 30_000
_MAX_MASKS = 100_000
_MAX_PAIRS = 2_000_000
_FAR = 9.0  # ship dimensions: beyond any box and any damage
_TOUCHING = 1e-9
_NEGLIGIBLE = 1e-14
# For x, y and z: the densities of the centre and the extent. Without a centre it is a penetration.
_AXES: dict[Damage, tuple[tuple[str | None, str], ...]] = {
    "side": (("s1", "s2"), (None, "s3"), ("s5", "s4")),
    "bottom": (("b1", "b2"), ("b5", "b4"), (None, "b3")),
}
_TOO_MANY_FACES = N_(
    "This layout has more than {most:,} different positions of faces on one axis, "
    "which is the limit."
)
_TOO_MANY_WAYS = N_("This layout has more than {most:,} ways to be damaged, which is the limit.")
_TOO_MANY_SETS = N_(
    "This layout has more than {most:,} sets of boxes that can be holed together, "
    "which is the limit."
)
_TOO_MANY_GROUPS = N_("This layout has more than {most:,} damage groups, which is the limit.")


@dataclass(frozen=True)
class Stepping:
    counts: Mapping[str, int]
    """By density. An extent that is left out spans its whole axis."""
    extent_at: float = 0.5
    """Where in its step an extent or a penetration is taken: 1 is the upper end."""


@dataclass(frozen=True)
class Groups:
    holed: Mask
    """A row for each group and a column for each compartment."""
    probability: Floats


def damage_groups(ship: LoadedShip, damage: Damage, stepping: Stepping | None = None) -> Groups:
    """Return the groups for damage to the bottom or the starboard side; exactly, unless stepped."""
    boxes = np.array([box for one in ship.compartments for box in one.boxes]).reshape(-1, 3, 2)
    spans = boxes / np.array([ship.length_m, ship.breadth_m, ship.depth_m])[:, None]
    along, across, up = (
        _axis_masks(spans[:, axis], centre, extent, stepping)
        for axis, (centre, extent) in enumerate(_AXES[damage])
    )
    return _by_compartment(ship, _intersect(along, _intersect(across, up)))


def _axis_masks(spans: Floats, centre: str | None, extent: str, stepping: Stepping | None) -> Masks:
    spans = spans.round(13)
    edges = np.unique([-_FAR, *spans.ravel(), _FAR])
    _limit(len(edges) - 2, MAX_FACES, _TOO_MANY_FACES)
    if stepping:
        runs = _stepped_runs(edges, centre, extent, stepping)
    else:
        runs = _exact_runs(edges, centre, extent)
    in_cell = (spans[:, 0] <= edges[:-1, None]) & (spans[:, 1] >= edges[1:, None])
    cells = [int.from_bytes(row, "little") for row in np.packbits(in_cell, 1, bitorder="little")]
    masks: Masks = defaultdict(float)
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


def _intersect(first: Masks, second: Masks) -> Masks:
    _limit(len(first) * len(second), _MAX_PAIRS, _TOO_MANY_WAYS)
    both: Masks = defaultdict(float)
    for mask, probability in first.items():
        for other, of_other in second.items():
            both[mask & other] += probability * of_other
        _limit(len(both), _MAX_MASKS, _TOO_MANY_SETS)
    return both


def _by_compartment(ship: LoadedShip, masks: Masks) -> Groups:
    ends = np.cumsum([0, *(len(one.boxes) for one in ship.compartments)])
    width = int(ends[-1] + 7) // 8
    packed = np.frombuffer(b"".join(mask.to_bytes(width, "little") for mask in masks), np.uint8)
    boxes = np.unpackbits(packed.reshape(-1, width), axis=1, bitorder="little").view(bool)
    holed = np.logical_or.reduceat(boxes, ends[:-1], axis=1)
    keys = np.ascontiguousarray(np.packbits(holed, axis=1))
    _keys, firsts, group = np.unique(
        keys.view(f"V{keys.shape[1]}").ravel(), return_index=True, return_inverse=True
    )
    _limit(len(firsts), MAX_GROUPS, _TOO_MANY_GROUPS)
    return Groups(holed[firsts], np.asarray(np.bincount(group, list(masks.values())), float))


def _limit(count: int, most: int, message: str) -> None:
    if count > most:
        advice = _("Use fewer boxes, or line up faces that nearly coincide.")
        raise InvalidInput(f"{_(message, most=most)} {advice}", field="ship.compartments")
