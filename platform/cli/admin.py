"""The commands that run a site and keep it safe: `serve`, `worker`, `backup` and `restore`."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from ecomarpol.platform.cli.options import PATH, data_dir_option
from ecomarpol.platform.cli.terminal import printable

if TYPE_CHECKING:
    from ecomarpol.platform.settings import Settings

_file = click.argument("file", type=click.Path(path_type=Path, dir_okay=False))


def _settings(**options: object) -> "Settings":
    from ecomarpol.platform.settings import read_settings

    return read_settings(**options)


@click.command()
@click.option("--host", metavar="ADDRESS", help="To listen on. Default 127.0.0.1.")
@click.option("--port", metavar="N", help="Default 8000; 0 takes any free port.")
@click.option("--data-dir", type=PATH, help="For uploads and results. Default: your data folder.")
@click.option("--max-upload-mb", metavar="N", help="Largest request. Default 2000.")
@click.option("--keep-days", metavar="N", help="How long results stay. Default 30.")
@click.option("--public-url", metavar="URL", help="The address that users type, behind a proxy.")
@click.option("--trusted-proxies", metavar="IPS", help="Whose X-Forwarded headers are believed.")
def serve(**options: object) -> None:
    """Start the site and its worker.

    Each option is also a variable: --keep-days is ECOMARPOL_KEEP_DAYS.
    """
    settings = _settings(**options)  # before the slow imports, so that a refusal is quick

    from ecomarpol.platform.server import serving

    def announce(address: str) -> None:
        click.echo(f"ecomarpol is at {address}\nData: {settings.data_dir}")
        click.echo(f"The administrator's secret is in {settings.data_dir / 'admin-secret'}")
        click.echo("Ctrl+C stops it.")

    serving.serve(settings, announce)


@click.command()
@data_dir_option
def worker(data_dir: Path) -> None:
    """Run jobs and clean up, beside a WSGI server such as gunicorn.

    `serve` starts one by itself. Any number may share a data folder.
    """
    from ecomarpol.platform.server.worker import run_worker

    settings = _settings(data_dir=data_dir)
    run_worker(settings, lambda: click.echo(printable(f"Running the jobs of {settings.data_dir}")))


@click.command()
@_file
@data_dir_option
def backup(file: Path, data_dir: Path) -> None:
    """Save the data folder as FILE, a ZIP archive. The site may keep running.

    FILE holds the administrator's secret and users' logs, so keep it private.
    """
    from ecomarpol.platform.cli.backup_archive import write_backup

    folder = _settings(data_dir=data_dir).data_dir
    count = write_backup(folder, file)
    click.echo(printable(f"Saved {folder} as {file}. Files: {count:,}."))


@click.command()
@_file
@data_dir_option
def restore(file: Path, data_dir: Path) -> None:
    """Unpack the backup FILE into a new or empty data folder."""
    from ecomarpol.platform.cli.backup_archive import restore_backup

    folder = _settings(data_dir=data_dir).data_dir
    count = restore_backup(file, folder)
    click.echo(printable(f"Restored {file} into {folder}. Files: {count:,}."))
