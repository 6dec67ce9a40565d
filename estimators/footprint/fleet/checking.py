"""Validating thousands of rows at a fraction of the cost of validating each alone.

The model stays the only definition: it reads each distinct cell, and explains each faulty row.
"""

from functools import lru_cache
from typing import Any, Generic, TypeVar

from pydantic import ConfigDict, field_validator, model_validator

from ecomarpol.common.validation import validate
from ecomarpol.estimators.core.inputs import NUMBERS, Inputs

M = TypeVar("M", bound=Inputs)


class RowChecker(Generic[M]):
    def __init__(self, model: type[M]) -> None:
        class Read(model):  # type: ignore[valid-type, misc]
            """For rows whose names are exact and whose cells have been read."""

            model_config = ConfigDict(strict=True)
            # Overriding the two validators by name spares a call of Python for every cell.
            _tidy_names_and_blanks = model_validator(mode="after")(lambda row: row)
            _read_as_typed = field_validator("coefficients")(lambda given: given)

        self._model, self._validate = model, Read.model_validate
        self._read = lru_cache(maxsize=16_384, typed=True)(model.read_field)
        fields = model.model_fields
        self._numbers = {name for name in fields if fields[name].annotation in NUMBERS}

    def check(self, row: Any) -> M:
        """Do as `validate`."""
        try:
            return self._validate(
                {
                    name: cell
                    if type(cell) in (float, int) and name in self._numbers
                    else self._cell(name, cell)
                    for name, cell in row.items()
                    if cell is not None
                }
            )
        except (AttributeError, LookupError, TypeError, ValueError):
            return validate(self._model, row)

    def _cell(self, name: str, cell: Any) -> Any:
        if type(cell) is str and not cell.strip():
            raise ValueError
        value = self._read(name, tuple(cell) if type(cell) is list else cell)
        return int(value) if type(value) is float and value.is_integer() else value
