"""The Methods page: the catalogue of defaults and every packaged table, and their downloads."""

import codecs
import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from flask import Blueprint, Response, abort, render_template
from markupsafe import Markup

from ecomarpol.common.language import N_
from ecomarpol.estimators.core.coefficients import coefficient_names, status_exceptions
from ecomarpol.estimators.tables import FOLDER, Row, table
from ecomarpol.platform.reports.cautions import STANDINGS
from ecomarpol.platform.web.downloads import attachment

_MAX_UNFOLDED_ROWS = 12
_CONFIRMED = ("confirmed", "source opened", "derived and checked")  # untranslated


@dataclass(frozen=True)
class PackagedTable:
    """A table with its entry in tables/sources.toml, which explains the fields."""

    name: str
    content: str
    units: str = ""
    status: str = ""
    source: str = ""
    parts: Sequence[Row] = ()

    @property
    def path(self) -> Path:
        return FOLDER / f"{self.name}.csv"

    @property
    def rows(self) -> tuple[Row, ...]:
        return table(self.name)

    @property
    def columns(self) -> list[str]:
        return list(self.rows[0])

    @property
    def unconfirmed_rows(self) -> int:
        """A row without a status never counts as confirmed. Guesses and settings are no sources."""
        sources = (row for row in self.rows if row.get("kind") not in ("guess", "setting"))
        return sum(row.get("status") not in _CONFIRMED for row in sources)

    @property
    def status_message(self) -> str:
        """The stated status, or else that of the rows; not yet translated."""
        if self.status:
            return self.status
        if 0 < self.unconfirmed_rows < len(self.rows):
            return N_("{count} of {total} unconfirmed")
        return N_("Unconfirmed") if self.unconfirmed_rows else N_("Confirmed")

    @property
    def is_unconfirmed(self) -> bool:
        return "unconfirmed" in self.status_message.lower()

    @property
    def is_confirmed(self) -> bool:
        return self.status_message.lower() == "confirmed"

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
    tables: list[PackagedTable]
    notes: list[str]


def default_tables() -> list[PackagedTable]:
    """Return the files that make up the catalogue of defaults."""
    titles = _sources()["defaults"]
    return [PackagedTable(f"coefficients/{name}", title) for name, title in titles.items()]


def topics() -> list[Topic]:
    """Return all other tables, by topic."""
    return [
        Topic(
            topic["title"],
            [PackagedTable(name, **entry) for name, entry in topic["tables"].items()],
            topic.get("notes", []),
        )
        for topic in _sources()["topics"]
    ]


def methods_page_routes() -> Blueprint:
    routes = Blueprint("methods", __name__)

    @routes.get("/methods")
    def page() -> str:
        return render_template(
            "methods.html",
            defaults=default_tables(),
            topics=topics(),
            names_of=_override_names,
            exceptions_of=status_exceptions,
            standings=STANDINGS,
            markdown=_rendered,
            max_unfolded=_MAX_UNFOLDED_ROWS,
        )

    @routes.get("/methods/<path:name>.csv")
    def download(name: str) -> Response:
        tables = [*default_tables(), *(one for topic in topics() for one in topic.tables)]
        path = next((one.path for one in tables if one.name == name), None) or abort(404)
        # The byte-order mark makes Excel read it as UTF-8.
        return attachment(codecs.BOM_UTF8 + path.read_bytes(), "text/csv", path.name)

    return routes


@cache
def _sources() -> dict[str, Any]:
    return tomllib.loads((FOLDER / "sources.toml").read_text(encoding="utf-8"))


def _override_names(stem: str) -> list[str]:
    return [name for name in coefficient_names() if name.partition(".")[0] == stem]


def _rendered(text: str, *, is_inline: bool = True) -> Markup:
    return Markup(_markdown().renderInline(text) if is_inline else _markdown().render(text))


@cache
def _markdown() -> Any:
    from markdown_it import MarkdownIt

    renderer = MarkdownIt("commonmark", {"html": False})
    # Links lead to files of the repository, which the site does not serve.
    for rule in ("link_open", "link_close"):
        renderer.add_render_rule(rule, lambda *_: "")
    renderer.add_render_rule("heading_open", lambda *_: "<h4>")
    renderer.add_render_rule("heading_close", lambda *_: "</h4>")
    return renderer
