"""Compare the drift with OpenDrift on three days of currents off Lebanon.

    ECOMARPOL_TEST_DATA=FOLDER python benchmarks/drift.py PYTHON_WITH_OPENDRIFT

Both follow the same particles for 24 h by fourth-order Runge-Kutta in 15-minute steps, with
beaching and without wind or diffusion. They take turns, with the currents in memory and after one
run to warm up, and only the processor time of the stepping counts.
"""

import argparse
import json
import os
import subprocess
import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from ecomarpol.common.arrays import Floats
from ecomarpol.estimators.methods.drift import AFLOAT, Cloud, follow
from ecomarpol.estimators.risk.drift.flow import Flow
from ecomarpol.gis_layers.currents.field import CurrentField
from ecomarpol.gis_layers.currents.reading import read_currents
from ecomarpol.gis_layers.currents.store import open_field, write_field
from ecomarpol.gis_layers.geography.geodesy import WGS84
from ecomarpol.gis_layers.geography.land import is_on_land
from ecomarpol.gis_layers.geography.landfall import Lookout

HOURS, STEP_S = 24, 900
START = "2006-07-13T13:00:00"
SEA = ((34.8, 35.9), (33.3, 34.6))  # from the open sea right up to the shore
AGREEMENT = 0.02


def _starts(currents: CurrentField, count: int) -> tuple[Floats, Floats]:
    random = np.random.default_rng(0)
    lon, lat = (random.uniform(low, high, count * 3) for low, high in SEA)
    is_wet = ~is_on_land(lon, lat) & np.isfinite(currents.velocity(lon, lat, currents.times[0])[0])
    return lon[is_wet][:count], lat[is_wet][:count]


def _agreement(cloud: Cloud, theirs: dict[str, Any]) -> None:
    apart_m = WGS84.inv(cloud.lon[-1], cloud.lat[-1], theirs["lon"], theirs["lat"])[2]
    share = apart_m / cloud.path_m
    is_afloat = (cloud.fate == AFLOAT) & np.array(theirs["is_afloat"])
    for label, chosen in (
        ("all", np.ones(len(share), bool)),
        ("afloat in both", is_afloat),
        ("of those, never on extended currents", is_afloat & ~cloud.was_extended),
    ):
        middle, high, most = np.percentile(share[chosen], [50, 95, 100])
        print(
            f"  {label} ({chosen.sum():,}): apart by {middle:.2%} of the path at the median, "
            f"{high:.2%} at the 95th percentile, {most:.1%} at most; "
            f"{(share[chosen] <= AGREEMENT).sum():,} within {AGREEMENT:.0%}"
        )


def _ask(peer: "subprocess.Popen[str]", case: dict[str, Any]) -> dict[str, Any]:
    assert peer.stdout
    print(json.dumps(case), file=peer.stdin, flush=True)
    return json.loads(peer.stdout.readline())


def _compare(
    peer: "subprocess.Popen[str]", paths: list[str], currents: CurrentField, count: int, turns: int
) -> None:
    lon, lat = _starts(currents, count)
    case = {"paths": paths, "start": START, "hours": HOURS, "step_s": STEP_S}
    case |= {"lon": list(lon), "lat": list(lat)}
    ours_s, theirs_s = [], []
    for _ in range(turns + 1):
        theirs = _ask(peer, case)
        theirs_s.append(theirs["cpu_s"])
        began_s = time.process_time()
        flow = Flow(currents, np.datetime64(START))
        steps, lookout = HOURS * 3600 // STEP_S, Lookout(len(lon))
        cloud = follow(flow, lon, lat, steps=steps, step_s=STEP_S, landfall=lookout.landfall)
        ours_s.append(time.process_time() - began_s)
    our_s, their_s = median(ours_s[1:]), median(theirs_s[1:])
    print(
        f"{count:,} particles: {our_s:.3f} s against {their_s:.2f} s for OpenDrift "
        f"{theirs['version']}, {their_s / our_s:.1f} times its speed"
    )
    _agreement(cloud, theirs)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("python", help="the interpreter of an environment that has opendrift")
    parser.add_argument("--particles", type=int, nargs="+", default=[500, 2000, 10_000])
    parser.add_argument("--turns", type=int, default=3)
    options = parser.parse_args()
    folder = Path(os.environ.get("ECOMARPOL_TEST_DATA", ""), "currents")
    paths = sorted(map(str, folder.glob("Sea_Med_slice_*_Lebanon.nc")))
    if not paths:
        parser.error("set ECOMARPOL_TEST_DATA to the folder that holds currents/*_Lebanon.nc")
    command = [options.python, "-P", str(Path(__file__).with_name("drift_peer.py"))]
    with (
        TemporaryDirectory() as scratch,
        subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as peer,
    ):
        stored = Path(scratch, "lebanon.currents")
        with stored.open("wb") as file:
            write_field(read_currents(paths), file)
        for count in options.particles:
            _compare(peer, paths, open_field(stored), count, options.turns)


if __name__ == "__main__":
    main()
