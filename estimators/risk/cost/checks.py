"""The checks that the cost models share."""

import math
from collections.abc import Collection, Mapping

import numpy as np
from numpy.typing import ArrayLike
from pydantic import BaseModel

from ecomarpol.common.arrays import Floats
from ecomarpol.common.errors import InvalidFields, refusal
from ecomarpol.common.language import _
from ecomarpol.common.typed_text import quoted

_SUM_TOLERANCE = 1e-6


def given_twice(inputs: BaseModel, one: str, other: str) -> InvalidFields:
    """Refuse `other`, which says what the field `one` has said."""
    title = _(type(inputs).model_fields[one].title or one)
    return refusal(
        other, _("Give either this or “{title}” ({one}), not both.", title=title, one=one)
    )


def quantities(given: ArrayLike, field: str) -> Floats:
    """Return amounts of oil as an array."""
    values = np.asarray(given, dtype=float)
    if not np.all(np.isfinite(values) & (values >= 0)):
        raise refusal(field, _("Must be a finite number, 0 or more."))
    return values


def shares(
    given: str | Mapping[str, float], known: Collection[str], field: str
) -> dict[str, float]:
    """Return one category as a share of 1, or several whose shares add to 1."""
    parts = {given: 1.0} if isinstance(given, str) else dict(given)
    for name in parts:
        if name not in known:
            raise refusal(
                field,
                _(
                    "Must be one of {choices}; got {given}.",
                    choices=", ".join(known),
                    given=quoted(name),
                ),
            )
    if any(share < 0 for share in parts.values()):
        raise refusal(field, _("Each share must be from 0 to 1."))
    total = sum(parts.values())
    if not math.isclose(total, 1, abs_tol=_SUM_TOLERANCE):
        raise refusal(field, _("The shares must add to 1; they add to {total:.7g}.", total=total))
    return parts
