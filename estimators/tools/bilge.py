"""`bilge`: bilge water, and the oil that goes to sea with it."""

from functools import partial
from typing import Annotated

from pydantic import Field

from ecomarpol.common.language import _
from ecomarpol.estimators.core.estimator import Estimator
from ecomarpol.estimators.core.inputs import choice, field
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ranges import RangedResult, with_ranges
from ecomarpol.estimators.core.ship import fields
from ecomarpol.estimators.footprint.along_track.planned import VoyageInputs
from ecomarpol.estimators.tables import Row, one_row
from ecomarpol.estimators.wastewater.bilge import oil_g, produced_l_day
from ecomarpol.gis_layers import Track

_SMALL_CRAFT_BELOW_KW = 500
_MARPOL_LIMIT_MG_L = 15


class BilgeInputs(VoyageInputs):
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


class BilgeResult(RangedResult):
    RANGED = ("produced_l_day", "produced_l", "discharged_l", "ashore_l", "oil_g")

    produced_l_day: float
    produced_l: float
    discharged_l: float
    ashore_l: float
    oil_g: float = Field(description="At 15 mg/L, an upper bound for a compliant ship")
    duration_days: float


def bilge_water(inputs: BilgeInputs, days: float, notes: Notes) -> BilgeResult:
    line = one_row("bilge", ship_group=inputs.ship_group)
    daily_l = produced_l_day(
        inputs.main_engine_kw,
        slope_l_day_kw=_term("bilge_l_day_kw", line, "slope_l_day_kw", notes),
        base_l_day=_term("bilge_base_l_day", line, "intercept_l_day", notes),
    )
    produced_l = float(daily_l) * days
    discharged_l = produced_l * notes.number("share_discharged", inputs.share_discharged)
    oil_mg_l = notes.number("oil_mg_l", inputs.oil_mg_l)
    if inputs.main_engine_kw < _SMALL_CRAFT_BELOW_KW:
        notes.warn(
            _(
                "The bilge water formula was made for ships. Under {small_craft_below_kw} kW it "
                "overestimates, and may do so many times over.",
                small_craft_below_kw=_SMALL_CRAFT_BELOW_KW,
            )
        )
    if oil_mg_l > _MARPOL_LIMIT_MG_L:
        notes.warn(
            _(
                "MARPOL Annex I allows at most {marpol_limit_mg_l} mg/L of oil in bilge water.",
                marpol_limit_mg_l=_MARPOL_LIMIT_MG_L,
            )
        )
    return BilgeResult(
        produced_l_day=float(daily_l),
        produced_l=produced_l,
        discharged_l=discharged_l,
        ashore_l=produced_l - discharged_l,
        oil_g=float(oil_g(discharged_l, oil_mg_l=oil_mg_l)),
        duration_days=days,
    )


def _term(name: str, line: Row, column: str, notes: Notes) -> float:
    value = float(line[column])
    ends = {end: f"{value * float(line[f'volume_factor_{end}']):.3g}" for end in ("low", "high")}
    return notes.coefficient(name, value, ends)


def _compute(inputs: BilgeInputs, log: Track | None, notes: Notes) -> BilgeResult:
    days = inputs.days(inputs.sailed(log, notes), notes)
    return with_ranges(partial(bilge_water, inputs, days), notes)


BILGE = Estimator(
    name="bilge",
    title="Bilge water",
    summary="Bilge water produced and discharged, and the most oil that it may lawfully hold.",
    input_model=BilgeInputs,
    result_model=BilgeResult,
    compute=_compute,
    example={"ship_group": "passenger", "main_engine_kw": 30000, "duration_days": 0.375},
)
