"""The coasts, outlines and sites that a cloud came to, and when."""

import copy
from collections.abc import Iterator
from typing import Any, Literal

import numpy as np
import shapely
from pydantic import Field
from scipy.spatial import KDTree
from shapely.affinity import translate

from ecomarpol.common.arrays import Floats, Ints, groups
from ecomarpol.common.language import _, in_readers_language
from ecomarpol.common.units import S_PER_H
from ecomarpol.estimators.core.estimate import Result
from ecomarpol.estimators.methods.drift import BEACHED, Cloud, degrees_per_m
from ecomarpol.estimators.risk.drift.plan import Plan
from ecomarpol.gis_layers.geography.geodesy import to_cartesian_m, wrapped
from ecomarpol.gis_layers.geography.land import Geometries
from ecomarpol.gis_layers.geography.landfall import turns_onto_map
from ecomarpol.gis_layers.geography.shores import stretches
from ecomarpol.gis_layers.layers.store import LayerData, Layers

NEAR_KM = 20
MAX_APPROACHES = 50
MAX_OUTLINES = 200
_STEPS_AT_ONCE = 24
_PARTS_OF_STEP = 30
_KINDS: dict[str, Literal["protected_area", "farm"]] = {
    "protected_area": "protected_area",
    "farm": "farm",
}


class Reached(Result):
    kind: Literal["protected_area", "area", "farm", "coast"] = Field(
        description="`area` is an outline of any other layer that the site has stored"
    )
    name: str = Field(
        description="Of a coast: its island, a port on the same land, or its position and country"
    )
    country: str | None = Field(None, description="Of a coast, where it is known")
    layer: str | None
    layer_title: str | None
    first_utc: str
    first_h: float
    share: float = Field(description="Of all particles, from 0 to 1")
    lon: float = Field(description="With `lat`, where the first particle arrived")
    lat: float


class Approach(Result):
    """To a site that is known only by a point."""

    kind: Literal["protected_area", "farm"]
    name: str
    layer: str
    layer_title: str
    distance_km: float
    time_utc: str
    hours: float
    lon: float = Field(description="With `lat`, the site")
    lat: float


def watched(layers: Layers) -> list[LayerData]:
    return [
        one
        for one in layers.values()
        if not one.layer.is_empty
        and one.layer.role != "port_area"
        and (one.layer.role in _KINDS or (one.layer.origin == "stored" and one.layer.has_areas))
    ]


def coasts(cloud: Cloud, plan: Plan) -> Iterator[Reached]:
    """Group the beached particles by the land that they are on."""
    beached = np.flatnonzero(cloud.fate == BEACHED)
    if not len(beached):
        return
    lon, lat = cloud.lon[-1, beached], cloud.lat[-1, beached]
    for stretch in stretches(lon, lat):
        first = stretch.members[cloud.stopped_s[beached[stretch.members]].argmin()]
        yield Reached(
            kind="coast",
            name=stretch.name(wrapped(lon[first]), lat[first]),
            country=stretch.country or None,
            layer=None,
            layer_title=None,
            share=len(stretch.members) / len(cloud.fate),
            **_arrival(plan, cloud.stopped_s[beached[first]], lon[first], lat[first]),
        )


def outlines(cloud: Cloud, plan: Plan, layers: list[LayerData]) -> Iterator[Reached]:
    """Test whole paths, not their points, so that a small farm between two steps counts."""
    found = [
        (data, row, shape)
        for data in layers
        for row, shape in _around(cloud, data, 0)
        if shapely.get_dimensions(shape) > 0
    ]
    if not found:
        return
    shapes: Geometries = np.array([copy.copy(one[2]) for one in found])
    shapely.prepare(shapes)
    visitors: dict[int, Ints] = {}
    arrivals: dict[int, tuple[float, float, float]] = {}
    for first in range(0, len(cloud.lon) - 1, _STEPS_AT_ONCE):
        moving = np.flatnonzero(cloud.stopped_s >= first * cloud.step_s)
        steps = slice(first, first + _STEPS_AT_ONCE + 1)
        points = np.stack([cloud.lon[steps, moving].T, cloud.lat[steps, moving].T], axis=-1)
        which, line = shapely.STRtree(_lines(points)).query(shapes, "intersects")
        for at, members in groups(which):
            met = moving[line[members]]
            if at not in arrivals:
                if len(arrivals) > MAX_OUTLINES:
                    continue
                arrivals[at] = _entry(shapes[at], cloud, met, first)
            visitors[at] = np.union1d(visitors.get(at, met), met)
    for at, arrival in arrivals.items():
        data, row, _shape = found[at]
        yield Reached(
            kind=_KINDS.get(data.layer.role, "area"),
            share=len(visitors[at]) / len(cloud.fate),
            **_named(data, row),
            **_arrival(plan, *arrival),
        )


