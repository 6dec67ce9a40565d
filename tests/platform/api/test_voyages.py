import csv
import gzip
import io
import json
import shutil
from pathlib import Path

import geopandas
import pytest

from ecomarpol.estimators import QUANTITIES, voyage_footprint
from ecomarpol.gis_layers import read_track
from ecomarpol.platform.server.app import create_app
from ecomarpol.platform.server.process import clean_up
from ecomarpol.platform.settings import Settings
from ecomarpol.sample_nmea import SAMPLES
from support.logs import BASE, as_bytes, gga, northbound, rmc, timed_report
from support.voyages import FERRY, REAL_LOGS, assert_in_accept_range

WITH_GAP = [*BASE, rmc("140100", "3740.200"), rmc("140200", "3740.400")]
TWO_VESSELS = [
    timed_report(minute, mmsi=mmsi) for minute in (0, 1) for mmsi in (237000001, 237000002)
]


def stored_files(data_dir):
    return {path for path in (data_dir / "uploads").rglob("*") if path.is_file()}


def legs_of(client, voyage):
    return list(csv.DictReader(io.StringIO(client.get(voyage["links"]["legs_csv"]).text)))


@pytest.mark.parametrize("name", REAL_LOGS)
def test_real_log_gives_the_same_footprint_as_the_library(post, real_data, name):
    path = real_data / "nmea" / name
    response = post(log=path.read_bytes(), name=name)
    assert response.status_code == 201
    assert_in_accept_range(response.json["result"]["track"], real_data, name)
    direct = voyage_footprint(read_track(path), FERRY).model_dump(mode="json")
    assert {key: response.json[key] for key in direct} == direct


def test_location_gives_the_result_again(client, post):
    created = post()
    assert client.get(created.location).json == created.json
    assert created.json["result"]["track"]["distance_nm"] == pytest.approx(0.2)
    assert created.cache_control.no_store


def test_deleting_removes_the_log_and_all_its_results(client, post, data_dir):
    before = stored_files(data_dir)
    track = post("tracks")
    voyage = post(log=None, source=track.json["id"])
    assert client.delete(voyage.location).status_code == 204
    for address in (track.location, voyage.location, voyage.json["links"]["legs_csv"]):
        assert client.get(address).status_code == 404
    assert stored_files(data_dir) == before


@pytest.mark.parametrize("record_id", ["0" * 48, "..", "A" * 48, "%2e%2e%2fqueue.db"])
def test_unknown_id_is_not_found(client, record_id):
    response = client.get(f"/api/v1/voyages/{record_id}")
    assert (response.status_code, response.mimetype) == (404, "application/problem+json")


def test_result_expires_and_is_swept(tmp_path, post):
    client = create_app(Settings(data_dir=tmp_path, keep_days=0)).test_client()
    assert client.get(post(client=client).location).status_code == 404
    assert stored_files(tmp_path)
    clean_up(tmp_path)
    assert not stored_files(tmp_path)


def test_data_folder_of_format_1_opens(tmp_path):
    shutil.copytree(Path(__file__).parents[1] / "data_folder_v1", tmp_path, dirs_exist_ok=True)
    (result,) = tmp_path.glob("uploads/*/results/*")
    client = create_app(Settings(data_dir=tmp_path)).test_client()
    voyage = client.get(f"/api/v1/voyages/{result.parents[1].name}{result.name}").json
    assert voyage["result"]["track"]["distance_nm"] == pytest.approx(0.2)
    assert voyage["order"]["ship"] == FERRY
    assert client.get(voyage["links"]["stretches"]).json["speed_kn"] == [12]
    assert "Invented site" in client.get(f"{voyage['links']['self']}/report.page").text
    assert "Invented site" in client.get("/ogc/collections/invented/items").text
    assert len(legs_of(client, voyage)) == 1


@pytest.mark.parametrize(
    ("parts", "field", "words"),
    [
        ({"log": None}, "log", "as a file"),
        ({"log": b""}, "log", "empty"),
        ({"log": b"\x89PNG\r\n\x1a\n" + bytes(99)}, "log", "picture"),
        ({"log": [rmc("120000", "3730.000", status="V")]}, "log", "no valid position"),
        ({"ship": None}, "ship", "ship_type"),
        ({"ship": "{"}, "ship", "not valid JSON"),
        ({"ship": "[1]"}, "ship", "named values"),
        ({"ship": {"ship_type": "ferry_ropax"}}, "ship.size", "required"),
        ({"ship": '{"ship_type": "tug", "size": NaN}'}, "ship.size", "number"),
        ({"ship": FERRY | {"ship_type": "fery_ropax"}}, "ship.ship_type", "ferry_ropax"),
        ({"date": "01/06/2024"}, "date", "year-month-day"),
        ({"max_gap_s": "-1"}, "max_gap_s", "above 0"),
        ({"fill_gaps": "perhaps"}, "fill_gaps", "true or false"),
        ({"fill_gap": "true"}, "fill_gap", "Did you mean fill_gaps"),
        ({"log": None, "sample": "nothing"}, "sample", "ferry"),
    ],
)
def test_bad_request_names_its_field_and_keeps_nothing(
    post, refused, data_dir, parts, field, words
):
    before = stored_files(data_dir)
    assert words in refused(post(**parts), field)
    assert stored_files(data_dir) == before


