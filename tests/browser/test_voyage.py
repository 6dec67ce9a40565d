import csv
import re

import pytest
from playwright.sync_api import expect

from support.logs import BASE, BASE_CSV, as_bytes, rmc
from support.voyages import accept_range, long_log

WITH_GAP = [*BASE, rmc("140100", "3740.200"), rmc("140200", "3740.400")]


def upload(page, content, name="voyage.nmea"):
    page.goto("/voyage")
    page.set_input_files("#log", {"name": name, "mimeType": "", "buffer": as_bytes(content)})


def calculate(page, ship_type="ferry_ropax", size="30000"):
    page.get_by_label("Ship type").select_option(ship_type)
    page.get_by_label("Size").fill(size)
    page.get_by_role("button", name="Calculate the footprint").click()


def wait_for_result(page):
    expect(page.get_by_role("heading", name="Into the air")).to_be_visible()
    expect(page.locator("#readout")).to_contain_text("CO₂ over time")


def figure(page, label):
    text = page.locator(".key-figure", has_text=label).locator("dd").first.inner_text()
    return float(text.split()[0].replace(",", ""))


def assert_distance(page, real_data, name):
    low, high = accept_range(real_data, name, "distance_nm")
    assert low <= figure(page, "Distance") <= high


def test_from_the_map_to_the_footprint_of_a_real_log(page, real_data):
    page.goto("/?layers=#11/37.94/23.62")
    page.get_by_role("checkbox", name=re.compile("^Emission control areas")).check()
    expect(page.locator("#map")).to_have_attribute("aria-busy", "false")
    canvas = page.locator("#map canvas")
    canvas.click(position={"x": 300, "y": canvas.bounding_box()["height"] - 150})
    expect(page.locator(".features")).to_contain_text("Mediterranean")

    page.get_by_role("link", name="Voyage").click()
    page.set_input_files("#log", real_data / "nmea" / "baltic.nmea")
    calculate(page, "yacht", "12,5")
    wait_for_result(page)
    assert_distance(page, real_data, "baltic.nmea")
    assert figure(page, "CO₂ equivalent") > 0
    expect(page.locator("#caption")).to_contain_text("12.5 GT")


def test_sample_runs_in_one_click_and_chart_and_map_share_a_cursor(page):
    page.goto("/voyage")
    page.get_by_role("button", name="Piraeus to Heraklion").click()
    wait_for_result(page)
    expect(page.get_by_role("heading", level=1)).to_contain_text("synthetic")
    expect(page.locator(".key-figure", has_text="Copper")).to_contain_text("unconfirmed")

    page.get_by_label("Colour the track by").select_option("nox_kg")
    chart = page.locator("#chart")
    chart.hover(position={"x": chart.bounding_box()["width"] / 4, "y": 50})
    expect(page.locator("#readout")).to_have_text(re.compile(r"At sea · 2\d.* kn · NOx \d+ kg/h"))
    expect(page.locator("#map")).to_have_attribute("aria-busy", "false")
    cursor = page.locator(".track-cursor").bounding_box()
    page.get_by_label("Point in the voyage").press("End")
    expect(page.locator("#readout")).to_contain_text("At berth")
    page.mouse.move(cursor["x"] + cursor["width"] / 2, cursor["y"] + cursor["height"] / 2)
    expect(page.locator("#readout")).to_contain_text("At sea")

    page.get_by_label("Colour the track by").select_option("sox_kg")
    page.get_by_role("link", name="unconfirmed").first.click()
    page.wait_for_load_state("networkidle")
    expect(page.get_by_role("heading", name="Assumptions and sources")).to_be_in_viewport()

    page.reload()
    expect(page.locator("#readout")).to_contain_text("SOx over time")
    with page.expect_download() as download:
        page.get_by_role("link", name="Legs as CSV").click()
    with download.value.path().open(newline="") as file:
        distance_nm = sum(float(leg["distance_nm"]) for leg in csv.DictReader(file))
    assert distance_nm == pytest.approx(figure(page, "Distance"), abs=0.5)


