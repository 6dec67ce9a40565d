"""A ship's particulars: as given, or else typical of its type and size."""

from ecomarpol.common.language import N_, repeated
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ship.classes import ship_type
from ecomarpol.estimators.core.ship.description import Ship
from ecomarpol.estimators.core.wording import rounded
from ecomarpol.estimators.hull.surface import denny_mumford_m2, moser_m2
from ecomarpol.estimators.tables import optional_number

_ODD_POWER_RATIO = 10


def main_kw(ship: Ship, notes: Notes) -> float:
    return notes.given_or("main_kw", ship.main_kw, float(ship.class_row["avg_main_kw"]))


def design_speed_kn(ship: Ship, notes: Notes) -> float:
    typical_kn = float(ship.class_row["avg_design_speed_kn"])
    return notes.given_or("design_speed_kn", ship.design_speed_kn, typical_kn)


def sea_speed_kn(ship: Ship, notes: Notes) -> float:
    row = ship.class_row
    share = float(row["avg_sog_kn"]) / float(row["avg_design_speed_kn"])
    return notes.assume("speed_kn", share * design_speed_kn(ship, notes))


def wetted_area_m2(ship: Ship, notes: Notes) -> float:
    if ship.wetted_area_m2 is not None:
        return ship.wetted_area_m2
    kind = ship.type_row
    if ship.length_m and ship.breadth_m and ship.draught_m:
        lpp_m = ship.length_m * notes.coefficient("lpp_per_length")
        block = notes.coefficient("block_coefficient", kind["block_coefficient"])
        displacement_m3 = block * lpp_m * ship.breadth_m * ship.draught_m
        area_m2 = denny_mumford_m2(lpp_m, ship.draught_m, displacement_m3)
        source = N_(
            "Denny-Mumford formula, from the main dimensions and a typical block coefficient"
        )
    elif kind["dwt_per_size"]:
        dwt_t = ship.size * notes.coefficient("dwt_per_size", kind["dwt_per_size"])
        area_m2 = moser_m2(kind["hull_group"], dwt_t)
        source = N_("Moser et al. 2016, table 2, from a deadweight guessed from the size")
    else:
        return notes.assume("wetted_area_m2", moser_m2(kind["hull_group"], ship.size))
    return notes.assume("wetted_area_m2", area_m2, {"source": source, "status": "unconfirmed"})


def crew_and_capacity(ship: Ship, notes: Notes) -> tuple[float, float]:
    kind, capacity = ship.type_row, ship.passenger_capacity
    if crew := optional_number(kind["crew"]):
        return notes.given_or("crew", ship.crew, crew), capacity or 0
    places = float(kind["places_coefficient"]) * ship.size ** float(kind["places_exponent"])
    capacity = notes.given_or("passenger_capacity", capacity, round(places))
    crew = max(round(float(kind["crew_per_place"]) * (capacity or places)), 2)
    return notes.given_or("crew", ship.crew, crew), capacity


def doubts_about(ship: Ship) -> list[str]:
    """Return warnings for a ship that its class describes badly."""
    of_type, of_class, given_kw, doubts = ship.type_row, ship.class_row, ship.main_kw, []
    low, high = float(of_type["size_low"]), float(of_type["size_high"])
    typical_kw = float(of_class["avg_main_kw"])
    if not low <= ship.size <= high:
        kind = ship_type(ship.ship_type)
        doubts.append(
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
        doubts.append(
            repeated(
                N_(
                    "A main engine of {given} kW is far from the {typical} kW typical of this type "
                    "and size. Check the power and its unit."
                ),
                given=rounded(given_kw),
                typical=rounded(typical_kw),
            )
        )
    if of_class["weak_defaults"] == "1" and None in (given_kw, ship.design_speed_kn):
        doubts.append(
            repeated(
                N_(
                    "The typical power and speed of this class are means over many small, "
                    "unregistered craft, and may be far off. Give the main engine power and the "
                    "design speed."
                )
            )
        )
    return doubts
