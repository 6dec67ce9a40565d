"""A restored backup on gunicorn and `ecomarpol worker`, set up by variables alone."""

import os
import re
import subprocess
import sys
from contextlib import ExitStack

import pytest
import requests

from ecomarpol.platform.cli.backup_archive import restore_backup, write_backup
from ecomarpol.platform.server.app import create_app
from ecomarpol.platform.settings import Settings
from ecomarpol.platform.web.access import admin_secret
from support.server import COMMAND, PATIENCE_S, wait_for

pytestmark = pytest.mark.process

GUNICORN = [
    *(sys.executable, "-m", "gunicorn", "ecomarpol.platform.server.wsgi:app"),
    *("--bind=127.0.0.1:0", "--threads=8", "--forwarded-allow-ips=", "--no-control-socket"),
]


def environment(**settings):
    return os.environ | {f"ECOMARPOL_{name.upper()}": str(one) for name, one in settings.items()}


def test_restored_site_runs_and_its_log_holds_no_secret(post, tmp_path):
    old, new, log = tmp_path / "old", tmp_path / "new", tmp_path / "log"
    waiting = post(client=create_app(Settings(data_dir=old, max_inline_bytes=0)).test_client())
    assert waiting.status_code == 202
    write_backup(old, tmp_path / "site.zip")
    restore_backup(tmp_path / "site.zip", new)
    variables = environment(
        data_dir=new,
        public_url="https://port.example/sea",
        trusted_proxies="127.0.0.1",
        log_level="info",
    )
    with ExitStack() as stack:
        output = stack.enter_context(log.open("a"))
        for command in ([*GUNICORN, "--workers=2", "--access-logfile=-"], [*COMMAND, "worker"]):
            process = subprocess.Popen(
                command, cwd=tmp_path, env=variables, stdout=output, stderr=output
            )
            stack.enter_context(process)
            stack.callback(process.terminate)
        site = wait_for(lambda: re.search(r"Listening at: (\S+)", log.read_text()), "gunicorn")[1]

        def get(path):
            headers = {"X-Forwarded-For": "192.0.2.7", "Authorization": f"Bearer {secret}"}
            with requests.Session() as session:
                session.trust_env = False
                return session.get(f"{site}/sea{path}", headers=headers, timeout=PATIENCE_S)

        secret = admin_secret(old)
        wait_for(lambda: get(waiting.location).status_code != 202, "the job")
        assert "air_emissions" in get(waiting.location).json()["result"]
        assert get("/ogc/").json()["links"][0]["href"] == "https://port.example/sea/ogc/"
        assert get("/api/v1/sync").status_code == 200

        [answer] = new.glob("uploads/*/results/*/answer.json")
        answer.unlink()
        answer.mkdir()  # so that an error names the result's address and its folder
        assert get(waiting.location).status_code == 500

    text = log.read_text()
    assert re.search(r"INFO 192\.0\.2\.7 GET /api/v1/voyages/<id> 200 \d+ ms", text)
    assert "Exception on /api/v1/voyages/[hidden]" in text
    assert "uploads/[hidden]/results" in text
    assert "GET /sea/api/v1/voyages/[hidden] HTTP" in text  # gunicorn's own
    assert waiting.json["id"][:32] not in text
    assert secret not in text


def test_bad_setting_stops_gunicorn_with_its_reason(tmp_path):
    variables = environment(data_dir=tmp_path, keep_days="week")
    ended = subprocess.run(
        GUNICORN, cwd=tmp_path, env=variables, capture_output=True, text=True, timeout=PATIENCE_S
    )
    assert ended.returncode != 0
    assert "ECOMARPOL_KEEP_DAYS cannot be “week”" in ended.stderr
    assert "Traceback" not in ended.stderr
