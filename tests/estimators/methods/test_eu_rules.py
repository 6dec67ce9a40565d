"""Expected values are worked from the formulas in docs/rules.md."""

import pytest

from ecomarpol.estimators.methods import eu_ets, fueleu

HFO = [(fueleu.fuel_factors("HFO"), 1000)]


def test_methane_that_slips_counts_from_2026_and_makes_no_co2():
    lng = [(fueleu.fuel_factors("LNG", "LNG_OTTO_MS"), 1)]
    assert eu_ets.emissions_t(lng, 2025) == pytest.approx(0.969 * 2.75)
    co2e_t = 0.969 * (2.75 + 265 * 0.00011) + 28 * 0.031
    assert eu_ets.emissions_t(lng, 2026) == pytest.approx(co2e_t)


@pytest.mark.parametrize(
    ("year", "reliefs", "share"),
    [
        (2023, {}, 0),
        (2024, {}, 0.4),
        (2025, {"ice_class": True}, 0.7 * 0.95),
        (2030, {"ice_class": True, "island_ferry": True}, 0),
        (2031, {"ice_class": True, "island_ferry": True}, 1),
    ],
)
def test_surrender_share(year, reliefs, share):
    assert eu_ets.surrender_share(year, **reliefs) == pytest.approx(share)


def test_shore_power_is_energy_without_emissions():
    assert fueleu.energy_mj(HFO, 1e6) == pytest.approx(40.5e6 + 3.6e6)
    assert fueleu.intensity_g_mj(HFO, 1e6) == pytest.approx(91.7442 * 40.5 / 44.1)
    assert fueleu.intensity_g_mj([]) == 0


def test_only_a_deficit_is_penalised():
    # 4.1e6 g at 100 g/MJ are 41,000 MJ: one tonne of VLSFO.
    assert fueleu.penalty_eur(-4.1e6, 100, deficit_years=3) == pytest.approx(1.2 * 2400)
    assert fueleu.penalty_eur(4.1e6, 100) == 0


@pytest.mark.parametrize(
    ("call", "valid"),
    [
        (lambda: fueleu.fuel_factors("LNG"), "LNG_OTTO_MS"),
        (lambda: fueleu.limit_g_mj(2024), "2025 or later"),
        (lambda: fueleu.penalty_eur(-1, 90, deficit_years=0), "1 or more"),
    ],
)
def test_a_refusal_says_what_is_valid(call, valid):
    with pytest.raises(ValueError, match=valid):
        call()
