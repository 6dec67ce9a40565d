"""The packaged tables. sources.toml says where each comes from."""

import csv
import io
from collections.abc import Mapping
from functools import cache
from pathlib import Path

Row = Mapping[str, str]
FOLDER = Path(__file__).parent


@cache
def table(name: str) -> tuple[Row, ...]:
    """Return the rows of NAME.csv, or of all the files in the folder NAME."""
    paths = sorted((FOLDER / name).glob("*.csv")) or [FOLDER / f"{name}.csv"]
    texts = (io.StringIO(path.read_text(encoding="utf-8")) for path in paths)
    return tuple(row for text in texts for row in csv.DictReader(text))


@cache
def rows(name: str, /, **cells: str) -> tuple[Row, ...]:
    """Return the rows of a table that have these cells."""
    return tuple(row for row in table(name) if cells.items() <= row.items())


def one_row(name: str, /, **cells: str) -> Row:
    (row,) = rows(name, **cells)
    return row


def optional_number(cell: str) -> float | None:
    return float(cell) if cell else None
