"""The power model at its ends, and the ranges of its results."""

import math
import tomllib
from importlib.resources import files

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ecomarpol.estimators import ESTIMATORS
from ecomarpol.estimators.tables import table
from ecomarpol.gis_layers import read_track
from support.traffic import HEADER, inventory_of, sailing

run = ESTIMATORS["air-emissions"].run
FERRY = {"ship_type": "ferry_ropax", "size": 30_000}
OWN = FERRY | {"main_kw": 30_000, "design_speed_kn": 24}
MARGIN = 1 / (0.909 * 0.917)  # Table 44: weather and fouling of a ro-pax
CRETE = {"from": "Piraeus (GRPIR)", "to": "Heraklion (GRHER)"}


def open_sea(ship, speed_kn, **more):
    route = {"distance_nm": 100, "speed_kn": speed_kn, "manoeuvring_hours": 0, "berth_hours": 0}
    return run({"ship": ship, "route": route, **more})


def typical(estimate):
    found = {one.name: one.value for one in estimate.assumptions}
    return found["main_kw"], found["design_speed_kn"]


@pytest.mark.parametrize(
    ("ship", "fast_kn", "slow_kn"),
    [
        (FERRY, 24, 21),
        ({"ship_type": "oil_tanker", "size": 110_000}, 15, 13.5),
        ({"ship_type": "bulk_carrier", "size": 60_000}, 14, 13),
        ({"ship_type": "container", "size": 8000}, 16, 9),
    ],
)
def test_a_guessed_ship_follows_the_cubic_law_at_both_ends(ship, fast_kn, slow_kn):
    answer = open_sea(ship, fast_kn, compare={"speed_kn": slow_kn})
    fast, slow = answer.result, answer.result.compare
    assert slow.energy_main_kwh / fast.energy_main_kwh == pytest.approx((slow_kn / fast_kn) ** 2)
    assert slow.fuel_kg < fast.fuel_kg
    assert (fast.capped_load_hours, slow.low_load_hours, answer.warnings) == (0, 0, [])


def test_a_raised_guess_is_listed():
    answer = open_sea(FERRY, 24)
    main_kw, design_kn = typical(answer)
    needed_kw = main_kw * MARGIN * (24 / design_kn) ** 3
    assert answer.result.energy_main_kwh == pytest.approx(
        needed_kw * 100 / 24, rel=1e-4
    )  # 6 digits
    assert "main_kw_raised" in [one.name for one in answer.assumptions]


def test_a_known_engine_makes_the_speed_within_its_power():
    air = open_sea(FERRY | {"main_kw": 67_000}, 28).result
    assert air.capped_load_hours == 0
    assert 0.6 * 67_000 < air.energy_main_kwh / air.hours < 0.98 * 67_000


def test_min_load_gives_the_studys_cut_off_back():
    # 5 kn of 24 is a load of 1.1%.
    on, off = (open_sea(OWN, 5, coefficients=own).result for own in ({}, {"min_load": 0.07}))
    assert on.energy_main_kwh == pytest.approx(30_000 * MARGIN * (5 / 24) ** 3 * 20)
    assert (off.energy_main_kwh, off.low_load_hours) == (0, pytest.approx(20))


def test_segments_keep_the_studys_cut_off_and_cap():
    segments = [{"phase": "sea", "hours": 1, "speed_kn": kn} for kn in (5, 30)]
    answer = run({"ship": FERRY, "segments": segments})
    assert answer.result.energy_main_kwh == pytest.approx(0.98 * typical(answer)[0])


def test_a_fleet_and_an_inventory_count_the_engine_at_any_load(tmp_path):
    row = OWN | {"distance_nm": 100, "speed_kn": 5, "manoeuvring_hours": 0}
    totals = ESTIMATORS["fleet"].run({"rows": [row]}).result.totals
    assert totals.energy_main_kwh == pytest.approx(30_000 * MARGIN * (5 / 24) ** 3 * 20)
    logs = {"a.csv": [HEADER, *sailing([0, 60])]}
    ships = ["mmsi,ship_type,size,design_speed_kn", f"{logs['a.csv'][1][:9]},container,8000,40"]
    on, off = (
        inventory_of(tmp_path, logs, ships=ships, coefficients=own).result.totals["fuel_kg"]
        for own in ({}, {"min_load": 0.07})
    )
    assert on > off


