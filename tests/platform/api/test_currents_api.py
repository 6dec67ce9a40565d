"""The routes and the administrator's page for currents, on a synthetic flow with a formula."""

import io
import re

import numpy as np
import pytest

from ecomarpol.gis_layers.currents.field import CurrentField
from ecomarpol.gis_layers.currents.store import CurrentStore
from ecomarpol.platform.web.access import admin_secret
from support.netcdf import HOUR, START, currents, east_m_s, north_m_s, saved

API = "/api/v1/currents"
ROUNDING = 1e-4


@pytest.fixture(scope="module", autouse=True)
def _fields(data_dir):
    def put(field_id, flow):
        times = START + flow.time.values.astype(int) * HOUR
        axes = (times, flow.longitude, flow.latitude)
        CurrentStore(data_dir).put(CurrentField.from_arrays(*axes, flow.uo, flow.vo, id=field_id))

    aegean = currents(hours=(0, 1, 2, 24))
    aegean.uo[:, 0, 0] = np.nan
    put("aegean", aegean)
    put("fiji", currents(lon=(178, 179, 180, 181)))
    put("world", currents(lon=range(-175, 180, 10), lat=range(-80, 81, 10)))
    compass = currents(hours=range(5))
    compass.uo[:], compass.vo[:] = np.reshape([[0, 3, 0, -1, 0], [1, 4, -1, 0, 0]], (2, 5, 1, 1))
    put("compass", compass)


@pytest.fixture
def bearer(data_dir):
    return {"Authorization": f"Bearer {admin_secret(data_dir)}"}


@pytest.fixture
def upload(tmp_path):
    def parts(*flows, **options):
        contents = [saved(flow, tmp_path / "a.nc").read_bytes() for flow in flows or [currents()]]
        return {"file": [(io.BytesIO(content), "a.nc") for content in contents], **options}

    return parts


def test_list_describes_each_field_and_ends_with_the_sample(client):
    first, *_others, last = client.get(API).json["fields"]
    assert first == client.get(f"{API}/aegean").json
    assert first["bounds"] == [22.5, 35.5, 26.5, 38.5]
    assert first["holes"] == [["2024-05-17T02:00:00Z", "2024-05-18T00:00:00Z"]]
    assert (last["times"], last["is_bundled"]) == (["2019-02-23T00:00:00Z"], True)
    assert "Φεβρουαρίου 2019" in client.get(f"{API}/{last['id']}?lang=el").json["title"]
    assert client.get(f"{API}/absent/grid").status_code == 404


@pytest.mark.parametrize(
    ("time", "hour"),
    [("", 0), ("2024-05-17T00:40:00Z", 1), ("2024-05-17T04:20+03:00", 1), ("2024-05-18", 24)],
)
def test_grid_is_at_the_nearest_time_with_null_for_gaps(client, time, hour):
    grid = client.get(f"{API}/aegean/grid", query_string={"time": time}).json
    assert grid["time"] == f"{START + hour * HOUR}Z"
    assert (grid["east_m_s"][0][0], grid["north_m_s"][0][0]) == (None, None)
    assert grid["east_m_s"][2] == pytest.approx(east_m_s([23, 24, 25, 26], 38, hour), abs=ROUNDING)


@pytest.mark.parametrize(
    ("field_id", "bbox", "lon", "lat"),
    [
        ("aegean", "23.6,36.6,25.4,39", [24, 25], [37, 38]),
        ("aegean", "24.1,37.1,24.2,37.2", [24], [37]),
        ("aegean", "383.6,36.6,385.4,39", [24, 25], [37, 38]),
        ("aegean", "0,36,1,37", [], []),
        ("fiji", "179.2,37,-179.2,37", [179, 180, 181], [37]),
        ("fiji", "-179.4,37,-170,37", [181], [37]),
        ("world", "161,-1,199,1", [165, 175, 185, 195], [0]),
        ("world", "-9,-1,9,1", [-5, 5], [0]),
    ],
)
def test_grid_holds_the_cells_that_the_box_touches(client, field_id, bbox, lon, lat):
    grid = client.get(f"{API}/{field_id}/grid?bbox={bbox}").json
    assert (grid["lon"], grid["lat"]) == (lon, lat)
    expected = [north_m_s(lon, one) for one in lat]
    np.testing.assert_allclose(grid["north_m_s"], expected, atol=ROUNDING)


@pytest.mark.parametrize(("most", "stride"), [(612, 1), (611, 2), (162, 2), (161, 3), (1, 36)])
def test_grid_is_thinned_no_more_than_needed(client, most, stride):
    # 36 × 17 = 612 cells, and every second one makes 18 × 9 = 162.
    grid = client.get(f"{API}/world/grid?max_cells={most}").json
    assert (grid["stride"], grid["lon_step"]) == (stride, 10 * stride)
    assert grid["lon"] == list(range(-175, 180, 10 * stride))
    assert grid["east_m_s"][0] == pytest.approx(east_m_s(grid["lon"], -80), abs=ROUNDING)


