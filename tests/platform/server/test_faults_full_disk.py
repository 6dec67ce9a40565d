"""A full disk. The system's limit on a file's size stands in for it, as it needs no root."""

import resource
from contextlib import contextmanager

import pytest

from support.faults import Site, injected, job_log, stored_files
from support.server import serving

pytestmark = pytest.mark.process


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("site")


@pytest.fixture(scope="module")
def faults(folder):
    with injected(folder) as faults:
        yield faults


@pytest.fixture(scope="module")
def site(folder, faults):
    with serving(folder) as server:
        site = Site(server, folder / "data")
        assert site.import_layer("coves", "Old").ok
        assert site.import_currents("gulf", "Old").ok
        site.voyage = site.send_log().headers["Location"]
        site.job = site.start_job()
        site.assert_done(site.job)
        yield site


@contextmanager
def files_limited(site, most_bytes):
    usual = resource.prlimit(site.process.pid, resource.RLIMIT_FSIZE)
    resource.prlimit(site.process.pid, resource.RLIMIT_FSIZE, (most_bytes, usual[1]))
    try:
        yield
    finally:
        resource.prlimit(site.process.pid, resource.RLIMIT_FSIZE, usual)


def assert_full(response):
    assert response.status_code == 507, response.text
    assert response.headers["Content-Type"] == "application/problem+json"
    assert "disk is full" in response.json()["detail"]


def send_in_chunks(site):
    kind = {"Content-Type": "multipart/form-data; boundary=b"}
    return site.ask("POST", "/api/v1/tracks", data=iter([job_log()] * 3), headers=kind)


def queue_job(site):
    return site.ask("POST", "/api/v1/tracks", data={"source": site.job.rpartition("/")[2]})


@pytest.mark.parametrize(
    ("most_bytes", "send"),
    [
        pytest.param(100_000, lambda site: site.send_log(job_log()), id="waitress starts to spool"),
        pytest.param(2_000_000, lambda site: site.send_log(job_log() * 20), id="it spools"),
        pytest.param(2_000_000, send_in_chunks, id="it spools chunks"),
        pytest.param(100_000, lambda site: site.send_log(job_log()[:200_000]), id="storing a log"),
        pytest.param(4096, lambda site: site.send_log(), id="storing a result"),
        pytest.param(4096, queue_job, id="queuing"),
        pytest.param(4096, lambda site: site.import_layer("coves", *["New"] * 500), id="its file"),
        pytest.param(20_000, lambda site: site.import_layer("coves", "New"), id="a layer's start"),
        pytest.param(
            150_000, lambda site: site.import_layer("coves", *["New"] * 8000), id="a layer's rows"
        ),
        pytest.param(4096, lambda site: site.import_currents("gulf", "New"), id="currents"),
        pytest.param(20_000, lambda site: site.get(f"{site.voyage}/legs.gpkg"), id="legs"),
        pytest.param(
            20_000, lambda site: site.get("/api/v1/layers/ports/export.gpkg"), id="export"
        ),
    ],
)
def test_write_with_no_room_is_refused_and_changes_nothing(site, most_bytes, send):
    before = stored_files(site.data_dir)
    with files_limited(site, most_bytes):
        assert_full(send(site))
    assert stored_files(site.data_dir) == before


def test_upload_goes_if_its_record_has_no_room(site, faults):
    before = stored_files(site.data_dir)
    with faults.no_room_for(r"state\.json"):
        assert_full(site.send_log())
    assert stored_files(site.data_dir) == before


def test_refusal_is_in_the_language_asked_for(site):
    with files_limited(site, 100_000):
        refusal = site.send_log(job_log(), headers={"Accept-Language": "el"})
    assert "δίσκος" in refusal.json()["detail"]


def test_job_with_no_room_for_its_result_says_so(site, faults):
    with faults.no_room_for(r"answer\.json"):
        assert_full(site.ended(site.start_job()))


def test_large_answers_need_no_room(site):
    assert site.import_layer("many", *["A long name " * 20] * 10_000).ok
    with files_limited(site, 4096):
        items = site.get("/ogc/collections/many/items?limit=10000", headers={"Accept-Encoding": ""})
        site.assert_done(site.job)
    assert len(items.content) > 2**21
    assert len(items.json()["features"]) == 10_000


def test_all_works_again_once_there_is_room(site):
    assert (site.names_in("coves"), site.title_of_currents("gulf")) == (["Old"], "Old")
    site.assert_done(queue_job(site).headers["Location"])
