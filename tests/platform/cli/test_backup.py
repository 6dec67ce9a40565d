"""`ecomarpol backup` and `ecomarpol restore`."""

import json
import shutil
from zipfile import ZipFile

import pytest
from click.testing import CliRunner

from ecomarpol.gis_layers.layers.store import LayerStore
from ecomarpol.platform.cli.backup_archive import MANIFEST
from ecomarpol.platform.cli.main import main
from ecomarpol.platform.jobs.queue import Jobs
from ecomarpol.platform.jobs.voyages import run_record
from ecomarpol.platform.server.app import create_app
from ecomarpol.platform.settings import Settings
from ecomarpol.platform.web.access import admin_secret
from support.layers import AROUND_BASE_TRACK, put_areas


def run(command, file, data_dir):
    return CliRunner().invoke(main, [command, str(file), "--data-dir", str(data_dir)])


def refusal(command, file, data_dir):
    result = run(command, file, data_dir)
    assert result.exit_code == 2, result.output
    return result.stderr


def site(data_dir, **settings):
    return create_app(Settings(data_dir=data_dir, **settings)).test_client()


def restored_copy(data_dir, tmp_path):
    for command, folder in (("backup", data_dir), ("restore", tmp_path / "new")):
        result = run(command, tmp_path / "site.zip", folder)
        assert result.exit_code == 0, result.output
    return tmp_path / "new"


def archive_of(path, files, format_version=1):
    told = {"format_version": format_version, "release": "0.1.0", "made_utc": "2025-01-01T00:00Z"}
    with ZipFile(path, "w") as archive:
        for name, text in files.items():
            archive.writestr(f"data/{name}", text)
        archive.writestr(MANIFEST, json.dumps(told | {"files": list(files)}))
    return path


def during_copy(monkeypatch, name, action):
    """Do something once, right after the first file of that name is copied."""
    copy, waiting = shutil.copyfileobj, [action]

    def copy_and_act(source, *rest):
        copy(source, *rest)
        if waiting and str(source.name).endswith(name):
            waiting.pop()()

    monkeypatch.setattr(shutil, "copyfileobj", copy_and_act)


def test_restored_site_has_the_results_layers_and_secret(client, data_dir, post, tmp_path):
    made = post(name="ημερολόγιο.lock")  # a name that would be skipped, were it the site's own
    put_areas(LayerStore(data_dir), "range", {"Zephyrion": AROUND_BASE_TRACK}, is_private=True)
    (ais := data_dir / "inventories" / ("0" * 16) / "input" / "ais.csv").parent.mkdir(parents=True)
    ais.touch()
    again = site(new := restored_copy(data_dir, tmp_path))

    assert again.get(made.location).json == made.json
    legs = made.json["links"]["legs_csv"]  # computed again from the stored log
    assert again.get(legs).text == client.get(legs).text
    admin = {"Authorization": f"Bearer {admin_secret(data_dir)}"}
    assert "Zephyrion" in again.get("/ogc/collections/range/items", headers=admin).text
    assert again.get("/ogc/collections/range/items").status_code == 404
    for private in (tmp_path / "site.zip", new / "admin-secret", new / "uploads"):
        assert private.stat().st_mode & 0o077 == 0
    with ZipFile(tmp_path / "site.zip") as archive:
        assert not [name for name in archive.namelist() if name.endswith(("queue.db", "ais.csv"))]


def test_job_that_ends_during_the_backup_is_computed_again(post, tmp_path, monkeypatch):
    made = post(client=site(old := tmp_path / "old", max_inline_bytes=0))
    during_copy(
        monkeypatch, "order.json", lambda: run_record(Jobs(old).store.record(made.json["id"]))
    )
    jobs = Jobs(new := restored_copy(old, tmp_path))
    assert Jobs(old).store.record(made.json["id"]).state.status == "done"
    jobs.resume()
    jobs.huey.execute(jobs.huey.dequeue())
    assert "air_emissions" in site(new).get(made.location).json["result"]


def test_result_deleted_during_the_backup_is_not_half_restored(post, tmp_path, monkeypatch):
    made = post(client=(running := site(tmp_path / "old")))
    during_copy(monkeypatch, "state.json", lambda: running.delete(made.location))
    assert not list(restored_copy(tmp_path / "old", tmp_path).glob("uploads/*"))


def test_backup_replaces_only_a_backup_and_only_from_a_data_folder(client, data_dir, tmp_path):
    (other := tmp_path / "notes.txt").write_text("mine")
    assert "is not a backup" in refusal("backup", other, data_dir)
    assert other.read_text() == "mine"
    assert "outside the data folder" in refusal("backup", data_dir / "a.zip", data_dir)
    assert "There is no folder" in refusal("backup", tmp_path / "no" / "a.zip", data_dir)
    assert "is not a data folder" in refusal("backup", data_dir / "a.zip", tmp_path)
    assert run("backup", archive_of(tmp_path / "a.zip", {}), data_dir).exit_code == 0


def test_restore_leaves_a_folder_in_use_alone(tmp_path):
    archive = archive_of(tmp_path / "a.zip", {"admin-secret": "other"})
    secret = admin_secret(tmp_path / "data")
    assert "is not empty" in refusal("restore", archive, tmp_path / "data")
    assert admin_secret(tmp_path / "data") == secret


@pytest.mark.parametrize(("of_archive", "of_folder"), [(2, 1), (1, 2)])
def test_newer_format_is_refused(tmp_path, of_archive, of_folder):
    files = {"format.json": json.dumps({"format_version": of_folder})}
    archive = archive_of(tmp_path / "a.zip", files, format_version=of_archive)
    assert "Upgrade ecomarpol" in refusal("restore", archive, tmp_path / "data")
    assert not list(tmp_path.glob("data/*"))


@pytest.mark.parametrize("name", ["../../out", "layers/../../../out", "..\\out", "{}/out", "C:out"])
def test_path_that_leads_outside_is_refused(tmp_path, name):
    archive = archive_of(tmp_path / "a.zip", {"admin-secret": "x", name.format(tmp_path): "x"})
    assert "leads outside" in refusal("restore", archive, tmp_path / "data")
    assert list(tmp_path.iterdir()) == [archive]


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: data[: len(data) // 2],
        lambda data: data.replace(b"second", b"secund"),
        lambda data: data.replace(MANIFEST.encode(), MANIFEST.upper().encode()),
    ],
    ids=["cut short", "one byte changed", "another ZIP"],
)
def test_damaged_backup_restores_nothing(tmp_path, damage):
    archive = archive_of(tmp_path / "a.zip", {"a": "first", "b": "second"})
    archive.write_bytes(damage(archive.read_bytes()))
    assert "is damaged, or is not" in refusal("restore", archive, tmp_path / "data")
    assert not list(tmp_path.glob("data/*"))
