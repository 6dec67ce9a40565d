"""Unpacking what was given, telling its format by content, and handing it to that reader."""

import re
import shutil
from collections.abc import Sequence
from pathlib import Path, PurePath
from tempfile import TemporaryDirectory

import pandas as pd

from ecomarpol.common.archives import Entry, Unpacker
from ecomarpol.common.errors import InvalidInput, TooLarge
from ecomarpol.common.language import N_, _
from ecomarpol.common.records import MAX_COLUMNS
from ecomarpol.common.tables import XLS_MARK, is_workbook
from ecomarpol.gis_layers.importing.findings import Findings
from ecomarpol.gis_layers.importing.gis_files import (
    INDEX_SUFFIXES,
    SHAPEFILE_MARK,
    SHAPEFILE_SUFFIXES,
    SQLITE_MARK,
    chosen_part,
    read_geojson,
    read_geopackage,
    read_kml,
    read_shapefile,
)
from ecomarpol.gis_layers.importing.options import ImportOptions
from ecomarpol.gis_layers.importing.table_files import read_table

MAX_DOCUMENT_BYTES = 500 * 10**6
"""GeoJSON and KML are held whole, at about ten times their size."""
_HEAD_BYTES = 1 << 18
_SEVERAL = N_("There are {count} sets of data: {names}. Name one as the part (--part).")
_BESIDE_THE_DATA = re.compile(r"read.?me|licen[cs]e|wfsrequest|\.(qmd|qml|sld|md|html?)$", re.I)


def with_companions(path: Path) -> list[Path]:
    """Return a folder's files, or a file with the rest of its shapefile. Not for uploads."""
    if path.is_dir():
        return [one for one in sorted(path.iterdir()) if one.is_file() and one.name[0] != "."]
    if path.suffix.lower() not in SHAPEFILE_SUFFIXES or not path.exists():
        return [path]
    beside = (one for one in sorted(path.parent.iterdir()) if one.stem.lower() == path.stem.lower())
    return [one for one in beside if one.suffix.lower() in SHAPEFILE_SUFFIXES]


def read_files(paths: Sequence[Path], options: ImportOptions, findings: Findings) -> pd.DataFrame:
    """Return a GeoDataFrame, or a table of text, indexed by the numbers of its features or rows."""
    with TemporaryDirectory(prefix="ecomarpol-import-") as folder:
        files = _unpacked(paths, Path(folder))
        formats = {name: _format(name, _head(path)) for name, path in files.items()}
        usable = [name for name, kind in formats.items() if kind]
        usable = [name for name in usable if not _BESIDE_THE_DATA.search(name)] or usable
        if not usable:
            raise _unusable(files)
        name = usable[chosen_part(usable, options.part, _SEVERAL)]
        if len(usable) > 1:
            options = options.model_copy(update={"part": None})
        frame = _read(name, formats[name], files, options, findings)
    if len(frame.columns) > MAX_COLUMNS:
        raise TooLarge(
            _(
                "{name} has more than {most} columns, which is the limit.",
                name=name,
                most=MAX_COLUMNS,
            )
        )
    if not len(frame):
        raise InvalidInput(_("{name} is empty: it holds no features.", name=name), field="file")
    return frame


def _read(
    name: str, kind: str | None, files: dict[str, Path], options: ImportOptions, findings: Findings
) -> pd.DataFrame:
    path = files[name]
    if kind == "shapefile":
        return read_shapefile(name, files, findings, with_crs=not options.crs)
    if kind == "geopackage":
        return read_geopackage(name, path, options.part, with_crs=not options.crs)
    if kind == "table":
        with path.open("rb") as stream:
            return read_table(Entry(name, _head(path), stream), options, findings)
    if path.stat().st_size > MAX_DOCUMENT_BYTES:
        raise TooLarge(
            _(
                "{name} is over {most_mb} MB. Save it as GeoPackage.",
                name=name,
                most_mb=MAX_DOCUMENT_BYTES // 10**6,
            )
        )
    if kind == "kml":
        return read_kml(name, path.read_bytes(), findings)
    return read_geojson(name, path.read_bytes(), with_crs=not options.crs)


def _unpacked(paths: Sequence[Path], folder: Path) -> dict[str, Path]:
    files: dict[str, Path] = {}
    for number, entry in enumerate(Unpacker(paths)):
        if entry.name in files:
            raise InvalidInput(
                _("Two files are named {name}. Give one.", name=entry.name), field="file"
            )
        files[entry.name] = folder / str(number)
        with files[entry.name].open("wb") as copy:
            shutil.copyfileobj(entry.stream, copy)
    return files


def _head(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(_HEAD_BYTES)


def _format(name: str, head: bytes) -> str | None:
    suffix, start = PurePath(name).suffix.lower(), head.lstrip(b"\xef\xbb\xbf \t\r\n")
    if suffix in SHAPEFILE_SUFFIXES | INDEX_SUFFIXES:
        return "shapefile" if suffix == ".shp" and head.startswith(SHAPEFILE_MARK) else None
    if head.startswith(SQLITE_MARK):
        return "geopackage"
    if is_workbook(head) or head.startswith(XLS_MARK):
        return "table"
    if start.startswith(b"{"):
        return "geojson"
    if start.startswith(b"<"):
        return "kml" if re.search(rb"<(\w+:)?kml\b", head) else None
    is_binary = head.count(0) > 1 + len(head) / 1000 or start.startswith((b"%PDF", b"\x89PNG"))
    return "table" if start and not is_binary else None


def _unusable(files: dict[str, Path]) -> InvalidInput:
    if not any(path.stat().st_size for path in files.values()):
        return InvalidInput(_("The file is empty."), field="file")
    suffixes = {PurePath(name).suffix.lower() for name in files}
    if suffixes & SHAPEFILE_SUFFIXES and ".shp" not in suffixes:
        return InvalidInput(
            _("The shapefile lacks its .shp file. Give all its files."), field="file"
        )
    return InvalidInput(
        _(
            "{name} is not GeoJSON, GeoPackage, a shapefile, KML, CSV, XLSX or XLS.",
            name=next(iter(files)),
        ),
        field="file",
    )
