"""The bundled ports by id, UN/LOCODE, or name in Latin or Greek letters, from a stored index."""

import difflib
import re
from bisect import bisect_left, bisect_right
from functools import cache
from typing import Literal

from ecomarpol.gis_layers.geography.port_spelling import by_sound, plain
from ecomarpol.gis_layers.geography.ports import Port, index_texts, port_at, port_index, port_rows

LONGEST_QUERY = 100

_Table = Literal["name", "sound", "code", "region"]


@cache
def _table(name: _Table) -> tuple[list[str], list[int]]:
    """Return stored keys in order, and the row of each. Under one key the largest port is first."""
    return index_texts(f"{name}_keys"), port_index(f"{name}_rows").tolist()


def _rows(table: _Table, key: str) -> list[int]:
    keys, rows = _table(table)
    return rows[bisect_left(keys, key) : bisect_right(keys, key)]


def port_key(text: str) -> str:
    return re.sub("^port of ", "", plain(" ".join(text[:LONGEST_QUERY].split())))


def is_port_name(key: str) -> bool:
    return bool(_rows("name", key))


def ports_called(text: str) -> list[Port]:
    """Return the ports of an id, a name, a code, or a name followed by a code or a country."""
    key = port_key(text)
    bracketed = text.strip().removesuffix(")").rpartition("(")[2]
    by_id = port_rows().get(text.strip())
    if by_id is None and "-" in bracketed:
        by_id = port_rows().get(bracketed.upper())
    name, _space, suffix = key.rpartition(" ")
    rows = [] if by_id is None else [by_id]
    rows += _rows("name", key) + _rows("code", key.replace(" ", ""))
    rows = rows or [
        row
        for row in _rows("name", name) + _greek_by_sound(name)
        if port_at(row).country == suffix.upper() or row in _rows("code", suffix)
    ]
    return list(map(port_at, dict.fromkeys(rows or _greek_by_sound(key)))) if key else []


def _greek_by_sound(key: str) -> list[int]:
    """Elsewhere a name that only sounds the same is likelier to be another place."""
    return [row for row in _rows("sound", by_sound(key)) if port_at(row).country == "GR"]


def similar_ports(key: str, limit: int) -> list[Port]:
    """Return the ports of an island or a country, then beginnings, or else near misses."""
    sound, rank, is_plain = by_sound(key), port_index("rank"), port_index("is_plain")
    starts: dict[_Table, str] = {"name": key, "sound": sound, "code": key}
    scored = [
        (not name.startswith(start), table != "name", rank[row], is_plain[row], row)
        for table, start in starts.items()
        for name, row in zip(*_table(table), strict=True)
        if start in name and f" {start}" in f" {name}"
    ]
    rows = _rows("region", sound) + [one[-1] for one in sorted(scored)]
    if not rows:
        near = difflib.get_close_matches(sound, set(_table("sound")[0]), n=limit, cutoff=0.75)
        rows = [row for name in near for row in _rows("sound", name)]
    return [port_at(row) for row in list(dict.fromkeys(rows))[:limit]]
