"""GeoJSON, KML, GeoPackages and shapefiles, read into frames.

GDAL opens only shapefiles, as checked copies under a fixed name. Every other format has a reader
that knows no links, so no file can make the server read another file or an address.
"""

import codecs
import html
import json
import re
import sqlite3
import warnings
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path, PurePath
from typing import Any
from xml.etree.ElementTree import Element

import numpy as np
import pandas as pd
import pyogrio
import shapely
from defusedxml import ElementTree
from geopandas import GeoDataFrame, GeoSeries
from pyogrio.errors import DataLayerError, DataSourceError
from pyproj import CRS
from shapely.errors import ShapelyError
from shapely.geometry import shape

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import N_, _, listed
from ecomarpol.common.text import greek_encoding, narrow_encoding
from ecomarpol.gis_layers.geopackage import geopackage_wkb, open_read_only
from ecomarpol.gis_layers.importing.findings import Findings, some
from ecomarpol.gis_layers.importing.geometry import crs_of_code, crs_of_wkt
from ecomarpol.gis_layers.importing.positions import parsed

_SHAPES = "\0geometry"  # a name that no column of a file has
SQLITE_MARK = b"SQLite format 3\0"
_TABLES = (
    "select name from sqlite_master "  # untranslated
    "where type = 'table' and sql like 'create table%'"
)
_COLUMNS = "select name, type, pk from pragma_table_info(?)"  # untranslated
_SEVERAL_TABLES = N_("There are {count} tables: {names}. Name one as the part (--part).")
SHAPEFILE_MARK = b"\0\0\x27\x0a"
"""Its first byte also ends the text in which GDAL's other drivers look for their signs."""
SHAPEFILE_SUFFIXES = frozenset({".shp", ".shx", ".dbf", ".prj", ".cpg", ".cst"})
INDEX_SUFFIXES = frozenset({".qix", ".qpj", ".sbn", ".sbx", ".fix"})
_LANGUAGE_BYTE = 29
_LANGUAGES = {0x6A: "cp737", 0xC8: "cp1250", 0xC9: "cp1251", 0xCA: "cp1254", 0xCB: "cp1253"}
_GREEK_AS_LATIN = re.compile("[\xb6-\xfe]{4}")


def distinct_headings(headings: Iterable[object]) -> list[str]:
    """Name the columns that have no heading, and number those that repeat one."""
    found: dict[str, str] = {}
    for number, heading in enumerate(headings, 1):
        name = " ".join(str(heading).encode(errors="replace").decode().replace("\0", "").split())
        name = name[:200] or f"Column {number}"  # untranslated: it becomes a field's name
        while name.casefold() in found:
            name = f"{name} #{number}"
        found[name.casefold()] = name
    return list(found.values())


def feature_frame(table: pd.DataFrame, shapes: Any, crs: CRS | None) -> GeoDataFrame:
    table = table.set_axis(distinct_headings(table.columns), axis=1)
    table.index = pd.RangeIndex(1, len(table) + 1)
    geometry = GeoSeries(shapes, table.index, crs, name=_SHAPES)
    return GeoDataFrame(pd.concat([table, geometry], axis=1), geometry=_SHAPES)


def chosen_part(names: Sequence[str], wanted: str | None, refusal: str) -> int:
    """`refusal` is the message for when none is wanted, with {count} and {names}."""
    if len(names) == 1:
        return 0
    for at, name in enumerate(names):
        if wanted and wanted.casefold() in (name.casefold(), name.casefold().rpartition(".")[0]):
            return at
    raise InvalidInput(_(refusal, count=len(names), names=some(names, 30)), field="part")


def read_geojson(name: str, data: bytes, *, with_crs: bool) -> GeoDataFrame:
    try:
        document = json.loads(data.decode(narrow_encoding(data), errors="replace"), strict=False)
    except (ValueError, RecursionError) as error:
        raise InvalidInput(
            _("{name} is not valid JSON: {error}.", name=name, error=error), field="file"
        ) from error
    features = document.get("features")
    if "geometry" in document:
        features = [document]
    elif "coordinates" in document or "geometries" in document:
        features = [{"geometry": document}]
    if not isinstance(features, list) or "spatialReference" in document:
        raise InvalidInput(
            _("{name} is JSON, but not GeoJSON with features.", name=name), field="file"
        )
    features = [_members(feature) for feature in features]
    rows = [
        {key: _plain(value) for key, value in _members(feature.get("properties")).items()}
        for feature in features
    ]
    table = pd.DataFrame(rows, range(len(rows)), dtype=object)
    with np.errstate(invalid="ignore"):
        shapes = [_geojson_shape(feature.get("geometry")) for feature in features]
    return feature_frame(table, shapes, crs_of_code(_crs_name(document)) if with_crs else None)


