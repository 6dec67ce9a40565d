"""Finding records, places and seas by name, whatever the letter case, accents or alphabet."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np
import shapely
from geopandas import GeoDataFrame
from numpy.typing import NDArray

from ecomarpol.common.arrays import Floats, Ints, Mask
from ecomarpol.common.language import current_language, using_language
from ecomarpol.gis_layers.bundled import bundled_frame
from ecomarpol.gis_layers.geography.geodesy import wrapped
from ecomarpol.gis_layers.geography.port_spelling import by_sound, plain
from ecomarpol.gis_layers.layers.store import LayerData, Layers
from ecomarpol.gis_layers.layers.wording import shown_value

LONGEST_QUERY = 100
_NAME_COLUMNS = ("name", "name_el", "locode", "other_codes", "site_code")
_FORMER_NAMES = "also_known_as"
_REMARKS = ("note", "position", "citation", "source", "part_of")
_DETAIL_COLUMNS = ("locode", "site_code", "date", "place", "country")
_LONGEST_TEXT = 200
_USUAL_ZOOM, _CITY_ZOOM = 6, 3
_FAIR_SHARE = 4
_NO_MATCH = 9

Texts = NDArray[Any]
"""Of NumPy's variable-length strings."""


@dataclass(frozen=True)
class Hit:
    name: str
    kind: str
    """The layer's title, or in any language "Place", "Island", "Sea" or "Country"."""
    detail: str
    layer: str | None
    id: int | None
    lon: float
    lat: float
    zoom: int | None
    """At which a name of the basemap shows."""


@dataclass(frozen=True)
class _Index:
    """A key for each row, in the form "| one spelling | another |"."""

    frame: GeoDataFrame
    names: Texts
    sounds: Texts
    everything: Texts
    lon_lat: Floats
    min_zoom: Floats
    """Lower for what is more prominent."""


def _plain_lines(frame: GeoDataFrame, columns: Sequence[str]) -> Texts:
    lines = np.full(len(frame), "|", dtype=np.dtypes.StringDType())
    for column in columns:
        codes, values = frame[column].factorize()
        if not len(values):
            continue
        # One pass over the distinct values is much the quickest. "|" parts a port's other names.
        text = "\n".join(" ".join(str(value)[:_LONGEST_TEXT].split()) for value in values)
        keys = "|".join(plain(part) for part in text.split("|")).replace("|", " | ").split("\n")
        lines += np.array([*(f" {key} |" for key in keys), ""], dtype=lines.dtype)[codes]
    return lines


def _index(frame: GeoDataFrame, min_zoom: Floats, other_columns: Sequence[str] = ()) -> _Index:
    names = _plain_lines(frame, [column for column in _NAME_COLUMNS if column in frame])
    sounds = by_sound("\n".join(names.tolist())).split("\n")
    bounds = shapely.bounds(frame.geometry.to_numpy())
    return _Index(
        frame,
        names,
        np.array(sounds, dtype=names.dtype),
        names + _plain_lines(frame, other_columns),
        lon_lat=(bounds[:, :2] + bounds[:, 2:]) / 2,
        min_zoom=min_zoom,
    )


def _layer_index(data: LayerData) -> _Index:
    texts = [field.name for field in data.dataset.fields if field.kind == "text"]
    skipped = (*_NAME_COLUMNS, *_REMARKS)
    texts += [_FORMER_NAMES] if _FORMER_NAMES in data.frame else []
    is_ranked = data.layer.origin == "bundled" and "min_zoom" in data.frame
    min_zoom = np.full(len(data.frame), data.frame["min_zoom"] if is_ranked else _USUAL_ZOOM, float)
    return _index(data.frame, min_zoom, [name for name in texts if name not in skipped])


def _greek_index(data: LayerData) -> _Index:
    """Also find a record by its terms and its place, as a Greek reader is shown them."""
    dataset, index = data.dataset, data.derived(_layer_index)
    texts = [field.name for field in dataset.fields if field.kind == "text"]
    columns = [name for name in ("name", *texts) if name not in _REMARKS]
    with using_language("el"):
        terms = data.shown_dataset.terms
    greek = data.frame[columns].apply(lambda column: column.map(terms))
    twins = _plain_lines(data.frame, [f"{name}_el" for name in dataset.in_greek])
    return replace(index, everything=index.everything + _plain_lines(greek, columns) + twins)


