"""A request's options, and its answer by the IMO guidelines, named by their symbols."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Annotated, Any, Self

import numpy as np
from pydantic import BeforeValidator, Field, model_validator

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import N_, _
from ecomarpol.common.text import words_of
from ecomarpol.common.typed_text import read_choice, read_number
from ecomarpol.estimators.core.estimate import Result
from ecomarpol.estimators.core.inputs import Inputs, choice, field
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.wording import rounded
from ecomarpol.estimators.methods import outflow_guidelines as guidelines
from ecomarpol.estimators.methods.outflow_damage import Stepping, TooIntricate, damage_groups
from ecomarpol.estimators.methods.outflow_guidelines import Assessment, Losses, Tide
from ecomarpol.estimators.methods.outflow_ship import LoadedShip
from ecomarpol.estimators.methods.spill_risk import Spills
from ecomarpol.estimators.risk.outflow.tanker import (
    BOTH_SIDES,
    FUEL_DENSITY,
    LIGHT_DRAUGHT,
    Tanker,
    loaded_ship,
    warn_of_density,
)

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

ONE_SIDED = N_(
    "The ship is not symmetric, and was struck from starboard only. IMO asks for the "
    "average of both sides: set both_sides."
)
_VALID_DEADWEIGHT_T = (5_000, 350_000)
_TOO_MANY = {
    "faces": N_(
        "This layout has more than {most:,} different positions of faces on one axis, "
        "which is the limit."
    ),
    "pairs": N_("This layout has more than {most:,} ways to be damaged, which is the limit."),
    "masks": N_(
        "This layout has more than {most:,} sets of boxes that can be holed together, "
        "which is the limit."
    ),
    "groups": N_("This layout has more than {most:,} damage groups, which is the limit."),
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


class Space(Result):
    name: str
    boxes: list[list[float]]
    oil_m3: float
    mean_m3: float = Field(description="Its part of the mean outflow")
    share: float = Field(description="Of the mean outflow; over both sides of a symmetric ship")


class Outflow(Result):
    method: str
    particulars: dict[str, float] = Field(description="The ship's numbers, a preset's included")
    compartments: list[Space]
    C_m3: float = Field(description="All the oil in the tanks")
    OM: float = Field(description="Mean outflow, as a share of C")
    mean_m3: float
    mean_t: float
    oil_t_m3: float
    passes: bool


class DamageStatistics(Result):
    P0: float
    mean_m3: float
    extreme_m3: float = Field(description="The mean of the worst tenth")


class TideStatistics(DamageStatistics):
    fall_m: float
    weight: float


class ReferenceHull(Result):
    P0: float
    OM: float
    OE: float


class Group(Result):
    compartments: list[str]
    p: float
    outflow_m3: list[float] = Field(description="One for side damage; one for each tide otherwise")


class GroupLists(Result):
    tide_falls_m: list[float]
    side: list[Group] = Field(description="Struck from starboard")
    side_port: list[Group] = Field(description="Empty, unless both sides are averaged")
    bottom: list[Group]


class Curve(Result):
    outflow_m3: list[float]
    probability: list[float] = Field(description="Of losing more than this")


class GuidelinesResult(Outflow):
    """At concept level: survivability is not assessed. It passes if E is 1 or more."""

    edition: str
    P0: float = Field(description="Probability of no outflow, given a holed hull")
    OE: float = Field(description="Mean of the worst tenth of outflows, as a share of C")
    E: float = Field(description="Pollution prevention index")
    reference: ReferenceHull
    side: DamageStatistics
    bottom: DamageStatistics
    bottom_by_tide: list[TideStatistics]
    exceedance: dict[str, Curve] = Field(description="For `side`, `bottom` and `all` damage")
    groups: GroupLists


def prepared(
    tanker: Tanker, options: GuidelineOptions, notes: Notes
) -> tuple[LoadedShip, str, tuple[Tide, ...]]:
    """Return the loaded ship, the edition and the tides. Warn of a ship unlike the method's."""
    ship = loaded_ship(tanker, notes)
    least_t, most_t = _VALID_DEADWEIGHT_T
    if not least_t <= ship.deadweight_t <= most_t:
        notes.warn(
            _(
                "The method covers tankers of {least_t:,} to {most_t:,} t deadweight. At "
                "{deadweight_t} t the result is an extrapolation.",
                least_t=least_t,
                most_t=most_t,
                deadweight_t=rounded(ship.deadweight_t),
            )
        )
    warn_of_density(ship, notes)
    edition = notes.text("edition", options.edition)
    if edition == "2003" and options.capture:
        notes.number("outflow_capture_2003", None)
    given = tuple(Tide(*tide) for tide in options.tides or ())
    return ship, edition, given or guidelines.edition_tides(edition, ship.draught_m)


@contextmanager
def within_limits() -> Iterator[None]:
    """Refuse a layout that is too intricate to assess."""
    try:
        yield
    except TooIntricate as error:
        limit = _(_TOO_MANY[error.what], most=error.most)
        advice = _("Use fewer boxes, or line up faces that nearly coincide.")
        raise InvalidInput(f"{limit} {advice}", field="ship.compartments") from None


