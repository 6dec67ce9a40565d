"""A fleet under the carbon rules: each row, each ship's calendar year, and the whole."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ecomarpol.common.language import _
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.footprint.air.machinery import columns_of
from ecomarpol.estimators.footprint.carbon_legs import part_of
from ecomarpol.estimators.footprint.carbon_ports import claimed_by, is_no_call, itinerary
from ecomarpol.estimators.footprint.carbon_rules import (
    Part,
    RulesPanel,
    YearPanel,
    lng_by_engine,
    panel_of_years,
    year_panel,
)
from ecomarpol.estimators.footprint.fleet.table import heading
from ecomarpol.estimators.footprint.fleet.totals import CarbonTotals, RowSums, ShipYear
from ecomarpol.estimators.footprint.fleet.voyage import Voyage
from ecomarpol.estimators.footprint.routes.plan import Passage
from ecomarpol.estimators.methods.carbon_scope import Shares, next_rules_day
from ecomarpol.gis_layers.geography.ports import Port

_WITHOUT_PORTS = Shares(1, 1, 0, is_upper_bound=True)
_TONNAGES = ("gross_tonnage", "deadweight_t")
Ports = list[Port | None]
PartsByYear = dict[int, list[Part]]


def parts_of_rows(
    voyages: Sequence[Voyage],
    passages: Sequence[Passage | None],
    days: Sequence[str],
    ships: Sequence[Sequence[int]],
    sums: RowSums,
) -> Iterator[PartsByYear]:
    aux_kg, boiler_kg = (sums.used_in_all(f"lng_{unit}_kg").tolist() for unit in ("aux", "boiler"))
    nm, shore_kwh = sums.amounts["distance_nm"].tolist(), sums.shore_kwh.tolist()
    rows = zip(voyages, passages, days, sums.fuels_of_rows, sums.is_split.tolist(), strict=True)
    beyond = _ports_beyond(voyages, passages, days, ships) if any(passages) else {}
    for at, (voyage, passage, day, fuel_kg, is_split) in enumerate(rows):
        if passage or is_split or any(claimed_by(voyage)):
            before, after = beyond.get(at, ([], []))
            ends = [passage.start, passage.end] if passage else [None, None]
            yield _parts(voyage, [*before, *ends, *after], len(before), day, sums.used_by(at))
        else:  # the voyage and the stay have the same shares
            lng_kg = lng_by_engine(voyage, fuel_kg, aux_kg[at], boiler_kg[at])
            yield {int(day[:4]): [Part(_WITHOUT_PORTS, fuel_kg, lng_kg, nm[at], shore_kwh[at])]}


def _ports_beyond(
    voyages: Sequence[Voyage],
    passages: Sequence[Passage | None],
    days: Sequence[str],
    ships: Sequence[Sequence[int]],
) -> dict[int, tuple[Ports, Ports]]:
    """Join a ship's rows that meet at a port that is no call. Return the ports before and after."""
    beyond = {}
    for places in ships:
        chains: list[tuple[list[int], Ports]] = []
        for at in sorted(places, key=days.__getitem__):
            if passage := passages[at]:
                if not (
                    chains
                    and chains[-1][1][-1] == passage.start
                    and is_no_call(voyages[at], passage.start)
                ):
                    chains.append(([], [passage.start]))
                chains[-1][0].append(at)
                chains[-1][1].append(passage.end)
        for joined, ports in chains:
            beyond |= {at: (ports[:n], ports[n + 2 :]) for n, at in enumerate(joined)}
    return beyond


