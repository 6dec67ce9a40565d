"""The EU ETS for ships (Directive 2023/959) and FuelEU Maritime (Regulation 2023/1805)."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache

from pydantic import Field

from ecomarpol.estimators.core.estimate import Result
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.tables import Row, one_row, table

ETS_FROM_YEAR, FUELEU_FROM_YEAR = 2024, 2025
ISLANDS_LAST_ETS_YEAR, ISLANDS_LAST_FUELEU_YEAR = 2030, 2029
ICE_RELIEF_SHARE, ICE_RELIEF_LAST_YEAR = 0.05, 2030
ANY_ENGINE, BOILER = "any", "BOILER"
_CLASS_OF_GRADE = {"VLSFO": "HFO", "ULSFO": "LFO"}
_ETS_GWP_CH4, _ETS_GWP_N2O = 28, 265
_FUELEU_GWP_CH4, _FUELEU_GWP_N2O = 25, 298
_PENALTY_EUR_PER_T, _VLSFO_MJ_PER_T = 2400, 41_000
_MJ_PER_KWH, _G_PER_T = 3.6, 1e6


@dataclass(frozen=True)
class EuFuel:
    """The legal factors of a fuel in one kind of engine. Masses are per mass of fuel."""

    name: str
    engine: str
    lcv_mj_g: float
    co2: float
    ets_co2e: float
    well_to_wake_co2e: float

    @property
    def intensity_g_mj(self) -> float:
        return self.well_to_wake_co2e / self.lcv_mj_g


Burn = tuple[EuFuel, float]
"""A fuel, and its tonnes in scope."""


class EtsFigures(Result):
    emissions_t: float = Field(description="In scope: CO2, and from 2026 CO2e")
    surrender_share: float
    allowances_t: float


class FuelEuFigures(Result):
    energy_mj: float = Field(description="In scope, with shore power")
    intensity_g_mj: float = Field(description="CO2e, well to wake")
    limit_g_mj: float
    balance_t: float = Field(description="CO2e; a deficit is negative")
    penalty_eur: float


@cache
def eu_fuel(fuel: str, engine: str = ANY_ENGINE) -> EuFuel:
    """Return the factors of Annex II. Only for LNG do they depend on the engine."""
    engine = engine if fuel == "LNG" else ANY_ENGINE
    row = one_row("eu_fuel_factors", eu_fuel_class=_CLASS_OF_GRADE.get(fuel, fuel), engine=engine)
    slip, lcv_mj_g = float(row["slip_pct"]) / 100, float(row["lcv_mj_g"])
    co2, ch4, n2o = ((1 - slip) * float(row[f"cf_{gas}"]) for gas in ("co2", "ch4", "n2o"))
    tank_to_wake = co2 + _FUELEU_GWP_CH4 * (ch4 + slip) + _FUELEU_GWP_N2O * n2o
    return EuFuel(
        name=fuel,
        engine=engine,
        lcv_mj_g=lcv_mj_g,
        co2=co2,
        ets_co2e=co2 + _ETS_GWP_CH4 * (ch4 + slip) + _ETS_GWP_N2O * n2o,
        well_to_wake_co2e=lcv_mj_g * float(row["wtt_g_mj"]) + tank_to_wake,
    )


def ets(burns: Iterable[Burn], year: int, *, relief_share: float = 0) -> EtsFigures:
    """Return the allowances to surrender, less a share that the ship is relieved of."""
    step = _in_force("eu_ets_phase_in", year)
    counts_all_gases = step is not None and "ch4" in step["gases"]
    emissions_t = sum(t * (fuel.ets_co2e if counts_all_gases else fuel.co2) for fuel, t in burns)
    share = (float(step["surrender_share"]) if step else 0) * (1 - relief_share)
    return EtsFigures(
        emissions_t=emissions_t, surrender_share=share, allowances_t=share * emissions_t
    )


def energy_and_intensity(burns: Sequence[Burn], shore_kwh: float = 0) -> tuple[float, float]:
    """Return the energy in MJ and its gCO2e/MJ, well to wake; both zero if none was used."""
    energy_mj = _G_PER_T * sum(t * fuel.lcv_mj_g for fuel, t in burns) + _MJ_PER_KWH * shore_kwh
    co2e_g = _G_PER_T * sum(t * fuel.well_to_wake_co2e for fuel, t in burns)
    return energy_mj, co2e_g / energy_mj if energy_mj else 0


def fueleu(
    burns: Sequence[Burn], year: int, *, shore_kwh: float = 0, deficit_years: int = 1
) -> FuelEuFigures | None:
    """Return the balance and the penalty, or None before the first limit."""
    if (step := _in_force("fueleu_limits", year)) is None:
        return None
    energy_mj, intensity_g_mj = energy_and_intensity(burns, shore_kwh)
    limit_g_mj = float(step["limit_g_mj"])
    balance_g = (limit_g_mj - intensity_g_mj) * energy_mj
    vlsfo_t = -balance_g / (intensity_g_mj * _VLSFO_MJ_PER_T) if balance_g < 0 else 0
    return FuelEuFigures(
        energy_mj=energy_mj,
        intensity_g_mj=intensity_g_mj,
        limit_g_mj=limit_g_mj,
        balance_t=balance_g / _G_PER_T,
        penalty_eur=vlsfo_t * _PENALTY_EUR_PER_T * (1 + (deficit_years - 1) / 10),
    )


def list_assumptions(burns: Iterable[Burn], notes: Notes) -> None:
    notes.text("eu_fuel_factors")
    notes.text("ets_formula")
    if any(fuel.engine == BOILER for fuel, _ in burns):
        notes.number("lng_boiler_slip", None)


@cache
def _in_force(name: str, year: int) -> Row | None:
    return next((row for row in reversed(table(name)) if int(row["year_from"]) <= year), None)
