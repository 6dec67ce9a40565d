# SHIM
import sys

import ecomarpol.platform.store.inventories as moved
from ecomarpol.platform.store.inventories import *  # noqa: F403

sys.modules[__name__] = moved
