"""AIS messages (ITU-R M.1371): positions in bulk, and ships' descriptions on demand."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ecomarpol.common.arrays import Ints, Mask
from ecomarpol.gis_layers.tracks.nmea_fields import Fields, Sentences
from ecomarpol.gis_layers.tracks.recording import Columns
from ecomarpol.gis_layers.tracks.summary import Vessel
from ecomarpol.gis_layers.tracks.vessels import REMEMBERED_VESSELS, described_vessel

_NOT_PAYLOAD = 64
_SIX_BITS = bytes(
    code - 48 if 48 <= code < 88 else code - 56 if 96 <= code < 120 else _NOT_PAYLOAD
    for code in range(256)
)
_WIDTH, _POSITION_WIDTH = 28, 20  # characters of a report, and those that hold its values
_THROUGH_DRAUGHT = 51  # characters of a type 5 message; only its destination lies beyond
_MAX_UNFINISHED = 1000
_BASE_STATION, _LONG_RANGE = 4, 27
_STATIC_TYPES = (5, 19, 24)
_STATIC_KINDS = (*_STATIC_TYPES, 25)  # the second half of type 24
_KINDS = 32


@dataclass(frozen=True)
class _Report:
    """Where a kind of position report keeps its values, as first bit and bit count."""

    types: tuple[int, ...]
    characters: int
    sog: tuple[int, int]
    lon: tuple[int, int]
    lat: tuple[int, int]
    steps_per_kn: int = 10
    steps_per_degree: int = 600_000


_REPORTS = (
    _Report((1, 2, 3), 28, sog=(50, 10), lon=(61, 28), lat=(89, 27)),
    _Report((18, 19), 28, sog=(46, 10), lon=(57, 28), lat=(85, 27)),
    _Report((_LONG_RANGE,), 16, (79, 6), (44, 18), (62, 17), steps_per_kn=1, steps_per_degree=600),
)


class Messages:
    """The opening of every payload among some VDM or VDO sentences."""

    def __init__(self, sentences: Sentences, is_corrupt: Mask) -> None:
        self.sentences = sentences
        fields = Fields(sentences)
        self.part_count, self.part = fields.letter() - ord("0"), fields.letter() - ord("0")
        self.part[is_corrupt] = 0
        self.sequence, self.channel = fields.letter(), fields.letter()
        self.payload_start = fields.place
        text = sentences.chunk.window(fields.place, _WIDTH).T.tobytes().translate(_SIX_BITS)
        self._sextets: NDArray[np.uint8] = np.frombuffer(text, np.uint8).reshape(_WIDTH, -1)
        # A later part's first character can pass for any type.
        self.type = np.where((self.part == 1) & self._has(7), self._sextets[0], 0)
        self.mmsi = self.bits(8, 30).astype(np.int32)

    @property
    def is_from_base_station(self) -> Mask:
        return self.type == _BASE_STATION

    def bits(self, first: int, count: int, *, signed: bool = False) -> Ints:
        return _bits(self._sextets, first, count, signed=signed)

    def positions(self) -> Columns:
        """Return a row for each sentence; `is_report` tells the ships' position reports."""
        lon, lat, sog_kn = (np.full(len(self.type), np.nan) for _ in range(3))
        is_report = np.zeros(len(self.type), bool)
        for report in _REPORTS:
            rows = np.flatnonzero(self.is_of(report.types) & self._has(report.characters))
            if len(rows):
                sextets = self._sextets[:_POSITION_WIDTH].take(rows, axis=1)
                is_report[rows] = True
                # The values for "not available" are out of range, so cleaning removes them.
                lon[rows] = _bits(sextets, *report.lon, signed=True) / report.steps_per_degree
                lat[rows] = _bits(sextets, *report.lat, signed=True) / report.steps_per_degree
                sog_kn[rows] = _bits(sextets, *report.sog) / report.steps_per_kn
        flags = {"is_report": is_report, "is_coarse": self.type == _LONG_RANGE}
        return {"lon": lon, "lat": lat, "sog_kn": sog_kn, "vessel": self.mmsi} | flags

    def is_of(self, types: tuple[int, ...]) -> Mask:
        return np.logical_or.reduce([self.type == one for one in types])

    def payload(self, row: int) -> bytes:
        text = self.sentences.chunk.raw[self.payload_start[row] : self.sentences.end[row]]
        return text.partition(b",")[0]

    def _has(self, characters: int) -> Mask:
        return self._sextets[:characters].max(axis=0) < _NOT_PAYLOAD


