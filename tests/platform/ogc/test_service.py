import mapbox_vector_tile
import pytest
from openapi_spec_validator import OpenAPIV30SpecValidator

from ecomarpol.platform.web.access import admin_secret
from support.survey import put_frame, survey

ITEMS = "/ogc/collections/survey/items"


def link(document, rel):
    return next((one["href"] for one in document["links"] if one["rel"] == rel), None)


def test_definition_is_valid_and_has_what_qgis_looks_for(client):
    response = client.get(link(client.get("/ogc/").json, "service-desc"))
    assert response.content_type == "application/vnd.oai.openapi+json;version=3.0"
    document = response.json
    paths = {path: one for path, one in document["paths"].items() if "/survey" in path}
    OpenAPIV30SpecValidator(document | {"paths": paths}).validate()  # all layers would take long
    assert document["components"]["parameters"]["limit"]["schema"]["maximum"] == 10_000
    parameters = paths["/collections/survey/items"]["get"]["parameters"]
    count = next(one for one in parameters if one.get("name") == "count")
    assert (count["style"], count["explode"], count["schema"]) == (
        "form", False, {"type": "integer"},
    )  # fmt: skip


def test_pages_keep_the_filter_and_the_order(client):
    address, pages = f"{ITEMS}?limit=2&sortby=-count&filter=count%3E2", []
    while address:
        page = client.get(address).json
        assert (page["numberMatched"], page["numberReturned"]) == (4, 2)
        pages.append([one["id"] for one in page["features"]])
        address = link(page, "next")
    assert pages == [[7, 6], [5, 3]]


def test_feature_has_every_property_and_its_own_address(client):
    feature = client.get(f"{ITEMS}/3").json
    assert feature["geometry"] == {"type": "Point", "coordinates": [-179.5, -17]}
    assert feature["properties"] == {
        "name": None, "date": "2020-02-29", "depth m": None, "count": 3, "is_open": True,
        "seen": "2020-01-01T08:30:00Z", "code": "1",
    }  # fmt: skip
    assert link(feature, "self").endswith(f"{ITEMS}/3")
    assert {client.get(f"{ITEMS}/{name}").status_code for name in ("8", "x", "9" * 30)} == {404}


def test_headers_name_the_queryables_and_the_coordinates(client):
    headers = client.get(ITEMS).headers
    assert headers["Content-Crs"] == "<http://www.opengis.net/def/crs/OGC/1.3/CRS84>"
    queryables = client.get(headers["Link"].partition(">")[0][1:]).json["properties"]
    assert queryables["seen"] == {"title": "seen", "type": "string", "format": "date-time"}


def test_collection_tells_its_extent_and_licence(client):
    collection = client.get("/ogc/collections/survey").json
    assert collection["extent"]["spatial"]["bbox"] == [[-179.5, -17, 179.5, 55]]
    interval = ["1979-01-01T00:00:00Z", "2021-01-01T23:59:59Z"]
    assert collection["extent"]["temporal"]["interval"] == [interval]
    assert "Licence: CC0" in collection["description"]


def test_empty_layer_answers_but_is_not_listed(client):
    assert "accidents" not in [c["id"] for c in client.get("/ogc/collections").json["collections"]]
    asked = "bbox=0,0,1,1&datetime=2020&filter=spilled_t>1&sortby=date"
    assert client.get(f"/ogc/collections/accidents/items?{asked}").json["numberMatched"] == 0


@pytest.mark.parametrize(
    ("address", "field"),
    [
        (f"{ITEMS}?limit=0", "limit"),
        (f"{ITEMS}?offset=-1", "offset"),
        (f"{ITEMS}?bbox=1&bbox=2", "bbox"),
        (f"{ITEMS}?f=xml", "f"),
        (f"{ITEMS}/1?crs=EPSG:2100", "crs"),
        ("/ogc/collections?colour=red", "colour"),
        ("/tiles/survey/0/0/0.mvt?filter=count", "filter"),
        ("/tiles/survey.json?filter=colour=1", "filter"),
        ("/api/v1/layers/survey/export.csv?datetime=today", "datetime"),
    ],
)
def test_bad_parameter_is_a_400(client, refused, address, field):
    refused(client.get(address), field, 400)


@pytest.mark.parametrize(
    "address",
    [
        *(f"/ogc/collections/secret{end}" for end in ("", "/items", "/items/1", "/queryables")),
        "/tiles/secret.json",
        "/tiles/secret/0/0/0.mvt",
        "/api/v1/layers/secret/export.gpkg",
        "/ogc/collections",
        "/ogc/api",
    ],
)
def test_private_layer_is_for_the_administrator(client, data_dir, address):
    shown = client.get(address, headers={"Authorization": f"Bearer {admin_secret(data_dir)}"})
    assert (shown.status_code, b"secret" in shown.data) == (200, True)
    hidden = client.get(address)
    assert hidden.status_code == 404 if "secret" in address else b"secret" not in hidden.data


def test_tilejson_leads_to_filtered_tiles(client):
    described = client.get("/tiles/survey.json?code=007").json
    assert described["attribution"] == "&lt;b&gt;Nobody&lt;/b&gt;"
    assert described["vector_layers"][0]["fields"]["count"] == "Number"
    tile = mapbox_vector_tile.decode(client.get(described["tiles"][0].format(z=0, x=0, y=0)).data)
    assert [one["properties"]["name"] for one in tile["survey"]["features"]] == ["Αθήνα"]


def test_browser_must_ask_again_and_then_gets_the_replaced_layer(client, store):
    put_frame(store, "changing", survey())
    first = client.get("/tiles/changing/0/0/0.mvt")
    assert first.headers["Cache-Control"] == "no-cache"
    put_frame(store, "changing", survey()[:1])
    again = client.get("/tiles/changing/0/0/0.mvt", headers={"If-None-Match": first.get_etag()[0]})
    assert len(mapbox_vector_tile.decode(again.data)["changing"]["features"]) == 1


def test_regional_risk_has_the_figures_of_the_risk_query(client):
    (expected,) = client.get("/api/v1/risk/regions?zone=baltic").json["features"]
    (zone,) = client.get("/ogc/collections/regional-risk/items?bbox=19,57,20,58").json["features"]
    assert zone["properties"]["outflow_t_per_year"] > 0
    assert zone["properties"] == pytest.approx(
        {name: expected["properties"][name] for name in zone["properties"]}
    )
    tile = mapbox_vector_tile.decode(client.get("/tiles/regional-risk/7/70/38.mvt").data)
    (drawn,) = tile["regional-risk"]["features"]
    assert drawn["properties"]["per_year"] == zone["properties"]["per_year"]
    assert "unconfirmed" in client.get("/tiles/regional-risk.json").json["description"]
    assert "baltic" in client.get("/api/v1/layers/regional-risk/export.csv").text
