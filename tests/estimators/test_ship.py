"""One description of a ship serves every estimator."""

import pytest

from ecomarpol.common.errors import InvalidFields, InvalidInput
from ecomarpol.estimators import ESTIMATORS, Ship, validate, voyage_footprint
from ecomarpol.gis_layers import read_track
from ecomarpol.sample_nmea import SAMPLES

ROPAX = {"ship_type": "ferry_ropax", "size": 30_000, "main_kw": 30_000, "wetted_area_m2": 4000}
ROPAX |= {"crew": 80, "passenger_capacity": 1800, "occupancy_percent": 50}
FEEDER = {"ship_type": "container", "size": 1000}
YEAR = {"year": 2026, "fuel_t": {"HFO": 3000}}
NOT_ABOUT_A_SHIP = {"accident-risk", "area-report", "drift", "spill-cost"}
SHIP_MEANS_TANKS = {"oil-outflow", "outflow-sweep", "fuel-tank-outflow"}
SHIP_MEANS_TANKS |= {"risk-index", "regional-risk"}


def run(name, ship, **inputs):
    return ESTIMATORS[name].run({"ship": ship, **inputs})


def faults(call):
    with pytest.raises(InvalidFields) as refusal:
        call()
    return [error.field for error in refusal.value.errors]


@pytest.fixture(scope="module")
def ferry_track():
    return read_track(SAMPLES["ferry"].log_path)


@pytest.mark.parametrize(
    "name", sorted(ESTIMATORS.keys() - NOT_ABOUT_A_SHIP - SHIP_MEANS_TANKS - {"fleet"})
)
def test_every_estimator_about_a_ship_takes_one_beside_its_example(name):
    ship = ROPAX | {"imo": 9398682, "mmsi": 241000001, "name": "Invented"}
    estimate = ESTIMATORS[name].run({"ship": ship} | ESTIMATORS[name].example)
    assert estimate.inputs["ship"]["ship_type"] == "ferry_ropax"


@pytest.mark.parametrize(
    ("name", "inputs", "figure", "expected"),
    [
        # (0.1313 × 30,000 + 373.4) L a day, for a passenger ship
        ("bilge", {"duration_days": 1}, "produced_l", 4312.4),
        # 80 + 1800 / 2 people, with 4.4 + 16 + 1.7 g each
        ("grey-water", {"duration_h": 24}, "nitrogen_after_treatment_g", 21_658),
        ("stern-tube", {"duration_h": 9}, "oil_l", 2.25),  # 6 L a day for a ro-pax
        # 5e-14 s/m × (10.289 m/s)² × 32,400 s × 4000 m² × 2440 kg/m³
        ("antifouling-erosion", {"speed_kn": 20, "duration_h": 9}, "total_kg", 1.6738),
        ("paint-thickness", {"paint_volume_l": 2000}, "wet_mm", 0.5),
        ("ballast", {"cargo_loaded_t": 100}, "capacity_t", 0.33 * 0.25 * 30_000),
        # 3000 t × 3.114 over 30,000 GT and 50,000 nm
        ("cii", YEAR | {"distance_nm": 50_000}, "attained", 6.228),
    ],
)
def test_a_ship_stands_for_the_single_fields(name, inputs, figure, expected):
    assert getattr(run(name, ROPAX, **inputs).result, figure) == pytest.approx(expected, rel=1e-4)


def test_a_single_field_goes_before_the_ship():
    result = run("biocide", ROPAX, wetted_area_m2=1000, duration_h=24).result
    assert result.total_g["copper"] == pytest.approx(0.01 * 24.5 * 1000)


def test_what_is_guessed_for_a_ship_is_listed_and_nothing_else():
    guessed = run("bilge", FEEDER, duration_days=1)
    assert [one.estimators for one in guessed.assumptions if one.name == "main_kw"] == [["bilge"]]
    given = run("bilge", FEEDER, duration_days=1, main_engine_kw=9000)
    assert "main_kw" not in [one.name for one in given.assumptions]


def test_a_ships_coefficients_count_and_give_way_to_those_beside_it():
    ship = ROPAX | {"coefficients": {"stern_tube_l_day": 10}}
    assert run("stern-tube", ship, duration_h=24).result.oil_l == 10
    beside = {"stern_tube_l_day": 2}
    assert run("stern-tube", ship, duration_h=24, coefficients=beside).result.oil_l == 2


def test_a_fault_is_named_within_the_ship_and_a_lack_without_one():
    assert faults(lambda: run("bilge", ROPAX | {"size": -1}, duration_days=1)) == ["ship.size"]
    lacking = faults(lambda: ESTIMATORS["bilge"].run({"duration_days": 1}))
    assert lacking == ["ship_group", "main_engine_kw"]
    tug = {"ship_type": "tug", "size": 400}
    assert faults(lambda: run("cii", tug, **YEAR, distance_nm=1)) == ["ship.ship_type"]


