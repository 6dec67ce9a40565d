"""What share of each voyage and each stay the EU ETS, FuelEU Maritime and the UK ETS count.

A voyage runs from berth to berth between two calls. Shares are before any phase-in.
"""

import math
from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import pairwise
from typing import NamedTuple

from ecomarpol.estimators.methods import eu_ets, fueleu
from ecomarpol.estimators.tables import Row, one_row, rows, table

__all__ = [
    "FERRIES",
    "MIN_GT",
    "RULES",
    "UK_FROM",
    "UNKNOWN",
    "Claims",
    "Place",
    "Scope",
    "Shares",
    "first_year",
    "is_large_enough",
    "next_rules_day",
    "place_of",
    "scope_of",
    "skips_transhipment",
]

RULES = ("ets", "fueleu", "uk_ets")
MIN_GT = 5000
UK_FROM = "2026-07-01"
FERRIES = ("ferry_pax", "ferry_ropax")
_MEMBERS = {row["country"] for row in table("eu_members") if not row["member_until"]}
_EEA = {"IS", "LI", "NO"}  # FuelEU had not entered the EEA Agreement by December 2025
_STATE_OF = {"AX": "FI"} | dict.fromkeys(("GF", "GP", "MF", "MQ", "RE", "YT"), "FR")
_FUELEU_ISLAND_STATES = {"DK", "ES", "GR", "IT", "MT"}  # reported; their notices were not read
_SCOTLAND = ((-8.7, 54.6, -3.7, 61), (-3.7, 54.94, -3.1, 61), (-3.1, 55.83, 0, 61))
"""Model-compiled boxes: west, south, east and north."""


class Place(NamedTuple):
    """A port, as the rules see it."""

    state: str
    """Empty if the port is unknown."""
    zone: str
    """`eu`, `eea`, `uk` or `other`."""
    region: str = ""
    """`outermost`, `transhipment`, `northern_ireland` or `scotland`."""
    island_from_year: int = 0
    """When it was listed as the port of a small island, if it was."""


UNKNOWN = Place("", "eu")
"""Taken to be in the EU, which makes the EU shares an upper bound."""


class Claims(NamedTuple):
    """The user's word on each exemption. None leaves it to the ports and the type of ship."""

    ets_island: bool | None = None
    fueleu_island: bool | None = None
    outermost: bool | None = None
    public_service: bool | None = None
    transhipment: bool | None = None
    scottish_ferry: bool | None = None


class Shares(NamedTuple):
    """Of one voyage or stay, each from 0 to 1."""

    ets: float
    fueleu: float
    uk_ets: float
    exemptions: tuple[tuple[str, str], ...] = ()
    """Each rule that a special case changed, with the name that the case has in `Claims`."""
    is_upper_bound: bool = False


class Scope(NamedTuple):
    voyages: list[Shares]
    """One for each hop from a port to the next."""
    stays: list[Shares]
    """One for each port."""


def place_of(
    country: str | None, locode: str | None = None, lon: float = math.nan, lat: float = math.nan
) -> Place:
    """Return a port as the rules see it.

    Parameters
    ----------
    country, locode
        Its ISO 3166 two-letter code and its UN/LOCODE. Without a country it is `UNKNOWN`.
    lon, lat
        Its position [°], which tells an outermost region or a part of the United Kingdom.

    References
    ----------
    Decision (EU) 2023/2895 for the islands, Article 349 TFEU for the outermost regions, and
    Regulation (EU) 2025/1127 for the transhipment ports; see eu_scope_ports.csv.
    """
    if not country:
        return UNKNOWN
    country = country.upper()
    listed = rows("eu_scope_ports", country=country)
    kinds = {row["kind"]: row for row in listed if _holds(row, locode, lon, lat)}
    state = _STATE_OF.get(country, country)
    if "not_eu" in kinds:
        return Place(state, "other")
    zone = (
        "eu"
        if state in _MEMBERS
        else "eea"
        if state in _EEA
        else "uk"
        if state == "GB"
        else "other"
    )
    region = next(
        (one for one in ("outermost", "transhipment", "northern_ireland") if one in kinds), ""
    )
    if zone == "uk" and not region and any(_is_in(box, lon, lat) for box in _SCOTLAND):
        region = "scotland"
    island = kinds.get("small_island")
    return Place(state, zone, region, int(island["valid_from"][:4]) if island else 0)


def _holds(row: Row, locode: str | None, lon: float, lat: float) -> bool:
    if row["locode"]:
        return row["locode"] == locode
    if row["west"]:
        return _is_in([float(row[side]) for side in ("west", "south", "east", "north")], lon, lat)
    return row["kind"] == "outermost"


def _is_in(box: Sequence[float], lon: float, lat: float) -> bool:
    return box[0] <= lon <= box[2] and box[1] <= lat <= box[3]


