# SHIM
import sys

import ecomarpol.estimators.footprint.air.totals as moved
from ecomarpol.estimators.footprint.air.totals import *  # noqa: F403

sys.modules[__name__] = moved
