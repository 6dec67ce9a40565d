# SHIM
import sys

import ecomarpol.estimators.footprint.places.shares as moved
from ecomarpol.estimators.footprint.places.shares import *  # noqa: F403

sys.modules[__name__] = moved
