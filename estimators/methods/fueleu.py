"""FuelEU Maritime: the greenhouse gas intensity of a ship's energy, its balance and its penalty.

The figures come from public transcriptions of Regulation (EU) 2023/1805. Biofuels, rewards for
e-fuels and wind, ice deductions, banking and pooling are not modelled.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property

from ecomarpol.estimators.tables import rows, table

FROM_YEAR = 2025
ISLANDS_LAST_YEAR = 2029
"""Until its end, a state may exempt the ferries to its small islands."""
ANY_ENGINE, BOILER = "any", "BOILER"
_CLASS_OF_GRADE = {"VLSFO": "HFO", "ULSFO": "LFO"}
_GWP_CH4, _GWP_N2O = 25, 298
_PENALTY_EUR_PER_T, _VLSFO_MJ_PER_T = 2400, 41_000
_MJ_PER_KWH, _G_PER_T = 3.6, 1e6


@dataclass(frozen=True)
class Fuel:
    """The legal factors of a fuel in one kind of engine.

    `co2`, `ch4` and `n2o` leave the funnel, in grams for each gram of fuel. Fuel that slips
    through unburnt counts as `ch4`, and makes none of the other two.
    """

    name: str
    engine: str
    lcv_mj_g: float
    well_to_tank_g_mj: float
    co2: float
    ch4: float
    n2o: float

    @cached_property
    def well_to_wake_co2e(self) -> float:
        """In grams for each gram of fuel."""
        tank_to_wake = self.co2 + _GWP_CH4 * self.ch4 + _GWP_N2O * self.n2o
        return self.lcv_mj_g * self.well_to_tank_g_mj + tank_to_wake

    @property
    def intensity_g_mj(self) -> float:
        """In CO2e, from well to wake."""
        return self.well_to_wake_co2e / self.lcv_mj_g


Burn = tuple[Fuel, float]
"""A fuel, and its tonnes in scope."""


@cache
def fuel_factors(fuel: str, engine: str = ANY_ENGINE) -> Fuel:
    """Return the default factors of a fuel, which the EU ETS uses too.

    Parameters
    ----------
    fuel
        "HFO", "LFO", "MGO", "LNG" or "METHANOL". "VLSFO" counts as HFO, and "ULSFO" as LFO.
    engine
        Matters only for LNG, whose slip it sets: "LNG_OTTO_MS", "LNG_OTTO_SS", "LNG_DIESEL",
        "LBSI" or "BOILER".

    References
    ----------
    Regulation (EU) 2023/1805, Annex II. That a boiler has no slip is this project's choice.
    """
    engine = engine if fuel == "LNG" else ANY_ENGINE
    found = rows("eu_fuel_factors", eu_fuel_class=_CLASS_OF_GRADE.get(fuel, fuel), engine=engine)
    if not found:
        known = [(row["eu_fuel_class"], row["engine"]) for row in table("eu_fuel_factors")]
        raise ValueError(f"fuel and engine must be one of {known}, got {(fuel, engine)}")
    (row,) = found
    slip = float(row["slip_pct"]) / 100
    co2, ch4, n2o = ((1 - slip) * float(row[f"cf_{gas}"]) for gas in ("co2", "ch4", "n2o"))
    return Fuel(fuel, engine, float(row["lcv_mj_g"]), float(row["wtt_g_mj"]), co2, ch4 + slip, n2o)


def energy_mj(burns: Sequence[Burn], shore_kwh: float = 0) -> float:
    """Return the energy used on board [MJ].

    Parameters
    ----------
    burns
        Each of the `fuel_factors`, with its mass in scope [t].
    shore_kwh
        Shore power drawn in scope [kWh].

    References
    ----------
    Regulation (EU) 2023/1805.
    """
    return _G_PER_T * sum(t * fuel.lcv_mj_g for fuel, t in burns) + _MJ_PER_KWH * shore_kwh


def well_to_wake_g(burns: Sequence[Burn]) -> float:
    """Return the greenhouse gases from well to wake [g CO2e].

    Parameters
    ----------
    burns
        Each of the `fuel_factors`, with its mass in scope [t].

    References
    ----------
    Regulation (EU) 2023/1805.
    """
    return _G_PER_T * sum(t * fuel.well_to_wake_co2e for fuel, t in burns)


def intensity_g_mj(burns: Sequence[Burn], shore_kwh: float = 0) -> float:
    """Return the greenhouse gas intensity from well to wake [g CO2e/MJ]; 0 if no energy was used.

    Parameters
    ----------
    burns
        Each of the `fuel_factors`, with its mass in scope [t].
    shore_kwh
        Shore power drawn in scope, which is energy without emissions [kWh].

    References
    ----------
    Regulation (EU) 2023/1805.

    Examples
    --------
    >>> burns = [(fuel_factors("HFO"), 1000)]
    >>> intensity = intensity_g_mj(burns)
    >>> balance = compliance_balance_g(intensity, limit_g_mj(2026), energy_mj(burns))
    >>> round(intensity, 2), round(penalty_eur(balance, intensity))
    (91.74, 62209)
    """
    used_mj = energy_mj(burns, shore_kwh)
    return well_to_wake_g(burns) / used_mj if used_mj else 0


@cache
def limit_g_mj(year: int) -> float:
    """Return the highest intensity that is allowed [g CO2e/MJ].

    Parameters
    ----------
    year
        A calendar year, from `FROM_YEAR`.

    References
    ----------
    Regulation (EU) 2023/1805: reductions from 91.16 g CO2e/MJ.
    """
    if year < FROM_YEAR:
        raise ValueError(f"year must be {FROM_YEAR} or later, got {year}")
    steps = [row for row in table("fueleu_limits") if int(row["year_from"]) <= year]
    return float(steps[-1]["limit_g_mj"])


def compliance_balance_g(intensity_g_mj: float, limit_g_mj: float, energy_mj: float) -> float:
    """Return the compliance balance [g CO2e]. A deficit is negative.

    Parameters
    ----------
    intensity_g_mj, limit_g_mj
        The ship's intensity, and the year's limit [g CO2e/MJ].
    energy_mj
        Energy used in scope [MJ].

    References
    ----------
    Regulation (EU) 2023/1805.
    """
    return (limit_g_mj - intensity_g_mj) * energy_mj


def penalty_eur(balance_g: float, intensity_g_mj: float, *, deficit_years: int = 1) -> float:
    """Return the penalty [€]: 2,400 for each tonne of VLSFO that a deficit equals in energy.

    Parameters
    ----------
    balance_g
        The compliance balance [g CO2e]. A surplus costs nothing.
    intensity_g_mj
        The ship's intensity [g CO2e/MJ].
    deficit_years
        Years of deficit in a row, with this one. Each further year adds a tenth.

    References
    ----------
    Regulation (EU) 2023/1805.
    """
    if deficit_years < 1:
        raise ValueError(f"deficit_years must be 1 or more, got {deficit_years}")
    vlsfo_t = -balance_g / (intensity_g_mj * _VLSFO_MJ_PER_T) if balance_g < 0 else 0
    return vlsfo_t * _PENALTY_EUR_PER_T * (1 + (deficit_years - 1) / 10)