@pytest.mark.parametrize(
    "ship", [OWN, FERRY | {"design_speed_kn": 24}, FERRY | {"main_kw": 20_000}]
)
@pytest.mark.parametrize(("speed_kn", "other_kn"), [(30, 18), (18, 30)])
def test_an_impossible_speed_is_said_first_and_compared_with_nothing(ship, speed_kn, other_kn):
    answer = open_sea(ship | {"imo": 9000000}, speed_kn, compare={"speed_kn": other_kn})
    assert "cannot make 30 kn" in answer.warnings[0]
    assert answer.result.compare is None
    assert all(one.speed_kn < 30 for one in answer.result.by_speed if one.speed_kn != speed_kn)


def test_a_route_at_walking_pace_is_under_way():
    air = run({"ship": OWN, "route": CRETE | {"speed_kn": 2}}).result
    expected_kwh = 30_000 * MARGIN * (2 / 24) ** 3 * air.distance_nm / 2
    assert air.energy_main_kwh == pytest.approx(expected_kwh, rel=1e-3)


@st.composite
def ships(draw):
    row = draw(st.sampled_from(table("imo_size_classes")))
    own = {
        "main_kw": float(row["avg_main_kw"]) * draw(st.floats(0.3, 4)),
        "design_speed_kn": float(row["avg_design_speed_kn"]) * draw(st.floats(0.6, 1.6)),
    }
    given_names = draw(st.sets(st.sampled_from(sorted(own))))
    size = max(float(row["size_from"] or 0), 100)
    return {"ship_type": row["ship_type"], "size": size} | {k: own[k] for k in given_names}


@settings(max_examples=120, derandomize=True, deadline=None)
@given(
    ships(),
    st.sampled_from([{"distance_nm": 20}, {"distance_nm": 3000, "eca_percent": 40}, CRETE]),
    st.floats(1, 50),
    st.floats(1.02, 1.5),
)
def test_main_engine_fuel_per_mile_rises_with_speed(ship, way, speed_kn, faster):
    slow, fast = (
        run({"ship": ship, "route": way | {"speed_kn": kn}}).result
        for kn in (speed_kn, speed_kn * faster)
    )
    assert 0 < slow.fuel_main_kg / slow.distance_nm < fast.fuel_main_kg / fast.distance_nm


def width(ends):
    return ends.high / ends.low


def test_the_range_of_a_known_ship_is_the_error_against_eu_mrv():
    """With nothing guessed, only Table 92 is left: reefers of this class came out 50.5% high."""
    own = {"eta_weather": 0.9, "eta_fouling": 0.9, "aux_kw.sea": 900, "draught_ratio": 1}
    ship = {"ship_type": "reefer", "size": 12_000, "main_kw": 11_000, "design_speed_kn": 20}
    air = open_sea(ship, 16, coefficients=own | {"boiler_kw.sea": 0}).result
    for key in ("fuel_kg", "co2_kg"):
        assert air.ranges[key].low == pytest.approx(getattr(air, key) * 1_423_901 / 2_142_703)
        assert 1.1 < air.ranges[key].high / getattr(air, key) < 1.13  # the Study 11% low


def test_each_guess_widens_the_range():
    guessed, known = (open_sea(ship, 18).result for ship in (FERRY, OWN))
    for key in ("fuel_kg", "co2_kg", "nox_kg", "sox_kg"):
        assert guessed.ranges[key].low < getattr(guessed, key) < guessed.ranges[key].high
        assert width(guessed.ranges[key]) > width(known.ranges[key])
    more = OWN | {"build_year": 2005, "main_sulphur_pct": 0.4, "aux_sulphur_pct": 0.1}
    fuller = open_sea(more, 18).result.ranges
    assert width(fuller["nox_kg"]) < width(known.ranges["nox_kg"])
    assert width(fuller["sox_kg"]) < width(known.ranges["sox_kg"])


