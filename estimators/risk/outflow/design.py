"""The compartments of a conventional tanker, from a few numbers."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ecomarpol.common.language import N_
from ecomarpol.estimators.risk.outflow.ship import Box

_ABREAST = {1: [""], 2: ["S", "P"], 3: ["S", "C", "P"], 4: ["S", "CS", "CP", "P"]}
MAX_TANKS_ACROSS = max(_ABREAST)
AFT_BODY, FORE_BODY = N_("Aft body"), N_("Fore body")


@dataclass(frozen=True)
class Design:
    """Equal cargo tanks inside L-shaped ballast tanks, between an aft and a fore body."""

    length_m: float
    breadth_m: float
    depth_m: float
    double_side_m: float
    double_bottom_m: float
    tanks_along: int
    tanks_across: int
    cargo_aft_m: float
    cargo_fore_m: float

    def spaces(self) -> list[tuple[str, tuple[Box, ...], bool]]:
        """Return each compartment's name, boxes and whether it holds cargo. No. 1 is foremost."""
        breadth, depth = self.breadth_m, self.depth_m
        side, bottom = self.double_side_m, self.double_bottom_m
        along = np.linspace(self.cargo_aft_m, self.cargo_fore_m, self.tanks_along + 1).tolist()
        across = np.linspace(side, breadth - side, self.tanks_across + 1).tolist()
        spaces = [(AFT_BODY, [Box(0, along[0], 0, breadth, 0, depth)], False)]
        for row, (x0, x1) in enumerate(pairwise(along)):
            number = self.tanks_along - row
            for letter, (y0, y1), (half0, half1) in (
                ("S", (0, side), (0, breadth / 2)),
                ("P", (breadth - side, breadth), (breadth / 2, breadth)),
            ):
                ballast = [Box(x0, x1, half0, half1, 0, bottom), Box(x0, x1, y0, y1, bottom, depth)]
                spaces.append((f"WB{number}{letter}", ballast, False))
            for letter, (y0, y1) in zip(_ABREAST[self.tanks_across], pairwise(across), strict=True):
                spaces.append((f"CO{number}{letter}", [Box(x0, x1, y0, y1, bottom, depth)], True))
        spaces.append((FORE_BODY, [Box(along[-1], self.length_m, 0, breadth, 0, depth)], False))
        # A single skin leaves boxes without volume.
        return [
            (name, solid, holds_cargo)
            for name, boxes, holds_cargo in spaces
            if (solid := tuple(box for box in boxes if box.plan_area_m2 * (box.z1 - box.z0) > 0))
        ]
