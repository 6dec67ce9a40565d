import gzip
import json
import subprocess
import sys
import time
from contextlib import ExitStack

import distributed
import pytest

from ecomarpol.common.errors import InvalidInput
from ecomarpol.estimators.footprint.inventory import workspace
from ecomarpol.estimators.footprint.inventory.build import build_inventory
from ecomarpol.estimators.footprint.inventory.model import InventoryOptions
from ecomarpol.estimators.footprint.inventory.workers import Workers
from ecomarpol.gis_layers.tracks import traffic
from support.logs import as_bytes
from support.traffic import HEADER, assert_same, sailing, write_files

OPTIONS = InventoryOptions()
PATIENCE_S = 120


@pytest.fixture
def paths(tmp_path, monkeypatch):
    monkeypatch.setattr(traffic, "BLOCK_BYTES", 3000)

    def table(minutes):
        ships = (sailing(minutes, mmsi=n, lon=24 + n / 100) for n in range(1, 13))
        return as_bytes([HEADER, *(row for rows in zip(*ships, strict=True) for row in rows)])

    (tmp_path / "work").mkdir()
    files = {"a.csv": table(range(20)), "b.gz": gzip.compress(table(range(19, 40))), "bad": b""}
    return write_files(tmp_path, files)


@pytest.fixture
def alone(paths):
    inventory = build_inventory(paths, OPTIONS, workers=1)
    assert inventory.result.totals["ship_hours"] == pytest.approx(12 * 39 / 60)
    return inventory


def wait_for(find):
    deadline = time.monotonic() + PATIENCE_S
    while not (found := find()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return found


@pytest.fixture
def cluster(tmp_path):
    """Yield a client of a scheduler on loopback, and two worker processes by name."""
    with ExitStack() as stack:

        def start(command, *options):
            common = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
            module = [sys.executable, "-m", f"distributed.cli.dask_{command}"]
            process = stack.enter_context(
                subprocess.Popen([*module, *common, *options], cwd=tmp_path)
            )
            stack.callback(process.kill)
            return process

        def address():
            try:
                return json.loads((tmp_path / "scheduler.json").read_text())["address"]
            except (OSError, ValueError):
                return None

        start("scheduler", "--port", "0", "--scheduler-file", "scheduler.json")
        options = [wait_for(address), "--no-nanny", "--nthreads", "1", "--local-directory", "."]
        workers = {name: start("worker", *options, "--name", name) for name in ("one", "two")}
        client = distributed.Client(address(), timeout=PATIENCE_S, set_as_default=False)
        stack.enter_context(client).wait_for_workers(2, timeout=PATIENCE_S)
        yield client, workers


def test_a_cluster_gives_the_same_totals_though_a_worker_is_killed(tmp_path, paths, alone, cluster):
    client, workers = cluster
    fractions, killed = [], []

    def kill_a_busy_worker(fraction):
        fractions.append(fraction)
        if fraction >= 0.5 and not killed:
            busy = [address for address, tasks in client.processing().items() if tasks]
            if busy:
                killed.append(client.scheduler_info()["workers"][busy[0]]["name"])
                workers[killed[0]].kill()

    inventory = build_inventory(
        paths,
        OPTIONS,
        scheduler=client.scheduler.address,
        progress=kill_a_busy_worker,
        work_dir=tmp_path / "work",
    )
    assert workers[killed[0]].wait() != 0
    assert_same(inventory, alone)
    assert inventory.estimate.warnings == alone.estimate.warnings
    assert inventory.estimate.assumptions == alone.estimate.assumptions
    assert fractions == sorted(fractions)
    assert fractions[-1] == 1


@pytest.mark.process
def test_two_processes_need_no_dask(tmp_path, paths, alone, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert_same(build_inventory(paths, OPTIONS, workers=2, work_dir=tmp_path / "work"), alone)
    assert not any((tmp_path / "work").iterdir())
    with pytest.raises(InvalidInput, match=r"ecomarpol\[cluster\]"):
        build_inventory(paths, OPTIONS, scheduler="nothing://")


def test_every_task_is_safe_to_run_twice(paths, alone, monkeypatch):
    run = Workers.run

    def run_twice(*arguments):
        list(run(*arguments))
        return run(*arguments)

    monkeypatch.setattr(Workers, "run", run_twice)
    assert_same(build_inventory(paths, OPTIONS, workers=1), alone)


def test_a_cancelled_run_leaves_nothing(tmp_path, paths):
    def cancel(_fraction):
        raise FileNotFoundError

    with pytest.raises(FileNotFoundError):
        build_inventory(paths, OPTIONS, progress=cancel, workers=1, work_dir=tmp_path / "work")
    assert not any((tmp_path / "work").iterdir())


@pytest.mark.parametrize(
    ("version", "words"), [(workspace.VERSION, "cannot see"), ("0.0", "Install one version")]
)
def test_a_worker_that_is_not_set_up_says_so(tmp_path, version, words):
    elsewhere = workspace.Workspace(tmp_path / "unshared", OPTIONS, "en", version)
    with pytest.raises(InvalidInput, match=words), elsewhere.entered():
        pass


def test_a_work_folder_that_cannot_be_written_is_named(tmp_path, paths):
    with pytest.raises(InvalidInput, match=r"The work in .*absent failed"):
        build_inventory(paths, OPTIONS, work_dir=tmp_path / "absent")
