"""`ecomarpol layers`: the administrator's commands."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import click
from rich.console import Console
from rich.text import Text

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.json_text import json_text
from ecomarpol.platform.cli.options import PATH, data_dir_option, json_option
from ecomarpol.platform.cli.terminal import print_json, printable

if TYPE_CHECKING:
    from ecomarpol.gis_layers.connectors.sources import Outcome, Sources
    from ecomarpol.gis_layers.importing.findings import Summary
    from ecomarpol.gis_layers.layers.store import LayerStore

SOURCE_FAILED_STATUS = 1


@contextmanager
def _store(data_dir: Path) -> Iterator["LayerStore"]:
    from ecomarpol.common.data_folder import unusable
    from ecomarpol.gis_layers.layers.store import LayerStore, NoSuchLayer

    try:
        yield LayerStore(data_dir)
    except OSError as error:
        raise unusable(data_dir, error) from None
    except NoSuchLayer as error:
        raise InvalidInput(str(error), field="id") from None


@click.group()
def layers() -> None:
    """List, import, sync, export and remove the map's layers."""


@layers.command("list")
@data_dir_option
@json_option
def list_layers(data_dir: Path, as_json: bool) -> None:
    """List the layers, private ones too."""
    with _store(data_dir) as store:
        stored = store.view(with_private=True)
    rows = [
        {
            "id": one.layer.id,
            "title": one.layer.title.en,
            "origin": one.layer.origin,
            "features": one.count,
            "is_private": one.layer.is_private,
        }
        for one in stored.values()
    ]
    if as_json:
        click.echo(json_text(rows, indent=2))
        return
    line = "{id:26} {origin:9} {features:>9}  {title}"
    click.echo(line.format(id="Id", origin="Origin", features="Features", title="Title"))
    for row in rows:
        click.echo(printable(line.format(**row)) + (" (private)" if row["is_private"] else ""))


@layers.command("import")
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=PATH)
@click.option("--id", required=True, help="A standard layer (see `layers list`), or a new id.")
@click.option(
    "--column", "columns", multiple=True, metavar="FIELD=HEADING", help="Overrides a guess."
)
@click.option("--crs", metavar="EPSG", help="If the file gives no system, or a wrong one.")
@click.option("--part", help="The file or table, or the number of the sheet, if there are several.")
@click.option("--date-order", type=click.Choice(["day_first", "month_first"]))
@click.option("--title", help="Of a layer of your own.")
@click.option("--title-el", help="The title in Greek.")
@click.option("--role", help="What reports take a layer of your own for, such as protected_area.")
@click.option("--source", help="Who made the data.")
@click.option("--licence")
@click.option("--date", help="Of the data.")
@click.option("--private/--public", default=None, help="Default: as it was, or else public.")
@click.option("--dry-run", is_flag=True, help="Say what would be imported, and store nothing.")
@data_dir_option
@json_option
def import_layer(
    files: tuple[Path, ...],
    columns: tuple[str, ...],
    dry_run: bool,
    data_dir: Path,
    as_json: bool,
    **given: object,
) -> None:
    """Import FILE as a layer, replacing any of that id.

    FILE is GeoJSON, GeoPackage, a shapefile (its .shp, folder or ZIP), KML, CSV, XLSX or XLS.
    """
    from ecomarpol.gis_layers.importing.drafts import read_draft, store_draft
    from ecomarpol.gis_layers.importing.files import with_companions
    from ecomarpol.gis_layers.importing.findings import summary_of
    from ecomarpol.gis_layers.importing.options import ImportOptions

    if not all("=" in pair for pair in columns):
        raise InvalidInput("Write --column as FIELD=HEADING, such as name=ONOMA.")
    options = ImportOptions.checked(given | {"columns": dict(c.split("=", 1) for c in columns)})
    paths = list(dict.fromkeys(path for file in files for path in with_companions(file)))
    draft = read_draft(paths, options)
    if not dry_run:
        with _store(data_dir) as store:
            store_draft(store, draft)
    summary = summary_of(options.id, len(draft.rows), draft.findings)
    if as_json:
        print_json(summary)
    else:
        _print_summary(summary, "Would import" if dry_run else "Imported")


def _print_summary(summary: "Summary", verb: str) -> None:
    from ecomarpol.gis_layers.importing.findings import some

    features = f"{summary.features:,} feature{'s' * (summary.features != 1)}"
    lines = [f"{verb} {features} into {summary.id}."]
    if used := [f"{name}={heading}" for name, heading in summary.columns.items() if heading]:
        lines.append(f"Columns: {', '.join(used)}")
    for label, groups in (("Rejected", summary.rejected), ("Changed", summary.changed)):
        for group in groups:
            rows = some(group.rows[:20], 20) + ", …" * (group.count > 20)
            noun = "row" if group.count == 1 else "rows"
            lines.append(f"{label} {group.count:,} ({noun} {rows}): {group.reason}")
    click.echo(printable("\n".join([*lines, *summary.notes])))


