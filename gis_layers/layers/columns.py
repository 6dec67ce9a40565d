"""A layer's attributes, each with one type, whatever pandas made of its gaps."""

from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ecomarpol.common.arrays import Ints, Mask
from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import _
from ecomarpol.common.text import without_accents
from ecomarpol.gis_layers.layers.periods import ALWAYS, DAY_US, period_of
from ecomarpol.gis_layers.layers.store import LayerData

Kind = Literal["string", "integer", "number", "boolean", "date", "date-time"]
Value = str | int | float | bool | None

_LARGEST_EXACT_FLOAT = 2**53


class Attribute:
    """Read-only, so threads can share it. Where `is_missing` holds, `values` means nothing."""

    def __init__(self, series: pd.Series, *, holds_dates: bool = False) -> None:
        self.name, self.holds_dates = str(series.name), holds_dates
        self.is_missing: Mask = series.isna().to_numpy()
        self.kind: Kind
        self.values: NDArray[Any]
        found = pd.api.types.infer_dtype(series, skipna=True)
        if found == "boolean":
            self.kind, self.values = "boolean", series.to_numpy(bool, na_value=False)
        elif found == "integer":
            self.kind, self.values = "integer", series.fillna(0).to_numpy(np.int64)
        elif found in ("floating", "mixed-integer-float"):
            self._take_numbers(series)
        elif found in ("datetime64", "datetime", "date"):
            self._take_times(series)
        else:
            texts = series if found == "string" else series.map(_as_text, na_action="ignore")
            self.kind, self.values = "string", texts.astype(object).to_numpy(na_value="")

    def _take_numbers(self, series: pd.Series) -> None:
        numbers = series.to_numpy(float, na_value=np.nan)
        self.is_missing = ~np.isfinite(numbers)
        known = numbers[~self.is_missing]
        is_whole = len(known) and ((known % 1 == 0) & (abs(known) < _LARGEST_EXACT_FLOAT)).all()
        self.kind = "integer" if is_whole else "number"
        self.values = np.where(self.is_missing, 0, numbers).astype(np.int64 if is_whole else float)

    def _take_times(self, series: pd.Series) -> None:
        times = pd.to_datetime(series, utc=True).dt.tz_localize(None).to_numpy("M8[us]")
        times = np.where(self.is_missing, np.datetime64(0, "us"), times)
        steps = (("D", DAY_US), ("s", 10**6), ("us", 1))
        unit = next(unit for unit, us in steps if not (times.astype(np.int64) % us).any())
        self.kind = "date" if unit == "D" else "date-time"
        self.values, self.holds_dates = times.astype(f"M8[{unit}]"), True

    def plain(self, rows: Ints) -> list[Value]:
        """Return the values at these positions as JSON has them."""
        values = self.values[rows]
        if values.dtype.kind == "M":
            values = np.datetime_as_string(values, timezone="UTC")
        values = values.astype(object)
        values[self.is_missing[rows]] = None
        return values.tolist()

    def texts_where(self, holds: Callable[[str], object]) -> Mask:
        """Ask once about each distinct text."""
        codes, texts = self._distinct
        return np.fromiter((bool(holds(text)) for text in texts), bool, len(texts))[codes]

    @cached_property
    def ranks(self) -> Ints:
        """Numbers that sort as the values do; text regardless of case and accents."""
        if self.kind != "string":
            return np.unique(self.values, return_inverse=True)[1]
        return self.ranks_by(str)

    def ranks_by(self, shown: Callable[[str], str]) -> Ints:
        """Rank texts by the words that are shown for them."""
        codes, texts = self._distinct
        keys = [without_accents(shown(text)).casefold() for text in texts]
        return np.argsort(sorted(range(len(keys)), key=keys.__getitem__))[codes]

    @cached_property
    def periods(self) -> tuple[Ints, Ints, Mask]:
        """Each row's first and last microsecond, and whether it has any. A number is a year."""
        if self.values.dtype.kind == "M":
            first = self.values.astype("M8[us]").astype(np.int64)
            return first, first + (DAY_US - 1) * (self.kind == "date"), ~self.is_missing
        codes, texts = self._distinct
        periods = np.full((len(texts), 2), ALWAYS)
        for number, text in enumerate(texts):
            with suppress(ValueError):
                periods[number] = period_of(text)
        first, last = periods[codes].T
        return first, last, ~self.is_missing & (first != ALWAYS[0])

    @cached_property
    def _distinct(self) -> tuple[Ints, list[str]]:
        codes, values = pd.factorize(self.values)
        if values.dtype.kind == "M":
            values = np.datetime_as_string(values, timezone="UTC")
        return codes, [str(value) for value in values.tolist()]


Columns = Mapping[str, Attribute]


def _as_text(value: object) -> str:
    return value.hex() if isinstance(value, bytes) else str(value)


def columns_of(frame: pd.DataFrame, names: Sequence[str], dates: Collection[str] = ()) -> Columns:
    return {name: Attribute(frame[name], holds_dates=name in dates) for name in names}


def layer_columns(data: LayerData) -> Columns:
    return data.derived(_layer_columns)


def _layer_columns(data: LayerData) -> Columns:
    dates = [field.name for field in data.dataset.fields if field.kind == "date"]
    frame = data.frame
    if frame.empty:  # no values to take the types from
        numbers = [field for field in data.dataset.fields if field.kind == "number"]
        names = {name for field in numbers for name in (field.name, field.upper_field)}
        types = {name: float if name in names else str for name in data.dataset.columns}
        frame = pd.DataFrame({name: pd.Series(dtype=kind) for name, kind in types.items()})
    return columns_of(frame, data.dataset.columns, dates)


def column_named(columns: Columns, name: str, parameter: str) -> Attribute:
    if name not in columns:
        known = ", ".join(columns)
        message = _(
            "{parameter}: there is no property '{name}'. The properties are: {known}.",
            parameter=parameter,
            name=name[:100],
            known=known,
        )
        raise InvalidInput(message, field=parameter)
    return columns[name]


def records(columns: Columns, rows: Ints) -> list[dict[str, Value]]:
    values = [column.plain(rows) for column in columns.values()]
    if not values:
        return [{} for _row in rows]
    return [dict(zip(columns, row, strict=True)) for row in zip(*values, strict=True)]
