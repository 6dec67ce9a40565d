"""A discharge's totals, spread over the legs of its voyage."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, fields, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from ecomarpol.common.arrays import Floats, blocks
from ecomarpol.common.units import S_PER_DAY, S_PER_H
from ecomarpol.estimators.core.estimator import is_planned, notes_for
from ecomarpol.estimators.core.ranges import RangedResult
from ecomarpol.estimators.footprint.voyage_inputs import VoyageInputs
from ecomarpol.gis_layers.tracks.track import LegKind, Legs, Track, time_texts
from ecomarpol.platform.reports.runs import Run

if TYPE_CHECKING:
    from ecomarpol.estimators.footprint.marpol.tanks import Tanks

Weigh = Callable[[Legs], Floats]
_MAX_PLAIN_LEGS, _ROWS_AT_ONCE = 1000, 2000
_SECONDS_IN = {"s": 1, "day": S_PER_DAY}


def by_time(legs: Legs) -> Floats:
    return legs.duration_s


@dataclass(frozen=True)
class LegShares:
    track: Track
    weigh: Weigh
    """Gives what each leg's amount is in proportion to."""
    is_log: bool
    is_located: bool
    weight: float
    covered_s: float
    distance_nm: float
    """NaN for a duration without a speed."""

    @classmethod
    def of(cls, run: Run, weigh: Weigh = by_time) -> "LegShares":
        inputs: VoyageInputs = run.inputs
        notes = notes_for(run.name, inputs)
        track = inputs.sailed(run.track, notes)
        is_log = track is not None and not is_planned(track)
        if track is None:
            track = _hourly(inputs.days(None, notes) * S_PER_DAY, inputs.speed_kn)
        is_distance = not is_log and inputs.route and inputs.route.distance_nm
        is_located = not (is_distance or np.isnan(track.lon[0]))
        sums = np.zeros(3)
        for legs in track.logged_legs():
            sums += [weigh(legs).sum(), legs.duration_s.sum(), legs.distance_nm.sum()]
        return cls(track, weigh, is_log, is_located, *sums.tolist())

    def by(self, weigh: Weigh | None) -> "LegShares":
        """Return the same voyage, for an amount that is spread in another way."""
        if weigh is None:
            return self
        weight = sum(float(weigh(legs).sum()) for legs in self.track.logged_legs())
        return replace(self, weigh=weigh, weight=weight)

    def so_far(self, time_s: Floats, amounts_of: Weigh) -> Floats:
        """Return the running total of any amount at these times. It stands still in a gap."""
        totals: Floats = np.zeros(len(time_s))
        for legs in self.track.logged_legs():
            after = np.cumsum(amounts_of(legs))
            ends_s = np.column_stack([legs.start_s, self.track.time_s[legs.index + 1]])
            at_ends = np.column_stack([np.r_[0, after[:-1]], after])
            totals += np.interp(time_s, ends_s.ravel(), at_ends.ravel())
        return totals

    def shares(self, legs: Legs) -> Floats:
        return self.weigh(legs) / (self.weight or 1)

    def legs_csv(
        self, totals: Mapping[str, tuple[float, Weigh | None]], per: str
    ) -> Iterator[bytes]:
        """Write each total's rate, amount and running total on every leg. `per` is s or day."""
        none = (np.zeros(0) for _ in fields(Legs)[1:])
        place = self._place(Legs(np.zeros(0, int), *none))
        names = [f"{key}{end}" for key in totals for end in (f"_per_{per}", "", "_so_far")]
        yield (",".join([*place, *names]) + "\r\n").encode()
        template = ",".join([*(form for form, _ in place.values()), *["%.7g"] * len(names)])
        spreads = {key: self.by(weigh) for key, (_total, weigh) in totals.items()}
        before = dict.fromkeys(totals, 0.0)
        for legs in self.track.logged_legs():
            columns = [values for _, values in self._place(legs).values()]
            for key, (total, _weigh) in totals.items():
                amounts = total * spreads[key].shares(legs)
                so_far = before[key] + np.cumsum(amounts)
                before[key] = so_far[-1]
                columns += [amounts / legs.duration_s * _SECONDS_IN[per], amounts, so_far]
            for block in blocks(len(legs), _ROWS_AT_ONCE):
                rows = zip(*(column[block].tolist() for column in columns), strict=True)
                yield "".join(template % row + "\r\n" for row in rows).encode()

    def _place(self, legs: Legs) -> dict[str, tuple[str, Any]]:
        """Return the format and values of each column that this voyage can fill."""
        track, end = self.track, legs.index + 1
        times_s = {"start": legs.start_s, "end": track.time_s[end]}
        columns: dict[str, tuple[str, Any]] = {
            f"{name}_h": ("%.9g", (time_s - track.time_s[0]) / S_PER_H)
            for name, time_s in times_s.items()
        }
        if self.is_located:
            for name, fixes in (("start", legs.index), ("end", end)):
                columns[f"{name}_utc"] = (
                    "%s",
                    time_texts(track, times_s[name]) if len(legs) else [],
                )
                columns[f"{name}_lon"] = ("%.6f", track.lon[fixes])
                columns[f"{name}_lat"] = ("%.6f", track.lat[fixes])
        if not np.isnan(self.distance_nm):
            columns["distance_nm"] = ("%.7g", legs.distance_nm)
            columns["speed_kn"] = ("%.5g", legs.speed_kn)
        return columns


class TankShares:
    """How a source's releases are spread by its holding tanks. Without any, that is by time."""

    def __init__(self, run: Run, spread: LegShares, estimate: Callable[..., RangedResult]) -> None:
        notes, self._track = notes_for(run.name, run.inputs), spread.track
        self.tanks: Tanks | None = run.inputs.tanks(spread.track, notes)
        streams = list(self.tanks.in_use) if self.tanks else []
        self._of_a_day = {
            stream: estimate(
                1, notes, **run.inputs.particulars(), let_out={s: s == stream for s in streams}
            ).figures()
            for stream in streams
        }

    def released(self, figure: str) -> Weigh | None:
        if not (tanks := self.tanks):
            return None
        return lambda legs: np.sum(
            [
                self._of_a_day[stream][figure] * days.by_leg()
                for stream, days in tanks.days_let_out(legs).items()
            ],
            axis=0,
        )

    def kept(self, stream: str, figure: str) -> Weigh | None:
        """What stays on board is counted on the legs that produced it."""
        if not self.tanks:
            return None
        track, days = self._track, self._of_a_day
        clock_s = np.r_[0, np.cumsum(np.diff(track.time_s) * (track.leg_kind == LegKind.LOGGED))]
        emptied_s = np.interp(self.tanks.in_use[stream].emptied_at_s, clock_s, track.time_s)
        while_open, while_shut = days[stream][figure], max(one[figure] for one in days.values())

        def weigh(legs: Legs) -> Floats:
            before_s = np.clip(emptied_s - legs.start_s, 0, legs.duration_s)
            return while_open * before_s + while_shut * (legs.duration_s - before_s)

        return weigh


def _hourly(duration_s: float, speed_kn: float | None) -> Track:
    """Cut a plain duration into legs of about an hour, or longer ones if it is very long."""
    count = int(np.clip(round(duration_s / S_PER_H), 1, _MAX_PLAIN_LEGS))
    nowhere, speeds_kn = (np.full(count + 1, value, float) for value in (np.nan, speed_kn))
    time_s, kinds = np.linspace(0, duration_s, count + 1), np.full(count, LegKind.LOGGED)
    return Track(time_s, nowhere, nowhere, speeds_kn, kinds, is_dated=False)
