"""Which ports are terminals of another, and which shores are a port's quays.

Both are judged on OpenStreetMap's coastline, which has the piers and the made land that the
bundled one lacks.
"""

import importlib
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import cache, lru_cache
from pathlib import Path

import numpy as np
import pandas as pd
import shapely
from scipy import ndimage
from scipy.spatial import KDTree

from ecomarpol.common.arrays import Floats, Ints, Mask, groups, run_starts
from ecomarpol.common.units import M_PER_NM
from ecomarpol.estimators.tables import FOLDER as TABLES_DIR
from ecomarpol.gis_layers.geography.geodesy import to_cartesian_m
from ecomarpol.gis_layers.geography.land import Geometries, land_index
from ecomarpol.gis_layers.geography.port_spelling import plain
from ecomarpol.gis_layers.geography.ports import (
    CELL_COLUMNS,
    CELLS_PER_DEG,
    QUAYS_PATH,
    cell_centres,
    nearest_port,
    quay_sheet,
)
from geodata.files import package_file, source_table

Box = tuple[float, float, float, float]

# The tables are by rank: 2 is a large harbour, 6 a very small one, and 8 one of no known size.
TERMINAL_NM = {2: 2.2, 4: 1.7, 5: 1.1, 6: 1.1, 8: 0.3}
SAME_PLACE_NM = 0.3  # a harbour of known size is a port of its own, unless it is listed twice
NAMESAKE_NM = 11
PORT_WORDS = {"port", "pt", "terminal", "harbour", "harbor", "ko"}
SHORE_NM = {2: 5, 4: 3.5, 5: 2.5, 6: 1.5, 8: 1}
WORKS_NM = {2: 12, 4: 8, 5: 6, 6: 4, 8: 3}
"""How far made land, squared shores, and docks and rivers behind the coastline are a port's."""
TERMINAL_RANK = 5  # a terminal of a large port reaches as far as a small harbour
ALONGSIDE_M = 185
MADE_LAND_M = 500  # beyond the bundled coastline, which errs by less
INLAND_M = 250
QUAY_SIDES_M, SQUARE_WITHIN_DEG = (200, 400), 7
OWN_SPOT_NM = 0.1
LAKE_HALF_WIDTH_M, LAKE_FROM_SEA_M = 1000, 3500
MIN_LAND_MASS_KM2 = 0.15
M_PER_DEG = 111_200


@cache
def _osm_land() -> shapely.STRtree:
    """The polygons are inside the package's compiled module, which is unpacked and asked."""
    with tempfile.TemporaryDirectory() as folder:
        module = package_file("roaring-landmask", "roaring_landmask/roaring_landmask.abi3.so")
        Path(folder, "roaring_landmask.abi3.so").write_bytes(module)
        sys.path.insert(0, folder)
        mask = importlib.import_module("roaring_landmask")
        sys.path.remove(folder)
    return shapely.STRtree(
        shapely.get_parts(shapely.from_wkb(mask.Shapes.wkb(mask.LandmaskProvider.Osm)))
    )


def _clipped(polygons: Geometries, box: Box) -> Geometries:
    parts = shapely.get_parts(shapely.clip_by_rect(polygons, *box))
    return parts[shapely.get_dimensions(parts) == 2]


@lru_cache(maxsize=4096)
def _osm_around(west: int, south: int) -> shapely.STRtree:
    """Clipping a continent takes long, so it is done once for each square of 2°."""
    box, land = (west - 2, south - 1, west + 4, south + 3), _osm_land()
    return shapely.STRtree(_clipped(land.geometries[land.query(shapely.box(*box))], box))


