"""Finds the messages that need translating, and the prose that nobody has marked as one."""

from collections.abc import Iterator
from pathlib import Path

from ecomarpol.estimators.core.coefficients import coefficient_names, words_of
from messages import data, javascript, python, templates
from messages.found import ROOT, Found, has_word

_READERS = {".py": python.read, ".js": javascript.read, ".html": templates.read}
_FOLDERS = ("common", "estimators", "gis_layers", "platform", "sample_nmea", "static/js")
_FORMULAS = ROOT / "estimators" / "methods"  # they speak only to programmers
_COEFFICIENTS = ROOT / "estimators" / "tables" / "coefficients"
"""It stands for the words that labels take from the coefficients' names."""


def source_files() -> list[Path]:
    code = (path for name in _FOLDERS for path in (ROOT / name).rglob("*"))
    code = (path for path in code if path.suffix in _READERS and path.parent != _FORMULAS)
    return sorted({*code, *data.files(), _COEFFICIENTS})


def read(path: Path) -> Iterator[Found]:
    if path == _COEFFICIENTS:
        words = dict.fromkeys(word for name in coefficient_names() for word in words_of(name))
        return (Found(0, word) for word in words if has_word(word))
    return _READERS.get(path.suffix, data.read)(path)
