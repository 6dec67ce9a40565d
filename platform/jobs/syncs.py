"""The latest sync of a data folder: what was asked, how far it is, and how each source fared."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Literal

from filelock import FileLock, Timeout
from pydantic import BaseModel, ConfigDict, Field

from ecomarpol.common.data_folder import check_format
from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import SOURCE_LANGUAGE, _, current_language, using_language
from ecomarpol.common.storage import write_whole
from ecomarpol.gis_layers.connectors.area import USUAL_AREA, Area, read_area
from ecomarpol.gis_layers.connectors.sources import Outcome, Sources, load_sources
from ecomarpol.gis_layers.layers.store import LayerStore

_LOCK_WAIT_S = 0.5  # for one who only looks; a sync holds the lock for far longer
_log = logging.getLogger(__name__)


class AlreadyRunning(InvalidInput):
    """Two syncs at once could undo each other's part of a layer."""


class SyncRequest(BaseModel):
    model_config = ConfigDict(extra="forbid")

    sources: list[str] = Field(min_length=1, max_length=200, description="Sources' or layers' ids")
    area: str = Field(
        default=USUAL_AREA, max_length=200, description="A name, or west,south,east,north"
    )
    replace_imported: bool = Field(
        default=False, description="Also replace layers that were imported from files"
    )


class SyncRun(BaseModel):
    format_version: Literal[1] = 1
    status: Literal["queued", "running", "done"] = "queued"
    asked_at: datetime
    area: Area
    replace_imported: bool
    outcomes: dict[str, Outcome]
    language: str = SOURCE_LANGUAGE
    """Of whoever asked, and so of the outcomes' words."""

    @classmethod
    def of(cls, source_ids: list[str], area: Area, *, replace_imported: bool) -> "SyncRun":
        return cls(
            asked_at=datetime.now(UTC).replace(microsecond=0),
            area=area,
            replace_imported=replace_imported,
            language=current_language(),
            outcomes={source_id: Outcome() for source_id in source_ids},
        )


class Syncs:
    """Whoever writes the state holds the lock, which a process loses when it dies."""

    def __init__(self, data_dir: Path) -> None:
        check_format(data_dir)
        self._data_dir, self._path = data_dir, data_dir / "sync.json"

    def sources(self, overrides: Path | None = None) -> Sources:
        return load_sources(self._data_dir, overrides)

    def latest(self) -> SyncRun | None:
        """Return the latest run, after ending it if the process that ran it has died."""
        if (run := self._read()) and run.status == "running":
            with suppress(AlreadyRunning), self._lock(wait_s=0):
                if (run := self._read()) and run.status == "running":
                    self._end(run, _("The sync was stopped before this source was done."))
        return run

    def queue(self, asked: SyncRequest) -> None:
        sources = self.sources()
        area, ids = read_area(asked.area, sources.areas), sources.chosen(asked.sources)
        run = SyncRun.of(ids, area, replace_imported=asked.replace_imported)
        with self._lock():
            self._write(run)

    def run_queued(self) -> None:
        with suppress(AlreadyRunning), self._lock(wait_s=10):
            if (run := self._read()) and run.status == "queued":
                try:
                    with using_language(run.language):
                        self._carry_out(run, self.sources(), lambda *_told: None)
                except InvalidInput as error:  # the list of sources was changed meanwhile
                    self._end(run, str(error))

    def run_now(
        self, run: SyncRun, sources: Sources, on_change: Callable[[str, Outcome], None]
    ) -> None:
        with self._lock():
            self._carry_out(run, sources, on_change)

    def _carry_out(
        self, run: SyncRun, sources: Sources, on_change: Callable[[str, Outcome], None]
    ) -> None:
        from ecomarpol.gis_layers.connectors.sync import sync_sources

        run.status = "running"
        self._write(run)

        def report(source_id: str, outcome: Outcome) -> None:
            run.outcomes[source_id] = outcome
            self._write(run)
            on_change(source_id, outcome)

        ids, store = sources.chosen(list(run.outcomes)), LayerStore(self._data_dir)
        sync_sources(store, sources, ids, run.area, report, replace_imported=run.replace_imported)
        run.status = "done"
        self._write(run)

    def _end(self, run: SyncRun, why: str) -> None:
        for source_id, outcome in run.outcomes.items():
            if not outcome.is_final:
                run.outcomes[source_id] = Outcome(status="failed", detail=why)
        run.status = "done"
        self._write(run)

    @contextmanager
    def _lock(self, wait_s: float = _LOCK_WAIT_S) -> Iterator[None]:
        try:
            held = FileLock(self._path.with_suffix(".lock")).acquire(timeout=wait_s)
        except Timeout:
            raise AlreadyRunning(_("A sync is running already. Wait until it has ended.")) from None
        with held:
            yield

    def _read(self) -> SyncRun | None:
        try:
            return SyncRun.model_validate_json(self._path.read_bytes())
        except FileNotFoundError:
            return None
        except ValueError:
            _log.warning("%s is damaged or from a newer release, and is ignored", self._path.name)
            return None

    def _write(self, run: SyncRun) -> None:
        write_whole(self._path, run.model_dump_json().encode())
