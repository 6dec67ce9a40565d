"""Every packaged table, with what the SOURCES*.md files beside it say of it.

Those files describe a table in a row of a Markdown table: its file name first, then the columns
Content, Units, Status and Source. A row without a file name goes on about the one above it.
"""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from ecomarpol.common.language import N_, _
from ecomarpol.estimators.tables import FOLDER, Row

_DEFAULTS = "coefficients"
_CONFIRMED = ("confirmed", "source opened", "derived and checked")  # untranslated
_FILE_NAME = re.compile(r"[\w/]+\.csv")


@dataclass(frozen=True)
class Description:
    """Each text is English Markdown."""

    content: str = ""
    units: str = ""
    status: str = ""
    source: str = ""
    more: tuple[tuple[str, str], ...] = ()
    """Parts of the table that have a source of their own, each with that source."""


@dataclass(frozen=True)
class PackagedTable:
    name: str
    """Its path in the folder, without the suffix."""
    path: Path
    columns: tuple[str, ...]
    rows: tuple[Row, ...]
    about: Description

    @property
    def status(self) -> str:
        """Return that of its rows, or else the stated one. Silence never counts as confirmed."""
        return _(self._english_status, count=self._doubtful_rows, total=len(self.rows))

    @property
    def is_doubtful(self) -> bool:
        return "unconfirmed" in self._english_status.lower()

    @property
    def is_confirmed(self) -> bool:
        return self._english_status.lower() == "confirmed"

    @property
    def _doubtful_rows(self) -> int:
        return sum(row.get("status") not in _CONFIRMED for row in self.rows)

    @property
    def _english_status(self) -> str:
        if "status" in self.columns:
            if 0 < self._doubtful_rows < len(self.rows):
                return N_("{count} of {total} unconfirmed")
            return N_("Unconfirmed") if self._doubtful_rows else N_("Confirmed")
        is_doubted = "unconfirmed" in f"{self.about.content} {self.about.source}".lower()
        unstated = N_("Has unconfirmed figures") if is_doubted else N_("See the source")
        return self.about.status or unstated

    @property
    def ranges(self) -> dict[str, tuple[float, float]]:
        """Return the least and the greatest value of each column of numbers."""
        ranges = {}
        for column in self.columns:
            try:
                numbers = [float(row[column]) for row in self.rows if row[column]]
                ranges[column] = min(numbers), max(numbers)
            except ValueError:
                continue  # words, or nothing
        return ranges


@dataclass(frozen=True)
class Topic:
    title: str
    tables: tuple[PackagedTable, ...]
    notes: str = ""
    """The prose of its SOURCES file, as Markdown."""

    @property
    def passages(self) -> list[str]:
        """Return each paragraph, heading and item of the notes on one line."""
        return [
            " ".join(one.split()) for one in re.split(r"\n(?=\n|- )", self.notes) if one.strip()
        ]


def default_tables(folder: Path = FOLDER) -> list[PackagedTable]:
    """Return the files that make up the catalogue of defaults."""
    return [
        _read(path, folder, Description(_title(path.stem)))
        for path in sorted((folder / _DEFAULTS).glob("*.csv"))
    ]


def topics(folder: Path = FOLDER) -> list[Topic]:
    """Return all other tables, by the file that describes them; any that none does come last."""
    left = {
        path.relative_to(folder).as_posix(): path
        for path in sorted(folder.rglob("*.csv"))
        if path.parent.name != _DEFAULTS
    }
    found = []
    for sources in sorted(folder.glob("SOURCES*.md"), key=lambda path: path.stem):
        lines = sources.read_text(encoding="utf-8").splitlines()
        tables = tuple(
            _read(left.pop(name), folder, about)
            for name, about in _descriptions(lines)
            if name in left
        )
        prose = "\n".join(line for line in lines if not line.startswith(("|", "# ")))
        title = _title(sources.stem.partition("-")[2] or "air-and-sea")
        found.append(Topic(title, tables, prose.strip()))
    if left:
        found.append(
            Topic(N_("Other"), tuple(_read(p, folder, Description()) for p in left.values()))
        )
    return found


def _title(stem: str) -> str:
    return stem.upper() if stem == "marpol" else re.sub("[-_]", " ", stem).capitalize()


def _read(path: Path, folder: Path, about: Description) -> PackagedTable:
    with path.open(encoding="utf-8", newline="") as file:
        reader = csv.DictReader(file)
        rows, columns = tuple(reader), tuple(reader.fieldnames or ())
    name = path.relative_to(folder).with_suffix("").as_posix()
    return PackagedTable(name, path, columns, rows, about)


def _descriptions(lines: list[str]) -> Iterator[tuple[str, Description]]:
    entries: list[tuple[str, list[dict[str, str]]]] = []
    headings: list[str] = []
    for before, line in zip(["", *lines], lines, strict=False):
        if not line.startswith("|"):
            continue
        first, *cells = (cell.strip() for cell in re.split(r"(?<!\\)\|", line)[1:-1])
        if not before.startswith("|"):
            headings = [_heading(cell) for cell in cells]
        elif first or not entries:
            entries.append((first, [dict(zip(headings, cells, strict=False))]))
        else:
            entries[-1][1].append(dict(zip(headings, cells, strict=False)))
    for files, (row, *more) in entries:
        about = Description(
            **{key: row.get(key, "") for key in ("content", "units", "status", "source")},
            more=tuple((part.get("content", ""), part.get("source", "")) for part in more),
        )
        yield from ((name, about) for name in _FILE_NAME.findall(files))


def _heading(cell: str) -> str:
    word = cell.lower().partition(" ")[0]
    return {"holds": "content", "unit": "units"}.get(word, word)
