"""A fleet is checked against `air-emissions`, which the reference cases check."""

import gc
import random
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ecomarpol.common.errors import InvalidFields, InvalidInput, TooLarge
from ecomarpol.estimators import ESTIMATORS, Ship, ship_types, validate
from ecomarpol.estimators.core.ship_classes import ENGINES, fuels_for
from ecomarpol.estimators.footprint.air.totals import TimedEmissions
from ecomarpol.estimators.footprint.fleet.intervals import MAX_ROUTES
from ecomarpol.estimators.footprint.fleet.rows import RowChecker
from ecomarpol.estimators.footprint.fleet.voyage import Voyage
from ecomarpol.estimators.tools import fleet as fleet_tool

FERRY = {
    "ship_type": "ferry_ropax",
    "size": 18500,
    "build_year": 2011,
    "main_kw": 32000,
    "design_speed_kn": 25.5,
    "main_rpm": 600,
    "main_fuel": "VLSFO",
    "aux_fuel": "MGO",
}
CROSSING = {"distance_nm": 130, "speed_kn": 21, "berth_hours": 3, "eca_percent": 100}
# The reference voyage, and an hour of the main engine at 5 kn: 21,441.4 × (5 / 21)³ = 289.4 kW,
# at 222.9 g/kWh of fuel and 10.10 × 4.63 g/kWh of NOx. That is 64.5 kg and 13.54 kg.
CROSSING_CO2_KG = 80_177.6 + 3.206 * 64.5
MEASURES = ["scrubber_open", "scr", "egr", "shore_power"]


def fleet(*rows, **inputs):
    return ESTIMATORS["fleet"].run({"rows": list(rows), **inputs})


def random_row(draw):
    engine = draw.choice(list(ENGINES))
    optional = {
        "build_year": draw.choice([1975, 1983, 1984, 1999, 2000, 2001, 2010, 2011, 2024]),
        "main_kw": 10 ** draw.uniform(1.8, 4.8),
        "design_speed_kn": draw.uniform(8, 28),
        "main_rpm": draw.uniform(60, 2500),
        "aux_fuel": draw.choice(fuels_for("AUX")),
        "main_sulphur_pct": draw.uniform(0, 3),
        "aux_sulphur_pct": draw.uniform(0, 1),
        "fuel_switching": "as_entered",
        "abatement": draw.sample(MEASURES, draw.randint(0, 3)),
        "draught_m": draw.uniform(4, 9),
        "design_draught_m": 8,
        "speed_kn": draw.uniform(3, 22),
        "berth_hours": draw.choice([0, 7.5]),
        "manoeuvring_hours": draw.choice([0, 2.5]),
        "eca_percent": draw.choice([0, 35, 100]),
        "date": draw.choice(["2004-01-01", "2013-05-05", "2027-02-01"]),
    }
    row = {name: value for name, value in optional.items() if draw.random() < 0.6}
    if draw.random() < 0.7:
        row |= {"engine": engine, "main_fuel": draw.choice(fuels_for(engine))}
    kind, size = draw.choice(ship_types()).id, 10 ** draw.uniform(2, 5.4)
    return row | {"ship_type": kind, "size": size, "distance_nm": 10 ** draw.uniform(0, 2.5)}


def alone(row, **inputs):
    ship = {name: value for name, value in row.items() if name in Ship.model_fields}
    route = {name: value for name, value in row.items() if name not in ship}
    return ESTIMATORS["air-emissions"].run({"ship": ship, "route": route, **inputs}).result


def numbers_of(figures):
    return {name: value for name, value in dict(figures).items() if isinstance(value, float)}


def assert_each_row_is_as_alone(rows, **inputs):
    result = fleet(*rows, **inputs).result
    singles = [alone(row, **inputs) for row in rows]
    for row, single in zip(result.rows, singles, strict=True):
        for name in (*TimedEmissions.model_fields, "shore_kwh", "fuel_by_type_kg"):
            # A track's clock, in Unix seconds, holds a short leg to about seven figures.
            assert getattr(row, name) == pytest.approx(getattr(single, name), rel=1e-6), row
        assert row.rules.why_not == single.rules.why_not
        for rule in ("cii", "ets", "fueleu"):
            ours, theirs = (numbers_of(getattr(one.rules, rule) or {}) for one in (row, single))
            assert ours == pytest.approx(theirs, rel=1e-6)
    for part in ("by_engine", "by_phase"):
        for key, total in getattr(result.totals, part).items():
            summed = sum(getattr(single, part)[key].nox_kg for single in singles)
            assert total.nox_kg == pytest.approx(summed, rel=1e-6)
    by_type = sum(one.co2_kg for one in result.by_ship_type.values())
    assert by_type == pytest.approx(sum(single.co2_kg for single in singles))