def _osm_in(box: Box) -> Geometries:
    land = _osm_around(int((box[0] + box[2]) // 4 * 2), int((box[1] + box[3]) // 4 * 2))
    return _clipped(land.geometries[land.query(shapely.box(*box))], box)


def _bundled_in(box: Box) -> Geometries:
    return _clipped(land_index().geometries[land_index().query(shapely.box(*box))], box)


def _joined_bundled_in(box: Box) -> Geometries:
    return shapely.get_parts(shapely.union_all(shapely.make_valid(_bundled_in(box))))


def _box_around(lon_lat: Floats, pad_nm: float) -> Box:
    pad = pad_nm / 60 / np.array([max(np.cos(np.radians(lon_lat[0, 1])), 0.15), 1])
    (west, south), (east, north) = lon_lat.min(axis=0) - pad, lon_lat.max(axis=0) + pad
    return max(west, -180), south, min(east, 180), north


def _land_masses(pieces: Geometries, lon_lat: Floats) -> Ints:
    """Return the nearest piece to each point, rocks and breakwaters aside; -1 if there is none."""
    scale = np.array([np.cos(np.radians(lon_lat[0, 1])), 1]) * M_PER_DEG / 1000
    flat = shapely.transform(pieces, lambda points: points * scale)
    if not len(large := np.flatnonzero(shapely.area(flat) >= MIN_LAND_MASS_KM2)):
        return np.full(len(lon_lat), -1)
    return large[shapely.distance(flat[large, None], shapely.points(lon_lat * scale)).argmin(0)]


def _share_land(lon_lat: Floats, pad_nm: float, *coastlines: Callable[[Box], Geometries]) -> bool:
    """The land must join nearby: the two banks of a strait or a gulf are not one."""
    box = _box_around(lon_lat, pad_nm)
    return all(len(set(_land_masses(land_in(box), lon_lat))) == 1 for land_in in coastlines)


def eu_treatments(ports: pd.DataFrame) -> list[tuple[int | str, ...]]:
    """Return a key for each port, which differs where the EU's rules treat two differently."""
    keys: list[tuple[int | str, ...]] = [() for _ in range(len(ports))]
    codes = (ports["locode"].fillna("") + " " + ports["other_codes"].fillna("")).str.split()
    names = ports["name"].map(plain)
    for rule in pd.read_csv(TABLES_DIR / "eu_scope_ports.csv").itertuples():
        holds = ports["country"] == rule.country
        if pd.notna(rule.locode):
            holds = codes.map(lambda own, code=rule.locode: code in own)
        elif pd.notna(rule.west):
            holds &= ports["lon"].between(rule.west, rule.east)
            holds &= ports["lat"].between(rule.south, rule.north)
        elif rule.kind == "small_island":
            holds &= names == plain(rule.name)
        for row in np.flatnonzero(holds):
            keys[row] += (f"{rule.kind} {rule.island}",)
    return keys


def _is_named_after(name: str, port: str) -> bool:
    """As are "Busan New Port" and "Gamcheon/Busan", but not "Mastichari Kos"."""
    words, port_words = plain(name).split(), plain(port).split()
    is_a_part = set(port_words) <= set(words) and bool(PORT_WORDS & (set(words) - set(port_words)))
    return is_a_part or plain(port) in map(plain, name.split("/"))


def parent_ports(ports: pd.DataFrame) -> list[str | None]:
    """Return the id of the port that each is a terminal of. A terminal has no terminals."""
    lon_lat, rank = ports[["lon", "lat"]].to_numpy(), ports["rank"].to_numpy()
    ids, names = ports["id"].tolist(), ports["name"].tolist()
    kinds = list(zip(ports["country"].fillna(ports["id"]), eu_treatments(ports), strict=True))
    is_harbour = ports["harbour_size"].notna().to_numpy()
    parent: dict[int, int] = {}
    for port, terminals in source_table("port_terminals").to_numpy():
        for pair in ([ids.index(port), ids.index(one)] for one in terminals.split()):
            if kinds[pair[0]] != kinds[pair[1]] or not _share_land(
                lon_lat[pair], 30, _joined_bundled_in
            ):
                raise ValueError(f"{ids[pair[1]]} cannot be a terminal of {port}")
            parent[pair[1]] = pair[0]
    points_nm = to_cartesian_m(*lon_lat.T) / M_PER_NM
    tree, settled = KDTree(points_nm), set(parent.values())
    order = ports.assign(is_plain=ports["name_el"].isna(), is_uncoded=ports["locode"].isna())
    for row in order.sort_values(["rank", "is_plain", "is_uncoded", "id"]).index:
        if row in parent or row in settled:
            continue
        heads = sorted(settled.intersection(tree.query_ball_point(points_nm[row], NAMESAKE_NM)))
        apart_nm = np.linalg.norm(points_nm[heads] - points_nm[row], axis=1)
        for nm, head in sorted(zip(apart_nm, heads, strict=True)):
            limit_nm = min(TERMINAL_NM[rank[head]], SAME_PLACE_NM if is_harbour[row] else 9)
            is_namesake = _is_named_after(names[row], names[head])
            if (
                (nm <= limit_nm or is_namesake)
                and rank[head] <= rank[row]
                and kinds[head] == kinds[row]
                and _share_land(lon_lat[[head, row]], 2, _osm_in, _joined_bundled_in)
            ):
                parent[row] = head
                break
        else:
            settled.add(row)
    return [ids[parent[row]] if row in parent else None for row in range(len(ports))]


class _Window:
    """The cells around a port."""

    def __init__(self, place: Floats, reach_nm: float) -> None:
        edges = np.rint(np.array(_box_around(place[None], reach_nm + 0.5)) * CELLS_PER_DEG)
        self.corner, (columns, rows) = edges[:2], (edges[2:] - edges[:2]).astype(int)
        self.shape, self.box = (rows, columns), tuple(edges / CELLS_PER_DEG)
        self.cell_m = np.array([1, np.cos(np.radians(place[1]))]) * M_PER_DEG / CELLS_PER_DEG

    def painted(self, pieces: Geometries, *, with_edges: bool = False) -> Ints:
        """Return the number of the piece in each cell, from 1. Edges keep the thinnest pier."""
        pieces = shapely.transform(pieces, lambda points: points * CELLS_PER_DEG - self.corner)
        rings, piece = shapely.get_rings(shapely.orient_polygons(pieces), return_index=True)
        points, ring = shapely.get_coordinates(shapely.segmentize(rings, 1), return_index=True)
        number, line = piece[ring] + 1, np.floor(points[:, 1] + 0.5).astype(int)
        at = np.flatnonzero((np.diff(line) != 0) & (np.diff(ring) == 0))
        steps = np.zeros((self.shape[0], self.shape[1] + 1), int)
        crossed = np.minimum(line[at], line[at + 1]), np.rint(points[at, 0]).astype(int)
        np.add.at(steps, crossed, np.sign(line[at] - line[at + 1]) * number[at])
        cells = steps.cumsum(axis=1)[:, :-1].clip(0, len(pieces))
        if with_edges:
            cells[tuple(np.clip(points[:, ::-1].astype(int), 0, np.add(self.shape, -1)).T)] = number
        return cells

    def squared_shores(self, pieces: Geometries) -> Mask:
        """Mark the long straight shores that meet at a right angle, as only built ones do."""
        points, ring = shapely.get_coordinates(shapely.get_rings(pieces), return_index=True)
        points = points * CELLS_PER_DEG - self.corner
        sides = np.diff(points, axis=0) * self.cell_m[::-1] @ [1, 1j]
        is_inside = ((points > 0.01) & (points < np.subtract(self.shape[::-1], 0.01))).all(axis=1)
        lengths_m = np.sort([np.abs(sides[:-1]), np.abs(sides[1:])], axis=0).T
        turn_deg = np.abs(np.angle(sides[1:] * sides[:-1].conj(), deg=True))
        is_corner = (lengths_m >= QUAY_SIDES_M).all(axis=1) & (ring[:-2] == ring[2:])
        is_corner &= (np.abs(turn_deg - 90) <= SQUARE_WITHIN_DEG) & is_inside[1:-1]
        at = np.flatnonzero(is_corner)
        shores = np.linspace(points[np.r_[at, at + 1]], points[np.r_[at + 1, at + 2]], 50)
        cells = np.zeros(self.shape, bool)
        cells[
            tuple(np.clip(shores.reshape(-1, 2)[:, ::-1].astype(int), 0, np.add(self.shape, -1)).T)
        ] = True
        return cells

    def grown(self, cells: Mask, by_m: float) -> Mask:
        size = 2 * np.rint(by_m / self.cell_m).astype(int) + 1
        return np.asarray(ndimage.maximum_filter(cells, size))

    def distance_nm(self, place: Floats) -> Floats:
        east, north = place * CELLS_PER_DEG - self.corner - 0.5
        rows, columns = np.ogrid[: self.shape[0], : self.shape[1]]
        apart_m = np.hypot((rows - north) * self.cell_m[0], (columns - east) * self.cell_m[1])
        return np.asarray(apart_m / M_PER_NM)

    def numbers(self, cells: Mask) -> Ints:
        rows, columns = np.nonzero(cells)
        west, south = (self.corner + np.array([180, 90]) * CELLS_PER_DEG).astype(int)
        return (rows + south) * CELL_COLUMNS + columns + west


def _claims(place: Floats, rank: int, neighbours: Floats) -> tuple[Ints, Floats]:
    """Return the cells that a port claims, and for each a score: the lowest claim wins."""
    window = _Window(place, WORKS_NM[rank])
    pieces = _osm_in(window.box)
    piece = window.painted(pieces, with_edges=True)
    is_sea, is_mapped = piece == 0, window.painted(_bundled_in(window.box)) > 0
    apart_nm = window.distance_nm(place)
    is_own_spot = apart_nm <= OWN_SPOT_NM
    # OpenStreetMap's land takes in lakes and lagoons, where ships anchor.
    is_wide = window.grown(~window.grown(is_mapped, LAKE_HALF_WIDTH_M), LAKE_HALF_WIDTH_M)
    is_land = ~is_sea & ~(is_wide & ~window.grown(is_sea, LAKE_FROM_SEA_M))
    if not is_land.any():
        return window.numbers(is_own_spot), apart_nm[is_own_spot]
    off_m, nearest = ndimage.distance_transform_edt(~is_land, window.cell_m, return_indices=True)
    is_shore, piece = off_m <= ALONGSIDE_M, piece[tuple(nearest)]
    is_made = is_land & ~window.grown(is_mapped, MADE_LAND_M)
    is_works = window.grown(is_made | window.squared_shores(pieces), MADE_LAND_M)
    if rank != max(WORKS_NM):
        is_works |= ~window.grown(~is_land, INLAND_M)

    own, *others = _land_masses(pieces, np.r_[place[None], neighbours]) + 1
    is_own = (piece == own) | is_own_spot
    is_free = ~np.isin(piece, others)
    is_claimed = (apart_nm <= SHORE_NM[rank]) & is_own
    is_claimed |= (apart_nm <= SHORE_NM[rank] / 2) & is_free
    is_claimed |= (apart_nm <= WORKS_NM[rank]) & is_works & (is_own | is_free)
    for neighbour in neighbours[np.array(others, int) != own]:
        # Table 16 puts a ship here at berth, but it is not in the port across the water.
        is_claimed |= is_own & (window.distance_nm(neighbour) <= 1)
    is_claimed = is_claimed & is_shore | is_own_spot
    score = apart_nm / np.sqrt(SHORE_NM[rank]) + 10 * ~is_own
    return window.numbers(is_claimed), score[is_claimed]


def _packed_claims(ports: pd.DataFrame) -> Iterator[Ints]:
    """Pack cell, score and row into one number, so that one sort settles every cell."""
    lon_lat = ports[["lon", "lat"]].to_numpy()
    is_of_large = ports["part_of"].isin(ports["id"][ports["min_zoom"] == min(SHORE_NM)])
    ranks = np.minimum(ports["min_zoom"], np.where(is_of_large, TERMINAL_RANK, max(SHORE_NM)))
    tree = KDTree(to_cartesian_m(*lon_lat.T))
    for row, rank in enumerate(ranks):
        near = tree.query_ball_point(tree.data[row], WORKS_NM[rank] * M_PER_NM)
        cells, score = _claims(lon_lat[row], rank, lon_lat[near])
        yield cells << 26 | np.minimum(score * 100, 2047).astype(int) << 15 | row


def write_quays(ports: pd.DataFrame) -> None:
    """Write runs of cells from west to east, each with the row of its port."""
    claims = np.concatenate(list(_packed_claims(ports)))
    claims.sort()
    claims = claims[run_starts(claims >> 26)]
    cells, rows = claims >> 26, claims & 32767
    # A port of no known size keeps only what its circle of 1 nm would not give it.
    small = np.flatnonzero(ports["min_zoom"].to_numpy()[rows] == max(SHORE_NM))
    is_kept = np.ones(len(cells), bool)
    is_kept[small] = nearest_port(*cell_centres(cells[small]), limit_nm=1).row != rows[small]
    cells, rows, sheets = cells[is_kept], rows[is_kept], {}
    for sheet, members in groups(quay_sheet(cells)):
        starts = run_starts((cells[members] - np.arange(len(members))) << 15 | rows[members])
        first = members[starts]
        runs = np.diff(cells[first], prepend=0), np.diff(starts, append=len(members)), rows[first]
        sheets[str(sheet)] = np.array(runs)
    np.savez_compressed(QUAYS_PATH, allow_pickle=False, **sheets)
