# SHIM
import sys

import ecomarpol.estimators.footprint.places.rules as moved
from ecomarpol.estimators.footprint.places.rules import *  # noqa: F403

sys.modules[__name__] = moved
