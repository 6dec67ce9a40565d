import html
import json
import re
from functools import cache

import pytest

from ecomarpol.common.language import catalogue
from ecomarpol.estimators import ESTIMATORS
from support.pages import TEXT_PAGES, TOOL_PAGES

GREEK = {"Accept-Language": "el-GR,el;q=0.9,en;q=0.8"}
PAGES = ["/", "/voyage", "/currents", "/api", *TEXT_PAGES, *TOOL_PAGES]


@pytest.fixture
def visitor(client):
    return client.application.test_client()


@pytest.mark.parametrize(
    ("preference", "language"),
    [
        ("", "en"),
        ("el-GR,el;q=0.9,en;q=0.8", "el"),
        ("en-US,el;q=0.9", "en"),
        ("de,EL-cy;q=0.8,en;q=0.5", "el"),
        ("el;q=0,fr", "en"),
    ],
)
def test_language_follows_the_browser(visitor, preference, language):
    response = visitor.get("/about", headers={"Accept-Language": preference})
    assert f'<html lang="{language}">' in response.text
    assert response.headers["Content-Language"] == language
    assert "Accept-Language" in response.vary


def test_switch_is_remembered_and_beats_the_browser(visitor):
    visitor.get("/about?lang=en", headers=GREEK)
    assert '<html lang="en">' in visitor.get("/voyage", headers=GREEK).text


def test_errors_are_greek_while_api_names_stay_english(visitor):
    response = visitor.post("/api/v1/estimators/bilge?lang=el", json={"no_such": 1})
    assert {"field": "no_such"}.items() <= response.json["errors"][-1].items()
    assert "Δεν είναι γνωστό πεδίο" in response.json["errors"][-1]["message"]


@cache
def _translated_phrases():
    """Those of three words or more, unless the Greek keeps them, as it does a citation."""
    greek = " ".join(str(one.string) for one in catalogue("el"))
    english = (one.id[-1] if one.pluralizable else one.id for one in catalogue("el"))
    pieces = {piece.strip() for one in english for piece in re.split(r"\{.*?\}|<.*?>", one)}
    return [
        one for one in pieces if len(re.findall(r"\b[a-z]{2,}\b", one)) > 2 and one not in greek
    ]


def english_in(text):
    return [phrase for phrase in _translated_phrases() if phrase in text]


@pytest.mark.parametrize("address", PAGES)
def test_page_in_greek_shows_no_english_message(visitor, address):
    page = visitor.get(address, headers=GREEK).text
    shown = re.sub(r'(?s)<script.*?</script>|<table[^>]*translate="no".*?</table>', "", page)
    assert re.search("[α-ω]{5}", shown)
    assert english_in(html.unescape(shown)) == []


@pytest.mark.parametrize("name", ESTIMATORS)
def test_example_in_greek_has_the_same_figures_and_no_english_message(visitor, name):
    def answer(query):
        return visitor.post(f"/api/v1/estimators/{name}?{query}", json=ESTIMATORS[name].example)

    report = answer("format=page&lang=el")
    assert report.status_code == 200
    assert english_in(json.dumps(report.json, ensure_ascii=False)) == []
    figures = [one["value"] for one in answer("format=page&lang=en").json["figures"]]
    for english, greek in zip(figures, report.json["figures"], strict=True):
        assert isinstance(english, str) or greek["value"] == english


def test_check_for_english_finds_it_on_an_english_page(visitor):
    assert "Skip to the content" in english_in(visitor.get("/about").text)
