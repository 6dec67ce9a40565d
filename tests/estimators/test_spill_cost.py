import json
from pathlib import Path

import numpy as np
import pytest

from ecomarpol.common.errors import InvalidInput
from ecomarpol.estimators import ESTIMATORS
from ecomarpol.estimators.methods.spill_cost import boscem_modifier, price_factor
from ecomarpol.estimators.methods.spill_risk import Spills, expected_per_year
from ecomarpol.platform.reports.runs import report_of, run_estimator

SPILL_COST, RISK_INDEX = ESTIMATORS["spill-cost"], ESTIMATORS["risk-index"]
REFERENCE = Path(__file__).parents[1] / "reference" / "spill-cost.json"
CASES = [
    c for c in json.loads(REFERENCE.read_text())["cases"] if not c["id"].startswith("regional")
]
M3_PER_GAL = 0.003785411784
# One spill of 100 t, after half of the collisions and a quarter of the groundings.
OUTFLOWS = [
    {"damage": "side", "outflow_t": 0, "probability": 0.5},
    {"damage": "side", "outflow_t": 100, "probability": 0.5},
    {"damage": "bottom", "outflow_t": 0, "probability": 0.75},
    {"damage": "bottom", "outflow_t": 100, "probability": 0.25},
]


def cost(**inputs):
    return SPILL_COST.run(inputs).result


def computed(method, inputs):
    if method == "boscem_weighted_modifier":
        return {"modifier": boscem_modifier(inputs["factor"], inputs["shares"])}
    if method == "inflation":
        return {"usd": inputs["usd"] * price_factor(inputs["from_year"], inputs["to_year"])}
    if method == "index_a_term":
        spills = [Spills(np.array([inputs["probability"]]), np.ones(1))]
        rates = {"f_collision": inputs["frequency"], "f_grounding": 0}
        return {"a_usd": expected_per_year(spills, lambda _t: inputs["cost_usd"], **rates).side}
    if method.startswith("index_a"):
        return RISK_INDEX.run(inputs).result.model_dump()
    return cost(**inputs, model=method).model_dump()


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["id"])
def test_worked_example(case):
    found = computed(case["method"], case["inputs"])
    for kind in ["recomputed"] + ["published"] * (case["status"] == "reproduced"):
        figures = {name: found[name] for name in case[kind]}
        assert figures == pytest.approx(case[kind], rel=case[f"rel_tol_{kind}"])


def test_three_models_side_by_side_in_their_own_years_and_today():
    result = cost(**SPILL_COST.example)
    # The worked examples, and the CPI-U's factors to 2025.
    expected = [(1999, 7316163, 1.9327), (2009, 19579798, 1.5006), (2002, 836937056, 1.7898)]
    assert result.today_year == 2025
    for model, (year, usd, factor) in zip(result.models, expected, strict=True):
        assert model.price_year == year
        assert (model.cost_usd, model.cost_usd_today) == pytest.approx(
            (usd, usd * factor), rel=1e-4
        )


def test_no_oil_costs_nothing():
    assert [model.cost_usd for model in cost(outflow_t=0).models] == [0, 0, 0]


def test_the_imo_constants_are_flagged_and_can_be_replaced():
    listed = {one.name: one.status for one in SPILL_COST.run({"outflow_t": 1}).assumptions}
    assert listed["imo_cost_exponent"] == listed["imo_cost_usd_at_1_t"] == "unconfirmed"
    own = {"imo_cost_usd_at_1_t": 1000, "imo_cost_exponent": 0.5}
    assert cost(outflow_t=400, coefficients=own).cost_usd2009 == pytest.approx(20_000)


@pytest.mark.parametrize(("km", "named"), [(0, "0-1"), (1.5, "2-5"), (94, "20-90"), (300, "500")])
def test_a_length_of_shore_is_classed(km, named):
    assert cost(outflow_t=5, shoreline_km=km) == cost(outflow_t=5, shoreline=named)


