"""An inventory as a report."""

from collections.abc import Sequence

from ecomarpol.common.language import _, ngettext
from ecomarpol.estimators import Assumption
from ecomarpol.estimators.core.coefficients import describe, label_of
from ecomarpol.estimators.footprint.inventory.model import EXPOSURE, Inventory, InventoryResult
from ecomarpol.platform.reports import charts
from ecomarpol.platform.reports.amounts import amount_figure, unconfirmed_flag
from ecomarpol.platform.reports.grid_map import grid_map
from ecomarpol.platform.reports.model import Block, Cell, Chart, Figure, Report, Section, Text
from ecomarpol.platform.reports.presenters import _inventory_tables as tables
from ecomarpol.platform.reports.presenters._balance import balance_blocks
from ecomarpol.platform.reports.runs import Run
from ecomarpol.platform.reports.wording import handy_unit, minute_text, number

_HEADLINES = ("co2_kg", "nox_kg", "sox_kg", "copper_g")


def present(run: Run) -> Report:
    inventory: Inventory = run.drawn
    result, assumptions = inventory.result, inventory.estimate.assumptions
    named = tables.breakdowns(result)
    ships: list[Block] = [
        tables.subtotal_table(_("By source of the description"), "basis", named["basis"], result),
        tables.vessel_table(inventory.vessels, result.vessels),
        *tables.left_out_tables(result),
    ]
    return Report(
        title=_("Inventory from AIS"),
        subtitle=_subtitle(result),
        figures=_figures(result, assumptions),
        sections=[
            Section(blocks=[grid_map(inventory.grid)] if len(inventory.grid) else []),
            _totals(result, assumptions),
            Section(heading=_("Who, when and where"), blocks=_subtotals(result, named)),
            _oil_risk(result, assumptions),
            Section(heading=_("How the ships were described"), blocks=ships),
            Section(heading=_("The AIS files"), blocks=[*tables.file_tables(result)]),
        ],
        sheets=[tables.whole_table(result)],
        inputs=_inputs(result),
    )


def _subtitle(result: InventoryResult) -> str:
    first, last = minute_text(result.first_utc), minute_text(result.last_utc)
    files = [one.name for one in result.files if not one.problem]
    parts = [
        _("{first} to {last} UTC", first=first, last=last),
        ngettext("{n:,} position", "{n:,} positions", result.positions),
        files[0] if len(files) == 1 else _("{count} files", count=len(files)),
    ]
    return " · ".join(parts)


def _figures(result: InventoryResult, assumptions: Sequence[Assumption]) -> list[Figure]:
    left_out = sum(one.vessels for one in result.left_out)
    note = ngettext("{n:,} more left out", "{n:,} more left out", left_out) * bool(left_out)
    return [
        Figure(label=_("Vessels"), value=result.vessels, note=note),
        *(
            amount_figure(
                one.label,
                result.totals[one.key],
                one.unit,
                unconfirmed_flag(assumptions, one.estimator),
            )
            for one in map(tables.BY_KEY.__getitem__, _HEADLINES)
        ),
        Figure(
            label=_("From guessed ships"),
            value=100 * result.guessed_share["co2_kg"],
            unit="%",
            note=_("of the CO₂"),
        ),
    ]


def _totals(result: InventoryResult, assumptions: Sequence[Assumption]) -> Section:
    in_air = [one for one in result.measures if one.medium == "air"]
    in_sea = [one for one in result.measures if one.medium in ("sea", "landed")]
    lead = _(
        "They cover {hours} ship-hours and {distance} nm, and no time in which a ship was not "
        "heard. A guessed ship is one that is not in the register, and was described from AIS.",
        hours=number(result.totals["ship_hours"]),
        distance=number(result.totals["distance_nm"]),
    )
    return Section(
        heading=_("Totals"),
        blocks=[
            Text(paragraphs=[lead]),
            tables.totals_table(_("Into the air"), in_air, result, assumptions),
            tables.totals_table(_("Into the sea"), in_sea, result, assumptions),
            *balance_blocks(result),
        ],
    )


def _subtotals(result: InventoryResult, named: dict[str, tables.Named]) -> list[Block]:
    blocks: list[Block] = []
    for kind, title in (("ship_type", _("CO₂ by ship type")), ("month", _("CO₂ by month"))):
        if len(named[kind]) > 1:
            blocks.append(_co2_chart(title, named[kind]))
    overlap = _(
        "Areas may overlap, so the rows do not add up. The bundled protected sites are a "
        "model-compiled selection."
    )
    listed = (
        ("ship_type", _("By ship type"), ""),
        ("month", _("By month (UTC)"), ""),
        ("port", _("By port"), ""),
        ("protected_area", _("By protected area"), overlap),
    )
    blocks += [
        tables.subtotal_table(t, kind, named[kind], result, n)
        for kind, t, n in listed
        if named[kind]
    ]
    absent = [
        _("No ship was counted in a port that this site knows.") * (not result.by_port),
        _(
            "No ship was counted in a protected area that this site holds. The bundled ones are a "
            "model-compiled selection, so others may lie there."
        )
        * (not result.by_protected_area),
    ]
    return [*blocks, *([Text(paragraphs=list(filter(None, absent)))] if any(absent) else [])]


def _co2_chart(title: str, named: tables.Named) -> Chart:
    unit, size = handy_unit(max(one.totals["co2_kg"] for _name, one in named), "kg")
    rows = [(name, "", one.totals["co2_kg"] / size) for name, one in named]
    return Chart(title=title, spec=charts.bars(rows, f"CO₂ ({unit})"), is_half=True)


def _oil_risk(result: InventoryResult, assumptions: Sequence[Assumption]) -> Section:
    blocks: list[Block] = [Text(paragraphs=[_("No tanker was counted.")])]
    if result.totals["tanker_years"]:
        meaning = _(
            "Tanker-years times the world's rates of collision and grounding give the spills and "
            "the outflow to expect in the logged time, on average. This spreads a world average "
            "over local traffic, and knows nothing of local hazards."
        )
        table = tables.totals_table(_("Exposure and outflow"), EXPOSURE, result, assumptions)
        blocks = [Text(paragraphs=[meaning]), table]
    return Section(heading=_("Oil risk from tankers"), blocks=blocks)


def _inputs(result: InventoryResult) -> list[tuple[str, Cell, str]]:
    options = result.options
    return [
        (_("Cell size"), options.cell_deg, "°"),
        (_("Gap limit"), options.max_gap_s, "s"),
        *([(_("Columns"), options.columns, "")] if options.columns else []),
        (_("Ship register"), result.register_name or _("Not given"), ""),
        *((label_of(k), v, _(describe(k)["unit"])) for k, v in options.coefficients.items()),
    ]
