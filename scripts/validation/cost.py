"""Cost of a spill, and the risk index A."""

from typing import Any

import numpy as np

from ecomarpol.estimators import ESTIMATORS
from ecomarpol.estimators.methods.spill_cost import boscem_modifier
from ecomarpol.estimators.methods.spill_risk import Spills, expected_per_year
from validation import Row, published_rows


def _compute(case: Any) -> dict[str, float] | None:
    method, inputs = case["method"], case["inputs"]
    if method in ("etkin2000", "boscem"):
        return ESTIMATORS["spill-cost"].run(inputs | {"model": method}).result.model_dump()
    if method in ("index_a", "index_a_sums"):
        return ESTIMATORS["risk-index"].run(inputs).result.model_dump()
    if method == "index_a_term":
        spills = [Spills(np.array([inputs["probability"]]), np.ones(1))]
        rates = {"f_collision": inputs["frequency"], "f_grounding": 0}
        return {"a_usd": expected_per_year(spills, lambda _t: inputs["cost_usd"], **rates).side}
    if method == "boscem_weighted_modifier":
        return {"modifier": boscem_modifier(inputs["factor"], inputs["shares"])}
    return None


def rows() -> list[Row]:
    return list(published_rows("spill-cost", _compute))
