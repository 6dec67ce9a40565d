"""A port's link and the port picker lead to that very port, and not to a namesake."""

import pytest
from playwright.sync_api import expect

from support.maps import wait_until_drawn


@pytest.mark.parametrize(
    ("view", "label"),
    [
        ("#13/37.98333/23.53333", "Ayios Nikolaos (GR)"),
        ("#13/27.76667/-82.61667", "St Petersburg (US)"),
    ],
)
def test_a_ports_link_opens_its_own_report(page, view, label):
    page.goto(f"/?layers=ports{view}")
    wait_until_drawn(page)
    page.locator("#map").click()
    expect(page.get_by_role("dialog")).to_contain_text("Port id")
    page.get_by_role("link", name="Area report for this port").click()
    expect(page.get_by_text(f"10 km around {label}").first).to_be_visible()


def test_the_picker_offers_an_islands_ports(page):
    page.goto("/estimators/air-emissions")
    field = page.get_by_role("combobox", name="To", exact=True)
    field.fill("Crete")
    expect(page.get_by_role("option", name="Souda")).to_be_visible()
    page.get_by_role("option", name="Heraklion").click()
    expect(field).to_have_value("Heraklion (GRHER)")
