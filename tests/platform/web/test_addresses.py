"""The site behind a proxy: under a path prefix, on HTTPS, and with the client's own address."""

import html
import json
import re
from base64 import b64encode
from hashlib import sha256
from ipaddress import ip_network
from pathlib import Path
from urllib.parse import urldefrag, urljoin, urlsplit

import pytest

from ecomarpol.platform.server.app import create_app
from ecomarpol.platform.settings import Settings
from ecomarpol.platform.web.access import MAX_FAILURES, admin_secret
from support.logs import BASE, as_bytes
from support.voyages import FERRY

ROOT = Path(__file__).parents[3]
HOST, PREFIX = "https://port.example", "/tools/sea"
SITE = HOST + PREFIX
PROXY = "10.0.0.1"


@pytest.fixture(scope="module")
def app(data_dir):
    return create_app(Settings(data_dir=data_dir, public_url=SITE))


@pytest.fixture(scope="module")
def behind_proxy(data_dir):
    return create_app(Settings(data_dir=data_dir, trusted_proxies=(ip_network("10.0.0.0/24"),)))


def log_in(client, data_dir, site, **request):
    token = re.search(r'name="csrf_token" value="(.+?)"', client.get(f"{site}/admin").text)[1]
    form = {"secret": admin_secret(data_dir), "csrf_token": token}
    return client.post(f"{site}/admin/login", data=form, **request)


def addresses_in(response):
    """Return all that looks like an address, in attributes or in JSON."""
    text = response.text
    linked = re.findall(r'\b(?:href|src|action|data-document)="([^"]*)"', text)
    quoted = re.findall(r'"((?:/[a-z]|https?://(?:localhost|port\.example))[^"\s]*)"', text)
    return {html.unescape(one) for one in [*linked, *quoted]}


@pytest.mark.parametrize("language", ["en", "el"])
def test_no_page_leads_out_of_the_prefix(app, data_dir, language):
    client, waiting, seen = app.test_client(), {f"{SITE}/", f"{SITE}/no-such-page"}, set()
    assert log_in(client, data_dir, SITE).location == f"{PREFIX}/admin"
    while waiting:
        seen.add(page := waiting.pop())
        with client.get(page, headers={"Accept-Language": language}) as response:
            assert response.status_code in (200, 405) or "no-such" in page, page  # 405: a form
            found = addresses_in(response) if response.mimetype == "text/html" else ()
        for address in (urldefrag(urljoin(page, one)).url for one in found):
            if urlsplit(address).hostname in ("port.example", "localhost"):
                assert address.startswith(f"{SITE}/"), f"{page} leads to {address}"
                # Other tests fetch the downloads and the OpenAPI document, which are slow.
                if address not in seen and not re.search(r"\?|\.(csv|xlsx|json)$", address):
                    waiting.add(address)
    deep = ("/oil-risk/towing", "/admin/currents", "/static/js/voyage/main.js")
    assert {SITE + path for path in deep} <= seen


@pytest.mark.parametrize(
    "path",
    [
        "/ogc/",
        "/ogc/collections/spills",
        "/ogc/collections/spills/items?limit=1",
        "/ogc/collections/spills/queryables",
        "/tiles/spills.json",
        "/api/v1/estimators",
    ],
)
def test_documents_link_to_the_public_address(app, path):
    found = addresses_in(app.test_client().get(PREFIX + path))
    assert found
    assert [one for one in found if not urljoin(HOST, one).startswith(f"{SITE}/")] == []


def test_openapi_documents_name_the_public_server(app):
    client = app.test_client()
    assert client.get(f"{PREFIX}/openapi/openapi.json").json["servers"] == [{"url": SITE}]
    assert client.get(f"{PREFIX}/ogc/api").json["servers"] == [{"url": f"{SITE}/ogc"}]


def test_result_redirects_and_refusals_keep_the_prefix(app, tmp_path):
    client = app.test_client()
    (log := tmp_path / "a.nmea").write_bytes(as_bytes(BASE))
    parts = {"log": log.open("rb"), "ship": json.dumps(FERRY)}
    made = client.post(f"{PREFIX}/api/v1/voyages", data=parts)
    assert made.location == f"{PREFIX}/api/v1/voyages/{made.json['id']}"
    assert all(link.startswith(f"{PREFIX}/") for link in made.json["links"].values())
    assert client.get(made.location).cache_control.no_store
    assert client.get(PREFIX).location == f"{SITE}/"
    assert client.get(f"{PREFIX}/openapi/").location == f"{PREFIX}/api"
    assert f"Log in at {PREFIX}/admin" in client.post(f"{PREFIX}/api/v1/sync", json={}).text


