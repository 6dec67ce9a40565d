"""What resists a tow: the quick formula for power, and the components of the bollard pull.

Forces are in kilonewtons, and "t" is the tonne-force.
"""

import math

import numpy as np

from ecomarpol.common.units import M_S_PER_KN
from ecomarpol.estimators.tables import one_row, table

GRAVITY_M_S2 = 9.80665
KN_PER_T = GRAVITY_M_S2
SEA_WATER_KG_M3 = 1025.0
VISCOSITY_M2_S = {"10": 1.354e-6, "15": 1.188e-6, "20": 1.054e-6}
"""By sea temperature in °C."""
_AIR_KG_M3 = 1.25
_MIN_TURBULENT_REYNOLDS = 1e5

QUICK_FORMULA_KN = 5
"""The speed that the quick formula was made for."""
FROUDE_FIT_M = (5, 300)
WAVE_MAKING_FROM_FROUDE = 0.35
"""Wave-making is left out, which holds below this Froude number."""


def quick_resistance_kgf(length_m: float, beam_m: float, draught_m: float) -> float:
    """Return the resistance by the quick formula, which knows neither speed nor wind [kgf].

    Parameters
    ----------
    length_m, beam_m, draught_m
        Of the tow, with its mean draught [m].

    References
    ----------
    Levantis, A. (2010), Ship towing: study, practice and results, diploma thesis, NTUA.
    """
    return 6 * length_m * (draught_m + beam_m / 2) + 3000


def sheltered_power_hp(resistance_kgf: float, speed_kn: float) -> float:
    """Return the power that a tow takes in sheltered water [hp]. The open sea takes 1.8 times it.

    Parameters
    ----------
    resistance_kgf
        From `quick_resistance_kgf` [kgf].
    speed_kn
        Of the tow [kn].

    References
    ----------
    Levantis, A. (2010), Ship towing: study, practice and results, diploma thesis, NTUA.
    """
    return 2.1 * resistance_kgf * speed_kn / 145.7


def wetted_surface_m2(
    length_m: float, beam_m: float, draught_m: float, block_coefficient: float
) -> float:
    """Return the wetted surface of a tow [m²].

    Parameters
    ----------
    length_m, beam_m, draught_m
        Of the tow, with its mean draught [m].
    block_coefficient
        From 0 to 1 [-].

    References
    ----------
    Levantis, A. (2010), Ship towing: study, practice and results, diploma thesis, NTUA.
    """
    return length_m * (1.7 * draught_m + beam_m * block_coefficient)


def ittc_friction_coefficient(reynolds: float) -> float:
    """Return the ITTC 1957 line [-]. It has a pole at 100, so we hold it level in laminar flow.

    Parameters
    ----------
    reynolds
        Speed times length over viscosity [-].

    References
    ----------
    Levantis, A. (2010), Ship towing: study, practice and results, diploma thesis, NTUA.
    """
    return 0.075 / (math.log10(max(reynolds, _MIN_TURBULENT_REYNOLDS)) - 2) ** 2


def friction_kilonewtons(coefficient: float, surface_m2: float, speed_ms: float) -> float:
    """Return the friction of a smooth hull in sea water [kN].

    Parameters
    ----------
    coefficient
        From `ittc_friction_coefficient` [-].
    surface_m2
        Wetted [m²].
    speed_ms
        Through the water [m/s].

    References
    ----------
    Levantis, A. (2010), Ship towing: study, practice and results, diploma thesis, NTUA.
    """
    return coefficient * SEA_WATER_KG_M3 / 2 * surface_m2 * speed_ms**2 / 1000


def froude_friction_kilonewtons(length_m: float, surface_m2: float, speed_ms: float) -> float:
    """Return Froude's friction [kN]. The fit takes a knot as 0.5144 m/s.

    Parameters
    ----------
    length_m
        From 5 to 300 [m].
    surface_m2
        Wetted [m²].
    speed_ms
        Through the water [m/s].

    References
    ----------
    Levantis, A. (2010), Ship towing: study, practice and results, diploma thesis, NTUA.
    """
    return 1.8061 * length_m**-0.0494 * surface_m2 * (0.5144 * speed_ms / M_S_PER_KN) ** 1.825 / 1e3


def propeller_kilonewtons(count: int, diameter_m: float, speed_ms: float) -> float:
    """Return the drag of stopped propellers as solid discs, which is an upper bound [kN].

    Parameters
    ----------
    count
        Of propellers.
    diameter_m
        Of each [m].
    speed_ms
        Through the water [m/s].

    References
    ----------
    Levantis, A. (2010), Ship towing: study, practice and results, diploma thesis, NTUA.
    """
    return count * 1.1 * SEA_WATER_KG_M3 * math.pi / 8 * (speed_ms * diameter_m) ** 2 / 1000


def head_wind_kilonewtons(wind_ms: float, area_m2: float, *, shape: float, height: float) -> float:
    """Return the force of a wind from ahead [kN].

    Parameters
    ----------
    wind_ms
        Apparent [m/s].
    area_m2
        Facing the wind [m²].
    shape, height
        The coefficients Cs, from 0.5 to 1.25, and Ch [-].

    References
    ----------
    Levantis, A. (2010), Ship towing: study, practice and results, diploma thesis, NTUA.
    """
    return 0.0623 * wind_ms**2 * shape * height * area_m2 / 1000 * KN_PER_T


