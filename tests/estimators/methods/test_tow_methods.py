"""Levantis's container ship, and calculations stated here."""

import pytest

from ecomarpol.estimators.methods import tow_resistance as resistance
from ecomarpol.estimators.methods import tow_tugs as tugs


def test_the_quick_formula_gives_the_printed_power_and_hire():
    power_hp = 1.8 * resistance.sheltered_power_hp(
        resistance.quick_resistance_kgf(185.5, 30.2, 6.25), 5
    )
    assert round(power_hp) == 3472
    assert tugs.day_rate_usd2007(3472) * tugs.billed_days(110, "pro_rata") == pytest.approx(
        39_783, abs=0.5
    )


def test_the_tariff_is_charged_band_by_band():
    assert tugs.day_rate_usd2007(21_000) == 5000 * 2.5 + 7000 * 1.875 + 8000 * 1.25 + 1000 * 0.625


@pytest.mark.parametrize(("pull_t", "mbl_t"), [(30, 90), (70, 168), (100, 200)])
def test_the_gear_of_a_tug(pull_t, mbl_t):
    # Three times the pull below 40 t, twice above 90 t, and 3.8 - pull / 50 times between.
    gear = tugs.rigging(
        pull_t, towline=tugs.towline_factor(pull_t), length_m=1800, connector=1.5, attachment=1.3
    )
    assert gear == pytest.approx((mbl_t, 1800 * pull_t / mbl_t, 1.5 * mbl_t, 1.3 * mbl_t))


def test_the_rules_of_thumb():
    assert [resistance.height_coefficient(height_m) for height_m in (15, 15.1)] == [1, 1.1]
    assert resistance.shallow_water_speed_kn(9) == pytest.approx(4.7 * 3)
    assert resistance.bollard_pull_t(30 * 9.80665, 0.75) == pytest.approx(40)
    assert (tugs.trim_by_stern_m(200), tugs.stores_days(96)) == (2, 5)


@pytest.mark.parametrize(("pull_t", "share"), [(5, 1), (47.69, 0.5), (76.98, 0.1), (200, 0)])
def test_the_share_of_tugs_follows_the_published_percentiles(pull_t, share):
    assert tugs.share_of_tugs(pull_t) == pytest.approx(share)
