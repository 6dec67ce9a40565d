"""Whether importing points takes linear time. Exits 1 if it does not.

Ten times the points may take twelve times as long. The peer is pandas and GeoPandas turning the
same CSV into a GeoPackage, with no checks.
"""

import sys
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import geopandas
import numpy as np
import pandas as pd
from timing import cpu_s

from ecomarpol.gis_layers.importing.drafts import read_draft, store_draft
from ecomarpol.gis_layers.importing.options import ImportOptions
from ecomarpol.gis_layers.layers.store import LayerStore

SMALL, LARGE, MAX_RATIO = 100_000, 1_000_000, 12


def write_points(path: Path, count: int) -> Path:
    random = np.random.default_rng(7)
    columns = {
        "name": [f"Synthetic {number}" for number in range(count)],
        "lon": random.uniform(-6, 36, count).round(6),
        "lat": random.uniform(30, 46, count).round(6),
        "date": (np.datetime64("2000-01-01") + random.integers(0, 9000, count)).astype(str),
        "depth_m": random.uniform(0, 3000, count).round(1),
    }
    pd.DataFrame(columns).to_csv(path, index=False)
    return path


def import_points(path: Path) -> None:
    store_draft(LayerStore(path.parent), read_draft([path], ImportOptions(id=path.stem)))


def convert_unchecked(path: Path) -> None:
    table = pd.read_csv(path)
    points = geopandas.points_from_xy(table["lon"], table["lat"], crs=4326)
    frame = geopandas.GeoDataFrame(table, geometry=points)
    frame.to_file(path.with_suffix(".gpkg"), SPATIAL_INDEX="NO")


def main() -> int:
    with TemporaryDirectory() as folder:
        import_points(write_points(Path(folder, "warm-up.csv"), 100))
        times_s = []
        for count in (SMALL, LARGE):
            path = write_points(Path(folder, f"points-{count}.csv"), count)
            times_s.append(cpu_s(partial(import_points, path)))
            peer_s = cpu_s(partial(convert_unchecked, path))
            print(f"{count:>9,} points: {times_s[-1]:5.1f} s; the peer {peer_s:5.1f} s")
    ratio = times_s[1] / times_s[0]
    print(f"Ratio {ratio:.1f}; the target is {MAX_RATIO} at most.")
    return int(ratio > MAX_RATIO)


if __name__ == "__main__":
    sys.exit(main())
