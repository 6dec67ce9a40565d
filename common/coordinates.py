# SHIM
import sys

import ecomarpol.common.tables as moved
from ecomarpol.common.tables import *  # noqa: F403

sys.modules[__name__] = moved
