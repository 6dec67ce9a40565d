"""Time air emissions beside cetos, on a track and on a fleet. Exits 1 if a target is missed.

python benchmarks/air_emissions.py

All ships and voyages are synthetic. ecomarpol gives fuel and every pollutant; cetos gives fuel.
"""

import random
import sys
from datetime import UTC, date, datetime, timedelta
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import synthetic_logs
from cetos import ais_adapter, imo
from timing import Work, cpu_s

from ecomarpol.estimators import ESTIMATORS
from ecomarpol.estimators.core.ship_classes import engine_class, size_class
from ecomarpol.gis_layers import Track, read_track

ROUNDS = 5
POINTS, PEER_POINTS, VOYAGES = 1_000_000, 20_000, 10_000
TRACK_TARGET, FLEET_TARGET = 100, 2
DRAUGHT_M = 6.5
Row = dict[str, Any]

FERRY = {
    "ship_type": "ferry_ropax",
    "size": 25_000,
    "main_kw": 32_000,
    "design_speed_kn": 25.5,
    "main_rpm": 600,
    "build_year": 2011,
    "main_fuel": "MGO",
}
# The types that cetos can run, each with its name there and a range of sizes.
TYPES = {
    "bulk_carrier": ("bulk_carrier", 10_000, 250_000),
    "container": ("container", 500, 22_000),
    "general_cargo": ("general_cargo", 2_000, 40_000),
    "oil_tanker": ("oil_tanker", 60_000, 320_000),
    "ferry_pax": ("ferry-pax", 300, 5_000),
    "cruise": ("cruise", 5_000, 200_000),
    "ferry_ropax": ("ferry-ropax", 2_000, 50_000),
    "roro": ("roro", 3_000, 25_000),
    "vehicle": ("vehicle", 20_000, 70_000),
    "yacht": ("yacht", 200, 3_000),
    "tug": ("service-tug", 150, 1_000),
    "fishing": ("miscellaneous-fishing", 150, 3_000),
    "offshore": ("offshore", 1_000, 10_000),
}
FUELS = {"HFO": "HFO", "VLSFO": "HFO", "ULSFO": "HFO", "MGO": "MDO", "LNG": "LNG"}
ABATEMENT = [
    [],
    [],
    [],
    ["scrubber_open"],
    ["scr"],
    ["egr"],
    ["shore_power"],
    ["scr", "shore_power"],
]


def varied_voyage(number: int, draw: random.Random) -> Row:
    """Return a ship unlike any other, on a voyage of its own."""
    ship_type = draw.choice(list(TYPES))
    size = draw.randint(*TYPES[ship_type][1:])
    typical = size_class(ship_type, size)
    design_kn = round(float(typical["avg_design_speed_kn"]) * draw.uniform(0.9, 1.1), 1)
    fuel = draw.choice(list(FUELS))
    return {
        "name": f"Synthetic {number}",
        "ship_type": ship_type,
        "size": size,
        "main_kw": round(float(typical["avg_main_kw"]) * draw.uniform(0.7, 1.3)),
        "design_speed_kn": design_kn,
        "main_rpm": draw.randint(*((400, 900) if fuel == "LNG" else (70, 1500))),
        "build_year": draw.randint(2001 if fuel == "LNG" else 1980, 2025),
        "main_fuel": fuel,
        "abatement": draw.choice(ABATEMENT),
        "distance_nm": round(draw.uniform(20, 5000), 1),
        "eca_percent": draw.choice([0, 30, 100]),
        "speed_kn": round(design_kn * draw.uniform(0.55, 0.9), 1),
        "berth_hours": draw.randint(1, 48),
        "date": str(date(2026, 1, 1) + timedelta(days=draw.randrange(365))),
    }


def cetos_vessel(ship: Row) -> Row:
    engines = 4 if ship["main_kw"] > imo.MAX_ENGINE_POWER_KW else 1
    age = (ship["build_year"] >= 1984) + (ship["build_year"] > 2000)
    engine = engine_class(ship["main_rpm"], ship["main_fuel"], "")
    return {
        "type": TYPES[ship["ship_type"]][0],
        "size": ship["size"],
        "length": 180.0,
        "beam": 27.0,
        "design_speed": ship["design_speed_kn"],
        "design_draft": DRAUGHT_M,
        "double_ended": False,
        "number_of_propulsion_engines": engines,
        "propulsion_engine_power": ship["main_kw"] / engines,
        "propulsion_engine_type": engine.replace("LNG_OTTO_MS", "LNG-Otto-MS"),
        "propulsion_engine_age": imo.ENGINE_AGES[age],
        "propulsion_engine_fuel_type": FUELS[ship["main_fuel"]],
    }