def test_error_stands_beside_its_field_and_the_ship_is_remembered(
    page_without_webgl, expected_statuses
):
    page = page_without_webgl
    expected_statuses.add(422)
    upload(page, BASE)
    page.get_by_label("Name").fill("<b>Ariadne</b>")
    calculate(page, size="30.000")
    expect(page.get_by_label("Size")).to_be_focused()
    expect(page.locator("[id='ship.size-error']")).to_contain_text("30000")
    calculate(page)
    expect(page.get_by_role("heading", level=1)).to_have_text("<b>Ariadne</b>")
    upload(page, BASE)
    expect(page.get_by_label("Size")).to_have_value("30000")


def test_default_can_be_replaced_and_back_gives_the_earlier_result(page_without_webgl):
    page = page_without_webgl
    upload(page, BASE)
    calculate(page)
    wait_for_result(page)
    copper = figure(page, "Copper")
    page.locator("#assumptions summary", has_text="Biocide").click()
    page.get_by_role("button", name="Change: Leaching rate of copper", exact=True).click()
    page.keyboard.type("12,25\n")  # half the default of 24.5
    wait_for_result(page)
    assert figure(page, "Copper") == pytest.approx(copper / 2, rel=0.01)
    page.go_back()
    page.go_back()
    wait_for_result(page)
    assert figure(page, "Copper") == copper


def test_gaps_are_listed_and_filled_apart(page_without_webgl):
    page = page_without_webgl
    upload(page, [*WITH_GAP, BASE[0].replace("3730", "3930")])
    expect(page.locator("#quality")).to_contain_text("One gap, 2 h in all")
    expect(page.get_by_role("row", name="Wrong checksum")).to_contain_text("1")
    page.get_by_text("Date and gaps").click()
    page.get_by_label("Estimate the gaps too").check()
    calculate(page)
    expect(page.locator("#tables")).to_contain_text("The gaps add 2 h and 9.99 nm")
    assert figure(page, "Distance") == 0.4


def test_log_chosen_before_the_script_arrives_is_read(page_without_webgl):
    page, held = page_without_webgl, []
    page.route("**/voyage/main.js", lambda route: held.append(route))
    with page.expect_request("**/voyage/main.js"):
        page.goto("/voyage", wait_until="commit")
    page.set_input_files("#log", {"name": "early", "mimeType": "", "buffer": as_bytes(BASE)})
    held[0].continue_()
    expect(page.get_by_role("heading", name="The track")).to_be_visible()


def test_log_of_gaps_alone_offers_no_rates(page_without_webgl):
    page = page_without_webgl
    upload(page, WITH_GAP[1:3])
    calculate(page)
    expect(page.locator("#scale")).to_have_text("No logged time")
    assert page.locator("#figures").inner_text().count("No two fixes") == 1
    expect(page.get_by_label("Colour the track by")).to_be_disabled()


def test_vessel_is_chosen_from_a_list_and_ais_fills_the_form(
    page_without_webgl, real_data, expected_statuses
):
    page = page_without_webgl
    expected_statuses.add(422)
    log = real_data / "nmea" / "nyharbor-marinecadastre.csv"
    with log.open(newline="") as file:
        tug = next(row for row in csv.DictReader(file) if row["VesselType"].startswith("31"))
    upload(page, log.read_bytes(), log.name)
    expect(page.get_by_role("button", name="Delete the log")).to_be_visible()
    page.reload()  # the question has an address
    page.get_by_label("Find by name or number").fill(tug["MMSI"])
    page.get_by_role("button", name=tug["VesselName"]).click()
    expect(page.get_by_label("Ship type")).to_have_value("tug")
    expect(page.get_by_label("Name (optional)")).to_have_value(tug["VesselName"])
    page.get_by_role("button", name="Choose another vessel").click()
    expect(page.get_by_role("heading", name="Which vessel?")).to_be_visible()


def test_columns_and_date_are_asked_for_with_a_preview(page_without_webgl, expected_statuses):
    page = page_without_webgl
    expected_statuses.add(422)
    upload(page, [row.removeprefix("2024-06-01 ") for row in BASE_CSV[1:]], "bare.csv")
    expect(page.locator(".preview")).to_contain_text("37.503333")
    for number, role in enumerate(["time", "lat", "lon", "sog"], 1):
        page.get_by_label(f"Column {number}").select_option(role)
    page.get_by_role("button", name="Read the table").click()
    expect(page.locator("#date-question")).to_contain_text("from 12:00 to 12:01 UTC")
    page.get_by_label("Date of the first fix").fill("2021-03-04")
    calculate(page)
    expect(page.locator("#caption")).to_contain_text("4 Mar 2021, 12:00")
    assert figure(page, "Distance") == 0.2


