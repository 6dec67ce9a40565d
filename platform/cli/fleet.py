"""`ecomarpol fleet`."""

from functools import cache, partial
from pathlib import Path

import click

from ecomarpol.platform.cli.options import PATH, json_option
from ecomarpol.platform.cli.terminal import print_json


@click.command()
@click.argument("table", metavar="FLEET", type=PATH)
@click.option("--out", type=PATH, help="Charts (.pdf), tables (.xlsx), rows (.csv) or .json.")
@click.option("--discharges", is_flag=True, help="Also the loads to the sea.")
@json_option
def fleet(table: Path, discharges: bool, out: Path | None, as_json: bool) -> None:
    """Compute the air emissions of a fleet.

    FLEET is a CSV or XLSX table with a row for each voyage: ship_type, size, and either
    distance_nm or from_port and to_port. The site's fleet page has a template with every column.
    """
    from ecomarpol.estimators import ESTIMATORS
    from ecomarpol.platform.cli import out_files, reports
    from ecomarpol.platform.reports.model import Report, Section
    from ecomarpol.platform.reports.presenters._fleet_tables import flat_table
    from ecomarpol.platform.reports.runs import report_of, run_estimator

    if out:
        out_files.check_path(out, ["pdf", "xlsx", "csv"], inputs=[table])
    run = run_estimator(ESTIMATORS["fleet"], {"with_discharges": True} if discharges else {}, table=table)
    report = cache(partial(report_of, run))
    if out and out.suffix.lower() == ".csv":  # it holds one table
        rows = Report(sections=[Section(blocks=[flat_table(run.result)])])
        out_files.write_estimate(out, run.estimate, lambda: rows)
    elif out:
        out_files.write_estimate(out, run.estimate, report)
    if as_json:
        print_json(run.estimate)
    else:
        reports.print_report(report())
