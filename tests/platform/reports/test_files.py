import csv
import io

import geopandas
import pypdfium2
import pytest
from python_calamine import CalamineWorkbook

from ecomarpol.platform.reports import charts
from ecomarpol.platform.reports.files import REPORT_FILES
from ecomarpol.platform.reports.map_picture import LAND, map_picture
from ecomarpol.platform.reports.model import Chart, Column, Figure, Map, Report, Section, Table
from ecomarpol.platform.reports.wording import handy_unit
from support.logs import BASE, rmc
from support.voyages import FERRY

NAMES = ["=1+1", "{=A1}", "<b>Άρης</b>", '#read("x") *a* $b$', "</script>{{7*7}}"]
POINT = {"type": "Point", "coordinates": [24, 37]}
FEATURES = [{"type": "Feature", "geometry": POINT, "properties": {"label": name}} for name in NAMES]
TABLE = Table(
    title="Ships/[all]",
    columns=[Column(heading="Name"), Column(heading="CO₂", unit="t")],
    rows=[[name, 1234.5678] for name in NAMES],
)
CHART = Chart(title="Bars", spec=charts.bars([(f"{name}\x07", "", 1.0) for name in NAMES], "t"))
REPORT = Report(
    title=NAMES[-1],
    figures=[Figure(label="Total", value=81362.3, unit="kg")],
    sections=[Section(blocks=[Map(title="Map", features=FEATURES), CHART, TABLE])],
)


def pdf_text(data):
    return " ".join(page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(data))


def test_pdf_keeps_text_as_text_and_rounds_figures():
    text = pdf_text(REPORT_FILES["pdf"].write(REPORT))
    for words in (*NAMES, "81,400", "1,230"):
        assert words in text


def test_xlsx_has_real_numbers_and_no_formula():
    book = CalamineWorkbook.from_filelike(io.BytesIO(REPORT_FILES["xlsx"].write(REPORT)))
    assert book.get_sheet_by_index(1).to_python() == [["Name", "CO₂ (t)"], *TABLE.rows]


def test_csv_disarms_a_formula():
    rows = list(csv.reader(io.StringIO(REPORT_FILES["csv"].write(REPORT).decode("utf-8-sig"))))
    assert rows[1] == ["'=1+1", "1234.5678"]


def test_offline_map_holds_no_users_markup():
    page = REPORT_FILES["html"].write(REPORT).decode()
    assert "<b>Άρης" not in page
    assert "</script>{" not in page
    assert "7*7" in page


@pytest.mark.parametrize(
    ("given", "handy"),
    [((80_000, "kg"), ("t", 1000)), ((0.5, "g"), ("mg", 0.001)), ((3, "nm"), ("nm", 1))],
)
def test_unit_suits_the_value(given, handy):
    assert handy_unit(*given) == handy


def test_voyage_report_has_its_inputs_and_sources(client, post):
    voyage = post(ship=FERRY | {"name": "Άρης"}).json
    text = pdf_text(client.get(voyage["links"]["report_pdf"]).data)
    for words in ("Άρης", "0.2 nm", "along the track", "30,000", "unconfirmed", "Fourth IMO GHG"):
        assert words in text


@pytest.mark.parametrize(
    ("log", "legs"),
    [
        ([BASE[0], rmc("140100", "3740.200")], 0),
        ([rmc("120000", "1700.0", lon="17959.9,E"), rmc("120100", "1700.0", lon="17959.9,W")], 1),
    ],
    ids=["only a gap", "across 180"],
)
def test_awkward_track_gives_every_file(client, post, tmp_path, log, legs):
    links = post(log=log).json["links"]
    files = {name: client.get(url) for name, url in links.items() if "_" in name}
    assert [answer.status_code for answer in files.values()] == [200] * 6
    (path := tmp_path / "legs.gpkg").write_bytes(files["legs_gpkg"].data)
    assert len(geopandas.read_file(path)) == legs


def test_area_ashore_is_printed_over_the_land():
    inland = {"type": "Polygon", "coordinates": [[[22, 39], [22.1, 39], [22.1, 39.1], [22, 39]]]}
    told = {"colour": "#123456", "is_under_land": False}
    svg, _ = map_picture(Map(title="", features=[{"geometry": inland, "properties": told}]))
    assert svg.index("#123456") > svg.rindex(LAND)
