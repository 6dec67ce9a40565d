"""The site's own addresses, and the client's, when a proxy stands between them."""

from collections.abc import Iterable
from ipaddress import IPv4Address, IPv6Address, ip_address
from urllib.parse import urlsplit
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from flask import Flask, request

from ecomarpol.platform.settings import Settings


def site_url(path: str) -> str:
    """Return the address of one of the site's own paths, under its prefix if it has one."""
    return request.script_root + path


def register_addresses(app: Flask, settings: Settings) -> None:
    app.jinja_env.globals["site_url"] = site_url
    app.wsgi_app = _AsSeenFromOutside(app.wsgi_app, settings)  # type: ignore[method-assign]


class _AsSeenFromOutside:
    """Rewrites a request to what the client sent, so that links, cookies and limits follow it."""

    def __init__(self, application: WSGIApplication, settings: Settings) -> None:
        self._application, self._proxies = application, settings.trusted_proxies
        self._public = urlsplit(settings.public_url) if settings.public_url else None

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        if self._is_proxy(_address(environ.get("REMOTE_ADDR", ""))):
            self._believe_proxy(environ)
        if public := self._public:
            path = environ.get("SCRIPT_NAME", "") + environ.get("PATH_INFO", "")
            if f"{path}/".startswith(f"{public.path}/"):  # unless the proxy has taken it off
                path = path.removeprefix(public.path)
            environ.update(HTTP_HOST=public.netloc, SCRIPT_NAME=public.path, PATH_INFO=path)
            environ["wsgi.url_scheme"] = public.scheme
        return self._application(environ, start_response)

    def _is_proxy(self, address: IPv4Address | IPv6Address | None) -> bool:
        return address is not None and any(address in network for network in self._proxies)

    def _believe_proxy(self, environ: WSGIEnvironment) -> None:
        # Each proxy adds its peer at the end. What stands before the client is the client's word.
        for text in reversed(environ.get("HTTP_X_FORWARDED_FOR", "").split(",")):
            if address := _address(text):
                environ["REMOTE_ADDR"] = str(address)
            if not self._is_proxy(address):
                break
        scheme = environ.get("HTTP_X_FORWARDED_PROTO", "").rpartition(",")[2].strip().lower()
        if scheme in ("http", "https"):
            environ["wsgi.url_scheme"] = scheme


def _address(text: str) -> IPv4Address | IPv6Address | None:
    text = text.strip()
    if text.startswith("[") or text.count(":") == 1:  # some proxies add the port
        text = text[1:].partition("]")[0] if text.startswith("[") else text.partition(":")[0]
    try:
        address = ip_address(text)
    except ValueError:
        return None
    return getattr(address, "ipv4_mapped", None) or address
