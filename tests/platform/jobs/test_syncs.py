"""The command and the administrator's routes, on the loopback mocks."""

import json

import pytest
from click.testing import CliRunner

from ecomarpol.common.language import _, using_language
from ecomarpol.gis_layers.layers.store import LayerStore
from ecomarpol.platform.cli.main import main
from ecomarpol.platform.jobs.queue import Jobs
from ecomarpol.platform.server.app import create_app
from ecomarpol.platform.settings import Settings
from ecomarpol.platform.web.access import admin_secret
from support.services import mock_services

ROUTE = "/api/v1/sync"
SLICKS = {"sources": ["cerulean"]}
STOPPED_RUN_V1 = """{"format_version": 1, "status": "running", "asked_at": "2026-01-02T03:04:05Z",
  "area": [18.5, 34, 30, 42], "replace_imported": false, "outcomes": {
  "cerulean": {"status": "synced", "detail": "2 features stored.", "features": 2, "notes": []},
  "eea-natura": {"status": "running", "detail": "", "features": null, "notes": []}}}"""


@pytest.fixture(autouse=True)
def services(real_data, tmp_path, monkeypatch):
    monkeypatch.setenv("no_proxy", "*")
    with mock_services(real_data) as running:
        running.install(tmp_path)
        yield running


@pytest.fixture
def command(tmp_path):
    return lambda *words: CliRunner().invoke(
        main, ["layers", "sync", "--data-dir", str(tmp_path), *words]
    )


@pytest.fixture
def admin(tmp_path):
    client = create_app(Settings(data_dir=tmp_path)).test_client()
    client.environ_base["HTTP_AUTHORIZATION"] = f"Bearer {admin_secret(tmp_path)}"
    return client


def work_off(data_dir):
    (jobs := Jobs(data_dir)).resume()
    while task := jobs.huey.dequeue():
        jobs.huey.execute(task)


def test_the_command_goes_on_past_a_failure_and_exits_1(command, services, tmp_path):
    services.script("eea-natura", {"error": {"message": "Busy \x1b[2J"}})

    result = command("eea-natura", "slicks")

    assert result.exit_code == 1
    assert "eea-natura (natura-sites): failed. The service reports an error" in result.stdout
    assert "cerulean (slicks): synced. 2 features stored." in result.stdout
    assert "\x1b" not in result.stdout
    assert len(LayerStore(tmp_path).view()["slicks"].frame) == 2


def test_the_command_takes_an_area_and_a_file_of_sources(command, services, tmp_path):
    (own := tmp_path / "own.toml").write_text(
        f'[sources.cerulean]\nurl = "{services.url}/own/collections/public.slick_plus/items"'
    )

    result = command("cerulean", "--sources", str(own), "--area", "-3 35,5 1 36", "--json")

    assert result.exit_code == 0
    assert json.loads(result.stdout)["outcomes"]["cerulean"]["status"] == "empty"
    assert [one["bbox"] for one in services.asked["own"]] == ["-3,35.5,1,36"]


@pytest.mark.parametrize(
    ("words", "status", "said"),
    [
        (["--list"], 0, "ypen-natura (fills natura-sites, only when named)"),
        (["whales"], 2, "There is no source 'whales'"),
        (["--area", "1,2,3"], 2, "west,south,east,north"),
        (["--sources", "absent.toml"], 2, "cannot be read"),
    ],
)
def test_listing_and_bad_input_fetch_nothing(command, services, words, status, said):
    result = command(*words)
    assert (result.exit_code, said in result.output, services.asked) == (status, True, {})


def test_a_stranger_can_neither_start_nor_see_a_sync(admin, tmp_path):
    stranger = admin.application.test_client()
    assert stranger.post(ROUTE, json=SLICKS).status_code == 401
    assert stranger.get(ROUTE).status_code == 401
    with stranger.session_transaction() as session:
        session["is_admin"] = True
    assert stranger.post(ROUTE, json=SLICKS).status_code == 403  # no CSRF token
    assert admin.get(ROUTE).json["latest"] is None


def test_nothing_is_synced_unless_asked(admin, services, tmp_path, refused):
    refused(admin.post(ROUTE, json={}), "sources")
    refused(admin.post(ROUTE, json=SLICKS | {"area": "atlantis"}), "area")
    refused(admin.post(ROUTE, json=SLICKS | {"url": services.url}), "url")
    work_off(tmp_path)
    assert not services.asked


def test_a_bad_order_is_refused_in_the_language_of_the_request(admin):
    answer = admin.post(ROUTE, json={}, headers={"Accept-Language": "el"})
    with using_language("el"):
        assert answer.json["errors"] == [{"field": "sources", "message": _("Is required.")}]


def test_a_job_shows_its_progress_and_admits_no_second(admin, services, tmp_path):
    seen = []

    def look():
        seen.extend([admin.get(ROUTE).json["latest"], admin.post(ROUTE, json=SLICKS).status_code])

    services.script("eea-bathing", None, look)
    started = admin.post(ROUTE, json={"sources": ["bathing-waters", "slicks"]})
    assert (started.status_code, started.json["latest"]["status"]) == (202, "queued")

    work_off(tmp_path)

    midway, second_start = seen  # and so it ran once, though `resume` queued it again
    assert midway["outcomes"]["eea-bathing"]["detail"] == "120 rows read."
    assert (midway["outcomes"]["cerulean"]["status"], second_start) == ("waiting", 409)
    ended = admin.get(ROUTE).json["latest"]
    assert [one["features"] for one in ended["outcomes"].values()] == [130, 2]


def test_a_sync_whose_process_died_is_shown_as_stopped(admin, tmp_path):
    (tmp_path / "sync.json").write_text(STOPPED_RUN_V1)
    run = admin.get(ROUTE).json["latest"]
    assert run["status"] == "done"
    assert [one["status"] for one in run["outcomes"].values()] == ["synced", "failed"]


def test_the_state_of_a_newer_release_is_ignored(admin, tmp_path):
    (tmp_path / "sync.json").write_text(STOPPED_RUN_V1.replace('version": 1', 'version": 2'))
    assert admin.get(ROUTE).json["latest"] is None


@pytest.mark.parametrize("is_replaced", [True, False])
def test_the_choice_to_replace_imported_layers_reaches_the_run(admin, command, is_replaced):
    queued = admin.post(ROUTE, json=SLICKS | {"replace_imported": is_replaced}).json["latest"]
    done = json.loads(command("cerulean", "--json", *["--replace-imported"] * is_replaced).stdout)
    assert [queued["replace_imported"], done["replace_imported"]] == [is_replaced] * 2
