"""Text, numbers and dates in the reader's language.

The source is English. `_` translates at once, so call it for each request and never at import:
mark a constant with `N_`, and pass it to `_` where it is shown.
"""

import re
from collections.abc import Hashable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import date, datetime
from functools import cache, lru_cache
from gettext import c2py
from numbers import Real
from pathlib import Path
from string import Formatter
from typing import TYPE_CHECKING, Any

from ecomarpol import translations

if TYPE_CHECKING:
    from babel.messages import Catalog

SOURCE_LANGUAGE = "en"
LANGUAGES = {"en": "English", "el": "Ελληνικά"}  # untranslated
"""Each by its own name."""

_ENTRY = re.compile(
    r'^(#,.*\bfuzzy\b.*\n(?:#.*\n)*)?(?:msgctxt "(.*)"\n)?msgid "(.*)"\n(?:msgid_plural .*\n)?'
    r'msgstr(?:\[0\])? "(.*)"(?:\nmsgstr\[1\] "(.*)")?',
    re.MULTILINE,
)
_ESCAPES = {"n": "\n", "r": "\r", "t": "\t"}
_current: ContextVar[str] = ContextVar("language", default=SOURCE_LANGUAGE)


def current_language() -> str:
    return _current.get()


@contextmanager
def using_language(language: str) -> Iterator[None]:
    """Write messages, reports and files in a language, as in `with using_language("el"):`."""
    if language not in LANGUAGES:
        raise ValueError(f"The languages are {' and '.join(LANGUAGES)}.")  # untranslated
    token = _current.set(language)
    try:
        yield
    finally:
        _current.reset(token)


def _po_file(language: str) -> Path:
    return Path(translations.__file__).with_name(f"{language}.po")


@cache
def catalogue(language: str) -> "Catalog":
    """Return a language's messages with the files that they are used in."""
    from babel.messages.pofile import read_po

    with _po_file(language).open("rb") as file:
        return read_po(file, locale=language)


class _Translations:
    """A language's messages, read straight from its PO file, so that no compiled copy goes stale.

    Babel takes six times as long over the file, which every command would pay.
    """

    def __init__(self, po_text: str) -> None:
        self._forms = {
            (_unescaped(context), _unescaped(message)): (_unescaped(one), _unescaped(many))
            for fuzzy, context, message, one, many in _ENTRY.findall(po_text.replace('"\n"', ""))
            if not fuzzy
        }
        rule = re.search("plural=([^;]+)", self._forms.pop(("", ""), [""])[0])
        self._form_for = c2py(rule[1] if rule else "n != 1")

    def text(self, message: str, context: str = "") -> str:
        return self._forms.get((context, message), ("", ""))[0] or message

    def counted(self, singular: str, plural: str, n: int) -> str:
        forms = self._forms.get(("", singular), ("", ""))
        return forms[self._form_for(n)] or (singular if n == 1 else plural)


def _unescaped(text: str) -> str:
    if "\\" not in text:
        return text
    return re.sub(r"\\(.)", lambda found: _ESCAPES.get(found[1], found[1]), text)


@cache
def _translations(language: str) -> _Translations:
    is_source = language == SOURCE_LANGUAGE
    return _Translations("" if is_source else _po_file(language).read_text(encoding="utf-8"))


def _(message: str, /, **values: Any) -> str:
    """Translate a message, and fill in its named values as `str.format` does."""
    return _filled(_translations(_current.get()).text(message), values)


def N_(message: str) -> str:  # noqa: N802
    """Mark a message that is translated later."""
    return message


def ngettext(singular: str, plural: str, n: int, /, **values: Any) -> str:
    return _filled(
        _translations(_current.get()).counted(singular, plural, int(n)), values | {"n": n}
    )


def pgettext(context: str, message: str, /, **values: Any) -> str:
    """Translate a message whose English has several meanings."""
    return _filled(_translations(_current.get()).text(message, context), values)


def repeated(message: str, /, **values: Hashable) -> str:
    """Do as `_`, but only once for each language and set of values. Mark the message with `N_`."""
    return _worded(_current.get(), message, **values)


@lru_cache(maxsize=4096, typed=True)
def _worded(_language: str, message: str, /, **values: Hashable) -> str:
    return _(message, **values)


def in_readers_language(name: str, name_el: str | None) -> str:
    """Choose between a place's usual name and its Greek one."""
    return name_el if name_el and _current.get() == "el" else name


def spellings(message: str) -> list[str]:
    """Return a message in every language, so that what a user sends back is understood."""
    return [_translations(language).text(message) for language in LANGUAGES]


def format_number(value: float, spec: str = "") -> str:
    """Write a number as `format` does, with the language's own separators."""
    text = format(value, spec)
    language = _current.get()
    return text if language == SOURCE_LANGUAGE else text.translate(_separators(language))


def format_date(day: date, spec: str = "") -> str:
    """Write a date or a moment as `format` does, with the language's own order and months."""
    language = _current.get()
    if language == SOURCE_LANGUAGE:
        return format(day, spec)
    from babel.dates import format_date as in_pattern

    spec = spec or ("%Y-%m-%d %H:%M:%S" if isinstance(day, datetime) else "%Y-%m-%d")
    month = "M" if re.search("%-?d", spec) else "L"  # Greek declines a month after its day
    patterns = {"%Y-%m-%d": _("dd/MM/y"), "%B": month * 4, "%b": month * 3}
    local = re.sub("|".join(patterns), lambda m: in_pattern(day, patterns[m[0]], language), spec)
    return format(day, local)


def listed(items: Iterable[object]) -> str:
    """Join items as "a, b and c"."""
    *first, last = [str(item) for item in items] or [""]
    return _("{first} and {last}", first=", ".join(first), last=last) if first else last


def parted(items: Iterable[str]) -> str:
    """Join items that may hold commas. To a Greek reader a semicolon is a question mark."""
    return pgettext("between items", "; ").join(items)


@cache
def _separators(language: str) -> dict[int, str]:
    from babel.numbers import get_decimal_symbol, get_group_symbol

    return str.maketrans({",": get_group_symbol(language), ".": get_decimal_symbol(language)})


class _LocalFormatter(Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, date):
            return format_date(value, format_spec)
        if isinstance(value, Real):
            return format_number(value, format_spec)  # type: ignore[arg-type]
        return format(value, format_spec)


def _filled(text: str, values: dict[str, Any]) -> str:
    if not values:
        return text
    if _current.get() == SOURCE_LANGUAGE:
        return text.format_map(values)
    return _LocalFormatter().vformat(text, (), values)
