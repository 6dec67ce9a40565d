"""Antifouling paint: the film that it leaves on a hull, and how fast that film wears.

Wear is taken as proportional to the shear stress on the hull, and so to the speed squared. That is
a hypothesis of the ECOMARPOL user guide, with no published test: real paints also dissolve at
rest. A coefficient is safest near the speed at which it was found.
"""

import numpy as np
from numpy.typing import ArrayLike

from ecomarpol.common.arrays import Floats
from ecomarpol.common.units import DAYS_PER_MONTH, M_S_PER_KN, S_PER_DAY

_S_PER_MONTH = DAYS_PER_MONTH * S_PER_DAY


def wet_film_mm(paint_volume_m3: float, area_m2: float) -> float:
    """Return the mean wet film [mm], had all the paint reached a bare hull.

    Parameters
    ----------
    paint_volume_m3
        Paint of all coats together, as bought [m³].
    area_m2
        Painted area [m²].

    References
    ----------
    ENIRISST, user guide of the ECOMARPOL platform.

    Examples
    --------
    >>> wet_film_mm(3, 4000)
    0.75
    """
    if area_m2 <= 0:
        raise ValueError(f"area_m2 must be more than zero, got {area_m2}")
    return 1000 * paint_volume_m3 / area_m2


def dry_film_mm(wet_mm: float, *, solids_share: float, loss_share: float) -> float:
    """Return the film that a gauge reads [mm], once the solvent and the overspray are gone.

    Parameters
    ----------
    wet_mm
        Wet film, had none been lost [mm].
    solids_share
        The data sheet's volume solids, from 0 to 1.
    loss_share
        Paint lost in application, from 0 to 1.

    References
    ----------
    This project's own addition to the ECOMARPOL user guide, which stops at the wet film.
    """
    _check_shares(solids_share=solids_share, loss_share=loss_share)
    return wet_mm * solids_share * (1 - loss_share)


def dry_density_kg_m3(wet_kg_m3: float, *, solvent_kg_m3: float, solids_share: float) -> float:
    """Return the density of the dry film [kg/m³], from the figures of a data sheet.

    Parameters
    ----------
    wet_kg_m3
        Density of the wet paint [kg/m³].
    solvent_kg_m3
        Solvent in the wet paint, which a data sheet gives as VOC in g/L [kg/m³].
    solids_share
        Volume solids, above 0 and up to 1.

    References
    ----------
    This project's own mass balance.

    Examples
    --------
    >>> round(dry_density_kg_m3(1700, solvent_kg_m3=430, solids_share=0.52))
    2442
    """
    if not 0 < solids_share <= 1:
        raise ValueError(f"solids_share must be above 0 and up to 1, got {solids_share}")
    return (wet_kg_m3 - solvent_kg_m3) / solids_share


def thickness_lost_m(speed2_integral_m2_s: ArrayLike, *, coefficient_s_m: float) -> Floats:
    """Return the dry film that is worn off [m], as c ∫ u² dt.

    Parameters
    ----------
    speed2_integral_m2_s
        The squared speed through water, integrated over time: a total, or one for each leg [m²/s].
    coefficient_s_m
        The paint's erosion coefficient, c [s/m].

    References
    ----------
    ENIRISST, user guide of the ECOMARPOL platform.
    """
    return coefficient_s_m * np.asarray(speed2_integral_m2_s, dtype=float)


def worn_mass_kg(lost_m: ArrayLike, wetted_area_m2: float, dry_density_kg_m3: float) -> Floats:
    """Return the mass of a layer of dry paint [kg].

    Parameters
    ----------
    lost_m
        The layer's thickness [m].
    wetted_area_m2
        Painted area under water [m²].
    dry_density_kg_m3
        Density of the dry film [kg/m³].

    References
    ----------
    ENIRISST, user guide of the ECOMARPOL platform.
    """
    return dry_density_kg_m3 * wetted_area_m2 * np.asarray(lost_m, dtype=float)


def eroded_kg(
    speed2_integral_m2_s: ArrayLike,
    *,
    coefficient_s_m: float,
    dry_density_kg_m3: float,
    wetted_area_m2: float,
) -> Floats:
    """Return the paint that is worn off [kg]. It contains the biocides, so never add the two.

    Parameters
    ----------
    speed2_integral_m2_s
        The squared speed through water, integrated over time: a total, or one for each leg [m²/s].
    coefficient_s_m
        The paint's erosion coefficient [s/m].
    dry_density_kg_m3
        Density of the dry film [kg/m³].
    wetted_area_m2
        Painted area under water [m²].

    References
    ----------
    ENIRISST, user guide of the ECOMARPOL platform, equation 4, with the area that it omits.
    """
    lost_m = thickness_lost_m(speed2_integral_m2_s, coefficient_s_m=coefficient_s_m)
    return worn_mass_kg(lost_m, wetted_area_m2, dry_density_kg_m3)


def erosion_coefficient_s_m(lost_m: float, speed2_integral_m2_s: float) -> float:
    """Return the erosion coefficient [s/m] that explains a known wear.

    Parameters
    ----------
    lost_m
        Dry film lost, as between two dockings [m].
    speed2_integral_m2_s
        The squared speed, integrated over the same time [m²/s].

    References
    ----------
    ENIRISST, user guide of the ECOMARPOL platform.

    Examples
    --------
    A maker's 5 µm a month, quoted for 14 kn and 70% of the time under way:

    >>> f"{erosion_coefficient_s_m(5e-6, monthly_integral_m2_s(14, 0.7)):.2g}"
    '5.2e-14'
    """
    if lost_m < 0 or speed2_integral_m2_s <= 0:
        raise ValueError("lost_m must be zero or more, and speed2_integral_m2_s more than zero")
    return lost_m / speed2_integral_m2_s


def monthly_integral_m2_s(speed_kn: float, activity: float = 1) -> float:
    """Return the squared speed integrated over a mean month [m²/s].

    Parameters
    ----------
    speed_kn
        Steady speed while under way [kn].
    activity
        Share of the month under way, from 0 to 1. It is 1 in a rotor test.

    References
    ----------
    This project's own, to relate the erosion coefficient to a maker's polishing rate.
    """
    _check_shares(activity=activity)
    return activity * (speed_kn * M_S_PER_KN) ** 2 * _S_PER_MONTH


def polishing_um_month(speed_kn: float, *, coefficient_s_m: float) -> float:
    """Return the polishing rate [µm/month] of a ship that never stops.

    Parameters
    ----------
    speed_kn
        Steady speed through water [kn].
    coefficient_s_m
        The paint's erosion coefficient [s/m].

    References
    ----------
    This project's own restatement of `thickness_lost_m`, in the unit that paint makers use.
    """
    return 1e6 * coefficient_s_m * monthly_integral_m2_s(speed_kn)


def _check_shares(**shares: float) -> None:
    for name, share in shares.items():
        if not 0 <= share <= 1:
            raise ValueError(f"{name} must be from 0 to 1, got {share}")
