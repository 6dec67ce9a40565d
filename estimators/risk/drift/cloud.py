"""Particles stepped through a flow until they beach or leave the data."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ecomarpol.common.arrays import Floats, Mask
from ecomarpol.estimators.risk.drift.flow import Flow
from ecomarpol.gis_layers.geography.geodesy import WGS84
from ecomarpol.gis_layers.geography.landfall import Lookout

AFLOAT, BEACHED, OUT_OF_DATA = range(3)
_LAST_LATITUDE = 88  # steps in degrees break down at the pole


@dataclass(frozen=True)
class Cloud:
    """Positions by step and particle. One that has stopped stays where it is."""

    lon: Floats
    """Continuous from the release, so it may pass ±180."""
    lat: Floats
    step_s: float
    fate: NDArray[np.int8]
    stopped_s: Floats
    """Infinity for a particle that is afloat at the end."""
    path_m: Floats
    """Without the random steps."""
    was_extended: Mask

    def states(self, step: int) -> NDArray[np.int8]:
        return np.where(self.stopped_s <= step * self.step_s, self.fate, AFLOAT).astype(np.int8)


def degrees_per_m(lat: Floats) -> Floats:
    """Return the degrees in a metre east and in a metre north, on the WGS84 ellipsoid."""
    cos_lat = np.cos(lat.astype(np.float32) * (math.pi / 180))  # single precision is much faster
    squared = 1 - WGS84.es + WGS84.es * cos_lat * cos_lat
    per_normal = np.sqrt(squared) * (180 / math.pi / WGS84.a)
    return np.array([per_normal / cos_lat, per_normal * squared / (1 - WGS84.es)])


def follow(
    flow: Flow,
    lon: Floats,
    lat: Floats,
    *,
    steps: int,
    step_s: float,
    push_m_s: tuple[float, float] = (0, 0),
    diffusivity_m2_s: float = 0,
    random: np.random.Generator | None = None,
) -> Cloud:
    """Advect particles by fourth-order Runge-Kutta, with a random walk after each step.

    Parameters
    ----------
    lon, lat
        Where the particles start, on water.
    push_m_s
        East and north, added to the current: the wind's share.
    diffusivity_m2_s
        K. Each step adds a normal displacement of variance 2 K Δt along each axis.
    """
    count, random = len(lon), random or np.random.default_rng(0)
    paths = np.empty((2, steps + 1, count))
    paths[:, 0] = here = np.array([lon, lat], float)
    fate, stopped_s = np.zeros(count, np.int8), np.full(count, np.inf)
    path_m, was_extended = np.zeros(count), np.zeros(count, bool)
    afloat, lookout, push = (
        np.arange(count),
        Lookout(count),
        np.array(push_m_s, np.float32)[:, None],
    )
    for step in range(steps):
        now_s = step * step_s
        paths[:, step + 1] = paths[:, step]
        if not len(afloat):
            continue
        current, is_extended = flow.vetted(here[0], here[1], now_s)
        was_extended[afloat[is_extended]] = True
        if (is_lost := np.isnan(current[0]) | (np.abs(here[1]) > _LAST_LATITUDE)).any():
            fate[afloat[is_lost]], stopped_s[afloat[is_lost]] = OUT_OF_DATA, now_s
            afloat, here, current = afloat[~is_lost], here[:, ~is_lost], current[:, ~is_lost]
            if not len(afloat):
                continue

        scale = degrees_per_m(here[1])
        move = _runge_kutta(flow, here, current, push, scale, now_s, step_s)
        length_m = np.sqrt(np.square(move / scale).sum(axis=0))
        if diffusivity_m2_s:
            move += random.normal(0, math.sqrt(2 * diffusivity_m2_s * step_s), move.shape) * scale
        there = here + move
        share = lookout.landfall(afloat, here[0], here[1], there[0], there[1])
        path_m[afloat] += length_m * np.minimum(share, 1)
        if (lands := share <= 1).any():
            there[:, lands] = here[:, lands] + move[:, lands] * share[lands]
            fate[afloat[lands]], stopped_s[afloat[lands]] = BEACHED, (step + share[lands]) * step_s
        paths[0, step + 1, afloat], paths[1, step + 1, afloat] = there
        afloat, here = (afloat[~lands], there[:, ~lands]) if lands.any() else (afloat, there)
    return Cloud(paths[0], paths[1], step_s, fate, stopped_s, path_m, was_extended)


def _runge_kutta(
    flow: Flow,
    here: Floats,
    current: Floats,
    push: Floats,
    scale: Floats,
    now_s: float,
    step_s: float,
) -> Floats:
    """Return one step's move in degrees. A stage that falls in a gap keeps the first current."""
    total = rate = (current + push) * scale
    for share, weight in ((0.5, 2), (0.5, 2), (1, 1)):
        lon, lat = here + rate * (share * step_s)
        found = flow.at(lon, lat, now_s + share * step_s)
        np.copyto(found, current, where=np.isnan(found))
        rate = (found + push) * degrees_per_m(lat)
        total = total + weight * rate
    return total * (step_s / 6)
