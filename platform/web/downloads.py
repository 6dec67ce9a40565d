"""Answering with a file, or with a report in the format that the query asks for."""

from collections.abc import Iterable
from typing import Any

from flask import Response, jsonify, request

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import _
from ecomarpol.platform.reports.files import LEGS_FORMAT, REPORT_FILES
from ecomarpol.platform.reports.model import Report
from ecomarpol.platform.reports.spreadsheets import report_csv

PAGE_FORMAT = "page"  # for the site's own pages, so its layout is no promise
_MAX_PAGE_ROWS = 1000
FORMAT_PARAMETERS: dict[str, Any] = {
    "parameters": [
        {"name": "format", "in": "query", "schema": {"enum": ["json", *REPORT_FILES]}},
        {
            "name": "part",
            "in": "query",
            "description": "For CSV: which of the report's tables, from 0",
            "schema": {"type": "integer", "minimum": 0},
        },
    ]
}


def wanted_format(default: str = "json") -> str:
    wanted = request.args.get("format", "").lower() or default
    if wanted not in ("json", PAGE_FORMAT, *REPORT_FILES):
        raise InvalidInput(
            _("format must be json, {formats}.", formats=", ".join(REPORT_FILES)), field="format"
        )
    return wanted


def report_response(report: Report, wanted: str, stem: str) -> Response:
    if wanted == PAGE_FORMAT:
        return jsonify(_for_page(report))
    file = REPORT_FILES[wanted]
    data: Iterable[bytes] | bytes
    if wanted == LEGS_FORMAT and report.legs_csv:
        data = report.legs_csv()
    else:
        data = report_csv(report, _part()) if wanted == "csv" else file.write(report)
    return attachment(data, file.media_type, f"{stem}.{wanted}")


def attachment(data: Iterable[bytes] | bytes | str, media_type: str, name: str) -> Response:
    response = Response(data, mimetype=media_type)
    response.headers.set("Content-Disposition", "attachment", filename=name)
    return response


def _part() -> int:
    text = request.args.get("part", "0")
    if not (text.isascii() and text.isdigit() and len(text) < 6):
        raise InvalidInput(_("part must be a whole number, from 0."), field="part")
    return int(text)


def _for_page(report: Report) -> dict[str, Any]:
    for table in report.tables:
        if len(table.rows) > _MAX_PAGE_ROWS:
            cut = _(
                "The first {shown:,} of {rows:,} rows; downloads hold all.",
                shown=_MAX_PAGE_ROWS,
                rows=len(table.rows),
            )
            table.rows, table.note = table.rows[:_MAX_PAGE_ROWS], f"{cut} {table.note}".strip()
    page = report.model_dump(mode="json", exclude={"inputs"})
    # JSON has one kind of number, so say which are counts.
    for shown, figure in zip(page["figures"], report.figures, strict=True):
        shown["is_exact"] = isinstance(figure.value, int)
    blocks = (block for section in page["sections"] for block in section["blocks"])
    for shown, table in zip(
        (b for b in blocks if b["kind"] == "table"), report.tables, strict=True
    ):
        shown["rows"] = [[{"exact": c} if isinstance(c, int) else c for c in r] for r in table.rows]
    page["files"] = {
        suffix: _(file.label)
        for suffix, file in REPORT_FILES.items()
        if suffix != "csv" and file.suits(report)
    }
    return page
