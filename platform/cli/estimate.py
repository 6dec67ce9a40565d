"""`ecomarpol estimate` and `ecomarpol fleet`."""

from contextlib import nullcontext
from pathlib import Path

import click

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.json_text import json_text
from ecomarpol.platform.cli.options import PATH, json_option, layers_option, reading_options
from ecomarpol.platform.cli.terminal import progress_bar


@click.command()
@click.argument("name", required=False)
@click.argument("input_path", metavar="[INPUT]", required=False, type=PATH)
@click.option("--log", "logs", multiple=True, type=PATH, help="The track, where one is used.")
@click.option("--table", type=PATH, help="A CSV or XLSX table, where one is used.")
@click.option("--out", type=PATH, help="Write the result; the suffix picks the format.")
@reading_options
@json_option
@layers_option
def estimate(
    name: str | None,
    input_path: Path | None,
    logs: tuple[Path, ...],
    table: Path | None,
    out: Path | None,
    as_json: bool,
    **options: str | None,
) -> None:
    """Run the estimator NAME on INPUT, a JSON or TOML file.

    With no NAME, list the estimators.
    """
    from ecomarpol.common.documents import read_document
    from ecomarpol.estimators import ESTIMATORS
    from ecomarpol.platform.cli import output
    from ecomarpol.platform.reports.runs import ReadingOptions, run_estimator

    if name is None:
        output.print_estimators(ESTIMATORS.values())
        return
    try:
        estimator = ESTIMATORS[name.lower().replace("_", "-")]
    except KeyError:
        names = ", ".join(ESTIMATORS)
        raise InvalidInput(f"There is no estimator {name}. Use one of: {names}.") from None
    if input_path is None and table is None:
        raise InvalidInput(f"Give an INPUT file. It could hold: {json_text(estimator.example)}")
    inputs = read_document(input_path, field="input") if input_path else {}
    if out:
        from ecomarpol.platform.reports.files import REPORT_FILES

        output.check_path(out, REPORT_FILES, inputs=filter(None, [input_path, table, *logs]))
    with progress_bar("Reading") if logs else nullcontext() as advance:
        reading = ReadingOptions(**options)
        inputs |= {} if logs else reading.as_inputs()
        run = run_estimator(
            estimator, inputs, table=table, logs=logs, options=reading, progress=advance
        )
    if out:
        output.write_run(out, run)
    output.print_run(run, as_json)


@click.command()
@click.argument("table", metavar="FLEET", type=PATH)
@click.option("--out", type=PATH, help="Charts (.pdf), tables (.xlsx), rows (.csv) or .json.")
@click.option("--discharges", is_flag=True, help="Also the loads to the sea.")
@click.option("--allowance-price", metavar="EUR", help="Of an EU allowance, to price them.")
@json_option
@layers_option
def fleet(
    table: Path, discharges: bool, allowance_price: str | None, out: Path | None, as_json: bool
) -> None:
    """Compute the air emissions of a fleet.

    FLEET is a CSV or XLSX table with a row for each voyage: ship_type, size, and either
    distance_nm or from_port and to_port. The site's fleet page has a template with every column.
    """
    from ecomarpol.estimators import ESTIMATORS
    from ecomarpol.platform.cli import output
    from ecomarpol.platform.reports.model import Report, Section
    from ecomarpol.platform.reports.presenters._fleet_tables import flat_table
    from ecomarpol.platform.reports.runs import run_estimator

    if out:
        output.check_path(out, ["pdf", "xlsx", "csv"], inputs=[table])
    asked = {"with_discharges": discharges, "allowance_price_eur": allowance_price}
    inputs = {name: value for name, value in asked.items() if value}
    run = run_estimator(ESTIMATORS["fleet"], inputs, table=table)
    if out:
        is_flat = output.kind_of(out) == "csv"  # it holds one table
        rows = Report(sections=[Section(blocks=[flat_table(run.result)])]) if is_flat else None
        output.write_run(out, run, rows)
    output.print_run(run, as_json)
