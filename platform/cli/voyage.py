"""`ecomarpol voyage` and `ecomarpol track`."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import click

from ecomarpol.platform.cli.options import PATH, json_option, layers_option, reading_options
from ecomarpol.platform.cli.terminal import print_json, progress_bar


@click.command()
@click.argument("logs", metavar="LOG...", nargs=-1, required=True, type=PATH)
@click.option("--ship", "ship_path", required=True, type=PATH, help="The ship, as JSON or TOML.")
@click.option("--fill-gaps", is_flag=True, help="Also estimate the gaps, apart from the totals.")
@click.option(
    "--out",
    type=PATH,
    help="The legs (.csv, .geojson, .gpkg), a report (.pdf, .xlsx, .html) or the result (.json).",
)
@reading_options
@json_option
@layers_option
def voyage(
    logs: tuple[Path, ...],
    ship_path: Path,
    fill_gaps: bool,
    out: Path | None,
    as_json: bool,
    **options: str | None,
) -> None:
    """Compute a voyage's whole footprint from its log."""
    from ecomarpol.common.documents import read_document
    from ecomarpol.estimators import LegTable
    from ecomarpol.estimators.footprint.voyage import VoyagePass
    from ecomarpol.platform.cli import output
    from ecomarpol.platform.reports.leg_files import LEG_FILES
    from ecomarpol.platform.reports.presenters.voyage import REPORT_SUFFIXES
    from ecomarpol.platform.reports.runs import ReadingOptions, Run, checked_ship, read_logs
    from ecomarpol.platform.reports.stretches import Stretches

    ship = checked_ship(read_document(ship_path, field="ship"))
    if out:
        output.check_path(out, [*LEG_FILES, *REPORT_SUFFIXES], inputs=[*logs, ship_path])
    with progress_bar("Reading") as advance:
        sailed = read_logs(logs, ReadingOptions(**options), advance)
    computation = VoyagePass(sailed, ship, fill_gaps)
    leg_file = LEG_FILES.get(output.kind_of(out)) if out else None
    stretches = Stretches(sailed) if out and not leg_file else None

    def tables() -> Iterator[LegTable]:
        with progress_bar("Computing") as advance:
            for table in computation.counted_tables():
                yield table
                advance(table.legs.index.max(initial=0) / len(sailed))

    if out and leg_file:
        with output.writing(out) as partial, partial.open("wb") as file:
            file.writelines(leg_file.write(sailed, tables()))
            estimate = computation.estimate()
    else:
        for table in tables():
            if stretches:
                stretches.add_table(table)
        estimate = computation.estimate()
    run = Run.of_voyage(estimate, ship, [log.name for log in logs])
    if out and stretches:
        output.write_run(out, replace(run, drawn=stretches.as_json()))
    if not as_json:
        output.print_track(estimate.result.track, with_warnings=False)
    output.print_run(run, as_json)


@click.command()
@click.argument("logs", metavar="LOG...", nargs=-1, required=True, type=PATH)
@reading_options
@json_option
def track(logs: tuple[Path, ...], as_json: bool, **options: str | None) -> None:
    """Read a log, and say what it holds and what was dropped.

    LOG is NMEA 0183, AIS, GPX, CSV or XLSX: plain, gzip or ZIP. Several files make one voyage.
    """
    from ecomarpol.platform.cli import output
    from ecomarpol.platform.reports.runs import ReadingOptions, read_logs

    with progress_bar("Reading") as advance:
        summary = read_logs(logs, ReadingOptions(**options), advance).summary()
    (print_json if as_json else output.print_track)(summary)
