"""The line off north-eastern Australia that MARPOL takes as the nearest land."""

import numpy as np
import shapely

from ecomarpol.common.arrays import Floats
from ecomarpol.estimators.tables import table
from ecomarpol.gis_layers.geography.geodesy import distance_nm

_LINE = np.array(
    [(row["longitude"], row["latitude"]) for row in table("nearest_land_australia")], float
)
# Back from the line's end to its start, along Fraser Island and over the mainland.
_INLAND = [(153.2, -25.2), (153.05, -25.75), (150, -27), (144, -20), (142.6, -14), (142.5, -11.5)]
_ENCLOSED = shapely.Polygon([*_LINE, *_INLAND])
_REACH_DEG = 0.3  # over the 15 nm that a voyage looks around it


def is_near_reef_line(lon: Floats, lat: Floats) -> bool:
    west, south, east, north = _ENCLOSED.bounds
    is_between = (lon > west - _REACH_DEG) & (lon < east + _REACH_DEG)
    return bool((is_between & (lat > south - _REACH_DEG) & (lat < north + _REACH_DEG)).any())


def reef_line_nm(lon: Floats, lat: Floats) -> Floats:
    """Return the distance to the line, which is straight on the map. Inside it, that is zero."""
    nearest_nm = np.where(shapely.contains_xy(_ENCLOSED, lon, lat), 0, np.inf)
    narrowing = np.cos(np.radians(lat)) ** 2
    for (west, south), (east, north) in zip(_LINE[:-1], np.diff(_LINE, axis=0), strict=True):
        along = (lon - west) * east * narrowing + (lat - south) * north
        share = np.clip(along / (east**2 * narrowing + north**2), 0, 1)
        to_foot_nm = distance_nm(lon, lat, west + share * east, south + share * north)
        nearest_nm = np.minimum(nearest_nm, to_foot_nm)
    return nearest_nm
