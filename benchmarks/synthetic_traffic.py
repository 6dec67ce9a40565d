"""Synthetic AIS: ships of many kinds that shuttle between Mediterranean ports on real lanes.

No ship sailed it. Each vessel's track runs through four files: two plain tables, one in gzip, and
an NMEA feed. It has stays in port, silences, repeated reports, spikes and missing descriptions.
"""

import gzip
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import IO, Any

import numpy as np
import pyais
from synthetic_logs import FIRST_MMSI, START_S, Text, ended, filled, payload_of, tag_block_of

from ecomarpol.common.arrays import Floats, Ints, blocks
from ecomarpol.gis_layers.geography.geodesy import distance_nm
from ecomarpol.gis_layers.harbours.search import find_port
from ecomarpol.gis_layers.routes.network import sea_path

POSITIONS_PER_VESSEL = 20_000
FILES = ("part-1.csv", "part-2.csv.gz", "part-3.nm4", "part-4.csv")
_INTERVAL_S = 60
_FIRST_S = -7 * 86_400  # before START_S, so that the month turns
_HUBS = ("Piraeus", "Valencia", "Genoa", "Port Said")
_PORTS = ("Heraklion", "Naxos", "Thessaloniki", "Limassol", "Marseille", "Trieste", "Algiers")
_KINDS = (  # AIS type, shortest and longest in m, length over breadth, slowest and fastest in kn
    (70, 80, 145, 6.5, 9, 13),
    (70, 170, 290, 6.3, 11, 14),
    (71, 170, 399, 6.8, 16, 20),
    (80, 90, 330, 5.8, 10, 14),
    (80, 90, 250, 5.8, 10, 14),
    (60, 70, 210, 6.0, 14, 23),
    (40, 30, 85, 3.8, 24, 32),
    (52, 24, 38, 2.9, 7, 11),
    (30, 15, 40, 3.6, 6, 10),
    (0, 0, 0, 1, 5, 9),
)
_HEADER = b"MMSI,BaseDateTime,LAT,LON,SOG,COG,VesselName,VesselType,Length,Width\n"
_ROW = "#########,2024-##-##T##:##:##,##.#####,+##.#####,##.#,###.#,SYNTHETIC ####,##,###,##\n"


@dataclass(frozen=True)
class _Fleet:
    ais_type: Ints
    length_m: Ints
    breadth_m: Ints
    speed_kn: Floats
    stay_h: Floats
    start_h: Floats


