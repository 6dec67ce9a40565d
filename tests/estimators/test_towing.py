import json
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ecomarpol.common.errors import InvalidInput
from ecomarpol.estimators import ESTIMATORS
from ecomarpol.estimators.methods import tow_tugs as tugs
from ecomarpol.platform.reports.runs import report_of, run_estimator

TOWING = ESTIMATORS["towing"]
CASES = json.loads((Path(__file__).parents[1] / "reference" / "towing.json").read_text())["cases"]
HULL = {"length_m": 185.5, "beam_m": 30.2, "draught_m": 6.25}
CONTAINER = HULL | {"block_coefficient": 0.581, "front_area_m2": 700, "propeller_diameter_m": 6.5}


def tow(inputs):
    return TOWING.run(inputs).result


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["id"])
def test_worked_example(case):
    run = run_estimator(TOWING, case["inputs"])
    for kind in ["recomputed"] + ["published"] * (case["status"] == "reproduced"):
        figures = {name: getattr(run.result, name) for name in case[kind]}
        assert figures == pytest.approx(case[kind], rel=case[f"rel_tol_{kind}"])
    assert report_of(run).tables


def test_the_greater_case_sets_the_pull_and_the_tug_sets_the_gear():
    result = tow(CONTAINER)
    # The worked example: 52.8 t to hold, 35.8 t in transit. The next sample tug has 60 t.
    assert result.transit.bollard_pull_t == pytest.approx(35.8, abs=0.05)
    assert result.required_bollard_pull_t == result.bollard_pull_t == pytest.approx(52.8, abs=0.05)
    assert result.towline_mbl_t == pytest.approx((3.8 - 60 / 50) * 60)
    assert result.failure_load == pytest.approx(3 * 39.6115, rel=1e-5)
    assert tow(CONTAINER | {"wind_ms": 0}).required_bollard_pull_t == result.bollard_pull_t
    stormy = tow(CONTAINER | {"wind_ms": 20, "hs_m": 5})
    assert stormy.required_bollard_pull_t == stormy.transit.bollard_pull_t > 53


def test_three_dimensions_reach_the_published_cost_of_a_tanker_casualty():
    result = tow({"length_m": "199,37", "beam_m": 31.32, "draught_m": 10.93, "ship_type": "Tanker"})
    assert (result.total_usd, result.per_casualty_usd) == pytest.approx((78999, 19206), rel=3e-4)
    assert result.total_usd_today == pytest.approx(78999 * 1.5527, rel=3e-4)


def test_displacement_gives_the_block_coefficient():
    result = tow(HULL | {"displacement_t": 0.581 * 1.025 * 185.5 * 30.2 * 6.25})
    assert result.wetted_surface_m2 == pytest.approx(5225.7576)


def test_the_sample_tug_is_ocean_going_and_has_both_pull_and_power():
    assert tugs.sample_tug(10, 100).name == "Wizard"
    assert tugs.sample_tug(10, 6100).name == "Megas Alexandros"
    assert tugs.sample_tug(249, 100) is None
    hired = tow(CONTAINER | {"hire_on": "sample_tug"})
    assert hired.day_rate_usd == 5000 * 2.5 + 1000 * 1.875


def test_a_stronger_line_may_be_shorter_but_needs_stronger_fittings():
    result = tow({"bollard_pull_t": 70, "line_mbl_t": 200})
    assert (result.min_length_m, result.connector_t) == (1800 * 70 / 200, 300)


@pytest.mark.parametrize(
    ("inputs", "expected"),
    [
        # Clopper-Pearson intervals, worked out apart, for 1 of 7 and for 429 of 1,513.
        ({"zone_id": "cape_horn"}, (0.14286, 0.00361, 0.57872)),
        ({"cause": "grounding", "ship_type": "passenger"}, (0.28354, 0.26094, 0.30699)),
    ],
)
def test_a_split_gives_its_own_share_with_an_exact_interval(inputs, expected):
    result = tow(inputs)
    assert (result.p_tow, result.p_tow_lo95, result.p_tow_hi95) == pytest.approx(expected, abs=1e-5)
    assert len(result.by_zone) == 31


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ({"speed_kn": 6}, "made for 5 kn"),
        ({"speed_kn": 8}, "risks damage"),
        ({"speed_kn": 13, "depth_m": 7}, "shallow water"),
        ({"length_m": 5, "beam_m": 1.5, "draught_m": 0.5}, "Froude number"),
        ({"length_m": 40}, "blunt structure"),
        ({"length_m": 350, "friction_formula": "froude"}, "5 to 300 m"),
        ({"bollard_pull_t": 30}, "falls short of the 52.8 t"),
        ({"bollard_pull_t": 60, "line_mbl_t": 148}, "too weak"),
        ({"power_hp": 400}, "above 500 bhp"),
        ({"wind_ms": 70}, "needs several"),
        ({"bollard_pull_t": 106}, "over twice the pull"),  # of 52.8 t
    ],
)
def test_input_outside_the_methods_range_is_warned_of(more, words):
    assert words in " ".join(TOWING.run(CONTAINER | more).warnings)
    assert words not in " ".join(TOWING.run(CONTAINER).warnings)


