"""One row of a fleet: a ship, and a voyage that it makes once or many times."""

import datetime as dt
import math
import re
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from typing import Annotated, Self

from pydantic import BeforeValidator, model_validator

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import N_, _
from ecomarpol.common.timestamps import read_dates
from ecomarpol.common.typed_text import quoted
from ecomarpol.estimators.core.inputs import field
from ecomarpol.estimators.core.ship import Ship
from ecomarpol.estimators.footprint.routes.description import Route

Readings = tuple[dt.date | None, dt.date | None]
"""With the day first, and with the month first."""
_EPOCH = dt.date(1970, 1, 1)
_YEARS = range(1980, 2100)
_PORT = N_("A name in Latin or Greek letters, or a UN/LOCODE. Not with a distance.")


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


def settled_dates(texts: Sequence[str]) -> tuple[dict[str, str], bool]:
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


class Voyage(Ship):
    """Give either a distance or two ports."""

    from_port: Annotated[str | None, field("From", _PORT, max_length=100)] = None
    to_port: Annotated[str | None, field("To", _PORT, max_length=100)] = None
    distance_nm: Annotated[float | None, Route.model_fields["distance_nm"]] = None
    eca_percent: Annotated[float | None, Route.model_fields["eca_percent"]] = None
    speed_kn: Annotated[float | None, Route.model_fields["speed_kn"]] = None
    berth_hours: Annotated[float | None, Route.model_fields["berth_hours"]] = None
    manoeuvring_hours: Annotated[float | None, Route.model_fields["manoeuvring_hours"]] = None
    date: Annotated[
        dt.date | None,
        field("Date", "Of departure, as 2026-07-31. It sets the rules in force."),
        BeforeValidator(read_date),
    ] = None
    trips: Annotated[
        int, field("Trips", "How many times the voyage is made; 1 unless given.", ge=1, le=100_000)
    ] = 1
    cii_deadweight_t: Annotated[
        float | None,
        field("Deadweight for the CII", "It goes before `deadweight_t`.", unit="t", ge=1, le=1e6),
    ] = None

    @model_validator(mode="after")
    def _check_way(self) -> Self:
        start, end = self.from_port, self.to_port
        if self.coefficients:
            raise InvalidInput(_("Give them once, for the whole fleet."), field="coefficients")
        if self.distance_nm is not None:
            if start or end:
                raise InvalidInput(
                    _("Give a distance or two ports, not both."), field="distance_nm"
                )
        elif not (start or end):
            raise InvalidInput(_("Is required, unless two ports are given."), field="distance_nm")
        elif not (start and end):
            message = _("Is required, since the other port is given.")
            raise InvalidInput(message, field="to_port" if start else "from_port")
        elif self.eca_percent is not None:
            message = _("Goes with a distance only: between ports it is measured on the map.")
            raise InvalidInput(message, field="eca_percent")
        return self
