# SHIM
import sys

import ecomarpol.estimators.footprint.routes.description as moved
from ecomarpol.estimators.footprint.routes.description import *  # noqa: F403

sys.modules[__name__] = moved
