# SHIM
import sys

import ecomarpol.gis_layers.importing.conforming as moved
from ecomarpol.gis_layers.importing.conforming import *  # noqa: F403

sys.modules[__name__] = moved
