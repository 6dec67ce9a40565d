"""An engine's fuel and factors under the rules in force, and the exhaust of its work."""

import math
from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple, Self

import numpy as np

from ecomarpol.common.arrays import Floats, Ints
from ecomarpol.common.language import N_, _
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ship_classes import fuel_family
from ecomarpol.estimators.footprint.air.conditions import Rules, compliant_fuel, fixed_nox
from ecomarpol.estimators.methods.air_emissions import (
    LOW_LOAD,
    TIER_1_FROM,
    TIER_2_FROM,
    Values,
    black_carbon_g_kg,
    co2e_kg,
    low_load_multiplier,
    nox_limit_g_kwh,
    nox_tier,
    oil_pm10_g_kwh,
    sfc_multiplier,
    sox_kg_per_kg,
)
from ecomarpol.estimators.tables import Row, one_row, rows, table

PILOT_FUEL = "MGO"
_POLLUTANTS = {row["name"]: row for row in table("air_pollutants")}
FROM_ENERGY = [name for name in _POLLUTANTS if name in table("imo_energy_factors")[0]]
"""The pollutants whose g/kWh the Study gives by engine and fuel."""
FROM_FUEL = {name: row for name, row in _POLLUTANTS.items() if row["source"]}
"""Those whose own row gives g/kg of fuel."""
_AT_LOW_LOAD = {name: row["low_load"] for name, row in _POLLUTANTS.items() if row["low_load"]}
_TYPICAL_RPM = {"SSD": 100, "LNG_DIESEL": 100, "MSD": 500, "HSD": 2000}
_FAMILIES = {
    "residual": N_("residual"),
    "distillate": N_("distillate"),
    "lng": N_("lng"),
    "methanol": N_("methanol"),
}


def coefficients(notes: Notes, name: str, tabled: Values | str) -> Values:
    """Do as `Notes.coefficient`, for a default that may differ by ship: its ends are listed."""
    if not isinstance(tabled, np.ndarray):
        return notes.coefficient(name, tabled)
    if tabled.size == 1:
        return notes.coefficient(name, tabled.item())
    least, most = (notes.coefficient(name, float(end)) for end in (tabled.min(), tabled.max()))
    return least if least == most else tabled


