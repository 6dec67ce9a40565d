"""docs/interface.md lists exactly what the product offers, and no promised field goes."""

import inspect
import re
import subprocess
import sys
from fnmatch import fnmatch
from importlib import import_module
from pathlib import Path

import click
import pytest
import record_fields

from ecomarpol import estimators
from ecomarpol.common import errors
from ecomarpol.estimators import ESTIMATORS
from ecomarpol.gis_layers import using_data_folder
from ecomarpol.gis_layers.layers.store import current_layers
from ecomarpol.platform.cli.main import main
from ecomarpol.platform.server.app import create_app
from ecomarpol.platform.settings import Settings
from support.traffic import HEADER, sailing, write_files

PAGE = (Path(__file__).parents[1] / "docs" / "interface.md").read_text(encoding="utf-8")
SECTIONS = dict(re.findall(r"^#+ (.*)\n((?:(?!#).*\n)*)", PAGE, re.MULTILINE))
PACKAGES = ["ecomarpol.estimators", "ecomarpol.gis_layers"]


def spans(text):
    return re.findall(r"`([^`]+)`", text.replace(r"\|", "|"))


def rows(heading):
    """Return a table's rows, each cell as the list of its code spans."""
    lines = [line for line in SECTIONS[heading].splitlines() if line.startswith("|")][2:]
    return [[spans(cell) for cell in re.split(r"(?<!\\)\|", line)[1:-1]] for line in lines]


def name_of(span):
    return span.partition("(")[0]


def as_written(owner, name):
    """Return a name as the page must give it: a function with its arguments and defaults."""
    if not inspect.isfunction(inspect.unwrap(value := getattr(owner, name, None))):
        fields = [inspect.get_annotations(one) for one in getattr(owner, "__mro__", [])]
        return name if hasattr(owner, name) or any(name in one for one in fields) else None
    given = inspect.signature(value).parameters.values()
    bare = [one.replace(annotation=one.empty) for one in given if one.name != "self"]
    return f"{name}{inspect.Signature(bare)}"


@pytest.mark.parametrize("heading", [name for name in SECTIONS if name.startswith("ecomarpol.")])
def test_python_names_have_the_listed_arguments_and_members(heading):
    module = import_module(heading)
    for (listed,), _described, members in rows(heading):
        assert as_written(module, name_of(listed)) == listed
        owner = getattr(module, name_of(listed))
        assert [as_written(owner, name_of(member)) for member in members] == members


@pytest.mark.parametrize("package", PACKAGES)
def test_every_export_is_listed(package):
    assert {name_of(row[0][0]) for row in rows(package)} == set(import_module(package).__all__)


def test_every_error_for_bad_input_is_listed():
    classes = inspect.getmembers(errors, inspect.isclass)
    expected = {name for name, kind in classes if issubclass(kind, errors.InvalidInput)}
    assert {row[0][0] for row in rows(errors.__name__)} == {*expected, "FieldError"}


def test_currents_and_the_inventory_are_imported_only_when_used():
    names = reversed(PACKAGES)
    code = "import sys" + "".join(f"; import {name}; print(*sys.modules)" for name in names)
    tracks, methods = subprocess.check_output([sys.executable, "-c", code], text=True).splitlines()
    assert not re.search(r"\b(shapely|scipy|gis_layers\.currents)\b", tracks)
    assert not re.search(r"\b(pandas|netCDF4|dask|inventory\.build)\b", methods)


def test_a_data_folder_is_used_only_within_its_block(tmp_path):
    with using_data_folder(str(tmp_path)):
        assert current_layers().data_dir == tmp_path
    assert current_layers().data_dir is None
    with (
        pytest.raises(errors.InvalidInput, match="not a folder"),
        using_data_folder(tmp_path / "x"),
    ):
        pass


def test_an_inventory_takes_one_file_and_paths_as_text(tmp_path):
    (ais,) = write_files(tmp_path, {"ais.csv": [HEADER, *sailing(range(5))]})
    inventory = estimators.build_inventory(str(ais), estimators.InventoryOptions(), workers=1)
    assert (inventory.result.positions, inventory.result.vessels) == (5, 1)
    estimators.write_geopackage(inventory, str(tmp_path / "grid.gpkg"))
    estimators.write_netcdf(inventory, str(tmp_path / "grid.nc"))
    assert (tmp_path / "grid.gpkg").read_bytes().startswith(b"SQLite format 3")
    assert (tmp_path / "grid.nc").read_bytes().startswith(b"\x89HDF")


