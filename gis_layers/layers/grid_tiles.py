# SHIM
import sys

import ecomarpol.gis_layers.layers.mvt as moved
from ecomarpol.gis_layers.layers.mvt import *  # noqa: F403

sys.modules[__name__] = moved
