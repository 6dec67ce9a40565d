"""`scrubber`: scrubber water, with its metals and PAHs."""

from functools import partial
from typing import Annotated, ClassVar

import numpy as np

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import _
from ecomarpol.common.units import H_PER_DAY
from ecomarpol.estimators.core import fields, typical
from ecomarpol.estimators.core.estimator import Estimator, FromShip, is_planned
from ecomarpol.estimators.core.inputs import choice, field
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ranges import with_ranges
from ecomarpol.estimators.core.ship import Ship
from ecomarpol.estimators.footprint.air.conditions import PHASES, Rules
from ecomarpol.estimators.footprint.air.machinery import Machinery
from ecomarpol.estimators.footprint.air.model import AirModel
from ecomarpol.estimators.footprint.air_legs import AirAlongTrack
from ecomarpol.estimators.footprint.discharges.scrubber import (
    MODES,
    ScrubberResult,
    mode_of,
    scrubber_water,
)
from ecomarpol.estimators.footprint.voyage_inputs import VoyageInputs
from ecomarpol.estimators.methods.air_emissions import PHASE_CODES
from ecomarpol.gis_layers import Track


def _mode(ship: Ship, notes: Notes) -> str:
    if not (mode := mode_of(ship, notes)):
        raise InvalidInput(
            _("Is required, since the ship's abatement has no scrubber."), field="mode"
        )
    return mode


class ScrubberInputs(VoyageInputs):
    # A ship's power in use depends on the voyage, so `_compute` works it out.
    FROM_SHIP: ClassVar[FromShip] = {"mode": _mode, "power_kw": lambda _ship, _notes: 0}

    mode: Annotated[
        str, choice("Kind of scrubber", "A closed loop lets out far less, but stronger.", MODES)
    ]
    power_kw: Annotated[
        float,
        field(
            "Power in use",
            "Mean, of all scrubbed engines together; not their installed power.",
            unit="kW",
            ge=0,
            le=500_000,
        ),
    ]
    duration_h: Annotated[float | None, fields.DURATION_H] = None


def _compute(inputs: ScrubberInputs, log: Track | None, notes: Notes) -> ScrubberResult:
    track = inputs.sailed(log, notes)
    hours = inputs.days(track, notes) * H_PER_DAY
    energy_mwh = inputs.power_kw * hours / 1000
    if inputs.ship and "power_kw" in inputs.taken_from_ship:
        fitted = [*inputs.ship.abatement, f"scrubber_{inputs.mode.removesuffix('_loop')}"]
        ship = inputs.ship.model_copy(update={"abatement": fitted})
        energy_mwh = _scrubbed_mwh(inputs, ship, track, hours, notes)
    return with_ranges(partial(scrubber_water, inputs.mode, energy_mwh), notes)


def _scrubbed_mwh(
    inputs: ScrubberInputs, ship: Ship, track: Track | None, hours: float, notes: Notes
) -> float:
    """Run the air model: along the track, or else at sea for the whole time."""
    if track is not None and not (is_planned(track) and inputs.route and inputs.route.distance_nm):
        along = AirAlongTrack(track, ship, notes, is_ranged=False)
        return sum(float(along.add(legs).scrubbed_mwh.sum()) for legs in track.logged_legs())
    if track is not None:
        speed_kn = track.summary().distance_nm / hours
    else:
        speed_kn = typical.sea_speed_kn(ship, notes) if inputs.speed_kn is None else inputs.speed_kn
    sea = AirModel(Machinery.of(ship, notes), notes).operate(
        PHASES[PHASE_CODES["sea"]], Rules(), np.array([hours]), np.array([speed_kn])
    )
    return float(sea.scrubbed_mwh.sum())


SCRUBBER = Estimator(
    name="scrubber",
    title="Scrubber water",
    summary="The water that an exhaust scrubber lets out, with its metals and PAHs.",
    input_model=ScrubberInputs,
    result_model=ScrubberResult,
    compute=_compute,
    example={"mode": "open_loop", "power_kw": 20000, "duration_h": 9},
)
