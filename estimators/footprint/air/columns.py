"""Values that differ from ship to ship, held so that a table is read once for each kind."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from itertools import count
from operator import itemgetter
from typing import Any, Generic, TypeVar

import numpy as np

from ecomarpol.common.arrays import Floats, Ints
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.methods.air_emissions import Values

K = TypeVar("K", bound=Hashable)
Members = Ints | slice


@dataclass(frozen=True)
class Kinds(Generic[K]):
    """A column with few distinct values."""

    values: list[K]
    codes: Ints
    """For each entry, its place in `values`."""

    @classmethod
    def of(cls, column: Iterable[K]) -> "Kinds[K]":
        places: dict[K, int] = defaultdict(count().__next__)
        codes = np.fromiter(map(places.__getitem__, column), np.intp)
        return cls(list(places), codes)

    def __getitem__(self, members: Members) -> "Kinds[K]":
        """Return some entries, with only the values that they hold."""
        if len(self.values) == 1:
            return Kinds(self.values, self.codes[members])
        codes = self.codes[members]
        is_held = np.bincount(codes, minlength=len(self.values)) > 0
        held = [self.values[code] for code in np.flatnonzero(is_held).tolist()]
        return Kinds(held, (np.cumsum(is_held) - 1)[codes])

    def numbers(self, number_of: Callable[[K], float | str]) -> Floats:
        return np.array([float(number_of(value)) for value in self.values])[self.codes]


def columns_of(models: Iterable[object], *names: str) -> list[tuple[Any, ...]]:
    """Return two or more fields of every model, in one pass over them."""
    return list(zip(*map(itemgetter(*names), map(vars, models)), strict=True))


def coefficients(notes: Notes, name: str, tabled: Values | str) -> Values:
    """Do as `Notes.coefficient`, for a default that may differ by ship: its ends are listed."""
    if not isinstance(tabled, np.ndarray):
        return notes.coefficient(name, tabled)
    if tabled.size == 1:
        return notes.coefficient(name, tabled.item())
    least, most = (notes.coefficient(name, float(end)) for end in (tabled.min(), tabled.max()))
    return least if least == most else tabled


def one_if_alike(values: Floats) -> Values:
    """Arithmetic on one number is far quicker than on a short array."""
    return float(values[0]) if (values == values[0]).all() else values
