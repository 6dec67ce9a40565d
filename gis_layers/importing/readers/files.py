# SHIM
import sys

import ecomarpol.gis_layers.importing.files as moved
from ecomarpol.gis_layers.importing.files import *  # noqa: F403

sys.modules[__name__] = moved
