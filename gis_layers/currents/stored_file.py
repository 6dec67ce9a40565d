# SHIM
import sys

import ecomarpol.gis_layers.currents.store as moved
from ecomarpol.gis_layers.currents.store import *  # noqa: F403

sys.modules[__name__] = moved
