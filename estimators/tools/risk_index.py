"""`risk-index`: Avgerinos's index A, a tanker's outflow priced and weighted by its accidents."""

from ecomarpol.estimators.core.estimator import Estimator
from ecomarpol.estimators.risk.index_a import (
    RiskIndexInputs,
    RiskIndexResult,
    read_outflow_table,
    risk_index,
)

RISK_INDEX = Estimator(
    name="risk-index",
    title="Risk index A",
    summary="One score for a tanker's design: its likely spills, priced and weighted by accidents.",
    input_model=RiskIndexInputs,
    result_model=RiskIndexResult,
    compute=lambda inputs, _track, notes: risk_index(inputs, notes),
    read_table=read_outflow_table,
    example={"outflows": "reference", "oil_type": "crude"},
)
