"""The tables of an inventory's report."""

from collections.abc import Mapping, Sequence
from datetime import date

from ecomarpol.common.language import N_, _, format_date
from ecomarpol.estimators import Assumption, Load
from ecomarpol.estimators.core.loads import as_stored
from ecomarpol.estimators.core.ship_classes import ship_type
from ecomarpol.estimators.footprint.inventory.model import (
    BASES,
    MEASURES,
    REASONS,
    CountedVessel,
    InventoryResult,
    Subtotal,
)
from ecomarpol.gis_layers.tracks.summary import drop_text
from ecomarpol.platform.reports.amounts import amount_row, unconfirmed_flag
from ecomarpol.platform.reports.model import Cell, Column, Table
from ecomarpol.platform.reports.wording import handy_unit, number

Named = Sequence[tuple[str, Subtotal]]

BY_KEY = {one.key: one for one in MEASURES}
MAX_VESSELS = 100
_COMPARED = [
    BY_KEY[key]
    for key in ("ship_hours", "co2_kg", "nox_kg", "sox_kg", "pm25_kg", "copper_g", "nitrogen_g")
]
_HEADINGS = {
    "basis": N_("Description"),
    "ship_type": N_("Ship type"),
    "month": N_("Month"),
    "port": N_("Port"),
    "protected_area": N_("Protected area"),
}


def breakdowns(result: InventoryResult) -> dict[str, Named]:
    """Name each subtotal, in the reader's language where its key allows."""
    bases = {str(key): label for key, label in BASES.items()}
    return {
        "basis": [(_(bases[one.key]), one) for one in result.by_basis],
        "ship_type": [(_(ship_type(one.key).label), one) for one in result.by_ship_type],
        "month": [(_month(one.key), one) for one in result.by_month],
        "port": [(one.name, one) for one in result.by_port],
        "protected_area": [
            (f"{one.name} ({one.layer_title})", one) for one in result.by_protected_area
        ],
    }


def totals_table(
    title: str,
    measures: Sequence[Load],
    result: InventoryResult,
    assumptions: Sequence[Assumption],
) -> Table:
    """Mark the rows that rest on an unconfirmed default, or the whole table if all do."""
    flags = [unconfirmed_flag(assumptions, one.estimator) for one in measures]
    is_mixed = any(flags) and not all(flags)
    rows: list[list[Cell]] = []
    for one, is_flagged in zip(measures, flags, strict=True):
        label, value = amount_row(one.label, one.unit, [result.totals[one.key]])
        label = f"{label if one.unit else one.label}" + "\u00a0*" * bool(is_mixed and is_flagged)
        rows.append([label, value, 100 * result.guessed_share[one.key] if value else None])
    return Table(
        title=title,
        tag="" if is_mixed else flags[0],
        columns=[_("Quantity"), _("Total"), (_("From guessed ships"), "%")],
        rows=rows,
        note=f"* {max(flags)}" * is_mixed,
        is_half=True,
    )


def subtotal_table(
    title: str, kind: str, named: Named, result: InventoryResult, note: str = ""
) -> Table:
    columns, rows = _compared(
        [one.totals for _name, one in named], as_stored(_COMPARED, result.produced)
    )
    return Table(
        title=title,
        columns=[_(_HEADINGS[kind]), _("Vessels"), *columns],
        rows=[[name, one.vessels, *row] for (name, one), row in zip(named, rows, strict=True)],
        note=note,
        is_sortable=len(named) > 3 and kind != "month",
    )


def whole_table(result: InventoryResult) -> Table:
    """Every measure of every subtotal, which only a spreadsheet has room for."""
    keys = [one.key for one in result.measures]
    headings = (_("Subtotal by"), _("Name"), _("Vessels"))
    return Table(
        title=_("All loads"),
        columns=[*headings, *((one.label, one.unit) for one in result.measures)],
        rows=[
            [_("Total"), None, result.vessels, *map(result.totals.get, keys)],
            *(
                [_(_HEADINGS[kind]), name, one.vessels, *map(one.totals.get, keys)]
                for kind, named in breakdowns(result).items()
                for name, one in named
            ),
        ],
    )