def blendermann_kilonewtons(
    wind_ms: float, angle_deg: float, *, shape: str, front_area_m2: float, side_area_m2: float
) -> float:
    """Return Blendermann's force along the ship [kN]; negative for a wind from abaft the beam.

    Parameters
    ----------
    wind_ms
        Apparent [m/s].
    angle_deg
        Of that wind, off the bow [°].
    shape
        A ship type of the table `tow_wind_coefficients`.
    front_area_m2, side_area_m2
        Above water [m²].

    References
    ----------
    Levantis, A. (2010), Ship towing: study, practice and results, diploma thesis, NTUA.
    """
    row = one_row("tow_wind_coefficients", ship_type=shape)
    along = float(row["cd_l_af"]) * front_area_m2 / side_area_m2
    angle = math.radians(angle_deg)
    cross_flow = (
        float(row["delta"]) / 2 * (1 - along / float(row["cd_t"])) * math.sin(2 * angle) ** 2
    )
    pressure_pa = _AIR_KG_M3 / 2 * wind_ms**2
    return pressure_pa * side_area_m2 * along * math.cos(angle) / (1 - cross_flow) / 1000


def wave_kilonewtons(reflection: float, beam_m: float, hs_m: float) -> float:
    """Return the mean drift force of head seas [kN].

    Parameters
    ----------
    reflection
        0.2 for ships, 0.31 to 0.45 for barges [-].
    beam_m
        Of the tow [m].
    hs_m
        Significant wave height [m].

    References
    ----------
    Levantis, A. (2010), Ship towing: study, practice and results, diploma thesis, NTUA.
    """
    return 0.131 * reflection * beam_m * hs_m**2 * KN_PER_T


def beaufort_wind_ms(beaufort: float) -> float:
    """Return the wind speed of a Beaufort number [m/s].

    Parameters
    ----------
    beaufort
        From 0 to 12 [-].

    References
    ----------
    Levantis, A. (2010), Ship towing: study, practice and results, diploma thesis, NTUA.
    """
    return 0.836 * beaufort**1.5


def beaufort_number(wind_ms: float) -> float:
    """Return the wind force, with its fraction: the inverse of `beaufort_wind_ms` [-].

    Parameters
    ----------
    wind_ms
        The true wind [m/s].

    References
    ----------
    Levantis, A. (2010), Ship towing: study, practice and results, diploma thesis, NTUA.
    """
    return (wind_ms / beaufort_wind_ms(1)) ** (2 / 3)


def probable_wave_m(beaufort: float) -> float:
    """Return the probable height of well-developed wind waves in the open sea [m].

    Parameters
    ----------
    beaufort
        The wind force; fractions are interpolated, and above 12 counts as 12 [-].

    References
    ----------
    Met Office, Beaufort wind force scale: specifications and equivalent speeds.
    """
    heights_m = [float(row["probable_m"]) for row in table("beaufort_waves")]
    return float(np.interp(beaufort, range(len(heights_m)), heights_m))


def block_coefficient(
    length_m: float, beam_m: float, draught_m: float, displacement_t: float
) -> float:
    """Return the share of its box that a hull in sea water fills [-].

    Parameters
    ----------
    length_m, beam_m, draught_m
        Of the tow, with its mean draught [m].
    displacement_t
        Its mass [t].

    References
    ----------
    Levantis, A. (2010), Ship towing: study, practice and results, diploma thesis, NTUA.
    """
    return displacement_t / (length_m * beam_m * draught_m * SEA_WATER_KG_M3 / 1000)


def height_coefficient(height_m: float) -> float:
    """Return Ch, for the wind on a structure up to 30 m high [-].

    Parameters
    ----------
    height_m
        Above water [m].

    References
    ----------
    Levantis, A. (2010), Ship towing: study, practice and results, diploma thesis, NTUA.
    """
    return 1.0 if height_m <= 15 else 1.1


def bollard_pull_t(resistance_kilonewtons: float, efficiency: float) -> float:
    """Return the pull that a tug must be certified for [t].

    Parameters
    ----------
    resistance_kilonewtons
        The sum of the components [kN].
    efficiency
        Of the tug in a seaway, usually 0.75 [-].

    References
    ----------
    Levantis, A. (2010), Ship towing: study, practice and results, diploma thesis, NTUA.
    """
    return resistance_kilonewtons / KN_PER_T / efficiency


def froude_number(speed_ms: float, length_m: float) -> float:
    """Return the Froude number [-].

    Parameters
    ----------
    speed_ms
        Through the water [m/s].
    length_m
        Of the tow [m].

    References
    ----------
    Levantis, A. (2010), Ship towing: study, practice and results, diploma thesis, NTUA.
    """
    return speed_ms / math.sqrt(GRAVITY_M_S2 * length_m)


def shallow_water_speed_kn(depth_m: float) -> float:
    """Return the speed from which shallow water adds resistance [kn].

    Parameters
    ----------
    depth_m
        Of the water [m].

    References
    ----------
    Levantis, A. (2010), Ship towing: study, practice and results, diploma thesis, NTUA.
    """
    return 4.7 * math.sqrt(depth_m)
