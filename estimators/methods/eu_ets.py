"""The EU Emissions Trading System for ships.

The allowances to surrender are `emissions_t` times `surrender_share`.
"""

from collections.abc import Iterable
from functools import cache

from ecomarpol.estimators.methods.fueleu import Burn
from ecomarpol.estimators.tables import Row, table

FROM_YEAR = 2024
RELIEFS_LAST_YEAR = 2030
"""The reliefs for ice class and for ferries to small islands end with it."""
_ICE_RELIEF_SHARE = 0.05
_GWP_CH4, _GWP_N2O = 28, 265


def emissions_t(burns: Iterable[Burn], year: int) -> float:
    """Return the emissions that count [t]: CO2, and from 2026 CO2e with methane and N2O.

    Parameters
    ----------
    burns
        Each of `fueleu.fuel_factors`, with its mass in scope [t].
    year
        The calendar year in which the fuel is burnt.

    References
    ----------
    Directive (EU) 2023/959. The formula is recalled; its warming potentials were read.

    Examples
    --------
    >>> from ecomarpol.estimators.methods.fueleu import fuel_factors
    >>> round(emissions_t([(fuel_factors("HFO"), 1000)], 2026), 1)
    3163.1
    """
    if "ch4" not in _phase(year)["gases"]:
        return sum(t * fuel.co2 for fuel, t in burns)
    return sum(t * (fuel.co2 + _GWP_CH4 * fuel.ch4 + _GWP_N2O * fuel.n2o) for fuel, t in burns)


@cache
def surrender_share(year: int, *, ice_class: bool = False, island_ferry: bool = False) -> float:
    """Return the allowances due for each tonne that counts, from 0 to 1.

    Parameters
    ----------
    year
        The calendar year in which the fuel is burnt. Nothing is due before `FROM_YEAR`.
    ice_class
        The ship is of ice class IA or better, so surrenders 5% less through `RELIEFS_LAST_YEAR`.
    island_ferry
        The ship is a ferry to a listed island, so surrenders none through `RELIEFS_LAST_YEAR`.

    References
    ----------
    Directive (EU) 2023/959, from public transcriptions. Decision 2023/2895 lists the islands.
    """
    relief = 1 if island_ferry else _ICE_RELIEF_SHARE if ice_class else 0
    share = float(_phase(year)["surrender_share"])
    return share * (1 - relief) if year <= RELIEFS_LAST_YEAR else share


@cache
def _phase(year: int) -> Row:
    begun = [row for row in table("eu_ets_phase_in") if int(row["year_from"]) <= year]
    return begun[-1] if begun else {"surrender_share": "0", "gases": "co2"}
