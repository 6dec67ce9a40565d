# SHIM
from ecomarpol.estimators.methods.hull import *  # noqa: F403
