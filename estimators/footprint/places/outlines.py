"""Where a path lies inside polygons, to the very crossing."""

from dataclasses import dataclass

import numpy as np
import shapely

from ecomarpol.common.arrays import Floats, Ints, Mask, blocks
from ecomarpol.estimators.footprint.places.path import Path, read
from ecomarpol.gis_layers.geography.land import Geometries

_FAN = 4
_PATCH_DEG = 0.05
_SLACK_DEG = 1e-9


class PathBoxes:
    """A tree in one array: the children of node `n` are `4n + 1` to `4n + 4`."""

    def __init__(self, path: Path) -> None:
        count, leaves = len(path.lon) - 1, 1
        while leaves < count:
            leaves *= _FAN
        self._first_leaf = first = (leaves - 1) // (_FAN - 1)
        # West and south, and east and north. NaN is a box round nothing.
        self._low, self._high = np.full((2, 2, first + leaves), np.nan)
        for ends, outer in ((self._low, np.fmin), (self._high, np.fmax)):
            for row, degrees in zip(ends, (path.lon, path.lat), strict=True):
                outer(degrees[:-1], degrees[1:], out=row[first:][:count], where=path.is_sailed)
                start = first
                while start:
                    a, b, c, d = row[start : start * _FAN + 1].reshape(-1, _FAN).T
                    row[start // _FAN : start] = outer(outer(a, b), outer(c, d))
                    start //= _FAN
        self.patch_nodes = self._small_nodes()
        self.patches = shapely.box(
            *self._low[:, self.patch_nodes], *self._high[:, self.patch_nodes]
        )
        """Small boxes that cover the path between them."""

    def segments_near(self, node: Ints, lines: Floats, line: Ints) -> tuple[Ints, Ints]:
        """Narrow pairs of a node and a line to the pairs of a segment and a line that may meet.

        The rows of `lines` are the first lon and lat, and the last.
        """
        found = [np.empty((2, 0), int)]
        while len(node):
            is_near = self._may_meet(node, lines[:, line])
            node, line = node[is_near], line[is_near]
            is_leaf = node >= self._first_leaf
            found.append(np.array([node[is_leaf] - self._first_leaf, line[is_leaf]]))
            node, line = _children(node[~is_leaf]), np.repeat(line[~is_leaf], _FAN)
        segment, line = np.hstack(found)
        return segment, line

    def _may_meet(self, node: Ints, lines: Floats) -> Mask:
        """Look for a parting axis: east, north, or across the line."""
        low, high = self._low[:, node], self._high[:, node]
        half, reach = (high - low) / 2 + _SLACK_DEG, (lines[2:] - lines[:2]) / 2
        apart, extent = (low + high) / 2 - lines[:2] - reach, np.abs(reach)
        across = np.abs(reach[0] * apart[1] - reach[1] * apart[0])
        overlaps = np.abs(apart) <= half + extent
        return overlaps[0] & overlaps[1] & (across <= extent[0] * half[1] + extent[1] * half[0])

    def _small_nodes(self) -> Ints:
        node: Ints = np.zeros(1, int)
        small = []
        while len(node):
            size_deg = (self._high[:, node] - self._low[:, node]).max(axis=0)
            is_large = (size_deg > _PATCH_DEG) & (node < self._first_leaf)
            small.append(node[~is_large & ~np.isnan(size_deg)])
            node = _children(node[is_large])
        return np.concatenate(small)


def _children(node: Ints) -> Ints:
    return (node[:, None] * _FAN + np.arange(1, _FAN + 1)).ravel()


_EDGES_IN_A_BOX = 16
_PATCHES_AT_ONCE = 256
_SLACK = 1e-9  # of a segment: a needless cut is harmless, but one missed at a vertex is not


@dataclass(frozen=True)
class Spans:
    """Stretches between two positions, each inside the area of that number."""

    area: Ints
    start: Floats
    end: Floats

    def covers(self, area: int, position: Floats) -> Mask:
        own = self.area == area
        begun = np.searchsorted(self.start[own], position, side="right")
        return begun > np.searchsorted(self.end[own], position, side="right")


class Outlines:
    """One voyage's view of shared polygons. It prepares its own copies of those that it nears."""

    def __init__(self, tree: shapely.STRtree) -> None:
        self._tree = tree
        self._batches: list[_Batch] = []

    def spans(self, path: Path, boxes: PathBoxes) -> Spans:
        """Return each area's spans, in rising order."""
        is_near = np.zeros(len(self._tree.geometries), bool)
        for some in blocks(len(boxes.patches), _PATCHES_AT_ONCE):
            is_near[self._tree.query(boxes.patches[some])[1]] = True
        is_new = is_near.copy()
        for batch in self._batches:
            is_new[batch.areas] = False
        if len(new := np.flatnonzero(is_new)):
            self._batches.append(_Batch(new, self._tree.geometries[new]))
        found = [one.spans(path, boxes) for one in self._batches if is_near[one.areas].any()]
        nothing = np.empty(0, int), np.empty(0), np.empty(0)
        return Spans(*map(np.concatenate, zip(nothing, *found, strict=True)))


class _Batch:
    def __init__(self, areas: Ints, polygons: Geometries) -> None:
        self.areas = areas
        self._polygons = shapely.transform(polygons, np.copy)  # preparing changes them in place
        broken = ~shapely.is_valid(self._polygons)
        self._polygons[broken] = shapely.make_valid(
            self._polygons[broken], method="structure", keep_collapsed=False
        )
        shapely.prepare(self._polygons)
        self._tree = shapely.STRtree(self._polygons)

        parts, polygon = shapely.get_parts(self._polygons, return_index=True)
        rings, part = shapely.get_rings(parts, return_index=True)
        lon_lat, ring = shapely.get_coordinates(rings, return_index=True)
        first = np.flatnonzero(ring[:-1] == ring[1:])
        self._edges = np.vstack([lon_lat[first].T, lon_lat[first + 1].T])
        self._owner = polygon[part[ring[first]]]

        ring = ring[first]
        nth = np.arange(len(ring)) - np.searchsorted(ring, ring)
        self._box_starts = starts = np.flatnonzero(nth % _EDGES_IN_A_BOX == 0)
        self._box_sizes = np.diff(starts, append=len(ring))
        ends = self._edges[:2], self._edges[2:]
        low, high = (f.reduceat(f(*ends), starts, axis=1) for f in (np.minimum, np.maximum))
        self._edge_tree = shapely.STRtree(shapely.box(*low, *high))

    def spans(self, path: Path, boxes: PathBoxes) -> tuple[Ints, Floats, Floats]:
        """Cut the path wherever it may enter or leave, and test the middle of each piece."""
        loose = np.r_[0, len(path.lon) - 1, path.break_ends]
        vertex, polygon = self._tree.query(shapely.points(path.lon[loose], path.lat[loose]))
        cuts = [(polygon, path.position[loose[vertex]])]
        cuts += [
            self._crossings(path, boxes, some)
            for some in blocks(len(boxes.patches), _PATCHES_AT_ONCE)
        ]
        polygon, position = map(np.concatenate, zip(*cuts, strict=True))
        order = np.lexsort([position, polygon])
        polygon, position = polygon[order], position[order]
        at = np.flatnonzero((np.diff(polygon) == 0) & (np.diff(position) > _SLACK))
        middles = path.place((position[at] + position[at + 1]) / 2)
        at = at[shapely.intersects_xy(self._polygons[polygon[at]], *middles)]
        return self.areas[polygon[at]], position[at], position[at + 1]

    def _crossings(self, path: Path, boxes: PathBoxes, some: slice) -> tuple[Ints, Floats]:
        patch, box = self._edge_tree.query(boxes.patches[some])
        sizes = self._box_sizes[box]
        edge = np.repeat(self._box_starts[box] - np.cumsum(sizes) + sizes, sizes)
        edge += np.arange(len(edge))
        node = np.repeat(boxes.patch_nodes[some][patch], sizes)
        segment, edge = boxes.segments_near(node, self._edges, edge)

        lon, lat, last_lon, last_lat = self._edges[:, edge]
        before, after = (
            (last_lon - lon) * (path.lat[vertex] - lat)
            - (last_lat - lat) * (path.lon[vertex] - lon)
            for vertex in (segment, segment + 1)
        )
        with np.errstate(divide="ignore", invalid="ignore"):  # a parallel edge is never crossed
            share = before / (before - after)
        meets = np.abs(share - 0.5) <= 0.5 + _SLACK
        mark = segment[meets] + np.clip(share[meets], 0, 1)
        return self._owner[edge[meets]], read(path.position, mark)
