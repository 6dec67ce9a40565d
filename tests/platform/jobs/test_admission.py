import io

import pytest

from ecomarpol.platform.jobs import queue
from ecomarpol.platform.jobs.queue import Jobs
from ecomarpol.platform.server.app import create_app
from ecomarpol.platform.settings import Settings
from support.logs import BASE, as_bytes


@pytest.fixture
def send(tmp_path, monkeypatch):
    """Queue a job from an address, where one client may have one and all together four."""
    monkeypatch.setattr(queue, "MAX_JOBS_OF_CLIENT", 1)
    monkeypatch.setattr(queue, "MAX_JOBS", 4)
    client = create_app(Settings(data_dir=tmp_path, max_inline_bytes=0)).test_client()
    return lambda address: (
        client.post(
            "/api/v1/tracks",
            data={"log": (io.BytesIO(as_bytes(BASE)), "a.nmea")},
            environ_base={"REMOTE_ADDR": address},
        ).status_code
    )


def test_clients_are_counted_apart_until_the_queue_is_full(send):
    expected = {
        "192.0.2.1": 202,
        "::ffff:192.0.2.1": 429,
        "::ffff:192.0.2.2": 202,
        "2001:db8:0:1::1": 202,
        "2001:db8:0:1::2": 429,
        "2001:db8:0:2::1": 202,
        "192.0.2.3": 429,
    }
    assert {address: send(address) for address in expected} == expected


def test_no_address_is_stored_and_a_finished_job_leaves_no_trace_of_it(send, tmp_path):
    assert [send("192.0.2.1"), send("192.0.2.1")] == [202, 429]
    for path in filter(lambda path: path.is_file(), tmp_path.rglob("*")):
        assert b"192.0.2.1" not in bytes(path) + path.read_bytes()

    queue = Jobs(tmp_path).huey
    queue.execute(queue.dequeue())
    assert list((tmp_path / "admitted").iterdir()) == []
    assert send("192.0.2.1") == 202
