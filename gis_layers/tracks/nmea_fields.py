"""NMEA 0183 in bulk: finding sentences among bytes, checking them, and reading their fields.

Every step works on thousands of lines at once. Eight characters of a field are loaded as one 64-bit
word and worked on together, first character lowest. The rare field that does not fit this (spaces,
signs, very many digits) is read by Python.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import IO

import numpy as np
from numpy.typing import NDArray

from ecomarpol.common.arrays import Floats, Ints, Mask
from ecomarpol.common.timestamps import Times, find_in_lines
from ecomarpol.gis_layers.tracks.recording import Columns

CHUNK_BYTES = 1 << 21
WIDEST_WINDOW = 128
_LONGEST_LINE_BYTES = 1 << 20
_CR, _LF, _BANG, _DOLLAR, _STAR, _BACKSLASH = b"\r\n!$*\\"

_NOT_HEX = 0x100
_HEX = np.full(256, _NOT_HEX, np.uint16)
_HEX[list(b"0123456789ABCDEFabcdef")] = [*range(16), *range(10, 16)]
Words = NDArray[np.uint64]
_COMMA, _POINT, _MINUS = b",.-"
_EACH_BYTE = 0x0101_0101_0101_0101
_HIGH_BITS = np.uint64(0x80 * _EACH_BYTE)
_SHORTEST_TIME = len("12:00:00")


def whole_lines(stream: IO[bytes], chunk_bytes: int) -> Iterator[tuple[bytes, memoryview]]:
    """Yield a stream in pieces that end where a line does. Each comes in two parts, uncopied."""
    rest = b""
    while block := stream.read(chunk_bytes):
        cut = block.rfind(b"\n") + 1 or block.rfind(b"\r") + 1
        if not cut and len(rest) + len(block) > _LONGEST_LINE_BYTES:
            cut = max(block.rfind(b"$"), block.rfind(b"!"), 0) or len(block)
        if cut:
            yield rest, memoryview(block)[:cut]
            rest = b""
        rest += block[cut:]
    yield rest, memoryview(b"")


class Chunk:
    """Whole lines of a log, with the place of every sentence in them.

    A *mark* is a byte that frames sentences: `$`, `!`, `*` or a line end. A sentence runs from a
    `$` or `!` to the next mark, wherever in a line it stands.
    """

    def __init__(self, *parts: bytes | memoryview, first_order: int = 0) -> None:
        size = sum(map(len, parts)) + 2
        self.raw = b"".join([b"\n", *parts, b"\n", bytes(WIDEST_WINDOW + -size % 8)])
        self.bytes = np.frombuffer(self.raw, np.uint8)
        self.words = np.ndarray(len(self.raw) - 7, "<u8", self.raw, strides=(1,))
        """The eight bytes that start at each place, as one number."""
        self.first_order = first_order

        # Marks are among the lowest bytes, and one comparison finds those.
        marks: Ints = np.flatnonzero(self.bytes[:size] <= _STAR)
        kinds = self.bytes.take(marks)
        is_mark = _is_start(kinds) | _is_line_end(kinds) | (kinds == _STAR)
        if not is_mark.all():
            marks, kinds = marks.compress(is_mark), kinds.compress(is_mark)
        self.marks, self.kinds, self._is_line_end = marks, kinds, _is_line_end(kinds)
        self._start_marks = np.flatnonzero(_is_start(kinds))
        self._addresses = self.words[1:][marks.take(self._start_marks)]
        self._formatters = (self._addresses >> 16).astype(np.uint32)

    @property
    def sentence_count(self) -> int:
        return len(self._start_marks)

    def line_count(self) -> int:
        """Count the lines that hold anything."""
        is_empty = self._is_line_end[:-1] & (self.marks[1:] - self.marks[:-1] == 1)
        return int(np.count_nonzero(self._is_line_end[1:] & ~is_empty))

    def headless_count(self) -> int:
        """Count the lines that end in a checksum but have lost their start."""
        line_end = self._is_line_end
        stars = 1 + np.flatnonzero(line_end[:-2] & (self.kinds[1:-1] == _STAR) & line_end[2:])
        return int(np.count_nonzero(self.marks[stars + 1] - self.marks[stars] == 3))

    def has_sentences(self) -> bool:
        """Tell sentences from the stray `$` and `!` of any other file."""
        return bool(self._is_address().any())

    def formatters(self, limit: int) -> set[str]:
        """Name the kinds, such as `RMC`, among the first sentences."""
        codes = np.unique(self._formatters[:limit][self._is_address()[:limit]])
        return {code.tobytes()[:3].decode() for code in codes}

    def _is_address(self) -> Mask:
        text = self._formatters.view(np.uint8).reshape(-1, 4).T
        return ((text[:3] >= ord("A")) & (text[:3] <= ord("Z"))).all(axis=0) & (text[3] == ord(","))

    def sentences(self, formatter: str) -> "Sentences":
        """Return those of one kind, such as `RMC`, from any talker."""
        nth = np.flatnonzero(self._formatters == _code(f"{formatter},"))
        talker = self._addresses.take(nth).astype(np.uint16)
        is_standard = talker.astype(np.uint8) != ord("P")  # Garmin's $PGRMC is no RMC
        return self._numbered(nth, talker).where(is_standard)

    def proprietary(self, address: str) -> "Sentences":
        """Return those with a four-letter address, such as `PGHP`."""
        nth = np.flatnonzero(self._addresses & 0xFF_FFFF_FFFF == _code(f"{address},"))
        return self._numbered(nth, np.zeros(len(nth), np.uint16))

    def _numbered(self, nth: Ints, talker: Ints) -> "Sentences":
        mark = self._start_marks.take(nth)
        order = nth + self.first_order
        start, end = self.marks.take(mark), self.marks[1:].take(mark)
        return Sentences(self, order, talker, mark, start, end)

    def window(self, start: Ints, width: int) -> NDArray[np.uint8]:
        """Return a row of `width` bytes for each start."""
        rows = np.ndarray(len(self.raw) - width + 1, f"V{width}", self.raw, strides=(1,))
        return rows[start].view(np.uint8).reshape(-1, width)

    def checksum_matches(self, start: Ints, star: Ints) -> Mask:
        """Tell whether the bytes after each start, up to its star, XOR to the hex digits there."""
        lanes = self._xor_before(start + 1) ^ self._xor_before(star)
        for bits in (32, 16, 8):
            lanes ^= lanes >> bits
        stated = _HEX.take(self.bytes.take(star + 1)) << 4 | _HEX.take(self.bytes.take(star + 2))
        return lanes.astype(np.uint8) == stated

    def _xor_before(self, place: Ints) -> NDArray[np.uint64]:
        """Return eight lanes whose XOR is that of all bytes before each place."""
        word = place >> 3
        not_yet = self.bytes.view("<u8").take(word)
        not_yet >>= ((place & 7) << 3).view(np.uint64)
        return self._running_xor.take(word) ^ not_yet

    @cached_property
    def _running_xor(self) -> NDArray[np.uint64]:
        return np.bitwise_xor.accumulate(self.bytes.view("<u8"))


@dataclass(frozen=True)
class Sentences:
    chunk: Chunk
    order: Ints
    """Place among all the log's sentences."""
    talker: Ints
    mark: Ints
    start: Ints
    end: Ints

    def __len__(self) -> int:
        return len(self.order)

    def where(self, keep: Mask) -> "Sentences":
        if keep.all():
            return self
        columns = (self.order, self.talker, self.mark, self.start, self.end)
        return Sentences(self.chunk, *(column[keep] for column in columns))

    @cached_property
    def has_checksum(self) -> Mask:
        return self.chunk.bytes.take(self.end) == _STAR

    def is_corrupt(self) -> Mask:
        return self.has_checksum & ~self.chunk.checksum_matches(self.start, self.end)

    def prefix_start(self) -> Ints:
        """Return where the text before each sentence begins, tag blocks included."""
        chunk, mark = self.chunk, self.mark - 1
        for _ in range(2):  # a line may carry a second tag block
            mark = mark - _ends_tag_block(chunk, mark)
        return chunk.marks[mark] + 1

    def suffix(self) -> tuple[Ints, Ints]:
        """Return where the text after each checksum begins and ends."""
        end = self.chunk.marks[self.mark + 1 + self.has_checksum]
        return np.minimum(self.end + 3, end), end

    def has_corrupt_tag_block(self) -> Mask:
        chunk, start = self.chunk, self.chunk.marks[self.mark - 2] + 1
        is_tagged = _ends_tag_block(chunk, self.mark - 1) & (chunk.bytes.take(start) == _BACKSLASH)
        if is_tagged.any():
            star = chunk.marks[self.mark[is_tagged] - 1]
            is_tagged[is_tagged] = ~chunk.checksum_matches(start[is_tagged], star)
        return is_tagged


