"""Made-up ships, for the template and the page."""

import tomllib
from pathlib import Path

from ecomarpol.common.language import repeated

MARKS = ("(illustrative)", "(ενδεικτικό)", "(ενδεικτικο)")
"""One of these ends the name of each."""

ROWS = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))["rows"]
_NAMES = {row["name"] for row in ROWS}


def shown_name(name: str | None) -> str | None:
    """Translate the name of an example, and leave any other as it is."""
    return repeated(name) if name and name in _NAMES else name
