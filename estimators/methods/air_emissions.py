"""Fuel and exhaust from a ship's speed, by the bottom-up method of the Fourth IMO GHG Study.

In order of use: the phase, the engines' power, their consumption, and each pollutant. An
argument of the type `Values` may be a number or an array.
"""

from enum import IntEnum
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from ecomarpol.common.arrays import Floats, Ints
from ecomarpol.estimators.tables import one_row, rows, table

Values = float | Floats
"""One for all the intervals, or one for each."""

PHASE_CODES = {"berth": 0, "anchor": 1, "manoeuvring": 2, "sea": 3}
PORT_NM, TANKER_PORT_NM, COAST_NM = 1.0, 5.0, 5.0
LOW_LOAD = 0.2
TIER_1_FROM, TIER_2_FROM = 2000, 2011

_NO_AUXILIARIES_BELOW_KW, _SMALL_UP_TO_KW, _SMALL_AUX_SHARE = 150, 500, 0.05
_EASED_EXPONENT, _REACH = 1.25, 1.2
_SO2_PER_SULPHUR = 2  # by mass
_SULPHATE_PER_SULPHUR = 7 * 0.02247  # hydrated sulphate by mass, times the share that forms it
_PM10_G_KWH_AT_SULPHUR = {"residual": (1.35, 0.0246), "distillate": (0.23, 0.0024)}


class Zone(IntEnum):
    """A place is in the first that fits. The Study's two coastal zones give the same phases."""

    PORT_LE_1NM = 0
    PORT_1_5NM_TANKER = 1
    COAST_1_5NM = 2
    OPEN_SEA = 3


def phases_by_zone(speed_kn: Floats) -> Ints:
    """Return what a ship is doing at each speed, as `PHASE_CODES`, with a row for each `Zone`.

    Parameters
    ----------
    speed_kn
        Speeds over ground [kn].

    References
    ----------
    IMO (2020), Fourth IMO GHG Study, Table 16.
    """
    edges_kn, codes = _phase_matrix()
    return codes.take(np.searchsorted(edges_kn, speed_kn), axis=1)


@cache
def _phase_matrix() -> tuple[Floats, Ints]:
    by_zone = [rows("imo_phase_matrix", zone=zone.name.lower()) for zone in Zone]
    edges_kn = np.array([float(row["sog_up_to_kn"]) for row in by_zone[0][:-1]])
    codes = [[PHASE_CODES[row["phase"]] for row in bands] for bands in by_zone]
    return edges_kn, np.array(codes, np.int8)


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
    """Return the share of the installed power that a speed takes [-]. It may exceed 1.

    Parameters
    ----------
    speed_kn, design_speed_kn
        The speed sailed, and the ship's design speed [kn].
    draught_ratio, draught_exponent
        Actual over design draught, and the power to which it is raised: 0.66 in the Study [-].
    delta_w
        Share of the installed power that gives the design speed in calm water [-].
    eta_weather, eta_fouling
        Efficiencies, under 1, for the extra power that weather and a fouled hull take [-].

    References
    ----------
    IMO (2020), Fourth IMO GHG Study: its Admiralty formula, with the factors of Table 44.
    """
    ratio = np.asarray(speed_kn, dtype=float) / design_speed_kn
    at_design_speed = delta_w * draught_ratio**draught_exponent / (eta_weather * eta_fouling)
    return at_design_speed * ratio * ratio * ratio


def running_load(demanded: Floats, *, load_cap: float, min_load: float) -> Floats:
    """Return the main engine's load as the Study counts it [-]: capped, and zero when very low.

    Parameters
    ----------
    demanded
        The result of `demanded_load` [-].
    load_cap, min_load
        The highest load, and that under which the engine counts as off: 0.98 and 0.07 [-].

    References
    ----------
    IMO (2020), Fourth IMO GHG Study.
    """
    load = np.minimum(demanded, load_cap)
    return np.where(load < min_load, 0, load)


def eased_load(demanded: Floats, knee: Values) -> Floats:
    """Return the load of a ship that is faster than its class [-].

    The higher the speed that a ship makes, the likelier it is that it was built for it. So above
    the knee power rises as the speed to the 1.25, not the 3, and a mile still takes more fuel.

    Parameters
    ----------
    demanded
        The result of `demanded_load` [-].
    knee
        The load up to which the cubic law holds [-].

    References
    ----------
    This project's own rule.
    """
    knees = np.broadcast_to(knee, demanded.shape)
    eased, above = demanded.copy(), demanded > knees
    eased[above] = knees[above] * (demanded[above] / knees[above]) ** (_EASED_EXPONENT / 3)
    return eased


def knee_load(power_ratio: Values, load_cap: float) -> Values:
    """Return the knee of `eased_load` for a known engine in a ship of unknown design speed [-].

    The engine then reaches its cap at 1.2 times the speed that it would give the class's hull.

    Parameters
    ----------
    power_ratio
        The ship's power over its class's mean [-]. Under 1 it counts as 1.
    load_cap
        The highest load [-].

    References
    ----------
    This project's own rule.
    """
    reach = _REACH * np.cbrt(np.maximum(power_ratio, 1))
    knee: Values = load_cap * reach ** (-3 * _EASED_EXPONENT / (3 - _EASED_EXPONENT))
    return knee


def service_power_kw(tabled_kw: Values, main_kw: Values, *, is_boiler: bool) -> Floats:
    """Return the power drawn from the auxiliary engines or the boiler [kW].

    Parameters
    ----------
    tabled_kw
        The figure of the ship's class and phase, from imo_aux_boiler_power.csv [kW].
    main_kw
        Installed main power [kW]. Under 150 kW a ship has neither. Up to 500 kW its auxiliaries
        give 5% of this.
    is_boiler
        False for the auxiliary engines.

    References
    ----------
    IMO (2020), Fourth IMO GHG Study, Table 17 and its rule for small engines.
    """
    if not is_boiler:
        tabled_kw = np.where(main_kw <= _SMALL_UP_TO_KW, _SMALL_AUX_SHARE * main_kw, tabled_kw)
    return np.where(main_kw < _NO_AUXILIARIES_BELOW_KW, 0, tabled_kw)


