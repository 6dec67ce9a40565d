"""A fleet's result: totals, the rows left out, charts, then each voyage."""

from collections import Counter
from collections.abc import Mapping, Sequence
from textwrap import wrap

from ecomarpol.common.language import _, ngettext
from ecomarpol.estimators import PHASES
from ecomarpol.estimators.core.estimate import Assumption
from ecomarpol.estimators.core.loads import AIR_LOADS
from ecomarpol.estimators.core.ship_classes import fuel_code, ship_type
from ecomarpol.estimators.footprint.air.totals import Emissions
from ecomarpol.estimators.footprint.fleet.rows import rows_text
from ecomarpol.estimators.footprint.fleet.totals import FleetResult, VoyageEmissions
from ecomarpol.estimators.footprint.loads import BY_KEY, DISCHARGES
from ecomarpol.platform.reports.amounts import amount_figure, quantity_rows, unconfirmed_flag
from ecomarpol.platform.reports.charts import bars
from ecomarpol.platform.reports.model import Block, Cell, Chart, Figure, Report, Section, Table
from ecomarpol.platform.reports.presenters._air_charts import ENGINES, air_range_table, air_table
from ecomarpol.platform.reports.presenters._fleet_tables import (
    rules_blocks,
    ship_label,
    voyage_tables,
)
from ecomarpol.platform.reports.runs import Run, given_inputs
from ecomarpol.platform.reports.wording import handy_unit

_HEADLINES = ("co2e_kg", "sox_kg", "nox_kg", "pm10_kg")
_POLLUTANTS = [one for one in AIR_LOADS if one.substance not in ("fuel", "co2", "co2e", "pm25")]
_MAX_BARS = 15
_LABEL_LETTERS = 20


def present(run: Run) -> Report:
    result: FleetResult = run.result
    origin, assumptions = run.inputs.origin, run.estimate.assumptions
    left_out = result.rows_left_out
    omission = _("Without {rows}", rows=rows_text(left_out)) if left_out else ""
    counted = Figure(
        label=_("Rows counted"),
        value=len(result.rows),
        unit=_("of {total:,}", total=len(run.inputs.rows)),
        note=omission,
        tone="bad" if left_out else "plain",
    )
    # The figures rest on the air model, whose defaults are listed under this estimator's name.
    flag, ranges = unconfirmed_flag(assumptions, run.name), result.totals.ranges
    figures = [
        amount_figure(
            one.label, getattr(result.totals, one.key), one.unit, flag, ranges.get(one.key)
        )
        for one in map(BY_KEY.__getitem__, _HEADLINES)
    ]
    totals = air_table(result.totals)
    totals.title, totals.note = _("Fleet totals"), omission and f"{omission}."
    sections = [
        Section(blocks=[_problems(result)] if left_out else []),
        Section(heading=_("Charts"), blocks=_charts(result)),
        Section(
            heading=_("Tables"),
            blocks=[
                totals,
                *_discharges(result, assumptions),
                *voyage_tables(result.rows),
                *([air_range_table(result.totals, assumptions)] if ranges else []),
            ],
        ),
        Section(heading=_("Carbon rules"), blocks=rules_blocks(result)),
    ]
    file: list[tuple[str, Cell, str]] = [(_("File"), origin.name, "")] if origin else []
    trips = sum(row.trips for row in result.rows)
    subtitle = ngettext("{n:,} trip", "{n:,} trips", trips)
    return Report(
        subtitle=f"{origin.name}: {subtitle}" if origin else subtitle,
        figures=[*figures, *_cost(result), counted],
        sections=[section for section in sections if section.blocks],
        inputs=[*file, *given_inputs(run.inputs.model_copy(update={"origin": None}))],
    )


def _cost(result: FleetResult) -> list[Figure]:
    if not result.carbon or (cost_eur := result.carbon.ets_cost_eur) is None:
        return []
    return [
        Figure(label=_("Cost of the allowances"), value=cost_eur, unit="€", note=_("indicative"))
    ]


