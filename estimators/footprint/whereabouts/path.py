# SHIM
import sys

import ecomarpol.estimators.footprint.places.path as moved
from ecomarpol.estimators.footprint.places.path import *  # noqa: F403

sys.modules[__name__] = moved
