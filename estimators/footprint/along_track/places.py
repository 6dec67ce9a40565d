# SHIM
import sys

import ecomarpol.estimators.footprint.places.phases as moved
from ecomarpol.estimators.footprint.places.phases import *  # noqa: F403

sys.modules[__name__] = moved
