"""HTTP for one source: retried, limited in size, pages and time, and kept to its host."""

import json
import re
import time
from collections.abc import Mapping
from contextlib import AbstractContextManager
from importlib.metadata import version
from typing import Any
from urllib.parse import urljoin

import requests
from requests.adapters import HTTPAdapter
from urllib3 import exceptions
from urllib3.util import Retry, parse_url

from ecomarpol.common.language import N_, _
from ecomarpol.gis_layers.connectors.sources import Limits

MAX_REDIRECTS = 5
_PASSING_STATUSES = (408, 429, 500, 502, 503, 504)
_CHUNK_BYTES = 1 << 16


class SourceFailed(Exception):
    """A source gave nothing that can be used. The message is for the administrator."""

    def __init__(self, message: str, *, status: int | None = None) -> None:
        super().__init__(message)
        self.status = status


class _Retry(Retry):
    def parse_retry_after(self, retry_after: str) -> float:
        try:
            return min(super().parse_retry_after(retry_after), self.backoff_max)
        except exceptions.InvalidHeader:
            return 0


class _Session(requests.Session):
    def get_redirect_target(self, resp: requests.Response) -> None:
        """Hide redirects from requests, which would read their bodies without limit."""


class Connection(AbstractContextManager["Connection"]):  # untranslated
    def __init__(self, url: str, limits: Limits) -> None:
        self.url, self._limits = url, limits
        self._deadline_s = time.monotonic() + limits.total_s
        self._pages = self._size_bytes = 0
        self._retry = _Retry(
            total=limits.retries,
            backoff_factor=limits.backoff_s,
            backoff_max=limits.longest_wait_s,
            status_forcelist=_PASSING_STATUSES,
            allowed_methods=None,  # the one POST only reads
            raise_on_status=False,
        )
        self._session = _Session()
        self._session.headers["User-Agent"] = f"ecomarpol/{version('ecomarpol')}"
        for scheme in ("http://", "https://"):
            self._session.mount(scheme, HTTPAdapter(max_retries=self._retry))

    def __exit__(self, *_error: object) -> None:
        self._session.close()

    def read(self, url: str, query: Mapping[str, Any] | None = None, post: Any = None) -> bytes:
        """Return an answer's body. `post` is sent as JSON."""
        self._pages += 1
        if self._pages > self._limits.pages:
            raise _past_limit(
                _("The service sends more than {pages} pages.", pages=self._limits.pages), "pages"
            )
        for _step in range(MAX_REDIRECTS + 1):
            response, body = self._exchange(self._on_own_host(url), query, post)
            if not response.is_redirect:
                break
            url, query = linked(response.url, response.headers["Location"]), None
        else:
            raise SourceFailed(
                _("The service redirects more than {most} times.", most=MAX_REDIRECTS)
            )
        if (status := response.status_code) >= 300:
            message = _(
                "The service answered HTTP {status}. {text}", status=status, text=gist(body)
            )
            raise SourceFailed(message.strip(), status=status)
        if not body.strip():
            raise SourceFailed(_("The service sent an empty reply."))
        return body

    def read_json(
        self, url: str, query: Mapping[str, Any] | None = None, post: Any = None
    ) -> dict[str, Any]:
        """Return a JSON object. Errors that come as HTTP 200, in XML, HTML or JSON, are raised."""
        body = self.read(url, query, post)
        try:
            answer = json.loads(body)
        except (ValueError, RecursionError):
            answer = None
        if not isinstance(answer, dict):
            raise SourceFailed(
                _("The service sent something other than data: {text}", text=gist(body))
            )
        if error := answer.get("error"):
            parts = error.values() if isinstance(error, dict) else [error]
            said = " ".join(str(part) for part in parts if part)
            raise SourceFailed(_("The service reports an error: {text}", text=gist(said.encode())))
        return answer

    def _on_own_host(self, url: str) -> str:
        """Allow the source's own scheme, host and port, and the step from http up to https."""
        own, asked = _origin(self.url), _origin(url)
        if asked != own and (own, asked) != (("http", own[1], 80), ("https", own[1], 443)):
            raise SourceFailed(
                _(
                    "The service points to another host, which is not followed: {url}. If it has "
                    "moved there, change the source's url.",
                    url=url[:200],
                )
            )
        return url

    def _exchange(
        self, url: str, query: Mapping[str, Any] | None, post: Any
    ) -> tuple[requests.Response, bytes]:
        # The adapter retries until the headers have come. A body that breaks off is retried here.
        retry: Retry = self._retry
        while True:
            try:
                with self._session.request(
                    "GET" if post is None else "POST",
                    url,
                    params=query,
                    json=post,
                    stream=True,
                    timeout=min(self._limits.timeout_s, self._time_left_s()),
                ) as response:
                    return response, self._body(response)
            except requests.RequestException as error:
                raise self._unreachable(error) from None
            except exceptions.HTTPError as error:
                if not retry.total:
                    raise self._unreachable(error) from None
                retry = retry.increment(response.request.method, error=error)
                retry.sleep()

    def _body(self, response: requests.Response) -> bytes:
        chunks = []
        # read1 returns what has come, so that a trickle cannot outlast the deadline.
        while chunk := response.raw.read1(_CHUNK_BYTES, decode_content=True):
            chunks.append(chunk)
            self._size_bytes += len(chunk)
            if self._size_bytes > self._limits.size_mb * 1e6:
                raise _past_limit(
                    _("The service sends more than {size_mb:g} MB.", size_mb=self._limits.size_mb),
                    "size_mb",
                )
            self._time_left_s()
        return b"".join(chunks)

    def _time_left_s(self) -> float:
        if (left_s := self._deadline_s - time.monotonic()) <= 0:
            raise _past_limit(
                _("The service takes more than {total_s:g} s.", total_s=self._limits.total_s),
                "total_s",
            )
        return left_s

    def _unreachable(self, error: Exception) -> SourceFailed:
        self._time_left_s()
        cause = getattr(error.args[0], "reason", error) if error.args else error
        if isinstance(cause, exceptions.NewConnectionError | exceptions.ProxyError):
            what = N_("{host} could not be reached; attempts made: {tries}.")
        elif isinstance(cause, exceptions.TimeoutError):
            what = N_("{host} timed out after {wait_s:g} s of silence; attempts made: {tries}.")
        elif isinstance(cause, exceptions.SSLError):
            what = N_("{host} could not be reached securely ({cause}); attempts made: {tries}.")
        else:
            what = N_("{host} broke off its answer; attempts made: {tries}.")
        host, tries, wait_s = _origin(self.url)[1], self._limits.retries + 1, self._limits.timeout_s
        return SourceFailed(_(what, host=host, tries=tries, wait_s=wait_s, cause=cause))


def linked(url: str, link: str) -> str:
    try:
        return urljoin(url, link)
    except ValueError:
        raise SourceFailed(
            _("The service points to a malformed address: {link}", link=link[:200])
        ) from None


def gist(body: bytes) -> str:
    """Return the first words of an error, be it XML, HTML or plain text."""
    text = body[:20_000].decode(errors="replace")
    text = re.sub(r"(?is)<(script|style).*?(</\1>|$)|<!\[CDATA\[|\]\]>|<[^<>]*>", " ", text)
    return " ".join(text.split())[:300]


def _origin(url: str) -> tuple[str | None, str | None, int | None]:
    try:
        parts = parse_url(url)  # the parser that the request itself will use
    except exceptions.LocationParseError:
        return None, None, None
    return parts.scheme, parts.host, parts.port or (443 if parts.scheme == "https" else 80)


def _past_limit(what: str, limit: str) -> SourceFailed:
    advice = _("Choose a smaller area, or raise limits.{limit}.", limit=limit)
    return SourceFailed(f"{what} {advice}")
