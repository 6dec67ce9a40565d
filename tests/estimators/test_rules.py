"""Expected values are reference cases, or worked from the formulas in docs/rules.md."""

import json
from pathlib import Path

import numpy as np
import pytest

from ecomarpol.common.errors import InvalidFields
from ecomarpol.estimators import ESTIMATORS, Estimate, VoyageResult, voyage_footprint
from ecomarpol.estimators.core.ship import EXEMPTION_FIELDS, Ship
from ecomarpol.estimators.footprint.air.mrv_check import is_far_from_mrv, mrv_warning, mrv_warnings
from ecomarpol.estimators.footprint.carbon.rules import CII_TYPES, rules_panel
from ecomarpol.estimators.footprint.places.calls import eu_scope
from ecomarpol.estimators.methods.carbon_scope import Claims
from ecomarpol.estimators.tables import table
from ecomarpol.gis_layers.geography.ports import nearest_port, ports
from ecomarpol.platform.reports.runs import report_of, run_estimator

REFERENCE = Path(__file__).parents[1] / "reference" / "air-emissions.json"
REGULATION = json.loads(REFERENCE.read_text(encoding="utf-8"))["regulation"]
BULKER = Ship(ship_type="bulk_carrier", size=50_000, engine="SSD")
YEAR_OF_BULKER = {"cii_type": "bulk_carrier", "capacity": 50_000, "year": 2026, "distance_nm": 5e4}


def run_cii(**more):
    return ESTIMATORS["cii"].run(YEAR_OF_BULKER | {"fuel_t": {"HFO": 3000}} | more)


def run_eu(**more):
    return ESTIMATORS["eu-compliance"].run({"year": 2026, "fuel_t": {"HFO": 1000}} | more)


def panel(ship=BULKER, year=2026, ends=("GR", "IT"), distance_nm=50_000):
    return rules_panel(ship, {"HFO": 3e6}, distance_nm, year, ends)


@pytest.mark.parametrize("case", REGULATION["cases"], ids=lambda case: case["id"])
def test_reference_cases_match_with_inputs_as_they_stand(case):
    estimator = ESTIMATORS[{"cii": "cii", "eu": "eu-compliance"}[case["kind"]]]
    result = estimator.run(case["input"]).result
    for name, value in case["expected"].items():
        expected = value if name == "rating" else pytest.approx(value, rel=REGULATION["rel_tol"])
        assert getattr(result, name) == expected, name


def test_the_attained_cii_takes_the_true_capacity_where_the_line_fixes_one():
    result = run_cii(capacity=400_000).result
    assert result.reference == pytest.approx(4745 * 279_000**-0.622)
    assert result.attained == pytest.approx(3000e6 * 3.114 / (400_000 * 50_000))


@pytest.mark.parametrize(
    ("edge", "ratings"), [(0.86, "AB"), (0.94, "BC"), (1.06, "CD"), (1.18, "DE")]
)
def test_ratings_on_both_sides_of_their_boundaries(edge, ratings):
    hfo_t = edge * 5.04507 * 50_000 * 50_000 / 3.114e6
    results = (run_cii(fuel_t={"HFO": hfo_t * side}).result for side in (0.9999, 1.0001))
    assert "".join(result.rating for result in results) == ratings


def test_every_cii_type_is_rated_and_the_cut_for_c_is_given():
    assert {row["cii_type"] for row in table("cii_reference_lines")} == set(CII_TYPES)
    for cii_type in CII_TYPES:
        assert run_cii(cii_type=cii_type, fuel_t={"MGO": 1e6}).result.rating == "E"
    cut_pct = run_cii(fuel_t={"HFO": 6000}).result.co2_cut_for_c_pct
    assert cut_pct == pytest.approx(100 * (1 - 1.06 * 5.04507 / 7.4736), rel=1e-4)


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ({"year": 2022}, "for comparison only"),
        ({"capacity": 4999}, "may be smaller"),
        ({"fuel_t": {"HFO": 3e6}}, "the fuel is in tonnes"),
    ],
)
def test_a_doubtful_rating_is_warned_of(more, words):
    assert not run_cii().warnings
    assert words in " ".join(run_cii(**more).warnings)


