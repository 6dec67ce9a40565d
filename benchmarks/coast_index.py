"""Time the first look-up of a fresh process, against building a plain index of the same coast.

python benchmarks/coast_index.py

Times are processor seconds, the best of three processes. They leave out importing the libraries.
"""

import subprocess
import sys
from collections.abc import Callable
from functools import partial

import numpy as np
import shapely
from scipy.spatial import KDTree
from timing import cpu_s

from ecomarpol.common.arrays import Floats
from ecomarpol.gis_layers import distance_to_land_nm, is_on_land
from ecomarpol.gis_layers.geography.geodesy import to_cartesian_m
from ecomarpol.gis_layers.geography.land import land_index

POINTS, ROUNDS = 1000, 3
LookUp = Callable[[Floats, Floats], object]


def strtree(lon: Floats, lat: Floats) -> object:
    """Load all the land into shapely's STRtree, and ask that."""
    return land_index().query(shapely.points(lon, lat), "intersects")


def kd_tree(lon: Floats, lat: Floats) -> object:
    """Put the land's vertices into SciPy's KD-tree, and ask that. It ignores the edges between."""
    vertices_m = to_cartesian_m(*shapely.get_coordinates(land_index().geometries).T)
    return KDTree(vertices_m, 32, balanced_tree=False).query(to_cartesian_m(lon, lat))


LOOKUPS: dict[str, LookUp] = {
    "is_on_land": is_on_land,
    "distance_to_land_nm, limit_nm=12": partial(distance_to_land_nm, limit_nm=12),
    "distance_to_land_nm": distance_to_land_nm,
}
PEERS: dict[str, LookUp] = {"STRtree": strtree, "KD-tree": kd_tree}


def positions(where: str) -> tuple[Floats, Floats]:
    random = np.random.default_rng(1)
    if where == "Aegean":
        return random.uniform(23, 28, POINTS), random.uniform(35, 41, POINTS)
    return random.uniform(-180, 180, POINTS), np.degrees(np.arcsin(random.uniform(-1, 1, POINTS)))


def first_s(name: str, where: str) -> float:
    command = [sys.executable, __file__, name, where]
    return min(float(subprocess.check_output(command)) for _ in range(ROUNDS))


def main() -> None:
    print(f"{'':42}{'Seconds':>8}{'Peer':>9}{'Seconds':>8}{'Ratio':>7}")
    for where in ("Aegean", "Globe"):
        peers_s = {name: first_s(name, where) for name in PEERS}
        for name in LOOKUPS:
            own_s, peer = first_s(name, where), "STRtree" if name == "is_on_land" else "KD-tree"
            figures = f"{own_s:8.2f}{peer:>9}{peers_s[peer]:8.2f}{own_s / peers_s[peer]:7.2f}"
            print(f"{where:8}{name:34}{figures}", flush=True)


if __name__ == "__main__":
    if len(sys.argv) > 1:
        print(cpu_s(partial((LOOKUPS | PEERS)[sys.argv[1]], *positions(sys.argv[2]))))
    else:
        main()
