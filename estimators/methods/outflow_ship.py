"""A ship as boxes, for the outflow methods.

x runs forward, y from the starboard shell to port and z up from the baseline, all in metres.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple, Self

import numpy as np

GRAVITY_M_S2 = 9.81
TOUCHING_M = 1e-6
"""Faces nearer than this coincide."""

_ABREAST = {1: [""], 2: ["S", "P"], 3: ["S", "C", "P"], 4: ["S", "CS", "CP", "P"]}
MAX_TANKS_ACROSS = max(_ABREAST)
AFT_BODY, FORE_BODY = "Aft body", "Fore body"


class Box(NamedTuple):
    """Its six faces [m]."""

    x0: float
    x1: float
    y0: float
    y1: float
    z0: float
    z1: float

    @property
    def plan_area_m2(self) -> float:
        return (self.x1 - self.x0) * (self.y1 - self.y0)

    def overlaps_in_plan(self, other: Self) -> bool:
        return (
            min(self.x1, other.x1) - max(self.x0, other.x0) > TOUCHING_M
            and min(self.y1, other.y1) - max(self.y0, other.y0) > TOUCHING_M
        )


@dataclass(frozen=True)
class Compartment:
    """Boxes that flood together. A filling of 0 marks a space without oil."""

    name: str
    boxes: tuple[Box, ...]
    permeability: float
    filling: float
    stated_oil_m3: float | None = None

    def volume_below_m3(self, level_m: float) -> float:
        return self.permeability * sum(
            box.plan_area_m2 * max(min(level_m, box.z1) - box.z0, 0) for box in self.boxes
        )

    @cached_property
    def bounds(self) -> Box:
        x0, x1, y0, y1, z0, z1 = zip(*self.boxes, strict=True)
        return Box(min(x0), max(x1), min(y0), max(y1), min(z0), max(z1))

    @cached_property
    def boxed_oil_m3(self) -> float:
        return self.filling * self.volume_below_m3(self.bounds.z1)

    @property
    def oil_m3(self) -> float:
        return self.boxed_oil_m3 if self.stated_oil_m3 is None else self.stated_oil_m3

    @property
    def holds_oil(self) -> bool:
        return self.filling > 0

    @property
    def is_on_bottom_shell(self) -> bool:
        return self.bounds.z0 <= TOUCHING_M

    def is_under(self, tank: Self) -> bool:
        return self.bounds.overlaps_in_plan(tank.bounds) and any(
            low.z1 <= high.z0 + TOUCHING_M and low.overlaps_in_plan(high)
            for low in self.boxes
            for high in tank.boxes
        )


@dataclass(frozen=True)
class LoadedShip:
    """A hull afloat, with the densities of the sea and of its oil."""

    length_m: float
    breadth_m: float
    depth_m: float
    draught_m: float
    deadweight_t: float
    sea_t_m3: float
    oil_t_m3: float
    overpressure_kpa: float
    compartments: tuple[Compartment, ...]

    @property
    def tanks(self) -> list[Compartment]:
        return [one for one in self.compartments if one.holds_oil]

    @property
    def oil_m3(self) -> float:
        return sum(tank.oil_m3 for tank in self.tanks)

    def mirrored(self) -> Self:
        """Return the ship with port and starboard changed over."""

        def mirror(box: Box) -> Box:
            return box._replace(y0=self.breadth_m - box.y1, y1=self.breadth_m - box.y0)

        flipped = (replace(one, boxes=tuple(map(mirror, one.boxes))) for one in self.compartments)
        return replace(self, compartments=tuple(flipped))

    @cached_property
    def is_symmetric(self) -> bool:
        """Whether the oil lies alike on both sides, to the millimetre."""

        def layout(ship: LoadedShip) -> list[tuple[float, list[list[float]]]]:
            return sorted(
                (_settled(tank.oil_m3), sorted(list(map(_settled, box)) for box in tank.boxes))
                for tank in ship.tanks
            )

        return layout(self) == layout(self.mirrored())

    def balance(self, tank: Compartment, tide_fall_m: float) -> tuple[float, float]:
        """Return the oil [m³] that a tank holed at its floor loses, and the flood level [m] below.

        Oil runs out until its head and the gas pressure equal the sea's head (MEPC.66(37) 5.1.5).
        """
        floor_m = tank.bounds.z0
        sea_head_m = max(self.draught_m - tide_fall_m, 0) - floor_m
        held_t_m2 = self.sea_t_m3 * sea_head_m - self.overpressure_kpa / GRAVITY_M_S2
        oil_head_m = max(held_t_m2 / self.oil_t_m3, 0)
        lost_m3 = max(tank.boxed_oil_m3 - tank.volume_below_m3(floor_m + oil_head_m), 0.0)
        return lost_m3, floor_m + (oil_head_m + sea_head_m) / 2


def _settled(value: float) -> float:
    """Round to three places, so that rounding noise cannot tip a half either way."""
    return round(value + TOUCHING_M, 3)


def double_hull_spaces(
    hull_m: tuple[float, float, float],
    cargo_block_m: tuple[float, float],
    *,
    double_side_m: float,
    double_bottom_m: float,
    tanks_along: int,
    tanks_across: int,
) -> list[tuple[str, tuple[Box, ...], bool]]:
    """Return each space of a conventional tanker: its name, its boxes [m], and if it holds cargo.

    Equal cargo tanks lie inside L-shaped ballast tanks, between an aft and a fore body. No. 1 is
    foremost.

    Parameters
    ----------
    hull_m
        Length, breadth and depth [m].
    cargo_block_m
        Where the cargo starts and ends, from the aft perpendicular [m].
    double_side_m, double_bottom_m
        Width and height [m]; 0 for a single skin.
    tanks_along, tanks_across
        The number of cargo tanks each way.

    References
    ----------
    The project's own layout.
    """
    if tanks_along < 1 or tanks_across not in _ABREAST:
        raise ValueError(f"tanks_along must be 1 or more, and tanks_across 1 to {MAX_TANKS_ACROSS}")
    (length, breadth, depth), side, bottom = hull_m, double_side_m, double_bottom_m
    along = np.linspace(*cargo_block_m, tanks_along + 1).tolist()
    across = np.linspace(side, breadth - side, tanks_across + 1).tolist()
    spaces = [(AFT_BODY, [Box(0, along[0], 0, breadth, 0, depth)], False)]
    for row, (x0, x1) in enumerate(pairwise(along)):
        number = tanks_along - row
        for letter, (y0, y1), (half0, half1) in (
            ("S", (0, side), (0, breadth / 2)),
            ("P", (breadth - side, breadth), (breadth / 2, breadth)),
        ):
            ballast = [Box(x0, x1, half0, half1, 0, bottom), Box(x0, x1, y0, y1, bottom, depth)]
            spaces.append((f"WB{number}{letter}", ballast, False))
        for letter, (y0, y1) in zip(_ABREAST[tanks_across], pairwise(across), strict=True):
            spaces.append((f"CO{number}{letter}", [Box(x0, x1, y0, y1, bottom, depth)], True))
    spaces.append((FORE_BODY, [Box(along[-1], length, 0, breadth, 0, depth)], False))
    # A single skin leaves boxes without volume.
    return [
        (name, solid, holds_cargo)
        for name, boxes, holds_cargo in spaces
        if (solid := tuple(box for box in boxes if box.plan_area_m2 * (box.z1 - box.z0) > 0))
    ]
