"""Pan over a million synthetic points. Exits 1 if a tile is too large.

python benchmarks/tiles.py

For scale, mapbox-vector-tile alone encodes the features of each tile once they have been
found, thinned and cut. Times are processor time.
"""

import gzip
import sys
import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import mapbox_vector_tile
from shapely.geometry import shape
from synthetic_layers import store_layer

from ecomarpol.gis_layers.layers.filters import EVERYTHING, Query
from ecomarpol.gis_layers.layers.mvt import Tile
from ecomarpol.gis_layers.layers.store import LayerStore
from ecomarpol.gis_layers.layers.tiles import MAX_TILE_BYTES, TileSet

POINTS = 1_000_000
CENTRE = 0.5655, 0.3860  # Piraeus, in world units
QUERIES = {"all": EVERYTHING, "filtered": Query(cql_text="kind = 'water' AND depth_m < 1000")}


def peer_s(encoded: bytes) -> float:
    features = mapbox_vector_tile.decode(encoded)["points"]["features"]
    ready = [one | {"geometry": shape(one["geometry"])} for one in features]
    start_s = time.process_time()
    mapbox_vector_tile.encode({"name": "points", "features": ready})
    return time.process_time() - start_s


def main() -> int:
    with TemporaryDirectory() as folder:
        store_layer(Path(folder), "points", POINTS)
        layers, tiles = LayerStore(Path(folder)).view(), TileSet()
        start_s = time.process_time()
        tiles.gzipped("points", Tile(1, 0, 1), layers)
        print(f"Reading the layer, once: {time.process_time() - start_s:.1f} s")
    largest, ours_s, peers_s = 0, 0.0, 0.0
    for label, query in QUERIES.items():
        for zoom in range(0, 12, 2):
            x, y = (int(place * 2**zoom) for place in CENTRE)
            times_s, packed = [], []
            for tile in {Tile(zoom, max(x - step, 0), y) for step in range(3)}:
                start_s = time.process_time()
                packed.append(tiles.gzipped("points", tile, layers, query))
                times_s.append(time.process_time() - start_s)
            plain = [gzip.decompress(one) for one in packed if one]
            largest = max(largest, *map(len, plain))
            ours_s, peers_s = ours_s + sum(times_s), peers_s + sum(map(peer_s, plain))
            print(
                f"{label}, zoom {zoom}: median {median(times_s) * 1000:.0f} ms, "
                f"slowest {max(times_s) * 1000:.0f} ms, up to {max(map(len, packed)) / 1000:.0f} kB"
            )
    print(f"All tiles: {ours_s:.1f} s; the peer's encoding alone: {peers_s:.1f} s")
    return int(largest > MAX_TILE_BYTES)


if __name__ == "__main__":
    sys.exit(main())
