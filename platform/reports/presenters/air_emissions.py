"""Air emissions of one ship: on a route, with a second scenario, or from segments or a log."""

from collections.abc import Iterator
from datetime import date

from ecomarpol.common.language import _, format_number, pgettext
from ecomarpol.estimators import Ship
from ecomarpol.estimators.core.loads import AIR_LOADS
from ecomarpol.estimators.core.ship_classes import fuel_code
from ecomarpol.estimators.footprint.air.totals import AirResult, Emissions
from ecomarpol.estimators.footprint.routes.air import RouteAirResult, RouteFacts, Scenario
from ecomarpol.estimators.footprint.routes.description import Changes
from ecomarpol.platform.reports import amounts
from ecomarpol.platform.reports.model import Block, Cell, Figure, Link, Report, Section, Table
from ecomarpol.platform.reports.presenters._air_charts import (
    EMISSIONS,
    air_range_table,
    air_table,
    chart_sections,
    speed_charts,
)
from ecomarpol.platform.reports.presenters._parts import Entry, table_of
from ecomarpol.platform.reports.presenters._route_map import (
    route_features,
    route_map,
    route_values,
    stretch_name,
)
from ecomarpol.platform.reports.rules import compared_rows, scenario_sections
from ecomarpol.platform.reports.runs import Run, given_inputs
from ecomarpol.platform.reports.wording import (
    cell_text,
    duration,
    handy_unit,
    number,
    type_and_size,
)

_BY_KEY = {load.key: load for load in AIR_LOADS}


def present(run: Run) -> Report:
    air: AirResult = run.result
    ship: Ship = run.inputs.ship
    flag = amounts.unconfirmed_flag(run.estimate.assumptions, "air-emissions")
    taken = _("in {duration}", duration=duration(air.hours * 3600))
    report = Report(
        title=_("Air emissions: {name}", name=ship.name) if ship.name else "",
        subtitle=type_and_size(ship),
        figures=[
            Figure(label=_("Distance"), value=air.distance_nm, unit="nm", note=taken),
            *amounts.headline_figures(
                map(_BY_KEY.__getitem__, EMISSIONS), dict(air), run.estimate.assumptions, air.ranges
            ),
        ],
        sections=[Section(blocks=[air_table(air, flag)]), *chart_sections(air)],
    )
    if air.ranges:
        report.sections[0].blocks.insert(0, air_range_table(air, run.estimate.assumptions))
    if isinstance(air, RouteAirResult) and air.route:
        _add_route(report, run, air, air.route)
    return report


def _add_route(report: Report, run: Run, air: RouteAirResult, route: RouteFacts) -> None:
    names = [
        p.shown_name if p.country == "GR" else f"{p.shown_name} ({p.country or '?'})"
        for p in route.ports
    ]
    way = " – ".join(names) or f"{number(route.distance_nm, 6)} nm"
    speed = f"{number(route.speed_kn)} kn"
    if run.inputs.route.speed_kn is None:
        speed = _("{speed} (automatic)", speed=speed)
    report.subtitle = _(
        "{way} at {speed} · {ship} · leaving {day}",
        way=way,
        speed=speed,
        ship=report.subtitle,
        day=date.fromisoformat(route.departure_date),
    )
    report.inputs = _inputs(run)
    scenarios = {_("A: as entered"): (route.speed_kn, air.by_speed or [])}
    lead = [Section(blocks=[route_map(route)])] if route.ports else []
    if other := air.compare:
        changes = ", ".join(_changes(run))
        scenarios[_("B: changed")] = (other.speed_kn, other.by_speed)
        table = _comparison(air, route, other, changes)
        lead.append(Section(heading=_("Two scenarios"), blocks=[table]))
        report.sections[0].heading = _("Scenario A in full")
        report.subtitle += f" · {_('changes from scenario A to B')}"
        table.tag = amounts.unconfirmed_flag(run.estimate.assumptions, "air-emissions")
        report.figures = _differences(air, route, other, is_doubtful=bool(table.tag))
    if route.ports:
        report.sections[0].blocks.append(_stretch_table(route))
        report.features = route_features(route)
        lead[-1].blocks.append(_footprint_link(run))
    by_speed: list[Block] = [*speed_charts(scenarios), _speed_table(air)]
    report.sections = [
        *lead,
        *report.sections,
        Section(heading=_("Against speed"), blocks=by_speed),
    ]
    if air.rules:
        report.sections += scenario_sections(air.rules, air.compare.rules if air.compare else None)


def _differences(
    air: AirResult, route: RouteFacts, other: Scenario, *, is_doubtful: bool
) -> list[Figure]:
    """Lead with what scenario B changes."""
    if other.speed_kn == route.speed_kn:
        figures = [Figure(label=_("Distance"), value=air.distance_nm, unit="nm")]
        keys = ["fuel_kg", *EMISSIONS]
    else:
        figures = [
            _difference(_("Speed at sea"), route.speed_kn, other.speed_kn, "kn"),
            _difference(pgettext("duration", "Time"), air.hours, other.hours, "h"),
        ]
        keys = ["fuel_kg", "co2e_kg", "nox_kg", "sox_kg"]
    for one in map(_BY_KEY.__getitem__, keys):
        figure = _difference(one.label, getattr(air, one.key), getattr(other, one.key), one.unit)
        if is_doubtful:
            figure.note, figure.tone = _("{range}; unconfirmed", range=figure.note), "unconfirmed"
        figures.append(figure)
    return figures


