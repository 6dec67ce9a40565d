import io

import pypdfium2
from python_calamine import CalamineWorkbook

from ecomarpol.estimators import ESTIMATORS
from ecomarpol.estimators.core.loads import Load
from ecomarpol.estimators.core.ranges import Range
from ecomarpol.platform.reports.amounts import headline_figures
from ecomarpol.platform.reports.files import REPORT_FILES
from ecomarpol.platform.reports.runs import run_estimator

# The default is 5e-14 s/m, of 1.5e-14 to 1.5e-13, and the paint lost is in proportion.
EROSION = "Erosion coefficient (unconfirmed source). Paint lost: \N{MINUS SIGN}70% to +200%."


def report_of(name):
    return run_estimator(ESTIMATORS[name], ESTIMATORS[name].example).report


def pages_of(report):
    document = pypdfium2.PdfDocument(REPORT_FILES["pdf"].write(report))
    return [page.get_textpage().get_text_range() for page in document]


def test_every_file_of_a_voyage_leads_with_what_matters_and_says_unconfirmed_sparingly():
    report = report_of("route-footprint")
    pages = pages_of(report)
    assert EROSION in pages[0]
    # Two headline figures, two leading assumptions, the ETS formula, a sentence and a heading.
    assert 0 < " ".join(pages).lower().count("unconfirmed") <= 7
    book = CalamineWorkbook.from_filelike(io.BytesIO(REPORT_FILES["xlsx"].write(report)))
    assert EROSION in [row[3] for row in book.get_sheet_by_index(0).to_python()]
    kinds = {row[7]: row[5] for row in book.get_sheet_by_name("Assumptions").to_python()}
    assert [kinds[name] for name in ("load_cap", "paint_area", "stern_tube_l_day", "gwp_ch4")] == [
        "Setting",
        "Guessed value",
        "Unconfirmed source",
        "Confirmed source",
    ]
    assert EROSION in REPORT_FILES["html"].write(report).decode()


def test_only_figures_that_rest_on_an_unconfirmed_coefficient_are_flagged():
    report = report_of("route-footprint")
    flagged = [one.label for one in report.figures if one.tone == "unconfirmed"]
    assert flagged == ["Paint lost", "Copper"]
    assert "“Bilge water”" in report.unconfirmed


def test_a_setting_is_never_called_unconfirmed():
    text = " ".join(pages_of(report_of("drift")))
    settings = text.partition("Settings")[2].partition("Confirmed sources")[0]
    assert "Particles" in settings
    assert "unconfirmed" not in settings.lower()


def test_a_headline_figure_shows_its_range_in_its_own_unit():
    load, ends = Load("fuel_kg", "Fuel", "kg"), Range(low=800, high=2500)
    (figure,) = headline_figures([load], {"fuel_kg": 1500}, [], {"fuel_kg": ends})
    assert (figure.value, figure.unit, figure.note) == (1.5, "t", "0.8 to 2.5 t")
