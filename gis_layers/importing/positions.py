"""Geometry from a table's columns: a pair of coordinates, one cell with both, or WKT."""

import re
from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd
import shapely

from ecomarpol.common.arrays import Floats
from ecomarpol.common.language import N_
from ecomarpol.common.tables import on_sides, read_degrees
from ecomarpol.common.text import words_of
from ecomarpol.gis_layers.geography.land import Geometries
from ecomarpol.gis_layers.importing import cells
from ecomarpol.gis_layers.importing.headings import ColumnMap, choose_columns, stated_column
from ecomarpol.gis_layers.layers.catalogue import Field

_WHOLE = (
    Field(name="wkt", label=N_("Geometry as WKT")),
    Field(name="position", label=N_("Position")),
)
POSITION_FIELDS = (
    Field(name="longitude", label=N_("Longitude, or easting")),
    Field(name="latitude", label=N_("Latitude, or northing")),
    *_WHOLE,
)
_AXES = {  # untranslated
    "longitude": (r"lon|long|lng|londd|\w*longitude|γεωγ\w* μηκοσ|γ μηκοσ|λ", "x|χ|easting|xcoord"),
    "latitude": (r"lat|latdd|\w*latitude|γεωγ\w* πλατοσ|γ πλατοσ|φ", "y|υ|ψ|northing|ycoord"),
}
_BARE_GREEK = {"longitude": "μηκοσ", "latitude": "πλατοσ"}  # also a ship's length and beam
_PARTS = {
    "minutes": {"min", "minutes", "λεπτα"},
    "seconds": {"sec", "seconds", "δευτερολεπτα"},
    "side": {"ns", "ew", "hem", "hemisphere", "dir"},
}
_GREEK_GRID = re.compile(r"ggrs|egsa|εγσα|greek grid")
_GREEK_SIDES = str.maketrans("ΒΑΔΕ΄´", "NEWE''")  # not Ν: it is south, but looks like north
_PAIR = re.compile(
    r"(.+?[NS])[ ,;/]*(.+[EW])|(.+?[EW])[ ,;/]*(.+[NS])|([NSEW].+?)[ ,;/]*([NSEW].+)"
    r"|(.+?)(?:\s*[;/]\s*|,\s+)(.+)|([^ ,]+)[ ,]+([^ ,]+)"
)
_LABELLED_PAIR = re.compile(r"Φ[ =:]*(.+?)[ ,;/]*Λ[ =:]*(.+)")
_EAST_OR_WEST = re.compile(r"^[EW] ?\d|[\d\W][EW]$")


def position_columns(headings: Sequence[str], mapping: ColumnMap) -> dict[str, str]:
    """Return the headings of `longitude` and `latitude` with any parts, or `wkt`, or `position`."""
    whole = {name: one.heading for name, one in choose_columns(_WHOLE, headings, mapping).items()}
    pair: dict[str, str] = {}
    for axis in _AXES:
        found = _axis_columns(axis, headings)
        if axis in mapping:
            given = mapping[axis]
            stated = {axis: stated_column(axis, given, headings).heading} if given else {}
            found = found if found.get(axis) == stated.get(axis) else stated
        pair |= found
    has_pair = pair.keys() >= _AXES.keys() and pair["longitude"] != pair["latitude"]
    if has_pair:
        return pair | {name: heading for name, heading in whole.items() if name == "wkt"}
    return whole


def _axis_columns(axis: str, headings: Sequence[str]) -> dict[str, str]:
    named, lettered = _AXES[axis]
    claims, parts = [], {}
    for at, heading in enumerate(headings):
        words = words_of(heading[:200])
        text = " ".join(words)
        if re.search(rf"\b({named})\b", text):
            joined = {*words, "".join(words[-2:])}
            part = next((name for name, signs in _PARTS.items() if signs & joined), None)
            if part and not {"deg", "degrees", "μοιρεσ"} & joined:
                parts[f"{axis} {part}"] = heading
            else:
                claims.append((0, "wgs" not in text, len(words), at))
        elif re.fullmatch(rf"((point|coord) )?({lettered})( .*)?|{_BARE_GREEK[axis]}", text):
            claims.append((1 + (text == _BARE_GREEK[axis]), "wgs" not in text, len(words), at))
    return {axis: headings[min(claims)[-1]], **parts} if claims else {}