def test_proxy_may_take_the_prefix_off(app):
    client = app.test_client()
    assert client.get("/about").text == client.get(f"{PREFIX}/about").text
    assert client.get(f"{PREFIX}about").status_code == 404


def test_policy_allows_the_prefixed_import_map(app):
    page = app.test_client().get(f"{PREFIX}/voyage")
    inline = re.search(r'<script type="importmap">(.+?)</script>', page.text)[1]
    assert json.loads(inline)["imports"]["vega-util"].startswith(f"{PREFIX}/static/")
    digest = b64encode(sha256(inline.encode()).digest()).decode()
    assert f"'sha256-{digest}'" in page.headers["Content-Security-Policy"]


def test_cookies_are_secure_and_kept_to_the_prefix(app):
    cookies = app.test_client().get(f"{PREFIX}/admin?lang=el").headers.getlist("Set-Cookie")
    assert len(cookies) == 2
    assert all({"Secure", f"Path={PREFIX}"} <= set(one.split("; ")) for one in cookies)


@pytest.mark.parametrize(("peer", "scheme"), [(PROXY, "https"), ("192.0.2.9", "http")])
def test_only_a_trusted_proxy_sets_the_scheme(behind_proxy, peer, scheme):
    request = {
        "headers": {"X-Forwarded-Proto": "https", "X-Forwarded-Host": "other.example"},
        "environ_base": {"REMOTE_ADDR": peer},
    }
    client = behind_proxy.test_client()
    assert client.get("/ogc/", **request).json["links"][0]["href"] == f"{scheme}://localhost/ogc/"
    assert ("Secure" in client.get("/admin", **request).headers["Set-Cookie"]) == (peer == PROXY)


@pytest.mark.parametrize(
    ("peer", "forwarded"),
    [
        (PROXY, "198.51.100.{n}, 192.0.2.1"),  # the client wrote the first itself
        (PROXY, "192.0.2.2:500{n}, 10.0.0.7"),  # through two proxies
        (f"::ffff:{PROXY}", "[2001:db8::{n}]:5000"),  # one subscriber has them all
        ("192.0.2.3", "198.51.100.{n}"),  # no proxy
    ],
)
def test_log_in_limit_stops_the_guesser_and_nobody_else(behind_proxy, data_dir, peer, forwarded):
    def status(secret, peer, forwarded):
        headers = {"Authorization": f"Bearer {secret}", "X-Forwarded-For": forwarded}
        request = {"headers": headers, "environ_base": {"REMOTE_ADDR": peer}}
        return behind_proxy.test_client().get("/api/v1/sync", **request).status_code

    guesses = [status("wrong", peer, forwarded.format(n=n)) for n in range(MAX_FAILURES + 1)]
    assert guesses == [401] * MAX_FAILURES + [429]
    assert status(admin_secret(data_dir), PROXY, "203.0.113.5") == 200


FROM_THE_ROOT = re.compile(
    r"""(?<!site_url\()(?<!siteUrl\()(?<!~\ )  # not given to the function, nor the rest of a path
    (?:(?<![\w)\]}])["'`]|url\(|origin\})/[a-z?#{$]  # as in "/about" or url(/static)
    |(?:href|src|action|url)(?:=|:\ )["'`]/""",
    re.VERBOSE,
)


@pytest.mark.parametrize(
    "line", ['<a href="/">', "fetch(`/api/${x}`)", "url='/voyage'", "src: url(/static/a.woff2)"]
)
def test_guard_knows_an_address_from_the_root(line):
    assert FROM_THE_ROOT.search(line)


def test_no_template_script_or_style_has_an_address_from_the_root():
    patterns = ("platform/site/templates/**/*.html", "static/js/**/*.js", "static/css/*.css")
    found = [
        f"{path.relative_to(ROOT)}: {line.strip()}"
        for pattern in patterns
        for path in ROOT.glob(pattern)
        for line in path.read_text(encoding="utf-8").splitlines()
        if FROM_THE_ROOT.search(line)
    ]
    assert not found, "Use site_url() or siteUrl():\n" + "\n".join(found)
