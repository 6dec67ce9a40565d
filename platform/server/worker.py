"""The process that runs jobs and cleans up. `serve` starts it as a module, given the folder."""

import logging
import os
import sys
import threading
import time
from collections.abc import Callable
from pathlib import Path

from ecomarpol.common.errors import InvalidInput
from ecomarpol.platform.jobs.queue import Jobs
from ecomarpol.platform.server.process import (
    clean_up,
    give_back_memory,
    share_one_heap,
    starting_up,
)
from ecomarpol.platform.settings import Settings, read_settings

JOBS_AT_ONCE = 2
TIDY_EVERY_S = 300
_NICENESS = 5  # a quarter of a core that the site wants too
_log = logging.getLogger(__name__)


def run_worker(settings: Settings, on_ready: Callable[[], None] = lambda: None) -> None:
    """Work until interrupted."""
    with starting_up(settings):
        jobs = Jobs(settings.data_dir)
    if sys.platform != "win32":
        os.nice(_NICENESS)
    share_one_heap()
    jobs.huey.post_execute("give_back_memory")(lambda *_ended: give_back_memory())
    _guarded(jobs.resume)
    threading.Thread(target=_keep_tidy, args=[jobs, settings.data_dir], daemon=True).start()
    on_ready()
    jobs.huey.create_consumer(workers=JOBS_AT_ONCE, max_delay=0.5, periodic=False).run()


def _keep_tidy(jobs: Jobs, data_dir: Path) -> None:
    """Not a queued task, which long jobs would delay and a full disk would refuse."""

    def tidy() -> None:
        clean_up(data_dir)
        if not jobs.huey.pending_count():  # then whatever still waits was lost from the queue
            jobs.resume()

    while True:
        time.sleep(TIDY_EVERY_S)
        _guarded(tidy)


def _guarded(chore: Callable[[], None]) -> None:
    try:
        chore()
    except Exception:
        _log.exception("The data folder could not be put in order; the worker will try again.")


def _exit_with_parent() -> None:
    """The server holds our standard input open, however it ends."""
    os.read(sys.stdin.fileno(), 1)
    os._exit(0)


if __name__ == "__main__":
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    try:
        run_worker(read_settings(data_dir=sys.argv[1], port=0))
    except InvalidInput as refusal:
        sys.exit(str(refusal))
