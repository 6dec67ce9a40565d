"""Reading the JSON and TOML that describe a ship or an estimate."""

import json
import re
from pathlib import Path
from typing import Any

from ecomarpol.common.errors import InvalidInput, TooLarge
from ecomarpol.common.language import _
from ecomarpol.common.text import narrow_encoding, wide_encoding

MAX_DOCUMENT_BYTES = 5 * 10**6
MAX_TOML_CHARACTERS = 10**6
MAX_DEPTH = 20
MAX_NAMES = 1000
MAX_TEXT_CHARACTERS = 100_000
_LONGEST_QUOTE = 80
# Text pasted from a page or a letter has no-break spaces. Those within quotes stay.
_TEXT_OR_HARD_SPACE = re.compile(r"""(?P<text>"(?:[^"\\\n]|\\.)*+"?|'[^'\n]*')|[\xa0\u202f]""")
_TOML_TEXT_OR_COMMENT = re.compile(
    r'"""(?:[^\\]|\\.?)*?(?:"{3,5}|\Z)|"(?:[^"\\\n]|\\.)*+"?'
    r"|'''.*?(?:'{3,5}|\Z)|'[^'\n]*+'?|#[^\n]*",
    re.DOTALL,
)
_DEEP_TOML_KEY = re.compile(rf"(?:\.[^.=,\n]*+){{{MAX_DEPTH}}}")


def read_document(path: Path, *, field: str) -> dict[str, Any]:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_DOCUMENT_BYTES + 1)
    except OSError as error:
        raise InvalidInput(
            _("{path} cannot be read: {reason}.", path=path, reason=error.strerror), field=field
        ) from None
    return parse_document(data, name=path.name, field=field)


def parse_document(data: bytes | str, *, name: str, field: str) -> dict[str, Any]:
    """Parse a JSON object or a TOML document, told apart by content."""
    if len(data) > MAX_DOCUMENT_BYTES:
        raise TooLarge(
            _("{name} is larger than {limit} MB.", name=name, limit=MAX_DOCUMENT_BYTES // 10**6),
            field=field,
        )
    if isinstance(data, bytes):
        data = data.decode(wide_encoding(data) or narrow_encoding(data), errors="replace")
    text = re.sub(r"\r+\n?", "\n", data.lstrip("\ufeff")).rstrip("\x1a\0")
    if not text.strip():
        raise InvalidInput(_("{name} is empty. It must hold JSON or TOML.", name=name), field=field)
    text = _TEXT_OR_HARD_SPACE.sub(lambda found: found["text"] or " ", text)
    is_toml = re.match(r"\s*(#|\[\[?[a-z_][\w.-]*\]|[\w.\"']+[ \t]*=)", text, re.IGNORECASE)
    try:
        document = _toml(text) if is_toml else json.loads(text, object_pairs_hook=_object)
        _check_values(document, MAX_DEPTH)
    except RecursionError:
        raise TooLarge(
            _("{name} is nested more than {limit} deep.", name=name, limit=MAX_DEPTH), field=field
        ) from None
    except TooLarge as error:
        raise TooLarge(f"{name}: {error}", field=field) from None
    except ValueError as error:
        kind = "TOML" if is_toml else "JSON"
        message = _("{name} is not valid {kind}: {error}.", name=name, kind=kind, error=error)
        raise InvalidInput(message + _line_at_fault(text, error), field=field) from None
    if not isinstance(document, dict):
        raise InvalidInput(
            _('{name} must hold named values: {{"name": value}}.', name=name), field=field
        )
    return document


def _toml(text: str) -> dict[str, Any]:
    if len(text) > MAX_TOML_CHARACTERS:
        raise TooLarge(
            _("TOML may have {most:,} characters. Use JSON for more.", most=MAX_TOML_CHARACTERS)
        )
    # The parser's memory grows with the square of a dotted key's length.
    if _DEEP_TOML_KEY.search(_TOML_TEXT_OR_COMMENT.sub("", text)):
        raise RecursionError
    import tomllib  # slow to import

    return tomllib.loads(text)


def _line_at_fault(text: str, error: ValueError) -> str:
    """Quote the line, since "Expecting value" alone tells a person little."""
    place = re.search(r"line (\d+),? column \d+( \(char \d+)?\)$", str(error))
    line = text.split("\n")[int(place[1]) - 1].strip() if place else ""
    return " " + _("That line is: {line}", line=line) if 0 < len(line) <= _LONGEST_QUOTE else ""


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise ValueError(_("{key!r} is given twice", key=key[:50]))
        found[key] = value
    return found


def _check_values(value: Any, depth_left: int) -> None:
    if isinstance(value, str) and len(value) > MAX_TEXT_CHARACTERS:
        raise TooLarge(_("One text may have {most:,} characters.", most=MAX_TEXT_CHARACTERS))
    if isinstance(value, dict) and len(value) > MAX_NAMES:
        raise TooLarge(_("One object may have {most:,} names.", most=MAX_NAMES))
    if isinstance(value, str) and re.search("[\ud800-\udfff]", value):
        raise ValueError(_("a text holds half of a surrogate pair"))  # it could not be written back
    if isinstance(value, dict | list):
        if not depth_left:
            raise RecursionError
        for inner in [*value, *value.values()] if isinstance(value, dict) else value:
            _check_values(inner, depth_left - 1)
