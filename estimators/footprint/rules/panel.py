# SHIM
from ecomarpol.estimators.footprint.carbon_rules import *  # noqa: F403
