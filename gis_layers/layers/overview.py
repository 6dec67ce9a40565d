"""What a layer's fields hold, so that a map can offer filters, a time slider and colour classes."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ecomarpol.common.arrays import Floats
from ecomarpol.common.language import N_, _
from ecomarpol.gis_layers.layers.catalogue import NOT_AVAILABLE, Field
from ecomarpol.gis_layers.layers.store import LayerData
from ecomarpol.gis_layers.layers.wording import shown_value

MAX_CHOICES = 300
CLASSES = 5
_HIGHEST = N_("{substance}, highest")


@dataclass(frozen=True)
class ColumnSummary:
    count: int
    """Of records with a value."""
    is_numeric: bool
    choices: list[str | bool]
    """Every value of a text column, unless they are too many."""


@dataclass(frozen=True)
class Substance:
    """Values that can share one colour scale: one substance, in one unit."""

    key: str
    label: str
    unit: str | None
    column: str
    where: dict[str, str]
    """What a record must hold to be of this substance and unit."""
    count: int
    breaks: list[float]
    """Each begins a class. The classes hold about equally many of the layer's values."""


@dataclass(frozen=True)
class Overview:
    count: int
    bounds: list[float] | None
    """West, south, east and north."""
    columns: dict[str, ColumnSummary]
    months: dict[str, int]
    """Dated records by month, as in "2017-09". One that gives only its year counts in January."""
    substances: list[Substance]


def class_breaks(values: Floats) -> list[float]:
    """Return the quintiles to two significant figures, less those that would part nothing."""
    values = values[np.isfinite(values)]
    if not len(values):
        return []
    quantiles = np.quantile(values, np.arange(1, CLASSES) / CLASSES, method="higher")
    rounded = sorted({float(f"{value:.2g}") for value in quantiles})
    return [value for value in rounded if values.min() < value <= values.max()]


def _column(values: "pd.Series[str]") -> ColumnSummary:
    given = values.dropna()
    is_numeric = values.dtype.kind in "iuf"
    distinct = [] if is_numeric or values.dtype.kind == "M" else given.unique().tolist()
    is_offered = len(distinct) <= MAX_CHOICES and all(isinstance(x, str | bool) for x in distinct)
    return ColumnSummary(len(given), is_numeric, sorted(distinct, key=str) if is_offered else [])


def _months(data: LayerData) -> dict[str, int]:
    if not data.dataset.time_field:
        return {}
    starts = data.frame[data.dataset.time_field].dropna().astype(str).str[:7].value_counts()
    parts = starts.index.to_series().str.extract(r"^(\d{4})(?:-(0[1-9]|1[0-2])|$|\.0$)")
    months = parts[0] + "-" + parts[1].fillna("01")
    return {str(month): int(count) for month, count in starts.groupby(months).sum().items()}


def _substances_of(data: LayerData, field: Field) -> Iterator[Substance]:
    column, frame = field.upper_field or field.name, data.frame
    # A range's table has a row for each substance, which its subtitle names.
    named_by = data.dataset.subtitle_field if field.upper_field else None
    parted_by = [name for name in (named_by, field.unit_field) if name]
    flag = f"{field.name}_flag"
    is_told = frame[column].notna()
    if flag in frame:
        is_told |= frame[flag].notna() & (frame[flag] != NOT_AVAILABLE)
    told = frame.loc[is_told, [column, *parted_by]]
    for texts, rows in told.groupby(parted_by) if parted_by else [((), told)]:
        where = dict(zip(parted_by, map(str, texts), strict=True))
        label = _HIGHEST.format(substance=where[named_by]) if named_by else field.label
        unit = where[field.unit_field] if field.unit_field else field.unit
        breaks = class_breaks(rows[column].to_numpy(dtype=float, na_value=np.nan))
        key = " ".join([field.name, *where.values()])
        if len(rows):
            yield Substance(key, label, unit, column, where, len(rows), breaks)


def overview(data: LayerData) -> Overview:
    is_measured = data.layer.role == "measurement"
    fields = [
        field
        for field in data.dataset.fields
        if field.kind == "measurement" or (is_measured and field.upper_field)
    ]
    bounds = data.frame.total_bounds
    return Overview(
        count=len(data.frame),
        bounds=bounds.tolist() if np.isfinite(bounds).all() else None,
        columns={name: _column(data.frame[name]) for name in data.dataset.columns},
        months=_months(data),
        substances=[one for field in fields for one in _substances_of(data, field)],
    )


def shown_overview(data: LayerData) -> Overview:
    """Return the layer's overview, with its substances named in the current language."""
    dataset = data.shown_dataset
    fields = {field.upper_field or field.name: field for field in dataset.fields}

    def shown(substance: Substance) -> Substance:
        field = fields[substance.column]
        label, unit = field.label, substance.unit if field.unit_field else field.unit
        if (named_by := dataset.subtitle_field) and named_by in substance.where:
            label = _(_HIGHEST, substance=shown_value(dataset, substance.where, named_by))
        return replace(substance, label=label, unit=unit)

    known = data.derived(overview)
    return replace(known, substances=[shown(one) for one in known.substances])
