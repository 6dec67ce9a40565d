"""Checking a request, with messages for the person who made it."""

from collections.abc import Iterator, Sequence
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ValidationError

from ecomarpol.common.errors import FieldError, InvalidFields, InvalidInput
from ecomarpol.common.language import N_, SOURCE_LANGUAGE, _, current_language
from ecomarpol.common.typed_text import number_text, quoted, suggestion

M = TypeVar("M", bound=BaseModel)

_MAX_ERRORS = 50
_MESSAGES = {
    "missing": N_("Is required."),
    "greater_than": N_("Must be more than {gt}; got {given}."),
    "greater_than_equal": N_("Must be {ge} or more; got {given}."),
    "less_than": N_("Must be less than {lt}; got {given}."),
    "less_than_equal": N_("Must be {le} or less; got {given}."),
    "int_from_float": N_("Must be a whole number; got {given}."),
    "int_parsing_size": N_("Is too large."),
    "bool_parsing": N_("Must be true or false; got {given}."),
    "bool_type": N_("Must be true or false; got {given}."),
    "string_type": N_("Must be text; got {given}."),
    "string_too_long": N_("Must be at most {max_length} characters long."),
    "list_type": N_("Must be a list; got {given}."),
    "too_short": N_("Must have {min_length} or more entries."),
    "too_long": N_("Must have at most {max_length} entries."),
    "model_type": N_("Must be a set of named fields; got {given}."),
}


def validate(model: type[M], data: object, *, prefix: str = "") -> M:
    """Return `data` as the model, or raise `InvalidFields` with names that start with `prefix`."""
    try:
        return model.model_validate(data)
    except ValidationError as failure:
        root = [prefix.rstrip(".")] if prefix else []
        raise InvalidFields(
            [
                FieldError(".".join([*root, *map(str, path)]) or "input", message)
                for error in failure.errors(include_url=False)[:_MAX_ERRORS]
                for path, message in _explain(model, error)
            ]
        ) from None


def _explain(model: type[BaseModel], error: Any) -> Iterator[tuple[Sequence[object], str]]:
    path, given, context = error["loc"], error["input"], error.get("ctx", {})
    cause = context.get("error")
    if isinstance(cause, InvalidInput) and cause.errors:
        yield from (((*path, inner.field), inner.message) for inner in cause.errors)
    elif cause is not None:
        yield path, str(cause)
    elif error["type"] == "extra_forbidden":
        names = _model_at(model, path[:-1]).model_fields
        hint = suggestion(str(path[-1]), names) or " " + _(
            "Known fields: {names}.", names=", ".join(names)
        )
        yield path, _("Is not a known field.") + hint
    elif template := _MESSAGES.get(error["type"]):
        limits = {name: _shown(value) for name, value in context.items()}
        yield path, _(template, given=_shown(given), **limits)
    elif current_language() == SOURCE_LANGUAGE:
        yield path, f"{error['msg']}."
    else:
        yield path, _("Is not a valid value; got {given}.", given=_shown(given))


def _shown(value: object) -> str:
    return number_text(value) if isinstance(value, float) else quoted(value).strip('"')


def _model_at(model: type[BaseModel], path: Sequence[int | str]) -> type[BaseModel]:
    for step in path:
        if isinstance(step, str):
            model = next(models_in(model.model_fields[step].annotation))
    return model


def models_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if arguments := get_args(annotation):
        for argument in arguments:
            yield from models_in(argument)
    elif isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
