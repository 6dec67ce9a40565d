"""One pass over an NMEA file, gathering what its sentences say. A void value is NaN."""

from collections import Counter, defaultdict
from collections.abc import Callable
from copy import copy
from dataclasses import dataclass, field
from typing import IO

import numpy as np
from numpy.typing import NDArray

from ecomarpol.common.arrays import Floats, Ints, Mask
from ecomarpol.common.language import _
from ecomarpol.common.timestamps import civil_days, clock_s
from ecomarpol.common.units import KM_H_PER_KN, S_PER_DAY
from ecomarpol.gis_layers.tracks import ais, nmea_fields
from ecomarpol.gis_layers.tracks.cleaning import is_position
from ecomarpol.gis_layers.tracks.dates import is_real_day
from ecomarpol.gis_layers.tracks.nmea_fields import Chunk, Fields, Sentences, logger_clocks
from ecomarpol.gis_layers.tracks.recording import (
    Columns,
    GrowingColumns,
    Notes,
    joined,
    keep_rows,
    rows_of,
)

_A, _E, _K, _M, _N, _S, _T, _V, _W = b"AEKMNSTVW"
REPEATED_KINDS = ("GGA", "GNS", "GLL", "VTG")
_FIRST_FIXES = 200
"""Their repeats are read all the same, to compare the sources' clocks."""
ORDERS_PER_FILE = 1 << 32
OPENING_SENTENCES = 2000
"""Enough to check a dated log against the logger's clock, and to know a shore station."""
_NEVER_CHECKED, _BAD_CHECKSUM, _MISSING_CHECKSUM = 1, 2, 3
_AIS = ("VDO", "VDM")


def rmc(fields: Fields) -> Columns:
    time_of_day_s, status = _time_of_day_s(fields), fields.letter()
    lat, lon = _position(fields)
    sog_kn = fields.number()
    fields.skip()
    is_whole = fields.has_more()  # a line cut in its speed would read as a slower one
    day, month, year = _pairs(fields.number())
    fields.skip(2)
    mode = fields.letter()
    return _fixes(time_of_day_s, lon, lat, (status == _A) & (mode != _N), _is_unmeasured(mode)) | {
        "sog_kn": np.where(is_whole, sog_kn, np.nan),
        "day": civil_days(year, month, day).astype(np.float32),
    }


def gga(fields: Fields) -> Columns:
    time_of_day_s = _time_of_day_s(fields)
    lat, lon = _position(fields)
    quality = fields.letter()
    is_unmeasured = (quality >= ord("6")) & (quality <= ord("8"))
    return _fixes(time_of_day_s, lon, lat, quality > ord("0"), is_unmeasured)


def gns(fields: Fields) -> Columns:
    time_of_day_s = _time_of_day_s(fields)
    lat, lon = _position(fields)
    modes = fields.letters()
    has_fix = ((modes != _N) & (modes != 0)).any(axis=1)
    return _fixes(time_of_day_s, lon, lat, has_fix, _is_unmeasured(modes[:, 0]))


def gll(fields: Fields) -> Columns:
    lat, lon = _position(fields)
    time_of_day_s, status, mode = _time_of_day_s(fields), fields.letter(), fields.letter()
    return _fixes(time_of_day_s, lon, lat, (status != _V) & (mode != _N), _is_unmeasured(mode))


def zda(fields: Fields) -> Columns:
    time_of_day_s = _time_of_day_s(fields)
    day, month, year = fields.number(), fields.number(), fields.number()
    return {"time_of_day_s": time_of_day_s, "day": civil_days(year, month, day).astype(np.float32)}


def vtg(fields: Fields) -> Columns:
    fields.skip()
    is_unmarked = fields.letter() != _T
    old_form = copy(fields)
    fields.skip(2)
    is_old_form = is_unmarked & ~fields.has_more()  # true course, magnetic course, knots, km/h
    speed_kn = _knots_or_km_h(fields)
    speed_kn[fields.letter() == _N] = np.nan
    if is_old_form.any():
        old_kn, old_km_h = old_form.number(), old_form.number()
        old_kn = np.where(np.isnan(old_kn), old_km_h / KM_H_PER_KN, old_kn)
        speed_kn = np.where(is_old_form, old_kn, speed_kn)
    return {"speed_kn": speed_kn}


