# SHIM
import sys

import ecomarpol.platform.web.forms as moved
from ecomarpol.platform.web.forms import *  # noqa: F403

sys.modules[__name__] = moved