@cache
def first_year(rule: str, ship_type: str) -> int | None:
    """Return the year from which a `rule` of `RULES` covers a `ship_type`, if it ever does.

    References
    ----------
    Directive (EU) 2023/959; Regulation (EU) 2023/1805, Article 2; SI 2026/392, Schedule 2A.
    """
    cell = one_row("rules_ship_types", ship_type=ship_type)[f"{rule.removeprefix('uk_')}_from"]
    if not cell:
        return None
    return max(int(cell), int(UK_FROM[:4])) if rule == "uk_ets" else int(cell)


def is_large_enough(rule: str, gross_tonnage: float) -> bool:
    """Tell whether a `rule` covers a `gross_tonnage` [GT]: FuelEU above 5,000, the others from it.

    References
    ----------
    Regulation (EU) 2023/1805, Article 2(1); Regulation (EU) 2015/757, Article 2.
    """
    return gross_tonnage > MIN_GT if rule == "fueleu" else gross_tonnage >= MIN_GT


def next_rules_day(day: str) -> str:
    """Return the first ISO date after `day` with other rules: a New Year, or `UK_FROM`.

    References
    ----------
    Each rule is settled by the calendar year. SI 2026/392 begins in mid-year.
    """
    new_year = f"{int(day[:4]) + 1}-01-01"
    return min(UK_FROM, new_year) if day < UK_FROM else new_year


def skips_transhipment(ship_type: str, claims: Claims) -> bool:
    """Tell whether a transhipment port is no call for a `ship_type` with these `claims`.

    References
    ----------
    Regulation (EU) 2023/1805, Article 2(2); Regulations (EU) 2023/2297 and 2025/1127.
    """
    return _decided(claims.transhipment, ship_type == "container")


def scope_of(
    places: Sequence[Place],
    day: str,
    ship_type: str,
    *,
    claims: Claims | None = None,
    is_call: Sequence[bool] | None = None,
    gross_tonnage: float | None = None,
) -> Scope:
    """Return the shares of the hops between ports, and of the stays in them.

    Parameters
    ----------
    places
        One or more ports, in order. The first and the last always count as calls.
    day
        The ISO date whose rules hold.
    ship_type
        A type of the Fourth IMO GHG Study. Ferries and container ships have special cases.
    claims
        Exemptions that the user claims or waives.
    is_call
        For each port, False if the ship stops only for fuel, stores, crew, repairs or shelter.
        Such a stop takes the shares of the voyage around it.
    gross_tonnage
        If given [GT], a rule that does not cover such a ship in that year has shares of 0.

    References
    ----------
    Directive 2003/87/EC, Articles 3ga and 12, from second-hand accounts; Regulation (EU)
    2023/1805, Articles 2 and 3(10); SI 2026/392, Schedule 2A, as three public calculators cite it.
    That an exemption covers a stay only if it covers every known adjoining voyage is this
    project's rule, as is taking the islands of the ETS for those of FuelEU.

    Examples
    --------
    >>> scope = scope_of([place_of("NO"), place_of("NL")], "2025-06-01", "bulk_carrier")
    >>> scope.voyages[0][:3], [stay.fueleu for stay in scope.stays]
    ((1.0, 0.5, 0.0), [0.0, 1.0])
    """
    claims, last = claims or Claims(), len(places) - 1
    skips = skips_transhipment(ship_type, claims)
    passed = {at for at in range(1, last) if skips and places[at].region == "transhipment"}
    calls = [
        at
        for at in range(last + 1)
        if at in (0, last) or (at not in passed and (is_call is None or is_call[at]))
    ]
    voyages: list[Shares] = []
    for start, end in pairwise(calls):
        shares = _voyage(places[start], places[end], day, ship_type in FERRIES, claims)
        if not passed.isdisjoint(range(start, end)):
            named = (("ets", "transhipment"), ("fueleu", "transhipment"))
            shares = shares._replace(exemptions=shares.exemptions + named)
        voyages += [shares] * (end - start)
    stays = [*voyages, Shares(0, 0, 0)]
    for number, at in enumerate(calls):
        others = [one for one in calls[max(number - 1, 0) : number + 2] if one != at]
        around = tuple((places[one], voyages[at - (one < at)]) for one in others)
        stays[at] = _stay(places[at], around, day)
    if gross_tonnage is None:
        return Scope(voyages, stays)
    outside = [
        rule
        for rule in RULES
        if int(day[:4]) < (first_year(rule, ship_type) or math.inf)
        or not is_large_enough(rule, gross_tonnage)
    ]
    return Scope(*([_without(one, outside) for one in each] for each in (voyages, stays)))


def _decided(claim: bool | None, by_itself: bool) -> bool:
    return by_itself if claim is None else claim


