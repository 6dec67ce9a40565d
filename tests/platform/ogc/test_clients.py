"""GDAL and OWSLib read from the real server. pandas says what they should get."""

import geopandas
import numpy as np
import pyogrio
import pytest
import shapely
from owslib.ogcapi.features import Features

from ecomarpol.gis_layers.layers.store import LayerStore
from support.server import serving
from support.survey import put_frame

pytestmark = pytest.mark.process

COUNT = 2500  # three of GDAL's pages
_random = np.random.default_rng(3)
STATIONS = geopandas.GeoDataFrame(
    {
        "name": [f"Σταθμός {number}" for number in range(COUNT)],
        "date": (np.datetime64("2020-01-01") + _random.integers(0, 1000, COUNT)).astype(str),
        "kind": _random.choice(["water", "sediment"], COUNT),
        "late": [None] * 2000 + [0.5] * 500,  # the first page cannot tell its type
    },
    geometry=shapely.points(_random.uniform((19, 34), (30, 42), (COUNT, 2))),
    crs=4326,
)
BOX = (22, 36, 26, 40)
IN_BOX = STATIONS.cx[22:26, 36:40]


@pytest.fixture(scope="module")
def url(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    put_frame(LayerStore(folder / "data"), "stations", STATIONS, time_field="date")
    with serving(folder) as server:
        yield f"{server.url.rstrip('/')}/ogc/"


def test_gdal_reads_every_page(url):
    read = pyogrio.read_dataframe(f"OAPIF:{url}", layer="stations")
    assert read["name"].tolist() == STATIONS["name"].tolist()
    assert read.to_crs(4326).geom_equals_exact(STATIONS.geometry, 1e-12).all()
    assert read["late"].sum() == 250


@pytest.mark.parametrize(
    ("where", "expected"),
    [
        ("kind = 'water'", "kind == 'water'"),
        ("kind <> 'water' OR late > 0.1", "kind != 'water' or late > 0.1"),
        ("date >= '2021-06-01' AND late IS NULL", "date >= '2021-06-01' and late != late"),
    ],
)
def test_gdal_filters_by_place_and_value(url, where, expected):
    read = pyogrio.read_dataframe(f"OAPIF:{url}", layer="stations", bbox=BOX, where=where)
    assert read["name"].tolist() == IN_BOX.query(expected)["name"].tolist() != []


def test_owslib_filters_by_place_time_and_value(url):
    service = Features(url)
    assert {"stations", "spills", "regional-risk"} <= set(service.feature_collections())
    assert service.api()["openapi"].startswith("3.0")
    assert service.collection_queryables("stations")["properties"]["late"]["type"] == "number"
    page = service.collection_items(
        "stations", bbox=list(BOX), datetime_="2021-01-01/..", filter="kind = 'water'", limit=999
    )
    expected = IN_BOX.query("date >= '2021-01-01' and kind == 'water'")["name"].tolist()
    assert [one["properties"]["name"] for one in page["features"]] == expected
    assert page["numberMatched"] == len(expected) > 0
    assert service.collection_item("stations", "8")["properties"]["name"] == "Σταθμός 7"
