"""Every route, asked by a stranger while the site holds a private layer."""

import gzip
import io
import json
import re

import pytest

from ecomarpol.gis_layers.layers.store import LayerStore
from ecomarpol.platform.web.access import admin_secret
from support.layers import AROUND_BASE_TRACK, put_areas
from support.logs import BASE, as_bytes
from support.voyages import FERRY

LAYER, NAME = "naval-range", "Zephyrion"
SQUARE = [[23.8, 37.3], [24.2, 37.3], [24.2, 37.7]]
VALUES = {"z": "0", "x": "0", "y": "0", "suffix": "geojson", "key": "estimators", "feature_id": "1"}


@pytest.fixture(scope="module")
def admin(client, data_dir):
    put_areas(LayerStore(data_dir), LAYER, {NAME: AROUND_BASE_TRACK}, is_private=True)
    put_areas(LayerStore(data_dir), "open", {"Open": AROUND_BASE_TRACK})
    return {"Authorization": f"Bearer {admin_secret(data_dir)}"}


def text_of(response):
    data = gzip.decompress(response.data) if response.content_encoding == "gzip" else response.data
    return data.decode(errors="replace")


def ways_in(client, headers):
    def voyage():
        parts = {"log": (io.BytesIO(as_bytes(BASE)), "a.nmea"), "ship": json.dumps(FERRY)}
        return client.post("/api/v1/voyages", data=parts, headers=headers)

    def estimate(name, **inputs):
        return client.post(f"/api/v1/estimators/{name}", json=inputs, headers=headers)

    addresses = [
        f"/tiles/{LAYER}/7/72/49.mvt",
        "/api/v1/search?q=zephyr",
        f"/api/v1/layers/{LAYER}/export.csv",
        f"/ogc/collections/{LAYER}/items",
        f"/ogc/collections/{LAYER}/items/1",
    ]
    accidents = [{"date": f"200{n}-01-01", "lon": 24, "lat": 37.5} for n in range(3)]
    return {address: client.get(address, headers=headers) for address in addresses} | {
        "area": estimate("area-report", polygon=SQUARE),
        "site": estimate("area-report", site=f"{LAYER}:1"),
        "regions": estimate("accident-risk", accidents=accidents, regions="layer", layer=LAYER),
        "voyage": voyage(),
    }


def test_what_the_administrator_sees_a_stranger_does_not(client, admin):
    seen = ways_in(client, admin)
    assert [way for way, answer in seen.items() if NAME not in text_of(answer)] == []
    assert all(answer.cache_control.no_store for answer in seen.values())
    # Asked second, so that anything cached for the administrator would show.
    assert [way for way, answer in ways_in(client, {}).items() if NAME in text_of(answer)] == []
    for address in seen["voyage"].json["links"].values():
        assert NAME not in text_of(client.get(address))


def test_no_route_shows_or_changes_a_layer_for_a_stranger(client, admin, data_dir):
    def stored():
        return {path.name: path.stat().st_mtime_ns for path in (data_dir / "layers").iterdir()}

    before, asked = stored(), 0
    rules = [
        rule for rule in client.application.url_map.iter_rules() if "static" not in rule.endpoint
    ]
    for rule, layer_id in ((rule, one) for rule in rules for one in (LAYER, "open")):
        address = re.sub(
            r"<(?:.*?:)?(\w+)>", lambda m, one=layer_id: VALUES.get(m[1], one), rule.rule
        )
        for method in rule.methods - {"HEAD", "OPTIONS"}:
            if layer_id == "open" and method == "GET":
                continue
            body = None if method == "GET" else {"id": layer_id}
            answer = client.open(address, method=method, data=body)
            text, asked = text_of(answer), asked + 1
            assert answer.status_code < 500, (method, address)
            assert NAME not in text, (method, address)
            assert LAYER in address + str(body) or LAYER not in text, (method, address)
            if method != "GET" and re.match(r"/admin|/api/v1/(layers|sync|imports|inv)", address):
                assert answer.status_code in (401, 403), (method, address)
    assert asked > 50
    assert stored() == before
