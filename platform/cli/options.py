"""The options that several commands share."""

from collections.abc import Callable
from pathlib import Path

import click

from ecomarpol.common.data_folder import usual_data_dir
from ecomarpol.gis_layers.layers.choice import using_layers

PATH = click.Path(path_type=Path)
READING_FLAGS = {
    "vessel": "--vessel",
    "columns": "--columns",
    "date": "--date",
    "cell_deg": "--cell",
    "max_gap_s": "--max-gap",
}
"""By the name of the field that a refusal gives."""

json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON, for programs.")


def _or_usual(data_dir: Path | None) -> Path:
    return data_dir or usual_data_dir()


data_dir_option = click.option(
    "--data-dir",
    type=click.Path(path_type=Path, file_okay=False),
    envvar="ECOMARPOL_DATA_DIR",
    callback=lambda _context, _option, data_dir: _or_usual(data_dir),
    help="The site's data folder. Default: your data folder.",
)


def reading_options(command: Callable[..., None]) -> Callable[..., None]:
    options = [
        click.option("--vessel", metavar="ID", help="MMSI or name, where the log holds several."),
        click.option(
            "--columns", metavar="NAMES", help="For a table with no header: id,lon,lat,time."
        ),
        click.option(
            "--date", metavar="YYYY-MM-DD", help="UTC date of the first fix, if the log has none."
        ),
        click.option(
            "--max-gap", "max_gap_s", metavar="S", help="A longer interval is a gap. Default 3600."
        ),
    ]
    for option in reversed(options):
        command = option(command)
    return command


def _use_stored_layers(context: click.Context, _option: object, data_dir: Path | None) -> None:
    if data_dir and not data_dir.is_dir():
        raise click.BadParameter(f"{data_dir} is not a folder.")
    context.with_resource(using_layers(_or_usual(data_dir)))


layers_option = click.option(
    "--data-dir",
    type=PATH,
    envvar="ECOMARPOL_DATA_DIR",
    expose_value=False,
    callback=_use_stored_layers,
    help="The site's data folder, whose layers are used too. Default: your data folder.",
)
