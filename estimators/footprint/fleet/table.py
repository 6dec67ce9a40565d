"""A fleet from a user's CSV or XLSX file."""

import re
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path

from ecomarpol.common.errors import FieldError, InvalidInput
from ecomarpol.common.language import N_, _, repeated
from ecomarpol.common.records import Record, Records, read_records
from ecomarpol.common.typed_text import folded, quoted, read_choice, suggestion
from ecomarpol.estimators.core.ship.classes import ship_type
from ecomarpol.estimators.footprint.fleet import dates
from ecomarpol.estimators.footprint.fleet.columns import (
    HEADINGS,
    NUMERIC,
    REQUIRED,
    described,
    heading,
)

MOST_ROWS = 50_000
_MOST_LISTED = 20
_UNIT_SPELLINGS = {
    "nm": "nm|nmi|nautical_miles?|νμ",
    "kn": "kn|kts?|knots?|κ[όο]μβοι",
    "h": "h|hrs?|hours?|[ώω]ρεσ",
    "m": "m|met(re|er)s?|μ|μ[έε]τρα",
    "t": "t|tonnes?|dwt|τ[όο]νοι",
}
_SIZE_UNITS = {"dwt": "DWT", "gt": "GT", "teu": "TEU", "m3": "m³", "m³": "m³", "cbm": "m³"}
_NO_UNIT = ("", "optional", "required", "προαιρετικό", "προαιρετικο", "υποχρεωτικό", "υποχρεωτικο")


@dataclass(frozen=True)
class Origin:
    """What is known of the file that the rows came from."""

    name: str
    row_numbers: list[int]
    headings: dict[str, str]
    faults: dict[int, FieldError] = field(default_factory=dict)
    """By row number: those that cannot be trusted, whatever their cells hold."""
    warnings: list[str] = field(default_factory=list)


def read_fleet(path: Path) -> tuple[list[dict[str, str]], Origin]:
    return read_ships(path, HEADINGS, MOST_ROWS)


def read_ships(
    path: Path, headings: dict[str, list[str]], most_rows: int
) -> tuple[list[dict[str, str]], Origin]:
    """Read a table with a ship in each row. `headings` holds the other names of each column."""
    table = read_records(path, headings, required=REQUIRED, numeric=NUMERIC, max_rows=most_rows)
    _check_units(table)
    _drop_units_from_cells(table)
    size_unit = _SIZE_UNITS.get(_unit_in(table.headings["size"]))
    faults = {one.row: fault for one in table.rows if (fault := _fault(one, size_unit))}
    warnings = [*_unread_columns(table, list(headings)), *_settle_dates(table.rows)]
    origin = Origin(table.name, [one.row for one in table.rows], table.headings, faults, warnings)
    return [record.cells for record in table.rows], origin


def _unit_in(written: str) -> str:
    brackets = re.search(r"[(\[](.*?)[)\]]", written)
    return folded(brackets[1].replace(".", "")) if brackets else ""


def _spellings(unit: str) -> str:
    return _UNIT_SPELLINGS.get(unit, unit.lower())


def _drop_units_from_cells(table: Records) -> None:
    """Only the column's own unit goes; any other leaves the cell to be refused."""
    for name in table.headings:
        if unit := described(name)["unit"]:
            suffix = re.compile(rf"(?<=\d)\s?({_spellings(unit)})$", re.IGNORECASE)
            for cells in (record.cells for record in table.rows):
                if not cells.get(name, "0")[-1].isdigit():
                    cells[name] = suffix.sub("", cells[name])


def _check_units(table: Records) -> None:
    for name, written in table.headings.items():
        unit, given = described(name)["unit"], _unit_in(written)
        if unit and given not in _NO_UNIT and not re.fullmatch(_spellings(unit), given):
            raise InvalidInput(
                _(
                    "The column {column} of {file} must be in {unit}. Convert it, and head it "
                    "{heading}.",
                    column=quoted(written),
                    file=table.name,
                    unit=unit,
                    heading=heading(name),
                )
            )


def _fault(record: Record, size_unit: str | None) -> FieldError | None:
    if record.fault:
        return FieldError("", record.fault)
    if size_unit is None:
        return None
    if (unit := _size_unit_of(record.cells.get("ship_type", ""))) in (None, size_unit):
        return None
    message = N_("Is headed {given}, but this type of ship is sized in {unit}.")
    return FieldError("size", repeated(message, given=size_unit, unit=unit))


@lru_cache(maxsize=256)
def _size_unit_of(written_type: str) -> str | None:
    try:
        return ship_type(read_choice(written_type, described("ship_type")["labels"])).size_unit
    except ValueError:
        return None  # validation will say so


def _unread_columns(table: Records, known: list[str]) -> list[str]:
    absent = [heading(name) for name in known if name not in table.headings]
    unknown, more = table.other_headings[:_MOST_LISTED], table.other_headings[_MOST_LISTED:]
    return [
        *(
            _("The column {column} is not known, so it was not used.", column=quoted(written))
            + suggestion(written, absent)
            for written in unknown
        ),
        *([_("Nor were {count:,} more unknown columns.", count=len(more))] if more else []),
        *(
            _("Column {number} has no heading, so it was not used.", number=number)
            for number in table.unheaded_columns[:_MOST_LISTED]
        ),
    ]


def _settle_dates(records: list[Record]) -> list[str]:
    dated = [record.cells for record in records if "date" in record.cells]
    if not dated:
        return []
    settled, is_guess = dates.settle(list({cells["date"] for cells in dated}))
    for cells in dated:
        cells["date"] = settled.get(cells["date"], cells["date"])
    guess = _(
        "The dates could have the day or the month first, and were read with the day first. "
        "Write them as 2026-07-31 to leave no doubt."
    )
    return [guess] if is_guess else []
