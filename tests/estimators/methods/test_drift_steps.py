"""Particles on a uniform current, with no field or coastline. Distances are GeographicLib's."""

import numpy as np
import pytest
from pyproj import Geod

from ecomarpol.estimators.methods import drift

WGS84 = Geod(ellps="WGS84")


class Northward:
    def at(self, lon, lat, elapsed_s):
        return np.array([np.zeros_like(lon), np.ones_like(lat)])

    def vetted(self, lon, lat, elapsed_s):
        return self.at(lon, lat, elapsed_s), np.zeros(len(lon), bool)


def followed(shore_lat):
    def landfall(_particles, _lon, from_lat, _to_lon, to_lat):
        return (shore_lat - from_lat) / (to_lat - from_lat)

    return drift.follow(
        Northward(), np.zeros(1), np.full(1, 60.0), steps=10, step_s=900, landfall=landfall
    )


def test_a_particle_goes_speed_times_time():
    assert WGS84.inv(0, 60, 0, followed(80).lat[-1, 0])[2] == pytest.approx(9000, rel=1e-6)


def test_a_particle_beaches_within_its_step():
    cloud = followed(WGS84.fwd(0, 60, 0, 2000)[1])
    assert (cloud.fate[0], cloud.stopped_s[0]) == (drift.BEACHED, pytest.approx(2000, rel=1e-6))


def test_a_west_wind_pushes_east():
    assert drift.windage_m_s(10, 270, 3) == pytest.approx((0.3, 0))
