"""`drift`: where the surface currents, and a wind, would carry what floats."""

from ecomarpol.estimators.core.estimator import Estimator
from ecomarpol.estimators.risk.drift.plan import DriftInputs
from ecomarpol.estimators.risk.drift.simulation import DriftResult, simulate

DRIFT = Estimator(
    name="drift",
    title="Drift",
    summary="Where surface currents and wind would carry what floats, and what it would reach.",
    input_model=DriftInputs,
    result_model=DriftResult,
    compute=lambda inputs, _track, notes: simulate(inputs, notes),
    example={"lon": 20.95, "lat": 37.5, "wind_speed_m_s": 7, "wind_from_deg": 180},
)
