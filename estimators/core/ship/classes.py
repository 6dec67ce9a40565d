"""The ship types and size classes of the Fourth IMO GHG Study."""

from bisect import bisect_right
from dataclasses import dataclass
from functools import cache

from ecomarpol.common.language import N_
from ecomarpol.estimators.tables import Row, one_row, rows, table

_SIZE_UNITS = {
    "dwt": ("DWT", N_("Deadweight")),
    "gt": ("GT", N_("Gross tonnage")),
    "teu": ("TEU", N_("Container capacity")),
    "cbm": ("m³", N_("Cargo capacity")),
}


@dataclass(frozen=True)
class ShipType:
    id: str
    label: str
    """In English, as is `size_label`: translate them where they are shown."""
    size_unit: str
    size_label: str


def ship_types() -> list[ShipType]:
    return [ship_type(row["ship_type"]) for row in table("ship_types")]


@cache
def ship_type(type_id: str) -> ShipType:
    row = type_row(type_id)
    return ShipType(type_id, row["label"], *_SIZE_UNITS[row["size_unit"]])


@cache
def type_row(type_id: str) -> Row:
    return one_row("ship_types", ship_type=type_id)


def size_class(type_id: str, size: float) -> Row:
    """Return the row of imo_size_classes.csv with `size_from <= size < size_below`."""
    edges, classes = _size_classes(type_id)
    return classes[bisect_right(edges, size)]


@cache
def _size_classes(type_id: str) -> tuple[list[float], tuple[Row, ...]]:
    classes = rows("imo_size_classes", ship_type=type_id)
    return [float(row["size_from"]) for row in classes[1:]], classes
