"""SIGKILL at the worst moment: when all is written, and not yet in place."""

import socket
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace
from urllib.parse import urlsplit

import psutil
import pytest
import requests

from support.faults import Site, injected, stored_files
from support.server import serving, wait_for

pytestmark = pytest.mark.process

UPLOAD, IMPORT, JOB = r"uploads/[0-9a-f]{32}$", r"\.gpkg$|\.currents$", r"stretches\.json$"


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def kill_worker_in_a_job(site, faults):
    with faults.holding(JOB):
        job = site.start_job()
        faults.kill_held()
        return site.ended(job)


def kill_server_in_everything(site, faults, seen):
    address = urlsplit(site.url)
    with ThreadPoolExecutor() as clients, faults.holding(JOB):
        seen.running = [site.start_job(), site.start_job()]
        (worker,) = map(psutil.Process, faults.held(2))
        seen.waiting = site.start_job()
        seen.uploads = set((site.data_dir / "uploads").iterdir())
        with (
            faults.holding(f"{JOB}|{UPLOAD}|{IMPORT}"),
            socket.create_connection((address.hostname, address.port)) as half_sent,
        ):
            head = b"POST /api/v1/tracks HTTP/1.1\r\nHost: a\r\nContent-Length: 9000000\r\n\r\n"
            half_sent.sendall(head + bytes(4_000_000))
            cut_short = [
                clients.submit(site.send_log),
                clients.submit(site.import_layer, "coves", "New"),
                clients.submit(site.import_currents, "gulf", "New"),
            ]
            faults.held(5)
            site.process.kill()
            wait_for(lambda: has_ended(worker), "the worker to end with its server")
    assert all(isinstance(one.exception(), requests.ConnectionError) for one in cut_short)


@pytest.fixture(scope="module")
def seen(tmp_path_factory):
    """A site that was killed in the middle of all kinds of work, and started again."""
    folder = tmp_path_factory.mktemp("site")
    seen = SimpleNamespace()
    with injected(folder) as faults:
        with serving(folder) as server:
            site = Site(server, folder / "data")
            seen.voyage = site.send_log().json()
            assert site.import_layer("coves", "Old", "Older").ok
            assert site.import_currents("gulf", "Old").ok
            seen.acknowledged = stored_files(site.data_dir)
            seen.job_of_killed_worker = kill_worker_in_a_job(site, faults)
            kill_server_in_everything(site, faults, seen)
        seen.left_over = set(site.data_dir.glob("*/writing-*"))
        with serving(folder) as server:
            seen.site = Site(server, folder / "data")
            yield seen


def test_job_of_a_killed_worker_says_so_without_a_restart(seen):
    assert seen.job_of_killed_worker.status_code == 500
    assert "stopped during this work" in seen.job_of_killed_worker.json()["detail"]


def test_all_that_was_acknowledged_is_whole(seen):
    assert {path: path.read_bytes() for path in seen.acknowledged} == seen.acknowledged
    voyage = seen.site.get(seen.voyage["links"]["self"]).json()
    assert voyage == seen.voyage
    assert voyage["result"]["track"]["distance_nm"] == pytest.approx(0.2)  # a minute at 12 kn


def test_killed_imports_leave_the_old_data(seen):
    assert seen.site.names_in("coves") == ["Old", "Older"]
    assert seen.site.title_of_currents("gulf") == "Old"


def test_running_jobs_say_that_they_failed(seen):
    for job in seen.running:
        assert "stopped during this work" in seen.site.get(job).json()["detail"]
        assert seen.site.get(f"{job}/stretches").status_code == 409


def test_waiting_job_runs(seen):
    seen.site.assert_done(seen.waiting)


def test_nothing_stays_of_the_killed_upload_and_imports(seen):
    assert {path.parent.name for path in seen.left_over} == {"tmp", "uploads", "layers", "currents"}
    assert not any(path.exists() for path in seen.left_over)
    assert set((seen.site.data_dir / "uploads").iterdir()) == seen.uploads


def test_imports_work_again(seen):
    assert seen.site.import_layer("bays", "New").ok
    assert seen.site.names_in("bays") == ["New"]
