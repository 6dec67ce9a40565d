"""What some vessels add up to. Sums of any shares of the vessels can be joined in any order."""

import math
from collections import Counter
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np

from ecomarpol.common.arrays import Floats
from ecomarpol.common.errors import TooLarge
from ecomarpol.common.language import _
from ecomarpol.estimators.footprint.inventory.gridding import CellSums
from ecomarpol.estimators.footprint.inventory.options import MAX_VESSELS
from ecomarpol.estimators.footprint.inventory.remarks import Assumptions
from ecomarpol.estimators.footprint.inventory.results import (
    KEYS,
    MAX_LISTED_VESSELS,
    CountedVessel,
    LeftOutGroup,
    LeftOutVessel,
    Reason,
)

Table = Literal["basis", "ship_type", "month", "port", "area"]


class Heading(NamedTuple):
    """Names a row of one of the tables of totals."""

    table: Table
    key: str
    name: str
    layer: str = ""
    layer_title: str = ""


@dataclass
class Sums:
    cells: CellSums = field(default_factory=CellSums)
    rows: dict[Heading, Floats] = field(default_factory=dict)
    vessel_counts: Counter[Heading] = field(default_factory=Counter)
    vessels: list[CountedVessel] = field(default_factory=list)
    left_out: dict[Reason, LeftOutGroup] = field(default_factory=dict)
    left_out_vessels: list[LeftOutVessel] = field(default_factory=list)
    dropped: Counter[str] = field(default_factory=Counter)
    assumptions: Assumptions = field(default_factory=Assumptions)
    first_s: float = math.inf
    last_s: float = -math.inf

    def add_row(self, heading: Heading, sums: Floats) -> None:
        self.rows[heading] = self.rows.get(heading, np.zeros(len(KEYS))) + sums

    def leave_out(self, vessel: LeftOutVessel) -> None:
        self.left_out_vessels.append(vessel)
        self.left_out[vessel.reason] = LeftOutGroup(
            reason=vessel.reason,
            vessels=1,
            positions=vessel.positions,
            ship_hours=vessel.ship_hours,
        )

    def absorb(self, other: "Sums") -> None:
        if other.vessels:
            self.cells.add(*other.cells.arrays())
        for heading, sums in other.rows.items():
            self.add_row(heading, sums)
        self.vessel_counts.update(other.vessel_counts)
        self.vessels += other.vessels
        if len(self.vessels) > MAX_VESSELS:
            raise TooLarge(_("The files hold more than {most:,} vessels.", most=MAX_VESSELS))
        for reason, group in other.left_out.items():
            if (known := self.left_out.setdefault(reason, group)) is not group:
                known.vessels += group.vessels
                known.positions += group.positions
                known.ship_hours += group.ship_hours
        self.left_out_vessels += other.left_out_vessels
        if len(self.left_out_vessels) > 2 * MAX_LISTED_VESSELS:
            self.left_out_vessels = self.most_left_out()
        self.dropped.update(other.dropped)
        self.assumptions.absorb(other.assumptions)
        self.first_s, self.last_s = min(self.first_s, other.first_s), max(self.last_s, other.last_s)

    def most_left_out(self) -> list[LeftOutVessel]:
        in_order = sorted(self.left_out_vessels, key=lambda one: (-one.positions, one.id))
        return in_order[:MAX_LISTED_VESSELS]


def named(sums: Floats) -> dict[str, float]:
    return dict(zip(KEYS, sums.tolist(), strict=True))
