"""Loads as figures and rows, with their ranges, each in the unit that reads best."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from ecomarpol.common.language import N_, _, pgettext
from ecomarpol.estimators import Assumption
from ecomarpol.estimators.core.loads import Load, held
from ecomarpol.estimators.core.ranges import Range
from ecomarpol.platform.reports.cautions import UNCONFIRMED_FLAG
from ecomarpol.platform.reports.model import Cell, Figure, Table
from ecomarpol.platform.reports.wording import handy_unit, number

RANGE_NOTE = N_(
    "Low and high are not confidence intervals. For a discharge, they put every default "
    "coefficient at one end of its plausible range, and take the ship’s particulars and your own "
    "values as exact. For fuel and exhaust, they come from the method’s errors against measured "
    "ships, and are wider where the ship is guessed."
)

_OF_NO_HEADLINE = ("bc_min_load",)  # it moves black carbon alone, and nearly every result has it


def unconfirmed_flag(assumptions: Iterable[Assumption], estimator: str) -> str:
    """Return the words that flag a figure which rests on an unconfirmed coefficient, if it does."""
    listed = (one for one in assumptions if one.name not in _OF_NO_HEADLINE)
    used = (one for one in listed if estimator in one.estimators and one.set_by)
    return _(UNCONFIRMED_FLAG) * any(one.standing == "unconfirmed" for one in used)


def amount_figure(
    label: str, value: float, unit: str, flag: str = "", ends: Range | None = None
) -> Figure:
    unit, size = handy_unit(value, unit)
    tone = "unconfirmed" if flag else "plain"
    figure = Figure(label=label, value=value / size, unit=unit, note=flag, tone=tone)
    if ends and ends.low < ends.high:
        low, high = (number(end / size) for end in (ends.low, ends.high))
        text = _("{low} to {high} {unit}", low=low, high=high, unit=figure.unit).strip()
        figure.note = _("{range}; unconfirmed", range=text) if flag else text
    return figure


def headline_figures(
    loads: Iterable[Load],
    totals: Mapping[str, float],
    assumptions: Sequence[Assumption],
    ranges: Mapping[str, Range] | None = None,
) -> list[Figure]:
    """Show each load's range under it, if `ranges` has one by its key."""
    return [
        amount_figure(
            one.label,
            totals[one.key],
            one.unit,
            unconfirmed_flag(assumptions, one.estimator),
            (ranges or {}).get(one.key),
        )
        for one in loads
    ]


def amount_row(label: str, unit: str, values: Sequence[float | None]) -> list[Cell]:
    """Put all the values in the unit that suits the first."""
    unit, size = handy_unit(values[0] or 0, unit)
    return [f"{label} ({unit})", *(None if value is None else value / size for value in values)]


def quantity_rows(
    loads: Iterable[Load], columns: Sequence[Mapping[str, float]]
) -> list[list[Cell]]:
    return [
        amount_row(one.label, one.unit, [column.get(one.key) for column in columns])
        for one in held(loads, columns[0])
    ]


class Ranged(NamedTuple):
    label: str
    unit: str
    value: float | None
    range: Range | None


def range_table(
    title: str,
    lines: Iterable[Ranged],
    assumptions: Sequence[Assumption],
    tag: str = "",
    *,
    days: float = 0,
) -> Table:
    """Given the `days` that the totals took, add the mean rates."""
    labels = {one.name: one.label for one in assumptions}
    rows: list[list[Cell]] = []
    for label, unit, value, ends in lines:
        low, high, name = (ends.low, ends.high, ends.matters_most) if ends else (None, None, None)
        rate = [value and value / days] if days else []
        rows.append([*amount_row(label, unit, [value, low, high, *rate]), labels.get(name or "")])
    headings = [
        _("Quantity"),
        _("Total"),
        pgettext("estimate", "Low"),
        pgettext("estimate", "High"),
        *[_("Mean per day")] * bool(days),
        _("Matters most"),
    ]
    return Table(title=title, tag=tag, columns=headings, rows=rows)
