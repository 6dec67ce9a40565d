"""What must hold for any voyage. The tracks are random, with fixed seeds."""

import numpy as np
import pytest

from ecomarpol.estimators import ESTIMATORS, QUANTITIES, voyage_footprint

SEA = [one.key for one in QUANTITIES if one.estimator != "air-emissions"]
TOTALS = {
    "antifouling-erosion": "total_kg",
    "biocide": "total_g.copper",
    "bilge": "produced_l",
    "grey-water": "nitrogen_generated_g.total",
    "scrubber": "metals_g",
    "stern-tube": "oil_kg",
}
each_tool = pytest.mark.parametrize("name", TOTALS)
each_seed = pytest.mark.parametrize("seed", range(3))


def ship_of(name):
    example = ESTIMATORS[name].example
    return {key: value for key, value in example.items() if not key.startswith(("dur", "speed"))}


def value_and_ends(result, name):
    ends = result.ranges[TOTALS[name]]
    return np.array([ends.low, result.figures()[TOTALS[name]], ends.high])


@pytest.fixture
def whole_and_halves(make_track, seed):
    random = np.random.default_rng(seed)
    speeds_kn = random.uniform(0, 24, 60) * (random.random(60) > 0.2)
    steps_s = random.choice([1, 60, 900, 3600, 9000], 59)
    cut = random.integers(10, 50)
    parts = [(0, 59), (0, cut), (cut, 59)]
    return [make_track(speeds_kn[a : b + 1], step_s=steps_s[a:b]) for a, b in parts]


@each_seed
@each_tool
def test_cutting_a_log_in_two_leaves_the_sum_unchanged(name, whole_and_halves):
    whole, first, second = (
        value_and_ends(ESTIMATORS[name].run(ship_of(name), track).result, name)
        for track in whole_and_halves
    )
    assert whole[1] > 0
    assert first + second == pytest.approx(whole)


@each_seed
def test_a_voyage_adds_up_in_halves_and_no_load_is_negative(ropax, whole_and_halves):
    ship = ropax | {"abatement": ["scrubber_closed"], "sewage_treatment": "approved_plant"}
    tables = []
    whole, first, second = (
        voyage_footprint(track, ship, on_legs=tables.append).result for track in whole_and_halves
    )
    # What the first half leaves in a tank goes out in the second only if they are one voyage.
    for key, produced in whole.produced.items():
        assert first.produced[key] + second.produced[key] == pytest.approx(produced), key
    for key in SEA:
        halves = first.totals[key] + second.totals[key]
        if key == "paint_kg":  # the greater of two sums
            assert halves >= whole.totals[key] * (1 - 1e-9)
        elif key in whole.produced or key == "bilge_oil_g":
            assert halves <= whole.totals[key] * (1 + 1e-9), key
        else:
            assert halves == pytest.approx(whole.totals[key]), key
        assert 0 <= whole.ranges[key].low < whole.totals[key] < whole.ranges[key].high, key
        assert all((table.amounts[key] >= 0).all() for table in tables), key


@each_seed
@each_tool
def test_plan_and_assess_agree_at_constant_speed(make_track, name, seed):
    random = np.random.default_rng(seed)
    speed_kn, steps_s = random.uniform(1, 30), random.uniform(1, 3600, 40)
    hours = steps_s.sum() / 3600
    plan = (
        {"duration_days": hours / 24, "share_discharged": 1}
        if name == "bilge"
        else {"duration_h": hours}
    )
    planned = ESTIMATORS[name].run(ship_of(name) | plan | {"speed_kn": speed_kn}).result
    assessed = ESTIMATORS[name].run(ship_of(name), make_track([speed_kn] * 41, step_s=steps_s))
    assert assessed.result.figures() == pytest.approx(planned.figures())
    for figure, value in planned.figures().items():
        assert 0 <= planned.ranges[figure].low <= value <= planned.ranges[figure].high, figure


@pytest.mark.parametrize(
    ("change", "moved"),
    [
        ({"erosion_coefficient_s_m": 1e-13}, {"paint_kg"}),
        ({"coefficients": {"leaching_ug_cm2_day.copper": 40}}, {"copper_g"}),
        ({"paint_area": "kattegat"}, {"copper_g", "zinc_g"}),
    ],
)
def test_paint_and_biocide_are_never_added_together(make_track, ropax, change, moved):
    """A total that held both would move with either."""
    track = make_track([5, 12, 20])
    before, after = (voyage_footprint(track, ropax | own).result.totals for own in ({}, change))
    assert {key for key in before if before[key] != after[key]} == moved
