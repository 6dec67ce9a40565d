# SHIM
from ecomarpol.estimators.footprint.marpol.permits import *  # noqa: F403
