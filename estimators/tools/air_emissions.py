"""`air-emissions`: fuel and exhaust, on a route, for stated segments or along a log."""

import math
from typing import Annotated, Self

import numpy as np
from pydantic import model_validator

from ecomarpol.common.errors import InvalidInput, refusal
from ecomarpol.common.language import _
from ecomarpol.estimators.core.estimator import Estimator, LogInputs, check_plan, covered_s
from ecomarpol.estimators.core.inputs import Inputs, choice, field
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ship import Ship
from ecomarpol.estimators.core.typical import sea_speed_kn, ship_warnings
from ecomarpol.estimators.footprint.air.conditions import PHASES, Phase, Rules
from ecomarpol.estimators.footprint.air.machinery import Machinery
from ecomarpol.estimators.footprint.air.model import AirModel
from ecomarpol.estimators.footprint.air.mrv_check import mrv_warnings
from ecomarpol.estimators.footprint.air.totals import AirResult, AirTotals
from ecomarpol.estimators.footprint.air_legs import AirAlongTrack
from ecomarpol.estimators.footprint.places.dry_land import warn_of_dry_land
from ecomarpol.estimators.footprint.routes.air import RouteAirResult, route_air
from ecomarpol.estimators.footprint.routes.description import Changes, Route
from ecomarpol.estimators.methods.air_emissions import PHASE_CODES
from ecomarpol.gis_layers import Track

_MAX_HOURS, _MAX_SPEED_KN = 1e6, 100


class Segment(Inputs):
    """A stretch at one speed. Any two of hours, distance and speed give the third."""

    phase: Annotated[
        str,
        choice("Phase", "What the ship is doing.", {phase.key: phase.label for phase in PHASES}),
    ]
    hours: Annotated[
        float | None,
        field("Duration", "Required at berth and at anchor.", unit="h", ge=0, le=_MAX_HOURS),
    ] = None
    distance_nm: Annotated[
        float | None, field("Distance", "Sailed in this segment.", unit="nm", ge=0, le=1e7)
    ] = None
    speed_kn: Annotated[
        float | None,
        field("Speed", "Typical of the ship unless given.", unit="kn", ge=0, le=_MAX_SPEED_KN),
    ] = None
    draught_ratio: Annotated[
        float | None, field("Draught ratio", "Actual over design draught.", ge=0.1, le=1.5)
    ] = None
    sulphur_limit_pct: Annotated[
        float | None,
        field("Sulphur limit", "Without one, fuels burn as entered.", unit="%", ge=0, le=5),
    ] = None
    tier3: Annotated[bool, field("Tier III", "A Tier III ship inside a NOx ECA.")] = False

    @property
    def kind(self) -> Phase:
        return PHASES[PHASE_CODES[self.phase]]

    @model_validator(mode="after")
    def _check_motion(self) -> Self:
        hours, distance_nm, speed_kn = self.hours, self.distance_nm, self.speed_kn
        if hours is None and not self.kind.is_under_way:
            raise InvalidInput(_("Is required at berth and at anchor."), field="hours")
        if hours is None and distance_nm is None:
            raise InvalidInput(_("Is required, unless hours are given."), field="distance_nm")
        if distance_nm is None:
            return self
        if hours is not None and speed_kn is not None:
            if not math.isclose(hours * speed_kn, distance_nm, rel_tol=0.01):
                message = _(
                    "Disagrees with hours and speed, which make {distance:.4g} nm. Give any two "
                    "of the three.",
                    distance=hours * speed_kn,
                )
                raise InvalidInput(message, field="distance_nm")
        elif hours is not None and distance_nm > hours * _MAX_SPEED_KN:
            message = _(
                "Is too short: the distance would take over {speed} kn.", speed=_MAX_SPEED_KN
            )
            raise InvalidInput(message, field="hours")
        elif speed_kn is not None and distance_nm > speed_kn * _MAX_HOURS:
            raise InvalidInput(_("Is too low ever to cover the distance."), field="speed_kn")
        return self

    def hours_and_speed_kn(self, ship: Ship, notes: Notes) -> tuple[float, float]:
        if self.speed_kn is not None:
            speed_kn = self.speed_kn
        elif self.hours is not None and self.distance_nm is not None:
            speed_kn = self.distance_nm / self.hours if self.hours else 0
        elif self.phase == "sea":
            speed_kn = sea_speed_kn(ship, notes)
        else:
            speed_kn = notes.coefficient("manoeuvring_speed_kn") if self.kind.is_under_way else 0
        if self.hours is not None:
            return self.hours, speed_kn
        return (self.distance_nm / speed_kn if self.distance_nm else 0), speed_kn


