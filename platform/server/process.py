"""What each long-lived process needs: its log, its temporary files, clean-up and little memory."""

import ctypes
import gc
import logging
import re
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock

from ecomarpol.common.data_folder import prepare_folder, unusable
from ecomarpol.common.storage import PARTIAL_FILES, locked_folder, remove_abandoned, remove_older
from ecomarpol.common.units import S_PER_DAY
from ecomarpol.platform.settings import Settings
from ecomarpol.platform.store.inventories import InventoryStore
from ecomarpol.platform.store.voyages import VoyageStore

_FORMAT = "%(asctime)s %(levelname)s %(message)s"  # untranslated
_SECRET_ID = re.compile("[0-9a-f]{32,}")
_PARTIAL_AGE_S = 3600
_M_ARENA_MAX = -8
_held_until_exit: list[FileLock] = []


@contextmanager
def starting_up(settings: Settings, *, cleans_up: bool = True) -> Iterator[None]:
    """Prepare this process, then let the block open the data folder, or refuse the folder."""
    _start_logging(settings)
    try:
        if cleans_up:  # first, since all else needs room on the disk
            clean_up(settings.data_dir)
        _use_own_temporary_folder(settings.data_dir)
        yield
    except OSError as error:
        raise unusable(settings.data_dir, error) from None


def _start_logging(settings: Settings) -> None:
    """Log to standard error, and never the id that opens a result."""
    # Libraries stay at warnings: below that, they tell of every task and connection.
    logging.basicConfig(format=_FORMAT, level=max(settings.log_level, logging.WARNING))
    logging.getLogger("ecomarpol").setLevel(settings.log_level)
    for name in (None, "gunicorn.error", "gunicorn.access"):
        for handler in logging.getLogger(name).handlers:
            handler.addFilter(_hide_ids)


def _hide_ids(record: logging.LogRecord) -> bool:
    """Ids reach a log in the address of a failed request, and in the paths of a traceback."""
    record.msg = _SECRET_ID.sub("[hidden]", logging.Formatter().format(record))
    record.args = record.exc_info = record.exc_text = record.stack_info = None
    return True


def _use_own_temporary_folder(data_dir: Path) -> None:
    """Keep this process's temporary files in the data folder, where a clean-up finds them.

    The system's folder may be held in memory, and an upload can be gigabytes.
    """
    prepare_folder(data_dir)
    remove_abandoned(data_dir / "tmp")
    folder, lock = locked_folder(data_dir / "tmp")
    _held_until_exit.append(lock)
    tempfile.tempdir = str(folder.absolute())


def clean_up(data_dir: Path) -> None:
    """Safe while other processes use the folder. It needs no room on the disk."""
    VoyageStore(data_dir).remove_expired()
    for name in ("tmp", "imports", "uploads", "layers", "currents", "inventories"):
        remove_abandoned(data_dir / name)
    for name in ("tmp", "imports"):
        remove_older(data_dir.glob(f"{name}/*"), S_PER_DAY)
    for pattern in (PARTIAL_FILES, f"uploads/*/results/*/{PARTIAL_FILES}"):
        remove_older(data_dir.glob(pattern), _PARTIAL_AGE_S)
    with suppress(OSError):  # it also records which were killed, and that does need room
        InventoryStore(data_dir).clean_up()


def share_one_heap() -> None:
    """Otherwise each thread keeps as much as its largest request took. Call it first."""
    _call_glibc("mallopt", _M_ARENA_MAX, 1)


def give_back_memory() -> None:
    """Python's collector counts objects and not bytes, so a few large arrays never rouse it."""
    gc.collect()
    _call_glibc("malloc_trim", 0)


def _call_glibc(name: str, *arguments: int) -> None:
    """Do nothing with any other C library."""
    if sys.platform == "linux" and (function := getattr(ctypes.CDLL(None), name, None)):
        function(*arguments)
