"""No part of a request is passed over in silence."""

import io
import json

import pytest

from ecomarpol.platform.web.access import admin_secret
from support.logs import BASE, as_bytes
from support.voyages import FERRY

BIOCIDE = "estimators/biocide"
HULL = {"wetted_area_m2": 100}


@pytest.mark.parametrize(
    ("route", "parts", "field", "words"),
    [
        ("voyages", {"ship": [json.dumps(FERRY)] * 2}, "ship", "given 2 times"),
        ("voyages?max_gap_s=10", {"ship": FERRY, "max_gap_s": "99"}, "max_gap_s", "given 2 times"),
        ("tracks", {"date": (io.BytesIO(b"2020-01-01"), "day.txt")}, "date", "as text"),
        ("voyages", {"ship": "ships/my ferry.toml"}, "ship", "ship=@ships/my ferry.toml"),
        ("voyages", {"ship": (io.BytesIO(), "ship.json")}, "ship", "is empty"),
        (f"{BIOCIDE}?max_gap=10", HULL, "max_gap", "Did you mean max_gap_s?"),
        (BIOCIDE, {"inputs": HULL, "wetted_area_m2": "5"}, "wetted_area_m2", "two parts"),
        (BIOCIDE, HULL | {"log": None, "date": "2020-01-01"}, "date", "none was given"),
    ],
)
def test_part_that_would_not_count_is_refused(post, refused, route, parts, field, words):
    assert words in refused(post(route, **parts), field)


@pytest.mark.parametrize(
    "body",
    [
        {"json": {"sample": "ferry", "ship": FERRY}},
        {"data": as_bytes(BASE), "content_type": "application/x-www-form-urlencoded"},
        {"data": as_bytes(BASE), "content_type": "text/plain"},
    ],
)
def test_body_that_is_no_form_is_told_so(client, refused, body):
    assert "multipart form" in refused(client.post("/api/v1/voyages", **body), "body")


def test_gap_limit_applies_to_a_track_among_the_inputs(client):
    inputs = HULL | {"track_s_kn": [[0, 9], [60, 9], [660, 9]]}
    response = client.post("/api/v1/estimators/antifouling-erosion?max_gap_s=300", json=inputs)
    assert response.json["result"]["covered_s"] == 60


def test_estimator_takes_a_ship_as_toml_text(post):
    response = post("estimators/air-emissions", ship='ship_type = "tug"\nsize = 300')
    assert response.json["result"]["hours"] == pytest.approx(1 / 60)


@pytest.mark.parametrize("attributes", ["", '; filename="a.csv"'])
@pytest.mark.parametrize("route", ["currents", "tracks", "estimators/bilge", "layers/a/preview"])
def test_part_without_a_name(client, data_dir, refused, route, attributes):
    body = f"--b\r\nContent-Disposition: form-data{attributes}\r\n\r\n1\r\n--b--\r\n"
    headers = {
        "Authorization": f"Bearer {admin_secret(data_dir)}",
        "Content-Type": "multipart/form-data; boundary=b",
    }
    answer = client.post(f"/api/v1/{route}", data=body, headers=headers)
    assert "no name" in refused(answer, "body")


def test_path_that_its_model_refuses_is_a_problem(client):
    answer = client.get("/api/v1/fleet/template.pdf")
    assert (answer.status_code, answer.mimetype) == (404, "application/problem+json")


def test_long_name_of_an_upload_keeps_its_end_within_what_a_disk_takes(post):
    (kept,) = post("tracks", name="α" * 300 + ".nmea").json["files"]
    assert kept == "α" * 97 + ".nmea"  # whole two-byte letters and the suffix, within 200 bytes


@pytest.mark.parametrize(("method", "route"), [("PUT", "layers/bays"), ("POST", "currents")])
def test_option_of_an_import_is_refused_in_the_address(client, data_dir, method, route):
    headers = {"Authorization": f"Bearer {admin_secret(data_dir)}"}
    answer = client.open(f"/api/v1/{route}?title=Bays", method=method, headers=headers)
    assert (answer.status_code, "not in the address" in answer.json["detail"]) == (422, True)


def test_count_may_reach_its_limit_and_not_pass_it(client, refused):
    address = "/api/v1/search?q=port&limit={}".format
    assert [len(client.get(address(n)).json["results"]) for n in (1, 50)] == [1, 50]
    for count in (0, 51, "many"):
        assert "from 1 to 50" in refused(client.get(address(count)), "limit")
