"""The engines and fuels of one ship or of many, with what a description leaves out filled in."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import count
from operator import itemgetter
from typing import Any, Generic, NamedTuple, Self, TypeVar

import numpy as np

from ecomarpol.common.arrays import Floats, Ints, Mask
from ecomarpol.estimators.core.coefficients import describe
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ship import Ship
from ecomarpol.estimators.core.ship_classes import engine_class, fuels_for
from ecomarpol.estimators.core.typical import design_speed_kn, main_kw
from ecomarpol.estimators.footprint.air.conditions import Phase
from ecomarpol.estimators.footprint.air.exhaust import Engine, Supply, coefficients, era_of
from ecomarpol.estimators.methods.air_emissions import Values, service_power_kw
from ecomarpol.estimators.tables import Row, one_row

_VLSFO_FROM_YEAR = 2020
_GUESSED = ("main_kw", "design_speed_kn", "build_year", "main_sulphur_pct", "aux_sulphur_pct")
_GIVEN = (*_GUESSED, "main_rpm", "abatement", "fuel_switching", "main_fuel", "aux_fuel")
K = TypeVar("K", bound=Hashable)
Members = Ints | slice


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


@dataclass(frozen=True)
class Kinds(Generic[K]):
    """A column with few distinct values."""

    values: list[K]
    codes: Ints
    """For each entry, its place in `values`."""

    @classmethod
    def of(cls, column: Iterable[K]) -> "Kinds[K]":
        places: dict[K, int] = defaultdict(count().__next__)
        codes = np.fromiter(map(places.__getitem__, column), np.intp)
        return cls(list(places), codes)

    def __getitem__(self, members: Members) -> "Kinds[K]":
        """Return some entries, with only the values that they hold."""
        if len(self.values) == 1:
            return Kinds(self.values, self.codes[members])
        codes = self.codes[members]
        is_held = np.bincount(codes, minlength=len(self.values)) > 0
        held = [self.values[code] for code in np.flatnonzero(is_held).tolist()]
        return Kinds(held, (np.cumsum(is_held) - 1)[codes])

    def numbers(self, number_of: Callable[[K], float | str]) -> Floats:
        return np.array([float(number_of(value)) for value in self.values])[self.codes]


def columns_of(models: Iterable[object], *names: str) -> list[tuple[Any, ...]]:
    """Return two or more fields of every model, in one pass over them."""
    return list(zip(*map(itemgetter(*names), map(vars, models)), strict=True))


def one_if_alike(values: Floats) -> Values:
    """Arithmetic on one number is far quicker than on a short array."""
    return float(values[0]) if (values == values[0]).all() else values


class Plant:
    def __init__(self, fleet: Sequence[Machinery]) -> None:
        ships, class_rows, power_kw, speed_kn, years, engines, fuels, aux_fuels = zip(
            *fleet, strict=True
        )
        self.main_kw: Floats = np.array(power_kw, float)
        self.design_speed_kn: Floats = np.array(speed_kn, float)
        given = dict(zip(_GIVEN, columns_of(ships, *_GIVEN), strict=True))
        self.is_guessed: dict[str, Mask] = {
            name: np.array([value is None for value in given[name]]) for name in _GUESSED
        }
        rpm, abatement, switching = given["main_rpm"], given["abatement"], given["fuel_switching"]
        self.main_rpm: Floats = np.array(rpm, float)
        """NaN where it is not given, as is `draught_ratio`."""
        self.draught_ratio: Floats = np.array([ship.draught_ratio for ship in ships], float)
        self.classes: Kinds[tuple[str, str]] = Kinds.of(
            map(itemgetter("ship_type", "bin"), class_rows)
        )

        self.has_shore_power = np.array(["shore_power" in measures for measures in abatement])
        scrubbers = [ship.has_scrubber for ship in ships]
        switches = [choice == "comply" for choice in switching]
        aux_supplies = _supplies(
            aux_fuels, given["aux_sulphur_pct"], scrubbers, switches, given["aux_fuel"]
        )
        self.supplies = {
            "main": _supplies(
                fuels, given["main_sulphur_pct"], scrubbers, switches, given["main_fuel"]
            ),
            "aux": aux_supplies,
            "boiler": aux_supplies,
        }

        eras = list(map(era_of, years))
        scr, egr = ([name in measures for measures in abatement] for name in ("scr", "egr"))
        main = Kinds.of(zip(engines, eras, scr, egr, strict=True))
        other = Kinds.of(zip(eras, scr, strict=True))
        self.engines = {"main": Kinds([Engine("main", *one) for one in main.values], main.codes)}
        for unit in ("aux", "boiler"):
            kinds = [Engine(unit, unit.upper(), *one, has_egr=False) for one in other.values]
            self.engines[unit] = Kinds(kinds, other.codes)

    def of_class(self, name: str, ships: Members, notes: Notes) -> Values:
        """Return a coefficient that the size class sets."""
        tabled = self.classes[ships].numbers(lambda key: _class_row(*key)[name])
        return coefficients(notes, name, tabled)

    def tabled(self, name: str) -> Floats:
        return self.classes.numbers(lambda key: _class_row(*key)[name])

    @cached_property
    def power_ratio(self) -> Floats:
        """Each ship's power over the mean of its class."""
        return self.main_kw / self.tabled("avg_main_kw")

    def service_kw(self, unit: str, phase: Phase, ships: Members, notes: Notes) -> Values:
        """Return the power of `aux` or `boiler`: Table 17, and the rule for small engines."""
        main_kw, column = self.main_kw[ships], f"{unit}_kw"
        power_kw = self.classes[ships].numbers(lambda key: _service_row(*key, phase.key)[column])
        power_kw = service_power_kw(power_kw, main_kw, is_boiler=unit == "boiler")
        return coefficients(notes, f"{column}.{phase.key}", power_kw)


def _supplies(*columns: Sequence[object]) -> Kinds[Supply]:
    plain = Kinds.of(zip(*columns, strict=True))
    return Kinds(list(map(Supply._make, plain.values)), plain.codes)


@cache
def _class_row(ship_type: str, size_bin: str) -> Row:
    return one_row("imo_size_classes", ship_type=ship_type, bin=size_bin)


@cache
def _service_row(ship_type: str, size_bin: str, phase: str) -> Row:
    return one_row("imo_aux_boiler_power", ship_type=ship_type, bin=size_bin, phase=phase)