def _difference(label: str, first: float, second: float, unit: str) -> Figure:
    unit, size = handy_unit(max(first, second), unit)
    change = _change_pct(first, second)
    return Figure(
        label=label,
        value=format_number(change, "+,.1f").replace("-", "−") if change else change,
        unit="%",
        note=_(
            "from {first} to {second} {unit}",
            first=number(first / size),
            second=number(second / size),
            unit=unit,
        ),
    )


def _footprint_link(run: Run) -> Link:
    """Carry the last scenario to the page that adds the discharges to the sea."""
    inputs, label = run.inputs, _("Add the discharges to the sea")
    if changes := run.result.compare and inputs.compare:
        route = inputs.route.model_copy(update={"speed_kn": run.result.compare.speed_kn})
        ship = changes.applied_to(inputs.ship, prefix="compare.")
        inputs = inputs.model_copy(update={"route": route, "ship": ship})
        label = _("Add the discharges to the sea, for scenario B")
    return Link(label=label, estimator="route-footprint", values=route_values(inputs))


def _inputs(run: Run) -> list[tuple[str, Cell, str]]:
    given = list(given_inputs(run.inputs.model_copy(update={"compare": None})))
    changes = _given_changes(run.inputs.compare) if run.inputs.compare else []
    return given + [(_("Scenario B: {text}", text=label), v, unit) for label, v, unit in changes]


def _given_changes(changes: Changes) -> list[tuple[str, Cell, str]]:
    if changes.abatement != []:
        return list(given_inputs(changes))
    others = given_inputs(changes.model_copy(update={"abatement": None}))
    return [*others, (_("Abatement"), pgettext("abatement", "None"), "")]


def _changes(run: Run) -> list[str]:
    return [
        f"{label[0].lower()}{label[1:]}: {cell_text(value)} {unit}".strip()
        for label, value, unit in _given_changes(run.inputs.compare)
    ]


def _comparison(air: RouteAirResult, route: RouteFacts, other: Scenario, changes: str) -> Table:
    rows: list[list[Cell]] = [
        [_("Speed at sea (kn)"), route.speed_kn, other.speed_kn],
        [_("Time (h)"), air.hours, other.hours],
        [_("Fuels burnt"), *(", ".join(_fuels(one)) for one in (air, other))],
        *compared_rows(air.rules, other.rules),
        *amounts.quantity_rows(AIR_LOADS, [dict(air), dict(other)]),
    ]
    headings = (_("Quantity"), _("A: as entered"), _("B: changed"))
    return Table(
        title=_("Side by side"),
        columns=[*headings, (pgettext("difference", "Change"), "%")],
        rows=[[*row, _change_pct(row[1], row[2])] for row in rows],
        note=_(
            "B has {changes}. Only FuelEU counts the making of the fuel, and nothing counts that "
            "of the shore power.",
            changes=changes,
        ),
    )


def _fuels(air: AirResult) -> list[str]:
    return [fuel_code(fuel) for fuel, kg in air.fuel_by_type_kg.items() if kg]


def _change_pct(first: Cell, second: Cell) -> float | None:
    if isinstance(first, float) and isinstance(second, float) and first:
        return round(100 * (second / first - 1), 1) + 0.0
    return None


def _amounts(part: Emissions, hours: float) -> list[Entry]:
    return [
        (pgettext("duration", "Time"), hours, "h"),
        (_("Fuel"), part.fuel_kg / 1000, "t"),
        ("CO₂e", part.co2e_kg / 1000, "t"),
        *((one, getattr(part, f"{one.lower()}_kg"), "kg") for one in ("SOx", "NOx", "PM10")),
    ]


def _stretch_table(route: RouteFacts) -> Table:
    sides = {True: pgettext("area", "Inside"), False: pgettext("area", "Outside")}
    rows: Iterator[list[Entry]] = (
        [
            (_("Stretch"), stretch_name(route, one)),
            (_("Sulphur ECA"), sides[one.in_sox_eca]),
            (_("Distance"), one.distance_nm, "nm"),
            *_amounts(one, one.hours),
        ]
        for one in route.stretches
    )
    return table_of(_("Along the route"), rows)


def _speed_table(air: RouteAirResult) -> Table:
    title = _("Scenario A at each speed") if air.compare else _("At each speed")
    rows: Iterator[list[Entry]] = (
        [(_("Speed at sea"), one.speed_kn, "kn"), *_amounts(one, one.hours)]
        for one in air.by_speed or []
    )
    return table_of(title, rows, is_folded=True)
