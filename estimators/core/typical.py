"""A ship's particulars: as given, or else typical of its type and size."""

import math
from collections.abc import Iterator
from functools import cache
from operator import mul

from ecomarpol.common.language import N_, _, repeated
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ship import TONNAGE_OF_UNIT, Ship
from ecomarpol.estimators.core.ship_classes import engine_class, ship_type, size_class, type_row
from ecomarpol.estimators.core.wording import rounded
from ecomarpol.estimators.methods.hull import denny_mumford_m2, moser_m2
from ecomarpol.estimators.tables import one_row, optional_number, rows

_ODD_POWER_RATIO, _ODD_TONNAGE_RATIO = 10, 4


_DIESELS = ("SSD", "MSD", "HSD")
LNG_CARRIER_FROM_M3 = 100_000
"""The largest LPG carriers hold a little less."""


@cache
def gt_per_size(ship_type: str) -> float:
    return float(one_row("rules_ship_types", ship_type=ship_type)["gt_per_size"] or 1)


def gross_tonnage(ship: Ship, notes: Notes) -> float:
    """Take the size if it is in GT, or else the coefficient, the ship's own figure or a guess."""
    if ship.type_row["size_unit"] == "gt":
        return ship.size
    if ship.gross_tonnage and "gross_tonnage" not in notes.overrides:
        return ship.gross_tonnage
    return notes.coefficient("gross_tonnage", gt_per_size(ship.ship_type) * ship.size)


def deadweight_t(ship: Ship, notes: Notes) -> float:
    if not (per_size := ship.type_row["dwt_per_size"]):
        return ship.size
    return ship.deadweight_t or ship.size * notes.coefficient("dwt_per_size", per_size)


def main_kw(ship: Ship, notes: Notes) -> float:
    return notes.given_or("main_kw", ship.main_kw, float(ship.class_row["avg_main_kw"]))


def design_speed_kn(ship: Ship, notes: Notes) -> float:
    typical_kn = float(ship.class_row["avg_design_speed_kn"])
    return notes.given_or("design_speed_kn", ship.design_speed_kn, typical_kn)


def sea_speed_kn(ship: Ship, notes: Notes) -> float:
    row = ship.class_row
    share = float(row["avg_sog_kn"]) / float(row["avg_design_speed_kn"])
    return notes.assume("speed_kn", share * design_speed_kn(ship, notes))


def hull_dimensions(ship: Ship, notes: Notes) -> dict[str, float]:
    """Return Lpp, draught and displacement, if the ship's main dimensions are all given."""
    if not (ship.length_m and ship.breadth_m and ship.draught_m):
        return {}
    lpp_m = ship.length_m * notes.coefficient("lpp_per_length")
    block = notes.coefficient("block_coefficient", ship.type_row["block_coefficient"])
    displacement_m3 = block * lpp_m * ship.breadth_m * ship.draught_m
    return {"lpp_m": lpp_m, "draught_m": ship.draught_m, "displacement_m3": displacement_m3}


def wetted_area_m2(ship: Ship, notes: Notes) -> float:
    if ship.wetted_area_m2 is not None:
        return ship.wetted_area_m2
    if dimensions := hull_dimensions(ship, notes):
        area_m2 = denny_mumford_m2(**dimensions)
        source = N_(
            "Denny-Mumford formula, from the main dimensions and a typical block coefficient"
        )
    else:
        area_m2 = moser_m2(ship.type_row["hull_group"], deadweight_t(ship, notes))
        if ship.deadweight_t or not ship.type_row["dwt_per_size"]:
            return notes.assume("wetted_area_m2", area_m2)
        source = N_("Moser et al. 2016, table 2, from a deadweight guessed from the size")
    return notes.assume("wetted_area_m2", area_m2, {"source": source, "status": "unconfirmed"})


def passenger_capacity(ship: Ship, notes: Notes) -> float:
    if ship.type_row["crew"]:
        return ship.passenger_capacity or 0
    return notes.given_or("passenger_capacity", ship.passenger_capacity, round(_places(ship)))


def crew(ship: Ship, notes: Notes) -> float:
    if usual := optional_number(ship.type_row["crew"]):
        return notes.given_or("crew", ship.crew, usual)
    places = round(_places(ship)) if ship.passenger_capacity is None else ship.passenger_capacity
    usual = max(round(float(ship.type_row["crew_per_place"]) * (places or _places(ship))), 2)
    return notes.given_or("crew", ship.crew, usual)


def _places(ship: Ship) -> float:
    kind = ship.type_row
    return float(kind["places_coefficient"]) * ship.size ** float(kind["places_exponent"])


@cache
def _usual_sizes(type_id: str) -> tuple[float, float]:
    return float(type_row(type_id)["size_low"]), float(type_row(type_id)["size_high"])


