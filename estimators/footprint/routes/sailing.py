"""One ship's air emissions on a plan, and the same voyage at other speeds."""

from dataclasses import dataclass

import numpy as np
import shapely

from ecomarpol.common.arrays import Floats, groups
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ship.description import Ship
from ecomarpol.estimators.footprint.air.machinery import Machinery
from ecomarpol.estimators.footprint.air.model import AirModel, Operation
from ecomarpol.estimators.footprint.air.phases import BERTH, PHASES
from ecomarpol.estimators.footprint.air.results import AirResult, Emissions
from ecomarpol.estimators.footprint.air.rules import Rules, unlocated_sulphur_limit_pct
from ecomarpol.estimators.footprint.air.totals import AirTotals
from ecomarpol.estimators.footprint.along_track.air import AirAlongTrack, AirLegs
from ecomarpol.estimators.footprint.routes.plan import Plan
from ecomarpol.estimators.footprint.routes.results import AtSpeed, Stretch
from ecomarpol.gis_layers.geography.geodesy import wrapped

_SPEED_SHARES = np.arange(0.3, 1.21, 0.05)  # of the design speed
_LINE_TOLERANCE_DEG = 0.0002
_LONGEST_LINE_STEP_DEG = 30


@dataclass(frozen=True)
class Sailing:
    air: AirResult
    by_speed: list[AtSpeed]
    eca_distance_nm: float
    stretches: list[Stretch]


def sail(plan: Plan, ship: Ship, notes: Notes) -> Sailing:
    year = int(plan.departure_date[:4])
    model = AirModel(Machinery.of(ship, notes, voyage_year=year), notes)
    along = AirAlongTrack(plan.track, ship, notes)
    blocks = [along.add(legs) for legs in plan.track.logged_legs()]
    operations = [operation for block in blocks for _, operation in block.operations]
    stretches = _stretches(plan, blocks)
    eca_nm = sum(one.distance_nm for one in stretches if one.in_sox_eca)
    return Sailing(along.finish(), _by_speed(plan, model, operations), eca_nm, stretches)


def sail_unlocated(plan: Plan, ship: Ship, eca_share: float, notes: Notes) -> Sailing:
    """Without a place the phases are as planned, and each has the same share in a sulphur ECA."""
    year, legs = int(plan.departure_date[:4]), plan.legs
    model = AirModel(Machinery.of(ship, notes, voyage_year=year), notes)
    shares = {"global": 1 - eca_share, "baltic": eca_share}
    operations = [
        model.operate(
            PHASES[phase],
            Rules(unlocated_sulphur_limit_pct(plan.departure_date, notes, in_eca=area != "global")),
            legs.hours[members] * share,
            legs.speed_kn[members],
        )
        for phase, members in groups(legs.phase)
        for area, share in shares.items()
        if share
    ]
    totals = _totals(operations)
    notes.warn(*totals.warnings())
    eca_nm = eca_share * plan.distance_nm
    return Sailing(totals.result(), _by_speed(plan, model, operations), eca_nm, [])


def _totals(operations: list[Operation]) -> AirTotals:
    totals = AirTotals()
    for operation in operations:
        totals.add(operation)
    return totals


def _by_speed(plan: Plan, model: AirModel, operations: list[Operation]) -> list[AtSpeed]:
    """Leave out other speeds at which the engine is capped or counts as off: both flatter."""
    speeds_kn = np.round(_SPEED_SHARES * model.machinery.design_speed_kn, 1)
    points = []
    for speed_kn in np.union1d(speeds_kn[speeds_kn > plan.manoeuvring_kn], plan.speed_kn):
        again = [_at_speed(model, one, plan.speed_kn, speed_kn) for one in operations]
        is_met = np.concatenate(
            [(one.main_load == one.demanded_load)[one.speed_kn == speed_kn] for one in again]
        )
        if speed_kn == plan.speed_kn or (len(is_met) and is_met.all()):
            points.append(AtSpeed(speed_kn=speed_kn, **dict(_totals(again).result())))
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
