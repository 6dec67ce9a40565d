"""The dates in an NMEA log: which to believe, and what they say of the undated sentences."""

import datetime
from functools import cached_property

import numpy as np

from ecomarpol.common.arrays import Floats, Ints, run_starts
from ecomarpol.common.language import _
from ecomarpol.common.timestamps import Times, days_since_1970
from ecomarpol.common.units import S_PER_DAY
from ecomarpol.gis_layers.tracks.dates import dated_s, day_of, is_real_day, settled_s, unwrapped_s
from ecomarpol.gis_layers.tracks.nmea_scan import OPENING_SENTENCES
from ecomarpol.gis_layers.tracks.recording import Columns, Notes, joined, length, rows_of

ROLLOVER_DAYS = 1024 * 7
"""GPS counts weeks in ten bits, so an old receiver runs this far behind."""
_SAME_MOMENT_S = 600
_MAX_DAYS_COMPARED = 1000


class Calendar:
    """Dates sentences by RMC and ZDA, else by the logger's clock, else counts days from the first.

    Parameters
    ----------
    timed
        Tables with `order` and `time_of_day_s`, the fullest first and ZDA's last. Their `day` is
        corrected.
    """

    def __init__(
        self, timed: list[Columns], clocks: Columns, start: datetime.date | None, notes: Notes
    ) -> None:
        self._timed, self._clocks, self._start, self._notes = timed, clocks, start, notes
        self._dated = [table for table in timed if "day" in table and self._has_real_days(table)]
        if self._dated:
            self._follow_zda_years()
            self._mend_rollover()

    @property
    def is_dated(self) -> bool:
        return bool(self._dated) or self.logger[2]

    @cached_property
    def logger(self) -> tuple[Ints, Floats, bool]:
        """Return the logger's clock as orders and times, and whether it has dates."""
        if not length(self._clocks):
            return np.empty(0, int), np.empty(0), False
        times = Times(self._clocks["day_first_s"], self._clocks["month_first_s"])
        # Loggers that write 06/01/2024 before a sentence are American.
        time_s, is_dated = settled_s(times, self._start, self._notes, month_first=True)
        rows = np.flatnonzero(~np.isnan(time_s))
        rows = rows[np.argsort(self._clocks["order"][rows], kind="stable")]
        return self._clocks["order"][rows], time_s[rows], is_dated

    def time_s(self, table: Columns) -> Floats:
        """Return the times of a table whose rows all have a time of day."""
        time_of_day_s = table["time_of_day_s"]
        own_s = _own_time_s(table) if "day" in table else None
        if own_s is None or np.isnan(own_s).any():
            borrowed_s = dated_s(table["order"], time_of_day_s, *self._anchors)
            own_s = borrowed_s if own_s is None else np.where(np.isnan(own_s), borrowed_s, own_s)
        return self._with_leap_seconds(own_s, time_of_day_s)

    @cached_property
    def _anchors(self) -> tuple[Ints, Floats]:
        if self._dated:
            anchors = joined([{"order": t["order"], "s": _own_time_s(t)} for t in self._dated])
            rows = np.flatnonzero(~np.isnan(anchors["s"]))
            anchors = rows_of(anchors, rows[np.argsort(anchors["order"][rows], kind="stable")])
            return anchors["order"], anchors["s"]
        if self.logger[2]:
            self._notes.warn(
                _("The sentences have no date, so it was taken from the logger's clock.")
            )
            return self.logger[:2]
        return self._timed[0]["order"], unwrapped_s(self._timed[0]["time_of_day_s"])

    def _has_real_days(self, table: Columns) -> bool:
        day = table["day"]
        is_real = is_real_day(day)
        if not is_real.all() and (is_unset := ~is_real & ~np.isnan(day)).any():
            self._notes.warn(_("Dates of 1970 or January 1980 come from an unset clock: left out."))
            day[is_unset] = np.nan
        _mend_late_midnights(day, table["time_of_day_s"])
        return bool(is_real.any())

    def _follow_zda_years(self) -> None:
        """Where an RMC and the ZDA beside it differ only in the year, believe the four digits."""
        *others, zda = self._dated
        if "lat" in zda:
            return
        zda = rows_of(zda, ~np.isnan(zda["day"])) if np.isnan(zda["day"]).any() else zda
        for table in others:
            day = table["day"]
            rows = np.flatnonzero(~np.isnan(day))
            # The middle of a day's fixes is safe from a neighbour across midnight.
            starts = run_starts(day[rows])
            rows = rows[(starts + np.r_[starts[1:], len(rows)]) // 2][:_MAX_DAYS_COMPARED]
            after = np.searchsorted(zda["order"], table["order"][rows])
            beside = np.minimum(after, length(zda) - 1)
            apart_s = np.abs(zda["time_of_day_s"][beside] - table["time_of_day_s"][rows])
            pairs = np.c_[day[rows], zda["day"][beside]][apart_s < _SAME_MOMENT_S]
            for own_day, zda_day in np.unique(pairs, axis=0).astype(float).tolist():
                own_text, zda_text = (str(day_of(one * S_PER_DAY)) for one in (own_day, zda_day))
                if own_text != zda_text and own_text[4:] == zda_text[4:]:
                    day[day == own_day] = zda_day
                    self._notes.warn(_("RMC and ZDA sentences differ in the year. ZDA's was used."))

    def _mend_rollover(self) -> None:
        today = days_since_1970(datetime.date.today())
        days = np.unique(np.concatenate([_distinct(table["day"]) for table in self._dated]))
        stepped = days[np.isin(days, [days + ROLLOVER_DAYS + slip for slip in (-1, 0, 1)])]
        if len(stepped):
            middle = stepped[0] - ROLLOVER_DAYS / 2
            for table in self._dated:
                table["day"][table["day"] < middle] += ROLLOVER_DAYS
                table["day"] -= ROLLOVER_DAYS * bool(stepped[0] > today + 1)
            self._notes.warn(
                _("The date steps by 1024 weeks inside the log (GPS week rollover): corrected.")
            )
        elif behind := self._rollovers_behind_logger(days):
            for table in self._dated:
                table["day"] += behind * ROLLOVER_DAYS
            self._notes.warn(
                _(
                    "The receiver's date is {weeks} weeks behind the logger's clock "
                    "(GPS week rollover): corrected.",
                    weeks=behind * 1024,
                )
            )
        elif days[0] + ROLLOVER_DAYS <= today and self._start is None:
            written, later = (day_of((int(days[0]) + n) * S_PER_DAY) for n in (0, ROLLOVER_DAYS))
            self._notes.warn(
                _(
                    "The log is dated {written}. An old receiver runs 1024 weeks behind (GPS week "
                    "rollover): if it is from {later}, give that date.",
                    written=written,
                    later=later,
                )
            )

    def _rollovers_behind_logger(self, days: Floats) -> int:
        if length(self._clocks):
            opening = rows_of(self._clocks, self._clocks["order"] < OPENING_SENTENCES)
            logged = np.unique([opening["day_first_s"], opening["month_first_s"]]) // S_PER_DAY
            for count in (1, 2):
                if np.isin(days + count * ROLLOVER_DAYS, [logged - 1, logged, logged + 1]).any():
                    return count
        return 0

    def _with_leap_seconds(self, time_s: Floats, time_of_day_s: Floats) -> Floats:
        """Give 23:59:60 a second of its own, which Unix time lacks."""
        leaps = np.flatnonzero(time_of_day_s >= S_PER_DAY)
        for midnight_s in np.unique(time_s[leaps] // 1)[::-1][:30]:
            if str(day_of(midnight_s)).endswith(("01-01", "07-01")):
                time_s += (time_s >= midnight_s) & ~(
                    (time_s < midnight_s + 1) & (time_of_day_s >= S_PER_DAY)
                )
                self._notes.warn(
                    _("The log holds a leap second; later times read one second late.")
                )
        return time_s


def _own_time_s(table: Columns) -> Floats:
    return np.multiply(table["day"], S_PER_DAY, dtype=float) + table["time_of_day_s"]


def _distinct(day: Floats) -> Floats:
    day = day[run_starts(day)]
    return day[~np.isnan(day)]


def _mend_late_midnights(day: Floats, time_of_day_s: Floats) -> None:
    """Some receivers turn the date a fix after the time, or a fix before it."""
    turns = np.flatnonzero(day[1:] == day[:-1] + 1)
    turns = turns[(turns > 0) & (turns + 2 < len(day))]
    near_s = 60
    before, last, first, after = (time_of_day_s[turns + step] for step in (-1, 0, 1, 2))
    day[turns[(before > S_PER_DAY - near_s) & (last <= first) & (first < near_s)]] += 1
    day[turns[(last > S_PER_DAY - near_s) & (first >= last) & (after < near_s)] + 1] -= 1
