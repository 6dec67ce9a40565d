"""A fleet's templates and tables in Greek give what the English ones give."""

import csv
import io

import pytest
import xlsxwriter
from python_calamine import CalamineWorkbook

from ecomarpol.common import language
from ecomarpol.common.typed_text import read_choice
from ecomarpol.estimators import ESTIMATORS
from ecomarpol.estimators.footprint.fleet.table import COLUMNS, described, typed_choices
from ecomarpol.platform.reports.runs import report_of, run_estimator

ENGLISH = """\
name,ship_type,size,from_port,to_port,distance_nm,eca_percent,speed_kn,trips,date,main_kw,\
engine,main_fuel,abatement,main_sulphur_pct,fuel_switching,draught_m,design_draught_m
Αριάδνη,ferry_ropax,18500,Piraeus,Heraklion,,,21.5,30,2026-07-15,32000,MSD,HFO,\
scrubber_open+scr,2.7,,6.1,6.5
Ζέφυρος,bulk_carrier,58000,,,1250.5,37.5,11.5,,2026-03-04,,,VLSFO,,,as_entered,,
"""
# Written out, so that a change of wording that would strand users' filled tables is noticed.
FILLED_IN_GREEK = [
    {
        "Όνομα": "Αριάδνη",
        "Τύπος πλοίου": "Επιβατηγό-οχηματαγωγό",
        "Μέγεθος": "18.500",
        "Από": "ΠΕΙΡΑΙΑΣ",
        "Προς": "ηρακλειο",
        "Ταχύτητα εν πλω (kn)": "21,5",
        "Δρομολόγια": "30",
        "Ημερομηνία": "15/7/2026",
        "Ισχύς κύριας μηχανής (kW)": "32.000",
        "Τύπος κύριας μηχανής": "Μεσόστροφη ντίζελ",
        "Καύσιμο κύριας μηχανής": "Βαρύ μαζούτ",
        "Μέθοδος μείωσης ρύπων": "Πλυντρίδα ανοικτού κυκλώματος + "
        "Επιλεκτική καταλυτική αναγωγή (SCR)",
        "Θείο καυσίμου κύριας μηχανής (%)": "2,7",
        "Βύθισμα (m)": "6,1",
        "Βύθισμα σχεδίασης (m)": "6,5",
    },
    {
        "Όνομα": "Ζέφυρος",
        "Τύπος πλοίου": "ΠΛΟΙΟ ΧΥΔΗΝ ΦΟΡΤΙΟΥ",
        "Μέγεθος": "58000",
        "Απόσταση (nm)": "1.250,5",
        "Ποσοστό σε ECA θείου (%)": "37,5",
        "Ταχύτητα εν πλω (kn)": "11,5",
        "Ημερομηνία": "4/3/2026",
        "Καύσιμο κύριας μηχανής": "Μαζούτ πολύ χαμηλού θείου",
        "Όπου το θείο υπερβαίνει το όριο": "Καύση όπως δηλώθηκε",
    },
]


def estimate(client, data, suffix, lang):
    parts = {"table": (io.BytesIO(data), f"fleet.{suffix}")}
    headers = {"Accept-Language": lang}
    answer = client.post("/api/v1/estimators/fleet", data=parts, headers=headers).json
    assert not answer["result"]["problems"]
    return answer


def rows_of(answer, **ignored):
    return [row | {"row": 0} | ignored for row in answer["result"]["rows"]]


def greek_template(client, suffix):
    return client.get(f"/api/v1/fleet/template.{suffix}", headers={"Accept-Language": "el"}).data


def filled(above):
    """Keep the template down to its headings, and put our rows in place of its examples."""
    assert all(set(row) <= set(above[-1]) for row in FILLED_IN_GREEK)
    return above + [[row.get(heading, "") for heading in above[-1]] for row in FILLED_IN_GREEK]


def filled_csv(template):
    lines = list(csv.reader(io.StringIO(template.decode("utf-8-sig")), delimiter=";"))
    csv.writer(text := io.StringIO(), delimiter=";").writerows(filled(lines[:3]))
    return text.getvalue().encode("cp1253", "replace")  # as Greek Excel saves it


def filled_xlsx(template):
    lines = CalamineWorkbook.from_filelike(io.BytesIO(template)).get_sheet_by_name("Στόλος")
    stored = {"18.500": 18500, "32.000": 32000}  # the other numbers stay text, as when pasted
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        sheet = book.add_worksheet("Στόλος")
        for number, row in enumerate(filled(lines.to_python()[:2])):
            sheet.write_row(number, 0, [stored.get(cell, cell) for cell in row])
    return file.getvalue()


@pytest.mark.parametrize("lang", ["en", "el"])
@pytest.mark.parametrize(("suffix", "fill"), [("csv", filled_csv), ("xlsx", filled_xlsx)])
def test_a_filled_greek_template_gives_what_the_english_table_gives(client, suffix, fill, lang):
    greek = estimate(client, fill(greek_template(client, suffix)), suffix, lang)
    english = estimate(client, ENGLISH.encode(), "csv", lang)
    assert rows_of(greek) == rows_of(english)
    assert greek["assumptions"] == english["assumptions"]
    assert [row["route"] for row in rows_of(greek)] == {
        "en": ["Piraeus (GRPIR) to Heraklion (GRHER)", None],
        "el": ["Πειραιάς (GRPIR) – Ηράκλειο (GRHER)", None],
    }[lang]


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_a_greek_template_runs_as_it_comes_and_says_that_it_is_made_up(client, suffix):
    answer = estimate(client, greek_template(client, suffix), suffix, "en")
    example = client.post("/api/v1/estimators/fleet", json=ESTIMATORS["fleet"].example).json
    assert rows_of(answer, name="") == rows_of(example, name="")
    assert "made-up examples" in answer["warnings"][0]


def test_every_choice_of_the_greek_template_reads_back():
    with language.using_language("el"):
        offered = {name: typed_choices(name) for name in COLUMNS}
    for name, choices in offered.items():
        for value, typed in choices.items():
            assert read_choice(typed, described(name)["labels"]) == value


def test_more_rows_of_a_fleet_take_no_more_translating(monkeypatch):
    rows = [
        *ESTIMATORS["fleet"].example["rows"],
        {"ship_type": "Ρυμουλκό", "size": 300, "distance_nm": "20,5"},
        {"ship_type": "reefer", "size": 2000, "distance_nm": 20},
    ]
    calls, translations = [], language._translations
    monkeypatch.setattr(language, "_translations", lambda one: calls.append(1) or translations(one))

    def count(copies):
        calls.clear()
        with language.using_language("el"):
            report_of(run_estimator(ESTIMATORS["fleet"], {"rows": rows * copies}))
        return len(calls)

    count(20)  # fills the caches
    assert 0 < count(20) == count(40)
