"""Expected values are worked by hand from the formulas and tables of docs/air-emissions.md."""

from itertools import pairwise

import pytest

from ecomarpol.common.errors import InvalidFields
from ecomarpol.estimators import ESTIMATORS, PHASES
from ecomarpol.estimators.core.ship_classes import (
    ENGINES,
    FUELS,
    engine_class,
    fuels_for,
    size_class,
)
from ecomarpol.estimators.methods.air_emissions import nox_limit_g_kwh
from ecomarpol.estimators.tables import table
from ecomarpol.gis_layers import read_track

CO2_T_PER_T = {
    "HFO": 3.114,
    "VLSFO": 3.114,
    "ULSFO": 3.151,
    "MGO": 3.206,
    "LNG": 2.75,
    "METHANOL": 1.375,
}
BERTH = {"phase": "berth", "hours": 1}
EVERY_PHASE = [{"phase": phase.key, "hours": 1, "speed_kn": 12} for phase in PHASES]


def run(ship, *segments, **more):
    return ESTIMATORS["air-emissions"].run({"ship": ship, "segments": list(segments), **more})


def at_load(load, **more):
    """An hour of the ro-pax at this main engine load."""
    speed_kn = 25.5 * (load * 0.909 * 0.917) ** (1 / 3)
    return {"phase": "sea", "hours": 1, "speed_kn": speed_kn, **more}


def nox_g_kwh(estimate, unit="main"):
    engine = estimate.result.by_engine[unit]
    return 1000 * engine.nox_kg / engine.energy_kwh


def defaults(estimate):
    return {assumption.name: assumption.value for assumption in estimate.assumptions}


def test_the_example_splits_by_engine_as_the_worked_example_does():
    estimate = ESTIMATORS["air-emissions"].run(ESTIMATORS["air-emissions"].example)
    result = estimate.result
    co2_kg = {unit: part.co2_kg for unit, part in result.by_engine.items()}
    assert co2_kg == pytest.approx({"main": 72217.4, "aux": 6493.1, "boiler": 1467.1}, abs=0.1)
    # 1,100 kW × 3 h × 185 g/kWh + 390 kW × 3 h × 320 g/kWh
    assert result.by_phase["berth"].fuel_kg == pytest.approx(984.9)
    assert (result.distance_nm, result.low_load_hours) == pytest.approx((130, 1))
    assert any("VLSFO would be over" in warning for warning in estimate.warnings)


@pytest.mark.parametrize(("fuel", "co2_t_per_t"), CO2_T_PER_T.items())
def test_every_size_class_runs_in_every_phase_on_every_fuel(fuel, co2_t_per_t):
    classes = table("imo_size_classes")
    assert (len(classes), set(CO2_T_PER_T)) == (70, set(FUELS))
    for row in classes:
        ship = {"ship_type": row["ship_type"], "size": float(row["size_from"]) or 1}
        if fuel == "METHANOL" and row["default_engine"] == "HSD":
            with pytest.raises(InvalidFields, match="main_fuel: The method has no figures"):
                run(ship | {"main_fuel": fuel}, BERTH)
            ship["engine"] = "MSD"
        result = run(ship | {"main_fuel": fuel}, *EVERY_PHASE).result
        assert all(part.co2_kg > 0 for part in result.by_phase.values())
        main = result.by_engine["main"]
        assert main.co2_kg / main.fuel_kg == pytest.approx(co2_t_per_t, rel=0.01)  # pilot fuel


def test_both_sides_of_every_bin_edge_get_the_power_of_their_own_class():
    for below, above in pairwise(table("imo_size_classes")):
        if edge := float(above["size_from"]):
            assert float(below["size_below"]) == edge
            for size, row in ((edge - 0.01, below), (edge, above)):
                used = defaults(run({"ship_type": row["ship_type"], "size": size}, BERTH))
                assert used["main_kw"] == float(row["avg_main_kw"])


@pytest.mark.parametrize(
    ("ship_type", "bins"),
    [
        ("oil_tanker", {6000: "2", 9999: "2", 10_000: "3", 20_000: "4", 59_999: "4"}),
        ("gas_tanker", {20_000: "1", 49_999: "1", 50_000: "2", 100_000: "3", 199_999: "3"}),
    ],
)
def test_the_sizes_that_cetos_puts_in_the_wrong_bin(ship_type, bins):
    assert {size: size_class(ship_type, size)["bin"] for size in bins} == bins


