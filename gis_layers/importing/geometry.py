"""Any frame's geometry made valid, flat and WGS 84, or else rejected with a reason.

A coordinate system comes from a code or from WKT, but never from a file or address that they name.
"""

import re

import numpy as np
import pandas as pd
import shapely
from geopandas import GeoDataFrame
from pyproj import CRS, Transformer
from pyproj.exceptions import CRSError, ProjError
from shapely.affinity import translate

from ecomarpol.common.arrays import Floats, Mask
from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import N_, _
from ecomarpol.gis_layers.geography.land import Geometries
from ecomarpol.gis_layers.importing.findings import Findings, some
from ecomarpol.gis_layers.importing.headings import ColumnMap
from ecomarpol.gis_layers.importing.positions import (
    POSITION_FIELDS,
    is_greek_grid,
    position_columns,
    read_positions,
)

_WORLD = shapely.box(-180, -90, 180, 90)
_ROUNDING_DEG = 1e-3
_FAR_FROM_ZERO_DEG = 10
_CODE = re.compile(r"(?:.*?(EPSG|ESRI)(?:[:/ ]+(?:[\d.]*[:/])?|\.xml#)?)?(\d{4,6})", re.IGNORECASE)
_OWN_CODE = re.compile(r'(?:AUTHORITY|ID)\["EPSG",\s*"?(\d+)"?\]\s*\]\s*$')
_NAMES_A_FILE = re.compile(r'EXTENSION|FILE|GRIDS|MODEL|REMARK|"PROJ[ -]|\+\w+=|\w=', re.IGNORECASE)
_HOW = N_("Give its EPSG code as the coordinate system (--crs), such as 2100 for the Greek Grid.")


def located(
    frame: pd.DataFrame, mapping: ColumnMap, findings: Findings, crs: CRS | None = None
) -> tuple[pd.DataFrame, Geometries]:
    """Return the attributes and the geometry of the rows that have a place on Earth."""
    table = pd.DataFrame(frame)
    shapes = np.full(len(frame), None, object)
    if isinstance(frame, GeoDataFrame) and frame.active_geometry_name:
        table, crs = table.drop(columns=frame.active_geometry_name), crs or frame.crs
        shapes = _in_degrees(frame.geometry.to_numpy(), crs, findings)
        crs = None  # columns beside a geometry are not in its system
    table.attrs = frame.attrs
    is_unplaced = shapely.is_missing(shapes) | shapely.is_empty(shapes)
    if is_unplaced.any():
        shapes[is_unplaced] = _from_columns(table, is_unplaced, mapping, findings, crs)
    shapes = _repaired(_on_earth(shapes, table.index, findings), table.index, findings)
    is_kept = ~shapely.is_missing(shapes)
    return table[is_kept], shapes[is_kept]


def _from_columns(
    table: pd.DataFrame, rows: Mask, mapping: ColumnMap, findings: Findings, crs: CRS | None
) -> Geometries:
    columns = position_columns(list(table.columns), mapping)
    findings.columns |= {field.name: columns.get(field.name) for field in POSITION_FIELDS}
    if not columns and rows.all():
        raise InvalidInput(
            _(
                "No columns of longitude and latitude were found. Name them (--column "
                "longitude=HEADING --column latitude=HEADING) from: {columns}.",
                columns=some(table.columns, 40),
            ),
            field="columns",
        )
    shapes = read_positions(table[rows], columns)
    if not crs and is_greek_grid(columns) and not _are_degrees(shapes):
        crs = CRS.from_epsg(2100)
    if not rows.all():
        if not _are_degrees(shapes):
            return np.full(len(shapes), None, object)
        placed = table.index[rows][~shapely.is_missing(shapes)]
        findings.change(placed, _("It has no geometry, so its position comes from its columns."))
        return shapes
    return _in_degrees(shapes, crs, findings)


def _are_degrees(shapes: Geometries) -> bool:
    sizes = np.abs(shapely.bounds(shapes)).max(axis=1)
    return bool((sizes > 360).sum() <= (sizes <= 360).sum())


def _in_degrees(shapes: Geometries, crs: CRS | None, findings: Findings) -> Geometries:
    shapes = shapely.force_2d(shapes) if shapely.has_z(shapes).any() else shapes.copy()
    if (crs is None or crs.is_geographic) and not _are_degrees(shapes):
        raise unknown_crs()
    if crs is None or crs.equals(4326, ignore_axis_order=True):
        return shapes
    if crs.is_projected and _are_degrees(shapes) and not shapely.is_missing(shapes).all():
        raise InvalidInput(
            _(
                "The positions look like degrees, but {crs} is not in degrees. Give 4326 as the "
                "coordinate system (--crs), or choose other columns.",
                crs=crs.name,
            ),
            field="crs",
        )
    try:
        transformer = Transformer.from_crs(crs, 4326, always_xy=True)
    except ProjError as error:
        raise InvalidInput(
            _("{crs} cannot be turned into WGS 84.", crs=crs.name), field="crs"
        ) from error
    findings.note(_("Positions were converted from {crs} to WGS 84.", crs=crs.name))
    return shapely.transform(shapes, lambda xy: np.column_stack(transformer.transform(*xy.T)))


