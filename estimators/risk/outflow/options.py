"""The choices of method that a request may make."""

import re
from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, model_validator

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import N_, _
from ecomarpol.common.text import words_of
from ecomarpol.common.typed_text import read_choice, read_number
from ecomarpol.estimators.core.inputs import Inputs, choice, field
from ecomarpol.estimators.methods.outflow_damage import Stepping
from ecomarpol.estimators.risk.outflow.tanker import BOTH_SIDES, FUEL_DENSITY, LIGHT_DRAUGHT

MAX_STEPS = 1000
MAX_TIDES = 6
_GREATEST_FALL_M = 20
_EQUAL_STEPS = N_("A number of equal steps.")
_NO_TIDES = ("none", "καμια")
EDITIONS = {"2003": "2003, MEPC.110(49)", "1995": "1995, MEPC.66(37)"}
_VARIABLES = [f"{damage}{number}" for damage in "sb" for number in range(1, 6)]
SCHEMES: dict[str, dict[str, int] | None] = {
    "exact": None,
    "coarse": {"s1": 10, "s2": 3, "s3": 6, "b1": 10, "b2": 8, "b3": 6},
    "fine": dict.fromkeys(_VARIABLES, 100) | {"s5": 10, "b5": 10},
}

_USED_BY: Mapping[str, tuple[str, ...]] = {
    "guidelines": ("edition", "tides", "capture", "steps"),
    "regulation23": ("c3", "combination_carrier"),
    "regulation12A": ("light_draught", "rho_fuel"),
}


def _count(title: str, description: str = _EQUAL_STEPS) -> Any:
    return field(title, description, ge=1, le=MAX_STEPS)


class Steps(Inputs):
    """Steps for each damage variable. `exact`, `coarse` or `fine` may stand in their place."""

    s1: Annotated[int, _count(N_("Side: location along the ship"))]
    s2: Annotated[int | None, _count(N_("Side: length"), N_("Unlimited without it."))] = None
    s3: Annotated[int | None, _count(N_("Side: penetration"), N_("Unlimited without it."))] = None
    s4: Annotated[int | None, _count(N_("Side: height"), N_("Unlimited without it."))] = None
    s5: Annotated[int | None, _count(N_("Side: location up the side"))] = None
    b1: Annotated[int, _count(N_("Bottom: location along the ship"))]
    b2: Annotated[int | None, _count(N_("Bottom: length"), N_("Unlimited without it."))] = None
    b3: Annotated[int | None, _count(N_("Bottom: penetration"), N_("Unlimited without it."))] = None
    b4: Annotated[int | None, _count(N_("Bottom: width"), N_("Unlimited without it."))] = None
    b5: Annotated[int | None, _count(N_("Bottom: location across the ship"))] = None
    extent_at: Annotated[
        float,
        field("Extent taken at", "Within its step: 0.5 is the middle, 1 the top.", ge=0.01, le=1),
    ] = 0.5

    @model_validator(mode="after")
    def _locate_every_extent(self) -> Self:
        for extent, location in (("s4", "s5"), ("b4", "b5")):
            if getattr(self, extent) and not getattr(self, location):
                raise InvalidInput(_("Is required with {extent}.", extent=extent), field=location)
        return self

    def stepping(self) -> Stepping:
        return Stepping(self.model_dump(exclude_none=True, exclude={"extent_at"}), self.extent_at)


def _read_scheme(given: object) -> object:
    if not isinstance(given, str):
        return given
    return SCHEMES[read_choice(given, {name: name for name in SCHEMES})]


def _read_tides(given: object) -> list[tuple[float, float]]:
    if isinstance(given, str):
        text = "0: 1" if "".join(words_of(given)) in _NO_TIDES else given
        given = [part.split(":") for part in re.split(r"[;\u037e]|,\s", text) if part.strip()]
    if not isinstance(given, list | tuple) or not 1 <= len(given) <= MAX_TIDES:
        raise ValueError(
            _("Must be 1 to {max_tides} falls of tide, each with its weight.", max_tides=MAX_TIDES)
        )
    if not all(isinstance(pair, list | tuple) and len(pair) == 2 for pair in given):
        raise ValueError(_("Must be falls with their weights, as in 0: 0.7; 2.5: 0.3."))
    tides = [
        (read_number(fall, most=_GREATEST_FALL_M), read_number(w, most=1)) for fall, w in given
    ]
    if not all(0 <= fall_m <= _GREATEST_FALL_M and 0 <= w <= 1 for fall_m, w in tides):
        raise ValueError(
            _(
                "Must have falls from 0 to {greatest_fall_m} m and weights from 0 to 1.",
                greatest_fall_m=_GREATEST_FALL_M,
            )
        )
    total = sum(weight for _fall_m, weight in tides)
    if abs(total - 1) > 0.0011:
        raise ValueError(_("Must have weights that add up to 1; got {total:g}.", total=total))
    return [(fall_m, weight / total) for fall_m, weight in tides]


class GuidelineOptions(Inputs):
    edition: Annotated[
        str | None, choice("Edition", "It sets the tides and the reference ships.", EDITIONS)
    ] = None
    tides: Annotated[
        list[tuple[float, float]] | None,
        BeforeValidator(_read_tides),
        field("Falls of tide", "Each with its weight, as in 0: 0.7; 2.5: 0.3. Or none.", unit="m"),
    ] = None
    capture: Annotated[
        bool, field("Capture", "Whether holed spaces beneath a tank keep some of its oil.")
    ] = True


class Options(GuidelineOptions):
    steps: Annotated[Steps | None, BeforeValidator(_read_scheme)] = None
    both_sides: Annotated[bool | None, BOTH_SIDES] = None
    c3: Annotated[
        float | None,
        field(
            "Factor C3",
            "0.77 with two longitudinal bulkheads through the whole cargo block, otherwise 1.",
            ge=0.77,
            le=1,
        ),
    ] = None
    combination_carrier: Annotated[
        bool, field("Combination carrier", "With its added strength shown to protect as well.")
    ] = False
    light_draught: Annotated[float | None, LIGHT_DRAUGHT] = None
    rho_fuel: Annotated[float | None, FUEL_DENSITY] = None

    def unused_by(self, method: str) -> list[str]:
        given = self.model_dump(exclude_defaults=True)
        return [name for name in given if name not in (*_USED_BY[method], "both_sides")]
