"""The index E over hull spacings and layouts of tanks."""

import re
from dataclasses import replace
from functools import cache
from typing import Annotated

import numpy as np
from pydantic import BeforeValidator, Field

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import N_, _
from ecomarpol.common.typed_text import quoted
from ecomarpol.estimators.core.estimate import Result
from ecomarpol.estimators.core.estimator import EstimatorInputs
from ecomarpol.estimators.core.inputs import choice, field
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.wording import rounded
from ecomarpol.estimators.methods import outflow_guidelines as guidelines
from ecomarpol.estimators.methods.outflow_guidelines import least_spacing_m
from ecomarpol.estimators.methods.outflow_ship import MAX_TANKS_ACROSS, LoadedShip
from ecomarpol.estimators.risk.outflow.double_hull import double_hull
from ecomarpol.estimators.risk.outflow.guidelines import GuidelineOptions, prepared, within_limits
from ecomarpol.estimators.risk.outflow.tanker import (
    MAX_TANKS_ALONG,
    Tanker,
    loaded_ship,
    widest_spacings_m,
)

MAX_LAYOUTS = 7
SPACINGS = {
    "both": N_("Double side and bottom"),
    "side": N_("Double side"),
    "bottom": N_("Double bottom"),
}
VARIED = {
    "both": ("double_side_m", "double_bottom_m"),
    "side": ("double_side_m",),
    "bottom": ("double_bottom_m",),
}
_USUAL_SHARES_OF_BREADTH = (0.02, 0.1)
_HEAVIEST_OIL_T_M3 = 1.0


def _read_layouts(given: object) -> list[str]:
    text = ",".join(map(str, given)) if isinstance(given, list | tuple) else str(given)
    layouts = []
    for part in re.sub(r" ?[x×*χ] ?", "×", " ".join(re.split(r"[\s,;]+", text.lower()))).split():
        counts = re.fullmatch(r"([1-9]\d?)×([1-9])", part)
        if not counts or int(counts[1]) > MAX_TANKS_ALONG or int(counts[2]) > MAX_TANKS_ACROSS:
            raise ValueError(
                _(
                    "Must be like 6x2, with up to {max_tanks_along} tanks along and "
                    "{max_tanks_across} across; got {given}.",
                    max_tanks_along=MAX_TANKS_ALONG,
                    max_tanks_across=MAX_TANKS_ACROSS,
                    given=quoted(part),
                )
            )
        layouts.append(part)
    return list(dict.fromkeys(layouts))


class SweepInputs(EstimatorInputs):
    ship: Tanker
    layouts: Annotated[
        list[str] | None,
        BeforeValidator(_read_layouts),
        field(
            "Layouts",
            "Tanks along by across, as in 5x2, 7x2, 5x3. Otherwise the ship’s and its neighbours.",
            max_length=MAX_LAYOUTS,
        ),
    ] = None
    vary: Annotated[str, choice("Spacing to vary", "The other stays the ship’s.", SPACINGS)] = (
        "both"
    )
    spacing_from_m: Annotated[
        float | None, field("First spacing", "Or 2% of the breadth.", unit="m", ge=0, le=30)
    ] = None
    spacing_to_m: Annotated[
        float | None, field("Last spacing", "Or 10% of the breadth.", unit="m", gt=0, le=30)
    ] = None
    spacing_count: Annotated[int, field("Spacings", "How many to try.", ge=2, le=21)] = 11
    options: GuidelineOptions = Field(default_factory=GuidelineOptions)


class Alternative(Result):
    tanks_along: int
    tanks_across: int
    double_side_m: float
    double_bottom_m: float
    C_m3: float
    P0: float
    OM: float
    OE: float
    E: float
    deadweight_t: float | None = Field(None, description="No more than the tanks can hold")
    oil_t_m3: float | None = None
    meets_regulation19: bool | None = Field(None, description="Its least widths and heights")


class LayoutSweep(Result):
    layout: str
    alternatives: list[Alternative] = Field(description="One for each spacing")
    least_spacing_m: float | None = Field(description="With E ≥ 1; null if none tried reaches it")
    at_least_spacing: Alternative | None


class SweepResult(Result):
    edition: str
    as_given: Alternative
    spacings_m: list[float]
    layouts: list[LayoutSweep]
    least_spacing_m: float | None = Field(description="Of all the layouts, to the centimetre")
    least_spacing_layout: str | None


