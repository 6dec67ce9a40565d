"""Which language a request gets, and how templates and scripts reach its messages."""

from contextlib import ExitStack
from functools import cache
from typing import Any
from urllib.parse import urlencode

from flask import Flask, Response, g, request
from jinja2.utils import htmlsafe_json_dumps
from markupsafe import Markup, escape
from werkzeug.datastructures import ImmutableMultiDict

from ecomarpol.common.language import (
    LANGUAGES,
    N_,
    SOURCE_LANGUAGE,
    _,
    catalogue,
    current_language,
    format_date,
    format_number,
    listed,
    ngettext,
    pgettext,
    using_language,
)
from ecomarpol.platform.reports.charts import chart_locale

PARAMETER = COOKIE = "lang"
_REMEMBERED_S = 365 * 86_400
_SAME_IN_ALL = ("/static/", "/tiles/")


def register_languages(app: Flask) -> None:
    app.before_request(_choose)
    app.after_request(_declare)
    app.teardown_request(lambda error: g.pop("language_scope", ExitStack()).close())
    helpers: list[Any] = [_, N_, ngettext, pgettext, format_date, format_number, listed]
    app.jinja_env.globals.update(
        {helper.__name__: helper for helper in helpers},
        _html=_html,
        languages=LANGUAGES,
        current_language=current_language,
        address_in=_address_in,
        browser_messages=lambda: _browser_messages(current_language()),
        chart_locale=chart_locale,
    )


def _choose() -> None:
    """The address comes first, then an earlier choice, then the browser's preference."""
    asked = request.args.get(PARAMETER, "").lower()
    g.asked_language = asked if asked in LANGUAGES else None
    # Hidden from the routes, which refuse parameters that they do not know.
    others = [pair for pair in request.args.items(multi=True) if pair[0] != PARAMETER]
    request.args = ImmutableMultiDict(others)
    preferred = (tag.lower().partition("-")[0] for tag, share in request.accept_languages if share)
    wishes = [asked, request.cookies.get(COOKIE), *preferred, SOURCE_LANGUAGE]
    g.language_scope = ExitStack()
    g.language_scope.enter_context(using_language(next(w for w in wishes if w in LANGUAGES)))


def _declare(response: Response) -> Response:
    if not request.path.startswith(_SAME_IN_ALL):
        response.headers["Content-Language"] = current_language()
        response.vary.update(["Accept-Language", "Cookie"])
    if g.get("asked_language") and response.mimetype == "text/html":
        response.set_cookie(
            COOKIE,
            g.asked_language,
            _REMEMBERED_S,
            path=request.script_root or "/",
            secure=request.is_secure,
            samesite="Lax",
        )
    return response


def _address_in(language: str) -> str:
    return "?" + urlencode([*request.args.items(multi=True), (PARAMETER, language)])


def _html(message: str, /, **values: Any) -> Markup:
    """Translate a message that holds markup. Its values stay text."""
    safe = {name: escape(one) if isinstance(one, str) else one for name, one in values.items()}
    return Markup(_(message, **safe))


@cache
def _browser_messages(language: str) -> Markup:
    """Return what js/language.js reads."""
    forms: dict[str, Any] = {}
    for message in catalogue(language) if language != SOURCE_LANGUAGE else ():
        if message.string and any(path.endswith(".js") for path, line in message.locations):
            key = message.id if isinstance(message.id, str) else message.id[0]
            key = f"{message.context}\x04{key}" if message.context else key
            forms[key] = message.string if message.pluralizable else [message.string]
    return htmlsafe_json_dumps(forms, ensure_ascii=False, separators=(",", ":"))
