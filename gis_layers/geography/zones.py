"""The 31 casualty zones. Their outlines are the project's approximation, good to about 5 km."""

from collections.abc import Mapping
from functools import cache
from typing import TYPE_CHECKING

import numpy as np
import shapely
from numpy.typing import ArrayLike

from ecomarpol.common.arrays import Ints
from ecomarpol.gis_layers.bundled import bundled_columns
from ecomarpol.gis_layers.geography.geodesy import as_positions, to_cartesian_m
from ecomarpol.gis_layers.geography.shapes import Region

if TYPE_CHECKING:
    from scipy.spatial import KDTree

NO_ZONE = -1
REACH_KM = 25
"""Ports often lie behind the mapped coast, so a point this near a zone belongs to it."""
_EDGE_STEP_DEG = 0.04


@cache
def zone_outlines() -> Mapping[str, shapely.Geometry]:
    """Return each zone's water by its id, split at 180°."""
    columns = bundled_columns("zone_waters", "zone_id")
    return dict(zip(columns["zone_id"], columns["geometry"], strict=True))


@cache
def dividing_lines() -> shapely.Geometry:
    """Return the lines at sea where two zones meet."""
    return bundled_columns("zone_lines")["geometry"][0]


@cache
def _regions() -> list[Region]:
    return [Region(outline) for outline in zone_outlines().values()]


@cache
def _edges() -> tuple["KDTree", Ints]:
    from scipy.spatial import KDTree

    edges = shapely.segmentize(shapely.boundary(list(zone_outlines().values())), _EDGE_STEP_DEG)
    lon_lat, zone = shapely.get_coordinates(edges, return_index=True)
    return KDTree(to_cartesian_m(*lon_lat.T)), zone


def zone_numbers(lon: ArrayLike, lat: ArrayLike) -> Ints:
    """Return each point's zone as its place in `zone_outlines()`, or `NO_ZONE`."""
    lon, lat = as_positions(lon, lat)
    numbers = np.full(len(lon), NO_ZONE)
    for number, region in enumerate(_regions()):
        left = np.flatnonzero(numbers == NO_ZONE)
        numbers[left[region.contains(lon[left], lat[left])]] = number
    if len(ashore := np.flatnonzero(numbers == NO_ZONE)):
        tree, zone = _edges()
        points_m = to_cartesian_m(lon[ashore], lat[ashore])
        _, nearest = tree.query(points_m, distance_upper_bound=REACH_KM * 1000)
        numbers[ashore] = np.append(zone, NO_ZONE)[nearest]
    return numbers


def zone_at(lon: float, lat: float) -> str | None:
    (number,) = zone_numbers(lon, lat)
    return None if number == NO_ZONE else list(zone_outlines())[number]


def zones_in_box(west: float, south: float, east: float, north: float) -> list[str]:
    """Return the zones with water inside a box. It crosses 180° if `west` exceeds `east`."""
    spans = [(west, east)] if west <= east else [(west, 180), (-180, east)]
    boxes = [shapely.box(left, south, right, north) for left, right in spans if left < right]
    return [
        zone_id
        for zone_id, outline in zone_outlines().items()
        if any(box.intersects(outline) and not box.touches(outline) for box in boxes)
    ]
