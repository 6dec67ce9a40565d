"""The Study's classes: types and sizes of ship, engines, and the fuels that each can burn."""

from bisect import bisect_right
from dataclasses import dataclass
from functools import cache

from ecomarpol.common.language import N_, _
from ecomarpol.estimators.tables import Row, one_row, rows, table

_SIZE_UNITS = {
    "dwt": ("DWT", N_("Deadweight")),
    "gt": ("GT", N_("Gross tonnage")),
    "teu": ("TEU", N_("Container capacity")),
    "cbm": ("m³", N_("Cargo capacity")),
}
ENGINES = {
    "SSD": N_("Slow-speed diesel"),
    "MSD": N_("Medium-speed diesel"),
    "HSD": N_("High-speed diesel"),
    "LNG_OTTO_SS": N_("LNG, Otto cycle, slow speed"),
    "LNG_OTTO_MS": N_("LNG, Otto cycle, medium speed"),
    "LNG_DIESEL": N_("LNG, diesel cycle"),
    "LBSI": N_("LNG, lean-burn spark ignition"),
    "GAS_TURBINE": N_("Gas turbine"),
    "STEAM_TURBINE": N_("Steam turbine"),
}
FUELS = {row["fuel"]: row["label"] for row in table("fuels")}
_SLOW_UP_TO_RPM, _MEDIUM_UP_TO_RPM = 300, 900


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


def fuel_code(fuel: str) -> str:
    """Return a fuel's short name for people. All but one are the same in every language."""
    return _("METHANOL") if fuel == "METHANOL" else fuel


@cache
def fuel_family(fuel: str) -> str:
    return one_row("fuels", fuel=fuel)["fuel_family"]


@cache
def fuels_for(engine: str) -> list[str]:
    """Return the fuels of a main engine class, or of `AUX` or `BOILER`."""
    families = {row["fuel_family"] for row in rows("imo_sfc_base", engine=engine)}
    return [fuel for fuel in FUELS if fuel_family(fuel) in families]


def engine_class(rpm: float | None, fuel: str | None, typical: str) -> str:
    """Class an engine by its speed or, without one, as the `typical` diesel of such ships."""
    if rpm is None:
        diesel = typical
    else:
        diesel = "SSD" if rpm <= _SLOW_UP_TO_RPM else "MSD" if rpm <= _MEDIUM_UP_TO_RPM else "HSD"
    if fuel == "LNG":
        return "LNG_OTTO_SS" if diesel == "SSD" else "LNG_OTTO_MS"
    return diesel
