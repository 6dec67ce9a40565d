"""Each expected value is the published formula, worked out by hand."""

import numpy as np
import pytest

from ecomarpol.estimators.methods import air_emissions as air
from ecomarpol.estimators.methods import biocides, discharges

CALM = {"draught_ratio": 1, "draught_exponent": 0.66, "delta_w": 1}


def test_load_follows_the_cube_of_speed_and_is_cut_at_both_ends():
    demanded = air.demanded_load([5, 10, 20], 20, **CALM, eta_weather=0.8, eta_fouling=1)
    assert demanded == pytest.approx([1 / 64 / 0.8, 1 / 8 / 0.8, 1 / 0.8])
    load = air.running_load(demanded, load_cap=0.98, min_load=0.07)
    assert load == pytest.approx([0, 0.15625, 0.98])


def test_small_engines_have_little_or_no_service_power():
    main_kw = np.array([149, 150, 500, 501])
    assert air.service_power_kw(90, main_kw, is_boiler=False).tolist() == [0, 7.5, 25, 90]
    assert air.service_power_kw(90, main_kw, is_boiler=True).tolist() == [0, 90, 90, 90]


def test_phases_of_table_16():
    codes = air.phases_by_zone(np.array([1, 3, 5, 6]))
    names = np.array(list(air.PHASE_CODES))[codes]
    assert names[air.Zone.PORT_LE_1NM].tolist() == ["berth", "anchor", *["manoeuvring"] * 2]
    assert names[air.Zone.OPEN_SEA].tolist() == ["anchor", "anchor", "sea", "sea"]


@pytest.mark.parametrize(
    ("computed", "expected"),
    [
        (air.sfc_multiplier(0.5), 0.455 / 4 - 0.355 + 1.28),
        (air.low_load_multiplier(0.025, "nox"), (4.63 + 2.92) / 2),
        (air.sox_kg_per_kg(0.5, 0.97753), 0.0097753),
        (air.oil_pm10_g_kwh("residual", 200, 0.46), 1.35 - 200 * 7 * 0.02247 * 0.02),
        (air.black_carbon_g_kg(0.01, at_full_load_g_kg=2, exponent=-1, min_load=0.05), 40),
        (air.co2e_kg(1000, 2, 1, gwp_ch4=28, gwp_n2o=265), 1321),
        (discharges.bilge_water_l_day(10_000, slope_l_day_kw=0.0247, base_l_day=154.4), 401.4),
        (discharges.bilge_oil_g(2000, oil_mg_l=15), 30),
        (discharges.persons_on_board(80, 1800, 50), 980),
        (discharges.scrubber_water_m3(180, flow_m3_mwh=90), 16_200),
        (discharges.carried_g(16_200, concentration_ug_l=170), 2754),
        (biocides.release_g_day(4000, leaching_ug_cm2_day=24.5, application_factor=0.5), 490),
    ],
)
def test_worked_values(computed, expected):
    assert computed == pytest.approx(expected)


def test_treatment_acts_on_sewage_alone():
    streams = {"grey_water_g": 4, "sewage_g": 10, "food_waste_g": 2}
    assert discharges.nutrient_to_sea_g(**streams, removed_from_sewage=0.7) == pytest.approx(9)


def test_a_tier_or_a_fuel_without_a_formula_is_refused():
    with pytest.raises(ValueError, match="1, 2 or 3"):
        air.nox_limit_g_kwh(0, 100)
    with pytest.raises(ValueError, match="residual or distillate"):
        air.oil_pm10_g_kwh("lng", 150, 0)
