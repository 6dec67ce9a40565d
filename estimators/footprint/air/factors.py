"""Choosing an engine's fuel and factors under the rules in force."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from ecomarpol.common.arrays import Floats
from ecomarpol.common.language import N_, _
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ship.engines import fuel_family
from ecomarpol.estimators.footprint.air.columns import coefficients
from ecomarpol.estimators.footprint.air.exhaust import FROM_ENERGY, FROM_FUEL, PILOT_FUEL, Exhaust
from ecomarpol.estimators.footprint.air.rules import Rules, compliant_fuel, fixed_nox
from ecomarpol.estimators.methods.air_emissions import (
    TIER_1_FROM,
    TIER_2_FROM,
    Values,
    nox_limit_g_kwh,
    nox_tier,
    oil_pm10_g_kwh,
    sox_kg_per_kg,
)
from ecomarpol.estimators.tables import Row, one_row, rows, table

_TYPICAL_RPM = {"SSD": 100, "LNG_DIESEL": 100, "MSD": 500, "HSD": 2000}
_FAMILIES = {
    "residual": N_("residual"),
    "distillate": N_("distillate"),
    "lng": N_("lng"),
    "methanol": N_("methanol"),
}


class Supply(NamedTuple):
    """The fuel that an engine is meant to burn."""

    fuel: str
    sulphur_pct: float | None
    has_scrubber: bool
    may_switch: bool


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

    def exhaust(self) -> Exhaust:
        notes, family, (unit, name) = self.notes, fuel_family(self.fuel), self.engine[:2]
        sfc_g_kwh, pilot_g_kwh = self._baseline(family)
        follows_load = unit == "main" and not name.endswith("TURBINE")
        if follows_load:
            notes.text("sfc_curve")
            notes.text("low_load")
        factors = self._nox(family)
        tabled = one_row("imo_energy_factors", engine=name, fuel_family=family)
        factors["pm10_g_kwh"] = self._pm10(tabled["pm10"], sfc_g_kwh)
        for gas in FROM_ENERGY:
            if tabled[gas] and (key := f"{gas}_g_kwh") not in factors:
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
        notes, min_load = self.notes, self.notes.coefficient("min_load")
        return {
            "bc_g_kg": notes.coefficient(f"bc_g_kg.{family}", row["a_g_per_kg_fuel"]),
            "bc_exponent": notes.coefficient(f"bc_exponent.{family}", row["b"]),
            "bc_min_load": notes.coefficient_if_above("bc_min_load", min_load),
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
