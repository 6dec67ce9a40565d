"""`route-footprint`: the whole footprint of a planned route, as if it had been logged."""

from pydantic import Field

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import _
from ecomarpol.estimators.core.estimator import Estimator, EstimatorInputs
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ship import Ship
from ecomarpol.estimators.footprint.carbon.legs import FuelMeter
from ecomarpol.estimators.footprint.routes.air import RoutePort, meter_plan
from ecomarpol.estimators.footprint.routes.description import Route
from ecomarpol.estimators.footprint.routes.plan import plan_route
from ecomarpol.estimators.footprint.voyage import VoyagePass, VoyageResult
from ecomarpol.gis_layers import Track


class RouteFootprintInputs(EstimatorInputs):
    ship: Ship
    route: Route


class RouteFootprint(VoyageResult):
    """`track` is the planned one. It leaves at midnight UTC."""

    ports: list[RoutePort]
    speed_kn: float = Field(description="At sea")


def _compute(inputs: RouteFootprintInputs, _track: Track | None, notes: Notes) -> RouteFootprint:
    if inputs.route.distance_nm is not None:
        raise InvalidInput(
            _(
                "A distance does not tell where the loads fall. Give the ports instead, or use "
                "the single estimators, which need none."
            ),
            field="route.distance_nm",
        )
    plan = plan_route(inputs.route, inputs.ship, notes)
    computation = VoyagePass(plan.track, inputs.ship, fill_gaps=False, notes=notes)
    # The plan knows its calls, even those with no time at berth, which its track cannot show.
    meter = FuelMeter(plan.track, notes)
    for table in computation.counted_tables():
        meter_plan(meter, plan, table.legs, table.air)
    result = computation.result(rules=meter.panel(inputs.ship, plan.berths, notes))
    return RouteFootprint(
        **dict(result),
        ports=[RoutePort.model_validate(port, from_attributes=True) for port in plan.ports],
        speed_kn=plan.speed_kn,
    )


ROUTE_FOOTPRINT = Estimator(
    name="route-footprint",
    title="Footprint of a route",
    summary="All that a planned voyage puts into the air and the sea, where it falls, and where "
    "MARPOL permits a discharge.",
    input_model=RouteFootprintInputs,
    result_model=RouteFootprint,
    compute=_compute,
    example={
        "ship": {"ship_type": "ferry_ropax", "size": 30000, "design_speed_kn": 27},
        "route": {"from": "Piraeus (GRPIR)", "to": "Heraklion (GRHER)", "speed_kn": 21},
    },
)
