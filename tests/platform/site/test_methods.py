import codecs
import re

import pytest

from ecomarpol.estimators import ESTIMATORS
from ecomarpol.estimators.core.coefficients import default_rows, describe, status_exceptions
from ecomarpol.estimators.tables import FOLDER
from ecomarpol.platform.site import methods_page
from ecomarpol.platform.site.methods_page import PackagedTable, default_tables, topics

TABLES = [table for topic in topics() for table in topic.tables]


def test_every_table_has_one_entry_in_sources_toml():
    listed = sorted(one.path for one in (*default_tables(), *TABLES))
    assert listed == sorted(FOLDER.rglob("*.csv"))


def test_a_status_is_stated_in_the_entry_or_in_the_rows():
    for table in TABLES:
        assert bool(table.status) != ("status" in table.columns), table.name


def test_every_table_has_a_description_and_a_source():
    assert [one.name for one in TABLES if not (one.content and one.source)] == []
    promised = [one for one in TABLES if one.source.startswith("In each row")]
    for table in (*default_tables(), *promised):
        assert all(row["source"] for row in table.rows), table.name


def test_every_default_has_a_label_and_a_status():
    for row in (row for table in default_tables() for row in table.rows):
        assert row["label"], row["name"]
        assert row["status"] in ("confirmed", "unconfirmed"), row["name"]
        assert row["kind"] in ("setting", "guess", "source"), row["name"]


def test_every_file_is_linked_from_the_page(client):
    page = client.get("/methods").text
    names = [path.relative_to(FOLDER).as_posix() for path in FOLDER.rglob("*.csv")]
    assert "bilge.csv" in names
    assert [name for name in names if f'href="/methods/{name}"' not in page] == []


@pytest.mark.parametrize("name", ["bilge.csv", "coefficients/air_and_sea.csv"])
def test_download_is_the_packaged_file(client, name):
    response = client.get(f"/methods/{name}")
    assert response.mimetype == "text/csv"
    assert response.data == codecs.BOM_UTF8 + (FOLDER / name).read_bytes()


def test_unknown_table_is_not_found(client):
    assert client.get("/methods/no_such_table.csv").status_code == 404


def test_status_and_ranges_follow_from_the_rows(monkeypatch):
    cells = [("a", "6", "confirmed"), ("b", "", ""), ("c", "1.5", "unconfirmed")]
    rows = [dict(zip(("kind", "l_day", "status"), one, strict=True)) for one in cells]
    monkeypatch.setattr(methods_page, "table", lambda name: rows)
    rates = PackagedTable("rates", "Rates")
    assert (rates.ranges, rates.unconfirmed_rows) == ({"l_day": (1.5, 6)}, 2)
    assert rates.is_unconfirmed


@pytest.mark.parametrize(
    "text",
    [
        '<details class="packaged" id="fuels" data-entry>',
        '<details class="packaged" id="bilge" data-entry data-unconfirmed>',
        "2 of 18 unconfirmed",  # of the MARPOL rules, two are recalled
        "<code>crew</code>, <code>crew_per_place</code>: Typical manning",
        "<h4>The IMO cost function is unconfirmed</h4>",
    ],
)
def test_the_page_shows_statuses_parts_and_notes(client, text):
    assert text in client.get("/methods").text


def assert_as_catalogued(assumptions, case=None):
    for one in assumptions:
        family, *parts = one.name.split(".")
        if family in default_rows():
            row, cases = describe(family), status_exceptions(family).get("".join(parts[:1]))
            is_exception = cases is not None and (not cases or bool({case, *parts} & {*cases}))
            assert one.kind == row["kind"], one.name
            assert one.kind == "setting" or (one.status != row["status"]) == is_exception, one.name


@pytest.mark.parametrize("name", ESTIMATORS)
def test_a_default_has_the_same_status_in_results_and_on_the_page(name):
    assumptions = ESTIMATORS[name].run(ESTIMATORS[name].example).assumptions
    # The examples that count persons are of ferries.
    assert_as_catalogued(assumptions, "ferry")


@pytest.mark.parametrize("group", ["cruise", "ferry", "tanker", "cargo"])
def test_each_kind_of_ship_has_the_status_that_the_page_gives_it(group):
    inputs = {"ship_group": group, "crew": 20, "duration_h": 24}
    assert_as_catalogued(ESTIMATORS["grey-water"].run(inputs).assumptions, group)


def test_the_page_tells_kinds_and_cases_apart(client):
    page = client.get("/methods").text

    def entry(label):
        row = page.partition(f'<th scope="row">{label}</th>')[2].partition("</tr>")[0]
        return " ".join(re.sub("<.*?>", "", row).split())

    # As per_person.csv has it.
    nitrogen = entry("Nitrogen in … per person")
    assert "Confirmed source Unconfirmed for: food_waste (cruise)" in nitrogen
    assert "Guessed value" in entry("Crew")
    assert "Setting" in entry("Particles")
    assert "onfirmed" not in entry("Particles")


def test_about_and_the_footer_lead_to_the_page(client):
    assert client.get("/about").text.count('href="/methods"') == 2
