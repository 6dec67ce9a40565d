"""Time `ecomarpol inventory` on synthetic traffic. Exits 1 if a target is missed.

python benchmarks/inventory.py [--positions 20000000]
"""

import argparse
import json
import math
import os
import subprocess
import sys
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import psutil
from synthetic_traffic import write_traffic

SMALLER = 4
MIN_SPEED_UP, MAX_TIME_RATIO, MAX_MEMORY_RATIO = 1.6, 1.15, 1.5
_COMMAND = [sys.executable, "-m", "ecomarpol.platform.cli.main", "inventory"]


@dataclass(frozen=True)
class Run:
    positions: int
    workers: int
    seconds: float
    cpu_seconds: float
    largest_process_mb: float
    all_processes_mb: float
    totals: dict[str, float]

    def row(self) -> str:
        return (
            f"| {self.positions:,} | {self.workers} | {self.seconds:.1f} | {self.cpu_seconds:.1f} "
            f"| {self.positions / self.seconds:,.0f} | {self.largest_process_mb:.0f} "
            f"| {self.all_processes_mb:.0f} |"
        )


def run(paths: list[Path], workers: int) -> Run:
    """Time the whole command, from its start to the written grid."""
    folder = paths[0].parent
    summary = folder / "totals.json"
    options = ["--out", folder / "grid.nc", "--out", summary, "--data-dir", folder]
    arguments = [*_COMMAND, *map(str, [*paths, *options]), "--workers", str(workers)]
    largest = together = 0
    start_s, start_cpu_s = time.perf_counter(), _children_cpu_s()
    process = psutil.Popen(arguments, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
    while process.poll() is None:
        with suppress(psutil.Error):
            sizes = [one.memory_info().rss for one in (process, *process.children())]
            largest, together = max(largest, *sizes), max(together, sum(sizes))
        time.sleep(0.1)
    times_s = time.perf_counter() - start_s, _children_cpu_s() - start_cpu_s
    if process.returncode:
        sys.exit(process.communicate()[1].decode())
    result = json.loads(summary.read_bytes())["result"]
    done = Run(
        result["positions"], workers, *times_s, largest / 1e6, together / 1e6, result["totals"]
    )
    print(done.row(), flush=True)
    return done


def _children_cpu_s() -> float:
    times = os.times()
    return times.children_user + times.children_system


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--positions", type=int, default=20_000_000)
    positions = parser.parse_args().positions
    print(
        "| Positions | Workers | Time, s | CPU, s | Positions/s | Largest process, MB | All, MB |"
    )
    print("|---:|---:|---:|---:|---:|---:|---:|")
    with TemporaryDirectory() as folder:
        small = run(write_traffic(Path(folder), positions // SMALLER), 2)
        paths = write_traffic(Path(folder), positions)
        two, one = run(paths, 2), run(paths, 1)

    speed_up = one.seconds / two.seconds
    time_ratio = (two.seconds / two.positions) / (small.seconds / small.positions)
    memory_ratio = two.largest_process_mb / small.largest_process_mb
    is_same = all(math.isclose(one.totals[key], two.totals[key]) for key in one.totals)
    larger = f"at {SMALLER}× the size"
    checks = [
        ("Two workers against one", speed_up, "≥", MIN_SPEED_UP),
        (f"Time for each position, {larger}", time_ratio, "≤", MAX_TIME_RATIO),
        (f"Memory of the largest process, {larger}", memory_ratio, "≤", MAX_MEMORY_RATIO),
    ]
    print("\n| Measure | Ratio | Target | Met |\n|---|---:|---:|---|")
    verdicts = [is_same]
    for label, ratio, sign, target in checks:
        verdicts.append(ratio >= target if sign == "≥" else ratio <= target)
        print(f"| {label} | {ratio:.2f}× | {sign} {target}× | {'yes' if verdicts[-1] else 'NO'} |")
    print(f"| The same totals from one worker and two | | | {'yes' if is_same else 'NO'} |")
    return int(not all(verdicts))


if __name__ == "__main__":
    sys.exit(main())
