"""Expected values are rows of scripts/geodata/sources and of support/stations.py."""

import pytest

from ecomarpol.gis_layers.layers.store import LayerStore
from ecomarpol.platform.web.access import admin_secret
from support.stations import put_stations

OVERVIEW = "/api/v1/layers/water-hydrocarbons/overview"


@pytest.fixture(scope="module")
def as_admin(data_dir):
    put_stations(LayerStore(data_dir), is_private=True)
    return {"Authorization": f"Bearer {admin_secret(data_dir)}"}


def found(client, text, headers=None, **more):
    answer = client.get("/api/v1/search", query_string={"q": text, **more}, headers=headers)
    return [(hit["name"], hit["layer"]) for hit in answer.json["results"]]


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("  PIRAEUS ", ("Piraeus", "ports")),
        ("πειραιασ", ("Piraeus", "ports")),
        ("Peiraias", ("Piraeus", "ports")),
        ("grpir", ("Piraeus", "ports")),
        ("ΑΘΗΝΑ", ("Athens", None)),
        ("αιγαιο", ("Aegean Sea", None)),
        ("zoni agia", ("Agia Zoni II", "spills")),
        ("Αγία Ζώνη", ("Agia Zoni II", "spills")),
        ("tetraalkyl", ("Cavtat", "spills")),
        ("GR2210001", ("West and north-east coasts of Zakynthos", "natura-2000")),
    ],
)
def test_best_match_comes_first(client, text, first):
    assert found(client, text)[0] == first


def test_port_of_two_layers_is_found_once(client):
    assert found(client, "GRPIR") == [("Piraeus", "ports")]


def test_nearer_namesake_comes_first(client):
    def latitude(near):
        return client.get(f"/api/v1/search?q=tripoli&near={near}").json["results"][0]["lat"]

    assert latitude("13,33") == pytest.approx(32.9, abs=0.1)  # Libya
    assert latitude("36,34") == pytest.approx(34.45, abs=0.1)  # Lebanon


@pytest.mark.parametrize("text", ["", " |%* ", "qqqq", "\x00"])
def test_nothing_matches(client, text):
    assert found(client, text) == []


@pytest.mark.parametrize(
    ("query", "field"),
    [("", "q"), ("q=" + "a" * 101, "q"), ("q=a&limit=0", "limit"), ("q=a&near=nan,1", "near")],
)
def test_bad_request_names_its_field(client, refused, query, field):
    refused(client.get(f"/api/v1/search?{query}"), field)


def test_private_layer_answers_only_the_administrator(client, as_admin):
    station = ("Gamma's", "water-hydrocarbons")
    assert station in found(client, "gammas", as_admin)
    assert station not in found(client, "gammas")
    assert client.get(OVERVIEW).json["overview"]["count"] == 0


def test_overview_keeps_flags_out_of_the_classes(client, as_admin):
    overview = client.get(OVERVIEW, headers=as_admin).json["overview"]
    assert overview["bounds"] == [25, 36, 28, 36]
    assert overview["months"] == {"2001-05": 1, "2010-01": 1, "2015-03": 1, "2020-12": 1}
    assert overview["columns"]["matrix"]["choices"] == ["deep", "surface"]
    classes = {one["key"]: (one["count"], one["breaks"]) for one in overview["substances"]}
    # Five values give five classes of one. As zeros, the two flags would make a break at 0.5.
    assert classes == {"tph": (5, [10, 20, 30, 40]), "bap": (3, [])}


def test_ranges_in_different_units_never_share_a_scale(client):
    overview = client.get("/api/v1/layers/hydrocarbons-water/overview").json["overview"]
    assert [(one["where"], one["count"]) for one in overview["substances"]] == [
        ({"parameter": "TPH", "unit": "ug/L"}, 1),
        ({"parameter": "total PAH", "unit": "ng/L"}, 3),
    ]
