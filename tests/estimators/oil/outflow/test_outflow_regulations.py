"""Pass or fail. Each figure is worked by hand from the regulation's formula."""

import pytest

from ecomarpol.estimators import ESTIMATORS
from ecomarpol.platform.reports.runs import report_of, run_estimator

HULL = {"L": 200, "B": 32, "D": 18, "light_draught": 4, "load_line_draught": 12}


def test_c3_scales_side_outflow_and_the_imo_barge_fails(estimate, ships):
    result = estimate(ship=ships["imo-barge"], method="regulation23", options={"c3": 0.77})
    assert result["OM"] == pytest.approx((0.4 * 0.77 * 4171.2414 + 0.6 * 1672.763) / 37721.376)
    assert not result["passes"]


@pytest.mark.parametrize(
    ("across", "tank", "share"),
    [(1, "CO1", 0.125), (2, "CO1P", 0.1625), (3, "CO1P", 0.2), (3, "CO1C", 0.2)],
)
def test_small_tanker_is_judged_by_tank_length(estimate, across, tank, share):
    # bi / B is 0.05 for a wing tank, and each tank is 15.5 m long.
    ship = {"L": 100, "B": 20, "D": 5, "draught": 3, "deadweight": 4_500, "tanks_along": 5}
    ship |= {"double_side_m": 1, "double_bottom_m": 1, "tanks_across": across}
    result = estimate(ship=ship, method="regulation23")
    assert result["tanks"][tank]["length_limit_m"] == pytest.approx(100 * share)
    assert result["passes"] is (100 * share > 15.5)


def test_tank_on_another_oil_tank_has_nothing_to_capture_its_oil(estimate, ships):
    tanks = estimate(ship=ships["synthetic-mid-deck"], method="regulation23")["tanks"]
    assert tanks["UP"]["CDB"] == 1


@pytest.mark.parametrize(
    ("box", "by_clearance", "by_outflow", "passes"),
    [
        ([30, 40, 2, 30, 2, 8], True, True, True),
        ([30, 40, 2, 30, 2, 12], False, False, False),  # 2,717 m³ in one tank
        ([30, 40, 2, 30, 0.5, 6], False, False, False),  # too low to inspect beneath
        ([30, 60, 0, 32, 17, 18], False, False, False),  # at the side, where most blows land
        ([30, 45, 0, 32, 17, 18], False, False, True),  # under 600 m³ in all
    ],
)
def test_fuel_tank_verdict(estimate, box, by_clearance, by_outflow, passes):
    result = estimate("fuel-tank-outflow", **HULL, tanks={"A": box})
    verdicts = [result[name] for name in ("passes_by_clearance", "passes_by_outflow", "passes")]
    assert verdicts == [by_clearance, by_outflow, passes]
    assert bool(result["faults"]) is not passes


def test_small_tank_counts_only_in_the_capacity(estimate):
    tanks = {"A": [30, 40, 2, 30, 2, 8], "Day": [50, 52, 0, 2, 0, 2]}
    result = estimate("fuel-tank-outflow", **HULL, tanks=tanks, both_sides=False)
    assert result["C_m3"] == pytest.approx((1680 + 8) * 0.99 * 0.98)
    assert result["OMS_m3"] == pytest.approx(0.0088793771 * 1629.936)
    assert result["passes_by_clearance"]


def test_wing_tank_on_the_shell_loses_a_deeper_layer_and_either_side_counts(estimate):
    # YB is 3.2 m, halfway to B / 5, so HW is halfway from 1 m to 0.4 m.
    port, starboard = (
        estimate("fuel-tank-outflow", **HULL, tanks={"A": [60, 80, y0, y0 + 8, 0, 2]})
        for y0 in (20.8, 3.2)
    )
    assert port["tanks"]["A"]["OB_0_m3"] == pytest.approx(0.7 * 20 * 8)
    assert port["OM"] == pytest.approx(starboard["OM"])


@pytest.mark.parametrize(
    ("ship", "w_m", "h_m", "passes"),
    [
        ({"preset": "vlcc"}, 2, 2, True),
        ({"preset": "coastal"}, 1, 17 / 15, True),  # 0.5 + 7,000 / 20,000 is under the least, 1 m
        ({"preset": "coastal", "deadweight": 12_000}, 1.1, 17 / 15, False),
        ({"preset": "river_barge", "double_side_m": 0}, 0, 15.75 / 15, True),  # tanks under 700 m³
        ({"preset": "river_barge", "tanks_along": 3, "double_side_m": 0.3}, 0.76, 1.05, False),
        ({"preset": "river_barge", "double_bottom_m": 0.3}, 0, 1.05, False),
    ],
)
def test_double_hull_by_regulation_19(estimate, ship, w_m, h_m, passes):
    result = estimate(ship=ship, method="regulation23")
    hull = result["regulation19"]
    assert (hull["w_m"], hull["h_m"]) == pytest.approx((w_m, h_m), abs=5e-4)  # to the millimetre
    assert hull["passes"] is passes
    assert passes or result["warnings"][0].startswith("Regulation 19 fails")


def test_thin_double_hull_is_not_headlined_as_a_pass():
    ship = {"preset": "river_barge", "double_side_m": 0.3, "double_bottom_m": 0.3}
    run = run_estimator(ESTIMATORS["oil-outflow"], {"ship": ship, "method": "regulation23"})
    verdict = report_of(run).figures[0]
    assert run.result.passes
    assert (verdict.label, verdict.value) == ("Regulation 19", "Fails")


def test_sweep_carries_no_more_than_the_tanks_hold(estimate):
    ship = {"preset": "river_barge"}
    result = estimate("outflow-sweep", ship=ship, layouts="9x1", spacing_to_m=3.5)
    widest = result["layouts"][0]["alternatives"][-1]
    held_m3 = 0.82 * 85.6 * (15.75 - 7) * (4.5 - 3.5) * 0.98 * 0.99
    assert (widest["deadweight_t"], widest["oil_t_m3"]) == pytest.approx((held_m3, 1))
    assert result["as_given"]["deadweight_t"] == 3000
    assert "only what fits" in " ".join(result["warnings"])


@pytest.mark.parametrize(
    ("change", "words"),
    [({"draught": 6}, "cannot carry"), ({"deadweight": 30_000, "rho_cargo": 0.85}, "not match")],
)
def test_load_that_contradicts_the_hull_is_warned_of(estimate, change, words):
    assert words in " ".join(estimate(ship={"preset": "panamax"} | change)["warnings"])