def test_the_cii_report_rates_each_year():
    # 3.74 against A's boundary, 0.86 × 5.669 × (1 − Z), which is still 3.83 in 2030.
    run = run_estimator(ESTIMATORS["cii"], YEAR_OF_BULKER | {"fuel_t": {"HFO": 3000}})
    (years,) = (block for block in report_of(run).blocks if block.kind == "table")
    assert [row[:2] for row in years.rows] == [[str(year), "A"] for year in range(2023, 2031)]


def test_fuels_are_read_as_typed():
    typed = run_cii(fuel_t={"heavy fuel oil": "2999,5", "mdo": 1, "MGO": "2", "LNG": " "})
    assert typed.result.co2_t == pytest.approx(2999.5 * 3.114 + 3 * 3.206)


@pytest.mark.parametrize(
    ("fuel", "intensity_g_mj"),
    {
        "HFO": 91.74420,
        "VLSFO": 91.74420,
        "LFO": 91.39244,
        "MGO": 90.76745,
        "LNG_OTTO_MS": 89.20293,
        "LNG_OTTO_SS": 82.86808,
        "LNG_DIESEL": 76.08074,
        "LBSI": 86.94048,
        "LNG_BOILER": 18.5 + (2.75 + 298 * 0.00011) / 0.0491,
        "METHANOL": 103.15377,
    }.items(),
)
def test_well_to_wake_intensities(fuel, intensity_g_mj):
    result = run_eu(fuel_t={fuel: 1}).result
    assert result.fueleu_intensity_g_mj == pytest.approx(intensity_g_mj, abs=1e-5)


@pytest.mark.parametrize(
    ("more", "name", "value"),
    [
        ({"year": 2023}, "ets_allowances_t", 0),
        ({"year": 2024}, "ets_allowances_t", 0.4 * 3114),
        ({"year": 2025}, "ets_allowances_t", 0.7 * 3114),
        ({"year": 2030, "ice_class": True}, "ets_allowances_t", 0.95 * 3163.1),
        ({"year": 2031, "ice_class": True}, "ets_allowances_t", 3163.1),
        ({"year": 2030, "ets_island_exemption": True}, "ets_allowances_t", 0),
        ({"year": 2031, "ets_island_exemption": True}, "ets_allowances_t", 3163.1),
        ({"allowance_price_eur": 80}, "ets_cost_eur", 80 * 3163.1),
        ({"year": 2024}, "fueleu_penalty_eur", 0),
        ({"year": 2029}, "fueleu_limit_g_mj", 89.3368),
        ({"year": 2030}, "fueleu_limit_g_mj", 85.6904),
        ({"consecutive_deficit_years": 3}, "fueleu_penalty_eur", 1.2 * 62208.77),
        ({"year": 2029, "fueleu_island_exemption": True}, "fueleu_penalty_eur", 0),
        ({"year": 2030, "fueleu_island_exemption": True}, "fueleu_energy_mj", 40.5e6),
        ({"shore_kwh": 1e6}, "fueleu_intensity_g_mj", 91.7442 * 40.5 / 44.1),
        ({"scope_share": 0}, "fueleu_penalty_eur", 0),
        ({"scope_share": 0}, "fueleu_intensity_g_mj", 91.7442),
    ],
)
def test_eu_rules_by_year_and_relief(more, name, value):
    assert getattr(run_eu(**more).result, name) == pytest.approx(value, rel=1e-5)


