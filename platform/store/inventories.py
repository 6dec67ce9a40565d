"""A site's inventories on disk. They stay until they are deleted.

inventories/ID/order.json, state.json   what was asked, with the format version; how far it is
inventories/ID/input/                   the AIS files and the register, until the run ends
inventories/ID/outcome.json             what a list shows, and what was published
inventories/ID/output/                  the answer, the grid and its files
"""

import logging
import re
import secrets
import shutil
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Annotated, Literal

import numpy as np
from filelock import FileLock
from pydantic import BaseModel, Field, TypeAdapter

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import _
from ecomarpol.common.storage import remove_abandoned, remove_folder, replacing, write_whole
from ecomarpol.estimators import Estimate
from ecomarpol.estimators.footprint.inventory.model import (
    CountedVessel,
    Grid,
    Inventory,
    InventoryOptions,
    InventoryResult,
)
from ecomarpol.estimators.footprint.inventory.ships import read_register
from ecomarpol.platform.reports.presenters._inventory_tables import MAX_VESSELS
from ecomarpol.platform.store.job import Gone, Job, State, checked_state
from ecomarpol.platform.store.uploads import NamedStream, save_files

USUAL_LOAD = "co2_kg"
GridFormat = Literal["gpkg", "nc"]
_ID_DIGITS = 16
_VESSELS = TypeAdapter(list[CountedVessel])
_log = logging.getLogger(__name__)


class Publication(BaseModel):
    id: str
    load: Annotated[str, Field(description="The measure that colours the cells")] = USUAL_LOAD
    is_private: Annotated[bool | None, Field(description="Null: as it was, or else public")] = None
    place: Annotated[str | None, Field(description="Leads the layer's title")] = None


class InventoryRequest(BaseModel):
    format_version: Literal[1] = 1
    asked_at: datetime
    place: str | None
    files: list[str]
    register_name: str | None
    options: InventoryOptions
    publication: Publication | None
    language: str = Field(description="Of the warnings and assumptions in the result")
    scheduler: str | None


class InventoryOutcome(BaseModel):
    """The little that a list of runs needs."""

    first_utc: str
    last_utc: str
    vessels: int
    bounds: tuple[float, float, float, float] | None = Field(description="West, south, east, north")
    formats: list[GridFormat] = Field(description="Those in which the grid was written")
    layer: str | None = Field(description="The id under which it was last published")
    remarks: list[str] = Field(description="Why a file or the layer could not be made")


class AnotherRunning(InvalidInput):
    """An inventory takes every core, so a second would only slow both."""


