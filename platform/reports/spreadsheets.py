"""A report as XLSX or CSV: numbers as numbers, in full, and text that can never run."""

import csv
import io
import re
from collections.abc import Iterable
from importlib.metadata import version
from textwrap import wrap
from typing import Any

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.json_text import json_text
from ecomarpol.common.language import _, format_number
from ecomarpol.common.text import disarmed
from ecomarpol.platform.reports.cautions import LEADING_TITLE, STANDINGS, by_standing
from ecomarpol.platform.reports.model import Cell, Report, Table

_HEADING_STYLE = {"bold": True, "bottom": 1, "text_wrap": True, "valign": "top"}
_WIDTH_RANGE = (12, 60)
_MAX_CELL_CHARACTERS = 30_000  # Excel cuts a cell at 32,767


def local_csv(rows: Iterable[Iterable[object]]) -> bytes:
    """Write rows as the reader's spreadsheet expects. The byte-order mark tells it of UTF-8."""
    text = io.StringIO()
    # Where the comma marks decimals, semicolons go between the cells.
    csv.writer(text, delimiter=";" if "," in format_number(0.5) else ",").writerows(rows)
    return text.getvalue().encode("utf-8-sig")


def report_csv(report: Report, part: int = 0) -> bytes:
    """Write one of the report's tables."""
    tables = report.tables or [_summary(report)]
    if part >= len(tables):
        raise InvalidInput(_("part must be from 0 to {last}.", last=len(tables) - 1), field="part")
    rows = [_headings(tables[part]), *tables[part].rows]
    return local_csv(
        [format_number(one) if isinstance(one, float) else disarmed(one) for one in row]
        for row in rows
    )


def report_xlsx(report: Report) -> bytes:
    import xlsxwriter

    file = io.BytesIO()
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with xlsxwriter.Workbook(file, options) as book:
        heading_style, used = book.add_format(_HEADING_STYLE), set[str]()
        for table in (_summary(report), *report.tables, *report.sheets, *basis_tables(report)):
            if table.rows:
                _fill(book.add_worksheet(_sheet_name(table.title, used)), table, heading_style)
    return file.getvalue()


def basis_tables(report: Report) -> list[Table]:
    """Return the inputs, the assumptions and the provenance."""
    assumed = [
        [
            one.label,
            one.value,
            one.unit,
            one.low,
            one.high,
            _(STANDINGS[standing].one),
            one.source,
            one.name,
        ]
        for standing, group in by_standing(report.assumptions).items()
        for one in group
    ]
    headings = [
        _("Default"),
        _("Value"),
        _("Unit"),
        _("Low"),
        _("High"),
        _("Status"),
        _("Source"),
        _("Name"),
    ]
    return [
        _table(_("Inputs"), [_("Input"), _("Value"), _("Unit")], report.inputs),
        _table(_("Assumptions"), headings, assumed),
        _table(_("Provenance"), [_("Name"), _("Value")], _provenance_rows(report)),
    ]


def _provenance_rows(report: Report) -> list[list[Cell]]:
    """A long value goes on in the next row."""
    texts = {
        name: value if isinstance(value, str) else json_text(value, ensure_ascii=False)
        for name, value in report.provenance.items()
        if value
    }
    return [
        [name, text[start : start + _MAX_CELL_CHARACTERS]]
        for name, text in texts.items()
        for start in range(0, len(text), _MAX_CELL_CHARACTERS)
    ]


def _summary(report: Report) -> Table:
    texts = [report.unconfirmed, report.subtitle]
    texts += [text for block in report.blocks if block.kind == "text" for text in block.paragraphs]
    texts += [f"{t.title}: {words}" for t in report.tables for words in (t.tag, t.note) if words]
    rows = [
        *([one.label, one.value, one.unit, one.note] for one in report.figures),
        *([_("Warning"), None, None, warning] for warning in report.warnings),
        *([_(LEADING_TITLE), None, None, line] for line in report.leading),
        *([_("Note"), None, None, text] for text in texts if text),
        [
            _("Made with"),
            None,
            None,
            _("ecomarpol {version}. An estimate; not certified.", version=version("ecomarpol")),
        ],
    ]
    return _table(_("Summary"), [report.title, _("Value"), _("Unit"), _("Note")], rows)


def _table(title: str, headings: list[str], rows: Any) -> Table:
    return Table(title=title, columns=headings, rows=rows)


def _headings(table: Table) -> list[Cell]:
    return [
        f"{one.group}: " * bool(one.group) + one.heading + f" ({one.unit})" * bool(one.unit)
        for one in table.columns
    ]


def _fill(sheet: Any, table: Table, heading_style: Any) -> None:
    for column, heading in enumerate(_headings(table)):
        sheet.write_string(0, column, heading, heading_style)
        texts = (row[column] for row in table.rows[:200] if isinstance(row[column], str))
        width = max((len(str(text)) + 2 for text in texts), default=0)
        sheet.set_column(column, column, min(max(width, _WIDTH_RANGE[0]), _WIDTH_RANGE[1]))
    for number, row in enumerate(table.rows, 1):
        for column, cell in enumerate(row):
            if cell is not None and cell != "":
                # Not `write`, which takes text in braces for an array formula.
                write = sheet.write_string if isinstance(cell, str) else sheet.write_number
                write(number, column, cell)
    sheet.freeze_panes(1, 1)


def _sheet_name(title: str, used: set[str]) -> str:
    allowed = re.sub(r"[\[\]:*?/\\']", " ", title)
    stem, *_rest = wrap(allowed, 31) or [_("Table")]  # Excel's limit, kept to whole words
    name, count = stem, 1
    while name.lower() in used:
        count += 1
        name = f"{stem[:27]} {count}"
    used.add(name.lower())
    return name
