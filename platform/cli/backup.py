# SHIM
import sys

import ecomarpol.platform.cli.admin as moved
from ecomarpol.platform.cli.admin import *  # noqa: F403

sys.modules[__name__] = moved
