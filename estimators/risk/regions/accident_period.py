"""The time that a record of accidents covers, cut into years or months."""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from ecomarpol.common.arrays import Floats, Ints
from ecomarpol.common.dates import read_dates, read_years
from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import _
from ecomarpol.common.typed_text import quoted
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.risk.regional.frequency import FEWEST_PERIODS

_UNLIKELY_MISSES = 10
"""A silence in which so many accidents were due is more likely a hole in the record."""


@dataclass(frozen=True)
class Period:
    edges: Ints
    """Days since 1970: the first of each step, then the day after the last."""
    labels: list[str]
    lengths_years: Floats

    def step_of(self, days: Floats) -> Ints:
        return np.searchsorted(self.edges, days, side="right") - 1


def as_date(day: float) -> date:
    return date(1970, 1, 1) + timedelta(int(day))


def year_start(years: Floats) -> Floats:
    """Return each year's first day, or NaN."""
    starts = np.nan_to_num(years - 1970).astype(int).astype("M8[Y]").astype("M8[D]").astype(float)
    return np.where(np.isnan(years), np.nan, starts)


def _around(day: float, unit: str) -> tuple[int, int]:
    """Return the first and last day of a day's year or month."""
    step = np.datetime64(int(day), "D").astype(f"M8[{unit}]")
    first, after = (step + np.arange(2)).astype("M8[D]").astype(int)
    return int(first), int(after) - 1


def typed_day(text: str, field: str, order: str | None) -> int:
    """Read the `start` or `end` of the records. A year alone is covered whole."""
    year, dates = read_years([text.strip()]), read_dates([text.strip()], order)
    if year[0] < 2100:
        return _around(year_start(year)[0], "Y")[field == "end"]
    if dates.is_order_a_guess or np.isnan(dates.days[0]):
        raise InvalidInput(
            _(
                "Must be a year from 1901, or a date written like 2014-06-30; got {given}.",
                given=quoted(text),
            ),
            field=field,
        )
    return int(dates.days[0])


def recorded_span(first_days: Floats, last_days: Floats) -> tuple[int, int]:
    """Take whole calendar years, but only up to the month where the records plainly stop."""
    first, last = first_days.min(), last_days.max()
    start, end = _around(first, "Y")[0], _around(last, "Y")[1]
    per_day = len(first_days) / (end - start + 1)
    if (first - start) * per_day > _UNLIKELY_MISSES:
        start = _around(first, "M")[0]
    if (end - last) * per_day > _UNLIKELY_MISSES:
        end = _around(last, "M")[1]
    return start, end


def period_of(start: int, end: int, *, has_bare_years: bool) -> Period:
    """Cut into calendar years or, where those would be too few for a trend, into months."""
    ends = np.array([start, end]).astype("M8[D]")
    is_short = np.ptp(ends.astype("M8[Y]").astype(int)) + 1 < FEWEST_PERIODS
    unit, steps_a_year = ("M", 12) if is_short and not has_bare_years else ("Y", 1)
    first, last = ends.astype(f"M8[{unit}]")
    steps = np.arange(first, last + 2)
    whole_edges = steps.astype("M8[D]").astype(int)
    edges = whole_edges.clip(start, end + 1)
    lengths_years = np.diff(edges) / np.diff(whole_edges) / steps_a_year
    return Period(edges, list(map(str, steps[:-1])), lengths_years)


def warn_of_holes(period: Period, counts: Ints, notes: Notes) -> None:
    per_year = counts.sum() / period.lengths_years.sum()
    empty = np.flatnonzero(counts == 0)
    runs = np.split(empty, np.flatnonzero(np.diff(empty) > 1) + 1)
    longest = max(runs, key=len)
    if period.lengths_years[longest].sum() * per_year > _UNLIKELY_MISSES:
        first, last = (period.labels[step] for step in longest[[0, -1]])
        span = first if first == last else _("{first} to {last}", first=first, last=last)
        notes.warn(
            _(
                "The table has nothing for {span}. If no records were kept then, the rates are too "
                "low: give the start and end of a time that they cover.",
                span=span,
            )
        )
