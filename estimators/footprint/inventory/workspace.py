"""The folder through which a run and its tasks, on any machine, tell each other what they need."""

import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import lru_cache
from importlib.metadata import version
from pathlib import Path
from tempfile import gettempdir, mkdtemp
from typing import Any

from pydantic import BaseModel

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import _, current_language, using_language
from ecomarpol.estimators.footprint.inventory.model import InventoryOptions
from ecomarpol.gis_layers.layers.choice import using_layers
from ecomarpol.gis_layers.layers.store import Layers, LayerStore, current_layers
from ecomarpol.gis_layers.tracks.options import TrackOptions
from ecomarpol.gis_layers.tracks.shards import Shard

VERSION = version("ecomarpol")
_RUNNING, _MANIFEST = "running", "manifest.json"


class Stopped(Exception):
    """The run has ended, so no one waits for this task."""


class Manifest(BaseModel):
    """What every task of the second stage reads."""

    shards: list[Shard]
    ships: dict[str, dict[str, Any]]
    """The register."""


@dataclass(frozen=True)
class Workspace:
    folder: Path
    options: InventoryOptions
    language: str
    version: str

    @property
    def track_options(self) -> TrackOptions:
        return TrackOptions.parse(None, self.options.columns, None, self.options.max_gap_s)

    @contextmanager
    def entered(self) -> Iterator[None]:
        """Give a task the run's language and layers."""
        with using_language(self.language), using_layers(lambda: _layers(self.folder)):
            if self.version != VERSION:
                raise InvalidInput(
                    _(
                        "A worker has ecomarpol {theirs}, but this is {ours}. Install one version.",
                        theirs=VERSION,
                        ours=self.version,
                    )
                )
            with _disk_faults(self.folder.parent):
                require_shared(self.folder / _RUNNING)
                yield

    def report(self, task: int, fraction: float) -> None:
        """Leave word of a task's progress, and end the task if the run has ended."""
        if not (self.folder / _RUNNING).exists():
            raise Stopped
        (self.folder / f"{task}.progress").write_text(f"{fraction:.4f}")

    def reported(self, task: int) -> float:
        try:
            return float((self.folder / f"{task}.progress").read_text())
        except (OSError, ValueError):  # not begun, or just being written
            return 0

    def stop(self) -> None:
        (self.folder / _RUNNING).unlink(missing_ok=True)

    def write_manifest(self, shards: list[Shard], ships: Mapping[str, dict[str, Any]]) -> None:
        manifest = Manifest(shards=shards, ships=dict(ships))
        with _disk_faults(self.folder.parent):
            (self.folder / _MANIFEST).write_text(manifest.model_dump_json(), encoding="utf-8")

    @property
    def manifest(self) -> Manifest:
        return _manifest(self.folder)


@contextmanager
def new_workspace(options: InventoryOptions, parent: Path | None) -> Iterator[Workspace]:
    parent = Path(parent or gettempdir()).resolve()
    with _disk_faults(parent):
        folder = Path(mkdtemp(prefix="ecomarpol-inventory-", dir=parent))
    try:
        with _disk_faults(parent):
            (folder / _RUNNING).touch()
            _copy_layers(folder)
        yield Workspace(folder, options, current_language(), VERSION)
    finally:
        shutil.rmtree(folder, ignore_errors=True)
        _manifest.cache_clear()
        _layers.cache_clear()


@contextmanager
def _disk_faults(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        reason = error.strerror or error
        message = _("The work in {folder} failed: {reason}.", folder=folder, reason=reason)
        raise InvalidInput(message) from error


def require_shared(path: Path) -> None:
    if not path.exists():
        raise InvalidInput(
            _(
                "A worker cannot see {path}. Every worker needs the input files and the work "
                "folder, under the same paths.",
                path=path,
            )
        )


def _copy_layers(folder: Path) -> None:
    """So that workers need no data folder, and all count the same version of a layer."""
    layers = current_layers()
    (folder / "layers").mkdir()
    for data in layers.with_role("protected_area", "port_area"):
        if data.layer.origin == "stored" and layers.data_dir:
            name = Path("layers", f"{data.layer.id}.gpkg")
            with suppress(FileNotFoundError):  # just removed
                shutil.copyfile(layers.data_dir / name, folder / name)


@lru_cache(maxsize=1)
def _layers(folder: Path) -> Layers:
    return LayerStore(folder).view(with_private=True)


@lru_cache(maxsize=1)
def _manifest(folder: Path) -> Manifest:
    return Manifest.model_validate_json((folder / _MANIFEST).read_bytes())
