"""Reading many vessels' AIS from files of any size, a block at a time."""

import io
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain, count, islice
from pathlib import Path
from typing import IO

from ecomarpol.common.archives import GZIP_MARK, Entry, Progress, Unpacker
from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import _
from ecomarpol.common.tables import MAX_LINE_CHARACTERS, PlainLines, Row, is_workbook, sheets
from ecomarpol.common.text import wide_encoding
from ecomarpol.gis_layers.tracks import formats
from ecomarpol.gis_layers.tracks.nmea_fields import whole_lines
from ecomarpol.gis_layers.tracks.nmea_recordings import traffic_recording
from ecomarpol.gis_layers.tracks.nmea_scan import Scan
from ecomarpol.gis_layers.tracks.recording import Notes, Recording
from ecomarpol.gis_layers.tracks.table import HEAD_ROWS, Cells, Table
from ecomarpol.gis_layers.tracks.table_layout import Layout, find_layout, looks_like_table

BLOCK_BYTES = 32 * 10**6
_BATCH_BYTES = 1 << 20
_USUAL_PACKING = 4
_MAX_SHARES = 8  # each unpacks the whole file, which takes about a tenth as long as parsing it
ROUNDED_NUMBER = re.compile(r"\d(?:[.,]\d+)?[eE]\+\d+")


@dataclass(frozen=True)
class Piece:
    """Work for one task: a block of a plain file, or one block in `shares` of a packed one."""

    path: Path
    nth: int
    shares: int
    is_packed: bool
    block_bytes: int


@dataclass(frozen=True)
class Block:
    source: tuple[int, int]
    """The number of the entry in its file, and of the sheet in the entry."""
    number: int
    name: str
    recording: Recording | None
    """Its times have both readings of `Times`: only the whole file can tell which is meant."""
    notes: Notes


def pieces_of(path: Path, workers: int) -> list[Piece]:
    """Cut a file into work. Its blocks are the same for any number of workers."""
    next(iter(Unpacker([path], any_size=True)), None)  # it says why a file cannot be opened
    with path.open("rb") as file:
        head, size_bytes = file.read(4096), file.seek(0, io.SEEK_END)
    is_packed = head.startswith((GZIP_MARK, b"PK")) or bool(wide_encoding(head))
    if is_packed:
        shares = min(math.ceil(size_bytes * _USUAL_PACKING / BLOCK_BYTES), workers, _MAX_SHARES)
    else:
        shares = max(math.ceil(size_bytes / BLOCK_BYTES), 1)
    return [Piece(path, nth, shares, is_packed, BLOCK_BYTES) for nth in range(shares)]


def read_piece(
    piece: Piece, columns: tuple[str, ...] | None, progress: Progress | None = None
) -> Iterator[Block]:
    """Yield a piece's blocks, or raise `InvalidInput` if the file cannot be trusted."""
    turns = count()
    for nth_entry, entry in enumerate(Unpacker([piece.path], progress, any_size=True)):
        if is_workbook(entry.head):
            if next(turns) % piece.shares == piece.nth:
                yield from _sheets(entry, nth_entry, columns)
            continue
        text = _Text(entry, columns)
        if not piece.is_packed:
            yield text.block(nth_entry, piece.nth, _plain_block(piece))
            continue
        # The last part is a line without an end, so it is mostly empty.
        for number, parts in enumerate(whole_lines(entry.stream, piece.block_bytes)):
            if (any(parts) or not number) and next(turns) % piece.shares == piece.nth:
                yield text.block(nth_entry, number, b"".join(parts))


