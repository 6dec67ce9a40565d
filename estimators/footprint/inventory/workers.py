"""Running tasks in this process, on this machine's cores, or on a Dask cluster."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent import futures
from contextlib import contextmanager
from itertools import count, islice
from typing import Any, TypeVar

from ecomarpol.common.archives import Progress
from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import _
from ecomarpol.estimators.footprint.inventory.workspace import Workspace

T = TypeVar("T")
R = TypeVar("R")
_PATIENCE_S = 30
_POLL_S = 0.25


class Workers:
    def __init__(self, executor: futures.Executor, size: int, workspace: Workspace) -> None:
        self._executor, self.size, self._workspace = executor, size, workspace
        self._task_numbers = count()

    def run(
        self,
        task: Callable[[Workspace, T, Progress], R],
        items: Sequence[T],
        weights: Sequence[float],
        progress: Progress,
    ) -> Iterator[tuple[T, R]]:
        """Yield each item with its result, as they finish. A task may be run twice."""
        waiting = iter(sorted(zip(items, weights, strict=True), key=lambda pair: -pair[1]))
        running: dict[futures.Future[R], tuple[int, T, float]] = {}
        total, finished, shown = sum(weights) or 1, 0.0, 0.0
        while True:
            # Few at a time, so that results cannot pile up faster than they are summed.
            for item, weight in islice(waiting, 2 * self.size + 2 - len(running)):
                number = next(self._task_numbers)
                future = self._executor.submit(_run, task, self._workspace, number, item)
                running[future] = number, item, weight
            if not running:
                return
            for future in futures.wait(running, _POLL_S, futures.FIRST_COMPLETED).done:
                number, item, weight = running.pop(future)
                finished += weight
                yield item, future.result()
            begun = sum(self._workspace.reported(n) * weight for n, _i, weight in running.values())
            shown = max(shown, min((finished + begun) / total, 1))
            progress(shown)


def core_count() -> int:
    if multiprocessing.current_process().daemon:  # it may start no processes
        return 1
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def local_workers(size: int, workspace: Workspace) -> Iterator[Workers]:
    executor: futures.Executor
    if size == 1:
        executor = futures.ThreadPoolExecutor(1)
    else:  # forking is unsafe in a server with threads
        executor = futures.ProcessPoolExecutor(size, multiprocessing.get_context("spawn"), _begin)
    try:
        yield Workers(executor, size, workspace)
    except futures.BrokenExecutor as error:
        raise InvalidInput(
            _("A worker process ended, perhaps for lack of memory. Try with fewer workers.")
        ) from error
    finally:
        workspace.stop()
        executor.shutdown(cancel_futures=True)


@contextmanager
def cluster_workers(address: str, workspace: Workspace) -> Iterator[Workers]:
    try:
        import distributed
    except ImportError:
        raise InvalidInput(
            _("A scheduler needs the extra “cluster”: pip install 'ecomarpol[cluster]'.")
        ) from None
    dask: Any = distributed
    try:
        client = dask.Client(address, timeout=_PATIENCE_S, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InvalidInput(_("No Dask scheduler answers at {address}.", address=address)) from error
    with client:
        try:
            client.wait_for_workers(1, timeout=_PATIENCE_S)
        except TimeoutError as error:
            message = _("The Dask scheduler at {address} has no workers.", address=address)
            raise InvalidInput(message) from error
        try:
            yield Workers(
                client.get_executor(pure=False), sum(client.nthreads().values()), workspace
            )
        except (dask.KilledWorker, dask.client.ClosedClientError, futures.CancelledError) as error:
            raise InvalidInput(
                _("The cluster lost its scheduler, or several workers died on one task.")
            ) from error
        finally:
            workspace.stop()


def _run(
    task: Callable[[Workspace, T, Progress], R], workspace: Workspace, number: int, item: T
) -> R:
    with workspace.entered():
        return task(workspace, item, lambda fraction: workspace.report(number, fraction))


def _begin() -> None:
    """Leave Ctrl+C to the parent, and end with it even if it is killed."""

    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=follow_parent, daemon=True).start()
