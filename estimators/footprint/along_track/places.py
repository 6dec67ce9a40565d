"""Where legs lie, and the phase that follows from it."""

import numpy as np

from ecomarpol.common.arrays import Floats, Ints, Mask
from ecomarpol.estimators.footprint.air.phases import (
    COAST_NM,
    PHASE_CODES,
    PORT_NM,
    TANKER_PORT_NM,
    Zone,
    phases_by_zone,
)
from ecomarpol.estimators.footprint.along_track.nearness import is_within
from ecomarpol.gis_layers.geography.coast import distance_to_land_nm
from ecomarpol.gis_layers.geography.geodesy import wrapped
from ecomarpol.gis_layers.geography.ports import nearest_port
from ecomarpol.gis_layers.tracks.track import Legs, Track

_STILL_KN, _ALONGSIDE_NM = 1.0, 0.1


def midpoints(track: Track, legs: Legs) -> tuple[Floats, Floats]:
    """Return the middle of each leg: its start would put a long leg from a port inside it."""
    east_deg = wrapped(track.lon[legs.index + 1] - legs.lon)
    return wrapped(legs.lon + east_deg / 2), (legs.lat + track.lat[legs.index + 1]) / 2


def _port_nm(lon: Floats, lat: Floats, limit_nm: float) -> Floats:
    return nearest_port(lon, lat, limit_nm=limit_nm).distance_nm


def _coast_nm(lon: Floats, lat: Floats, limit_nm: float) -> Floats:
    return distance_to_land_nm(lon, lat, limit_nm=limit_nm)


def may_be_alongside(lon: Floats, lat: Floats, speed_kn: Floats, phase: Ints) -> Ints:
    """Return the legs at anchor that lie so near the shore that they may be at an unlisted quay."""
    legs = np.flatnonzero((phase == PHASE_CODES["anchor"]) & (speed_kn <= _STILL_KN))
    return legs[is_within(_ALONGSIDE_NM, _coast_nm, lon[legs], lat[legs])]


def phase_codes(lon: Floats, lat: Floats, speed_kn: Floats, *, is_tanker: bool) -> Ints:
    """Return each leg's phase, looking up its place only where that can change it."""
    zones = [(Zone.PORT_LE_1NM, PORT_NM, _port_nm)]
    if is_tanker:
        zones.append((Zone.PORT_1_5NM_TANKER, TANKER_PORT_NM, _port_nm))
    zones.append((Zone.COAST_1_5NM, COAST_NM, _coast_nm))

    by_zone = phases_by_zone(speed_kn)
    phase = by_zone[Zone.OPEN_SEA].copy()
    for zone, limit_nm, distance_nm in reversed(zones):  # so that the first that fits wins
        at_stake: Mask = by_zone[zone] != phase
        legs = np.flatnonzero(at_stake)
        legs = legs[is_within(limit_nm, distance_nm, lon[legs], lat[legs])]
        phase[legs] = by_zone[zone, legs]
    return phase
