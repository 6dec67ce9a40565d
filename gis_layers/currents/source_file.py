"""One NetCDF file of currents: what it holds, and reading a part of it."""

import re
from contextlib import closing
from dataclasses import dataclass
from itertools import product
from math import prod
from pathlib import Path

import numpy as np

from ecomarpol.common.arrays import Floats, Ints
from ecomarpol.common.errors import TooLarge
from ecomarpol.common.language import _
from ecomarpol.gis_layers.currents.axes import (
    Axis,
    Level,
    find_time,
    read_grid,
    read_level,
    read_times,
)
from ecomarpol.gis_layers.currents.field import GAP, Kind, Note, Times, Vectors
from ecomarpol.gis_layers.currents.netcdf import (
    Dataset,
    Variable,
    guarded,
    is_numeric,
    numbers_of,
    open_dataset,
    text_of,
    unpacked,
)
from ecomarpol.gis_layers.currents.variables import Pair, find_pair

COPERNICUS_CREDIT = "Generated using E.U. Copernicus Marine Service Information"  # untranslated
_LARGEST_CHUNK_BYTES = 256 * 10**6  # the library unpacks a whole chunk to read any of it
_MAX_CELLS_PER_BYTE, _ALWAYS_READ_CELLS = 1000, 10**7  # deflate packs 1,032 to 1 at best
_SKIPPED_AT_MOST = 64


@dataclass(frozen=True)
class SourceFile:
    path: Path
    pair: Pair
    lon: Axis
    lat: Axis
    level: Level
    time_dimension: str | None
    times: Times
    bad_flags: dict[str, list[float]]
    notes: tuple[Note, ...]
    title: str
    source: str
    credit: str
    kind: Kind
    made: str

    def read(self, dataset: Dataset, time_index: int, rows: Ints, columns: Ints) -> Vectors:
        """Return the cells at positions along the file's own dimensions."""
        vectors = np.empty((len(rows), len(columns)), np.complex64)
        for (to_rows, in_rows), (to_columns, in_columns) in product(_runs(rows), _runs(columns)):
            block = self._block(dataset, time_index, _span(in_rows), _span(in_columns))
            wanted = np.ix_(in_rows - in_rows.min(), in_columns - in_columns.min())
            vectors[to_rows, to_columns] = block[wanted]
        return vectors

    def _block(self, dataset: Dataset, time_index: int, rows: slice, columns: slice) -> Vectors:
        place: dict[str | None, int | slice] = {self.time_dimension: time_index}
        place |= {self.lat.dimension: rows, self.lon.dimension: columns}
        place.update(self.level.positions.items())

        def values(name: str) -> Floats:
            variable = dataset.variables[name]
            order = variable.dimensions
            found = unpacked(variable, tuple(place[d] for d in order), within_valid_range=True)
            is_turned = order.index(self.lat.dimension) > order.index(self.lon.dimension)
            return found.T if is_turned else found

        with np.errstate(over="ignore", invalid="ignore"):
            first, second = (values(self.pair.names[i]) * self.pair.factors[i] for i in (0, 1))
            if self.pair.form != "components":
                speed = np.where(
                    first < 0, np.nan, first if self.pair.form == "towards" else -first
                )
                first, second = speed * np.sin(second), speed * np.cos(second)
            block = np.empty(first.shape, np.complex64)
            block.real, block.imag = first, second
        for name, bad in self.bad_flags.items():
            block[np.isin(values(name), bad)] = GAP
        block[np.isinf(block)] = GAP
        return block


