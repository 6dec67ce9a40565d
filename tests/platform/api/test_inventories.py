"""Inventories over HTTP, with this process standing in for the worker."""

import csv
import io
import json

import mapbox_vector_tile
import netCDF4
import pyogrio
import pytest
from python_calamine import CalamineWorkbook

from ecomarpol.common.errors import InvalidInput
from ecomarpol.estimators.footprint.places.sites import counted_layers
from ecomarpol.gis_layers.layers.choice import using_layers
from ecomarpol.gis_layers.layers.store import LayerStore
from ecomarpol.platform.jobs import inventories, inventory_layer
from ecomarpol.platform.jobs.queue import Jobs
from ecomarpol.platform.server.app import create_app
from ecomarpol.platform.settings import Settings
from ecomarpol.platform.store.job import State
from ecomarpol.platform.web.access import admin_secret
from support.three_ships import FERRY, REGISTER, SHIP_HOURS, TANKER, UNKNOWN, ais_table, part

ROUTE = "/api/v1/inventories"


class Site:
    def __init__(self, data_dir, **settings):
        app = create_app(Settings(data_dir=data_dir, **settings))
        self.data_dir, self.jobs = data_dir, Jobs(data_dir)
        self.admin, self.stranger = app.test_client(), app.test_client()
        self.admin.environ_base["HTTP_AUTHORIZATION"] = f"Bearer {admin_secret(data_dir)}"

    def start(self, **parts):
        usual = {"log": part(ais_table(), "synthetic.csv"), "cell_deg": "0,1"}
        return self.admin.post(ROUTE, data=usual | parts, content_type="multipart/form-data")

    def work(self):
        while task := self.jobs.huey.dequeue():
            self.jobs.huey.execute(task)

    def finished(self, **parts):
        address = self.start(**parts).location
        self.work()
        return self.admin.get(address).json

    def files(self):
        paths = (self.data_dir / "inventories").rglob("*")
        return {path.name for path in paths if path.is_file() and path.suffix != ".lock"}


@pytest.fixture
def site(tmp_path):
    return Site(tmp_path)


@pytest.fixture(scope="module")
def done(tmp_path_factory):
    site = Site(tmp_path_factory.mktemp("done"))
    logs = [part(ais_table(), "synthetic.csv"), part("Dear captain,", "letter.txt")]
    choices = {"publish": "strait", "load": "ship_hours", "place": "Strait"}
    return site, site.finished(log=logs, ships=part(REGISTER, "ships.csv"), **choices)


def tables_of(site, run, language="en"):
    report = site.admin.get(f"{run['links']['self']}/report.page?lang={language}").json
    blocks = [block for section in report["sections"] for block in section["blocks"]]
    return report, {block["title"]: block for block in blocks if "title" in block}


def test_report_says_what_was_counted_guessed_and_left_out(done):
    site, run = done
    report, blocks = tables_of(site, run)
    figures = {one["label"]: one for one in report["figures"]}
    assert (figures["Vessels"]["value"], figures["Vessels"]["note"]) == (2, "1 more left out")
    tanker, ferry = blocks["By source of the description"]["rows"]
    assert tanker[:3] == ["From the register", {"exact": 1}, pytest.approx(1)]
    assert ferry[:3] == ["Guessed from AIS type and dimensions", {"exact": 1}, pytest.approx(2)]
    guessed = 100 * ferry[3] / (tanker[3] + ferry[3])
    assert figures["From guessed ships"]["value"] == pytest.approx(guessed)
    assert blocks["Into the air"]["rows"][0][2] == pytest.approx(guessed)
    one_hour_in_years = pytest.approx(1 / 8766, rel=1e-3)  # 365 days or 365.25
    assert blocks["Exposure and outflow"]["rows"][0] == ["Tanker-years", one_hour_in_years, 0]
    assert [row[0] for row in blocks["Each vessel left out"]["rows"]] == [UNKNOWN]
    assert [row[0] for row in blocks["Files that could not be used"]["rows"]] == ["letter.txt"]
    assert len(blocks["CO₂ in each cell"]["features"]) == 3
    assert tables_of(site, run, "el")[1]["Ανά μήνα (UTC)"]["rows"][0][0] == "Ιούνιος 2024"


