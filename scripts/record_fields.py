"""Add new fields, choices and arguments of formulas to the list of those that are promised.

Usage: python scripts/record_fields.py

A line `PATH: a b` names the fields under PATH, and `PATH = OTHER` says that it has all of OTHER's.
A name that begins with `=` is the value of a choice, with its dots and spaces as in a URL.
Nothing is ever taken off the list.
"""

import inspect
import pkgutil
from collections.abc import Iterable, Iterator
from enum import EnumMeta
from importlib import import_module
from pathlib import Path
from typing import Any, Literal
from urllib.parse import quote

import click
from pydantic import BaseModel

from ecomarpol.estimators import (
    ESTIMATORS,
    LOADS,
    Estimate,
    InventoryOptions,
    Ship,
    VoyageResult,
    methods,
)
from ecomarpol.estimators.footprint.inventory.model import KEYS, InventoryResult
from ecomarpol.platform.cli.main import main

LIST = Path(__file__).parents[1] / "tests" / "promised_fields.txt"
_HEADER = "# Written by scripts/record_fields.py, which explains it. It may only grow.\n"
Tree = dict[str, "Tree"]


def current_fields() -> set[str]:
    """Return each field as a dotted path, such as `bilge.input.ship.size`."""
    inputs: dict[str, type[BaseModel]] = {"voyage.input.ship": Ship}
    inputs |= {"inventory.input": InventoryOptions}
    results: dict[str, type[BaseModel]] = {"estimate": Estimate, "voyage.result": VoyageResult}
    results |= {"inventory.result": InventoryResult}
    for name, estimator in ESTIMATORS.items():
        inputs[f"{name}.input"] = estimator.input_model
        results[f"{name}.result"] = estimator.result_model
    paths = {f"voyage.result.totals.{load.key}" for load in LOADS}
    paths |= {f"inventory.result.totals.{key}" for key in KEYS}
    paths |= {*_of_methods(), *_of_commands("command", main)}
    return paths | _of_models(inputs, "validation") | _of_models(results, "serialization")


def promised_fields(text: str) -> set[str]:
    paths: set[str] = set()
    for line in text.removeprefix(_HEADER).splitlines():
        if " = " in line:
            path, other = line.split(" = ")
            paths |= {
                path + one.removeprefix(other) for one in paths if one.startswith(f"{other}.")
            }
        else:
            path, names = line.split(": ")
            paths |= {f"{path}.{name}" for name in names.split()}
    return paths


def as_text(paths: set[str]) -> str:
    tree: Tree = {}
    for path in sorted(paths):
        branch = tree
        for name in path.split("."):
            branch = branch.setdefault(name, {})
    seen: dict[str, str] = {}

    def lines(path: str, branch: Tree) -> Iterator[str]:
        if (first := seen.setdefault(repr(branch), path)) != path:
            yield f"{path} = {first}\n"
            return
        if names := [name for name in branch if f"{path}.{name}" in paths]:
            yield f"{path}: {' '.join(names)}\n"
        for name, inner in branch.items():
            yield from lines(f"{path}.{name}", inner) if inner else ()

    return _HEADER + "".join(line for name, branch in tree.items() for line in lines(name, branch))


def _choices(path: str, values: Iterable[object]) -> Iterator[str]:
    return (f"{path}.={quote(str(value)).replace('.', '%2E')}" for value in values)


def _of_methods() -> Iterator[str]:
    for found in pkgutil.iter_modules(methods.__path__):
        module = import_module(f"{methods.__name__}.{found.name}")
        for name, value in vars(module).items():
            is_own = callable(value) and getattr(value, "__module__", "") == module.__name__
            if is_own and not name.startswith("_"):
                yield (path := f"methods.{found.name}.{name}")
                if not isinstance(value, EnumMeta):
                    yield from (f"{path}.{one}" for one in inspect.signature(value).parameters)


def _of_commands(path: str, command: click.Command) -> Iterator[str]:
    for one in command.params:
        yield from _choices(f"{path}.{one.name}", getattr(one.type, "choices", []))
    for name, inner in getattr(command, "commands", {}).items():
        yield from _of_commands(f"{path}.{name}", inner)


def _of_models(
    models: dict[str, type[BaseModel]], mode: Literal["validation", "serialization"]
) -> set[str]:
    schemas = {path: model.model_json_schema(mode=mode) for path, model in models.items()}
    return {
        field
        for path, schema in schemas.items()
        for field in _of_schema(path, schema, schema.get("$defs", {}))
    }


def _of_schema(path: str, schema: Any, definitions: dict[str, Any]) -> Iterator[str]:
    """The entries of a list or a mapping add no step to the path."""
    if not isinstance(schema, dict):
        return
    for name, inner in schema.get("properties", {}).items():
        yield f"{path}.{name}"
        yield from _of_schema(f"{path}.{name}", inner, definitions)
    yield from _choices(path, schema.get("enum", []))
    parts = [definitions.get(schema.get("$ref", "").rpartition("/")[2])]
    parts += [schema.get("items"), schema.get("additionalProperties")]
    parts += [part for key in ("anyOf", "oneOf", "prefixItems") for part in schema.get(key, [])]
    for part in parts:
        yield from _of_schema(path, part, definitions)


if __name__ == "__main__":
    promised = promised_fields(LIST.read_text(encoding="utf-8"))
    LIST.write_text(as_text(promised | current_fields()), encoding="utf-8", newline="\n")
