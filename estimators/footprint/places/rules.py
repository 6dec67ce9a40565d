"""The sulphur and NOx rules in force on each leg."""

from dataclasses import dataclass
from datetime import UTC, date, datetime
from functools import cache

import numpy as np

from ecomarpol.common.arrays import Floats, Mask, groups
from ecomarpol.common.language import N_, _, current_language
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.footprint.air.conditions import is_tier3_ship
from ecomarpol.estimators.footprint.air.machinery import Machinery
from ecomarpol.estimators.footprint.places.phases import BERTH_REACH_NM
from ecomarpol.estimators.tables import Row, one_row, rows
from ecomarpol.gis_layers.bundled import bundled_columns
from ecomarpol.gis_layers.geography.areas import RegulatedArea, regulated_areas
from ecomarpol.gis_layers.harbours.extents import current_extents

_NORTH_EAST_ATLANTIC = {"west": -75, "east": 0, "south": 35}


def unix_s(day: str) -> float:
    return datetime.fromisoformat(day).replace(tzinfo=UTC).timestamp()


@dataclass(frozen=True)
class LegRules:
    sulphur_limit_pct: Floats
    tier3: Mask
    in_sox_eca: Mask


def rules_in_force(
    lon: Floats, lat: Floats, time_s: Floats, at_berth: Mask, machinery: Machinery, notes: Notes
) -> LegRules:
    """Return the rules at these places and Unix times, which must be in rising order."""
    count = len(lon)
    rules = LegRules(np.full(count, np.inf), np.zeros(count, bool), np.zeros(count, bool))
    limit_pct = rules.sulphur_limit_pct
    _lower_limit(limit_pct, "global", _("worldwide"), np.ones(count, bool), time_s, notes)
    for area in regulated_areas():
        if _is_eca_by(area, time_s[-1]) and (inside := area.contains(lon, lat)).any():
            _apply_eca(rules, area, inside, time_s, machinery.build_year, notes)
    if "shore_power" not in machinery.ship.abatement:
        _apply_eu_berths(limit_pct, lon, lat, time_s, at_berth, notes)
    _warn_of_unmapped_eca(lon, lat, time_s, notes)
    return rules


def _is_eca_by(area: RegulatedArea, time_s: float) -> bool:
    return area.kind == "eca" and time_s >= unix_s(str(min(area.in_effect_from.values())))


def _lower_limit(
    limit_pct: Floats, area: str, name: str, inside: Mask, time_s: Floats, notes: Notes
) -> Mask:
    """Apply an area's limits, each in its own period, and tell where one was in force."""
    steps = rows("sulphur_limits", area=area)
    starts = np.searchsorted(time_s, [unix_s(step["valid_from"]) for step in steps])
    for step, start, stop in zip(steps, starts, [*starts[1:], len(time_s)], strict=True):
        period = slice(start, stop)
        if inside[period].any():
            pct = _listed_limit(step, name, notes)
            np.minimum(limit_pct[period], pct, out=limit_pct[period], where=inside[period])
    return inside & (time_s >= unix_s(steps[0]["valid_from"]))


def _listed_limit(step: Row, name: str, notes: Notes) -> float:
    since = date.fromisoformat(step["valid_from"])
    label = _("Sulphur limit, {area}, from {since}", area=name, since=since)
    key = f"sulphur_limit.{step['area']}.{step['valid_from']}"
    return notes.assume(key, float(step["limit_pct"]), {"label": label, "status": step["status"]})


def _apply_eca(
    rules: LegRules,
    area: RegulatedArea,
    inside: Mask,
    time_s: Floats,
    build_year: int,
    notes: Notes,
) -> None:
    name = area_name(area)
    in_force = _lower_limit(rules.sulphur_limit_pct, area.key, name, inside, time_s, notes)
    rules.in_sox_eca[in_force] = True
    for nox_eca in rows("nox_ecas", area=area.key):
        if (holds := inside & (time_s >= unix_s(nox_eca["applies_from"]))).any():
            is_tier3 = is_tier3_ship(build_year, nox_eca)
            rules.tier3[holds] |= is_tier3
            in_force |= holds
            verdict = N_("Tier III") if is_tier3 else N_("Built too early for Tier III")
            details = {"label": _("NOx rule, {area}", area=name), "status": nox_eca["status"]}
            notes.assume(f"nox_eca.{area.key}", verdict, details)
    if area.is_approximate and in_force.any():
        notes.warn(
            _(
                "The outline of the {area} is approximate, so near its edge the wrong sulphur "
                "and NOx rules may have been applied.",
                area=name,
            )
        )


def _apply_eu_berths(
    limit_pct: Floats, lon: Floats, lat: Floats, time_s: Floats, at_berth: Mask, notes: Notes
) -> None:
    step = one_row("sulphur_limits", area="eu_berth")
    pct = float(step["limit_pct"])
    legs = np.flatnonzero(at_berth & (limit_pct > pct) & (time_s >= unix_s(step["valid_from"])))
    if not len(legs):
        return
    ports = current_extents()
    for port, members in groups(ports.port_at_rest(lon[legs], lat[legs], BERTH_REACH_NM)[0]):
        for member in rows("eu_members", country=str(ports.port(port).country)):
            since_s = unix_s(member["member_from"] or step["valid_from"])
            until_s = unix_s(member["member_until"]) if member["member_until"] else np.inf
            stay = legs[members]
            if len(stay := stay[(time_s[stay] >= since_s) & (time_s[stay] < until_s)]):
                limit_pct[stay] = notes.assume("eu_berth_limit", pct)


def _warn_of_unmapped_eca(lon: Floats, lat: Floats, time_s: Floats, notes: Notes) -> None:
    since_s = unix_s(one_row("nox_ecas", area="north_east_atlantic")["applies_from"])
    if time_s[-1] < since_s:
        return
    box = _NORTH_EAST_ATLANTIC
    if (
        (time_s >= since_s) & (lon > box["west"]) & (lon < box["east"]) & (lat > box["south"])
    ).any():
        notes.warn(
            _(
                "The track may enter the North-East Atlantic ECA. Its outline is not bundled, so "
                "its rules were not applied."
            )
        )


def area_name(area: RegulatedArea) -> str:
    return _greek_area_names()[area.name] if current_language() == "el" else area.name


@cache
def _greek_area_names() -> dict[str, str]:
    columns = bundled_columns("area_limits", "name", "name_el")
    return dict(zip(columns["name"], columns["name_el"], strict=True))