def cetos_profile(voyage: Row) -> Row:
    return {
        "time_anchored": 0.0,
        "time_at_berth": float(voyage["berth_hours"]),
        "legs_manoeuvring": [(5.0, 5.0, DRAUGHT_M)],
        "legs_at_sea": [(voyage["distance_nm"] - 5, voyage["speed_kn"], DRAUGHT_M)],
    }


def cetos_on_track(track: Track) -> Work:
    """Take fixes evenly from the whole track, each with its neighbour, through the AIS adapter."""
    vessel, columns = cetos_vessel(FERRY), (track.lat, track.lon, track.sog_kn, track.time_s)
    pairs = [
        [
            (*fix, datetime.fromtimestamp(time_s, UTC))
            for *fix, time_s in zip(*(one[at : at + 2].tolist() for one in columns), strict=True)
        ]
        for at in range(0, len(track) - 1, len(track) // PEER_POINTS)
    ]

    def work() -> None:
        for pair in pairs:
            for (lat, lon, kn, when), (to_lat, to_lon, to_kn, to_when) in pairwise(pair):
                profile = ais_adapter.guesstimate_voyage_data(
                    *(lat, lon, to_lat, to_lon, DRAUGHT_M, DRAUGHT_M, kn, to_kn, when, to_when),
                    *(vessel["design_speed"], DRAUGHT_M),
                )
                imo.estimate_fuel_consumption(vessel, profile)

    return work


def best_s(*works: Work) -> list[float]:
    """Return the least CPU time of each. They take turns, so that a busy spell slows all alike."""
    rounds = [list(map(cpu_s, works)) for _ in range(ROUNDS)]
    return list(map(min, zip(*rounds, strict=True)))


def report(work: str, ours: float, peers: float, target: int = 0) -> bool:
    is_met = ours / peers >= target
    verdict = f"target {target}: {'met' if is_met else 'MISSED'}" if target else "no target"
    print(f"{work:44}{ours:12,.0f} cetos {peers:8,.0f} {ours / peers:7.1f} times, {verdict}")
    return is_met


def on_a_track() -> bool:
    with TemporaryDirectory() as folder:
        log = synthetic_logs.write(Path(folder, "rmc.nmea"), synthetic_logs.rmc_only, lines=POINTS)
        track = read_track(log)
    ours_s, peer_s = best_s(
        lambda: ESTIMATORS["air-emissions"].run({"ship": FERRY}, track), cetos_on_track(track)
    )
    return report("Track points a second", len(track) / ours_s, PEER_POINTS / peer_s, TRACK_TARGET)


def on_a_fleet() -> bool:
    draw, run = random.Random(1), ESTIMATORS["fleet"].run
    rows = [varied_voyage(number, draw) for number in range(VOYAGES)]
    prepared = [(cetos_vessel(row), cetos_profile(row)) for row in rows]
    result = run({"rows": rows}).result
    if len(result.rows) != VOYAGES:
        sys.exit(f"Some rows were refused: {result.problems[0]}")
    ours_kg = result.totals.fuel_kg
    del result
    peer_kg = sum(imo.estimate_fuel_consumption(*one)["total_kg"] for one in prepared)
    print(f"The fleet's fuel is {ours_kg / peer_kg:.3f} of that by cetos")
    ours, with_rules, peers = (
        VOYAGES / seconds
        for seconds in best_s(
            lambda: run({"rows": rows, "with_rules": False}),
            lambda: run({"rows": rows}),
            lambda: [imo.estimate_fuel_consumption(*one) for one in prepared],
        )
    )
    is_met = report("Voyages a second", ours, peers, FLEET_TARGET)
    report("Voyages a second, with CII, ETS and FuelEU", with_rules, peers)
    return is_met


if __name__ == "__main__":
    sys.exit(0 if all([on_a_track(), on_a_fleet()]) else 1)
