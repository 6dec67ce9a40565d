"""Cost of a spill, and the risk index A."""

from typing import Any

from ecomarpol.estimators import ESTIMATORS
from ecomarpol.estimators.risk.cost import boscem, index_a
from validation import Row, published_rows


def _compute(case: Any) -> dict[str, float] | None:
    method, inputs = case["method"], case["inputs"]
    if method in ("etkin2000", "boscem"):
        return ESTIMATORS["spill-cost"].run(inputs | {"model": method}).result.model_dump()
    if method in ("index_a", "index_a_sums"):
        return ESTIMATORS["risk-index"].run(inputs).result.model_dump()
    if method == "index_a_term":
        return {"a_usd": index_a.term(**inputs)}
    if method == "boscem_weighted_modifier":
        return {"modifier": boscem.modifier(inputs["factor"], inputs["shares"])}
    return None


def rows() -> list[Row]:
    return list(published_rows("spill-cost", _compute))