def test_a_guessed_power_adds_to_the_range_in_squares():
    guessed = open_sea(FERRY | {"design_speed_kn": 24}, 18)
    main_kw = next(one.value for one in guessed.assumptions if one.name == "main_kw")
    air, known = guessed.result, open_sea(OWN | {"main_kw": main_kw}, 18).result
    of_power = math.log(1 + 0.33 * air.fuel_main_kg / air.fuel_kg)
    of_rest = math.log(known.ranges["fuel_kg"].high / known.fuel_kg)
    expected_kg = air.fuel_kg * math.exp(math.hypot(of_power, of_rest))
    assert air.ranges["fuel_kg"].high == pytest.approx(expected_kg)
    assert air.ranges["fuel_kg"].matters_most == "main_kw"


@pytest.mark.parametrize(
    ("ship", "told"),
    [
        ({"ship_type": "container", "size": 9990, "gross_tonnage": 9990}, "9,990 GT is far from"),
        ({"ship_type": "container", "size": 9990, "length_m": 140}, "such a ship of 140 m"),
        ({"ship_type": "oil_tanker", "size": 30_000, "gross_tonnage": 30_000}, "both 30,000"),
    ],
)
def test_gross_tonnage_given_as_the_size_gets_a_warning(ship, told):
    assert told in open_sea(ship, 12).warnings[0]


@pytest.mark.parametrize(
    ("heading", "is_fuel"),
    [
        *((one, True) for one in ("M/E HFO CONS", "ME_Consumption_MGO", "FOC", "Καύσιμα (t)")),
        *((one, False) for one in ("Fuel type", "Info", "Wind force", "Constant")),
    ],
)
def test_a_logs_fuel_columns_are_not_ignored_in_silence(tmp_path, heading, is_fuel):
    lines = [f"time,lat,lng,{heading}", *(f"2026-07-01 0{h}:00,36.{h},24,1.5" for h in (0, 1))]
    (path := tmp_path / "noon.csv").write_text("\n".join(lines), encoding="utf-8")
    warnings = run({"ship": OWN}, read_track(path)).warnings
    assert any(f"were not used: {heading}." in text for text in warnings) == is_fuel


def test_the_sample_ferry_burns_more_when_manoeuvring_than_at_berth():
    samples = files("ecomarpol.sample_nmea")
    ship = tomllib.loads((samples / "ferry.toml").read_text(encoding="utf-8"))
    answer = run({"ship": ship}, read_track(samples / "piraeus-heraklion-synthetic.nmea"))
    berth, harbour = (answer.result.by_phase[key] for key in ("berth", "manoeuvring"))
    assert harbour.fuel_kg / harbour.hours > berth.fuel_kg / berth.hours
    assert not [text for text in answer.warnings if "counts it as off" in text]


@pytest.mark.parametrize(
    ("own", "main_kw", "is_told"),
    [
        ({}, 8177 / (0.867 * 0.917) * (16 / 14.3) ** 3, False),  # Table 81's class, uncapped
        ({"main_kw": 7000}, 0.98 * 7000, False),
        ({"main_kw": 7000, "design_speed_kn": 14}, 0.98 * 7000, True),
    ],
)
def test_a_logged_speed_moves_a_guess_but_never_a_given_power(tmp_path, own, main_kw, is_told):
    lines = ["time,lat,lon,sog", "2026-07-01 00:00,34,20,16", "2026-07-01 01:00,34.2667,20,16"]
    (path := tmp_path / "log.csv").write_text("\n".join(lines))
    answer = run({"ship": {"ship_type": "bulk_carrier", "size": 50_000} | own}, read_track(path))
    assert answer.result.energy_main_kwh == pytest.approx(main_kw, rel=0.01)
    assert ["more power than" in text for text in answer.warnings] == [True] * is_told


