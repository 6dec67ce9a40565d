"""Passive particles on the sea's surface, stepped until they beach or leave the data."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from ecomarpol.common.arrays import Floats, Ints, Mask

AFLOAT, BEACHED, OUT_OF_DATA = range(3)
Landfall = Callable[[Ints, Floats, Floats, Floats, Floats], Floats]
"""From particles' numbers and their moves' ends (lon, lat, lon, lat), the share of each move that
is made before it meets land; over 1 if it meets none."""

_WGS84_A_M = 6_378_137.0
_WGS84_E2 = (2 - 1 / 298.257223563) / 298.257223563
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


class Velocities(Protocol):
    """Currents at positions [°] and a time since the release [s]: east and north [m/s], in rows."""

    def at(self, lon: Floats, lat: Floats, elapsed_s: float) -> Floats:
        """Return the velocities, NaN in a gap."""

    def vetted(self, lon: Floats, lat: Floats, elapsed_s: float) -> tuple[Floats, Mask]:
        """Return the velocities, NaN where a particle must stop, and which are borrowed."""


def windage_m_s(wind_m_s: float, from_deg: float, windage_percent: float) -> tuple[float, float]:
    """Return what a wind adds to the current, east and north [m/s].

    Parameters
    ----------
    wind_m_s
        At 10 m above the sea [m/s].
    from_deg
        Whence it blows, clockwise from north [°].
    windage_percent
        The share of its speed that is added [%]; about 3 for oil.

    References
    ----------
    OpenDrift 1.14, OpenOil, `wind_drift_factor`.
    """
    speed_m_s, from_rad = wind_m_s * windage_percent / 100, math.radians(from_deg)
    return -speed_m_s * math.sin(from_rad), -speed_m_s * math.cos(from_rad)


def degrees_per_m(lat: Floats) -> Floats:
    """Return the degrees in a metre east and in a metre north, in two rows [°/m].

    Parameters
    ----------
    lat
        Latitudes [°].

    References
    ----------
    The radii of curvature of the WGS 84 ellipsoid.
    """
    cos_lat = np.cos(lat.astype(np.float32) * (math.pi / 180))  # single precision is much faster
    squared = 1 - _WGS84_E2 + _WGS84_E2 * cos_lat * cos_lat
    per_normal = np.sqrt(squared) * (180 / math.pi / _WGS84_A_M)
    return np.array([per_normal / cos_lat, per_normal * squared / (1 - _WGS84_E2)])


def follow(
    flow: Velocities,
    lon: Floats,
    lat: Floats,
    *,
    steps: int,
    step_s: float,
    landfall: Landfall,
    push_m_s: tuple[float, float] = (0, 0),
    diffusivity_m2_s: float = 0,
    random: np.random.Generator | None = None,
) -> Cloud:
    """Return the particles' paths [°]: fourth-order Runge-Kutta, and a random walk after each step.

    Parameters
    ----------
    flow
        The currents [m/s].
    lon, lat
        Where the particles start, on water [°].
    steps
        How many to take.
    step_s
        The length of each [s].
    landfall
        Stops a move at the coast.
    push_m_s
        East and north, added to the current [m/s]: the wind's share.
    diffusivity_m2_s
        K [m²/s]. Each step adds a normal displacement of variance 2 K Δt along each axis.
    random
        For that walk; seeded with 0 unless given.

    References
    ----------
    The project's own implementation of the usual Lagrangian scheme, compared with OpenDrift in
    docs/validation.md.
    """
    count, random = len(lon), random or np.random.default_rng(0)
    paths = np.empty((2, steps + 1, count))
    paths[:, 0] = here = np.array([lon, lat], float)
    fate, stopped_s = np.zeros(count, np.int8), np.full(count, np.inf)
    path_m, was_extended = np.zeros(count), np.zeros(count, bool)
    afloat, push = np.arange(count), np.array(push_m_s, np.float32)[:, None]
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
        share = landfall(afloat, here[0], here[1], there[0], there[1])
        path_m[afloat] += length_m * np.minimum(share, 1)
        if (lands := share <= 1).any():
            there[:, lands] = here[:, lands] + move[:, lands] * share[lands]
            fate[afloat[lands]], stopped_s[afloat[lands]] = BEACHED, (step + share[lands]) * step_s
        paths[0, step + 1, afloat], paths[1, step + 1, afloat] = there
        afloat, here = (afloat[~lands], there[:, ~lands]) if lands.any() else (afloat, there)
    return Cloud(paths[0], paths[1], step_s, fate, stopped_s, path_m, was_extended)


def _runge_kutta(
    flow: Velocities,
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
