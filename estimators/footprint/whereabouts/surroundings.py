# SHIM
import sys

import ecomarpol.estimators.footprint.places.surroundings as moved
from ecomarpol.estimators.footprint.places.surroundings import *  # noqa: F403

sys.modules[__name__] = moved
