from functools import reduce

import pytest

from ecomarpol.estimators import ESTIMATORS, Assumption
from ecomarpol.estimators.core.estimate import Result
from ecomarpol.estimators.core.notes import Notes, Swing


def example(name, **changes):
    return ESTIMATORS[name].run(ESTIMATORS[name].example | changes)


def led_by(estimator, *swings):
    notes = Notes(estimator)
    for swing in swings:
        notes.assume(swing[0], 1.0)
        notes.moves(Swing(*swing))
    return [(one.assumption, one.figure) for one in notes.estimate(Result()).leading_assumptions]


def test_a_proportional_coefficient_moves_its_figure_as_far_as_its_range():
    first, second = example("stern-tube").leading_assumptions
    # A ferry loses 6 L a day, of 0 to 20; the oil weighs 0.915 kg/L, of 0.87 to 0.95.
    assert (first.assumption, second.assumption) == ("stern_tube_l_day", "stern_tube_oil_kg_l")
    assert (first.low, first.high / first.value) == (0, pytest.approx(20 / 6))
    assert second.relative_span == pytest.approx((0.95 - 0.87) / 0.915)


def test_a_value_of_the_users_never_leads():
    estimate = example("stern-tube", coefficients={"stern_tube_l_day": 3})
    assert [one.assumption for one in estimate.leading_assumptions] == ["stern_tube_oil_kg_l"]


def test_a_rerun_gives_what_the_user_would_get_by_entering_the_end():
    estimate = example("towing")
    waves = next(one for one in estimate.leading_assumptions if "wave" in one.assumption)
    entered = example("towing", wave_coefficient=0.45).result
    assert waves.high == entered.required_bollard_pull_t
    assert len(estimate.leading_assumptions) == 3


def test_spills_move_as_they_would_with_the_highest_kappa():
    (only,) = (estimate := example("regional-risk")).leading_assumptions
    entered = example("regional-risk", kappa=estimate.result.kappa_hi95).result
    assert only.high == pytest.approx(entered.spills_per_year, rel=1e-5)  # kappa has six figures


def test_nothing_leads_where_no_default_has_a_range():
    assert example("spill-cost").leading_assumptions == []


@pytest.mark.parametrize("name", ESTIMATORS)
def test_each_names_a_figure_of_its_result(name):
    estimate = example(name)
    result, leading = estimate.result.model_dump(), estimate.leading_assumptions
    assert len({one.assumption for one in leading}) == len(leading) <= 3
    for one in leading:
        assert reduce(dict.get, one.figure.split("."), result) == pytest.approx(one.value)
    assert "leading_assumptions" not in estimate.provenance()


def test_a_voyage_keeps_a_place_for_what_moves_its_carbon():
    assert led_by(
        "voyage",
        ("paint_density_kg_m3", "total_kg", 1, 0.5, 1.5),
        ("erosion_coefficient_s_m", "total_kg", 1, 0.3, 3),
        ("leaching_ug_cm2_day.copper", "total_g.copper", 1, 0.3, 2),
        ("leaching_ug_cm2_day.zineb", "total_g.zineb", 1, 0, 100),  # no headline
        ("main_kw", "co2_kg", 1000, 900, 1100),
    ) == [
        ("erosion_coefficient_s_m", "totals.paint_kg"),
        ("leaching_ug_cm2_day.copper", "totals.copper_g"),
        ("main_kw", "totals.co2_kg"),
    ]


def test_the_first_scenario_counts_and_each_assumption_once():
    assert led_by(
        "air-emissions",
        ("main_kw", "co2_kg", 100, 90, 110),
        ("main_kw", "fuel_kg", 100, 90, 110),
        ("design_speed_kn", "co2_kg", 100, 130, 80),
        ("main_kw", "co2_kg", 100, 10, 900),
        ("sulphur_pct.MGO", "sox_kg", 0, 0, 1),
    ) == [("design_speed_kn", "co2_kg"), ("main_kw", "co2_kg")]


@pytest.mark.parametrize(
    ("name", "kind", "status"),
    [
        ("particles", "setting", "unconfirmed"),
        ("crew", "guess", "unconfirmed"),
        ("leaching_ug_cm2_day.copper", "source", "unconfirmed"),
        ("no_longer_known", "source", "unconfirmed"),
    ],
)
def test_an_assumption_stored_without_a_kind_gets_one(name, kind, status):
    stored = {"name": name, "label": "", "value": 1, "unit": "", "source": "", "estimators": []}
    read = Assumption.model_validate(stored | {"status": "unconfirmed"})
    assert (read.kind, read.status) == (kind, status)