def examine(path: Path, variables: str | None, units: str | None) -> SourceFile:
    """Read a file's description and axes, and none of its velocities."""
    with guarded(path), closing(open_dataset(path)) as dataset:
        pair = find_pair(dataset, variables, units)
        first, second = (dataset.variables[name] for name in pair.names)
        lon, lat = read_grid(dataset, first, second)
        time = find_time(dataset, first)
        times, time_notes = read_times(time)
        time_dimension = next((d for d in time.dimensions if d in first.dimensions), None)
        level = read_level(dataset, first, {lon.dimension, lat.dimension, time_dimension or ""})
        _check_cost(path, len(times) * len(lon.degrees) * len(lat.degrees), [first, second])
        bad_flags = _bad_flags(dataset, first)
        flag_notes = [Note("flagged", {"name": ", ".join(bad_flags)})] if bad_flags else []
        makers = (text_of(dataset, name) for name in ("institution", "source", "production"))
        return SourceFile(
            path,
            pair,
            lon,
            lat,
            level,
            time_dimension,
            times,
            bad_flags,
            notes=(*pair.notes, *level.notes, *time_notes, *flag_notes),
            title=text_of(dataset, "title"),
            source="; ".join(filter(None, makers)),
            credit=_credit(dataset),
            kind=_kind(dataset, pair),
            made=text_of(dataset, "bulletin_date", "date_created"),
        )


def _check_cost(path: Path, cells: int, variables: list[Variable]) -> None:
    if cells > max(_ALWAYS_READ_CELLS, _MAX_CELLS_PER_BYTE * path.stat().st_size):
        raise TooLarge(
            _("The file declares {cells:,} values, far more than it can hold.", cells=cells)
        )
    for variable in variables:
        chunk = variable.chunking()
        if isinstance(chunk, list) and prod(chunk) * variable.dtype.itemsize > _LARGEST_CHUNK_BYTES:
            message = _(
                "{name} is stored in chunks of over {most_mb:,.0f} MB. Rewrite the file with "
                "smaller ones, as nccopy -c does.",
                name=variable.name,
                most_mb=_LARGEST_CHUNK_BYTES / 1e6,
            )
            raise TooLarge(message)


def _bad_flags(dataset: Dataset, velocity: Variable) -> dict[str, list[float]]:
    """Return the values of each quality flag that reject a cell, as radar files have them."""
    found = {}
    for name in text_of(velocity, "ancillary_variables").replace(",", " ").split():
        flag = dataset.variables.get(name)
        if flag is not None and is_numeric(flag) and flag.dimensions == velocity.dimensions:
            meanings = text_of(flag, "flag_meanings").lower().split()
            pairs = zip(numbers_of(flag, "flag_values"), meanings, strict=False)
            if bad := [float(value) for value, word in pairs if re.search("bad|fail", word)]:
                found[name] = bad
    return found


def _credit(dataset: Dataset) -> str:
    origin = text_of(dataset, "credit", "license", "project", "references", "contact").lower()
    if re.search(r"marine\.copernicus|copernicus marine|cmems", origin):
        return COPERNICUS_CREDIT
    return text_of(dataset, "credit") or text_of(dataset, "acknowledgement", "acknowledgment")


def _kind(dataset: Dataset, pair: Pair) -> Kind:
    about = text_of(dataset, "title", "source", "bulletin_type").lower()
    signs: dict[Kind, object] = {
        "measured": re.search(r"radar|\b(hfr|codar|wera)\b", about),
        "modelled": re.search(r"model|[fh]\w{3}cast|reanalysis|\b(nemo|hycom|roms|mfs)\b", about),
        "derived": pair.is_geostrophic and "altimet" in about,
    }
    kinds = [kind for kind, is_said in signs.items() if is_said]
    return kinds[0] if len(kinds) == 1 else "unknown"


def _runs(positions: Ints) -> list[tuple[slice, Ints]]:
    """Split where a grid wraps round, so that the columns between are not read."""
    cuts = (np.flatnonzero(np.abs(np.diff(positions)) > _SKIPPED_AT_MOST) + 1).tolist()
    edges = zip([0, *cuts], [*cuts, len(positions)], strict=True)
    return [(slice(start, stop), positions[start:stop]) for start, stop in edges if stop > start]


def _span(positions: Ints) -> slice:
    return slice(int(positions.min()), int(positions.max()) + 1)
