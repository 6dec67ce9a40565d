"""A voyage's permitted periods, summed up, and the holding tanks that they call for."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from pydantic import Field

from ecomarpol.common.arrays import Floats, Ints
from ecomarpol.common.language import N_, _
from ecomarpol.common.units import S_PER_H
from ecomarpol.estimators.core.estimate import Result
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ship import Ship
from ecomarpol.estimators.footprint.marpol.permits import (
    STREAMS,
    Permits,
    ShipRules,
    citation,
    terms,
)
from ecomarpol.estimators.footprint.marpol.tanks import Tank, Tanks
from ecomarpol.estimators.footprint.places.nearest_land import is_near_reef_line
from ecomarpol.estimators.footprint.places.surroundings import Surroundings, sums_between
from ecomarpol.estimators.methods.marpol import RULES, max_sewage_m3_h
from ecomarpol.gis_layers.tracks.track import Track

_MAX_PERIODS = 100
_CAUTIONS = (
    N_(
        "This shows where a discharge would have been permitted. It does not show that any was "
        "made."
    ),
    N_(
        "Distance is measured from the coast, not from the legal baseline, which can lie farther "
        "out. Ports and states can be stricter than MARPOL."
    ),
    N_(
        "Annex IV covers ships of 400 GT or over 15 persons on international voyages. The same "
        "test is applied here to every ship and voyage."
    ),
)
_POLAR_DEG = 60
_OPEN_ATLANTIC = {"west": -25, "east": 32, "north": 67}
_SAME_MOMENT_S = 1e-3
_START, _END, _DURATION, _PERMITTED = range(4)


class RuleTime(Result):
    rule_id: str
    citation: str
    terms: str
    permitted_s: float
    not_permitted_s: float


class Period(Result):
    start_utc: str
    end_utc: str
    duration_s: float


class HoldingTank(Result):
    produced_l: float
    released_l: float = Field(description="Modelled. The same as in the totals")
    left_on_board_l: float = Field(description="Kept, or to be landed")
    peak_held_l: float = Field(description="The holding tank needed")


class StreamPermits(Result):
    label: str
    treatment: str
    permitted_s: float
    marginal_s: float = Field(description="Of `permitted_s`, within 1 nm of the limit")
    not_permitted_s: float
    longest_hold_s: float
    rules: list[RuleTime]
    period_count: int
    periods: list[Period] = Field(description="The 100 longest in which it was permitted")
    holding: HoldingTank | None = Field(description="Null for food waste, which has no volume")


class MarpolResult(Result):
    """Where a discharge would have been permitted. It does not tell whether one was made."""

    streams: dict[str, StreamPermits]
    cautions: list[str]


@dataclass
class _Stream:
    seconds: Floats = field(default_factory=lambda: np.zeros((2, len(RULES))))
    """Not permitted and permitted, by rule."""
    marginal_s: float = 0
    periods: list[Floats] = field(default_factory=lambda: [np.empty((4, 0))])
    """Columns of start, end, duration, and whether it is permitted."""


class DischargeLog:
    def __init__(self, track: Track, ship: Ship, rules: ShipRules, notes: Notes) -> None:
        self._track, self._ship, self._rules, self._notes = track, ship, rules, notes
        self._streams = {key: _Stream() for key in STREAMS}
        self._is_polar = self._is_by_reef = False

    def add(self, around: Surroundings, permits: Permits) -> None:
        start, end = permits.edges[:-1], permits.edges[1:]
        (duration_s,) = sums_between([around.legs.duration_s], start, end)
        columns = [around.time_s(start), around.time_s(end, is_end=True), duration_s]
        for key, verdicts in permits.streams.items():
            stream = self._streams[key]
            np.add.at(stream.seconds, (verdicts.is_permitted * 1, verdicts.rule), duration_s)
            stream.marginal_s += float(duration_s[verdicts.is_marginal].sum())
            stream.periods.append(_unbroken(np.array([*columns, verdicts.is_permitted])))
        self._is_polar |= _may_be_polar(around.path.lon, around.path.lat)
        self._is_by_reef |= is_near_reef_line(around.path.lon, around.path.lat)

    def result(self, tanks: Tanks, volumes_l: Mapping[str, tuple[float, float]]) -> MarpolResult:
        """`volumes_l` has what was produced and what was released, of the streams that have any."""
        cautions = [_(caution) for caution in _CAUTIONS]
        if self._is_by_reef:
            cautions.append(
                _(
                    "Off north-eastern Australia, distance is measured from MARPOL’s line outside "
                    "the Great Barrier Reef. All water inside it counts as at the shore."
                )
            )
        if self._is_polar:
            cautions.append(
                _("The Polar Code is stricter in polar waters, and is not applied here.")
            )
        if self._ship.sewage_treatment == "landed":
            cautions.append(
                _("This ship lands its sewage. The rule shown is for untreated sewage.")
            )
        streams = {
            key: self._stream(key, tanks.by_stream[key], volumes_l.get(key))
            for key in self._rules.streams
        }
        return MarpolResult(streams=streams, cautions=cautions)

    def _stream(self, key: str, tank: Tank, volumes_l: tuple[float, float] | None) -> StreamPermits:
        stream, treatment = self._streams[key], self._rules.discharges[key].treatment
        periods = _unbroken(np.hstack(stream.periods))
        holding = volumes_l and _holding(tank, *volumes_l)
        if holding and holding.released_l and (key, treatment) == ("sewage", "none"):
            self._check_rate(tank, holding.released_l * tank.released_s / tank.released_s.sum())
        permitted = periods[:, periods[_PERMITTED] > 0]
        longest = np.sort(np.argsort(-permitted[_DURATION], kind="stable")[:_MAX_PERIODS])
        return StreamPermits(
            label=_(STREAMS[key]),
            treatment=treatment,
            permitted_s=stream.seconds[1].sum(),
            marginal_s=stream.marginal_s,
            not_permitted_s=stream.seconds[0].sum(),
            longest_hold_s=tank.peak_s(),
            rules=_rule_times(stream.seconds),
            period_count=permitted.shape[1],
            periods=[self._period(one) for one in permitted.T[longest]],
            holding=holding,
        )

    def _check_rate(self, tank: Tank, released_l: Floats) -> None:
        draught_m, breadth_m = self._ship.draught_m, self._ship.breadth_m
        if draught_m is None or breadth_m is None:
            return
        is_release = released_l > 0
        hours = tank.duration_s[is_release] / S_PER_H
        speed_kn = tank.distance_nm[is_release] / hours
        max_m3_h = max_sewage_m3_h(speed_kn, draught_m=draught_m, breadth_m=breadth_m)
        if count := int((released_l[is_release] / 1000 / hours > max_m3_h).sum()):
            self._notes.warn(
                _(
                    "In {count:,} of the permitted periods the sewage tank could not be emptied at "
                    "the highest rate that MEPC.157(55) allows. The tank needed may be larger.",
                    count=count,
                )
            )

    def _period(self, period: Floats) -> Period:
        start_utc, end_utc = (self._track.time_text(round(period[at])) for at in (_START, _END))
        return Period(start_utc=start_utc, end_utc=end_utc, duration_s=period[_DURATION])


def _unbroken(periods: Floats) -> Floats:
    """Join neighbours that have one verdict and no gap between them."""
    is_new = np.ones(periods.shape[1], bool)
    after_gap = periods[_START, 1:] - periods[_END, :-1] > _SAME_MOMENT_S
    is_new[1:] = after_gap | (np.diff(periods[_PERMITTED]) != 0)
    return _joined(periods, np.flatnonzero(is_new))


def _joined(periods: Floats, starts: Ints) -> Floats:
    joined = periods[:, starts]
    joined[_END] = np.maximum.reduceat(periods[_END], starts)
    joined[_DURATION] = np.add.reduceat(periods[_DURATION], starts)
    return joined


def _holding(tank: Tank, produced_l: float, released_l: float) -> HoldingTank:
    l_per_s = produced_l / (tank.duration_s.sum() or 1)
    most_l = produced_l * tank.share_let_out
    return HoldingTank(
        produced_l=produced_l,
        released_l=released_l,
        left_on_board_l=produced_l - released_l,
        peak_held_l=tank.peak_s(released_l / most_l if most_l else 0) * l_per_s,
    )


def _rule_times(seconds: Floats) -> list[RuleTime]:
    return [
        RuleTime(
            rule_id=rule.id,
            citation=citation(rule),
            terms=terms(rule),
            permitted_s=permitted_s,
            not_permitted_s=not_permitted_s,
        )
        for rule, (not_permitted_s, permitted_s) in zip(RULES, seconds.T, strict=True)
        if permitted_s or not_permitted_s
    ]


def _may_be_polar(lon: Floats, lat: Floats) -> bool:
    far = np.abs(lat) > _POLAR_DEG
    lon, lat, (west, east, north) = lon[far], lat[far], _OPEN_ATLANTIC.values()
    return bool(((lon < west) | (lon > east) | (lat < 0) | (lat > north)).any())
