"""The tables that have a line for each row of a fleet."""

from collections.abc import Iterable, Iterator, Sequence
from math import fsum

from ecomarpol.common.language import N_, _, pgettext, repeated
from ecomarpol.estimators.core.loads import AIR_LOADS
from ecomarpol.estimators.core.ship_classes import FUELS, fuel_code, ship_type
from ecomarpol.estimators.footprint.carbon.rules import RULES, YearPanel
from ecomarpol.estimators.footprint.fleet.example import shown_name
from ecomarpol.estimators.footprint.fleet.ship_years import carbon_totals
from ecomarpol.estimators.footprint.fleet.table import COLUMNS, typed_choices
from ecomarpol.estimators.footprint.fleet.totals import FleetResult, ShipYear, VoyageEmissions
from ecomarpol.estimators.footprint.loads import BY_KEY, DISCHARGES
from ecomarpol.platform.reports.model import Block, Cell, Table, Text
from ecomarpol.platform.reports.rules import (
    DOMESTIC,
    cii_unit,
    exemption_text,
    exemption_texts,
    fueleu_share,
)
from ecomarpol.platform.reports.wording import number

_IN_TONNES = ("fuel_kg", "co2_kg", "co2e_kg")
_MAIN_IN_KG = ("sox_kg", "nox_kg", "pm10_kg")
_OTHERS_IN_KG = [one.key for one in AIR_LOADS if one.key not in (*_IN_TONNES, *_MAIN_IN_KG)]
_BY_YEAR = N_(
    "These figures are indicative, not a verified report. Each line is a ship's calendar year: "
    "all its rows, times their trips. Rows are one ship by IMO number, else MMSI, else name."
)
Heading = tuple[str, str]
Lines = Iterable[tuple[VoyageEmissions, Sequence[Cell]]]


def ship_label(row: VoyageEmissions) -> str:
    return shown_name(row.name) or repeated(N_("Row {row}")).format(row=row.row)


def voyage_tables(rows: Sequence[VoyageEmissions]) -> list[Table]:
    tables = [
        _table(
            _("Emissions by row"),
            [*_quantities(_IN_TONNES, "t"), *_quantities(_MAIN_IN_KG, "kg")],
            ((row, [*_kg(row, _IN_TONNES, 1000), *_kg(row, _MAIN_IN_KG)]) for row in rows),
            note=_("Each line is all the trips of its row."),
        ),
        _table(
            _("Other pollutants by row"),
            _quantities(_OTHERS_IN_KG, "kg"),
            ((row, _kg(row, _OTHERS_IN_KG)) for row in rows),
            is_folded=True,
        ),
        *_discharge_tables(rows),
        _voyages(rows),
        _ships(rows),
        _said(_("Typical values by row"), _("Not given"), _defaulted(rows)),
        _said(
            _("Warnings by row"),
            _("Warning"),
            ((row, warning) for row in rows for warning in row.warnings),
            is_folded=False,
        ),
    ]
    return [table for table in tables if table.rows]


def _discharge_tables(rows: Sequence[VoyageEmissions]) -> Iterator[Table]:
    amounts = [(row, row.discharges) for row in rows if row.discharges]
    for group in dict.fromkeys(load.group for load in DISCHARGES):
        loads = [load for load in DISCHARGES if load.group == group]
        lines: Lines = ((row, [each[load.key] for load in loads]) for row, each in amounts)
        headings = [(load.label, load.unit) for load in loads]
        yield _table(_("{group}, by row", group=_(group)), headings, lines, is_folded=True)


def flat_table(result: FleetResult) -> Table:
    """Return one table of every row, with those left out and why, for a file that holds no more."""
    keys = (*_IN_TONNES, *_MAIN_IN_KG, *_OTHERS_IN_KG)
    due, of_years = _due_columns(result), _of_ships_years(result)
    of_year = [
        (_("Year"), ""),
        (_("CII rating of the ship's year"), ""),
        (_("Attained CII of the ship's year"), ""),
        (_("FuelEU penalty of the ship's year"), "€"),
    ]
    headings = [
        (_("Distance"), "nm"),
        (pgettext("duration", "Time"), "h"),
        *_quantities(keys, "kg"),
        *((load.label, load.unit) for load in DISCHARGES if result.discharges),
        *due.values(),
        *of_year * bool(of_years),
        (_("Note"), ""),
    ]
    lines: Lines = (
        (
            row,
            [
                row.distance_nm,
                row.hours,
                *_kg(row, keys),
                *(row.discharges or {}).values(),
                *_due(row, due),
                *of_years.get(row.row, ()),
                " ".join([*row.warnings, *_exemptions(row), *_new_year(row)]),
            ],
        )
        for row in result.rows
    )
    table, empty = _table(_("Rows"), headings, lines), [None] * (len(headings) - 1)
    for one in result.problems:
        why = " ".join(filter(None, [_("Left out."), one.column and f"{one.column}:", one.message]))
        table.rows.append([shown_name(one.name), one.row, *empty, why])
    return table


