"""The component method, from a user's hull and weather, with each default noted."""

# ruff: noqa: N815

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from ecomarpol.common.errors import refusal
from ecomarpol.common.language import N_, _
from ecomarpol.common.units import M_S_PER_KN
from ecomarpol.estimators.core.estimate import Result
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.wording import rounded
from ecomarpol.estimators.methods import tow_resistance as resistance
from ecomarpol.estimators.risk.towing.inputs import Tow

_SAFE_UP_TO_KN = 7
_FORCES_OFF = (-2, 2)  # waves of a wind this much weaker or stronger pass without a word
_COMMON_SWELL_M = 2
_MOST_SURFACE_PER_BOX = 1.25
_FINEST = 0.25  # block coefficient
_MOST_PROPELLER = 1.5  # of the draught
_FROM_WIND = {
    "status": "confirmed",
    "source": N_("Met Office, Beaufort scale: the probable height in the open sea at this wind"),
}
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
        _waves_m(tow, notes),
        tow.angle_deg,
    )


def _waves_m(tow: Tow, notes: Notes) -> float:
    """Waves follow the wind, unless they are given."""
    force = resistance.beaufort_number(true_wind_ms(tow, notes))
    probable_m = round(resistance.probable_wave_m(force), 1)
    if tow.hs_m is None:
        if tow.tells("wind_ms", "beaufort"):
            return notes.assume("hs_m", probable_m, _FROM_WIND)
        return notes.number("hs_m", None)
    least_m, most_m = (resistance.probable_wave_m(force + off) for off in _FORCES_OFF)
    if tow.hs_m < round(least_m, 1) or tow.hs_m > max(most_m, _COMMON_SWELL_M):
        if tow.tells("wind_ms", "beaufort"):
            message = _(
                "Waves of {hs_m:g} m do not match a wind of Beaufort {force:.0f}, which raises "
                "about {probable_m:g} m in the open sea. They were used as given: check both, "
                "unless shelter or swell explains it.",
                hs_m=tow.hs_m,
                force=min(force, 12),
                probable_m=probable_m,
            )
        else:
            message = _(
                "Waves of {hs_m:g} m do not match the assumed wind of Beaufort {force:.0f}. Give "
                "the wind too.",
                hs_m=tow.hs_m,
                force=force,
            )
        notes.warn(message)
    return tow.hs_m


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


def contradictions(hull: Hull, tow: Tow) -> Iterator[str]:
    length_m, beam_m, draught_m = hull
    bottom_m2, sides_m2 = length_m * beam_m, 2 * draught_m * (length_m + beam_m)
    if tow.wetted_surface_m2 and not (
        bottom_m2 / 2 <= tow.wetted_surface_m2 <= _MOST_SURFACE_PER_BOX * (bottom_m2 + sides_m2)
    ):
        yield _(
            "A wetted surface of {given_m2} m² does not fit these dimensions: a box of them has "
            "{box_m2} m².",
            given_m2=rounded(tow.wetted_surface_m2),
            box_m2=rounded(bottom_m2 + sides_m2),
        )
    if tow.displacement_t and resistance.block_coefficient(*hull, tow.displacement_t) < _FINEST:
        yield _("The displacement is too small for a ship of these dimensions. Check the draught.")
    if tow.propellers != 0 and (tow.propeller_diameter_m or 0) > _MOST_PROPELLER * draught_m:
        yield _("The propeller is much larger than the draught, yet counts as wholly under water.")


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
