"""The bundled GSHHG land polygons, their stored index, and the formats of both.

Land is cut on a grid, so that a look-up or a tile touches only small pieces. A file holds each
vertex as the whole-number step from the one before, which compresses to a tenth of a GeoPackage.

`CoastIndex` is stored beside the detailed land, so that no process has to index all of it.
"""

from dataclasses import asdict, dataclass
from functools import cache
from pathlib import Path
from typing import Any, Literal

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray

from ecomarpol.common.arrays import Floats, Ints, Mask, groups
from ecomarpol.gis_layers.bundled import DATA_DIR
from ecomarpol.gis_layers.geography.geodesy import as_positions
from ecomarpol.gis_layers.geography.shapes import Region

Resolution = Literal["coarse", "medium", "detailed"]
Geometries = NDArray[np.object_]

FORMAT_VERSION = 1
STEPS_PER_DEGREE = 10_000  # 11 m, finer than the source's own accuracy
CELL_DEG = 2  # of the detailed land
SQUARE_DEG = 0.25
OPEN_M = 30_000.0  # more than the 15 nm that a voyage looks around it
COASTAL, OPEN = 1, 2
INDEX_PATH = DATA_DIR / "coast_index.npz"
_COLUMNS, _ROWS = 360 // CELL_DEG, 180 // CELL_DEG
CELLS = _COLUMNS * _ROWS


@dataclass(frozen=True)
class Outlines:
    """All the land of one resolution as plain arrays, which load far sooner than polygons."""

    steps: Ints
    """Each vertex's lon and lat, in `STEPS_PER_DEGREE`."""
    ring_offsets: Ints
    polygon_offsets: Ints

    def polygons(self, first: int, stop: int) -> Geometries:
        if first == stop:
            return np.empty(0, object)
        rings = self.polygon_offsets[first : stop + 1]
        vertices = self.ring_offsets[rings[0] : rings[-1] + 1]
        lon_lat = self.steps[vertices[0] : vertices[-1]] / STEPS_PER_DEGREE
        offsets = [vertices - vertices[0], rings - rings[0]]
        return shapely.from_ragged_array(shapely.GeometryType.POLYGON, lon_lat, offsets)


@dataclass(frozen=True)
class CoastIndex:
    """What scripts/build_geodata.py works out about the detailed land."""

    cell_polygons: Ints
    """For each cell, its first polygon and the one after its last."""
    squares: Ints
    """For each square of `SQUARE_DEG`: 0 if the shore may cross it, `OPEN` if all of it is `OPEN_M`
    or more from the shore, and else `COASTAL`. Land is negative."""
    outer_edge_steps: Ints
    """The edges of the shore that can be the nearest to an open square of water. Each is two
    vertices, held as their steps from those of the edge before."""


def land_path(resolution: Resolution) -> Path:
    return DATA_DIR / f"land_{resolution}.npz"


def write_land(path: Path, polygons: Geometries) -> None:
    _, lon_lat, (ring_offsets, polygon_offsets) = shapely.to_ragged_array(polygons)
    steps = np.diff(np.rint(lon_lat * STEPS_PER_DEGREE), axis=0, prepend=0).astype("<i4")
    np.savez_compressed(
        path,
        format_version=FORMAT_VERSION,
        # Like bytes of all numbers side by side: the high ones are nearly constant.
        step_bytes=np.ascontiguousarray(steps.view(np.uint8).T),
        ring_sizes=np.diff(ring_offsets).astype("<i4"),
        ring_counts=np.diff(polygon_offsets).astype("<i4"),
    )


def write_coast_index(index: CoastIndex) -> None:
    np.savez_compressed(INDEX_PATH, format_version=FORMAT_VERSION, **asdict(index))


def _read(path: Path) -> dict[str, Any]:
    with np.load(path) as file:
        arrays = dict(file)
    if arrays.pop("format_version") != FORMAT_VERSION:
        raise RuntimeError("the bundled land is out of date: run scripts/build_geodata.py")
    return arrays


