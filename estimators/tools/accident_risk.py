"""`accident-risk`: rates, trends and spill sizes by region, from a user's own accidents."""

from ecomarpol.estimators.core.estimator import Estimator
from ecomarpol.estimators.risk.regions.accident_inputs import (
    AccidentRiskInputs,
    read_accident_table,
)
from ecomarpol.estimators.risk.regions.accident_risk import AccidentRiskResult, accident_risk

ACCIDENT_RISK = Estimator(
    name="accident-risk",
    title="Your own accidents by region",
    summary="Rates, trends and spill sizes for any set of regions, from a table of accidents with "
    "dates and positions.",
    input_model=AccidentRiskInputs,
    result_model=AccidentRiskResult,
    compute=lambda inputs, _, notes: accident_risk(inputs, notes),
    example={"sample": "synthetic", "regions": "grid", "grid_deg": 0.5},
    read_table=read_accident_table,
)
