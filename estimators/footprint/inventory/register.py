# SHIM
import sys

import ecomarpol.estimators.footprint.inventory.ships as moved
from ecomarpol.estimators.footprint.inventory.ships import *  # noqa: F403

sys.modules[__name__] = moved
