"""Where a route goes, whatever its speed: short steps, cut where they cross an ECA's edge."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ecomarpol.common.arrays import Floats, Ints
from ecomarpol.common.errors import FieldError, InvalidFields, InvalidInput
from ecomarpol.common.language import _
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.wording import rounded
from ecomarpol.estimators.footprint.routes.description import Route
from ecomarpol.gis_layers.geography.areas import regulated_areas
from ecomarpol.gis_layers.geography.geodesy import wrapped
from ecomarpol.gis_layers.geography.land import is_on_land
from ecomarpol.gis_layers.geography.port_search import Port, find_port
from ecomarpol.gis_layers.routes.graph import lengths_nm
from ecomarpol.gis_layers.routes.lanes import along_geodesics
from ecomarpol.gis_layers.routes.narrows import CORINTH_CANAL, SUEZ_CANAL
from ecomarpol.gis_layers.routes.network import InlandPort, SeaPath, sea_path

_STEP_NM, _MOST_STEPS = 0.25, 20_000
_HALVINGS = 24  # a step of 50 nm comes down to under a centimetre
_NOTABLE_LAND_NM = 5
_FAR_FROM_ALL = (-123.4, -48.9)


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
        steps = min(int(route.distance_nm / _STEP_NM) + 2, _MOST_STEPS)
        run_nm = np.linspace(0, route.distance_nm, steps)
        return [Passage(None, None, run_nm, np.tile(_FAR_FROM_ALL, (steps, 1)))]
    calls = _ports(route, notes, prefix)
    allowed = {CORINTH_CANAL: route.corinth_canal, SUEZ_CANAL: route.suez_canal}
    closed = frozenset(name for name, is_allowed in allowed.items() if not is_allowed)
    paths = [(start[1], end[1], _path(start, end, closed)) for start, end in pairwise(calls)]
    step_nm = max(_STEP_NM, sum(path.distance_nm for *_ends, path in paths) / _MOST_STEPS)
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