def test_a_speed_that_no_such_ship_makes_is_questioned_first():
    warnings = open_sea({"ship_type": "bulk_carrier", "size": 60_000}, 40).warnings
    assert warnings[0].startswith("40 kn is far above the 14.4 kn")  # Table 81


def test_a_fleet_and_an_inventory_lead_with_what_moves_them_most(tmp_path):
    """A guessed power may be 0.75 to 1.33 times as large, and the main engine's fuel with it."""
    fleet = ESTIMATORS["fleet"].run({"rows": [FERRY | {"distance_nm": 100}] * 2})
    totals = fleet.result.totals
    (power,) = (one for one in fleet.leading_assumptions if one.assumption == "main_kw")
    key = power.figure.removeprefix("totals.")
    assert power.high - power.low == pytest.approx(0.58 * getattr(totals.by_engine["main"], key))
    logs = {"a.csv": [HEADER, *sailing([0, 60])], "b.csv": [HEADER, *sailing([0, 60], mmsi=2)]}
    one, two = (
        inventory_of(tmp_path, some).estimate.leading_assumptions
        for some in ({"a.csv": logs["a.csv"]}, logs)
    )
    assert len(one) == 3
    assert [lead.high for lead in two] == pytest.approx([2 * lead.high for lead in one])


def test_a_log_over_land_is_questioned_first(tmp_path):
    lines = ["time,lat,lon", *(f"2026-07-01 0{h}:00,24.{h},28" for h in (0, 1, 2))]
    (path := tmp_path / "sahara.csv").write_text("\n".join(lines))
    assert "over dry land" in run({"ship": OWN}, read_track(path)).warnings[0]


def test_a_routes_footprint_knows_a_call_with_no_time_at_berth():
    route = {"from": "GRHER", "via": "Paros", "to": "GRPIR", "berth_hours": 0}
    rules = ESTIMATORS["route-footprint"].run({"ship": OWN, "route": route}).result.rules
    assert rules.ets is None  # both voyages touch a listed island
    assert rules.exemptions


BULKER = {"ship_type": "bulk_carrier", "size": 80_000}


@pytest.mark.parametrize("ship", [BULKER | {"main_kw": 9500}, BULKER, FERRY | {"main_kw": 9000}])
@pytest.mark.parametrize("speeds_kn", [(14, 12), (12, 14), (15.5, 13)])
def test_two_scenarios_are_of_one_ship_whose_listed_figures_repeat_them(ship, speeds_kn):
    first_kn, second_kn = speeds_kn
    answer = open_sea(ship, first_kn, compare={"speed_kn": second_kn})
    air = answer.result
    assert air.compare.energy_main_kwh / air.energy_main_kwh == pytest.approx(
        (second_kn / first_kn) ** 2
    )
    listed = {one.name: one.value for one in answer.assumptions}
    known = ship | {name: listed[name] for name in ("main_kw", "design_speed_kn") if name in listed}
    again = open_sea(known, first_kn, compare={"speed_kn": second_kn}).result
    assert again.compare.energy_main_kwh == pytest.approx(air.compare.energy_main_kwh, rel=1e-4)


def test_a_design_speed_that_a_given_power_raises_is_told():
    assert "raised from 14.4 to" in open_sea(BULKER | {"main_kw": 9500}, 14).warnings[0]


def test_an_impossible_speed_is_told_by_the_cubic_law():
    # 9,500 kW / (0.867 × 0.917) × (25 / 14)³ is 68,043 kW.
    warning = open_sea(BULKER | {"main_kw": 9500, "design_speed_kn": 14}, 25).warnings[0]
    assert "takes 68,000 kW" in warning


@pytest.mark.parametrize(
    ("own", "told"),
    [
        ({"engine": "SSD", "main_rpm": 1800}, "of class HSD"),
        ({"build_year": 2030}, "built in 2030"),
    ],
)
def test_contradictory_machinery_gets_a_warning(own, told):
    assert told in open_sea(BULKER | own, 11).warnings[0]
