"""Tonnes by fuel, as people type them."""

from collections.abc import Mapping
from typing import Any

from pydantic import BeforeValidator, Field

from ecomarpol.common.errors import FieldError, InvalidFields
from ecomarpol.common.language import N_, _
from ecomarpol.common.typed_text import number_text, read_choice, read_number
from ecomarpol.estimators.core.ship_classes import FUELS

LEGAL_FUELS = FUELS | {"LFO": N_("Light fuel oil")}
MAX_FUEL_T = 1e9


def tonnes_field(description: str, labels: Mapping[str, str]) -> Any:
    extra: dict[str, Any] = {"unit": "t", "labels": dict(labels)}
    return Field(
        title=N_("Fuel burnt, in tonnes"), description=description, json_schema_extra=extra
    )


def tonnes_reader(labels: Mapping[str, str]) -> BeforeValidator:
    return BeforeValidator(lambda given: _read_tonnes(given, labels))


def _read_tonnes(given: object, labels: Mapping[str, str]) -> dict[str, float]:
    """Return tonnes by the keys of `labels`. Two names of one fuel, as MDO and MGO, add up."""
    if not isinstance(given, Mapping):
        raise ValueError(_("Must give tonnes by fuel, from {fuels}.", fuels=", ".join(labels)))
    fuel_t: dict[str, float] = {}
    errors = []
    for name, typed in given.items():
        if typed is None or not str(typed).strip():
            continue
        try:
            fuel = read_choice(name, labels)
            fuel_t[fuel] = fuel_t.get(fuel, 0) + _tonnes(typed)
        except ValueError as error:
            errors.append(FieldError(str(name), str(error)))
    if errors:
        raise InvalidFields(errors)
    return fuel_t


def _tonnes(typed: object) -> float:
    tonnes = read_number(typed, most=MAX_FUEL_T)
    if not 0 <= tonnes <= MAX_FUEL_T:
        raise ValueError(
            _(
                "Must be from 0 to {most}; got {given}.",
                most=number_text(MAX_FUEL_T),
                given=number_text(tonnes),
            )
        )
    return tonnes