def test_downloads_open_and_hold_the_three_ship_hours(done):
    site, run = done
    files = {
        kind: site.admin.get(run["links"][kind], buffered=True).data
        for kind in ("gpkg", "nc", "xlsx", "pdf")
    }
    (saved := site.data_dir / "saved.gpkg").write_bytes(files["gpkg"])
    assert pyogrio.read_dataframe(saved, layer="grid")["ship_hours"].sum() == pytest.approx(3)
    with netCDF4.Dataset("grid", memory=files["nc"]) as grid:
        assert grid["ship_hours"][:].sum() == pytest.approx(3)
    book = CalamineWorkbook.from_filelike(io.BytesIO(files["xlsx"]))
    headings, total, *_subtotals = book.get_sheet_by_name("All loads").to_python()
    assert total[headings.index("Ship-hours (h)")] == pytest.approx(3)
    assert files["pdf"].startswith(b"%PDF")


def test_nothing_of_a_run_reaches_a_stranger_and_its_ais_is_gone(done):
    site, run = done
    statuses = {name: site.stranger.get(link).status_code for name, link in run["links"].items()}
    assert statuses == dict.fromkeys(["self", "gpkg", "nc", "pdf", "xlsx"], 401) | {"page": 303}
    assert site.stranger.get(ROUTE).status_code == 401
    assert "answer.json" in site.files()
    assert site.files().isdisjoint({"synthetic.csv", "letter.txt", "ships.csv"})


def test_layer_reaches_everyone_through_tiles_ogc_and_export_and_names_no_ship(done):
    get = done[0].stranger.get
    items, export = get("/ogc/collections/strait/items"), get("/api/v1/layers/strait/export.csv")
    tile = mapbox_vector_tile.decode(get("/tiles/strait/5/18/12.mvt").data)
    for records in (
        [one["properties"] for one in items.json["features"]],
        [one["properties"] for one in tile["strait"]["features"]],
        list(csv.DictReader(io.StringIO(export.data.decode("utf-8-sig")))),
    ):
        assert {r["name"]: float(r["ship_hours"]) for r in records} == pytest.approx(SHIP_HOURS)
        assert TANKER not in str(records)
        assert FERRY not in str(records)


def test_layer_describes_itself_in_both_languages(done):
    def described(language):
        catalogue = done[0].stranger.get(f"/api/v1/layers?lang={language}").json
        (entry,) = (one for one in catalogue["layers"] if one["id"] == "strait")
        return entry, catalogue["datasets"][entry["dataset"]]

    entry, dataset = described("en")
    assert entry["title"] == {
        "en": "Strait: Ship-hours, 1 Jun 2024",
        "el": "Strait: Ώρες πλοίων, 1 Ιουν 2024",
    }
    assert "synthetic.csv" in dataset["source"]
    assert "67%" in dataset["source"]  # the ferry's two hours of three
    assert dataset["date"] == "AIS from 2024-06-01 to 2024-06-01, UTC"
    _entry, greek = described("el")
    assert greek["source"].startswith("Υπολογίστηκε")
    assert greek["date"] == "AIS από 01/06/2024 έως 01/06/2024, UTC"
    assert [(f["label"], f["unit"]) for f in greek["fields"] if f["name"] == "copper_g"] == [
        ("Χαλκός", "g")
    ]


def test_cells_are_not_taken_for_places(done):
    site, _run = done
    square = [[23.4, 36.4], [23.8, 36.4], [23.8, 36.9], [23.4, 36.9]]
    area = site.stranger.post("/api/v1/estimators/area-report", json={"polygon": square})
    found = site.stranger.get("/api/v1/search?q=36.55° N")
    assert (area.status_code, found.status_code) == (200, 200)
    assert "23.55° E" not in json.dumps([area.json, found.json], ensure_ascii=False)
    assert "strait" not in LayerStore(site.data_dir).view().with_areas()
    with using_layers(LayerStore(site.data_dir).view):
        assert "strait" not in [data.layer.id for data in counted_layers()]


def test_finished_run_is_published_privately_and_stays_so_unless_told(done):
    site, run = done

    def seen_after(**parts):
        site.admin.post(f"{run['links']['self']}/layer", data={"publish": "later"} | parts)
        askers = (site.admin, site.stranger)
        return [one.get("/ogc/collections/later/items").status_code for one in askers]

    assert seen_after(private="true") == [200, 404]
    assert seen_after(load="nox_kg") == [200, 404]
    assert seen_after(private="false") == [200, 200]


