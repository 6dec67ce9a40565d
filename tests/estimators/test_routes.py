import json
import tomllib
from datetime import UTC, date, datetime, timedelta
from itertools import pairwise

import numpy as np
import pytest
from geographiclib.geodesic import Geodesic

from ecomarpol.common.errors import InvalidInput
from ecomarpol.estimators import ESTIMATORS, validate
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.footprint.routes.description import Route
from ecomarpol.estimators.footprint.routes.plan import route_track
from ecomarpol.gis_layers import read_track
from ecomarpol.sample_nmea import SAMPLES

AIR = ESTIMATORS["air-emissions"]
FERRY = tomllib.loads(SAMPLES["ferry"].ship_path.read_text(encoding="utf-8"))
BULKER = {"ship_type": "bulk_carrier", "size": 75000, "main_fuel": "VLSFO", "aux_fuel": "VLSFO"}
CRETE = {"from": "Piraeus", "to": "Heraklion"}
POLLUTANTS = ("fuel_kg", "co2_kg", "co2e_kg", "sox_kg", "nox_kg", "pm10_kg", "hours")


def run(route, ship=FERRY, **more):
    return AIR.run({"ship": ship, "route": route, **more}).result


def totals(result):
    return {name: getattr(result, name) for name in POLLUTANTS}


def synthetic_log(path, speed_kn):
    """Sail the sample ferry's waypoints, which owe nothing to the router. Log positions only."""
    waypoints = [(23.6398, 37.9437), (23.614, 37.933), (23.608, 37.915), (24.17, 36.77)]
    waypoints += [(25.163, 35.37), (25.146, 35.3445)]
    lines = [
        Geodesic.WGS84.InverseLine(*start[::-1], *end[::-1]) for start, end in pairwise(waypoints)
    ]
    starts_nm = np.cumsum([0, *(line.s13 / 1852 for line in lines)])
    total_nm, sea_h = starts_nm[-1], (starts_nm[-1] - 5) / speed_kn
    timetable = ([0, 0.5, 0.5 + sea_h, 1 + sea_h], [0, 2.5, total_nm - 2.5, total_nm - 1e-9])
    rows = ["time,lon,lat"]
    for minute in range(round((sea_h + 2) * 60) + 1):
        run_nm = np.interp(minute / 60, *timetable)
        leg = np.searchsorted(starts_nm, run_nm, "right") - 1
        at = lines[leg].Position((run_nm - starts_nm[leg]) * 1852)
        time = datetime(2026, 7, 1, tzinfo=UTC) + timedelta(minutes=minute)
        rows.append(f"{time.isoformat()},{at['lon2']:.6f},{at['lat2']:.6f}")
    path.write_text("\n".join(rows))
    return read_track(path)


@pytest.mark.parametrize(("ship", "speed_kn"), [(FERRY, 21), (BULKER, 12)])
def test_a_route_and_a_log_of_the_same_passage_agree_within_2_percent(tmp_path, ship, speed_kn):
    logged = AIR.run({"ship": ship}, synthetic_log(tmp_path / "log.csv", speed_kn)).result
    assert totals(run(CRETE | {"speed_kn": speed_kn}, ship)) == pytest.approx(totals(logged), 0.02)


def test_a_round_trip_agrees_with_the_sample_log_within_2_percent():
    # The sample cruises at 21 kn, lies 5 h at berth in all, and speeds up over 5 nm.
    logged = AIR.run({"ship": FERRY}, read_track(SAMPLES["ferry"].log_path)).result
    route = {"ports": ["Piraeus", "Heraklion", "Piraeus"], "speed_kn": 21, "berth_hours": 2.5}
    assert totals(run(route | {"date": "2025-07-14"})) == pytest.approx(totals(logged), 0.02)


def test_a_distance_gives_the_worked_example():
    # The estimator's example is the method's: 125 nm at 21 kn, 5 nm at 5 kn, 3 h at berth.
    route = {"distance_nm": 130, "speed_kn": 21, "berth_hours": 3, "eca_percent": 100}
    co2_kg = run(route, AIR.example["ship"]).co2_kg
    # On a route the main engine also runs at 5 kn: 21,441.4 × (5 / 21)³ kW at 222.9 g/kWh.
    assert co2_kg == pytest.approx(72217.4 + 6493.1 + 1467.1 + 3.206 * 64.5, abs=0.2)


