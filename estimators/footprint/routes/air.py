"""Air emissions on a route, with the carbon rules and a second scenario."""

from dataclasses import dataclass

import numpy as np
import shapely
from pydantic import Field
from pydantic.json_schema import SkipJsonSchema

from ecomarpol.common.arrays import Floats, groups
from ecomarpol.common.language import _, in_readers_language
from ecomarpol.estimators.core.calls import PortCall
from ecomarpol.estimators.core.estimate import Result
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ship import Ship
from ecomarpol.estimators.footprint.air.conditions import (
    BERTH,
    PHASES,
    Rules,
    unlocated_sulphur_limit_pct,
)
from ecomarpol.estimators.footprint.air.machinery import Machinery
from ecomarpol.estimators.footprint.air.model import AirModel, Operation
from ecomarpol.estimators.footprint.air.mrv_check import mrv_warnings
from ecomarpol.estimators.footprint.air.totals import (
    AirResult,
    AirTotals,
    Emissions,
    TimedEmissions,
)
from ecomarpol.estimators.footprint.air_legs import AirAlongTrack, AirLegs, warn_if_unbuilt
from ecomarpol.estimators.footprint.carbon.legs import FuelMeter
from ecomarpol.estimators.footprint.carbon.rules import RulesPanel
from ecomarpol.estimators.footprint.routes.description import Changes, Route
from ecomarpol.estimators.footprint.routes.plan import Plan, plan_route, unlocated_berth_limit_pct
from ecomarpol.gis_layers.geography.geodesy import wrapped
from ecomarpol.gis_layers.tracks.track import Legs

_SPEED_SHARES = np.arange(0.3, 1.21, 0.05)  # of the design speed
_LINE_TOLERANCE_DEG = 0.0002
_LONGEST_LINE_STEP_DEG = 30


class RoutePort(Result):
    id: str | None = Field(None, description="Null in older results")
    name: str
    locode: str | None
    country: str | None
    lon: float
    lat: float
    source: str
    name_el: SkipJsonSchema[str | None] = Field(None, exclude=True)

    @property
    def shown_name(self) -> str:
        return in_readers_language(self.name, self.name_el)


class Stretch(TimedEmissions):
    """A stay at berth, or a part of a passage that is all inside or all outside a sulphur ECA."""

    passage: int = Field(description="It starts from this entry of `ports`")
    is_at_berth: bool
    in_sox_eca: bool
    line: list[tuple[float, float]] = Field(description="Longitude and latitude; one at berth")


class RouteFacts(Result):
    distance_nm: float
    eca_distance_nm: float = Field(description="Inside a sulphur ECA that is in force")
    speed_kn: float = Field(description="At sea")
    departure_date: str
    ports: list[RoutePort] = Field(description="Empty for a distance, as is `stretches`")
    port_calls: list[PortCall] = Field(default_factory=list, description="One for each of `ports`")
    narrows: list[str] = Field(description="The canals and narrow straits that it takes")
    stretches: list[Stretch]


class AtSpeed(Emissions):
    speed_kn: float
    hours: float


class Scenario(AirResult):
    speed_kn: float
    by_speed: list[AtSpeed]
    rules: RulesPanel


class RouteAirResult(AirResult):
    """The last four are given for a route only."""

    route: RouteFacts | None = None
    by_speed: list[AtSpeed] | None = Field(
        None, description="The whole voyage at other speeds, within the main engine's range"
    )
    rules: RulesPanel | None = None
    compare: Scenario | None = Field(None, description="The second scenario, if one was asked for")


@dataclass(frozen=True)
class Sailing:
    air: AirResult
    by_speed: list[AtSpeed]
    eca_distance_nm: float
    stretches: list[Stretch]
    meter: FuelMeter


