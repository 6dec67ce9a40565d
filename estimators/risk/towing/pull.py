"""The component method, from a user's hull and weather, with each default noted."""

# ruff: noqa: N815

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from ecomarpol.common.errors import refusal
from ecomarpol.common.language import _
from ecomarpol.common.units import M_S_PER_KN
from ecomarpol.estimators.core.estimate import Result
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.wording import rounded
from ecomarpol.estimators.methods import tow_resistance as resistance
from ecomarpol.estimators.risk.towing.inputs import Tow

_SAFE_UP_TO_KN = 7
_BLUNT_BELOW_LENGTH_PER_BEAM = 3


class Hull(NamedTuple):
    length_m: float
    beam_m: float
    draught_m: float


@dataclass(frozen=True)
class Conditions:
    """As the tow meets them, from ahead unless the wind has an angle."""

    water_ms: float
    wind_ms: float
    hs_m: float
    angle_deg: float | None = None


class Pull(Result):
    wetted_surface_m2: float
    reynolds: float
    cf: float | None
    friction_kN: float
    roughness_kN: float
    appendage_kN: float
    propeller_kN: float
    wind_kN: float
    wave_kN: float
    total_kN: float
    total_t: float
    bollard_pull_t: float


def holding_conditions(notes: Notes) -> Conditions:
    """No headway, in the IMO's standard storm."""
    names = ("holding_current_ms", "holding_wind_ms", "holding_hs_m")
    return Conditions(*map(notes.coefficient, names))


def transit_conditions(tow: Tow, notes: Notes) -> Conditions:
    """Under way, in the user's weather."""
    speed_ms = tow.speed_or_usual_kn(notes) * M_S_PER_KN
    return Conditions(
        speed_ms + (tow.current_ms or 0),
        speed_ms + true_wind_ms(tow, notes),
        notes.number("hs_m", tow.hs_m),
        tow.angle_deg,
    )


def true_wind_ms(tow: Tow, notes: Notes) -> float:
    if tow.beaufort is None:
        return notes.number("wind_ms", tow.wind_ms)
    return resistance.beaufort_wind_ms(tow.beaufort)


def pull_in(met: Conditions, hull: Hull, tow: Tow, notes: Notes) -> Pull:
    is_barge = tow.hull == "barge"
    surface_m2 = tow.wetted_surface_m2 or resistance.wetted_surface_m2(
        *hull, _block_coefficient(hull, tow, notes)
    )
    temperature = notes.text("water_temperature_c", tow.water_temperature_c)
    reynolds = met.water_ms * hull.length_m / resistance.VISCOSITY_M2_S[temperature]
    if tow.friction_formula == "froude":
        cf, friction = None, froude_friction(hull.length_m, surface_m2, met.water_ms, notes)
    else:
        cf = resistance.ittc_friction_coefficient(reynolds) if reynolds else 0.0
        friction = resistance.friction_kilonewtons(cf, surface_m2, met.water_ms)
    guessed_area_m2 = (0.25 if is_barge else 0.75) * hull.beam_m**2
    front_area_m2 = notes.given_or("front_area_m2", tow.front_area_m2, guessed_area_m2)
    reflection = notes.given_or("wave_coefficient", tow.wave_coefficient, 0.38 if is_barge else 0.2)
    parts = {
        "friction_kN": friction,
        "roughness_kN": friction * notes.number("roughness", tow.roughness),
        "appendage_kN": friction * notes.number("appendage", tow.appendage),
        "propeller_kN": _propeller_drag(hull, tow, met.water_ms, notes),
        "wind_kN": wind_force(met, front_area_m2, front_area_m2 / hull.beam_m, tow, notes),
        "wave_kN": resistance.wave_kilonewtons(reflection, hull.beam_m, met.hs_m),
    }
    total = max(sum(parts.values()), 0.0)  # a following wind may outweigh the rest

    return Pull(
        wetted_surface_m2=surface_m2,
        reynolds=reynolds,
        cf=cf,
        total_kN=total,
        total_t=total / resistance.KN_PER_T,
        bollard_pull_t=resistance.bollard_pull_t(total, notes.number("efficiency", tow.efficiency)),
        **parts,
    )


