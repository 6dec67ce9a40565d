# SHIM
from ecomarpol.estimators.methods.paint import *  # noqa: F403
