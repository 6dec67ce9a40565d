"""Wetted surface, paint thickness and the erosion coefficient."""

import json
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ecomarpol.common.errors import InvalidFields
from ecomarpol.estimators import ESTIMATORS
from ecomarpol.platform.reports.runs import report_of, run_estimator

REFERENCE = Path(__file__).parents[1] / "reference/sea-discharges.json"
SURFACE, THICKNESS, COEFFICIENT = "wetted-surface", "paint-thickness", "erosion-coefficient"
TOOL_OF_KIND = {
    "wetted_surface": SURFACE,
    "wetted_surface_dwt": SURFACE,
    "paint_thickness": THICKNESS,
    "erosion_coefficient": COEFFICIENT,
    "erosion_coefficient_from_polishing": COEFFICIENT,
}
CASES = {
    case["id"]: case
    for case in json.loads(REFERENCE.read_text(encoding="utf-8"))["cases"]
    if case["kind"] in TOOL_OF_KIND
}
KCS, BY_MASS, FERRY = (
    CASES[name]["inputs"] for name in ("hull-kcs", "thickness-mass", "coefficient-ferry")
)
READINGS = {"thickness_start_mm": 0.3, "thickness_end_mm": 0.2}
DATA_SHEET = BY_MASS | {"volume_solids_percent": 52, "loss_percent": 30}


def result(tool, inputs, track=None):
    return ESTIMATORS[tool].run(inputs, track).result


def faulted(tool, inputs):
    with pytest.raises(InvalidFields) as refusal:
        result(tool, inputs)
    return [error.field for error in refusal.value.errors]


def links(tool, inputs):
    report = report_of(run_estimator(ESTIMATORS[tool], inputs))
    return {block.estimator: block.values for block in report.blocks if block.kind == "link"}


@pytest.mark.parametrize("name", [name for name, case in CASES.items() if "outputs" in case])
def test_worked_case(name):
    case = CASES[name]
    found = result(TOOL_OF_KIND[case["kind"]], case["inputs"]).model_dump()
    for key, value in case["outputs"].items():
        assert found[key] == pytest.approx(value, rel=case["tolerance"]["relative"], abs=0)
    for method, percent in case.get("error_percent", {}).items():
        error = found[f"{method}_m2"] / case["published_m2"] - 1
        assert 100 * error == pytest.approx(percent, abs=0.005)


def test_worked_refusals_name_their_field():
    assert {
        name: faulted(TOOL_OF_KIND[case["kind"]], case["inputs"])
        for name, case in CASES.items()
        if "expect_error" in case
    } == {
        "reject-thickness-grew": ["thickness_end_mm"],
        "reject-never-moved": ["log"],
        "reject-zero-draught": ["draught_m"],
    }


@pytest.mark.parametrize(
    ("tool", "inputs", "fields"),
    [
        (SURFACE, {}, ["lpp_m", "draught_m", "displacement_m3"]),
        (SURFACE, {"dwt_t": 5000}, ["ship_type"]),
        (SURFACE, {"ship_type": "tug"}, ["dwt_t"]),
        (SURFACE, KCS | {"displacement_t": 53331}, ["displacement_t"]),
        (SURFACE, KCS | {"lpp_m": 10}, ["draught_m"]),
        (THICKNESS, {"wetted_area_m2": 4000}, ["paint_mass_kg"]),
        (THICKNESS, BY_MASS | {"paint_volume_m3": 3}, ["paint_volume_m3"]),
        (THICKNESS, BY_MASS | {"paint_density_kg_m3": None}, ["paint_density_kg_m3"]),
        (THICKNESS, BY_MASS | {"paint_density_kg_m3": 1.7}, ["paint_density_kg_m3"]),
        (THICKNESS, BY_MASS | {"volume_solids_percent": 0.52}, ["volume_solids_percent"]),
        (THICKNESS, BY_MASS | {"solvent_kg_m3": 430}, ["volume_solids_percent"]),
        (THICKNESS, DATA_SHEET | {"solvent_kg_m3": 1500}, ["solvent_kg_m3"]),
        (COEFFICIENT, READINGS, ["log"]),
        (COEFFICIENT, FERRY | {"repetitions": 0.5}, ["repetitions"]),
        (COEFFICIENT, FERRY | {"thickness_start_mm": 273}, ["thickness_start_mm"]),
        (COEFFICIENT, FERRY | {"max_gap_s": 60}, ["log"]),
        (COEFFICIENT, FERRY | {"polishing_um_month": 5}, ["polishing_um_month"]),
        (COEFFICIENT, {"polishing_um_month": 5}, ["speed_kn"]),
        (COEFFICIENT, {"polishing_um_month": 5, "speed_kn": 14, "activity": 70}, ["activity"]),
    ],
)
def test_incomplete_or_contradictory_input_is_refused(tool, inputs, fields):
    assert faulted(tool, inputs) == fields