def test_the_track_has_a_fix_on_the_edge_of_the_eca():
    route = Route(ports=["Piraeus", "Lisbon"], speed_kn=12)
    track = route_track(route, None, Notes("test"))
    assert np.diff(track.time_s).min() > 0
    moved_nm = track.straight_nm(np.arange(len(track) - 1)).sum()
    assert track.summary().distance_nm == pytest.approx(moved_nm, rel=1e-4)
    inside, outside, _ = run(route, BULKER).route.stretches
    # MEPC.361(79): the line from Cape Trafalgar to Cape Spartel.
    lon, lat = inside.line[-1]
    assert lon == pytest.approx(np.interp(lat, [35.7833, 36.1833], [-5.9167, -6.0333]), abs=0.003)
    assert (inside.in_sox_eca, outside.in_sox_eca, outside.line[0]) == (True, False, (lon, lat))
    # Twice the sulphur, of which 97.753% becomes SO2: 0.5% outside, at most 0.1% inside.
    assert outside.sox_kg / outside.fuel_kg == pytest.approx(2 * 0.97753 * 0.005)
    assert inside.sox_kg / inside.fuel_kg <= 2 * 0.97753 * 0.001 + 1e-9


def test_the_mediterranean_is_an_eca_only_from_may_2025():
    before, after = (run(CRETE | {"departure_date": day}) for day in ("2025-04-01", "2025-05-01"))
    assert before.route.eca_distance_nm == 0
    assert after.route.eca_distance_nm == pytest.approx(after.distance_nm)


def test_each_call_adds_its_time_in_port():
    result = run({"from": "Rafina", "via": "Τήνος; Mykonos", "to": "Paros", "berth_hours": "0,5"})
    assert [port.locode for port in result.route.ports] == ["GRRAF", "GRTIN", "GRJMK", "GRPAS"]
    assert result.by_phase["berth"].hours == pytest.approx(1.5)
    assert result.by_phase["manoeuvring"].hours == pytest.approx(3, abs=0.2)
    assert sum(one.co2_kg for one in result.route.stretches) == pytest.approx(result.co2_kg)


def test_a_second_scenario_and_the_speed_curve_are_runs_of_their_own():
    changes = {"main_fuel": "LNG", "abatement": ["shore_power"]}
    result = run(CRETE | {"speed_kn": 21}, compare=changes | {"speed_kn": 18})
    alone = run(CRETE | {"speed_kn": 18}, FERRY | changes)
    assert totals(result.compare) == pytest.approx(totals(alone))
    point = result.by_speed[2]
    assert totals(point) == pytest.approx(totals(run(CRETE | {"speed_kn": point.speed_kn})))


def test_every_shape_of_a_route_reads_the_same():
    clean = validate(Route, {"from": "A", "via": ["B"], "to": "C", "departure_date": "2026-07-25"})
    assert clean.departure_date == date(2026, 7, 25)
    assert (
        validate(Route, {"Ports": ["A", "B", "C"], "date": "25/07/2026", "speed_kn": "Auto"})
        == clean
    )
    assert validate(Route, json.loads(clean.model_dump_json())) == clean


@pytest.mark.parametrize(
    ("route", "field"),
    [
        ({"from": "Piraeus"}, "route.to"),
        (CRETE | {"via": ["Atlantis Harbour"]}, "route.via"),
        ({"from": "Piraeus", "to": "GRPIR"}, "route.to"),
        ({"from": "GRDSD", "to": "GRPIR"}, "route.from"),
        ({"ports": ["Piraeus"]}, "route.ports"),
        (CRETE | {"distance_nm": 174}, "route.distance_nm"),
        (CRETE | {"departure_date": "01/06/2026"}, "route.departure_date"),
        (CRETE | {"via": ["Paros"] * 31}, "route.via"),
    ],
)
def test_a_bad_route_names_its_field(route, field):
    with pytest.raises(InvalidInput) as refusal:
        run(route)
    assert [error.field for error in refusal.value.errors] == [field]


def test_segments_far_from_the_measured_band_are_flagged_too():
    # 500 MW at 14 kn is some 20 t of CO2 a mile, which no ro-pax in MRV comes near.
    ship = {"ship_type": "ferry_ropax", "size": 30000, "main_kw": 500_000, "design_speed_kn": 15}
    segments = [{"phase": "sea", "distance_nm": 100, "speed_kn": 14}]
    estimate = ESTIMATORS["air-emissions"].run({"ship": ship, "segments": segments})
    assert any("MRV" in warning for warning in estimate.warnings)
