"""How long a small estimate takes from the shell, beside importing the libraries that it needs.

Usage: python benchmarks/start.py
"""

import json
import os
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

ROUNDS, TARGET = 15, 2.0
PEER = "import numpy, pydantic, click, rich, babel"
BILGE = {"ship_group": "passenger", "main_engine_kw": 30000, "duration_days": 0.375}


def elapsed_s(command: list[str]) -> float:
    start_s = time.perf_counter()
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start_s


def main() -> bool:
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # an install has its bytecode
    with TemporaryDirectory() as folder:
        (inputs := Path(folder, "bilge.json")).write_text(json.dumps(BILGE))
        estimate = [str(Path(sys.executable).with_name("ecomarpol")), "estimate", "bilge"]
        estimate.append(str(inputs))
        commands = {
            PEER: [sys.executable, "-c", PEER],
            "ecomarpol estimate bilge": estimate,
            "ecomarpol estimate bilge --json": [*estimate, "--json"],
        }
        # They take turns, so that a busy spell slows all alike.
        rounds = [[elapsed_s(one) for one in commands.values()] for _ in range(ROUNDS)]
    best_s = list(map(min, zip(*rounds, strict=True)))
    for name, seconds in zip(commands, best_s, strict=True):
        print(f"{name:45}{seconds:6.3f} s {seconds / best_s[0]:5.2f} times")
    is_met = max(best_s) <= TARGET * best_s[0]
    print(f"Target {TARGET}: {'met' if is_met else 'MISSED'}")
    return is_met


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