def _is_start(kinds: NDArray[np.uint8]) -> Mask:
    return (kinds == _DOLLAR) | (kinds == _BANG)


def _is_line_end(kinds: NDArray[np.uint8]) -> Mask:
    return (kinds == _LF) | (kinds == _CR)


def _ends_tag_block(chunk: Chunk, mark: Ints) -> Mask:
    return (chunk.kinds[mark] == _STAR) & (chunk.bytes[chunk.marks[mark] + 3] == _BACKSLASH)


def _code(text: str) -> int:
    return int.from_bytes(text.encode(), "little")


class Fields:
    """A cursor that moves through the fields of its sentences. Past the last, all are empty."""

    def __init__(self, sentences: Sentences, address_length: int = 5) -> None:
        self._chunk, self._end = sentences.chunk, sentences.end
        self.place = np.minimum(sentences.start + address_length + 2, self._end)

    def has_more(self) -> Mask:
        return self.place < self._end

    def number(self, *, signed: bool = False) -> Floats:
        """Read a decimal number; NaN if the field is empty or holds something else."""
        chunk, start = self._chunk, self.place
        is_negative = chunk.bytes.take(start) == _MINUS if signed else None
        first = start if is_negative is None else start + is_negative
        digits, bits = _leading_digits(chunk.words[first])
        values = _decimal_value(digits << (64 - bits)).astype(float)
        stop = first + (bits >> 3)
        follower = chunk.bytes.take(stop)
        if (has_point := follower == _POINT).any():
            stop += has_point
            digits, bits = _leading_digits(chunk.words[stop] * has_point)
            values = (values * 1e8 + _decimal_value(digits)) / 1e8
            stop += bits >> 3
            follower = chunk.bytes.take(stop)
        values[stop - first == has_point] = np.nan
        if is_negative is not None:
            np.negative(values, out=values, where=is_negative)
        for row in self._move_past(stop, follower):
            value = _float(self._odd_field(row, start))
            values[row] = value if signed or value >= 0 else np.nan
        return values

    def letter(self) -> NDArray[np.uint8]:
        """Read a field's first character, as a byte; 0 if it is empty."""
        chunk, start = self._chunk, self.place
        letters = chunk.bytes.take(start)
        is_filled = (letters != _COMMA) & (start < self._end)
        letters *= is_filled
        stop = start + is_filled
        for row in self._move_past(stop, chunk.bytes.take(stop)):
            letters[row] = (self._odd_field(row, start).strip() or b"\0")[0]
        return letters

    def letters(self) -> NDArray[np.uint8]:
        """Read up to eight characters of a field, as a row of bytes padded with zeros."""
        start = self.place
        self.skip()
        letters = self._chunk.window(start, 8)
        return letters * ((np.arange(8) < (self.place - start)[:, None]) & (letters != _COMMA))

    def skip(self, count: int = 1) -> None:
        for _ in range(count):
            start = self.place
            differences = self._chunk.words[start] ^ np.uint64(_COMMA * _EACH_BYTE)
            commas = (differences - np.uint64(_EACH_BYTE)) & ~differences & _HIGH_BITS
            stop = np.minimum(start + (np.bitwise_count(_before_first(commas)) >> 3), self._end)
            for row in self._move_past(stop, self._chunk.bytes.take(stop)):
                self._odd_field(row, start)

    def _move_past(self, stop: Ints, follower: NDArray[np.uint8]) -> list[int]:
        """Go on to the next field. Return the rows whose field did not end at `stop`."""
        self.place = np.minimum(stop + 1, self._end)
        is_odd = follower != _COMMA
        return np.flatnonzero(is_odd & (stop < self._end)).tolist() if is_odd.any() else []

    def _odd_field(self, row: int, start: Ints) -> bytes:
        field = self._chunk.raw[start[row] : self._end[row]].partition(b",")[0]
        self.place[row] = min(start[row] + len(field) + 1, self._end[row])
        return field


