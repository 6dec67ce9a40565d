"""`outflow-sweep`: the index E over hull spacings and layouts of tanks."""

from ecomarpol.estimators.core.estimator import Estimator
from ecomarpol.estimators.risk.outflow.sweep import SweepInputs, SweepResult, sweep

OUTFLOW_SWEEP = Estimator(
    name="outflow-sweep",
    title="Hull spacing and bulkheads",
    summary="The index E over alternative designs, and the least spacing that reaches E ≥ 1.",
    input_model=SweepInputs,
    result_model=SweepResult,
    compute=lambda inputs, _track, notes: sweep(inputs, notes),
    example={"ship": {"preset": "panamax"}, "layouts": "7x1, 5x2, 7x2, 9x2, 5x3"},
)
