import numpy as np
import pytest
import shapely

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import using_language
from ecomarpol.gis_layers.geography.land import land_index
from ecomarpol.gis_layers.geography.ports import nearest_port, port_at, ports
from ecomarpol.gis_layers.harbours.names import ports_called
from ecomarpol.gis_layers.harbours.search import find_port, search_ports

SPELLINGS = {
    "GRPIR": ["Piraeus", "ΠΕΙΡΑΙΑΣ", "πειραιάς", "Pireas", "gr pir", " Port of Piraeus "],
    "GRHER": ["Heraklion", "Iraklio", "Ηρακλειο", "Heraklion, GR", "Heraklion (GRHER)"],
    "GRJKH": ["Chios", "Hios", "Khíos", "Χίος"],
    "GRCFU": ["Corfu", "Kerkyra", "Κέρκυρα"],
    "GRASS": ["Aspropyrgos", "ΑΣΠΡΟΠΥΡΓΟΣ"],
    "GRAXD": ["Alexandroupoli", "Alexandroupolis", "Αλεξανδρούπολη"],
    "GRRAF": ["Rafina", "Ραφήνα", "GRRAF"],
    "GRRHO": ["Rhodes", "Ρόδος"],
    "GRGLX": ["Γαλαξίδι"],  # not in the Greek table: found by its sound
    "GBDVR": ["Dover", "Dover Harbor"],  # not the hamlet in Tasmania
    "ITGOA": ["Genoa", "Genova"],
    "CYLMS": ["Limassol", "Λεμεσός"],
    "NLRTM": ["rotterdam", "NLRTM"],
}


@pytest.mark.parametrize(("locode", "spellings"), SPELLINGS.items())
def test_usual_spellings_find_one_port(locode, spellings):
    assert {find_port(text)[0].locode for text in spellings} == {locode}
    assert {search_ports(text)[0].locode for text in spellings} == {locode}


@pytest.mark.parametrize(("start", "locode"), [("Πειρ", "GRPIR"), ("thessal", "GRSKG")])
def test_a_beginning_offers_the_main_port_first(start, locode):
    assert search_ports(start)[0].locode == locode


def test_a_slip_is_refused_with_the_nearest_name():
    with pytest.raises(InvalidInput, match="Did you mean Heraklion"):
        find_port("Herakloin")


def test_a_shared_name_is_never_settled_in_silence():
    with pytest.raises(InvalidInput, match=r"could be .*GRMGL"):
        find_port("Magoula")
    port, namesakes = find_port("Alexandria")
    assert (port.country, "US" in {one.country for one in namesakes}) == ("EG", True)


def test_every_greek_name_and_label_finds_its_port():
    for row in ports().dropna(subset="name_el").itertuples():
        port = find_port(row.name_el)[0]
        assert (port.name, find_port(port.label)[0]) == (row.name, port)


@pytest.mark.parametrize(
    ("typed", "english", "greek"),
    [
        ("ηρακλειο", "Heraklion (GRHER)", "Ηράκλειο (GRHER)"),
        ("ΠΕΙΡΑΙΆΣ", "Piraeus (GRPIR)", "Πειραιάς (GRPIR)"),
        ("πειραιασ", "Piraeus (GRPIR)", "Πειραιάς (GRPIR)"),
        ("ΛΕΜΕΣΟΣ", "Limassol (CYLMS)", "Λεμεσός (CYLMS)"),
        ("GOTEBORG", "Göteborg (SEGOT)", "Γκέτεμποργκ (SEGOT)"),
        ("southampton", "Southampton (GBSOU)", "Southampton (GBSOU)"),
    ],
)
def test_a_port_is_found_in_any_case_and_named_in_the_readers_language(typed, english, greek):
    port = search_ports(typed)[0]
    assert port.label == english
    with using_language("el"):
        assert port.label == greek
    assert find_port(greek)[0] == port


