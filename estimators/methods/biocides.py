"""Leaching of biocides from antifouling paint, after Jalkanen et al. (2021)."""

import numpy as np
from numpy.typing import ArrayLike

from ecomarpol.common.arrays import Floats

_G_M2_PER_UG_CM2 = 0.01


def release_g_day(
    wetted_area_m2: ArrayLike, *, leaching_ug_cm2_day: float, application_factor: float
) -> Floats:
    """Return the daily release of one substance, which does not depend on speed.

    `application_factor` is the share of hulls that carry it: 1 for a paint known to.
    """
    area_m2 = np.asarray(wetted_area_m2, dtype=float)
    return _G_M2_PER_UG_CM2 * leaching_ug_cm2_day * application_factor * area_m2


def released_ug_cm2(
    *,
    released_fraction: float,
    active_fraction: float,
    biocide_mass_percent: float,
    wet_density_kg_m3: float,
    dry_film_um: float,
    volume_solids_percent: float,
) -> float:
    """Return what a paint releases in its whole life, by the mass balance of ISO 10890:2010."""
    wet_film_g_m2 = wet_density_kg_m3 * dry_film_um / 1000 / (volume_solids_percent / 100)
    held_g_m2 = wet_film_g_m2 * biocide_mass_percent / 100 * active_fraction
    return released_fraction * held_g_m2 / _G_M2_PER_UG_CM2