def size_warnings(ship: Ship) -> list[str]:
    """Return warnings for figures that look mistyped."""
    size, given_kw, warnings = ship.size, ship.main_kw, []
    low, high = _usual_sizes(ship.ship_type)
    typical_kw = float(size_class(ship.ship_type, size)["avg_main_kw"])
    if not low <= size <= high:
        kind = ship_type(ship.ship_type)
        warnings.append(
            repeated(
                N_(
                    "{size} {unit} is outside the usual sizes of this ship type, {low} to {high} "
                    "{unit}. Check the size and its unit: figures typical of the type may not suit "
                    "this ship."
                ),
                size=rounded(ship.size),
                unit=kind.size_unit,
                low=rounded(low),
                high=rounded(high),
            )
        )
    elif given_kw and not 1 / _ODD_POWER_RATIO < given_kw / typical_kw < _ODD_POWER_RATIO:
        warnings.append(
            repeated(
                N_(
                    "A main engine of {given} kW is far from the {typical} kW typical of this type "
                    "and size. Check the power and its unit."
                ),
                given=rounded(given_kw),
                typical=rounded(typical_kw),
            )
        )
    if ship.imo or ship.gross_tonnage or ship.deadweight_t or ship.length_m:
        warnings += _contradictions(ship)
    return warnings


def ship_warnings(ship: Ship) -> list[str]:
    """Return those, and one for a ship whose class describes its engines badly."""
    warnings = size_warnings(ship)
    if ship.engine in _DIESELS and ship.main_rpm:
        by_rpm = engine_class(ship.main_rpm, None, "")
        if by_rpm != ship.engine:
            warnings.append(
                _(
                    "An engine of {rpm:g} rpm is of class {by_rpm}, not {engine}. Check both: the "
                    "class sets the consumption, and the rpm the NOx.",
                    rpm=ship.main_rpm,
                    by_rpm=by_rpm,
                    engine=ship.engine,
                )
            )
    if None in (ship.main_kw, ship.design_speed_kn) and ship.class_row["weak_defaults"] == "1":
        warnings.append(
            repeated(
                N_(
                    "The typical power and speed of this class are means over many small, "
                    "unregistered craft, and may be far off. Give the main engine power and the "
                    "design speed."
                )
            )
        )
    return warnings


def _is_near(size: float, usual: float) -> bool:
    return 1 / _ODD_TONNAGE_RATIO < size / usual < _ODD_TONNAGE_RATIO


def _contradictions(ship: Ship) -> Iterator[str]:
    name = TONNAGE_OF_UNIT.get(ship.type_row["size_unit"])
    if (
        name
        and (tonnage := getattr(ship, name))
        and not math.isclose(tonnage, ship.size, rel_tol=0.01)
    ):
        yield _(
            "This ship is given both {size:,.6g} and {tonnage:,.6g} {unit}. The first, its size, "
            "was used.",
            size=ship.size,
            tonnage=tonnage,
            unit=ship_type(ship.ship_type).size_unit,
        )
    unit, per_dwt = ship.type_row["size_unit"], ship.type_row["dwt_per_size"]
    expected = {"gt": gt_per_size(ship.ship_type), "dwt": float(per_dwt or 1)}
    for other, name in TONNAGE_OF_UNIT.items():
        usual = expected[other] * ship.size
        if other != unit and (given := getattr(ship, name)) and not _is_near(given, usual):
            yield _(
                "{given:,.6g} {unit} is far from the {usual} {unit} of such a ship of {size:,.6g} "
                "{size_unit}. Check both figures and their units.",
                given=given,
                unit=other.upper(),
                usual=rounded(usual),
                size=ship.size,
                size_unit=ship_type(ship.ship_type).size_unit,
            )
        elif other != unit and given == ship.size:
            yield _(
                "The size and the tonnage in {unit} are both {size:,.6g}, but the size of this "
                "type of ship is in {size_unit}. Check the size.",
                unit=other.upper(),
                size=ship.size,
                size_unit=ship_type(ship.ship_type).size_unit,
            )
    if ship.length_m and (hull := rows("ais_guesses", ship_type=ship.ship_type)):
        breadth_m = ship.breadth_m or ship.length_m / float(hull[0]["length_per_breadth"])
        usual = float(hull[0]["size_per_m3"]) * ship.length_m * breadth_m**2
        if not _is_near(ship.size, usual):
            yield _(
                "A size of {size:,.6g} {unit} is far from the {usual} {unit} of such a ship of "
                "{length:g} m. Check the size and its unit.",
                size=ship.size,
                unit=ship_type(ship.ship_type).size_unit,
                usual=rounded(usual),
                length=ship.length_m,
            )
    if ship.imo:
        *digits, check = map(int, str(ship.imo))
        if sum(map(mul, digits, range(7, 1, -1))) % 10 != check:
            yield _(
                "The IMO number {imo} fails its check digit, so it is probably mistyped.",
                imo=str(ship.imo),
            )