def route_air(ship: Ship, route: Route, changes: Changes | None, notes: Notes) -> RouteAirResult:
    plan = plan_route(route, ship, notes)
    top_kn = _top_speed_kn(plan, ship, changes, notes)
    sailing = _sailed(plan, route, ship, notes, top_kn)
    facts = RouteFacts(
        distance_nm=plan.distance_nm,
        eca_distance_nm=sailing.eca_distance_nm,
        speed_kn=plan.speed_kn,
        departure_date=plan.departure_date,
        ports=[RoutePort.model_validate(port, from_attributes=True) for port in plan.ports],
        port_calls=[call.made_by(ship) for call in plan.calls],
        narrows=list(dict.fromkeys(name for one in plan.passages for name in one.narrows)),
        stretches=sailing.stretches,
    )
    rules, second = sailing.meter.panel(ship, plan.berths, notes), None
    if changes and changes.model_dump(exclude_none=True):
        own = notes.with_own_warnings()
        second = _scenario(plan, route, ship, changes, own, top_kn)
        notes.retell(own, lambda text: _("Scenario B: {text}", text=text))
        if sailing.air.capped_load_hours or second.capped_load_hours:
            notes.warn_first(_("The two scenarios are not compared, since a speed is impossible."))
            second = None
    return RouteAirResult(
        **dict(sailing.air),
        route=facts,
        by_speed=sailing.by_speed,
        rules=rules,
        compare=second,
    )


def _top_speed_kn(plan: Plan, ship: Ship, changes: Changes | None, notes: Notes) -> float:
    """Both scenarios and the curve against speed are of one ship, which makes the faster speed."""
    other_kn = (changes.speed_kn if changes else None) or 0
    if other_kn <= plan.speed_kn:
        return plan.speed_kn
    trial = Notes("", notes.overrides)
    is_possible = AirModel(Machinery.of(ship, trial), trial).fitted(other_kn) is not None
    return other_kn if is_possible else plan.speed_kn


def _sailed(plan: Plan, route: Route, ship: Ship, notes: Notes, top_kn: float) -> Sailing:
    if plan.is_located:
        sailing = sail(plan, ship, notes, top_kn)
    else:
        eca_share = notes.number("eca_percent", route.eca_percent) / 100
        sailing = sail_unlocated(plan, ship, eca_share, notes, top_kn)
    notes.warn(*mrv_warnings(ship, sailing.air))
    return sailing


def _scenario(
    plan: Plan, route: Route, ship: Ship, changes: Changes, notes: Notes, top_kn: float
) -> Scenario:
    ship = changes.applied_to(ship, prefix="compare.")
    plan = plan.at_speed(changes.speed_kn or plan.speed_kn)
    sailing = _sailed(plan, route, ship, notes, max(top_kn, plan.speed_kn))
    return Scenario(
        **dict(sailing.air),
        speed_kn=plan.speed_kn,
        by_speed=sailing.by_speed,
        rules=sailing.meter.panel(ship, plan.berths, notes),
    )


def meter_plan(meter: FuelMeter, plan: Plan, legs: Legs, air: AirLegs) -> None:
    kind = 2 * plan.legs.passage + (plan.legs.phase == BERTH)
    meter.add(legs.start_s, legs.duration_s, kind[legs.index], air.operations)


def sail(plan: Plan, ship: Ship, notes: Notes, top_kn: float) -> Sailing:
    year = int(plan.departure_date[:4])
    model = AirModel(Machinery.of(ship, notes, voyage_year=year), notes, top_kn=top_kn)
    along = AirAlongTrack(plan.track, ship, notes, top_kn=top_kn)
    blocks, meter = [], FuelMeter(plan.track, notes)
    for legs in plan.track.logged_legs():
        blocks.append(block := along.add(legs))
        meter_plan(meter, plan, legs, block)
    operations = [operation for block in blocks for _, operation in block.operations]
    stretches = _stretches(plan, blocks)
    eca_nm = sum(one.distance_nm for one in stretches if one.in_sox_eca)
    return Sailing(along.finish(), _by_speed(plan, model, operations), eca_nm, stretches, meter)


