# SHIM
import sys

import ecomarpol.common.timestamps as moved
from ecomarpol.common.timestamps import *  # noqa: F403

sys.modules[__name__] = moved
