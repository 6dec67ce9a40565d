"""Invented tables. Expected values are worked out beside them."""

import csv
import io

import pytest
import xlsxwriter

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import LANGUAGES, using_language
from ecomarpol.gis_layers.importing.conforming import standard_layers, template_csv
from ecomarpol.gis_layers.importing.options import ImportOptions


def cells(rows, *columns):
    return rows[list(columns)].astype(object).where(rows.notna(), None).to_numpy().tolist()


@pytest.mark.parametrize(
    "table",
    [
        "name,lat,lon\nA,37.5,23.25",
        "name;Γεωγρ. πλάτος;Γεωγρ. μήκος\nA;37,5;23,25",
        "name;Γεωγρ. πλάτος;Γεωγρ. μήκος\nA;37° 30΄ Β;23° 15΄ Α".encode("cp1253"),
        "name\tLatitude (N)\tLongitude (E)\nA\t37°30.0'N\t023°15'00\"E".encode("utf-16"),
        "Sites of 2020\n\nname,Y,X\nA,37.5,23.25\n,,\n",
        "name,lat deg,lat min,lon deg,lon min\nA,37,30,23,15",
        "name,Στίγμα,note\nA,37°30′N 23°15′E,",
        'name,coordinates,note\nA,"37.5, 23.25",',
        "name,WKT,note\nA,POINT Z (23.25 37.5 4),",
        "name,latitude,longitude\n,degrees_north,degrees_east\nA,37.5,23.25",
        "name,Μήκος,Πλάτος,lat,lon\nA,120,20,37.5,23.25",
        "name;position\nA;23.25E 37.5N",
        "name;position\nA;23°15' E, 37°30' N",
        "name;position\nA;23 15 E 37 30 N",
        "name;position\nA;N37 30.0 E23 15.0",
        "name;position\nA;E 23.25 N 37.5",
        "name;Στίγμα\nA;φ=37°30,0'Β λ=023°15,0'Α",
        "name;lat;lon\nA;37º30´00´´N;23º15´00´´E",
        "name;x;y\nA;37°30'N;23°15'E",
        "lat;lon\n37,5;23,25",
        "lat,lon\n37.5,23.25",
    ],
)
def test_position_as_people_write_it(draft, table):
    read = draft(table)
    assert [point.coords[0] for point in read.rows.geometry] == [(23.25, 37.5)]
    assert not read.findings.rejected


@pytest.mark.parametrize("language", LANGUAGES)
def test_hemisphere_in_its_own_column(draft, language):
    with using_language(language):
        rows = draft("lat,lat N/S,lon,lon E/W\n37.5,S,23.25,W").rows
    assert rows.geometry.iloc[0].coords[0] == (-23.25, -37.5)


def test_hemisphere_written_as_a_word(draft):
    rows = draft("lat,lat N/S,lon,lon E/W\n37.5,South,23.25,West\n37.5,North,23.25,").rows
    assert [point.coords[0] for point in rows.geometry] == [(-23.25, -37.5), (23.25, 37.5)]


def test_rejected_rows_are_listed_by_their_numbers(draft):
    read = draft("name,lat,lon\nA,37,23\n\nB,,23\nC,137,23\nD,0,0\nE,37,5,23,1\nF,37°75',23")
    assert read.rows["name"].tolist() == ["A"]
    assert sorted(read.findings.rejected.values()) == [[4, 8], [5], [6], [7]]


def test_metres_need_their_system(draft):
    table = "name;x;y\nA;500.000,00;4.205.815,02"
    with pytest.raises(InvalidInput, match="EPSG code"):
        draft(table)
    # UTM's central meridian, 4,207,498.02 m of meridian arc to 38° N, times 0.9996.
    point = draft(table, crs="EPSG:32634").rows.geometry.iloc[0]
    assert point.coords[0] == pytest.approx((21, 38), abs=1e-6)
    with pytest.raises(InvalidInput, match="look like degrees"):
        draft("name,x,y\nA,23,37", crs="2100")


