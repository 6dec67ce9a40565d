"""A layer's chosen rows as a file: GeoJSON, GeoPackage, CSV or XLSX."""

import csv
import math
from collections.abc import Callable, Iterator
from datetime import datetime
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import shapely

from ecomarpol.common.arrays import Ints
from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.json_text import json_bytes
from ecomarpol.common.language import N_, SOURCE_LANGUAGE, _, using_language
from ecomarpol.common.text import disarmed
from ecomarpol.gis_layers.geopackage import write_table
from ecomarpol.gis_layers.layers import exports as geojson
from ecomarpol.gis_layers.layers.boxes import is_all_points
from ecomarpol.gis_layers.layers.columns import Attribute, Value, layer_columns, records
from ecomarpol.gis_layers.layers.store import LayerData

MAX_XLSX_CELLS = 2_000_000  # about half a minute's work, and within Excel's rows
_MAX_XLSX_CHARACTERS = 32_767
_BATCH_ROWS = 10_000
_SELECTION = N_("A model-compiled selection, not a register: a missing row says nothing.")
_HEADINGS = {
    "title": N_("Title"),
    "source": N_("Source"),
    "licence": N_("Licence"),
    "date": N_("Date"),
    "note": N_("Note"),
}
MEDIA_TYPE = "application/geo+json"


def provenance(data: LayerData) -> dict[str, str]:
    """What must travel with the data. For programs, it is the same in every language."""
    with using_language(SOURCE_LANGUAGE):
        return _shown_provenance(data)


def _shown_provenance(data: LayerData) -> dict[str, str]:
    dataset = data.shown_dataset
    told = {
        "title": data.layer.title.text,
        "source": dataset.source,
        "licence": dataset.licence,
        "date": dataset.date,
        "note": " ".join(filter(None, [_(_SELECTION) * dataset.is_selection, dataset.caveat])),
    }
    return {name: text for name, text in told.items() if text}


def _batches(rows: Ints) -> Iterator[Ints]:
    return (rows[start : start + _BATCH_ROWS] for start in range(0, len(rows), _BATCH_ROWS))


def _free_name(name: str, data: LayerData) -> str:
    taken = {one.lower() for one in data.dataset.columns}
    while name.lower() in taken:
        name += "_"
    return name


def _write_geojson(data: LayerData, rows: Ints, path: Path) -> None:
    head = {"type": "FeatureCollection", "name": data.layer.id, **provenance(data)}
    with path.open("wb") as file:
        file.write(json_bytes(head)[:-1] + b',"features":[\n')
        for number, batch in enumerate(_batches(rows)):
            file.write(b",\n" * bool(number) + b",\n".join(geojson.feature_texts(data, batch)))
        file.write(b"\n]}\n")


def _write_geopackage(data: LayerData, rows: Ints, path: Path) -> None:
    columns, about = layer_columns(data), provenance(data)
    write_table(
        path,
        data.layer.id,
        {name: np.ma.array(one.values, mask=one.is_missing)[rows] for name, one in columns.items()},
        data.frame.geometry.iloc[rows],
        in_utc=[name for name, one in columns.items() if one.kind == "date-time"],
        metadata=about,
        FID=_free_name("fid", data),
        GEOMETRY_NAME=_free_name("geom", data),
        DESCRIPTION="; ".join(about.values()),
    )


def _table(data: LayerData, rows: Ints) -> Iterator[tuple[Value, ...]]:
    """Yield the headings, then the rows. Only a point has a position; other shapes go as WKT."""
    columns, geometries = layer_columns(data), data.frame.geometry.to_numpy()
    types = shapely.get_type_id(geometries)
    has_points, has_shapes = (types == 0).any() or not len(types), (types > 0).any()
    places = ["longitude", "latitude"] * int(has_points) + ["wkt"] * int(has_shapes)
    yield *columns, *(_free_name(name, data) for name in places)
    for batch in _batches(rows):
        values, shapes = [column.plain(batch) for column in columns.values()], geometries[batch]
        if has_points:
            shapes_xy = np.where(types[batch] == 0, shapes, None)
            for degrees in shapely.bounds(shapes_xy).T[:2]:
                values.append([None if math.isnan(one) else one for one in degrees.tolist()])
        if has_shapes:
            values.append(shapely.to_wkt(shapes, rounding_precision=7).tolist())
        yield from zip(*values, strict=True)


