"""The report of `regional-risk`."""

from collections.abc import Iterator, Mapping
from typing import Any

from ecomarpol.common.language import N_, _, pgettext
from ecomarpol.estimators.risk.regions.frequency import CAUSES, SHIP_TYPES, ZONES, trend_word
from ecomarpol.estimators.risk.regions.zone_inputs import RegionalRiskInputs
from ecomarpol.estimators.risk.regions.zone_risk import (
    RegionalRiskResult,
    WorldCount,
    ZoneFigures,
    ZoneRisk,
)
from ecomarpol.estimators.tables import one_row
from ecomarpol.gis_layers.geography.zones import zone_outlines
from ecomarpol.platform.reports.model import (
    Cell,
    Chart,
    Figure,
    Link,
    Map,
    Report,
    Section,
    Table,
    Text,
    feature,
)
from ecomarpol.platform.reports.presenters import _region_parts as parts
from ecomarpol.platform.reports.presenters._outflow import ship_name
from ecomarpol.platform.reports.presenters._parts import Entry, filled_columns, table_of
from ecomarpol.platform.reports.runs import Run, given_inputs
from ecomarpol.platform.reports.wording import number

_OUTLINE = N_("The project's approximation, not an official boundary")


def present(run: Run) -> Report:
    result: RegionalRiskResult = run.result
    series = parts.rate_chart(
        [(one.period, one.per_year, one.casualties) for one in result.half_years],
        result,
        _("Casualties a year"),
    )
    blocks: list[Any] = [
        _map(result),
        _zone_table(result, run.inputs),
        *_beside_reference(run),
        Text(paragraphs=result.limits, tone="notice"),
        Chart(
            title=_("Observed casualties by half-year: {selection}", selection=result.selection),
            spec=series,
            note=_(parts.RATE_CHART_NOTE),
        ),
        _series_table(result),
        *_world_tables(result),
        Link(
            label=_("Use your own accidents"), estimator="accident-risk", values={"_then": "edit"}
        ),
    ]
    selection = f"{result.selection[0].upper()}{result.selection[1:]}, {result.period}"
    return Report(
        subtitle=f"{selection} · {ship_name(run.inputs.ship)}" if run.inputs.ship else selection,
        figures=_figures(result, run.inputs),
        sections=[Section(blocks=blocks)],
        features=[_feature(zone, result.period) for zone in result.zones],
        inputs=_inputs(run.inputs),
    )


def _feature(zone: ZoneRisk, period: str) -> dict[str, Any]:
    properties = {"zone_id": zone.zone_id, "name": zone.name, "period": period}
    properties |= zone.model_dump() | {"outline": _(_OUTLINE)}
    return feature(zone_outlines()[zone.zone_id], properties) | {"id": zone.zone_id}


def _inputs(inputs: RegionalRiskInputs) -> list[tuple[str, Cell, str]]:
    return [
        *given_inputs(inputs.model_copy(update={"zone_settings": {}})),
        *(
            (f"{_(ZONES[zone_id])}: {label}", value, unit)
            for zone_id, settings in inputs.zone_settings.items()
            for label, value, unit in given_inputs(settings)
        ),
    ]


def _choice(inputs: RegionalRiskInputs) -> str:
    chosen = [SHIP_TYPES.get(inputs.ship_type or ""), CAUSES.get(inputs.cause or "")]
    return ", ".join(_(label) for label in chosen if label).capitalize()


def _figures(result: RegionalRiskResult, inputs: RegionalRiskInputs) -> list[Figure]:
    figures = [
        Figure(
            label=_("Casualties a year"),
            value=result.per_year,
            note=_("Observed; 95 %: {span}", span=parts.span(result.lo95, result.hi95)),
        ),
        parts.trend_figure(result),
    ]
    modelled = [
        (_("{choice}: casualties a year", choice=_choice(inputs)), result.matching_per_year, ""),
        (_("Tanker spills a year"), result.spills_per_year, ""),
        (_("Oil spilled a year"), result.outflow_t_per_year, "t"),
        (
            _("Cost a year ({today_year})", today_year=result.today_year),
            _cost_musd(result),
            N_("M US$"),
        ),
        (_("Clean-up a year (1999)"), _cleanup_musd(result), N_("M US$")),
    ]
    note = pgettext("casualties", "Modelled")
    return figures + [
        Figure(label=label, value=value, unit=unit, note=note, tone="doubtful")
        for label, value, unit in modelled
        if value is not None
    ]


def _cost_musd(zone: ZoneFigures) -> float | None:
    return zone.cost_imo_usd_today_per_year and zone.cost_imo_usd_today_per_year / 1e6


def _cleanup_musd(zone: ZoneFigures) -> float | None:
    return zone.cleanup_usd1999_per_year and zone.cleanup_usd1999_per_year / 1e6