def test_request_past_the_limit_is_refused(tmp_path, post):
    client = create_app(Settings(data_dir=tmp_path, max_upload_bytes=10**6)).test_client()
    response = post(log=bytes(10**6), client=client)
    assert response.status_code == 413
    assert "1 MB" in response.json["detail"]


def test_packed_bomb_is_refused(post, refused):
    assert "200 times" in refused(post(log=gzip.compress(bytes(10**8))), "log", 413)


def test_ship_may_be_a_toml_file_saved_by_windows(post):
    toml = 'ship_type = "Ferry_RoPax"\r\nsize = 30000\r\n'.encode("utf-16")
    as_file = post(ship=(io.BytesIO(toml), "ship.toml"))
    assert as_file.json["result"] == post().json["result"]


def test_several_files_of_one_name_make_one_voyage(client):
    logs = [(io.BytesIO(as_bytes([northbound(minute)])), "day.log") for minute in (2, 0, 1)]
    track = client.post("/api/v1/tracks", data={"log": logs}).json["track"]
    assert (track["fixes"], track["covered_s"]) == (3, 120)


@pytest.mark.parametrize(
    ("sent", "kept"),
    [
        ("../../x.log", "x.log"),
        ("..", "log"),
        ("Πειραιάς 1.txt", "Πειραιάς 1.txt"),
        ("nul", "_nul"),
    ],
)
def test_file_name_cannot_leave_its_folder(post, sent, kept):
    assert post("tracks", name=sent).json["files"] == [kept]


def test_vessel_is_chosen_without_sending_the_log_again(post, refused):
    asked = post(log=TWO_VESSELS)
    assert "237000002" in refused(asked, "vessel")
    assert len(asked.json["question"]["vessels"]) == 2
    chosen = post(log=None, source=asked.json["source"], vessel="237000002")
    assert chosen.json["result"]["track"]["vessel"]["id"] == "237000002"


def test_synthetic_sample_says_so_however_it_arrives(post):
    by_name = post("tracks", log=None, sample="ferry").json
    uploaded = post(log=SAMPLES["ferry"].log_path.read_bytes(), name="renamed.txt").json
    assert by_name["sample"] == uploaded["sample"] == "ferry"
    assert "Synthetic" in by_name["track"]["warnings"][0]
    assert any("Synthetic" in warning for warning in uploaded["warnings"])


def test_legs_add_up_to_the_totals_and_filled_gaps_stay_apart(client, post):
    voyage = post(log=WITH_GAP, fill_gaps="true").json
    result, legs = voyage["result"], legs_of(client, voyage)
    assert result["totals"] == post(log=WITH_GAP).json["result"]["totals"]
    assert [(leg["start_utc"], leg["duration_s"], leg["is_filled_gap"]) for leg in legs] == [
        ("2024-06-01T12:00:00Z", "60", "false"),
        ("2024-06-01T14:01:00Z", "60", "false"),
        ("2024-06-01T12:01:00Z", "7200", "true"),
    ]
    for quantity in QUANTITIES:
        first, last, gap = (float(leg[quantity.key]) for leg in legs)
        assert first + last == pytest.approx(result["totals"][quantity.key], rel=1e-6)
        assert gap == pytest.approx(result["filled_gaps"]["totals"][quantity.key], rel=1e-6)


def test_undated_legs_have_only_a_time_of_day(client, post):
    (leg,) = legs_of(
        client, post(log=[gga("120000.25", "3730.000"), gga("120100", "3730.200")]).json
    )
    assert (leg["start_utc"], leg["end_utc"]) == ("12:00:00.250Z", "12:01:00Z")


def test_gdal_reads_every_leg_of_the_geojson(client, post, tmp_path):
    voyage = post(log=None, sample="ferry").json
    response = client.get(voyage["links"]["legs_geojson"])
    assert "synthetic" in response.headers["Content-Disposition"]
    (path := tmp_path / "legs.geojson").write_bytes(response.data)
    legs, result = geopandas.read_file(path), voyage["result"]
    assert len(legs) == result["track"]["fixes"] - 1
    assert legs.co2_kg.sum() == pytest.approx(result["air_emissions"]["co2_kg"], rel=1e-6)


def test_leg_across_180_is_cut_there(client, post):
    log = [
        rmc("120000", "0100.000", lon="17959.900,E"),
        rmc("120100", "0100.060", lon="17959.900,W"),
    ]
    (leg,) = json.loads(client.get(post(log=log).json["links"]["legs_geojson"]).text)["features"]
    assert leg["geometry"]["coordinates"] == [
        [[179.998333, 1], [180, 1.0005]],
        [[-180, 1.0005], [-179.998333, 1.001]],
    ]