@pytest.mark.parametrize("engine", ENGINES)
def test_every_engine_runs_on_each_of_its_fuels_at_any_age(ropax, engine):
    for fuel in fuels_for(engine):
        for year in (1970, 1995, 2024):
            ship = ropax | {"engine": engine, "main_fuel": fuel, "build_year": year}
            result = run(ship, at_load(0.5), at_load(0.1, tier3=True, sulphur_limit_pct=0)).result
            assert 130 < 1000 * result.fuel_main_kg / result.energy_main_kwh < 420
            assert sum(result.fuel_by_type_kg.values()) == pytest.approx(result.fuel_kg)


def test_a_missing_generation_borrows_the_next_and_says_so(ropax):
    estimate = run(ropax | {"main_fuel": "METHANOL", "build_year": 1990}, at_load(0.5))
    assert defaults(estimate)["sfc_g_kwh.main.methanol"] == 370
    assert any("built from 2001" in warning for warning in estimate.warnings)


@pytest.mark.parametrize(
    ("rpm", "fuel", "engine"),
    [
        (300, "HFO", "SSD"),
        (301, "HFO", "MSD"),
        (900, "MGO", "MSD"),
        (901, "MGO", "HSD"),
        (300, "LNG", "LNG_OTTO_SS"),
        (1000, "LNG", "LNG_OTTO_MS"),
    ],
)
def test_engine_class_follows_rpm(rpm, fuel, engine):
    assert engine_class(rpm, fuel, "HSD") == engine


@pytest.mark.parametrize(
    ("tier", "rpm", "limit"),
    [(1, 129, 17), (1, 720, 12.1), (2, 720, 9.7), (3, 720, 2.4), (2, 2000, 7.7)],
)
def test_nox_limits_of_regulation_13(tier, rpm, limit):
    assert nox_limit_g_kwh(tier, rpm) == pytest.approx(limit, abs=0.05)


@pytest.mark.parametrize(
    ("year", "g_kwh"), [(1999, 14), (2000, 12.519), (2010, 12.519), (2011, 10.104)]
)
def test_nox_tier_follows_build_year(ropax, year, g_kwh):
    assert nox_g_kwh(run(ropax | {"build_year": year}, at_load(0.5))) == pytest.approx(g_kwh, 1e-4)


@pytest.mark.parametrize(
    ("abatement", "tier3", "load", "main", "aux"),
    [
        ([], True, 0.26, 2.504, 2.4),  # 9 × 600^-0.2
        ([], True, 0.24, 10.104, 2.4),  # the catalyst is cold
        (["scr"], False, 0.26, 2.504, 2.4),
        (["egr"], False, 0.24, 2.504, 9.7),
        ([], False, 0.105, 10.104 * 1.195, 9.7),  # halfway between the rows for 10% and 11%
    ],
)
def test_nox_with_abatement_and_at_low_load(ropax, abatement, tier3, load, main, aux):
    estimate = run(ropax | {"abatement": abatement}, at_load(load, tier3=tier3))
    assert (nox_g_kwh(estimate), nox_g_kwh(estimate, "aux")) == pytest.approx((main, aux), 1e-3)


def test_egr_costs_fuel(ropax):
    result = run(ropax | {"abatement": ["egr"]}, at_load(0.5)).result
    assert result.fuel_main_kg == pytest.approx(16000 * 0.185 * 1.03875 * 1.015)


@pytest.mark.parametrize(
    ("main_kw", "aux_kwh", "boiler_kwh"),
    [(149, 0, 0), (150, 7.5, 390), (500, 25, 390), (501, 1100, 390)],
)
def test_small_engine_rule(ropax, main_kw, aux_kwh, boiler_kwh):
    result = run(ropax | {"main_kw": main_kw}, BERTH).result
    assert (result.energy_aux_kwh, result.energy_boiler_kwh) == (aux_kwh, boiler_kwh)


def test_shore_power_is_counted_but_emits_nothing(ropax):
    result = run(ropax | {"abatement": ["shore_power"]}, BERTH).result
    assert (result.shore_kwh, result.energy_boiler_kwh) == (1100, 390)
    assert not any(dict(result.by_engine["aux"]).values())