def test_series_is_bilinear_and_null_on_land(client):
    series = client.get(f"{API}/aegean/series?lon=24.25&lat=37,5").json
    assert series["east_m_s"] == pytest.approx(east_m_s(24.25, 37.5, [0, 1, 2, 24]), abs=ROUNDING)
    assert client.get(f"{API}/aegean/series?lon=23.1&lat=36.1").json["speed_m_s"] == [None] * 4


def test_island_smaller_than_a_cell_has_no_current(client):
    inland = client.get(f"{API}/aegean/series?lon=24.33&lat=37.61").json  # the middle of Kea
    assert inland["speed_m_s"] == inland["direction_to_deg"] == [None] * 4


def test_direction_is_where_the_water_goes(client):
    series = client.get(f"{API}/compass/series?lon=24&lat=37").json
    assert series["speed_m_s"] == [1, 5, 1, 1, 0]
    assert series["direction_to_deg"] == [0, 36.9, 180, 270, None]  # atan(3/4) is 36.87°


@pytest.mark.parametrize(
    ("query", "field", "said"),
    [
        ("grid?time=2024-05-19", "time", "only 2024-05-17 00:00 to 2024-05-18 00:00"),
        ("grid?time=2024-05-17T12:00", "time", "no values between"),
        ("grid?time=noon", "time", "Write the time as"),
        ("grid?bbox=1,2,3", "bbox", "west,south,east,north"),
        ("grid?max_cells=250001", "max_cells", "250000"),
        ("grid?max_cells=0", "max_cells", "from 1"),
        ("grid?tme=2024", "tme", "Did you mean time?"),
        ("series?lon=30&lat=37", "lon", "outside these currents"),
        ("series?lon=24&lat=nan", "lat", "in degrees"),
        ("series?lat=37", "lon", "in degrees"),
    ],
)
def test_bad_query(client, refused, query, field, said):
    assert said in refused(client.get(f"{API}/aegean/{query}"), field)


def test_query_parameters_are_documented(client):
    paths = client.get("/openapi/openapi.json").json["paths"]
    parameters = paths[API + "/{field_id}/grid"]["get"]["parameters"]
    assert [one["name"] for one in parameters] == ["field_id", "time", "bbox", "max_cells"]


def test_stranger_changes_nothing(client, upload):
    before = client.get(API).json
    answers = [
        client.post(API, data=upload()),
        client.delete(f"{API}/aegean"),
        client.post("/admin/currents", data=upload()),
        client.post("/admin/currents/aegean/remove"),
    ]
    assert [answer.status_code for answer in answers] == [401] * 4
    assert client.get("/admin/currents").location == "/admin"
    assert client.get(API).json == before


def test_administrator_imports_a_series_and_removes_it(client, bearer, upload, data_dir):
    parts = upload(currents(hours=(2, 3)), currents(), id="new", kind="measured")
    answer = client.post(API, data=parts, headers=bearer)
    assert (answer.status_code, len(answer.json["times"])) == (201, 4)
    assert client.get(answer.location).json["kind_label"] == "Measured"
    assert client.delete(answer.location, headers=bearer).status_code == 204
    assert client.delete(answer.location, headers=bearer).status_code == 404
    assert not list((data_dir / "imports").iterdir())


@pytest.mark.parametrize(
    "part",
    [{"file": []}, {"id": "../a"}, {"kind": "guessed"}, {"unit": "kn"}, {"title": "a" * 301}],
)
def test_bad_import(client, bearer, upload, refused, part):
    refused(client.post(API, data=upload() | part, headers=bearer), *part)


def test_page_imports_explains_and_removes(client, data_dir, upload):
    browser = client.application.test_client()

    def post(address, parts):
        token = re.search(r'name="csrf_token" value="(.+?)"', browser.get("/admin").text)[1]
        return browser.post(address, data=parts | {"csrf_token": token}, follow_redirects=True)

    post("/admin/login", {"secret": admin_secret(data_dir)})
    assert browser.post("/admin/currents", data=upload()).status_code == 403
    flow = currents()
    del flow.uo.attrs["units"], flow.vo.attrs["units"]
    refusal = post("/admin/currents", upload(flow, title="<b>Mine</b>"))
    assert refusal.status_code == 422
    assert re.search(r'(?s)<details[^>]* open>.*id="units-error">a.nc: uo has no', refusal.text)
    assert 'value="&lt;b&gt;Mine&lt;/b&gt;"' in refusal.text
    done = post("/admin/currents", upload(flow, id="mine", title="<b>Mine</b>", units="cm/s")).text
    assert "Imported: &lt;b&gt;Mine&lt;/b&gt;." in done
    assert "converted to m/s from cm/s" in done
    assert "&lt;b&gt;Mine" in browser.get("/admin/currents/mine/remove").text
    assert "Mine" not in post("/admin/currents/mine/remove", {}).text
    assert browser.get("/admin/currents/mine/remove").status_code == 404