def _discharges(result: FleetResult, assumptions: Sequence[Assumption]) -> list[Table]:
    if not result.discharges:
        return []
    flag = max(unconfirmed_flag(assumptions, load.estimator) for load in DISCHARGES)
    columns = [_("Quantity"), _("Total")]
    rows = quantity_rows(DISCHARGES, [result.discharges])
    return [Table(title=_("Into the sea"), tag=flag, columns=columns, rows=rows)]


def _problems(result: FleetResult) -> Table:
    return Table(
        title=_("Rows left out"),
        tag=_("not in the totals"),
        columns=[_("What to mend"), _("Row"), _("Column"), _("Ship")],
        rows=[[one.message, one.row, one.column, one.name] for one in result.problems],
    )


def _charts(result: FleetResult) -> list[Block]:
    totals = result.totals
    engines = {_(label): totals.by_engine[key] for key, label in ENGINES.items()}
    phases = {_(one.label): totals.by_phase[one.key] for one in reversed(PHASES)}
    phases = {label: part for label, part in phases.items() if part.hours}
    types = Counter(
        {_(ship_type(key).label): one.co2e_kg for key, one in result.by_ship_type.items()}
    )
    fuels = Counter({fuel_code(fuel): kg for fuel, kg in totals.fuel_by_type_kg.items()})
    return [
        _by_ship(result.rows),
        _wrapped(_masses(_("CO2e by ship type"), dict(types.most_common()))),
        _masses(_("Fuel burnt"), dict(fuels.most_common())),
        _masses(_("CO2e by engine"), {label: part.co2e_kg for label, part in engines.items()}),
        _masses(_("CO2e by phase"), {label: part.co2e_kg for label, part in phases.items()}),
        _pollutants(_("Pollutants by engine"), engines),
        _pollutants(_("Pollutants by phase"), phases),
    ]


def _by_ship(rows: Sequence[VoyageEmissions]) -> Chart:
    co2e_kg: dict[str, float] = {}
    for row in rows:
        co2e_kg[ship_label(row)] = co2e_kg.get(ship_label(row), 0) + row.co2e_kg
    # The rank also keeps Vega from taking a name such as "constructor" for its own.
    ranked = enumerate(Counter(co2e_kg).most_common(_MAX_BARS), 1)
    chart = _masses(_("CO2e by ship"), {f"{rank}. {name}": kg for rank, (name, kg) in ranked})
    chart.is_half = False
    if len(co2e_kg) > _MAX_BARS:
        chart.note = _(
            "The {count} that emit most, of {total:,}.", count=_MAX_BARS, total=len(co2e_kg)
        )
    return chart


def _masses(title: str, kg: Mapping[str, float]) -> Chart:
    unit, size = handy_unit(max(kg.values(), default=0), "kg")
    spec = bars(((label, "", mass / size) for label, mass in kg.items()), unit)
    return Chart(title=title, spec=spec, is_half=True)


def _pollutants(title: str, parts: Mapping[str, Emissions]) -> Chart:
    unit, size = handy_unit(sum(part.nox_kg for part in parts.values()), "kg")
    rows = [
        (load.label, label, getattr(part, load.key) / size)
        for load in _POLLUTANTS
        for label, part in parts.items()
    ]
    return _wrapped(Chart(title=title, spec=bars(rows, unit), is_half=True))


def _wrapped(chart: Chart) -> Chart:
    """Break long labels in two, which would otherwise be cut or leave the bars no room.

    A zero-width space marks the break, since the PDF's charts take no control characters.
    """
    for row in chart.spec["data"]["values"]:
        row["label"] = " \u200b".join(wrap(row["label"], _LABEL_LETTERS, break_long_words=False))
    lines = "split(datum.label, ' \u200b')"  # untranslated
    chart.spec["encoding"]["y"]["axis"] = {
        "labelExpr": lines,
        "labelOffset": {"expr": f"-6 * (length({lines}) - 1)"},  # untranslated
        "labelLineHeight": 12,
    }
    return chart
