"""`ecomarpol currents`: the administrator's commands."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ecomarpol.common.errors import InvalidInput
from ecomarpol.platform.cli.options import PATH, data_dir_option, json_option
from ecomarpol.platform.cli.terminal import print_json, printable, progress_bar

if TYPE_CHECKING:
    from ecomarpol.gis_layers.currents.field import CurrentField
    from ecomarpol.gis_layers.currents.store import CurrentStore

USUAL_DATASET = "cmems_mod_med_phy-cur_anfc_4.2km-2D_PT1H-m"
_USUAL_DAYS = 5
_TIME = click.DateTime(["%Y-%m-%d", "%Y-%m-%dT%H:%M", "%Y-%m-%dT%H:%M:%S", "%Y-%m-%dT%H:%M:%SZ"])


@contextmanager
def _store(data_dir: Path) -> Iterator["CurrentStore"]:
    """Yield the store, and add to a refusal the option that answers it."""
    from ecomarpol.common.data_folder import unusable
    from ecomarpol.gis_layers.currents.store import CurrentStore

    options = {param.opts[0] for param in click.get_current_context().command.params}
    try:
        yield CurrentStore(data_dir)
    except OSError as error:
        raise unusable(data_dir, error) from None
    except InvalidInput as error:
        if error.errors and (option := f"--{error.errors[0].field}") in options:
            raise InvalidInput(f"{error}\nThe option for this is {option}.") from error
        raise


@click.group()
def currents() -> None:
    """List, import, sync and remove fields of surface currents."""


@currents.command("list")
@data_dir_option
@json_option
def list_currents(data_dir: Path, as_json: bool) -> None:
    """List the fields, with their periods, areas and sources."""
    from ecomarpol.platform.api.current_models import CurrentsList, entry_of

    with _store(data_dir) as store:
        fields = store.view().values()
    if as_json:
        print_json(CurrentsList(fields=[entry_of(field) for field in fields]))
    else:
        click.echo("\n".join(_described(field) for field in fields))


@currents.command("import")
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=PATH)
@click.option("--id", help="Replaces any field of this id. Default: a new one.")
@click.option("--title", help="Default: the file's own.")
@click.option("--source", help="Who made the data. Default: the file's own.")
@click.option("--credit", help="The credit that its licence asks for.")
@click.option("--kind", help="measured, modelled, derived or unknown.")
@click.option("--variables", metavar="U,V", help="Eastward and northward, if the file is unclear.")
@click.option("--units", help="m/s, cm/s or knots, if the file gives none.")
@data_dir_option
@json_option
def import_files(
    files: tuple[Path, ...], data_dir: Path, as_json: bool, **options: str | None
) -> None:
    """Import CF NetCDF as one field: one FILE, or a series in any order."""
    from ecomarpol.gis_layers.currents.importing import import_currents

    with _store(data_dir) as store, progress_bar("Importing") as advance:
        field = import_currents(store, files, options, advance)
    _print_stored(field, as_json)


@currents.command(context_settings={"show_default": True})
@click.option("--id", "field_id", default="copernicus", help="The field that is replaced.")
@click.option("--dataset", default=USUAL_DATASET, help="Its id in Copernicus Marine's catalogue.")
@click.option("--variables", metavar="U,V", default="uo,vo", help="Eastward and northward.")
@click.option(
    "--area",
    "--bbox",
    default="greek-seas",
    help="A name from `layers sync --list`, or west,south,east,north in degrees.",
)
@click.option("--start", type=_TIME, metavar="TIME", help="UTC. Default: yesterday, 00:00.")
@click.option("--end", type=_TIME, metavar="TIME", help=f"UTC. Default: {_USUAL_DAYS} days later.")
@data_dir_option
@json_option
def sync(
    field_id: str,
    dataset: str,
    variables: str,
    area: str,
    start: datetime | None,
    end: datetime | None,
    data_dir: Path,
    as_json: bool,
) -> None:
    """Download currents from Copernicus Marine, over the internet.

    It needs the extra `copernicus` and a free account: run `copernicusmarine login` once. If the
    download fails, the old field stays and the exit status is 1. TIME is like 2024-05-17 or
    2024-05-17T06:00.
    """
    from ecomarpol.gis_layers.connectors.area import read_area
    from ecomarpol.gis_layers.currents.copernicus import SyncFailed, sync_currents
    from ecomarpol.platform.jobs.syncs import Syncs

    today = datetime.now(UTC).replace(hour=0, minute=0, second=0, microsecond=0)
    start = start.replace(tzinfo=UTC) if start else today - timedelta(days=1)
    with _store(data_dir) as store, progress_bar("Syncing") as advance:
        try:
            field = sync_currents(
                store,
                field_id,
                dataset=dataset,
                variables=variables.replace(",", " ").split(),
                area=read_area(area, Syncs(store.folder.parent).sources().areas),
                start=start,
                end=end.replace(tzinfo=UTC) if end else start + timedelta(days=_USUAL_DAYS),
                progress=advance,
            )
        except SyncFailed as error:
            raise click.ClickException(printable(str(error))) from None
    _print_stored(field, as_json)


@currents.command()
@click.argument("field_id", metavar="ID")
@data_dir_option
def remove(field_id: str, data_dir: Path) -> None:
    """Delete a field."""
    with _store(data_dir) as store:
        store.remove(field_id)
    click.echo(f"Removed {field_id}.")


def _print_stored(field: "CurrentField", as_json: bool) -> None:
    from ecomarpol.platform.api.current_models import entry_of

    if as_json:
        print_json(entry_of(field))
    else:
        click.echo(f"Stored {_described(field, *field.remarks)}")


def _described(field: "CurrentField", *remarks: str) -> str:
    from ecomarpol.gis_layers.currents.field import KIND_LABELS

    first, last = (str(time)[:16].replace("T", " ") for time in field.times[[0, -1]])
    period = f"{len(field.times):,} times, {first} to {last}" if len(field.times) > 1 else first
    box = ",".join(f"{edge:.2f}" for edge in field.bounds)
    lines = [
        f"{field.id}: {field.title}",
        f"{period} UTC; {len(field.lon):,} × {len(field.lat):,} cells in {box}",
        f"{KIND_LABELS[field.kind]}. {field.source}",
        field.credit,
        *remarks,
    ]
    return printable("\n  ".join(filter(None, lines)))
