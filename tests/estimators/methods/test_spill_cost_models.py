"""The worked examples of Avgerinos's thesis, and calculations stated here."""

import numpy as np
import pytest

from ecomarpol.estimators.methods import spill_cost as methods


def test_etkins_cost_of_the_worked_example():
    chosen = {
        "location": "nearshore",
        "oil_type": "crude",
        "shoreline": "500",
        "method": "mechanical",
    }
    modifiers = [methods.etkin_modifier(*pair) for pair in chosen.items()]
    usd = methods.etkin_cleanup_usd1999(
        15175.91, methods.etkin_base_usd1999_per_t("Greece"), modifiers
    )
    assert usd == pytest.approx(7_316_163.08, rel=1e-6)  # printed, from the unrounded tonnage


def test_boscem_reproduces_the_printed_example():
    gallons = 4_923_159.15
    rates = methods.boscem_rates_usd_gal(gallons, "crude", "mechanical_0")
    effect = methods.boscem_effectiveness("crude", "mechanical_0")
    parts = methods.boscem_cost_usd(
        gallons, rates, medium=effect, socioeconomic=0.7, freshwater=0.9, wildlife=1.5
    )
    assert rates == (92, 60, 30)
    assert parts == pytest.approx((520_870_238, 206_772_684, 177_233_730))


def test_the_imo_function_takes_arrays():
    usd = methods.imo_cost_usd2009([0, 1, 100], usd_at_1_t=67_275, exponent=0.5893)
    assert usd == pytest.approx([0, 67_275, 67_275 * 10**1.1786])


def test_prices_follow_the_cpi():
    assert methods.price_factor(1999, 2025) == pytest.approx(321.943 / 166.575)


@pytest.mark.parametrize(
    ("function", "arguments", "words"),
    [
        (methods.etkin_modifier, ("location", "inland"), "one of nearshore"),
        (methods.etkin_modifier, ("location", {"offshore": 0.5}), "add to 1"),
        (methods.etkin_modifier, ("location", {"offshore": 2, "in_port": -1}), "from 0 to 1"),
        (methods.boscem_rates_usd_gal, (1, "volatile_distillate", "burn_50"), "crude/burn_50"),
        (methods.price_factor, (1950, 2025), "from 1990"),
    ],
)
def test_a_refusal_says_what_would_be_valid(function, arguments, words):
    with pytest.raises(ValueError, match=words):
        function(*arguments)


def test_the_monotone_cost_never_falls_and_has_the_stated_floors():
    assert np.all(
        np.diff(methods.etkin_cleanup_usd1999(np.geomspace(1, 1e6, 5000), 1, monotone=True)) >= 0
    )
    floors = methods.etkin_cleanup_usd1999([34, 340, 1700, 3400, 34000], 1, monotone=True)
    assert floors == pytest.approx([68, 221, 459, 510, 1700])


def test_an_array_with_a_negative_outflow_is_refused():
    with pytest.raises(ValueError, match="outflow_t"):
        methods.imo_cost_usd2009([1, -1], usd_at_1_t=67275, exponent=0.5893)