class AirInputs(LogInputs):
    ship: Ship
    segments: Annotated[
        list[Segment] | None,
        field("Segments", "The voyage, in place of a route.", min_length=1, max_length=10_000),
    ] = None
    route: Route | None = None
    compare: Changes | None = None

    @model_validator(mode="after")
    def _check_one_voyage(self) -> Self:
        if self.route and self.segments:
            raise InvalidInput(_("Give either a route or segments."), field="route")
        if self.compare and not self.route:
            raise InvalidInput(_("A second scenario needs a route."), field="compare")
        return self


def _from_segments(ship: Ship, segments: list[Segment], notes: Notes) -> AirResult:
    model, totals = AirModel(Machinery.of(ship, notes), notes, "study"), AirTotals()
    for segment in segments:
        hours, speed_kn = np.array([segment.hours_and_speed_kn(ship, notes)], float).T
        limit_pct = math.inf if segment.sulphur_limit_pct is None else segment.sulphur_limit_pct
        rules = Rules(limit_pct, segment.tier3)
        totals.add(model.operate(segment.kind, rules, hours, speed_kn, segment.draught_ratio))
    totals.tell(notes)
    return totals.result()


def _compute(inputs: AirInputs, track: Track | None, notes: Notes) -> AirResult:
    if not (inputs.route or inputs.segments or track):
        raise refusal("segments", _("Is required, unless a log or a route is given."))
    plan = ["route", *["compare"] * bool(inputs.compare)] if inputs.route else ["segments"]
    check_plan(inputs, plan, track, notes)
    notes.warn(*ship_warnings(inputs.ship))
    if track is None and inputs.route:
        return route_air(inputs.ship, inputs.route, inputs.compare, notes)
    if track is None:
        air = _from_segments(inputs.ship, inputs.segments or [], notes)
    else:
        air = _from_track(inputs.ship, track, notes)
    notes.warn(*mrv_warnings(inputs.ship, air))
    return air


def _from_track(ship: Ship, track: Track, notes: Notes) -> AirResult:
    warn_of_dry_land(track, notes)
    air = AirAlongTrack(track, ship, notes)
    if covered_s(track, notes):
        for legs in track.logged_legs():
            air.add(legs)
    return air.finish()


AIR_EMISSIONS = Estimator(
    name="air-emissions",
    title="Air emissions",
    summary="Fuel, greenhouse gases and air pollutants by the Fourth IMO GHG Study.",
    input_model=AirInputs,
    result_model=RouteAirResult,
    compute=_compute,
    example={
        "ship": {
            "ship_type": "ferry_ropax",
            "size": 18500,
            "build_year": 2011,
            "main_kw": 32000,
            "design_speed_kn": 25.5,
            "main_rpm": 600,
            "main_fuel": "VLSFO",
            "aux_fuel": "MGO",
        },
        "segments": [
            {"phase": "sea", "distance_nm": 125, "speed_kn": 21, "sulphur_limit_pct": 0.1},
            {"phase": "manoeuvring", "distance_nm": 5, "speed_kn": 5, "sulphur_limit_pct": 0.1},
            {"phase": "berth", "hours": 3, "sulphur_limit_pct": 0.1},
        ],
    },
)