def _index_of(data: LayerData) -> _Index:
    has_greek = current_language() == "el" and data.layer.origin == "bundled"
    return data.derived(_greek_index if has_greek else _layer_index)


@cache
def _basemap_index() -> _Index:
    labels = bundled_frame("labels")
    # A gulf is named late on the map, but is as much sought as a city.
    return _index(labels, np.where(labels["kind"] == "sea", _CITY_ZOOM, labels["min_zoom"]))


def _grades(index: _Index, key: str) -> Ints:
    """Grade each row: a whole name first, then its beginning, its words, and other fields."""
    sound = by_sound(key)

    def holds(texts: Texts, *parts: str) -> Mask:
        return np.logical_and.reduce([np.strings.find(texts, part) >= 0 for part in parts])

    def has_words(texts: Texts, words: str) -> Mask:
        return holds(texts, *{f" {word}" for word in words.split()})

    grades = np.full(len(index.names), _NO_MATCH)
    rows = np.flatnonzero(has_words(index.everything, key) | has_words(index.sounds, sound))
    names, sounds = index.names[rows], index.sounds[rows]
    tests = [
        holds(names, f"| {key} |"),
        holds(sounds, f"| {sound} |"),
        holds(names, f"| {key}"),
        has_words(names, key),
        has_words(sounds, sound),
    ]
    grades[rows] = np.select(tests, range(len(tests)), default=len(tests))
    return grades


def _best_rows(
    index: _Index, key: str, near: tuple[float, float] | None, limit: int
) -> Iterator[tuple[float, int]]:
    """Yield scores and rows. What is prominent or near may pass a slightly better match."""
    grades = _grades(index, key)
    rows = np.flatnonzero((grades != _NO_MATCH) & np.isfinite(index.lon_lat[:, 0]))
    scores = 4.0 * grades[rows] + index.min_zoom[rows]
    if near:
        east_deg, north_deg = (index.lon_lat[rows] - near).T
        scores += 2 * np.log2(1 + np.hypot(wrapped(east_deg), north_deg) / 4)
    for at in np.argsort(scores, kind="stable")[:limit]:
        yield float(scores[at]), int(rows[at])


def _hit(data: LayerData | None, frame: GeoDataFrame, row: int) -> Hit:
    record = frame.iloc[row].dropna()
    point = shapely.point_on_surface(record["geometry"])
    if data is None:
        name, detail = record.get("name", ""), record.get("name_el", "")
        if detail and current_language() == "el":
            name, detail = detail, ""
        kind, zoom = record["kind"].capitalize(), int(record["min_zoom"])
        return Hit(name, kind, detail, None, None, point.x, point.y, zoom)
    columns = [data.dataset.subtitle_field, *_DETAIL_COLUMNS]
    details = [shown_value(data.dataset, record, one) for one in columns if one and one in record]
    detail = "".join(details[:1]).removesuffix(" 00:00:00")
    name = shown_value(data.dataset, record, "name")[:_LONGEST_TEXT]
    title, record_id = data.layer.title.text, int(frame.index[row])
    return Hit(name, title, detail, data.layer.id, record_id, point.x, point.y, None)


def search(
    layers: Layers, query: str, limit: int = 10, near: tuple[float, float] | None = None
) -> list[Hit]:
    """Return the best matches. Each word of the query must begin a word of the record."""
    if not (key := plain(" ".join(query[:LONGEST_QUERY].split()))):
        return []
    filled = [data for data in layers.values() if not (data.layer.is_empty or data.layer.is_grid)]
    # A record that several layers show is found in the one that shows its whole dataset.
    filled.sort(key=lambda data: data.layer.where is not None)
    indexes = [(None, _basemap_index()), *((data, _index_of(data)) for data in filled)]
    found: dict[tuple[str, int], tuple[float, LayerData | None, GeoDataFrame, int]] = {}
    taken = Counter[str]()
    for data, index in indexes:
        dataset = data.layer.dataset if data else ""
        for score, row in _best_rows(index, key, near, limit):
            if (record := (dataset, index.frame.index[row])) not in found:
                taken[dataset] += 1
                crowding = 2 * max(0, taken[dataset] - _FAIR_SHARE)  # leaves room for other layers
                found[record] = (score + crowding, data, index.frame, row)
    best = sorted(found.values(), key=lambda one: one[0])[:limit]
    return [_hit(data, frame, row) for _score, data, frame, row in best]