@pytest.mark.parametrize(
    ("run", "more", "field"),
    [
        (run_cii, {"year": 2031}, "year"),
        (run_cii, {"distance_nm": 0}, "distance_nm"),
        (run_cii, {"fuel_t": {"HFO": 0}}, "fuel_t"),
        (run_cii, {"fuel_t": [1]}, "fuel_t"),
        (run_cii, {"fuel_t": {"HFO": -1}}, "fuel_t.HFO"),
        (run_cii, {"fuel_t": {"HFO": "3,000"}}, "fuel_t.HFO"),
        (run_cii, {"fuel_t": {"coal": 1}}, "fuel_t.coal"),
        (run_eu, {"scope_share": 50}, "scope_share"),
        (run_eu, {"fuel_t": None, "fuels": []}, "fuels"),
        (run_eu, {"fuels": [{"eu_fuel_class": "MGO", "tonnes": 1}]}, "fuels"),
        (run_eu, {"fuels": [{"eu_fuel_class": "LNG", "tonnes": 1}]}, "fuels.0.engine"),
    ],
)
def test_bad_input_names_its_field(run, more, field):
    with pytest.raises(InvalidFields, match=f"^{field}: "):
        run(**more)


@pytest.mark.parametrize(
    ("countries", "hop_nm", "scope"),
    [
        (["GR", "no"], [], (1, False)),
        (["GR", "GB"], [], (0.5, False)),
        (["TR", "EG"], [], (0, False)),
        (["TR", None], [], (0.5, True)),
        ([], [], (1, True)),
        (["IT", "GR", "TR"], [300, 100], (0.875, False)),
    ],
)
def test_eu_scope(countries, hop_nm, scope):
    assert eu_scope(countries, hop_nm) == scope


def test_the_panel_agrees_with_the_reference_cases():
    figures = panel(ends=("GR", "EG"))
    assert (figures.cii.attained, figures.cii.rating) == (pytest.approx(3.7368), "A")
    assert figures.ets.allowances_t == pytest.approx(1.5 * 3163.1)
    assert figures.fueleu.penalty_eur == pytest.approx(1.5 * 62208.77)
    assert not figures.why_not


@pytest.mark.parametrize(
    ("more", "left_out", "reason"),
    [
        ({"ship": Ship(ship_type="cruise", size=5001, engine="MSD")}, "", ""),
        ({"ship": Ship(ship_type="cruise", size=5000, engine="MSD")}, "fueleu", "above 5,000 GT"),
        (
            {"ship": Ship(ship_type="cruise", size=4999, engine="MSD")},
            "cii ets fueleu",
            "has 4,999 GT",
        ),
        (
            {"ship": Ship(ship_type="oil_tanker", size=4000, engine="MSD")},
            "cii ets fueleu",
            "about 2,600 GT",
        ),
        (
            {"ship": Ship(ship_type="fishing", size=9000, engine="MSD")},
            "cii ets fueleu",
            "type of ship",
        ),
        ({"ship": Ship(ship_type="ferry_pax", size=6000, engine="MSD")}, "cii", "type of ship"),
        (
            {"ship": Ship(ship_type="offshore", size=9000, engine="MSD")},
            "cii ets fueleu",
            "type of ship",
        ),
        (
            {"ship": Ship(ship_type="offshore", size=9000, engine="MSD"), "year": 2027},
            "cii fueleu",
            "type of ship",
        ),
        ({"year": 2022}, "cii ets fueleu", " 202"),
        ({"year": 2024}, "fueleu", "from 2025"),
        ({"year": 2031}, "cii", "beyond 2030"),
        ({"distance_nm": 0}, "cii", "less than 1 nm"),
        ({"ends": ("US", "CN")}, "ets fueleu", "No port"),
    ],
)
def test_the_panel_says_why_a_rule_does_not_apply(more, left_out, reason):
    figures = panel(**more)
    missing = [rule for rule in ("cii", "ets", "fueleu") if getattr(figures, rule) is None]
    assert missing == list(figures.why_not) == left_out.split()
    assert all(reason in text for text in figures.why_not.values())