def sail_unlocated(
    plan: Plan, ship: Ship, eca_share: float, notes: Notes, top_kn: float
) -> Sailing:
    """Without a place the phases are as planned, and each has the same share in a sulphur ECA."""
    year, legs = int(plan.departure_date[:4]), plan.legs
    model = AirModel(Machinery.of(ship, notes, voyage_year=year), notes, top_kn=top_kn)
    warn_if_unbuilt(ship, year, notes)
    day, placed = plan.departure_date, []
    for phase, members in groups(legs.phase):
        for in_eca, share in ((False, 1 - eca_share), (True, eca_share)):
            if share:
                limit_pct = unlocated_sulphur_limit_pct(day, notes, in_eca=in_eca)
                if phase == BERTH and "shore_power" not in ship.abatement:
                    limit_pct = min(limit_pct, unlocated_berth_limit_pct(day, notes))
                hours, speed_kn = legs.hours[members] * share, legs.speed_kn[members]
                placed.append(
                    (members, model.operate(PHASES[phase], Rules(limit_pct), hours, speed_kn))
                )
    meter, time_s = FuelMeter(plan.track, notes), plan.track.time_s
    meter.add(time_s[:-1], np.diff(time_s), legs.phase, placed)
    operations = [operation for _members, operation in placed]
    totals = _totals(operations)
    totals.tell(notes)
    eca_nm = eca_share * plan.distance_nm
    return Sailing(totals.result(), _by_speed(plan, model, operations), eca_nm, [], meter)


def _totals(operations: list[Operation], *, is_ranged: bool = True) -> AirTotals:
    totals = AirTotals(is_ranged=is_ranged)
    for operation in operations:
        totals.add(operation)
    return totals


def _by_speed(plan: Plan, model: AirModel, operations: list[Operation]) -> list[AtSpeed]:
    """Leave out other speeds that the ship cannot make, or at which its engine counts as off."""
    speeds_kn = np.round(_SPEED_SHARES * model.machinery.design_speed_kn, 1)
    points = []
    for speed_kn in np.union1d(speeds_kn[speeds_kn > plan.manoeuvring_kn], plan.speed_kn):
        again = [_at_speed(model, one, plan.speed_kn, speed_kn) for one in operations]
        is_met = np.concatenate([one.is_met[one.speed_kn == speed_kn] for one in again])
        if speed_kn == plan.speed_kn or (len(is_met) and is_met.all()):
            points.append(
                AtSpeed(speed_kn=speed_kn, **dict(_totals(again, is_ranged=False).result()))
            )
    return points


def _at_speed(model: AirModel, done: Operation, old_kn: float, new_kn: float) -> Operation:
    """Sail again what was sailed at the old speed. The places, and so the rules, stay."""
    speeds_kn, kind = np.unique(done.speed_kn, return_inverse=True)
    hours: Floats = np.bincount(kind, done.hours).astype(float)
    is_cruising = speeds_kn == old_kn
    hours = np.where(is_cruising, hours * old_kn / new_kn, hours)
    speeds_kn = np.where(is_cruising, new_kn, speeds_kn)
    return model.operate(done.phase, done.rules, hours, speeds_kn)


def _stretches(plan: Plan, blocks: list[AirLegs]) -> list[Stretch]:
    legs, track, per_block = plan.legs, plan.track, [block.amounts() for block in blocks]
    amounts = {n: np.concatenate([one[n] for one in per_block]) for n in Emissions.model_fields}
    amounts |= {"hours": legs.hours, "distance_nm": legs.hours * legs.speed_kn}
    in_eca, is_berth = np.concatenate([one.in_sox_eca for one in blocks]), legs.phase == BERTH
    starts = np.flatnonzero(np.diff(legs.passage * 4 + is_berth * 2 + in_eca, prepend=-1))
    lon_lat = np.column_stack([track.lon, track.lat])
    return [
        Stretch(
            passage=legs.passage[start],
            is_at_berth=is_berth[start],
            in_sox_eca=in_eca[start],
            line=_drawn(lon_lat[start : start + 1 if is_berth[start] else stop + 1]),
            **{name: column[start:stop].sum() for name, column in amounts.items()},
        )
        for start, stop in zip(starts, [*starts[1:], len(in_eca)], strict=True)
    ]


def _drawn(lon_lat: Floats) -> list[tuple[float, float]]:
    lon, lat = lon_lat.T
    if len(lon) > 1:
        line = shapely.LineString(np.column_stack([np.unwrap(lon, period=360), lat]))
        line = line.simplify(_LINE_TOLERANCE_DEG, preserve_topology=False).segmentize(
            _LONGEST_LINE_STEP_DEG
        )
        lon, lat = shapely.get_coordinates(line).T
    return list(zip(wrapped(lon).round(5).tolist(), lat.round(5).tolist(), strict=True))
