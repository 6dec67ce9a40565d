"""`bilge`: bilge water, and the oil that goes to sea with it."""

from typing import Annotated, Any

from ecomarpol.estimators.core import fields
from ecomarpol.estimators.core.estimator import Estimator
from ecomarpol.estimators.core.inputs import choice, field
from ecomarpol.estimators.footprint.discharges import bilge
from ecomarpol.estimators.footprint.discharges.bilge import BilgeResult
from ecomarpol.estimators.footprint.voyage_inputs import TankInputs


class BilgeInputs(TankInputs):
    SOURCE_NAME = bilge.SOURCE.name
    FROM_SHIP = bilge.FROM_SHIP
    PLAN = ("duration_days",)
    DURATION_PER_DAY = 1

    ship_group: Annotated[
        str,
        choice(
            "Kind of ship",
            "Passenger ships make more bilge water.",
            {"passenger": "Passenger ship", "other": "Other ship"},
        ),
    ]
    main_engine_kw: Annotated[float, fields.MAIN_POWER]
    duration_days: Annotated[
        float | None,
        field("Duration", "Of a planned voyage; not with a log.", unit="days", gt=0, le=40_000),
    ] = None
    share_discharged: Annotated[float | None, fields.SHARE_DISCHARGED] = None
    oil_mg_l: Annotated[float | None, fields.OIL_CONTENT] = None

    def fittings(self) -> dict[str, Any]:
        return {"oil_mg_l": self.oil_mg_l}


BILGE = Estimator(
    name="bilge",
    title="Bilge water",
    summary="Bilge water produced, how much of it may reach the sea, and the oil in that.",
    input_model=BilgeInputs,
    result_model=BilgeResult,
    compute=lambda inputs, log, notes: inputs.estimated(bilge.bilge_water, log, notes),
    example={"ship_group": "passenger", "main_engine_kw": 30000, "duration_days": 0.375},
)
