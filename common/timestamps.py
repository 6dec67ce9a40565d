"""Times and dates as people and loggers write them, parsed in bulk.

Texts that differ only in their digits share a shape. Each shape is matched once against the
spellings below, and the digits are then read column by column.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ecomarpol.common.arrays import Floats, Ints, groups, run_starts
from ecomarpol.common.units import S_PER_DAY, S_PER_H

_MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split()  # noqa: SIM905  # untranslated
_ZONES_H = {"z": 0, "utc": 0, "gmt": 0, "cet": 1, "cest": 2, "eet": 2, "eest": 3}
_UNIX_RANGE_S = (631_152_000, 4_102_444_800)  # 1990 to 2100
_SPREADSHEET_EPOCH_DAYS = 25_569  # 1970-01-01, counted from 1899-12-30

_NAME = rf"(?P<month_name>{'|'.join(_MONTHS)})[a-z]*\.?"
_FRACTION = r"(?:[.,](?P<fraction>0{1,9})(?![0:]))?"
_ZONE = (
    rf"(?: ?(?P<zone>{'|'.join(_ZONES_H)})(?![a-z]))?"
    r"(?: ?(?P<sign>[+-])(?P<zone_h>00?)(?::?(?P<zone_min>00))?(?![0.]))?"
)
_GREEK_AM, _GREEK_PM = (rf"{c.encode().decode('latin-1')}\.?\xce\xbc\.?" for c in "πμ")
_CLOCK = (
    rf"(?P<hour>00?)[:.](?P<minute>00)(?:[:.](?P<second>00){_FRACTION})?"
    rf"(?:(?: |\xe2\x80\xaf)?(?:(?P<am>a\.?m\b\.?|{_GREEK_AM})|(?P<pm>p\.?m\b\.?|{_GREEK_PM})))?"
    + _ZONE
)
_PACKED_CLOCK = rf"(?P<hour>00):?(?P<minute>00):?(?P<second>00){_FRACTION}{_ZONE}"
_THEN = r"(?:[ t_:;,\t-]+| at )"
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
_ORDINAL = "(?:st|nd|rd|th)?"
_UNIX = r"(?P<unix>0{9,10})(?:[.,]?(?P<fraction>(?<=[.,])0{1,9}|(?:000){1,3}))?"
_SPELLINGS = [
    r"(?P<year>0000)[-/.](?P<month>00?)[-/.](?P<day>00?)" + _THEN + _CLOCK,
    r"(?P<year>0000)-?(?P<month>00)-?(?P<day>00)[ t_-]?" + _PACKED_CLOCK,
    r"(?P<year>0000)[:+-](?P<day_of_year>000)" + _THEN + _CLOCK,
    r"(?P<either>00?)[-/.](?P<other>00?)[-/.](?P<year>0000|00)" + _THEN + _CLOCK,
    rf"{_WEEKDAY}(?P<day>00?){_ORDINAL}[ /-]?{_NAME},?[ /-]?(?P<year>0000|00){_THEN}{_CLOCK}",
    rf"{_WEEKDAY}{_NAME} +(?P<day>00?){_ORDINAL},? (?P<year>0000){_THEN}{_CLOCK}",
    rf"{_WEEKDAY}{_NAME} +(?P<day>00?) {_CLOCK} (?P<year>0000)",
]
_IN_CELLS = [*_SPELLINGS, _UNIX, r"(?P<serial>00000)(?:[.,](?P<fraction>0{1,12})0*)?", _CLOCK]
_IN_LINES = [
    r"(?<=[\\,]c:)" + _UNIX + r"(?=[,*])",  # a tag block
    *(rf"(?<!0){spelling}" for spelling in _SPELLINGS),
    r"(?<![0a-z.:])(?=0{10})" + _UNIX + r"(?![0a-z])",
    r"(?<![0:])(?=00:00:00)" + _CLOCK,
]

_Layout = tuple[tuple[str, tuple[int, int] | str], ...]
"""For each part of a time, the columns of its digits, or its text."""
FIRST_YEAR, _LAST_YEAR = 1901, 2099
_MONTH_STARTS = (
    np.arange("1901-01", "2100-02", dtype="datetime64[M]").astype("datetime64[D]").astype(float)
)
_CENTURY_DAYS = 25 * 1461
_SPREADSHEET_EPOCH = date(1899, 12, 30)
_SERIAL = re.compile(r"([1-9]\d{4})(?:[.,]\d+)?")
_YEAR = re.compile(r"(\d{4})(?:[.,]0+)?")


@dataclass(frozen=True)
class Times:
    """Unix times; NaN where unreadable. A time without a date is under one day."""

    day_first_s: Floats
    month_first_s: Floats
    """Differs only for dates such as 01/06/2024."""

    def settled(self, *, month_first: bool, start: date | None) -> tuple[Floats, bool]:
        """Choose one reading for a whole file, and say whether that was a guess.

        The reading that makes more dates valid wins, then the one that begins on `start`, then
        the one that spans less time. Failing all those, `month_first` decides.
        """
        readings = [self.day_first_s, self.month_first_s][:: -1 if month_first else 1]
        if np.array_equal(self.day_first_s, self.month_first_s, equal_nan=True):
            return readings[0], False
        ranks = [_implausibility(reading, start) for reading in readings]
        return readings[ranks[1] < ranks[0]], ranks[0] == ranks[1]


def _implausibility(time_s: Floats, start: date | None) -> tuple[int, bool, int]:
    valid_s = time_s[~np.isnan(time_s)]
    if not len(valid_s):
        return len(time_s), True, 0
    misses_start = start is not None and valid_s.min() // S_PER_DAY != days_since_1970(start)
    return len(time_s) - len(valid_s), bool(misses_start), round(np.ptp(valid_s) / S_PER_DAY)


def days_since_1970(day: date) -> int:
    return (day - date(1970, 1, 1)).days


def civil_days(year: Floats, month: Floats, day: Floats) -> Floats:
    """Return days since 1970, or NaN for no such date. Years 80-99 are 19xx and 00-79 are 20xx."""
    year = np.where(year < 100, year + np.where(year < 80, 2000, 1900), year)
    is_valid = (year >= FIRST_YEAR) & (year <= _LAST_YEAR) & (month >= 1) & (month <= 12)
    nth_month = np.where(is_valid, (year - FIRST_YEAR) * 12 + month - 1, 0).astype(np.intp)
    days = _MONTH_STARTS[nth_month] + day - 1
    return np.where(is_valid & (day >= 1) & (days < _MONTH_STARTS[nth_month + 1]), days, np.nan)


def clock_s(hour: Floats, minute: Floats, second: Floats) -> Floats:
    """Return seconds since midnight, or NaN for no such time. Second 60 is legal."""
    is_valid = (hour < 24) & (minute < 60) & (second < 61)
    return np.where(is_valid, hour * S_PER_H + minute * 60 + second, np.nan)


def parse_cells(cells: Sequence[str]) -> Times:
    """Read table cells, each of which must hold a time and nothing else."""
    try:
        texts = np.array(cells, dtype="S48")
    except UnicodeEncodeError:
        texts = np.array([cell.encode(errors="replace") for cell in cells], dtype="S48")
    return _parse(texts.view(np.uint8).reshape(-1, 48), in_lines=False)


def find_in_lines(texts: NDArray[np.uint8]) -> Times:
    """Find a time in each row of bytes. Rows are padded with zeros to a multiple of eight."""
    return _parse(texts, in_lines=True)


def _parse(texts: NDArray[np.uint8], *, in_lines: bool) -> Times:
    digits = texts - np.uint8(ord("0"))
    shapes = texts - digits * (digits < 10)
    key = np.zeros(len(texts), np.uint64)
    for word in shapes.view(np.uint64).T:
        key = (key ^ (key >> np.uint64(29)) ^ word) * np.uint64(0x9E3779B97F4A7C15)
    starts = run_starts(key)  # neighbours are mostly alike, which spares most of the sorting
    _, examples, shape_of_run = np.unique(key[starts], return_index=True, return_inverse=True)
    shape_of_row = np.repeat(shape_of_run, np.diff(starts, append=len(key)))
    layouts: dict[_Layout, int] = {}
    layout_of_shape = [
        layouts.setdefault(_layout(shapes[row].tobytes(), in_lines), len(layouts))
        for row in starts[examples]
    ]
    times = Times(np.full(len(texts), np.nan), np.full(len(texts), np.nan))
    by_number = list(layouts)
    layout_of_row = np.array(layout_of_shape, np.min_scalar_type(len(layouts)))[shape_of_row]
    for number, rows in groups(layout_of_row):
        if layout := by_number[number]:
            alike = digits if len(rows) == len(digits) else digits[rows]
            times.day_first_s[rows], times.month_first_s[rows] = _read(_parts(alike, layout))
    return times


@lru_cache(maxsize=4096)
def _layout(shape: bytes, in_lines: bool) -> _Layout:
    text = shape.rstrip(b"\0").lower().decode("latin-1")
    for spelling in _IN_LINES if in_lines else _IN_CELLS:
        match = re.search(spelling if in_lines else rf"^\s*{spelling}\s*$", text)
        if match:
            return tuple(
                (name, match.span(name) if part.startswith("0") else part)
                for name, part in match.groupdict().items()
                if part
            )
    return ()


def _parts(digits: NDArray[np.uint8], layout: _Layout) -> dict[str, Any]:
    parts: dict[str, Any] = {}
    for name, place in layout:
        if isinstance(place, str):
            parts[name] = place
            continue
        value: Ints = np.zeros(len(digits), np.int64)
        for column in range(*place):
            value = value * 10 + digits[:, column]
        parts[name] = value / 10 ** (place[1] - place[0] if name == "fraction" else 0)
    return parts


def _read(parts: dict[str, Any]) -> tuple[Floats, Floats]:
    fraction = parts.get("fraction", 0.0)
    if "unix" in parts or "serial" in parts:
        if "unix" in parts:
            time_s = parts["unix"] + fraction
        else:
            time_s = np.round((parts["serial"] - _SPREADSHEET_EPOCH_DAYS + fraction) * S_PER_DAY, 2)
        earliest_s, latest_s = _UNIX_RANGE_S
        time_s = np.where((time_s >= earliest_s) & (time_s < latest_s), time_s, np.nan)
        return time_s, time_s
    time_s = _utc_clock_s(parts) + fraction
    if "year" not in parts:
        return time_s % S_PER_DAY, time_s % S_PER_DAY
    day_first, month_first = _days(parts)
    return day_first * S_PER_DAY + time_s, month_first * S_PER_DAY + time_s


def _utc_clock_s(parts: dict[str, Any]) -> Floats:
    hour = parts["hour"]
    if "am" in parts or "pm" in parts:
        hour = np.where(hour <= 12, hour % 12 + 12 * ("pm" in parts), hour)
    offset_h = parts.get("zone_h", 0) + parts.get("zone_min", 0) / 60
    offset_h = _ZONES_H[parts.get("zone", "z")] + offset_h * (-1 if parts.get("sign") == "-" else 1)
    return clock_s(hour, parts["minute"], parts.get("second", 0)) - offset_h * S_PER_H


def _days(parts: dict[str, Any]) -> tuple[Floats, Floats]:
    year = parts["year"]
    if "either" in parts:
        either, other = parts["either"], parts["other"]
        return civil_days(year, other, either), civil_days(year, either, other)
    if "day_of_year" in parts:
        nth, one = parts["day_of_year"], np.ones_like(year)
        days = np.where((nth >= 1) & (nth <= 366), civil_days(year, one, one) + nth - 1, np.nan)
    else:
        name = parts.get("month_name")
        month = np.full_like(year, _MONTHS.index(name) + 1) if name else parts["month"]
        days = civil_days(year, month, parts["day"])
    return days, days


@dataclass(frozen=True)
class Dates:
    days: Floats
    """Since 1970; NaN where unreadable."""
    is_order_a_guess: bool


def read_dates(cells: Sequence[str], order: str | None = None) -> Dates:
    """Read a column. Unless `order` says, day and month come in the order that suits most cells.

    Unlike a log's times, its dates may be bare, or older than 1970.
    """
    distinct, which = np.unique(np.array([cell[:60] for cell in cells], str), return_inverse=True)
    day_first, month_first = (days[which] for days in _readings(distinct.tolist()))
    if order:
        return Dates(month_first if order == "month_first" else day_first, False)
    unread = [np.isnan(days).sum() for days in (day_first, month_first)]
    is_guess = unread[0] == unread[1] and not np.array_equal(day_first, month_first, equal_nan=True)
    return Dates(month_first if unread[1] < unread[0] else day_first, bool(is_guess))


def read_years(cells: Sequence[str]) -> Floats:
    """Return the year of each cell that holds a year and nothing else; NaN for the others."""
    years = np.array([int(m[1]) if (m := _YEAR.fullmatch(cell)) else np.nan for cell in cells])
    return np.where(years >= FIRST_YEAR, years, np.nan)


def _readings(cells: list[str]) -> list[Floats]:
    has_short_year = np.array([not re.search(r"\d{4}", cell) for cell in cells])
    serials = np.array([int(m[1]) if (m := _SERIAL.fullmatch(c)) else np.nan for c in cells])
    with_time = parse_cells(cells)
    without = parse_cells([f"{cell.strip('. ') or '?'} 00:00:00" for cell in cells])
    readings = []
    for bare_s, timed_s in (
        (without.day_first_s, with_time.day_first_s),
        (without.month_first_s, with_time.month_first_s),
    ):
        timed = np.where(timed_s // S_PER_DAY, timed_s, np.nan)  # day 0 is a time without a date
        days = np.where(np.isnan(bare_s), timed, bare_s) // S_PER_DAY
        is_last_century = has_short_year & (days > days_since_1970(date.today()))
        days -= _CENTURY_DAYS * is_last_century
        readings.append(
            np.where(np.isnan(serials), days, serials + days_since_1970(_SPREADSHEET_EPOCH))
        )
    return readings
