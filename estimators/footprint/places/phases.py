"""The phase that follows from where a leg lies: Table 16 of the Study, with the ports' extents."""

from collections.abc import Callable

import numpy as np

from ecomarpol.common.arrays import Floats, Ints, Mask
from ecomarpol.estimators.footprint.air.conditions import BERTH
from ecomarpol.estimators.methods.air_emissions import (
    COAST_NM,
    PHASE_CODES,
    PORT_NM,
    TANKER_PORT_NM,
    Zone,
    phases_by_zone,
)
from ecomarpol.gis_layers.geography.coast import distance_to_land_nm
from ecomarpol.gis_layers.geography.geodesy import LONGEST_DEGREE_NM, wrapped
from ecomarpol.gis_layers.geography.ports import NO_PORT
from ecomarpol.gis_layers.harbours.extents import NO_AREA, current_extents
from ecomarpol.gis_layers.tracks.track import Legs, Track

Distance = Callable[[Floats, Floats, float], Floats]
"""From lon, lat and a limit to nautical miles; infinity beyond the limit."""

ANCHOR = PHASE_CODES["anchor"]
BERTH_REACH_NM = TANKER_PORT_NM + 1
"""Off a quay, no ship at berth lies farther from its port."""
_STILL_KN, _ALONGSIDE_NM = 1.0, 0.1
_RUN_LENGTHS = (256, 16)
_FARTHEST_REACH_NM = 10.0
_TOLERANCE_NM = 0.03  # of the distance to land


def is_within(limit_nm: float, distance_nm: Distance, lon: Floats, lat: Floats) -> Mask:
    """Return `distance_nm(lon, lat) <= limit_nm`.

    Neighbours on a track lie close together, so one look-up settles a whole run of them, unless
    the limit passes within the run's reach.
    """
    result = np.zeros(len(lon), bool)
    open_points = np.arange(len(lon))
    horizon_nm = limit_nm + _FARTHEST_REACH_NM
    for run_length in _RUN_LENGTHS:
        if len(lon) <= run_length:
            continue
        starts = np.arange(0, len(lon), run_length)
        middle_lon, middle_lat, reach_nm = _enclosing_circles(lon, lat, starts)
        middle_nm = np.minimum(distance_nm(middle_lon, middle_lat, horizon_nm), horizon_nm)
        is_inside, is_outside = middle_nm + reach_nm < limit_nm, middle_nm - reach_nm > limit_nm
        result[open_points] = np.repeat(is_inside, run_length)[: len(lon)]
        is_open = np.repeat(~(is_inside | is_outside), run_length)[: len(lon)]
        open_points, lon, lat = open_points[is_open], lon[is_open], lat[is_open]
    if len(lon):
        result[open_points] = distance_nm(lon, lat, limit_nm) <= limit_nm
    return result


def _enclosing_circles(lon: Floats, lat: Floats, starts: Ints) -> tuple[Floats, Floats, Floats]:
    west, east = np.minimum.reduceat(lon, starts), np.maximum.reduceat(lon, starts)
    south, north = np.minimum.reduceat(lat, starts), np.maximum.reduceat(lat, starts)
    widest = np.cos(np.radians(np.clip(0, south, north)))
    reach_nm = np.hypot((east - west) * widest, north - south) / 2 * LONGEST_DEGREE_NM
    return (west + east) / 2, (south + north) / 2, reach_nm + _TOLERANCE_NM


def midpoints(track: Track, legs: Legs) -> tuple[Floats, Floats]:
    """Return the middle of each leg: its start would put a long leg from a port inside it."""
    east_deg = wrapped(track.lon[legs.index + 1] - legs.lon)
    return wrapped(legs.lon + east_deg / 2), (legs.lat + track.lat[legs.index + 1]) / 2


def _coast_nm(lon: Floats, lat: Floats, limit_nm: float) -> Floats:
    return distance_to_land_nm(lon, lat, limit_nm=limit_nm)


def may_be_alongside(lon: Floats, lat: Floats, speed_kn: Floats, phase: Ints) -> Ints:
    """Return the legs at anchor that lie so near the shore that they may be at an unlisted quay."""
    legs = np.flatnonzero((phase == ANCHOR) & (speed_kn <= _STILL_KN))
    legs = legs[current_extents().area_at(lon[legs], lat[legs], "anchorage") == NO_AREA]
    return legs[is_within(_ALONGSIDE_NM, _coast_nm, lon[legs], lat[legs])]


def phase_codes(lon: Floats, lat: Floats, speed_kn: Floats, *, is_tanker: bool) -> Ints:
    """Return each leg's phase, looking up its place only where that can change it."""
    ports = current_extents()
    zones: list[tuple[Zone, float, Distance]] = [(Zone.PORT_LE_1NM, PORT_NM, ports.distance_nm)]
    if is_tanker:
        zones.append((Zone.PORT_1_5NM_TANKER, TANKER_PORT_NM, ports.distance_nm))
    zones.append((Zone.COAST_1_5NM, COAST_NM, _coast_nm))

    by_zone = phases_by_zone(speed_kn)
    phase = by_zone[Zone.OPEN_SEA].copy()
    for zone, limit_nm, distance_nm in reversed(zones):  # so that the first that fits wins
        at_stake: Mask = by_zone[zone] != phase
        legs = np.flatnonzero(at_stake)
        legs = legs[is_within(limit_nm, distance_nm, lon[legs], lat[legs])]
        phase[legs] = by_zone[zone, legs]

    in_port = by_zone[Zone.PORT_LE_1NM]
    legs = np.flatnonzero((in_port == BERTH) & (phase != BERTH))
    if len(legs):
        phase[legs[ports.quay_at(lon[legs], lat[legs]) != NO_PORT]] = BERTH
    if ports.areas:
        phase = np.where(ports.area_at(lon, lat, "limits") == NO_AREA, phase, in_port)
        legs = np.flatnonzero(in_port == BERTH)
        area = ports.area_at(lon[legs], lat[legs], "berth", "anchorage")
        by_area = np.array([BERTH if one.kind == "berth" else ANCHOR for one in ports.areas])
        phase[legs[area != NO_AREA]] = by_area[area[area != NO_AREA]]
    return phase
