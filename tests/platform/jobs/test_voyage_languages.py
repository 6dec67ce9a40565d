"""A result is computed in the language of its order, and shown in that of its reader."""

import io
import re
import shutil
import zipfile
from pathlib import Path

import pypdfium2
import pytest

from ecomarpol.platform.jobs.queue import Jobs
from ecomarpol.platform.server.app import create_app
from ecomarpol.platform.settings import Settings
from support.logs import gga

UNDATED = [gga("120000", "3730.000"), gga("120100", "3730.200")]
NO_DATE = {"en": "The log has no date", "el": "Το αρχείο καταγραφής δεν έχει ημερομηνία"}


def reader(data_dir, language, **settings):
    client = create_app(Settings(data_dir=data_dir, **settings)).test_client()
    client.environ_base["HTTP_ACCEPT_LANGUAGE"] = language
    return client


def report_of(client, address, language):
    return client.get(f"{address}/report.page?lang={language}").json


def test_jobs_in_one_worker_each_keep_the_language_of_their_request(tmp_path, post):
    greek, english = (reader(tmp_path, one, max_inline_bytes=0) for one in ("el", "en"))
    in_greek, in_english = (post(log=UNDATED, client=one).location for one in (greek, english))
    failing = post(log="Dear captain,", client=greek).location
    queue = Jobs(tmp_path).huey
    while task := queue.dequeue():
        queue.execute(task)
    assert NO_DATE["el"] in " ".join(greek.get(in_greek).json["warnings"])
    assert NO_DATE["en"] in " ".join(english.get(in_english).json["warnings"])
    assert "Δεν βρέθηκε ίχνος" in greek.get(failing).json["detail"]


@pytest.mark.parametrize(("maker", "other"), [("en", "el"), ("el", "en")])
def test_report_is_the_same_whoever_ordered_the_result(client, data_dir, post, maker, other):
    foreign, own = (post(log=UNDATED, client=reader(data_dir, one)) for one in (maker, other))
    report = report_of(client, foreign.location, other)
    assert report == report_of(client, own.location, other)
    assert NO_DATE[other] in " ".join(report["warnings"])


def test_spreadsheet_of_an_english_result_is_greek_for_a_greek_reader(client, post):
    book = zipfile.ZipFile(io.BytesIO(client.get(f"{post().location}/report.xlsx?lang=el").data))
    cells = set(re.findall(">([^<]+)</t>", book.read("xl/sharedStrings.xml").decode()))
    assert {"01/06/2024 12:00 UTC", "0,2 nm", "Στίγματα που διατηρήθηκαν"} <= cells


def test_long_greek_labels_of_the_marpol_strip_are_not_cut(client, post):
    pages = pypdfium2.PdfDocument(client.get(f"{post().location}/report.pdf?lang=el").data)
    text = " ".join(page.get_textpage().get_text_range() for page in pages)
    strip = text.partition("Πού επέτρεπε απόρριψη η MARPOL")[2].partition("Στον αέρα")[0]
    assert "Υπολείμματα τροφών, μη αλεσμένα" in strip


def test_result_of_format_1_opens_in_greek(tmp_path):
    shutil.copytree(Path(__file__).parents[1] / "data_folder_v1", tmp_path, dirs_exist_ok=True)
    (result,) = tmp_path.glob("uploads/*/results/*")
    address = f"/api/v1/voyages/{result.parents[1].name}{result.name}"
    report = report_of(reader(tmp_path, "el"), address, "el")
    assert report["title"] == "Αποτύπωμα πλου"
    assert report["figures"][0]["value"] == pytest.approx(0.2)
    assert "Απόσταση από την πλησιέστερη ακτή" in [one["label"] for one in report["assumptions"]]


def test_assumed_choice_is_given_by_its_label(client, post):
    voyage = post()
    codes = {one["name"]: one["value"] for one in voyage.json["assumptions"]}
    report = report_of(client, voyage.location, "en")
    words = {one["name"]: one["value"] for one in report["assumptions"]}
    assert (codes["engine"], words["engine"]) == ("MSD", "Medium-speed diesel")
