"""The queue, with this process standing in for the worker."""

import pickle

import pytest
from huey.registry import Message

from ecomarpol.platform.jobs import voyages
from ecomarpol.platform.jobs.queue import Jobs
from ecomarpol.platform.jobs.syncs import Syncs
from ecomarpol.platform.server.app import create_app
from ecomarpol.platform.settings import Settings
from ecomarpol.platform.store import job
from ecomarpol.platform.store.job import State
from support.voyages import long_log


@pytest.fixture
def client(tmp_path):
    return create_app(Settings(data_dir=tmp_path, max_inline_bytes=0)).test_client()


@pytest.fixture
def jobs(tmp_path):
    return Jobs(tmp_path)


def run_queue(jobs):
    while task := jobs.huey.dequeue():
        jobs.huey.execute(task)


def test_job_is_pending_then_gives_its_result_at_the_same_address(client, post, jobs):
    accepted = post()
    assert (accepted.status_code, accepted.json["status"]) == (202, "queued")
    assert client.get(accepted.location).status_code == 202
    assert client.get(f"{accepted.location}/legs.csv").status_code == 409
    run_queue(jobs)
    done = client.get(accepted.location)
    assert done.status_code == 200
    assert done.json["result"]["track"]["distance_nm"] == pytest.approx(0.2)
    assert client.delete(accepted.json["links"]["job"]).status_code == 409


def test_failed_job_says_why(client, post, jobs, refused):
    accepted = post(log="Dear captain,")
    run_queue(jobs)
    assert "No track was found in voyage.nmea" in refused(client.get(accepted.location), "log")


def test_progress_rises_through_reading_and_computing(client, post, jobs, monkeypatch):
    states, set_state = [], voyages.Record.set_state
    monkeypatch.setattr(job, "_REPORT_EVERY_S", 0)
    monkeypatch.setattr(
        voyages.Record, "set_state", lambda *a: [states.append(a[1]), set_state(*a)]
    )
    post(log=long_log(70_000))
    run_queue(jobs)
    progress = [state.progress for state in states]
    assert progress == sorted(progress)
    assert any(0 < value < 0.7 for value in progress)
    assert any(0.7 < value < 1 for value in progress)


def test_cancelling_stops_running_work_and_removes_the_log(
    client, post, jobs, monkeypatch, tmp_path
):
    accepted, read_logs, finished = post(), voyages.read_logs, []

    def cancel_midway(*arguments):
        assert client.delete(accepted.json["links"]["job"]).status_code == 204
        finished.append(read_logs(*arguments))

    monkeypatch.setattr(voyages, "read_logs", cancel_midway)
    run_queue(jobs)
    assert not finished
    assert client.get(accepted.location).status_code == 404
    assert not list((tmp_path / "uploads").iterdir())


def test_cancelling_spares_other_results_of_the_log(client, post, jobs):
    track = post("tracks")
    run_queue(jobs)
    client.delete(post(log=None, source=track.json["id"]).json["links"]["job"])
    run_queue(jobs)
    assert client.get(track.location).json["track"]["fixes"] == 2


def test_job_whose_process_died_says_so(client, post, jobs):
    accepted = post()
    record = jobs.store.record(accepted.json["id"])
    record.set_state(State(status="running"))
    with record.lock():
        assert client.get(accepted.location).status_code == 202
    assert "stopped" in client.get(accepted.location).json["detail"]


def test_job_lost_from_the_queue_is_resumed(client, post, jobs):
    accepted = post()
    jobs.huey.dequeue()
    jobs.resume()
    run_queue(jobs)
    assert client.get(accepted.location).status_code == 200


@pytest.mark.parametrize(
    ("stored_name", "arguments", "owner", "method"),
    [
        ("ecomarpol.platform.jobs.queue.run", ("an id",), Jobs, "_run_by_id"),
        ("ecomarpol.platform.sync.runs.sync", (), Syncs, "run_queued"),
        ("ecomarpol.platform.jobs.queue.inventory", ("an id",), Jobs, "_run_inventory"),
    ],
)
def test_task_that_the_first_release_queued_still_runs(
    tmp_path, monkeypatch, stored_name, arguments, owner, method
):
    calls = []
    monkeypatch.setattr(owner, method, lambda _self, *given: calls.append(given))
    jobs = Jobs(tmp_path)
    jobs.huey.storage.enqueue(pickle.dumps(Message("1", stored_name, args=arguments, kwargs={})))
    run_queue(jobs)
    assert calls == [arguments]
