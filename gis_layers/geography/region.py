# SHIM
import sys

import ecomarpol.gis_layers.geography.shapes as moved
from ecomarpol.gis_layers.geography.shapes import *  # noqa: F403

sys.modules[__name__] = moved
