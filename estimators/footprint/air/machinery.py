"""A ship's engines and fuels, with what its description leaves out filled in."""

from functools import cache
from typing import NamedTuple, Self

from ecomarpol.estimators.core.coefficients import describe
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ship.description import Ship
from ecomarpol.estimators.core.ship.engines import engine_class, fuels_for
from ecomarpol.estimators.core.ship.typical import design_speed_kn, main_kw
from ecomarpol.estimators.tables import Row

_VLSFO_FROM_YEAR = 2020


class Machinery(NamedTuple):
    ship: Ship
    class_row: Row
    main_kw: float
    design_speed_kn: float
    build_year: int
    engine: str
    main_fuel: str
    aux_fuel: str

    @classmethod
    def of(cls, ship: Ship, notes: Notes, *, voyage_year: int | None = None) -> Self:
        row, rpm, fuel = ship.class_row, ship.main_rpm, ship.main_fuel
        power_kw = ship.main_kw or main_kw(ship, notes)
        speed_kn = ship.design_speed_kn or design_speed_kn(ship, notes)
        year = ship.build_year or notes.assume("build_year", int(describe("build_year")["value"]))
        engine = ship.engine or engine_class(rpm, fuel, row["default_engine"])
        if ship.engine is None and rpm is None:
            notes.assume("engine", engine)
        if fuel is None:
            fuel = notes.assume("main_fuel", _typical_fuel(engine, ship.has_scrubber, voyage_year))
        aux_fuel = ship.aux_fuel or notes.assume("aux_fuel", _typical_aux_fuel(fuel))
        return cls(ship, row, power_kw, speed_kn, year, engine, fuel, aux_fuel)


@cache
def _typical_fuel(engine: str, has_scrubber: bool, voyage_year: int | None) -> str:
    if fuels_for(engine) == ["LNG"]:
        return "LNG"
    if has_scrubber:
        return "HFO"
    if engine in ("HSD", "GAS_TURBINE"):
        return "MGO"
    return "HFO" if voyage_year and voyage_year < _VLSFO_FROM_YEAR else "VLSFO"


def _typical_aux_fuel(main_fuel: str) -> str:
    return main_fuel if main_fuel in fuels_for("AUX") else "MGO"
