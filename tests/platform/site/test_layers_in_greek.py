"""The layers for a Greek reader. Expected names are rows of scripts/geodata/sources."""

import csv
import io
import re

import pytest

from ecomarpol.common.language import using_language
from ecomarpol.gis_layers.importing.conforming import standard_layers, template_csv
from ecomarpol.gis_layers.importing.headings import choose_columns, factor
from ecomarpol.gis_layers.layers.store import bundled_layers
from ecomarpol.gis_layers.layers.wording import shown_value
from ecomarpol.platform.web.access import admin_secret

GREEK = {"Accept-Language": "el"}
# Codes, names and citations, which read the same in every language.
UNTRANSLATED = {
    "id",
    "other_codes",
    "part_of",
    "locode",
    "other_name",
    "site_code",
    "zone_id",
    "citation",
}
SAME_IN_GREEK = {"Natura 2000", "PSSA", "SPAMI", "UN/LOCODE", "World Port Index"}


@pytest.mark.parametrize(
    "text", ["Σαρωνικός Κόλπος", "ΣΑΡΩΝΙΚΟΣ ΚΟΛΠΟΣ", "σαρωνικοσ κολποσ", "saronic gulf"]
)
@pytest.mark.parametrize(
    ("language", "name"), [("en", "Saronic Gulf"), ("el", "Σαρωνικός Κόλπος")], ids=["en", "el"]
)
def test_either_name_finds_a_place_in_either_language(client, text, language, name):
    hits = client.get("/api/v1/search", query_string={"q": text, "lang": language}).json["results"]
    assert name in [hit["name"] for hit in hits if hit["layer"] is None]


def test_no_answer_keeps_the_language_of_an_earlier_reader(client):
    def words(headers):
        spills = client.get("/api/v1/layers", headers=headers).json["datasets"]["spills"]
        overview = client.get("/api/v1/layers/hydrocarbons-sediment/overview", headers=headers)
        return spills["date"], overview.json["overview"]["substances"][-1]["label"]

    greek = ("Διαρροές από το 1967 έως το 2024", "ολικοί αλειφατικοί, μέγιστο")
    english = ("Spills of 1967 to 2024", "total aliphatics, highest")
    assert [words(GREEK), words({}), words(GREEK)] == [greek, english, greek]


@pytest.mark.parametrize(
    "path",
    [
        "/ogc/collections",
        "/ogc/collections/spills/schema",
        "/tiles/spills.json",
        "/api/v1/layers/spills/export.geojson",
    ],
)
def test_what_programs_read_is_the_same_in_greek(client, path):
    assert client.get(path, headers=GREEK).data == client.get(path).data


def test_a_tile_holds_both_names(client):
    tile = client.get("/tiles/ports/8/144/98.mvt", headers=GREEK).data
    assert b"Piraeus" in tile
    assert "Πειραιάς".encode() in tile


def test_every_text_of_the_bundled_records_is_translated():
    missing = set()
    for data in bundled_layers().values():
        dataset = data.dataset
        for field in dataset.fields if not data.layer.is_empty else ():
            name = field.name
            if field.kind not in ("text", "sources") or name in UNTRANSLATED:
                continue
            twin = data.frame.get(f"{name}_el")
            column = data.frame[name] if twin is None else data.frame[name][twin.isna()]
            for text in (p for one in column.dropna().unique() for p in str(one).split(" ; ")):
                with using_language("el"):
                    is_known = text in dataset.terms or shown_value(dataset, {"": text}, "") != text
                if not is_known and re.match(r"(?!http).*[A-Za-z]{3}", text) and name != "name_el":
                    missing.add(text)
    assert missing <= SAME_IN_GREEK


@pytest.mark.parametrize("layer_id", standard_layers())
def test_a_greek_template_is_read_back_field_for_field(layer_id):
    fields = bundled_layers()[layer_id].dataset.fields
    with using_language("el"):
        headings = next(csv.reader([template_csv(layer_id).decode("utf-8-sig")]))
    chosen = choose_columns(fields, headings, {})
    assert [chosen[field.name].heading for field in fields] == headings[-len(fields) :]
    assert all(factor(chosen[one.name].unit, one.unit) == 1 for one in fields if one.unit)


def test_an_import_made_in_greek_reads_in_both_languages(client, data_dir):
    table = "Όνομα;Γεωγραφικό πλάτος;Γεωγραφικό μήκος\nΔοκιμή;37,5;23,25\nΧωρίς θέση;;"
    answer = client.put(
        "/api/v1/layers/accidents",
        data={"file": (io.BytesIO(table.encode("cp1253")), "a.csv")},
        headers={"Authorization": f"Bearer {admin_secret(data_dir)}", **GREEK},
    )
    assert answer.json["rejected"][0]["reason"] == "Η θέση λείπει ή δεν διαβάζεται."
    english, greek = (
        client.get("/api/v1/layers", headers=headers).json["datasets"]["stored-accidents"]
        for headers in ({}, GREEK)
    )
    assert (english["source"], english["fields"][1]["label"]) == ("Imported from a.csv", "Spilled")
    assert greek["source"] == "Εισαγωγή από το αρχείο a.csv"
    assert greek["fields"][1]["label"] == "Ποσότητα διαρροής"
    assert re.fullmatch(r"Εισαγωγή στις \d\d/\d\d/\d{4}", greek["date"])
