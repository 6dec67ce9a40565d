"""The registry of loads. Totals, legs, places, fleet rows, grids and reports all loop over it.

A load to the air is a row of tables/air_pollutants.csv. Any other is a module of discharges/.
"""

import pkgutil
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, partial
from importlib import import_module
from typing import Any

import numpy as np

from ecomarpol.common.arrays import Floats, Ints
from ecomarpol.common.units import S_PER_DAY
from ecomarpol.estimators.core.loads import AIR_LOADS, Load, Source
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ranges import Range, RangedResult, with_ranges
from ecomarpol.estimators.core.ship import Ship
from ecomarpol.estimators.footprint import discharges
from ecomarpol.estimators.footprint.air_legs import AirLegs
from ecomarpol.estimators.footprint.places.surroundings import Uneven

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

_PAINT = BY_KEY["paint_kg"]
_G_PER_KG = 1000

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


def _result(
    source: Source, ship: Ship, activity: float, let_out: Mapping[str, float] | None, notes: Notes
) -> Any:
    more = {"let_out": let_out} if source.streams else {}
    result = source.estimate(ship, activity, notes, **more)
    return _Amounts(amounts=result) if isinstance(result, Mapping) else result


def results_of(
    ship: Ship,
    activities: Mapping[str, float],
    notes: Notes,
    *,
    let_out: Mapping[str, float] | None = None,
    is_ranged: bool = False,
) -> Results:
    """Estimate each source that is named, for so much of its activity.

    `let_out` has the share of each stream that its tank let out. It is None without a track.
    """
    results = {}
    for source in SOURCES:
        if source.name in activities:
            estimate, own = (
                partial(_result, source, ship, activities[source.name], let_out),
                notes.about(source.name),
            )
            if result := with_ranges(estimate, own) if is_ranged else estimate(own):
                results[source.name] = result
    return results


def amounts_of(results: Results) -> dict[str, float]:
    """Return every discharge by its key. That of a source which the ship lacks is zero."""
    figures = {name: result.figures() for name, result in results.items()}
    amounts = {
        load.key: figures[load.estimator][load.figure or load.key]
        if load.estimator in figures
        else 0.0
        for load in DISCHARGES
    }
    # Biocides leach even at rest, and are part of the paint, so no less paint than that is lost.
    amounts[_PAINT.key] = max(amounts[_PAINT.key], _leached_kg(results))
    return amounts


def _leached_kg(results: Results) -> float:
    return sum(getattr(results.get("biocide"), "total_g", {}).values()) / _G_PER_KG


def balance_of(results: Results) -> dict[str, dict[str, float]]:
    """Return what was `produced` and what was `kept` of each load that can be held on board."""
    held = [load for load in DISCHARGES if load.produced and load.estimator in results]
    figures = {name: results[name].figures() for name in {load.estimator for load in held}}
    return {
        "produced": {load.key: figures[load.estimator][load.produced] for load in held},
        "kept": {load.key: figures[load.estimator][load.kept] for load in held},
    }


def ranges_of(results: Results) -> dict[str, Range]:
    ranges = {
        load.key: result.ranges[load.figure or load.key]
        for load in DISCHARGES
        if (result := results.get(load.estimator)) and result.ranges
    }
    if worn := ranges.get(_PAINT.key):
        leached = [one for name, one in results["biocide"].ranges.items() if "total_g" in name]
        is_worn = results[_PAINT.estimator].figures()[_PAINT.figure] >= _leached_kg(results)
        ranges[_PAINT.key] = Range(
            low=max(worn.low, sum(one.low for one in leached) / _G_PER_KG),
            high=max(worn.high, sum(one.high for one in leached) / _G_PER_KG),
            matters_most=(worn if is_worn else ranges["copper_g"]).matters_most,
        )
    return ranges


class Discharges:
    """One ship's sources along some legs. Their activity is summed as the legs are added."""

    def __init__(self, ship: Ship, notes: Notes) -> None:
        shut = {stream: 0.0 for source in SOURCES for stream in source.streams}
        units = results_of(ship, {source.name: 1 for source in SOURCES}, notes, let_out=shut)
        self._rates = amounts_of(units)
        self._worn_kg = units[_PAINT.estimator].figures()[_PAINT.figure]
        self._leached_kg_day = _leached_kg(units)
        self._rates_by_stream: dict[str, dict[str, float]] = defaultdict(dict)
        for source in SOURCES:
            for stream in source.streams if source.name in units else ():
                alone = _result(source, ship, 1, shut | {stream: 1}, notes.about(source.name))
                figures = alone.figures()
                for load in source.loads:
                    self._rates_by_stream[load.key][stream] = figures[load.figure or load.key]
        self._names = list(units)
        self._measures = {
            one.name: one.activity for one in SOURCES if one.activity and one.name in units
        }
        self._sums = dict.fromkeys(self._measures, 0.0)

    def expect(self, duration_s: float, speed2_m2_s: float) -> None:
        """Take the sums of all the legs to come.

        The biocides in the paint are lost by time, and only the rest of it by speed.
        """
        leached_kg = self._leached_kg_day * duration_s / S_PER_DAY
        self._rates[_PAINT.key] = max(self._worn_kg - leached_kg / (speed2_m2_s or 1), 0)

    def add(
        self, legs: LegActivity, days_let_out: Mapping[str, Uneven]
    ) -> Callable[[], dict[str, Floats | Uneven]]:
        """Count these legs. Return what gives every load of each, since few callers need that."""
        own = {name: measure(legs) for name, measure in self._measures.items()}
        for name, activity in own.items():
            self._sums[name] += float(activity.sum())

        def column(load: Load) -> Floats | Uneven:
            if rates := self._rates_by_stream.get(load.key):
                parts = [rate * days_let_out[stream].so_far for stream, rate in rates.items()]
                return replace(days_let_out[next(iter(rates))], so_far=np.sum(parts, axis=0))
            amounts = self._rates[load.key] * own.get(load.estimator, legs.days)
            return amounts + self._leached_kg_day * legs.days if load is _PAINT else amounts

        return lambda: {
            **{load.key: legs.exhaust[load.key] for load in AIR_LOADS},
            **{load.key: column(load) for load in DISCHARGES},
        }

    def activities(self, duration_s: float) -> dict[str, float]:
        """Return each source's activity on all the legs, which took so long."""
        return dict.fromkeys(self._names, duration_s / S_PER_DAY) | self._sums