@layers.command()
@click.argument("layer_id", metavar="[ID]", required=False)
@click.option("--id", "named_id", help="The same as ID.")
@data_dir_option
def remove(layer_id: str | None, named_id: str | None, data_dir: Path) -> None:
    """Delete a layer's data. A standard layer becomes empty again."""
    if not (layer_id := layer_id or named_id):
        raise click.UsageError("Give the ID of the layer.")
    with _store(data_dir) as store:
        store.remove(layer_id)
    click.echo(f"Removed {layer_id}.")


@layers.command()
@click.argument("layer_id", metavar="ID")
@click.argument("file", type=PATH, required=False)
@click.option("--out", type=PATH, help="The same as FILE.")
@click.option("--bbox", default="", help="West,south,east,north in degrees.")
@click.option("--datetime", default="", help="A date, or start/end with .. for an open end.")
@click.option("--filter", default="", help="CQL2 text, such as \"name LIKE 'A%'\".")
@click.option("--sortby", default="", help="Properties, each with - before it to descend.")
@data_dir_option
def export(
    layer_id: str, file: Path | None, out: Path | None, data_dir: Path, **filters: str
) -> None:
    """Write a layer, or a part of it, as .geojson, .gpkg, .csv or .xlsx."""
    from ecomarpol.gis_layers.layers.exports import EXPORT_FORMATS
    from ecomarpol.gis_layers.layers.filters import parse_query, selected_rows
    from ecomarpol.platform.cli.output import writing
    from ecomarpol.platform.ogc.published import with_risk

    if not (target := out or file) or (out and file):
        raise InvalidInput("Name one file to write, such as --out layer.gpkg.")
    if not (kind := EXPORT_FORMATS.get(target.suffix.lower().removeprefix("."))):
        suffixes = ", ".join(f".{suffix}" for suffix in EXPORT_FORMATS)
        raise InvalidInput(f"The file must end in one of {suffixes}; got {target.name}.")
    if target.resolve().parent == (data_dir / "layers").resolve():
        raise InvalidInput(f"{target} is among the site's own layer files. Choose another folder.")
    with _store(data_dir) as store:
        data = with_risk(store.view(with_private=True)).named(layer_id)
    rows = selected_rows(data, parse_query(data, filters.items()))
    with writing(target) as partial:
        kind.write(data, rows, partial)
    click.echo(
        f"Wrote {len(rows):,} of the {len(data.frame):,} features of {layer_id} to {target}."
    )


@layers.command()
@click.argument("names", metavar="[SOURCE|LAYER]...", nargs=-1)
@click.option(
    "--area",
    "--bbox",
    default="greek-seas",
    show_default=True,
    help="A name from --list, or west,south,east,north in degrees.",
)
@click.option("--sources", "overrides", type=PATH, help="A TOML file that changes the sources.")
@click.option("--replace-imported", is_flag=True, help="Also replace layers imported from files.")
@click.option("--list", "only_list", is_flag=True, help="Show sources and areas; fetch nothing.")
@json_option
@data_dir_option
def sync(
    names: tuple[str, ...],
    area: str,
    overrides: Path | None,
    replace_imported: bool,
    only_list: bool,
    as_json: bool,
    data_dir: Path,
) -> None:
    """Fill the standard layers from official services, over the internet.

    With no names, read every enabled source. One that fails keeps its old data and stops no
    other; the exit status is then 1.
    """
    from ecomarpol.common.data_folder import unusable
    from ecomarpol.gis_layers.connectors.area import read_area
    from ecomarpol.platform.jobs.syncs import SyncRun, Syncs

    syncs = Syncs(data_dir)
    sources = syncs.sources(overrides)
    if only_list:
        (print_json if as_json else _print_sources)(sources)
        return
    if not (ids := sources.chosen(names)):
        raise InvalidInput("No source is enabled. Name one; --list shows them.")
    run = SyncRun.of(ids, read_area(area, sources.areas), replace_imported=replace_imported)
    with Console(stderr=True).status("") as spinner:

        def show(source_id: str, outcome: "Outcome") -> None:
            spinner.update(Text(f"{source_id}: {outcome.detail}"))
            if outcome.is_final and not as_json:
                spinner.stop()
                line = f"{source_id} ({sources.sources[source_id].layer}): {outcome.status}."
                click.echo(printable("\n  ".join([f"{line} {outcome.detail}", *outcome.notes])))
                spinner.start()

        try:
            data_dir.mkdir(parents=True, exist_ok=True)
            syncs.run_now(run, sources, show)
        except OSError as error:
            raise unusable(data_dir, error) from None
    if as_json:
        print_json(run)
    if any(outcome.status == "failed" for outcome in run.outcomes.values()):
        sys.exit(SOURCE_FAILED_STATUS)


def _print_sources(sources: "Sources") -> None:
    for source_id, source in sources.sources.items():
        state = "" if source.is_enabled else ", only when named"
        lines = [f"{source_id} (fills {source.layer}{state})", f"{source.title}; {source.licence}"]
        click.echo(printable("\n  ".join([*lines, str(source.url)])))
    click.echo("\nAreas (west,south,east,north):")
    for name, area in sources.areas.items():
        click.echo(printable(f"  {name}: {area}"))
