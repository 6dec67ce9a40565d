"""The reports on oil risk keep their tables, and each column holds what its heading says."""

import pytest

from ecomarpol.estimators import ESTIMATORS
from ecomarpol.platform.reports.runs import report_of, run_estimator

TITLES = {
    "accident-risk": [
        "Regions",
        "Spill sizes, with intervals",
        "What became of each row",
        "Counts by period",
    ],
    "area-report": [
        "Spills",
        "By year and quantity",
        "By substance",
        "Regulated areas that the area touches",
        "Layers",
    ],
    "drift": ["First arrivals", "Sites passed within 20 km"],
    "fuel-tank-outflow": ["Fuel tanks", "Clearances"],
    "oil-outflow": [
        "Against the reference double hull",
        "By kind of damage",
        "Damage groups that add most to the mean",
        "Tanks",
    ],
    "outflow-sweep": ["Least spacing for each layout", "Every alternative"],
    "regional-risk": [
        "Zones",
        "Observed counts by half-year",
        "Observed in the world, by ship type",
        "Observed in the world, by cause",
    ],
    "risk-index": ["By damage", "Expected cost a ship-year"],
    "spill-cost": ["Cost by model", "BOSCEM, part by part"],
    "towing": [
        "Resistance, part by part",
        "The least gear",
        "Hire by the SCOPIC 2007 tariff",
        "For this ship",
        "By ship type",
        "By cause",
        "By sea region",
    ],
}


def tables(name, **more):
    run = run_estimator(ESTIMATORS[name], ESTIMATORS[name].example | more)
    return {table.title: table for table in report_of(run).tables}


@pytest.mark.parametrize("name", TITLES)
def test_the_example_has_its_tables(name):
    assert set(TITLES[name]) <= tables(name).keys()


def test_a_column_comes_with_its_heading_unit_and_group():
    table = tables("towing")["By cause"]
    (row,) = (row for row in table.rows if row[0] == "Grounding")
    cells = {
        (one.group, one.heading, one.unit): cell
        for one, cell in zip(table.columns, row, strict=True)
    }
    # Levantis counts 429 tows after 1,513 groundings.
    assert cells["Observed", "Tows", ""] == 429
    assert cells["Observed", "Towed", "%"] == pytest.approx(100 * 429 / 1513)


def test_a_column_without_values_is_left_out():
    plain, asked = (
        tables("spill-cost", **more)["Cost by model"] for more in ({}, {"to_year": 2010})
    )
    assert asked.columns[:-1] == plain.columns
    assert asked.columns[-1].heading == "In 2010"