@pytest.mark.parametrize(
    ("inputs", "fields"),
    [
        ({}, ["length_m", "beam_m", "draught_m"]),
        ({"length_m": 100, "beam_m": 20, "ship_type": "tanker"}, ["draught_m"]),
        (HULL | {"beam_m": -3}, ["beam_m"]),
        (HULL | {"depth_m": 6}, ["depth_m"]),
        (HULL | {"displacement_t": 50_000}, ["displacement_t"]),
        (HULL | {"angle_deg": 30}, ["side_area_m2"]),
        (HULL | {"cause": "collision", "zone_id": "baltic"}, ["zone_id"]),
        ({"hours": 5}, ["power_hp"]),
        ({"power_hp": 900, "speed_kn": 0}, ["speed_kn"]),
    ],
)
def test_impossible_input_names_its_field(inputs, fields):
    with pytest.raises(InvalidInput) as refused:
        tow(inputs)
    assert [error.field for error in refused.value.errors] == fields


ENDS = {
    name: st.sampled_from([kind["minimum"] or 5e-324, kind["minimum"], kind["maximum"]])
    for name, field in TOWING.input_model.model_json_schema()["properties"].items()
    for kind in field.get("anyOf", [])
    if "maximum" in kind
}


@settings(max_examples=150, derandomize=True)
@given(data=st.data(), has_hull=st.booleans())
def test_extreme_numbers_give_a_finite_report_or_name_a_field(data, has_hull):
    names = data.draw(st.lists(st.sampled_from(list(ENDS)), max_size=6))
    inputs = (HULL if has_hull else {}) | {name: data.draw(ENDS[name]) for name in names}
    try:
        outcome = json.dumps(report_of(run_estimator(TOWING, inputs)).model_dump(), allow_nan=False)
    except InvalidInput as error:
        outcome = error.errors
    assert outcome


@pytest.mark.parametrize(("pull_t", "is_warned"), [(89, True), (90, False)])
def test_the_usual_efficiency_is_optimistic_under_90_t(pull_t, is_warned):
    warnings = TOWING.run(CONTAINER | {"bollard_pull_t": pull_t}).warnings
    assert ("optimistic" in " ".join(warnings)) is is_warned


LADEN = {"length_m": 180, "beam_m": 32, "draught_m": 11, "speed_kn": 2}


@pytest.mark.parametrize(
    "tug", [{"power_hp": 1700}, {"power_hp": 5000}, {"bollard_pull_t": 20, "wind_ms": 70}]
)
def test_weak_tug_is_the_first_warning(tug):
    # Holding takes about 57 t: 4,570 hp at 80 hp/t with nozzles, and 6,850 hp at 120 without.
    assert TOWING.run(LADEN | tug).warnings[0].startswith("Your tug")


def test_power_needed_gives_the_pull_needed():
    estimate = TOWING.run(LADEN | {"power_hp": 7000})
    assert estimate.result.required_power_hp == 80 * estimate.result.required_bollard_pull_t
    assert not any("Your tug" in one for one in estimate.warnings)


@pytest.mark.parametrize(
    ("wind", "hs_m"), [({"beaufort": 10}, 9), ({"beaufort": 3}, 0.6), ({"wind_ms": 18.9}, 5.5)]
)
def test_waves_follow_the_wind_by_the_met_office_table(wind, hs_m):
    wave_t = TOWING.run(LADEN | wind).result.transit.wave_kN / 9.80665
    assert wave_t == pytest.approx(0.131 * 0.2 * 32 * hs_m**2, rel=1e-3)


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ({"beaufort": 10, "hs_m": 2}, "about 9 m"),
        ({"beaufort": 2, "hs_m": 8}, "about 0.2 m"),
        ({"hs_m": 9}, "Give the wind too"),
        ({"power_hp": 1000, "bollard_pull_t": 100}, "10 hp for each tonne"),
        ({"wetted_surface_m2": 500}, "does not fit"),
        ({"displacement_t": 5000, "block_coefficient": None}, "too small"),
        ({"draught_m": 3, "propeller_diameter_m": 9}, "larger than the draught"),
    ],
)
def test_contradictory_inputs_are_warned_of(more, words):
    assert words in " ".join(TOWING.run(CONTAINER | more).warnings)


def test_ordinary_tow_has_no_warning():
    assert not TOWING.run(LADEN | {"speed_kn": 5, "wind_ms": 10, "hs_m": 2}).warnings
