"""From an engine's work to its fuel and its exhaust."""

from collections.abc import Sequence
from typing import Self

import numpy as np

from ecomarpol.common.arrays import Floats, Ints
from ecomarpol.estimators.methods.air_emissions import (
    LOW_LOAD,
    Values,
    black_carbon_g_kg,
    co2e_kg,
    low_load_multiplier,
    sfc_multiplier,
)
from ecomarpol.estimators.tables import table

PILOT_FUEL = "MGO"
_POLLUTANTS = {row["name"]: row for row in table("air_pollutants")}
FROM_ENERGY = [name for name in _POLLUTANTS if name in table("imo_energy_factors")[0]]
"""The pollutants whose g/kWh the Study gives by engine and fuel."""
FROM_FUEL = {name: row for name, row in _POLLUTANTS.items() if row["source"]}
"""Those whose own row gives g/kg of fuel."""
_AT_LOW_LOAD = {name: row["low_load"] for name, row in _POLLUTANTS.items() if row["low_load"]}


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
        kg = {name: kg_at_1_g_kwh * factor for name, factor in g_kwh.items()}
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
