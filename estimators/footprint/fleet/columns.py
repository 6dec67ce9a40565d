# SHIM
import sys

import ecomarpol.estimators.footprint.fleet.table as moved
from ecomarpol.estimators.footprint.fleet.table import *  # noqa: F403

sys.modules[__name__] = moved
