"""Reading the parts of a request."""

import re
from collections import Counter
from collections.abc import Collection
from contextlib import suppress
from difflib import get_close_matches
from typing import Any

from flask import Request, request
from werkzeug.formparser import FormDataParser

from ecomarpol.common.documents import MAX_DOCUMENT_BYTES, parse_document
from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import _
from ecomarpol.platform.reports.runs import ReadingOptions
from ecomarpol.platform.store.uploads import NamedStream

OPTION_NAMES = tuple(ReadingOptions.model_fields)
_MAX_TEXT_CHARACTERS = 1000
_USUAL_LIMIT, _MAX_LIMIT = 10, 50
LIMIT_PARAMETER = {
    "name": "limit",
    "in": "query",
    "schema": {"type": "integer", "minimum": 1, "maximum": _MAX_LIMIT, "default": _USUAL_LIMIT},
}
_FILE_NAME = re.compile(r"[\w ./\\:~-]{1,200}\.(json|toml)", re.IGNORECASE)
_FLAGS = {"": False} | dict.fromkeys(["false", "0", "no", "off"], False)
_FLAGS |= dict.fromkeys(["true", "1", "yes", "on"], True)


class _NamedPartsParser(FormDataParser):
    def parse(self, *args: Any, **kwargs: Any) -> Any:
        stream, form, files = super().parse(*args, **kwargs)
        if None in form or None in files:  # Werkzeug keeps such a part, under None
            raise InvalidInput(_("A part of the form has no name."), field="body")
        return stream, form, files


class CheckedRequest(Request):
    form_data_parser_class = _NamedPartsParser


def is_multipart() -> bool:
    return request.mimetype == "multipart/form-data"


def body_document() -> dict[str, Any]:
    data = request.stream.read(MAX_DOCUMENT_BYTES + 1)
    return parse_document(data, name=_("The request's body"), field="body")


def document_part(name: str) -> dict[str, Any] | None:
    """Return a part that holds JSON or TOML, whether sent as text or as a file."""
    data: bytes | str = request.form.get(name, "")
    if request.files.get(name):
        data = request.files[name].stream.read(MAX_DOCUMENT_BYTES + 1)
    elif not data:
        return None
    elif _FILE_NAME.fullmatch(str(data)):
        raise InvalidInput(
            _("Send the file, not its name: -F {name}=@{file}", name=name, file=str(data)),
            field=name,
        )
    return parse_document(data, name=_("The part `{name}`", name=name), field=name)


def text_part(name: str) -> str | None:
    """Return a short value from the form or, failing that, the query."""
    if request.files.get(name):
        raise InvalidInput(_("Send {name} as text, not as a file.", name=name), field=name)
    text = (request.form.get(name) or request.args.get(name, "")).strip()
    if len(text) > _MAX_TEXT_CHARACTERS:
        raise InvalidInput(
            _("{name} may be {limit:,} characters long.", name=name, limit=_MAX_TEXT_CHARACTERS),
            field=name,
        )
    return text or None


def flag_part(name: str) -> bool:
    text = (text_part(name) or "").lower()
    if text not in _FLAGS:
        raise InvalidInput(
            _("{name} must be true or false; got {text}.", name=name, text=text), field=name
        )
    return _FLAGS[text]


def count_parameter(name: str, usual: int, most: int) -> int:
    with suppress(ValueError):
        if 1 <= (count := int(request.args.get(name) or usual)) <= most:
            return count
    raise InvalidInput(_("Must be a whole number from 1 to {most}.", most=most), field=name)


def search_limit() -> int:
    return count_parameter("limit", _USUAL_LIMIT, _MAX_LIMIT)


def reading_options() -> ReadingOptions:
    return ReadingOptions(**{name: text_part(name) for name in OPTION_NAMES})


def log_parts() -> list[NamedStream]:
    return [(file.filename or "log", file.stream) for file in request.files.getlist("log")]


def refuse_other_body(example: str) -> None:
    """Refuse JSON, or a bare log, where a form is needed."""
    is_bare_log = any(name.startswith(("$", "!")) or "\n" in name for name in request.form)
    if is_bare_log or (request.content_length and not (request.form or is_multipart())):
        raise InvalidInput(
            _("Send a multipart form, such as curl {example}", example=example), field="body"
        )


def refuse_query() -> None:
    if request.args:
        raise InvalidInput(_("Send the options as parts of the form, not in the address."))


def refuse_repeated_parts() -> None:
    """Only the first would count, and the result be silently wrong."""
    sources = (request.form, request.files, request.args)
    counts = Counter(name for source in sources for name, _value in source.items(multi=True))
    for name, count in counts.items():
        if count > 1 and name != "log":
            raise InvalidInput(
                _("{name} is given {count} times. Give it once.", name=name[:100], count=count),
                field=name,
            )


def refuse_unknown_parts(names: Collection[str], known: Collection[str]) -> None:
    """A misspelt option would otherwise be ignored, and the result silently wrong."""
    for name in names:
        if name not in known:
            nearest = get_close_matches(name[:100], known, 1)
            hint = (
                _("Did you mean {name}?", name=nearest[0])
                if nearest
                else _("Use {names}.", names=", ".join(known))
            )
            raise InvalidInput(
                _("{name} is not a part of this request. {hint}", name=name[:100], hint=hint),
                field=name,
            )
