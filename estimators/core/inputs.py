"""The base of every input model, and fields that carry what a form needs to show them."""

import math
import re
from collections.abc import Mapping
from functools import cache
from typing import Any

from pydantic import BaseModel, ConfigDict, Field, ValidationInfo, field_validator, model_validator

from ecomarpol.common.errors import refusal
from ecomarpol.common.language import _
from ecomarpol.common.typed_text import folded, read_choice, read_number
from ecomarpol.common.validation import models_in
from ecomarpol.common.validation import validate as validate

MAX_CHOSEN = 100
NUMBERS = (float, int, float | None, int | None)


def field(title: str, description: str, *, unit: str = "", group: str = "", **limits: Any) -> Any:
    """Describe a field. Give every number an upper limit, `le`, so that results stay finite."""
    extra: dict[str, Any] = {"unit": unit, "group": group}
    return Field(title=title, description=description, json_schema_extra=extra, **limits)


def choice(
    title: str, description: str, labels: Mapping[str, str], *, group: str = "", many: bool = False
) -> Any:
    """Describe a field that takes one of the keys of `labels`, or a list of them."""
    values: dict[str, Any] = {"enum": list(labels)}
    extra: dict[str, Any] = {"unit": "", "group": group, "labels": dict(labels)}
    extra |= {"items": {"type": "string", **values}} if many else values
    return Field(title=title, description=description, json_schema_extra=extra)


@cache
def choice_labels(model: type[BaseModel]) -> dict[str, dict[str, str]]:
    """Return the labels of each choice by its field's name, those of inner models too."""
    labels: dict[str, dict[str, str]] = {}
    for spec in model.model_fields.values():
        for inner in models_in(spec.annotation):
            labels |= choice_labels(inner)
    extras: dict[str, Any] = {k: spec.json_schema_extra for k, spec in model.model_fields.items()}
    return labels | {name: one["labels"] for name, one in extras.items() if one and "labels" in one}


class Inputs(BaseModel):
    """Reads values as people type them. A blank is a value not given."""

    model_config = ConfigDict(extra="forbid", allow_inf_nan=False, frozen=True, defer_build=True)

    @classmethod
    def tidied(cls, data: Mapping[Any, Any]) -> dict[str, Any]:
        """Return the fields that are given, under their proper names."""
        tidy: dict[str, Any] = {}
        for given_name, value in data.items():
            name = folded(str(given_name))
            if name not in cls.model_fields:
                tidy[str(given_name)] = value
            elif name in tidy:
                raise ValueError(_("Has {name} twice, in different spellings.", name=name))
            elif not (value is None or (isinstance(value, str) and not value.strip())):
                tidy[name] = value
        return tidy

    @classmethod
    def read_field(cls, name: str, value: Any) -> Any:
        """Return a typed number or choice as its value, and anything else as it is."""
        spec = cls.model_fields[name]
        extra: Any = spec.json_schema_extra or {}
        if "items" in extra:
            return _read_choices(value, extra["labels"])
        if "enum" in extra:
            return read_choice(value, extra["labels"])
        if spec.annotation in NUMBERS:
            most = min(
                (getattr(limit, "le", math.inf) for limit in spec.metadata), default=math.inf
            )
            return read_number(value, most=most)
        return value

    @model_validator(mode="before")
    @classmethod
    def _tidy_names_and_blanks(cls, data: Any) -> Any:
        return cls.tidied(data) if isinstance(data, Mapping) else data

    @field_validator("*", mode="before")
    @classmethod
    def _read_as_typed(cls, value: Any, info: ValidationInfo) -> Any:
        return cls.read_field(str(info.field_name), value)


def _read_choices(given: object, labels: Mapping[str, str]) -> list[str]:
    items = given if isinstance(given, list | tuple | set) else re.split(r"[,;+]", str(given))
    if len(items) > MAX_CHOSEN:
        raise ValueError(_("Must have at most {max_length} entries.", max_length=MAX_CHOSEN))
    named = [item for item in items if folded(str(item)) not in ("", "none", "κανενα", "καμια")]
    return list(dict.fromkeys(read_choice(item, labels) for item in named))


def refuse_both(inputs: BaseModel, *alternatives: tuple[str, str]) -> None:
    """Refuse the second of any two fields that say the same thing, if both are given."""
    for one, other in alternatives:
        if getattr(inputs, one) is not None and getattr(inputs, other) is not None:
            title = _(type(inputs).model_fields[one].title or one)
            message = _("Give either this or “{title}” ({one}), not both.", title=title, one=one)
            raise refusal(other, message)
