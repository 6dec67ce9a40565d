"""A route with its speeds and times, as a track."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from ecomarpol.common.arrays import Floats, Ints
from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import _
from ecomarpol.common.units import S_PER_H
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ship.description import Ship
from ecomarpol.estimators.core.ship.typical import sea_speed_kn
from ecomarpol.estimators.footprint.air.phases import BERTH, PHASE_CODES
from ecomarpol.estimators.footprint.along_track.rules import unix_s
from ecomarpol.estimators.footprint.routes.course import Passage, passages_of
from ecomarpol.estimators.footprint.routes.description import Route
from ecomarpol.gis_layers.geography.port_search import Port
from ecomarpol.gis_layers.tracks.summary import Quality
from ecomarpol.gis_layers.tracks.track import LegKind, Track

_SHORTEST_STEP_NM = 1e-6  # any shorter, and the clock could not tell its ends apart
_SHORTEST_STAY_H = 1e-6


@dataclass(frozen=True)
class PlannedLegs:
    """One element for each leg of the track."""

    end_lon_lat: Floats
    hours: Floats
    speed_kn: Floats
    phase: Ints
    """As planned. Along-track code finds its own from speed and place, as it does for a log."""
    passage: Ints


@dataclass(frozen=True, eq=False)
class Plan:
    passages: list[Passage]
    departure_date: str
    speed_kn: float
    manoeuvring_kn: float
    manoeuvring_hours: float
    berth_hours: float

    @property
    def is_located(self) -> bool:
        """If not, the track has true times and speeds but stays at one point in the open ocean."""
        return self.passages[0].start is not None

    @property
    def ports(self) -> list[Port]:
        ends = [self.passages[0].start, *(passage.end for passage in self.passages)]
        return [port for port in ends if port]

    @property
    def distance_nm(self) -> float:
        return sum(passage.distance_nm for passage in self.passages)

    def at_speed(self, speed_kn: float) -> Self:
        return replace(self, speed_kn=speed_kn)

    @cached_property
    def legs(self) -> PlannedLegs:
        parts = [
            (*part, np.full(len(part[0]), number))
            for number, passage in enumerate(self.passages)
            for part in (self._under_way(passage), self._at_berth(passage))
        ]
        return PlannedLegs(*map(np.concatenate, zip(*parts, strict=True)))

    @cached_property
    def track(self) -> Track:
        """Leaves at midnight UTC. Speeds belong to legs, not fixes, so that they change at once."""
        legs = self.legs
        lon, lat = np.r_[self.passages[0].lon_lat[:1], legs.end_lon_lat].T.copy()
        return Track(
            time_s=unix_s(self.departure_date) + np.r_[0, np.cumsum(legs.hours)] * S_PER_H,
            lon=lon,
            lat=lat,
            sog_kn=np.full(len(lon), np.nan),
            leg_kind=np.full(len(legs.hours), LegKind.LOGGED, np.int8),
            derived_kn=legs.speed_kn,
            quality=Quality(format="route", source="planned", speed_source="derived"),
        )

    def _under_way(self, passage: Passage) -> tuple[Floats, Floats, Floats, Ints]:
        total_nm, slow_kn = passage.distance_nm, min(self.manoeuvring_kn, self.speed_kn)
        harbour_nm = min(self.manoeuvring_hours * slow_kn, total_nm) / 2
        run_nm = np.union1d(passage.run_nm, [harbour_nm, total_nm - harbour_nm])
        run_nm = run_nm[np.diff(run_nm, append=np.inf) > _SHORTEST_STEP_NM]
        middle_nm = (run_nm[:-1] + run_nm[1:]) / 2
        is_slow = np.minimum(middle_nm, total_nm - middle_nm) < harbour_nm
        speed_kn = np.where(is_slow, slow_kn, self.speed_kn)
        phase = np.where(is_slow, PHASE_CODES["manoeuvring"], PHASE_CODES["sea"])
        return passage.at(run_nm[1:]), np.diff(run_nm) / speed_kn, speed_kn, phase

    def _at_berth(self, passage: Passage) -> tuple[Floats, Floats, Floats, Ints]:
        count = int(np.ceil(self.berth_hours - _SHORTEST_STAY_H))
        hours = np.full(count, self.berth_hours / max(count, 1))
        place = passage.lon_lat[-1:].repeat(count, axis=0)
        return place, hours, np.zeros(count), np.full(count, BERTH)


def plan_route(route: Route, ship: Ship | None, notes: Notes, *, prefix: str = "route.") -> Plan:
    """Lay a route out. The ship gives the automatic speed; `prefix` starts the names in errors."""
    if route.speed_kn is not None:
        speed_kn = route.speed_kn
    elif ship is not None:
        speed_kn = sea_speed_kn(ship, notes)
    else:
        raise InvalidInput(_("Is required, unless a ship is given."), field=f"{prefix}speed_kn")
    day = route.departure_date
    return Plan(
        passages=passages_of(route, notes, prefix),
        departure_date=notes.text("departure_date", day.isoformat() if day else None),
        speed_kn=speed_kn,
        manoeuvring_kn=notes.coefficient("manoeuvring_speed_kn"),
        manoeuvring_hours=notes.number("manoeuvring_hours", route.manoeuvring_hours),
        berth_hours=notes.number("berth_hours", route.berth_hours),
    )


def route_track(route: Route, ship: Ship | None, notes: Notes, *, prefix: str = "route.") -> Track:
    """Return a route as a dense track, with a fix wherever it enters or leaves an ECA."""
    return plan_route(route, ship, notes, prefix=prefix).track
