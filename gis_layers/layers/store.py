"""The layers that a site holds: the bundled ones, and those stored in its data folder.

A stored layer is one GeoPackage, `layers/ID.gpkg`, that carries its own catalogue entry. It is
written under another name and then renamed, so a failed import leaves the old one whole, and any
number of processes can share the folder.
"""

import json
import logging
import re
import sqlite3
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import closing
from functools import cache, lru_cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
import shapely

from ecomarpol.common.arrays import Mask
from ecomarpol.common.data_folder import check_format, prepare_folder
from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.json_text import json_text
from ecomarpol.common.language import _
from ecomarpol.common.storage import remove_abandoned, remove_file, replacing
from ecomarpol.gis_layers.bundled import bundled_frame
from ecomarpol.gis_layers.geopackage import open_read_only, write_table
from ecomarpol.gis_layers.layers.catalogue import (
    ID_PATTERN,
    Catalogue,
    Condition,
    Dataset,
    Layer,
    Role,
    bundled_catalogue,
)
from ecomarpol.gis_layers.layers.choice import CHOSEN
from ecomarpol.gis_layers.layers.wording import shown_catalogue, shown_dataset

if TYPE_CHECKING:
    from geopandas import GeoDataFrame

FORMAT_VERSION = 1
_ENTRY_TABLE = "ecomarpol_entry"
_RESERVED_TABLES = ("gpkg", "sqlite_", "ecomarpol_")
_log = logging.getLogger(__name__)
T = TypeVar("T")


class NoSuchLayer(LookupError):
    """The message is the same for a private layer as for one that does not exist."""


class LayerData:
    """One version of a layer. Threads share it, so nothing that it returns may be changed."""

    def __init__(
        self,
        layer: Layer,
        dataset: Dataset,
        version: str,
        read: Callable[[], "GeoDataFrame"],
        count: int | None = None,
    ) -> None:
        self._count = 0 if layer.is_empty else count
        self.layer, self.dataset, self.version, self._read = layer, dataset, version, read
        self._made: dict[object, Any] = {}
        self._making = threading.RLock()

    @property
    def frame(self) -> "GeoDataFrame":
        """Its rows in WGS 84, indexed by their stable ids."""
        return self.derived(LayerData._rows)

    @property
    def shown_dataset(self) -> Dataset:
        """Its dataset, with labels, units and provenance in the current language."""
        return shown_dataset(self.layer, self.dataset)

    @property
    def count(self) -> int:
        """Of its rows. A stored layer knows it without being read."""
        return len(self.frame) if self._count is None else self._count

    @property
    def tree(self) -> shapely.STRtree:
        """Of the frame's geometries, by position."""
        return self.derived(LayerData._tree)

    def derived(self, make: Callable[["LayerData"], T]) -> T:
        """Return `make(self)`, made once and dropped with this version of the layer."""
        if make not in self._made:
            with self._making:
                if make not in self._made:
                    self._made[make] = make(self)
        return self._made[make]

    def _rows(self) -> "GeoDataFrame":
        return self._read()

    def _tree(self) -> shapely.STRtree:
        return shapely.STRtree(self.frame.geometry.to_numpy())


class Layers(Mapping[str, LayerData]):
    """The layers that one person may see, by id, as they were at one moment."""

    def __init__(self, layers: Mapping[str, LayerData], data_dir: Path | None = None) -> None:
        self._layers, self.data_dir = layers, data_dir

    def __getitem__(self, layer_id: str) -> LayerData:
        return self._layers[layer_id]

    def __iter__(self) -> Iterator[str]:
        return iter(self._layers)

    def __len__(self) -> int:
        return len(self._layers)

    def named(self, layer_id: str) -> LayerData:
        if layer_id not in self:
            known = ", ".join(self)
            raise NoSuchLayer(
                _(
                    "There is no layer '{id}'. The layers are: {known}.",
                    id=layer_id[:100],
                    known=known,
                )
            )
        return self[layer_id]

    def with_role(self, *roles: Role) -> list[LayerData]:
        return [one for one in self.values() if one.layer.role in roles and not one.layer.is_empty]

    def with_areas(self) -> "Layers":  # untranslated
        """Return those that are drawn with outlines, and are not empty."""
        filled = {name: one for name, one in self.items() if not one.layer.is_empty}
        return Layers({name: one for name, one in filled.items() if one.layer.has_areas})

    @property
    def catalogue(self) -> Catalogue:
        """In the current language."""
        layers = tuple(one.layer for one in self.values())
        datasets = {one.layer.dataset: one.dataset for one in self.values()}
        whole = bundled_catalogue().model_copy(update={"layers": layers, "datasets": datasets})
        return shown_catalogue(whole)


