"""Rows of text from CSV and spreadsheet files as people save them, and the numbers in them."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from datetime import datetime, time, timedelta
from functools import lru_cache
from itertools import islice

import numpy as np

from ecomarpol.common.archives import ZIP_MARK, Entry, open_member, open_zip
from ecomarpol.common.arrays import Floats
from ecomarpol.common.errors import InvalidInput, TooLarge
from ecomarpol.common.language import _
from ecomarpol.common.text import heading_key, narrow_encoding

MAX_WORKBOOK_BYTES = 500 * 10**6
MAX_XLS_BYTES = 100 * 10**6
MAX_SHEET_CELLS = 30 * 10**6
MAX_SHEET_TEXT_BYTES = 4 * 10**9
MAX_LINE_CHARACTERS = 10**5

Row = list[str]
XLS_MARK = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_HEARTBEAT_ROWS = 10_000
_LARGEST_NUMBER = 1e30  # so that no sum or square of a cell overflows
_SEPARATORS = "\t;|,"  # on a tie the comma loses, since it may be a decimal comma
_SPACES = " "
_ROW_OR_CELL = re.compile(rb"<(?:\w+:)?(row|c)\b(?:[^<]*?\sr\s*=\s*.([A-Za-z]{0,9})0*(\d{1,18}))?")
_SEXAGESIMAL = re.compile(
    r"([NSEW+-]?) ?(\d{1,3}(?:\.\d+)?)(?:[°º: -]+(\d\d?(?:\.\d+)?))?(?:['′’: ]+(\d\d?(?:\.\d+)?))?"
    r"[°º'′’\"″” ]*([NSEW]?)"
)
# Not a lone Greek Ν: it stands for south, but is also typed for the Latin N.
_SOUTH_OR_WEST = re.compile(r"s|w|south|west|δ|δυτ\w*|δυση|νοτ\w*")


def is_workbook(head: bytes) -> bool:
    return head.startswith(ZIP_MARK)


def sheets(entry: Entry) -> Iterator[Iterator[Row]]:
    """Yield the rows of each sheet; a text file has one. Empty rows are left out."""
    for rows in _all_sheets(entry):
        yield filter(_has_text, rows)


def numbered_sheets(entry: Entry, *, with_xls: bool = False) -> Iterator[Iterator[tuple[int, Row]]]:
    """Do the same, with the number that a spreadsheet gives each row.

    The memory that an XLS file takes cannot be told beforehand, so allow it only to trusted users.
    """
    is_xls = with_xls and entry.head.startswith(XLS_MARK)
    for rows in _workbook_sheets(entry) if is_xls else _all_sheets(entry):
        yield ((number, row) for number, row in enumerate(rows, 1) if _has_text(row))


def _all_sheets(entry: Entry) -> Iterable[Iterator[Row]]:
    return _workbook_sheets(entry) if is_workbook(entry.head) else [_text_rows(entry)]


def _has_text(row: Row) -> bool:
    return any(row) and not "".join(row).isspace()


def head_rows(head: bytes) -> list[Row]:
    """Return the first rows of a text file, without reading on."""
    lines = _head_lines(head)
    rows: list[Row] = []
    with suppress(csv.Error):  # reading the whole file will name the line
        rows.extend(filter(any, _split(lines, _separator(lines))))
    return rows


class PlainLines:
    """Cuts the regular lines of a text file straight into columns, several times as fast."""

    def __init__(self, head: bytes, width: int) -> None:
        self._encoding, self._width = narrow_encoding(head), width
        self._separator = _separator(_head_lines(head))

    def columns(self, lines: bytes) -> list[list[str]] | None:
        """Return None unless every line has `width` cells, with no quotes and no spaces before."""
        separator, stride = self._separator, self._width + 1
        text = lines.decode(self._encoding, "replace").replace("\r\n", "\n").strip("\n")
        count = text.count("\n")
        text = text.replace("\n", f"{separator}\n{separator}")
        odd = ('"', "\r", "\0", f"{separator} ")
        if separator == _SPACES or text.startswith(" ") or any(mark in text for mark in odd):
            return None
        cells = text.split(separator)
        if len(cells) != (count + 1) * stride - 1 or cells[stride - 1 :: stride] != ["\n"] * count:
            return None
        return [cells[column::stride] for column in range(self._width)]


def numbers(cells: Sequence[str]) -> Floats:
    """Read cells with a decimal point or comma; NaN for any that holds no number."""
    try:
        values: Floats = np.fromiter(map(float, cells), float, len(cells))
    except ValueError:
        try:
            values = np.array([cell.replace(",", ".") or "nan" for cell in cells], dtype=float)
        except ValueError:
            values = np.array([_number(cell) for cell in cells], dtype=float)
    return np.where(np.abs(values) < _LARGEST_NUMBER, values, np.nan)


def _number(cell: str) -> float:
    try:
        return float(cell.strip().lstrip("'").replace(",", ".").replace("−", "-"))
    except ValueError:
        return np.nan


def _head_lines(head: bytes) -> list[str]:
    lines = head.decode(narrow_encoding(head), errors="replace").splitlines()
    return list(islice(filter(str.strip, lines), 200))


def _separator(lines: list[str]) -> str:
    """Return the separator that cuts the most lines into one number of cells, at least three."""

    def agreement(separator: str) -> int:
        unquoted = (re.sub(r'"[^"]*"', "_", line) for line in lines)
        split_on = None if separator == _SPACES else separator
        widths = Counter(len(line.split(split_on)) for line in unquoted)
        return max((count for width, count in widths.items() if width >= 3), default=0)

    best = max(_SEPARATORS, key=agreement)
    if agreement(best) < len(lines):
        for separator in "\t;":  # a table of just two columns
            if all(line.count(separator) == 1 for line in lines):
                return separator
    has_decimal_commas = best == "," and agreement(_SPACES) > agreement(best)
    if not agreement(best) or (has_decimal_commas and not any(", " in line for line in lines)):
        return _SPACES if agreement(_SPACES) else best
    return best


def _split(lines: Iterable[str], separator: str) -> Iterator[Row]:
    if separator == _SPACES:
        lines = (line.strip().replace("\t", " ") for line in lines)
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def _text_rows(entry: Entry) -> Iterator[Row]:
    separator = _separator(_head_lines(entry.head))
    text = io.TextIOWrapper(entry.stream, narrow_encoding(entry.head), errors="replace")
    lines_read = row_start = 0

    def lines() -> Iterator[str]:
        nonlocal lines_read
        while line := text.readline(MAX_LINE_CHARACTERS):
            lines_read += 1
            if len(line) == MAX_LINE_CHARACTERS:
                raise TooLarge(
                    _(
                        "Line {line} of {name} is over {limit:,} characters.",
                        line=lines_read,
                        name=entry.name,
                        limit=MAX_LINE_CHARACTERS,
                    )
                )
            yield line

    try:
        for row in _split(lines(), separator):
            # A cell may hold line ends, but one that holds whole rows has a stray quotation mark.
            if lines_read > row_start + 1 and any(_holds_rows(cell, separator) for cell in row):
                raise csv.Error
            row_start = lines_read
            yield row
    except csv.Error as error:
        raise InvalidInput(
            _(
                "Line {line} of {name} opens a quotation mark that it never closes.",
                line=row_start + 1,
                name=entry.name,
            )
        ) from error


def _holds_rows(cell: str, separator: str) -> bool:
    return cell.partition("\n")[2].count(separator) >= 3 and any(map(str.isdigit, cell))


def _workbook_sheets(entry: Entry) -> Iterator[Iterator[Row]]:
    from python_calamine import CalamineWorkbook  # only spreadsheets pay for the import

    data = entry.stream.read(MAX_WORKBOOK_BYTES + 1)
    try:
        _check_workbook(entry.name, data)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for name in workbook.sheet_names:
            sheet = workbook.get_sheet_by_name(name)
            if sheet.height:
                yield _sheet_rows(sheet.iter_rows(), entry)
    except (InvalidInput, GeneratorExit, KeyboardInterrupt):
        raise
    except BaseException as error:  # a panic in calamine's Rust code is no `Exception`
        raise InvalidInput(
            _(
                "{name} is not a spreadsheet that can be read. Save it as XLSX or CSV.",
                name=entry.name,
            )
        ) from error


def _sheet_rows(rows: Iterable[Sequence[object]], entry: Entry) -> Iterator[Row]:
    try:
        for count, row in enumerate(rows):
            if count % _HEARTBEAT_ROWS == 0:
                entry.heartbeat()
            yield [_cell_text(cell) for cell in row]
    except OverflowError as error:
        raise InvalidInput(
            _("{name} holds a date that no calendar has.", name=entry.name)
        ) from error


def _check_workbook(name: str, data: bytes) -> None:
    """Refuse what would fill the memory: a sheet is held whole, empty cells too."""
    too_large = TooLarge(
        _(
            "{name} is too large: a workbook may unpack to {most_mb} MB, and its sheets may "
            "span {most_cells:,} cells. Save it as CSV.",
            name=name,
            most_mb=MAX_WORKBOOK_BYTES // 10**6,
            most_cells=MAX_SHEET_CELLS,
        )
    )
    if data.startswith(XLS_MARK):
        if len(data) > MAX_XLS_BYTES:
            raise TooLarge(
                _(
                    "{name} is over {limit} MB. Save it as XLSX or CSV.",
                    name=name,
                    limit=MAX_XLS_BYTES // 10**6,
                )
            )
        return
    if len(data) > MAX_WORKBOOK_BYTES:
        raise too_large
    archive = open_zip(name, io.BytesIO(data))
    if sum(member.file_size for member in archive.infolist()) > MAX_WORKBOOK_BYTES:
        raise too_large
    cells = text_cells = longest_text = 0
    for member in archive.infolist():
        with open_member(archive, member) as stream:
            xml = stream.read()
        cells += _cells_spanned(xml) if b"sheetData" in xml else 0
        # A text is stored once, but copied into every cell that uses it.
        text_cells += xml.count(b'"s"') + xml.count(b"'s'")
        texts = re.split(rb"<(?:\w+:)?si[\s>]", xml)[1:]
        longest_text = max(longest_text, max(map(len, texts), default=0))
        if cells > MAX_SHEET_CELLS or text_cells * longest_text > MAX_SHEET_TEXT_BYTES:
            raise too_large


def _cells_spanned(xml: bytes) -> int:
    """Return at least a sheet's rows times its columns. One without an address follows the last."""
    rows = columns = rows_following = cells_following = most_following = 0
    for tag in _ROW_OR_CELL.finditer(xml):
        kind, letters, row = tag.groups()
        if row:
            rows = max(rows, int(row))
            columns = max(columns, _column_number(letters))
        if kind == b"row":
            rows_following, cells_following = rows_following + (not row), 0
        elif not row:
            cells_following += 1
            most_following = max(most_following, cells_following)
    return (rows + rows_following) * (columns + most_following)