def vessel_table(vessels: Sequence[CountedVessel], count: int) -> Table:
    shown = vessels[:MAX_VESSELS]
    columns, rows = _compared([one.totals for one in shown], _COMPARED[:2])
    headings = (_("Vessel"), _("Ship type"), _("Size"), _("Description"))
    more = _(
        "The first {shown:,} of {count:,}. The GeoPackage lists all.", shown=len(shown), count=count
    )
    return Table(
        title=_("Vessels with the most CO₂"),
        columns=[*headings, *columns],
        rows=[[*_described(one), *row] for one, row in zip(shown, rows, strict=True)],
        note=more * (count > len(shown)),
        is_sortable=True,
        is_folded=True,
    )


def left_out_tables(result: InventoryResult) -> list[Table]:
    amounts = [_("Positions"), (_("Ship-hours"), "h")]
    groups = Table(
        title=_("Vessels left out"),
        columns=[_("Reason"), _("Vessels"), *amounts],
        rows=[
            [_(REASONS[one.reason]), one.vessels, one.positions, one.ship_hours]
            for one in result.left_out
        ],
        note=_("They add to no total."),
    )
    shown, count = result.left_out_vessels, sum(one.vessels for one in result.left_out)
    more = _("The {shown:,} with most positions, of {count:,}.", shown=len(shown), count=count)
    each = Table(
        title=_("Each vessel left out"),
        columns=[_("Vessel"), _("Reason"), *amounts],
        rows=[
            [
                _vessel(one.id, one.name),
                ": ".join(filter(None, [_(REASONS[one.reason]), one.detail])),
                one.positions,
                one.ship_hours,
            ]
            for one in shown
        ],
        note=more * (count > len(shown)),
        is_sortable=True,
        is_folded=True,
    )
    return [groups, each] if count else []


def file_tables(result: InventoryResult) -> list[Table]:
    bad = Table(
        title=_("Files that could not be used"),
        columns=[_("File"), _("Reason")],
        rows=[[one.name, one.problem] for one in result.bad_files],
    )
    read = Table(
        title=_("Files read"),
        columns=[_("File"), (_("Size"), "MB"), _("Positions")],
        rows=[[f.name, f.size_bytes / 1e6, f.positions] for f in result.files if not f.problem],
        is_folded=True,
    )
    dropped = Table(
        title=_("Positions dropped"),
        columns=[""],
        rows=[[drop_text(reason, count)] for reason, count in result.dropped.items()],
        is_folded=True,
    )
    return [table for table in (bad, read, dropped) if table.rows]


def _compared(
    totals: Sequence[Mapping[str, float]], measures: Sequence[Load]
) -> tuple[list[Column], list[list[Cell]]]:
    """Give each column the unit that suits its largest value."""
    units = [handy_unit(max((t[m.key] for t in totals), default=0), m.unit) for m in measures]
    pairs = list(zip(measures, units, strict=True))
    return (
        [Column(heading=one.label, unit=unit) for one, (unit, _size) in pairs],
        [[row[one.key] / size for one, (_unit, size) in pairs] for row in totals],
    )


def _described(vessel: CountedVessel) -> list[Cell]:
    kind = ship_type(vessel.ship_type)
    size = f"{number(vessel.size, 7 if vessel.basis == 'register' else 3)} {_(kind.size_unit)}"
    return [_vessel(vessel.id, vessel.name), _(kind.label), size, _(BASES[vessel.basis])]


def _vessel(vessel_id: str, name: str | None) -> str:
    return f"{name} ({vessel_id})" if name else vessel_id


def _month(key: str) -> str:
    return format_date(date.fromisoformat(f"{key}-01"), "%B %Y")
