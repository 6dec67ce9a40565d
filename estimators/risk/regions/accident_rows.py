"""Which rows of a table are accidents that can be counted, and the time that they cover."""

from dataclasses import dataclass, field
from datetime import date, timedelta

import numpy as np
from pydantic import Field

from ecomarpol.common.arrays import Floats, Ints, Mask
from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import _, parted
from ecomarpol.common.tables import read_degrees
from ecomarpol.common.timestamps import days_since_1970, read_dates, read_years
from ecomarpol.common.typed_text import folded, quoted
from ecomarpol.estimators.core.estimate import Result
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.methods.accident_rates import MIN_PERIODS
from ecomarpol.estimators.risk.regions.accident_inputs import AccidentRiskInputs, AccidentTable
from ecomarpol.gis_layers.geography.geodesy import as_positions

_UNLIKELY_MISSES = 10
"""A silence in which so many accidents were due is more likely a hole in the record."""

_EMPTY = ("", "na", "n/a", "null", "nan", "-", "μ/δ")
_ROWS_NAMED = 5
_ZERO_IS_FAR_DEG = 5
_ROWS_TO_JUDGE_ZERO = 20


class LeftOut(Result):
    reason: str
    rows: int
    first_rows: list[int] = Field(description="As a spreadsheet numbers them")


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
        message = _(
            "Must be a year from 1901, or a date written like 2014-06-30; got {given}.",
            given=quoted(text),
        )
        raise InvalidInput(message, field=field)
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
    is_short = np.ptp(ends.astype("M8[Y]").astype(int)) + 1 < MIN_PERIODS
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


@dataclass
class Sieve:
    """Leaves rows out, each for the first reason that applies to it."""

    table: AccidentTable
    left_out: list[LeftOut] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.is_kept: Mask = np.ones(len(self.table.records.rows), bool)

    def drop(self, is_dropped: Mask, reason: str) -> None:
        if len(dropped := np.flatnonzero(self.is_kept & is_dropped)):
            numbers = [self.table.records.rows[row].row for row in dropped[:_ROWS_NAMED]]
            self.left_out.append(LeftOut(reason=reason, rows=len(dropped), first_rows=numbers))
            self.is_kept[dropped] = False

    def require_some(self) -> None:
        if not self.is_kept.any():
            reasons = parted(
                _(
                    "{reason} ({count:,}, first in row {row})",
                    reason=one.reason,
                    count=one.rows,
                    row=one.first_rows[0],
                )
                for one in self.left_out
            )
            raise InvalidInput(_("No row can be used. {reasons}.", reasons=reasons), field="table")


def dated_rows(sieve: Sieve, inputs: AccidentRiskInputs, notes: Notes) -> tuple[Floats, Period]:
    """Return each row's day and the period, and leave out the rows that lie outside it."""
    table, today = sieve.table, days_since_1970(date.today())
    sieve.drop(
        np.array([bool(row.fault) for row in table.records.rows]), _("More cells than headings")
    )
    first_days, last_days = _day_ranges(sieve, inputs.date_order, notes)
    sieve.drop(first_days > today, _("Date in the future"))
    sieve.require_some()

    start, end = recorded_span(first_days[sieve.is_kept], last_days[sieve.is_kept])
    start = typed_day(inputs.start, "start", inputs.date_order) if inputs.start else start
    end = min(typed_day(inputs.end, "end", inputs.date_order) if inputs.end else end, today)
    if start > end:
        message = _(
            "The records would start on {start}, after they end on {end}.",
            start=as_date(start),
            end=as_date(end),
        )
        raise InvalidInput(message, field="start" if inputs.start else "end")
    if not (inputs.start and inputs.end):
        notes.assume("accident_period", f"{as_date(start)} – {as_date(end)}")
    sieve.drop((last_days < start) | (first_days > end), _("Outside the period"))
    is_cut = (first_days < start) | (np.minimum(last_days, today) > end)
    sieve.drop(is_cut, _("Only a year, of which the period covers a part"))
    bare_years = int((last_days > first_days)[sieve.is_kept].sum())
    if bare_years and "date" in table.records.headings:
        notes.warn(
            _(
                "Where no date can be read, the year is used (rows: {bare_years:,}).",
                bare_years=bare_years,
            )
        )
    period = period_of(start, end, has_bare_years=bool(bare_years))
    steps = period.step_of(first_days[sieve.is_kept])
    warn_of_holes(period, np.bincount(steps, minlength=len(period.labels)), notes)
    return first_days, period


