"""A request answered by the IMO guidelines. The results' names are the publications' symbols."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
from pydantic import Field

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import N_, _
from ecomarpol.estimators.core.estimate import Result
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.wording import rounded
from ecomarpol.estimators.methods import outflow_guidelines as guidelines
from ecomarpol.estimators.methods.outflow_damage import Stepping, TooIntricate, damage_groups
from ecomarpol.estimators.methods.outflow_guidelines import Assessment, Losses, Tide
from ecomarpol.estimators.methods.outflow_ship import LoadedShip
from ecomarpol.estimators.methods.spill_risk import Spills
from ecomarpol.estimators.risk.outflow.options import GuidelineOptions, Options
from ecomarpol.estimators.risk.outflow.tanker import Tanker, loaded_ship, warn_of_density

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
