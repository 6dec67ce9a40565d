"""A ship's ports under the carbon rules: the shares, and what to say of the special cases."""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from operator import attrgetter
from typing import NamedTuple

import shapely

from ecomarpol.common.language import N_, _
from ecomarpol.estimators.core.ship import EXEMPTION_FIELDS, Ship
from ecomarpol.estimators.methods import eu_ets, fueleu
from ecomarpol.estimators.methods.carbon_scope import (
    FERRIES,
    UNKNOWN,
    Claims,
    Place,
    Shares,
    place_of,
    scope_of,
    skips_transhipment,
)
from ecomarpol.estimators.tables import rows
from ecomarpol.gis_layers.geography.land import land_in_box
from ecomarpol.gis_layers.geography.ports import Port, port_at, port_rows

EXEMPTIONS = {
    "ets_island": N_("Ferry to a small island"),
    "fueleu_island": N_("Ferry to an exempted small island"),
    "outermost": N_("Outermost region"),
    "public_service": N_("Public service route"),
    "transhipment": N_("A stop at a transhipment port is no call"),
    "scottish_ferry": N_("Scottish ferry service"),
}
_claimed_by = attrgetter(*EXEMPTION_FIELDS)
"""Return a ship's word on each exemption: `yes`, `no` or None."""
_ISLAND_REACH_NM = 45  # from one end of Rhodes or Lesvos to the other
_ISLAND_SPAN_DEG = 1.2  # land that reaches further from a port is no small island


class Itinerary(NamedTuple):
    shares: list[Shares]
    """Of the stay at the first port, the voyage from it, the stay at the next, and so on."""
    cautions: tuple[tuple[str, str], ...]
    """Each with the rule that it is about."""


def itinerary(ship: Ship, ports: Sequence[Port | None], day: str) -> Itinerary:
    """Return what the rules of an ISO date make of ports in order. None is an unknown one."""
    known = {port: _place(port) for port in dict.fromkeys(ports)}
    places = [known[port] for port in ports]
    claims = claims_of(ship)
    voyages, stays = scope_of(places, day, ship.ship_type, claims=claims)
    shares = [*(one for pair in zip(stays, voyages, strict=False) for one in pair), stays[-1]]
    cautions = list(_of_places(ship, ports, known, claims, int(day[:4])))
    if ship.ship_type in FERRIES and int(day[:4]) <= eu_ets.RELIEFS_LAST_YEAR:
        hops = dict.fromkeys(
            hop for hop, one in zip(pairwise(ports), voyages, strict=True) if one.ets
        )
        cautions += _of_charged_ferry(hops, claims)
    if any(claims):
        unclaimed = scope_of(places, day, ship.ship_type, claims=Claims())[0]
        applied, by_law = (
            {name for one in found for _rule, name in one.exemptions}
            for found in (voyages, unclaimed)
        )
        cautions += _of_claims(ship, claims, applied, by_law)
    return Itinerary(shares, tuple(dict.fromkeys(cautions)))


def claims_of(ship: Ship) -> Claims:
    return Claims(*(None if word is None else word == "yes" for word in _claimed_by(ship)))


def is_no_call(ship: Ship, port: Port | None) -> bool:
    return _place(port).region == "transhipment" and skips_transhipment(
        ship.ship_type, claims_of(ship)
    )


def _place(port: Port | None) -> Place:
    if port is None:
        return UNKNOWN
    return place_of(port.country, port.locode, port.lon, port.lat)


def _of_places(
    ship: Ship,
    ports: Sequence[Port | None],
    places: dict[Port | None, Place],
    claims: Claims,
    year: int,
) -> Iterator[tuple[str, str]]:
    zones = {place.zone for place in places.values()}
    if "eea" in zones and year > fueleu.FROM_YEAR:
        yield (
            "fueleu",
            _("FuelEU leaves out Norway and Iceland, as it did in December 2025."),
        )
    if "uk" in zones:
        text = _("The UK ETS leaves out a voyage from or to an unknown port.")
        yield "uk_ets", text if None in places else ""
    if ship.ship_type == "container" and claims.transhipment is None:
        if any(port and port.locode == "EGPSD" for port in ports):
            text = _(
                "Port Said counts as a call. Only East Port Said (EGPSE) is a transhipment port."
            )
            yield "ets", text
        for port in (ports[0], ports[-1]):
            if port and places[port].region == "transhipment":
                yield (
                    "ets",
                    _(
                        "{port} is no call for a container ship, but was counted as one, since the "
                        "port beyond it is not known.",
                        port=port.shown_name,
                    ),
                )


def _of_charged_ferry(
    hops: Iterable[tuple[Port | None, Port | None]], claims: Claims
) -> Iterator[tuple[str, str]]:
    for start, end in hops:
        if not (start and end):
            continue
        if {start.country, end.country} == {"CY", "GR"} and claims.public_service is None:
            yield (
                "ets",
                _(
                    "A ferry under the public service contract between Cyprus and Greece is "
                    "exempt. If this one is, set {name} to yes.",
                    name="public_service_exemption",
                ),
            )
        if start.country == end.country and claims.ets_island is None:
            for port in filter(_is_on_listed_island, (start, end)):
                yield (
                    "ets",
                    _(
                        "{port} is on a small island, but not on our list of its exempt ports, "
                        "so it was charged in full. If it is exempt, set {names} to yes.",
                        port=port.shown_name,
                        names="ets_island_exemption, fueleu_island_exemption",
                    ),
                )


def _of_claims(
    ship: Ship, claims: Claims, applied: set[str], by_law: set[str]
) -> Iterator[tuple[str, str]]:
    for name in (name for name, claim in claims._asdict().items() if claim):
        rule = {"fueleu_island": "fueleu", "scottish_ferry": "uk_ets"}.get(name, "ets")
        title = _(str(Ship.model_fields[f"{name}_exemption"].title))
        if name not in applied:
            yield rule, _('"{title}" had no effect between these ports on this date.', title=title)
        elif name not in ("outermost", "transhipment") and ship.ship_type not in FERRIES:
            yield rule, only_for_ferries(title)
        elif name not in by_law:
            yield (
                rule,
                _(
                    '"{title}" was applied on your word; our lists do not give it here.',
                    title=title,
                ),
            )


def only_for_ferries(title: str) -> str:
    return _(
        '"{title}" was applied as you asked, but the law gives it to ferries only.', title=title
    )


@lru_cache(maxsize=1024)
def _is_on_listed_island(port: Port) -> bool:
    """Tell whether a port that is not listed shares its land with one that is."""
    codes = [
        row["locode"]
        for row in rows("eu_scope_ports", kind="small_island", country=str(port.country))
    ]
    listed = [port_at(port_rows()[code]) for code in codes if code in port_rows()]
    near = [one for one in listed if one.distance_nm(port.lon, port.lat) < _ISLAND_REACH_NM]
    if not near or port.locode in codes:
        return False
    points = shapely.points([(one.lon, one.lat) for one in (port, *near)])
    box = points[0].buffer(_ISLAND_SPAN_DEG).envelope
    lands = shapely.get_parts(shapely.union_all(land_in_box(box)))
    if not len(lands):
        return False
    own, *others = shapely.distance(lands[:, None], points).argmin(0)
    return own in others and bool(box.contains(lands[own]))
