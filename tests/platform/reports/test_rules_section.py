import pytest

from ecomarpol.estimators.core.ship import Ship
from ecomarpol.estimators.footprint.carbon.rules import RulesPanel, rules_panel
from ecomarpol.estimators.registry import ESTIMATORS
from ecomarpol.platform.reports.rules import compared_rows, rules_section
from ecomarpol.platform.reports.runs import run_estimator


def section(ship_type, size):
    ship = Ship(ship_type=ship_type, size=size, engine="SSD")
    return rules_section(rules_panel(ship, {"HFO": 3e6}, 50_000, 2026, ("TR", None)))


def test_figures_stand_under_the_caution_that_they_are_indicative():
    caution, cii, ets, fueleu = section("bulk_carrier", 50_000).blocks
    assert "indicative" in caution.paragraphs[0]
    assert "yearly measure" in caution.paragraphs[0]
    assert cii.rows[0][1] == "A"
    # The reference case of 1,000 t, three times over and half in scope.
    assert ets.rows[0][1] == pytest.approx(1.5 * 3163.1)
    assert fueleu.rows[2] == ["Deficit (t CO2e)", pytest.approx(1.5 * 97.5, rel=1e-4)]
    assert ets.note.startswith("At most 50%")


def test_a_ship_out_of_scope_gets_one_sentence():
    (text,) = section("yacht", 300).blocks
    assert text.paragraphs == [
        "No figure for IMO CII or EU ETS or FuelEU Maritime: This type of ship is not covered."
    ]


def test_a_comparison_shows_a_rule_that_only_one_scenario_has():
    ship = Ship(ship_type="bulk_carrier", size=50_000, engine="SSD")
    first, second = (
        rules_panel(ship, {"HFO": 1e6}, 50_000, 2026, ("NO", to)) for to in ("NO", "GR")
    )
    rows = {label: cells for label, *cells in compared_rows(first, second)}
    # The reference case of 1,000 t, half in scope.
    assert rows["FuelEU penalty, indicative (€)"] == [0, pytest.approx(62208.77 / 2)]


def test_a_panel_stored_with_one_share_is_still_shown():
    ship = Ship(ship_type="bulk_carrier", size=50_000, engine="SSD")
    old = {
        "year",
        "cii",
        "ets",
        "fueleu",
        "why_not",
        "scope_share",
        "is_scope_upper_bound",
        "cautions",
    }
    stored = rules_panel(ship, {"HFO": 1e6}, 50_000, 2026, ("TR", "GR")).model_dump(include=old)
    assert rules_section(RulesPanel.model_validate(stored)).blocks[-1].note.startswith("50%")


def test_a_routes_headlines_have_ranges_and_no_flag_that_is_about_black_carbon():
    inputs = {"ship": {"ship_type": "ferry_ropax", "size": 30_000}, "route": {"distance_nm": 100}}
    report = run_estimator(ESTIMATORS["air-emissions"], inputs).report
    nox = next(figure for figure in report.figures if figure.label == "NOx")
    assert " to " in nox.note
    assert "unconfirmed" not in nox.note
    assert "unconfirmed source" in report.unconfirmed
