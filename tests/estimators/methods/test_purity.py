"""What every module of estimators/methods promises: it is pure, public and documented."""

import doctest
import inspect
import pkgutil
import re
import subprocess
import sys
from importlib import import_module

import pytest

from ecomarpol.estimators import methods
from support.manual import text_of

MODULES = [one.name for one in pkgutil.walk_packages(methods.__path__, f"{methods.__name__}.")]
FOREIGN = {"babel", "flask", "gettext", "pydantic", "shapely"}
ALLOWED = re.compile(r"ecomarpol(\.common(\.arrays|\.units)?|\.estimators(\.tables|\.methods.*)?)?")
each_module = pytest.mark.parametrize("name", MODULES, ids=lambda name: name.rpartition(".")[2])


def public(name):
    """Return the functions, cached ones too, and the classes that a module defines."""
    return {
        key: value
        for key, value in vars(import_module(name)).items()
        if not key.startswith("_") and callable(value) and getattr(value, "__module__", "") == name
    }


def test_the_modules_are_found():
    assert f"{methods.__name__}.cii" in MODULES
    assert {"Fuel", "fuel_factors", "penalty_eur"} <= public(f"{methods.__name__}.fueleu").keys()


def test_importing_them_loads_no_translation_forms_or_maps():
    code = f"import sys, {', '.join(MODULES)}; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert [
        one for one in loaded if one.startswith("ecomarpol") and not ALLOWED.fullmatch(one)
    ] == []
    assert FOREIGN.intersection(loaded) == set()


@each_module
def test_each_function_names_its_source_and_its_parameters(name):
    lacking = []
    for key, function in public(name).items():
        if inspect.isclass(function):
            continue
        text = inspect.getdoc(function) or ""
        if not re.search(r"^References\n-+\n\S", text, re.MULTILINE):
            lacking.append((key, "References"))
        words = re.findall(r"\w+", text.partition("\nExamples\n")[0])
        lacking += [
            (key, one) for one in inspect.signature(function).parameters if one not in words
        ]
    assert lacking == []


@each_module
def test_the_examples_in_docstrings_hold(name):
    assert doctest.testmod(import_module(name), verbose=False).failed == 0


def test_the_manual_lists_every_function_under_its_module():
    rows = re.findall(r"^\| `(\w+)` \|.*\|(.*)\|$", text_of("docs/methods.md"), re.MULTILINE)
    assert {module: set(re.findall(r"`(\w+)`", names)) for module, names in rows} == {
        name.rpartition(".")[2]: set(public(name)) for name in MODULES
    }
