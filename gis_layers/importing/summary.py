# SHIM
import sys

import ecomarpol.gis_layers.importing.findings as moved
from ecomarpol.gis_layers.importing.findings import *  # noqa: F403

sys.modules[__name__] = moved
