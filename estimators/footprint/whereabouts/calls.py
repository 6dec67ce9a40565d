"""The ports that a log calls at, and the share of its fuel that they put in EU scope."""

from dataclasses import dataclass
from itertools import groupby

import numpy as np

from ecomarpol.common.arrays import Ints, run_starts
from ecomarpol.estimators.footprint.air.phases import BERTH
from ecomarpol.estimators.footprint.air.results import AirResult
from ecomarpol.estimators.footprint.rules.scope import EuScope, eu_scope, port_share
from ecomarpol.estimators.footprint.whereabouts.ports import port_names
from ecomarpol.gis_layers.geography.ports import nearest_port, port_countries
from ecomarpol.gis_layers.tracks.track import Legs, Track

_END_IN_PORT_NM = 3.0  # a log is often started once the ship is under way
_SHORTEST_CALL_S = 600


@dataclass
class _Stay:
    port: int
    after_nm: float
    duration_s: float

    @property
    def country(self) -> str | None:
        return port_countries()[self.port]


class PortCalls:
    """Follows the logged legs of a track, in their order."""

    def __init__(self, track: Track) -> None:
        self._track = track
        self._stays: list[_Stay] = []
        self._last_port = -1
        self._sailed_nm = 0.0

    def add(self, legs: Legs, phase: Ints) -> None:
        at_berth, distance_nm = phase == BERTH, legs.distance_nm
        if at_berth.any():
            # A gap may hide a whole passage between two berths.
            starts = run_starts(2 * (legs.index - np.arange(len(legs))) + at_berth)
            durations_s = np.add.reduceat(legs.duration_s, starts)[at_berth[starts]]
            starts = starts[at_berth[starts]]
            ports = nearest_port(legs.lon[starts], legs.lat[starts]).row
            after_nm = self._sailed_nm + np.cumsum(distance_nm)[starts]
            for port, nm, duration_s in zip(ports.tolist(), after_nm, durations_s, strict=True):
                if port != self._last_port or nm - self._stays[-1].after_nm > _END_IN_PORT_NM:
                    self._stays.append(_Stay(port, float(nm), 0))
                self._stays[-1].duration_s += float(duration_s)
                self._last_port = port
        self._sailed_nm += float(distance_nm.sum())

    def labels(self) -> list[str]:
        """Return the ports in order, as a route names them."""
        first, last = self._end_ports()
        rows = [row for row in (first, *(call.port for call in self._calls()), last) if row >= 0]
        return [_label(row) for row, _repeats in groupby(rows)]

    def scope(self, air: AirResult) -> EuScope:
        """Share out the fuel at berth by time, and the rest by distance."""
        first, last = (port_countries()[row] if row >= 0 else None for row in self._end_ports())
        calls = self._calls()
        hop_nm = np.diff([0, *(call.after_nm for call in calls), self._sailed_nm]).tolist()
        sailing = eu_scope([first, *(call.country for call in calls), last], hop_nm)
        if not (berth_kg := air.by_phase["berth"].fuel_kg):
            return sailing
        covered_s = sum(stay.duration_s * port_share(stay.country) for stay in self._stays)
        at_berth = covered_s / sum(stay.duration_s for stay in self._stays)
        share = sailing.share + (at_berth - sailing.share) * berth_kg / air.fuel_kg
        return sailing._replace(share=share)

    def _end_ports(self) -> Ints:
        track = self._track
        return nearest_port(track.lon[[0, -1]], track.lat[[0, -1]], limit_nm=_END_IN_PORT_NM).row

    def _calls(self) -> list[_Stay]:
        return [stay for stay in self._stays if stay.duration_s >= _SHORTEST_CALL_S]


def _label(row: int) -> str:
    name, _name_el, locode = port_names()[row]
    code = locode or port_countries()[row]
    return f"{name} ({code})" if code else name
