"""Greek formats are those of the Unicode CLDR: 1.234,5 and day/month/year."""

from datetime import date, datetime

import pytest

from ecomarpol.common.language import (
    _,
    _Translations,
    catalogue,
    current_language,
    format_date,
    format_number,
    listed,
    ngettext,
    pgettext,
    using_language,
)


@pytest.mark.parametrize(
    ("write", "english", "greek"),
    [
        (lambda: format_number(1234567.891, ",.2f"), "1,234,567.89", "1.234.567,89"),
        (lambda: format_date(date(2019, 2, 23)), "2019-02-23", "23/02/2019"),
        (
            lambda: format_date(datetime(2006, 7, 13, 8, 5), "%d %B %Y, %H:%M"),
            "13 July 2006, 08:05",
            "13 Ιουλίου 2006, 08:05",
        ),
        (lambda: format_date(date(2006, 7, 1), "%B %Y"), "July 2006", "Ιούλιος 2006"),
        (lambda: listed("abc"), "a, b and c", "a, b και c"),
        (lambda: ngettext("{n:,} entry", "{n:,} entries", 1), "1 entry", "1 στοιχείο"),
        (lambda: ngettext("{n:,} entry", "{n:,} entries", 2000), "2,000 entries", "2.000 στοιχεία"),
        (lambda: _("{low} to {high}", low=0.5, high="{x}"), "0.5 to {x}", "0,5 έως {x}"),
    ],
)
def test_text_numbers_and_dates_follow_the_language(write, english, greek):
    with using_language("el"):
        assert write() == greek
    assert write() == english


def test_unknown_language_is_refused():
    with pytest.raises(ValueError, match="en and el"), using_language("fr"):
        pass
    assert current_language() == "en"


def test_every_greek_message_is_read_as_babel_reads_it():
    messages = [one for one in catalogue("el") if one.id and one.string and not one.fuzzy]
    assert len(messages) > 1000
    with using_language("el"):
        for one in messages:
            if not one.pluralizable:
                assert pgettext(one.context or "", one.id) == one.string


def test_catalogue_as_a_translators_editor_writes_it():
    """Folded lines, escapes, a fuzzy and an obsolete entry, and French's rule for plurals."""
    french = _Translations(
        r"""msgid ""
msgstr ""
"Plural-Forms: nplurals=2; plural=(n > 1);\n"

msgid ""
"Say "
"\"sea\""
msgstr "Dites\n"
"\"mer\" \\n"

#, fuzzy, python-format
#| msgid "Sport"
msgid "Port"
msgstr "Sport"

msgid "Tide"
msgstr ""

msgid "ship"
msgid_plural "ships"
msgstr[0] "navire"
msgstr[1] "navires"

#~ msgid "Quay"
#~ msgstr "Quai"
"""
    )
    assert french.text('Say "sea"') == 'Dites\n"mer" \\n'
    assert [french.text(one) for one in ("Port", "Tide", "Quay", "")] == [
        "Port",
        "Tide",
        "Quay",
        "",
    ]
    assert [french.counted("ship", "ships", n) for n in (0, 1, 2)] == ["navire"] * 2 + ["navires"]
    assert [french.counted("tug", "tugs", n) for n in (0, 1, 2)] == ["tugs", "tug", "tugs"]
