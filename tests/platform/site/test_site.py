import gzip

import mapbox_vector_tile
import pytest

from ecomarpol.platform.server.app import create_app
from ecomarpol.platform.settings import Settings

WORLD_SPILLS = "/tiles/spills/0/0/0.mvt"


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    return create_app(Settings(data_dir=tmp_path_factory.mktemp("data"))).test_client()


def test_health(client):
    assert client.get("/healthz").json == {"status": "ok"}


def test_every_layer_of_the_catalogue_has_a_tile(client):
    layers = [one for one in client.get("/api/v1/layers").json["layers"] if not one["is_empty"]]
    assert layers
    for layer in layers:
        response = client.get(f"/tiles/{layer['id']}/0/0/0.mvt")
        assert response.mimetype == "application/vnd.mapbox-vector-tile"
        assert list(mapbox_vector_tile.decode(response.data)) == [layer["id"]]


def test_tile_is_compressed_only_for_a_client_that_accepts_it(client):
    packed = client.get(WORLD_SPILLS, headers={"Accept-Encoding": "gzip, br"})
    plain = client.get(WORLD_SPILLS, headers={"Accept-Encoding": "gzip;q=0"})
    assert (packed.content_encoding, plain.content_encoding) == ("gzip", None)
    assert gzip.decompress(packed.data) == plain.data
    assert "Accept-Encoding" in packed.vary


def test_unchanged_tile_is_not_sent_again(client):
    etag = client.get(WORLD_SPILLS).headers["ETag"]
    assert client.get(WORLD_SPILLS, headers={"If-None-Match": etag}).status_code == 304


def test_tile_with_nothing_in_it_has_no_content(client):
    south_pacific = client.get("/tiles/spills/4/1/10.mvt")
    assert (south_pacific.status_code, south_pacific.data) == (204, b"")


@pytest.mark.parametrize(
    ("path", "advice"),
    [
        ("oil/0/0/0", "The layers are: basemap, spills"),
        ("spills/19/0/0", "from 0 to 18"),
        ("spills/99999999999/0/0", "from 0 to 18"),
        ("basemap/2/4/0", "from 0 to 3"),
        ("basemap/2/0/4", "from 0 to 3"),
        ("basemap/2/-1/0", "nothing at this address"),
    ],
)
def test_tile_that_does_not_exist_is_a_404_with_advice(client, path, advice):
    response = client.get(f"/tiles/{path}.mvt")
    assert (response.status_code, response.mimetype) == (404, "application/problem+json")
    assert advice in response.json["detail"]


def test_about_gives_limits_sources_and_licences(client):
    page = client.get("/about").text
    for words in ("Not for navigation", "Not certified", "GSHHG", "LGPL", "CC BY 4.0", "UN/LOCODE"):
        assert words in page


def test_wrong_address_gets_a_page_that_leads_back(client):
    response = client.get("/no-such-page")
    assert (response.status_code, response.mimetype) == (404, "text/html")
    assert "Go to the map" in response.text


def test_browser_module_is_compressed_and_typed_as_script(client):
    path = "/static/vendor/maplibre-gl/maplibre-gl.mjs"
    with client.get(path, headers={"Accept-Encoding": "br"}) as response:
        assert (response.mimetype, response.content_encoding) == ("text/javascript", "br")
        assert response.data


def test_answers_keep_pages_to_this_host_and_results_to_their_holders(client, post):
    headers = client.get("/about").headers
    assert headers["Content-Security-Policy"].startswith("default-src 'self';")
    assert headers["X-Content-Type-Options"] == "nosniff"
    assert headers["Referrer-Policy"] == "no-referrer"
    assert post("tracks").cache_control.no_store
