"""The input fields that the cost estimators share."""

from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator

from ecomarpol.common.errors import InvalidInput, refusal
from ecomarpol.common.language import _, parted
from ecomarpol.common.typed_text import number_text, read_choice, read_number
from ecomarpol.estimators.core.coefficients import describe
from ecomarpol.estimators.core.inputs import choice, field
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.risk.cost import etkin
from ecomarpol.estimators.risk.cost.checks import shares


def _known_place(typed: str | None) -> str | None:
    try:
        return None if typed is None else etkin.place_name(typed)
    except InvalidInput as error:
        raise ValueError(error.errors[0].message) from None


Nation = Annotated[
    str | None,
    field("Nation or region", "Where the spill is cleaned up. Greece unless given."),
    AfterValidator(_known_place),
]
METHOD = choice("Main clean-up method", "Mechanical recovery unless given.", etkin.METHODS)
LOCATION = choice("Location", "Nearshore is within 5 km. A mix unless given.", etkin.LOCATIONS)
SHORELINE = choice("Shore oiled", "A mix of lengths unless given.", etkin.SHORELINES)
MONOTONE = field(
    "Never let a larger spill cost less",
    "Etkin's cost steps down at the edges of her size bands. Choose yes to rank spills or designs.",
)


def shares_reader(labels: Mapping[str, str]) -> BeforeValidator:
    """Read named shares that must add to 1. A name left out has no share."""

    def read(given: Any) -> dict[str, float] | None:
        if given is None:
            return None
        if not isinstance(given, Mapping):
            raise ValueError(_("Must give a share for some of {names}.", names=", ".join(labels)))
        parts: dict[str, float] = {}
        for name, value in given.items():
            try:
                parts |= _share(name, value, labels, parts)
            except ValueError as error:
                raise refusal(str(name), str(error)) from None
        try:
            return shares(parts, labels, "shares") if parts else None
        except InvalidInput as error:
            raise ValueError(error.errors[0].message) from None

    return BeforeValidator(read)


def _share(
    name: object, value: object, labels: Mapping[str, str], earlier: Mapping[str, float]
) -> dict[str, float]:
    key = read_choice(name, labels)
    if key in earlier:
        raise ValueError(_("Is given twice, in different spellings."))
    if value is None or not str(value).strip():
        return {}
    share = read_number(value, most=1)
    if not 0 <= share <= 1:
        raise ValueError(_("Must be from 0 to 1; got {given}.", given=number_text(share)))
    return {key: share}


def nation_or_default(given: str | None, notes: Notes) -> str:
    """The default is listed in the reader's language, in which it can also be sent back."""
    return notes.given_or("nation", given, _(describe("nation")["value"]))


def weights_or(
    name: str, given: Mapping[str, float] | None, default: Mapping[str, float], notes: Notes
) -> Mapping[str, float]:
    """Return the user's weights, or else list the default ones and return those."""
    if given is None:
        parts = (f"{_(key)}: {number_text(share)}" for key, share in default.items())
        notes.assume(name, parted(parts))
    return given or default
