"""Leaching of biocides from antifouling paint."""

import numpy as np
from numpy.typing import ArrayLike

from ecomarpol.common.arrays import Floats

_G_M2_PER_UG_CM2 = 0.01


def release_g_day(
    wetted_area_m2: ArrayLike, *, leaching_ug_cm2_day: float, application_factor: float
) -> Floats:
    """Return the release of one substance from a hull, which does not depend on speed [g/day].

    Parameters
    ----------
    wetted_area_m2
        The painted hull under water [m²].
    leaching_ug_cm2_day
        From biocide_leaching.csv, or from a data sheet [µg/cm²/day].
    application_factor
        The share of hulls that carry the substance, from 0 to 1: 1 for a paint known to.

    References
    ----------
    Jalkanen et al. (2021), Modelling of discharges from Baltic Sea shipping, Ocean Science 17.
    Recalled, not read in the source.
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
    """Return the biocide that a paint releases in its whole life, by mass balance [µg/cm²].

    Parameters
    ----------
    released_fraction
        The share of the biocide that leaves the film, from 0 to 1.
    active_fraction
        The active share of the biocide, from 0 to 1: 0.888 for copper in cuprous oxide.
    biocide_mass_percent
        Of the wet paint [%].
    wet_density_kg_m3
        Of the paint in its can [kg/m³].
    dry_film_um
        All coats together [µm].
    volume_solids_percent
        The part of the wet paint's volume that stays as film [%].

    References
    ----------
    ISO 10890:2010. Recalled, not read in the source.
    """
    wet_film_g_m2 = wet_density_kg_m3 * dry_film_um / 1000 / (volume_solids_percent / 100)
    held_g_m2 = wet_film_g_m2 * biocide_mass_percent / 100 * active_fraction
    return released_fraction * held_g_m2 / _G_M2_PER_UG_CM2
