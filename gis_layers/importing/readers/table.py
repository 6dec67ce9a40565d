# SHIM
import sys

import ecomarpol.gis_layers.importing.table_files as moved
from ecomarpol.gis_layers.importing.table_files import *  # noqa: F403

sys.modules[__name__] = moved