def test_single_estimators_agree_with_the_voyage(ferry_track):
    ship = ROPAX | {"abatement": ["scrubber_open"], "design_speed_kn": 27}
    whole = voyage_footprint(ferry_track, ship).result
    for name in ("antifouling-erosion", "biocide", "bilge", "grey-water", "scrubber", "stern-tube"):
        alone = ESTIMATORS[name].run({"ship": ship}, ferry_track).result
        assert alone.figures() == pytest.approx(getattr(whole, name.replace("-", "_")).figures())
    assert ESTIMATORS["voyage"].run({"ship": ship}, ferry_track).result == whole


def test_a_scrubber_at_rest_washes_the_auxiliaries_and_the_boiler():
    own = {"aux_kw.sea": 1500, "boiler_kw.sea": 500}
    ship = ROPAX | {"abatement": ["scrubber_closed"], "coefficients": own}
    result = run("scrubber", ship, duration_h=10, speed_kn=0).result
    assert (result.mode, result.energy_mwh) == ("closed_loop", pytest.approx(20))


def test_a_hull_and_a_tow_follow_the_main_dimensions():
    own = {"lpp_per_length": 0.9, "block_coefficient": 0.5}
    ship = FEEDER | {"length_m": 100, "breadth_m": 20, "draught_m": 5, "coefficients": own}
    # Denny-Mumford: 1.7 × 90 × 5 + 0.5 × 90 × 20
    assert run("wetted-surface", ship).result.wetted_area_m2 == pytest.approx(1665)
    typed = {"length_m": 90, "beam_m": 20, "draught_m": 5, "ship_type": "container"}
    assert run("towing", ship).result == ESTIMATORS["towing"].run(typed).result


@pytest.mark.parametrize(
    ("given", "capacity_t"),
    [
        ({}, 11_800),
        ({"deadweight_t": 13_000}, 13_000),
        ({"deadweight_t": 13_000, "coefficients": {"cii_deadweight_t": 14_000}}, 14_000),
    ],
)
def test_the_coefficient_goes_before_the_deadweight_and_that_before_a_guess(
    ferry_track, given, capacity_t
):
    rules = voyage_footprint(ferry_track, FEEDER | given).result.rules
    assert (rules.cii.capacity, bool(rules.cautions)) == (pytest.approx(capacity_t), not given)
    alone = run("cii", FEEDER | given, **YEAR, distance_nm=50_000).result
    assert alone.capacity == pytest.approx(capacity_t)


@pytest.mark.parametrize(
    ("given", "is_covered"),
    [
        ({"gross_tonnage": 4999}, False),
        ({"gross_tonnage": 5001}, True),
        ({"gross_tonnage": 9000, "coefficients": {"gross_tonnage": 4000}}, False),
    ],
)
def test_the_gross_tonnage_decides_whether_the_carbon_rules_apply(ferry_track, given, is_covered):
    assert bool(voyage_footprint(ferry_track, FEEDER | given).result.rules.ets) == is_covered
    result = run("eu-compliance", FEEDER | given, **YEAR).result
    assert (result.ets_allowances_t > 0, result.fueleu_penalty_eur > 0) == (is_covered, is_covered)


@pytest.mark.parametrize(
    ("given", "rule", "is_ever_permitted"),
    [
        ({}, "I-15-in", True),
        ({"bilge_equipment": "oil_filter_15ppm_auto_stop"}, "I-15-in", True),
        # The Mediterranean is a special area, which asks for the automatic stop.
        ({"bilge_equipment": "oil_filter_15ppm"}, "I-15-in", False),
        ({"bilge_equipment": "none"}, "I-15-in", False),
        ({"bilge_equipment": "oil_filter_15ppm", "gross_tonnage": 399}, "I-15-small", True),
    ],
)
def test_equipment_and_tonnage_choose_the_bilge_rule(ferry_track, given, rule, is_ever_permitted):
    bilge = voyage_footprint(ferry_track, FEEDER | given).result.marpol.streams["bilge_water"]
    assert ([one.rule_id for one in bilge.rules], bilge.permitted_s > 0) == (
        [rule],
        is_ever_permitted,
    )


@pytest.mark.parametrize(
    ("galley", "streams"),
    [
        (None, ["food_waste_ground", "food_waste"]),
        ("grinder", ["food_waste_ground"]),
        ("none", ["food_waste"]),
    ],
)
def test_the_galley_chooses_the_stream_of_food_waste(ferry_track, galley, streams):
    marpol = voyage_footprint(ferry_track, FEEDER | {"galley_equipment": galley}).result.marpol
    assert list(marpol.streams) == ["bilge_water", "sewage", *streams]


