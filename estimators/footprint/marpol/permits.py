"""Where along a block of legs each discharge is permitted, and each rule in words."""

import math
from dataclasses import dataclass

import numpy as np

from ecomarpol.common.arrays import Floats, Ints, Mask, run_starts
from ecomarpol.common.language import N_, _
from ecomarpol.estimators.core import typical
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ship import Ship
from ecomarpol.estimators.footprint.air.conditions import BERTH
from ecomarpol.estimators.footprint.places.path import pieces
from ecomarpol.estimators.footprint.places.phases import midpoints, phase_codes
from ecomarpol.estimators.footprint.places.rules import unix_s
from ecomarpol.estimators.footprint.places.surroundings import LIMITS_NM, Profile, Surroundings
from ecomarpol.estimators.methods import marpol
from ecomarpol.estimators.methods.air_emissions import PORT_NM
from ecomarpol.estimators.methods.marpol import RULES, Discharge, Rule
from ecomarpol.estimators.tables import table
from ecomarpol.gis_layers.geography.areas import regulated_areas
from ecomarpol.gis_layers.harbours.extents import NO_AREA
from ecomarpol.gis_layers.tracks.track import LegKind

STREAMS = {
    "bilge_water": N_("Bilge water"),
    "sewage": N_("Sewage"),
    "food_waste_ground": N_("Food waste, ground"),
    "food_waste": N_("Food waste, not ground"),
}
_IN_SHORT = {row["rule_id"]: row["in_short"] for row in table("marpol_rules")}
MARGIN_NM = 1.0
_AT_REST_KN, _AT_ANCHOR_KN = 1.0, 3.0
_MAX_OIL_MG_L, _MAX_PASSENGERS_OF_A_CARGO_SHIP = 15, 12


def citation(rule: Rule) -> str:
    if not rule.annex:
        return _("Not regulated")
    return _("Annex {annex}, reg. {regulation}", annex=rule.annex, regulation=rule.regulation)


def terms(rule: Rule) -> str:
    if rule.is_ban:
        return _(_IN_SHORT[rule.id])
    parts = [_("in a special area")] if rule.zone == "special" else []
    if rule.min_nm and rule.excludes_min_nm:
        parts.append(_("more than {nm:g} nm from land", nm=rule.min_nm))
    elif rule.min_nm:
        parts.append(_("at least {nm:g} nm from land", nm=rule.min_nm))
    if rule.needs_en_route:
        kn = rule.min_kn
        parts.append(_("en route at {kn:g} kn or more", kn=kn) if kn else _("en route"))
    if _IN_SHORT[rule.id]:
        parts.append(_(_IN_SHORT[rule.id]))
    return ", ".join(parts)


@dataclass(frozen=True)
class Verdicts:
    """Of one stream, with an element for each piece."""

    is_permitted: Mask
    is_marginal: Mask
    """Permitted, but within `MARGIN_NM` of the limit."""
    rule: Ints
    """Places in `RULES`."""


@dataclass(frozen=True, eq=False)
class Permits:
    """A block cut into pieces, in each of which every verdict stays the same."""

    edges: Floats
    distance_nm: Floats
    """From the coast, at the middle of each piece; no more than 15."""
    streams: dict[str, Verdicts]
    shown: list[str]
    """The streams that the ship's equipment gives."""
    is_open: dict[str, Mask]
    """Where each stream's tank may be emptied, grey water's too."""

    def by_leg(self) -> tuple[Ints, Ints, Floats]:
        """Cut the pieces at every fix. Return each part's leg, piece, and share of the leg."""
        edges = np.union1d(self.edges, np.arange(self.edges[-1]))
        piece = np.searchsorted(self.edges, edges[:-1], side="right") - 1
        return edges[:-1].astype(int), piece, np.diff(edges)


