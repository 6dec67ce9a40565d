"""Naming a bit of shore for the land that it is on, and never for what lies across the water."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
import shapely
from numpy.typing import ArrayLike
from scipy.spatial import KDTree

from ecomarpol.common.arrays import Floats, Ints, groups
from ecomarpol.common.language import _, format_number, in_readers_language
from ecomarpol.common.units import M_PER_NM
from ecomarpol.gis_layers.bundled import DATA_DIR
from ecomarpol.gis_layers.geography import land
from ecomarpol.gis_layers.geography.coast import shore_edges
from ecomarpol.gis_layers.geography.geodesy import as_positions, to_cartesian_m
from ecomarpol.gis_layers.geography.ports import port_at, port_index

SHORES_PATH = DATA_DIR / "shores.npz"
NONE = -1
_PORT_REACH_M = 30 * M_PER_NM
_NAMED_WHOLE_KM2 = 1000  # a larger island's name alone says too little
_SQUARE_DEG = 0.5
_SHORE_REACH_DEG = 0.1
_CORNERS_APART_DEG = 0.003


@dataclass(frozen=True)
class Stretch:
    """Some of the points asked about, on one land and in one country."""

    members: Ints
    port: str
    island: str
    country: str
    """All three are in the reader's language, or empty."""
    is_whole_island: bool

    def name(self, lon: float, lat: float) -> str:
        """Return the island, or a port on the same land, or else this position and the country."""
        if self.is_whole_island:
            return self.island
        if self.port:
            return ", ".join(dict.fromkeys(filter(None, [self.port, self.island])))
        x, y = (format_number(one, ".3f") for one in (lon, lat))
        position = _("latitude {lat}°, longitude {lon}°", lat=y, lon=x)
        within = ", ".join(dict.fromkeys(filter(None, [self.island, self.country])))
        return f"{position} ({within})" if within else position


@cache
def _stored() -> dict[str, Any]:
    with np.load(SHORES_PATH) as file:
        return {**file, "mass": np.cumsum(file["mass_steps"])}


def stretches(lon: ArrayLike, lat: ArrayLike) -> Iterator[Stretch]:
    """Group points of the shore by island, by port or, far from any, by half degrees."""
    lon, lat = as_positions(lon, lat)
    stored, square = _stored(), land.cell_of(lon, lat, _SQUARE_DEG)
    islands = {one: row for row, one in enumerate(stored["island_mass"].tolist())}
    whole = set(stored["island_mass"][stored["island_km2"] < _NAMED_WHOLE_KM2].tolist())
    mass, port = np.full((2, len(lon)), NONE)
    countries = np.full((len(lon), 2), NONE)
    for _square, here in groups(square):
        mass[here], countries[here] = _land_at(lon[here], lat[here])
        for one, members in groups(mass[here]):
            if one not in whole and one != NONE:
                on_it = here[members]
                port[on_it] = _ports_on(one, lon[on_it], lat[on_it], countries[on_it, 0])
    is_named = (port != NONE) | np.isin(mass, list(whole))
    keys = np.column_stack([mass, port, countries, np.where(is_named, NONE, square)])
    distinct, which = np.unique(keys, axis=0, return_inverse=True)
    for at, members in groups(which):
        one, row, *owners, _square = distinct[at].tolist()
        names = [_worded("country_names", owner) for owner in owners]
        yield Stretch(
            members,
            port="" if row == NONE else port_at(row).shown_name,
            island=_worded("island_names", islands.get(one, NONE)),
            country=_("{one} or {other}", one=names[0], other=names[1]) if names[1] else names[0],
            is_whole_island=one in whole,
        )


def _worded(table: str, row: int) -> str:
    return "" if row == NONE else in_readers_language(*_stored()[table][row].tolist())


def _land_at(lon: Floats, lat: Floats) -> tuple[Ints, Ints]:
    """Return the land mass, and the one or two countries, of the shore nearest to each point."""
    stored, outlines = _stored(), land.outlines("detailed")
    points = np.column_stack([lon, lat])
    low, high = points.min(axis=0) - _SHORE_REACH_DEG, points.max(axis=0) + _SHORE_REACH_DEG
    edges = shore_edges(land.coast_index().cell_polygons[land.land_cells(*low, *high)])
    ends = outlines.steps[edges] / land.STEPS_PER_DEGREE
    is_near = ((ends.max(axis=1) >= low) & (ends.min(axis=1) <= high)).all(axis=1)
    if not is_near.any():
        return np.full(len(lon), NONE), np.full((len(lon), 2), NONE)
    tree = shapely.STRtree(np.asarray(shapely.linestrings(ends[is_near])))
    vertex = edges[is_near][tree.nearest(shapely.points(points)), 0]
    ring = np.searchsorted(outlines.ring_offsets, vertex, "right") - 1
    polygon = np.searchsorted(outlines.polygon_offsets, ring, "right") - 1
    run = np.searchsorted(stored["run_vertex"], vertex, "right") - 1
    return stored["mass"][polygon], stored["run_countries"][run]


def _ports_on(mass: int, lon: Floats, lat: Floats, country: Ints) -> Ints:
    """Return each point's nearest port within reach, on its side of the water and of any border."""
    stored = _stored()
    rows = stored["port_row"][stored["port_mass"] == mass]
    places, points_m = port_index("lon_lat")[rows], to_cartesian_m(lon, lat)
    places_m = to_cartesian_m(*places.T)
    spread_m = np.linalg.norm(points_m - points_m[0], axis=1).max()
    is_near = np.linalg.norm(places_m - points_m[0], axis=1) <= _PORT_REACH_M + spread_m
    if not is_near.any():
        return np.full(len(lon), NONE)
    rows, points = rows[is_near], np.column_stack([lon, lat])
    away_m = np.linalg.norm(points_m[:, None] - places_m[is_near], axis=2)
    side = _sides(mass, np.r_[points, places[is_near]])
    codes = np.array([port_at(row).country or "" for row in rows.tolist()])
    # Some territories, such as Réunion, have a code for their ports but no outline of their own.
    is_home = (codes == stored["country_codes"][country, None]) | ~np.isin(
        codes, stored["country_codes"]
    )
    fits = is_home & (side[: len(lon), None] == side[len(lon) :]) & (away_m <= _PORT_REACH_M)
    return np.where(fits.any(axis=1), rows[np.where(fits, away_m, np.inf).argmin(axis=1)], NONE)


def _sides(mass: int, points: Floats) -> Ints:
    """Number the points by the part of a land mass that they are on, as seen from near them.

    The two shores of a strait or a long gulf may well be one mass, joined far away.
    """
    box = (*(points.min(axis=0) - _SHORE_REACH_DEG), *(points.max(axis=0) + _SHORE_REACH_DEG))
    pieces = [
        land.outlines("detailed").polygons(at, at + 1)[0]
        for first, stop in land.coast_index().cell_polygons[land.land_cells(*box)].tolist()
        for at in first + np.flatnonzero(_stored()["mass"][first:stop] == mass)
    ]
    parts = shapely.get_parts(shapely.union_all(shapely.intersection(pieces, shapely.box(*box))))
    corners, part = shapely.get_coordinates(
        shapely.segmentize(parts, _CORNERS_APART_DEG), return_index=True
    )
    return part[KDTree(corners, balanced_tree=False).query(points)[1]]