def test_the_greek_label_of_every_port_abroad_reads_back():
    names = ports()["also_known_as"].dropna().str.extract(r"([Ά-ώ][^|]*)")[0].dropna()
    assert len(names) > 30
    with using_language("el"):
        for name in names:
            port = find_port(name)[0]
            assert port.name_el
            assert find_port(port.label) == (port, ())


def test_model_compiled_positions_lie_at_the_shore():
    compiled = ports()[ports()["source"].str.contains("odel-compiled")]
    assert len(compiled) > 50
    for name, point in zip(compiled["name"], compiled.geometry, strict=True):
        near = point.buffer(0.3 / 60)  # at most 0.3 nm: breakwaters are not mapped
        land = shapely.union_all(land_index().geometries[land_index().query(near)])
        assert 0 < near.intersection(land).area < near.area * 0.999, name


def test_ferry_quays_count_as_in_port():
    # Souda, the south port of Patras, the new ports of Corfu and Mykonos, and Rafina; recalled.
    quays = [(24.075, 35.49), (21.72, 38.228), (19.908, 39.627), (25.325, 37.465), (24.01, 38.022)]
    found = nearest_port(*np.array(quays).T, limit_nm=1)
    assert list(ports()["locode"].iloc[found.row]) == ["GRSDH", "GRGPA", "GRCFU", "GRJMK", "GRRAF"]


def test_the_id_and_the_labels_of_every_port_lead_back_to_it():
    table = ports()
    assert table["id"].str.fullmatch(r"[A-Z0-9]+(-[A-Z0-9]+)*").all()
    assert table["id"].is_unique
    for row, (port_id, point) in enumerate(zip(table["id"], table.geometry, strict=True)):
        port = port_at(row)
        assert (port.id, port.lon, port.lat) == (port_id, point.x, point.y)
        assert {find_port(text)[0] for text in (port_id, *port.labels)} == {port}


def test_a_code_that_one_port_has_is_its_id():
    alone = ports().dropna(subset="locode").drop_duplicates("locode", keep=False)
    others = alone[alone["id"] != alone["locode"]]
    assert "GAETA" in set(others["locode"])
    for code in others["locode"]:  # unless it spells the name of another port
        assert ports_called(code)[0].locode != code or len(ports_called(code)) > 1


def test_every_other_code_finds_its_port():
    for port in ports().dropna(subset="other_codes").itertuples():
        assert {find_port(code)[0].id for code in port.other_codes.split()} == {port.id}


@pytest.mark.parametrize(
    ("text", "place"),
    [
        ("GR-AYIOS-NIKOLAOS", (23.5, 38.0)),
        ("GRANI", (25.7, 35.2)),
        ("St Petersburg (US)", (-82.6, 27.8)),
        ("RULED", (30.3, 59.9)),
        ("Αγία Πετρούπολη", (30.3, 59.9)),
        ("GAETA", (13.6, 41.2)),
        ("SGSIN", (103.8, 1.3)),
        ("Keppel - (East Singapore) (SGKEP)", (103.8, 1.3)),
        ("GIGIB", (-5.4, 36.1)),
        ("Europa Point", (-5.4, 36.1)),
        ("CNSHA", (121.5, 31.2)),
        ("CNNGB", (121.6, 29.9)),
    ],
)
def test_namesakes_and_usual_codes_are_where_an_atlas_has_them(text, place):
    port = find_port(text)[0]
    assert (port.lon, port.lat) == pytest.approx(place, abs=0.1)


@pytest.mark.parametrize(
    ("region", "first"), [("Crete", "GRHER"), ("κρητη", "GRHER"), ("Euboea", "GRLVR")]
)
def test_an_island_offers_its_ports(region, first):
    offered = search_ports(region, 3)
    assert offered[0].id == first
    assert {port.country for port in offered} == {"GR"}
    with pytest.raises(InvalidInput, match=f"Did you mean .*{first}"):
        find_port(region)


def test_a_name_with_its_country_tells_of_a_larger_namesake_there():
    found, others = find_port("Newcastle, GB")
    assert "GBNCL" in [port.id for port in (found, *others)]
