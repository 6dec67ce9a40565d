"""The worked cases of tests/reference, each with the tolerance that its file gives."""

import json
from pathlib import Path

import pytest

from ecomarpol.common.errors import InvalidFields
from ecomarpol.estimators import ESTIMATORS
from ecomarpol.estimators.methods.hull import denny_mumford_m2, moser_m2
from ecomarpol.gis_layers import read_track

REFERENCE = Path(__file__).parents[1] / "reference"
AIR = json.loads((REFERENCE / "air-emissions.json").read_text(encoding="utf-8"))
SEA = json.loads((REFERENCE / "sea-discharges.json").read_text(encoding="utf-8"))["cases"]
ESTIMATOR_OF_KIND = {
    "erosion_plan": "antifouling-erosion",
    "erosion_assess": "antifouling-erosion",
    "biocide": "biocide",
    "bilge": "bilge",
    "nutrients": "grey-water",
}


def each(cases):
    assert cases
    return pytest.mark.parametrize("case", cases, ids=lambda case: case["id"])


def sea_cases(*kinds):
    return each([case for case in SEA if case["kind"] in kinds and "outputs" in case])


def check(estimate, expected, rel):
    result = estimate.result.model_dump()
    for name, value in expected.items():
        assert result[name] == pytest.approx(value, rel=rel, abs=0), name


def air(case, **more):
    inputs = {"ship": case["ship"], "segments": case["segments"], **more}
    return ESTIMATORS["air-emissions"].run(inputs)


@each(AIR["specification"]["cases"])
def test_air_matches_the_worked_cases(case):
    check(air(case), case["expected"], AIR["specification"]["rel_tol"])


@each(AIR["peer_fuel"]["cases"])
def test_fuel_matches_cetos(case):
    peer = AIR["peer_fuel"]
    as_cetos = {name: value for name, value in peer["assumptions"].items() if name != "note"}
    check(air(case, coefficients=as_cetos), case["expected"], peer["rel_tol"])
    check(air(case), case["expected"], peer["rel_tol_with_defaults"])


@each(AIR["study_class_year"]["cases"])
def test_a_year_of_fuel_is_near_the_study(case):
    check(air(case), case["expected"], AIR["study_class_year"]["rel_tol"])


@sea_cases(*ESTIMATOR_OF_KIND)
def test_discharges_match_with_inputs_as_they_stand(case):
    estimate = ESTIMATORS[ESTIMATOR_OF_KIND[case["kind"]]].run(case["inputs"])
    check(estimate, case["outputs"], case["tolerance"]["relative"])


@sea_cases("erosion_assess")
def test_erosion_matches_from_a_log_file_and_from_speeds_alone(case, tmp_path):
    inputs = dict(case["inputs"])
    (tmp_path / "log").write_text("\n".join(inputs.pop("nmea")))
    erosion, rel = ESTIMATORS["antifouling-erosion"], case["tolerance"]["relative"]
    check(erosion.run(inputs), case["outputs"], rel)
    del inputs["track_s_kn"]
    check(erosion.run(inputs, read_track(tmp_path / "log")), case["outputs"], rel)


def test_occupancy_over_100_is_refused():
    (case,) = (case for case in SEA if case["id"] == "reject-occupancy")
    with pytest.raises(InvalidFields, match="occupancy_percent: Must be 100 or less"):
        ESTIMATORS["grey-water"].run(case["inputs"])


@sea_cases("wetted_surface")
def test_denny_mumford(case):
    hull = {name: value for name, value in case["inputs"].items() if name != "lwl_m"}
    assert denny_mumford_m2(**hull) == pytest.approx(case["outputs"]["denny_mumford_m2"], rel=1e-5)


@sea_cases("wetted_surface_dwt")
def test_wetted_area_from_deadweight(case):
    area_m2 = moser_m2(case["inputs"]["ship_type"], case["inputs"]["dwt_t"])
    assert area_m2 == pytest.approx(case["outputs"]["wetted_area_m2"], rel=1e-5)
