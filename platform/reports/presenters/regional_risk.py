"""The report of `regional-risk`."""

from typing import Any

from ecomarpol.common.language import N_, _, pgettext
from ecomarpol.estimators.risk.regions.frequency import CAUSES, SHIP_TYPES, ZONES, trend_word
from ecomarpol.estimators.risk.regions.zone_inputs import RegionalRiskInputs
from ecomarpol.estimators.risk.regions.zone_risk import RegionalRiskResult, ZoneFigures, ZoneRisk
from ecomarpol.estimators.tables import one_row
from ecomarpol.gis_layers.geography.zones import zone_outlines
from ecomarpol.platform.reports.features import feature
from ecomarpol.platform.reports.model import (
    Cell,
    Chart,
    Column,
    Figure,
    Link,
    Map,
    Report,
    Section,
    Table,
    Text,
)
from ecomarpol.platform.reports.presenters import _region_parts as parts
from ecomarpol.platform.reports.presenters._outflow import ship_name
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
    return figures + [
        Figure(
            label=label,
            value=value,
            unit=unit,
            note=pgettext("casualties", "Modelled"),
            tone="doubtful",
        )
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

    def cells(zone: ZoneRisk) -> list[tuple[str, str, str, Cell]]:
        is_exposed = zone.ship_years is not None
        return [
            ("", _("Zone"), "", zone.name),
            (observed, pgettext("of events", "Count"), "", zone.casualties),
            (observed, _("A year"), "", zone.per_year),
            (observed, _("95 % low"), "", zone.lo95),
            (observed, _("95 % high"), "", zone.hi95),
            (observed, _("Trend"), "", trend_word(zone.trend)),
            (
                observed,
                pgettext("casualties", "Towed"),
                "%",
                zone.tow_share and zone.tow_share * 100,
            ),
            *(
                (_("With your exposure"), heading, "", value if is_exposed else None)
                for heading, value in (
                    (_("Per ship-year"), zone.per_ship_year),
                    (_("95 % low"), zone.per_ship_year_lo95),
                    (_("95 % high"), zone.per_ship_year_hi95),
                )
            ),
            (modelled, _choice(inputs), "", zone.matching_per_year),
            (modelled, _("Spills"), "", zone.spills_per_year),
            (modelled, _("Oil"), "t", zone.outflow_t_per_year),
            (modelled, _("Cost"), f"{musd}, {result.today_year}", _cost_musd(zone)),
            (modelled, _("Clean-up"), f"{musd}, 1999", _cleanup_musd(zone)),
        ]

    note = _("Observed figures are of all ship types and causes. The cost is by the IMO function.")
    if result.outflow_lo95 is not None and result.outflow_hi95 is not None:
        span = parts.span(result.outflow_lo95, result.outflow_hi95)
        note += " " + _("In all, counting uncertainty puts the oil at {span} t a year.", span=span)
    if result.p_spill_in_10_years is not None:
        chance = result.p_spill_in_10_years * 100
        worded = _("over 99.9") if chance > 99.9 else number(chance)
        note += " " + _("The chance of a spill within ten years is {chance} %.", chance=worded)
    return parts.table_of(_("Zones"), [cells(zone) for zone in result.zones], note)


def _beside_reference(run: Run) -> list[Table]:
    if not run.inputs.ship or run.result.spills_per_year is None:
        return []
    reference = run.estimator.run(run.inputs.model_copy(update={"ship": None})).result
    results = {ship_name(run.inputs.ship): run.result, _("The reference, 68,026 dwt"): reference}
    table = Table(
        title=_("Beside the reference tanker"),
        columns=[
            Column(heading=_("Tanker")),
            Column(heading=_("Spills")),
            Column(heading=_("Oil"), unit="t"),
            Column(heading=_("Cost"), unit=N_("M US$")),
        ],
        rows=[
            [name, one.spills_per_year, one.outflow_t_per_year, _cost_musd(one)]
            for name, one in results.items()
        ],
        note=_("Modelled, a year, with the same casualties for both."),
    )
    return [table]


def _series_table(result: RegionalRiskResult) -> Table:
    headings = (_("Half-year"), _("Months"), _("Casualties"), _("Tows"), _("Casualties a year"))
    return Table(
        title=_("Observed counts by half-year"),
        columns=[Column(heading=heading) for heading in headings],
        rows=[list(one.model_dump().values()) for one in result.half_years],
        is_folded=True,
    )


def _world_tables(result: RegionalRiskResult) -> list[Table]:
    return [
        Table(
            title=title,
            columns=[
                Column(heading=heading),
                Column(heading=_("Casualties")),
                Column(heading=_("Share"), unit="%"),
                Column(heading=_("Per ship-year")),
            ],
            rows=[
                [_(labels[c.name]), c.casualties, c.share * 100, c.per_ship_year] for c in counts
            ],
            note=f"{_('In the chosen period, up to the end of 2009.')} {note}",
            is_folded=True,
        )
        for title, heading, labels, counts, note in (
            (
                _("Observed in the world, by ship type"),
                _("Ship type"),
                SHIP_TYPES,
                result.world_by_ship_type,
                _("The source’s bulk fleet looks too large, so that rate is probably too low."),
            ),
            (
                _("Observed in the world, by cause"),
                _("Cause"),
                CAUSES,
                result.world_by_cause,
                _("Rates are for the fleet of all types."),
            ),
        )
        if counts
    ]
