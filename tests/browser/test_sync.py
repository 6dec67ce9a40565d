import pytest
from playwright.sync_api import expect

from ecomarpol.platform.web.access import admin_secret
from support.server import serving
from support.services import mock_services


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("sync-site")


@pytest.fixture(scope="module")
def services(real_data, folder):
    with mock_services(real_data) as running:
        running.install(folder / "data")
        yield running


@pytest.fixture(scope="module")
def site_url(services, folder):
    """A site of its own, whose sources are all mocks."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("no_proxy", "*")
        with serving(folder) as server:
            yield server.url


def test_the_button_syncs_and_shows_each_outcome(
    page_without_webgl, services, folder, expected_statuses
):
    page = page_without_webgl
    services.script("eea-natura", {"error": {"message": "Invalid query"}})
    page.goto("/admin")
    page.locator("input[type=password]").fill(admin_secret(folder / "data"))
    page.keyboard.press("Enter")
    button = page.get_by_role("button", name="Sync now")

    expected_statuses.add(422)
    page.locator("#sync-area").select_option(label="A box of your own")
    page.locator("#sync-box").fill("23 37")
    button.click()
    expect(page.locator("#sync-error")).to_contain_text("west,south,east,north")
    assert not services.asked

    page.locator("#sync-box").fill("22,5 35 26 38,5")
    page.get_by_label("All sources").check()
    page.get_by_label("All sources").uncheck()
    for source_id in ("eea-natura", "cerulean"):
        page.locator(f"[data-source={source_id}] input").check()
    button.click()
    expect(page.locator("#sync-summary")).to_contain_text("Ended: 1 synced, 1 failed")
    page.reload()
    expect(page.locator("[data-source=eea-natura]")).to_contain_text("Invalid query")
    expect(page.locator("[data-source=cerulean]")).to_contain_text("2 features stored")
    expect(page.locator("#sync-box")).to_have_value("22.5, 35, 26, 38.5")
    assert set(services.asked) == {"eea-natura", "cerulean"}
