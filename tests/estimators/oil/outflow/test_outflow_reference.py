"""Every run of the worked examples, each within the tolerance that the file gives for it."""

import json
from pathlib import Path

import pytest

from ecomarpol.estimators.tables import table

REFERENCE = json.loads((Path(__file__).parents[3] / "reference" / "oil-outflow.json").read_text())
RUNS = {
    f"{case['id']}/{run['id']}": run | {"ship": case["ship"] | run.get("ship_overrides", {})}
    for case in REFERENCE["cases"]
    for run in case["runs"]
}
CLOSED_FORM = {"probability_abs": 1e-6, "relative": 1e-6}


def check(found, expected, tolerance, name=""):
    if isinstance(expected, dict):
        for key, inner in expected.items():
            check(found[key], inner, tolerance, key)
    elif isinstance(expected, list):
        for one, inner in zip(found, expected, strict=True):
            check(one, inner, tolerance, name)
    elif name in ("P0", "PS", "PB"):
        assert found == pytest.approx(expected, abs=tolerance["probability_abs"]), name
    else:
        assert found == pytest.approx(expected, rel=tolerance["relative"]), name


def answer(estimate, run):
    return estimate(ship=run["ship"], method=run["method"], options=run["options"])


@pytest.mark.parametrize("run", RUNS.values(), ids=list(RUNS))
def test_run(estimate, run):
    result = answer(estimate, run)
    check(result, run["expected"], run["tolerance"])
    check(result, run.get("recomputed", {}), CLOSED_FORM)
    assert result["mean_m3"] == pytest.approx(result["OM"] * result["C_m3"])


@pytest.mark.parametrize("damage", ["side", "bottom"])
@pytest.mark.parametrize("name", [name for name, run in RUNS.items() if "groups" in run])
def test_damage_groups(estimate, name, damage):
    expected, lists = RUNS[name]["groups"], answer(estimate, RUNS[name])["groups"]
    found = {frozenset(group["compartments"]): group for group in lists[damage]}
    tolerance = expected["tolerance"]
    assert lists["tide_falls_m"] == expected["tide_falls_m"]
    for group in expected[damage]:
        ours = found.pop(frozenset(group["compartments"]))
        assert ours["p"] == pytest.approx(group["p"], abs=tolerance["probability_abs"])
        assert ours["outflow_m3"] == pytest.approx(
            group["outflow_m3"], rel=tolerance["outflow_relative"]
        )
    assert not (expected["complete"] and found)


def test_regulation_12a_by_either_estimator(estimate):
    example = REFERENCE["regulation12A_example"]
    for result in (
        estimate("fuel-tank-outflow", **example["inputs"]),
        estimate(ship=example["inputs"], method="regulation12A"),
    ):
        check(result, example["expected"], example["tolerance"])
        assert (result["passes_by_clearance"], result["passes_by_outflow"]) == (False, True)


def test_packaged_probabilities_are_the_printed_ones():
    for name in REFERENCE["regulation23_tables"].keys() - {"source"}:
        column = [float(row[name]) for row in table("outflow_tank_probabilities")]
        assert column == REFERENCE["regulation23_tables"][name]
