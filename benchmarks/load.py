"""Fifty visitors use a server on loopback while it takes a large log and computes it.

python benchmarks/load.py [--seconds 120] [--log-mb 1000]

The log is computed again whenever it is done, so the worker never rests. It needs four times the
log's size on the disk. Exits 1 on any error, on growth in memory, or if the map is slow.
"""

import argparse
import subprocess
import sys
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from threading import Event

import numpy as np
import psutil
import synthetic_logs
from load_clients import MIX, SHIP, PlaceTotals, Visitor

MAP_KINDS = ("Cached tile", "New tile", "Page")
MAX_MAP_P95_S = 0.5
MAX_GROWTH = 1.1
_IDLE_ROUNDS = 100
_WARM_UP_SHARE = 0.25


@contextmanager
def serving(data_dir: Path) -> Iterator[tuple[str, psutil.Process]]:
    command = [sys.executable, "-m", "ecomarpol.platform.cli.main", "serve", "--port", "0"]
    command += ["--host", "127.0.0.1", "--data-dir", str(data_dir)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        assert server.stdout
        try:
            yield server.stdout.readline().split()[-1], psutil.Process(server.pid)
        finally:
            server.terminate()


@contextmanager
def visitors(url: str, tally: PlaceTotals, seed: int) -> Iterator[None]:
    stop = Event()
    acts = [(act, pause_s) for act, count, pause_s in MIX for _ in range(count)]
    with ThreadPoolExecutor(len(acts)) as pool:
        running = [
            pool.submit(Visitor(url, tally, seed + number).repeat, act, pause_s, stop)
            for number, (act, pause_s) in enumerate(acts)
        ]
        try:
            yield
        finally:
            stop.set()
    for one in running:
        one.result()


def alone(url: str, seed: int) -> PlaceTotals:
    visitor = Visitor(url, PlaceTotals(), seed)
    for act, _count, _pause_s in MIX:
        for _ in range(_IDLE_ROUNDS if act in (Visitor.pan, Visitor.read) else 1):
            act(visitor)
    return visitor.tally


def multipart(log: Path) -> Iterator[bytes]:
    part = '--b\r\nContent-Disposition: form-data; name="{}"{}\r\n\r\n'.format
    yield f"{part('ship', '')}{SHIP}\r\n".encode() + part("log", '; filename="a.nmea"').encode()
    with log.open("rb") as file:
        yield from iter(partial(file.read, 1 << 20), b"")
    yield b"\r\n--b--\r\n"


def keep_computing(
    visitor: Visitor, log: Path, server: psutil.Process, until_s: float
) -> list[int]:
    """Return the worker's peak memory in each job, in bytes. Two jobs at least are run."""
    (worker,) = (one for one in server.children() if "server.worker" in " ".join(one.cmdline()))
    headers = {"Content-Type": "multipart/form-data; boundary=b"}
    start = partial(visitor.ask, method="POST", path="/api/v1/voyages")
    job = start("Sending the large log", data=multipart(log), headers=headers).json()
    peaks: list[int] = []
    while True:
        start_s, peak = time.perf_counter(), 0
        while visitor.ask("Progress", "GET", job["links"]["self"]).status_code == 202:
            peak = max(peak, worker.memory_info().rss)
            time.sleep(0.2)
        visitor.tally.times_s["Computing the large log"].append(time.perf_counter() - start_s)
        peaks.append(peak)
        if len(peaks) > 1 and time.monotonic() > until_s:
            return peaks
        job = start("Queuing it again", data={"source": job["id"], "ship": SHIP}).json()


def print_times(idle: PlaceTotals, loaded: PlaceTotals) -> None:
    def shown(times_s: list[float], shares: list[int]) -> str:
        cells = [f"{np.percentile(times_s, at) * 1000:,.0f}" if times_s else "" for at in shares]
        return " | ".join(cells)

    print("| Request, ms | Count | Idle p50 | Idle p95 | Loaded p50 | p95 | p99 | Slowest |")
    print("|---|--:|--:|--:|--:|--:|--:|--:|")
    for kind in dict.fromkeys([*MAP_KINDS, *sorted(loaded.times_s)]):
        times_s = loaded.times_s[kind]
        cells = f"{shown(idle.times_s[kind], [50, 95])} | {shown(times_s, [50, 95, 99, 100])}"
        print(f"| {kind} | {len(times_s):,} | {cells} |")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=120)
    parser.add_argument("--log-mb", type=int, default=1000, help="More than 8, to become a job")
    options = parser.parse_args()
    warm_up, loaded, server_bytes = PlaceTotals(), PlaceTotals(), []
    with TemporaryDirectory() as folder, serving(Path(folder, "data")) as (url, server):
        log = Path(folder, "large.nmea")
        synthetic_logs.write(log, synthetic_logs.bridge, size_bytes=options.log_mb * 10**6)
        alone(url, seed=0)  # loads the bundled data
        with visitors(url, warm_up, seed=100):  # every thread takes its working memory
            time.sleep(options.seconds * _WARM_UP_SHARE)
        idle = alone(url, seed=1)
        until_s = time.monotonic() + options.seconds
        with visitors(url, loaded, seed=200), ThreadPoolExecutor(1) as pool:
            jobs = pool.submit(keep_computing, Visitor(url, loaded, 2), log, server, until_s)
            while not jobs.done():
                server_bytes.append(server.memory_info().rss)
                time.sleep(0.25)
        worker_bytes = jobs.result()

    print_times(idle, loaded)
    third, half = len(server_bytes) // 3, len(worker_bytes) // 2
    memory = {
        "Server: median of the first and last third": (
            median(server_bytes[:third]), median(server_bytes[-third:]), max(server_bytes)
        ),
        "Worker: peak of the earlier and later jobs": (
            max(worker_bytes[:half]), max(worker_bytes[half:]), max(worker_bytes)
        ),
    }  # fmt: skip
    print("\n| Resident memory, MB | Early | Late | Peak |\n|---|--:|--:|--:|")
    for label, sizes in memory.items():
        print(f"| {label} | {' | '.join(f'{size / 1e6:,.0f}' for size in sizes)} |")
    errors = warm_up.errors + loaded.errors
    print(f"\nErrors: {len(errors)}", *errors[:10], sep="\n")
    has_grown = any(late > MAX_GROWTH * early for early, late, _peak in memory.values())
    is_slow = any(np.percentile(loaded.times_s[kind], 95) > MAX_MAP_P95_S for kind in MAP_KINDS)
    return int(bool(errors) or has_grown or is_slow)


if __name__ == "__main__":
    sys.exit(main())
