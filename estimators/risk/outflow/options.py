# SHIM
from ecomarpol.estimators.risk.outflow.guidelines import *  # noqa: F403
