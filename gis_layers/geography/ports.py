"""The bundled ports: one by its id, the nearest to a point, and the one whose quay it lies at."""

import math
import sqlite3
from contextlib import closing
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ecomarpol.common.arrays import Floats, Ints, groups, run_starts
from ecomarpol.common.language import in_readers_language
from ecomarpol.common.units import M_PER_NM
from ecomarpol.gis_layers.bundled import DATA_DIR, bundled_frame
from ecomarpol.gis_layers.geography.geodesy import (
    WGS84,
    as_positions,
    check_limit,
    distance_nm,
    to_cartesian_m,
)

if TYPE_CHECKING:
    from geopandas import GeoDataFrame
    from scipy.spatial import KDTree

INDEX_PATH, QUAYS_PATH = DATA_DIR / "port_index.npz", DATA_DIR / "port_quays.npz"
NO_PORT = -1
CELLS_PER_DEG = 1000
CELL_COLUMNS = 360 * CELLS_PER_DEG
_SHEET_CELLS = 10 * CELLS_PER_DEG


@dataclass(frozen=True)
class Port:
    id: str
    """Its UN/LOCODE, or else its country and name: GRPIR, GR-PATRAS-NORTH-PORT."""
    name: str
    name_el: str | None
    locode: str | None
    country: str | None
    lon: float
    lat: float
    source: str
    rank: int
    """Lower for a larger harbour."""
    part_of: str | None = None
    """The id of the port of which it is a terminal."""
    has_twin: bool = False
    """Another port has the same name and the same code or country."""

    @property
    def whole(self) -> "Port":
        """The port that a call here counts under."""
        return port_at(port_rows()[self.part_of]) if self.part_of else self

    @property
    def shown_name(self) -> str:
        return in_readers_language(self.name, self.name_el)

    @property
    def label(self) -> str:
        """Return text in the reader's language that `find_port` reads back as this port."""
        return self._with_code(self.shown_name)

    @property
    def labels(self) -> list[str]:
        """Return the label in every language, the English first."""
        return [self._with_code(name) for name in (self.name, self.name_el) if name]

    def distance_nm(self, lon: float, lat: float) -> float:
        return float(WGS84.inv(self.lon, self.lat, lon, lat)[2]) / M_PER_NM

    def _with_code(self, name: str) -> str:
        code = self.id if self.has_twin else self.locode or self.country
        return f"{name} ({code})" if code else name


@dataclass(frozen=True)
class NearestPort:
    row: Ints
    """Row of `ports()`, or -1 where no port lies within the limit."""
    distance_nm: Floats


def ports() -> "GeoDataFrame":
    """Return the bundled ports: UN/LOCODE merged with the World Port Index."""
    return bundled_frame("ports")


@cache
def port_index(name: str) -> NDArray[Any]:
    """Return an array that the build stored beside the table. It is shared: do not change it."""
    with np.load(INDEX_PATH) as file:
        return np.asarray(file[name])


def index_texts(name: str) -> list[str]:
    return port_index(name).tobytes().decode().split("\n")


@cache
def port_rows() -> dict[str, int]:
    """Return the row of `ports()` for each id."""
    return {port_id: row for row, port_id in enumerate(index_texts("ids"))}


@cache
def port_at(row: int) -> Port:
    """Return a row of `ports()`, without reading the rest."""
    columns = "id, name, name_el, locode, country, source, part_of, has_twin"  # untranslated
    address = (DATA_DIR / "ports.gpkg").as_uri() + "?immutable=1"
    with closing(sqlite3.connect(address, uri=True)) as file:
        query = f"select {columns} from ports where fid = {row + 1:d}"  # untranslated
        port_id, name, name_el, locode, country, source, part_of, twin = file.execute(
            query
        ).fetchone()
    (lon, lat), rank = port_index("lon_lat")[row].tolist(), int(port_index("rank")[row])
    return Port(port_id, name, name_el, locode, country, lon, lat, source, rank, part_of, twin == 1)


@cache
def _tree(without: frozenset[int]) -> tuple["KDTree", Ints, Floats, Floats]:
    from scipy.spatial import KDTree

    lon_lat = port_index("lon_lat")
    rows = np.delete(np.arange(len(lon_lat)), list(without))
    lon, lat = lon_lat[rows].T.copy()
    return KDTree(to_cartesian_m(lon, lat)), rows, lon, lat


def nearest_port(lon: ArrayLike, lat: ArrayLike, *, limit_nm: float = math.inf) -> NearestPort:
    """Return the port nearest to each point, by geodesic distance, land notwithstanding."""
    return nearest_port_but(frozenset(), lon, lat, limit_nm)


def nearest_port_but(
    without: frozenset[int], lon: ArrayLike, lat: ArrayLike, limit_nm: float
) -> NearestPort:
    """The same, leaving some rows out."""
    lon, lat = as_positions(lon, lat)
    check_limit(limit_nm)
    tree, rows, port_lon, port_lat = _tree(without)
    chord_m, at = tree.query(to_cartesian_m(lon, lat), distance_upper_bound=limit_nm * M_PER_NM)
    found, row = np.isfinite(chord_m), rows.take(at, mode="clip")
    result_nm = np.full(len(lon), np.inf)
    result_nm[found] = distance_nm(lon[found], lat[found], port_lon[at[found]], port_lat[at[found]])
    found &= result_nm <= limit_nm  # the tree compared chords, which are shorter
    return NearestPort(np.where(found, row, NO_PORT), np.where(found, result_nm, np.inf))


def distinct_cells(lon: Floats, lat: Floats) -> tuple[Ints, Ints]:
    """Return the cells, of about 100 m, that some points lie in, and which of them each is in."""
    column = np.minimum((lon + 180) * CELLS_PER_DEG, CELL_COLUMNS - 1).astype(np.int64)
    cells = ((lat + 90) * CELLS_PER_DEG).astype(np.int64) * CELL_COLUMNS + column
    starts = run_starts(cells)  # a ship at rest stays in one for long
    distinct, which = np.unique(cells[starts], return_inverse=True)
    return distinct, np.repeat(which, np.diff(starts, append=len(cells)))


def cell_centres(cells: Ints) -> tuple[Floats, Floats]:
    row, column = np.divmod(cells, CELL_COLUMNS)
    return (column + 0.5) / CELLS_PER_DEG - 180, np.minimum((row + 0.5) / CELLS_PER_DEG - 90, 90)


def quay_sheet(cells: Ints) -> Ints:
    """Number the squares of 10° that are read one at a time."""
    row, column = np.divmod(cells, CELL_COLUMNS)
    return row // _SHEET_CELLS * 100 + column // _SHEET_CELLS


@cache
def _quay_runs(sheet: int) -> tuple[Ints, Ints, Ints]:
    """Return the first cell of each run, the one after its last, and the row of its port."""
    with np.load(QUAYS_PATH) as file:
        steps, lengths, rows = file.get(str(sheet), np.zeros((3, 1), int))
    first = np.cumsum(steps)
    return first, first + lengths, rows


def port_with_quay(cells: Ints) -> Ints:
    """Return the row of the port at whose quays each cell lies, or `NO_PORT`."""
    row = np.full(len(cells), NO_PORT)
    for sheet, members in groups(quay_sheet(cells)):
        first, stop, rows = _quay_runs(sheet)
        run = np.searchsorted(first, cells[members], side="right") - 1
        row[members] = np.where((run >= 0) & (cells[members] < stop[run]), rows[run], NO_PORT)
    return row
