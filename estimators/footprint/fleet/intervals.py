"""A fleet's rows, with a distance or two ports, as stretches that the air model takes at once."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from ecomarpol.common.arrays import Floats, Ints, Mask
from ecomarpol.common.errors import FieldError, InvalidInput, TooLarge
from ecomarpol.common.language import _
from ecomarpol.common.units import S_PER_H
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.footprint.air.conditions import (
    BERTH,
    PHASES,
    Phase,
    Rules,
    unlocated_sulphur_limit_pct,
)
from ecomarpol.estimators.footprint.air.machinery import Kinds, Machinery, columns_of
from ecomarpol.estimators.footprint.air_legs import phases_and_rules, regimes
from ecomarpol.estimators.footprint.carbon.legs import rule_periods, share_within
from ecomarpol.estimators.footprint.fleet.rows import FleetRows, rows_text
from ecomarpol.estimators.footprint.fleet.voyage import Voyage
from ecomarpol.estimators.footprint.places.phases import midpoints
from ecomarpol.estimators.footprint.routes.description import Route
from ecomarpol.estimators.footprint.routes.plan import (
    Passage,
    Plan,
    passages_of,
    unlocated_berth_limit_pct,
)
from ecomarpol.estimators.methods.air_emissions import PHASE_CODES
from ecomarpol.estimators.methods.carbon_scope import next_rules_day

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
    part: Ints
    """Twice the changes of the carbon rules since the row's date, and 1 more in the stay."""


def over_distances(
    ships: Ints, voyages: Sequence[Voyage], days: Kinds[str], speed_kn: Floats, notes: Notes
) -> Iterator[Intervals]:
    """Every argument has an element for each row."""
    distance_nm, *optional = np.array(columns_of(voyages, "distance_nm", *_OPTIONAL), float)
    slow_h, berth_h, eca_percent = map(partial(_or_default, notes=notes), _OPTIONAL, optional)
    slow_kn = np.minimum(notes.coefficient("manoeuvring_speed_kn"), speed_kn)
    slow_nm = np.minimum(slow_h * slow_kn, distance_nm)
    sea_h, slow_h = (distance_nm - slow_nm) / speed_kn, slow_nm / slow_kn
    arrival_h = sea_h + slow_h
    phases = {  # the speed, and the start and the length of each spell
        "sea": (speed_kn, [(slow_h / 2, sea_h)]),
        "manoeuvring": (slow_kn, [(0 * slow_h, slow_h / 2), (arrival_h - slow_h / 2, slow_h / 2)]),
        "berth": (0 * speed_kn, [(arrival_h, berth_h)]),
    }
    periods_h, eca_share = list(_periods_h(days, arrival_h + berth_h)), eca_percent / 100
    burns_at_berth = np.array(["shore_power" not in one.abatement for one in voyages])
    berth_pct = _by_day(
        days, burns_at_berth & (berth_h > 0), partial(unlocated_berth_limit_pct, notes=notes)
    )
    areas = [
        (
            share,
            _by_day(
                days, share > 0, partial(unlocated_sulphur_limit_pct, notes=notes, in_eca=in_eca)
            ),
        )
        for in_eca, share in ((False, 1 - eca_share), (True, eca_share))
    ]
    for key, (kn, spells) in phases.items():
        hours = np.array(
            [
                sum(h * share_within(start_h, h, *period_h) for start_h, h in spells)
                for period_h in periods_h
            ]
        )
        for share, area_pct in areas:
            period, at = np.nonzero(hours * share)
            limit_pct = (np.minimum(area_pct, berth_pct) if key == "berth" else area_pct)[at]
            for pct in np.unique(limit_pct).tolist():
                when, who = period[limit_pct == pct], at[limit_pct == pct]
                phase, part = PHASES[PHASE_CODES[key]], 2 * when + (key == "berth")
                yield Intervals(
                    phase, Rules(pct), ships[who], hours[when, who] * share[who], kn[who], part
                )


def _by_day(days: Kinds[str], is_bound: Mask, limit_on: Callable[[str], float]) -> Floats:
    dated, limit_pct = days[np.flatnonzero(is_bound)], np.full(len(is_bound), np.inf)
    limit_pct[is_bound] = np.array(list(map(limit_on, dated.values)), float)[dated.codes]
    return limit_pct


def _periods_h(days: Kinds[str], end_h: Floats) -> Iterator[tuple[Floats, Floats]]:
    """Yield when each period of the carbon rules begins and ends, in hours from each departure."""
    since_h, until = np.full(len(end_h), -np.inf), list(days.values)
    while (since_h < end_h).any():
        until = list(map(next_rules_day, until))
        spans = np.array(until, "datetime64[h]") - np.array(days.values, "datetime64[h]")
        yield since_h, (since_h := spans.astype(float)[days.codes])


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
    found: defaultdict[tuple[Phase, Rules], list[tuple[int, float, float, int]]] = defaultdict(list)
    for place, voyage, machinery, passage, day, speed_kn in sailings:
        notes.text("phases")
        plan = Plan(
            passages=[passage],
            departure_date=day,
            speed_kn=speed_kn,
            manoeuvring_kn=notes.coefficient("manoeuvring_speed_kn"),
            manoeuvring_hours=notes.number("manoeuvring_hours", voyage.manoeuvring_hours),
            berth_hours=notes.number("berth_hours", voyage.berth_hours),
        )
        track, is_stay = plan.track, plan.legs.phase == BERTH
        periods = rule_periods(*track.time_s[[0, -1]])
        for legs in track.logged_legs():
            lon, lat = midpoints(track, legs)
            time_s = legs.start_s + legs.duration_s / 2
            placed = phases_and_rules(lon, lat, time_s, legs.speed_kn, machinery, notes)
            for phase, rules, members in regimes(*placed):
                start_s, duration_s = legs.start_s[members], legs.duration_s[members]
                speeds_kn, first, which = np.unique(
                    legs.speed_kn[members], return_index=True, return_inverse=True
                )
                stays = is_stay[legs.index[members[first]]].tolist()  # only a stay has no speed
                for period, (_day, *period_s) in enumerate(periods):
                    within_s = duration_s * share_within(start_s, duration_s, *period_s)
                    each = zip(
                        np.bincount(which, within_s) / S_PER_H, speeds_kn, stays, strict=True
                    )
                    found[phase, rules] += [
                        (place, h, kn, 2 * period + stay) for h, kn, stay in each if h
                    ]
    for (phase, rules), intervals in found.items():
        yield Intervals(phase, rules, *map(np.array, zip(*intervals, strict=True)))
