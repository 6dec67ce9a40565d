"""Numbers and choices as people type them."""

import math
import re
from collections.abc import Iterable, Mapping
from numbers import Real

from ecomarpol.common.language import _, format_number, spellings
from ecomarpol.common.text import without_accents

_DECIMAL = re.compile(r"[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?", re.IGNORECASE)
_GROUPED = re.compile(r"([+-]?[1-9]\d{0,2}([.,' ])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?")
_SPELLINGS = {"mdo": "mgo", "maneuvering": "manoeuvring", "ropax": "ferry_ropax"}
_LONGEST_QUOTE = 40


def quoted(given: object) -> str:
    text = str(given)
    return _('"{text}"', text=text[:_LONGEST_QUOTE] + "…" * (len(text) > _LONGEST_QUOTE))


def number_text(value: float) -> str:
    """Write a bound or an input in full, in a form that can be typed back."""
    return format_number(value, ".12g")


def read_number(given: object, *, most: float = math.inf) -> float:
    """Return a finite number. `most`, the largest valid one, settles whether 3.114 is thousands."""
    if isinstance(given, str):
        number = _from_text(" ".join(given.split()).replace("−", "-"), most)
    elif isinstance(given, Real) and not isinstance(given, bool):
        try:
            number = float(given)
        except OverflowError:
            raise ValueError(_("Is too large.")) from None
    else:
        raise ValueError(_("Must be a number; got {given}.", given=quoted(given)))
    if not math.isfinite(number):
        raise ValueError(_("Must be a finite number; got {given}.", given=quoted(given)))
    return number


def _from_text(text: str, most: float) -> float:
    decimal = float(text.replace(",", ".")) if _DECIMAL.fullmatch(text) else None
    thousands = None
    if grouped := _GROUPED.fullmatch(text):
        whole, separator, fraction = grouped.groups("0")
        thousands = float(f"{whole.replace(separator, '')}.{fraction}")
    if decimal is None:
        if thousands is None:
            raise ValueError(
                _("Must be a number, without a unit; got {given}.", given=quoted(text))
            )
        return thousands
    if thousands is not None and abs(thousands) <= most:
        plain = number_text(decimal)
        raise ValueError(
            _(
                "{given} is ambiguous: its separator could mark thousands or decimals. "
                "Write {whole} or {decimal}.",
                given=quoted(text),
                whole=number_text(thousands),
                decimal=plain + "0" * bool(_GROUPED.fullmatch(plain)),
            )
        )
    return decimal


def folded(text: str) -> str:
    """Make letter case, accents, spaces and hyphens irrelevant."""
    return re.sub(r"[\s_-]+", "_", without_accents(text).strip().casefold())


def read_choice(given: object, labels: Mapping[str, str]) -> str:
    """Return the choice that is meant, named by its value or its label in any language."""
    known = {folded(text): value for value, label in labels.items() for text in (label, value)}
    key = folded(str(given))
    choice = known.get(key) or known.get(_SPELLINGS.get(key, ""))
    if choice is not None:
        return choice
    for value, label in labels.items():
        if key in map(folded, spellings(label)):
            return value
    names = list(labels) if key.isascii() else [_(label) for label in labels.values()]
    message = _("Must be one of {names}; got {given}.", names=", ".join(names), given=quoted(given))
    raise ValueError(message + suggestion(key, names))


def suggestion(given: str, names: Iterable[str]) -> str:
    """Return a sentence that offers the nearest valid name, or nothing if none is near."""
    import difflib  # slow to import, and needed only for a refusal

    by_key = {folded(name): name for name in names}
    nearest = difflib.get_close_matches(folded(given[:100]), by_key, n=1, cutoff=0.5)
    return " " + _("Did you mean {name}?", name=by_key[nearest[0]]) if nearest else ""