class LayerStore:
    def __init__(self, data_dir: Path) -> None:
        check_format(data_dir)
        self._folder = data_dir / "layers"
        self._opened: dict[str, LayerData] = {}

    def view(self, *, with_private: bool = False) -> Layers:
        """Return the layers in the order of the tree. A stored one fills its standard place."""
        paths = sorted(self._folder.glob("*.gpkg"))
        self._opened = {path.stem: data for path in paths if (data := self._open(path))}
        shown = {
            k: one for k, one in self._opened.items() if with_private or not one.layer.is_private
        }
        return Layers({**bundled_layers(), **shown}, self._folder.parent)

    def put(self, layer: Layer, dataset: Dataset, frame: "GeoDataFrame") -> None:
        """Store or replace a layer. The frame is in WGS 84, and has the dataset's columns."""
        self.check_id(layer.id)
        layer = layer.model_copy(
            update={"dataset": f"stored-{layer.id}", "origin": "stored", "is_empty": frame.empty}
        )
        entry = {
            "format_version": FORMAT_VERSION,
            "count": len(frame),
            "layer": layer.model_dump(),
            "dataset": dataset.model_dump(),
        }
        prepare_folder(self._folder.parent)
        remove_abandoned(self._folder)
        with replacing(self._folder / f"{layer.id}.gpkg") as path:
            columns = frame[list(dataset.columns)]
            write_table(path, layer.id, columns, frame.geometry, SPATIAL_INDEX="NO")
            with closing(sqlite3.connect(path)) as file, file:
                file.execute(f"create table {_ENTRY_TABLE} (json text)")  # untranslated
                insert = f"insert into {_ENTRY_TABLE} values (?)"  # untranslated
                file.execute(insert, [json_text(entry)])
            _check_written(path, len(frame))

    def remove(self, layer_id: str) -> None:
        """Delete a stored layer. A standard one goes back to being empty."""
        if self.view(with_private=True).named(layer_id).layer.origin != "stored":
            raise InvalidInput(
                _("{layer_id} holds no stored data to remove.", layer_id=layer_id), field="id"
            )
        remove_file(self._folder / f"{layer_id}.gpkg")

    @staticmethod
    def check_id(layer_id: str) -> None:
        """Refuse a malformed id, and that of a layer that ships with its data."""
        if not re.fullmatch(ID_PATTERN, layer_id) or layer_id.startswith(_RESERVED_TABLES):
            raise InvalidInput(
                _(
                    "The id must be 1 to 60 small Latin letters, digits, - or _, "
                    "such as port-zones, and not start with {reserved}.",
                    reserved=", ".join(_RESERVED_TABLES),
                ),
                field="id",
            )
        known = bundled_layers().get(layer_id)
        if layer_id == "basemap" or (known and known.layer.origin == "bundled"):
            raise InvalidInput(
                _("{layer_id} is a bundled layer. Choose another id.", layer_id=layer_id),
                field="id",
            )

    def _open(self, path: Path) -> LayerData | None:
        try:
            version = _version(path)
            if (known := self._opened.get(path.stem)) and known.version == version:
                return known
            with open_read_only(path) as file:
                rows = file.execute(f"select json from {_ENTRY_TABLE}")  # untranslated
                entry = json.loads(rows.fetchone()[0])
            if entry["format_version"] > FORMAT_VERSION or entry["layer"]["id"] != path.stem:
                raise ValueError("it was renamed, or stored by a newer release")  # untranslated
            layer, dataset = Layer(**entry["layer"]), Dataset(**entry["dataset"])
        except (OSError, ValueError, sqlite3.Error) as error:
            _log.warning("The layer file %s is left out: %s", path.name, error)
            return None
        return LayerData(
            layer, dataset, version, partial(_read_stored, path, version), entry.get("count")
        )


def _check_written(path: Path, count: int) -> None:
    """On a full disk GDAL may only warn, and leave out rows or the coordinate system."""
    import pyogrio

    with closing(sqlite3.connect(path)) as file:
        (rows,) = file.execute(f'select count(*) from "{path.stem}"').fetchone()  # untranslated
    if rows != count or not pyogrio.read_info(path, layer=path.stem)["crs"]:
        raise RuntimeError("the layer was written only in part")


def _version(path: Path) -> str:
    status = path.stat()
    return f"{status.st_mtime_ns:x}-{status.st_size:x}-{status.st_ino:x}"


def _read_stored(path: Path, version: str) -> "GeoDataFrame":
    import pyogrio

    # A newer file may be private where this version was not, or have other columns.
    if path.exists():
        frame = pyogrio.read_dataframe(path, layer=path.stem, fid_as_index=True)
        if _version(path) == version:
            return frame
    raise NoSuchLayer(_("The layer {id} has just been changed. Ask again.", id=path.stem))


def _read_bundled(layer: Layer, dataset: Dataset) -> "GeoDataFrame":
    import geopandas

    if layer.is_empty:
        return geopandas.GeoDataFrame(columns=dataset.columns, geometry=[], crs=4326)
    return layer_rows(layer, bundled_frame(layer.dataset))


@cache
def bundled_layers() -> Layers:
    catalogue = bundled_catalogue()
    pairs = ((layer, catalogue.datasets[layer.dataset]) for layer in catalogue.layers)
    return Layers(
        {a.id: LayerData(a, b, "bundled", partial(_read_bundled, a, b)) for a, b in pairs}
    )


store_of = lru_cache(maxsize=8)(LayerStore)
"""A store keeps its layers open, so one serves each folder."""


def current_layers() -> Layers:
    """Return the layers that estimators and reports use: the bundled ones, unless told others."""
    if isinstance(chosen := CHOSEN.get(), Path):
        return store_of(chosen).view(with_private=True)
    return (chosen or bundled_layers)()


def holds(condition: Condition | None, frame: "GeoDataFrame") -> Mask:
    if condition is None:
        return np.ones(len(frame), bool)
    values = frame.reindex(columns=list(condition.fields))
    if condition.at_least is None:
        return values.isin(condition.one_of).any(axis=1).to_numpy()
    return values.ge(condition.at_least).any(axis=1).to_numpy()


def layer_rows(layer: Layer, frame: "GeoDataFrame") -> "GeoDataFrame":
    """Return the rows of a dataset that a layer shows."""
    return frame[holds(layer.where, frame)] if layer.where else frame