class ShipRules:
    """The rules as they bear on one ship."""

    def __init__(self, ship: Ship, notes: Notes, *, is_dated: bool, only: str = "") -> None:
        """`only` names the one source whose defaults are to be listed."""
        bilge, notes = (
            notes.about(name) if only in ("", name) else Notes(name, notes.overrides)
            for name in ("bilge", "grey-water")
        )
        bilge.coefficient("shortest_release_min")
        self.shortest_release_s = 60 * notes.coefficient("shortest_release_min")
        self._is_tanker = ship.type_row["liquid_tanker"] == "1"
        self._holds_grey_water = notes.text("grey_water_in_port", ship.grey_water_in_port) == "held"
        has_grinder = notes.text("galley_equipment", ship.galley_equipment) == "grinder"
        self.food_waste = "food_waste_ground" if has_grinder else "food_waste"
        """The stream that the galley is taken to make."""
        notes.text("nearest_land")
        bilge.coefficient("en_route_kn")
        self._en_route_kn = notes.coefficient("en_route_kn")
        self._fixed_s = None if is_dated else unix_s(notes.text("rules_date"))
        if not is_dated:
            bilge.text("rules_date")
        tonnage = typical.gross_tonnage(ship, bilge)
        places = typical.passenger_capacity(ship, notes)
        sewage = notes.text("sewage_treatment", ship.sewage_treatment)
        kinds = {
            "bilge_water": ("bilge_water", _bilge_treatment(ship, tonnage, bilge)),
            "sewage": ("sewage", "none" if sewage == "landed" else sewage),
            "food_waste_ground": ("food_waste", "comminuted"),
            "food_waste": ("food_waste", "none"),
        }
        other = {"grinder": "food_waste", "none": "food_waste_ground"}.get(
            ship.galley_equipment or ""
        )
        self.streams = [key for key in STREAMS if key != other]
        """Food waste is shown both ground and not, unless the ship's galley is known."""
        is_passenger_ship = places > _MAX_PASSENGERS_OF_A_CARGO_SHIP
        self.discharges = {
            key: Discharge(*kinds[key], tonnage, is_passenger_ship) for key in STREAMS
        }

    def along(self, around: Surroundings) -> Permits:
        speed_kn, spans = _lower_speed_kn(around), around.regulated
        steps_kn = sorted({self._en_route_kn, *(rule.min_kn for rule in RULES)})
        special = _special_areas(around)
        coast, land, limits = around.coast, around.nearest_land, around.port_limits
        ports = around.ports
        ashore, by_port = coast.touching_zero(), ports.crossings(PORT_NM)
        is_moored = self._is_moored(around, _legs_within(ports, by_port))
        edges, middles = pieces(
            around.path.end,
            coast.crossings(*LIMITS_NM),
            land.crossings(*LIMITS_NM, *(nm + MARGIN_NM for nm in LIMITS_NM)),
            *ashore,
            by_port,
            limits.start,
            limits.end,
            run_starts(is_moored).astype(float),
            run_starts(np.searchsorted(steps_kn, speed_kn, side="right")).astype(float),
            around.path.position[around.path.break_ends],
            spans.start,
            spans.end,
            _positions_at(around, [since_s for _zone, _number, since_s in special]),
        )
        time_s = around.time_s(middles) if self._fixed_s is None else self._fixed_s
        zones = {zone: np.zeros(len(middles), bool) for zone in ("I", "IV", "V", "antarctic")}
        for zone, number, since_s in special:
            zones[zone] |= spans.covers(number, middles) & (time_s >= since_s)
        leg = edges[:-1].astype(int)
        distance_nm, speed_kn = land.at(middles), speed_kn[leg]
        in_port = is_moored[leg] | (ports.at(middles) <= PORT_NM)
        in_port |= _is_between(middles, limits.start, limits.end)
        # The mapped coast covers many a harbour.
        is_afloat = in_port | ~_is_between(middles, *ashore)

        def judge(discharge: Discharge, distance_nm: Floats) -> tuple[Mask, Ints]:
            return marpol.verdicts(
                discharge,
                distance_nm=distance_nm,
                speed_kn=speed_kn,
                is_special=zones[discharge.annex],
                is_antarctic=zones["antarctic"],
                en_route_kn=self._en_route_kn,
            )

        streams = {}
        for key, discharge in self.discharges.items():
            is_permitted, rule = judge(discharge, distance_nm)
            is_permitted &= is_afloat
            is_clear, _rule = judge(discharge, np.maximum(distance_nm - MARGIN_NM, 0))
            streams[key] = Verdicts(is_permitted, is_permitted & ~is_clear, rule)
        is_open = {key: one.is_permitted & ~in_port for key, one in streams.items()}
        if self.discharges["sewage"].treatment.endswith("_plant"):  # it runs in port too
            is_open["sewage"] = streams["sewage"].is_permitted
        is_open["grey_water"] = is_afloat & ~(in_port & self._holds_grey_water)
        coast_nm = distance_nm if land.marks is coast.marks else coast.at(middles)
        return Permits(edges, coast_nm, streams, self.streams, is_open)

    def _is_moored(self, around: Surroundings, is_by_port: Mask) -> Mask:
        """Tell the legs at a berth or one of the site's anchorages, of those far from a port."""
        legs = around.legs
        is_moored = np.zeros(len(legs), bool)
        if len(still := np.flatnonzero((legs.speed_kn <= _AT_REST_KN) & ~is_by_port)):
            lon, lat = (one[still] for one in midpoints(around.track, legs))
            phase = phase_codes(lon, lat, legs.speed_kn[still], is_tanker=self._is_tanker)
            is_moored[still] = phase == BERTH
        if around.extents.areas and len(slow := np.flatnonzero(legs.speed_kn <= _AT_ANCHOR_KN)):
            lon, lat = (one[slow] for one in midpoints(around.track, legs))
            is_moored[slow] |= around.extents.area_at(lon, lat, "anchorage") != NO_AREA
        return is_moored


