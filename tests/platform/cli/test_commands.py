import errno
import json
import os
import subprocess
import sys

import pytest
from click.testing import CliRunner

from ecomarpol.estimators import ESTIMATORS
from ecomarpol.estimators.footprint.voyage import VoyagePass
from ecomarpol.gis_layers.layers.store import LayerStore
from ecomarpol.platform.cli.main import main
from ecomarpol.platform.reports import runs
from ecomarpol.platform.reports.wording import duration, number
from ecomarpol.sample_nmea import SAMPLES
from support.logs import BASE, BASE_CSV, as_bytes, timed_report
from support.server import COMMAND
from support.voyages import FERRY, REAL_LOGS, assert_in_accept_range


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    contents = {
        "base.nmea": BASE,
        "base.csv": BASE_CSV,
        "bare.csv": BASE_CSV[1:],
        "two.ais": [timed_report(minute, mmsi=237000001 + n) for minute in (0, 1) for n in (0, 1)],
        "ship.json": json.dumps(FERRY),
        "small.toml": '[ship]\nship_type = "tug"\nsize = -1',
    }
    for name, content in contents.items():
        (tmp_path / name).write_bytes(as_bytes(content))


def run(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


def answer(*arguments):
    result = run(*arguments, "--json")
    assert (result.exit_code, result.stderr) == (0, "")
    return json.loads(result.stdout)


def test_help_does_not_import_the_scientific_stack():
    command = [sys.executable, "-X", "importtime", *COMMAND[1:], "voyage", "--help"]
    result = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "--ship" in result.stdout
    assert not [name for name in ("numpy", "pydantic", "flask") if name in result.stderr]


@pytest.mark.parametrize("log", [["base.nmea"], ["bare.csv", "--columns", "time,lat,lon,sog"]])
def test_track_gives_the_promised_names(log):
    expected = {
        "fixes": 2,
        "first_utc": "2024-06-01T12:00:00Z",
        "last_utc": "2024-06-01T12:01:00Z",
        "covered_s": 60,
        "distance_nm": pytest.approx(0.2),
        "speed2_kn2h": pytest.approx(2.4),
        "dropped": {},
        "warnings": [],
    }
    track = answer("track", *log)
    assert {name: track[name] for name in expected} == expected


def test_reading_options_take_effect():
    options = ["--vessel", "237000002", "--date", "2020-02-03", "--max-gap", "30"]
    track = answer("track", "two.ais", *options)
    assert (track["vessel"]["id"], track["covered_s"]) == ("237000002", 0)
    assert track["first_utc"] == "2020-02-03T12:00:00Z"


@pytest.mark.parametrize("name", REAL_LOGS)
def test_real_log_gives_a_footprint(real_data, name):
    result = answer("voyage", real_data / "nmea" / name, "--ship", "ship.json")["result"]
    assert_in_accept_range(result["track"], real_data, name)
    assert {name.replace("_", "-") for name in result} >= {"air-emissions", "bilge", "grey-water"}
    assert result["air_emissions"]["co2_kg"] > 0


def test_voyage_for_a_person_flags_what_is_synthetic_and_unconfirmed():
    sample = SAMPLES["ferry"]
    text = run("voyage", sample.log_path, "--ship", sample.ship_path).stdout
    for words in ("Distance", "Fuel and emissions", "Assumptions", "unconfirmed", "Synthetic"):
        assert words in text


@pytest.mark.parametrize(
    ("name", "start"),
    [("legs.CSV", "start_utc,"), ("legs.geojson", '{"type":"Feat'), ("all.json", '{\n  "result"')],
)
def test_out_follows_the_suffix(tmp_path, name, start):
    answer("voyage", "base.nmea", "--ship", "ship.json", "--out", name)
    assert (tmp_path / name).read_text().startswith(start)


def calls_of(monkeypatch, owner, name):
    calls, real = [], getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *given: calls.append(given) or real(*given))
    return calls


