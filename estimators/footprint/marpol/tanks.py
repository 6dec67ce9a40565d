"""The holding tanks along a track: the one model of when each stream goes into the sea.

A tank fills at a steady rate, so its contents are counted in seconds of production.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ecomarpol.common.arrays import Floats, Mask, run_starts
from ecomarpol.common.units import S_PER_DAY
from ecomarpol.estimators.footprint.marpol.permits import Permits, ShipRules
from ecomarpol.estimators.footprint.places.path import read
from ecomarpol.estimators.footprint.places.surroundings import Surroundings, Uneven, sums_between
from ecomarpol.estimators.methods.marpol import hold_and_release
from ecomarpol.gis_layers.tracks.track import Legs


@dataclass(frozen=True)
class Tank:
    """An element for each window: an unbroken run of pieces, all open or all shut."""

    duration_s: Floats
    distance_nm: Floats
    released_s: Floats
    by_piece_s: Floats
    """What is released, shared evenly over the time of its window."""

    @classmethod
    def of(cls, is_open: Mask, duration_s: Floats, distance_nm: Floats, least_s: float) -> "Tank":
        starts = run_starts(is_open)
        window_s, window_nm = (np.add.reduceat(one, starts) for one in (duration_s, distance_nm))
        is_long = window_s >= least_s
        is_long[:1] = True  # nothing has been held yet
        released_s = hold_and_release(window_s, is_long & is_open[starts]).released
        pace = np.divide(released_s, window_s, out=np.zeros(len(starts)), where=window_s > 0)
        by_piece_s = np.repeat(pace, np.diff(starts, append=len(is_open))) * duration_s
        return cls(window_s, window_nm, released_s, by_piece_s)

    @property
    def share_let_out(self) -> float:
        """Of all that was produced."""
        return self.emptied_at_s / (float(np.cumsum(self.duration_s)[-1:].sum()) or 1)

    @property
    def emptied_at_s(self) -> float:
        """The logged time at which it was last empty. What came later is still on board."""
        return float(np.cumsum(self.duration_s)[self.released_s > 0].max(initial=0))

    def peak_s(self, share_to_sea: float = 1) -> float:
        """Return the most that is on board, if only a share of what may go out does."""
        return float(np.cumsum(self.duration_s - share_to_sea * self.released_s).max(initial=0))


class Tanks:
    """A window may run on over many blocks, so all of them are judged before any is released."""

    def __init__(self, rules: ShipRules, blocks: Iterable[Surroundings]) -> None:
        self._food_waste = rules.food_waste
        self._blocks: dict[int, tuple[Permits, slice]] = {}
        extents: list[Floats] = [np.empty((2, 0))]
        count = 0
        for around in blocks:
            legs, permits = around.legs, rules.along(around)
            start, end = permits.edges[:-1], permits.edges[1:]
            extents.append(sums_between([legs.duration_s, legs.distance_nm], start, end))
            self._blocks[int(legs.index[0])] = permits, slice(count, count := count + len(start))
        duration_s, distance_nm = np.hstack(extents)
        judged = [permits.is_open for permits, _pieces in self._blocks.values()]
        self.by_stream = {
            key: Tank.of(
                np.concatenate([np.empty(0, bool), *(one[key] for one in judged)]),
                duration_s,
                distance_nm,
                rules.shortest_release_s,
            )
            for key in (*rules.discharges, "grey_water")
        }

    @property
    def in_use(self) -> dict[str, Tank]:
        """By the names that the sources give their streams. A galley makes one kind of waste."""
        own = {key: self.by_stream[key] for key in ("bilge_water", "sewage", "grey_water")}
        return own | {"food_waste": self.by_stream[self._food_waste]}

    def shares_let_out(self) -> dict[str, float]:
        return {key: tank.share_let_out for key, tank in self.in_use.items()}

    def permits(self, legs: Legs) -> Permits:
        return self._blocks[int(legs.index[0])][0]

    def days_let_out(self, legs: Legs) -> dict[str, Uneven]:
        """Return the days of each stream's production that go out along one of the blocks."""
        permits, pieces = self._blocks[int(legs.index[0])]
        clock_s = np.r_[0, np.cumsum(legs.duration_s)]
        edges_s = read(clock_s, permits.edges)
        return {
            key: Uneven(clock_s, edges_s, np.r_[0, np.cumsum(tank.by_piece_s[pieces])] / S_PER_DAY)
            for key, tank in self.in_use.items()
        }
