"""Columns of cells, read as text, numbers, dates or measurements."""

import re
import unicodedata
from collections.abc import Callable
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from ecomarpol.common.arrays import Floats
from ecomarpol.common.tables import numbers
from ecomarpol.common.timestamps import read_dates
from ecomarpol.gis_layers.layers.catalogue import BELOW_LIMIT, NOT_AVAILABLE, NOT_DETECTED

DECIMAL_MARK = "decimal_mark"
"""A key of `frame.attrs`: ".", ",", "" if a text file does not show it, or `IN_WORKBOOK`."""
IN_WORKBOOK = "workbook"

_NO_TEXT = {"", "n.a", "n.a.", "n/a", "#n/a", "null", "0000/00/00", "0000-00-00"}
_NO_VALUE = _NO_TEXT | {"na", "nan", "-", "–", "—", "?", "unknown", "άγνωστο", NOT_AVAILABLE}
_THREE_PLACES = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_DECIMAL = re.compile(r"[+-]?\d*([.,])\d+")
_GROUPED = re.compile(r"([+-]?[1-9]\d{0,2}([., \xa0\u202f'])\d{3}(?:\2\d{3})*)((?!\2)[.,]\d+)?")
_ISO_DATE = re.compile(r"(\d{4})(?:[-/](\d\d?)(?:[-/](\d\d?)(?:[T ].*)?)?)?")
_MONTH_AND_YEAR = re.compile(r"(\d\d?)[-/.](\d{4})")
_EPOCH_MS = re.compile(r"-?\d{11,13}")
_FLAG_WORDS = {
    **dict.fromkeys(["nd", "notdetected", "δενανιχνεύτηκε"], NOT_DETECTED),
    **dict.fromkeys(["belowlimit", "bdl", "bql", "<lod", "<loq", "<dl", "<"], BELOW_LIMIT),
    **dict.fromkeys(["na", "notavailable", "μηδιαθέσιμο", "-", "–"], NOT_AVAILABLE),
}


def by_distinct(cells: pd.Series, read: Callable[[list[str]], Any]) -> pd.Series:
    """Apply a slow reader once to each distinct cell, as trimmed text."""
    which, distinct = pd.factorize(cells, use_na_sentinel=False)
    read_cells = read([_text(cell) for cell in distinct.tolist()])
    kind = None if isinstance(read_cells, np.ndarray) else object
    return pd.Series(np.asarray(read_cells, kind)[which], cells.index, dtype=kind)


def _text(cell: Any) -> str:
    if isinstance(cell, str):
        return cell.strip()
    if pd.isna(cell):
        return ""
    return str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell)


def texts(cells: pd.Series) -> pd.Series:
    """Return text, or None where a cell is empty or says that it is."""

    def read(distinct: list[str]) -> list[str | None]:
        # NA is also Namibia, and North America.
        is_coded = any(len(one) == 2 and one.isupper() and one != "NA" for one in distinct)
        nothing = _NO_TEXT if is_coded else _NO_TEXT | {"na"}
        return [None if one.lower() in nothing else _printable(one) for one in distinct]

    return by_distinct(cells, read)


def _printable(text: str) -> str:
    if not text.isascii():
        text = unicodedata.normalize("NFC", text).replace("\xa0", " ")
    return text if text.isprintable() else re.sub(r"[\0-\x08\x0b-\x1f\ud800-\udfff]", " ", text)


def holds_value(cells: pd.Series) -> pd.Series:
    if pd.api.types.is_numeric_dtype(cells):
        return cells.notna()
    return by_distinct(
        cells, lambda all_: np.array([c.lower() not in _NO_VALUE for c in all_], bool)
    )


def decimal_mark(cells: list[str]) -> str:
    """Return the mark of the numbers that leave no doubt, if they agree."""
    sure = (_DECIMAL.fullmatch(cell) for cell in cells if not _THREE_PLACES.fullmatch(cell))
    marks = {match[1] for match in sure if match}
    return marks.pop() if len(marks) == 1 else ""


def amounts(cells: pd.Series, table_mark: str) -> pd.Series:
    """Return numbers; NaN for anything else, and for a 12,500 that could be read both ways."""
    if pd.api.types.is_numeric_dtype(cells):
        values = cells.astype(float)
        return values.where(np.isfinite(values))
    return by_distinct(cells, lambda distinct: _amounts(distinct, table_mark))


def _amounts(cells: list[str], table_mark: str) -> Floats:
    # A workbook's own numbers all come with a point, which says nothing of those typed as text.
    mark = "" if table_mark == IN_WORKBOOK else decimal_mark(cells[:5000]) or table_mark
    return numbers([_ungrouped(cell, mark) for cell in cells])


def _ungrouped(cell: str, mark: str) -> str:
    if "_" in cell:  # Python would read 1_2 as twelve
        return ""
    if not (grouped := _GROUPED.fullmatch(cell)):
        return cell
    if _THREE_PLACES.fullmatch(cell):
        if grouped[2] == mark or (not mark and grouped[2] == "." and not cell.endswith("0")):
            return cell
        if not mark:
            return ""
    return grouped[1].replace(grouped[2], "") + (grouped[3] or "")


def flags(cells: pd.Series) -> pd.Series:
    """Return the flag that each cell spells, as `n.d.` or `<0.5` do; None for the rest."""

    def flag(cell: str) -> str | None:
        word = re.sub(r"[ ./]", "", cell.lower())
        return BELOW_LIMIT if word.startswith(("<", "≤")) else _FLAG_WORDS.get(word)

    return by_distinct(cells, lambda distinct: [flag(cell) for cell in distinct])


def measurements(cells: pd.Series, table_mark: str) -> pd.DataFrame:
    """Return the columns `value`, `flag` and `limit`."""
    flag = flags(cells)
    if flag.eq(BELOW_LIMIT).any():
        cells = by_distinct(cells, lambda distinct: [cell.lstrip("<≤= ") for cell in distinct])
    number = amounts(cells, table_mark)
    limit = number.where(flag.eq(BELOW_LIMIT))
    return pd.DataFrame({"value": number.where(flag.isna()), "flag": flag, "limit": limit})


def dates(cells: pd.Series, order: str | None) -> tuple[pd.Series, bool]:
    """Return ISO dates, months or years, and whether the order of day and month is a guess."""
    is_guess = False

    def read(distinct: list[str]) -> list[str | None]:
        nonlocal is_guess
        known = {cell: _plain_date(cell) for cell in distinct}
        rest = [c for c in distinct if c and not known[c] and not _ISO_DATE.fullmatch(c)]
        if rest:
            found = read_dates(rest, order)
            is_guess = found.is_order_a_guess
            for cell, day in zip(rest, found.days.tolist(), strict=True):
                known[cell] = None if np.isnan(day) else str(np.datetime64(int(day), "D"))
        return [known[cell] for cell in distinct]

    return by_distinct(cells, read), is_guess


def _plain_date(cell: str) -> str | None:
    if _EPOCH_MS.fullmatch(cell):  # as ArcGIS gives dates
        return str(np.datetime64(int(cell), "ms"))[:10]
    if month := _MONTH_AND_YEAR.fullmatch(cell):
        cell = f"{month[2]}-{month[1]}"
    if not (match := _ISO_DATE.fullmatch(cell)) or not 1000 <= int(match[1]) <= 2200:
        return None
    try:
        whole = date(*(int(part or 1) for part in match.groups())).isoformat()
    except ValueError:
        return None
    return whole[: 10 if match[3] else 7 if match[2] else 4]
