# SHIM
import sys

import ecomarpol.estimators.footprint.places.calls as moved
from ecomarpol.estimators.footprint.places.calls import *  # noqa: F403

sys.modules[__name__] = moved
