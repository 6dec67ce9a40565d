# SHIM
from ecomarpol.estimators.risk.regions.polygons import *  # noqa: F403
