from playwright.sync_api import expect


def test_a_result_leads_with_what_matters_and_the_form_tells_the_kind(page):
    page.goto("/voyage")
    page.get_by_role("button", name="Piraeus to Heraklion").click()
    expect(page.locator(".leading li")).to_have_count(3, timeout=60_000)
    expect(page.locator(".leading li").first).to_contain_text("Erosion coefficient")
    page.get_by_role("link", name="All assumptions").click()
    page.locator("#assumptions details", has_text="Leaching rate").locator("summary").click()
    expect(page.get_by_role("row", name="Waters that the paint")).to_contain_text("Guessed value")
    page.get_by_role("button", name="Change: Leaching rate of copper", exact=True).click()
    expect(page.locator("#coefficients")).to_contain_text("Unconfirmed source.")