def test_bad_choices_are_refused_before_anything_is_kept(site, refused):
    for field, parts in [
        ("log", {"log": []}),
        ("cell_deg", {"cell_deg": "0.07"}),
        ("ships", {"ships": part("ship_type,size\noil_tanker,5000\n", "ships.csv")}),
        ("publish", {"publish": "No Good"}),
        ("publish", {"publish": "spills"}),
        ("publish", {"private": "true"}),
        ("load", {"publish": "strait", "load": "gold"}),
        ("privat", {"publish": "strait", "privat": "true"}),
        ("place", {"place": "x" * 81}),
    ]:
        refused(site.start(**parts), field)
    table = {"file": part("name,lon,lat\nPier,24,37\n", "piers.csv")}
    assert site.admin.put("/api/v1/layers/piers", data=table).status_code == 200
    assert "another kind" in refused(site.start(publish="piers"), "publish")
    assert not site.files()


def test_one_runs_at_a_time_and_deleting_frees_the_turn(site):
    first = site.start()
    assert (first.status_code, first.json["status"]) == (202, "queued")
    assert site.start().status_code == 409
    assert site.admin.get(f"{first.location}/report.pdf").status_code == 409
    assert "one is running now" in site.admin.get("/admin/inventory").text
    assert site.admin.delete(first.location).status_code == 204
    assert site.admin.get(first.location).status_code == 404
    second = site.start()
    site.jobs.huey.flush()  # as when a worker dies with the task in hand
    site.jobs.resume()
    site.work()
    listed = site.admin.get(ROUTE).json["inventories"]
    assert [(one["id"], one["status"]) for one in listed] == [(second.json["id"], "done")]


def test_cancelled_run_publishes_and_leaves_nothing(site, monkeypatch):
    address, build = site.start(publish="strait").location, inventories.build_inventory

    def cancel_at_the_end(*arguments, **options):
        made = build(*arguments, **options)
        site.admin.delete(address)
        return made

    monkeypatch.setattr(inventories, "build_inventory", cancel_at_the_end)
    site.work()
    assert not site.files()
    assert "strait" not in LayerStore(site.data_dir).view()


def test_run_whose_worker_died_says_so_and_drops_its_ais(site):
    accepted = site.start()
    run = site.jobs.inventories.run(accepted.json["id"])
    run.set_state(State(status="running", progress=0.4))
    with run.lock():
        assert site.admin.get(accepted.location).json["progress"] == 0.4
        assert 'value="0.4"' in site.admin.get(accepted.json["links"]["page"]).text
        assert "synthetic.csv" in site.files()
    assert "The server stopped" in site.admin.get(accepted.json["links"]["page"]).text
    assert site.files() == {"order.json", "state.json"}
    assert site.start().status_code == 202


def test_run_with_no_usable_file_says_why(site):
    run = site.finished(log=part("Dear captain,", "letter.txt"))
    assert (run["status"], run["problem"]["status"]) == ("failed", 422)
    assert "letter.txt" in run["problem"]["detail"]
    assert site.files() == {"order.json", "state.json"}


def test_grid_too_large_for_a_layer_does_not_lose_the_run(site, monkeypatch):
    monkeypatch.setattr(inventory_layer, "MAX_CELLS", 2)
    run = site.finished(publish="strait")
    assert (run["status"], run["outcome"]["layer"]) == ("done", None)
    assert "this grid has 3" in site.admin.get(run["links"]["page"]).text


def test_run_goes_to_the_sites_scheduler(tmp_path, monkeypatch):
    def tell_scheduler(*_arguments, scheduler, **_options):
        raise InvalidInput(scheduler)

    monkeypatch.setattr(inventories, "build_inventory", tell_scheduler)
    run = Site(tmp_path, scheduler="tcp://cluster.invalid:8786").finished()
    assert run["problem"]["detail"] == "tcp://cluster.invalid:8786"


def test_run_of_a_newer_release_is_left_untouched(site):
    order = site.jobs.inventories.run(site.start().json["id"]).folder / "order.json"
    order.write_text(json.dumps(json.loads(order.read_text()) | {"format_version": 2}))
    site.work()
    assert site.admin.get(ROUTE).json == {"inventories": []}
    assert site.files() == {"order.json", "state.json", "synthetic.csv"}


def test_coefficients_are_checked_at_once_and_used(site):
    assert "eta_fouling" in site.start(coefficients='{"eta_foulin": 0.8}').text
    own = {f"co2_t_per_t.{fuel}": 2 for fuel in ("HFO", "VLSFO", "MGO")}
    totals = site.finished(coefficients=json.dumps(own))["estimate"]["result"]["totals"]
    assert totals["co2_kg"] == pytest.approx(2 * totals["fuel_kg"])
