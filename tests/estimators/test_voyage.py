import json
import tomllib

import numpy as np
import pytest

from ecomarpol.common.errors import InvalidFields
from ecomarpol.estimators import (
    ESTIMATORS,
    QUANTITIES,
    Ship,
    leg_tables,
    ship_types,
    voyage_footprint,
)
from ecomarpol.gis_layers import read_track
from ecomarpol.sample_nmea import SAMPLES

KEYS = [quantity.key for quantity in QUANTITIES]
PAINT_KG_PER_KN2H = 2440 * 5e-14 * 4000 * 3600 * (1852 / 3600) ** 2


@pytest.fixture
def ferry(ropax):
    return ropax | {"wetted_area_m2": 4000, "crew": 80, "passenger_capacity": 1800}


def assumed(estimate):
    return {assumption.name: assumption for assumption in estimate.assumptions}


def warns(estimate, text):
    return any(text in warning for warning in estimate.warnings)


def test_nine_steady_hours_give_the_worked_examples(make_track, ferry):
    totals = voyage_footprint(make_track([21] * 19), ferry).result.totals
    fuel_kg = 9 * (21_441.4 * 0.17650 + 1100 * 0.185)
    bilge_l = (0.1313 * 32000 + 373.4) * 0.375  # all of it may go out
    expected = {
        "fuel_kg": fuel_kg,
        "co2_kg": 3.206 * fuel_kg,
        "paint_kg": PAINT_KG_PER_KN2H * 21**2 * 9,
        "copper_g": 367.5,
        "zinc_g": 66,
        "bilge_water_l": bilge_l,
        "bilge_oil_g": bilge_l * 0.015,
        "nitrogen_g": 8121.75,
        "phosphorus_g": 1040.025,
        "grey_water_l": 57697.5,
        "sewage_l": 12164.25,
    }
    assert {key: totals[key] for key in expected} == pytest.approx(expected, rel=1e-4)


def test_each_estimator_gives_from_a_log_what_it_gives_in_a_voyage(make_track, ferry):
    track = make_track([0, 8, 21, 21, 3], step_s=[600, 900, 9000, 600])
    voyage = voyage_footprint(track, ferry).result
    for name, inputs in {
        "air-emissions": {"ship": ferry},
        "antifouling-erosion": {"wetted_area_m2": 4000},
        "biocide": {"wetted_area_m2": 4000},
        "bilge": {"ship_group": "passenger", "main_engine_kw": 32000},
        "grey-water": {"crew": 80, "passenger_capacity": 1800},
    }.items():
        alone = ESTIMATORS[name].run(inputs | {"max_gap_s": 3600}, track)
        assert alone.result == getattr(voyage, name.replace("-", "_"))
    assert voyage.biocide.total_g["copper"] == pytest.approx(980 * 2100 / 86400)


def test_legs_add_up_to_the_totals_over_several_blocks(make_track, ferry):
    count = 150_000
    steps_s = np.where(np.arange(count - 1) == 70_000, 7200, 1)
    place = (np.linspace(23.645, 25.15, count), np.linspace(37.937, 35.35, count))
    speeds_kn = 22 * np.abs(np.sin(np.arange(count) / 9000))
    track = make_track(speeds_kn, place=place, step_s=steps_s, start="2025-04-30")
    tables = []
    result = voyage_footprint(track, ferry, fill_gaps=True, on_legs=tables.append).result
    assert [table.is_filled_gap for table in tables] == [False, False, False, True]
    for part, totals in [(tables[:3], result.totals), (tables[3:], result.filled_gaps.totals)]:
        sums = {key: sum(table.amounts[key].sum() for table in part) for key in KEYS}
        assert sums == pytest.approx(totals)
    for table, again in zip(tables, leg_tables(track, ferry, fill_gaps=True), strict=True):
        assert (table.amounts["nox_kg"] == again.amounts["nox_kg"]).all()
        assert (table.amounts["sewage_l"] == again.amounts["sewage_l"]).all()


