# SHIM
import sys

import ecomarpol.platform.settings as moved
from ecomarpol.platform.settings import *  # noqa: F403

sys.modules[__name__] = moved
