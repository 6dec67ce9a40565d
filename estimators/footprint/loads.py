"""The registry of loads. Totals, legs, places, fleet rows, grids and reports all loop over it.

A load to the air is a row of tables/air_pollutants.csv. Any other is a module of discharges/.
"""

import pkgutil
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, partial
from importlib import import_module
from typing import Any

from ecomarpol.common.arrays import Floats, Ints
from ecomarpol.common.units import S_PER_DAY
from ecomarpol.estimators.core.loads import AIR_LOADS, Source
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ranges import Range, RangedResult, with_ranges
from ecomarpol.estimators.core.ship import Ship
from ecomarpol.estimators.footprint import discharges
from ecomarpol.estimators.footprint.air_legs import AirLegs

_MODULES = pkgutil.iter_modules(discharges.__path__, f"{discharges.__name__}.")
SOURCES: list[Source] = sorted(
    (import_module(module.name).SOURCE for module in _MODULES), key=lambda one: (one.rank, one.name)
)
DISCHARGES = tuple(
    replace(load, estimator=source.name, group=source.group or source.title)
    for source in SOURCES
    for load in source.loads
)
LOADS = (*AIR_LOADS, *DISCHARGES)
QUANTITIES = LOADS  # the name that the first release promised
BY_KEY = {load.key: load for load in LOADS}
if len(BY_KEY) < len(LOADS):
    raise ValueError("Two loads have the same key.")  # untranslated

Results = dict[str, RangedResult]
"""By the name of the source. One that the ship lacks is absent."""


@dataclass(frozen=True, eq=False)
class LegActivity:
    """An `Activity`, from the run of the air model on the same legs."""

    days: Floats
    distance_nm: Floats
    speed2_m2_s: Floats
    air: AirLegs

    @property
    def phase(self) -> Ints:
        return self.air.phase

    @cached_property
    def scrubbed_mwh(self) -> Floats:
        return self.air.scrubbed_mwh

    @cached_property
    def exhaust(self) -> Mapping[str, Floats]:
        return self.air.amounts()


class _Amounts(RangedResult):
    """The result of a source that gives its loads and no more."""

    amounts: dict[str, float]

    def figures(self) -> dict[str, float]:
        return self.amounts


def _result(source: Source, ship: Ship, activity: float, notes: Notes) -> Any:
    result = source.estimate(ship, activity, notes)
    return _Amounts(amounts=result) if isinstance(result, Mapping) else result


def results_of(
    ship: Ship, activities: Mapping[str, float], notes: Notes, *, is_ranged: bool = False
) -> Results:
    """Estimate each source that is named, for so much of its activity."""
    results = {}
    for source in SOURCES:
        if source.name in activities:
            estimate, own = (
                partial(_result, source, ship, activities[source.name]),
                notes.about(source.name),
            )
            if result := with_ranges(estimate, own) if is_ranged else estimate(own):
                results[source.name] = result
    return results


def amounts_of(results: Results) -> dict[str, float]:
    """Return every discharge by its key. That of a source which the ship lacks is zero."""
    figures = {name: result.figures() for name, result in results.items()}
    return {
        load.key: figures[load.estimator][load.figure or load.key]
        if load.estimator in figures
        else 0.0
        for load in DISCHARGES
    }


def ranges_of(results: Results) -> dict[str, Range]:
    return {
        load.key: result.ranges[load.figure or load.key]
        for load in DISCHARGES
        if (result := results.get(load.estimator)) and result.ranges
    }


class Discharges:
    """One ship's sources. Their activity is summed as legs are added."""

    def __init__(self, ship: Ship, notes: Notes) -> None:
        self.of_unit_activity = results_of(ship, {source.name: 1 for source in SOURCES}, notes)
        self._rates = amounts_of(self.of_unit_activity)
        self._measures = {
            one.name: one.activity
            for one in SOURCES
            if one.activity and one.name in self.of_unit_activity
        }
        self._sums = dict.fromkeys(self._measures, 0.0)

    def add(self, legs: LegActivity) -> Callable[[], dict[str, Floats]]:
        """Count these legs. Return what gives every load of each, since few callers need that."""
        own = {name: measure(legs) for name, measure in self._measures.items()}
        for name, activity in own.items():
            self._sums[name] += float(activity.sum())
        return lambda: (
            {load.key: legs.exhaust[load.key] for load in AIR_LOADS}
            | {
                load.key: self._rates[load.key] * own.get(load.estimator, legs.days)
                for load in DISCHARGES
            }
        )

    def activities(self, duration_s: float) -> dict[str, float]:
        """Return each source's activity on all the legs, which took so long."""
        return dict.fromkeys(self.of_unit_activity, duration_s / S_PER_DAY) | self._sums