def test_each_row_with_a_distance_equals_the_single_ship_estimate():
    draw = random.Random(5)
    assert_each_row_is_as_alone([random_row(draw) for _ in range(30)])


@pytest.mark.fuzz
def test_a_row_is_the_same_in_any_company():
    draw = random.Random(7)
    rows = [random_row(draw) for _ in range(150)]
    for row, together in zip(rows, fleet(*rows).result.rows, strict=True):
        (apart,) = fleet(row).result.rows
        assert numbers_of(asdict(together)) == pytest.approx(numbers_of(asdict(apart)), rel=1e-12)
        assert together.warnings == apart.warnings


def test_a_users_coefficients_reach_every_row():
    draw = random.Random(6)
    own = {"min_load": 0, "eta_weather": 0.8, "aux_kw.berth": 90, "nox_g_kwh.main.tier_2": 5}
    assert_each_row_is_as_alone([random_row(draw) for _ in range(6)], coefficients=own)


def test_each_row_with_ports_equals_the_single_ship_estimate():
    tanker = {"ship_type": "oil_tanker", "size": 50_000, "build_year": 2022, "date": "2024-03-01"}
    rows = [
        FERRY | {"from": "Piraeus", "to": "Ηράκλειο", "speed_kn": 21},
        FERRY | CROSSING,
        tanker | {"from": "Piraeus", "to": "Ηράκλειο", "berth_hours": 20},
        tanker | {"from": "EGPSD", "to": "NLRTM"},
    ]
    assert_each_row_is_as_alone(rows)


def test_trips_multiply_the_worked_example():
    # The reference voyage: 125 nm at 21 kn, 5 nm at 5 kn and 3 h at berth, under a limit of 0.1%.
    (row,) = fleet({"ship": FERRY, **CROSSING, "trips": 10}).result.rows
    expected = (250_086 + 645, 10 * CROSSING_CO2_KG, 13_987 + 135.4)
    assert (row.fuel_kg, row.co2_kg, row.nox_kg) == pytest.approx(expected, 1e-4)
    assert row.distance_nm == pytest.approx(1300)
    assert row.defaulted == ("engine",)


def test_bad_rows_are_named_and_the_good_ones_run():
    good = FERRY | CROSSING
    estimate = fleet(
        good | {"ship_type": "bulk carier", "size": -1, "name": "Two faults"},
        good,
        good | {"sped_kn": 3},
        FERRY | {"from": "Pireaus", "to": "Heraklion"},
        FERRY,
        FERRY | {"from": "Piraeus"},
        good | {"main_fuel": "METHANOL", "main_rpm": 1800},
        good | {"date": "03/04/2026"},
        "no row",
    )
    result = estimate.result
    said = {(one.row, one.column): one.message for one in result.problems}
    assert list(said) == [
        *[(1, "ship_type"), (1, "size"), (3, "sped_kn"), (4, "from_port"), (5, "distance_nm")],
        *[(6, "to_port"), (7, "main_fuel"), (8, "date"), (9, "")],
    ]
    assert "Did you mean bulk_carrier?" in said[1, "ship_type"]
    assert "Did you mean speed_kn?" in said[3, "sped_kn"]
    assert "GRPIR" in said[4, "from_port"]
    assert "2026-03-04 or 2026-04-03" in said[8, "date"]
    assert result.problems[0].name == "Two faults"
    assert result.rows_left_out == [1, 3, 4, 5, 6, 7, 8, 9]
    assert result.totals.co2_kg == pytest.approx(CROSSING_CO2_KG, rel=1e-5)
    assert "leave out rows 1, 3, 4, 5, 6, 7, 8 and 9" in estimate.warnings[0]


