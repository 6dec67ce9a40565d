"""Every example in the manual runs, and all that it names exists.

The examples of a page run in order, in a folder of `manual_files`. `manual_commands.NOT_RUN` lists
the commands that are only parsed. A block or a command of any other kind fails.
"""

import configparser
import json
import re
import shlex
import shutil
import subprocess
import tomllib
from itertools import pairwise
from pathlib import Path
from pkgutil import resolve_name
from urllib.parse import unquote, urljoin

import click
import pytest
import requests
from click.testing import CliRunner

from ecomarpol.estimators import ESTIMATORS, Estimator, voyage_footprint
from ecomarpol.gis_layers import read_track
from ecomarpol.gis_layers.connectors.sources import load_sources
from ecomarpol.gis_layers.layers.catalogue import Catalogue
from ecomarpol.platform.cli.main import main
from ecomarpol.platform.settings import VARIABLES, read_settings
from ecomarpol.platform.web.access import admin_secret
from support import manual
from support.manual import PAGES, ROOT, text_of
from support.manual_commands import parse_ecomarpol, parse_instead
from support.manual_files import write_example_files
from support.server import PATIENCE_S, serving, wait_for
from support.traffic import HEADER, inventory_of, sailing

SITE = "http://127.0.0.1:8000"
PROGRAMS = r"(ecomarpol|curl|(\S*/)?(python3?|pip|pytest)) "


def estimator(name, *quoted, saved_as=None):
    """Run the JSON. The page must quote those figures of the result, given as format strings."""

    def read(text):
        if saved_as:
            Path(saved_as).write_text(text, encoding="utf-8")
        result = ESTIMATORS[name].run(json.loads(text)).result
        return [one.format(result) for one in quoted]

    return read


def ship(text):
    voyage_footprint(read_track("voyage.nmea"), tomllib.loads(text))


def sources(text):
    Path("sources.toml").write_text(text, encoding="utf-8")
    assert "our-farms" in load_sources(Path()).chosen(["fish-farms"])


def folders(text):
    listed, parent = set(), ""
    for line in text.splitlines():
        names = re.findall(r"(\w+)/(?= |$)", line)
        parent = parent if line.startswith(" ") else names.pop()
        listed |= {f"{parent}/{name}" for name in names}
    tops = ("common", "estimators", "gis_layers", "platform")
    found = (path.parent for top in tops for path in (ROOT / top).glob("*/__init__.py"))
    assert listed == {path.relative_to(ROOT).as_posix() for path in found}


def pollutant(text):
    """tests/estimators/test_loads.py adds the row. Here it must only fill the table's columns."""
    assert text.count(",") == text_of("estimators/tables/air_pollutants.csv").split()[0].count(",")


def layer(text):
    Catalogue(**tomllib.loads(text_of("gis_layers/layers/catalogue.toml") + text))


def register(text):
    inventory = inventory_of(Path(), {"ais.csv": [HEADER, *sailing(range(5))]}, ships=text)
    assert inventory.result.guessed_share["co2_kg"] == 0


def settings(text):
    with pytest.MonkeyPatch.context() as patch:
        for name, value in (line.split("=", 1) for line in text.splitlines()):
            assert name in VARIABLES
            patch.setenv(name, value)
        read_settings()


def nginx(text):
    """Not run, as it needs nginx and a certificate. It must suit the site's defaults."""
    assert all(line.endswith(("{", "}", ";")) for line in manual.commands(text))
    assert text.count("{") == text.count("}")
    usual = read_settings()
    assert f"proxy_pass http://{usual.host}:{usual.port};" in text
    assert f"client_max_body_size {usual.max_upload_bytes // 10**6}m;" in text


def systemd(text):
    """Not run, as it needs systemd and root."""
    unit = configparser.ConfigParser()
    unit.read_string(text)
    parse_ecomarpol(shlex.split(unit["Service"]["ExecStart"]))
    settings(unit["Service"]["Environment"])


READERS = {
    "docs/air-emissions.md": [
        estimator("air-emissions", "{.fuel_kg:,.0f} kg", "{.co2_kg:,.0f} kg", "{.nox_kg:,.0f} kg")
    ],
    "docs/architecture.md": [folders],
    "docs/extending.md": [pollutant, layer],
    "docs/inventory.md": [register],
    "docs/routes.md": [estimator("air-emissions", saved_as="route.json")],
    "docs/rules.md": [
        estimator("cii", "{.attained:.2f}", "{0.required:.2f}, so the rating is {0.rating}"),
        estimator(
            "eu-compliance",
            "{.ets_allowances_t:,.0f} allowances",
            "{.fueleu_intensity_g_mj:.2f} gCO2e/MJ",
        ),
    ],
    "docs/server.md": [settings, nginx, systemd],
    "docs/ship.md": [ship],
    "docs/sync.md": [sources],
}
"""What reads each block of a page that is neither shell nor Python, in order."""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("manual")
    (folder / "files").mkdir()
    write_example_files(folder / "files")
    with serving(folder) as server:
        yield server.url.rstrip("/"), folder


@pytest.fixture
def url(site, tmp_path, monkeypatch):
    """The site's address, with the shell as a reader of the manual has it."""
    address, folder = site
    monkeypatch.chdir(shutil.copytree(folder / "files", tmp_path / "files"))
    monkeypatch.setenv("ECOMARPOL_DATA_DIR", str(folder / "data"))
    monkeypatch.setenv("SECRET", admin_secret(folder / "data"))
    monkeypatch.setenv("no_proxy", "*")
    return address