def test_gaps_are_filled_apart_from_the_totals(make_track, ferry):
    # 0.6° of latitude is 35.95 nm here.
    track = make_track([10] * 3, place=(25, [35.6, 35.7, 36.3]), step_s=[1800, 7200])
    plain, filled = (
        voyage_footprint(track, ferry, fill_gaps=fill).result for fill in (False, True)
    )
    assert plain.filled_gaps is None
    assert plain.totals == filled.totals
    gaps = filled.filled_gaps
    assert (gaps.duration_s, gaps.distance_nm) == pytest.approx((7200, 35.95), rel=1e-3)
    assert gaps.totals["copper_g"] == pytest.approx(980 / 12)
    assert gaps.totals["paint_kg"] == pytest.approx(PAINT_KG_PER_KN2H * 17.975**2 * 2, rel=1e-3)


@pytest.mark.parametrize(
    ("place", "is_told"),
    [((23.195, 36.438), True), ((25.0, 35.9), False), ((23.63, 37.943), False)],
    ids=["shore by Cape Maleas", "open sea", "Piraeus"],
)
def test_a_stay_by_the_shore_that_counts_as_anchoring_is_told(make_track, ferry, place, is_told):
    estimate = voyage_footprint(make_track([0, 0, 0], place=place), ferry)
    assert warns(estimate, "lay still by the shore") == is_told


def test_a_log_of_gaps_alone_gives_zeros_and_says_why(make_track, ferry):
    estimate = voyage_footprint(make_track([10, 10], step_s=7200), ferry)
    assert not any(estimate.result.totals.values())
    assert warns(estimate, "Raise the gap limit")


@pytest.mark.parametrize(
    ("water_kn", "wanted", "used", "kn2h"),
    [
        ([12, 12, 12], None, "water", 144),
        ([12, np.nan, np.nan], None, "water_and_ground", 122),
        ([12, 12, 12], "ground", "ground", 100),
        ([0, 0, 0], None, "ground", 100),
    ],
)
def test_paint_wears_by_a_credible_water_speed(make_track, ferry, water_kn, wanted, used, kn2h):
    track = make_track([10] * 3, stw_kn=np.array(water_kn, float))
    estimate = voyage_footprint(track, ferry | {"erosion_speed": wanted})
    erosion = estimate.result.antifouling_erosion
    assert erosion.speed_used == used
    assert erosion.total_kg == pytest.approx(PAINT_KG_PER_KN2H * kn2h)
    assert warns(estimate, "faulty sensor") == (water_kn[0] == 0)


def test_a_speed_spike_does_not_start_the_main_engine(make_track, ferry):
    estimate = voyage_footprint(make_track([0, 0, 55, 0]), ferry)
    assert estimate.result.air_emissions.energy_main_kwh == 0
    assert warns(estimate, "positions deny it")


def test_a_ship_that_does_not_fit_its_log_is_warned_of(make_track, ferry):
    track = make_track([30, 30], place=(25, [35.7, 35.95]))
    assert warns(voyage_footprint(track, ferry | {"design_speed_kn": 12}), "does not fit the log")
    assert warns(voyage_footprint(track, ferry | {"size": 18.5}), "outside the usual sizes")
    assert warns(voyage_footprint(track, ferry | {"main_kw": 32}), "Check the power")
    assert warns(voyage_footprint(track, ferry | {"build_year": 2030}), "before the ship was built")
    fitting = ferry | {"design_speed_kn": 35, "main_fuel": "MGO"}
    assert voyage_footprint(track, fitting).warnings == []


def test_a_bad_ship_is_refused_at_once_by_field(make_track):
    with pytest.raises(InvalidFields, match=r"^ship\.size: Is required"):
        leg_tables(make_track([5, 5]), {"ship_type": "tug"})


@pytest.mark.parametrize("kind", ship_types(), ids=lambda kind: kind.id)
def test_type_and_size_suffice(make_track, kind):
    estimate = voyage_footprint(make_track([11, 11]), {"ship_type": kind.id, "size": 2500})
    for key, total in estimate.result.totals.items():
        assert (total > 0) != key.startswith("scrubber"), key
    defaults = assumed(estimate)
    assert {"design_speed_kn", "build_year", "main_fuel", "crew"} <= defaults.keys()
    assert defaults["main_kw"].estimators == ["air-emissions", "bilge"]
    assert defaults["wetted_area_m2"].estimators == ["antifouling-erosion", "biocide"]
    assert defaults["leaching_ug_cm2_day.copper"].status == "unconfirmed"
    fields = {name for name, default in defaults.items() if default.set_by == "field"}
    assert fields <= Ship.model_fields.keys()
    assert all(default.source and "{" not in default.label for default in defaults.values())


