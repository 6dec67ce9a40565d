# SHIM
import sys

import ecomarpol.estimators.footprint.routes.plan as moved
from ecomarpol.estimators.footprint.routes.plan import *  # noqa: F403

sys.modules[__name__] = moved
