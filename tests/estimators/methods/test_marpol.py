import json
from datetime import date
from pathlib import Path

import numpy as np
import pytest

from ecomarpol.estimators.methods.marpol import (
    RULES,
    Discharge,
    hold_and_release,
    max_sewage_m3_h,
    special_from,
    verdicts,
)

REFERENCE = Path(__file__).parents[2] / "reference" / "sea-discharges.json"
CASES = json.loads(REFERENCE.read_text(encoding="utf-8"))["cases"]


@pytest.mark.parametrize(
    "case", [case for case in CASES if case["kind"] == "marpol_point"], ids=lambda case: case["id"]
)
def test_worked_points(case):
    given = case["inputs"]
    names = ("stream", "treatment", "gross_tonnage", "passenger_ship")
    discharge = Discharge(*(given[name] for name in names))
    since = special_from(discharge.annex, given["area"])
    (permitted,), (rule,) = verdicts(
        discharge,
        distance_nm=given["distance_nm"],
        speed_kn=given["speed_kn"],
        is_special=since is not None and since <= date.fromisoformat(given["date"]),
    )
    assert permitted == case["outputs"]["permitted"]
    assert RULES[rule].stream == given["stream"]


def test_worked_holding_tank():
    (case,) = (case for case in CASES if case["kind"] == "hold_and_release")
    time_s, distance_nm, speed_kn = np.array(case["inputs"]["fixes_s_distance_nm_speed_kn"]).T
    sewage = Discharge("sewage", "none", 20000, passenger_ship=True)
    at_fix, _ = verdicts(sewage, distance_nm=distance_nm, speed_kn=speed_kn, is_special=False)
    produced_l = np.diff(time_s) / 86400 * case["inputs"]["generation_l_day"]
    tank, expected = hold_and_release(produced_l, at_fix[:-1] & at_fix[1:]), case["outputs"]
    assert tank.released.tolist() == pytest.approx(expected["released_l_by_interval"])
    assert tank.left_on_board == pytest.approx(expected["left_on_board_l"])
    assert tank.peak_held == pytest.approx(expected["peak_held_l"])


def test_highest_sewage_rate():
    # 0.00926 × 20 × 6.5 × 26
    assert max_sewage_m3_h(20, draught_m=6.5, breadth_m=26) == pytest.approx(31.2988)


@pytest.mark.parametrize(("gross_tonnage", "rule_id"), [(399, "I-15-small"), (400, "I-15-out")])
def test_the_bilge_rule_changes_at_400_gt(gross_tonnage, rule_id):
    bilge = Discharge("bilge_water", "oil_filter_15ppm", gross_tonnage, passenger_ship=False)
    _, (rule,) = verdicts(bilge, distance_nm=20, speed_kn=10, is_special=False)
    assert RULES[rule].id == rule_id


def test_an_unknown_stream_is_refused():
    with pytest.raises(ValueError, match="one of bilge_water, "):
        Discharge("ballast", "none", 5000, passenger_ship=False)
