"""Reading CF NetCDF, one file or a series, as one field of currents."""

from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from dataclasses import replace
from os import PathLike
from pathlib import Path

import numpy as np
from cachetools import LRUCache

from ecomarpol.common.arrays import Floats, Ints
from ecomarpol.common.errors import InvalidInput, TooLarge
from ecomarpol.common.language import _
from ecomarpol.gis_layers.currents.axes import Axis, check_time_count
from ecomarpol.gis_layers.currents.field import (
    AXIS_TOLERANCE,
    CurrentField,
    Note,
    Vectors,
    Window,
    step_of,
)
from ecomarpol.gis_layers.currents.netcdf import HDF5_LOCK, Dataset, guarded, open_dataset
from ecomarpol.gis_layers.currents.source_file import SourceFile, examine

MAX_VALUES = 2 * 10**9
LONGEST_TEXT = 300
_SAME_DEPTH_M = 1.0
AnyPath = str | PathLike[str]
_TILE = 256
_CACHE_BYTES = 64 * 10**6


def read_currents(
    paths: AnyPath | Iterable[AnyPath], *, variables: str | None = None, units: str | None = None
) -> CurrentField:
    """Return the surface currents of local files, given in any order.

    Only the axes are read now, so the files must stay in place while the field is used. What had
    to be decided is in its `notes`. A file that holds no usable current raises InvalidInput.

    Parameters
    ----------
    variables
        The eastward and the northward variable, as "u,v", where the file leaves it unclear.
    units
        The velocities' units, where the file gives none.
    """
    given = [paths] if isinstance(paths, str | PathLike) else list(paths)
    if not given:
        raise InvalidInput(_("Choose a file to import."), field="file")
    files = [examine(path, variables, units) for path in dict.fromkeys(map(Path, given))]
    # Where forecasts overlap, the one that starts later is the newer, and overwrites the others.
    files.sort(key=lambda file: (file.times.min(), file.made, file.path.name))
    _check_alike(files)
    cut = _on_common_grid(files)
    frames = {t: (file, i) for file in cut for i, t in enumerate(file.times.tolist())}
    times, first = sorted(frames), cut[0]
    _check_size(len(times), len(first.lon.degrees) * len(first.lat.degrees))
    notes = [note for file in files for note in file.notes]
    if repeated := sum(len(file.times) for file in files) - len(times):
        notes.append(Note("repeated", {"count": repeated}))
    if any(_shape(whole) != _shape(first) for whole in files):
        notes.append(Note("common_area"))
    lon = first.lon.degrees
    return CurrentField(
        np.array(times, "datetime64[s]"),
        lon - (lon[0] + 180) // 360 * 360,
        first.lat.degrees,
        SeriesValues([frames[time] for time in times]),
        title=(first.title or first.path.stem)[:LONGEST_TEXT],
        source=_joined(file.source for file in files) or _joined(f.path.name for f in files),
        credit=_joined(file.credit for file in files),
        kind=first.kind if all(file.kind == first.kind for file in files) else "unknown",
        depth_m=first.level.depth_m,
        notes=tuple({repr(note): note for note in notes}.values()),
    )


def _check_alike(files: list[SourceFile]) -> None:
    first = files[0]
    for file in files:
        depths_m = (first.level.depth_m or 0, file.level.depth_m or 0)
        is_same_depth = abs(depths_m[0] - depths_m[1]) <= _SAME_DEPTH_M
        if not is_same_depth or file.pair.is_geostrophic != first.pair.is_geostrophic:
            message = _(
                "{one} and {other} differ in depth or in the kind of current. Import them "
                "separately.",
                one=first.path.name,
                other=file.path.name,
            )
            raise InvalidInput(message, field="file")


def _on_common_grid(files: list[SourceFile]) -> list[SourceFile]:
    """Cut the files to the cells that all of them have."""
    lon, lat = files[0].lon.degrees, files[0].lat.degrees
    for file in files:
        shared_lon, shared_lat = _part(file.lon, lon), _part(file.lat, lat)
        if shared_lon is None or shared_lat is None:
            message = _(
                "{one} and {other} are on different grids. Import them separately.",
                one=files[0].path.name,
                other=file.path.name,
            )
            raise InvalidInput(message, field="file")
        lon, lat = shared_lon.degrees, shared_lat.degrees
    return [
        replace(file, lon=_part(file.lon, lon) or file.lon, lat=_part(file.lat, lat) or file.lat)
        for file in files
    ]


