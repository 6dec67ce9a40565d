"""Bilge water, and the oil that goes to sea with it."""

from collections.abc import Mapping

from pydantic import Field

from ecomarpol.common.language import N_, _
from ecomarpol.estimators.core import typical
from ecomarpol.estimators.core.estimator import FromShip
from ecomarpol.estimators.core.loads import Load, Source, of_ship
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ranges import RangedResult
from ecomarpol.estimators.core.ship import Ship
from ecomarpol.estimators.methods.discharges import bilge_oil_g, bilge_water_l_day
from ecomarpol.estimators.tables import Row, one_row

_SMALL_CRAFT_BELOW_KW = 500
_MARPOL_LIMIT_MG_L = 15
_ALL_THAT_MAY_GO = {
    "source": N_("This project's choice: along a track, all that the holding tank may let out")
}


def _share_discharged(ship: Ship, _notes: Notes) -> float | None:
    """Without a filter, all must be landed."""
    is_landed = ship.share_discharged is None and ship.bilge_equipment == "none"
    return 0 if is_landed else ship.share_discharged


FROM_SHIP: FromShip = {
    "ship_group": lambda ship, _notes: (
        "passenger" if ship.type_row["people_group"] in ("ferry", "cruise") else "other"
    ),
    "main_engine_kw": typical.main_kw,
    "share_discharged": _share_discharged,
    "oil_mg_l": "oil_mg_l",
}


class BilgeResult(RangedResult):
    RANGED = ("produced_l_day", "produced_l", "discharged_l", "ashore_l", "oil_g")

    produced_l_day: float
    produced_l: float
    discharged_l: float = Field(description="Modelled. Along a track, what the tank lets out")
    ashore_l: float = Field(description="The rest: kept on board, or landed")
    oil_g: float = Field(description="In `discharged_l`, at MARPOL's limit of 15 mg/L unless given")
    duration_days: float


def bilge_water(
    days: float,
    notes: Notes,
    *,
    ship_group: str,
    main_engine_kw: float,
    share_discharged: float | None,
    oil_mg_l: float | None,
    let_out: Mapping[str, float] | None = None,
) -> BilgeResult:
    line = one_row("bilge", ship_group=ship_group)
    daily_l = bilge_water_l_day(
        main_engine_kw,
        slope_l_day_kw=_term("bilge_l_day_kw", line, "slope_l_day_kw", notes),
        base_l_day=_term("bilge_base_l_day", line, "intercept_l_day", notes),
    )
    produced_l = float(daily_l) * days
    if let_out is None:
        share = notes.number("share_discharged", share_discharged)
    else:
        if share_discharged is None:
            share_discharged = notes.assume("share_discharged", 1.0, _ALL_THAT_MAY_GO)
        share = share_discharged * let_out["bilge_water"]
    discharged_l = produced_l * share
    oil_mg_l = notes.number("oil_mg_l", oil_mg_l)
    if main_engine_kw < _SMALL_CRAFT_BELOW_KW:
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
        oil_g=float(bilge_oil_g(discharged_l, oil_mg_l=oil_mg_l)),
        duration_days=days,
    )


def _term(name: str, line: Row, column: str, notes: Notes) -> float:
    value = float(line[column])
    ends = {end: f"{value * float(line[f'volume_factor_{end}']):.3g}" for end in ("low", "high")}
    return notes.coefficient(name, value, ends)


SOURCE = Source(
    name="bilge",
    title=N_("Bilge water"),
    loads=(
        Load(
            "bilge_water_l",
            N_("Bilge water, modelled release"),
            "L",
            "bilge_water",
            figure="discharged_l",
            produced="produced_l",
            kept="ashore_l",
            former_label=N_("Bilge water, share assumed to reach the sea"),
        ),
        Load(
            "bilge_oil_g",
            N_("Bilge oil, modelled release"),
            "g",
            "oil",
            figure="oil_g",
            former_label=N_("Bilge oil, share assumed to reach the sea"),
        ),
    ),
    estimate=of_ship(bilge_water, FROM_SHIP),
    group=N_("Bilge water and oil"),
    rank=3,
    streams=("bilge_water",),
)
