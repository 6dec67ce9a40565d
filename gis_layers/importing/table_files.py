"""CSV and spreadsheets: the table of places, under any title and on any sheet."""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice

import pandas as pd

from ecomarpol.common.archives import Entry
from ecomarpol.common.errors import InvalidInput, TooLarge
from ecomarpol.common.language import _
from ecomarpol.common.records import MAX_COLUMNS
from ecomarpol.common.tables import XLS_MARK, Row, is_workbook, numbered_sheets
from ecomarpol.gis_layers.importing import cells
from ecomarpol.gis_layers.importing.findings import Findings
from ecomarpol.gis_layers.importing.gis_files import distinct_headings
from ecomarpol.gis_layers.importing.headings import is_unit
from ecomarpol.gis_layers.importing.options import ImportOptions
from ecomarpol.gis_layers.importing.positions import position_columns

MAX_CELLS = 60 * 10**6
_ROWS_ABOVE_HEADER = 50
_DBASE_TYPE = re.compile(r",[CNDLF](,\d+){0,2}$")
Rows = Iterator[tuple[int, Row]]


def read_table(entry: Entry, options: ImportOptions, findings: Findings) -> pd.DataFrame:
    """Read the first sheet with positions; failing that the first, so that columns can be named."""
    is_book = is_workbook(entry.head) or entry.head.startswith(XLS_MARK)
    wanted = options.part if is_book else None
    first: tuple[int, list[tuple[int, Row]], Rows] | None = None
    for number, rows in enumerate(numbered_sheets(entry, with_xls=True), 1):
        if wanted not in (None, str(number)) or not (top := list(islice(rows, _ROWS_ABOVE_HEADER))):
            continue
        at = next((at for at, (_number, row) in enumerate(top) if _is_header(row, options)), None)
        if at is not None:
            first = (number, top[at:], rows)
            break
        widths = [sum(map(bool, row)) for _number, row in top]
        at = next(at for at, width in enumerate(widths) if width > max(widths) / 2)
        first = first or (number, top[at:], rows)
    if first is None:
        if wanted:
            raise InvalidInput(
                _("The part must be the number of a sheet that is not empty."), field="part"
            )
        return pd.DataFrame()
    number, top, rows = first
    if is_book:
        findings.note(_("Only sheet {number} was read.", number=number))
    frame = _frame(entry.name, top, rows, options, findings)
    sample = [cell.strip() for cell in frame.head(500).to_numpy().ravel()]
    frame.attrs[cells.DECIMAL_MARK] = cells.IN_WORKBOOK if is_book else cells.decimal_mark(sample)
    return frame


def _headings(row: Row) -> list[str]:
    return distinct_headings(_DBASE_TYPE.sub("", cell) for cell in row[: MAX_COLUMNS + 1])


def _is_header(row: Row, options: ImportOptions) -> bool:
    with suppress(InvalidInput):
        return sum(map(bool, row)) > 1 and bool(position_columns(_headings(row), options.columns))
    return False


def _frame(
    name: str, top: list[tuple[int, Row]], rest: Rows, options: ImportOptions, findings: Findings
) -> pd.DataFrame:
    header, body = top[0][1], top[1:]
    headings, width = _headings(header), len(header)
    if width > MAX_COLUMNS:
        raise TooLarge(
            _(
                "{name} has more than {most} columns, which is the limit.",
                name=name,
                most=MAX_COLUMNS,
            )
        )
    if body and body[0][1] != header and _is_second_header(body[0][1], headings, options):
        number, second = body.pop(0)
        findings.note(_("Row {number} was read as a second row of headings.", number=number))
        for at, cell in enumerate(second[:width]):
            if is_unit(unit := cell.strip(" ()[]")):
                headings[at] += f" [{unit}]"
    numbers, rows, astray = [], [], []
    for number, row in chain(body, rest):
        if len(row) != width:
            if any(cell.strip() for cell in row[width:]):
                astray.append(number)
                continue
            row = row[:width] + [""] * (width - len(row))
        if row != header:
            numbers.append(number)
            rows.append(tuple(row))  # the garbage collector stops visiting a tuple of text
            if len(rows) * width > MAX_CELLS:
                raise TooLarge(
                    _("{name} has more than {most:,} cells. Split it.", name=name, most=MAX_CELLS)
                )
    reason = _("It has more cells than there are headings; a separator may be astray.")
    if astray and not rows:
        raise InvalidInput(
            _(
                "Row {row} of {name} cannot be read. {reason}",
                row=astray[0],
                name=name,
                reason=reason,
            ),
            field="file",
        )
    findings.reject(astray, reason)
    frame = pd.DataFrame(rows, numbers, headings, dtype=object)
    blank = [one for one, cell in zip(headings, header, strict=True) if not cell.strip()]
    return frame.drop(columns=[one for one in blank if frame[one].eq("").all()])


def _is_second_header(row: Row, headings: list[str], options: ImportOptions) -> bool:
    """Tell a row of units or translations from a first place that merely lacks its position."""
    if any(re.fullmatch(r"[\d\s.,:/+-]*\d", cell[:50].strip()) for cell in row):
        return False
    with suppress(InvalidInput):
        columns = position_columns(headings, options.columns)
        under = dict(zip(headings, row, strict=False))
        placed = [under.get(heading, "") for heading in columns.values()]
        is_worded = "longitude" in columns and all(re.search(r"[^\W\d]{5}", one) for one in placed)
        has_units = any(is_unit(cell.strip(" ()[]")) for cell in row)
        return (is_worded and len(set(placed)) > 1) or (
            has_units and not re.search(r"\d", "".join(placed))
        )
    return False
