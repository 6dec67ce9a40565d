# SHIM
import sys

import ecomarpol.estimators.footprint.routes.air as moved
from ecomarpol.estimators.footprint.routes.air import *  # noqa: F403

sys.modules[__name__] = moved
