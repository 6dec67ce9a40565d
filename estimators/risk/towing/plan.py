"""From what is told of a tow to every figure that follows from it."""

# ruff: noqa: N815

from collections.abc import Iterator
from typing import Any

from pydantic import Field

from ecomarpol.common.errors import FieldError, InvalidFields, refusal
from ecomarpol.common.language import _
from ecomarpol.common.units import M_S_PER_KN
from ecomarpol.estimators.core.estimate import Result
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.wording import rounded
from ecomarpol.estimators.methods import tow_resistance as resistance
from ecomarpol.estimators.methods import tow_tugs as tugs
from ecomarpol.estimators.methods.accident_rates import chance_of_any, share_interval
from ecomarpol.estimators.methods.casualty_counts import tow_counts, world_rate, world_shares
from ecomarpol.estimators.risk.cost import today_factor, today_year
from ecomarpol.estimators.risk.towing import pull
from ecomarpol.estimators.risk.towing.inputs import DIMENSIONS, Tow
from ecomarpol.estimators.risk.towing.pull import Pull

Figures = dict[str, Any]
"""By the names of `TowingResult`."""
_FULL_EFFICIENCY_FROM_T = 90
_SLOWEST_PASSAGE_KN = 0.1
_EXCESS_PULL = 2
_HP_PER_T = (50, 200)  # well beyond the 60 to 120 that Levantis gives
_WEATHER = ("wind_ms", "beaufort", "hs_m", "current_ms", "angle_deg")
_NEEDS_HULL = (
    *("beam_m", "draught_m", "block_coefficient", "displacement_t", "roughness", "appendage"),
    *("propellers", "propeller_diameter_m", "wave_coefficient", "hs_m", "depth_m", "efficiency"),
    "water_temperature_c",
)


class Tug(Result):
    name: str
    service: str
    power_hp: float
    bollard_pull_t: float


class TowChance(Result):
    key: str
    casualties: int
    tows: int
    p_tow: float
    p_tow_lo95: float
    p_tow_hi95: float
    per_casualty_usd: float | None = Field(description="`p_tow` times this tow's hire")


class TowingResult(Result):
    resistance_kgf: float | None = Field(None, description="By the quick formula")
    power_sheltered_hp: float | None = None
    power_hp: float | None = Field(
        None, description="To keep the speed in the open sea, by the quick formula: no weather"
    )
    required_power_hp: float | None = Field(
        None, description="The greater of `power_hp` and the least of `power_for_pull_hp`"
    )

    required_bollard_pull_t: float | None = Field(None, description="The greater of the next two")
    holding: Pull | None = Field(None, description="No headway, in the IMO's standard storm")
    transit: Pull | None = Field(None, description="Under way, in the given weather")
    case: str | None = Field(
        None,
        description="Which of those the next twelve repeat: `transit` if any weather is given, "
        "else the greater",
    )
    wetted_surface_m2: float | None = None
    reynolds: float | None = None
    cf: float | None = None
    friction_kN: float | None = None
    roughness_kN: float | None = None
    appendage_kN: float | None = None
    propeller_kN: float | None = None
    wind_kN: float | None = None
    wave_kN: float | None = None
    total_kN: float | None = None
    total_t: float | None = None
    bollard_pull_t: float | None = None
    wind_ms: float | None = Field(None, description="True wind in transit")

    share_of_tugs: float | None = Field(None, description="Of those above 20 t, with enough pull")
    sample_tug: Tug | None = Field(None, description="The least of six real tugs that suffices")
    power_for_pull_hp: dict[str, float] | None = Field(
        None, description="Of a tug without a certificate of pull, by kind of propeller"
    )

    rigged_for_t: float | None = Field(None, description="The tug's pull that sizes the next four")
    towline_mbl_t: float | None = None
    min_length_m: float | None = None
    connector_t: float | None = None
    attachment_t: float | None = None
    failure_load: float | None = Field(None, description="Of a padeye: as `design_load`, else in t")
    harbour_fitting_t: float | None = None
    bridle_leg_m: float | None = None
    trim_by_stern_m: float | None = None

    hired_power_hp: float | None = None
    day_rate_usd: float | None = Field(None, description="In dollars of 2007, as is all hire")
    hours: float | None = None
    billed_days: float | None = None
    stores_days: float | None = Field(None, description="The voyage and a quarter")
    total_usd: float | None = None
    total_usd_today: float | None = Field(None, description="By consumer prices; not a tariff")
    today_year: int | None = None

    casualty_rate: float | None = Field(None, description="Per ship-year; of the cause, if given")
    p_casualty: float | None = Field(None, description="Of at least one within a year")
    p_tow: float | None = Field(None, description="Given a casualty")
    p_tow_lo95: float | None = None
    p_tow_hi95: float | None = None
    tow_rate: float | None = Field(None, description="Per ship-year")
    per_casualty_usd: float | None = None
    per_ship_year_usd: float | None = None
    by_ship_type: list[TowChance] | None = None
    by_cause: list[TowChance] | None = None
    by_zone: list[TowChance] | None = None


