"""`spill-cost`: what one spill costs, by three models that count different things."""

from ecomarpol.estimators.core.estimator import Estimator
from ecomarpol.estimators.risk.spill_cost import SpillCostInputs, SpillCostResult, spill_cost

SPILL_COST = Estimator(
    name="spill-cost",
    title="Cost of a spill",
    summary="What an oil spill costs by three published models, side by side.",
    input_model=SpillCostInputs,
    result_model=SpillCostResult,
    compute=lambda inputs, _track, notes: spill_cost(inputs, notes),
    example={
        "outflow_t": 15175.91,
        "oil_type": "crude",
        "location": "nearshore",
        "shoreline": "500",
        "density_t_m3": 0.8143,
        "response": "mechanical_0",
    },
)
