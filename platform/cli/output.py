"""A result as a person reads it in a terminal, and the file that `--out` writes."""

import io
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from rich import box
from rich.console import Console
from rich.table import Table

from ecomarpol.common.errors import InvalidInput
from ecomarpol.estimators import Estimator
from ecomarpol.gis_layers.tracks.summary import TrackSummary
from ecomarpol.platform.cli.terminal import print_json, printable
from ecomarpol.platform.reports.cautions import LEADING_TITLE, STANDINGS, by_standing
from ecomarpol.platform.reports.model import Report
from ecomarpol.platform.reports.model import Table as ReportTable
from ecomarpol.platform.reports.runs import Run
from ecomarpol.platform.reports.wording import cell_text

_MAX_LISTED = 100
_PIPE_WIDTH = 140


def print_track(track: TrackSummary, *, with_warnings: bool = True) -> None:
    from ecomarpol.platform.reports.presenters.voyage import track_table

    _print_table("Track", [list(map(cell_text, row)) for row in track_table(track).rows])
    _print_warnings(track.warnings if with_warnings else [])


def print_run(run: Run, as_json: bool) -> None:
    if as_json:
        print_json(run.estimate)
    else:
        _print_report(run.report)


def _print_report(report: Report) -> None:
    figures = [[one.label, cell_text(one.value), one.unit, one.note] for one in report.figures]
    _print_table(report.title, figures, right=[1] if figures else [])
    _print_cautions(report)
    for block in report.blocks:
        if block.kind == "text":
            _console().print(printable("\n".join(block.paragraphs)) + "\n")
        elif block.kind == "table" and not block.is_folded:
            _print_block(block)
    _print_basis(report)


def _print_block(table: ReportTable) -> None:
    """Print each group of columns as a table of its own, since a terminal is narrow."""
    columns, shown = table.columns, table.rows[:_MAX_LISTED]
    groups = list(dict.fromkeys(column.group for column in columns if column.group)) or [""]
    for group in groups:
        wanted = (group, "") if group == groups[0] else (group,)
        kept = [at for at, column in enumerate(columns) if not at or column.group in wanted]
        rows = [[cell_text(row[at], columns[at].digits) for at in kept] for row in shown]
        headings = [f"{columns[at].heading}\n{columns[at].unit}".strip() for at in kept]
        right = [
            place
            for place, at in enumerate(kept)
            if any(isinstance(row[at], int | float) for row in shown)
        ]
        title = " · ".join(filter(None, [table.title, group, table.tag]))
        _print_table(title, rows, headings if any(headings) else [], right)
    more = len(table.rows) - len(shown)
    for note in filter(None, [f"And {more:,} more rows; use --out." * bool(more), table.note]):
        _console().print(printable(note) + "\n")


def print_estimators(estimators: Iterable[Estimator]) -> None:
    _print_table("Estimators", [[one.name, one.summary] for one in estimators])


def _print_cautions(report: Report) -> None:
    _print_warnings(report.warnings)
    if report.warnings:
        _console().print()
    if report.leading:
        _print_table(LEADING_TITLE, [[line] for line in report.leading])
    if report.unconfirmed:
        _console().print(printable(report.unconfirmed) + "\n")


def _print_basis(report: Report) -> None:
    """List the defaults that a user should check: all but the confirmed sources."""
    for standing, group in by_standing(report.assumptions).items():
        if standing != "confirmed":
            rows = [[one.label, f"{one.value} {one.unit}"] for one in group]
            _print_table(f"Assumptions: {STANDINGS[standing].heading.lower()}", rows)
    if count := len(report.assumptions):
        _console().print(f"--json lists all {count} defaults, each with its source.")


def _print_warnings(warnings: Sequence[str]) -> None:
    for warning in warnings:
        _console().print(printable(f"Note: {warning}"), style="yellow")


def _print_table(
    title: str,
    rows: Sequence[Sequence[str]],
    headings: Sequence[str] = (),
    right: Iterable[int] = (),
) -> None:
    table = Table(
        *map(printable, headings),
        box=box.SIMPLE_HEAD,
        show_header=bool(headings),
        show_edge=False,
        collapse_padding=True,
    )
    for row in rows:
        table.add_row(*(printable(cell).strip() for cell in row))
    for column in table.columns:
        column.overflow = "fold"
    for position in right:
        table.columns[position].justify = "right"
    console = _console()
    console.print(printable(title), style="bold")
    console.print(table)
    console.print()


def _console() -> Console:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a legacy code page lacks signs such as ₂
    width = None if sys.stdout.isatty() else _PIPE_WIDTH
    return Console(width=width, markup=False, emoji=False, highlight=False)


def check_path(out: Path, kinds: Iterable[str], inputs: Iterable[Path]) -> None:
    if kind_of(out) not in (*kinds, "json"):
        suffixes = ", ".join(f".{kind}" for kind in kinds)
        raise InvalidInput(f"--out must end in {suffixes} or .json; got {out.name}.")
    if out.exists() and any(path.exists() and out.samefile(path) for path in inputs):
        raise InvalidInput(f"--out would overwrite the input {out}. Give another name.")
    if not out.parent.is_dir():
        raise InvalidInput(f"--out names the folder {out.parent}, which does not exist.")


def write_run(out: Path, run: Run, report: Report | None = None) -> None:
    """Write its estimate as JSON or, as any other kind of file, its report or the one given."""

    from ecomarpol.platform.reports.files import REPORT_FILES

    if file := REPORT_FILES.get(kind_of(out)):
        content = file.write(report or run.report)
    else:
        content = f"{run.estimate.model_dump_json(indent=2)}\n".encode()
    with writing(out) as partial:
        partial.write_bytes(content)


@contextmanager
def writing(out: Path) -> Iterator[Path]:
    """Write beside the target first, so that a failure leaves an older file whole."""
    from ecomarpol.common.storage import replacing

    try:
        out.parent.stat()  # `replacing` would make a missing folder
        with replacing(out) as partial:
            yield partial
    except OSError as error:
        raise InvalidInput(f"{out} cannot be written: {error.strerror or error}.") from None


def kind_of(out: Path) -> str:
    return out.suffix.lower().removeprefix(".")
