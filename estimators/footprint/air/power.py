"""Main engine load, and how consumption and emissions follow it."""

from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from ecomarpol.common.arrays import Floats
from ecomarpol.estimators.footprint.air.columns import Values
from ecomarpol.estimators.tables import table

LOW_LOAD = 0.2


def demanded_load(
    speed_kn: ArrayLike,
    design_speed_kn: Values,
    *,
    draught_ratio: Values,
    draught_exponent: float,
    delta_w: Values,
    eta_weather: Values,
    eta_fouling: Values,
) -> Floats:
    """Return the share of installed power that a speed takes, by the Study's Admiralty formula.

    Parameters
    ----------
    draught_ratio
        Actual over design draught.
    delta_w
        Share of the installed power that gives the design speed in calm water.
    eta_weather, eta_fouling
        Efficiencies, under 1, for the extra power that weather and a fouled hull take.
    """
    ratio = np.asarray(speed_kn, dtype=float) / design_speed_kn
    at_design_speed = delta_w * draught_ratio**draught_exponent / (eta_weather * eta_fouling)
    return at_design_speed * ratio * ratio * ratio


def running_load(demanded: Floats, *, load_cap: float, min_load: float) -> Floats:
    """Cap the load, and make it zero where the Study counts the engine as off."""
    load = np.minimum(demanded, load_cap)
    return np.where(load < min_load, 0, load)


def sfc_multiplier(load: Floats) -> Floats:
    """Return a piston engine's consumption over its baseline, which it has near 80% load."""
    return (0.455 * load - 0.710) * load + 1.280


def low_load_multiplier(load: Floats, pollutant: str) -> Floats:
    """Return how much more a piston engine emits for each kWh; 1 from `LOW_LOAD`."""
    return np.interp(load, _low_load_column("load"), _low_load_column(pollutant))


@cache
def _low_load_column(name: str) -> Floats:
    return np.array([float(row["pm" if name == "pm10" else name]) for row in table("imo_low_load")])
