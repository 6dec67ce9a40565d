"""The `ecomarpol` command. Each command imports what it needs, so that --help is instant."""

import gc
import os
import sys
from typing import Any

import click

from ecomarpol.common.errors import InvalidFields, InvalidInput
from ecomarpol.common.language import LANGUAGES, SOURCE_LANGUAGE, using_language
from ecomarpol.platform.cli.admin import backup, restore, serve, worker
from ecomarpol.platform.cli.currents import currents
from ecomarpol.platform.cli.estimate import estimate, fleet
from ecomarpol.platform.cli.inventory import inventory
from ecomarpol.platform.cli.layers import layers
from ecomarpol.platform.cli.options import READING_FLAGS
from ecomarpol.platform.cli.terminal import printable
from ecomarpol.platform.cli.voyage import track, voyage

BAD_INPUT_STATUS = 2


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InvalidInput as error:
            for line in _explanation(error):
                click.echo(printable(line), err=True)
            sys.exit(BAD_INPUT_STATUS)


def _explanation(error: InvalidInput) -> list[str]:
    if isinstance(error, InvalidFields):
        return [f"Error: {fault.field}: {fault.message}" for fault in error.errors]
    flags = [READING_FLAGS[one.field] for one in error.errors if one.field in READING_FLAGS]
    return [f"Error: {error}", *(f"The option for this is {flag}." for flag in flags)]


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="ecomarpol", prog_name="ecomarpol")
@click.option(
    "--language",
    type=click.Choice(list(LANGUAGES), case_sensitive=False),
    default=SOURCE_LANGUAGE,
    envvar="ECOMARPOL_LANGUAGE",
    help="Of reports, warnings and messages about input. Default en.",
)
@click.pass_context
def main(context: click.Context, language: str) -> None:
    """What shipping puts into the air and the sea."""
    context.with_resource(using_language(language))


for command in (track, voyage, estimate, fleet, inventory):
    main.add_command(command)
for command in (serve, worker, layers, currents, backup, restore):
    main.add_command(command)


def run() -> None:
    """Run the command as a process of its own, which may spare itself four slow habits."""
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")  # a search of every installed package
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # threads for large matrices; we have none
    gc.set_threshold(200_000)  # collecting again and again while libraries load
    try:
        main()
    finally:
        gc.freeze()  # and once more on the way out


if __name__ == "__main__":
    run()