def test_wetted_area_from_main_dimensions_is_near_that_of_a_known_hull(make_track):
    kvlcc2 = {"ship_type": "oil_tanker", "size": 3e5, "length_m": 333, "breadth_m": 58}
    estimate = voyage_footprint(make_track([11, 11]), kvlcc2 | {"draught_m": 20.8})
    # Published: 27,194 m². Denny-Mumford runs 3% low on this hull even with its true volume.
    assert estimate.result.antifouling_erosion.wetted_area_m2 == pytest.approx(27_194, rel=0.05)
    assert assumed(estimate)["wetted_area_m2"].status == "unconfirmed"


def test_every_listed_coefficient_can_be_overridden_and_has_an_effect(make_track):
    track = make_track([0, 0, 4, 4, 12, 12, 21, 21, 28, 28])
    ship = {
        "ship_type": "ferry_ropax",
        "size": 18500,
        "draught_m": 5.8,
        "design_draught_m": 6,
        "abatement": ["scrubber_open", "scr"],
        "sewage_treatment": "nutrient_removal_plant",
    }
    before = voyage_footprint(track, ship)
    listed = [default for default in before.assumptions if default.set_by == "coefficients"]
    assert len(listed) > 60
    for default in listed:
        own = {default.name: 1.1 if "multiplier" in default.name else default.value * 0.3 or 1}
        if default.name == "sulphur_pct.HFO" or default.name.startswith("pm10"):
            own = {default.name: 0.001}  # below what the scrubber leaves
        if default.name in ("en_route_kn", "min_load", "shortest_release_min"):
            own = {
                default.name: {"en_route_kn": 5, "min_load": 0.07}.get(default.name, 1440)
            }  # past a threshold
        after = voyage_footprint(track, ship | {"coefficients": own})
        assert default.name not in assumed(after)
        assert after.result != before.result, default.name


def test_a_coefficient_that_plays_no_part_is_pointed_out(make_track, ferry):
    ship = ferry | {"coefficients": {"pilot_g_kwh": 3}}
    assert warns(
        voyage_footprint(make_track([5, 5]), ship), "no part in this estimate: pilot_g_kwh"
    )


def test_the_sample_ferry_burns_what_its_passage_implies():
    sample = SAMPLES["ferry"]
    ship = tomllib.loads(sample.ship_path.read_text(encoding="utf-8"))
    air = voyage_footprint(read_track(sample.log_path), ship).result.air_emissions
    # 348 nm at 21 kn: load 0.564 of 44,000 kW at 179 g/kWh; 1,950 kW of auxiliaries for 22.8 h.
    assert air.fuel_kg == pytest.approx(348 / 21 * 24_840 * 0.179 + 1950 * 22.8 * 0.185, rel=0.05)
    assert air.by_phase["berth"].hours > 4
    assert air.by_phase["manoeuvring"].hours > 0.5


@pytest.mark.parametrize(
    ("name", "in_eca"),
    [
        ("channel-crossing.txt", True),
        ("baltic.nmea", True),
        ("palmer-s330.log", False),
        ("plaka.log", True),
    ],
)
def test_real_logs_give_a_footprint_over_their_logged_time(real_data, name, in_eca):
    track, tables = read_track(real_data / "nmea" / name), []
    ship = tomllib.loads(SAMPLES["plaka"].ship_path.read_text(encoding="utf-8"))
    estimate = voyage_footprint(track, ship | {"design_speed_kn": 12}, on_legs=tables.append)
    result = estimate.result
    assert result.air_emissions.hours * 3600 == pytest.approx(result.track.covered_s)
    assert result.air_emissions.distance_nm == pytest.approx(result.track.distance_nm)
    assert result.totals["copper_g"] == pytest.approx(0.245 * 28 * result.track.covered_s / 86400)
    assert all((table.in_sox_eca == in_eca).all() for table in tables)
    assert set(track.quality.warnings) <= set(estimate.warnings)
    assert json.loads(estimate.model_dump_json())["result"]["totals"] == result.totals
