"""Carrying out an inventory, in the worker."""

from functools import cache, partial

from filelock import FileLock

from ecomarpol.common.archives import Progress
from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.storage import replacing, scratch_folder
from ecomarpol.estimators.footprint.inventory.build import build_inventory
from ecomarpol.estimators.footprint.inventory.files import write_geopackage, write_netcdf
from ecomarpol.estimators.footprint.inventory.model import Grid, Inventory
from ecomarpol.gis_layers.layers.choice import using_layers
from ecomarpol.gis_layers.layers.store import LayerStore
from ecomarpol.platform.jobs.inventory_layer import publish
from ecomarpol.platform.store.inventories import GridFormat, InventoryOutcome, StoredInventory
from ecomarpol.platform.store.job import State, carry_out

_COMPUTING_SHARE = 0.93


def run_inventory(run: StoredInventory) -> None:
    # A cancelled run may take a moment to stop, and the next waits for that.
    with FileLock(run.folder.parent / "running.lock"):
        carry_out(run, partial(_compute, run))


def _compute(run: StoredInventory, report: Progress) -> None:
    asked, store = run.request, LayerStore(run.data_dir)
    try:
        with (
            using_layers(cache(partial(store.view, with_private=True))),
            scratch_folder(run.folder.parent) as work_dir,
        ):
            inventory = build_inventory(
                run.ais_paths,
                asked.options,
                ships=run.register_path,
                scheduler=asked.scheduler,
                progress=lambda done: report(done * _COMPUTING_SHARE),
                work_dir=work_dir,
            )
    finally:
        run.drop_input()
    _report_now(run, _COMPUTING_SHARE)
    run.store(inventory)
    outcome = _write_files(run, inventory)
    _report_now(run, 0.98)
    if asked.publication:
        try:
            publish(store, inventory, asked.publication)
            outcome.layer = asked.publication.id
        except InvalidInput as error:
            outcome.remarks.append(str(error))
    run.set_outcome(outcome)
    run.set_state(State(status="done", progress=1))


def _report_now(run: StoredInventory, fraction: float) -> None:
    """A run that was cancelled ends here, before it can publish anything."""
    run.read("order.json")
    run.set_state(State(status="running", progress=fraction))


def _write_files(run: StoredInventory, inventory: Inventory) -> InventoryOutcome:
    """A grid that one format cannot hold does not lose the run."""
    result = inventory.result
    outcome = InventoryOutcome(
        first_utc=result.first_utc,
        last_utc=result.last_utc,
        vessels=result.vessels,
        bounds=_bounds(inventory.grid),
        formats=[],
        layer=None,
        remarks=[],
    )
    kinds: tuple[GridFormat, ...] = ("gpkg", "nc")
    for kind, write in zip(kinds, (write_geopackage, write_netcdf), strict=True):
        try:
            with replacing(run.grid_path(kind)) as path:
                write(inventory, path)
            outcome.formats.append(kind)
        except InvalidInput as error:
            outcome.remarks.append(str(error))
    return outcome


def _bounds(grid: Grid) -> tuple[float, float, float, float] | None:
    west, south, east, north = grid.bounds()
    return (west.min(), south.min(), east.max(), north.max()) if len(grid) else None