def approaches(cloud: Cloud, plan: Plan, layers: list[LayerData]) -> list[Approach]:
    """Return how near the cloud came to each site that has no outline."""
    poleward = min(np.abs(cloud.lat).max() + 1, 89)
    pad_deg = float(degrees_per_m(np.array(poleward)).max()) * NEAR_KM * 1000
    sites = [
        (data, row, shape.centroid)
        for data in layers
        if data.layer.role in _KINDS
        for row, shape in _around(cloud, data, pad_deg)
        if shapely.get_dimensions(shape) == 0
    ]
    if not sites:
        return []
    # Each particle's positions up to the one at which it stopped.
    step, particle = np.nonzero(
        np.arange(-1, len(cloud.lon) - 1)[:, None] * cloud.step_s < cloud.stopped_s
    )
    points_m = to_cartesian_m(cloud.lon[step, particle], cloud.lat[step, particle])
    lon, lat = shapely.get_coordinates([one[2] for one in sites]).T
    tree = KDTree(points_m, 64, balanced_tree=False)
    chord_m, nearest = tree.query(to_cartesian_m(lon, lat), distance_upper_bound=NEAR_KM * 1000)
    listed = []
    for at in np.argsort(chord_m)[: min(np.isfinite(chord_m).sum(), MAX_APPROACHES)]:
        data, row, _point = sites[at]
        elapsed_s = min(step[nearest[at]] * cloud.step_s, cloud.stopped_s[particle[nearest[at]]])
        listed.append(
            Approach(
                kind=_KINDS[data.layer.role],
                distance_km=round(chord_m[at] / 1000, 2),
                time_utc=plan.utc(elapsed_s),
                hours=elapsed_s / S_PER_H,
                lon=lon[at],
                lat=lat[at],
                **_named(data, row),
            )
        )
    return listed


def _around(cloud: Cloud, data: LayerData, pad_deg: float) -> Iterator[tuple[int, Any]]:
    """Yield the rows near the cloud, with their shapes moved to its count of longitude."""
    west, east = cloud.lon.min() - pad_deg, cloud.lon.max() + pad_deg
    south, north = cloud.lat.min() - pad_deg, cloud.lat.max() + pad_deg
    copies: dict[int, list[shapely.Geometry]] = {}
    for turn in turns_onto_map(west, east):
        for row in data.tree.query(shapely.box(west - turn, south, east - turn, north)).tolist():
            shape = data.tree.geometries[row]
            copies.setdefault(row, []).append(translate(shape, turn) if turn else shape)
    for row, each in copies.items():
        yield row, shapely.union_all(shapely.make_valid(each)) if each[1:] else each[0]


def _entry(
    shape: shapely.Geometry, cloud: Cloud, particles: Ints, first: int
) -> tuple[float, float, float]:
    """Return when and where the first of these particles, which all do, meets a shape."""
    for step in range(first, len(cloud.lon) - 1):
        ends = np.stack([one[step : step + 2, particles].T for one in (cloud.lon, cloud.lat)], -1)
        if (meets := shapely.intersects(shape, _lines(ends))).any():
            break
    start, end, start_s = ends[meets, 0], ends[meets, 1], step * cloud.step_s
    for share in np.linspace(0, 1, _PARTS_OF_STEP + 1):
        there = start * (1 - share) + end * share
        if (is_in := shapely.intersects(shape, _lines(np.stack([start, there], 1)))).any():
            break
    at = is_in.argmax()
    moved_s = min(cloud.stopped_s[particles[meets][at]] - start_s, cloud.step_s)
    return start_s + share * moved_s, there[at, 0], there[at, 1]


def _lines(points: Floats) -> Geometries:
    return np.asarray(shapely.linestrings(points))


def _arrival(plan: Plan, elapsed_s: float, lon: float, lat: float) -> dict[str, Any]:
    when = {"first_utc": plan.utc(elapsed_s), "first_h": elapsed_s / S_PER_H}
    return when | {"lon": round(lon, 5), "lat": round(lat, 5)}


def _named(data: LayerData, row: int) -> dict[str, Any]:
    told = data.frame.iloc[row]
    name, name_el = (
        one if isinstance(one, str) else "" for one in map(told.get, ("name", "name_el"))
    )
    return {
        "name": in_readers_language(name, name_el) or _("Unnamed"),
        "layer": data.layer.id,
        "layer_title": data.layer.title.text,
    }