def _day_ranges(sieve: Sieve, order: str | None, notes: Notes) -> tuple[Floats, Floats]:
    """Return the first and last day on which each accident can have happened."""
    cells, *parts = (sieve.table.column(role) for role in ("date", "year", "month", "day"))
    if "date" not in sieve.table.records.headings:
        cells = ["-".join(ymd) if all(ymd) else "" for ymd in zip(*parts, strict=True)]
    dates, years = read_dates(cells, order), read_years(parts[0])
    if dates.is_order_a_guess:
        notes.warn(
            _(
                "The dates could have the day or the month first, and are read with the day first. "
                "Give their order if that is wrong."
            )
        )
    has_both = ~np.isnan(dates.days + years)
    in_year = (dates.days >= year_start(years)) & (dates.days < year_start(years + 1))
    if clashes := int((has_both & ~in_year).sum()):
        notes.warn(
            _(
                "Where date and year disagree, the date is used (rows: {clashes:,}).",
                clashes=clashes,
            )
        )
    years = np.where(np.isnan(years), read_years(cells), years)
    is_undated = np.isnan(dates.days)
    first_days = np.where(is_undated, year_start(years), dates.days)
    sieve.drop(_are_empty(cells) & _are_empty(parts[0]), _("No date"))
    sieve.drop(np.isnan(first_days), _("Date not understood"))
    return first_days, np.where(is_undated, year_start(years + 1) - 1, dates.days)


def apply_filter(sieve: Sieve, inputs: AccidentRiskInputs) -> None:
    if inputs.filter_column is None and inputs.filter_value is None:
        return
    if inputs.filter_column is None or inputs.filter_value is None:
        missing = "filter_value" if inputs.filter_column else "filter_column"
        raise InvalidInput(_("A filter needs both a column and a value."), field=missing)
    if not (heading := sieve.table.records.headings.get("filter")):
        raise InvalidInput(_("Only a table's rows can be filtered."), field="filter_column")
    cells, wanted = sieve.table.column("filter"), set(map(folded, inputs.filter_value.split(";")))
    is_wanted = np.array([folded(cell) in wanted for cell in cells])
    if not is_wanted.any():
        seen = ", ".join(map(quoted, list(dict.fromkeys(filter(None, cells)))[:10]))
        message = _("No row has that value. {heading} has {seen}.", heading=heading, seen=seen)
        raise InvalidInput(message, field="filter_value")
    sieve.drop(~is_wanted, _("Another value under {heading}", heading=heading))


def placed_rows(sieve: Sieve, notes: Notes) -> tuple[Floats, Floats]:
    """Return each row's longitude and latitude, and leave out the rows that have none."""
    column = sieve.table.column
    lon = read_degrees(column("lon"), column("east_west") if any(column("east_west")) else None)
    lat = read_degrees(column("lat"), column("north_south") if any(column("north_south")) else None)
    sieve.drop(_are_empty(column("lon")) | _are_empty(column("lat")), _("No position"))
    sieve.drop(np.isnan(lon + lat), _("Position not understood"))
    sieve.drop((abs(lat) > 90) | (abs(lon) > 360), _("Position not in degrees, or the two swapped"))
    is_placeholder = (lon == 0) & (lat == 0)
    for degrees in (lon, lat):
        others = abs(degrees[sieve.is_kept & (degrees != 0)])
        if len(others) >= _ROWS_TO_JUDGE_ZERO and others.min() > _ZERO_IS_FAR_DEG:
            is_placeholder |= degrees == 0
    sieve.drop(is_placeholder, _("A coordinate of 0 that stands for no position"))
    sieve.require_some()
    if beyond := int((abs(lon[sieve.is_kept]) > 180).sum()):
        notes.warn(
            _(
                "A longitude beyond 180° is carried round the globe (rows: {beyond:,}).",
                beyond=beyond,
            )
        )
    return as_positions(np.where(sieve.is_kept, lon, 0), np.where(sieve.is_kept, lat, 0))


def _are_empty(cells: list[str]) -> Mask:
    return np.array([cell.casefold() in _EMPTY for cell in cells])
