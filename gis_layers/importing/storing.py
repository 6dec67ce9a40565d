"""Storing imported rows as a layer, with a mark for every kind of geometry in it."""

import zlib

import numpy as np
import shapely
from geopandas import GeoDataFrame

from ecomarpol.common.language import N_
from ecomarpol.gis_layers.importing.conforming import standard_layer
from ecomarpol.gis_layers.layers.catalogue import Mark
from ecomarpol.gis_layers.layers.store import LayerStore

_LONGEST_CREDIT = 40
_COLOURS = ("#0072b2", "#cc79a7", "#e69f00", "#009e73", "#d55e00", "#7a4fc0")


def store_standard(
    store: LayerStore,
    layer_id: str,
    frame: GeoDataFrame,
    *,
    source: str,
    licence: str,
    date: str,
    credit: str | None = None,
    is_private: bool | None = None,
) -> None:
    """Replace a standard layer with what `conform` gave. A private one stays so, unless told."""
    layer, dataset = standard_layer(layer_id)
    entry = {
        "is_private": stays_private(store, layer_id, is_private),
        "style": completed_style(layer.style, frame),
        "hint": layer.hint if frame.empty else None,
    }
    about = {"source": source, "licence": licence, "date": date}
    about["credit"] = credit or short_credit(source)
    store.put(layer.model_copy(update=entry), dataset.model_copy(update=about), frame)


def stays_private(store: LayerStore, layer_id: str, is_private: bool | None) -> bool:
    if is_private is not None:
        return is_private
    old = store.view(with_private=True).get(layer_id)
    return old is not None and old.layer.is_private


def short_credit(source: str) -> str:
    return source if len(source) <= _LONGEST_CREDIT else f"{source[: _LONGEST_CREDIT - 1]}…"


def own_style(layer_id: str, rows: GeoDataFrame) -> tuple[Mark, ...]:
    marks = _plain_marks(rows, _COLOURS[zlib.crc32(layer_id.encode()) % len(_COLOURS)])
    return tuple(marks) if len(marks) > 1 else (marks[0].model_copy(update={"label": None}),)


def completed_style(style: tuple[Mark, ...], rows: GeoDataFrame) -> tuple[Mark, ...]:
    """Add what a standard style lacks, as when a farm comes as a line."""
    drawn = {mark.dimension for mark in style}
    marks = _plain_marks(rows, style[0].colour)
    return (*style, *(mark for mark in marks if mark.dimension not in drawn))


def _plain_marks(rows: GeoDataFrame, colour: str) -> list[Mark]:
    held = np.unique(shapely.get_dimensions(rows.geometry.to_numpy()))
    marks = [
        Mark(label=N_("Point"), shape="circle", colour=colour, size_px=8),
        Mark(label=N_("Line"), shape="line", colour=colour),
        Mark(label=N_("Area"), shape="area", colour=colour),
    ]
    return [mark for mark in marks if mark.dimension in held]
