"""A GeoPackage's plain tables, read with SQLite alone: views and virtual tables can run code."""

import sqlite3
from pathlib import Path

import numpy as np
import pandas as pd
import shapely
from geopandas import GeoDataFrame
from pyproj import CRS

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import N_, _
from ecomarpol.gis_layers.geopackage import geopackage_wkb, open_read_only
from ecomarpol.gis_layers.importing.crs import crs_of_code, crs_of_wkt
from ecomarpol.gis_layers.importing.positions import parsed
from ecomarpol.gis_layers.importing.readers.frames import feature_frame
from ecomarpol.gis_layers.importing.readers.parts import chosen_part

SQLITE_MARK = b"SQLite format 3\0"
_TABLES = (
    "select name from sqlite_master "  # untranslated
    "where type = 'table' and sql like 'create table%'"
)
_COLUMNS = "select name, type, pk from pragma_table_info(?)"  # untranslated
_SEVERAL = N_("There are {count} tables: {names}. Name one as the part (--part).")


def read_geopackage(name: str, path: Path, part: str | None, *, with_crs: bool) -> GeoDataFrame:
    try:
        with open_read_only(path) as file:
            file.text_factory = lambda data: data.decode(errors="replace")
            file.execute("pragma trusted_schema = off")  # untranslated
            return _read(file, part, with_crs)
    except (sqlite3.Error, KeyError) as error:
        message = _(
            "{name} is damaged, or is not a GeoPackage with a plain table of features.", name=name
        )
        raise InvalidInput(message, field="file") from error


def _read(file: sqlite3.Connection, part: str | None, with_crs: bool) -> GeoDataFrame:
    tables = {name for (name,) in file.execute(_TABLES)}
    if not tables >= {"gpkg_geometry_columns", "gpkg_spatial_ref_sys"}:
        raise KeyError("its own tables")
    listed = file.execute("select table_name, column_name, srs_id from gpkg_geometry_columns")
    if not (layers := [layer for layer in listed if layer[0] in tables]):
        raise KeyError("features")
    name, column, srs_id = layers[chosen_part([layer[0] for layer in layers], part, _SEVERAL)]
    described = file.execute(_COLUMNS, [name])
    kept = [
        one
        for one, kind, is_key in described
        if one != column and "BLOB" not in kind.upper() and not (is_key and one.lower() == "fid")
    ]
    wanted = ", ".join(map(_quoted, [column, *kept]))
    rows = file.execute(f"select {wanted} from {_quoted(name)}")  # untranslated
    table = pd.DataFrame(rows.fetchall(), columns=[column, *kept], dtype=object)
    shapes = parsed(
        shapely.from_wkb, np.array([geopackage_wkb(blob) for blob in table.pop(column)], object)
    )
    return feature_frame(table, shapes, _crs(file, srs_id) if with_crs else None)


def _quoted(name: object) -> str:
    return '"' + str(name).replace('"', '""') + '"'


def _crs(file: sqlite3.Connection, srs_id: object) -> CRS | None:  # untranslated
    columns = "organization, organization_coordsys_id, definition"
    found = file.execute(f"select {columns} from gpkg_spatial_ref_sys where srs_id = ?", [srs_id])
    authority, code, wkt = map(str, found.fetchone() or ("", "", "undefined"))
    if authority.upper() in ("EPSG", "ESRI"):
        return crs_of_code(f"{authority}:{code}")
    return None if "undefined" in wkt[:40].lower() else crs_of_wkt(wkt)