class Exhaust(dict[str, Values]):
    """The factors of an engine on its fuel. One that plays no part is zero.

    NAME_g_kwh, NAME_g_kg        a pollutant, or `fuel`, by energy and by fuel burnt
    bc_g_kg, bc_exponent         black carbon at full load, where it follows a curve
    follows_load                 1 for main piston engines
    warm_from_load               under this load a catalyst is cold, and `cold_nox_g_kwh` holds
    """

    def __missing__(self, name: str) -> float:
        return 0.0

    @classmethod
    def joined(cls, parts: Sequence[tuple[Ints, Self]], count: int) -> Self:
        """Put together the factors of several engines, each with the intervals in which it runs."""
        if len(parts) == 1 and len(parts[0][0]) == count:
            return parts[0][1]
        names = list({name for _members, exhaust in parts for name in exhaust})
        part_of = np.full(count, len(parts))
        shared, varying = np.zeros((len(names), len(parts) + 1)), []
        for part, (members, exhaust) in enumerate(parts):
            part_of[members] = part
            factors = [exhaust[name] for name in names]
            arrays = {at: one for at, one in enumerate(factors) if type(one) is np.ndarray}
            shared[:, part] = [0 if at in arrays else one for at, one in enumerate(factors)]
            varying += [(at, members, values) for at, values in arrays.items()]
        columns = shared.take(part_of, axis=1)
        for at, members, values in varying:
            columns[at, members] = values
        return cls(zip(names, columns, strict=True))

    def pilot_kg(self, energy_kwh: Floats) -> Floats:
        return energy_kwh * (self["pilot_g_kwh"] / 1000)

    def amounts(self, energy_kwh: Floats, load: Floats | None = None) -> dict[str, Floats]:
        """Return energy, fuel and every pollutant. Only a main engine has a `load`."""
        g_kwh = self._g_kwh(load)
        kg_at_1_g_kwh = energy_kwh / 1000
        kg: dict[str, Any] = {name: kg_at_1_g_kwh * factor for name, factor in g_kwh.items()}
        kg |= {name: kg["fuel"] * self[f"{name}_per_kg"] for name in ("co2", "sox")}
        if np.any(self["pilot_g_kwh"]):
            pilot_kg = self.pilot_kg(energy_kwh)
            kg["fuel"] += pilot_kg
            kg["co2"] += pilot_kg * self["pilot_co2_per_kg"]
            kg["sox"] += pilot_kg * self["pilot_sox_per_kg"]
        kg["pm25"] = kg["pm10"] * self["pm25_share"]
        kg["co2e"] = co2e_kg(
            kg["co2"], kg["ch4"], kg["n2o"], gwp_ch4=self["gwp_ch4"], gwp_n2o=self["gwp_n2o"]
        )
        return {"energy_kwh": energy_kwh} | {f"{name}_kg": mass for name, mass in kg.items()}

    def _g_kwh(self, load: Floats | None) -> dict[str, Values]:
        g_kwh = {name: self[f"{name}_g_kwh"] for name in ("fuel", "nox", *FROM_ENERGY)}
        is_piston = np.asarray(self["follows_load"]) > 0
        if load is not None:
            g_kwh["fuel"] = g_kwh["fuel"] * np.where(is_piston, sfc_multiplier(load), 1)
        g_kwh |= {name: g_kwh["fuel"] * self[f"{name}_g_kg"] / 1000 for name in FROM_FUEL}
        if load is None:
            return g_kwh
        if np.any(warm := self["warm_from_load"]):
            g_kwh["nox"] = np.where(load < warm, self["cold_nox_g_kwh"], g_kwh["nox"])
        if (is_low := is_piston & (load > 0) & (load < LOW_LOAD)).any():
            for name, column in _AT_LOW_LOAD.items():
                multiplier = np.ones(len(load))
                multiplier[is_low] = low_load_multiplier(load[is_low], column)
                g_kwh[name] = g_kwh[name] * multiplier
        bc_g_kg = black_carbon_g_kg(
            np.where(load > 0, load, 1),  # an engine that is off emits nothing; this stays finite
            at_full_load_g_kg=self["bc_g_kg"],
            exponent=self["bc_exponent"],
            min_load=self["bc_min_load"],
        )
        g_kwh["bc"] = g_kwh["bc"] + g_kwh["fuel"] * bc_g_kg / 1000
        return g_kwh


class Supply(NamedTuple):
    """The fuel that an engine is meant to burn."""

    fuel: str
    sulphur_pct: float | None
    has_scrubber: bool
    may_switch: bool
    given_fuel: str | None = None
    """None where `fuel` is a guess."""


class FuelChoice(NamedTuple):
    entered: str
    burnt: str
    sulphur_pct: float
    is_switched: bool = False
    is_scrubbed: bool = False
    is_over_limit: bool = False


class Engine(NamedTuple):
    unit: str
    """`main`, `aux` or `boiler`."""
    name: str
    """As the tables have it."""
    era: int
    has_scr: bool
    has_egr: bool


@cache
def era_of(build_year: int) -> int:
    """Return the first of the build years that share this one's consumption and NOx tier."""
    firsts = {int(row["built_from"] or 0) for row in table("imo_sfc_base")}
    return max(year for year in (*firsts, TIER_1_FROM, TIER_2_FROM) if year <= build_year)


