"""Compartments as a user gives them, in a list or a table, and the checks that they make a ship."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import Annotated, Any

import numpy as np
from pydantic import BeforeValidator, ValidationInfo, field_validator

from ecomarpol.common.errors import InvalidFields, InvalidInput
from ecomarpol.common.language import N_, _, format_number
from ecomarpol.common.records import Record, Records, read_records
from ecomarpol.common.typed_text import read_number
from ecomarpol.common.validation import validate
from ecomarpol.estimators.core.inputs import Inputs, field
from ecomarpol.estimators.methods.outflow_ship import TOUCHING_M, Box

MAX_BOXES = 400
MAX_COORDINATE_M = 700
MAX_NAME_LENGTH = 60
_THINNEST_M = 0.001
_OVERHANG = 0.15  # of the length, beyond either perpendicular
_FAULTS_NAMED = 8
_OUTSIDE = (
    N_(
        "{name} is outside the hull: its x runs from {low:g} to {high:g} m, and must be within "
        "{least:g} to {most:g} m of the aft perpendicular."
    ),
    N_(
        "{name} is outside the hull: its y runs from {low:g} to {high:g} m, and must be within "
        "{least:g} to {most:g} m of the starboard shell."
    ),
    N_(
        "{name} is outside the hull: its z runs from {low:g} to {high:g} m, and must be within "
        "{least:g} to {most:g} m of the baseline."
    ),
)

NamedBox = tuple[str, Box]

_HEADINGS = {  # untranslated
    "name": ["compartment", "tank", "space", "id", "όνομα", "διαμέρισμα", "δεξαμενή", "χώρος"],
    "x0": ["x0_m", "x min", "x aft", "aft", "χ0", "x από", "χ από", "πρυμναίο όριο"],
    "x1": [
        *("x1_m", "x max", "x fore", "x fwd", "fore", "forward"),
        *("χ1", "x έως", "χ έως", "πρωραίο όριο"),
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


def read_box(given: object) -> tuple[float, ...]:
    if not isinstance(given, list | tuple) or len(given) != len(Box._fields):
        raise ValueError(_("Must be six numbers: {faces}.", faces=", ".join(Box._fields)))
    box = tuple(read_number(one, most=MAX_COORDINATE_M) for one in given)
    for axis, low, high in zip("xyz", box[::2], box[1::2], strict=True):
        if high - low < _THINNEST_M:
            raise ValueError(
                _(
                    "{axis}1 must be more than {axis}0; got {low:g} to {high:g}.",
                    axis=axis,
                    low=low,
                    high=high,
                )
            )
    return box


def read_boxes(given: object) -> list[tuple[float, ...]]:
    """Read a list of boxes, or one box."""
    if isinstance(given, list | tuple) and given and isinstance(given[0], list | tuple):
        _check_count(len(given))
        return list(map(read_box, given))
    return [read_box(given)]


def _check_count(boxes: int, field: str | None = None) -> None:
    if boxes > MAX_BOXES:
        message = _("May have {most} boxes in all; got {count:,}.", most=MAX_BOXES, count=boxes)
        raise InvalidInput(message, field=field)


Boxes = Annotated[list[tuple[float, ...]], BeforeValidator(read_boxes)]


class CompartmentInput(Inputs):
    name: Annotated[str, field("Name", "Unique within the ship.", max_length=MAX_NAME_LENGTH)]
    boxes: Annotated[Boxes, field("Boxes", "Each is x0, x1, y0, y1, z0, z1.", unit="m")]
    filling: Annotated[float, field("Filling", "0 for a space without oil.", ge=0, le=1)]
    permeability: Annotated[
        float | None, field("Permeability", "The share that liquid can fill.", ge=0.01, le=1)
    ] = None
    oil_m3: Annotated[
        float | None,
        field("Oil", "From a capacity table; else from the boxes.", unit="m³", ge=0, le=1e6),
    ] = None

    @field_validator("name", mode="before")
    @classmethod
    def _number_as_name(cls, name: object) -> object:
        return str(name) if isinstance(name, int) else name

    @field_validator("filling")
    @classmethod
    def _empty_or_filled(cls, filling: float) -> float:
        if 0 < filling < 0.001:
            raise ValueError(_("Must be 0, or from 0.001 to 1; got {filling:g}.", filling=filling))
        return filling

    @field_validator("oil_m3")
    @classmethod
    def _oil_agrees_with_filling(cls, oil_m3: float, info: ValidationInfo) -> float:
        if "filling" in info.data and (oil_m3 >= 0.001) != (info.data["filling"] > 0):
            raise ValueError(
                _("Must be above 0 in an oil tank, and 0 or blank where filling is 0.")
            )
        return oil_m3 if oil_m3 >= 0.001 else 0.0


def check_layout(
    compartments: Sequence[CompartmentInput], hull_m: tuple[float, float, float], field: str
) -> None:
    """Refuse boxes that overlap or leave a hull of this length, breadth and depth, by name."""
    boxes = [(one.name, Box(*box)) for one in compartments for box in one.boxes]
    _check_count(len(boxes), field)
    names = Counter(one.name for one in compartments)
    faults = [
        _("{count} compartments are named {name}.", count=count, name=name)
        for name, count in names.items()
        if count > 1
    ]
    faults += _outside(boxes, *hull_m)
    faults = faults or list(islice(_overlaps(boxes), _FAULTS_NAMED + 1))
    if not any(one.filling for one in compartments):
        faults.append(_("No compartment holds oil: give the tanks a filling, such as 0.98."))
    if faults:
        if len(faults) > _FAULTS_NAMED:
            faults[_FAULTS_NAMED:] = [_("There are more.")]
        raise InvalidInput(" ".join(faults), field=field)


def _outside(
    boxes: list[NamedBox], length_m: float, breadth_m: float, depth_m: float
) -> Iterator[str]:
    limits = [(-_OVERHANG * length_m, (1 + _OVERHANG) * length_m), (0, breadth_m), (0, depth_m)]
    for name, box in boxes:
        for axis, (least, most) in enumerate(limits):
            low, high = box[2 * axis : 2 * axis + 2]
            if low < least - TOUCHING_M or high > most + TOUCHING_M:
                yield _(_OUTSIDE[axis], name=name, low=low, high=high, least=least, most=most)


def _overlaps(boxes: list[NamedBox]) -> Iterator[str]:
    faces = np.array([box for _name, box in boxes])
    low, high = faces[:, ::2], faces[:, 1::2]
    shared_m = np.minimum(high[:, None], high) - np.maximum(low[:, None], low)
    for first, second in np.argwhere(np.triu((shared_m > TOUCHING_M).all(axis=2), 1)):
        one, other = boxes[first][0], boxes[second][0]
        size = " × ".join(format_number(side, ".4g") for side in shared_m[first, second])
        if one == other:
            yield _("Two boxes of {name} overlap by {size} m.", name=one, size=size)
        else:
            yield _("{one} and {other} overlap by {size} m.", one=one, other=other, size=size)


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
