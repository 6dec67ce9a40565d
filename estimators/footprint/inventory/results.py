# SHIM
import sys

import ecomarpol.estimators.footprint.inventory.model as moved
from ecomarpol.estimators.footprint.inventory.model import *  # noqa: F403

sys.modules[__name__] = moved
