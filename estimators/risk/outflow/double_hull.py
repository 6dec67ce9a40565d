"""A tanker's double hull against the least widths and heights of regulation 19."""

from pydantic import Field

from ecomarpol.common.language import _
from ecomarpol.estimators.core.estimate import Result
from ecomarpol.estimators.methods import outflow_regulation19 as regulation19
from ecomarpol.estimators.methods.outflow_regulation12a import distance_from_side_m
from ecomarpol.estimators.methods.outflow_ship import LoadedShip

_DIGITS = 3  # to the millimetre


class DoubleHull(Result):
    side_m: float = Field(description="From the side to the nearest cargo")
    bottom_m: float
    w_m: float = Field(description="The least `side_m`; 0 if the ship needs no wing tanks")
    h_m: float = Field(description="The least `bottom_m`")
    passes: bool
    faults: list[str]


def double_hull(ship: LoadedShip) -> DoubleHull | None:
    """Return None for a ship too small for the regulation."""
    if ship.deadweight_t < regulation19.APPLIES_FROM_T:
        return None
    largest_m3 = max(tank.oil_m3 / tank.filling for tank in ship.tanks)
    needs_wings = (
        ship.deadweight_t >= regulation19.FULL_DOUBLE_HULL_FROM_T
        or largest_m3 > regulation19.MAX_TANK_AT_SIDE_M3
    )
    side_m = round(min(distance_from_side_m(ship, tank) for tank in ship.tanks), _DIGITS)
    bottom_m = round(min(tank.bounds.z0 for tank in ship.tanks), _DIGITS)
    w_m = round(regulation19.wing_width_m(ship.deadweight_t) * needs_wings, _DIGITS)
    h_m = round(regulation19.bottom_height_m(ship.deadweight_t, ship.breadth_m), _DIGITS)
    faults = []
    if side_m < w_m:
        faults.append(
            _(
                "Regulation 19 fails: the double side is {side_m:g} m wide, and must be "
                "{w_m:g} m or more.",
                side_m=side_m,
                w_m=w_m,
            )
        )
    if bottom_m < h_m:
        faults.append(
            _(
                "Regulation 19 fails: the double bottom is {bottom_m:g} m high, and must be "
                "{h_m:g} m or more.",
                bottom_m=bottom_m,
                h_m=h_m,
            )
        )
    return DoubleHull(
        side_m=side_m, bottom_m=bottom_m, w_m=w_m, h_m=h_m, passes=not faults, faults=faults
    )