@pytest.mark.parametrize(
    ("typed", "usd_t", "is_region"),
    [
        (" GREECE", 8530.29, False),
        ("U.K.", 3082.8, False),
        ("venezuela", 11817.83, False),
        ("Portugal", 10807.83, True),
        ("cote d'ivoire", 3163.93, True),
    ],
)
def test_a_nation_is_found_or_takes_its_regions_average(typed, usd_t, is_region):
    estimate = SPILL_COST.run({"outflow_t": 1, "nation": typed})
    listed = {one.name: one.value for one in estimate.assumptions}
    assert listed["etkin_base_usd_t"] == pytest.approx(usd_t, abs=0.05)
    assert any("average" in warning for warning in estimate.warnings) == is_region


def test_a_boscem_band_includes_its_lower_edge_and_a_site_may_be_mixed():
    shares = {"Industrial": "0,7", "wildlife use": 0.3}
    result = cost(volume_m3=1000 * M3_PER_GAL, model="boscem", freshwater_shares=shares)
    assert result.socioeconomic_usd == pytest.approx(1000 * 300 * 0.7)
    assert result.environmental_usd == pytest.approx(1000 * 80 * (0.79 + 1.5) / 2)


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"outflow_t": 5, "oil_type": "no6_fuel"}, "underprices"),
        ({"outflow_t": 3400}, "smaller spills cost more"),
        ({"outflow_t": 1e6}, "extrapolation"),
    ],
)
def test_a_doubtful_spill_is_warned_of(inputs, words):
    assert words in " ".join(SPILL_COST.run(inputs).warnings)
    assert not SPILL_COST.run({"outflow_t": 5}).warnings


def test_the_index_of_own_outflows_by_hand():
    inputs = {"outflows": OUTFLOWS, "location": "offshore", "shoreline": "100"}
    result = RISK_INDEX.run(inputs | {"f_collision": 0.1, "f_grounding": 0.2}).result
    usd = 100 * 8530.29 * 0.46 * 0.55 * 1.06 * 0.92 * 0.65
    assert result.a_usd1999 == pytest.approx((0.4 * 0.1 * 0.5 + 0.6 * 0.2 * 0.25) * usd)
    assert result.expected_annual_imo_usd2009 == pytest.approx(0.1 * 1014971.17)


def test_own_tide_weights_pick_out_a_published_sum():
    inputs = {"outflows": "reference", "location": "nearshore", "shoreline": "500"}
    result = RISK_INDEX.run(inputs | {"tide_weights": {"third": 1}}).result
    assert result.bottom == pytest.approx(21072.69, rel=1e-4)


def test_a_ship_without_a_double_hull_spills_whenever_its_tanks_are_hit():
    box = {"L": 100, "B": 20, "D": 10, "draught": 7, "tanks_along": 1, "tanks_across": 1}
    box |= {"cargo_aft_pct": 0, "cargo_fore_pct": 100, "rho_cargo": 0.7}
    ship = box | {"double_side_m": 0, "double_bottom_m": 0}
    result = RISK_INDEX.run({"ship": ship, "location": "offshore", "shoreline": "100"}).result
    cargo_t = 100 * 20 * 10 * 0.99 * 0.98 * 0.7  # permeability, filling and density
    assert result.side == pytest.approx(
        0.0296 * cargo_t * 8530.29 * 0.46 * 0.55 * 1.06 * 0.92 * 0.05
    )
    assert [(one.tide_m, one.tide_weight) for one in result.damages[1:]] == [
        (0, 0.4),
        (2, 0.5),
        (3.5, 0.1),
    ]


def test_a_table_of_outflows_is_read_as_saved_and_its_faults_named(tmp_path):
    path = tmp_path / "cases.csv"
    text = "My tanker\n\nDamage;Outflow (t);Probability\n"
    text += "Side;0;0,5\nSide;100;0,5\nBottom;0;0,75\nBottom;100;0,25\n"
    path.write_text(text, encoding="utf-16")
    expected = RISK_INDEX.run({"outflows": OUTFLOWS}).result
    assert run_estimator(RISK_INDEX, {}, table=path).result == expected
    path.write_text(text.replace("0,25", "25"))
    with pytest.raises(InvalidInput, match=r"Row 7 .*probability"):
        run_estimator(RISK_INDEX, {}, table=path)


