"""Finds the messages that need translating, and the prose that nobody has marked as one."""

from collections.abc import Iterator
from pathlib import Path

from messages import data, javascript, methods, python, templates
from messages.found import ROOT, Found

_READERS = {".py": python.read, ".js": javascript.read, ".html": templates.read}
_FOLDERS = ("common", "estimators", "gis_layers", "platform", "sample_nmea", "static/js")
_FORMULAS = ROOT / "estimators" / "methods"  # they speak only to programmers


def source_files() -> list[Path]:
    code = (path for name in _FOLDERS for path in (ROOT / name).rglob("*"))
    code = (path for path in code if path.suffix in _READERS and path.parent != _FORMULAS)
    return sorted({*code, *data.files(), methods.PATH})


def read(path: Path) -> Iterator[Found]:
    if path == methods.PATH:
        return methods.read()
    return _READERS.get(path.suffix, data.read)(path)