@pytest.mark.parametrize(
    ("tool", "usual", "change", "words"),
    [
        (SURFACE, KCS, {"lwl_m": 270}, "1.17 times"),
        (SURFACE, KCS, {"displacement_m3": 5203}, "mean breadth"),
        (THICKNESS, DATA_SHEET, {"volume_solids_percent": None}, "as thick as the wet"),
        (THICKNESS, DATA_SHEET, {"loss_percent": 0.3}, "write 30"),
        (THICKNESS, DATA_SHEET, {"paint_mass_kg": 5.1}, "unit of the paint"),
        (COEFFICIENT, FERRY, {"repetitions": 2}, "outside the usual range"),
        (COEFFICIENT, FERRY, {"repetitions": 20_000}, "9.13 years"),  # 80,000 h
        (COEFFICIENT, FERRY, {"max_gap_s": 1800}, "2 h of gaps"),
        (COEFFICIENT, FERRY, {"thickness_end_mm": 0}, "lower bound"),
    ],
)
def test_doubtful_input_is_warned_of(tool, usual, change, words):
    assert not ESTIMATORS[tool].run(usual).warnings
    assert words in " ".join(ESTIMATORS[tool].run(usual | change).warnings)


def test_other_units_and_names_give_the_worked_results():
    in_tonnes = KCS | {"displacement_m3": None, "displacement_t": 52030 * 1.025}
    assert result(SURFACE, in_tonnes).wetted_area_m2 == pytest.approx(9040.393)
    tanker = result(SURFACE, {"ship_type": "Oil tanker", "dwt_t": 160_000})
    assert tanker.wetted_area_m2 == pytest.approx(9.56 * 160_000**0.63)
    assert result(THICKNESS, {"wetted_area_m2": 4000, "paint_volume_l": 3000}).wet_mm == 0.75


@pytest.mark.parametrize(("wanted", "used", "kn"), [(None, "water", 12), ("ground", "ground", 10)])
def test_erosion_over_the_same_log_gives_back_the_readings(make_track, wanted, used, kn):
    track = make_track([10, 10, 10], stw_kn=np.full(3, 12.0))
    found = result(COEFFICIENT, READINGS | {"repetitions": 1e4, "erosion_speed": wanted}, track)
    by_hand = 1e-4 / (1e4 * 3600 * (kn * 1852 / 3600) ** 2)
    assert found.speed_used == used
    assert found.erosion_coefficient_s_m == pytest.approx(by_hand, rel=1e-6, abs=0)
    paint = {"erosion_coefficient_s_m": found.erosion_coefficient_s_m, "erosion_speed": used}
    worn = result("antifouling-erosion", paint | {"wetted_area_m2": 1}, track)
    assert 1e4 * worn.thickness_lost_um == pytest.approx(100)


def test_a_rate_quoted_at_15_kn_comes_back_with_its_mass():
    paint = {"wetted_area_m2": 1000, "paint_density_kg_m3": 2000}
    found = result(COEFFICIENT, paint | {"polishing_um_month": 5, "speed_kn": 15})
    assert (found.um_month_at_15_kn, found.paint_lost_kg) == pytest.approx((5, 5e-6 * 1000 * 2000))


def test_only_the_dry_density_is_carried_on():
    assert not any("paint_density_kg_m3" in one for one in links(THICKNESS, DATA_SHEET).values())
    carried = links(THICKNESS, DATA_SHEET | {"solvent_kg_m3": 430})[COEFFICIENT]
    assert carried["paint_density_kg_m3"] == pytest.approx((1700 - 430) / 0.52, rel=1e-5)


@pytest.mark.parametrize(
    ("tool", "inputs"),
    [
        (SURFACE, KCS),
        (THICKNESS, DATA_SHEET | {"solvent_kg_m3": 430}),
        (COEFFICIENT, FERRY | {"wetted_area_m2": 4000, "paint_density_kg_m3": 2440}),
    ],
)
def test_links_name_fields_that_their_tools_have(tool, inputs):
    carried = links(tool, inputs)
    assert {"antifouling-erosion", "biocide"} <= carried.keys()
    for target, values in carried.items():
        assert values.keys() - ESTIMATORS[target].input_model.model_fields.keys() == {"_then"}


@pytest.mark.parametrize(
    ("tool", "usual"),
    [
        (SURFACE, KCS | {"ship_type": "tug", "dwt_t": 500}),
        (THICKNESS, DATA_SHEET | {"solvent_kg_m3": 430}),
        (COEFFICIENT, FERRY | {"wetted_area_m2": 4000}),
        (COEFFICIENT, CASES["polishing-service"]["inputs"]),
    ],
)
@settings(max_examples=60, derandomize=True, deadline=None)
@given(data=st.data())
def test_extreme_input_is_refused_or_gives_no_negative_figure(tool, usual, data):
    extremes = st.sampled_from([None, -1, 0, 5e-324, 1e-9, 0.05, 1, 20, 100, 600, 1e6, 1e308])
    changes = data.draw(st.dictionaries(st.sampled_from(sorted(usual)), extremes, max_size=2))
    try:
        run = run_estimator(ESTIMATORS[tool], usual | changes)
    except InvalidFields:
        return
    assert all(0 <= figure.value < float("inf") for figure in report_of(run).figures)
