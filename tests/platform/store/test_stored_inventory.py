"""The inventory in `data_folder_v1`, which the first release made from `support.three_ships`."""

import csv
import io
import json
import shutil
from pathlib import Path

import netCDF4
import pyogrio
import pytest
from python_calamine import CalamineWorkbook

from ecomarpol.platform.server.app import create_app
from ecomarpol.platform.settings import Settings
from ecomarpol.platform.web.access import admin_secret
from support.three_ships import SHIP_HOURS

FOLDER = Path(__file__).parents[1] / "data_folder_v1"
ID = "3551f42019b9d8c9"
ADDRESS = f"/api/v1/inventories/{ID}"
OUTPUT = Path("inventories", ID, "output")
ANSWER = json.loads((FOLDER / OUTPUT / "answer.json").read_text("utf-8"))
TOTALS = ANSWER["result"]["totals"]
HOURS = sum(SHIP_HOURS.values())


def opened(folder):
    shutil.copytree(FOLDER, folder, dirs_exist_ok=True)
    client = create_app(Settings(data_dir=folder)).test_client()
    client.environ_base["HTTP_AUTHORIZATION"] = f"Bearer {admin_secret(folder)}"
    return client


@pytest.fixture(scope="module")
def client(data_dir):
    return opened(data_dir)


def download(client, name):
    answer = client.get(f"{ADDRESS}/{name}", buffered=True)
    assert answer.status_code == 200, answer.text
    return answer.data


def assert_holds(shown, stored):
    """A later release may add fields, but changes and drops none."""
    if isinstance(stored, dict):
        for name, value in stored.items():
            assert_holds(shown[name], value)
    elif isinstance(stored, list):
        for pair in zip(shown, stored, strict=True):
            assert_holds(*pair)
    else:
        assert shown == stored


def test_it_is_listed_and_has_its_page(client):
    (listed,) = client.get("/api/v1/inventories").json["inventories"]
    assert (listed["id"], listed["status"], listed["outcome"]["vessels"]) == (ID, "done", 2)
    assert listed["order"]["place"] == "Invented strait"
    assert listed["links"].keys() >= {"self", "page", "gpkg", "nc", "pdf", "xlsx"}
    for page in ("/admin/inventory", listed["links"]["page"]):
        assert "Invented strait" in client.get(page).text


def test_its_answer_is_the_stored_one(client):
    estimate = client.get(ADDRESS).json["estimate"]
    assert_holds(estimate, ANSWER)
    assert estimate["result"]["totals"] == TOTALS
    assert TOTALS["ship_hours"] == pytest.approx(HOURS)


@pytest.mark.parametrize("language", ["en", "el"])
def test_its_report_opens_on_the_page(client, language):
    report = json.loads(download(client, f"report.page?lang={language}"))
    assert report["title"].endswith(": Invented strait")
    blocks = [block for section in report["sections"] for block in section["blocks"]]
    assert [len(one["features"]) for one in blocks if "features" in one] == [len(SHIP_HOURS)]


def test_its_report_opens_as_each_file(client):
    book = CalamineWorkbook.from_filelike(io.BytesIO(download(client, "report.xlsx")))
    headings, total, *_subtotals = book.get_sheet_by_name("All loads").to_python()
    assert total[headings.index("Ship-hours (h)")] == pytest.approx(HOURS)
    assert total[headings.index("CO₂ (kg)")] == pytest.approx(TOTALS["co2_kg"])
    air = csv.DictReader(io.StringIO(download(client, "report.csv").decode("utf-8-sig")))
    total_of = {row["Quantity"]: float(row["Total"]) for row in air}
    assert total_of["CO₂ (t)"] == pytest.approx(TOTALS["co2_kg"] / 1000)
    assert "Invented strait" in download(client, "report.html").decode()
    assert download(client, "report.pdf").startswith(b"%PDF")


def test_both_exports_hold_every_load(client, tmp_path):
    (saved := tmp_path / "grid.gpkg").write_bytes(download(client, "export.gpkg"))
    cells = pyogrio.read_dataframe(saved, layer="grid")
    assert {key: cells[key].sum() for key in TOTALS} == pytest.approx(TOTALS)
    with netCDF4.Dataset("grid", memory=download(client, "export.nc")) as grid:
        assert {key: grid[key][:].sum() for key in TOTALS} == pytest.approx(TOTALS)


def published_cells(client):
    answer = client.post(f"{ADDRESS}/layer", data={"publish": "strait"})
    assert answer.json["outcome"]["layer"] == "strait"
    table = client.get("/api/v1/layers/strait/export.csv").data.decode("utf-8-sig")
    return list(csv.DictReader(io.StringIO(table)))


def test_it_can_be_published_with_every_load(client):
    cells = published_cells(client)
    assert {one["name"]: float(one["ship_hours"]) for one in cells} == pytest.approx(SHIP_HOURS)
    assert {key: sum(float(one[key]) for one in cells) for key in TOTALS} == pytest.approx(TOTALS)


def test_a_load_that_it_lacks_is_absent_from_its_layer(tmp_path, refused):
    client = opened(tmp_path)
    (tmp_path / OUTPUT / "zinc_g.npy").unlink()
    totals = {key: total for key, total in TOTALS.items() if key != "zinc_g"}
    answer = ANSWER | {"result": ANSWER["result"] | {"totals": totals}}
    (tmp_path / OUTPUT / "answer.json").write_text(json.dumps(answer))
    assert published_cells(client)[0].keys() & TOTALS.keys() == totals.keys()
    coloured = client.post(f"{ADDRESS}/layer", data={"publish": "strait", "load": "zinc_g"})
    assert "zinc_g" not in refused(coloured, "load")


def test_what_it_counted_as_produced_is_not_relabelled_as_released(client):
    report = download(client, "report.page").decode()
    assert "Sewage generated" in report
    assert "had no holding tanks" in report
    assert "modelled release" not in report.lower()
