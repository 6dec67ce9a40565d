"""A user's register of ships: the fleet's table, with an MMSI or an IMO number for each row."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ecomarpol.common.errors import FieldError, InvalidFields, InvalidInput
from ecomarpol.common.language import _
from ecomarpol.estimators.core.ship.description import Ship, imo_number
from ecomarpol.estimators.footprint.fleet.checking import RowChecker
from ecomarpol.estimators.footprint.fleet.columns import HEADINGS
from ecomarpol.estimators.footprint.fleet.table import read_ships
from ecomarpol.gis_layers.tracks.summary import Vessel
from ecomarpol.gis_layers.tracks.table import vessel_id_of
from ecomarpol.gis_layers.tracks.traffic import ROUNDED_NUMBER

MAX_SHIPS = 200_000
_MOST_LISTED = 10
_OTHER_HEADINGS = {  # untranslated
    "mmsi": ["id", "vessel id", "ship id"],
    "length_m": ["length", "loa", "μήκος", "ολικό μήκος"],
    "breadth_m": ["beam", "width", "πλάτος"],
    "crew": ["πλήρωμα"],
    "passenger_capacity": ["passengers", "επιβάτες"],
}
_HEADINGS = {
    name: [*HEADINGS.get(name, [str(spec.title)]), *_OTHER_HEADINGS.get(name, [])]
    for name, spec in Ship.model_fields.items()
    if name != "coefficients"
}


@dataclass
class Register:
    ships: dict[str, dict[str, Any]] = field(default_factory=dict)
    """The fields of a `Ship`, under each key that its row has."""
    warnings: list[str] = field(default_factory=list)


def read_register(path: Path) -> Register:
    """Read the rows that are sound, and say what is wrong with the others."""
    rows, origin = read_ships(path, _HEADINGS, MAX_SHIPS)
    if origin.headings.keys().isdisjoint(("mmsi", "imo")):
        raise InvalidInput(_("{name} needs a column mmsi or imo.", name=origin.name), field="ships")
    register, faults, checker = Register(warnings=origin.warnings), [], RowChecker(Ship)
    for number, row in zip(origin.row_numbers, rows, strict=True):
        try:
            if number in origin.faults:
                raise InvalidFields([origin.faults[number]])
            keys = _keys(row.pop("mmsi", ""), row.pop("imo", ""))
            ship = checker.check(row).model_dump(exclude_defaults=True)
            if any(register.ships.setdefault(key, ship) != ship for key in keys[:1]):
                raise InvalidInput(_("An earlier row describes this ship differently."))
            register.ships.setdefault(keys[-1], ship)
        except InvalidInput as error:
            fault = error.errors[0] if error.errors else FieldError("", str(error))
            place = [origin.name, _("Row {row}", row=number), origin.headings.get(fault.field)]
            faults.append(f"{', '.join(filter(None, place))}: {fault.message}")
    if not register.ships:
        message = _("No row of {name} can be used.", name=origin.name)
        raise InvalidInput(" ".join([message, *faults[:_MOST_LISTED]]), field="ships")
    if faults:
        count = _("Rows of the register that were not used: {count:,}.", count=len(faults))
        register.warnings += [count, *faults[:_MOST_LISTED]]
    return register


def registered(ships: Mapping[str, dict[str, Any]], vessel: Vessel) -> Ship | None:
    """Find a vessel by its identifier, or else by the IMO number that it sends."""
    told = ships.get(f"id:{vessel.id}") or ships.get(f"imo:{vessel.imo}")
    return Ship(**told) if told else None


def _keys(mmsi: str, imo: str) -> list[str]:
    if ROUNDED_NUMBER.fullmatch(mmsi):
        raise InvalidInput(_("A spreadsheet has rounded its MMSI to {given}.", given=mmsi))
    keys = [f"id:{vessel_id}"] if (vessel_id := vessel_id_of(mmsi)) not in ("", "0") else []
    if number := imo_number(imo):
        keys.append(f"imo:{number}")
    if not keys:
        raise InvalidInput(_("It has no MMSI, and no IMO number of seven digits."))
    return keys
