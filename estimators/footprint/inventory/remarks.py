"""The assumptions and the warnings of thousands of vessels, each said once."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from ecomarpol.common.language import _, ngettext
from ecomarpol.estimators.core.estimate import Assumption
from ecomarpol.estimators.footprint.inventory.results import CountedVessel

_MOST_WARNINGS = 12
_QUANTITY = re.compile(r"\d[\d.,]*(?: \w+)?")  # with its unit, which changes with its size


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
        for example, warning, ids in commonest[:_MOST_WARNINGS]
    ]


def _numbers(values: set[int | float | str]) -> list[float]:
    return [value for value in values if not isinstance(value, str)]


def _span(values: set[int | float | str]) -> str:
    if len(numbers := _numbers(values)) < len(values):
        return _("By vessel: {values}", values=", ".join(sorted(map(str, values))))
    return _("By vessel: {least:.6g} to {most:.6g}", least=min(numbers), most=max(numbers))