class _Text:
    """Reads any block of one text in the dialect and the layout that its head shows."""

    def __init__(self, entry: Entry, columns: tuple[str, ...] | None) -> None:
        self._entry, self._layout, self._kind = entry, None, formats.recognise(entry.head)
        if self._kind == "table":
            head = list(islice(self._rows(entry.head), HEAD_ROWS))
            self._layout = find_layout(entry.name, head, columns)

    def block(self, nth_entry: int, number: int, text: bytes) -> Block:
        entry, notes, recording = self._entry, Notes(), None
        if self._layout:
            table = Table(self._layout, notes)
            batches = self._batches(table, self._layout, text, is_opening=not number)
            try:
                recording = _checked(entry.name, table.read_traffic(batches, is_opening=not number))
            except InvalidInput as error:
                if not number:
                    raise
                where = _(
                    "In block {number} of the file, which counts its lines anew:", number=number + 1
                )
                raise InvalidInput(f"{where} {error}") from error
        elif self._kind == "gpx":
            notes.found.append(_("{name} is a GPX file, which names no vessels.", name=entry.name))
        else:
            scan = Scan(notes, wants_other_vessels=True)
            if not formats.is_other_kind(entry.head) and scan.read(io.BytesIO(text)):
                recording = traffic_recording(scan, notes)
            elif not number:
                notes.found.append(f"{formats.description(entry.name, entry.head)}.")
        return Block((nth_entry, 0), number, entry.name, recording, notes)

    def _batches(
        self, table: Table, layout: Layout, text: bytes, *, is_opening: bool
    ) -> Iterator[Cells]:
        plain, time_column = PlainLines(self._entry.head, layout.width), layout.columns["time"]
        skipped = layout.first_data_row * is_opening
        parts = map(b"".join, whole_lines(io.BytesIO(text), _BATCH_BYTES))
        for lines in [text] if b'"' in text else parts:  # a quoted cell may hold line ends
            columns = None if skipped else plain.columns(lines)
            if columns and not (
                layout.headings and layout.headings[time_column] in columns[time_column]
            ):
                yield {role: columns[n] for role, n in layout.columns.items()}
            else:
                yield from table.batches(islice(self._rows(lines), skipped, None))
            skipped = 0

    def _rows(self, text: bytes) -> Iterator[Row]:
        return next(sheets(replace(self._entry, stream=io.BytesIO(text))))


def _sheets(entry: Entry, nth_entry: int, columns: tuple[str, ...] | None) -> Iterator[Block]:
    for nth_sheet, rows in enumerate(sheets(entry)):
        head, notes, recording = list(islice(rows, HEAD_ROWS)), Notes(), None
        if looks_like_table(head):
            try:
                layout = find_layout(entry.name, head, columns)
            except InvalidInput as question:
                notes.found.append(str(question))
            else:
                data = chain(head[layout.first_data_row :], rows)
                table = Table(layout, notes)
                recording = table.read_traffic(table.batches(data), is_opening=True)
                _checked(entry.name, recording)
        yield Block((nth_entry, nth_sheet), 0, entry.name, recording, notes)


def _checked(name: str, recording: Recording) -> Recording:
    if recording.vessel_ids is None:
        raise InvalidInput(
            _("{name} has no column that tells vessels apart, such as MMSI.", name=name)
        )
    if rounded := next(filter(ROUNDED_NUMBER.fullmatch, recording.vessel_ids.values()), None):
        raise InvalidInput(
            _(
                "{name} has identifiers that a spreadsheet has rounded, such as {given}, so "
                "vessels cannot be told apart. Export it again.",
                name=name,
                given=rounded,
            )
        )
    return recording


def _plain_block(piece: Piece) -> bytes:
    with piece.path.open("rb") as file:
        start, stop = (_next_line(file, (piece.nth + n) * piece.block_bytes) for n in (0, 1))
        file.seek(start)
        return file.read(stop - start)


def _next_line(file: IO[bytes], offset: int) -> int:
    """Return where the first line after an offset starts."""
    file.seek(offset)
    line_end = re.search(rb"[\r\n]|\Z", file.read(MAX_LINE_CHARACTERS))
    return offset + line_end.end() if offset and line_end else offset