def test_a_turbine_has_no_load_curve_and_its_black_carbon_follows_energy(ropax):
    main = run(ropax | {"engine": "GAS_TURBINE", "main_fuel": "MGO"}, at_load(0.1)).result.by_engine
    assert (main["main"].fuel_kg, main["main"].bc_kg) == pytest.approx((3200 * 0.3, 3200 * 3.8e-6))


def test_load_is_capped_with_a_warning(ropax):
    estimate = run(ropax, at_load(1.5))
    assert estimate.result.energy_main_kwh == pytest.approx(0.98 * 32000)
    assert any("capped" in warning for warning in estimate.warnings)


def test_a_port_study_can_count_the_main_engine_at_any_load(ropax):
    assert run(ropax, at_load(0.03)).result.energy_main_kwh == 0
    main = run(ropax, at_load(0.03), coefficients={"min_load": 0}).result.by_engine["main"]
    assert main.energy_kwh == pytest.approx(960)
    assert 1000 * main.bc_kg / main.fuel_kg == pytest.approx(0.25 * 0.05**-0.968)


@pytest.mark.parametrize(
    ("more", "limit_pct", "emitted_pct", "warning"),
    [
        ({}, None, 2.6, None),
        ({}, 0.5, 0.5, "VLSFO was burnt instead"),
        ({}, 0.1, 0.07, "MGO was burnt instead"),
        ({"main_sulphur_pct": 0.4}, 0.5, 0.4, None),
        ({"fuel_switching": "as_entered"}, 0.1, 2.6, "is over the sulphur limit"),
        ({"abatement": ["scrubber_closed"]}, 0.1, 0.1, None),
        ({"abatement": ["scrubber_open"]}, None, 0.5, None),
    ],
)
def test_sulphur_under_a_limit(ropax, more, limit_pct, emitted_pct, warning):
    estimate = run(ropax | {"main_fuel": "HFO"} | more, at_load(0.5, sulphur_limit_pct=limit_pct))
    main = estimate.result.by_engine["main"]
    assert main.sox_kg / main.fuel_kg == pytest.approx(2 * 0.97753 * emitted_pct / 100)
    assert [warning in text for text in estimate.warnings] == [True] * bool(warning)


def test_a_missing_speed_is_that_of_the_class_scaled_to_the_design_speed(ropax):
    result = run(ropax, {"phase": "sea", "distance_nm": 100}).result
    assert result.hours == pytest.approx(100 / (25.5 * 15.1 / 20.3))


def test_draughts_scale_the_power(ropax):
    result = run(ropax | {"draught_m": 4.8, "design_draught_m": 6}, at_load(0.5)).result
    assert result.energy_main_kwh == pytest.approx(16000 * 0.8**0.66)


def test_zero_speed_and_zero_time_are_valid(ropax):
    still = [{"phase": "sea", "hours": 2, "speed_kn": 0}, {"phase": "sea", "hours": 0}]
    assert run(ropax, *still).result.energy_kwh == 2200


def test_equal_timestamps_in_a_log_add_nothing(ropax, tmp_path):
    fixes = [("10:00", 25.0), ("10:30", 25.216), ("10:30", 25.217), ("11:00", 25.432)]
    lines = [f"2026-01-10T{time}:00Z,{lon},35.9,21" for time, lon in fixes]
    (tmp_path / "log.csv").write_text("\n".join(["time,lon,lat,sog", *lines]))
    result = (
        ESTIMATORS["air-emissions"].run({"ship": ropax}, read_track(tmp_path / "log.csv")).result
    )
    assert (result.hours, result.energy_main_kwh) == pytest.approx((1, 21_441.4), rel=1e-5)


@pytest.mark.parametrize(
    ("motion", "field"),
    [
        ({"speed_kn": 10}, "distance_nm"),
        ({"distance_nm": 10, "speed_kn": 0}, "speed_kn"),
        ({"distance_nm": 10, "hours": 0}, "hours"),
        ({"distance_nm": 10, "hours": 2, "speed_kn": 10}, "distance_nm"),
    ],
)
def test_motion_that_cannot_be_is_refused(ropax, motion, field):
    with pytest.raises(InvalidFields, match=f"^segments.0.{field}: "):
        run(ropax, {"phase": "sea", **motion})
