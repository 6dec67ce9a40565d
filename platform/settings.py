"""What an administrator can set, and reading it from options and environment variables."""

import logging
import os
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from ipaddress import IPv4Network, IPv6Network, ip_network
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import urlsplit

from ecomarpol.common.data_folder import usual_data_dir
from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import N_, _

MAX_FORM_PARTS = 1000
_HOST = r"(?:[a-zA-Z0-9_.-]+|\[[0-9a-fA-F:]+\])"
_LOG_LEVELS = ("info", "warning", "error")


@dataclass(frozen=True)
class Settings:
    host: str = "127.0.0.1"
    port: int = 8000
    data_dir: Path = field(default_factory=usual_data_dir)
    max_upload_bytes: int = 2 * 10**9
    keep_days: float = 30
    """How long an upload or a result stays reachable."""
    max_inline_bytes: int = 8 * 10**6
    """A log that unpacks to more than this becomes a job."""
    public_url: str | None = None
    """The site's address as its users type it, with any path prefix and no slash at the end."""
    trusted_proxies: tuple[IPv4Network | IPv6Network, ...] = ()
    """The peers whose X-Forwarded-For and X-Forwarded-Proto are believed."""
    scheduler: str | None = None
    """The address of a Dask scheduler, for inventories."""
    log_level: int = logging.WARNING


def _matching(pattern: str, text: str) -> str:
    if not re.fullmatch(pattern, text):
        raise ValueError
    return text


def _whole(text: str, least: int, most: int) -> int:
    if not least <= (number := int(text)) <= most:
        raise ValueError
    return number


def _public_url(text: str) -> str:
    # The prefix goes unquoted into cookies and scripts, so it keeps to plain characters.
    pattern = rf"(?i)https?://{_HOST}(:\d+)?(/[a-z0-9_~-][a-z0-9_~.-]*)*/?"
    parts = urlsplit(_matching(pattern, text))
    if parts.port == 0:  # reading a port past 65535 raises too
        raise ValueError
    return parts.geturl().removesuffix("/")


def _networks(text: str) -> tuple[IPv4Network | IPv6Network, ...]:
    return tuple(ip_network(one) for one in text.replace(",", " ").split())


class _Variable(NamedTuple):
    field: str
    read: Callable[[str], Any]
    wanted: str


VARIABLES = {
    "ECOMARPOL_HOST": _Variable(
        "host",
        lambda text: _matching(r"[\w.-]+|[0-9a-fA-F]*:[0-9a-fA-F]*:[\w:.%]*|\*", text),
        N_("Give a host name or an IP address, with no port."),
    ),
    "ECOMARPOL_PORT": _Variable(
        "port", lambda text: _whole(text, 0, 65_535), N_("Give a whole number from 0 to 65535.")
    ),
    "ECOMARPOL_DATA_DIR": _Variable(
        "data_dir", lambda text: Path(text).resolve(), N_("Give the path of a folder.")
    ),
    "ECOMARPOL_MAX_UPLOAD_MB": _Variable(
        "max_upload_bytes",
        lambda text: _whole(text, 1, 10**7) * 10**6,
        N_("Give a whole number of megabytes from 1 to 10000000."),
    ),
    "ECOMARPOL_KEEP_DAYS": _Variable(
        "keep_days",
        lambda text: _whole(text, 1, 36_500),
        N_("Give a whole number of days from 1 to 36500."),
    ),
    "ECOMARPOL_PUBLIC_URL": _Variable(
        "public_url",
        _public_url,
        N_("Give an address such as https://example.org/ecomarpol, in Latin letters and digits."),
    ),
    "ECOMARPOL_TRUSTED_PROXIES": _Variable(
        "trusted_proxies",
        _networks,
        N_("Give IP addresses or networks, such as 127.0.0.1,10.0.0.0/24."),
    ),
    "ECOMARPOL_SCHEDULER": _Variable(
        "scheduler",
        lambda text: _matching(rf"((tcp|tls)://)?{_HOST}:\d{{1,5}}", text),
        N_("Give a Dask scheduler’s address, such as tcp://10.0.0.5:8786."),
    ),
    "ECOMARPOL_LOG_LEVEL": _Variable(
        "log_level",
        lambda text: getattr(logging, _matching("|".join(_LOG_LEVELS), text.lower()).upper()),
        N_("Give info, warning or error."),
    ),
}


def read_settings(**options: object) -> Settings:
    """Return the settings. An option, such as `keep_days`, overrides its variable unless None."""
    values = {}
    for name, variable in VARIABLES.items():
        option = name.removeprefix("ECOMARPOL_").lower()
        given = options.get(option)
        source = name if given is None else "--" + option.replace("_", "-")
        if text := str(os.environ.get(name, "") if given is None else given).strip():
            try:
                values[variable.field] = variable.read(text)
            except ValueError:
                shown = re.sub(r"(?<=//).*@", "…@", text)  # an address may hold a password
                fault = _("{setting} cannot be “{value}”.", setting=source, value=shown)
                raise InvalidInput(f"{fault} {_(variable.wanted)}") from None
    return Settings(**values)