def plan_tow(tow: Tow, notes: Notes) -> TowingResult:
    if tow.length_m and tow.beam_m and tow.draught_m:
        hull = pull.Hull(tow.length_m, tow.beam_m, tow.draught_m)
        figures = _quick_power(hull, tow, notes) | _pull(hull, tow, notes)
        figures |= _tug(figures["required_bollard_pull_t"], figures.get("power_hp", 0), tow, notes)
    else:
        figures = _forces_without_hull(tow, notes)
    if tow.power_hp and tow.bollard_pull_t:
        _check_pull_against_power(tow.bollard_pull_t, tow.power_hp, notes)
    figures |= _gear(figures, tow, notes)
    figures |= _hire(figures, tow, notes)
    if "total_usd" in figures or tow.tells("ship_type", "cause", "zone_id"):
        figures |= _chances(figures.get("total_usd"), tow, notes)
    if not figures:
        raise _missing_dimensions(tow)
    return TowingResult(**figures)


def _check_pull_against_power(pull_t: float, power_hp: float, notes: Notes) -> None:
    if not _HP_PER_T[0] <= power_hp / pull_t <= _HP_PER_T[1]:
        notes.warn(
            _(
                "Your tug's power and pull do not match: they make {hp_per_t} hp for each tonne, "
                "where tugs have 60 to 120.",
                hp_per_t=rounded(power_hp / pull_t),
            )
        )


def _missing_dimensions(tow: Tow) -> InvalidFields:
    return InvalidFields([FieldError(n, _("Is required.")) for n in DIMENSIONS if not tow.tells(n)])


def _quick_power(hull: pull.Hull, tow: Tow, notes: Notes) -> Figures:
    resistance_kgf = resistance.quick_resistance_kgf(*hull)
    speed_kn = tow.speed_or_usual_kn(notes)
    if speed_kn != resistance.QUICK_FORMULA_KN:
        notes.warn(
            _(
                "The quick formula for power, and so the hire, was made for {quick_formula_kn} kn. "
                "Its resistance does not change with speed.",
                quick_formula_kn=resistance.QUICK_FORMULA_KN,
            )
        )
    if not speed_kn:
        return {"resistance_kgf": resistance_kgf}
    sheltered_hp = resistance.sheltered_power_hp(resistance_kgf, speed_kn)
    return {
        "resistance_kgf": resistance_kgf,
        "power_sheltered_hp": sheltered_hp,
        "power_hp": sheltered_hp * notes.coefficient("tow_open_sea_factor"),
    }


def _pull(hull: pull.Hull, tow: Tow, notes: Notes) -> Figures:
    under_way = pull.transit_conditions(tow, notes)
    cases = {
        "holding": pull.pull_in(pull.holding_conditions(notes), hull, tow, notes),
        "transit": pull.pull_in(under_way, hull, tow, notes),
    }
    notes.warn(*pull.limits_passed(hull, tow, under_way.water_ms), *pull.contradictions(hull, tow))
    greater = max(cases, key=lambda name: cases[name].total_t)
    repeated = "transit" if tow.tells(*_WEATHER) else greater
    return {
        **cases,
        **cases[repeated].model_dump(),
        "case": repeated,
        "required_bollard_pull_t": cases[greater].bollard_pull_t,
        "wind_ms": pull.true_wind_ms(tow, notes),
        "harbour_fitting_t": cases[greater].total_t * notes.coefficient("harbour_fitting_factor"),
        "failure_load": cases[greater].total_t * notes.coefficient("padeye_safety_factor"),
        "bridle_leg_m": hull.beam_m if tow.hull == "barge" else None,
        "trim_by_stern_m": tugs.trim_by_stern_m(hull.length_m),
    }