def _without(shares: Shares, rules: Sequence[str]) -> Shares:
    ets, fuel_eu, uk_ets = (0.0 if rule in rules else getattr(shares, rule) for rule in RULES)
    return shares._replace(ets=ets, fueleu=fuel_eu, uk_ets=uk_ets)


def _exempted(shares: Shares, exemptions: dict[str, str]) -> Shares:
    due = {rule: name for rule, name in exemptions.items() if getattr(shares, rule)}
    kept = tuple(one for one in shares.exemptions if one[0] not in due)
    shares = _without(shares, list(due))._replace(exemptions=kept + tuple(due.items()))
    return shares._replace(is_upper_bound=shares.is_upper_bound and any(shares[:2]))


def _in_port(place: Place, day: str) -> Shares:
    return Shares(
        float(place.zone in ("eu", "eea")),
        float(place.zone == "eu"),
        float(place.zone == "uk" and day >= UK_FROM),
        is_upper_bound=not place.state,
    )


@lru_cache(maxsize=4096)
def _voyage(start: Place, end: Place, day: str, is_ferry: bool, claims: Claims) -> Shares:
    one, other, regions = _in_port(start, day), _in_port(end, day), [start.region, end.region]
    shares = Shares(
        (one.ets + other.ets) / 2,
        (one.fueleu + other.fueleu) / 2,
        one.uk_ets * other.uk_ets / (2 if regions.count("northern_ireland") == 1 else 1),
        is_upper_bound=one.is_upper_bound or other.is_upper_bound,
    )
    if shares.fueleu == 1 and _outermost_ends(start, end, claims):
        shares = shares._replace(fueleu=0.5, exemptions=(("fueleu", "outermost"),))
    exemptions = _eu_exemptions(start, end, int(day[:4]), is_ferry, claims)
    if _decided(claims.scottish_ferry, is_ferry and regions.count("scotland") == 2):
        exemptions["uk_ets"] = "scottish_ferry"
    return _exempted(shares, exemptions)


def _outermost_ends(start: Place, end: Place, claims: Claims) -> int:
    """A claim stands for one end, where a port is unknown."""
    if claims.outermost is False:
        return 0
    count = [start.region, end.region].count("outermost")
    return count or int(bool(claims.outermost) and UNKNOWN in (start, end))


def _eu_exemptions(
    start: Place, end: Place, year: int, is_ferry: bool, claims: Claims
) -> dict[str, str]:
    """An unknown port gives no exemption by itself, and stands in the way of no claim."""
    if not start.zone == end.zone == "eu":
        return {}
    states, outermost = {start.state, end.state} - {""}, _outermost_ends(start, end, claims)
    may_be_domestic = len(states) < 2
    is_domestic = may_be_domestic and UNKNOWN not in (start, end)
    is_listed = (
        is_ferry and is_domestic and any(0 < one.island_from_year <= year for one in (start, end))
    )
    is_notified = is_listed and states <= _FUELEU_ISLAND_STATES
    cases: dict[str, dict[str, object]] = {
        "ets": {
            "outermost": outermost and (is_domestic or (claims.outermost and may_be_domestic)),
            "ets_island": may_be_domestic and _decided(claims.ets_island, is_listed),
            "public_service": claims.public_service and states <= {"CY", "GR"} and not is_domestic,
        },
        "fueleu": {
            "outermost": claims.outermost and outermost == 2,
            "public_service": claims.public_service and (may_be_domestic or "CY" in states),
            "fueleu_island": may_be_domestic and _decided(claims.fueleu_island, is_notified),
        },
    }
    last_years = {"ets": eu_ets.RELIEFS_LAST_YEAR, "fueleu": fueleu.ISLANDS_LAST_YEAR}
    return {
        rule: next(name for name, holds in named.items() if holds)
        for rule, named in cases.items()
        if year <= last_years[rule] and any(named.values())
    }


@lru_cache(maxsize=4096)
def _stay(place: Place, around: tuple[tuple[Place, Shares], ...], day: str) -> Shares:
    """`around` holds each adjoining voyage, with the port at its other end."""
    exemptions = {}
    for rule in RULES:
        known = [(port, one) for port, one in around if port.state or not getattr(one, rule)]
        names = [_freed_by(rule, place, port, voyage) for port, voyage in known]
        if names and all(names):
            exemptions[rule] = names[0]
    return _exempted(_in_port(place, day), exemptions)


def _freed_by(rule: str, place: Place, other: Place, voyage: Shares) -> str:
    """Name the exemption of a voyage that reaches to the stay at one of its ends."""
    names = [name for of, name in voyage.exemptions if of == rule and name != "transhipment"]
    if getattr(voyage, rule) or not names:
        return ""
    is_mainland = other.island_from_year and not place.island_from_year
    return "" if names[0] == "fueleu_island" and is_mainland else names[0]
