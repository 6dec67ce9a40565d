"""What some vessels add up to. Sums of any shares of the vessels can be joined in any order."""

import math
import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np

from ecomarpol.common.arrays import Floats
from ecomarpol.common.errors import TooLarge
from ecomarpol.common.language import _, ngettext
from ecomarpol.estimators.core.estimate import Assumption
from ecomarpol.estimators.footprint.inventory.gridding import CellSums
from ecomarpol.estimators.footprint.inventory.model import (
    KEYS,
    MAX_LISTED_VESSELS,
    MAX_VESSELS,
    CountedVessel,
    LeftOutGroup,
    LeftOutVessel,
    Reason,
)

_MAX_WARNINGS = 12
_QUANTITY = re.compile(r"\d[\d.,]*(?: \w+)?")  # with its unit, which changes with its size
Table = Literal["basis", "ship_type", "month", "port", "area"]


@dataclass
class Assumptions:
    _found: dict[tuple[str, str], tuple[Assumption, set[int | float | str]]] = field(
        default_factory=dict
    )
    """By name and source, with the values taken: of numbers, only the least and the greatest."""

    def add(self, assumptions: Iterable[Assumption]) -> None:
        for one in assumptions:
            self._add(one, {one.value})

    def absorb(self, other: "Assumptions") -> None:
        for one, values in other._found.values():
            self._add(one, values)

    def listed(self) -> list[Assumption]:
        return [
            one if len(values) == 1 else one.model_copy(update={"value": _span(values)})
            for _key, (one, values) in sorted(self._found.items())
        ]

    def _add(self, one: Assumption, values: set[int | float | str]) -> None:
        first, known = self._found.setdefault((one.name, one.source), (one, set()))
        if not values <= known:
            known |= values
            known.difference_update(sorted(_numbers(known))[1:-1])
        if (first.low, first.high) != (one.low, one.high):
            first.low = first.high = None  # no one range holds for all
        if first.estimators != one.estimators:
            first.estimators = sorted({*first.estimators, *one.estimators})
        if one.status == "unconfirmed":
            first.status = one.status


def common_warnings(vessels: list[CountedVessel]) -> list[str]:
    """Group the warnings that differ only in figures. The first vessel's stands for the rest."""
    groups: dict[str, tuple[str, str, set[str]]] = {}
    for vessel in vessels:
        for warning in vessel.warnings:
            group = groups.setdefault(_QUANTITY.sub("", warning), (vessel.id, warning, set()))
            group[2].add(vessel.id)
    commonest = sorted(groups.values(), key=lambda group: -len(group[2]))
    return [
        ngettext(
            "Vessel {vessel}: {warning}",
            "{n:,} vessels, such as {vessel}: {warning}",
            len(ids),
            vessel=example,
            warning=warning,
        )
        for example, warning, ids in commonest[:_MAX_WARNINGS]
    ]


def _numbers(values: set[int | float | str]) -> list[float]:
    return [value for value in values if not isinstance(value, str)]


def _span(values: set[int | float | str]) -> str:
    if len(numbers := _numbers(values)) < len(values):
        return _("By vessel: {values}", values=", ".join(sorted(map(str, values))))
    return _("By vessel: {least:.6g} to {most:.6g}", least=min(numbers), most=max(numbers))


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
    swings: dict[tuple[str, str], Floats] = field(default_factory=dict)
    """By assumption and load: how far its two ends move the total."""
    coefficients_used: set[str] = field(default_factory=set)
    produced: dict[str, float] = field(default_factory=dict)
    kept: dict[str, float] = field(default_factory=dict)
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
        for own, more in ((self.produced, other.produced), (self.kept, other.kept)):
            own |= {key: own.get(key, 0) + amount for key, amount in more.items()}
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
        for key, moves in other.swings.items():
            self.swings[key] = self.swings.get(key, 0) + moves
        self.coefficients_used |= other.coefficients_used
        self.first_s, self.last_s = min(self.first_s, other.first_s), max(self.last_s, other.last_s)

    def most_left_out(self) -> list[LeftOutVessel]:
        in_order = sorted(self.left_out_vessels, key=lambda one: (-one.positions, one.id))
        return in_order[:MAX_LISTED_VESSELS]


def named(sums: Floats) -> dict[str, float]:
    return dict(zip(KEYS, sums.tolist(), strict=True))
