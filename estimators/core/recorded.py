"""The inputs as a result records them, so that they can be sent again."""

import hashlib
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from pydantic import BaseModel
from pydantic_core import from_json, to_json

from ecomarpol.common.typed_text import read_number
from ecomarpol.estimators.core.inputs import Inputs

MOST_COPIED_BYTES = 250_000
_MOST_ENTRIES_VISITED = 50


def recorded(given: Any, read: Any = None) -> Any:
    """Copy inputs as given, less blank fields, and with typed numbers as validation `read` them."""
    if isinstance(given, BaseModel):
        given = {
            field.alias or name: getattr(given, name)
            for name, field in type(given).model_fields.items()
            if name in given.model_fields_set and not field.exclude
        }
    if isinstance(given, Mapping):
        inner = dict(read) if isinstance(read, Mapping | BaseModel) else {}
        return {
            str(name): recorded(value, inner.get(name))
            for name, value in given.items()
            if not (isinstance(read, Inputs) and isinstance(value, str) and not value)
        }
    if isinstance(given, list | tuple):
        if 0 < len(given) <= _MOST_ENTRIES_VISITED and isinstance(given[0], Mapping | BaseModel):
            return [recorded(entry) for entry in given]
        return list(given)  # visiting each row would slow a large fleet
    if isinstance(given, str) and isinstance(read, bool):
        return read
    if isinstance(given, str) and type(read) in (int, float):
        with suppress(ValueError):
            if read_number(given, most=abs(read)) == read:
                return int(read) if float(read).is_integer() else read
    return given


def as_json_value(value: Any) -> Any:
    """Give a large input by its digest, which no estimator would mistake for the input itself."""
    text = to_json(value, fallback=_plain, inf_nan_mode="strings")
    if len(text) <= MOST_COPIED_BYTES:
        return from_json(text)
    return {"size_bytes": len(text), "sha256": hashlib.sha256(text).hexdigest()}


def _plain(value: Any) -> Any:
    """Take NumPy's numbers and arrays, which Python callers pass."""
    return value.tolist() if hasattr(value, "tolist") else str(value)
