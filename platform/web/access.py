"""Who is asking, and which layers they may see.

The administrator proves it with the secret in the data folder: a program as a bearer token, a
person by logging in. A logged-in browser must also send its CSRF token with every change.
"""

import hashlib
import hmac
import ipaddress
import secrets
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable
from contextlib import suppress
from datetime import timedelta
from pathlib import Path
from typing import Any

from flask import Flask, Response, abort, current_app, g, request, session
from flask.sessions import SecureCookieSessionInterface
from werkzeug.datastructures import WWWAuthenticate
from werkzeug.exceptions import NotFound, TooManyRequests, Unauthorized

from ecomarpol.common.data_folder import prepare_folder
from ecomarpol.common.language import _
from ecomarpol.common.storage import write_once
from ecomarpol.gis_layers.layers.choice import using_layers
from ecomarpol.gis_layers.layers.store import Layers, LayerStore, NoSuchLayer
from ecomarpol.platform.web.addresses import site_url

SECRET_FILE = "admin-secret"
CSRF_HEADER = "X-CSRF-Token"
MAX_FAILURES, FAILURE_WINDOW_S = 10, 600
_SAFE_METHODS = ("GET", "HEAD", "OPTIONS")


def admin_secret(data_dir: Path) -> str:
    """Return the secret, making it on first use. Delete its file to get a new one."""
    prepare_folder(data_dir)
    write_once(path := data_dir / SECRET_FILE, f"{secrets.token_urlsafe(24)}\n".encode(), 0o600)
    return path.read_text(encoding="utf-8-sig").strip()


class _Gate:
    """Checks the secret, and stops listening to an address that has guessed too often."""

    def __init__(self, secret: str) -> None:
        self._secret, self._lock = secret.encode(), threading.Lock()
        self._failures: deque[tuple[float, str]] = deque(maxlen=10_000)

    def opens_to(self, given: str) -> bool:
        with self._lock:
            now_s, client = time.monotonic(), client_key()
            while self._failures and self._failures[0][0] < now_s - FAILURE_WINDOW_S:
                self._failures.popleft()
            if sum(one == client for _at_s, one in self._failures) >= MAX_FAILURES:
                wait = _(
                    "Too many wrong secrets. Wait {minutes} minutes.",
                    minutes=FAILURE_WINDOW_S // 60,
                )
                raise TooManyRequests(wait, retry_after=FAILURE_WINDOW_S)
            if self._secret and secrets.compare_digest(given.strip().encode(), self._secret):
                return True
            self._failures.append((now_s, client))
            return False


class _Sessions(SecureCookieSessionInterface):
    """Keeps the cookie from other sites on this host, and from plain HTTP once HTTPS is used."""

    def get_cookie_path(self, app: Flask) -> str:
        return request.script_root or "/"

    def get_cookie_secure(self, app: Flask) -> bool:
        return request.is_secure


def register_access(app: Flask, data_dir: Path) -> None:
    secret = admin_secret(data_dir)
    # Signed with the secret itself, every log-in ends when the secret is changed.
    seed = f"session {secret}"  # untranslated
    app.secret_key = hashlib.sha256(seed.encode()).digest() if secret else None
    app.session_interface = _Sessions()
    app.config.update(
        SESSION_COOKIE_NAME="ecomarpol",
        SESSION_COOKIE_SAMESITE="Strict",  # untranslated
        PERMANENT_SESSION_LIFETIME=timedelta(hours=12),
    )
    app.extensions.update(gate=_Gate(secret), layer_store=LayerStore(data_dir))
    app.jinja_env.globals.update(is_admin=is_admin, csrf_token=csrf_token)
    app.register_error_handler(NoSuchLayer, lambda e: app.handle_user_exception(NotFound(str(e))))
    app.after_request(_keep_private)
    app.wsgi_app = _with_visible_layers(app.wsgi_app)  # type: ignore[method-assign]


def layer_store() -> LayerStore:
    return current_app.extensions["layer_store"]


def visible_layers() -> Layers:
    """Return the layers that whoever sent this request may see. Routes get layers only here."""
    if "layers" not in g:
        g.layers = layer_store().view(with_private=is_admin())
    return g.layers


def is_admin() -> bool:
    if "is_admin" not in g:
        g.is_admin = False  # stands if the gate refuses, so that the error's page can be drawn
        token = request.authorization and request.authorization.token
        g.is_admin = _gate().opens_to(token) if token else session.get("is_admin", False)
    return g.is_admin


def require_admin() -> None:
    if not is_admin():
        detail = _(
            "This takes the administrator's secret. Log in at {url}, or send it as a bearer token.",
            url=site_url("/admin"),
        )
        raise Unauthorized(detail, www_authenticate=WWWAuthenticate("bearer"))
    has_token = request.authorization and request.authorization.token
    if not has_token and request.method not in _SAFE_METHODS:
        check_csrf_token()


def csrf_token() -> str:
    return session.setdefault("csrf_token", secrets.token_urlsafe(24))


def check_csrf_token() -> None:
    given = request.headers.get(CSRF_HEADER) or request.form.get("csrf_token", "")
    if not secrets.compare_digest(given.encode(), csrf_token().encode()):
        abort(403, _("This page has expired. Reload it, and try again."))


def log_in(secret: str) -> bool:
    check_csrf_token()
    if is_right := _gate().opens_to(secret):
        session.clear()
        session["is_admin"] = True
    return is_right


def log_out() -> None:
    check_csrf_token()
    session.clear()


def _gate() -> _Gate:
    return current_app.extensions["gate"]


def _keep_private(response: Response) -> Response:
    """What an administrator was shown may hold private layers, so no cache may keep it."""
    if g.get("is_admin") or request.path.startswith("/admin"):
        response.headers["Cache-Control"] = "private, no-store"  # untranslated
    return response


def _with_visible_layers(application: Callable[..., Iterable[bytes]]) -> Callable[..., Any]:
    def answer(environ: Any, start_response: Any) -> Iterable[bytes]:
        with using_layers(visible_layers):
            return application(environ, start_response)

    return answer


def client_key() -> str:
    """Tell clients apart without keeping their addresses. One IPv6 subscriber has a whole /64."""
    address = request.remote_addr or ""
    with suppress(ValueError):
        six = ipaddress.IPv6Address(address)
        address = str(six.ipv4_mapped or ipaddress.IPv6Network((int(six), 64), strict=False))
    secret = current_app.secret_key or b""
    key = secret.encode() if isinstance(secret, str) else secret
    return hmac.new(key, address.encode(), "sha256").hexdigest()[:32]
