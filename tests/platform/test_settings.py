import logging
import re
from ipaddress import ip_network
from pathlib import Path

import pytest
from click.testing import CliRunner

from ecomarpol.common.errors import InvalidInput
from ecomarpol.platform.cli.main import main
from ecomarpol.platform.settings import VARIABLES, read_settings


@pytest.mark.parametrize(
    ("name", "text", "field", "value"),
    [
        ("HOST", "::1", "host", "::1"),
        ("PORT", "0", "port", 0),
        ("PORT", "", "port", 8000),
        ("DATA_DIR", "data", "data_dir", Path.cwd() / "data"),
        ("MAX_UPLOAD_MB", " 50\r", "max_upload_bytes", 50_000_000),
        ("KEEP_DAYS", "7", "keep_days", 7),
        ("PUBLIC_URL", "HTTPS://a.example:8443/b/c/", "public_url", "https://a.example:8443/b/c"),
        ("PUBLIC_URL", "https://a.example/", "public_url", "https://a.example"),
        (
            "TRUSTED_PROXIES",
            "::1, 10.0.0.0/8",
            "trusted_proxies",
            (ip_network("::1/128"), ip_network("10.0.0.0/8")),
        ),
        ("SCHEDULER", "tls://head.example:8786", "scheduler", "tls://head.example:8786"),
        ("LOG_LEVEL", "INFO", "log_level", logging.INFO),
    ],
)
def test_variable_is_read(monkeypatch, name, text, field, value):
    monkeypatch.setenv(f"ECOMARPOL_{name}", text)
    assert getattr(read_settings(), field) == value


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("HOST", "127.0.0.1:8000"),
        ("PORT", "65536"),
        ("MAX_UPLOAD_MB", "2GB"),
        ("MAX_UPLOAD_MB", "2.000"),
        ("KEEP_DAYS", "0"),
        ("PUBLIC_URL", "/ecomarpol"),
        ("PUBLIC_URL", "a.example/b"),
        ("PUBLIC_URL", "https://a.example/b?c"),
        ("PUBLIC_URL", "https://a.example//b"),
        ("PUBLIC_URL", "https://a.example/../b"),
        ("PUBLIC_URL", "https://a.example/χάρτης"),
        ("PUBLIC_URL", "https://a.example:99999"),
        ("TRUSTED_PROXIES", "true"),
        ("TRUSTED_PROXIES", "10.0.0.1/8"),
        ("SCHEDULER", "http://head.example:8787"),
        ("LOG_LEVEL", "loud"),
    ],
)
def test_bad_value_is_named_with_what_would_do(monkeypatch, name, text):
    monkeypatch.setenv(f"ECOMARPOL_{name}", text)
    with pytest.raises(InvalidInput, match=re.escape(f"ECOMARPOL_{name} cannot be “{text}”. Give")):
        read_settings()


def test_password_in_a_refused_address_is_not_repeated():
    with pytest.raises(InvalidInput, match=r"“https://…@a\.example”"):
        read_settings(public_url="https://user:password@a.example")


def test_option_overrides_its_variable_and_is_named_when_bad(monkeypatch):
    monkeypatch.setenv("ECOMARPOL_KEEP_DAYS", "7")
    assert [read_settings(keep_days=one).keep_days for one in (None, "9")] == [7, 9]
    refused = CliRunner().invoke(main, ["serve", "--keep-days", "week"])
    assert (refused.exit_code, "--keep-days cannot be “week”" in refused.stderr) == (2, True)


def test_every_variable_is_documented():
    page = (Path(__file__).parents[2] / "docs" / "server.md").read_text(encoding="utf-8")
    assert set(re.findall(r"^\| `(ECOMARPOL_\w+)`", page, re.MULTILINE)) == set(VARIABLES)
