"""Sharing legs among the cells that they cross, and among months."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from ecomarpol.common.arrays import Floats, Ints, run_starts
from ecomarpol.common.errors import TooLarge
from ecomarpol.common.language import _
from ecomarpol.estimators.footprint.inventory.model import KEYS, MAX_CELLS, Grid
from ecomarpol.estimators.footprint.places.path import Path, read
from ecomarpol.estimators.footprint.places.surroundings import Uneven, sums_between
from ecomarpol.gis_layers.tracks.track import Legs

_CROSSINGS_AT_ONCE = 50_000
_DIGITS = 9  # so that a ship on a line, as at 24.05° E, is not parted by rounding errors


class CellSums:
    """Sums for the cells that have any. A cell's number is `row * columns + column`."""

    def __init__(self) -> None:
        self._cells: Ints = np.empty(0, np.int64)
        self._slots: Ints = np.empty(0, np.intp)
        self._sums: Floats = np.zeros((0, len(KEYS)))

    def add(self, cells: Ints, sums: Floats) -> None:
        """Take distinct cells in rising order, with a row of sums for each."""
        known, at = len(self._cells), np.searchsorted(self._cells, cells)
        is_new = np.append(self._cells, -1)[at] != cells
        if (count := known + int(is_new.sum())) > MAX_CELLS:
            raise TooLarge(
                _(
                    "The traffic covers more than {most:,} cells. Choose larger cells.",
                    most=MAX_CELLS,
                ),
                field="cell_deg",
            )
        if count > len(self._sums):
            self._sums.resize((count + count // 4, len(KEYS)), refcheck=False)
        self._cells = np.insert(self._cells, at[is_new], cells[is_new])
        self._slots = np.insert(self._slots, at[is_new], np.arange(known, count))
        self._sums[self._slots[np.searchsorted(self._cells, cells)]] += sums

    def arrays(self) -> tuple[Ints, Floats]:
        return self._cells, self._sums[self._slots]

    def grid(self, cell_deg: float) -> Grid:
        row, column = np.divmod(self._cells, round(360 / cell_deg))
        values = {key: self._sums[self._slots, nth] for nth, key in enumerate(KEYS)}
        return Grid(cell_deg, column, row, values)


def by_cell(
    path: Path, columns: Sequence[Floats | Uneven], cell_deg: float
) -> Iterator[tuple[Ints, Floats]]:
    """Yield cells and their sums. A leg is sailed at a steady speed, so length gives the shares."""
    width, height = round(360 / cell_deg), round(180 / cell_deg)
    x, y = np.round([(path.lon + 180) / cell_deg, (path.lat + 90) / cell_deg], _DIGITS)
    counts = [np.abs(np.diff(np.floor(axis))).astype(int) * path.is_sailed for axis in (x, y)]
    starts = run_starts(np.cumsum(counts[0] + counts[1]) // _CROSSINGS_AT_ONCE).tolist()
    for first, last in pairwise([*starts, len(x) - 1]):
        breaks = path.break_ends[(path.break_ends > first) & (path.break_ends < last)]
        crossings = [
            first + _crossings(axis[first : last + 1], count[first:last])
            for axis, count in zip((x, y), counts, strict=True)
        ]
        marks: Floats = np.unique(np.concatenate([[first, last], breaks, *crossings], dtype=float))
        position = read(path.position, marks).round(_DIGITS)
        is_sailed = np.diff(position) > 0
        if not is_sailed.any():
            continue
        middles: Floats = ((marks[:-1] + marks[1:]) / 2)[is_sailed]
        column, row = read(x, middles).astype(np.int64), read(y, middles).astype(np.int64)
        cells = np.minimum(row, height - 1) * width + column % width
        sums = sums_between(columns, position[:-1][is_sailed], position[1:][is_sailed])
        order = np.argsort(cells, kind="stable")
        runs = run_starts(cells[order])
        yield cells[order][runs], np.add.reduceat(sums[:, order], runs, axis=1).T


def by_month(legs: Legs, columns: Sequence[Floats | Uneven]) -> Iterator[tuple[str, Floats]]:
    """Yield each UTC month with logged time, such as 2024-06, and its sums."""
    ends_s = np.array([legs.start_s[0], legs.start_s[-1] + legs.duration_s[-1]])
    first, last = ends_s.astype("datetime64[s]").astype("datetime64[M]")
    months = np.arange(first, last + 2)
    turn_s = months.astype("datetime64[s]").astype(float)
    leg = np.maximum(np.searchsorted(legs.start_s, turn_s, "right") - 1, 0)
    position = leg + np.clip((turn_s - legs.start_s[leg]) / legs.duration_s[leg], 0, 1)
    sums = sums_between(columns, position[:-1], position[1:])
    for nth in np.flatnonzero(np.diff(position) > 0):
        yield str(months[nth]), sums[:, nth]


def _crossings(axis: Floats, counts: Ints) -> Floats:
    """Return the fractional vertex numbers at which a line passes whole values."""
    segment = np.repeat(np.arange(len(counts)), counts)
    nth = np.arange(len(segment)) - np.repeat(np.cumsum(counts) - counts, counts)
    start, end = axis[segment], axis[segment + 1]
    return segment + (np.floor(np.minimum(start, end)) + 1 + nth - start) / (end - start)
