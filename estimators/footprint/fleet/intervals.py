"""A fleet's rows, with a distance or two ports, as stretches that the air model takes at once."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from ecomarpol.common.arrays import Floats, Ints
from ecomarpol.common.errors import FieldError, InvalidInput, TooLarge
from ecomarpol.common.language import _
from ecomarpol.common.units import S_PER_H
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.footprint.air.conditions import (
    PHASES,
    Phase,
    Rules,
    unlocated_sulphur_limit_pct,
)
from ecomarpol.estimators.footprint.air.machinery import Kinds, Machinery, columns_of
from ecomarpol.estimators.footprint.air_legs import phases_and_rules, regimes
from ecomarpol.estimators.footprint.fleet.rows import FleetRows, rows_text
from ecomarpol.estimators.footprint.fleet.voyage import Voyage
from ecomarpol.estimators.footprint.places.phases import midpoints
from ecomarpol.estimators.footprint.routes.description import Route
from ecomarpol.estimators.footprint.routes.plan import Passage, Plan, passages_of
from ecomarpol.estimators.methods.air_emissions import PHASE_CODES

_OPTIONAL = ("manoeuvring_hours", "berth_hours", "eca_percent")
MAX_ROUTES, MAX_ROWS_WITH_PORTS = 200, 2000
_COLUMNS = {"from": "from_port", "to": "to_port"}


class Intervals(NamedTuple):
    phase: Phase
    rules: Rules
    ships: Ints
    """For each, the place of its row among those that run."""
    hours: Floats
    """On one trip."""
    speed_kn: Floats


def over_distances(
    ships: Ints, voyages: Sequence[Voyage], days: Kinds[str], speed_kn: Floats, notes: Notes
) -> Iterator[Intervals]:
    """Every argument has an element for each row."""
    distance_nm, *optional = np.array(columns_of(voyages, "distance_nm", *_OPTIONAL), float)
    slow_h, berth_h, eca_percent = map(partial(_or_default, notes=notes), _OPTIONAL, optional)
    slow_kn = np.minimum(notes.coefficient("manoeuvring_speed_kn"), speed_kn)
    slow_nm = np.minimum(slow_h * slow_kn, distance_nm)
    phases = {
        "sea": ((distance_nm - slow_nm) / speed_kn, speed_kn),
        "manoeuvring": (slow_nm / slow_kn, slow_kn),
        "berth": (berth_h, np.zeros(len(ships))),
    }
    eca_share = eca_percent / 100
    for in_eca, share in ((False, 1 - eca_share), (True, eca_share)):
        there = np.flatnonzero(share)
        dated = days[there]
        limits = [unlocated_sulphur_limit_pct(day, notes, in_eca=in_eca) for day in dated.values]
        for limit_pct in sorted(set(limits)):
            members = there[(np.array(limits) == limit_pct)[dated.codes]]
            for key, (hours, kn) in phases.items():
                if len(at := members[hours[members] > 0]):
                    phase, rules = PHASES[PHASE_CODES[key]], Rules(limit_pct)
                    yield Intervals(phase, rules, ships[at], hours[at] * share[at], kn[at])


def _or_default(name: str, values: Floats, notes: Notes) -> Floats:
    if (is_unknown := np.isnan(values)).any():
        values[is_unknown] = notes.number(name, None)
    return values


def find_passages(rows: FleetRows, notes: Notes) -> dict[int, Passage]:
    """Return the way of each row with ports, by row number. Rows that have none are left out."""
    by_ports = defaultdict(list)
    for number, voyage in rows.voyages.items():
        if voyage.distance_nm is None:
            by_ports[voyage.from_port, voyage.to_port].append(number)
    if len(by_ports) > MAX_ROUTES or sum(map(len, by_ports.values())) > MAX_ROWS_WITH_PORTS:
        raise TooLarge(
            _(
                "A fleet may have {rows:,} rows with ports, on {routes} distinct routes. Give "
                "distances, count repeats under trips, or split the fleet.",
                rows=MAX_ROWS_WITH_PORTS,
                routes=MAX_ROUTES,
            )
        )
    passages: dict[int, Passage] = {}
    for (start, end), numbers in by_ports.items():
        own = notes.with_own_warnings()
        try:
            (passage,) = passages_of(Route.model_validate({"from": start, "to": end}), own, "")
        except InvalidInput as error:
            faults = error.errors or [FieldError("to", str(error))]
            faults = [FieldError(_COLUMNS.get(one.field, one.field), one.message) for one in faults]
            for number in numbers:
                rows.leave_out(number, faults)
            continue
        notes.warn(
            *(_("In {rows}: {text}", rows=rows_text(numbers), text=text) for text in own.warnings)
        )
        passages |= dict.fromkeys(numbers, passage)
    return passages


def between_ports(
    sailings: Iterable[tuple[int, Voyage, Machinery, Passage, str, float]], notes: Notes
) -> Iterator[Intervals]:
    """Take each row's place, voyage, machinery, passage, date and speed."""
    found: defaultdict[tuple[Phase, Rules], list[tuple[int, float, float]]] = defaultdict(list)
    for place, voyage, machinery, passage, day, speed_kn in sailings:
        notes.text("phases")
        track = Plan(
            passages=[passage],
            departure_date=day,
            speed_kn=speed_kn,
            manoeuvring_kn=notes.coefficient("manoeuvring_speed_kn"),
            manoeuvring_hours=notes.number("manoeuvring_hours", voyage.manoeuvring_hours),
            berth_hours=notes.number("berth_hours", voyage.berth_hours),
        ).track
        for legs in track.logged_legs():
            lon, lat = midpoints(track, legs)
            time_s = legs.start_s + legs.duration_s / 2
            placed = phases_and_rules(lon, lat, time_s, legs.speed_kn, machinery, notes)
            for phase, rules, members in regimes(*placed):
                speeds_kn, which = np.unique(legs.speed_kn[members], return_inverse=True)
                hours = np.bincount(which, legs.duration_s[members]) / S_PER_H
                found[phase, rules] += zip([place] * len(hours), hours, speeds_kn, strict=True)
    for (phase, rules), intervals in found.items():
        yield Intervals(phase, rules, *map(np.array, zip(*intervals, strict=True)))