@within_limits()
def ship_spills(tanker: Tanker, notes: Notes, edition: str | None = None) -> list[Spills]:
    """Return the cases that other methods price. An asymmetric ship is struck from both sides."""
    ship, _edition, tides = prepared(tanker, GuidelineOptions(edition=edition), notes)
    return guidelines.assess(ship, tides, both_sides=not ship.is_symmetric).spills()


@within_limits()
def by_guidelines(tanker: Tanker, options: Options, notes: Notes) -> GuidelinesResult:
    ship, edition, tides = prepared(tanker, options, notes)
    if edition == "2003" and any(tank.is_on_bottom_shell for tank in ship.tanks):
        notes.number("outflow_floor_2003", None)
    if not (options.both_sides or ship.is_symmetric):
        notes.warn(_(ONE_SIDED))
    stepping = options.steps.stepping() if options.steps else None
    if stepping:
        notes.warn(
            _("Steps reproduce publications. Their mean outflow can be out by half or more.")
        )
    found = guidelines.assess(
        ship, tides, stepping=stepping, capture=options.capture, both_sides=bool(options.both_sides)
    )
    reference = guidelines.reference_parameters(edition, ship.deadweight_t)
    index = guidelines.prevention_index(found.parameters, reference)
    return GuidelinesResult(
        method="guidelines",
        edition=edition,
        **summary(tanker, ship, _means_by_tank_m3(found, stepping)),
        **found.parameters._asdict(),
        E=index,
        passes=index >= 1,
        reference=ReferenceHull(**reference._asdict()),
        side=DamageStatistics(**found.side._asdict()),
        bottom=DamageStatistics(**found.bottom._asdict()),
        bottom_by_tide=[
            TideStatistics(**guidelines.statistics_of(losses)._asdict(), **tide._asdict())
            for tide, losses in zip(tides, found.bottoms, strict=True)
        ],
        exceedance=_curves(found),
        groups=GroupLists(
            tide_falls_m=[tide.fall_m for tide in tides],
            side=_groups(ship, found.sides[:1]),
            side_port=_groups(ship, found.sides[1:]),
            bottom=_groups(ship, found.bottoms),
        ),
    )


def _means_by_tank_m3(found: Assessment, stepping: Stepping | None) -> dict[str, float]:
    ship, sides = found.ship, found.sides
    if len(sides) == 1 and ship.is_symmetric:
        # The totals are the same either way, but the port tanks should not look safer.
        from_port = damage_groups(ship.mirrored(), "side", stepping)
        sides += (guidelines.side_losses(ship, from_port),)
    weighted = Assessment(ship, found.tides, sides, found.bottoms).weighted_losses()
    means_m3 = np.sum([weight * one.mean_by_compartment_m3() for weight, one in weighted], axis=0)
    return dict(zip((one.name for one in ship.compartments), means_m3.tolist(), strict=True))


def _curves(found: Assessment) -> dict[str, Curve]:
    weighted, sides = found.weighted_losses(), len(found.sides)
    parts = {"all": weighted, "side": weighted[:sides], "bottom": weighted[sides:]}
    curves = {name: guidelines.exceedance(part) for name, part in parts.items()}
    return {
        name: Curve(outflow_m3=sizes_m3.tolist(), probability=probability.tolist())
        for name, (sizes_m3, probability) in curves.items()
    }


def _groups(ship: LoadedShip, by_tide: Sequence[Losses]) -> list[Group]:
    """List the groups, the most probable first."""
    if not by_tide:
        return []
    groups = by_tide[0].groups
    names = np.array([one.name for one in ship.compartments], dtype=object)
    outflows_m3 = np.transpose([losses.outflow_m3 for losses in by_tide]).tolist()
    return [
        Group(
            compartments=names[groups.holed[row]].tolist(),
            p=groups.probability[row],
            outflow_m3=outflows_m3[row],
        )
        for row in np.argsort(-groups.probability, kind="stable").tolist()
    ]


def summary(tanker: Tanker, ship: LoadedShip, means_m3: Mapping[str, float]) -> dict[str, Any]:
    """Return the fields of `Outflow` that follow from each tank's mean outflow, by its name."""
    mean_m3 = sum(means_m3.values())
    spaces = [
        Space(
            name=one.name,
            boxes=list(map(list, one.boxes)),
            oil_m3=one.oil_m3,
            mean_m3=means_m3.get(one.name, 0),
            share=means_m3.get(one.name, 0) / (mean_m3 or 1),
        )
        for one in ship.compartments
    ]
    return {
        "particulars": tanker.particulars(),
        "compartments": spaces,
        "C_m3": ship.oil_m3,
        "oil_t_m3": ship.oil_t_m3,
        "mean_m3": mean_m3,
        "mean_t": mean_m3 * ship.oil_t_m3,
    }
