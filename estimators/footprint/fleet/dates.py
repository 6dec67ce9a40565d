"""Dates as people and spreadsheets write them."""

import datetime as dt
import math
import re
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache

from ecomarpol.common.dates import read_dates
from ecomarpol.common.language import _
from ecomarpol.common.typed_text import quoted

Readings = tuple[dt.date | None, dt.date | None]
"""With the day first, and with the month first."""
_EPOCH = dt.date(1970, 1, 1)
_YEARS = range(1980, 2100)


def readings(texts: Sequence[str]) -> list[Readings]:
    day_first, month_first = (
        map(_date, texts, read_dates(texts, order).days) for order in ("day_first", "month_first")
    )
    return list(zip(day_first, month_first, strict=True))


def _date(text: str, days: float) -> dt.date | None:
    if math.isnan(days):
        return None
    day = _EPOCH + dt.timedelta(days=days)
    if day.year < _YEARS.start and not re.search(r"\d{4}", text):  # a voyage may lie ahead
        day = day.replace(year=day.year + 100)
    return day if day.year in _YEARS else None


def read_date(given: object) -> dt.date:
    """Return a date that can be read in only one way."""
    return _read_date(str(given).strip())


@lru_cache(maxsize=4096)
def _read_date(text: str) -> dt.date:
    with suppress(ValueError):
        if "-" in text and (day := dt.datetime.fromisoformat(text).date()).year in _YEARS:
            return day
    days = sorted({day for day in readings([text])[0] if day})
    if len(days) == 1:
        return days[0]
    if days:
        raise ValueError(
            _(
                "{text} could be {one} or {other}. Write one of these.",
                text=quoted(text),
                one=str(days[0]),
                other=str(days[1]),
            )
        )
    raise ValueError(
        _("Must be a date from 1980 to 2099, such as 2026-07-31; got {given}.", given=quoted(text))
    )


def settle(texts: Sequence[str]) -> tuple[dict[str, str], bool]:
    """Return each readable date of a column in ISO form, and whether day-first was a guess.

    A column that shows both orders is left for `read_date` to judge cell by cell.
    """
    found = dict(zip(texts, readings(texts), strict=True))
    shows_day_first = any(day and not month for day, month in found.values())
    shows_month_first = any(month and not day for day, month in found.values())
    if shows_day_first and shows_month_first:
        return {}, False
    is_open = any(day != month for day, month in found.values())
    settled = {text: str(day) for text, both in found.items() if (day := both[shows_month_first])}
    return settled, is_open and not (shows_day_first or shows_month_first)
