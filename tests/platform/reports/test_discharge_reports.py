import csv
import io
import json
import re

import numpy as np
import pytest
from click.testing import CliRunner

from ecomarpol.estimators import ESTIMATORS
from ecomarpol.platform.cli.main import main
from support.logs import as_bytes, rmc

NAMES = ["antifouling-erosion", "biocide", "bilge", "grey-water", "scrubber", "stern-tube"]
# A minute at 12 kn, one from 12 to 6 kn, a gap of two hours, and a minute at 6 kn.
LOG = [
    rmc("120000", "3730.000"),
    rmc("120100", "3730.200"),
    rmc("120200", "3730.350", "6.0"),
    rmc("140200", "3742.350", "6.0"),
    rmc("140300", "3742.450", "6.0"),
]
KG_PER_KN2_MINUTE = 2440 * 5e-14 * 4000 * (1852 / 3600) ** 2 * 60


def columns_of(text):
    rows = list(csv.DictReader(io.StringIO(text)))
    return {name: [row[name] for row in rows] for name in rows[0]}


def numbers(texts):
    return pytest.approx(list(map(float, texts)), rel=1e-6)


def test_the_file_of_legs_has_rate_amount_and_running_total(post, tmp_path):
    response = post("estimators/antifouling-erosion?format=legs.csv", LOG, wetted_area_m2="4000")
    legs = columns_of(response.text)
    assert legs["start_utc"] == [f"2024-06-01T{at}:00Z" for at in ("12:00", "12:01", "14:02")]
    assert numbers(legs["start_lat"]) == [37.5, 37.503333, 37.705833]
    for name, kn2 in {
        "": [144, 90, 36],
        "_so_far": [144, 234, 270],
        "_per_s": [2.4, 1.5, 0.6],
    }.items():
        assert numbers(legs[f"paint_kg{name}"]) == [KG_PER_KN2_MINUTE * one for one in kn2]

    log, hull, out = (tmp_path / name for name in ("log.nmea", "hull.json", "legs.csv"))
    log.write_bytes(as_bytes(LOG))
    hull.write_text(json.dumps({"wetted_area_m2": 4000}))
    command = ["estimate", "antifouling-erosion", hull, "--log", log, "--out", out]
    assert "speed over ground" in CliRunner().invoke(main, list(map(str, command))).output
    assert out.read_bytes() == response.data


def test_a_plain_duration_has_hourly_legs_and_no_positions(client):
    example = ESTIMATORS["biocide"].example
    legs = columns_of(client.post("/api/v1/estimators/biocide?format=legs.csv", json=example).text)
    assert numbers(legs["copper_g_so_far"]) == [980 / 24 * hour for hour in range(1, 10)]
    assert not legs.keys() & {"start_utc", "start_lon", "speed_kn"}


def test_ballast_has_no_legs(client, refused):
    response = client.post("/api/v1/estimators/ballast?format=legs.csv", json={"cargo_loaded_t": 1})
    assert "no legs" in refused(response, "format")


@pytest.mark.parametrize("name", [*NAMES, "ballast"])
def test_each_has_a_page_whose_report_gives_a_chart_and_a_range(client, name):
    assert client.get(f"/estimators/{name}").status_code == 200
    url = f"/api/v1/estimators/{name}?format=page"
    blocks = client.post(url, json=ESTIMATORS[name].example).json["sections"][0]["blocks"]
    assert "chart" in [block["kind"] for block in blocks]
    _, total, low, high, *_, matters_most = next(b for b in blocks if "rows" in b)["rows"][0]
    assert low < total < high
    assert matters_most


@pytest.mark.parametrize("name", NAMES)
def test_a_log_of_gaps_alone_gives_zeros_and_an_empty_file(post, name):
    example = ESTIMATORS[name].example
    page = post(f"estimators/{name}?format=page", LOG[2:4], inputs=example).json
    assert page["figures"][0]["value"] == 0
    assert (
        post(f"estimators/{name}?format=legs.csv", LOG[2:4], inputs=example).text.count("\n") == 1
    )


def test_the_file_of_legs_releases_only_where_the_tank_is_open(post):
    # Half an hour each: stopped, getting under way, under way, stopping.
    fixes = [("120000", 0), ("123000", 0), ("130000", 12), ("133000", 12), ("140000", 0)]
    miles = np.cumsum([0, 0, 3, 6, 3])
    log = [
        rmc(time, f"36{10 + nm:06.3f}", f"{kn:.1f}")
        for (time, kn), nm in zip(fixes, miles, strict=True)
    ]
    inputs = {"ship_group": "other", "main_engine_kw": 10_000, "share_discharged": 0.5}
    legs = columns_of(post("estimators/bilge?format=legs.csv", log, inputs=inputs).text)
    for name, parts in {
        "produced_l": [1, 1, 1, 1],
        "discharged_l": [0, 0, 1.5, 0],
        "ashore_l": [0.5, 0.5, 0.5, 1],
    }.items():
        assert numbers(legs[name]) == [401.4 / 48 * part for part in parts]
    legs = columns_of(post("estimators/grey-water?format=legs.csv", log, crew="48").text)
    assert numbers(legs["sewage_l"]) == [0, 0, 3 * 33.1, 0]


@pytest.mark.parametrize("name", ["bilge", "grey-water", "voyage", "route-footprint"])
def test_no_report_reads_as_if_a_discharge_had_been_seen(client, name):
    url = f"/api/v1/estimators/{name}?format=page"
    page = client.post(url, json=ESTIMATORS[name].example).json
    text = json.dumps([page["figures"], page["sections"]])
    assert "modelled, not observed" in text
    assert not re.search(r'"(Bilge water|Oil) discharged|, at most', text)
