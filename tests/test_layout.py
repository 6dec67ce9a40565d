import re
import subprocess
import sys
import tomllib
from itertools import chain
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]


def package_name(requirement):
    return re.match(r"[\w.-]+", requirement).group().lower().replace("_", "-")


def test_platform_folder_is_not_a_package():
    assert not (ROOT / "platform" / "__init__.py").exists()


def test_python_finds_its_own_platform_module_from_the_checkout():
    code = "import platform; print(platform.python_implementation())"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT).strip() == b"CPython"


def test_every_dependency_is_pinned():
    lines = (ROOT / "constraints.txt").read_text(encoding="utf-8").splitlines()
    pinned = {package_name(line) for line in lines if re.match(r"[\w.-]+==", line)}
    wanted = chain(PROJECT["dependencies"], *PROJECT["optional-dependencies"].values())
    assert {package_name(line) for line in wanted} - pinned == set(), "run scripts/dev.py pin"


@pytest.mark.parametrize("lock_file", ["constraints.txt", "package-lock.json"])
def test_pins_name_no_registry_and_no_folder(lock_file):
    text = (ROOT / lock_file).read_text(encoding="utf-8")
    assert not re.search(r'"resolved"|-url|@ \w+:|file:', text)


@pytest.mark.parametrize(
    ("module", "unwanted"),
    [
        ("settings", ["flask", "pydantic", "numpy"]),
        ("cli.main", ["flask", "huey", "ecomarpol.platform.store"]),
        ("reports.files", ["flask", "huey", "ecomarpol.platform.store"]),
        ("server.worker", ["flask", "waitress"]),
    ],
)
def test_what_serves_no_request_loads_no_web_framework(module, unwanted):
    code = f"import sys, ecomarpol.platform.{module}; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert [name for name in unwanted if name in loaded] == []