def at_home(text, url):
    """Aim an example at the test's site. It may name no other address, and no outside path."""
    rest = re.sub(rf"{SITE}\S*", "", text)
    assert not re.search(r"://|localhost|[\s'\"=@](/\w|~|\.\./)", rest), f"it leaves home: {text}"
    return text.replace(SITE, url)


def run_ecomarpol(line):
    words = []
    for word in shlex.split(line)[1:]:
        words += sorted(map(str, Path().glob(word))) if "*" in word else [word]
    done = CliRunner().invoke(main, words, catch_exceptions=False)
    assert done.exit_code == 0, f"{line}\n{done.output}"
    for flag, name in pairwise(words):
        assert flag != "--out" or Path(name).stat().st_size


def run_in_shell(line):
    done = subprocess.run(["sh", "-c", line], capture_output=True, timeout=PATIENCE_S, check=False)
    assert done.returncode == 0, f"{line}\n{done.stdout[:1000]}\n{done.stderr}"


def run_curl(line, url):
    assert url in line
    run_in_shell(line.replace("curl", "curl -q -sS --fail-with-body -D headers.txt", 1))
    headers = Path("headers.txt").read_text()
    if " 202 " in headers:
        address = urljoin(url, re.search(r"Location: (\S+)", headers)[1])
        secret = {"Authorization": f"Bearer {admin_secret(read_settings().data_dir)}"}

        def outcome():
            answer = requests.get(address, headers=secret, timeout=PATIENCE_S).json()
            assert not answer.get("problem"), answer
            return answer.get("estimate") or answer.get("result")

        wait_for(outcome, line)


def run_command(line, url):
    if parse_instead(line):
        return
    line = at_home(line, url)
    match line.split()[0]:
        case "ecomarpol":
            run_ecomarpol(line)
        case "curl":
            run_curl(line, url)
        case "echo":
            run_in_shell(line)
        case _:
            pytest.fail(f"neither run nor listed in NOT_RUN: {line}")


def run_python(text, url, names):
    exec(at_home(text, url), names)
    for one in names.values():
        if isinstance(one, Estimator):
            one.run(one.example)


@pytest.mark.parametrize("page", [page for page in PAGES if manual.fenced(page)])
@pytest.mark.process
def test_examples_run(page, url):
    readers, names = list(READERS.get(page, [])), {"__name__": "__main__"}
    for block in manual.fenced(page):
        if block.language == "sh":
            for line in manual.commands(block.text):
                run_command(line, url)
        elif block.language == "python":
            run_python(block.text, url, names)
        else:
            assert readers, f"mark this as sh or python, or add to READERS:\n{block.text}"
            for figure in readers.pop(0)(block.text) or []:
                assert figure in text_of(page)
    assert readers == []


@pytest.mark.parametrize(
    "line",
    [
        "ecomarpol track missing.nmea",
        "ecomarpol layers sync --region baltic",
        "ecomarpol inventory ais/*.csv --scheduler ADDRESS --no-such-flag",
        "python3 scripts/dev.py start",
        "python benchmarks/load.py --minutes 2",
        "pip install 'ecomarpol[everything]'",
        f"curl {SITE}/no-such-page",
        "ls",
    ],
)
@pytest.mark.process
def test_a_wrong_example_fails(line, url):
    with pytest.raises((AssertionError, click.UsageError, pytest.fail.Exception)):
        run_command(line, url)


@pytest.mark.parametrize("page", PAGES)
def test_commands_outside_the_examples_exist(page):
    assert [text for text in manual.indented(page) if re.match(PROGRAMS, text)] == []
    for span in manual.code_spans(page):
        if span.startswith("ecomarpol "):
            words = [word for word in span.split() if word != "…"]
            parse_ecomarpol(words, is_whole=False)
        elif re.match(PROGRAMS, span) and "…" not in span:
            assert parse_instead(span), f"put it in a block, where it is run: {span}"


@pytest.mark.parametrize("page", PAGES)
def test_links_and_anchors_resolve(page):
    def resolves(link):
        name, _, anchor = unquote(link).partition("#")
        target = (ROOT / page).parent / (name or Path(page).name)
        return target.exists() and (not anchor or anchor in manual.anchors(target))

    assert [link for link in manual.links(page) if "://" not in link and not resolves(link)] == []


@pytest.mark.parametrize("page", PAGES)
def test_named_paths_and_modules_exist(page):
    folders = {one.name for one in ROOT.iterdir() if one.is_dir() and one.name[0] != "."} | {".ci"}
    for span in manual.code_spans(page):
        if re.fullmatch(r"[\w.-]+/[\w./*-]*", span) and span.split("/")[0] in folders:
            assert any(ROOT.glob(span.replace("NAME", "*"))), span
        elif re.fullmatch(r"ecomarpol(\.\w+)+", span):
            resolve_name(span)


def test_readme_lists_every_page():
    table = "\n".join(line for line in text_of("README.md").splitlines() if line.startswith("|"))
    assert [page for page in PAGES if page.startswith("docs/") and f"({page})" not in table] == []


def test_notice_names_all_data_and_libraries_that_ship():
    patterns = ["gis_layers/data/*", "sample_nmea/*.nmea", "sample_nmea/*.gz", "static/examples/*"]
    files = [path for pattern in patterns for path in ROOT.glob(pattern)]
    spans = manual.code_spans("NOTICE.md")
    assert [path.name for path in files if not any(map(path.match, spans))] == []
    assert set(json.loads(text_of("package.json"))["vendor"]) <= set(spans)
    assert "estimators/tables/sources.toml" in manual.links("NOTICE.md")
