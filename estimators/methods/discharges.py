"""What a ship lets into the sea: bilge water, nutrients, scrubber water, oil and ballast.

Every argument may be a number or an array.
"""

import numpy as np
from numpy.typing import ArrayLike

from ecomarpol.common.arrays import Floats


def bilge_water_l_day(main_kw: ArrayLike, *, slope_l_day_kw: float, base_l_day: float) -> Floats:
    """Return the bilge water that a ship produces [L/day].

    Parameters
    ----------
    main_kw
        Installed power of the main engines [kW].
    slope_l_day_kw, base_l_day
        The line for passenger ships or for others, from bilge.csv [L/day/kW, L/day].

    References
    ----------
    Jalkanen et al. (2021), Modelling of discharges from Baltic Sea shipping, Ocean Science 17.
    Recalled, not read in the source.
    """
    return slope_l_day_kw * np.asarray(main_kw, dtype=float) + base_l_day


def bilge_oil_g(discharged_l: ArrayLike, *, oil_mg_l: float) -> Floats:
    """Return the oil that goes to sea with bilge water [g].

    Parameters
    ----------
    discharged_l
        Bilge water [L].
    oil_mg_l
        Oil left by the separator [mg/L]. The limit of 15 gives an upper bound.

    References
    ----------
    MARPOL Annex I, regulation 15.
    """
    return np.asarray(discharged_l, dtype=float) * oil_mg_l / 1000


def persons_on_board(crew: float, passenger_capacity: float, occupancy_percent: float) -> float:
    """Return the mean number of people on board, not rounded. Their loads are in per_person.csv.

    Parameters
    ----------
    crew, passenger_capacity
        Persons.
    occupancy_percent
        Share of the passenger places that is taken [%].

    References
    ----------
    Jalkanen et al. (2021), Modelling of discharges from Baltic Sea shipping, Ocean Science 17.
    Recalled, not read in the source.
    """
    return crew + passenger_capacity * occupancy_percent / 100


def nutrient_to_sea_g(
    *, grey_water_g: float, sewage_g: float, food_waste_g: float, removed_from_sewage: float
) -> float:
    """Return the nitrogen or the phosphorus that is left after treatment [g].

    Parameters
    ----------
    grey_water_g, sewage_g, food_waste_g
        What each stream holds as it is generated [g].
    removed_from_sewage
        The share that a plant removes, from 0 to 1. Treatment acts on sewage only.

    References
    ----------
    IMO resolution MEPC.227(64), section 4.2, for a plant with nutrient removal.
    """
    return grey_water_g + food_waste_g + sewage_g * (1 - removed_from_sewage)


def scrubber_water_m3(energy_mwh: float, *, flow_m3_mwh: float) -> float:
    """Return the water that an exhaust scrubber lets out [m³].

    Parameters
    ----------
    energy_mwh
        Work of the scrubbed engines, at their actual load [MWh].
    flow_m3_mwh
        For an open or a closed loop, from scrubber_flow.csv [m³/MWh].

    References
    ----------
    Lunde Hermansson et al. (2021), Transportation Research Part D, article 102912. Recalled, not
    read in the source.
    """
    return flow_m3_mwh * energy_mwh


def carried_g(volume_m3: float, *, concentration_ug_l: float) -> float:
    """Return the mass of a substance in a stream of water [g].

    Parameters
    ----------
    volume_m3
        The water [m³].
    concentration_ug_l
        Such as those of scrubber_concentrations.csv [µg/L].

    References
    ----------
    Lunde Hermansson et al. (2021), Transportation Research Part D, article 102912, at second hand.
    """
    return volume_m3 * concentration_ug_l / 1000


def stern_tube_oil_l(days: float, *, leakage_l_day: float) -> float:
    """Return the oil that leaks past the seals of a propeller shaft [L].

    Parameters
    ----------
    days
        Time afloat, at rest too [days].
    leakage_l_day
        By ship type, from stern_tube.csv [L/day]. Zero for bearings lubricated with water.

    References
    ----------
    Etkin (2010), Worldwide Analysis of In-Port Vessel Operational Lubricant Discharges and
    Leakages. Recalled, not read in the source.
    """
    return leakage_l_day * days


def ballast_t(cargo_loaded_t: float, *, ballast_per_cargo: float) -> float:
    """Return the ballast water that is let out in a loading port [t].

    Parameters
    ----------
    cargo_loaded_t
        In one call, or in a port's year [t].
    ballast_per_cargo
        The world's average is 0.33 [t/t].

    References
    ----------
    David (2015), Vessels and Ballast Water, in Global Maritime Transport and Ballast Water
    Management.
    """
    return cargo_loaded_t * ballast_per_cargo
