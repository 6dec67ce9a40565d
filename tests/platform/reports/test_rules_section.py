import pytest

from ecomarpol.estimators.core.ship import Ship
from ecomarpol.estimators.footprint.carbon_rules import rules_panel
from ecomarpol.platform.reports.rules import rules_section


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
