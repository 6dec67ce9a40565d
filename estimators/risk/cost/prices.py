"""Dollars of one year in those of another, by the US consumer price index."""

from functools import cache

from ecomarpol.common.errors import refusal
from ecomarpol.common.language import _
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.tables import table


@cache
def _index_by_year() -> dict[int, float]:
    return {int(row["year"]): float(row["cpi_u"]) for row in table("us_cpi")}


def today_year() -> int:
    """Return the year whose dollars count as today's: the last of the table."""
    return max(_index_by_year())


def price_factor(from_year: int, to_year: int) -> float:
    """Return what a dollar of `from_year` is worth in dollars of `to_year`."""
    index = _index_by_year()
    for field, year in (("from_year", from_year), ("to_year", to_year)):
        if year not in index:
            raise refusal(
                field,
                _(
                    "Must be from {least} to {most}; got {given}.",
                    least=min(index),
                    most=max(index),
                    given=year,
                ),
            )
    return index[to_year] / index[from_year]


def today_factor(from_year: int, notes: Notes) -> float:
    """Return the factor to today's dollars, and note which year's they are."""
    year = today_year()
    notes.assume("cpi_today", _index_by_year()[year], {"unit": _("CPI-U of {year}", year=year)})
    return price_factor(from_year, year)