def write_traffic(folder: Path, positions: int) -> list[Path]:
    random = np.random.default_rng(positions)
    count = max(positions // POSITIONS_PER_VESSEL, 1)
    kind = np.array(_KINDS)[np.arange(count) % len(_KINDS)].T
    length_m = random.uniform(kind[1], kind[2])
    fleet = _Fleet(
        kind[0].astype(int),
        length_m.astype(int),
        (length_m / kind[3]).astype(int),
        random.uniform(kind[4], kind[5]),
        random.uniform(4, 40, count),
        random.uniform(0, 1000, count),
    )
    steps = POSITIONS_PER_VESSEL // len(FILES)
    for nth, name in enumerate(FILES):
        path, is_table = folder / name, ".csv" in name
        file: IO[bytes] | gzip.GzipFile
        with gzip.open(path, "wb", 1) if name.endswith(".gz") else path.open("wb") as file:
            file.write(_HEADER if is_table else _static_messages(fleet))
            for reports in _reports(fleet, nth * steps, steps, random):
                file.write((_rows(fleet, *reports) if is_table else _lines(*reports)).tobytes())
    return [folder / name for name in FILES]


@cache
def _route(number: int) -> tuple[Floats, Floats, Floats]:
    ends = _HUBS[number % len(_HUBS)], _PORTS[number // len(_HUBS)]
    lon, lat = sea_path(*(find_port(name)[0] for name in ends), frozenset()).lon_lat.T
    return np.r_[0, np.cumsum(distance_nm(lon[:-1], lat[:-1], lon[1:], lat[1:]))], lon, lat


def _reports(
    fleet: _Fleet, first_step: int, steps: int, random: np.random.Generator
) -> Iterator[tuple[Any, ...]]:
    """Yield vessel, second, lon, lat and speed, with the vessels interleaved as in a feed."""
    count, routes = len(fleet.speed_kn), len(_HUBS) * len(_PORTS)
    for block in blocks(count * steps):
        step, vessel = np.divmod(np.arange(block.start, block.stop), count)
        step += first_step
        is_repeat = random.random(len(step)) < 0.01
        step -= is_repeat
        silences_s = (step + 37 * vessel) // 1500 * 7200
        second = _FIRST_S + step * _INTERVAL_S + silences_s + (step * 7 + vessel) % 30
        lon, lat, sog_kn = np.empty((3, len(step)))
        for route in range(min(routes, count)):
            rows = np.flatnonzero(vessel % routes == route)
            lon[rows], lat[rows], sog_kn[rows] = _sail(fleet, route, vessel[rows], second[rows])
        lat += random.normal(0, 3e-5, len(lat)) + (random.random(len(lat)) < 1e-4)
        sog_kn *= random.normal(1, 0.02, len(lat))
        yield vessel, second, lon, lat, sog_kn


def _sail(fleet: _Fleet, route: int, vessel: Ints, second: Ints) -> tuple[Floats, Floats, Floats]:
    run_nm, lon, lat = _route(route)
    speed_kn = fleet.speed_kn[vessel]
    passage_h = run_nm[-1] / speed_kn
    trip, hours = np.divmod(second / 3600 + fleet.start_h[vessel], passage_h + fleet.stay_h[vessel])
    share = np.minimum(hours / passage_h, 1)
    at_nm = np.where(trip % 2, 1 - share, share) * run_nm[-1]
    aside_deg = np.sin(vessel * 12.9898 + trip) * 0.1 * np.sin(np.pi * share)  # lanes have a width
    place = (np.interp(at_nm, run_nm, degrees) + aside_deg for degrees in (lon, lat))
    return next(place), next(place), speed_kn * (share < 1)


def _rows(fleet: _Fleet, vessel: Ints, second: Ints, lon: Floats, lat: Floats, kn: Floats) -> Text:
    day = (START_S + second).astype("datetime64[s]").astype("datetime64[D]")
    month = day.astype("datetime64[M]")
    date = month.astype(int) % 12 + 1, (day - month).astype(int) + 1
    clock = second // 3600 % 24, second // 60 % 60, second % 60
    values = lat * 1e5, np.abs(lon) * 1e5, kn * 10, second % 3600
    ship = vessel, fleet.ais_type[vessel], fleet.length_m[vessel], fleet.breadth_m[vessel]
    text = filled(_ROW, len(vessel), FIRST_MMSI + vessel, *date, *clock, *values, *ship)
    text[lon < 0, _ROW.index("+")] = ord("-")
    return text


def _lines(vessel: Ints, second: Ints, lon: Floats, lat: Floats, sog_kn: Floats) -> Text:
    fields: list[tuple[Ints | Floats | int, int]] = [(1, 6), (0, 2), (FIRST_MMSI + vessel, 30)]
    fields += [(0, 12), (sog_kn * 10, 10), (0, 1), (lon * 600_000, 28), (lat * 600_000, 27)]
    count = len(vessel)
    report = [filled("!AIVDM,1,1,,A,", count), payload_of(fields, count), filled(",0", count)]
    return np.hstack([tag_block_of(second), ended(np.hstack(report), "\r\n")])


def _static_messages(fleet: _Fleet) -> bytes:
    sizes = np.c_[fleet.ais_type, fleet.length_m, fleet.breadth_m].tolist()
    messages = (
        {"type": 5, "mmsi": FIRST_MMSI + nth, "shipname": f"SYNTHETIC {nth:04}", "ship_type": kind}
        | {"to_bow": length_m, "to_port": breadth_m // 2, "to_starboard": (breadth_m + 1) // 2}
        for nth, (kind, length_m, breadth_m) in enumerate(sizes)
    )
    lines = (line for one in messages for line in pyais.encode_dict(one, sentence_type="VDM"))
    return "".join(f"{line}\r\n" for line in lines).encode()