def choose_fuel(supply: Supply, limit_pct: float, notes: Notes) -> FuelChoice:
    fuel, given_pct = supply.fuel, supply.sulphur_pct
    sulphur_pct = _sulphur_pct(fuel, notes) if given_pct is None else given_pct
    if supply.has_scrubber and fuel_family(fuel) == "residual":
        return FuelChoice(fuel, fuel, sulphur_pct, is_scrubbed=True)
    burnt, is_switched = fuel, False
    if sulphur_pct > limit_pct and supply.may_switch:
        other = compliant_fuel(fuel, limit_pct)
        if (other_pct := _sulphur_pct(other, notes)) < sulphur_pct:
            burnt, sulphur_pct, is_switched = other, other_pct, True
    if is_switched and supply.given_fuel is None and given_pct is None:
        notes.text("compliant_fuel")  # one guess for another is nothing to warn of
        is_switched = False
    is_over_limit = sulphur_pct > limit_pct
    return FuelChoice(fuel, burnt, sulphur_pct, is_switched, is_over_limit=is_over_limit)


def _sulphur_pct(fuel: str, notes: Notes) -> float:
    tabled = one_row("fuels", fuel=fuel)["default_sulphur_pct"]
    return notes.coefficient(f"sulphur_pct.{fuel}", tabled)


@cache
def _generation(engine: str, family: str, era: int) -> Row:
    """Return the consumption of the nearest generation with figures."""
    generations = rows("imo_sfc_base", engine=engine, fuel_family=family)
    return next(row for row in generations if era <= float(row["built_to"] or math.inf))


