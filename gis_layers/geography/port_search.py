# SHIM
import sys

import ecomarpol.gis_layers.harbours.search as moved
from ecomarpol.gis_layers.harbours.search import *  # noqa: F403

sys.modules[__name__] = moved
