"""Rates and trends, and the counts of Levantis (2010) that they are taken of."""

import numpy as np
import pytest

from ecomarpol.estimators.methods import accident_rates, casualty_counts


def test_a_rate_widens_by_the_scatter_of_its_counts():
    counts, years = [0, 0, 5, 5], [0.5] * 4
    exact = accident_rates.yearly_rate(counts, years, overdispersion=False)
    # The exact Poisson interval of 10 is 4.7954 to 18.390.
    assert (exact.per_year, exact.lo95, exact.hi95) == pytest.approx((5, 2.3977, 9.195), rel=1e-4)
    # Each count is 2.5 from its mean of 2.5, so chi-squared is 10, on 3 degrees of freedom.
    assert accident_rates.yearly_rate(counts, years).dispersion == pytest.approx(10 / 3)
    assert accident_rates.yearly_rate(counts[1:], years[1:]).dispersion == 1


def test_the_trend_of_the_east_mediterranean_is_the_printed_one():
    counts = casualty_counts.zone_counts(["east_med_black_sea"]).casualties
    trend = accident_rates.kendall_trend(counts, np.ones(9))
    assert (counts.sum(), round(trend.tau, 3), round(trend.p, 3)) == (1174, 0.778, 0.004)


@pytest.mark.parametrize(
    ("counts", "verdict"), [([1, 2, 3, 4], "unclear"), ([5, 4, 3, 2, 1], "falling")]
)
def test_a_trend_is_tested_at_5_percent(counts, verdict):
    # A steady rise or fall has p = 2 / n!, which is 0.083 and 0.017.
    assert (
        accident_rates.kendall_trend(counts, np.ones(len(counts)), is_exact=True).verdict == verdict
    )


def test_the_interval_of_none_and_of_all():
    assert accident_rates.share_interval(0, 10) == pytest.approx((0, 1 - 0.025**0.1))
    assert accident_rates.share_interval(10, 10) == pytest.approx((0.025**0.1, 1))


def test_the_chance_of_any_event():
    assert accident_rates.chance_of_any(0.2, years=10) == pytest.approx(1 - np.exp(-2))


def test_the_worlds_totals_are_the_printed_ones():
    assert casualty_counts.world_rate("all") == pytest.approx(6953 / 299_362)
    assert np.sum(list(casualty_counts.tow_counts("zone_id").values()), 0).tolist() == [7561, 1729]


def test_equal_rates_in_unequal_periods_are_no_trend():
    assert accident_rates.kendall_trend([6, 6, 6, 5], [0.5, 0.5, 0.5, 5 / 12]) is None
