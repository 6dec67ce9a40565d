"""Whether a discharge is permitted at a place and a speed, and by which rule."""

from dataclasses import dataclass
from datetime import date
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from ecomarpol.common.arrays import Ints, Mask
from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import N_, _
from ecomarpol.estimators.tables import Row, rows, table

SMALL_SHIP_BELOW_GT = 400
_FILTER, _FILTER_WITH_STOP = "oil_filter_15ppm", "oil_filter_15ppm_auto_stop"
_BANS = {
    "I-15-ant": N_("no discharge in the Antarctic"),
    "I-34-in": N_("no discharge in a special area"),
    "IV-baltic-ban": N_("in the Baltic, a passenger ship needs a plant with nutrient removal"),
    "V-raw-in": N_("no discharge in a special area"),
    "V-other": N_("no discharge anywhere"),
}
_FURTHER_TERMS = {
    "I-15-out": N_("filtered to 15 ppm"),
    "I-15-in": N_("filtered to 15 ppm, with an alarm and automatic stop"),
    "I-15-small": N_("filtered to 15 ppm"),
    "I-34-out": N_("monitored, at most 30 L a mile"),
    "IV-raw": N_("at a moderate rate"),
    "IV-comm": N_("comminuted and disinfected"),
    "IV-plant": N_("through an approved plant"),
    "IV-baltic-plant": N_("through a plant with nutrient removal"),
    "V-ground-out": N_("ground to 25 mm"),
    "V-ground-in": N_("ground to 25 mm"),
    "grey": N_("local rules may apply"),
}


@dataclass(frozen=True)
class Rule:
    row: Row

    @property
    def id(self) -> str:
        return self.row["rule_id"]

    @property
    def is_ban(self) -> bool:
        return self.row["permitted"] == "no"

    @property
    def least_nm(self) -> float:
        return float(self.row["min_distance_nm"] or 0)

    @property
    def least_kn(self) -> float:
        return float(self.row["min_speed_kn"] or 0)

    @property
    def citation(self) -> str:
        annex = self.row["annex"]
        if not annex:
            return _("Not regulated")
        return _("Annex {annex}, reg. {regulation}", annex=annex, regulation=self.row["regulation"])

    @property
    def terms(self) -> str:
        if self.is_ban:
            return _(_BANS[self.id])
        terms = [_("in a special area")] if self.row["zone"] == "special" else []
        if self.least_nm and self.row["distance_test"] == ">":
            terms.append(_("more than {nm:g} nm from land", nm=self.least_nm))
        elif self.least_nm:
            terms.append(_("at least {nm:g} nm from land", nm=self.least_nm))
        if self.row["en_route"] == "yes":
            kn = self.least_kn
            terms.append(_("en route at {kn:g} kn or more", kn=kn) if kn else _("en route"))
        if self.id in _FURTHER_TERMS:
            terms.append(_(_FURTHER_TERMS[self.id]))
        return ", ".join(terms)


@cache
def all_rules() -> tuple[Rule, ...]:
    return tuple(map(Rule, table("marpol_rules")))


@dataclass(frozen=True)
class Discharge:
    """A stream as one ship would discharge it. The names are those of marpol_rules.csv."""

    stream: str
    treatment: str
    gross_tonnage: float
    passenger_ship: bool

    @property
    def annex(self) -> str:
        if not (known := rows("marpol_rules", stream=self.stream)):
            streams = dict.fromkeys(rule.row["stream"] for rule in all_rules())
            raise InvalidInput(
                _("Must be one of {choices}.", choices=", ".join(streams)), field="stream"
            )
        return known[0]["annex"]

    def is_subject_to(self, rule: Rule) -> bool:
        is_small = self.gross_tonnage < SMALL_SHIP_BELOW_GT
        ships = {  # untranslated
            "400 GT and above": not is_small,
            "below 400 GT": is_small,
            "passenger ships": self.passenger_ship,
        }
        return rule.row["stream"] == self.stream and ships.get(rule.row["ships"], True)

    def is_treated_as(self, rule: Rule) -> bool:
        treatments = {"any", self.treatment}
        if self.treatment == _FILTER_WITH_STOP:
            treatments.add(_FILTER)
        return not treatments.isdisjoint(rule.row["treatment"].split("|"))


def special_from(annex: str, area: str) -> date | None:
    """Return the day from which a sea is a special area of an Annex, if it is one."""
    days = [row["in_effect_from"] for row in rows("marpol_special_areas", annex=annex, area=area)]
    return date.fromisoformat(days[0]) if any(days) else None


def verdicts(
    discharge: Discharge,
    *,
    distance_nm: ArrayLike,
    speed_kn: ArrayLike,
    is_special: ArrayLike,
    is_antarctic: ArrayLike = False,
    en_route_kn: float = 1.0,
) -> tuple[Mask, Ints]:
    """Tell at which points a discharge is permitted, and the rule's place in `all_rules()`.

    Parameters
    ----------
    distance_nm
        From the nearest land.
    is_special
        Inside a special area of the stream's own Annex, while it is in effect.
    en_route_kn
        The least speed that counts as en route. The convention gives none.

    References
    ----------
    MARPOL Annex I regulations 15 and 34, Annex IV regulation 11, Annex V regulations 3, 4 and 6.
    """
    distance, speed, special, antarctic = np.broadcast_arrays(
        np.atleast_1d(distance_nm), speed_kn, np.asarray(is_special, bool), is_antarctic
    )
    zones = {"any": np.ones_like(special), "special": special, "outside": ~special}
    zones["antarctic"] = antarctic.astype(bool)
    permitted, number = np.zeros(len(distance), bool), np.full(len(distance), -1, np.int8)
    own = [(at, rule) for at, rule in enumerate(all_rules()) if discharge.is_subject_to(rule)]
    if not own:
        raise InvalidInput(
            _("Annex {annex} has no rule for this ship.", annex=discharge.annex), field="stream"
        )
    # The last to match wins. A rule whose equipment the ship lacks is cited only for want of any.
    for at, rule in sorted(own, key=lambda one: (discharge.is_treated_as(one[1]), one[1].is_ban)):
        is_equipped, where = discharge.is_treated_as(rule), zones[rule.row["zone"]]
        if rule.is_ban and not is_equipped:
            continue
        is_met = is_equipped & _is_met(rule, distance, speed, en_route_kn)
        permitted[where], number[where] = is_met[where], at
    return permitted, number


def _is_met(rule: Rule, distance_nm: ArrayLike, speed_kn: ArrayLike, en_route_kn: float) -> Mask:
    is_beyond = np.greater if rule.row["distance_test"] == ">" else np.greater_equal
    least_kn = max(rule.least_kn, en_route_kn if rule.row["en_route"] == "yes" else 0)
    is_met = is_beyond(distance_nm, rule.least_nm) & np.greater_equal(speed_kn, least_kn)
    return np.logical_and(is_met, not rule.is_ban)
