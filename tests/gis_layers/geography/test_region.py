import subprocess
import sys

# Without the lock this corrupts the heap, so it runs in a process of its own.
FIRST_USE_BY_EIGHT_THREADS = """
from concurrent.futures import ThreadPoolExecutor
import numpy as np, shapely
from ecomarpol.gis_layers.geography.shapes import Region

disc = shapely.Point(0, 0).buffer(1, quad_segs=10_000)
x, y = np.random.default_rng(6).uniform(-1, 1, (2, 500))
with ThreadPoolExecutor(8) as pool:
    for _ in range(40):
        region = Region(disc)
        for inside in pool.map(lambda _: region.contains(x, y), range(8)):
            assert (inside == (np.hypot(x, y) < 1)).all()
"""


def test_threads_can_share_a_region_from_its_first_use():
    subprocess.run([sys.executable, "-c", FIRST_USE_BY_EIGHT_THREADS], check=True)
