# SHIM
import sys

import ecomarpol.platform.reports.model as moved
from ecomarpol.platform.reports.model import *  # noqa: F403

sys.modules[__name__] = moved
