"""A layer of the administrator's own, whose fields and style come from its data."""

import re
from collections.abc import Iterable

import pandas as pd
from geopandas import GeoDataFrame
from pyproj import CRS

from ecomarpol.common.language import N_
from ecomarpol.common.text import words_of
from ecomarpol.gis_layers.importing import cells
from ecomarpol.gis_layers.importing.conforming import NAME, check_mapping, names
from ecomarpol.gis_layers.importing.findings import Findings
from ecomarpol.gis_layers.importing.geometry import located
from ecomarpol.gis_layers.importing.headings import SourceColumn, choose_columns
from ecomarpol.gis_layers.importing.long_tables import LONG_FIELDS, is_long, results
from ecomarpol.gis_layers.importing.options import ImportOptions
from ecomarpol.gis_layers.importing.values import ValueReader
from ecomarpol.gis_layers.layers.catalogue import BELOW_LIMIT, NOT_DETECTED, Field

OWN_FIELDS = (NAME, Field(name="date", label=N_("Date"), kind="date"))
_RESERVED = ("fid", "geom", "geometry", "mark", "min_zoom", "name", "date")
_CODE = re.compile(r"[+-]?0\d+|\+\d+|\d{16,}|\d+[eE]\d+")  # digits that a number would not keep
_LABELLING = re.compile(r"(^|_)([fgo]|object)?id(_\d+)?$|code$|^m?year$")  # not amounts
_DATE = re.compile(r"\d{1,4}[-/.]\d\d?[-/.]\d{1,4}([T ]00:00[:0.]*Z?)?")


def own_rows(
    frame: pd.DataFrame, options: ImportOptions, findings: Findings, crs: CRS | None
) -> tuple[GeoDataFrame, list[Field]]:
    """Return the usable rows in WGS 84, with every column that holds anything."""
    check_mapping(options.columns, OWN_FIELDS)
    table, shapes = located(frame, options.columns, findings, crs)
    reader, headings = ValueReader(table, findings, options.date_order), list(table.columns)
    chosen = choose_columns(OWN_FIELDS, headings, options.columns)
    is_guessed_date = "date" in chosen and "date" not in options.columns
    if is_guessed_date and not _holds_dates(table[chosen["date"].heading]):
        del chosen["date"]
    used = {f.name: chosen[f.name].heading if f.name in chosen else None for f in OWN_FIELDS}
    findings.columns |= used
    values, fields = reader.read(NAME, chosen.get("name")), []
    if "date" in chosen:
        fields.append(OWN_FIELDS[1].model_copy(update={"label": chosen["date"].heading}))
        values |= reader.read(fields[0], chosen["date"])
    long = choose_columns(LONG_FIELDS, headings, {})
    placing = {findings.columns.get("wkt"), used["name"], used["date"]}
    for heading in (one for one in headings if one not in placing):
        name = _field_name(heading, [*_RESERVED, *values])
        if is_long(long) and "qualifier" in long and heading == long["value"].heading:
            field, read = Field(name=name, label=heading, kind="measurement"), results(reader, long)
            values |= dict(zip(field.columns, (read[one] for one in read), strict=True))
        elif cells.texts(table[heading].drop_duplicates()[:20]).notna().any():
            kind = "text" if _LABELLING.search(name) else _kind(table[heading], reader.mark)
            field = Field.model_validate({"name": name, "label": heading, "kind": kind})
            values |= reader.read(field, SourceColumn(heading))
        else:
            continue
        fields.append(field)
    rows = pd.DataFrame(values)
    return GeoDataFrame(rows.assign(name=names(rows)), geometry=shapes, crs=4326), fields


def _field_name(heading: str, taken: Iterable[str]) -> str:
    """Return a name that filters accept, with room for a measurement's columns."""
    stem = "_".join(words_of(heading))[:50] or "column"
    name = stem = f"n{stem}" if stem[0].isdigit() else stem
    known, number = set(taken), 1
    while known & {name, f"{name}_flag", f"{name}_limit"}:
        number += 1
        name = f"{stem}_{number}"
    return name


def _holds_dates(column: pd.Series) -> bool:
    sample = column.drop_duplicates()[:1000]
    return bool(cells.dates(sample[cells.holds_value(sample)], None)[0].notna().mean() > 0.5)


def _kind(column: pd.Series, mark: str) -> str:
    """Choose a kind other than text only if it loses no cell."""
    distinct = column.drop_duplicates()
    # The first few settle most columns of text at once.
    if len(distinct) > 100 and _kind(distinct[:100], mark or ".") == "text":
        return "text"
    filled = distinct[cells.holds_value(distinct)]
    written = cells.texts(filled).dropna().tolist()
    if not written or any(map(_CODE.fullmatch, written)):
        return "text"
    if all(map(_DATE.fullmatch, written)):
        return "date" if cells.dates(filled, None)[0].notna().all() else "text"
    is_number = cells.amounts(filled, mark).notna()
    if is_number.all():
        return "number"
    is_flagged = cells.flags(filled[~is_number]).isin([BELOW_LIMIT, NOT_DETECTED])
    return "measurement" if is_flagged.all() and is_number.any() else "text"