def vhw(fields: Fields) -> Columns:
    fields.skip(4)
    return {"speed_kn": np.abs(_knots_or_km_h(fields, signed=True))}


def vbw(fields: Fields) -> Columns:
    ahead_kn = fields.number(signed=True)
    fields.skip()
    return {"speed_kn": np.where(fields.letter() == _A, np.abs(ahead_kn), np.nan)}


def pghp(fields: Fields) -> Columns:
    """Gatehouse's time for the AIS sentence that follows."""
    kind, year, month, day, hour, minute, second, ms = (fields.number() for _ in range(8))
    time_s = civil_days(year, month, day) * S_PER_DAY + clock_s(hour, minute, second + ms / 1000)
    return {"time_s": np.where(kind == 1, time_s, np.nan)}


POSITIONS: dict[str, Callable[[Fields], Columns]] = {"RMC": rmc, "GGA": gga, "GNS": gns, "GLL": gll}
PARSERS = POSITIONS | {"ZDA": zda, "VTG": vtg, "VHW": vhw, "VBW": vbw}


def _fixes(
    time_of_day_s: Floats, lon: Floats, lat: Floats, is_valid: Mask, is_unmeasured: Mask
) -> Columns:
    lon[~is_valid] = np.nan
    return {"time_of_day_s": time_of_day_s, "lon": lon, "lat": lat, "is_unmeasured": is_unmeasured}


def _is_unmeasured(mode: NDArray[np.uint8]) -> Mask:
    return (mode == _E) | (mode == _M) | (mode == _S)


def _pairs(number: Floats) -> tuple[Floats, Floats, Floats]:
    """Split hhmmss or ddmmyy."""
    first_four = np.floor(number / 100)
    first = np.floor(first_four / 100)
    return first, first_four - first * 100, number - first_four * 100


def _time_of_day_s(fields: Fields) -> Floats:
    return clock_s(*_pairs(fields.number()))


def _position(fields: Fields) -> tuple[Floats, Floats]:
    return _degrees(fields, _N, _S), _degrees(fields, _E, _W)


def _degrees(fields: Fields, positive: int, negative: int) -> Floats:
    number, side = fields.number(), fields.letter()
    whole = np.floor(number / 100)
    minutes = number - whole * 100
    degrees = whole + minutes / 60
    np.negative(degrees, out=degrees, where=side == negative)
    # Receivers round 59.99999 up to 60.
    degrees[(minutes > 60) | ((side != positive) & (side != negative))] = np.nan
    return degrees


def _knots_or_km_h(fields: Fields, *, signed: bool = False) -> Floats:
    """Read four fields: knots, N, km/h, K. A number at the very end may have been cut short."""
    speed_kn = fields.number(signed=signed)
    speed_kn[~fields.has_more()] = np.nan
    fields.skip()
    if (is_missing := np.isnan(speed_kn)).any():
        km_h = fields.number(signed=signed)
        return np.where(is_missing & (fields.letter() == _K), km_h / KM_H_PER_KN, speed_kn)
    fields.skip(2)
    return speed_kn


class Repeats:
    """Finds the sentences that alternate, one for one, with complete RMC fixes.

    Most receivers say each fix several times. Where RMC has it all, the rest need no reading.
    It looks only backwards, so where a log is cut into chunks makes no difference.
    """

    def __init__(self) -> None:
        self._earlier_fixes = 0
        self._fix_order: Ints = np.empty(0, np.intp)
        self._last_counts: dict[str, Ints] = {kind: np.zeros(2, np.intp) for kind in REPEATED_KINDS}

    def begin_chunk(self, fix_order: Ints) -> None:
        """Take the places of the next chunk's complete fixes."""
        self._earlier_fixes += len(self._fix_order)
        self._fix_order = fix_order

    def among(self, kind: str, order: Ints) -> Mask:
        """Tell the repeats among all of this chunk's sentences of one kind."""
        fixes_before = self._earlier_fixes + np.searchsorted(self._fix_order, order)
        counts = np.concatenate([self._last_counts[kind], fixes_before])
        self._last_counts[kind] = counts[-2:]
        alternates = np.diff(counts) == 1
        return alternates[:-1] & alternates[1:] & (fixes_before > _FIRST_FIXES)