def _part(axis: Axis, wanted: Floats) -> Axis | None:
    """Return an axis at those wanted degrees that it has, if they are one stretch of its cells."""
    step = step_of(axis.degrees)
    cells = ((wanted - axis.degrees[0] + step / 2) % 360 - step / 2) / step
    nearest = np.rint(cells).astype(int)
    shared = np.flatnonzero(nearest < len(axis.degrees))
    is_aligned = (np.abs(cells - nearest)[shared] <= AXIS_TOLERANCE).all()
    is_same_step = abs(step_of(wanted) - step) <= AXIS_TOLERANCE * step
    if len(shared) < 2 or not (is_aligned and is_same_step and (np.diff(shared) == 1).all()):
        return None
    return Axis(axis.dimension, wanted[shared], axis.positions[nearest[shared]])


def _check_size(times: int, cells: int) -> None:
    check_time_count(times)
    if times * cells > MAX_VALUES:
        message = _(
            "There are {count:,} values, and the limit is {most:,}. Import a smaller area or a "
            "shorter period.",
            count=times * cells,
            most=MAX_VALUES,
        )
        raise TooLarge(message, field="file")


def _shape(file: SourceFile) -> tuple[int, int]:
    return len(file.lat.degrees), len(file.lon.degrees)


def _joined(texts: Iterable[str]) -> str:
    text = "; ".join(dict.fromkeys(filter(None, texts)))
    return text if len(text) <= LONGEST_TEXT else text[: LONGEST_TEXT - 1] + "…"


class SeriesValues:
    """`frames` holds the file of each time, and the time's position in it."""

    def __init__(self, frames: list[tuple[SourceFile, int]]) -> None:
        self._frames = frames
        self._tiles: LRUCache[tuple[int, ...], Vectors] = LRUCache(
            _CACHE_BYTES, getsizeof=lambda tile: tile.nbytes
        )
        self._open: dict[Path, Dataset] | None = None

    def read(self, time_index: int, window: Window) -> Vectors:
        file, position = self._frames[time_index]
        rows, columns = file.lat.positions[window[0]], file.lon.positions[window[1]]
        with guarded(file.path), self._dataset(file.path) as dataset:
            return file.read(dataset, position, rows, columns)

    def pick(self, time_index: Ints, row: Ints, column: Ints) -> Vectors:
        first = self._frames[0][0]
        shape = (len(self._frames), len(first.lat.degrees), len(first.lon.degrees))
        tiles = np.ravel_multi_index((time_index, row // _TILE, column // _TILE), shape)
        found = np.empty(row.shape, np.complex64)
        for number in np.unique(tiles):
            is_here = tiles == number
            tile = self._tile(*map(int, np.unravel_index(number, shape)))
            found[is_here] = tile[row[is_here] % _TILE, column[is_here] % _TILE]
        return found

    @contextmanager
    def kept_open(self) -> Iterator[None]:
        """Leave the latest file open between reads, and with it the chunks already unpacked."""
        self._open = {}
        try:
            yield
        finally:
            with HDF5_LOCK:
                self._close()
                self._open = None

    def _tile(self, time_index: int, row: int, column: int) -> Vectors:
        with HDF5_LOCK:
            if (key := (time_index, row, column)) not in self._tiles:
                rows, columns = (slice(n * _TILE, (n + 1) * _TILE) for n in (row, column))
                self._tiles[key] = self.read(time_index, (rows, columns))
            return self._tiles[key]

    @contextmanager
    def _dataset(self, path: Path) -> Iterator[Dataset]:
        if self._open is None:
            with closing(open_dataset(path)) as dataset:
                yield dataset
            return
        if path not in self._open:
            self._close()
            self._open[path] = open_dataset(path)
        yield self._open[path]

    def _close(self) -> None:
        while self._open:
            self._open.popitem()[1].close()
