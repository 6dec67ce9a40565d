"""Validating thousands of rows at a fraction of the cost of validating each alone.

The model stays the only definition: it reads each distinct cell, and explains each faulty row.
"""

import math
from collections.abc import Callable
from functools import cache, lru_cache
from typing import Any, Generic, TypeVar

from annotated_types import Ge, Gt, Le, MaxLen
from pydantic import create_model

from ecomarpol.common.typed_text import read_number
from ecomarpol.common.validation import validate
from ecomarpol.estimators.core.inputs import Inputs

M = TypeVar("M", bound=Inputs)
Reader = Callable[[Any], object]
_set = object.__setattr__


class RowChecker(Generic[M]):
    def __init__(self, model: type[M]) -> None:
        fields = model.model_fields
        self._model = model
        self._readers = {name: _reader(model, name) for name in fields}
        self._required = {name for name, field in fields.items() if field.is_required()}
        self._defaults = dict(model.model_construct())
        self._layout = lru_cache(maxsize=1024)(self._find_layout)
        validators = model.__pydantic_decorators__.model_validators.values()
        self._checks = [one.func for one in validators if one.info.mode == "after"]

    def check(self, row: Any) -> M:
        """Do as `validate`. Rows may share lists and sets, which no one may change."""
        try:
            return self._plain(row)
        except (AttributeError, LookupError, TypeError, ValueError):
            return validate(self._model, row)

    def _plain(self, row: Any) -> M:
        given, readers = self._layout(tuple(row))
        values = self._defaults.copy()
        for name, read, cell in zip(row, readers, row.values(), strict=True):
            if cell is not None or name in self._required:
                values[name] = read(cell)
        checked = object.__new__(self._model)
        # As unpickling does it: `model_construct` is slower than validation.
        _set(checked, "__dict__", values)
        _set(checked, "__pydantic_fields_set__", given)
        _set(checked, "__pydantic_extra__", None)
        _set(checked, "__pydantic_private__", None)
        for check in self._checks:
            check(checked)
        return checked

    def _find_layout(self, names: tuple[str, ...]) -> tuple[set[str], list[Reader]]:
        if not self._required.issubset(names):
            raise LookupError
        return set(names), [self._readers[name] for name in names]


def _reader(model: type[Inputs], name: str) -> Reader:
    field = model.model_fields[name]
    limits: dict[type, Any] = {type(limit): limit for limit in field.metadata}
    if field.annotation in (float, float | None) and limits.keys() in ({Ge, Le}, {Gt, Le}):
        least = limits[Ge].ge if Ge in limits else math.nextafter(limits[Gt].gt, math.inf)
        return _number_reader(float(least), float(limits[Le].le))
    if field.annotation == str | None and limits.keys() == {MaxLen}:
        return _text_reader(limits[MaxLen].max_length)

    @lru_cache(maxsize=4096, typed=True)
    def read(cell: object) -> object:
        return getattr(_alone(model, name).model_validate({name: cell}), name)

    if field.annotation == list[str]:
        return lambda cell: read(tuple(cell) if type(cell) is list else cell)
    return read


@cache
def _alone(model: type[Inputs], name: str) -> type[Inputs]:
    field = model.model_fields[name]
    definition: dict[str, Any] = {name: (field.annotation, field)}
    return create_model(name, __base__=Inputs, **definition)


def _number_reader(least: float, most: float) -> Reader:
    def read(cell: Any) -> float:
        if type(cell) is float and least <= cell <= most:
            return cell
        if type(cell) is not int:
            cell = read_number(cell, most=most)
        if least <= cell <= most:
            return float(cell)
        raise ValueError

    return read


def _text_reader(longest: int) -> Reader:
    def read(cell: Any) -> object:
        if type(cell) is str and len(cell) <= longest and cell.strip():
            return cell
        raise ValueError

    return read
