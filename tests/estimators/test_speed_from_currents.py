"""Erosion at the speed through water that synthetic currents imply."""

import numpy as np
import pytest

from ecomarpol.estimators import ESTIMATORS, voyage_footprint
from ecomarpol.gis_layers.currents.field import CurrentField
from ecomarpol.gis_layers.currents.store import CurrentStore
from ecomarpol.gis_layers.layers.choice import using_layers
from ecomarpol.gis_layers.layers.store import LayerStore
from ecomarpol.platform.reports.runs import Run, report_of

EROSION = ESTIMATORS["antifouling-erosion"]
KN = 1852 / 3600
KN2_H = KN**2 * 3600  # in m²/s
ASKED = {"wetted_area_m2": 1000, "erosion_speed": "currents"}


@pytest.fixture
def put(tmp_path):
    def put(east_kn, north_kn, times=("2026-01-10T00", "2026-01-10T06"), lon=(18, 19, 20)):
        field = CurrentField.from_arrays(
            times, lon, [34, 35, 36], east_kn * KN, north_kn * KN, id="synthetic"
        )
        CurrentStore(tmp_path).put(field)

    with using_layers(LayerStore(tmp_path).view):
        yield put


@pytest.fixture
def eastwards(make_track):
    """Two hours due east at 10 kn."""

    def make(lon=19, **more):
        lons = (lon + np.arange(5) * 0.1014 + 180) % 360 - 180
        return make_track([10] * 5, place=(lons, 35), **more)

    return make


@pytest.mark.parametrize(
    ("east_kn", "north_kn", "water_kn2"), [(2, 0, 8**2), (-2, 0, 12**2), (1, 2, 9**2 + 2**2)]
)
@pytest.mark.parametrize("lon", [19, 179.85])
def test_current_is_subtracted_as_a_vector(put, eastwards, east_kn, north_kn, water_kn2, lon):
    put(east_kn, north_kn, lon=[lon - 1, lon, lon + 1])
    result = EROSION.run(ASKED, eastwards(lon)).result
    assert result.speed_squared_integral_m2_s == pytest.approx(water_kn2 * 2 * KN2_H, rel=1e-6)
    assert (result.speed_used, result.water_speed_share) == ("currents", 1)


def test_course_survives_positions_rounded_coarser_than_a_leg(put, make_track):
    put(0, 2)
    lat = (35 + np.arange(3601) * 10 / 60 / 3600).round(4)
    result = EROSION.run(ASKED, make_track([10] * 3601, place=(19, lat), step_s=1)).result
    assert result.speed_squared_integral_m2_s == pytest.approx(8**2 * KN2_H, rel=1e-6)


def test_uncovered_half_follows_the_ground_in_the_tool_its_legs_and_a_voyage(put, eastwards):
    put(2, 0)
    track = eastwards(start="2026-01-10T05:00")
    tool = EROSION.run(ASKED, track)
    voyage = voyage_footprint(track, {"ship_type": "tug", "size": 300} | ASKED)
    for estimate, result in ((tool, tool.result), (voyage, voyage.result.antifouling_erosion)):
        assert result.speed_squared_integral_m2_s == pytest.approx((64 + 100) * KN2_H, rel=1e-6)
        assert result.speed_used == "currents_and_ground"
        assert any("(synthetic) for 50% of the log's time" in one for one in estimate.warnings)
    report = report_of(Run(EROSION.name, EROSION.input_model(**ASKED), tool, track))
    legs = np.genfromtxt(b"".join(report.legs_csv()).decode().split(), delimiter=",", names=True)
    assert legs["paint_kg"] / legs["paint_kg"][-1] == pytest.approx([0.64, 0.64, 1, 1], rel=1e-5)


def test_currents_are_offered_but_not_used_unasked(put, eastwards):
    put(2, 0)
    estimate = EROSION.run({"wetted_area_m2": 1000}, eastwards())
    assert estimate.result.speed_squared_integral_m2_s == pytest.approx(200 * KN2_H)
    assert any("currents cover 100%" in one for one in estimate.warnings)


def test_field_of_one_moment_serves_its_own_day_only(put, eastwards):
    put(2, 0, times=["2026-01-10T12"])
    assert EROSION.run(ASKED, eastwards(start="2026-01-10T23:30")).result.water_speed_share == 0.25


@pytest.mark.parametrize("start", ["2026-01-11", "2019-02-23", None])
def test_other_dates_the_bundled_day_and_undated_logs_get_no_currents(put, eastwards, start):
    put(2, 0)
    estimate = EROSION.run(ASKED, eastwards(start=start))
    assert estimate.result.speed_used == "ground"
    assert any("No imported currents cover" in one for one in estimate.warnings)
