"""`towing`: the tug, the gear and the hire that a disabled ship needs, and how likely that is."""

from typing import ClassVar

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import _
from ecomarpol.estimators.core.estimator import Estimator, FromShip, ShipInputs
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ship import Ship
from ecomarpol.estimators.risk.towing.inputs import DIMENSIONS, Tow
from ecomarpol.estimators.risk.towing.plan import TowingResult, plan_tow
from ecomarpol.gis_layers.tracks.track import Track

_OF_SHIP_TYPE = {
    **{name: name for name in ("bulk_carrier", "container", "general_cargo")},
    **dict.fromkeys(("oil_tanker", "chemical_tanker", "other_liquids_tanker"), "tanker"),
    **dict.fromkeys(("ferry_pax", "ferry_ropax"), "ferry"),
    **dict.fromkeys(("roro", "vehicle"), "ro_ro"),
    "gas_tanker": "lng_tanker",
    "cruise": "passenger",
    "reefer": "cargo_ship",
}


def _lpp_m(ship: Ship, notes: Notes) -> float | None:
    return ship.length_m and ship.length_m * notes.coefficient("lpp_per_length")


class TowingInputs(ShipInputs, Tow):
    """Length, beam and draught suffice; more inputs give more results."""

    FROM_SHIP: ClassVar[FromShip] = {
        "ship_type": lambda ship, _notes: _OF_SHIP_TYPE.get(ship.ship_type, "other"),
        "length_m": _lpp_m,
        "beam_m": "breadth_m",
        "draught_m": "draught_m",
    }


def _compute(inputs: TowingInputs, _log: Track | None, notes: Notes) -> TowingResult:
    if inputs.ship and not all(getattr(inputs, name) for name in DIMENSIONS):
        message = _("The pull needs the ship's length, breadth and draught.")
        if inputs.tells("distance_nmi", "hours") and not inputs.power_hp:
            raise InvalidInput(message, field="ship")
        notes.warn(message)
    return plan_tow(inputs, notes)


TOWING = Estimator(
    name="towing",
    title="Towing after a casualty",
    summary="The pull, power and gear that a tow needs, its hire, and the chance of needing one.",
    input_model=TowingInputs,
    result_model=TowingResult,
    compute=_compute,
    example={
        "length_m": 185.5,
        "beam_m": 30.2,
        "draught_m": 6.25,
        "ship_type": "container",
        "block_coefficient": 0.581,
        "front_area_m2": 700,
        "distance_nmi": 550,
    },
)