@lru_cache(maxsize=1024)
def _column_number(letters: bytes) -> int:
    return sum((letter - ord("@")) * 26**n for n, letter in enumerate(letters.upper()[::-1]))


def _cell_text(cell: object) -> str:
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() else repr(cell)
    if isinstance(cell, timedelta):
        cell = (datetime.min + cell % timedelta(days=1)).time()
    return cell.isoformat() if isinstance(cell, datetime | time) else str(cell)


def read_degrees(cells: Sequence[str], sides: Sequence[str] | None = None) -> Floats:
    """Read decimal degrees, or degrees and minutes; NaN for neither. `sides` holds N, S, E or W."""
    degrees = numbers(cells)
    for row in np.flatnonzero(np.isnan(degrees)).tolist():
        degrees[row] = _sexagesimal(cells[row])
    if sides:
        return on_sides(degrees, sides)
    return degrees


def on_sides(degrees: Floats, sides: Sequence[str]) -> Floats:
    """Make negative the degrees whose cell of `sides` says south or west, in a letter or a word."""
    negative = {side for side in set(sides) if _SOUTH_OR_WEST.fullmatch(heading_key(side))}
    return np.where([side in negative for side in sides], -np.abs(degrees), degrees)


def _sexagesimal(cell: str) -> float:
    """Read the likes of 37°30.2′N, N 37 30 12 and 37.5°."""
    match = _SEXAGESIMAL.fullmatch(cell.strip().upper().replace(",", "."))
    if not match:
        return np.nan
    degrees, minutes, seconds = (float(part or 0) for part in match.group(2, 3, 4))
    sign = -1 if {match[1], match[5]} & {"S", "W", "-"} else 1
    return (
        sign * (degrees + minutes / 60 + seconds / 3600) if max(minutes, seconds) <= 60 else np.nan
    )
