"""Where MARPOL Annexes I, IV and V permit a discharge, and the holding tank that they call for.

The rules are the rows of the table `marpol_rules`, each of which says whether it was read in a
source. Ports, states and the Polar Code can be stricter.
"""

from dataclasses import dataclass
from datetime import date

import numpy as np
from numpy.typing import ArrayLike

from ecomarpol.common.arrays import Floats, Ints, Mask
from ecomarpol.estimators.tables import Row, rows, table

SMALL_SHIP_BELOW_GT = 400
AUTO_STOP_FROM_GT = 10_000
FILTER, FILTER_WITH_STOP = "oil_filter_15ppm", "oil_filter_15ppm_auto_stop"
_MAX_SEWAGE_M3_H_PER_KN_M2 = 0.00926


@dataclass(frozen=True)
class Rule:
    """The terms on which a stream may be discharged in a zone, or a ban on it."""

    id: str
    annex: str
    """Empty for a stream that MARPOL does not regulate."""
    regulation: str
    stream: str
    treatments: frozenset[str]
    zone: str
    """`any`, `antarctic`, or `special` or `outside` by the special areas of its Annex."""
    ships: str
    is_ban: bool
    min_nm: float
    """From the nearest land."""
    excludes_min_nm: bool
    """The text says "more than", not "at least"."""
    min_kn: float
    needs_en_route: bool


def _rule(row: Row) -> Rule:
    return Rule(
        id=row["rule_id"],
        annex=row["annex"],
        regulation=row["regulation"],
        stream=row["stream"],
        treatments=frozenset(row["treatment"].split("|")),
        zone=row["zone"],
        ships=row["ships"],
        is_ban=row["permitted"] == "no",
        min_nm=float(row["min_distance_nm"] or 0),
        excludes_min_nm=row["distance_test"] == ">",
        min_kn=float(row["min_speed_kn"] or 0),
        needs_en_route=row["en_route"] == "yes",
    )


RULES = tuple(map(_rule, table("marpol_rules")))
_ANNEXES = {rule.stream: rule.annex for rule in RULES}


@dataclass(frozen=True)
class Discharge:
    """A stream as one ship would discharge it. Streams and treatments are named as in `RULES`."""

    stream: str
    treatment: str
    gross_tonnage: float
    passenger_ship: bool

    def __post_init__(self) -> None:
        if self.stream not in _ANNEXES:
            raise ValueError(f"stream must be one of {', '.join(_ANNEXES)}, got {self.stream!r}")

    @property
    def annex(self) -> str:
        return _ANNEXES[self.stream]

    def is_subject_to(self, rule: Rule) -> bool:
        is_small = self.gross_tonnage < SMALL_SHIP_BELOW_GT
        ships = {
            "400 GT and above": not is_small,
            "10,000 GT and above": self.gross_tonnage >= AUTO_STOP_FROM_GT,
            "below 400 GT": is_small,
            "passenger ships": self.passenger_ship,
        }
        return rule.stream == self.stream and ships.get(rule.ships, True)

    def is_treated_as(self, rule: Rule) -> bool:
        treatments = {"any", self.treatment}
        if self.treatment == FILTER_WITH_STOP and not rule.is_ban:
            treatments.add(FILTER)
        return not treatments.isdisjoint(rule.treatments)


@dataclass(frozen=True)
class Holding:
    """What a holding tank did, in the unit of what was produced."""

    released: Floats
    """By interval."""
    left_on_board: float
    peak_held: float
    """The tank that is needed."""