def is_greek_grid(columns: dict[str, str]) -> bool:
    return any(_GREEK_GRID.search(" ".join(words_of(one))) for one in columns.values())


def read_positions(frame: pd.DataFrame, columns: dict[str, str]) -> Geometries:
    """Return None where there is nothing to read. Points are x, y in the table's own system."""
    shapes = np.full(len(frame), None, object)
    mark = frame.attrs.get(cells.DECIMAL_MARK, ".")
    if "longitude" in columns:
        x, y = (_axis(frame, columns, axis, mark) for axis in _AXES)
        shapes = _points(y, x) if _holds_longitudes(frame[columns["latitude"]]) else _points(x, y)
    elif "position" in columns:
        pairs = [_halves(cell or "") for cell in cells.texts(frame[columns["position"]])]
        shapes = _points(*(_coordinates(pd.Series([p[at] for p in pairs]), mark) for at in (1, 0)))
    if "wkt" in columns:
        drawn = parsed(shapely.from_wkt, cells.texts(frame[columns["wkt"]]).to_numpy())
        shapes = np.where(shapely.is_missing(drawn), shapes, drawn)
    return shapes


def parsed(parse: Callable[..., Geometries], encoded: Geometries) -> Geometries:
    """Parse WKT or WKB, closing open rings; None for what is damaged or has curves."""
    with np.errstate(all="ignore"):
        try:
            return parse(encoded, on_invalid="fix")
        except NotImplementedError:
            if len(encoded) == 1:
                return np.full(1, None, object)
    return np.concatenate([parsed(parse, half) for half in np.array_split(encoded, 2)])


def _holds_longitudes(column: pd.Series) -> bool:
    """Tell by the letters E and W, which outrank a heading: many write the latitude under X."""
    first = [
        cell.upper().translate(_GREEK_SIDES) for cell in cells.texts(column.head(100)).dropna()
    ]
    return sum(bool(_EAST_OR_WEST.search(cell)) for cell in first) > len(first) / 2


def _halves(cell: str) -> list[str]:
    """Return the latitude and the longitude, in that order unless the letters say otherwise."""
    text = cell[:100].upper().translate(_GREEK_SIDES)
    match = _LABELLED_PAIR.fullmatch(text) or _PAIR.fullmatch(text)
    halves = [half for half in match.groups() if half] if match else ["", ""]
    return halves[::-1] if _EAST_OR_WEST.search(halves[0]) else halves


def _points(x: Floats, y: Floats) -> Geometries:
    shapes, is_known = np.full(len(x), None, object), np.isfinite(x + y)
    shapes[is_known] = shapely.points(x[is_known], y[is_known])
    return shapes


def _axis(frame: pd.DataFrame, columns: dict[str, str], axis: str, mark: str) -> Floats:
    values = _coordinates(frame[columns[axis]], mark)
    for part, per_degree in (("minutes", 60), ("seconds", 3600)):
        if heading := columns.get(f"{axis} {part}"):
            extra = _coordinates(frame[heading], mark)
            extra = np.where(cells.holds_value(frame[heading]), extra, 0)
            extra = np.where((extra >= 0) & (extra <= 60), extra, np.nan)
            values = np.copysign(np.abs(values) + extra / per_degree, values)
    if heading := columns.get(f"{axis} side"):  # untranslated
        values = on_sides(values, cells.by_distinct(frame[heading], list).tolist())
    return values


def _coordinates(column: pd.Series, mark: str) -> Floats:
    if pd.api.types.is_numeric_dtype(column):
        return column.to_numpy(float, na_value=np.nan)
    values = cells.by_distinct(column, _degrees).to_numpy(float, copy=True)
    unread = np.isnan(values)  # perhaps metres, with their thousands marked
    values[unread] = cells.amounts(column[unread], mark).to_numpy(float)
    return values


def _degrees(distinct: list[str]) -> Floats:
    return read_degrees([c if c.isascii() else c.translate(_GREEK_SIDES) for c in distinct])
