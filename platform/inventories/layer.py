# SHIM
import sys

import ecomarpol.platform.jobs.inventory_layer as moved
from ecomarpol.platform.jobs.inventory_layer import *  # noqa: F403

sys.modules[__name__] = moved
