"""What a load is, and what a source of loads must say. footprint/loads.py gathers them all."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Literal, Protocol, TypeVar

from ecomarpol.common.arrays import Floats, Ints
from ecomarpol.common.language import N_, _
from ecomarpol.estimators.core.estimator import FromShip, particulars
from ecomarpol.estimators.core.ranges import RangedResult
from ecomarpol.estimators.tables import table

R = TypeVar("R", bound=RangedResult)


@dataclass(frozen=True)
class Load:
    """Something that is counted on every leg, in every place and in every cell."""

    key: str
    """Ends in its unit, as in `copper_g`."""
    english_label: str
    unit: str
    substance: str = ""
    medium: Literal["air", "sea", "landed", ""] = "sea"
    """Empty for what an inventory sums beside the loads, such as ship-hours."""
    figure: str = ""
    """Its dotted name in its source's result, where that is not `key`."""
    estimator: str = ""
    """The name of its source. The registry fills it in, and `group`."""
    group: str = ""
    produced: str = ""
    """For a load that can be held on board, the figure of all that was produced."""
    kept: str = ""
    """The figure of what was not released. With `figure`, it adds up to `produced`."""
    former_label: str = ""
    """What it was in a result that was stored before releases followed the tanks."""

    @property
    def label(self) -> str:
        return _(self.english_label)


Quantity = Load  # the name that the first release promised


class Activity(Protocol):
    """What a ship did on a block of legs, with an array element for each."""

    @property
    def days(self) -> Floats: ...
    @property
    def distance_nm(self) -> Floats: ...
    @property
    def phase(self) -> Ints:
        """Indices into `PHASES`."""

    @property
    def speed2_m2_s(self) -> Floats:
        """The squared speed that wears the paint, times the duration."""

    @property
    def scrubbed_mwh(self) -> Floats: ...
    @property
    def exhaust(self) -> Mapping[str, Floats]:
        """`energy_kwh`, and the loads to the air."""


@dataclass(frozen=True)
class Source:
    """Gives some loads, in proportion to one measure of a ship's activity."""

    name: str
    title: str
    loads: tuple[Load, ...]
    estimate: Callable[..., RangedResult | Mapping[str, float] | None]
    """Takes a ship, an amount of that activity and notes. Returns the loads by key, or a result
    that has them as figures. None means that the ship has no such source."""
    activity: Callable[[Activity], Floats] | None = None
    """Gives its amount on each leg. Without it, the amount is the time in days."""
    group: str = ""
    """Loads of one group share a table of places. `title`, unless given."""
    rank: int = 100
    """Sources are listed in this order, and then by name."""
    details: tuple[Load, ...] = ()
    """Further figures of its result that a voyage's report shows. They are summed nowhere."""
    streams: tuple[str, ...] = ()
    """The holding tanks that its loads pass through. Along a track, `estimate` then also takes
    `let_out`: the share of each stream that its tank let out."""


SUBSTANCES = {row["substance"]: row["label"] for row in table("substances")}
AIR = "air-emissions"
_AIR_GROUPS = {"climate": N_("Fuel and greenhouse gases"), "pollutant": N_("Air pollutants")}
AIR_LOADS = tuple(
    Load(
        f"{row['name']}_kg",
        row["label"],
        "kg",
        row["name"],
        "air",
        group=_AIR_GROUPS[row["group"]],
        estimator=AIR,
    )
    for row in table("air_pollutants")
)


def held(loads: Iterable[Load], amounts: Mapping[str, object]) -> list[Load]:
    """Return the loads that a result has. One stored before a load was added lacks it."""
    return [load for load in loads if amounts.get(load.key) is not None]


def as_stored(loads: Iterable[Load], produced: Mapping[str, float]) -> list[Load]:
    """Label loads for a result. One that does not tell what was produced knew of no tanks."""
    return [
        replace(one, english_label=one.former_label) if one.former_label and not produced else one
        for one in loads
    ]


def of_ship(estimate: Callable[..., R], wanted: FromShip) -> Callable[..., R]:
    """Let a function of an activity, notes and some particulars take a whole ship instead."""
    return lambda ship, amount, notes, **more: estimate(
        amount, notes, **particulars(wanted, ship, notes), **more
    )


def substance_name(key: str) -> str:
    return _(SUBSTANCES[key])


def substance_label(key: str) -> str:
    name = substance_name(key)
    return name[0].upper() + name[1:]
