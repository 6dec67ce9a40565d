"""A fleet's rows through the air model, all together."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields
from itertools import compress, starmap
from operator import itemgetter, not_
from typing import Any

import numpy as np

from ecomarpol.common.arrays import Floats
from ecomarpol.common.language import _, pgettext
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.typical import sea_speed_kn
from ecomarpol.estimators.footprint.air.machinery import Kinds, Machinery, columns_of
from ecomarpol.estimators.footprint.air.model import AirModel
from ecomarpol.estimators.footprint.air.totals import AirTotals, TimedEmissions
from ecomarpol.estimators.footprint.fleet.intervals import (
    Intervals,
    between_ports,
    find_passages,
    over_distances,
)
from ecomarpol.estimators.footprint.fleet.remarks import row_warnings
from ecomarpol.estimators.footprint.fleet.rows import FleetRows, rows_text
from ecomarpol.estimators.footprint.fleet.ship_years import RowParts, carbon_totals, rate
from ecomarpol.estimators.footprint.fleet.totals import (
    FleetResult,
    RowSums,
    ShipYear,
    VoyageEmissions,
)
from ecomarpol.estimators.footprint.fleet.voyage import Voyage
from ecomarpol.estimators.footprint.loads import DISCHARGES
from ecomarpol.estimators.footprint.routes.plan import Passage

_OF_MACHINERY = ("main_kw", "design_speed_kn", "build_year", "engine", "main_fuel", "aux_fuel")
_MAY_DEFAULT = ("speed_kn", *_OF_MACHINERY)


@dataclass(frozen=True)
class _Fleet:
    """The rows that run, with what they leave out filled in. Each field is a column."""

    numbers: list[int]
    voyages: list[Voyage]
    machinery: list[Machinery]
    passages: list[Passage | None]
    days: Kinds[str]
    speed_kn: Floats


def fleet_result(
    rows: FleetRows,
    notes: Notes,
    *,
    with_rules: bool,
    with_discharges: bool,
    price_eur: float | None = None,
) -> FleetResult:
    passages = find_passages(rows, notes)
    rows.require_some()
    if left_out := sorted({problem.row for problem in rows.problems}):
        notes.warn(
            _("The totals leave out {rows}, which could not be used.", rows=rows_text(left_out))
        )
    fleet = _filled_in(rows, passages, notes)
    model, totals, sums = AirModel(fleet.machinery, notes), AirTotals(), RowSums(len(fleet.numbers))
    trips = np.array([voyage.trips for voyage in fleet.voyages])
    for phase, rules, ships, hours, speed_kn, parts in _intervals(fleet, notes):
        operation = model.operate(phase, rules, hours * trips[ships], speed_kn, ships=ships)
        totals.add(operation)
        sums.add(ships, operation)
        if with_rules:
            sums.add_parts(ships, parts, operation)
        if with_discharges:
            sums.add_activities(ships, operation)
    warnings = row_warnings(fleet.numbers, fleet.voyages, sums, notes)
    notes.warn(*totals.fuel_warnings())
    totals.tell_swings(notes)
    columns = _row_columns(fleet, sums)
    columns["warnings"], columns["rules"] = warnings, [None] * len(trips)
    columns["discharges"], discharged = [None] * len(trips), None
    if with_discharges:
        columns["discharges"] = each = sums.discharges(fleet.voyages, notes)
        discharged = {load.key: sum(row[load.key] for row in each) for load in DISCHARGES}
    ship_years: list[ShipYear] = []
    carbon = None
    if with_rules:
        by_row = RowParts(fleet.voyages, fleet.passages, fleet.days, columns["engine"], sums)
        columns["rules"], ship_years = rate(fleet.numbers, by_row, notes, price_eur)
        carbon = carbon_totals([one.rules for one in ship_years], price_eur)
    in_order = [columns[one.name] for one in fields(VoyageEmissions)]
    return FleetResult(
        totals=totals.result(),
        discharges=discharged,
        rows_left_out=left_out,
        problems=sorted(rows.problems, key=lambda problem: problem.row),
        by_ship_type=_by_ship_type(fleet.voyages, sums),
        rows=list(starmap(VoyageEmissions, zip(*in_order, strict=True))),
        ship_years=ship_years,
        carbon=carbon,
    )


def _filled_in(rows: FleetRows, passages: dict[int, Passage], notes: Notes) -> _Fleet:
    numbers, voyages = list(rows.voyages), list(rows.voyages.values())
    dates = Kinds.of([voyage.date for voyage in voyages])
    days = [notes.text("departure_date", str(day) if day else None) for day in dates.values]
    years = np.array([int(day[:4]) for day in days])[dates.codes].tolist()
    return _Fleet(
        numbers,
        voyages,
        [Machinery.of(one, notes, voyage_year=y) for one, y in zip(voyages, years, strict=True)],
        list(map(passages.get, numbers)),
        Kinds(days, dates.codes),
        np.array([voyage.speed_kn or sea_speed_kn(voyage, notes) for voyage in voyages]),
    )


def _intervals(fleet: _Fleet, notes: Notes) -> Iterator[Intervals]:
    has_distance = [passage is None for passage in fleet.passages]
    if len(at := np.flatnonzero(has_distance)):
        voyages = list(compress(fleet.voyages, has_distance))
        yield from over_distances(at, voyages, fleet.days[at], fleet.speed_kn[at], notes)
    days, codes = fleet.days.values, fleet.days.codes
    sailings = (
        (at, fleet.voyages[at], fleet.machinery[at], passage, days[codes[at]], fleet.speed_kn[at])
        for at, passage in enumerate(fleet.passages)
        if passage
    )
    yield from between_ports(sailings, notes)


def _row_columns(fleet: _Fleet, sums: RowSums) -> dict[str, Sequence[Any]]:
    given = ("name", "imo", "mmsi", "ship_type", "size", "trips")
    used = dict(zip(Machinery._fields, zip(*fleet.machinery, strict=True), strict=True))
    return {
        "row": fleet.numbers,
        **dict(zip(given, columns_of(fleet.voyages, *given), strict=True)),
        "route": _route_texts(fleet.passages),
        "speed_kn": fleet.speed_kn.tolist(),
        **{name: used[name] for name in _OF_MACHINERY},
        "defaulted": list(
            map(_defaulted, map(itemgetter(*_MAY_DEFAULT), map(vars, fleet.voyages)))
        ),
        **{name: column.tolist() for name, column in sums.amounts.items()},
        "shore_kwh": sums.shore_kwh.tolist(),
        "fuel_by_type_kg": sums.fuels_of_rows,
    }


def _defaulted(cells: tuple[object, ...]) -> tuple[str, ...]:
    return tuple(compress(_MAY_DEFAULT, map(not_, cells)))


def _route_texts(passages: Sequence[Passage | None]) -> list[str | None]:
    way = pgettext("route", "{start} to {end}")
    return [
        way.format(start=one.start.label, end=one.end.label)
        if one and one.start and one.end
        else None
        for one in passages
    ]


def _by_ship_type(voyages: Sequence[Voyage], sums: RowSums) -> dict[str, TimedEmissions]:
    types = Kinds.of([voyage.ship_type for voyage in voyages])
    totals = {name: np.bincount(types.codes, column) for name, column in sums.amounts.items()}
    return {
        kind: TimedEmissions(**{name: column[code] for name, column in totals.items()})
        for code, kind in enumerate(types.values)
    }
