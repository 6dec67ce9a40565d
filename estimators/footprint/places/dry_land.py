"""Whether a log lies where no ship can have been."""

from functools import cache

import numpy as np
import shapely

from ecomarpol.common.arrays import Floats, Ints, Mask
from ecomarpol.common.language import _
from ecomarpol.estimators.core.estimator import is_planned
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.gis_layers.geography.geodesy import wrapped
from ecomarpol.gis_layers.geography.land import is_on_land
from ecomarpol.gis_layers.geography.ports import nearest_port, port_index
from ecomarpol.gis_layers.routes.graph import is_in_greek_waters, lanes
from ecomarpol.gis_layers.tracks.track import LegKind, Track

_STEP_S, _MIN_SAMPLES, _MAX_SAMPLES = 120, 32, 4000
_SHORE_DEG = 1.5 / 60  # the mapped coast is no farther out than this
_HARBOUR_NM = 3.0
_WATERWAY_DEG = 0.1  # the lanes follow rivers and canals to about this
# Roughly, since no lane follows it.
_KIEL_CANAL = [(9.14, 53.89), (9.33, 54.13), (9.66, 54.29), (10.14, 54.37)]
_RIVER_PORT_NM = 15.0  # a port that lies inland tells of a waterway near it
_MUCH = 0.2
_AT_SEA = 0.9
_IN_PORT_NM, _FAR_FROM_PORT_NM = 1.0, 5.0


def warn_of_dry_land(track: Track, notes: Notes) -> None:
    """Warn of a log that runs over land, or whose latitude and longitude look swapped."""
    logged = np.flatnonzero(track.leg_kind == LegKind.LOGGED)
    if is_planned(track) or not len(logged) or np.isnan(track.lon[0]):
        return  # a route tells of its own line
    duration_s = np.diff(track.time_s)[logged]
    clock_s = np.cumsum(duration_s)
    count = int(np.clip(clock_s[-1] / _STEP_S, _MIN_SAMPLES, _MAX_SAMPLES))
    moments_s = (np.arange(count) + 0.5) * (clock_s[-1] / count)
    nth = np.searchsorted(clock_s, moments_s)
    leg, part = logged[nth], 1 - (clock_s[nth] - moments_s) / duration_s[nth]
    lon = wrapped(track.lon[leg] + part * wrapped(track.lon[leg + 1] - track.lon[leg]))
    lat = track.lat[leg] + part * (track.lat[leg + 1] - track.lat[leg])

    if share := float(_is_dry(lon, lat).mean()):
        message = _(
            "For {percent:.3g}% of the logged time the track lies over dry land, away from any "
            "known harbour or waterway. Check the positions.",
            percent=max(round(100 * share), 1),
        )
        if share < _MUCH:
            notes.warn(message)
        elif np.abs(lon).max() <= 90 and 1 - is_on_land(lat, lon).mean() >= _AT_SEA:
            hint = _("With latitude and longitude swapped, it would lie at sea.")
            notes.warn_first(f"{message} {hint}")
        else:
            notes.warn_first(message)
    if _has_ports_only_if_swapped(track):
        notes.warn_first(
            _(
                "Latitude and longitude may be swapped. As it is, the log begins and ends far from "
                "any port, and the other way round it would begin and end in one."
            )
        )


def _inland(lon: Floats, lat: Floats) -> Ints:
    """Return the points with land all round them, which no coarse coastline accounts for."""
    left = np.flatnonzero(is_on_land(lon, lat))
    for bearing in np.arange(8) * np.pi / 4:
        if len(left):
            east_deg = _SHORE_DEG * np.sin(bearing) / np.cos(np.radians(lat[left]))
            beside = np.clip(lat[left] + _SHORE_DEG * np.cos(bearing), -90, 90)
            left = left[is_on_land(wrapped(lon[left] + east_deg), beside)]
    return left


def _is_dry(lon: Floats, lat: Floats) -> Mask:
    """Tell the points inland that no harbour, river or canal accounts for."""
    if len(left := _inland(lon, lat)):
        port = nearest_port(lon[left], lat[left], limit_nm=_RIVER_PORT_NM)
        near = np.flatnonzero(port.row >= 0)
        places = port_index("lon_lat")[port.row[near]]
        by_river = _inland(*places.T)
        # The list has inland towns of Greece too, which has no navigable river.
        is_known = port.distance_nm <= _HARBOUR_NM
        is_known[near[by_river]] = ~is_in_greek_waters(places[by_river])
        left = left[~is_known]
    is_dry = np.zeros(len(lon), bool)
    if len(left):
        is_dry[left] = True
        points = shapely.points(lon[left], lat[left])
        is_dry[left[_waterways().query(points, "dwithin", _WATERWAY_DEG)[0]]] = False
    return is_dry


@cache
def _waterways() -> shapely.STRtree:
    return shapely.STRtree([*lanes()[0].lines(), shapely.LineString(_KIEL_CANAL)])


def _has_ports_only_if_swapped(track: Track) -> bool:
    """Swapped, the Aegean lies in the Red Sea, so that no land gives the mistake away."""
    lon, lat = track.lon[[0, -1]], track.lat[[0, -1]]
    if np.abs(lon).max() > 90:
        return False
    ends_nm = nearest_port(np.r_[lon, lat], np.r_[lat, lon], limit_nm=_FAR_FROM_PORT_NM).distance_nm
    return bool(np.isinf(ends_nm[:2]).all() and (ends_nm[2:] <= _IN_PORT_NM).all())
