"""Figures as a person reads them."""

from datetime import date

from ecomarpol.common.language import _, format_date, format_number
from ecomarpol.estimators import Ship
from ecomarpol.estimators.core.ship_classes import ship_type
from ecomarpol.estimators.core.wording import significant

_FAMILIES = ({"t": 1e9, "kg": 1e6, "g": 1e3, "mg": 1}, {"m³": 1e3, "L": 1}, {"MWh": 1e3, "kWh": 1})


def number(value: float, digits: int = 3) -> str:
    """Write some significant figures, with no exponent at everyday sizes."""
    rounded = significant(value, digits)
    return format_number(rounded, ",.15g" if 1e-4 <= abs(rounded) < 1e15 else f".{digits}g")


def duration(seconds: float) -> str:
    minutes = round(seconds / 60)
    if seconds < 120:
        return f"{number(seconds)} s"
    hours, minutes = divmod(minutes, 60)
    return " ".join(f"{cell_text(n)} {unit}" for n, unit in ((hours, "h"), (minutes, "min")) if n)


def minute_text(utc: str) -> str:
    """Write an ISO 8601 time, which may be only a time of day, to the minute."""
    day, _separator, time = utc.rpartition("T")
    return f"{format_date(date.fromisoformat(day))} {time[:5]}" if day else time[:5]


def cell_text(cell: int | float | str | None, digits: int = 3) -> str:
    if isinstance(cell, float):
        return number(cell, digits)
    return format_number(cell, ",") if isinstance(cell, int) else "–" if cell is None else cell


def type_and_size(ship: Ship) -> str:
    kind = ship_type(ship.ship_type)
    return f"{_(kind.label)}, {number(ship.size, 7)} {_(kind.size_unit)}"


def handy_unit(value: float, unit: str) -> tuple[str, float]:
    """Return the unit in which a value reads best, and its size: tonnes for 80,000 kg."""
    relatives = next((family for family in _FAMILIES if unit in family), None)
    if not relatives or not value:
        return unit, 1
    fitting = (name for name, size in relatives.items() if abs(value) * relatives[unit] >= size)
    chosen = next(fitting, list(relatives)[-1])
    return chosen, relatives[chosen] / relatives[unit]