def _bits(sextets: NDArray[np.uint8], first: int, count: int, *, signed: bool = False) -> Ints:
    last = (first + count - 1) // 6
    value = np.zeros(sextets.shape[1], np.int64)
    for sextet in sextets[first // 6 : last + 1]:
        value <<= 6
        value |= sextet
    value = value >> (6 * (last + 1) - first - count) & ((1 << count) - 1)
    return value - ((value >> (count - 1)) << count) if signed else value


class Descriptions:
    """The latest static messages of each ship, kept undecoded until one is asked for."""

    def __init__(self) -> None:
        self._latest: dict[int, tuple[int, bytes]] = {}
        """Order and payload, by a key made of the MMSI and the kind of message."""
        self._unfinished: dict[tuple[object, ...], tuple[int, bytes]] = {}

    def add(self, messages: Messages) -> None:
        is_static = messages.is_of(_STATIC_TYPES)
        # Type 24 comes in two independent halves.
        kinds = messages.type + (messages.type == 24) * (messages.bits(38, 2) & 1)
        keys = messages.mmsi.astype(np.int64) * _KINDS + kinds
        # Nearly every first part holds all that is needed, and then no join can go wrong.
        characters = messages.sentences.end - messages.payload_start - len(",0")
        is_whole = is_static & ((messages.part_count == 1) | (characters >= _THROUGH_DRAUGHT))
        backwards = np.flatnonzero(is_whole)[::-1]
        distinct, last = np.unique(keys[backwards], return_index=True)
        for key, row in zip(distinct.tolist(), backwards[last].tolist(), strict=True):
            self._keep(key, messages.sentences.order[row], messages.payload(row))
        if (is_begun := is_static & ~is_whole).any() or self._unfinished:
            self._join(messages, keys, is_begun)

    def _join(self, messages: Messages, keys: Ints, is_begun: Mask) -> None:
        for row in np.flatnonzero((messages.part_count > 1) & (messages.part > 0)).tolist():
            if not (is_begun[row] or self._unfinished):
                continue
            thread = _thread(messages, row)
            begun = self._unfinished.pop(thread, None)  # it goes on now, or its id is used again
            if is_begun[row]:
                self._unfinished[thread] = (int(keys[row]), messages.payload(row))
                if len(self._unfinished) > _MAX_UNFINISHED:
                    del self._unfinished[next(iter(self._unfinished))]
            elif begun and messages.part[row] == 2:
                key, payload = begun
                self._keep(key, messages.sentences.order[row], payload + messages.payload(row))

    def _keep(self, key: int, order: int, payload: bytes) -> None:
        if key not in self._latest or order > self._latest[key][0]:
            self._latest[key] = (order, payload)

    def mmsis(self) -> set[int]:
        return {key // _KINDS for key in self._latest}

    def payloads(self, vessel_id: str) -> list[bytes]:
        """Return a ship's static messages, oldest first."""
        if not vessel_id.isdecimal():
            return []
        keys = (int(vessel_id) * _KINDS + kind for kind in _STATIC_KINDS)
        return [one for _, one in sorted(self._latest[key] for key in keys if key in self._latest)]


@lru_cache(maxsize=REMEMBERED_VESSELS)
def described(vessel_id: str, *payloads: bytes) -> Vessel:
    """Describe a ship from its static messages. Where they differ, the later wins."""
    told: dict[str, Any] = {}
    for payload in payloads:
        told |= {name: value for name, value in _decode(payload).items() if value}
    return described_vessel(
        vessel_id,
        name=told.get("shipname"),
        imo=told.get("imo"),
        ship_type=int(told.get("ship_type", 0)),
        length_m=told.get("to_bow", 0) + told.get("to_stern", 0),
        breadth_m=told.get("to_port", 0) + told.get("to_starboard", 0),
        draught_m=told.get("draught"),
    )


def _thread(messages: Messages, row: int) -> tuple[object, ...]:
    """Return what the parts of one message share: source, channel and sequence id."""
    sentences = messages.sentences
    before = sentences.chunk.raw[max(sentences.start[row] - 128, 0) : sentences.start[row]]
    line = re.split(rb"[\r\n]", before)[-1]
    # In a tag-block group only the first line names the source.
    source = re.search(rb"[\\,]g:\d+-\d+-(\d+)", line) or re.search(rb"[\\,]s:([^,*]*)", line)
    return source and source[1], messages.channel[row], messages.sequence[row]


def _decode(payload: bytes) -> dict[str, Any]:
    import pyais  # slow to import, and most logs describe no ship

    try:
        return pyais.decode(b"!AIVDM,1,1,,A," + payload + b",0*00").asdict()
    except Exception:  # pyais raises errors of many kinds on a garbled payload
        return {}
