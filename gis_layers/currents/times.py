# SHIM
import sys

import ecomarpol.gis_layers.currents.axes as moved
from ecomarpol.gis_layers.currents.axes import *  # noqa: F403

sys.modules[__name__] = moved
