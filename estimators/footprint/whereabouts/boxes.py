"""Nested boxes round a path's segments, which lead quickly to those near a line."""

import numpy as np
import shapely

from ecomarpol.common.arrays import Floats, Ints, Mask
from ecomarpol.estimators.footprint.whereabouts.path import Path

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
