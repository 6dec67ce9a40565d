"""A route laid out: its passages in short steps, and with speeds and times, its track and calls."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Self

import numpy as np

from ecomarpol.common.arrays import Floats, Ints
from ecomarpol.common.errors import FieldError, InvalidFields, InvalidInput
from ecomarpol.common.language import _
from ecomarpol.common.units import S_PER_H
from ecomarpol.estimators.core.calls import PortCall, Stay
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ship import Ship
from ecomarpol.estimators.core.typical import sea_speed_kn
from ecomarpol.estimators.core.wording import rounded
from ecomarpol.estimators.footprint.air.conditions import BERTH
from ecomarpol.estimators.footprint.places.rules import unix_s
from ecomarpol.estimators.footprint.routes.description import Route
from ecomarpol.estimators.methods.air_emissions import PHASE_CODES
from ecomarpol.estimators.tables import one_row
from ecomarpol.gis_layers.geography.areas import regulated_areas
from ecomarpol.gis_layers.geography.geodesy import wrapped
from ecomarpol.gis_layers.geography.land import is_on_land
from ecomarpol.gis_layers.geography.ports import Port
from ecomarpol.gis_layers.harbours.search import find_port
from ecomarpol.gis_layers.routes.graph import along_geodesics, lengths_nm
from ecomarpol.gis_layers.routes.network import (
    CORINTH_CANAL,
    SUEZ_CANAL,
    InlandPort,
    SeaPath,
    sea_path,
)
from ecomarpol.gis_layers.tracks.summary import Quality
from ecomarpol.gis_layers.tracks.track import LegKind, Track

_STEP_NM, _MAX_STEPS = 0.25, 20_000
_HALVINGS = 24  # a step of 50 nm comes down to under a centimetre
_NOTABLE_LAND_NM = 5
_FAR_FROM_ALL = (-123.4, -48.9)
_SHORTEST_STEP_NM = 1e-6  # any shorter, and the clock could not tell its ends apart
_SHORTEST_STAY_H = 1e-6


@dataclass(frozen=True, eq=False)
class Passage:
    """From one berth to the next. Given only a distance, it has no ports and stays at one point."""

    start: Port | None
    end: Port | None
    run_nm: Floats
    """Rising from zero: the distance sailed at each point."""
    lon_lat: Floats
    narrows: tuple[str, ...] = ()

    @property
    def distance_nm(self) -> float:
        return float(self.run_nm[-1])

    def at(self, run_nm: Floats) -> Floats:
        lon = np.interp(run_nm, self.run_nm, np.unwrap(self.lon_lat[:, 0], period=360))
        return np.column_stack([wrapped(lon), np.interp(run_nm, self.run_nm, self.lon_lat[:, 1])])


def passages_of(route: Route, notes: Notes, prefix: str) -> list[Passage]:
    if route.distance_nm is not None:
        steps = min(int(route.distance_nm / _STEP_NM) + 2, _MAX_STEPS)
        run_nm = np.linspace(0, route.distance_nm, steps)
        return [Passage(None, None, run_nm, np.tile(_FAR_FROM_ALL, (steps, 1)))]
    calls = _ports(route, notes, prefix)
    allowed = {CORINTH_CANAL: route.corinth_canal, SUEZ_CANAL: route.suez_canal}
    closed = frozenset(name for name, is_allowed in allowed.items() if not is_allowed)
    paths = [(start[1], end[1], _path(start, end, closed)) for start, end in pairwise(calls)]
    step_nm = max(_STEP_NM, sum(path.distance_nm for *_ends, path in paths) / _MAX_STEPS)
    notes.text("sea_route")
    passages = [_in_steps(*path, step_nm) for path in paths]
    _warn_of_the_way(passages, notes)
    return passages


def _ports(route: Route, notes: Notes, prefix: str) -> list[tuple[str, Port]]:
    calls, errors = [], []
    for name, text in route.named_ports:
        try:
            port, namesakes = find_port(text)
        except InvalidInput as error:
            errors.append(FieldError(prefix + name, str(error)))
            continue
        calls.append((prefix + name, port))
        if namesakes:
            others = ", ".join(one.label for one in namesakes[:5])
            notes.warn(
                _(
                    '"{text}" was taken as {port}. It could also mean {others}.',
                    text=text,
                    port=port.label,
                    others=others,
                )
            )
    if errors:
        raise InvalidFields(errors)
    return calls


def _path(start: tuple[str, Port], end: tuple[str, Port], closed: frozenset[str]) -> SeaPath:
    (first_name, first), (name, last) = start, end
    if (first.lon, first.lat) == (last.lon, last.lat):
        message = _(
            "{port} is where this passage starts. For a round trip, add a call.", port=last.label
        )
        raise InvalidInput(message, field=name)
    try:
        return sea_path(first, last, closed)
    except InvalidInput as error:
        is_at_start = isinstance(error, InlandPort) and error.port == first
        error.default_field(first_name if is_at_start else name)
        raise


def _in_steps(start: Port, end: Port, path: SeaPath, step_nm: float) -> Passage:
    corners = path.lon_lat
    lon_lat = np.r_[along_geodesics(corners[:-1], corners[1:], step_nm)[0], corners[-1:]]
    run_nm = np.r_[0, np.cumsum(lengths_nm(lon_lat[:-1], lon_lat[1:]))]
    even = Passage(start, end, run_nm, lon_lat)
    run_nm = np.union1d(run_nm, _eca_edges_nm(even))
    return Passage(start, end, run_nm, even.at(run_nm), path.narrows)


def _eca_edges_nm(passage: Passage) -> Floats:
    """Return the distances at which a passage enters or leaves an ECA."""
    edges_nm: list[Floats] = [np.empty(0)]
    for area in (area for area in regulated_areas() if area.kind == "eca"):
        is_inside = area.contains(*passage.lon_lat.T)
        steps: Ints = np.flatnonzero(np.diff(is_inside))
        if not len(steps):
            continue
        before_nm, after_nm = passage.run_nm[steps], passage.run_nm[steps + 1]
        for _halving in range(_HALVINGS):
            middle_nm = (before_nm + after_nm) / 2
            is_before = area.contains(*passage.at(middle_nm).T) == is_inside[steps]
            before_nm = np.where(is_before, middle_nm, before_nm)
            after_nm = np.where(is_before, after_nm, middle_nm)
        edges_nm.append(after_nm)
    return np.concatenate(edges_nm)


def _warn_of_the_way(passages: list[Passage], notes: Notes) -> None:
    land_nm = sum(np.diff(one.run_nm)[is_on_land(*one.lon_lat[1:].T)].sum() for one in passages)
    if land_nm > _NOTABLE_LAND_NM * len(passages):
        notes.warn(
            _(
                "About {distance} nm of the line lie over the mapped land. Outside Greek waters "
                "it follows coarse lanes, which run up rivers and canals and may cut corners.",
                distance=rounded(land_nm),
            )
        )
    for name in (name for one in passages for name in one.narrows):
        notes.warn(_("The route takes the {name}. Check that the ship can pass it.", name=_(name)))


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

    @property
    def berths(self) -> list[tuple[Port | None, float, float]]:
        """Each port, or None for an unknown one, with the Unix times of arrival and departure."""
        ports = [self.passages[0].start, *(passage.end for passage in self.passages)]
        left_s = self.track.time_s[np.searchsorted(self.legs.passage, np.arange(len(ports)))]
        came_s = left_s - self.berth_hours * S_PER_H * (np.arange(len(ports)) > 0)
        return list(zip(ports, came_s.tolist(), left_s.tolist(), strict=True))

    @cached_property
    def calls(self) -> list[PortCall]:
        """The first is only a departure. A call at a terminal counts under its whole port."""
        calls: list[PortCall] = []
        for port, (_port, came_s, left_s) in zip(self.ports, self.berths, strict=False):
            berth_s = self.berth_hours * S_PER_H * bool(calls)
            came, left = (self.track.time_text(round(s)) for s in (came_s, left_s))
            stay = Stay(is_at_berth=True, arrival_utc=came, departure_utc=left, duration_s=berth_s)
            calls.append(PortCall.at(port.whole, came, left, [stay] if berth_s else []))
        return calls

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


def unlocated_berth_limit_pct(day: str, notes: Notes) -> float:
    """Return the sulphur limit at an unknown berth. As for the carbon rules, it is in the EU."""
    step = one_row("sulphur_limits", area="eu_berth")
    if day < step["valid_from"]:
        return np.inf
    return notes.assume("eu_berth_limit", float(step["limit_pct"]))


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