@pytest.mark.parametrize("name", ["legs.csv", "legs.geojson", "legs.gpkg"])
def test_legs_and_totals_come_from_one_pass(monkeypatch, name):
    expected = answer("voyage", "base.nmea", "--ship", "ship.json")
    passes = calls_of(monkeypatch, VoyagePass, "tables")
    assert answer("voyage", "base.nmea", "--ship", "ship.json", "--out", name) == expected
    assert len(passes) == 1


def test_file_and_terminal_share_one_report(tmp_path, monkeypatch):
    (tmp_path / "in.json").write_text(json.dumps(ESTIMATORS["bilge"].example))
    alone = run("estimate", "bilge", "in.json").stdout
    made = calls_of(monkeypatch, runs, "report_of")
    assert run("estimate", "bilge", "in.json", "--out", "bilge.xlsx").stdout == alone
    assert len(made) == 1


def test_read_only_data_folder_is_named(tmp_path, monkeypatch):
    def refuse(*_given):
        raise OSError(errno.EROFS, "Read-only file system")

    monkeypatch.setattr(LayerStore, "remove", refuse)
    result = run("layers", "remove", "survey", "--data-dir", tmp_path)
    assert result.exit_code == 2
    assert f"{tmp_path} cannot be used: Read-only file system" in result.stderr


@pytest.mark.parametrize("name", ESTIMATORS)
def test_estimate_runs_each_example(tmp_path, name):
    estimator = ESTIMATORS[name]
    (tmp_path / "in.json").write_text(json.dumps(estimator.example))
    expected = estimator.run(estimator.example).model_dump(mode="json")
    assert answer("estimate", name, "in.json") == expected
    assert estimator.title in run("estimate", name, "in.json").stdout
    assert name in run("estimate").stdout


def test_estimate_takes_a_log(tmp_path):
    (tmp_path / "in.json").write_text(json.dumps({"ship": FERRY}))
    result = answer("estimate", "air-emissions", "in.json", "--log", "base.nmea")["result"]
    assert result["hours"] == pytest.approx(1 / 60)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("track absent.log", "absent.log cannot be read"),
        (
            "track two.ais",
            "237000001 (2 fixes); 237000002 (2 fixes).\nThe option for this is --vessel",
        ),
        ("track bare.csv", "--columns"),
        ("track base.nmea --max-gap soon", "--max-gap"),
        ("voyage base.nmea --ship absent.json", "absent.json cannot be read"),
        ("voyage base.nmea --ship base.nmea", "not valid JSON"),
        ("voyage base.nmea --ship small.toml", "ship.size"),
        ("voyage base.csv --ship ship.json --out base.csv", "overwrite"),
        ("voyage base.nmea --ship ship.json --out legs.xls", ".geojson"),
        ("voyage base.nmea --ship ship.json --out absent/legs.csv", "does not exist"),
        ("estimate bulge ship.json", "bilge"),
        ("estimate bilge", "It could hold"),
    ],
)
def test_bad_input_exits_2_with_a_plain_message(arguments, words):
    result = run(*arguments.split())
    assert (result.exit_code, result.stdout) == (2, "")
    assert words in result.stderr


def test_a_name_in_a_log_cannot_command_the_terminal(tmp_path):
    rows = [f"{BASE_CSV[0]},mmsi,name", *(f"{row},237000001,[b]A\x1b[2J" for row in BASE_CSV[1:])]
    (tmp_path / "named.csv").write_bytes(as_bytes(rows))
    assert "[b]A?[2J" in run("track", "named.csv").stdout


def test_terminal_gets_a_progress_bar_and_the_pipe_only_json():
    variables = os.environ | {"TTY_COMPATIBLE": "1", "TERM": "xterm", "TTY_INTERACTIVE": "1"}
    command = [*COMMAND, "track", "base.nmea", "--json"]
    result = subprocess.run(command, capture_output=True, text=True, env=variables)
    assert "Reading" in result.stderr
    assert json.loads(result.stdout)["fixes"] == 2


def test_figures_read_plainly():
    values = [0, 0.012345, 999.6, 81362.3]
    assert [number(value) for value in values] == ["0", "0.0123", "1,000", "81,400"]
    assert [duration(s) for s in (60, 600, 7199)] == ["60 s", "10 min", "2 h"]