@within_limits()
def sweep(inputs: SweepInputs, notes: Notes) -> SweepResult:
    if inputs.ship.compartments:
        message = _("A sweep draws its own tanks. Give a preset or a design instead.")
        raise InvalidInput(message, field="ship.compartments")
    ship, edition, tides = prepared(inputs.ship, inputs.options, notes)
    densest_t_m3 = max(inputs.ship.rho_cargo or _HEAVIEST_OIL_T_M3, ship.deadweight_t / ship.oil_m3)

    def alternative(**changes: float) -> Alternative:
        tanker = inputs.ship.model_copy(update=changes)
        changed = _with_what_fits(loaded_ship(tanker, notes), densest_t_m3)
        hull = double_hull(changed)
        found = guidelines.assess(changed, tides, capture=inputs.options.capture).parameters
        reference = guidelines.reference_parameters(edition, changed.deadweight_t)
        known = tanker.particulars()
        return Alternative(
            **{name: known[name] for name in ("tanks_along", "tanks_across", *VARIED["both"])},
            **found._asdict(),
            C_m3=changed.oil_m3,
            deadweight_t=changed.deadweight_t,
            oil_t_m3=changed.oil_t_m3,
            meets_regulation19=hull is None or hull.passes,
            E=guidelines.prevention_index(found, reference),
        )

    def swept(layout: str) -> LayoutSweep:
        along, across = map(int, layout.split("×"))

        @cache
        def at(spacing_m: float) -> Alternative:
            spacings = dict.fromkeys(VARIED[inputs.vary], spacing_m)
            return alternative(tanks_along=along, tanks_across=across, **spacings)

        least_m = least_spacing_m(lambda spacing_m: at(spacing_m).E, spacings_m)
        return LayoutSweep(
            layout=layout,
            alternatives=list(map(at, spacings_m)),
            least_spacing_m=least_m,
            at_least_spacing=None if least_m is None else at(least_m),
        )

    spacings_m, as_given = _spacings_m(inputs), alternative()
    sweeps = [swept(layout) for layout in inputs.layouts or _neighbours(as_given)]
    least_t = min(one.deadweight_t or 0 for each in sweeps for one in each.alternatives)
    if "deadweight" in inputs.ship.particulars() and round(least_t) < round(ship.deadweight_t):
        notes.warn(
            _(
                "At the wider spacings the tanks cannot hold {deadweight_t} t, even at "
                "{oil_t_m3} t/m³. Those designs carry only what fits, down to {least_t} t.",
                deadweight_t=rounded(ship.deadweight_t),
                oil_t_m3=rounded(densest_t_m3),
                least_t=rounded(least_t),
            )
        )
    reached = [
        (one.least_spacing_m, one.layout) for one in sweeps if one.least_spacing_m is not None
    ]
    least_m, best_layout = min(reached, default=(None, None))
    return SweepResult(
        edition=edition,
        as_given=as_given,
        spacings_m=spacings_m,
        layouts=sweeps,
        least_spacing_m=least_m,
        least_spacing_layout=best_layout,
    )


def _with_what_fits(ship: LoadedShip, densest_t_m3: float) -> LoadedShip:
    return replace(
        ship,
        deadweight_t=min(ship.deadweight_t, densest_t_m3 * ship.oil_m3),
        oil_t_m3=min(ship.oil_t_m3, densest_t_m3),
    )


def _spacings_m(inputs: SweepInputs) -> list[float]:
    known = inputs.ship.particulars()
    most_m = min(widest_spacings_m(known)[name] for name in VARIED[inputs.vary])
    usual_from_m, usual_to_m = (share * known["B"] for share in _USUAL_SHARES_OF_BREADTH)
    to_m = inputs.spacing_to_m or min(usual_to_m, most_m)
    from_m = min(usual_from_m, to_m / 2) if inputs.spacing_from_m is None else inputs.spacing_from_m
    if to_m > most_m:
        message = _("Leaves no room for cargo. It may be {most_m:g} m at most.", most_m=most_m)
        raise InvalidInput(message, field="spacing_to_m")
    if from_m >= to_m:
        raise InvalidInput(
            _("Must be less than the last spacing, {to_m:g} m.", to_m=to_m), field="spacing_from_m"
        )
    return sorted(set(np.linspace(from_m, to_m, inputs.spacing_count).round(2).tolist()))


def _neighbours(own: Alternative) -> list[str]:
    steps = ((0, 0), (-2, 0), (2, 0), (0, -1), (0, 1))
    counts = ((own.tanks_along + along, own.tanks_across + across) for along, across in steps)
    return [
        f"{along}×{across}"
        for along, across in counts
        if 1 <= along <= MAX_TANKS_ALONG and 1 <= across <= MAX_TANKS_ACROSS
    ]
