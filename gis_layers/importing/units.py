# SHIM
import sys

import ecomarpol.gis_layers.importing.headings as moved
from ecomarpol.gis_layers.importing.headings import *  # noqa: F403

sys.modules[__name__] = moved
