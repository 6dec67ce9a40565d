# SHIM
import sys

import ecomarpol.estimators.footprint.air_legs as moved
from ecomarpol.estimators.footprint.air_legs import *  # noqa: F403

sys.modules[__name__] = moved
