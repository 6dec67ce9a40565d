"""The table that a user fills in for a fleet, made from the input model."""

import io
from typing import Any

from ecomarpol.common.language import N_, _, format_number
from ecomarpol.estimators import ship_types
from ecomarpol.estimators.footprint.fleet import example
from ecomarpol.estimators.footprint.fleet.table import (
    COLUMNS,
    MAX_ROWS,
    NUMERIC,
    REQUIRED,
    described,
    heading,
    typed_choices,
)
from ecomarpol.platform.reports.spreadsheets import local_csv

_INTRODUCTION = N_(
    "One row for each voyage. Give {ship_type} and {size}, and either {from_port} and "
    "{to_port} or {distance_nm}. Anything else left empty takes a typical value. The example "
    "rows are illustrative, with made-up ships: replace them."
)
_CRITERIA = ("ge", "gt", "le")
_HEADER_ROW = 1
_COLUMN_WIDTH = 19


def template_csv() -> bytes:
    """Write the instructions above the header, where the reader passes over them."""
    rows = [[_introduction()], [f"{_help(name)} {_valid(name)}".strip() for name in COLUMNS]]
    rows.append(list(map(heading, COLUMNS)))
    rows += [[_as_text(row.get(name, "")) for name in COLUMNS] for row in _examples()]
    return local_csv(row + [""] * (len(COLUMNS) - len(row)) for row in rows)


def template_xlsx() -> bytes:
    import xlsxwriter

    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        fleet, guide, lists = map(book.add_worksheet, (_("Fleet"), _("Instructions"), _("Lists")))
        _write_fleet(book, fleet)
        _write_guide(book, guide)
        _write_lists(book, lists, fleet)
    return file.getvalue()


def _introduction() -> str:
    return _(_INTRODUCTION, **{name: heading(name) for name in COLUMNS})


def _examples() -> list[dict[str, Any]]:
    return [
        {name: typed_choices(name).get(value, value) for name, value in row.items()}
        | {"name": _(row["name"])}
        for row in example.ROWS
    ]


def _as_text(value: str | float) -> str:
    return value if isinstance(value, str) else format_number(value)


def _write_fleet(book: Any, sheet: Any) -> None:
    look = {"bold": True, "bottom": 1, "bg_color": "#e8f1f5"}
    usual, required = map(book.add_format, (look, look | {"bg_color": "#fde9b8"}))
    styles = {"name": {"num_format": "@"}, "date": {"num_format": "yyyy-mm-dd"}}
    sheet.write_string(0, 0, _introduction())
    examples = _examples()
    for column, name in enumerate(COLUMNS):
        width = _COLUMN_WIDTH * 1.6 if name == "name" else _width(name)
        sheet.set_column(column, column, width, book.add_format(styles.get(name, {})))
        sheet.write_string(
            _HEADER_ROW, column, heading(name), required if name in REQUIRED else usual
        )
        for number, row in enumerate(examples, _HEADER_ROW + 1):
            if name in row:
                sheet.write(number, column, row[name])
        if not described(name).get("labels"):
            _validate(sheet, name, _number_rule(name) if name in NUMERIC else {"validate": "any"})
    sheet.freeze_panes(_HEADER_ROW + 1, 1)


def _write_guide(book: Any, sheet: Any) -> None:
    wrapped = book.add_format({"text_wrap": True, "valign": "top"})
    for column, width in enumerate((36, 30, 60, 60)):
        sheet.set_column(column, column, width, wrapped)
    headings = [_("Column"), _("Meaning"), _("How to fill it in"), _("Valid values")]
    sheet.write_row(0, 0, headings, book.add_format({"bold": True, "bottom": 1}))
    for number, (name, field) in enumerate(COLUMNS.items(), 1):
        sheet.write_row(number, 0, [heading(name), _(str(field.title)), _help(name), _valid(name)])


def _write_lists(book: Any, sheet: Any, fleet: Any) -> None:
    """List each column's choices beside their meanings, and offer them as drop-down lists."""
    from xlsxwriter.utility import quote_sheetname, xl_range_abs

    bold = book.add_format({"bold": True, "bottom": 1})
    units = {kind.id: _("size in {unit}", unit=kind.size_unit) for kind in ship_types()}
    choices = {name: labels for name in COLUMNS if (labels := described(name).get("labels"))}
    for place, (name, labels) in enumerate(choices.items()):
        column = 2 * place
        sheet.set_column(column, column, _width(name))
        sheet.set_column(column + 1, column + 1, 2 * _COLUMN_WIDTH)
        sheet.write_row(
            0, column, [_("Values of {column}", column=heading(name)), _("Meaning")], bold
        )
        for number, (value, typed) in enumerate(typed_choices(name).items(), 1):
            meaning = ": ".join(filter(None, [_(labels[value]), units.get(value)]))
            sheet.write_row(number, column, [typed, meaning])
        source = f"={quote_sheetname(sheet.name)}!{xl_range_abs(1, column, len(labels), column)}"
        takes_many = "items" in described(name)
        _validate(fleet, name, {"validate": "list", "source": source, "show_error": not takes_many})


def _width(name: str) -> int:
    texts = [heading(name), *typed_choices(name).values()]
    return max(_COLUMN_WIDTH, *(len(text) + 2 for text in texts))


def _validate(sheet: Any, name: str, rule: dict[str, Any]) -> None:
    column = list(COLUMNS).index(name)
    hint = {"input_title": _(str(COLUMNS[name].title))[:32], "input_message": _help(name)[:255]}
    sheet.data_validation(_HEADER_ROW + 1, column, _HEADER_ROW + MAX_ROWS, column, rule | hint)


def _limits(name: str) -> dict[str, float]:
    limits = COLUMNS[name].metadata
    return {key: getattr(one, key) for one in limits for key in _CRITERIA if hasattr(one, key)}


def _number_rule(name: str) -> dict[str, Any]:
    least, most = sorted(_limits(name).values())
    rule = {"validate": "decimal", "criteria": "between", "minimum": least, "maximum": most}
    return rule | {"error_message": _valid(name)}


def _help(name: str) -> str:
    unit = described(name)["unit"]
    parts = [
        _("Required.") * (name in REQUIRED),
        _(str(COLUMNS[name].description)),
        unit and _("In {unit}.", unit=unit),
    ]
    if "items" in described(name):
        parts.append(_("Join several with +."))
    return " ".join(filter(None, parts))


def _valid(name: str) -> str:
    choices = typed_choices(name)
    if name == "ship_type":
        types = ", ".join(f"{choices[kind.id]} ({kind.size_unit})" for kind in ship_types())
        return _("One of these, with the unit of its size: {types}.", types=types)
    if choices:
        values = ", ".join(choices.values())
        return (
            _("Any of {values}.", values=values)
            if "items" in described(name)
            else _("One of {values}.", values=values)
        )
    if not (limits := _limits(name)):
        return ""
    if "gt" in limits:
        return _("A number over {gt:.10g} up to {le:.10g}.", **limits)
    return _("A number from {ge:.10g} up to {le:.10g}.", **limits)
