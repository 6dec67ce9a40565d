"""How much each accident of a layer spilled, in whatever columns and units the layer has it."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ecomarpol.common.arrays import Floats
from ecomarpol.common.language import _
from ecomarpol.common.typed_text import folded
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.gis_layers.layers.catalogue import Field
from ecomarpol.gis_layers.layers.store import LayerData

_STANDARD = ("spilled_t", "spilled_low_t", "spilled_high_t", "spilled_m3")
_UNITS = ("t", "m3")
_OF_SPILL = re.compile("spil|releas|leak|lost|outflow|discharg|διαρρ|απορρι")  # untranslated
_OF_AMOUNT = re.compile("quantit|qty|amount|volum|estimvol|ποσοτ|ογκο")  # untranslated
_OF_VOLUME = re.compile("volum|ογκο")  # untranslated
_OF_OTHER = re.compile(  # untranslated
    "dwt|deadw|gross|tonnage|displac|cargo|capac|board|carried|recover|collect|potential|ptl|"
    "possible|cost|fine|date|year|area|(ship|vessel).?(size|weight)|φορτι|χωρητικ|ανακτ|κοστ"
)
_OF_UNIT = re.compile(r"\bunits?\b|\buom\b|μοναδ")  # untranslated
_WITH_UNIT = r"^\s*(\d[\d.,\s]*?)\s*([^\W\d].*)?$"


class Spilled(NamedTuple):
    """For each row; NaN where it is not given. No density is assumed, so a volume stays one."""

    least_t: Floats
    most_t: Floats
    volume_m3: Floats


def spilled(data: LayerData, rows: Any, notes: Notes) -> Spilled:
    import pandas as pd  # slow, and no form or schema needs it

    known = rows.reindex(columns=list(_STANDARD)).apply(pd.to_numeric, errors="coerce")
    exact_t, low_t, high_t, volume_m3 = known.to_numpy(float).reshape(-1, len(_STANDARD)).T
    if data.layer.origin == "stored" and len(rows):
        for field in _quantity_fields(data):
            tonnes, cubic_m = _read(data, rows, field, notes)
            exact_t = np.where(np.isnan(exact_t), tonnes, exact_t)
            volume_m3 = np.where(np.isnan(volume_m3), cubic_m, volume_m3)
    # "Up to 100 t" has no lower end, and "at least 100 t" no other figure to give.
    least_t = np.fmax(exact_t, low_t)
    return Spilled(np.nan_to_num(least_t), np.fmax(least_t, high_t), volume_m3)


def _words(field: Field) -> str:
    return " ".join(map(folded, re.split(r"[\W_]+", field.label)))


def _stated_unit(field: Field) -> str | None:
    from ecomarpol.gis_layers.importing.headings import is_unit, split_unit

    named = (word for word in re.split(r"[\W_]+", field.label) if len(word) > 2 and is_unit(word))
    return field.unit or split_unit(field.label)[1] or next(named, None)


def _quantity_fields(data: LayerData) -> Iterator[Field]:
    """Yield the columns of a user's own layer that may hold a spill's size, likeliest first."""
    from ecomarpol.gis_layers.importing.headings import factor

    fields = [
        field
        for field in data.dataset.fields
        if field.kind in ("number", "text", "measurement") and field.name not in _STANDARD
        if not (_OF_OTHER.search(_words(field)) or _OF_UNIT.search(_words(field)))
    ]
    with_unit = [f for f in fields if any(factor(_stated_unit(f) or "", to) for to in _UNITS)]
    of_spill = [f for f in fields if _OF_SPILL.search(_words(f))]
    yield from (f for f in with_unit if f in of_spill)
    yield from (f for f in with_unit if f not in of_spill)
    for field in (f for f in fields if not _stated_unit(f)):
        words = _words(field)
        is_bare = _OF_SPILL.search(words) and (len(words.split()) == 1 or "size" in words)
        if _OF_AMOUNT.search(words) or is_bare or words == "size":
            yield field


def _read(data: LayerData, rows: Any, field: Field, notes: Notes) -> tuple[Floats, Floats]:
    """Return tonnes and m³. A cell's own unit wins, then its heading's, then its row's."""
    from ecomarpol.gis_layers.importing.cells import amounts
    from ecomarpol.gis_layers.importing.headings import factor

    numbers = rows[field.name]
    units: list[Any] = [None] * len(rows)
    if field.kind == "text":
        parts = numbers.astype("string").str.extract(_WITH_UNIT).astype(object)
        numbers, units = amounts(parts[0], "."), parts[1].tolist()
    column = next((f.name for f in data.dataset.fields if _OF_UNIT.search(_words(f))), None)
    by_row = rows[column].tolist() if column else [None] * len(rows)
    stated = _stated_unit(field)
    units = [
        next((one for one in (own, stated, of_row) if isinstance(one, str)), "")
        for own, of_row in zip(units, by_row, strict=True)
    ]
    values = numbers.where(numbers >= 0).to_numpy(float)
    is_plain = field.kind != "text" and not (stated or column or "(" in field.label)
    if is_plain and np.isfinite(values).any():
        units = ["m³" if _OF_VOLUME.search(_words(field)) else "t"] * len(rows)
        notes.warn(
            _(
                "“{heading}” of {layer} names no unit, and was read as {unit}.",
                heading=field.label,
                layer=data.layer.title.text,
                unit=units[0],
            )
        )
    sizes = {unit: [factor(unit, to) or np.nan for to in _UNITS] for unit in set(units)}
    tonnes, cubic_m = values * np.array([sizes[unit] for unit in units]).T
    if unread := int((np.isfinite(values) & np.isnan(tonnes) & np.isnan(cubic_m)).sum()):
        notes.warn(
            _(
                "“{heading}” of {layer} has quantities in no known unit, which are not summed "
                "(rows: {count:,}).",
                heading=field.label,
                layer=data.layer.title.text,
                count=unread,
            )
        )
    return tonnes, cubic_m