def special_from(annex: str, area: str) -> date | None:
    """Return the day from which a sea is a special area of an Annex, or None if it is not one.

    Parameters
    ----------
    annex
        "I", "IV" or "V".
    area
        A sea as the table `marpol_special_areas` names it, such as "mediterranean".

    References
    ----------
    MARPOL Annex I regulation 1 and the IMO list of special areas, at second hand; MEPC 80 for the
    Red Sea and the Gulf of Aden.
    """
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
    """Return whether a discharge is permitted at each point, and its rule's index in `RULES`.

    Parameters
    ----------
    discharge
        The stream, its treatment and the ship.
    distance_nm
        From the nearest land [nm].
    speed_kn
        The ship's speed [kn].
    is_special
        Inside a special area of the stream's own Annex, while it is in effect.
    is_antarctic
        South of 60° S.
    en_route_kn
        The least speed that counts as en route [kn]. The convention gives none.

    References
    ----------
    MARPOL Annex I regulations 14, 15 and 34, Annex IV regulation 11, and Annex V regulations 3, 4
    and 6.

    Examples
    --------
    >>> sewage = Discharge("sewage", "none", gross_tonnage=20_000, passenger_ship=False)
    >>> permitted, rule = verdicts(sewage, distance_nm=[5, 15], speed_kn=10, is_special=False)
    >>> permitted.tolist(), RULES[rule[1]].regulation
    ([False, True], '11.1.1')
    """
    distance, speed, special, antarctic = np.broadcast_arrays(
        np.atleast_1d(distance_nm), speed_kn, np.asarray(is_special, bool), is_antarctic
    )
    zones = {"any": np.ones_like(special), "special": special, "outside": ~special}
    zones["antarctic"] = antarctic.astype(bool)
    permitted, number = np.zeros(len(distance), bool), np.full(len(distance), -1, np.int8)
    own = [(at, rule) for at, rule in enumerate(RULES) if discharge.is_subject_to(rule)]
    # The last to match wins. A rule whose equipment the ship lacks is cited only for want of any.
    for at, rule in sorted(own, key=lambda one: (discharge.is_treated_as(one[1]), one[1].is_ban)):
        is_equipped, where = discharge.is_treated_as(rule), zones[rule.zone]
        if rule.is_ban and not is_equipped:
            continue
        is_met = is_equipped & _is_met(rule, distance, speed, en_route_kn)
        permitted[where], number[where] = is_met[where], at
    return permitted, number


def hold_and_release(produced: ArrayLike, is_permitted: ArrayLike) -> Holding:
    """Add each interval's waste to a tank that starts empty, and empty it wherever permitted.

    Parameters
    ----------
    produced
        Waste of each interval, in order of time [any unit of volume].
    is_permitted
        Whether the tank may be emptied in that interval.

    References
    ----------
    This project's own balance.

    Examples
    --------
    >>> tank = hold_and_release([10, 20, 5, 8], [False, False, True, False])
    >>> tank.released.tolist(), tank.left_on_board, tank.peak_held
    ([0.0, 0.0, 35.0, 0.0], 8.0, 30.0)
    """
    so_far, permitted = np.cumsum(produced, dtype=float), np.asarray(is_permitted, bool)
    gone = np.maximum.accumulate(np.where(permitted, so_far, 0))
    held = so_far - gone
    return Holding(np.diff(gone, prepend=0), float(held[-1:].sum()), float(held.max(initial=0)))


def max_sewage_m3_h(speed_kn: ArrayLike, *, draught_m: float, breadth_m: float) -> Floats:
    """Return the highest rate at which untreated sewage may be discharged [m³/h].

    Parameters
    ----------
    speed_kn
        The ship's mean speed over the period [kn].
    draught_m, breadth_m
        The ship's draught and breadth [m].

    References
    ----------
    IMO resolution MEPC.157(55).
    """
    return _MAX_SEWAGE_M3_H_PER_KN_M2 * np.asarray(speed_kn, float) * draught_m * breadth_m


def _is_met(rule: Rule, distance_nm: ArrayLike, speed_kn: ArrayLike, en_route_kn: float) -> Mask:
    is_beyond = np.greater if rule.excludes_min_nm else np.greater_equal
    min_kn = max(rule.min_kn, en_route_kn if rule.needs_en_route else 0)
    is_met = is_beyond(distance_nm, rule.min_nm) & np.greater_equal(speed_kn, min_kn)
    return np.logical_and(is_met, not rule.is_ban)
