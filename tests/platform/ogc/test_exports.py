"""Exported files are read back by GDAL, calamine and Python's csv."""

import csv
import io
import zipfile
from datetime import datetime

import pandas as pd
import pyogrio
import pytest
import shapely
from click.testing import CliRunner
from python_calamine import CalamineWorkbook

from ecomarpol.gis_layers.layers import exports
from ecomarpol.platform.cli.main import main
from support.survey import put_frame, survey

EXPORT = "/api/v1/layers/survey/export"


@pytest.mark.parametrize("suffix", ["geojson", "gpkg"])
def test_gis_file_holds_the_layer(client, tmp_path, suffix):
    (path := tmp_path / f"survey.{suffix}").write_bytes(client.get(f"{EXPORT}.{suffix}").data)
    read, expected = pyogrio.read_dataframe(path), survey()
    assert read.crs.to_epsg() in (4326, 4979)  # with heights
    flat = (shapely.normalize(shapely.force_2d(one.geometry.array)) for one in (read, expected))
    assert shapely.equals_exact(*flat).all()
    for name in ("name", "depth m", "count", "is_open", "seen", "code"):
        assert read[name].dropna().to_dict() == expected[name].dropna().to_dict()


def test_csv_is_filtered_and_its_text_cannot_run(client):
    response = client.get(f"{EXPORT}.csv?filter=count IN (2,5,6)&sortby=-count")
    assert response.headers["Content-Disposition"] == "attachment; filename=survey.csv"
    last, area, first = csv.DictReader(io.StringIO(response.data.decode("utf-8-sig")))
    assert (first["name"], first["depth m"], first["longitude"]) == ("'=1+1", "-2.0", "179.5")
    assert (last["code"], area["longitude"]) == ("'+30 210", "")
    assert shapely.from_wkt(area["wkt"]).area == 100 - 36


def test_xlsx_keeps_text_numbers_and_dates_apart(client):
    file = io.BytesIO(client.get(f"{EXPORT}.xlsx").data)
    assert b"</f>" not in zipfile.ZipFile(file).read("xl/worksheets/sheet1.xml")  # no formula
    book = CalamineWorkbook.from_filelike(io.BytesIO(file.getvalue()))
    headings, *rows = book.get_sheet_by_name("Features").to_python()
    table = pd.DataFrame(rows, columns=headings)
    for name in ("name", "code"):
        assert table[name].tolist() == survey()[name].fillna("").tolist()
    assert rows[0][2:6] == [1.5, 1, True, datetime(2020, 1, 1, 8, 30)]
    assert ["Licence", "CC0"] in book.get_sheet_by_name("Source").to_python()


def test_too_much_for_xlsx_is_refused(client, refused, monkeypatch):
    monkeypatch.setattr(exports, "MAX_XLSX_CELLS", 30)
    assert "up to 3 rows" in refused(client.get(f"{EXPORT}.xlsx"), "format", 400)


@pytest.mark.parametrize("suffix", ["geojson", "gpkg", "csv"])
def test_no_match_gives_a_file_without_rows(client, tmp_path, suffix):
    path = tmp_path / f"none.{suffix}"
    path.write_bytes(client.get(f"{EXPORT}.{suffix}?count=99").data)
    assert pyogrio.read_dataframe(path).empty


def test_own_longitude_column_is_not_overwritten(client, store):
    put_frame(store, "placed", survey()[["name", "geometry"]][:1].assign(Longitude="23°42′E"))
    lines = client.get("/api/v1/layers/placed/export.csv").data.decode("utf-8-sig").splitlines()
    assert lines == ["name,Longitude,longitude_,latitude", "Αθήνα,23°42′E,23.7,38.0"]


@pytest.fixture
def export(data_dir):
    def run(*arguments):
        command = ["layers", "export", *map(str, arguments), "--data-dir", str(data_dir)]
        return CliRunner().invoke(main, command)

    return run


def test_command_exports_part_of_a_private_layer(export, tmp_path):
    result = export("secret", "--out", tmp_path / "part.GPKG", "--bbox", "179,-20,-179,-10")
    assert "Wrote 2 of the 7 features" in result.output
    assert pyogrio.read_dataframe(tmp_path / "part.GPKG")["count"].tolist() == [2, 3]


@pytest.mark.parametrize(
    ("layer_id", "file", "advice"),
    [
        ("oil", "a.csv", "The layers are"),
        ("survey", "a.shp", "must end in"),
        ("survey", "nowhere/a.csv", "cannot be written"),
        ("survey", "layers/survey.gpkg", "own layer files"),
    ],
)
def test_command_refuses_with_advice(export, data_dir, layer_id, file, advice):
    result = export(layer_id, data_dir / file)
    assert result.exit_code == 2
    assert advice in result.stderr


def test_export_documents_its_filters(client):
    paths = client.get("/openapi/openapi.json").json["paths"]
    parameters = paths["/api/v1/layers/{layer_id}/export.{suffix}"]["get"]["parameters"]
    by_name = {one["name"]: one for one in parameters}
    assert {"bbox", "datetime", "filter", "sortby"} <= by_name.keys()
    assert "gpkg" in by_name["suffix"]["schema"]["enum"]
