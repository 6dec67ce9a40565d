"""The folder's format version, and its clean-up."""

import json
import os
import shutil
import subprocess
import time
from pathlib import Path

import click
import pytest
from click.testing import CliRunner

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.storage import scratch_folder
from ecomarpol.platform.cli.main import main
from ecomarpol.platform.jobs.queue import Jobs
from ecomarpol.platform.server.app import create_app
from ecomarpol.platform.server.process import clean_up
from ecomarpol.platform.settings import Settings
from ecomarpol.sample_nmea import SAMPLES
from support.netcdf import east_m_s, north_m_s
from support.server import COMMAND, PATIENCE_S

SAMPLE = next(iter(SAMPLES.values()))
ARGUMENTS = {
    "backup": ["backup.zip"],
    "currents import": ["points.csv"],
    "currents list": [],
    "currents remove": ["synthetic"],
    "currents sync": [],
    "estimate": [],
    "fleet": ["points.csv"],
    "inventory": ["points.csv", "--out", "grid.gpkg"],
    "layers export": ["invented", "out.geojson"],
    "layers import": ["points.csv", "--id", "points"],
    "layers list": [],
    "layers remove": ["invented"],
    "layers sync": ["--list"],
    "voyage": [str(SAMPLE.log_path), "--ship", str(SAMPLE.ship_path)],
}
AS_PROCESSES = {"serve": ["--port", "0"], "worker": []}
ONLY_FOR_EMPTY_FOLDERS = {"restore"}


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(Path(__file__).parents[1] / "data_folder_v1", tmp_path / "data")


def snapshot(folder):
    return {path: path.stat().st_mtime_ns for path in (folder, *folder.rglob("*"))}


def commands_with_a_data_folder(group, words=()):
    for name, command in group.commands.items():
        if isinstance(command, click.Group):
            yield from commands_with_a_data_folder(command, (*words, name))
        elif any("--data-dir" in one.opts for one in command.params):
            yield " ".join([*words, name])


def test_every_command_with_a_data_folder_is_tried():
    assert set(commands_with_a_data_folder(main)) == {
        *ARGUMENTS,
        *AS_PROCESSES,
        *ONLY_FOR_EMPTY_FOLDERS,
    }


def run_apart(words):
    ran = subprocess.run([*COMMAND, *words], capture_output=True, text=True, timeout=PATIENCE_S)
    return ran.returncode, ran.stderr


def run_here(words):
    ran = CliRunner().invoke(main, words)
    return ran.exit_code, ran.stderr


@pytest.mark.parametrize(
    "command", [*ARGUMENTS, *(pytest.param(one, marks=pytest.mark.process) for one in AS_PROCESSES)]
)
def test_newer_folder_is_refused_untouched(folder, command, monkeypatch):
    monkeypatch.chdir(folder.parent)
    Path("points.csv").write_text("name,lon,lat\nA,24.5,37.5\n")
    (folder / "format.json").write_text('{"format_version": 2}')
    (folder / "layers" / "writing-abandoned").mkdir()
    before = snapshot(folder)
    words = [*command.split(), *(ARGUMENTS | AS_PROCESSES)[command], "--data-dir", str(folder)]
    status, complaint = (run_apart if command in AS_PROCESSES else run_here)(words)
    assert status == 2
    assert "has format 2, from a newer release" in complaint
    assert snapshot(folder) == before


@pytest.mark.parametrize(
    ("marker", "words"),
    [('{"format_version": 2}', "newer"), ("", "damaged"), ('{"format_version": "1"}', "damaged")],
)
def test_application_refuses_a_format_that_it_does_not_know(folder, marker, words):
    (folder / "format.json").write_text(marker)
    before = snapshot(folder)
    with pytest.raises(InvalidInput, match=words):
        create_app(Settings(data_dir=folder))
    assert snapshot(folder) == before


@pytest.mark.parametrize("has_marker", [True, False])
def test_folder_of_format_1_opens(folder, has_marker):
    marker = folder / "format.json"
    assert json.loads(marker.read_text()) == {"format_version": 1}
    if not has_marker:
        marker.unlink()
    client = create_app(Settings(data_dir=folder)).test_client()
    assert json.loads(marker.read_text()) == {"format_version": 1}
    assert "Invented site" in client.get("/ogc/collections/invented/items").text
    series = client.get("/api/v1/currents/synthetic/series?lon=24&lat=37").json
    assert series["east_m_s"][0] == pytest.approx(east_m_s(24, 37), abs=1e-3)
    assert series["north_m_s"][0] == pytest.approx(north_m_s(24, 37), abs=1e-3)


def made(path, age_h=0, text=""):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    for one in (path, path.parent):
        os.utime(one, (time.time() - age_h * 3600,) * 2)
    return path


def test_clean_up_takes_all_that_is_left_over_and_nothing_else(folder):
    (result,) = folder.glob("uploads/*/results/*")
    stored = [path for path in folder.rglob("*") if path.is_file()]
    until = '{{"format_version": {}, "expires_utc": "{}-01-01T00:00Z"}}'.format
    kept = [
        made(folder / "imports" / ("a" * 32) / "previewed.csv", age_h=23),
        made(result / ".state.json.1.partial"),
        made(folder / "uploads" / ("1" * 32) / "upload.json", text=until(1, 2200)),
        made(folder / "uploads" / ("2" * 32) / "upload.json", 99, until(2, 2000)),
        made(folder / "uploads" / ("3" * 32) / "upload.json", 99, "damaged"),
        made(folder / "uploads" / ".DS_Store", 99),
    ]
    parents = ("tmp", "imports", "uploads", "layers", "currents", "inventories")
    gone = [
        *(made(folder / name / "writing-killed" / "half").parent for name in parents),
        made(folder / "uploads" / "deleted-killed" / "log").parent,
        made(folder / "uploads" / ("4" * 32) / "upload.json", text=until(1, 2000)).parent,
        made(folder / "uploads" / ("5" * 32) / "upload.json", 2, until(1, 2200)).parent,
        made(folder / "imports" / ("b" * 32) / "never-confirmed.csv", age_h=25).parent,
        made(folder / "tmp" / "stray", age_h=25),
        made(result / ".answer.json.2.partial", age_h=2),
        made(folder / ".sync.json.3.partial", age_h=2),
    ]
    with scratch_folder(folder / "tmp") as in_use:
        kept.append(made(in_use / "of-a-long-running-server", age_h=99))
        clean_up(folder)
        assert [path for path in stored + kept if not path.exists()] == []
    assert [path for path in gone if path.exists()] == []


def test_damaged_result_does_not_keep_a_lost_job_from_resuming(folder):
    (result,) = folder.glob("uploads/*/results/*")
    for digit in "0f":
        made(result.with_name(digit * 16) / "state.json", text="damaged")
    (result / "state.json").write_text('{"status": "queued"}')
    (jobs := Jobs(folder)).resume()
    assert [task.args for task in jobs.huey.pending()] == [(result.parents[1].name + result.name,)]
