"""The emissions of one ship or of a fleet, for any number of intervals at once."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, partial
from typing import Literal

import numpy as np

from ecomarpol.common.arrays import Floats, Ints, Mask, groups
from ecomarpol.common.language import N_
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.footprint.air.conditions import Phase, Rules
from ecomarpol.estimators.footprint.air.exhaust import (
    PILOT_FUEL,
    Engine,
    EngineFactors,
    Exhaust,
    FuelChoice,
    choose_fuel,
)
from ecomarpol.estimators.footprint.air.machinery import (
    Kinds,
    Machinery,
    Members,
    Plant,
    one_if_alike,
)
from ecomarpol.estimators.methods.air_emissions import (
    Values,
    demanded_load,
    eased_load,
    knee_load,
    running_load,
)

_THE_ONE_SHIP = slice(None)
_CUBIC_UP_TO = 1.3**3  # of the cap; a ship that is faster still has another hull than its class
_BEYOND_DESIGN_SPEED = 1.15  # no engine is that much larger than its design speed needs
_JUST_UNDER = 0.999  # so that the figures as listed, rounded, still make the speed
_ANY_LOAD = {"source": N_("This project's choice: a ship that makes way has its engine on")}

Speeds = Literal["planned", "logged", "study"]
"""A planned speed may be beyond the engine; a logged one was made with it. The Study caps both."""


@dataclass(frozen=True)
class EngineRun:
    fuels: Kinds[FuelChoice]
    """For each interval, or one for all."""
    pilot_kg: Floats
    amounts: dict[str, Floats]
    """Energy, fuel and pollutants, for each interval."""

    def burns(self, is_meant: Sequence[bool]) -> Mask:
        """Tell in which intervals the engine runs on one of the marked `fuels.values`."""
        is_running: Mask = self.amounts["energy_kwh"] > 0
        return is_running & np.array(is_meant).take(self.fuels.codes)

    def fuel_by_type_kg(self) -> Iterator[tuple[str, Floats]]:
        """Yield each fuel with what every interval burns of it. The pilot fuel may come twice."""
        if self.pilot_kg.any():
            yield PILOT_FUEL, self.pilot_kg
        burnt = [one.burnt for one in self.fuels.values]
        burnt_kg = self.amounts["fuel_kg"] - self.pilot_kg
        for fuel in dict.fromkeys(burnt):
            yield fuel, burnt_kg * self.burns([one == fuel for one in burnt])


@dataclass(frozen=True)
class Operation:
    """Intervals in one phase and under one set of rules."""

    phase: Phase
    rules: Rules
    hours: Floats
    speed_kn: Floats
    drawn_load: Floats
    """The power drawn, over that installed. It passes the cap where a guess gave way."""
    main_load: Floats
    is_capped: Mask
    """The ship as its user describes it could not make the speed."""
    runs: dict[str, EngineRun]
    """By `main`, `aux` and `boiler`; those that are off throughout are absent."""
    shore_kw: Values
    model: "AirModel"
    ships: Ints | None

    @property
    def scrubbed_mwh(self) -> Floats:
        """The work of the engines and boilers whose exhaust passes through a scrubber."""
        energy_kwh = np.zeros(len(self.hours))
        for run in self.runs.values():
            if any(is_scrubbed := [fuel.is_scrubbed for fuel in run.fuels.values]):
                energy_kwh += run.amounts["energy_kwh"] * run.burns(is_scrubbed)
        return energy_kwh / 1000

    @property
    def is_met(self) -> Mask:
        return ~(self.is_capped | self.is_under_least_load)

    @property
    def is_under_least_load(self) -> Mask:
        return (self.drawn_load > 0) & (self.main_load == 0)


class AirModel:
    def __init__(
        self,
        machinery: Machinery | Sequence[Machinery],
        notes: Notes,
        speeds: Speeds = "planned",
        top_kn: float = 0,
    ) -> None:
        """Given `top_kn`, a guess gives way once, to that speed, for all the cruising speeds."""
        self.top_kn = top_kn
        self._fleet = [machinery] if isinstance(machinery, Machinery) else machinery
        self.plant, self.notes, self.speeds = Plant(self._fleet), notes, speeds
        self._service_exhaust = cache(partial(_service_exhaust, notes=notes))
        self.is_draught_guessed = np.zeros(len(self._fleet), bool)
        self._known: dict[tuple[object, ...], Exhaust] = {}
        self._one_ship: dict[tuple[str, Rules], tuple[Kinds[FuelChoice], Exhaust]] = {}

    @cached_property
    def _min_load(self) -> float:
        if self.speeds == "study":
            return self.notes.coefficient("min_load")
        return self.notes.coefficient("min_load", 0, _ANY_LOAD)

    @property
    def machinery(self) -> Machinery:
        """That of the model's only ship."""
        (machinery,) = self._fleet
        return machinery

    def operate(
        self,
        phase: Phase,
        rules: Rules,
        hours: Floats,
        speed_kn: Floats,
        draught_ratio: float | None = None,
        *,
        ships: Ints | None = None,
    ) -> Operation:
        """Run the engines. In a fleet, `ships` gives the place of each interval's ship."""
        notes, plant, runs = self.notes, self.plant, {}
        at = _THE_ONE_SHIP if ships is None else ships
        drawn: Floats = np.zeros(len(hours))
        load, is_capped = drawn, np.zeros(len(hours), bool)
        if phase.is_under_way:
            demanded = self._demanded_load(at, speed_kn, draught_ratio)
            cap = notes.coefficient("load_cap")
            drawn, is_capped = self._drawn_load(at, demanded, speed_kn, cap)
            load = running_load(drawn, load_cap=cap, min_load=self._min_load)
        power_kw = {
            "main": plant.main_kw[at] * drawn * (load > 0),
            **{unit: plant.service_kw(unit, phase, at, notes) for unit in ("aux", "boiler")},
        }
        shore_kw = power_kw["aux"] * (plant.has_shore_power[at] & (phase.key == "berth"))
        power_kw["aux"] = power_kw["aux"] - shore_kw
        for unit, kw in power_kw.items():
            if np.any(kw):
                if ships is None:
                    fuels, exhaust = self._one_ship_factors(unit, rules)
                else:
                    is_on = np.broadcast_to(kw, ships.shape) > 0
                    fuels, exhaust = self._factors(unit, rules, ships, np.flatnonzero(is_on))
                energy_kwh = kw * hours
                amounts = exhaust.amounts(energy_kwh, load if unit == "main" else None)
                runs[unit] = EngineRun(fuels, exhaust.pilot_kg(energy_kwh), amounts)
        return Operation(
            phase, rules, hours, speed_kn, drawn, load, is_capped, runs, shore_kw, self, ships
        )

    def _drawn_load(
        self, at: Members, demanded: Floats, speed_kn: Floats, cap: float
    ) -> tuple[Floats, Mask]:
        """Let a guess give way to the speed, and tell where the user's own figures cannot."""
        if self.speeds == "study":
            return np.minimum(demanded, cap), demanded > cap
        plant, is_planned = self.plant, self.speeds == "planned"
        has_power = ~plant.is_guessed["main_kw"][at]
        has_speed = ~plant.is_guessed["design_speed_kn"][at]
        knee = np.where(has_power, knee_load(plant.power_ratio[at], cap), cap * _CUBIC_UP_TO)
        knee = np.where(has_speed, np.inf if is_planned else cap * _CUBIC_UP_TO, knee)
        if not self.top_kn and demanded.max(initial=0) <= min(cap, knee.min()):
            return demanded, np.zeros(len(demanded), bool)
        if self.top_kn:
            is_cruising = speed_kn > self.notes.coefficient("manoeuvring_speed_kn")
            of_top = (np.where(is_cruising, speed_kn, self.top_kn) / self.top_kn) ** 3
            drawn: Floats = eased_load(demanded / of_top, knee) * of_top
        else:
            drawn = eased_load(demanded, knee)
        is_over = drawn > cap
        if (drawn < 0.999 * demanded).any():
            self.notes.text("design_speed_raised")
        if (is_over & ~has_power).any():
            self.notes.text("main_kw_raised")
        is_too_fast = has_speed & (speed_kn > _BEYOND_DESIGN_SPEED * plant.design_speed_kn[at])
        if is_planned:
            return drawn, is_over & (has_power | is_too_fast)
        drawn = np.where(has_power & is_over, cap, drawn)
        return drawn, is_over & (has_power & has_speed | is_too_fast)

    def fitted(self, speed_kn: float) -> Machinery | None:
        """Return the only ship with its guesses raised to make a speed, or None if it cannot."""
        ship, cap, speeds_kn = (
            self.machinery,
            self.notes.coefficient("load_cap"),
            np.array([speed_kn]),
        )
        demanded = self._demanded_load(_THE_ONE_SHIP, speeds_kn, None)
        (drawn,), (is_capped,) = self._drawn_load(_THE_ONE_SHIP, demanded, speeds_kn, cap)
        if is_capped:
            return None
        if ship.ship.design_speed_kn or not drawn:
            return ship
        load = _JUST_UNDER * cap if drawn > cap else drawn
        return ship._replace(
            main_kw=ship.main_kw * float(drawn / load),
            design_speed_kn=ship.design_speed_kn * float(np.cbrt(demanded[0] / load)),
        )

    def _demanded_load(self, at: Members, speed_kn: Floats, draught_ratio: float | None) -> Floats:
        notes, plant = self.notes, self.plant
        of_class = {
            name: plant.of_class(name, at, notes)
            for name in ("delta_w", "eta_weather", "eta_fouling")
        }
        multiplier = notes.coefficient("power_multiplier")
        ratio: Values = draught_ratio or plant.draught_ratio[at]
        if (is_unknown := np.isnan(ratio)).any():
            ratio = np.where(is_unknown, notes.coefficient("draught_ratio"), ratio)
            self.is_draught_guessed = np.isnan(plant.draught_ratio)
        return multiplier * demanded_load(
            speed_kn,
            plant.design_speed_kn[at],
            draught_ratio=ratio,
            draught_exponent=notes.coefficient("draught_exponent"),
            **of_class,
        )

    def _but_nox(self, factors: EngineFactors) -> Exhaust:
        if not isinstance(factors.sulphur_pct, float):
            return factors.but_nox()
        key = (*factors[:4], factors.is_scrubbed and factors.rules.sulphur_limit_pct)
        if key not in self._known:
            self._known[key] = factors.but_nox()
        return self._known[key]

    def _one_ship_factors(self, unit: str, rules: Rules) -> tuple[Kinds[FuelChoice], Exhaust]:
        if (unit, rules) not in self._one_ship:
            first = np.zeros(1, np.intp)
            self._one_ship[unit, rules] = self._factors(unit, rules, first, first)
        return self._one_ship[unit, rules]

    def _factors(
        self, unit: str, rules: Rules, ships: Ints, running: Ints
    ) -> tuple[Kinds[FuelChoice], Exhaust]:
        """Look the factors up once for each kind of engine and fuel among those `running`."""
        plant, notes, on = self.plant, self.notes, ships[running]
        supplies, engines = plant.supplies[unit][on], plant.engines[unit][on]
        choices = [choose_fuel(one, rules.sulphur_limit_pct, notes) for one in supplies.values]
        burnt = Kinds.of((one.burnt, one.is_scrubbed) for one in choices)
        sulphur_pct = np.array([one.sulphur_pct for one in choices])[supplies.codes]
        parts = []
        for key, members in groups(engines.codes * len(burnt.values) + burnt.codes[supplies.codes]):
            engine, fuel = divmod(key, len(burnt.values))
            kind = (engines.values[engine], *burnt.values[fuel])
            pct = one_if_alike(sulphur_pct[members])
            min_load = self._min_load if unit == "main" else 0
            if unit != "main" and isinstance(pct, float):
                exhaust = self._service_exhaust(*kind, pct, rules)
            else:
                factors = EngineFactors(
                    *kind, pct, plant.main_rpm[on[members]], rules, notes, min_load
                )
                exhaust = factors.exhaust(self._but_nox(factors))
            parts.append((running[members], exhaust))
        codes = np.zeros(len(ships), np.intp)
        codes[running] = supplies.codes
        return Kinds(choices, codes), Exhaust.joined(parts, len(ships))


def _service_exhaust(
    engine: Engine, fuel: str, is_scrubbed: bool, sulphur_pct: float, rules: Rules, notes: Notes
) -> Exhaust:
    """Auxiliaries and boilers have no rpm, so their factors serve every ship and phase."""
    return EngineFactors(
        engine, fuel, is_scrubbed, sulphur_pct, np.empty(0), rules, notes
    ).exhaust()
