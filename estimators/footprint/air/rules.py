# SHIM
import sys

import ecomarpol.estimators.footprint.air.phases as moved
from ecomarpol.estimators.footprint.air.phases import *  # noqa: F403

sys.modules[__name__] = moved