@dataclass
class Scan:
    """Gathers a table for each kind of sentence. Every row has its `order` in the log."""

    notes: Notes
    wants_other_vessels: bool
    descriptions: dict[str, ais.Descriptions] = field(
        default_factory=lambda: {kind: ais.Descriptions() for kind in _AIS}
    )
    own_mmsi: Counter[int] = field(default_factory=Counter)
    formatters: set[str] = field(default_factory=set)
    """The kinds of sentence that files open with, to say what a log without a fix holds."""
    other_vessel_sentences: int = 0
    is_base_station: bool = False
    """The log opens with a shore station's reports of itself."""
    files: int = 0
    _own_fixes: int = 0
    _is_dated: bool = False
    _repeats: Repeats = field(default_factory=Repeats)
    _repeats_by_talker: defaultdict[str, Counter[int]] = field(
        default_factory=lambda: defaultdict(Counter)
    )
    _tables: defaultdict[str, list[Columns]] = field(default_factory=lambda: defaultdict(list))

    def read(self, stream: IO[bytes]) -> bool:
        """Add a file, and tell whether it had any sentence."""
        has_sentences = False
        parts: defaultdict[str, GrowingColumns] = defaultdict(GrowingColumns)
        order = self.files * ORDERS_PER_FILE
        for pieces in nmea_fields.whole_lines(stream, nmea_fields.CHUNK_BYTES):
            chunk = Chunk(*pieces, first_order=order)
            has_sentences = has_sentences or chunk.has_sentences()
            self._read_chunk(chunk, parts)
            order += chunk.sentence_count
        self.files += 1
        while parts:
            kind, columns = parts.popitem()
            self._tables[kind].append(_with_damage(columns.take(), self._repeats_by_talker[kind]))
        self._repeats_by_talker.clear()
        return has_sentences

    def take(self, kind: str) -> Columns:
        """Hand over a table without its damaged rows; empty if there was no such sentence."""
        table = joined([part for part in self._tables.pop(kind, []) if part])
        if "damage" in table and (damage := table.pop("damage")).any():
            counts = np.bincount(damage, minlength=4).tolist()
            self.notes.dropped["bad_checksum"] += counts[_BAD_CHECKSUM]
            self.notes.dropped["missing_checksum"] += counts[_MISSING_CHECKSUM]
            if counts[_NEVER_CHECKED]:
                self.notes.warn(
                    _(
                        "Some devices in this log send no checksums, so their sentences could be "
                        "checked only for values in range."
                    )
                )
            keep_rows(table, damage <= _NEVER_CHECKED)
        return table

    def _read_chunk(self, chunk: Chunk, parts: dict[str, GrowingColumns]) -> None:
        self.notes.lines_read += chunk.line_count()
        self.notes.dropped["truncated"] += chunk.headless_count()
        if self._own_fixes < 2 and chunk.first_order % ORDERS_PER_FILE < OPENING_SENTENCES:
            self.formatters |= chunk.formatters(
                OPENING_SENTENCES - chunk.first_order % ORDERS_PER_FILE
            )
        found = {kind: chunk.sentences(kind) for kind in (*PARSERS, *_AIS)}
        count = sum(map(len, found.values()))
        self.notes.unused["other_sentences"] += chunk.sentence_count - count
        self.notes.count_records(count)
        rmc = self._parse("RMC", found.pop("RMC"), parts)
        self._repeats.begin_chunk(rmc["order"][_is_complete(rmc)] if rmc else np.empty(0, int))
        for kind, sentences in found.items():
            if sentences and kind in _AIS:
                parts[kind].extend(self._ais(kind, sentences))
            elif sentences:
                self._parse(kind, self._without_repeats(kind, sentences), parts)
        if sentences := chunk.proprietary("PGHP"):
            parts["PGHP"].extend([_framed(sentences) | pghp(Fields(sentences, 4))])

    def _parse(self, kind: str, sentences: Sentences, parts: dict[str, GrowingColumns]) -> Columns:
        if not sentences:
            return {}
        table = _framed(sentences) | PARSERS[kind](Fields(sentences))
        parts[kind].extend([table])
        self._learn(kind, table)
        if kind in POSITIONS:
            parts["clock"].extend(self._clocks(sentences))
        return table

    def _without_repeats(self, kind: str, sentences: Sentences) -> Sentences:
        if kind not in REPEATED_KINDS:
            return sentences
        is_repeat = self._repeats.among(kind, sentences.order)
        if is_repeat.any():
            is_repeat &= sentences.has_checksum & ~sentences.is_corrupt()  # damage is counted
            self._repeats_by_talker[kind].update(_tally(sentences.talker[is_repeat]))
            if kind in POSITIONS:
                self.notes.unused["other_sources"] += int(np.count_nonzero(is_repeat))
        return sentences.where(~is_repeat)

    def _learn(self, kind: str, table: Columns) -> None:
        """Note what lets later chunks skip work. Only sentences sure to be kept can tell."""
        if (self._is_dated and self._own_fixes >= 2) or "time_of_day_s" not in table:
            return
        is_sure = _is_sound_and_timed(table)
        if kind in POSITIONS:
            is_sure &= is_position(table)
            self._own_fixes += int(np.count_nonzero(is_sure))
        if "day" in table:
            self._is_dated |= bool((is_sure & is_real_day(table["day"])).any())

    def _clocks(self, sentences: Sentences) -> list[Columns]:
        if self._is_dated:
            sentences = sentences.where(sentences.order < OPENING_SENTENCES)
        if not sentences:
            return []
        clocks = {"order": sentences.order} | logger_clocks(sentences)
        is_read = ~(np.isnan(clocks["day_first_s"]) & np.isnan(clocks["month_first_s"]))
        return [rows_of(clocks, is_read)]

    def _ais(self, kind: str, sentences: Sentences) -> list[Columns]:
        if kind == "VDM":
            self.other_vessel_sentences += len(sentences)
            if self._can_skip_traffic(sentences):
                return []
        table = _framed(sentences)
        messages = ais.Messages(sentences, table["is_corrupt"])
        self.descriptions[kind].add(messages)
        table |= messages.positions()
        is_report = table["is_report"]
        if kind == "VDO":
            is_early = sentences.order < OPENING_SENTENCES
            self.is_base_station |= bool((messages.is_from_base_station & is_early).any())
            self.own_mmsi.update(_tally(messages.mmsi[is_report]))
        is_wanted = is_report | table["is_corrupt"] | ~table["has_checksum"]  # damage is counted
        reports = sentences.where(is_wanted)
        table = rows_of(table, is_wanted) | logger_clocks(reports)
        return [table | {"has_corrupt_tag": reports.has_corrupt_tag_block()}]

    def _can_skip_traffic(self, sentences: Sentences) -> bool:
        """Other ships are of no use once the log is known to be a ship's own."""
        is_opening = (
            sentences.chunk.first_order + sentences.chunk.sentence_count < OPENING_SENTENCES
        )
        is_own = self._own_fixes >= 2 and not (self.is_base_station or is_opening)
        return is_own and not self.wants_other_vessels


