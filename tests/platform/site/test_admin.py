"""The administrator's log-in, pages and API."""

import io
import re

import pytest

from ecomarpol.platform.server.app import create_app
from ecomarpol.platform.settings import Settings
from ecomarpol.platform.web import access

TABLE = b"name,lat,lon\n<b>Hidden cove</b>,37.5,23.25\nLost,,"


@pytest.fixture(scope="module")
def app(data_dir):
    return create_app(Settings(data_dir=data_dir))


@pytest.fixture
def secret(data_dir):
    return access.admin_secret(data_dir)


@pytest.fixture
def bearer(secret):
    return {"Authorization": f"Bearer {secret}"}


def token_of(browser):
    return re.search(r'name="csrf_token" value="(.+?)"', browser.get("/admin").text)[1]


def log_in(browser, secret):
    return browser.post("/admin/login", data={"secret": secret, "csrf_token": token_of(browser)})


@pytest.fixture
def admin(app, secret):
    browser = app.test_client()
    assert log_in(browser, secret).status_code == 303
    return browser


def upload(name="a.csv", content=TABLE, **parts):
    return {"file": (io.BytesIO(content), name), **parts}


def ids(browser, **request):
    return [layer["id"] for layer in browser.get("/api/v1/layers", **request).json["layers"]]


def changes(browser, **form):
    return {
        browser.post("/admin/imports", data=upload(id="a", **form)).status_code,
        browser.post(f"/admin/imports/{'0' * 32}?id=a", data=form).status_code,
        browser.post("/admin/layers/accidents/remove", data=form).status_code,
        browser.put("/api/v1/layers/a", data=upload(**form)).status_code,
        browser.post("/api/v1/layers/a/preview", data=upload(**form)).status_code,
        browser.delete("/api/v1/layers/accidents", data=form).status_code,
    }


def test_stranger_changes_nothing_even_with_a_token_of_the_form(app):
    stranger = app.test_client()
    assert changes(stranger, csrf_token=token_of(stranger)) == {401}


def test_logged_in_browser_must_send_its_own_csrf_token(app, admin, secret):
    assert changes(admin) == {403}
    assert changes(admin, csrf_token=token_of(app.test_client())) == {403}
    assert admin.post("/admin/logout").status_code == 403
    assert app.test_client().post("/admin/login", data={"secret": secret}).status_code == 403
    form = {"csrf_token": token_of(admin)}
    admin.post("/admin/logout", data=form)
    assert changes(admin, **form) == {401}


def test_guessing_is_stopped_for_one_address_and_for_a_while(app, secret, bearer, monkeypatch):
    guesser = app.test_client()
    guesser.environ_base["REMOTE_ADDR"] = "192.0.2.1"
    assert {log_in(guesser, "wrong").status_code for _ in range(10)} == {403}
    assert log_in(guesser, secret).status_code == 429
    assert guesser.delete("/api/v1/layers/a", headers=bearer).status_code == 429
    assert log_in(app.test_client(), secret).status_code == 303
    monkeypatch.setattr(access, "FAILURE_WINDOW_S", 0)
    assert log_in(guesser, secret).status_code == 303


def test_import_by_page_comes_after_a_preview(app, admin, data_dir):
    form = {"csrf_token": token_of(admin)}
    address = admin.post("/admin/imports", data=upload("../../a.csv", id="coves", **form)).location
    page = admin.get(address).text
    assert "&lt;b&gt;Hidden cove" in page
    assert "Rejected rows: 1" in page
    assert app.test_client().get(address).status_code == 401
    assert "coves" not in ids(admin)
    refused = admin.post(address, data=form | {"action": "import", "crs": "2100"})
    assert "look like degrees" in refused.text
    admin.post(address, data=form | {"action": "import", "private": "true"})
    assert "coves" in ids(admin)
    assert "coves" not in ids(app.test_client())
    assert not list((data_dir / "imports").iterdir())
    admin.get("/admin/layers/coves/remove")
    assert "coves" in ids(admin)
    admin.post("/admin/layers/coves/remove", data=form)
    assert "coves" not in ids(admin)


def test_import_by_api(client, bearer, refused):
    address = "/api/v1/layers/bays"
    swapped = upload(**{"column.latitude": "lon", "column.longitude": "lat"})
    preview = client.post(f"{address}/preview", data=swapped, headers=bearer).json
    assert (preview["features"], preview["rejected"][0]["rows"]) == (1, [3])
    assert preview["columns"]["latitude"] == "lon"
    assert "bays" not in ids(client)
    refused(client.put(address, data=upload(privat="true"), headers=bearer), "privat")
    assert client.put(address, data=upload(), headers=bearer).status_code == 200
    assert "empty" in refused(client.put(address, data=upload(content=b""), headers=bearer), "file")
    assert "bays" in ids(client)
    assert client.delete(address, headers=bearer).status_code == 204
    assert client.delete(address, headers=bearer).status_code == 404


def test_template_is_for_anyone(client):
    text = client.get("/api/v1/layers/accidents/template.csv").text
    assert text.startswith("\ufeffName,Latitude,Longitude,Date,Spilled (t),")


def test_layer_without_an_id_is_named_after_its_file_and_replaces_none(admin):
    form = {"csrf_token": token_of(admin)}
    names = {
        "Ζώνες 2024.csv": "zones-2024",
        "spills.csv": "own-spills",
        "accidents.csv": "accidents-2",
        "§.csv": "own-layer",
    }
    for name, layer_id in names.items():
        address = admin.post("/admin/imports", data=upload(name, **form)).location
        assert address.endswith(f"?id={layer_id}")