def sfc_multiplier(load: Floats) -> Floats:
    """Return a main piston engine's consumption over its baseline, which it has near 80% load [-].

    Parameters
    ----------
    load
        Share of the installed power [-].

    References
    ----------
    IMO (2020), Fourth IMO GHG Study: the load curve that goes with Table 19.
    """
    return (0.455 * load - 0.710) * load + 1.280


def low_load_multiplier(load: Floats, pollutant: str) -> Floats:
    """Return how much more a main piston engine emits for each kWh [-]; 1 from `LOW_LOAD`.

    Parameters
    ----------
    load
        Share of the installed power [-]. Interpolating between the rows is this project's rule.
    pollutant
        A column of imo_low_load.csv: `pm`, `nox`, `n2o`, `ch4`, `nmvoc` or `co`.

    References
    ----------
    ICCT, SAVE model documentation 2025.1, after IMO (2020), Fourth IMO GHG Study.
    """
    return np.interp(load, _low_load_column("load"), _low_load_column(pollutant))


@cache
def _low_load_column(name: str) -> Floats:
    return np.array([float(row[name]) for row in table("imo_low_load")])


def sox_kg_per_kg(sulphur_pct: Values, share_emitted: float) -> Values:
    """Return the SOx, as SO2, from a kilogram of fuel [kg/kg].

    Parameters
    ----------
    sulphur_pct
        Of the fuel's mass [%].
    share_emitted
        The part of the sulphur that leaves as SOx: 0.97753 in the Study [-].

    References
    ----------
    ICCT, SAVE model documentation 2025.1, after IMO (2020), Fourth IMO GHG Study.
    """
    return _SO2_PER_SULPHUR * share_emitted * sulphur_pct / 100


def oil_pm10_g_kwh(family: str, sfc_g_kwh: float, sulphur_pct: Values) -> Values:
    """Return the PM10 of an engine on oil, which rises with the fuel's sulphur [g/kWh].

    Parameters
    ----------
    family
        `residual` or `distillate`.
    sfc_g_kwh
        The engine's baseline consumption [g/kWh].
    sulphur_pct
        Of the fuel's mass [%].

    References
    ----------
    ICCT, SAVE model documentation 2025.1, after IMO (2020), Fourth IMO GHG Study.
    """
    if family not in _PM10_G_KWH_AT_SULPHUR:
        raise ValueError(f"family must be residual or distillate, got {family}")
    base_g_kwh, base_sulphur = _PM10_G_KWH_AT_SULPHUR[family]
    sulphate_g_kwh = sfc_g_kwh * _SULPHATE_PER_SULPHUR * (sulphur_pct / 100 - base_sulphur)
    return np.maximum(base_g_kwh + sulphate_g_kwh, 0)


def black_carbon_g_kg(
    load: Floats, *, at_full_load_g_kg: Values, exponent: Values, min_load: Values
) -> Floats:
    """Return the black carbon of a main piston engine, for each kilogram of fuel [g/kg].

    Parameters
    ----------
    load
        Share of the installed power, above zero [-].
    at_full_load_g_kg, exponent
        The terms of the curve, from imo_bc_curves.csv [g/kg, -].
    min_load
        The curve is flat under this load [-].

    References
    ----------
    ICCT, SAVE model documentation 2025.1, after IMO (2020), Fourth IMO GHG Study.
    """
    return at_full_load_g_kg * np.maximum(load, min_load) ** exponent


def co2e_kg(
    co2_kg: Floats, ch4_kg: Floats, n2o_kg: Floats, *, gwp_ch4: Values, gwp_n2o: Values
) -> Floats:
    """Return the three greenhouse gases as CO2 equivalent [kg]. Black carbon is left out.

    Parameters
    ----------
    co2_kg, ch4_kg, n2o_kg
        The masses emitted [kg].
    gwp_ch4, gwp_n2o
        Global warming potentials: 28 and 265 in the Study [-].

    References
    ----------
    IMO (2020), Fourth IMO GHG Study.
    """
    return co2_kg + gwp_ch4 * ch4_kg + gwp_n2o * n2o_kg


def nox_tier(build_year: int) -> int:
    """Return the tier that a ship is built to: 0, 1 or 2. Tier III depends on where it sails.

    Parameters
    ----------
    build_year
        It stands for the date on which the keel was laid.

    References
    ----------
    MARPOL Annex VI, regulation 13.
    """
    return 2 if build_year >= TIER_2_FROM else 1 if build_year >= TIER_1_FROM else 0


def nox_limit_g_kwh(tier: int, rpm: Values) -> Floats:
    """Return the limit on a diesel engine's NOx [g/kWh].

    Parameters
    ----------
    tier
        1, 2 or 3.
    rpm
        The engine's rated speed [1/min].

    References
    ----------
    MARPOL Annex VI, regulation 13.
    """
    if tier not in (1, 2, 3):
        raise ValueError(f"tier must be 1, 2 or 3, got {tier}")
    if np.any(np.less_equal(rpm, 0)):
        raise ValueError("rpm must be above zero")
    curve = one_row("imo_nox_tier_curves", tier=str(tier))
    between = float(curve["a"]) * rpm ** float(curve["b"])
    from_130 = np.where(rpm < 2000, between, float(curve["from_2000_rpm"]))
    return np.where(rpm < 130, float(curve["below_130_rpm"]), from_130)