def test_a_fleet_without_a_good_row_is_refused_with_its_faults():
    with pytest.raises(InvalidFields, match="Row 2, size: Is required"):
        fleet(FERRY, {"ship_type": "tug", "distance_nm": 3})


def test_too_many_routes_are_refused_before_any_is_sought():
    rows = [FERRY | {"from": f"Port {n}", "to": "Piraeus"} for n in range(MAX_ROUTES + 1)]
    with pytest.raises(TooLarge, match="200 distinct routes"):
        fleet(*rows)


def test_doubtful_rows_are_warned_of_by_number():
    good = FERRY | CROSSING
    changes = [{}, {"speed_kn": 30}, {"fuel_switching": "as_entered"}, {"main_kw": 400_000}]
    estimate = fleet(*(good | change for change in changes))
    fine, fast, sulphurous, huge = (" ".join(row.warnings) for row in estimate.result.rows)
    assert not fine
    assert "cannot make this speed" in fast
    assert "sulphur limit" in sulphurous
    assert "EU MRV" in huge
    assert any(text.startswith("In row 4") and "MRV" in text for text in estimate.warnings)


def test_a_share_that_looks_like_a_fraction_is_warned_of():
    (row,) = fleet(FERRY | CROSSING | {"eca_percent": 0.5}).result.rows
    assert "read as a percentage" in row.warnings[0]


def test_a_default_that_differs_by_row_is_listed_with_its_range():
    # Table 81 has 1,796 kW for the smallest bulk carriers and 5,941 kW for the next class.
    rows = [{"ship_type": "bulk_carrier", "size": dwt, "distance_nm": 99} for dwt in (5e3, 2e4)]
    listed = {one.name: one.value for one in fleet(*rows).assumptions}
    assert (listed["main_kw"], listed["build_year"]) == ("By row: 1796 to 5941", 2008)


def test_a_rows_own_tonnage_serves_only_that_row():
    feeder = {"ship_type": "container", "size": 1000, "distance_nm": 500}
    own, guessed = fleet(feeder | {"cii_deadweight_t": 14_000}, feeder).result.rows
    assert (own.rules.cii.capacity, guessed.rules.cii.capacity) == pytest.approx((14_000, 11_800))


CELLS = st.sampled_from(
    [
        *[None, "", " ", True, 0, -1, 1, 2.5, 2011, 1e6, 1e300, 10**400, 5e-324, float("nan")],
        *["12,5", "1.500", "1e3", "x", "LNG", "mdo", "Tug", "scr+egr", ["scr"], [["scr"]], {}],
        *["2026-02-30", "31/12/2026", "0001-01-01", "x" * 300],
    ]
)
CHANGES = st.dictionaries(st.sampled_from([*Voyage.model_fields, "Size", "x"]), CELLS, max_size=2)
CHECKER = RowChecker(Voyage)


@settings(max_examples=400)
@given(CHANGES)
def test_quick_checking_agrees_with_the_model(changes):
    def outcome(check):
        try:
            return dict(check(FERRY | CROSSING | changes))
        except InvalidInput as error:
            return error.errors

    assert outcome(CHECKER.check) == outcome(lambda row: validate(Voyage, row))


@settings(max_examples=80)
@given(CHANGES)
def test_no_row_disturbs_another(changes):
    estimate = fleet(FERRY | CROSSING, FERRY | CROSSING | changes)
    assert estimate.result.rows[0].co2_kg == pytest.approx(CROSSING_CO2_KG, rel=1e-5)
    numbers = numbers_of(asdict(estimate.result.rows[-1])).values()
    assert all(0 <= number < float("inf") for number in numbers)


def test_other_threads_keep_their_garbage_collector(monkeypatch):
    seen, compute = [], fleet_tool.fleet_result

    def watched(*arguments, **options):
        seen.append(gc.isenabled())
        return compute(*arguments, **options)

    monkeypatch.setattr(fleet_tool, "fleet_result", watched)
    with ThreadPoolExecutor(1) as server:
        server.submit(fleet, FERRY | CROSSING).result()
    fleet(FERRY | CROSSING)
    assert seen[0]
    assert gc.isenabled()
