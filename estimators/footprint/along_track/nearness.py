"""Which points of a track lie near something, from few look-ups."""

from collections.abc import Callable

import numpy as np

from ecomarpol.common.arrays import Floats, Ints, Mask
from ecomarpol.gis_layers.geography.geodesy import LONGEST_DEGREE_NM

Distance = Callable[[Floats, Floats, float], Floats]
"""From lon, lat and a limit to nautical miles; infinity beyond the limit."""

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