def _map(result: RegionalRiskResult) -> Map:
    most = max(zone.per_year for zone in result.zones)
    is_whole = len(result.zones) == len(ZONES)
    areas, symbols = [], []
    for zone in result.zones:
        row = one_row("casualty_zones", zone_id=zone.zone_id)
        rate = _("Observed: {rate} casualties a year (95 %: {span})", **parts.rate_values(zone))
        lines = [rate, parts.trend_text(zone)]
        if zone.outflow_t_per_year is not None:
            lines.append(
                _(
                    "Modelled: {outflow_t_per_year} t of oil a year",
                    outflow_t_per_year=number(zone.outflow_t_per_year),
                )
            )
        place = float(row["label_lon"]), float(row["label_lat"])
        symbols.append(parts.symbol(place, zone.name, lines, zone, most))
        if not is_whole:
            areas.append(parts.tint(zone_outlines()[zone.zone_id]))
    return Map(
        title=_("Observed casualties a year"),
        features=[*areas, parts.zone_lines(), *symbols],
        bounds=parts.WORLD if is_whole else parts.view_of([one["geometry"] for one in areas]),
        legend=parts.trend_legend(),
        note=parts.circle_note(most, is_zones=True),
    )


def _zone_table(result: RegionalRiskResult, inputs: RegionalRiskInputs) -> Table:
    observed, modelled, musd = pgettext("casualties", "Observed"), _("Modelled, a year"), _("M US$")
    exposed = _("With your exposure")

    def cells(zone: ZoneRisk) -> list[Entry]:
        towed_pct = zone.tow_share and zone.tow_share * 100
        return [
            (_("Zone"), zone.name),
            (pgettext("of events", "Count"), zone.casualties, "", observed),
            (_("A year"), zone.per_year, "", observed),
            (_("95 % low"), zone.lo95, "", observed),
            (_("95 % high"), zone.hi95, "", observed),
            (_("Trend"), trend_word(zone.trend), "", observed),
            (pgettext("casualties", "Towed"), towed_pct, "%", observed),
            (_("Per ship-year"), zone.per_ship_year, "", exposed),
            (_("95 % low"), zone.per_ship_year_lo95, "", exposed),
            (_("95 % high"), zone.per_ship_year_hi95, "", exposed),
            (_choice(inputs), zone.matching_per_year, "", modelled),
            (_("Spills"), zone.spills_per_year, "", modelled),
            (_("Oil"), zone.outflow_t_per_year, "t", modelled),
            (_("Cost"), _cost_musd(zone), f"{musd}, {result.today_year}", modelled),
            (_("Clean-up"), _cleanup_musd(zone), f"{musd}, 1999", modelled),
        ]

    note = _("Observed figures are of all ship types and causes. The cost is by the IMO function.")
    if result.outflow_lo95 is not None and result.outflow_hi95 is not None:
        span = parts.span(result.outflow_lo95, result.outflow_hi95)
        note += " " + _("In all, counting uncertainty puts the oil at {span} t a year.", span=span)
    if result.p_spill_in_10_years is not None:
        chance = result.p_spill_in_10_years * 100
        worded = _("over 99.9") if chance > 99.9 else number(chance)
        note += " " + _("The chance of a spill within ten years is {chance} %.", chance=worded)
    return table_of(
        _("Zones"), filled_columns(map(cells, result.zones)), note=note, is_sortable=True
    )


def _beside_reference(run: Run) -> list[Table]:
    if not run.inputs.ship or run.result.spills_per_year is None:
        return []
    reference = run.estimator.run(run.inputs.model_copy(update={"ship": None})).result
    results = {ship_name(run.inputs.ship): run.result, _("The reference, 68,026 dwt"): reference}
    rows: list[list[Entry]] = [
        [
            (_("Tanker"), name),
            (_("Spills"), one.spills_per_year),
            (_("Oil"), one.outflow_t_per_year, "t"),
            (_("Cost"), _cost_musd(one), N_("M US$")),
        ]
        for name, one in results.items()
    ]
    note = _("Modelled, a year, with the same casualties for both.")
    return [table_of(_("Beside the reference tanker"), rows, note=note)]


def _series_table(result: RegionalRiskResult) -> Table:
    headings = (_("Half-year"), _("Months"), _("Casualties"), _("Tows"), _("Casualties a year"))
    return Table(
        title=_("Observed counts by half-year"),
        columns=[*headings],
        rows=[list(one.model_dump().values()) for one in result.half_years],
        is_folded=True,
    )


def _world_tables(result: RegionalRiskResult) -> Iterator[Table]:
    def table(
        title: str, heading: str, labels: Mapping[str, str], counts: list[WorldCount], note: str
    ) -> Table:
        rows: list[list[Entry]] = [
            [
                (heading, _(labels[one.name])),
                (_("Casualties"), one.casualties),
                (_("Share"), one.share * 100, "%"),
                (_("Per ship-year"), one.per_ship_year),
            ]
            for one in counts
        ]
        note = f"{_('In the chosen period, up to the end of 2009.')} {note}"
        return table_of(title, rows, note=note, is_folded=True)

    if result.world_by_ship_type:
        title = _("Observed in the world, by ship type")
        note = _("The source’s bulk fleet looks too large, so that rate is probably too low.")
        yield table(title, _("Ship type"), SHIP_TYPES, result.world_by_ship_type, note)
        title = _("Observed in the world, by cause")
        note = _("Rates are for the fleet of all types.")
        yield table(title, _("Cause"), CAUSES, result.world_by_cause, note)
