"""A voyage's report has every part, however it is asked for, and shows the result's own figures."""

import tomllib

import pytest

from ecomarpol.estimators import ESTIMATORS, LOADS
from ecomarpol.platform.reports.runs import report_of, run_estimator
from ecomarpol.sample_nmea import SAMPLES

FERRY = SAMPLES["ferry"]
SHIP = tomllib.loads(FERRY.ship_path.read_text(encoding="utf-8"))
SHIP |= {"abatement": ["scrubber_open"], "main_fuel": "HFO"}
SIZES = {"t": 1e6, "kg": 1e3, "g": 1, "mg": 1e-3, "m³": 1e3, "L": 1}
BY_PLACE = [
    *("Fuel and greenhouse gases", "Air pollutants", "Paint and biocides"),
    *("Bilge water and oil", "Grey water and sewage", "Scrubber water"),
]
SHARED = {
    "Into the air": ["Fuel and emissions", "Ranges of fuel and emissions"],
    "Into the sea": [
        *("Produced, released and kept", "Antifouling paint", "Biocides", "Bilge water"),
        *("Grey water, sewage, food waste", "Scrubber", "Stern tube"),
    ],
    "Protected areas": [
        "Inside protected and regulated areas",
        "Closest approach to protected areas known only by their centre",
    ],
    "Where it would fall": [
        *("By distance from land", "In port"),
        *(f"{group}, by place" for group in BY_PLACE),
    ],
    "MARPOL along the track": [
        *("When a discharge would have been permitted", "Holding tank needed", "Permitted periods")
    ],
}


@pytest.fixture(scope="module")
def run():
    return run_estimator(ESTIMATORS["voyage"], {"ship": SHIP}, logs=[FERRY.log_path])


def outline(report):
    return {
        section["heading"]: [block["title"] for block in section["blocks"] if "title" in block]
        for section in report["sections"]
    }


def test_the_report_has_every_table_and_picture(run):
    parts = outline(report_of(run).model_dump())
    assert {heading: parts.pop(heading) for heading in SHARED} == SHARED
    assert parts == {
        "": ["CO₂ along the track", "CO₂ over time (UTC)", "Where MARPOL permitted a discharge"],
        "Carbon rules of 2025": ["IMO CII", "EU ETS", "FuelEU Maritime"],
        "What was done to the log": ["Track"],
    }


def test_a_stored_voyage_and_a_planned_one_have_the_same_tables(client, post):
    stored = post(log=None, sample="ferry", ship=SHIP).json["links"]["self"]
    route = {"from": "GRPIR", "to": "GRHER", "speed_kn": 21, "departure_date": "2025-07-14"}
    address = "/api/v1/estimators/route-footprint?format=page"
    planned = client.post(address, json={"ship": SHIP, "route": route})
    for report in (client.get(f"{stored}/report.page").json, planned.json):
        parts = outline(report)
        assert {heading: parts[heading] for heading in SHARED} == SHARED
        assert "Carbon rules of 2025" in parts


def test_every_load_has_a_row_with_its_total(run):
    shown = {}
    for table in report_of(run).tables:
        if table.title in (*SHARED["Into the air"], *SHARED["Into the sea"]):
            for heading, total, *_others in table.rows:
                label, _space, unit = heading.rpartition(" ")
                shown[label] = total * SIZES.get(unit.strip("()"), 0)
    totals = {load.label: run.result.totals[load.key] * SIZES[load.unit] for load in LOADS}
    assert {label: shown[label] for label in totals} == pytest.approx(totals)
    assert min(totals.values()) > 0


def test_filled_gaps_get_a_table_of_their_own():
    inputs = ESTIMATORS["voyage"].example | {"fill_gaps": True, "max_gap_s": 1000}
    report = report_of(run_estimator(ESTIMATORS["voyage"], inputs))
    assert outline(report.model_dump())["With the gaps filled"] == ["Logged time and gaps"]


def test_a_number_that_is_a_name_takes_no_separator():
    ship = {"ship_type": "tug", "size": 300, "imo": 9398682, "build_year": 2011}
    report = report_of(
        run_estimator(ESTIMATORS["voyage"], ESTIMATORS["voyage"].example | {"ship": ship})
    )
    assert {("IMO number", "9398682", ""), ("Build year", "2011", "")} <= set(report.inputs)
    assert "IMO 9398682" in report.subtitle
