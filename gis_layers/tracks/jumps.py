# SHIM
import sys

import ecomarpol.gis_layers.tracks.cleaning as moved
from ecomarpol.gis_layers.tracks.cleaning import *  # noqa: F403

sys.modules[__name__] = moved
