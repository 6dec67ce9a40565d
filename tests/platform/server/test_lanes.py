import pytest

from ecomarpol.platform.server.serving import lane_of


@pytest.mark.parametrize(
    ("method", "address", "body_bytes", "lane"),
    [
        ("GET", "/tiles/ports/5/18/12.mvt", 0, "map"),
        ("GET", "/ogc/collections/ports/items?limit=10000", 0, "queries"),
        ("GET", "/api/v1/voyages/1", 0, "map"),
        ("GET", "/api/v1/voyages/1/report.page", 0, "estimates"),
        ("GET", "/api/v1/voyages/1/slower", 0, "estimates"),
        ("POST", "/api/v1/estimators/outflow-sweep?format=page", 900, "estimates"),
        ("POST", "/api/v1/estimators/cii?lang=el&format=pdf", 900, "files"),
        ("POST", "/api/v1/estimators/bilge", 50_000_000, "files"),
        ("GET", "/prefix/api/v1/voyages/1/legs.csv", 0, "files"),
        ("GET", "/api/v1/risk/regions?sea=aegean", 0, "estimates"),
        ("GET", "/api/v1/risk/regions?format=pdf", 0, "files"),
        ("GET", "/api/v1/voyages/1/report.pdf", 0, "files"),
        ("GET", "/api/v1/layers/ports/export.gpkg", 0, "files"),
    ],
)
def test_lanes(method, address, body_bytes, lane):
    path, _, query = address.partition("?")
    assert lane_of(method, path, query, body_bytes) == lane
