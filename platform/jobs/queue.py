"""The queue of long work, kept in SQLite so that it needs no service, and how much may wait."""

import logging
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from filelock import FileLock
from huey import SqliteHuey

from ecomarpol.common.errors import Busy
from ecomarpol.common.language import _
from ecomarpol.common.storage import naming_a_full_disk
from ecomarpol.platform.jobs.syncs import SyncRequest, Syncs
from ecomarpol.platform.jobs.voyages import run_record
from ecomarpol.platform.store.inventories import InventoryStore, StoredInventory
from ecomarpol.platform.store.job import Gone, checked_state
from ecomarpol.platform.store.voyages import Record, VoyageStore

_log = logging.getLogger(__name__)
MAX_JOBS_OF_CLIENT, MAX_JOBS = 20, 200
_RETRY_AFTER_S = 30


class Jobs:
    def __init__(self, data_dir: Path) -> None:
        self.store = VoyageStore(data_dir)
        self.admissions = Admissions(self.store, data_dir)
        # A task is only a job's id, and `resume` queues the lost ones again.
        with naming_a_full_disk(data_dir):
            self.huey = SqliteHuey(filename=str(data_dir / "queue.db"), results=False, timeout=30)
        self.syncs, self.inventories = Syncs(data_dir), InventoryStore(data_dir)
        self._run = self._task("jobs.queue.run", self._run_by_id)
        self._sync = self._task("sync.runs.sync", self.syncs.run_queued)
        self._inventory = self._task("jobs.queue.inventory", self._run_inventory)

    def _task(self, stored_name: str, work: Callable[..., None]) -> Callable[..., object]:
        """The queue keeps a task's name, so that must not follow the module of its function."""
        module, _dot, name = f"ecomarpol.platform.{stored_name}".rpartition(".")
        return self.huey.task(name=name, __module__=module)(work)

    def enqueue(self, record: Record) -> None:
        try:
            with naming_a_full_disk(record.folder):
                self._run(record.id)
        except Exception:
            record.discard()  # its sender gets no link
            raise

    def enqueue_sync(self, asked: SyncRequest) -> None:
        self.syncs.queue(asked)
        self._sync()

    def enqueue_inventory(self, run: StoredInventory) -> None:
        try:
            with naming_a_full_disk(run.folder):
                self._inventory(run.id)
        except Exception:
            run.delete()  # or it would keep every other waiting
            raise

    def resume(self) -> None:
        """Put right what a stopped worker left. A record queued twice still runs once."""
        if (sync := self.syncs.latest()) and sync.status == "queued":
            self._sync()
        for run, _asked, state in self.inventories.listed():
            if state.status == "queued":
                self._inventory(run.id)
        for record in self.store.records():
            try:
                with suppress(Gone):
                    if checked_state(record).status == "queued":
                        self._run(record.id)
            except ValueError:
                _log.warning("A result of the upload %s… cannot be read.", record.id[:8])

    def _run_by_id(self, record_id: str) -> None:
        with suppress(Gone):
            # Waiting for the lock of one that runs elsewhere would idle this thread.
            if (record := self.store.record(record_id)).state.status == "queued":
                run_record(record)
        self.admissions.forget_finished()

    def _run_inventory(self, run_id: str) -> None:
        from ecomarpol.platform.jobs.inventories import run_inventory

        with suppress(Gone):
            if (run := self.inventories.run(run_id)).state.status == "queued":
                run_inventory(run)
        self.inventories.clean_up()


class Admissions:
    """How many jobs may wait or run: for one client, and in all.

    Each has an empty file, `admitted/CLIENT-RECORD`, so that several server processes count alike.
    """

    def __init__(self, store: VoyageStore, data_dir: Path) -> None:
        self._store, self._folder = store, data_dir / "admitted"
        self._lock_path = data_dir / "admitted.lock"

    def admit(self, record_id: str, client: str) -> None:
        """Count a job against a client, or raise `Busy`."""
        with FileLock(self._lock_path):
            self._folder.mkdir(mode=0o700, exist_ok=True)
            self.forget_finished()
            clients = [mark.name.partition("-")[0] for mark in self._folder.iterdir()]
            if clients.count(client) >= MAX_JOBS_OF_CLIENT:
                message = _(
                    "Your address already has {most} jobs waiting or running. Send this log again "
                    "when one has finished.",
                    most=MAX_JOBS_OF_CLIENT,
                )
                raise Busy(message, retry_after_s=_RETRY_AFTER_S)
            if len(clients) >= MAX_JOBS:
                message = _("The queue of jobs is full. Send this log again in a few minutes.")
                raise Busy(message, retry_after_s=_RETRY_AFTER_S)
            (self._folder / f"{client}-{record_id}").touch()

    def forget_finished(self) -> None:
        for mark in list(self._folder.glob("*")):
            if not self._is_unfinished(mark.name.partition("-")[2]):
                mark.unlink(missing_ok=True)

    def _is_unfinished(self, record_id: str) -> bool:
        try:
            return self._store.record(record_id).state.is_unfinished
        except (Gone, ValueError):  # one that cannot be read will never run
            return False
