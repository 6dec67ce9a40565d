"""Tiles by layer, address and filter, made on demand and kept compressed."""

import gzip
from functools import cache
from threading import Lock

import numpy as np
from cachetools import LRUCache

from ecomarpol.common.arrays import Mask
from ecomarpol.common.language import _
from ecomarpol.gis_layers.layers.basemap import Basemap
from ecomarpol.gis_layers.layers.catalogue import BASEMAP_ID
from ecomarpol.gis_layers.layers.features import Features, layer_features
from ecomarpol.gis_layers.layers.filters import EVERYTHING, Query, selected_rows
from ecomarpol.gis_layers.layers.mvt import MAX_FEATURES, Tile, encode, merged_cells, tile_features
from ecomarpol.gis_layers.layers.store import LayerData, Layers, bundled_layers

MAX_ZOOM = 18
MAX_TILE_BYTES = 1_000_000
"""Before compression. Only a tile of a single feature can be larger."""
CACHE_BYTES = 64_000_000
_VALUE_BYTES, _MAX_STRIPS = 18, 20_000  # these keep a grid's tile within MAX_TILE_BYTES
_ENTRY_BYTES = 600  # what the cache spends on a tile, even an empty one


class NoSuchTile(LookupError):
    """A layer or an address that does not exist. The message says which ones do."""


class TileSet:
    """Tiles of the basemap and of any layers. Threads may share one."""

    def __init__(self, cache_bytes: int = CACHE_BYTES) -> None:
        self._loading = Lock()  # a first view asks for many tiles at once; read each file once
        self._basemap = cache(Basemap)
        self._caching = Lock()
        self._cache = LRUCache[object, tuple[bytes, int]](cache_bytes, lambda entry: entry[1])

    def gzipped(
        self, layer_id: str, tile: Tile, layers: Layers | None = None, query: Query = EVERYTHING
    ) -> bytes:
        """Return the tile, or no bytes if nothing lies in it."""
        layers = layers or bundled_layers()
        if layer_id != BASEMAP_ID and layer_id not in layers:
            known = ", ".join([BASEMAP_ID, *layers])
            raise NoSuchTile(
                _(
                    "There is no layer '{id}'. The layers are: {known}.",
                    id=layer_id[:100],
                    known=known,
                )
            )
        if not 0 <= tile.z <= MAX_ZOOM:
            raise NoSuchTile(_("The zoom must be from 0 to {most}.", most=MAX_ZOOM))
        if not (0 <= tile.x < 2**tile.z and 0 <= tile.y < 2**tile.z):
            raise NoSuchTile(
                _(
                    "At zoom {zoom}, x and y must be from 0 to {most}.",
                    zoom=tile.z,
                    most=2**tile.z - 1,
                )
            )
        data = layers.get(layer_id)
        # The key names the version without holding it, so a replaced layer is freed at once.
        key = layer_id, data and data.version, tile, query
        with self._caching:
            if entry := self._cache.get(key):
                return entry[0]
        encoded = _layer_tile(data, tile, query) if data else self._basemap_tile(tile)
        packed = encoded and gzip.compress(encoded, compresslevel=6, mtime=0)
        if (size := len(packed) + len(repr(query)) + _ENTRY_BYTES) <= self._cache.maxsize:
            with self._caching:
                self._cache[key] = packed, size
        return packed

    def _basemap_tile(self, tile: Tile) -> bytes:
        with self._loading:
            basemap = self._basemap()
        return encode(basemap.tile_layers(tile))


def _layer_tile(data: LayerData, tile: Tile, query: Query) -> bytes:
    wanted, most = None, MAX_FEATURES
    if query != EVERYTHING:
        wanted = np.zeros(len(data.frame), bool)
        wanted[selected_rows(data, query)] = True
    if data.layer.is_grid:
        return _grid_tile(data, tile, wanted)
    while True:
        features = tile_features(data.derived(tile_source), tile, wanted, most)
        encoded = encode({data.layer.id: features})
        if len(encoded) <= MAX_TILE_BYTES or len(features) == 1:
            return encoded
        most = max(1, int(0.9 * len(features) * MAX_TILE_BYTES / len(encoded)))


def _grid_tile(data: LayerData, tile: Tile, wanted: Mask | None) -> bytes:
    cells = data.derived(tile_source)
    chosen = cells.near(tile.bounds)
    chosen = chosen if wanted is None else chosen[wanted[cells.rows[chosen]]]
    if len(chosen) <= min(MAX_FEATURES, MAX_TILE_BYTES // _VALUE_BYTES // len(cells.columns)):
        return encode({data.layer.id: tile_features(cells, tile, wanted)})
    step_px = 1
    while len(strips := merged_cells(cells, chosen, tile, step_px)) > _MAX_STRIPS:
        step_px += 1
    return encode({data.layer.id: strips})


def tile_source(data: LayerData) -> Features:
    return layer_features(data.layer, data.dataset, data.frame)
