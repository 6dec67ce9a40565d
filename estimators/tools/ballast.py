"""`ballast`: the ballast water that a ship lets out as it loads. A port event, so no log."""

from functools import partial
from typing import Annotated, ClassVar

from pydantic import Field

from ecomarpol.common.language import _
from ecomarpol.estimators.core import typical
from ecomarpol.estimators.core.estimator import Estimator, FromShip, ShipInputs
from ecomarpol.estimators.core.inputs import field
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ranges import RangedResult, with_ranges
from ecomarpol.estimators.methods.discharges import ballast_t
from ecomarpol.gis_layers import Track


class BallastInputs(ShipInputs):
    FROM_SHIP: ClassVar[FromShip] = {"dwt_t": typical.deadweight_t}

    cargo_loaded_t: Annotated[
        float,
        field("Cargo loaded", "In one call, or in a port's whole year.", unit="t", ge=0, le=1e10),
    ]
    dwt_t: Annotated[
        float | None,
        field("Deadweight", "Optional. Gives the tanks' capacity.", unit="t", gt=0, le=1e6),
    ] = None


class BallastResult(RangedResult):
    RANGED = ("ballast_t", "ballast_m3", "capacity_t")

    ballast_t: float
    ballast_m3: float
    capacity_t: float | None = Field(None, description="Of the ballast tanks, given `dwt_t`")


def _ballast(inputs: BallastInputs, notes: Notes) -> BallastResult:
    tonnes = ballast_t(
        inputs.cargo_loaded_t, ballast_per_cargo=notes.coefficient("ballast_per_cargo")
    )
    return BallastResult(
        ballast_t=tonnes,
        ballast_m3=tonnes * 1000 / notes.coefficient("ballast_density_kg_m3"),
        capacity_t=inputs.dwt_t and inputs.dwt_t * notes.coefficient("ballast_capacity_per_dwt"),
    )


def _compute(inputs: BallastInputs, _log: Track | None, notes: Notes) -> BallastResult:
    if inputs.dwt_t and inputs.cargo_loaded_t > inputs.dwt_t:
        notes.warn(_("The cargo is more than the deadweight, so it cannot be that of one call."))
    return with_ranges(partial(_ballast, inputs), notes)


BALLAST = Estimator(
    name="ballast",
    title="Ballast water",
    summary="The ballast water that a ship lets out in the port where it loads.",
    input_model=BallastInputs,
    result_model=BallastResult,
    compute=_compute,
    example={"cargo_loaded_t": 50000},
)
