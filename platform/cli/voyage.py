"""`ecomarpol voyage`."""

from collections.abc import Iterator
from functools import cache, partial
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
    from ecomarpol.estimators.footprint.voyage.footprint import VoyagePass
    from ecomarpol.platform.cli import out_files, reports
    from ecomarpol.platform.reports.voyage import REPORT_SUFFIXES, standalone, voyage_report
    from ecomarpol.platform.voyages.leg_files import LEG_FILES
    from ecomarpol.platform.voyages.reading import ReadingOptions, read_logs
    from ecomarpol.platform.voyages.ships import checked_ship
    from ecomarpol.platform.voyages.stretches import Stretches

    ship = checked_ship(read_document(ship_path, field="ship"))
    if out:
        out_files.check_path(out, [*LEG_FILES, *REPORT_SUFFIXES], inputs=[*logs, ship_path])
    with progress_bar("Reading") as advance:
        sailed = read_logs(logs, ReadingOptions(**options), advance)
    computation = VoyagePass(sailed, ship, fill_gaps)
    stretches = Stretches(sailed) if out and not out_files.is_for_legs(out) else None

    def tables() -> Iterator[LegTable]:
        with progress_bar("Computing") as advance:
            for table in computation.counted_tables():
                yield table
                advance(table.legs.index.max(initial=0) / len(sailed))

    if out and out_files.is_for_legs(out):
        with out_files.writing(out) as partial_file:
            out_files.write_legs(partial_file, sailed, tables())
            estimate = computation.estimate()
    else:
        for table in tables():
            if stretches:
                stretches.add_table(table)
        estimate = computation.estimate()
    summary = estimate.result.track
    report = cache(partial(voyage_report, estimate, ship, [log.name for log in logs]))
    if out and stretches:
        out_files.write_estimate(
            out, estimate, lambda: standalone(report(), summary, stretches.as_json())
        )
    if as_json:
        print_json(estimate)
    else:
        reports.print_track(summary, with_warnings=False)
        reports.print_report(report())
