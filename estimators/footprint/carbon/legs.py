"""The carbon rules along a track: what each voyage and stay burns, a block of legs at a time."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import UTC, datetime
from itertools import pairwise

import numpy as np

from ecomarpol.common.arrays import Floats, Ints, run_starts
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ship import Ship
from ecomarpol.estimators.footprint.air.conditions import BERTH
from ecomarpol.estimators.footprint.air.model import Operation
from ecomarpol.estimators.footprint.air_legs import AirLegs
from ecomarpol.estimators.footprint.carbon.ports import itinerary
from ecomarpol.estimators.footprint.carbon.rules import (
    Part,
    RulesPanel,
    list_sources,
    panel_of_years,
    use_of,
)
from ecomarpol.estimators.footprint.places.rules import unix_s
from ecomarpol.estimators.methods.carbon_scope import next_rules_day
from ecomarpol.gis_layers.geography.ports import Port
from ecomarpol.gis_layers.tracks.track import Legs, Track


def used_in(operation: Operation) -> Iterator[tuple[str, Floats]]:
    """Yield what `use_of` takes, for each interval. A name may repeat."""
    if operation.speed_kn.any():
        yield "distance_nm", operation.hours * operation.speed_kn
    if np.any(operation.shore_kw):
        yield "shore_kwh", operation.hours * operation.shore_kw
    for unit, run in operation.runs.items():
        for fuel, burnt_kg in run.fuel_by_type_kg():
            yield fuel, burnt_kg
            if fuel == "LNG" and unit != "main":
                yield f"lng_{unit}_kg", burnt_kg


def rule_periods(first_s: float, last_s: float) -> list[tuple[str, float, float]]:
    """Cut a span of Unix time where the rules change. Return each part's date, start and end."""
    days = [datetime.fromtimestamp(first_s, UTC).date().isoformat()]
    while unix_s(day := next_rules_day(days[-1])) < last_s:
        days.append(day)
    edges_s = pairwise([-np.inf, *map(unix_s, days[1:]), np.inf])
    return [(day, *edges) for day, edges in zip(days, edges_s, strict=True)]


def share_within(
    start_s: Floats, duration_s: Floats, since_s: Floats | float, until_s: Floats | float
) -> Floats:
    """Return the share of each interval that lies in a period."""
    duration_s = np.maximum(duration_s, 1e-9)
    before, after = (np.clip((s - start_s) / duration_s, 0, 1) for s in (since_s, until_s))
    share: Floats = after - before
    return share


class FuelMeter:
    """Sums a track's legs in runs, since a voyage's shares are known only once it has ended."""

    def __init__(self, track: Track, notes: Notes) -> None:
        self._periods = (
            rule_periods(*track.time_s[[0, -1]])
            if track.is_dated
            else [(notes.text("rules_date"), -np.inf, np.inf)]
        )
        self._starts_s: list[Floats] = [np.empty(0)]
        self._ends_s: list[Floats] = [np.empty(0)]
        self._used: list[dict[str, Floats]] = [{}]

    def add(
        self,
        start_s: Floats,
        duration_s: Floats,
        kind: Ints,
        operations: Iterable[tuple[Ints, Operation]],
    ) -> None:
        """Take legs in order. `kind` changes wherever a voyage or a stay may end."""
        firsts = run_starts(kind)
        for _day, since_s, _until_s in self._periods[1:]:
            # The leg in which the rules change is a run of its own, to be shared out by time.
            around = np.searchsorted(start_s, since_s) - np.array([1, 0])
            firsts = np.union1d(firsts, around[(around > 0) & (around < len(kind))])
        used: defaultdict[str, Floats] = defaultdict(lambda: np.zeros(len(firsts)))
        for members, operation in operations:
            edges = np.searchsorted(members, np.append(firsts, len(kind)))
            runs = np.flatnonzero(np.diff(edges))
            for name, amounts in used_in(operation):
                used[name][runs] += np.add.reduceat(amounts, edges[runs])
        lasts = np.r_[firsts[1:], len(kind)] - 1
        self._starts_s.append(start_s[firsts])
        self._ends_s.append(start_s[lasts] + duration_s[lasts])
        self._used.append(dict(used))

    def add_logged(self, legs: Legs, air: AirLegs) -> None:
        # A gap may hide a whole passage between two berths.
        kind = 2 * (legs.index - np.arange(len(legs))) + (air.phase == BERTH)
        self.add(legs.start_s, legs.duration_s, kind, air.operations)

    def panel(
        self, ship: Ship, stays: Sequence[tuple[Port | None, float, float]], notes: Notes
    ) -> RulesPanel:
        """Take each port in turn, with the Unix times of arrival and departure."""
        start_s, end_s = np.concatenate(self._starts_s), np.concatenate(self._ends_s)
        edges_s = [time_s for _port, *times_s in stays for time_s in times_s]
        slot = np.searchsorted(edges_s[1:-1], (start_s + end_s) / 2)
        blocks = list(zip(self._used, self._starts_s, strict=True))
        used = {
            name: np.concatenate([one.get(name, np.zeros(len(runs))) for one, runs in blocks])
            for name in dict.fromkeys(name for one in self._used for name in one)
        }
        parts: dict[int, list[Part]] = {}
        for day, *period_s in self._periods:
            shares, cautions = itinerary(ship, [port for port, *_times in stays], day)
            year, engine = int(day[:4]), ship.engine_class
            codes = {one: code for code, one in enumerate(dict.fromkeys(shares))}
            code = np.array([codes[one] for one in shares])[slot]
            within = share_within(start_s, end_s - start_s, *period_s)
            sums = {name: np.bincount(code, within * one) for name, one in used.items()}
            for one, at in codes.items():
                if within[code == at].any():
                    own = {name: float(each[at]) for name, each in sums.items()}
                    part = Part(one, use_of(own, engine, year), cautions)
                    parts.setdefault(year, []).append(part)
        if not parts:  # nothing was logged
            parts[year] = [Part(shares[len(shares) // 2], use_of({}, engine, year), cautions)]
        panel = panel_of_years(ship, parts, notes)
        list_sources(panel.years, notes)
        return panel