def _forces_without_hull(tow: Tow, notes: Notes) -> Figures:
    """Friction needs only a length and a surface, and wind only an area."""
    has_friction = tow.length_m and tow.wetted_surface_m2 and tow.friction_formula != "ittc"
    if tow.tells(*_NEEDS_HULL) or (tow.tells("length_m", "wetted_surface_m2") and not has_friction):
        raise _missing_dimensions(tow)
    figures: Figures = {}
    if tow.length_m and tow.wetted_surface_m2:
        water_ms = tow.speed_or_usual_kn(notes) * M_S_PER_KN + (tow.current_ms or 0)
        figures["friction_kN"] = pull.froude_friction(
            tow.length_m, tow.wetted_surface_m2, water_ms, notes
        )
        notes.warn(_("Without beam and draught, only friction is given, by Froude's formula."))
    if tow.tells("wind_ms", "beaufort", "front_area_m2"):
        figures["wind_ms"] = pull.true_wind_ms(tow, notes)
    if tow.front_area_m2 is not None:
        met_ms = figures["wind_ms"] + (tow.speed_kn or 0) * M_S_PER_KN
        met = pull.Conditions(0, met_ms, 0, tow.angle_deg)
        figures["wind_kN"] = pull.wind_force(met, tow.front_area_m2, 0, tow, notes)
    elif tow.tells("side_area_m2"):
        raise refusal("front_area_m2", _("Is required for the force of the wind."))
    return figures


def _tug(pull_t: float, power_hp: float, tow: Tow, notes: Notes) -> Figures:
    sample = tugs.sample_tug(pull_t, power_hp)
    for_pull_hp = {
        kind: pull_t * notes.coefficient(f"tug_hp_per_t.{kind}", hp_per_t)
        for kind, hp_per_t in tugs.HP_PER_T.items()
    }
    for shortfall in _shortfalls(pull_t, power_hp, for_pull_hp, tow):
        notes.warn_first(shortfall)
    notes.warn(*_tug_warnings(pull_t, sample, tow))
    return {
        "share_of_tugs": tugs.share_of_tugs(pull_t),
        "sample_tug": sample and Tug(**sample._asdict()),
        "power_for_pull_hp": for_pull_hp,
        "required_power_hp": max(power_hp, min(for_pull_hp.values())),
    }


def _shortfalls(
    pull_t: float, quick_hp: float, for_pull_hp: dict[str, float], tow: Tow
) -> Iterator[str]:
    """A certified pull is judged as such. Without one, the power must vouch for the pull."""
    if tow.bollard_pull_t and tow.bollard_pull_t < pull_t:
        yield _(
            "Your tug falls short of the {pull_t} t of pull that this tow needs.",
            pull_t=rounded(pull_t),
        )
    if not tow.power_hp:
        return
    is_certified = tow.bollard_pull_t and tow.power_hp >= _HP_PER_T[0] * tow.bollard_pull_t
    needed_hp = quick_hp if is_certified else max(quick_hp, min(for_pull_hp.values()))
    if tow.power_hp < round(needed_hp):
        yield _(
            "Your tug falls short of the {power_hp:,.0f} hp that this tow needs.",
            power_hp=needed_hp,
        )
    elif not is_certified and tow.power_hp < round(for_pull_hp["open"]):
        yield _(
            "Your tug may be too weak: it gives the {pull_t} t of pull needed only with nozzles. "
            "With open propellers that takes {power_hp:,.0f} hp.",
            pull_t=rounded(pull_t),
            power_hp=for_pull_hp["open"],
        )


def _tug_warnings(pull_t: float, sample: tugs.SampleTug | None, tow: Tow) -> Iterator[str]:
    if sample is None:
        yield _("None of the sample tugs suffices alone: this tow needs several.")
    percentiles = tugs.fleet_pull_percentiles()
    if percentiles[90] < pull_t < percentiles[100]:
        yield _(
            "Above {percentiles} t the share of tugs is drawn straight to the strongest one, "
            "and is probably too high.",
            percentiles=rounded(percentiles[90]),
        )
    has_tug = tow.tells("bollard_pull_t", "power_hp")
    if (
        has_tug
        and tow.efficiency is None
        and (tow.bollard_pull_t or pull_t) < _FULL_EFFICIENCY_FROM_T
    ):
        yield _(
            "An efficiency of 0.75 is optimistic for a tug under {full_efficiency_from_t} t in "
            "5 m seas; a 50 t tug may deliver 0.45 (Noble Denton 0030/ND, recalled).",
            full_efficiency_from_t=_FULL_EFFICIENCY_FROM_T,
        )
    if (tow.bollard_pull_t or (sample.bollard_pull_t if sample else 0)) > _EXCESS_PULL * pull_t:
        yield _(
            "The gear is sized for a tug with over twice the pull needed, which can damage a "
            "tow. A smaller tug needs lighter gear."
        )