@pytest.mark.parametrize(
    ("ship_type", "size", "cii_type", "capacity", "name"),
    [
        ("container", 5000, "container", 59_000, "cii_deadweight_t"),
        ("gas_tanker", 80_000, "gas_carrier", 49_600, "cii_deadweight_t"),
        ("gas_tanker", 150_000, "lng_carrier", 93_000, "cii_deadweight_t"),
        ("roro", 10_000, "roro", 20_000, "gross_tonnage"),
    ],
)
def test_a_size_in_another_unit_is_converted_and_can_be_replaced(
    ship_type, size, cii_type, capacity, name
):
    guessed = panel(Ship(ship_type=ship_type, size=size, engine="SSD"))
    assert (guessed.cii.cii_type, guessed.cii.capacity) == (cii_type, pytest.approx(capacity))
    assert f"({name.removeprefix('cii_')})" in guessed.cautions[0]
    given = panel(Ship(ship_type=ship_type, size=size, coefficients={name: 33_000}))
    assert (given.cii.capacity, given.cautions) == (33_000, [])


@pytest.mark.parametrize(
    ("dwt_t", "is_cautioned"), [(5400, False), (5600, True), (10_700, True), (10_800, False)]
)
def test_a_guessed_tonnage_near_the_threshold_is_cautioned(dwt_t, is_cautioned):
    # At 0.65 GT a tonne, 5,000 / 1.4 and 5,000 × 1.4 GT are 5,495 and 10,769 t.
    cautions = panel(Ship(ship_type="oil_tanker", size=dwt_t, engine="MSD")).cautions
    assert any("Whether the rules apply" in text for text in cautions) == is_cautioned


def test_shore_power_is_in_scope_by_the_same_share_as_fuel():
    figures = rules_panel(BULKER, {"HFO": 1e6}, 50_000, 2026, ("GR", "EG"), shore_kwh=1e6)
    assert figures.fueleu.energy_mj == pytest.approx((40.5e6 + 3.6e6) / 2)


def test_lng_slips_by_the_engine_that_burns_it():
    ship = Ship(ship_type="cruise", size=92_000, engine="LNG_DIESEL")
    air = ESTIMATORS["air-emissions"].run({"ship": ship, "route": {"distance_nm": 100}}).result
    pilot_kg = air.fuel_by_type_kg["MGO"]
    burnt = 2.75 + 265 * 0.00011
    co2e_kg = air.fuel_aux_kg * (0.969 * burnt + 28 * 0.031) + air.fuel_boiler_kg * burnt
    co2e_kg += (air.fuel_main_kg - pilot_kg) * (0.998 * burnt + 28 * 0.002)
    co2e_kg += pilot_kg * (3.206 + 28 * 0.00005 + 265 * 0.00018)
    assert air.rules.ets.allowances_t == pytest.approx(co2e_kg / 1000)


def test_far_from_mrv_is_beyond_half_and_twice_the_band():
    low, high = 3.114 * 61.1 / 2, 3.114 * 160.2 * 2
    co2_kg = 100 * np.array([0.99 * low, 1.01 * low, 0.99 * high, 1.01 * high])
    assert is_far_from_mrv("bulk_carrier", 50_000, co2_kg, 100).tolist() == [1, 0, 0, 1]
    assert is_far_from_mrv("bulk_carrier", 3000, co2_kg, 100).tolist() == [0, 0, 0, 1]
    types, sizes = ["gas_tanker", "gas_tanker", "tug"], [20_000, 174_000, 500]
    assert is_far_from_mrv(types, sizes, 200_000, 100).tolist() == [1, 0, 0]
    assert "far above the 190 to 499 kg" in mrv_warning("bulk_carrier", 50_000, 2e5, 100)
    assert mrv_warning("bulk_carrier", 50_000, 2e5, 0) is None


def test_no_typical_ship_is_far_from_mrv():
    for row in table("imo_size_classes"):
        start = float(row["size_from"])
        size = (start + float(row["size_below"] or 1.4 * start or 1000)) / 2
        ship = Ship(ship_type=row["ship_type"], size=size)
        passage = {"ship": ship, "segments": [{"phase": "sea", "distance_nm": 100}]}
        assert not mrv_warnings(ship, ESTIMATORS["air-emissions"].run(passage).result), row