def _legs_within(ports: Profile, crossings: Floats) -> Mask:
    """Tell the legs that lie wholly on the near side of the crossings."""
    is_within = np.zeros(round(ports.path.end), bool)
    turns = np.r_[[0] * int(ports.distance_nm[0] <= PORT_NM), crossings, len(is_within)]
    for start, end in zip(turns[::2], turns[1::2], strict=False):
        is_within[math.ceil(start) : math.floor(end)] = True
    return is_within


def _is_between(position: Floats, starts: Floats, ends: Floats) -> Mask:
    return np.searchsorted(np.sort(starts), position) > np.searchsorted(np.sort(ends), position)


def _bilge_treatment(ship: Ship, gross_tonnage: float, notes: Notes) -> str:
    if (ship.oil_mg_l or 0) > _MAX_OIL_MG_L or ship.bilge_equipment == "none":
        return "none"
    if gross_tonnage < marpol.SMALL_SHIP_BELOW_GT:
        notes.text("small_ship_bilge_rule")
        return marpol.FILTER
    if ship.bilge_equipment and "bilge_auto_stop" not in notes.overrides:
        return ship.bilge_equipment
    return marpol.FILTER_WITH_STOP if notes.coefficient("bilge_auto_stop") == 1 else marpol.FILTER


def _lower_speed_kn(around: Surroundings) -> Floats:
    """A leg is fast enough only if both its fixes are. A filled gap has its steady speed."""
    sog_kn, legs = around.track.sog_kn, around.legs
    if around.track.leg_kind[legs.index[0]] == LegKind.GAP:
        return legs.speed_kn
    return np.fmin(np.fmin(sog_kn[legs.index], sog_kn[legs.index + 1]), legs.speed_kn)


def _special_areas(around: Surroundings) -> list[tuple[str, int, float]]:
    """Return the zone, the number and the time of effect of each special area entered."""
    found = []
    for number in np.unique(around.regulated.area).tolist():
        area = regulated_areas()[number]
        for annex in ("I", "IV", "V"):
            if area.kind == "special_area" and (since := marpol.special_from(annex, area.key)):
                found.append((annex, number, unix_s(str(since))))
                if (annex, area.key) == ("I", "antarctic"):
                    found.append(("antarctic", number, unix_s(str(since))))
    return found


def _positions_at(around: Surroundings, times_s: list[float]) -> Floats:
    legs = around.legs
    leg = np.maximum(np.searchsorted(legs.start_s, times_s) - 1, 0)
    return leg + np.clip((times_s - legs.start_s[leg]) / legs.duration_s[leg], 0, 1)
