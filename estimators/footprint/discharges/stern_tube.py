"""Lubricating oil that leaks past the seals of the propeller shaft."""

from ecomarpol.common.language import N_
from ecomarpol.common.typed_text import folded
from ecomarpol.common.units import H_PER_DAY
from ecomarpol.estimators.core.estimator import FromShip
from ecomarpol.estimators.core.loads import Load, Source, of_ship
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ranges import RangedResult
from ecomarpol.estimators.methods.discharges import stern_tube_oil_l
from ecomarpol.estimators.tables import one_row, table

_OF_IMO_TYPE = {
    imo_type: row["ship_type"]
    for row in table("stern_tube")
    for imo_type in row["imo_types"].split()
}
FROM_SHIP: FromShip = {
    "ship_type": lambda ship, _notes: leakage_type(ship.ship_type),
    "stern_tube_lubricant": "stern_tube_lubricant",
}


def leakage_type(ship_type: str) -> str:
    """Return the leakage table's name for one of the types that describe a ship."""
    return _OF_IMO_TYPE.get(folded(ship_type), ship_type)


class SternTubeResult(RangedResult):
    RANGED = ("oil_l_day", "oil_l", "oil_kg")

    oil_l_day: float
    oil_l: float
    oil_kg: float
    duration_h: float


def stern_tube_oil(
    days: float, notes: Notes, *, ship_type: str, stern_tube_lubricant: str | None
) -> SternTubeResult:
    daily_l = kg_l = 0.0
    if notes.text("stern_tube_lubricant", stern_tube_lubricant) == "oil":
        tabled = one_row("stern_tube", ship_type=ship_type)["oil_l_day"]
        daily_l = notes.coefficient("stern_tube_l_day", tabled)
        kg_l = notes.coefficient("stern_tube_oil_kg_l")
    oil_l = stern_tube_oil_l(days, leakage_l_day=daily_l)
    return SternTubeResult(
        oil_l_day=daily_l, oil_l=oil_l, oil_kg=oil_l * kg_l, duration_h=days * H_PER_DAY
    )


SOURCE = Source(
    name="stern-tube",
    title=N_("Stern tube"),
    loads=(Load("stern_tube_oil_l", N_("Stern-tube oil"), "L", "oil", figure="oil_l"),),
    estimate=of_ship(stern_tube_oil, FROM_SHIP),
    group=N_("Bilge water and oil"),
    rank=6,
)