def _new_year(row: VoyageEmissions) -> Iterator[str]:
    if row.rules and row.rules.later_years:
        yield _(
            "It runs past New Year. Its allowances are of the whole row, and the ship's year is "
            "{year} alone.",
            year=str(row.rules.year),
        )


def _exemptions(row: VoyageEmissions) -> Iterable[str]:
    panels = row.rules.years if row.rules else []
    return dict.fromkeys(exemption_text(one) for panel in panels for one in panel.exemptions)


def _voyages(rows: Sequence[VoyageEmissions]) -> Table:
    headings = [
        (_("Route"), ""),
        (_("Trips"), ""),
        (_("Speed"), "kn"),
        (_("Distance"), "nm"),
        (pgettext("duration", "Time"), "h"),
    ]
    lines: Lines = (
        (row, [row.route, row.trips, row.speed_kn, row.distance_nm, row.hours, row.shore_kwh])
        for row in rows
    )
    note = _("Distance, time and shore power are of all the trips.")
    return _table(
        _("Voyages"), [*headings, (_("Shore power"), "kWh")], lines, note=note, is_folded=True
    )


def _ships(rows: Sequence[VoyageEmissions]) -> Table:
    types, engines = typed_choices("ship_type"), typed_choices("engine")
    fuels = {fuel: fuel_code(fuel) for fuel in FUELS}

    def line(row: VoyageEmissions) -> list[Cell]:
        kind = ship_type(row.ship_type)
        return [
            f"{types[kind.id]}, {number(row.size, 7)} {kind.size_unit}",
            str(row.build_year),
            row.main_kw,
            row.design_speed_kn,
            engines[row.engine],
            "/".join(dict.fromkeys([fuels[row.main_fuel], fuels[row.aux_fuel]])),
        ]

    headings = [
        (_("Type and size"), ""),
        (pgettext("year", "Built"), ""),
        (_("Power"), "kW"),
        (pgettext("speed", "Design"), "kn"),
    ]
    headings += [(_("Engine"), ""), (_("Fuel"), "")]
    lines, note = ((row, line(row)) for row in rows), _("A second fuel is that of the auxiliaries.")
    return _table(_("Ships as used"), headings, lines, note=note, is_folded=True)


def _defaulted(rows: Sequence[VoyageEmissions]) -> Iterable[tuple[VoyageEmissions, str]]:
    titles = {name: _(str(column.title)) for name, column in COLUMNS.items()}
    return ((row, ", ".join(map(titles.__getitem__, row.defaulted)).capitalize()) for row in rows)


def rules_blocks(result: FleetResult) -> list[Block]:
    """Rate each ship's year. A row has no rating of its own, but has its share of the bill."""
    years = result.ship_years or [  # an older result has only its rows
        ShipYear(row.name, row.imo, row.mmsi, [row.row], row.trips, row.rules)
        for row in result.rows
        if row.rules
    ]
    names = (_("Rating"), _("Attained"), pgettext("CII", "Required"), _("Unit"))
    cii: Iterator[tuple[ShipYear, list[Cell]]] = (
        (year, [one.rating, one.attained, one.required, cii_unit(one)])
        for year in years
        if (one := year.rules.cii)
    )
    tables = [
        _by_year(_(RULES["cii"]), [(name, "") for name in names], cii, _(DOMESTIC)),
        *_due_tables(years, result),
    ]
    for table in (tables := [table for table in tables if table.rows]):
        table.tag = _("indicative")
    blocks: list[Block] = [Text(paragraphs=[_(_BY_YEAR)], tone="notice"), *tables] if tables else []
    remarked = Table(
        title=_("Scope and cautions"),
        columns=[_("Remarks"), _("Year"), _("Ship")],
        rows=[
            [text, str(year.rules.year), _year_label(year)]
            for year in years
            if (text := _remarks(year.rules))
        ],
        is_folded=bool(tables) and not any(year.rules.exemptions for year in years),
    )
    return [*blocks, remarked] if remarked.rows else blocks


