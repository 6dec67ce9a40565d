"""What resists a tow. Forces are in kilonewtons; "t" is the tonne-force."""

import math

from ecomarpol.common.units import M_S_PER_KN
from ecomarpol.estimators.tables import one_row

GRAVITY_M_S2 = 9.80665
KN_PER_T = GRAVITY_M_S2
SEA_WATER_KG_M3 = 1025.0
VISCOSITY_M2_S = {"10": 1.354e-6, "15": 1.188e-6, "20": 1.054e-6}
"""By sea temperature in °C."""
_AIR_KG_M3 = 1.25
_LEAST_TURBULENT_REYNOLDS = 1e5


def quick_resistance_kgf(length_m: float, beam_m: float, draught_m: float) -> float:
    """Return the resistance by the quick formula, which knows neither speed nor wind."""
    return 6 * length_m * (draught_m + beam_m / 2) + 3000


def sheltered_power_hp(resistance_kgf: float, speed_kn: float) -> float:
    return 2.1 * resistance_kgf * speed_kn / 145.7


def wetted_surface_m2(
    length_m: float, beam_m: float, draught_m: float, block_coefficient: float
) -> float:
    return length_m * (1.7 * draught_m + beam_m * block_coefficient)


def ittc_friction_coefficient(reynolds: float) -> float:
    """Return the ITTC 1957 line. It has a pole at 100, so it is held level in laminar flow."""
    return 0.075 / (math.log10(max(reynolds, _LEAST_TURBULENT_REYNOLDS)) - 2) ** 2


def friction_kilonewtons(coefficient: float, surface_m2: float, speed_ms: float) -> float:
    return coefficient * SEA_WATER_KG_M3 / 2 * surface_m2 * speed_ms**2 / 1000


def froude_friction_kilonewtons(length_m: float, surface_m2: float, speed_ms: float) -> float:
    """Return Froude's friction, for lengths of 5 to 300 m. The fit takes a knot as 0.5144 m/s."""
    return 1.8061 * length_m**-0.0494 * surface_m2 * (0.5144 * speed_ms / M_S_PER_KN) ** 1.825 / 1e3


def propeller_kilonewtons(count: int, diameter_m: float, speed_ms: float) -> float:
    """Return the drag of stopped propellers as solid discs, which is an upper bound."""
    return count * 1.1 * SEA_WATER_KG_M3 * math.pi / 8 * (speed_ms * diameter_m) ** 2 / 1000


def head_wind_kilonewtons(wind_ms: float, area_m2: float, *, shape: float, height: float) -> float:
    return 0.0623 * wind_ms**2 * shape * height * area_m2 / 1000 * KN_PER_T


def blendermann_kilonewtons(
    wind_ms: float, angle_deg: float, *, shape: str, front_area_m2: float, side_area_m2: float
) -> float:
    """Return the force along the ship of a wind from off the bow; negative from abaft the beam."""
    row = one_row("tow_wind_coefficients", ship_type=shape)
    along = float(row["cd_l_af"]) * front_area_m2 / side_area_m2
    angle = math.radians(angle_deg)
    cross_flow = (
        float(row["delta"]) / 2 * (1 - along / float(row["cd_t"])) * math.sin(2 * angle) ** 2
    )
    pressure_pa = _AIR_KG_M3 / 2 * wind_ms**2
    return pressure_pa * side_area_m2 * along * math.cos(angle) / (1 - cross_flow) / 1000


def wave_kilonewtons(reflection: float, beam_m: float, hs_m: float) -> float:
    """Return the mean drift force of head seas."""
    return 0.131 * reflection * beam_m * hs_m**2 * KN_PER_T


def beaufort_wind_ms(beaufort: float) -> float:
    return 0.836 * beaufort**1.5