def _write_csv(data: LayerData, rows: Ints, path: Path) -> None:
    # The byte-order mark makes Excel read it as UTF-8.
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file).writerows(map(disarmed, row) for row in _table(data, rows))


def _write_xlsx(data: LayerData, rows: Ints, path: Path) -> None:
    import xlsxwriter

    table = _table(data, rows)
    headings = next(table)
    if len(rows) > (most := MAX_XLSX_CELLS // len(headings)):
        raise InvalidInput(
            _(
                "XLSX takes up to {most:,} rows of this layer, and {count:,} match. "
                "Narrow the filter, or export CSV or GeoPackage.",
                most=most,
                count=len(rows),
            ),
            field="format",
        )
    with xlsxwriter.Workbook(path, {"constant_memory": True, "tmpdir": path.parent}) as book:
        sheet, bold = (
            book.add_worksheet(_("Features")),
            book.add_format({"bold": True, "bottom": 1}),
        )
        sheet.set_column(0, len(headings) - 1, 19)
        sheet.freeze_panes(1, 1)
        for place, heading in enumerate(headings):
            sheet.write_string(0, place, heading, bold)
        styles = [_date_style(book, column) for column in layer_columns(data).values()]
        styles += [None] * (len(headings) - len(styles))
        for number, row in enumerate(table, 1):
            for place, cell in enumerate(row):
                if cell is not None:
                    _write_cell(sheet, (number, place), cell, styles[place])
        about = book.add_worksheet(_("Source"))
        about.set_column(1, 1, 100)
        for number, (name, text) in enumerate(_shown_provenance(data).items()):
            about.write_string(number, 0, _(_HEADINGS[name]), bold)
            about.write_string(number, 1, text)


def _date_style(book: Any, column: Attribute) -> Any:
    day = _("yyyy-mm-dd")
    pattern = {"date": day, "date-time": f"{day} hh:mm:ss"}.get(column.kind)  # untranslated
    return pattern and book.add_format({"num_format": pattern})


def _write_cell(sheet: Any, place: tuple[int, int], cell: Value, date_style: Any) -> None:
    """Not by `write`, which takes some text for a formula or a link."""
    if isinstance(cell, bool):
        sheet.write_boolean(*place, cell)
    elif isinstance(cell, float) or (isinstance(cell, int) and abs(cell) < 10**15):
        sheet.write_number(*place, cell)
    elif date_style and str(cell) >= "1900-03":  # Excel has no earlier dates
        sheet.write_datetime(*place, datetime.fromisoformat(str(cell).rstrip("Z")), date_style)
    elif len(text := str(cell)) > _MAX_XLSX_CHARACTERS:
        sheet.write_string(*place, _("(too long for a cell; export CSV or GeoPackage)"))
    elif text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take it for markup
        sheet.write_rich_string(*place, text[:1], text[1:2], text[2:])
    else:
        sheet.write_string(*place, text)


class ExportFormat(NamedTuple):
    media_type: str
    write: Callable[[LayerData, Ints, Path], None]


EXPORT_FORMATS = {
    "geojson": ExportFormat(geojson.MEDIA_TYPE, _write_geojson),
    "gpkg": ExportFormat("application/geopackage+sqlite3", _write_geopackage),
    "csv": ExportFormat("text/csv", _write_csv),
    "xlsx": ExportFormat(
        "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", _write_xlsx
    ),
}


def feature_texts(data: LayerData, rows: Ints) -> list[bytes]:
    """Every feature has every property, since clients take the fields from the first few."""
    geometries = data.tree.geometries[rows]
    geometries[shapely.is_empty(geometries)] = None
    if not data.derived(is_all_points):
        geometries = shapely.orient_polygons(geometries)  # wound as RFC 7946 asks
    shapes = shapely.to_geojson(geometries)
    ids, properties = data.frame.index[rows].tolist(), records(layer_columns(data), rows)
    return [
        b'{"type":"Feature","id":%d,"geometry":%b,"properties":%b}'
        % (number, (shape or "null").encode(), json_bytes(told))
        for number, shape, told in zip(ids, shapes, properties, strict=True)
    ]
