"""`ecomarpol inventory`."""

import signal
import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ecomarpol.common.errors import InvalidInput
from ecomarpol.platform.cli.options import PATH, json_option, layers_option
from ecomarpol.platform.cli.terminal import printable, progress_bar

if TYPE_CHECKING:
    from ecomarpol.estimators.footprint.inventory.model import Inventory


_FOLDER = click.Path(path_type=Path, exists=True, file_okay=False)


@click.command()
@click.argument("logs", metavar="AIS...", nargs=-1, required=True, type=PATH)
@click.option(
    "--out",
    "outs",
    type=PATH,
    multiple=True,
    required=True,
    help="The grid (.gpkg, .nc), or the totals (.pdf, .xlsx, .json). Repeat it for several.",
)
@click.option("--ships", type=PATH, help="A register: CSV or XLSX with mmsi, ship_type and size.")
@click.option("--coefficients", type=PATH, help="Values of your own, by name, as JSON or TOML.")
@click.option("--cell", "cell_deg", metavar="DEGREES", help="The side of a cell. Default 0.05.")
@click.option(
    "--max-gap", "max_gap_s", metavar="S", help="A longer silence is not counted. Default 3600."
)
@click.option("--columns", metavar="NAMES", help="For tables with no header: id,lon,lat,time.")
@click.option("--workers", type=click.IntRange(1, 256), help="Processes. Default: one a core.")
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster instead.")
@click.option(
    "--work-dir",
    type=_FOLDER,
    help="For partitions; a cluster's workers must share it. Default: that of the first --out.",
)
@click.option(
    "--publish",
    metavar="ID",
    help="Also store the grid as this map layer. Where traffic is thin, its cells show one ship's "
    "track, which is commercially sensitive.",
)
@click.option("--private/--public", default=None, help="Default: as the layer was, or else public.")
@click.option("--colour-by", metavar="LOAD", help="What colours the layer. Default co2_kg.")
@click.option("--place", metavar="NAME", help="Leads the layer's title.")
@json_option
@layers_option
def inventory(
    logs: tuple[Path, ...],
    outs: tuple[Path, ...],
    ships: Path | None,
    coefficients: Path | None,
    workers: int | None,
    scheduler: str | None,
    work_dir: Path | None,
    publish: str | None,
    private: bool | None,
    colour_by: str | None,
    place: str | None,
    as_json: bool,
    **options: str | None,
) -> None:
    """Sum every vessel's loads to air and sea on a grid.

    AIS files are tables or NMEA, plain or in gzip or ZIP, of any size. A file that cannot be read
    is reported and left out.
    """
    from ecomarpol.common.documents import read_document
    from ecomarpol.estimators import (
        InventoryOptions,
        build_inventory,
        validate,
        write_geopackage,
        write_netcdf,
    )
    from ecomarpol.platform.cli import output
    from ecomarpol.platform.reports.runs import Run

    if scheduler and workers:
        raise InvalidInput("Give --workers or --scheduler; not both.")
    for out in outs:
        output.check_path(
            out, ["gpkg", "nc", "pdf", "xlsx"], filter(None, [*logs, ships, coefficients])
        )
    own = read_document(coefficients, field="coefficients") if coefficients else {}
    publish_layer = _publisher(publish, private, colour_by, place)
    if scheduler:  # Dask logs a traceback for a lost scheduler, which has its own message
        import logging  # every other command starts without it

        logging.getLogger("distributed.client").addFilter(lambda record: not record.exc_info)
    # A run that a batch system ends must still delete its partitions.
    usual = signal.signal(signal.SIGTERM, lambda number, _frame: sys.exit(128 + number))
    click.get_current_context().call_on_close(lambda: signal.signal(signal.SIGTERM, usual))
    with progress_bar("Inventory") as advance:
        made = build_inventory(
            logs,
            validate(InventoryOptions, options | {"coefficients": own}),
            ships=ships,
            scheduler=scheduler,
            progress=advance if sys.stderr.isatty() else _in_lines(),
            workers=workers,
            work_dir=work_dir or outs[0].parent,
        )
    for file in made.result.bad_files:
        click.echo(printable(f"Left out {file.name}: {file.problem}"), err=True)
    run = Run.of_inventory(made)
    for out in outs:
        if write := {"gpkg": write_geopackage, "nc": write_netcdf}.get(output.kind_of(out)):
            with output.writing(out) as partial:
                write(made, partial)
        else:
            output.write_run(out, run)
    publish_layer(made)
    output.print_run(run, as_json)


def _publisher(
    layer_id: str | None, is_private: bool | None, load: str | None, place: str | None
) -> Callable[["Inventory"], None]:
    """Check the choices now, since the run may take hours."""
    from ecomarpol.gis_layers.layers.store import LayerStore, current_layers
    from ecomarpol.platform.jobs import inventory_layer as layer
    from ecomarpol.platform.store.inventories import USUAL_LOAD, Publication

    if layer_id is None:
        if (is_private, load, place) != (None, None, None):
            raise InvalidInput("--private, --public, --colour-by and --place need --publish.")
        return lambda _made: None
    data_dir = current_layers().data_dir
    assert data_dir, "the option --data-dir sets it"
    store = LayerStore(data_dir)
    wanted = Publication(id=layer_id, load=load or USUAL_LOAD, is_private=is_private, place=place)
    layer.check_publication(store, wanted)

    def publish(made: "Inventory") -> None:
        layer.publish(store, made, wanted)
        audience = "everyone" if layer_id in store.view() else "the administrator alone"
        click.echo(printable(f"Published {layer_id} in {data_dir}, for {audience}."), err=True)

    return publish


def _in_lines() -> Callable[[float], None]:
    """A batch job's log gets a line for each tenth."""
    shown = 0

    def advance(fraction: float) -> None:
        nonlocal shown
        if int(fraction * 10) > shown:
            shown = int(fraction * 10)
            click.echo(f"{shown}0% done", err=True)

    return advance