class EngineFactors(NamedTuple):
    """Engines of one kind on one fuel, under one set of rules."""

    engine: Engine
    fuel: str
    is_scrubbed: bool
    sulphur_pct: Values
    rpm: Floats
    """Of each; NaN where it is not given."""
    rules: Rules
    notes: Notes
    min_load: float = 0

    def exhaust(self, but_nox: Exhaust | None = None) -> Exhaust:
        """Give `but_nox` where it is known, since only NOx follows the rpm."""
        return Exhaust((but_nox or self.but_nox()) | self._nox(fuel_family(self.fuel)))

    def but_nox(self) -> Exhaust:
        notes, family, (unit, name) = self.notes, fuel_family(self.fuel), self.engine[:2]
        sfc_g_kwh, pilot_g_kwh = self._baseline(family)
        follows_load = unit == "main" and not name.endswith("TURBINE")
        if follows_load:
            notes.text("sfc_curve")
            notes.text("low_load")
        factors: dict[str, Values] = {}
        tabled = one_row("imo_energy_factors", engine=name, fuel_family=family)
        factors["pm10_g_kwh"] = self._pm10(tabled["pm10"], sfc_g_kwh)
        for gas in FROM_ENERGY:
            if tabled[gas] and gas != "nox" and (key := f"{gas}_g_kwh") not in factors:
                factors[key] = notes.coefficient(f"{key}.{unit}.{family}", tabled[gas])
        for gas, row in FROM_FUEL.items():
            key = f"{gas}_g_kg"
            factors[key] = notes.coefficient(f"{key}.{family}", row[f"{family}_g_kg"])
        factors["fuel_g_kwh"] = sfc_g_kwh * self._penalty()
        factors["co2_per_kg"], factors["sox_per_kg"] = self._per_kg(self.fuel, self._emitted_pct())
        if pilot_g_kwh:
            factors |= self._pilot(pilot_g_kwh)
        if not tabled["bc"]:
            factors |= self._bc_curve(family)
        for key in ("pm25_share", "gwp_ch4", "gwp_n2o"):
            factors[key] = notes.coefficient(key)
        return Exhaust(factors, follows_load=follows_load)

    def _emitted_pct(self) -> Values:
        if not self.is_scrubbed:
            return self.sulphur_pct
        limit_pct = self.rules.sulphur_limit_pct
        if math.isinf(limit_pct):
            limit_pct = self.notes.coefficient("scrubber_sulphur_pct")
        return np.minimum(self.sulphur_pct, limit_pct)

    def _baseline(self, family: str) -> tuple[float, float]:
        """Return the g/kWh of fuel and of pilot fuel."""
        unit, name, era = self.engine[:3]
        row = _generation(name, family, era)
        if era < int(row["built_from"] or 0):
            self.notes.warn(
                _(
                    "The method has no consumption for {engine} engines on {fuel} as old as this, "
                    "so that of engines built from {year} was used.",
                    engine=name,
                    fuel=_(_FAMILIES[family]),
                    year=row["built_from"],
                )
            )
        sfc_g_kwh = self.notes.coefficient(f"sfc_g_kwh.{unit}.{family}", row["sfc_g_kwh"])
        return sfc_g_kwh, float(row["pilot_mdo_g_kwh"])

    def _penalty(self) -> float:
        notes = self.notes
        scrubber = notes.coefficient("scrubber_fuel_multiplier") if self.is_scrubbed else 1
        return scrubber * (notes.coefficient("egr_fuel_multiplier") if self.engine.has_egr else 1)

    def _per_kg(self, fuel: str, sulphur_pct: Values) -> tuple[float, Values]:
        """Return the CO2 and the SOx from a kilogram of fuel."""
        tabled = one_row("fuels", fuel=fuel)["co2_t_per_t"]
        co2_per_kg = self.notes.coefficient(f"co2_t_per_t.{fuel}", tabled)
        return co2_per_kg, sox_kg_per_kg(sulphur_pct, self.notes.coefficient("sulphur_to_sox"))

    def _pilot(self, tabled_g_kwh: float) -> dict[str, Values]:
        g_kwh = self.notes.coefficient("pilot_g_kwh", tabled_g_kwh)
        co2, sox = self._per_kg(PILOT_FUEL, _sulphur_pct(PILOT_FUEL, self.notes))
        return {"pilot_g_kwh": g_kwh, "pilot_co2_per_kg": co2, "pilot_sox_per_kg": sox}

    def _pm10(self, tabled: str, sfc_g_kwh: float) -> Values:
        default = tabled or oil_pm10_g_kwh(fuel_family(self.fuel), sfc_g_kwh, self.sulphur_pct)
        g_kwh = coefficients(self.notes, f"pm10_g_kwh.{self.engine.unit}.{self.fuel}", default)
        if self.is_scrubbed:
            return np.minimum(g_kwh, self.notes.coefficient("scrubber_pm10_g_kwh"))
        return g_kwh

    def _bc_curve(self, family: str) -> dict[str, Values]:
        row = one_row("imo_bc_curves", engine=self.engine.name, fuel_family=family)
        notes = self.notes
        return {
            "bc_g_kg": notes.coefficient(f"bc_g_kg.{family}", row["a_g_per_kg_fuel"]),
            "bc_exponent": notes.coefficient(f"bc_exponent.{family}", row["b"]),
            "bc_min_load": notes.coefficient_if_above("bc_min_load", self.min_load),
        }

    def _nox(self, family: str) -> dict[str, Values]:
        """Return the factor and, if it needs a catalyst, what holds while that is cold."""
        engine, built_to = self.engine, nox_tier(self.engine.era)
        is_tier3 = self.rules.tier3 or engine.has_scr or engine.has_egr
        factors = {"nox_g_kwh": self._nox_g_kwh(family, 3 if is_tier3 else built_to)}
        if is_tier3 and engine.unit == "main" and not engine.has_egr:
            factors["warm_from_load"] = self.notes.coefficient("catalyst_min_load")
            factors["cold_nox_g_kwh"] = self._nox_g_kwh(family, built_to)
        return factors

    def _nox_g_kwh(self, family: str, tier: int) -> Values:
        unit, engine = self.engine[:2]
        name, rpm = f"nox_g_kwh.{unit}.tier_{tier}", self.rpm
        if fixed := fixed_nox(engine, family, tier):
            name = f"nox_g_kwh.{unit}.any_tier" if fixed["tier"] == "any" else name
            return self.notes.coefficient(name, fixed["nox_g_kwh"])
        if (is_unknown := np.isnan(rpm)).any():
            rpm = np.where(is_unknown, self.notes.assume("main_rpm", _TYPICAL_RPM[engine]), rpm)
        return coefficients(self.notes, name, nox_limit_g_kwh(tier, rpm))