def _before_first(flags: Words) -> Words:
    """Return a mask of the bytes before the first whose high bit is set."""
    flags &= -flags
    flags >>= 7
    flags -= 1
    return flags


def _leading_digits(words: Words) -> tuple[Words, NDArray[np.uint8]]:
    """Return each word's leading digits as values 0-9, then zeros; and how many bits they take."""
    words ^= np.uint64(ord("0") * _EACH_BYTE)
    above_nine = ((words + np.uint64(0x76 * _EACH_BYTE)) | words) & _HIGH_BITS
    mask = _before_first(above_nine)
    words &= mask
    return words, np.bitwise_count(mask)


def _decimal_value(digits: Words) -> Ints:
    """Join eight digits into one number: in pairs, then fours, then all."""
    pairs = (digits * (10 << 8 | 1)) >> 8 & 0x00FF_00FF_00FF_00FF
    fours = (pairs * (100 << 16 | 1)) >> 16 & 0x0000_FFFF_0000_FFFF
    return ((fours * (10_000 << 32 | 1)) >> 32).view(np.int64)


def _float(field: bytes) -> float:
    try:
        value = float(field)
    except ValueError:
        return math.nan
    return value if abs(value) < 1e9 and b"e" not in field.lower() else math.nan


def logger_clocks(sentences: Sentences) -> Columns:
    """Return both readings of each sentence's logged time, as `Times` names them; NaN if none."""
    count, chunk = len(sentences), sentences.chunk
    times = Times(np.full(count, np.nan), np.full(count, np.nan))
    _fill(times, chunk, sentences.prefix_start(), sentences.start)
    suffix_start, suffix_end = sentences.suffix()
    _fill(times, chunk, np.maximum(suffix_start, suffix_end - WIDEST_WINDOW), suffix_end)
    return {"day_first_s": times.day_first_s, "month_first_s": times.month_first_s}


def _fill(times: Times, chunk: Chunk, start: Ints, end: Ints) -> None:
    is_missing = np.isnan(times.day_first_s) & np.isnan(times.month_first_s)
    rows = np.flatnonzero(is_missing & (end - start >= _SHORTEST_TIME))
    if len(rows):
        lengths = np.minimum(end - start, WIDEST_WINDOW)[rows].astype(np.uint8)
        width = (int(lengths.max()) + 7) // 8 * 8
        texts = chunk.window(start[rows], width)
        texts *= np.arange(width, dtype=np.uint8) < lengths[:, None]
        found = find_in_lines(texts)
        times.day_first_s[rows], times.month_first_s[rows] = found.day_first_s, found.month_first_s