def test_a_voyage_at_sea_has_the_panel_as_an_upper_bound(make_track, ropax):
    rules = voyage_footprint(make_track([21] * 19), ropax).result.rules
    mgo_t = 9 * (21_441.4 * 0.17650 + 1100 * 0.185) / 1000
    assert rules.cii.attained == pytest.approx(3.206e6 * mgo_t / (18_500 * 189), rel=1e-4)
    assert rules.ets.allowances_t == pytest.approx(mgo_t * (3.206 + 0.0014 + 0.0477), rel=1e-4)
    assert (rules.year, rules.scope_share, rules.is_scope_upper_bound) == (2026, 1, True)


def test_a_voyage_takes_its_scope_from_its_calls(make_track, ropax):
    near = nearest_port([23.63, 27.14, 29.87], [37.94, 38.44, 31.18]).row
    piraeus, izmir, alexandria = ((port.x, port.y) for port in ports().geometry.iloc[near])
    at_sea = (25.0, 35.9)
    places = [*[piraeus] * 3, *[at_sea] * 3, *[izmir] * 3, *[at_sea] * 3, *[alexandria] * 3]
    track = make_track([0, 0, 0, 20, 20, 20] * 2 + [0] * 3, place=np.transpose(places))
    result = voyage_footprint(track, ropax).result
    berth_kg = result.air_emissions.by_phase["berth"].fuel_kg
    # One of three equal stays is in the EU; of two equal hops, one counts half and one not at all.
    in_scope_kg = berth_kg / 3 + (result.air_emissions.fuel_kg - berth_kg) / 4
    assert result.rules.scope_share == pytest.approx(in_scope_kg / result.air_emissions.fuel_kg)
    assert not result.rules.is_scope_upper_bound


def test_a_voyage_warns_when_far_from_mrv(make_track, ropax):
    for main_kw, is_warned in ((32_000, False), (120_000, True)):
        warnings = voyage_footprint(make_track([21] * 3), ropax | {"main_kw": main_kw}).warnings
        assert any("EU MRV" in warning for warning in warnings) == is_warned


def test_a_result_stored_without_the_panel_still_opens(make_track, ropax):
    stored = voyage_footprint(make_track([21] * 3), ropax).model_dump(mode="json")
    del stored["result"]["rules"]
    assert Estimate[VoyageResult].model_validate(stored).result.rules is None


@pytest.mark.parametrize(
    ("ship", "route", "told"),
    [
        (
            {"ship_type": "ferry_ropax", "size": 30_000, "ets_island_exemption": "yes"},
            {"from": "GRPIR", "to": "GRHER"},
            "applied on your word",
        ),
        (
            {"ship_type": "container", "size": 14_000},
            {"from": "SGSIN", "via": "EGPSD", "to": "GRPIR"},
            "Only East Port Said",
        ),
    ],
)
def test_a_claim_or_a_port_that_the_lists_do_not_have_is_named(ship, route, told):
    rules = ESTIMATORS["air-emissions"].run({"ship": ship, "route": route}).result.rules
    assert any(told in text for text in rules.cautions)


@pytest.mark.parametrize("name", ["East Port Said", "Tanger Med"])
def test_a_transhipment_port_is_known_by_its_name_in_the_law(name):
    """No call, so half of the whole way from Singapore is in scope."""
    ship, route = {"ship_type": "container", "size": 14_000}, {"from": "SGSIN", "via": name}
    inputs = {"ship": ship, "route": route | {"to": "NLRTM", "berth_hours": 0}}
    assert ESTIMATORS["air-emissions"].run(inputs).result.rules.scope_share == pytest.approx(0.5)


def test_a_ships_exemptions_are_in_the_order_of_the_claims():
    assert tuple(f"{name}_exemption" for name in Claims._fields) == EXEMPTION_FIELDS
