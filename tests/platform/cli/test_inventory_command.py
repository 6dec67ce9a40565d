import json

import pyogrio
import pytest
import xarray
from click.testing import CliRunner

from ecomarpol.platform.cli.main import main
from support.logs import MMSI, NOON_S
from support.traffic import HEADER, TANKER, sailing, write_files

# From 36.01° N to 36.21° N in an hour: 0.09°, 0.1° and 0.01° in three cells of 0.1°.
# A degree grows slightly northwards, hence the tolerance.
HOURS = pytest.approx([0.45, 0.5, 0.05], rel=1e-4)


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    across = [
        f"{MMSI},{NOON_S + s},1.05,{lon},9,{TANKER}" for s, lon in ((0, 179.96), (3600, -179.88))
    ]
    contents = {
        "a.csv": [HEADER, *sailing([0, 60])],
        "far.csv": [HEADER, *sailing([0, 6], mmsi=2, lon=-60.01, lat=-50.05)],
        "across.csv": [HEADER, *across],
        "bad.csv": b"",
        "ships.csv": ["mmsi,name,ship_type,size", f"{MMSI},Αργώ,oil_tanker,50000"],
    }
    write_files(tmp_path, contents)


def run(arguments):
    return CliRunner().invoke(main, ["inventory", *arguments.split()], catch_exceptions=False)


def test_it_writes_a_geopackage_and_prints_a_report(tmp_path):
    (tmp_path / "out.gpkg").write_text("an older file")
    result = run("a.csv bad.csv --ships ships.csv --cell 0,1 --out out.gpkg")
    assert result.exit_code == 0
    assert "Oil tanker" in result.stdout
    assert "100% done" in result.stderr
    assert "bad.csv is empty" in result.stderr
    grid = pyogrio.read_dataframe("out.gpkg", layer="grid")
    assert (grid.crs.to_epsg(), grid.total_bounds.tolist()) == (4326, [24, 36, 24.1, 36.3])
    assert grid["ship_hours"].tolist() == HOURS
    vessels = pyogrio.read_dataframe("out.gpkg", layer="vessels")
    assert vessels[["name", "basis", "ship_hours"]].to_numpy().tolist() == [["Αργώ", "register", 1]]
    assert vessels["co2_kg"][0] == pytest.approx(grid["co2_kg"].sum())
    layers = set(pyogrio.list_layers("out.gpkg")[:, 0])
    assert layers >= {"totals", "by_ship_type", "by_month", "files", "assumptions", "about"}
    assert all(path.is_file() for path in tmp_path.iterdir())


def test_it_writes_cf_netcdf_and_json(tmp_path):
    printed = json.loads(run("a.csv --cell 0.1 --out out.nc --out out.json --json").stdout)
    assert printed == json.loads((tmp_path / "out.json").read_bytes())
    with xarray.open_dataset("out.nc") as data:
        assert data.attrs["Conventions"] == "CF-1.8"
        assert json.loads(data.attrs["summary_json"]) == printed
        assert data["ship_hours"].sel(lon=24.05).squeeze().values.tolist() == HOURS
        assert data["lat"].values.tolist() == [36.05, 36.15, 36.25]
        assert data["lat_bounds"][0].values.tolist() == [36, 36.1]
        assert str(data["time_bounds"].values[0, 1])[:16] == "2024-06-01T13:00"
        assert data["distance_nm"].attrs["units"] == "nautical_mile"
        assert data["co2_kg"].sum() == pytest.approx(printed["result"]["totals"]["co2_kg"])
    with xarray.open_dataset("out.nc", group="by_month") as months:
        assert (months["key"].item(), months["ship_hours"].item()) == ("2024-06", 1)


def test_netcdf_runs_on_across_180():
    run("across.csv --cell 0.5 --out out.nc")
    with xarray.open_dataset("out.nc") as data:
        assert data["lon"].values.tolist() == [179.75, 180.25]
        assert data["ship_hours"].values.ravel() == pytest.approx([0.25, 0.75])


def test_netcdf_stays_small_when_the_traffic_is_far_apart(tmp_path):
    run("a.csv far.csv --cell 0.1 --out out.nc")
    assert (tmp_path / "out.nc").stat().st_size < 10**6
    with xarray.open_dataset("out.nc") as data:
        hours = data["ship_hours"].squeeze()
        assert hours.sel(lon=24.05, lat=[36.05, 36.15, 36.25]).values.tolist() == HOURS
        assert hours.sel(lon=-60.05, lat=-50.05) == pytest.approx(0.1)
        assert hours.count() == 4


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("a.csv --out out.txt", "must end in .gpkg"),
        ("a.csv --out out.nc --cell 0.07", "divide 90°"),
        ("a.csv --out out.nc --cell 0", "0.001 or more"),
        ("a.csv --out out.nc --workers 2 --scheduler here", "not both"),
        ("a.csv --out out.nc --scheduler nothing://", "No Dask scheduler answers"),
        ("a.csv --out out.nc --ships absent.csv", "cannot be read"),
        ("bad.csv --out out.nc", "No vessel could be counted"),
    ],
)
def test_bad_input_exits_with_a_plain_message(tmp_path, arguments, words):
    result = run(arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert words in result.stderr
    assert not (tmp_path / "out.nc").exists()


@pytest.mark.parametrize("heading", ["", "[coefficients]\n"])
def test_it_takes_coefficients_from_a_file(tmp_path, heading):
    (tmp_path / "own.toml").write_text(f"{heading}co2_t_per_t.VLSFO = 2")
    result = run("a.csv --coefficients own.toml --out out.gpkg --out out.nc --out out.pdf --json")
    totals = json.loads(result.stdout)["result"]["totals"]
    assert totals["co2_kg"] == pytest.approx(totals["fuel_kg"] * 2)
    assert pyogrio.read_dataframe("out.gpkg", layer="coefficients").value.tolist() == [2]
