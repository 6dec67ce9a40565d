"""A fleet under the carbon rules: each row, each ship's calendar year, and the whole."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import compress

import numpy as np

from ecomarpol.common.arrays import Floats, groups
from ecomarpol.common.language import _
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ship import EXEMPTION_FIELDS
from ecomarpol.estimators.footprint.air.machinery import Kinds, columns_of
from ecomarpol.estimators.footprint.carbon.ports import Itinerary, is_no_call, itinerary
from ecomarpol.estimators.footprint.carbon.rules import (
    Part,
    RulesPanel,
    Use,
    YearPanel,
    list_sources,
    panel_of_years,
    use_of,
    year_panel,
)
from ecomarpol.estimators.footprint.fleet.table import heading
from ecomarpol.estimators.footprint.fleet.totals import CarbonTotals, RowSums, ShipYear
from ecomarpol.estimators.footprint.fleet.voyage import Voyage
from ecomarpol.estimators.footprint.routes.plan import Passage
from ecomarpol.estimators.methods.carbon_scope import Shares, next_rules_day
from ecomarpol.gis_layers.geography.ports import Port

_WITHOUT_PORTS = Shares(1, 1, 0, is_upper_bound=True)
_PLAIN = Itinerary([_WITHOUT_PORTS] * 3, ())
_TONNAGES = ("gross_tonnage", "deadweight_t")
Ports = list[Port | None]
PartsByYear = dict[int, list[Part]]


class RowParts:
    """What each row burns in its voyage and its stay, under each period's rules."""

    def __init__(
        self,
        voyages: Sequence[Voyage],
        passages: Sequence[Passage | None],
        days: Kinds[str],
        engines: Sequence[str],
        sums: RowSums,
    ) -> None:
        self.voyages, self.ships, self._passages = voyages, _by_ship(voyages), passages
        self._days = [days.values[code] for code in days.codes.tolist()]
        self._beyond = _ports_beyond(voyages, passages, self._days, self.ships)
        self._uses: Floats = np.zeros((len(voyages), max(sums.used) // 2 + 1, 2, len(Use._fields)))
        """By row and period: the voyage, and then the stay."""
        kinds, dates = Kinds.of(engines), list(days.values)
        years = np.zeros(self._uses.shape[:2], int)
        for period in range(years.shape[1]):
            years[:, period] = np.array([int(day[:4]) for day in dates])[days.codes]
            dates = list(map(next_rules_day, dates))
        for part, used in sums.used.items():
            period, is_stay = divmod(part, 2)
            for key, at in groups(years[:, period] * len(kinds.values) + kinds.codes):
                year, engine = divmod(key, len(kinds.values))
                own = {name: amounts[at] for name, amounts in used.items()}
                for column, values in enumerate(use_of(own, kinds.values[engine], year)):
                    self._uses[at, period, is_stay, column] = values
        # Without ports or claims, one set of shares holds for all of a year.
        is_later = self._uses.any((2, 3)) & (years > years[:, :1])
        self._is_simple: list[bool] = np.asarray(~is_later.any(1)).tolist()
        self._years, self._whole = years[:, 0].tolist(), self._uses.sum((1, 2)).tolist()

    def of(self, at: int) -> PartsByYear:
        voyage, day = self.voyages[at], self._days[at]
        ports: Ports = [None, None]
        before: Ports = []
        if passage := self._passages[at]:
            before, after = self._beyond[at]
            ports = [*before, passage.start, passage.end, *after]
        is_plain = not passage and voyage.model_fields_set.isdisjoint(EXEMPTION_FIELDS)
        if is_plain and self._is_simple[at]:
            return {self._years[at]: [Part(_WITHOUT_PORTS, self._whole[at])]}
        parts: PartsByYear = {}
        for uses in self._uses[at].tolist():
            if parts and not any(map(any, uses)):
                break
            shares, cautions = _PLAIN if is_plain else itinerary(voyage, ports, day)
            found = [
                Part(one, use, cautions)
                for one, use in zip(shares[2 * len(before) + 1 :], uses, strict=False)
            ]
            parts.setdefault(int(day[:4]), []).extend(
                [one for one in found if any(one.use)] or found
            )
            day = next_rules_day(day)
        return parts


def _ports_beyond(
    voyages: Sequence[Voyage],
    passages: Sequence[Passage | None],
    days: Sequence[str],
    ships: Sequence[Sequence[int]],
) -> dict[int, tuple[Ports, Ports]]:
    """Join a ship's rows that meet at a port that is no call. Return the ports before and after."""
    beyond: dict[int, tuple[Ports, Ports]] = {}
    for places in ships if any(passages) else ():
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


def rate(
    numbers: Sequence[int], rows: RowParts, notes: Notes, price_eur: float | None
) -> tuple[list[RulesPanel], list[ShipYear]]:
    """Return the panel of each row, and that of each ship's year."""
    advice = {
        name: _("Give the true figure in the column {column}.", column=heading(name))
        for name in _TONNAGES
    }
    voyages, ship_years = rows.voyages, []
    panels: dict[int, RulesPanel] = {}
    for places in rows.ships:
        parts = {}
        for at in places:
            ship, parts[at] = voyages[at], rows.of(at)
            panels[at] = panel_of_years(
                ship, parts[at], _with_tonnages(ship, notes), advice, price_eur
            )
        if len(places) == 1:
            for one in panels[at].years:
                ship_years.append(
                    ShipYear(ship.name, ship.imo, ship.mmsi, [numbers[at]], ship.trips, one)
                )
            continue
        ship, cautions = _one_ship([voyages[at] for at in places])
        for year in sorted({year for own in parts.values() for year in own}):
            sailed = [at for at in places if year in parts[at]]
            own = [part for at in sailed for part in parts[at][year]]
            panel = year_panel(ship, year, own, _with_tonnages(ship, notes), advice, price_eur)
            panel.cautions += cautions
            listed, trips = [numbers[at] for at in sailed], sum(voyages[at].trips for at in sailed)
            ship_years.append(ShipYear(ship.name, ship.imo, ship.mmsi, listed, trips, panel))
    list_sources([one.rules for one in ship_years], notes)
    return [panels[at] for at in range(len(voyages))], ship_years


def _by_ship(voyages: Sequence[Voyage]) -> list[list[int]]:
    """Rows are one ship by IMO number, else by MMSI, else by name.

    A row that lacks a number joins the ship that has its MMSI or name, if only one does.
    """
    imos, mmsis, given = columns_of(voyages, "imo", "mmsi", "name")
    keys: Sequence[object] = imos
    for labels in (mmsis, [name and " ".join(name.casefold().split()) for name in given]):
        owners = defaultdict(set)
        for key, label in compress(zip(keys, labels, strict=True), keys):
            owners[label].add(key)
        only = {label: found.pop() for label, found in owners.items() if label and len(found) == 1}
        keys = [key or only.get(label, label) for key, label in zip(keys, labels, strict=True)]
    ships = defaultdict(list)
    for at, key in enumerate(keys):
        ships[key or -at].append(at)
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
