import csv
from collections import Counter
from datetime import date

import numpy as np
import pytest
import xlsxwriter

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.timestamps import read_dates
from ecomarpol.estimators import ESTIMATORS

TOOL = ESTIMATORS["accident-risk"]
# Synthetic: three accidents in the Aegean and one in the Baltic, in four calendar years.
CLEAN = """date,lat,lon,size_t
2001-03-25,37.5,25.5,0.5
2002-06-01,37.25,25.75,7
2004-11-30,37.5,25.25,1200
2003-01-15,58.5,20.5,
"""


@pytest.fixture
def run(tmp_path):
    def run(text, encoding="utf-8", **inputs):
        (tmp_path / "accidents.csv").write_bytes(text.encode(encoding))
        return estimate(tmp_path / "accidents.csv", **inputs).result

    return run


def estimate(path, **inputs):
    return TOOL.run(TOOL.read_table(path, inputs))


def figures(result):
    return [region.model_dump() for region in result.regions]


def square(name, west, south, east, north):
    ring = [[west, south], [east, south], [east, north], [west, north], [west, south]]
    geometry = {"type": "Polygon", "coordinates": [ring]}
    return {"type": "Feature", "properties": {"NAME": name}, "geometry": geometry}


def test_rates_and_exceedance_by_hand(run):
    aegean, baltic, *_ = run(CLEAN).regions
    assert (aegean.counts, aegean.per_year, baltic.name) == ([1, 1, 0, 1], 0.75, "Baltic")
    # Garwood's limits for a count of 3 are 0.6187 and 8.7673.
    assert (aegean.lo95, aegean.hi95) == pytest.approx((0.6187 / 4, 8.7673 / 4), rel=1e-4)
    reaching = {size.at_least_t: size.accidents for size in aegean.exceedance}
    assert reaching == {0.1: 3, 1: 2, 7: 2, 100: 1, 700: 1}


def test_greek_spreadsheet_gives_the_same(run):
    messy = """Ατυχήματα πλοίων;;;

Ημερομηνία;Γεωγραφικό πλάτος;Γεωγραφικό μήκος;Ποσότητα (kg)
25/3/2001;37°30'N;25,5;500
1/6/2002 14:30;37,25;25°45'E;7.000
;;;
30.11.04;37,5;25,25;1.200.000
15 Jan 2003;58,5;20,5;0
"""
    assert figures(run(messy, "cp1253")) == figures(run(CLEAN))


