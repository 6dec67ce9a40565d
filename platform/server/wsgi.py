"""The site for any WSGI server: `gunicorn ecomarpol.platform.server.wsgi:app`.

It starts no worker, so run `ecomarpol worker` beside it.
"""

import logging
import sys

from ecomarpol.common.errors import InvalidInput
from ecomarpol.platform.server.app import create_app
from ecomarpol.platform.server.process import starting_up
from ecomarpol.platform.settings import read_settings

_CANNOT_LOAD_STATUS = 4  # at which gunicorn stops, and does not start the process again


try:
    with starting_up(_settings := read_settings(), cleans_up=False):
        app = create_app(_settings)
except InvalidInput as refusal:
    logging.error("%s", refusal)
    sys.exit(_CANNOT_LOAD_STATUS)
