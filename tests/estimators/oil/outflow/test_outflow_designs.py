"""Designs, presets, the sweep, and the cases that other methods price."""

import json
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ecomarpol.common.errors import InvalidInput
from ecomarpol.estimators import ESTIMATORS
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.methods.spill_risk import expected_per_damage
from ecomarpol.estimators.risk.outflow.guidelines import ship_spills
from ecomarpol.estimators.risk.outflow.tanker import PRESETS, Tanker, loaded_ship
from ecomarpol.platform.reports.runs import report_of, run_estimator

# The barge of MEPC.66(37), but with one cargo tank in place of its two.
BARGE = {"L": 100, "B": 40, "D": 20, "draught": 9, "double_side_m": 2, "double_bottom_m": 2}
BARGE |= {"tanks_along": 1, "tanks_across": 1, "cargo_aft_pct": 20, "cargo_fore_pct": 80}


def test_design_has_the_hull_of_the_imo_barge(estimate):
    # Neither the cargo nor the chance of reaching it depends on a transverse bulkhead.
    result = estimate(ship=BARGE)
    assert result["C_m3"] == pytest.approx(60 * 36 * 18 * 0.99 * 0.98)
    assert result["P0"] == pytest.approx(0.83993986)


def test_single_hull_spills_whenever_its_tank_is_reached(estimate):
    single = {"double_side_m": 0, "double_bottom_m": 0, "cargo_aft_pct": 0, "cargo_fore_pct": 100}
    result = estimate(ship=BARGE | single)
    assert (result["P0"], result["side"]["mean_m3"]) == pytest.approx((0, result["C_m3"]))


@pytest.mark.parametrize("preset", PRESETS)
def test_preset_is_generic_and_shares_its_outflow_evenly(estimate, preset):
    result = estimate(ship={"preset": preset})
    assert PRESETS[preset].startswith("Generic")
    assert len(result["warnings"]) == (preset == "river_barge")
    assert result["OM"] <= result["OE"] <= 10 * result["OM"]
    shares = {one["name"]: one["share"] for one in result["compartments"]}
    assert sum(shares.values()) == pytest.approx(1)
    assert shares.get("CO1P") == pytest.approx(shares.get("CO1S"))


def test_cases_give_the_mean_of_an_asymmetric_ship(ships):
    tanker = Tanker(**ships["synthetic-mid-deck"])
    spills = ship_spills(tanker, Notes("test"))
    assert expected_per_damage(spills, np.ones_like) == pytest.approx((1, 1))
    side_t, bottom_t = expected_per_damage(spills, lambda tonnes: tonnes)
    ship = loaded_ship(tanker, Notes("test"))
    cargo_t = ship.oil_m3 * ship.oil_t_m3
    assert (0.4 * side_t + 0.6 * bottom_t) / cargo_t == pytest.approx(0.10750422)


def test_one_sided_result_of_an_asymmetric_ship_says_so(estimate, ships):
    assert "both_sides" in estimate(ship=ships["synthetic-mid-deck"])["warnings"][0]
    assert not estimate(ship=BARGE | {"B": 15.75, "double_side_m": 0.76, "tanks_across": 4})[
        "warnings"
    ]


def test_swept_spacing_passes_and_a_centimetre_less_fails(estimate):
    ship = {"preset": "panamax"}
    sweep = estimate("outflow-sweep", ship=ship, layouts="7 X 1; 6×2", spacing_count=3)
    assert [one["least_spacing_m"] is None for one in sweep["layouts"]] == [True, False]
    for less_m, passes in ((0, True), (0.01, False)):
        spacing = dict.fromkeys(
            ["double_side_m", "double_bottom_m"], sweep["least_spacing_m"] - less_m
        )
        assert estimate(ship=ship | spacing | {"tanks_along": 6})["passes"] is passes


def test_values_as_typed(estimate):
    typed = BARGE | {"double_side_m": "2,0", "L": "", "l": "100"}
    options = {"tides": "0: 0,7; 2,5: 0,3", "edition": 2003, "steps": "Exact"}
    assert estimate(ship=typed, options=options)["E"] == estimate(ship=BARGE)["E"]


@pytest.mark.parametrize(
    ("inputs", "field"),
    [
        ({"ship": {}}, "ship.preset"),
        ({"ship": BARGE | {"draught": 21}}, "ship.draught"),
        ({"ship": BARGE | {"double_side_m": 20}}, "ship.double_side_m"),
        ({"ship": BARGE | {"cargo_fore_pct": 15}}, "ship.cargo_fore_pct"),
        ({"ship": BARGE | {"deadweight": 90_000}}, "ship.deadweight"),
        ({"options": {"tides": [[0, 0.4], [2, 0.6], [6, 0.1]]}}, "options.tides"),
        ({"options": {"steps": {"s1": 10, "b1": 10, "s4": 5}}}, "options.steps.s5"),
        ({"method": "regulation12A"}, "method"),
    ],
)
def test_impossible_input_names_its_field(estimate, inputs, field):
    with pytest.raises(InvalidInput) as refusal:
        estimate(**{"ship": BARGE} | inputs)
    assert [error.field for error in refusal.value.errors] == [field]


def ends(name):
    number = Tanker.model_json_schema()["properties"][name]["anyOf"][0]
    return st.sampled_from([number["minimum"], number["maximum"]])


NUMBERS = [name for name in Tanker.model_fields if name not in ("preset", "compartments")]


@settings(max_examples=60)
@given(
    changes=st.lists(
        st.one_of([st.tuples(st.just(one), ends(one)) for one in NUMBERS]), max_size=4
    ),
    method=st.sampled_from(["guidelines", "regulation23"]),
)
def test_extreme_designs_give_a_finite_report_or_a_refusal(changes, method):
    inputs = {"ship": BARGE | dict(changes), "method": method}
    with suppress(InvalidInput):
        run = run_estimator(ESTIMATORS["oil-outflow"], inputs)
        assert 0 <= run.result.OM <= 1 + 1e-9
        json.dumps(report_of(run).model_dump(), allow_nan=False)


@pytest.mark.parametrize(("deadweight_t", "is_warned"), [(350_000, False), (351_000, True)])
def test_a_ship_larger_than_the_methods_is_warned_of(estimate, deadweight_t, is_warned):
    warnings = estimate(ship={"preset": "vlcc", "deadweight": deadweight_t})["warnings"]
    assert ("extrapolation" in " ".join(warnings)) is is_warned


@pytest.mark.parametrize("method", ["guidelines", "regulation23"])
def test_a_cargo_unlike_oil_is_warned_of(estimate, method):
    # 15,000 t in 37,721 m³ is 0.398 t/m³.
    warnings = estimate(ship=BARGE | {"deadweight": 15_000}, method=method)["warnings"]
    assert "0.398 t/m³, which is unlike oil" in " ".join(warnings)


@pytest.mark.parametrize(("oil_m3", "is_warned"), [(1090, False), (1110, True)])
def test_a_tenth_more_oil_than_the_boxes_hold_is_warned_of(estimate, oil_m3, is_warned):
    tank = {"name": "A", "boxes": [40, 50, 15, 25, 2, 12], "filling": 1, "permeability": 1}
    hull = {name: BARGE[name] for name in ("L", "B", "D", "draught")}
    warnings = estimate(ship=hull | {"compartments": [tank | {"oil_m3": oil_m3}]})["warnings"]
    assert ("boxes hold only 1,000 m³" in " ".join(warnings)) is is_warned