def froude_friction(length_m: float, surface_m2: float, speed_ms: float, notes: Notes) -> float:
    least, most = resistance.FROUDE_FIT_M
    if not least <= length_m <= most:
        notes.warn(
            _(
                "Froude's friction formula holds for lengths of {least} to {most} m.",
                least=least,
                most=most,
            )
        )
    return resistance.froude_friction_kilonewtons(length_m, surface_m2, speed_ms)


def wind_force(met: Conditions, area_m2: float, height_m: float, tow: Tow, notes: Notes) -> float:
    if met.angle_deg is not None and tow.side_area_m2:
        return resistance.blendermann_kilonewtons(
            met.wind_ms,
            met.angle_deg,
            shape=tow.tabled_as("wind_shape", notes),
            front_area_m2=area_m2,
            side_area_m2=tow.side_area_m2,
        )
    by_height = resistance.height_coefficient(height_m)
    return resistance.head_wind_kilonewtons(
        met.wind_ms,
        area_m2,
        shape=notes.number("shape_coefficient", tow.shape_coefficient),
        height=notes.given_or("height_coefficient", tow.height_coefficient, by_height),
    )


def limits_passed(hull: Hull, tow: Tow, water_ms: float) -> Iterator[str]:
    water_kn = water_ms / M_S_PER_KN
    froude = resistance.froude_number(water_ms, hull.length_m)
    if tow.front_area_m2 is None:
        yield _(
            "The area facing the wind is a guess from the beam, and wind is often half of the "
            "pull. Give the area for a better figure."
        )
    if hull.length_m < _BLUNT_BELOW_LENGTH_PER_BEAM * hull.beam_m or hull.draught_m > hull.beam_m:
        yield _("This is no ship's shape. Both methods underestimate a blunt structure.")
    if froude >= resistance.WAVE_MAKING_FROM_FROUDE:
        yield _(
            "At a Froude number of {froude} the pull is too low: wave-making is left out, "
            "which holds only below {wave_making_from_froude}.",
            froude=rounded(froude),
            wave_making_from_froude=resistance.WAVE_MAKING_FROM_FROUDE,
        )
    if tow.depth_m and water_kn >= resistance.shallow_water_speed_kn(tow.depth_m):
        yield _("At this speed and depth, shallow water adds resistance that is left out.")
    if water_kn > _SAFE_UP_TO_KN:
        yield _(
            "Above {safe_up_to_kn} kn through the water, a small or blunt tow risks damage.",
            safe_up_to_kn=_SAFE_UP_TO_KN,
        )


def _block_coefficient(hull: Hull, tow: Tow, notes: Notes) -> float:
    if tow.displacement_t is None:
        return notes.number("tow_block_coefficient", tow.block_coefficient)
    fullness = resistance.block_coefficient(*hull, tow.displacement_t)
    if round(fullness, 3) > 1:
        box_t = rounded(tow.displacement_t / fullness)
        message = _(
            "Must be at most {box_t} t, which a box of these dimensions displaces.", box_t=box_t
        )
        raise refusal("displacement_t", message)
    return fullness


def _propeller_drag(hull: Hull, tow: Tow, water_ms: float, notes: Notes) -> float:
    has_one = tow.hull == "ship" or tow.tells("propeller_diameter_m")
    count = notes.given_or("propellers", tow.propellers, int(has_one))
    if not count:
        return 0.0
    usual_m = min(0.65 * hull.draught_m, 10.0)
    diameter_m = notes.given_or("propeller_diameter_m", tow.propeller_diameter_m, usual_m)
    return resistance.propeller_kilonewtons(count, diameter_m, water_ms)
