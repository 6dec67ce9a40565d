"""Where the particles start."""

import numpy as np

from ecomarpol.common.arrays import Floats
from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import _
from ecomarpol.estimators.risk.drift.cloud import degrees_per_m
from ecomarpol.estimators.risk.drift.results import Release
from ecomarpol.gis_layers.geography.geodesy import wrapped
from ecomarpol.gis_layers.geography.land import is_on_land

MOST_MOVED_M = 3000
_RING_M = 50
_BEARINGS = np.radians(np.arange(0, 360, 5))
_DRAWS = 20


def on_water(lon: float, lat: float, radius_m: float) -> Release:
    """Move a position on land, such as a quay's or a wreck's, to the nearest water."""
    lon = wrapped(lon)
    if not is_on_land(lon, lat)[0]:
        return Release(lon=lon, lat=lat, moved_m=0, radius_m=radius_m)
    rings_m = np.arange(_RING_M, MOST_MOVED_M + 1, _RING_M)
    distance_m = np.repeat(rings_m, len(_BEARINGS)).astype(float)
    x, y = _offset(lon, lat, distance_m, np.tile(_BEARINGS, len(rings_m)))
    if not len(wet := np.flatnonzero(~is_on_land(x, y))):
        message = _(
            "That position is on land, more than {limit_km:g} km from the sea. Check that "
            "longitude and latitude are not swapped.",
            limit_km=MOST_MOVED_M / 1000,
        )
        raise InvalidInput(message, field="lon")
    return Release(lon=x[wet[0]], lat=y[wet[0]], moved_m=distance_m[wet[0]], radius_m=radius_m)


def scatter(release: Release, count: int, random: np.random.Generator) -> tuple[Floats, Floats]:
    """Spread particles evenly over the water of a disc. Any that find none keep its centre."""
    lon, lat = np.full(count, release.lon), np.full(count, release.lat)
    placed = 0
    for _draw in range(_DRAWS if release.radius_m else 0):
        area, turn = random.random((2, max(count, 1000)))
        x, y = _offset(release.lon, release.lat, release.radius_m * area**0.5, turn * 2 * np.pi)
        wet = np.flatnonzero(~is_on_land(x, y))[: count - placed]
        lon[placed : placed + len(wet)], lat[placed : placed + len(wet)] = x[wet], y[wet]
        if (placed := placed + len(wet)) == count:
            break
    return lon, lat


def _offset(lon: float, lat: float, distance_m: Floats, bearing: Floats) -> tuple[Floats, Floats]:
    east, north = degrees_per_m(np.array(lat))
    return lon + distance_m * np.sin(bearing) * east, lat + distance_m * np.cos(bearing) * north
