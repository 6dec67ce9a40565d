"""Greek tables and names in the estimators of risk by region, and of discharges."""

import pytest

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import LANGUAGES, using_language
from ecomarpol.estimators import ESTIMATORS
from ecomarpol.estimators.core.coefficients import describe
from ecomarpol.estimators.core.loads import substance_name
from ecomarpol.estimators.tables import table


def accidents(tmp_path, text):
    (path := tmp_path / "accidents.csv").write_text(text, encoding="cp1253")
    tool = ESTIMATORS["accident-risk"]
    return tool.run(tool.read_table(path, {})).result


@pytest.mark.parametrize(("unit", "total_t"), [("τόνοι", 502.5), ("σε ΚΙΛΑ", 0.5025)])
def test_greek_headings_and_units_are_read(tmp_path, unit, total_t):
    text = (
        f"Ημ/νία;Γεωγρ. πλάτος;Γεωγρ. μήκος;Ποσότητα διαρροής ({unit})\n"
        "25/3/2001;37,5;25,5;2,5\n1/6/2002;37,25;25,75;500\n"
    )
    result = accidents(tmp_path, text)
    assert (result.counts[2], result.total_t) == (1, pytest.approx(total_t))


def test_thousands_of_tonnes_are_not_read_as_tonnes(tmp_path):
    with pytest.raises(InvalidInput, match="unit of every size"):
        accidents(tmp_path, "date,lat,lon,Ποσότητα (χιλ. τόνοι)\n2001-03-25,37,25,2\n")


@pytest.mark.parametrize("language", LANGUAGES)
def test_an_ambiguous_size_is_refused_in_every_language(tmp_path, language):
    with using_language(language), pytest.raises(InvalidInput, match="1,200"):
        accidents(tmp_path, "date;lat;lon;size_t\n2001-03-25;37;25;1,200\n")


@pytest.mark.parametrize(
    ("sea", "zone_id"),
    [
        ("Αιγαίο", "east_med_black_sea"),
        ("Βόρεια Θάλασσα", "british_isles_north_sea"),
        ("ΚΟΛΠΟΣ ΤΟΥ ΜΕΞΙΚΟΥ", "gulf_of_mexico"),
        ("Καραϊβική", "west_indies"),
    ],
)
def test_seas_and_periods_may_be_typed_in_greek(sea, zone_id):
    result = ESTIMATORS["regional-risk"].run({"sea": sea, "period": "2007Η2 έως 2008"}).result
    assert ([zone.zone_id for zone in result.zones], result.period) == ([zone_id], "2007H2-2008H2")


def test_every_tabled_substance_has_a_greek_name():
    keys = {row["substance"] for row in table("biocide_leaching")} - {"dcoit"}
    with using_language("el"):
        names = map(substance_name, keys | set(describe("scrubber_ug_l")["by"].split("|")))
        assert not [name for name in names if name.isascii()]
