"""A user's table of boxes. Rows that share a name make one compartment."""

import re
from collections.abc import Collection
from pathlib import Path
from typing import Any

from ecomarpol.common.errors import InvalidFields, InvalidInput
from ecomarpol.common.language import _
from ecomarpol.common.records import Record, Records, read_records
from ecomarpol.common.typed_text import read_number
from ecomarpol.common.validation import validate
from ecomarpol.estimators.risk.outflow.compartments import (
    MAX_BOXES,
    MAX_COORDINATE_M,
    CompartmentInput,
)
from ecomarpol.estimators.risk.outflow.ship import Box

_HEADINGS = {  # untranslated
    "name": ["compartment", "tank", "space", "id", "όνομα", "διαμέρισμα", "δεξαμενή", "χώρος"],
    "x0": ["x0_m", "x min", "x aft", "aft", "χ0", "x από", "χ από", "πρυμναίο όριο"],
    "x1": [
        "x1_m",
        "x max",
        "x fore",
        "x fwd",
        "fore",
        "forward",
        "χ1",
        "x έως",
        "χ έως",
        "πρωραίο όριο",
    ],
    "y0": ["y0_m", "y min", "ψ0", "υ0", "y από", "ψ από"],
    "y1": ["y1_m", "y max", "ψ1", "υ1", "y έως", "ψ έως"],
    "z0": ["z0_m", "z min", "bottom", "ζ0", "z από", "ζ από", "πυθμένας", "κάτω όριο"],
    "z1": ["z1_m", "z max", "top", "ζ1", "z έως", "ζ έως", "οροφή", "άνω όριο"],
    "filling": ["fill", "filling pct", "πλήρωση", "βαθμός πλήρωσης"],
    "permeability": ["perm", "permeability pct", "διαχωρητότητα", "διαπερατότητα"],
    "oil_m3": ["oil", "oil volume", "πετρέλαιο", "όγκος πετρελαίου"],
}
_SHARES = ("filling", "permeability")
_PROPERTIES = (*_SHARES, "oil_m3")
_UNITS = dict.fromkeys(Box._fields, r"m|met(re|er)s?|μ\.?|μ[έε]τρα") | {
    "oil_m3": r"[mμ]\^?[3³]|cbm|κ\.?μ\.?"
}


def read_compartments(path: Path) -> list[dict[str, Any]]:
    return _read(path, ["name", *Box._fields, "filling"], {})


def read_fuel_tanks(path: Path) -> dict[str, list[list[float]]]:
    """Return the boxes by name. Spaces that the table marks as empty are left out."""
    spaces = _read(path, ["name", *Box._fields], {"filling": 0.98})
    tanks = [one for one in spaces if one["filling"]]
    for tank in tanks:
        if "oil_m3" in tank or (tank["filling"], tank.get("permeability", 0.99)) != (0.98, 0.99):
            raise InvalidInput(
                _(
                    "{name} has a filling, permeability or volume of its own, which would be "
                    "passed over here. Remove those columns, or use oil-outflow with "
                    "regulation12A.",
                    name=tank["name"],
                )
            )
    return {tank["name"]: tank["boxes"] for tank in tanks}


def _read(
    path: Path, required: Collection[str], defaults: dict[str, float]
) -> list[dict[str, Any]]:
    numeric = (*Box._fields, *_PROPERTIES)
    table = read_records(path, _HEADINGS, required=required, numeric=numeric, max_rows=MAX_BOXES)
    _check_units(table)
    spaces: dict[str, dict[str, Any]] = {}
    for record in table.rows:
        try:
            _add_row(spaces, record, table)
        except ValueError as error:
            raise InvalidInput(
                _("{file}, row {row}: {error}", file=table.name, row=record.row, error=error)
            ) from None
    return [_checked(defaults | space, table) for space in spaces.values()]


def _check_units(table: Records) -> None:
    for name, allowed in _UNITS.items():
        unit = re.search(r"[(\[]\s*(.*?)\s*[)\]]", table.headings.get(name, ""))
        if unit and not re.fullmatch(allowed, unit[1], re.IGNORECASE):
            raise InvalidInput(
                _("{heading}: give lengths in m and volumes in m³.", heading=table.headings[name])
            )


def _add_row(spaces: dict[str, dict[str, Any]], record: Record, table: Records) -> None:
    if record.fault:
        raise ValueError(record.fault)
    if empty := [table.headings[one] for one in ("name", *Box._fields) if one not in record.cells]:
        raise ValueError(_("It has nothing under {headings}.", headings=", ".join(empty)))
    name = record.cells["name"]
    space = spaces.setdefault(name.casefold(), {"name": name, "boxes": []})
    space["boxes"].append([_number(record, face, table) for face in Box._fields])
    for column in record.cells.keys() & _PROPERTIES:
        value = _number(record, column, table)
        if space.setdefault(column, value) != value:
            raise ValueError(
                _(
                    "{name} has another {column} above. Give one for the whole of it.",
                    name=name,
                    column=column,
                )
            )


def _number(record: Record, column: str, table: Records) -> float:
    cell, heading = record.cells[column], table.headings[column]
    is_percent = column in _SHARES and re.search("%|pct", cell + heading, re.IGNORECASE)
    most = 1e6 if column == "oil_m3" else MAX_COORDINATE_M
    try:
        number = read_number(cell.removesuffix("%") if is_percent else cell, most=most)
    except ValueError as error:
        raise ValueError(f"{heading}: {error}") from None
    # A workbook stores 98% as 0.98, whatever its heading says.
    return number / 100 if is_percent and (number > 1 or "%" in cell) else number


def _checked(space: dict[str, Any], table: Records) -> dict[str, Any]:
    try:
        validate(CompartmentInput, space)
    except InvalidFields as error:
        raise InvalidInput(f"{table.name}, {space['name'][:100]}: {error}") from None
    return space