def _members(value: Any) -> dict[str, Any]:
    return value if isinstance(value, dict) else {}


def _plain(value: Any) -> Any:
    return json.dumps(value, ensure_ascii=False) if isinstance(value, dict | list | bool) else value


def _crs_name(document: dict[str, Any]) -> str:
    if not document.get("crs"):
        return "4326"
    stated = _members(_members(document["crs"]).get("properties"))
    return str(stated.get("name") or stated.get("code") or document["crs"])


def _geojson_shape(member: Any) -> shapely.Geometry | None:
    try:
        return shape(member) if member else None
    except (ArithmeticError, AttributeError, LookupError, ShapelyError, TypeError, ValueError):
        return None


def read_kml(name: str, data: bytes, findings: Findings) -> GeoDataFrame:
    try:
        text = data.decode(narrow_encoding(data), errors="replace").lstrip()
        root = ElementTree.fromstring(text, forbid_dtd=True)
    except (ElementTree.ParseError, ValueError) as error:
        message = _("{name} is not well-formed KML, or declares a document type.", name=name)
        raise InvalidInput(message, field="file") from error
    if root.find(".//{*}NetworkLink") is not None:
        findings.note(_("The file links to other documents, which were not read."))
    marks = root.findall(".//{*}Placemark")
    table = pd.DataFrame(
        [_placemark_attributes(mark) for mark in marks], range(len(marks)), dtype=object
    )
    return feature_frame(table, [_placemark_shape(mark) for mark in marks], CRS.from_epsg(4326))


def _placemark_attributes(mark: Element) -> dict[str, str | None]:
    description = re.sub(r"<[^<>]*>", " ", mark.findtext("{*}description") or "")
    found = {
        "name": mark.findtext("{*}name"),
        "description": " ".join(html.unescape(description).split()),
        "date": mark.findtext("{*}TimeStamp/{*}when") or mark.findtext("{*}TimeSpan/{*}begin"),
    }
    found |= {e.get("name", ""): e.findtext("{*}value") for e in mark.iterfind(".//{*}Data")}
    found |= {e.get("name", ""): e.text for e in mark.iterfind(".//{*}SimpleData")}
    return {name: value for name, value in found.items() if value}


def _placemark_shape(mark: Element) -> shapely.Geometry | None:
    try:
        parts = [
            *(shapely.Point(_kml_positions(one)) for one in mark.iterfind(".//{*}Point")),
            *(shapely.LineString(_kml_positions(one)) for one in mark.iterfind(".//{*}LineString")),
            *(_kml_polygon(one) for one in mark.iterfind(".//{*}Polygon")),
        ]
    except (IndexError, ShapelyError, ValueError):
        return None
    return parts[0] if len(parts) == 1 else shapely.GeometryCollection(parts)


def _kml_polygon(element: Element) -> shapely.Polygon:
    outer, inner = (
        [
            _kml_positions(ring)
            for ring in element.iterfind(f"{{*}}{side}BoundaryIs/{{*}}LinearRing")
        ]
        for side in ("outer", "inner")
    )
    return shapely.Polygon(outer[0], inner)


def _kml_positions(element: Element) -> list[tuple[float, float]]:
    text = " ".join((element.findtext("{*}coordinates") or "").split())
    places = (one.split(",") for one in re.sub(" ?, ?", ",", text).split())
    return [(float(place[0]), float(place[1])) for place in places]


def read_geopackage(name: str, path: Path, part: str | None, *, with_crs: bool) -> GeoDataFrame:
    """Read only plain tables, with SQLite alone: views and virtual tables can run code."""
    try:
        with open_read_only(path) as file:
            file.text_factory = lambda data: data.decode(errors="replace")
            file.execute("pragma trusted_schema = off")  # untranslated
            return _read_features(file, part, with_crs)
    except (sqlite3.Error, KeyError) as error:
        message = _(
            "{name} is damaged, or is not a GeoPackage with a plain table of features.", name=name
        )
        raise InvalidInput(message, field="file") from error


def _read_features(file: sqlite3.Connection, part: str | None, with_crs: bool) -> GeoDataFrame:
    tables = {name for (name,) in file.execute(_TABLES)}
    if not tables >= {"gpkg_geometry_columns", "gpkg_spatial_ref_sys"}:
        raise KeyError("its own tables")
    listed = file.execute("select table_name, column_name, srs_id from gpkg_geometry_columns")
    if not (layers := [layer for layer in listed if layer[0] in tables]):
        raise KeyError("features")
    name, column, srs_id = layers[
        chosen_part([layer[0] for layer in layers], part, _SEVERAL_TABLES)
    ]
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
    return feature_frame(table, shapes, _geopackage_crs(file, srs_id) if with_crs else None)


