# SHIM
import sys

import ecomarpol.platform.reports.charts as moved
from ecomarpol.platform.reports.charts import *  # noqa: F403

sys.modules[__name__] = moved
