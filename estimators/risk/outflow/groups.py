# SHIM
from ecomarpol.estimators.methods.outflow_damage import *  # noqa: F403

_MAX_MASKS, _MAX_PAIRS = MAX_MASKS, MAX_PAIRS  # noqa: F405