def _quoted(name: object) -> str:
    return '"' + str(name).replace('"', '""') + '"'


def _geopackage_crs(file: sqlite3.Connection, srs_id: object) -> CRS | None:  # untranslated
    columns = "organization, organization_coordsys_id, definition"
    found = file.execute(f"select {columns} from gpkg_spatial_ref_sys where srs_id = ?", [srs_id])
    authority, code, wkt = map(str, found.fetchone() or ("", "", "undefined"))
    if authority.upper() in ("EPSG", "ESRI"):
        return crs_of_code(f"{authority}:{code}")
    return None if "undefined" in wkt[:40].lower() else crs_of_wkt(wkt)


def read_shapefile(
    name: str, files: Mapping[str, Path], findings: Findings, *, with_crs: bool
) -> GeoDataFrame:
    """Read one, whose text is often not in the encoding that it declares."""
    stem = PurePath(name).stem.lower()
    named = {PurePath(one.lower()): path for one, path in files.items()}
    parts = {one.suffix: path for one, path in named.items() if one.stem == stem}
    if missing := [suffix for suffix in (".shx", ".dbf") if suffix not in parts]:
        message = _(
            "{name} lacks its {missing}. Give all the shapefile's files.",
            name=name,
            missing=listed(missing),
        )
        raise InvalidInput(message, field="file")
    declared = _declared_encoding(parts)
    crs = None
    if with_crs and ".prj" in parts:
        crs = crs_of_wkt(_text_at_start(parts[".prj"]))
    elif with_crs:
        findings.note(_("The shapefile has no .prj file, so its positions are taken for WGS 84."))
    copy = files[name].with_name("shapes")
    for suffix in (".shp", ".shx", ".dbf"):
        parts[suffix].rename(copy.with_suffix(suffix))
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # GDAL's, of rings that are repaired and reported later
            about, _ids, shapes, columns = pyogrio.raw.read(
                copy.with_suffix(".shp"),
                encoding="ISO-8859-1",
                force_2d=True,
                datetime_as_string=True,
            )
        table = pd.DataFrame(dict(enumerate(columns)), range(len(shapes)))
    except (DataLayerError, DataSourceError, TypeError, ValueError) as error:
        raise InvalidInput(_("{name} is a damaged shapefile.", name=name), field="file") from error
    for at in (at for at, column in enumerate(columns) if column.dtype == object):
        table[at] = _decoded(columns[at].tolist(), declared, findings)
    table.columns = pd.Index(_decoded(list(about["fields"]), declared, findings))
    return feature_frame(table, parsed(shapely.from_wkb, shapes), crs)


def _text_at_start(path: Path) -> str:
    with path.open("rb") as file:
        return file.read(20_000).decode("utf-8-sig", errors="replace").strip()


def _declared_encoding(parts: Mapping[str, Path]) -> str | None:
    """Return a declared code page, but none of those that programs write without looking."""
    if path := parts.get(".cpg") or parts.get(".cst"):
        stated = re.sub(r"^(ANSI |OEM )?(?=\d{3,4}$)", "cp", _text_at_start(path))
        try:
            encoding = codecs.lookup(re.sub(r"^8859-?", "iso8859-", stated)).name
        except (LookupError, ValueError):
            return None
        is_code_page = encoding.startswith(("cp", "iso8859", "koi", "gb", "big5", "shift", "euc"))
        return encoding if is_code_page and encoding not in ("cp1252", "iso8859-1") else None
    with parts[".dbf"].open("rb") as file:
        header = file.read(32).ljust(32)
    return _LANGUAGES.get(header[_LANGUAGE_BYTE])


def _decoded(cells: list[str | None], declared: str | None, findings: Findings) -> list[str | None]:
    """Decode one column, which GDAL gave byte for byte."""
    raw = {c: c.encode("latin-1", "replace") for c in cells if c and not c.isascii()}
    if not raw:
        return cells
    encoding = declared or narrow_encoding(b" ".join(raw.values()))
    read = {cell: data.decode(encoding, errors="replace") for cell, data in raw.items()}
    if (
        not declared
        and any(map(_GREEK_AS_LATIN.search, read.values()))
        and all(max(one) <= "\xff" for one in read.values())
    ):
        findings.note(_("Greek text that had been saved as Western letters was restored."))
        greek = greek_encoding(" ".join(read.values()).encode("latin-1"))
        read = {c: one.encode("latin-1").decode(greek, "replace") for c, one in read.items()}
    elif not declared and encoding == "cp1253":
        findings.note(_("The text was read as Greek (Windows-1253)."))
    elif not declared and encoding == "iso8859-7":
        findings.note(_("The text was read as Greek (ISO 8859-7)."))
    return [cell and read.get(cell, cell) for cell in cells]
