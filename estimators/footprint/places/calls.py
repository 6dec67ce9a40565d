"""The calls that a track makes. Its ports, its stays and its EU scope all follow from them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

import numpy as np

from ecomarpol.common.arrays import Floats, Ints, run_starts
from ecomarpol.common.units import M_PER_NM
from ecomarpol.estimators.core.calls import MIN_CALL_S, PortCall, Stay
from ecomarpol.estimators.footprint.air.conditions import BERTH
from ecomarpol.estimators.footprint.places.phases import ANCHOR, BERTH_REACH_NM, midpoints
from ecomarpol.estimators.methods.air_emissions import PORT_NM
from ecomarpol.estimators.methods.carbon_scope import place_of, scope_of
from ecomarpol.gis_layers.geography.geodesy import WGS84
from ecomarpol.gis_layers.geography.ports import NO_PORT, Port, nearest_port, port_index
from ecomarpol.gis_layers.harbours.extents import NO_AREA, current_extents
from ecomarpol.gis_layers.tracks.track import Legs, Track

_END_IN_PORT_NM = 3.0  # a log is often started once the ship is under way
_SHIFT_NM = 3.0  # with twice the way between two berths, what a ship may sail within one call
_NO_EXEMPTIONS = "2031-01-01"  # all have ended by then


class EuScope(NamedTuple):
    share: float
    is_upper_bound: bool = False
    """A port is unknown, and was taken to be in the EU."""


@dataclass
class _Stop:
    """An unbroken time at rest, or else the moment at which the log begins or ends."""

    port: int
    phase: int | None
    name: str | None
    start_s: float
    end_s: float
    after_nm: float
    lon: float
    lat: float

    @property
    def duration_s(self) -> float:
        return self.end_s - self.start_s

    def is_in_call_of(self, before: "_Stop") -> bool:
        if self.port != before.port:
            return False
        beyond_nm = self.after_nm - before.after_nm - _SHIFT_NM
        ends = before.lon, before.lat, self.lon, self.lat
        return beyond_nm <= 0 or beyond_nm <= 2 * WGS84.inv(*ends)[2] / M_PER_NM


class PortCalls:
    """Add the logged legs of a track in their order, and then ask for the calls."""

    def __init__(self, track: Track) -> None:
        self._track, self.extents = track, current_extents()
        self._stops: list[_Stop] = []
        self._sailed_nm = 0.0
        self._last_leg = -2

    def add(self, legs: Legs, phase: Ints) -> None:
        rest = np.where(phase == BERTH, BERTH, -1)
        if self.extents.areas:
            lon, lat = midpoints(self._track, legs)
            slow = np.flatnonzero(phase == ANCHOR)
            rest[slow[self.extents.area_at(lon[slow], lat[slow], "anchorage") != NO_AREA]] = ANCHOR
        if (rest >= 0).any():
            self._add_stops(legs, rest)
        self._sailed_nm += float(legs.distance_nm.sum())

    def _add_stops(self, legs: Legs, rest: Ints) -> None:
        """Place each stop by its middle, so that a wobbling position does not split it."""
        # A gap may hide a whole passage between two berths.
        firsts = run_starts(4 * (legs.index - np.arange(len(legs))) + rest)
        lasts = np.r_[firsts[1:], len(legs)][rest[firsts] >= 0] - 1
        firsts = firsts[rest[firsts] >= 0]
        start_s, end_s = legs.start_s[firsts], legs.start_s[lasts] + legs.duration_s[lasts]
        middles = np.searchsorted(legs.start_s, (start_s + end_s) / 2, "right") - 1
        lon, lat = (one[middles] for one in midpoints(self._track, legs))
        ports, areas = self.extents.port_at_rest(lon, lat, BERTH_REACH_NM)
        after_nm = self._sailed_nm + np.cumsum(legs.distance_nm)[firsts]
        columns = (ports, rest[firsts], areas, start_s, end_s, after_nm, lon, lat)
        stops = [
            _Stop(port, phase, self._name(area), *when_and_where)
            for port, phase, area, *when_and_where in zip(*map(list, columns), strict=True)
        ]
        if legs.index[firsts[0]] == self._last_leg + 1 and stops[0].phase == self._stops[-1].phase:
            begun, went_on = self._stops[-1], stops.pop(0)
            begun.end_s, begun.name = went_on.end_s, begun.name or went_on.name
        self._stops += stops
        self._last_leg = legs.index[lasts[-1]]

    def _name(self, area: int) -> str | None:
        is_named = area != NO_AREA and self.extents.areas[area].kind != "limits"
        return self.extents.areas[area].name if is_named else None

    def stops_since(self, time_s: float) -> tuple[Floats, Floats, Ints]:
        """Return the start, the end and the port of each stop added so far that ends later."""
        first = len(self._stops)
        while first and self._stops[first - 1].end_s > time_s:
            first -= 1
        stops = [(stop.start_s, stop.end_s, stop.port) for stop in self._stops[first:]]
        start_s, end_s, port = np.array(stops).reshape(-1, 3).T
        return start_s, end_s, port.astype(int)

    @cached_property
    def _calls(self) -> list[list[_Stop]]:
        stops = [stop for stop in self._stops if stop.port != NO_PORT]
        # However short, the stop in which a log begins or ends belongs to a call.
        ends_s = self._track.time_s[[0, -1]].tolist()
        made = [
            stop
            for call in _by_call(stops)
            if _still_s(call) >= MIN_CALL_S
            or ends_s[0] == call[0].start_s
            or ends_s[1] == call[-1].end_s
            for stop in call
        ]
        return _by_call([*self._end(0, made[:1]), *made, *self._end(-1, made[-1:])])

    def _end(self, at: int, nearest: list[_Stop]) -> list[_Stop]:
        """Return the port in or near which the log begins, at 0, or ends, at -1."""
        lon, lat = self._track.lon[[at]], self._track.lat[[at]]
        time_s, after_nm = float(self._track.time_s[at]), self._sailed_nm * -at
        (port,), _area = self.extents.port_at_rest(lon, lat, PORT_NM)
        for stop in nearest:
            if time_s in (stop.start_s, stop.end_s):
                return [replace(stop, phase=None, name=None, start_s=time_s, end_s=time_s)]
            if port == NO_PORT and abs(stop.after_nm - after_nm) <= _END_IN_PORT_NM:
                port = stop.port
        if port == NO_PORT:
            (row,) = nearest_port(lon, lat, limit_nm=_END_IN_PORT_NM).row
            if row == NO_PORT:
                return []
            port = port_index("whole_row")[row]
        return [_Stop(port, None, None, time_s, time_s, after_nm, lon[0], lat[0])]

    def ports(self) -> dict[int, tuple[Port, float]]:
        """Return each port called at by its number, with the time of the first call."""
        found: dict[int, tuple[Port, float]] = {}
        for first in (call[0] for call in self._calls):
            found.setdefault(int(first.port), (self._port(first), first.start_s))
        return found

    def result(self) -> list[PortCall]:
        calls = []
        for stops in self._calls:
            still = [stop for stop in stops if stop.phase is not None]
            stays = [self._stay(list(same)) for _, same in groupby(still, _place)]
            first, last = (still or stops)[0], (still or stops)[-1]
            times = self._text(first.start_s), self._text(last.end_s)
            calls.append(PortCall.at(self._port(first), *times, stays))
        return calls

    def labels(self) -> list[str]:
        """Return the ports in order, as a route names them."""
        return [port.labels[0] for port, _ in groupby(self._port(one[0]) for one in self._calls)]

    def berths(self) -> list[tuple[Port | None, float, float]]:
        """Return the ports that end voyages, each with the Unix times of arrival and departure.

        A voyage runs from berth to berth, so a call that is only at anchor does not end one.
        Where the log begins or ends at sea, the port is None.
        """
        found: list[tuple[Port | None, float, float]] = [
            (self._port(stops[0]), stops[0].start_s, stops[-1].end_s)
            for call in self._calls
            if (stops := [stop for stop in call if stop.phase != ANCHOR])
        ]
        first_s, last_s = self._track.time_s[[0, -1]].tolist()
        if not found or found[0][1] > first_s:
            found.insert(0, (None, first_s, first_s))
        if found[-1][2] < last_s:
            found.append((None, last_s, last_s))
        return found

    def _port(self, stop: _Stop) -> Port:
        return self.extents.port(int(stop.port))

    def _stay(self, stops: list[_Stop]) -> Stay:
        return Stay(
            is_at_berth=bool(stops[0].phase == BERTH),
            name=stops[0].name,
            arrival_utc=self._text(stops[0].start_s),
            departure_utc=self._text(stops[-1].end_s),
            duration_s=_still_s(stops),
        )

    def _text(self, time_s: float) -> str:
        return self._track.time_text(round(time_s))


def _by_call(stops: Iterable[_Stop]) -> list[list[_Stop]]:
    calls: list[list[_Stop]] = []
    for stop in stops:
        if not (calls and stop.is_in_call_of(calls[-1][-1])):
            calls.append([])
        calls[-1].append(stop)
    return calls


def _place(stop: _Stop) -> tuple[int | None, str | None]:
    return stop.phase, stop.name


def _still_s(stops: list[_Stop]) -> float:
    return sum(stop.duration_s for stop in stops)


def eu_scope(countries: Sequence[str | None], hop_nm: Sequence[float] = ()) -> EuScope:
    """Return the share of the hops that the EU ETS counts, before any exemption.

    Parameters
    ----------
    countries
        The ISO 3166 two-letter code of each port in turn, or None where unknown.
    hop_nm
        The distances between them, which weigh the hops. Without them, all weigh the same.
    """
    if len(countries) < 2:
        countries = [*countries, None, None][:2]
    shares = [
        one.ets for one in scope_of(list(map(place_of, countries)), _NO_EXEMPTIONS, "").voyages
    ]
    weights = hop_nm if any(hop_nm) else [1] * len(shares)
    covered = sum(share * weight for share, weight in zip(shares, weights, strict=True))
    return EuScope(covered / sum(weights), not all(countries))