ONE_TONNE, PUBLISHED = {"outflow_t": 1}, {"outflows": "reference"}


@pytest.mark.parametrize(
    ("estimator", "inputs", "field"),
    [
        (SPILL_COST, {}, "outflow_t"),
        (SPILL_COST, {"outflow_t": -1}, "outflow_t"),
        (SPILL_COST, ONE_TONNE | {"volume_m3": 1}, "volume_m3"),
        (SPILL_COST, ONE_TONNE | {"nation": "Atlantis"}, "nation"),
        (SPILL_COST, ONE_TONNE | {"to_year": 1950}, "to_year"),
        (SPILL_COST, ONE_TONNE | {"wildlife_shares": {"forest": 0.5}}, "wildlife_shares"),
        (
            SPILL_COST,
            ONE_TONNE | {"oil_type": "volatile_distillate", "response": "burn_50"},
            "response",
        ),
        (RISK_INDEX, {}, "ship.preset"),
        (RISK_INDEX, {"outflows": "mine.csv"}, "outflows"),
        (RISK_INDEX, {"outflows": OUTFLOWS[1:]}, "outflows"),
        (RISK_INDEX, {"outflows": OUTFLOWS[:2]}, "outflows"),
        (RISK_INDEX, {"outflows": OUTFLOWS, "tide_weights": {"second": 1}}, "tide_weights"),
        (RISK_INDEX, PUBLISHED | {"ship": {"preset": "vlcc"}}, "outflows"),
        (
            RISK_INDEX,
            PUBLISHED | {"damage_weights": {"side": 0.4, "bottom": 0.65}},
            "damage_weights",
        ),
        (RISK_INDEX, PUBLISHED | {"damage_weights": {"side": 40}}, "damage_weights.side"),
    ],
)
def test_impossible_input_names_its_field(estimator, inputs, field):
    with pytest.raises(InvalidInput) as refused:
        estimator.run(inputs)
    assert [error.field for error in refused.value.errors] == [field]


@pytest.mark.parametrize("inputs", [{"outflow_t": 0}, {"volume_m3": 1e7, "to_year": 1990}])
def test_the_ends_of_the_range_have_a_report(inputs):
    report = report_of(run_estimator(SPILL_COST, inputs))
    assert len(report.figures) == len(report.tables[0].rows) == 3


def test_the_method_and_the_local_factor_reach_the_models():
    chosen = {"location": "offshore", "shoreline": "100", "method": "dispersants"}
    result = cost(volume_m3=100 * M3_PER_GAL, density_t_m3=1, local_factor=3, **chosen)
    tonnes = 100 * M3_PER_GAL
    assert result.cost_usd1999 == pytest.approx(
        3 * tonnes * 8530.29 * 0.46 * 0.55 * 1.06 * 0.46 * 2
    )
    assert result.response_usd == pytest.approx(100 * 85)  # dispersants of little effect


def test_the_index_for_ranking_never_lets_a_larger_spill_cost_less():
    # 3,400 t counts as 3,400 × 0.05, but as no less than 3,400 × 0.15 just under that edge.
    outflows = [case | {"outflow_t": 34 * case["outflow_t"]} for case in OUTFLOWS]
    result = RISK_INDEX.run({"outflows": outflows}).result
    assert result.a_monotone_usd1999 == pytest.approx(3 * result.a_usd1999)


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ({"oil_type": "no6_fuel", "density_t_m3": 0.7}, "unlike this oil"),
        ({"method": "dispersants", "response": "burn_80"}, "different work"),
    ],
)
def test_contradictory_inputs_are_warned_of(more, words):
    assert words in " ".join(ESTIMATORS["spill-cost"].run({"outflow_t": 20} | more).warnings)