@cache
def outlines(resolution: Resolution) -> Outlines:
    file = _read(land_path(resolution))
    steps = np.ascontiguousarray(file["step_bytes"].T).view("<i4")
    offsets = [np.r_[0, np.cumsum(file[name])] for name in ("ring_sizes", "ring_counts")]
    return Outlines(np.cumsum(steps, axis=0, out=steps), *offsets)


@cache
def coast_index() -> CoastIndex:
    return CoastIndex(**_read(INDEX_PATH))


@cache
def land_index(resolution: Resolution = "detailed") -> shapely.STRtree:
    """Return all the land polygons in a spatial index. `land_in_box` starts much sooner."""
    land = outlines(resolution)
    return shapely.STRtree(land.polygons(0, len(land.polygon_offsets) - 1))


def cell_of(lon: Floats, lat: Floats, side_deg: float = CELL_DEG) -> Ints:
    """Number the cells of a grid row by row, from the south-west."""
    columns, rows = round(360 / side_deg), round(180 / side_deg)
    column = np.minimum((lon + 180) / side_deg, columns - 1).astype(np.int32)
    row = np.minimum((lat + 90) / side_deg, rows - 1).astype(np.int32)
    return row * columns + column


def centre_of(cell: Ints, side_deg: float = CELL_DEG) -> tuple[Floats, Floats]:
    row, column = np.divmod(cell, round(360 / side_deg))
    return (column + 0.5) * side_deg - 180, (row + 0.5) * side_deg - 90


def land_cells(west: ArrayLike, south: ArrayLike, east: ArrayLike, north: ArrayLike) -> Mask:
    """Tell which cells hold land and touch one of some boxes, which may run on past ±180."""
    columns, rows = (
        np.floor((np.reshape([low, high], (2, -1, 1)) + half) / CELL_DEG + [[[-1e-9]], [[0]]])
        for low, high, half in ((west, east, 180), (south, north, 90))
    )
    column = _spanned(*columns.astype(int)) % _COLUMNS
    row = _spanned(*rows.clip(0, _ROWS - 1).astype(int))
    is_touched = np.zeros((_ROWS, _COLUMNS), bool)
    is_touched[row[:, :, None], column[:, None]] = True
    first, stop = coast_index().cell_polygons.T
    return is_touched.ravel() & (first < stop)


def _spanned(first: Ints, last: Ints) -> Ints:
    """Count from each first to its last, which is repeated to fill the row."""
    return np.minimum(first + np.arange((last - first).max(initial=0) + 1), last)


def _cell_polygons(cell: int) -> Geometries:
    return outlines("detailed").polygons(*coast_index().cell_polygons[cell].tolist())


@cache
def _cell_index(cell: int) -> shapely.STRtree:
    return shapely.STRtree(_cell_polygons(cell))


def land_indexes(*edges: ArrayLike) -> list[shapely.STRtree]:
    """Return the polygons of each cell in `land_cells` of the same edges."""
    return [_cell_index(cell) for cell in np.flatnonzero(land_cells(*edges)).tolist()]


def land_in_box(box: shapely.Geometry, resolution: Resolution = "detailed") -> Geometries:
    """Return the polygons whose bounds meet a box."""
    indexes = land_indexes(*box.bounds) if resolution == "detailed" else [land_index(resolution)]
    return np.concatenate([np.empty(0, object), *(i.geometries[i.query(box)] for i in indexes)])


@cache
def _cell_region(cell: int) -> Region:
    return Region(shapely.multipolygons(_cell_polygons(cell)))


def is_on_land(lon: ArrayLike, lat: ArrayLike) -> Mask:
    """Tell which points lie on land. Lakes of 100 km² and more count as water."""
    lon, lat = as_positions(lon, lat)
    kind = coast_index().squares[cell_of(lon, lat, SQUARE_DEG)]
    on_land, by_shore = kind < 0, np.flatnonzero(kind == 0)
    if not len(by_shore):
        return on_land
    # As 16-bit numbers, the cells are sorted by counting.
    for cell, members in groups(cell_of(lon[by_shore], lat[by_shore]).astype(np.int16)):
        points = by_shore[members]
        on_land[points] = _cell_region(cell).contains(lon[points], lat[points])
    return on_land
