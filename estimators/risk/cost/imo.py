"""The IMO's total spill cost function: clean-up and compensation, from tonnes alone."""

from numpy.typing import ArrayLike

from ecomarpol.common.arrays import Floats
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.risk.cost.checks import quantities

PRICE_YEAR = 2009


def imo_cost_usd2009(outflow_t: ArrayLike, notes: Notes) -> Floats:
    """Return the cost of each spill, `67,275 Q^0.5893`.

    The curve is concave, so price each outflow case and then average: the price of the mean
    outflow is too high.
    """
    tonnes = quantities(outflow_t, "outflow_t")
    at_1_t = notes.coefficient("imo_cost_usd_at_1_t")
    return at_1_t * tonnes ** notes.coefficient("imo_cost_exponent")
