# SHIM
import sys

import ecomarpol.platform.web.downloads as moved
from ecomarpol.platform.web.downloads import *  # noqa: F403

sys.modules[__name__] = moved
