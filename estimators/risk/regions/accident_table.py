# SHIM
from ecomarpol.estimators.risk.regions.accident_inputs import *  # noqa: F403
