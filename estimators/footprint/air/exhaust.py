"""From an engine's work to its fuel and its exhaust."""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from ecomarpol.common.arrays import Floats, Ints
from ecomarpol.estimators.footprint.air.columns import Values
from ecomarpol.estimators.footprint.air.power import LOW_LOAD, low_load_multiplier, sfc_multiplier

PILOT_FUEL = "MGO"
_FOLLOW_LOW_LOAD = ("nox", "pm10", "ch4", "n2o", "co", "nmvoc")
_SO2_PER_SULPHUR = 2  # by mass
_SULPHATE_PER_SULPHUR = 7 * 0.02247  # hydrated sulphate by mass, times the share that forms it
_PM10_G_KWH_AT_SULPHUR = {"residual": (1.35, 0.0246), "distillate": (0.23, 0.0024)}


def sox_kg_per_kg(sulphur_pct: Values, share_emitted: float) -> Values:
    """Return the SOx, as SO2, from a kilogram of fuel."""
    return _SO2_PER_SULPHUR * share_emitted * sulphur_pct / 100


def oil_pm10_g_kwh(family: str, sfc_g_kwh: float, sulphur_pct: Values) -> Values:
    """Return the PM10 from residual or distillate fuel, which rises with its sulphur."""
    base_g_kwh, base_sulphur = _PM10_G_KWH_AT_SULPHUR[family]
    sulphate_g_kwh = sfc_g_kwh * _SULPHATE_PER_SULPHUR * (sulphur_pct / 100 - base_sulphur)
    return np.maximum(base_g_kwh + sulphate_g_kwh, 0)


class Exhaust(NamedTuple):
    """The factors of an engine on its fuel. One that plays no part is zero."""

    fuel_g_kwh: Values
    co2_per_kg: Values
    sox_per_kg: Values
    nox_g_kwh: Values
    pm10_g_kwh: Values
    pm25_share: Values
    gwp_ch4: Values
    gwp_n2o: Values
    ch4_g_kwh: Values = 0.0
    n2o_g_kwh: Values = 0.0
    co_g_kwh: Values = 0.0
    nmvoc_g_kwh: Values = 0.0
    bc_g_kwh: Values = 0.0
    bc_g_kg: Values = 0.0
    """For each kilogram of fuel at full load, where black carbon follows a curve instead."""
    bc_exponent: Values = 0.0
    bc_min_load: Values = 0.0
    follows_load: Values = 0.0
    """1 for main piston engines."""
    warm_from_load: Values = 0.0
    """Under this load a catalyst is cold, and `cold_nox_g_kwh` holds."""
    cold_nox_g_kwh: Values = 0.0
    pilot_g_kwh: Values = 0.0
    pilot_co2_per_kg: Values = 0.0
    pilot_sox_per_kg: Values = 0.0

    @classmethod
    def joined(cls, parts: Sequence[tuple[Ints, Self]], count: int) -> Self:
        """Put together the factors of several engines, each with the intervals in which it runs."""
        if len(parts) == 1 and len(parts[0][0]) == count:
            return parts[0][1]
        part_of = np.full(count, len(parts))
        shared, varying = np.zeros((len(cls._fields), len(parts) + 1)), []
        for part, (members, exhaust) in enumerate(parts):
            part_of[members] = part
            arrays = {at: one for at, one in enumerate(exhaust) if type(one) is np.ndarray}
            shared[:, part] = [0 if at in arrays else one for at, one in enumerate(exhaust)]
            varying += [(at, members, values) for at, values in arrays.items()]
        columns = shared.take(part_of, axis=1)
        for at, members, values in varying:
            columns[at, members] = values
        return cls(*columns)

    def pilot_kg(self, energy_kwh: Floats) -> Floats:
        return energy_kwh * (self.pilot_g_kwh / 1000)

    def amounts(self, energy_kwh: Floats, load: Floats | None = None) -> dict[str, Floats]:
        """Return energy, fuel and every pollutant. Only a main engine has a `load`."""
        g_kwh = {name: getattr(self, f"{name}_g_kwh") for name in ("fuel", "bc", *_FOLLOW_LOW_LOAD)}
        if load is not None:
            g_kwh = self._at_load(g_kwh, load)
        kg_at_1_g_kwh = energy_kwh / 1000
        kg = {name: kg_at_1_g_kwh * factor for name, factor in g_kwh.items()}
        kg |= {"co2": kg["fuel"] * self.co2_per_kg, "sox": kg["fuel"] * self.sox_per_kg}
        if np.any(self.pilot_g_kwh):
            pilot_kg = self.pilot_kg(energy_kwh)
            kg["fuel"] += pilot_kg
            kg["co2"] += pilot_kg * self.pilot_co2_per_kg
            kg["sox"] += pilot_kg * self.pilot_sox_per_kg
        kg["pm25"] = kg["pm10"] * self.pm25_share
        kg["co2e"] = kg["co2"] + self.gwp_ch4 * kg["ch4"] + self.gwp_n2o * kg["n2o"]
        return {"energy_kwh": energy_kwh} | {f"{name}_kg": mass for name, mass in kg.items()}

    def _at_load(self, tabled: dict[str, Values], load: Floats) -> dict[str, Values]:
        g_kwh, is_piston = dict(tabled), np.asarray(self.follows_load) > 0
        if np.any(self.warm_from_load):
            g_kwh["nox"] = np.where(load < self.warm_from_load, self.cold_nox_g_kwh, g_kwh["nox"])
        g_kwh["fuel"] = g_kwh["fuel"] * np.where(is_piston, sfc_multiplier(load), 1)
        if (is_low := is_piston & (load > 0) & (load < LOW_LOAD)).any():
            for name in _FOLLOW_LOW_LOAD:
                multiplier = np.ones(len(load))
                multiplier[is_low] = low_load_multiplier(load[is_low], name)
                g_kwh[name] = g_kwh[name] * multiplier
        # An engine that is off emits nothing, whatever its factor; 1 keeps that factor finite.
        bc_load = np.where(load > 0, np.maximum(load, self.bc_min_load), 1)
        g_kwh["bc"] = g_kwh["bc"] + g_kwh["fuel"] * self.bc_g_kg / 1000 * bc_load**self.bc_exponent
        return g_kwh
