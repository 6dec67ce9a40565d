"""`ecomarpol serve` as it really runs: waitress, and a worker in a process of its own."""

import http.client
import json
import subprocess
from urllib.parse import urlsplit

import pytest
from werkzeug.datastructures import FileStorage
from werkzeug.test import encode_multipart

from support.server import COMMAND, serving, wait_for
from support.voyages import FERRY, long_log

pytestmark = pytest.mark.process


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    options = ["--max-upload-mb", "20", "--trusted-proxies", "127.0.0.1"]
    with serving(tmp_path_factory.mktemp("site"), *options) as running:
        yield running


def ask(server, method, path, body=None, headers=None):
    connection = http.client.HTTPConnection(urlsplit(server.url).netloc)
    connection.request(method, path, body, headers or {})
    with connection.getresponse() as response:
        return response, json.loads(response.read())


def test_long_log_is_computed_by_the_worker_from_every_fix(server, tmp_path):
    (path := tmp_path / "long.nmea").write_bytes(long_log(144_001))
    with path.open("rb") as file:
        parts = {"log": FileStorage(file, "long.nmea"), "ship": json.dumps(FERRY)}
        boundary, body = encode_multipart(parts)
    headers = {"Content-Type": f"multipart/form-data; boundary={boundary}"}
    accepted, _ = ask(server, "POST", "/api/v1/voyages", body, headers)
    assert accepted.status == 202
    address = accepted.headers["Location"]
    wait_for(lambda: ask(server, "GET", address)[0].status != 202, "the job")
    track = ask(server, "GET", address)[1]["result"]["track"]
    assert (track["fixes"], track["distance_nm"]) == (144_001, pytest.approx(40 * 12))
    assert len(ask(server, "GET", f"{address}/stretches")[1]["lines"]) == 800


def test_upload_past_the_limit_is_refused_before_it_is_sent(server):
    response, problem = ask(server, "POST", "/api/v1/voyages", None, {"Content-Length": "30000000"})
    assert (response.status, response.headers["Content-Type"]) == (413, "application/problem+json")
    assert "20 MB" in problem["detail"]


def test_headers_of_a_trusted_proxy_reach_the_site(server):
    _, landing = ask(server, "GET", "/ogc/", None, {"X-Forwarded-Proto": "https"})
    assert landing["links"][0]["href"].startswith("https://")


def test_port_in_use_is_explained(server, tmp_path):
    options = ["--port", str(urlsplit(server.url).port), "--data-dir", str(tmp_path)]
    second = subprocess.run([*COMMAND, "serve", *options], capture_output=True, text=True)
    assert second.returncode == 2
    assert "Try another --host or --port" in second.stderr


def test_worker_ends_with_a_killed_server(tmp_path):
    command = [*COMMAND, "serve", "--port", "0", "--data-dir", str(tmp_path)]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        process.stdout.readline()
        # The worker inherits this pipe, so it closes only when both have ended.
        (stale := tmp_path / "uploads" / ("0" * 32)).mkdir()
        (stale / "upload.json").write_text('{"format_version":1,"expires_utc":"2000-01-01T00:00Z"}')
        wait_for(lambda: not stale.exists(), "the worker's first sweep")
        process.kill()
        process.communicate(timeout=30)
