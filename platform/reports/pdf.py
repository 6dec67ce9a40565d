"""A report as a PDF. report.typ gets it as JSON, so no text of a user's is ever read as markup."""

from collections.abc import Iterator
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path
from typing import Any

import typst

from ecomarpol.common.json_text import json_text
from ecomarpol.common.language import N_, _, current_language, format_date
from ecomarpol.platform.reports.cautions import LEADING_TITLE, STANDINGS, by_standing
from ecomarpol.platform.reports.chart_pictures import FONTS, chart_pictures
from ecomarpol.platform.reports.charts import chart_locale
from ecomarpol.platform.reports.map_picture import CREDIT, WIDTH_PX, map_picture
from ecomarpol.platform.reports.model import Block, Cell, Chart, Map, Report, Table
from ecomarpol.platform.reports.wording import cell_text

MAX_ROWS = 300
_HALF_WIDTH_PX = 330
_WORDS = {
    "footer": N_("An estimate for planning and research; not certified."),
    "inputs": N_("Inputs"),
    "assumptions": N_("Assumptions and sources"),
    "leading": LEADING_TITLE,
    "defaults": N_("These defaults stand in for what was not given."),
    "default": N_("Default"),
    "value": N_("Value"),
    "source": N_("Source"),
}


def report_pdf(report: Report) -> bytes:
    charts = iter(chart_pictures([_sized(one) for one in report.blocks if one.kind == "chart"]))
    today = format_date(datetime.now(UTC), "%d %b %Y")
    content = {
        "title": report.title,
        "subtitle": report.subtitle,
        "made": f"ecomarpol {version('ecomarpol')} · {today}",  # untranslated
        "language": current_language(),
        "words": {name: _(text) for name, text in _WORDS.items()},
        "figures": [one.model_dump() | {"value": cell_text(one.value)} for one in report.figures],
        "warnings": report.warnings,
        "leading": report.leading,
        "unconfirmed": report.unconfirmed,
        "sections": [
            {"heading": section.heading, "blocks": blocks}
            for section in report.sections
            if (blocks := [_block(one, charts) for one in section.blocks if one.kind != "link"])
        ],
        "inputs": [
            *([label, _in_full(value, unit)] for label, value, unit in report.inputs),
            *(
                [f"{file['name']}, SHA-256", file["sha256"]]  # untranslated
                for file in report.provenance.get("input_files", [])[:MAX_ROWS]
            ),
        ],
        "provenance": json_text(report.provenance, indent=2) if report.provenance else "",
        "assumptions": [
            {
                "heading": _(STANDINGS[standing].heading),
                "meaning": _(STANDINGS[standing].meaning),
                "rows": [[one.label, _in_full(one.value, one.unit), one.source] for one in group],
            }
            for standing, group in by_standing(report.assumptions).items()
        ],
    }
    document: Any = typst.compile(
        Path(__file__).with_name("report.typ"),
        font_paths=[FONTS],
        ignore_system_fonts=True,
        sys_inputs={"report": json_text(content)},
    )
    return document


def _in_full(value: Cell, unit: str) -> str:
    is_year = isinstance(value, int) and not unit and value < 10_000
    return f"{value if is_year else cell_text(value, digits=10)} {unit}"


def _block(block: Block, charts: Iterator[str]) -> dict[str, Any]:
    match block:
        case Table():
            return _table(block)
        case Chart():
            return block.model_dump(exclude={"spec"}) | {"svg": next(charts)}
        case Map():
            svg, key = map_picture(block)
            legend = [swatch.model_dump() for swatch in (*block.legend, *key)]
            note = f"{block.note} {_(CREDIT)}".strip()
            return {"kind": "map", "title": block.title, "svg": svg, "legend": legend, "note": note}
    return block.model_dump()


def _table(table: Table) -> dict[str, Any]:
    rows, note = table.rows[:MAX_ROWS], table.note
    if len(table.rows) > MAX_ROWS:
        cut = _(
            "The first {shown} of {rows:,} rows; the XLSX holds all.",
            shown=MAX_ROWS,
            rows=len(table.rows),
        )
        note = f"{cut} {note}"
    columns = [
        column.model_dump() | {"is_number": at > 0 and any(_is_number(row[at]) for row in rows)}
        for at, column in enumerate(table.columns)
    ]
    texts = [
        [cell_text(cell, column.digits) for cell, column in zip(row, table.columns, strict=True)]
        for row in rows
    ]
    for at, column in enumerate(table.columns):
        columns[at]["width"] = _width(column.heading, [row[at] for row in texts])
    return table.model_dump(exclude={"rows"}) | {"columns": columns, "rows": texts, "note": note}


def _width(heading: str, cells: list[str]) -> float:
    """Share out the page by content: room for the longest word, and less for text that can wrap."""
    longest_word = max(map(len, " ".join([heading, *cells]).split()), default=0)
    return 2 + max(min(longest_word, 20), min(max(map(len, cells), default=0), 60) ** 0.85, 4)


def _is_number(cell: Cell) -> bool:
    return isinstance(cell, int | float)


def _sized(chart: Chart) -> dict[str, Any]:
    width_px = _HALF_WIDTH_PX if chart.is_half else WIDTH_PX
    spec: dict[str, Any] = chart.spec | {
        "width": width_px,
        "autosize": {"type": "fit-x", "contains": "padding"},
    }
    if aspect := spec.get("usermeta", {}).get("aspect"):
        spec["height"] = width_px * aspect
    config = {"legend": {"columns": 2 if chart.is_half else 4}, **chart_locale(current_language())}
    spec["config"] = config | spec.get("config", {})
    return spec