@dataclass(frozen=True)
class StoredInventory(Job):
    folder: Path

    @property
    def id(self) -> str:
        return self.folder.name

    @property
    def data_dir(self) -> Path:
        return self.folder.parents[1]

    @property
    def request(self) -> InventoryRequest:
        try:
            return InventoryRequest.model_validate_json(self.read("order.json"))
        except ValueError:
            _log.warning("Inventory %s is damaged or from a newer release, and is ignored", self.id)
            raise Gone from None

    @property
    def language(self) -> str:
        return self.request.language

    @property
    def ais_paths(self) -> list[Path]:
        return sorted(self.folder.glob("input/ais/*/*"))

    @property
    def register_path(self) -> Path | None:
        return next(self.folder.glob("input/register/*/*"), None)

    @property
    def output(self) -> Path:
        return self.folder / "output"

    @property
    def outcome(self) -> InventoryOutcome:
        return InventoryOutcome.model_validate_json(self.read("outcome.json"))

    @property
    def estimate(self) -> Estimate[InventoryResult]:
        return Estimate[InventoryResult].model_validate_json(self.read("output/answer.json"))

    @property
    def inventory(self) -> Inventory:
        """With only the vessels that a report lists. Each measure is read when it is used."""
        estimate, vessels = self.estimate, _VESSELS.validate_json(self.read("output/vessels.json"))
        try:
            column, row = np.load(self.output / "cells.npy")
            values = {
                key: np.load(self.output / f"{key}.npy", mmap_mode="r")
                for key in estimate.result.totals
            }
        except FileNotFoundError:
            raise Gone from None
        grid = Grid(estimate.result.options.cell_deg, column, row, values)
        return Inventory(estimate, grid, vessels)

    def current_state(self) -> State:
        """Return its state, after failing it and dropping its AIS if its worker has died."""
        state = checked_state(self)
        if not state.is_unfinished:
            self.drop_input()
        return state

    def grid_path(self, kind: GridFormat) -> Path:
        return self.output / f"inventory.{kind}"

    def store(self, inventory: Inventory) -> None:
        grid = inventory.grid
        with replacing(self.output) as folder:
            folder.mkdir()
            (folder / "answer.json").write_text(inventory.estimate.model_dump_json(), "utf-8")
            listed = inventory.vessels[:MAX_VESSELS]
            (folder / "vessels.json").write_bytes(_VESSELS.dump_json(listed))
            np.save(folder / "cells.npy", np.array([grid.column, grid.row]))
            for key, values in grid.values.items():
                np.save(folder / f"{key}.npy", values)

    def set_outcome(self, outcome: InventoryOutcome) -> None:
        self.write("outcome.json", outcome.model_dump_json())

    def drop_input(self) -> None:
        shutil.rmtree(self.folder / "input", ignore_errors=True)

    def delete(self) -> None:
        """This also cancels it, at its next report of progress."""
        self.read("order.json")  # raises if there is none
        remove_folder(self.folder, via=self.folder.parent)


class InventoryStore:
    def __init__(self, data_dir: Path) -> None:
        self._folder = data_dir / "inventories"

    def run(self, run_id: str) -> StoredInventory:
        if not re.fullmatch(f"[0-9a-f]{{{_ID_DIGITS}}}", run_id):
            raise Gone
        return StoredInventory(self._folder / run_id)

    def listed(self) -> list[tuple[StoredInventory, InventoryRequest, State]]:
        """Newest first."""
        found = []
        for folder in self._folders():
            with suppress(Gone, ValueError):  # a damaged run must not hide the others
                run = self.run(folder.name)
                found.append((run, run.request, run.current_state()))
        return sorted(found, key=lambda one: one[1].asked_at, reverse=True)

    def check_idle(self) -> None:
        if any(state.is_unfinished for _run, _asked, state in self.listed()):
            raise AnotherRunning(_("An inventory is running already. Wait for it, or cancel it."))

    def add(
        self, asked: InventoryRequest, ais: Sequence[NamedStream], register: NamedStream | None
    ) -> StoredInventory:
        self.check_idle()
        run = self.run(secrets.token_hex(_ID_DIGITS // 2))
        self._folder.mkdir(mode=0o700, exist_ok=True)
        # Two uploads may end together. The second waits here, and is then refused.
        with FileLock(self._folder / "adding.lock"):
            self.check_idle()
            with replacing(run.folder) as folder:
                if register:
                    _check_register(*save_files(folder / "input" / "register", [register]))
                save_files(folder / "input" / "ais", ais)
                write_whole(folder / "order.json", asked.model_dump_json().encode())
                StoredInventory(folder).set_state(State(status="queued"))
        return run

    def clean_up(self) -> None:
        """Delete what killed and cancelled runs left, AIS positions above all."""
        self.listed()
        remove_abandoned(self._folder)
        for folder in self._folders():
            remove_abandoned(folder)
            if not (folder / "order.json").exists():  # made again by a write after its deletion
                shutil.rmtree(folder, ignore_errors=True)

    def _folders(self) -> list[Path]:
        return list(self._folder.glob("[0-9a-f]" * _ID_DIGITS))


def _check_register(path: Path) -> None:
    """Refuse it while the form still holds the chosen files."""
    try:
        read_register(path)
    except InvalidInput as error:
        raise InvalidInput(str(error), field="ships") from None