def test_workbook_and_list_give_the_same(run, tmp_path):
    rows = list(csv.DictReader(CLEAN.splitlines()))
    with xlsxwriter.Workbook(tmp_path / "a.xlsx", {"default_date_format": "d/m/yy"}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Incident date", "Latitude", "Longitude", "Oil spilled (tonnes)"])
        for number, (day, *cells) in enumerate(map(dict.values, rows), 1):
            sheet.write_row(number, 0, [date.fromisoformat(day), *(c and float(c) for c in cells)])
    assert figures(estimate(tmp_path / "a.xlsx").result) == figures(run(CLEAN))
    assert figures(TOOL.run({"accidents": rows}).result) == figures(run(CLEAN))


def test_columns_can_be_named(run):
    text = CLEAN.replace("date,lat,lon,size_t", "wann,Breite,Länge,Menge")
    names = {"date_column": "wann", "lat_column": "breite", "lon_column": "Länge"}
    result = run(text, **names, size_column="Menge", size_unit="tonnes")
    assert figures(result) == figures(run(CLEAN))


@pytest.mark.parametrize(
    "cell",
    [
        *("1967-03-18", "18.03.1967", "3/18/1967", "18/3/67", "19670318", "March 18, 1967"),
        *("18-Mar-1967", "1967-03-18T08:50:00Z", "24549"),
    ],
)
def test_date_of_the_torrey_canyon(cell):
    assert read_dates([cell]).days == [(date(1967, 3, 18) - date(1970, 1, 1)).days]


def test_what_is_no_date():
    assert np.isnan(read_dates(["12:30", "31.02.2001", "soon", "", "1850-01-01"]).days).all()


def test_every_row_left_out_is_counted_by_reason(run):
    faulty = [
        (",37,25,1", "No date"),
        ("spring,37,25,1", "Date not understood"),
        ("2098-01-01,37,25,1", "Date in the future"),
        ("1990-01-01,37,25,1", "Outside the period"),
        ("2002-01-01,,25,1", "No position"),
        ("2002-01-01,north,25,1", "Position not understood"),
        ("2002-01-01,4200000,480000,1", "Position not in degrees, or the two swapped"),
        ("2002-01-01,0,0,1", "A coordinate of 0 that stands for no position"),
        ("2002-01-01,40.4,-3.7,1", "More than 25 km from any zone"),
        ("2002-01-01,37,5,25,5,1", "More cells than headings"),
    ]
    result = run(CLEAN + "\n".join(row for row, _ in faulty), start=2001)
    reasons = {one.reason: one.first_rows for one in result.left_out}
    assert reasons == {reason: [row] for row, (_, reason) in enumerate(faulty, 6)}
    assert (result.accidents, result.rows) == (4, 14)


def test_part_of_a_year_counts_as_a_part(run):
    assert run(CLEAN, start="2001", end="2005-03-14").years == pytest.approx(4 + 73 / 365)


def test_grid_cell_holds_its_south_western_edge(run):
    result = run("date,lat,lon\n2001-01-01,0.3,-0.3\n", grid_deg=0.1)
    assert result.regions[0].name == "0.3–0.4°N, 0.2–0.3°W"


def test_shared_edge_counts_once_and_an_overlap_in_both(run):
    features = [square("W", 25, 37, 25.5, 38), square("E", 25.5, 37, 26, 38)]
    features += [square("Both", 20, 30, 30, 40), square("Empty", 0, 0, 1, 1)]
    result = run(CLEAN, polygons={"type": "FeatureCollection", "features": features})
    counts = {region.name: region.accidents for region in result.regions}
    assert (counts, result.accidents) == ({"W": 2, "E": 1, "Both": 3, "Empty": 0}, 3)


def test_polygon_may_run_past_180_degrees(run):
    text = "date,lat,lon\n2001-01-01,10,179\n2001-01-02,10,-179\n2001-01-03,10,-160\n"
    assert run(text, polygons=square("Across", 170, 0, 190, 20)).accidents == 2


def test_layer_of_the_map(run):
    counts = [region.accidents for region in run(CLEAN, layer="special-areas").regions[:3]]
    assert counts == [3, 1, 0]


@pytest.mark.parametrize(
    ("text", "inputs", "field"),
    [
        (CLEAN.replace("size_t", "quantity"), {}, "size_unit"),
        (CLEAN.replace("size_t", "size (1000 t)"), {}, "size_unit"),
        (CLEAN.replace("date", "when"), {}, "date_column"),
        (CLEAN, {"size_column": "tonnage"}, "size_column"),
        (CLEAN, {"start": "2005", "end": "2004"}, "start"),
        (CLEAN, {"start": "1/2/2001"}, "start"),
        (CLEAN, {"start": "2010", "end": "2011"}, "table"),
        (CLEAN, {"regions": "zones", "grid_deg": 1}, "grid_deg"),
        (CLEAN, {"regions": "polygons"}, "polygons"),
        (CLEAN, {"polygons": square("Greek Grid", 4e5, 42e5, 5e5, 43e5)}, "polygons"),
        (CLEAN, {"polygons": {"type": "Point", "coordinates": [1, 2]}}, "polygons"),
        (CLEAN, {"thresholds_t": "7,700"}, "thresholds_t"),
        ('date,lat,lon,size_t\n2001-01-01,37,25,"1,200"\n', {}, "table"),
    ],
)
def test_refusal_names_its_field(run, text, inputs, field):
    with pytest.raises(InvalidInput) as refusal:
        run(text, **inputs)
    assert refusal.value.errors[0].field == field


def real_rows(path):
    with path.open(encoding="utf-8", errors="replace", newline="") as file:
        return list(csv.DictReader(file))


def test_helcom_slicks_as_published(real_data):
    path = real_data / "accidents/helcom_illegal_oil_discharges_1998_2014.csv"
    placed = [row for row in real_rows(path) if float(row["Latitude"])]
    years = Counter(row["Year"] if row["Date"] == "NA" else row["Date"][-4:] for row in placed)
    result = estimate(path, spill_density_t_m3=1).result
    assert dict(zip(result.periods, result.counts, strict=True)) == years
    assert (result.years, result.trend, result.regions[0].name) == (17, "falling", "Baltic")
    assert result.total_t == pytest.approx(sum(float(row["EstimVol_m"]) for row in placed))
    assert [one.rows for one in result.left_out] == [2]


def test_noaa_incidents_as_published(real_data):
    path = real_data / "accidents/noaa_incidents.csv"
    whole = estimate(path, grid_deg=10).result
    assert (whole.accidents, whole.start, whole.end) == (4210, "1957-03-01", "2022-03-31")

    chosen = {"start": 2003, "end": 2021, "filter_column": "threat", "filter_value": "oil"}
    result = estimate(path, grid_deg=10, **chosen).result
    gallons = [
        float(row["max_ptl_release_gallons"] or 0)
        for row in real_rows(path)
        if row["threat"] == "Oil" and "2003" < row["open_date"] < "2022"
        if 20 <= float(row["lat"]) < 30 and -90 <= float(row["lon"]) < -80
    ]
    cell = next(one for one in result.regions if one.name == "20–30°N, 80–90°W")
    assert cell.per_year == pytest.approx(len(gallons) / 19)
    assert cell.exceedance[-1].accidents == sum(g * 0.00378541 * 0.9 >= 700 for g in gallons)
    assert result.accidents + sum(one.rows for one in result.left_out) == 4210
