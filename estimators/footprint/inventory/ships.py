"""Describing each vessel: from the user's register, or else guessed from what AIS says of it."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from ecomarpol.common.errors import FieldError, InvalidFields, InvalidInput
from ecomarpol.common.language import _
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ship import Ship, imo_number
from ecomarpol.estimators.footprint.fleet.rows import RowChecker
from ecomarpol.estimators.footprint.fleet.table import SHIP_HEADINGS, read_ships
from ecomarpol.estimators.footprint.inventory.model import Basis, Reason
from ecomarpol.estimators.tables import one_row
from ecomarpol.gis_layers.tracks.summary import Vessel
from ecomarpol.gis_layers.tracks.table import vessel_id_of
from ecomarpol.gis_layers.tracks.track import Track
from ecomarpol.gis_layers.tracks.traffic import ROUNDED_NUMBER

_NOT_SHIPS = re.compile(r"111\d{6}|97[024]\d{6}|99\d{7}")  # aircraft, beacons, aids to navigation
_MIN_YACHT_M, _MIN_BOAT_M = 24, 12
_SHORTEST_M = 3
_SLENDERNESS = (1.5, 12)  # length over breadth; beyond these the breadth is mistyped
_CAR_DECK_FROM_M, _CRUISE_FROM_M, _DEEP_SEA_FROM_M = 60, 240, 150
_UNDER_WAY_KN, _CONTAINER_FROM_KN, _FAST_FERRY_FROM_KN = 3, 16, 20
_LONGEST_SLENDER_BULKER_M, _SLENDER = 305, 6.1
MAX_SHIPS = 200_000
_MAX_LISTED = 10
_HEADINGS = SHIP_HEADINGS | {"mmsi": [*SHIP_HEADINGS["mmsi"], "id", "vessel_id", "ship_id"]}


def is_no_ship(vessel: Vessel) -> bool:
    return bool(_NOT_SHIPS.fullmatch(vessel.id))


def why_not_guessed(vessel: Vessel) -> Reason | None:
    if not (vessel.ship_type or _length_m(vessel)):
        return "no_description"
    if vessel.ship_type in (None, "yacht"):
        return "small_craft" if _length_m(vessel) < _MIN_YACHT_M else None
    return "small_craft" if 0 < _length_m(vessel) < _MIN_BOAT_M else None


def guessed_ship(vessel: Vessel, track: Track, notes: Notes) -> tuple[Ship, Basis]:
    """Size a ship by length × breadth². AIS draught is typed by the crew, and so is not used."""
    notes.text("ais_ship_type")
    ship_type = _ship_type(vessel, track)
    typical = one_row("ais_guesses", ship_type=ship_type)
    given_m = _length_m(vessel)
    length_m = given_m or notes.assume("ais_length_m", float(typical["usual_length_m"]))
    if given_m and vessel.breadth_m and _SLENDERNESS[0] <= _slenderness(vessel) <= _SLENDERNESS[1]:
        breadth_m = vessel.breadth_m
    else:
        breadth_m = length_m / notes.assume("ais_slenderness", float(typical["length_per_breadth"]))
    size = notes.assume("ais_size_per_m3", float(typical["size_per_m3"])) * length_m * breadth_m**2
    size = float(f"{min(max(size, 1), float(typical['largest_size'])):.3g}")
    return Ship(ship_type=ship_type, size=size), "dimensions" if given_m else "type"


def _ship_type(vessel: Vessel, track: Track) -> str:
    """AIS has one code for all cargo ships, and one for all passenger ships."""
    length_m = _length_m(vessel)
    if vessel.ship_type == "ferry_ropax":
        if not length_m:
            return "ferry_pax" if _top_speed_kn(track) >= _FAST_FERRY_FROM_KN else "ferry_ropax"
        if length_m < _CAR_DECK_FROM_M:
            return "ferry_pax"
        return "cruise" if length_m >= _CRUISE_FROM_M else "ferry_ropax"
    if vessel.ship_type == "general_cargo" and length_m >= _DEEP_SEA_FROM_M:
        is_fast = _top_speed_kn(track) >= _CONTAINER_FROM_KN
        is_long = length_m > _LONGEST_SLENDER_BULKER_M and _slenderness(vessel) > _SLENDER
        return "container" if is_fast or is_long else "bulk_carrier"
    return vessel.ship_type or "service_other"


def _top_speed_kn(track: Track) -> float:
    moving_kn = track.sog_kn[track.sog_kn >= _UNDER_WAY_KN]
    return float(np.percentile(moving_kn, 95)) if len(moving_kn) else 0


def _length_m(vessel: Vessel) -> float:
    return vessel.length_m if vessel.length_m and vessel.length_m >= _SHORTEST_M else 0


def _slenderness(vessel: Vessel) -> float:
    return _length_m(vessel) / (vessel.breadth_m or np.inf)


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
        raise InvalidInput(" ".join([message, *faults[:_MAX_LISTED]]), field="ships")
    if faults:
        count = _("Rows of the register that were not used: {count:,}.", count=len(faults))
        register.warnings += [count, *faults[:_MAX_LISTED]]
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
