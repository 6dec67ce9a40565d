"""A user's table of named columns, found under any title and read in any dialect."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from ecomarpol.common.archives import Entry, Unpacker
from ecomarpol.common.errors import InvalidInput, TooLarge
from ecomarpol.common.language import _
from ecomarpol.common.tables import Row, is_workbook, numbered_sheets
from ecomarpol.common.text import heading_key

MAX_COLUMNS = 500
_ROWS_ABOVE_HEADER = 50
_THREE_PLACES = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_DECIMAL = re.compile(r"[+-]?(?:\d*|\d{1,3}(?:[., ]\d{3})+)([.,])\d+")


class MissingHeadings(InvalidInput):
    """No sheet has all the required columns."""


@dataclass(frozen=True)
class Record:
    row: int
    """As a spreadsheet numbers it, from 1."""
    cells: dict[str, str]
    """By field, trimmed. An empty cell is left out."""
    fault: str = ""
    """Why the cells cannot be trusted, if they cannot."""


@dataclass(frozen=True)
class Records:
    name: str
    headings: dict[str, str]
    """By field, as written, so that a message can name the column and a reader see its unit."""
    other_headings: list[str]
    rows: list[Record]
    unheaded_columns: list[int]
    """Counted from 1: those that hold something but have no heading."""


def read_records(
    path: Path,
    fields: Mapping[str, Iterable[str]],
    *,
    required: Collection[str],
    numeric: Collection[str] = (),
    max_rows: int,
    by_own_name: bool = True,
) -> Records:
    """Read the first sheet that has the required columns, from CSV or XLSX, packed or not.

    Parameters
    ----------
    fields
        For each field, the headings that it may have besides its own name, best first. Case,
        accents, spaces and anything in brackets do not count.
    numeric
        The fields that hold numbers. One such as 12.345 is rewritten as 12.3450 or 12345 where
        the table shows which is meant, and is otherwise left for the caller to refuse.
    by_own_name
        Whether a field's own name may head it.
    """
    known = {
        heading_key(heading): (rank, field)
        for field, headings in fields.items()
        for rank, heading in enumerate([field, *headings] if by_own_name else headings)
    }
    nearest: dict[str, int] = {}
    for entry in Unpacker([path]):
        for rows in numbered_sheets(entry):
            for _number, header in islice(rows, _ROWS_ABOVE_HEADER):
                columns = _columns(header, known)
                if columns.keys() >= set(required):
                    _refuse_twins(entry.name, header, columns)
                    table = _table(entry, header, columns, rows, max_rows)
                    _settle_separators(table.rows, numeric, is_workbook(entry.head))
                    return table
                nearest = max(nearest, columns, key=len)
    missing = ", ".join(field for field in required if field not in nearest)
    found = " " + _("It has {headings}.", headings=", ".join(nearest)) if nearest else ""
    raise MissingHeadings(
        _(
            "{name} must be a CSV or XLSX table with headings for {missing}.",
            name=path.name,
            missing=missing,
        )
        + found
    )


def _columns(header: Row, known: Mapping[str, tuple[int, str]]) -> dict[str, int]:
    claims = [
        (*claim, column)
        for column, heading in enumerate(header[:MAX_COLUMNS])
        if (
            claim := known.get(heading_key(heading))
            or known.get(heading_key(re.sub(r"[(\[].*", "", heading)))
        )
    ]
    return {field: column for _rank, field, column in sorted(claims, reverse=True)}


def _refuse_twins(name: str, header: Row, columns: Mapping[str, int]) -> None:
    keys = list(map(heading_key, header[:MAX_COLUMNS]))
    for column in columns.values():
        if keys.count(keys[column]) > 1:
            raise InvalidInput(
                _(
                    "{name} has two columns headed {heading}. Keep one.",
                    name=name,
                    heading=header[column],
                )
            )


def _table(
    entry: Entry,
    header: Row,
    columns: dict[str, int],
    rows: Iterator[tuple[int, Row]],
    max_rows: int,
) -> Records:
    records = []
    fault = _("It has more cells than there are headings; a separator may be astray.")
    blank, unheaded = [at for at, one in enumerate(header) if not one.strip()], set[int]()
    for number, row in rows:
        cells = {field: row[at].strip() for field, at in columns.items() if at < len(row)}
        unheaded.update(at + 1 for at in blank if at < len(row) and row[at].strip())
        is_too_wide = any(cell.strip() for cell in row[len(header) :])
        if row != header and (filled := {field: cell for field, cell in cells.items() if cell}):
            records.append(Record(number, filled, fault * is_too_wide))
        if len(records) > max_rows:
            raise TooLarge(
                _(
                    "{name} has more than {limit:,} rows, which is the limit.",
                    name=entry.name,
                    limit=max_rows,
                )
            )
    if not records:
        raise InvalidInput(_("{name} has headings, but no rows under them.", name=entry.name))
    others = (one.strip() for at, one in enumerate(header) if at not in columns.values())
    headings = {field: header[at].strip() for field, at in columns.items()}
    return Records(entry.name, headings, list(filter(None, others)), records, sorted(unheaded))


def _settle_separators(rows: list[Record], numeric: Collection[str], is_stored: bool) -> None:
    """Learn the decimal mark from the numbers that are unambiguous, and apply it to the rest."""
    marks, ambiguous = set(), []
    for cells in (record.cells for record in rows):
        for field in cells.keys() & numeric:
            if match := _THREE_PLACES.fullmatch(cells[field]):
                ambiguous.append((cells, field, match[1]))
            elif (match := _DECIMAL.fullmatch(cells[field])) and match[0].count(match[1]) == 1:
                marks.add(match[1])
    for cells, field, mark in ambiguous:
        if is_stored:
            # A workbook's own numbers come with a point and no trailing zero; the rest is text.
            cells[field] += "0" * (mark == "." and not cells[field].endswith("0"))
        elif marks == {mark}:
            cells[field] += "0"
        elif len(marks) == 1:
            cells[field] = cells[field].replace(mark, "")