@pytest.mark.parametrize("imo", [9398682, "9398682", "IMO 9398682", "9.398.682", 9398682.0])
@pytest.mark.parametrize("mmsi", [241000001, "241 000 001", "241000001.0"])
def test_identity_is_read_as_people_write_it(imo, mmsi):
    ship = validate(Ship, FEEDER | {"IMO": imo, "MMSI": mmsi})
    assert (ship.imo, ship.mmsi) == (9398682, "241000001")


def test_a_number_of_the_wrong_length_is_refused():
    given = FEEDER | {"imo": 939868, "mmsi": "2.41E+08"}
    assert faults(lambda: validate(Ship, given)) == ["imo", "mmsi"]


@pytest.mark.parametrize(
    ("given", "words"),
    [
        # 9×7 + 3×6 + 9×5 + 8×4 + 6×3 + 8×2 = 192, so the last digit must be 2.
        ({"imo": 9398683}, "check digit"),
        ({"deadweight_t": 70}, "70 DWT is far from the 7,500 DWT"),
        ({"gross_tonnage": 18_000}, "both 30,000 and 18,000 GT"),
    ],
)
def test_figures_that_contradict_each_other_get_a_warning(given, words):
    assert run("stern-tube", ROPAX | {"imo": 9398682}, duration_h=1).warnings == []
    (warning,) = run("stern-tube", ROPAX | given, duration_h=1).warnings
    assert words in warning


def test_the_tonnage_of_the_types_own_unit_may_stand_for_the_size():
    tonnages = {"gross_tonnage": 33_000, "deadweight_t": 60_000}
    assert validate(Ship, {"ship_type": "Bulk carrier"} | tonnages).size == 60_000
    assert validate(Ship, {"ship_type": "cruise"} | tonnages).size == 33_000
    assert faults(lambda: validate(Ship, {"ship_type": "container"} | tonnages)) == ["size"]


def test_a_fleet_gives_discharges_for_the_time_of_all_its_trips():
    row = ROPAX | {"distance_nm": 180, "speed_kn": 20, "trips": 2, "imo": 9398682}
    row |= {"berth_hours": 0, "manoeuvring_hours": 0}
    result = ESTIMATORS["fleet"].run({"rows": [row, row], "with_discharges": True}).result
    # Two crossings of 9 h, at the rates of the single estimators above.
    expected = {"copper_g": 980 * 0.75, "paint_kg": 2 * 1.6738, "scrubber_water_m3": 0}
    assert {key: result.rows[0].discharges[key] for key in expected} == pytest.approx(
        expected, 1e-4
    )
    assert result.discharges["nitrogen_g"] == pytest.approx(2 * 21_658 * 0.75)


def test_a_fleets_table_gives_identity_and_runs_without_a_number_that_is_none(tmp_path):
    (table := tmp_path / "fleet.csv").write_text(
        "IMO No,MMSI,ship_type,size,Deadweight,distance_nm\n"
        "IMO 9398682,241000001,container,1000,13000,500\n"
        "n/a,2.41E+08,container,1000,,500\n"
    )
    estimate = ESTIMATORS["fleet"].run({}, table=table)
    assert [(row.imo, row.mmsi, row.rules.cii.capacity) for row in estimate.result.rows] == [
        (9398682, "241000001", 13_000),
        (None, None, pytest.approx(11_800)),
    ]
    assert sum("no such number" in warning for warning in estimate.warnings) == 2


def test_a_fleets_table_has_the_fields_that_bear_on_discharges_when_those_are_asked(tmp_path):
    (table := tmp_path / "fleet.csv").write_text(
        "ship_type,size,distance_nm,speed_kn,berth_hours,manoeuvring_hours,crew,sewage_treatment\n"
        "container,1000,240,10,0,0,40,landed\n"
    )
    result = ESTIMATORS["fleet"].run({"with_discharges": "true"}, table=table).result
    assert result.discharges["nitrogen_g"] == pytest.approx(40 * (4.4 + 1.7))  # a day, less sewage


def test_a_ship_without_a_filter_lands_its_bilge_water():
    result = run("bilge", ROPAX | {"bilge_equipment": "none"}, duration_days=1).result
    assert (result.discharged_l, result.oil_g, result.ashore_l) == (0, 0, pytest.approx(4312.4))


def test_what_a_ship_lacks_for_an_estimator_is_named():
    assert faults(lambda: run("scrubber", FEEDER, duration_h=1)) == ["mode"]
    assert "length, breadth and draught" in run("towing", FEEDER).warnings[0]
    with pytest.raises(InvalidInput, match="length, breadth and draught"):
        run("towing", FEEDER, distance_nmi=500)
