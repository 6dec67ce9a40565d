"""The tables that have a line for each row of a fleet."""

from collections.abc import Iterable, Iterator, Sequence

from ecomarpol.common.language import N_, _, pgettext, repeated
from ecomarpol.estimators.core.loads import AIR_LOADS
from ecomarpol.estimators.core.ship import FUELS, fuel_code, ship_type
from ecomarpol.estimators.footprint.carbon_rules import RULES, RulesPanel
from ecomarpol.estimators.footprint.fleet.example import shown_name
from ecomarpol.estimators.footprint.fleet.table import COLUMNS, typed_choices
from ecomarpol.estimators.footprint.fleet.totals import FleetResult, VoyageEmissions
from ecomarpol.estimators.footprint.loads import BY_KEY, DISCHARGES
from ecomarpol.platform.reports.model import Block, Cell, Table, Text
from ecomarpol.platform.reports.rules import INDICATIVE, cii_unit
from ecomarpol.platform.reports.wording import number

_IN_TONNES = ("fuel_kg", "co2_kg", "co2e_kg")
_MAIN_IN_KG = ("sox_kg", "nox_kg", "pm10_kg")
_OTHERS_IN_KG = [one.key for one in AIR_LOADS if one.key not in (*_IN_TONNES, *_MAIN_IN_KG)]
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
    headings = [
        (_("Distance"), "nm"),
        (pgettext("duration", "Time"), "h"),
        *_quantities(keys, "kg"),
        *((load.label, load.unit) for load in DISCHARGES if result.discharges),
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
                " ".join(row.warnings),
            ],
        )
        for row in result.rows
    )
    table, empty = _table(_("Rows"), headings, lines), [None] * (len(headings) - 1)
    for one in result.problems:
        why = " ".join(filter(None, [_("Left out."), one.column and f"{one.column}:", one.message]))
        table.rows.append([shown_name(one.name), one.row, *empty, why])
    return table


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


def rules_blocks(rows: Sequence[VoyageEmissions]) -> list[Block]:
    panels = [(row, row.rules) for row in rows if row.rules]
    cii: Lines = (
        (row, [one.year, one.rating, one.attained, one.required, cii_unit(one)])
        for row, panel in panels
        if (one := panel.cii)
    )
    names = (_("Year"), _("Rating"), _("Attained"), pgettext("CII", "Required"), _("Unit"))
    tables = [_table(_(RULES["cii"]), [(name, "") for name in names], cii), _eu_table(panels)]
    for table in (tables := [table for table in tables if table.rows]):
        table.tag = _("indicative")
        for line in table.rows:
            line[2] = str(line[2])  # a year takes no thousands separator
    blocks: list[Block] = (
        [Text(paragraphs=[_(INDICATIVE)], tone="notice"), *tables] if tables else []
    )
    remarks = ((row, _remarks(panel)) for row, panel in panels)
    remarked = _said(_("Scope and cautions"), _("Remarks"), remarks, is_folded=bool(tables))
    return [*blocks, remarked] if remarked.rows else blocks


def _eu_table(panels: Sequence[tuple[VoyageEmissions, RulesPanel]]) -> Table:
    lines: list[tuple[VoyageEmissions, list[Cell]]] = []
    allowances_t = balance_t = 0.0
    for row, panel in panels:
        if ets := panel.ets:
            one = panel.fueleu
            fueleu = [one.intensity_g_mj, one.balance_t, one.penalty_eur] if one else [None] * 3
            lines.append((row, [panel.year, 100 * panel.scope_share, ets.allowances_t, *fueleu]))
            allowances_t += ets.allowances_t
            balance_t += one.balance_t if one else 0
    note = _(
        "In all, {allowances} t of ETS allowances and a FuelEU balance of {balance} t CO2e; a "
        "deficit is negative.",
        allowances=number(allowances_t),
        balance=number(balance_t),
    )
    if any(panel.ets and panel.is_scope_upper_bound for _row, panel in panels):
        note += " " + _(
            "A row without ports is taken to be wholly in scope, so its figures are ceilings."
        )
    headings = [(_("Year"), ""), (_("In scope"), "%"), (_("Allowances"), "t")]
    headings += [(_("Intensity"), "g/MJ"), (_("Balance"), "t"), (_("Penalty"), "€")]
    return _table(_("EU ETS and FuelEU Maritime"), headings, lines, note=note)


def _remarks(panel: RulesPanel) -> str:
    by_reason: dict[str, list[str]] = {}
    for rule, reason in panel.why_not.items():
        by_reason.setdefault(reason, []).append(repeated(RULES[rule]))
    reasons = [f"{', '.join(rules)}: {reason}" for reason, rules in by_reason.items()]
    return " ".join([*reasons, *panel.cautions])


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