def _due_tables(years: Sequence[ShipYear], result: FleetResult) -> Iterator[Table]:
    panels = [year.rules for year in years]
    totals = result.carbon or carbon_totals(panels, None)
    ceilings = _("A row without ports is taken to be wholly in scope, so its figures are ceilings.")
    ceilings *= any(panel.is_scope_upper_bound for panel in panels)
    is_priced, in_scope = totals.ets_cost_eur is not None, (_("In scope"), "%")
    headings = [in_scope, (_("Allowances"), "t")]
    lines = (
        (year, [100 * year.rules.scope_share, one.allowances_t, *[one.cost_eur] * is_priced])
        for year in years
        if (one := year.rules.ets)
    )
    note = _("In all, {allowances} t of allowances.", allowances=number(totals.ets_allowances_t))
    yield _by_year(
        _(RULES["ets"]), headings + [(_("Cost"), "€")] * is_priced, lines, f"{note} {ceilings}"
    )

    lines = (
        (
            year,
            [100 * fueleu_share(year.rules), fuel.intensity_g_mj, fuel.balance_t, fuel.penalty_eur],
        )
        for year in years
        if (fuel := year.rules.fueleu)
    )
    note = _(
        "In all, a balance of {balance} t CO2e, where a deficit is negative, and without pooling "
        "a penalty of €{penalty}.",
        balance=number(totals.fueleu_balance_t),
        penalty=number(totals.fueleu_penalty_eur),
    )
    of_fueleu = [in_scope, (_("Intensity"), "g/MJ"), (_("Balance"), "t"), (_("Penalty"), "€")]
    yield _by_year(_(RULES["fueleu"]), of_fueleu, lines, f"{note} {ceilings}")

    lines = (
        (year, [100 * year.rules.uk_ets_scope_share, one.allowances_t])
        for year in years
        if (one := year.rules.uk_ets)
    )
    note = _("In all, {allowances} t of allowances.", allowances=number(totals.uk_ets_allowances_t))
    yield _by_year(_(RULES["uk_ets"]), headings, lines, note)

    if any(len(year.rows) > 1 for year in years):
        due = _due_columns(result)
        by_row = ((row, _due(row, due)) for row in result.rows)
        yield _table(_("Carbon rules by row"), list(due.values()), by_row, is_folded=True)


def _due_columns(result: FleetResult) -> dict[tuple[str, str], Heading]:
    """Return the heading of each figure that adds up over rows, by its rule and name."""
    if not (totals := result.carbon):
        return {}
    columns = {("ets", "allowances_t"): (_("EU ETS allowances"), "t")}
    if totals.ets_cost_eur is not None:
        columns["ets", "cost_eur"] = (_("Cost of the allowances"), "€")
    columns["fueleu", "balance_t"] = (_("FuelEU balance"), "t")
    if totals.uk_ets_allowances_t:
        columns["uk_ets", "allowances_t"] = (_("UK ETS allowances"), "t")
    return columns


def _due(row: VoyageEmissions, columns: Iterable[tuple[str, str]]) -> list[Cell]:
    panels = row.rules.years if row.rules else []
    return [
        fsum(getattr(found, name) for panel in panels if (found := getattr(panel, rule)))
        for rule, name in columns
    ]


def _of_ships_years(result: FleetResult) -> dict[int, list[Cell]]:
    """Return for each row the CII and the FuelEU penalty of its ship's year, the first if two."""
    cells: dict[int, list[Cell]] = {}
    for year in result.ship_years:
        panel = year.rules
        own: list[Cell] = [
            str(panel.year),
            panel.cii.rating if panel.cii else None,
            panel.cii.attained if panel.cii else None,
            panel.fueleu.penalty_eur if panel.fueleu else None,
        ]
        for row in year.rows:
            cells.setdefault(row, own)
    return cells


def _year_label(year: ShipYear) -> str:
    named = (
        shown_name(year.name)
        or (year.imo and f"IMO {year.imo}")
        or (year.mmsi and f"MMSI {year.mmsi}")
    )
    return named or repeated(N_("Row {row}")).format(row=year.rows[0])


def _by_year(
    title: str,
    headings: list[Heading],
    lines: Iterable[tuple[ShipYear, Sequence[Cell]]],
    note: str = "",
) -> Table:
    return Table(
        title=title,
        columns=[_("Ship"), _("Year"), _("Trips"), *headings],
        rows=[
            [_year_label(year), str(year.rules.year), year.trips, *cells] for year, cells in lines
        ],
        note=note.strip(),
        is_sortable=True,
    )


def _remarks(panel: YearPanel) -> str:
    by_reason: dict[str, list[str]] = {}
    for rule, reason in panel.why_not.items():
        by_reason.setdefault(reason, []).append(repeated(RULES[rule]))
    reasons = [f"{', '.join(rules)}: {reason}" for reason, rules in by_reason.items()]
    return " ".join([*reasons, *exemption_texts(panel), *panel.cautions])


def _quantities(keys: Iterable[str], unit: str) -> list[Heading]:
    return [(_(BY_KEY[key].label), unit) for key in keys]


def _kg(row: VoyageEmissions, keys: Iterable[str], per: float = 1) -> list[Cell]:
    return [getattr(row, key) / per for key in keys]


def _said(
    title: str,
    heading: str,
    texts: Iterable[tuple[VoyageEmissions, str]],
    *,
    is_folded: bool = True,
) -> Table:
    return Table(
        title=title,
        columns=[heading, _("Row"), _("Ship")],
        rows=[[text, row.row, shown_name(row.name)] for row, text in texts if text],
        is_folded=is_folded,
    )


def _table(
    title: str, headings: list[Heading], lines: Lines, *, note: str = "", is_folded: bool = False
) -> Table:
    return Table(
        title=title,
        columns=[_("Ship"), _("Row"), *headings],
        rows=[[ship_label(row), row.row, *cells] for row, cells in lines],
        note=note,
        is_sortable=True,
        is_folded=is_folded,
    )
