"""A check of an estimate's CO2 for each mile against what such ships reported under EU MRV."""

from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from ecomarpol.common.arrays import Floats, Mask
from ecomarpol.common.language import N_, _
from ecomarpol.estimators.core.ship import Ship
from ecomarpol.estimators.core.typical import LNG_CARRIER_FROM_M3, gt_per_size
from ecomarpol.estimators.core.wording import rounded
from ecomarpol.estimators.footprint.air.totals import AirResult
from ecomarpol.estimators.tables import one_row, rows

_FAR = 2.0  # one passage strays further than a yearly mean does
_MIN_NM = 1.0
_LOW_FROM_GT = 10_000  # a band holds all sizes from 5,000 GT, so small ships lie under it anyway


def is_far_from_mrv(
    ship_type: ArrayLike, size: ArrayLike, co2_kg: ArrayLike, distance_nm: ArrayLike
) -> Mask:
    """Tell which voyages are under half the 5th percentile of their type, or over twice the 95th.

    Each argument is one value or an array. Give the CO2 and the distance at sea: a long stay in
    port would swell the CO2 of each mile. A ship under 10,000 GT is never too low.
    """
    size, co2_kg, distance_nm = (np.asarray(one, float) for one in (size, co2_kg, distance_nm))
    types = np.asarray(ship_type)
    is_far = np.zeros(np.broadcast(types, size, co2_kg, distance_nm).shape, bool)
    for kind in set(types.ravel().tolist()):
        if _bands_kg_nm(kind):
            low, high = _band_kg_nm(kind, size)
            is_low = (co2_kg < distance_nm * low / _FAR) & (
                size * gt_per_size(kind) >= _LOW_FROM_GT
            )
            is_far |= (types == kind) & (is_low | (co2_kg > distance_nm * high * _FAR))
    return is_far & (distance_nm >= _MIN_NM)


def mrv_warning(ship_type: str, size: float, co2_kg: float, distance_nm: float) -> str | None:
    """Return a warning for a voyage that `is_far_from_mrv`."""
    if not is_far_from_mrv(ship_type, size, co2_kg, distance_nm):
        return None
    low, high = map(float, _band_kg_nm(ship_type, np.asarray(size)))
    kg_nm = co2_kg / distance_nm
    if kg_nm > high:
        text = N_(
            "At sea this estimate gives {kg} kg of CO2 a mile, far above the {low} to {high} kg "
            "that nine in ten ships of this type reported under EU MRV in 2019."
        )
    else:
        text = N_(
            "At sea this estimate gives {kg} kg of CO2 a mile, far below the {low} to {high} kg "
            "that nine in ten ships of this type reported under EU MRV in 2019."
        )
    advice = _("Check the speed, the main engine power and the design speed.")
    return f"{_(text, kg=rounded(kg_nm), low=rounded(low), high=rounded(high))} {advice}"


def mrv_warnings(ship: Ship, air: AirResult) -> list[str]:
    """Return the warning, if any, that an estimate calls for."""
    sea = air.by_phase["sea"]
    warning = mrv_warning(ship.ship_type, ship.size, sea.co2_kg, sea.distance_nm)
    return [warning] if warning else []


def _band_kg_nm(ship_type: str, size: Floats) -> tuple[Floats, Floats]:
    """Gas tankers have two bands, of which the last is that of LNG carriers."""
    bands = np.asarray(_bands_kg_nm(ship_type))
    band = bands[np.where(size >= LNG_CARRIER_FROM_M3, -1, 0)]
    return band[..., 0], band[..., 1]


@cache
def _bands_kg_nm(ship_type: str) -> list[list[float]]:
    co2_per_fuel = float(one_row("fuels", fuel="HFO")["co2_t_per_t"])  # the main fuel of 2019
    return [
        [co2_per_fuel * float(row[f"fuel_kg_nm_{end}"]) for end in ("p05", "p95")]
        for row in rows("mrv_2019_by_type", ship_type=ship_type)
    ]