def test_picture_is_refused_in_plain_words(page, expected_statuses):
    expected_statuses.add(422)
    upload(page, b"\x89PNG\r\n\x1a\n" + bytes(99), "ship.png")
    expect(page.get_by_role("alert")).to_contain_text(re.compile("picture.*A track needs"))


def test_long_log_runs_as_a_job_that_can_be_cancelled(page_without_webgl, expected_statuses):
    page, log = page_without_webgl, long_log(144_001)
    expected_statuses.update({404, 409})

    def seem_half_done(route):
        job = route.fetch().json() | {"status": "running", "progress": 0.5}
        job["links"]["job"] = f"/api/v1/jobs/{job['id']}"
        route.fulfill(status=202, json=job)

    page.route("**/api/v1/tracks/*", seem_half_done)
    upload(page, log)
    expect(page.locator("#working-bar")).to_have_attribute("value", "0.5")
    page.go_back()  # leaves the job running
    expect(page.locator("#working")).to_be_hidden()
    page.go_forward()
    expect(page.locator("#working-bar")).to_have_attribute("value", "0.5")
    with page.expect_request(lambda request: request.method == "DELETE"):
        page.get_by_role("button", name="Cancel").click()
    expect(page.get_by_role("alert")).to_have_text("Cancelled.")
    expect(page).to_have_url(re.compile("/voyage$"))

    page.unroute_all(behavior="wait")
    upload(page, log)
    calculate(page)
    wait_for_result(page)
    assert figure(page, "Distance") == 40 * 12


def test_deleted_result_is_gone(page_without_webgl, expected_statuses):
    page = page_without_webgl
    expected_statuses.add(404)
    upload(page, BASE)
    calculate(page)
    wait_for_result(page)
    address = page.url
    page.once("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Delete the log").click()
    expect(page.get_by_role("alert")).to_contain_text("were deleted")
    page.goto(address)
    expect(page.get_by_role("alert")).to_contain_text("no such result")


def test_result_fits_a_phone(page_without_webgl):
    page = page_without_webgl
    page.set_viewport_size({"width": 360, "height": 740})
    upload(page, WITH_GAP, "a_very_long_file_name_" * 3)
    calculate(page)
    wait_for_result(page)
    page.locator("#assumptions summary").first.click()
    assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_api_manual_runs_an_example_offline(page):
    page.goto("/openapi/")
    page.get_by_text("/api/v1/estimators/bilge").click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text("discharged_l")


def test_downloaded_map_opens_offline(page_without_webgl, browser, tmp_path):
    page = page_without_webgl
    upload(page, BASE)
    calculate(page)
    with page.expect_download() as download:
        page.get_by_role("link", name="Offline map").click()
    download.value.save_as(path := tmp_path / "map.html")
    with browser.new_context(offline=True, viewport={"width": 1200, "height": 700}) as context:
        offline, requests = context.new_page(), []
        offline.on("request", lambda request: requests.append(request.url))
        offline.goto(path.as_uri())
        offline.mouse.click(600, 350)
        expect(offline.locator(".leaflet-tooltip").first).to_be_visible()
    assert requests == [path.as_uri()]


def test_stored_result_follows_the_language_switch(page_without_webgl):
    page = page_without_webgl
    upload(page, WITH_GAP)
    page.get_by_text("Date and gaps").click()
    page.get_by_label("Estimate the gaps too").check()
    calculate(page)
    wait_for_result(page)
    page.get_by_role("link", name="Ελληνικά").click()
    expect(page.get_by_role("heading", name="Με εκτίμηση των κενών")).to_be_visible()
    expect(page.locator("#caption")).to_contain_text("30.000 GT · 1 Ιουν 2024")
    expect(page.locator(".key-figure").first).to_contain_text("0,4")
    expect(page.locator("#chart")).to_contain_text("Σεντινόνερα")  # from the stored stretches
    page.get_by_role("link", name="English").click()
    expect(page.locator("#chart")).to_contain_text("Bilge water")
    assert not re.search("[α-ω]", page.locator("main").inner_text())
