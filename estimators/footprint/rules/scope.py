# SHIM
import sys

import ecomarpol.estimators.footprint.places.eu_scope as moved
from ecomarpol.estimators.footprint.places.eu_scope import *  # noqa: F403

sys.modules[__name__] = moved
