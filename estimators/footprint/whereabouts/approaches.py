# SHIM
import sys

import ecomarpol.estimators.footprint.places.sites as moved
from ecomarpol.estimators.footprint.places.sites import *  # noqa: F403

sys.modules[__name__] = moved
