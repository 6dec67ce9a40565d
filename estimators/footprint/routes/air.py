"""Air emissions on a route, with the carbon rules and a second scenario."""

from ecomarpol.common.language import _
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ship.description import Ship
from ecomarpol.estimators.footprint.air.mrv import mrv_warnings
from ecomarpol.estimators.footprint.air.results import AirResult
from ecomarpol.estimators.footprint.routes.description import Route
from ecomarpol.estimators.footprint.routes.plan import Plan, plan_route
from ecomarpol.estimators.footprint.routes.results import (
    RouteAirResult,
    RouteFacts,
    RoutePort,
    Scenario,
)
from ecomarpol.estimators.footprint.routes.sailing import Sailing, sail, sail_unlocated
from ecomarpol.estimators.footprint.routes.scenario import Changes
from ecomarpol.estimators.footprint.rules.panel import RulesPanel, panel_of_air
from ecomarpol.estimators.footprint.rules.scope import eu_scope


def route_air(ship: Ship, route: Route, changes: Changes | None, notes: Notes) -> RouteAirResult:
    plan = plan_route(route, ship, notes)
    sailing, told = _sailed(plan, route, ship, notes)
    notes.warn(*told)
    facts = RouteFacts(
        distance_nm=plan.distance_nm,
        eca_distance_nm=sailing.eca_distance_nm,
        speed_kn=plan.speed_kn,
        departure_date=plan.departure_date,
        ports=[RoutePort.model_validate(port, from_attributes=True) for port in plan.ports],
        narrows=list(dict.fromkeys(name for one in plan.passages for name in one.narrows)),
        stretches=sailing.stretches,
    )
    rules, second = _panel(plan, ship, sailing.air, notes), None
    if changes and changes.model_dump(exclude_none=True):
        second, warnings = _scenario(plan, route, ship, changes, notes)
        notes.warn(*(_("Scenario B: {text}", text=text) for text in warnings if text not in told))
    return RouteAirResult(
        **dict(sailing.air),
        route=facts,
        by_speed=sailing.by_speed,
        rules=rules,
        compare=second,
    )


def _sailed(plan: Plan, route: Route, ship: Ship, notes: Notes) -> tuple[Sailing, list[str]]:
    """Return the warnings apart, so that they can be told by scenario."""
    notes = notes.with_own_warnings()
    if plan.is_located:
        sailing = sail(plan, ship, notes)
    else:
        eca_share = notes.number("eca_percent", route.eca_percent) / 100
        sailing = sail_unlocated(plan, ship, eca_share, notes)
    notes.warn(*mrv_warnings(ship, sailing.air))
    return sailing, notes.warnings


def _panel(plan: Plan, ship: Ship, air: AirResult, notes: Notes) -> RulesPanel:
    countries = [port.country for port in plan.ports]
    scope = eu_scope(countries, [passage.distance_nm for passage in plan.passages])
    return panel_of_air(ship, air, int(plan.departure_date[:4]), scope, notes)


def _scenario(
    plan: Plan, route: Route, ship: Ship, changes: Changes, notes: Notes
) -> tuple[Scenario, list[str]]:
    ship = changes.applied_to(ship, prefix="compare.")
    plan = plan.at_speed(changes.speed_kn or plan.speed_kn)
    sailing, warnings = _sailed(plan, route, ship, notes)
    scenario = Scenario(
        **dict(sailing.air),
        speed_kn=plan.speed_kn,
        by_speed=sailing.by_speed,
        rules=_panel(plan, ship, sailing.air, notes),
    )
    return scenario, warnings
