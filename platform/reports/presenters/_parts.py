"""What several reports share: tables built row by row, dollars, inputs in words, and links."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from ecomarpol.common.language import N_, _, pgettext
from ecomarpol.platform.reports.model import Cell, Column, Figure, Link, Section, Table
from ecomarpol.platform.reports.runs import given_inputs

Entry = tuple[str, Cell] | tuple[str, Cell, str] | tuple[str, Cell, str, str]
"""A column's heading and one row's value, then perhaps the column's unit and its group."""

_SCALES = ((1e9, N_("billion US$")), (1e6, N_("million US$")))


def table_of(title: str, rows: Iterable[Sequence[Entry]], **looks: Any) -> Table:
    """Tabulate one or more rows, each of which names the same columns."""
    whole = list(rows)
    named: list[Any] = [(*entry, "", "") for entry in whole[0]]
    columns = [
        Column(heading=heading, unit=unit, group=group)
        for heading, _value, unit, group, *_rest in named
    ]
    return Table(
        title=title, columns=columns, rows=[[one[1] for one in row] for row in whole], **looks
    )


def filled_columns(rows: Iterable[Sequence[Entry]]) -> Iterator[Sequence[Entry]]:
    """Leave out the columns that no row has a value in."""
    kept = (cells for cells in zip(*rows, strict=True) if any(one[1] is not None for one in cells))
    return zip(*kept, strict=True)


def columns(*headings: str, **looks: Any) -> list[Column]:
    return [Column(heading=heading, **looks) for heading in headings]


def dollars_of(year: int) -> str:
    return _("US$ of {year}", year=year)


def money_figure(label: str, usd: float, note: str) -> Figure:
    size, unit = next((scale for scale in _SCALES if usd >= scale[0]), (1.0, "US$"))
    return Figure(label=label, value=usd / size, unit=unit, note=note)


def inputs_in_words(
    inputs: Any, share_labels: Mapping[str, Mapping[str, str]]
) -> list[tuple[str, Cell, str]]:
    """Name the nation, and each part of the fields in `share_labels`, as the form does."""
    worded: dict[str, Any] = {"nation": inputs.nation and _(inputs.nation)}
    for name, labels in share_labels.items():
        if shares := getattr(inputs, name):
            worded[name] = {_(labels[key]).partition(":")[0]: one for key, one in shares.items()}
    return list(given_inputs(inputs.model_copy(update=worded)))


def carry(label: str, estimator: str, **values: float | str | None) -> Link:
    """Fill in the values that are known, to six figures, and wait for the rest to be typed."""
    known = {
        name: float(f"{value:.6g}") if isinstance(value, float) else value
        for name, value in values.items()
        if value is not None
    }
    return Link(label=label, estimator=estimator, values=known | {"_then": "edit"})


def next_steps(*links: Link) -> Section:
    return Section(heading=pgettext("next steps", "Next"), blocks=list(links))
