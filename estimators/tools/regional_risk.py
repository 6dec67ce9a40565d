"""`regional-risk`: casualties by sea region, and the oil that they stand for."""

from ecomarpol.estimators.core.estimator import Estimator
from ecomarpol.estimators.risk.regions.zone_inputs import RegionalRiskInputs
from ecomarpol.estimators.risk.regions.zone_risk import RegionalRiskResult, regional_risk

REGIONAL_RISK = Estimator(
    name="regional-risk",
    title="Risk by sea region",
    summary="Ship casualties reported in 31 zones from 2006 to 2010, and the tanker spills, "
    "tonnes and cost modelled from them.",
    input_model=RegionalRiskInputs,
    result_model=RegionalRiskResult,
    compute=lambda inputs, _, notes: regional_risk(inputs, notes),
    example={"sea": "Aegean", "period": "2006H1-2010H1"},
)
