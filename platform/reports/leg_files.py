"""A voyage's legs as CSV, GeoJSON or GeoPackage, written a piece at a time."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import shapely

from ecomarpol.common.arrays import blocks
from ecomarpol.common.json_text import json_text, with_nulls
from ecomarpol.common.storage import naming_a_full_disk
from ecomarpol.estimators import LOADS, PHASES, LegTable
from ecomarpol.estimators.footprint.marpol.permits import STREAMS
from ecomarpol.estimators.footprint.places.surroundings import LIMITS_NM
from ecomarpol.estimators.methods.marpol import RULES
from ecomarpol.gis_layers import Track
from ecomarpol.gis_layers.geopackage import write_table
from ecomarpol.gis_layers.tracks.track import time_texts

_ROWS_AT_ONCE = 2000
_PLACE = ("start_lon", "start_lat", "end_lon", "end_lat")
# Every text comes from the program, never from a user, so none needs quoting or escaping.
_TEXT = ("start_utc", "end_utc", "phase", *(f"{stream}_rule" for stream in STREAMS))
_FORMATS = {
    "start_utc": "%s",
    "end_utc": "%s",
    **dict.fromkeys(_PLACE, "%.6f"),
    "duration_s": "%.10g",
    "distance_nm": "%.7g",
    "speed_kn": "%.5g",
    "phase": "%s",
    "main_load": "%.4g",
    "in_sox_eca": "%s",
    "is_filled_gap": "%s",
    **{load.key: "%.7g" for load in LOADS},
    **{f"within_{limit_nm:g}_nm_share": "%.4g" for limit_nm in LIMITS_NM},
    **{
        f"{stream}_{name}": form
        for stream in STREAMS
        for name, form in (("permitted_share", "%.4g"), ("rule", "%s"))
    },
}


def legs_csv(track: Track, tables: Iterable[LegTable]) -> Iterator[bytes]:
    yield (",".join(_FORMATS) + "\r\n").encode()
    template = ",".join(_FORMATS.values()) + "\r\n"
    for rows in _rows(track, tables):
        yield "".join(template % row for row in rows).encode()


def legs_geojson(track: Track, tables: Iterable[LegTable]) -> Iterator[bytes]:
    members = (
        f'"{name}":"%s"' if name in _TEXT else f'"{name}":{form}' for name, form in _FORMATS.items()
    )
    template = '{"type":"Feature","geometry":%s,"properties":{' + ",".join(members) + "}}"
    yield b'{"type":"FeatureCollection","features":[\n'
    for number, rows in enumerate(_rows(track, tables)):
        features = (template % (_geometry(*row[2:6]), *row) for row in rows)
        yield b",\n" * (number > 0) + with_nulls(",\n".join(features)).encode()
    yield b"\n]}\n"


def legs_geopackage(track: Track, tables: Iterable[LegTable]) -> Iterator[bytes]:
    with TemporaryDirectory() as folder, naming_a_full_disk(Path(folder)):
        path = Path(folder, "legs.gpkg")
        write = partial(write_table, path, "legs", geometry_type="MultiLineString")
        for table in tables:
            columns = _columns(track, table)
            columns |= {name: columns[name] == "true" for name in ("in_sox_eca", "is_filled_gap")}
            places = zip(*(columns[name].tolist() for name in _PLACE), strict=True)
            lines = shapely.from_geojson([_geometry(*place) for place in places])
            write(columns, lines, append=path.exists())
        if not path.exists():
            write(dict.fromkeys(_FORMATS, nothing := np.empty(0, object)), nothing)
        with path.open("rb") as file:
            yield from iter(lambda: file.read(1 << 20), b"")


@dataclass(frozen=True)
class LegFile:
    media_type: str
    write: Callable[[Track, Iterable[LegTable]], Iterator[bytes]]


LEG_FILES = {
    "csv": LegFile("text/csv", legs_csv),
    "geojson": LegFile("application/geo+json", legs_geojson),
    "gpkg": LegFile("application/geopackage+sqlite3", legs_geopackage),
}


def _rows(track: Track, tables: Iterable[LegTable]) -> Iterator[Iterable[tuple[Any, ...]]]:
    for table in tables:
        columns = _columns(track, table)
        for block in blocks(len(table.legs), _ROWS_AT_ONCE):
            yield zip(*(columns[name][block].tolist() for name in _FORMATS), strict=True)


def _columns(track: Track, table: LegTable) -> dict[str, Any]:
    legs, end = table.legs, table.legs.index + 1
    return {
        "start_utc": time_texts(track, legs.start_s),
        "end_utc": time_texts(track, track.time_s[end]),
        **dict(zip(_PLACE, (legs.lon, legs.lat, track.lon[end], track.lat[end]), strict=True)),
        "duration_s": legs.duration_s.round(3),
        "distance_nm": legs.distance_nm,
        "speed_kn": legs.speed_kn,
        "phase": np.array([phase.key for phase in PHASES])[table.phase],
        "main_load": table.main_load,
        "in_sox_eca": np.where(table.in_sox_eca, "true", "false"),
        "is_filled_gap": np.full(len(legs), "true" if table.is_filled_gap else "false"),
        **table.amounts,
        **_marpol_columns(table),
    }


def _marpol_columns(table: LegTable) -> dict[str, Any]:
    """Shares are of a leg's time, and the rule is the one at its middle."""
    permits, rule_ids = table.permits, np.array([rule.id for rule in RULES])
    leg, piece, share = permits.by_leg()
    middle = np.searchsorted(permits.edges, np.arange(len(table.legs)) + 0.5) - 1
    holds = {f"within_{nm:g}_nm_share": permits.distance_nm <= nm for nm in LIMITS_NM}
    holds |= {f"{key}_permitted_share": one.is_permitted for key, one in permits.streams.items()}
    return {
        **{name: np.bincount(leg, share * mask[piece]).round(6) for name, mask in holds.items()},
        **{f"{key}_rule": rule_ids[one.rule[middle]] for key, one in permits.streams.items()},
    }


def _geometry(lon1: float, lat1: float, lon2: float, lat2: float) -> str:
    if abs(lon2 - lon1) <= 180:
        ends = f"[[{lon1:.6f},{lat1:.6f}],[{lon2:.6f},{lat2:.6f}]]"
        return f'{{"type":"LineString","coordinates":{ends}}}'
    # RFC 7946, 3.1.9: a line that crosses 180° is cut there.
    edge = 180 if lon1 > 0 else -180
    span_deg = lon2 + 2 * edge - lon1
    lat = lat1 + (lat2 - lat1) * ((edge - lon1) / span_deg if span_deg else 0)
    parts = np.round([[[lon1, lat1], [edge, lat]], [[-edge, lat], [lon2, lat2]]], 6)
    return json_text({"type": "MultiLineString", "coordinates": parts.tolist()})