def _is_sound_and_timed(table: Columns) -> Mask:
    return table["has_checksum"] & ~table["is_corrupt"] & ~np.isnan(table["time_of_day_s"])


def _is_complete(rmc: Columns) -> Mask:
    has_speed = ~np.isnan(rmc["sog_kn"])
    return _is_sound_and_timed(rmc) & is_position(rmc) & is_real_day(rmc["day"]) & has_speed


def _tally(values: Ints) -> dict[int, int]:
    if len(values) and (values == values[0]).all():
        return {int(values[0]): len(values)}
    distinct, counts = np.unique(values, return_counts=True)
    return dict(zip(distinct.tolist(), counts.tolist(), strict=True))


def _with_damage(table: Columns, unread_with_checksum: Counter[int]) -> Columns:
    """Judge one file's checksums. A missing one is damage where that address mostly has them."""
    if "has_checksum" in table:
        has_checksum = table.pop("has_checksum")
        table["damage"] = table.pop("is_corrupt") * np.int8(_BAD_CHECKSUM)
        if not has_checksum.all():
            talker = table["talker"]
            surplus = np.bincount(talker, np.where(has_checksum, 1, -1), minlength=1 << 16)
            for code, count in unread_with_checksum.items():
                surplus[code] += count
            is_usual = surplus[talker[~has_checksum]] >= 0
            table["damage"][~has_checksum] = np.where(is_usual, _MISSING_CHECKSUM, _NEVER_CHECKED)
    return table


def _framed(sentences: Sentences) -> Columns:
    return {
        "order": sentences.order,
        "talker": sentences.talker,
        "has_checksum": sentences.has_checksum,
        "is_corrupt": sentences.is_corrupt(),
    }