def _parts(
    voyage: Voyage, ports: Ports, start: int, day: str, used: dict[int, dict[str, float]]
) -> PartsByYear:
    """The row sails from `ports[start]` to the next."""
    parts: PartsByYear = {}
    for period in range(max(used, default=0) // 2 + 1):
        shares, cautions = itinerary(voyage, ports, day)
        for code, one in enumerate(shares[2 * start + 1 : 2 * start + 3], 2 * period):
            if code in used or not code:
                part = part_of(voyage, one, used.get(code, {}), cautions)
                parts.setdefault(int(day[:4]), []).append(part)
        day = next_rules_day(day)
    return parts


def rate(
    numbers: Sequence[int],
    voyages: Sequence[Voyage],
    ships: Sequence[Sequence[int]],
    parts: Sequence[PartsByYear],
    notes: Notes,
    price_eur: float | None,
) -> tuple[list[RulesPanel], list[ShipYear]]:
    """Return the panel of each row, and that of each ship's year."""
    advice = {
        name: _("Give the true figure in the column {column}.", column=heading(name))
        for name in _TONNAGES
    }
    panels = [
        panel_of_years(voyage, own, _with_tonnages(voyage, notes), advice, price_eur)
        for voyage, own in zip(voyages, parts, strict=True)
    ]
    ship_years = []
    for places in ships:
        if len(places) == 1 and not panels[at := places[0]].later_years:
            one = voyages[at]
            ship_years.append(
                ShipYear(one.name, one.imo, one.mmsi, [numbers[at]], one.trips, panels[at])
            )
            continue
        ship, cautions = _one_ship([voyages[at] for at in places])
        for year in sorted({year for at in places for year in parts[at]}):
            sailed = [at for at in places if year in parts[at]]
            own = [part for at in sailed for part in parts[at][year]]
            panel = year_panel(ship, year, own, _with_tonnages(ship, notes), advice, price_eur)
            panel.cautions += cautions
            rows, trips = [numbers[at] for at in sailed], sum(voyages[at].trips for at in sailed)
            ship_years.append(ShipYear(ship.name, ship.imo, ship.mmsi, rows, trips, panel))
    return panels, ship_years


def rows_by_ship(voyages: Sequence[Voyage]) -> list[list[int]]:
    """Rows are one ship by IMO number, else by MMSI, else by name.

    A row that lacks a number joins the ship that has its MMSI or name, if only one does.
    """
    imos, mmsis, given = columns_of(voyages, "imo", "mmsi", "name")
    names = [name and " ".join(name.casefold().split()) for name in given]
    keys: Sequence[object] = [(imo,) if imo else None for imo in imos]
    for labels in (mmsis, names):
        owners = defaultdict(set)
        for key, label in zip(keys, labels, strict=True):
            if key and label:
                owners[label].add(key)
        only = {label: found.pop() for label, found in owners.items() if len(found) == 1}
        keys = [key or only.get(label, label) for key, label in zip(keys, labels, strict=True)]
    ships = defaultdict(list)
    for at, key in enumerate(keys):
        ships[key or at].append(at)
    return list(ships.values())


def _one_ship(voyages: Sequence[Voyage]) -> tuple[Voyage, list[str]]:
    """Return the first row, with the numbers and tonnages that only later ones give."""
    first, found, differs = voyages[0], {}, False
    for name in ("name", "imo", "mmsi", "ship_type", "size", "cii_deadweight_t", *_TONNAGES):
        values = list(dict.fromkeys(filter(None, (getattr(one, name) for one in voyages))))
        found[name] = values[0] if values else None
        differs |= len(values) > 1 and name not in ("name", "mmsi")
    text = _("The rows of this ship differ in type, size or tonnage. The first was used.")
    return first.model_copy(update=found), [text] * differs


def _with_tonnages(voyage: Voyage, notes: Notes) -> Notes:
    """A row's own figures go before coefficients, which hold for the whole fleet."""
    gross, deadweight_t = voyage.gross_tonnage, voyage.cii_deadweight_t or voyage.deadweight_t
    if not (gross or deadweight_t):
        return notes
    own = {"gross_tonnage": gross, "cii_deadweight_t": deadweight_t}
    return replace(notes, overrides=notes.overrides | {k: v for k, v in own.items() if v})


def carbon_totals(panels: Sequence[YearPanel], price_eur: float | None) -> CarbonTotals:
    allowances_t = sum(one.ets.allowances_t for one in panels if one.ets)
    balances = [one.fueleu for one in panels if one.fueleu]
    return CarbonTotals(
        ets_allowances_t=allowances_t,
        ets_cost_eur=None if price_eur is None else price_eur * allowances_t,
        uk_ets_allowances_t=sum(one.uk_ets.allowances_t for one in panels if one.uk_ets),
        fueleu_balance_t=sum(one.balance_t for one in balances),
        fueleu_penalty_eur=sum(one.penalty_eur for one in balances),
    )