@pytest.mark.parametrize(
    ("heading", "cell", "tonnes", "m3"),
    [
        ("Ποσότητα", "12.500", 12500, None),  # the positions show that the comma is decimal
        ("Quantity (t)", "1 234,5", 1234.5, None),
        ("spilled_kg", "500", 0.5, None),
        ("Quantity (bbl)", "100", None, 15.8987294928),  # 42 gallons of 3.785411784 L
        ("Quantity;Unit", "2000;litres", None, 2),
        ("Quantity", "unknown", None, None),
        ("Quantity (drums)", "3", None, None),
    ],
)
def test_quantity(draft, heading, cell, tonnes, m3):
    rows = draft(f"Πλοίο;lat;lon;{heading}\nA;37,5;23,25;{cell}", "accidents").rows
    assert cells(rows, "name", "spilled_t", "spilled_m3") == [["A", tonnes, m3]]


@pytest.mark.parametrize("cell", ["12,500", "about 7", "-3", "1e999"])
def test_doubtful_quantity_is_left_empty_and_listed(draft, cell):
    read = draft(f"name;lat;lon;tonnes\nA;37;23;{cell}", "accidents")
    assert read.rows["spilled_t"].isna().all()
    assert list(read.findings.changed.values()) == [[2]]


def test_dates_keep_their_precision(draft):
    given = ["13/9/2017", "5.6.2012", "1994-10", "1979", "2020-02-30", "2001-02-03T23:00:00Z"]
    read = draft("lat,lon,date\n" + "\n".join(f"37,23,{one}" for one in given), "accidents")
    dates = ["2017-09-13", "2012-06-05", "1994-10", "1979", None, "2001-02-03"]
    assert cells(read.rows, "date") == [[one] for one in dates]
    assert list(read.findings.changed.values()) == [[6]]


def test_doubtful_order_of_dates_is_told_and_can_be_chosen(draft):
    table = "lat,lon,date\n37,23,5/6/2012"
    assert "both ways" in draft(table).findings.notes[0]
    assert draft(table, date_order="month_first").rows["date"].tolist() == ["2012-05-06"]


def test_flags_are_never_zero(draft):
    given = ["0.25", "n.d", "N.A.", "<0.002", "0", ""]
    table = "lat,lon,BaP (µg/g)\n" + "\n".join(f"37,23,{one}" for one in given)
    assert cells(draft(table, "sediment-hydrocarbons").rows, "bap", "bap_flag", "bap_limit") == [
        [250, None, None],
        [None, "not detected", None],
        [None, "not available", None],
        [None, "below limit", 2],
        [None, "not detected", None],
        [None, None, None],
    ]


def test_the_originals_codes_and_both_bases(draft):
    table = "lat,lon,NA (ng/L),NA (mg/g POC),BbFlths (pg/L),CPI\n37,23,1,2,3,4"
    rows = draft(table, "particulate-hydrocarbons").rows
    assert cells(rows, "n_alkanes", "n_alkanes_poc", "bbflth", "cpi") == [[1, 2, 3e-6, 4]]


def test_long_table_keeps_repeats_and_refuses_other_bases(draft):
    label = "Concentration of benzo(a)pyrene {CAS 50-32-8} per unit %s weight of sediment"
    results = [
        f"{label % 'dry'},0.004,mg/kg,1",
        "Pyrene,2,ug/kg,6",
        f"{label % 'dry'},5,Micrograms per kilogram,1",
        f"{label % 'wet'},9,ug/kg,1",
        "Pyrene,9,ug/l,1",
        "Pyrene,9,ug/kg,4",
        "Lead,9,ug/kg,1",
    ]
    table = "latitude,longitude,P01_preflabel,Value,Units,flag\n"
    read = draft(table + "\n".join(f"37,23,{one}" for one in results), "sediment-hydrocarbons")
    assert cells(read.rows, "bap", "pyr", "pyr_flag", "pyr_limit") == [
        [4, None, "below limit", 2],
        [5, None, None, None],
    ]
    assert list(read.findings.rejected.values()) == [[5], [6], [7]]