def _gear(known: Figures, tow: Tow, notes: Notes) -> Figures:
    """Gear must hold what the tug can pull, not just what the tow needs."""
    figures: Figures = {}
    if tow.design_load is not None:
        figures["failure_load"] = tow.design_load * notes.coefficient("padeye_safety_factor")
    sample = known.get("sample_tug")
    if pull_t := tow.bollard_pull_t or (sample and sample.bollard_pull_t):
        gear = tugs.rigging(
            pull_t,
            tow.line_mbl_t,
            towline=notes.coefficient("towline_factor", tugs.towline_factor(pull_t)),
            length_m=notes.coefficient("towline_length_m"),
            connector=notes.coefficient("connector_factor"),
            attachment=notes.coefficient("attachment_factor"),
        )
        if tow.line_mbl_t and tow.line_mbl_t < round(mbl_t := gear.towline_mbl_t, 6):
            notes.warn(
                _(
                    "Your towline is too weak: this tug needs a breaking load of {mbl_t:.4g} t.",
                    mbl_t=mbl_t,
                )
            )
        figures |= gear._asdict() | {"rigged_for_t": pull_t}
    elif tow.line_mbl_t:
        raise refusal("bollard_pull_t", _("Is required, to check a towline."))
    return figures


def _hire(known: Figures, tow: Tow, notes: Notes) -> Figures:
    power_hp = tow.power_hp or known.get("power_hp")
    if tow.hire_on == "sample_tug" and not tow.power_hp:
        if not known.get("sample_tug"):
            raise refusal("hire_on", _("No sample tug fits this tow. Give your tug's power."))
        power_hp = known["sample_tug"].power_hp
    if not power_hp:
        if tow.tells("hours", "distance_nmi", "billing"):
            message = _("Is required for hire, unless dimensions and a speed above 0 are given.")
            raise refusal("power_hp", message)
        return {}
    if power_hp <= tugs.TARIFF_FROM_HP:
        notes.warn(
            _(
                "The tariff is for tugs above {tariff_from_hp} bhp; a smaller one differs.",
                tariff_from_hp=tugs.TARIFF_FROM_HP,
            )
        )
    day_rate = notes.coefficient("tug_day_rate_usd", tugs.day_rate_usd2007(power_hp))
    hours = _hours(tow, notes)
    days = tugs.billed_days(hours, notes.text("billing", tow.billing))
    return {
        "hired_power_hp": power_hp,
        "day_rate_usd": day_rate,
        "hours": hours,
        "billed_days": days,
        "stores_days": tugs.stores_days(hours),
        "total_usd": day_rate * days,
        "total_usd_today": day_rate * days * today_factor(tugs.TARIFF_YEAR, notes),
        "today_year": today_year(),
    }


def _hours(tow: Tow, notes: Notes) -> float:
    if tow.hours is not None:
        return tow.hours
    speed_kn = tow.speed_or_usual_kn(notes)
    if speed_kn < _SLOWEST_PASSAGE_KN:
        message = _(
            "Must be {slowest_passage_kn} or more for hire, unless hours are given.",
            slowest_passage_kn=_SLOWEST_PASSAGE_KN,
        )
        raise refusal("speed_kn", message)
    return notes.number("distance_nmi", tow.distance_nmi) / speed_kn


def _chances(hire_usd: float | None, tow: Tow, notes: Notes) -> Figures:
    def chance(key: str, casualties: int, tows: int) -> TowChance:
        low, high = share_interval(tows, casualties)
        return TowChance(
            key=key,
            casualties=casualties,
            tows=tows,
            p_tow=tows / casualties,
            p_tow_lo95=low,
            p_tow_hi95=high,
            per_casualty_usd=None if hire_usd is None else tows / casualties * hire_usd,
        )

    by_type, by_cause, by_zone = (
        {key: chance(key, *counts) for key, counts in tow_counts(by).items()}
        for by in ("ship_type", "cause", "zone_id")
    )
    ship_type = tow.tabled_as("casualty_class", notes)
    rate = notes.coefficient("tow_casualty_rate", world_rate(ship_type))
    of_all = (
        sum(one.casualties for one in by_type.values()),
        sum(one.tows for one in by_type.values()),
    )
    own = by_type.get(ship_type) or chance(ship_type, *of_all)
    if tow.cause:
        rate *= world_shares("cause")[tow.cause]
        own = by_cause[tow.cause]
    if tow.zone_id:
        own = by_zone[tow.zone_id]
        notes.warn(
            _(
                "The share towed is the region's, for all ship types. Casualties per ship-year are "
                "still the world's, since traffic by region is not known."
            )
        )

    return {
        **own.model_dump(include={"p_tow", "p_tow_lo95", "p_tow_hi95", "per_casualty_usd"}),
        "casualty_rate": rate,
        "p_casualty": chance_of_any(rate),
        "tow_rate": rate * own.p_tow,
        "per_ship_year_usd": None if hire_usd is None else rate * own.p_tow * hire_usd,
        "by_ship_type": list(by_type.values()),
        "by_cause": list(by_cause.values()),
        "by_zone": list(by_zone.values()),
    }
