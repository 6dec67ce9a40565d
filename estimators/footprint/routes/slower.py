"""A logged voyage as a planned route, with a slower second scenario."""

from contextlib import suppress
from datetime import date
from typing import Any

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import _
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ship import Ship
from ecomarpol.estimators.footprint.air.totals import AirResult
from ecomarpol.estimators.footprint.routes.description import (
    MAX_BERTH_HOURS,
    MAX_CALLS,
    MAX_MANOEUVRING_HOURS,
    YEARS,
    Route,
)
from ecomarpol.estimators.footprint.routes.plan import passages_of
from ecomarpol.estimators.footprint.voyage import VoyageResult
from ecomarpol.gis_layers.geography.areas import regulated_areas

_SLOWER_SHARE = 0.9
_SLOWEST_KN = 1.0
_SAME_WAY_SHARE = 0.1  # a way between the same ports that differs by more is another way


def slower_kn(speed_kn: float) -> float:
    return max(round(speed_kn * _SLOWER_SHARE, 1), _SLOWEST_KN)


def slower_plan(voyage: VoyageResult, ship: Ship) -> dict[str, Any]:
    """Return inputs of `air-emissions`: the voyage at a steady speed, against 10% slower.

    The route is the ports of call if the way between them is as long as the logged one, and
    otherwise the logged distance. Time neither cruising nor manoeuvring is spent at berth.
    """
    notes, air = Notes("", dict(ship.coefficients)), voyage.air_emissions
    speed_kn, manoeuvring_h = _pace(air)
    day = _departure(voyage)
    route, passages = _by_ports(voyage), len(voyage.calls) - 1
    if route is None:
        eca_percent = _eca_percent(voyage, day or date.fromisoformat(notes.text("rules_date")))
        route, passages = {"distance_nm": round(air.distance_nm, 2), "eca_percent": eca_percent}, 1
    manoeuvring_h = min(manoeuvring_h, MAX_MANOEUVRING_HOURS * passages)
    harbour_nm = manoeuvring_h * min(notes.coefficient("manoeuvring_speed_kn"), speed_kn)
    berth_h = max(air.hours - manoeuvring_h - max(air.distance_nm - harbour_nm, 0) / speed_kn, 0)
    route |= {
        "speed_kn": speed_kn,
        "manoeuvring_hours": round(manoeuvring_h / passages, 2),
        "berth_hours": min(round(berth_h / passages, 2), MAX_BERTH_HOURS),
        **({"departure_date": day.isoformat()} if day else {}),
    }
    return {
        "ship": ship.model_dump(
            mode="json", exclude_unset=True, exclude={"coefficients", "erosion_speed"}
        ),
        "coefficients": ship.coefficients,
        "route": route,
        "compare": {"speed_kn": slower_kn(speed_kn)},
    }


def _pace(air: AirResult) -> tuple[float, float]:
    """Return the cruising speed and the hours of manoeuvring."""
    sea, harbour = air.by_phase["sea"], air.by_phase["manoeuvring"]
    if sea.distance_nm > harbour.distance_nm:
        return round(sea.distance_nm / sea.hours, 1), harbour.hours
    if not harbour.distance_nm:
        raise InvalidInput(_("The ship is never under way in this log, so there is no route."))
    # A slow craft cruises at speeds that the method calls manoeuvring.
    return round((sea.distance_nm + harbour.distance_nm) / (sea.hours + harbour.hours), 1), 0


def _departure(voyage: VoyageResult) -> date | None:
    day = date.fromisoformat(voyage.track.first_utc[:10]) if voyage.track.is_dated else None
    return day if day and day.year in YEARS else None


def _by_ports(voyage: VoyageResult) -> dict[str, Any] | None:
    if not 2 <= len(voyage.calls) <= MAX_CALLS + 2:
        return None
    first, *via, last = voyage.calls
    with suppress(InvalidInput):  # the router cannot reach every port
        route = Route.model_validate({"from": first, "via": via, "to": last})
        passages = passages_of(route, Notes(""), "")
        planned_nm, logged_nm = sum(one.distance_nm for one in passages), voyage.track.distance_nm
        if abs(planned_nm - logged_nm) <= _SAME_WAY_SHARE * logged_nm:
            ends = [passages[0].start, *(one.end for one in passages)]
            first, *via, last = (port.label for port in ends if port)
            return {"from": first, "via": "; ".join(via), "to": last}
    return None


def _eca_percent(voyage: VoyageResult, day: date) -> float:
    inside_nm = sum(
        area.distance_nm
        for area in (voyage.whereabouts.areas if voyage.whereabouts else [])
        if area.layer == "emission-control-areas"
        and regulated_areas()[area.number].in_effect_from.get("sox", date.max) <= day
    )
    return min(round(100 * inside_nm / voyage.track.distance_nm), 100)