def _on_earth(shapes: Geometries, rows: pd.Index, findings: Findings) -> Geometries:
    is_missing = shapely.is_missing(shapes) | shapely.is_empty(shapes)
    west, south, east, north = shapely.bounds(shapes).T
    reach = np.maximum(-west, east)
    is_off = ~is_missing & ~((reach <= 360) & (np.maximum(-south, north) <= 90 + _ROUNDING_DEG))
    is_point = shapely.get_type_id(shapes) == shapely.GeometryType.POINT
    is_zero = is_point & ~is_off & ((west == 0) & (south == 0) | _stray(west) | _stray(south))
    findings.reject(rows[is_missing], _("It has no position, or none that can be read."))
    findings.reject(rows[is_off], _("Its position is not on Earth. Are the two columns swapped?"))
    findings.reject(rows[is_zero], _("Its latitude or longitude is 0, which stands for unknown."))
    shapes[is_missing | is_off | is_zero] = None
    is_beyond = (reach > 180 + _ROUNDING_DEG) & ~shapely.is_missing(shapes)
    shapes[is_beyond] = [_wrapped(shape) for shape in shapes[is_beyond]]
    findings.change(rows[is_beyond], _("Its longitude was beyond 180°, and was moved by 360°."))
    return shapes


def _stray(degrees: Floats) -> Mask:
    """Tell the zeros of a set whose other members all lie far to one side of zero."""
    others = degrees[np.isfinite(degrees) & (degrees != 0)]
    is_far = len(others) > 1 and max(others.min(), -others.max()) > _FAR_FROM_ZERO_DEG
    return (degrees == 0) & is_far


def _wrapped(shape: shapely.Geometry) -> shapely.Geometry:
    whole = shapely.make_valid(shape)
    copies = [translate(whole, xoff=turn) for turn in (-360, 0, 360)]
    return shapely.union_all(shapely.intersection(copies, _WORLD))


def _repaired(shapes: Geometries, rows: pd.Index, findings: Findings) -> Geometries:
    is_invalid = ~shapely.is_valid(shapes) & ~shapely.is_missing(shapes)
    shapes[is_invalid] = shapely.make_valid(
        shapes[is_invalid], method="structure", keep_collapsed=False
    )
    for at in np.flatnonzero(
        shapely.get_type_id(shapes) == shapely.GeometryType.GEOMETRYCOLLECTION
    ):
        parts = shapely.get_parts(shapes[at])
        while (shapely.get_type_id(parts) > shapely.GeometryType.POLYGON).any():
            parts = shapely.get_parts(parts)
        is_main = shapely.get_dimensions(parts) == shapely.get_dimensions(shapes[at])
        shapes[at] = shapely.union_all(parts[is_main])
        if not is_main.all():
            findings.change(
                [rows[at]], _("It mixed kinds of geometry. Its areas, or lines, are kept.")
            )
    is_lost = shapely.is_empty(shapes)
    findings.change(rows[is_invalid & ~is_lost], _("Its geometry was invalid, and was repaired."))
    findings.reject(rows[is_lost], _("Its geometry has no extent, and cannot be repaired."))
    shapes[is_lost] = None
    return shapes


def crs_of_code(text: str) -> CRS:
    """Read the likes of 2100, EPSG:2100 and urn:ogc:def:crs:EPSG::2100."""
    text = text.strip()[:200]
    if re.search(r"(CRS:?84|WGS ?84)$", text, re.IGNORECASE):
        return CRS.from_epsg(4326)
    try:
        if match := _CODE.fullmatch(text):
            return _of_positions(CRS.from_authority((match[1] or "EPSG").upper(), match[2]))
    except CRSError:
        pass
    raise _crs_refusal(_("“{text}” is not a known coordinate system.", text=text))


def crs_of_wkt(wkt: str) -> CRS:
    if _NAMES_A_FILE.search(wkt):
        if code := _OWN_CODE.search(wkt):
            return crs_of_code(code[1])
        raise _crs_refusal(_("The coordinate system relies on another file."))
    try:
        crs = _of_positions(CRS.from_wkt(wkt.strip()))
    except (CRSError, UnicodeError) as error:
        raise _crs_refusal(_("The coordinate system cannot be read.")) from error
    # ESRI's wording gives no datum shift, which the registered system has.
    return CRS.from_epsg(epsg) if (epsg := crs.to_epsg()) else crs


def unknown_crs() -> InvalidInput:
    return _crs_refusal(
        _("The positions are not in degrees, and the file does not say what they are in.")
    )


def _crs_refusal(fault: str) -> InvalidInput:
    return InvalidInput(f"{fault} {_(_HOW)}", field="crs")


def _of_positions(crs: CRS) -> CRS:
    if not (crs.is_geographic or crs.is_projected):
        raise CRSError("not a system of positions")  # untranslated
    return crs
