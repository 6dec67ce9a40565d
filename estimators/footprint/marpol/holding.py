"""Hold and release: waste is kept on board until its discharge is permitted."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ecomarpol.common.arrays import Floats

_MOST_M3_H_PER_KN_M2 = 0.00926


@dataclass(frozen=True)
class Holding:
    """In the unit of what was produced."""

    released: Floats
    """By interval."""
    left_on_board: float
    peak_held: float


def hold_and_release(produced: ArrayLike, is_permitted: ArrayLike) -> Holding:
    """Add each interval's waste to a tank that starts empty, and empty it wherever permitted."""
    so_far, permitted = np.cumsum(produced, dtype=float), np.asarray(is_permitted, bool)
    gone = np.maximum.accumulate(np.where(permitted, so_far, 0))
    held = so_far - gone
    return Holding(np.diff(gone, prepend=0), float(held[-1:].sum()), float(held.max(initial=0)))


def most_sewage_m3_h(speed_kn: ArrayLike, *, draught_m: float, breadth_m: float) -> Floats:
    """Return the highest rate at which untreated sewage may be discharged.

    References
    ----------
    IMO resolution MEPC.157(55).
    """
    return _MOST_M3_H_PER_KN_M2 * np.asarray(speed_kn, float) * draught_m * breadth_m
