"""Two servers and a further worker on one data folder."""

import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager

import pytest
import requests

from ecomarpol.platform.server.serving import THREADS
from support.faults import Site, injected
from support.server import serving, wait_for

pytestmark = pytest.mark.process

HASTY_WORKER = """
from ecomarpol.platform.cli.main import main
from ecomarpol.platform.server import worker
worker.TIDY_EVERY_S = 0.1
main()
"""


@pytest.fixture(scope="module")
def faults(tmp_path_factory):
    with injected(tmp_path_factory.mktemp("faults")) as faults:
        yield faults


@pytest.fixture(scope="module")
def sites(tmp_path_factory, faults):
    """They start at once, on a folder that does not exist yet."""
    data_dir = tmp_path_factory.mktemp("shared") / "data"
    servers = [serving(tmp_path_factory.mktemp(name), "--data-dir", str(data_dir)) for name in "ab"]
    with ExitStack() as stack, ThreadPoolExecutor() as starters:
        yield [Site(server, data_dir) for server in starters.map(stack.enter_context, servers)]


@contextmanager
def further_worker(data_dir):
    command = [sys.executable, "-c", HASTY_WORKER, "worker", "--data-dir", str(data_dir)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as worker:
        try:
            assert worker.stdout.readline() == f"Running the jobs of {data_dir}\n"
            yield
        finally:
            worker.terminate()


def test_one_secret_and_one_log_in_hold_on_both(sites):
    assert [site.get("/api/v1/sync", as_admin=True).status_code for site in sites] == [200, 200]
    with requests.Session() as browser:
        browser.trust_env = False
        token = re.search(
            r'name="csrf_token" value="(.+?)"', browser.get(f"{sites[0].url}/admin").text
        )
        secret = (sites[0].data_dir / "admin-secret").read_text()
        assert browser.get(f"{sites[0].url}/api/v1/sync").status_code == 401
        browser.post(f"{sites[1].url}/admin/login", {"secret": secret, "csrf_token": token[1]})
        assert browser.get(f"{sites[0].url}/api/v1/sync").status_code == 200


def test_each_notices_what_the_other_changes(sites):
    one, other = sites
    for name in ("Oldest", "Newest"):
        assert one.import_layer("coves", name).ok
        assert one.import_currents("gulf", name).ok
        assert other.names_in("coves") == [name]
        assert name.encode() in other.get("/tiles/coves/0/0/0.mvt").content
        assert other.title_of_currents("gulf") == name
    assert one.ask("DELETE", "/api/v1/layers/coves", as_admin=True).ok
    assert other.get("/tiles/coves/0/0/0.mvt").status_code == 404
    track = one.send_log(route="tracks").headers["Location"]
    assert other.ask("DELETE", track).status_code == 204
    assert one.get(track).status_code == 404


def test_further_worker_spares_work_in_use_and_keeps_cleaning_up(sites, faults):
    one, other = sites
    expired = one.data_dir / "uploads" / one.send_log(route="tracks").json()["id"][:32]
    with ThreadPoolExecutor() as clients, faults.holding(r"stretches\.json$|\.gpkg$"):
        job, importing = one.start_job(), clients.submit(one.import_layer, "bays", "Bay")
        faults.held(2)
        with further_worker(one.data_dir):
            old = '{"format_version": 1, "expires_utc": "2000-01-01T00:00Z"}'
            (draft := expired / "draft").write_text(old)
            draft.replace(expired / "upload.json")
            wait_for(lambda: not expired.exists(), "a later clean-up")
        assert other.get(job).json()["status"] == "running"
    other.assert_done(job)
    assert importing.result().ok
    assert other.names_in("bays") == ["Bay"]


def test_map_answers_while_slow_requests_outnumber_the_threads(sites, faults):
    site, count = sites[0], sum(THREADS.values()) + 1
    with ThreadPoolExecutor(count) as clients:
        with faults.holding(r"uploads/[0-9a-f]{32}$"):
            slow = [clients.submit(site.send_log, route="tracks") for _ in range(count)]
            faults.held(THREADS["estimates"])
            for path in ("/", "/tiles/ports/5/18/12.mvt", "/healthz"):
                assert site.get(path).status_code == 200
            assert not any(one.done() for one in slow)
        assert [one.result().status_code for one in slow] == [201] * count
