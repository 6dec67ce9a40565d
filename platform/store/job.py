"""One job: its state, kept in a folder, and carrying it out."""

import logging
import time
from abc import ABC, abstractmethod
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Literal

from filelock import FileLock, Timeout
from pydantic import BaseModel, Field

from ecomarpol.common.archives import Progress
from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import _, using_language
from ecomarpol.common.storage import is_disk_full, write_whole
from ecomarpol.platform.problems import Problem, plain_problem, problem_of, problem_of_fault

_REPORT_EVERY_S = 0.25
_log = logging.getLogger(__name__)


class Gone(LookupError):
    """No such job or result: never made, deleted, expired or cancelled."""


class State(BaseModel):
    status: Literal["queued", "running", "done", "failed"]
    progress: float = Field(0, description="From 0 to 1")
    problem: Problem | None = None

    @property
    def is_unfinished(self) -> bool:
        return self.status in ("queued", "running")


class Job(ABC):
    """Long work that keeps its state in a folder of its own. Removing the folder cancels it."""

    folder: Path

    @property
    @abstractmethod
    def language(self) -> str:
        """Of whoever asked for it."""

    @property
    def state(self) -> State:
        return State.model_validate_json(self.read("state.json"))

    def set_state(self, state: State) -> None:
        self.write("state.json", state.model_dump_json())

    def lock(self, timeout_s: float = -1) -> FileLock:
        """Held while it is computed. The system frees it if the process dies."""
        if not self.folder.exists():  # the lock would make it again
            raise Gone
        return FileLock(self.folder / "running.lock", timeout=timeout_s)

    def read(self, name: str) -> bytes:
        return read_or_gone(self.folder / name)

    def write(self, name: str, text: str) -> None:
        try:
            write_whole(self.folder / name, text.encode())
        except FileNotFoundError:
            raise Gone from None


def read_or_gone(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except FileNotFoundError:
        raise Gone from None


def carry_out(job: Job, finish: Callable[[Progress], None]) -> None:
    """Let `finish` compute a queued job and store its answer, or store why there is none.

    Removing the job cancels the work, at its next report of progress.
    """
    with suppress(Gone), job.lock(), using_language(job.language):
        if job.state.status != "queued":
            return
        try:
            finish(_reporter(job))
        except Gone:
            raise
        except InvalidInput as error:
            job.set_state(State(status="failed", problem=problem_of(error)))
        except Exception as error:
            if is_disk_full(error):
                _log.error("A job's result could not be stored, since the disk is full.")
            else:
                _log.exception("A job could not be computed")
            job.set_state(State(status="failed", problem=problem_of_fault(error)))


def checked_state(job: Job) -> State:
    """Return a job's state, after failing it if the process that ran it has died."""
    if job.state.status == "running":
        with suppress(Timeout), job.lock(timeout_s=0):
            if job.state.status == "running":
                with using_language(job.language):  # not that of whoever notices
                    why = _("The server stopped during this work. Start it again.")
                    job.set_state(State(status="failed", problem=plain_problem(500, why)))
    return job.state


def _reporter(job: Job) -> Progress:
    next_report_s = furthest = 0.0

    def report(fraction: float) -> None:
        nonlocal next_report_s, furthest
        furthest = max(furthest, fraction)
        if time.monotonic() >= next_report_s:
            job.set_state(State(status="running", progress=round(furthest, 3)))
            next_report_s = time.monotonic() + _REPORT_EVERY_S

    report(0)
    return report