@pytest.mark.parametrize("layer_id", standard_layers())
def test_every_column_of_a_template_reaches_its_field(draft, layer_id):
    fields = standard_layers()[layer_id][1].fields
    headings = next(csv.reader([template_csv(layer_id).decode("utf-8-sig")]))
    values = [str(1901 + at) for at in range(len(fields))]
    row = ["A", "37", "23", *[""] * ("WKT" in headings), *values]
    rows = draft(template_csv(layer_id) + ",".join(row).encode(), layer_id).rows
    assert [float(rows[field.name].iloc[0]) for field in fields] == list(map(float, values))


def test_own_layer_loses_no_cell(draft):
    header = "lat,lon,Phone,Size,Mixed,mark,Size,Land,Oil"
    rows = draft(f"{header}\n37,23,0210,1.5,1,a,2,NA,<2\n38,24,1,,x,b,3,GR,4").rows
    assert cells(rows, "phone", "size", "mixed", "mark_2", "size_7", "land", "oil_limit") == [
        ["0210", 1.5, "1", "a", 2, "NA", 2],
        ["1", None, "x", "b", 3, "GR", None],
    ]


def test_columns_can_be_named_and_a_wrong_name_is_refused(draft):
    table = "List\np,q,r,s\nA,37,23,5"
    with pytest.raises(InvalidInput, match="from: p, q, r, s"):
        draft(table)
    columns = {"latitude": "Q", "longitude": "r", "name": "p", "spilled_t": "s [kg]"}
    rows = draft(table, "accidents", columns=columns).rows
    assert cells(rows, "name", "spilled_t") == [["A", 0.005]]
    with pytest.raises(InvalidInput, match="no column “z”"):
        draft(table, "accidents", columns=columns | {"name": "z"})
    with pytest.raises(InvalidInput, match="cannot be turned into the t"):
        draft(table, "accidents", columns=columns | {"spilled_t": "s [m3]"})


def test_workbook_with_a_cover_sheet(draft):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        book.add_worksheet().write_row(0, 0, ["About", "these", "data"])
        sheet = book.add_worksheet()
        sheet.write_row(2, 0, ["Ship", "Lat", "Lon", "Tonnes", "Date"])
        sheet.write_row(3, 0, ["A", 37.5, 23.25, 1.125])
        sheet.write(3, 4, 42988, book.add_format({"num_format": "dd/mm/yyyy"}))
    rows = draft(file.getvalue(), "accidents", "book.xlsx").rows
    assert cells(rows, "name", "spilled_t", "date") == [["A", 1.125, "2017-09-10"]]


def test_wide_table_with_a_unit_for_each_row(draft):
    table = "lat,lon,Pyr,Unit\n37,23,2,mg/kg\n37,23,2,ng g-1\n37,23,2,ng/g wet weight"
    read = draft(table, "sediment-hydrocarbons")
    assert cells(read.rows, "pyr") == [[2000], [2], [None]]
    assert list(read.findings.changed.values()) == [[4]]


def test_text_is_stored_as_it_would_be_typed(draft):
    rows = draft("name,lat,lon\nΑγι\u0301α\xa0Ζώνη\0B,37,23").rows
    assert rows["name"].tolist() == ["Αγία Ζώνη B"]


@pytest.mark.parametrize(
    ("row", "why"), [(",,PYR,2,ug/l", "no position"), ("37,23,PB,2,ug/l", "PB")]
)
def test_long_table_with_nothing_usable_says_why(draft, row, why):
    with pytest.raises(InvalidInput, match=f"No row can be used.*{why}"):
        draft(f"lat,lon,param,value,unit\n{row}", "water-hydrocarbons")


@pytest.mark.parametrize("given", [{"title": "x" * 101}, {"role": "wreck"}, {"private": "perhaps"}])
def test_faulty_options_are_explained_in_greek(given):
    with using_language("el"), pytest.raises(InvalidInput) as refused:
        ImportOptions.checked({"id": "own"} | given)
    (fault,) = refused.value.errors
    assert fault.field in given
    assert "Α" <= fault.message[0] <= "Ω"