def commands(command, *words):
    options = [one for one in command.params if isinstance(one, click.Option)]
    flags = {flag for option in options for flag in (*option.opts, *option.secondary_opts)}
    context = click.Context(command)
    usage = [piece for one in command.params for piece in one.get_usage_pieces(context)]
    inner = getattr(command, "commands", {})
    if flags or not inner:
        yield " ".join([*words, *usage]), flags
    for name, one in inner.items():
        yield from commands(one, *words, name)


def test_commands_have_the_listed_arguments_and_flags():
    assert {"".join(usage): set(flags) for usage, flags in rows("Commands")} == dict(commands(main))


def test_estimators_take_the_listed_files():
    assert {name: files for (name,), _described, files in rows("Estimators")} == {
        name: ["log"] * one.takes_log + ["table"] * bool(one.read_table)
        for name, one in ESTIMATORS.items()
    }


@pytest.fixture(scope="module")
def app(tmp_path_factory):
    return create_app(Settings(data_dir=tmp_path_factory.mktemp("data")))


def address(path):
    """The name of a variable is no part of an address."""
    path = re.sub(f"(?<=/api/v1/estimators/)({'|'.join(ESTIMATORS)})$", "{}", path)
    return re.sub(r"<.*?>|\{.*?\}", "{}", path)


def listed_routes():
    routes = {("GET", address(path)): set() for row in rows("GIS and pages") for path in row[1]}
    for (route,), parameters, _described in rows("Routes"):
        *methods, path = route.split()
        routes |= {(method, address(path)): set(parameters) for method in methods}
    return routes


def served_routes(app):
    for rule in app.url_map.iter_rules():
        choice = re.search(r"<any\((.*?)\):\w+>", rule.rule)
        words = re.findall(r"[\w-]+", choice[1]) if choice else []
        for path in [rule.rule.replace(choice[0], word) for word in words] or [rule.rule]:
            yield from ((method, address(path)) for method in rule.methods - {"HEAD", "OPTIONS"})


def test_routes_are_listed_or_declared_internal(app):
    served, listed = set(served_routes(app)), set(listed_routes())
    internal = [span for span in spans(SECTIONS["What is not promised"]) if span[0] == "/"]
    assert listed - served == set()
    assert {
        one for one in served - listed if not any(fnmatch(one[1], p) for p in internal)
    } == set()
    assert {f"/api/v1/estimators/{name}" for name in ESTIMATORS} <= set(app.api_doc["paths"])


def test_routes_take_the_listed_parameters(app):
    listed, taken = listed_routes(), {}
    for path, operations in app.api_doc["paths"].items():
        for method, operation in operations.items():
            body = operation.get("requestBody", {}).get("content", {}).get("multipart/form-data")
            names = taken.setdefault((method.upper(), address(path)), set())
            names |= {*(body["schema"]["properties"] if body else ())}
            names |= {
                one["name"] for one in operation.get("parameters", []) if one["in"] == "query"
            }
    of_risk = taken["GET", "/api/v1/risk/regions"]
    inputs = ESTIMATORS["regional-risk"].input_model.model_fields
    of_risk -= {name for name in of_risk if name.partition(".")[0] in inputs}
    assert {route: taken.get(route, set()) for route in listed} == listed


@pytest.fixture(scope="module")
def fields():
    promised = record_fields.promised_fields(record_fields.LIST.read_text(encoding="utf-8"))
    return promised, record_fields.current_fields()


def test_no_promised_field_has_gone(fields):
    promised, current = fields
    assert {"air-emissions.input.ship.size", "voyage.result.track.speed2_kn2h"} <= promised
    assert {"bilge.input.ship_group.=passenger", "methods.cii.attained_cii.capacity"} <= promised
    assert sorted(promised - current) == []


def test_every_field_is_on_the_list(fields):
    promised, current = fields
    assert sorted(current - promised) == [], "run scripts/record_fields.py"
