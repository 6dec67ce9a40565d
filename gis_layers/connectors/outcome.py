# SHIM
import sys

import ecomarpol.gis_layers.connectors.sources as moved
from ecomarpol.gis_layers.connectors.sources import *  # noqa: F403

sys.modules[__name__] = moved
