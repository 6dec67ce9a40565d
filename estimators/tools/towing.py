"""`towing`: the tug, the gear and the hire that a disabled ship needs, and how likely that is."""

from ecomarpol.estimators.core.estimator import Estimator, EstimatorInputs
from ecomarpol.estimators.risk.towing.inputs import Tow
from ecomarpol.estimators.risk.towing.plan import TowingResult, plan_tow


class TowingInputs(EstimatorInputs, Tow):
    """Length, beam and draught suffice; more inputs give more results."""


TOWING = Estimator(
    name="towing",
    title="Towing after a casualty",
    summary="The pull, power and gear that a tow needs, its hire, and the chance of needing one.",
    input_model=TowingInputs,
    result_model=TowingResult,
    compute=lambda inputs, _track, notes: plan_tow(inputs, notes),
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
