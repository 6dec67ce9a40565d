"""The figures of a tow. Those that the inputs do not reach are null."""

# ruff: noqa: N815
from pydantic import Field

from ecomarpol.estimators.core.estimate import Result
from ecomarpol.estimators.risk.towing.pull import Pull
from ecomarpol.estimators.risk.towing.tugs import Tug


class TowChance(Result):
    key: str
    casualties: int
    tows: int
    p_tow: float
    p_tow_lo95: float
    p_tow_hi95: float
    per_casualty_usd: float | None = Field(description="`p_tow` times this tow's hire")


class TowingResult(Result):
    resistance_kgf: float | None = Field(None, description="By the quick formula")
    power_sheltered_hp: float | None = None
    power_hp: float | None = Field(None, description="Required in the open sea")

    required_bollard_pull_t: float | None = Field(None, description="The greater of the next two")
    holding: Pull | None = Field(None, description="No headway, in the IMO's standard storm")
    transit: Pull | None = Field(None, description="Under way, in the given weather")
    case: str | None = Field(
        None,
        description="Which of those the next twelve repeat: `transit` if any weather is given, "
        "else the greater",
    )
    wetted_surface_m2: float | None = None
    reynolds: float | None = None
    cf: float | None = None
    friction_kN: float | None = None
    roughness_kN: float | None = None
    appendage_kN: float | None = None
    propeller_kN: float | None = None
    wind_kN: float | None = None
    wave_kN: float | None = None
    total_kN: float | None = None
    total_t: float | None = None
    bollard_pull_t: float | None = None
    wind_ms: float | None = Field(None, description="True wind in transit")

    share_of_tugs: float | None = Field(None, description="Of those above 20 t, with enough pull")
    sample_tug: Tug | None = Field(None, description="The least of six real tugs that suffices")
    power_for_pull_hp: dict[str, float] | None = Field(
        None, description="Of a tug without a certificate of pull, by kind of propeller"
    )

    rigged_for_t: float | None = Field(None, description="The tug's pull that sizes the next four")
    towline_mbl_t: float | None = None
    min_length_m: float | None = None
    connector_t: float | None = None
    attachment_t: float | None = None
    failure_load: float | None = Field(None, description="Of a padeye: as `design_load`, else in t")
    harbour_fitting_t: float | None = None
    bridle_leg_m: float | None = None
    trim_by_stern_m: float | None = None

    hired_power_hp: float | None = None
    day_rate_usd: float | None = Field(None, description="In dollars of 2007, as is all hire")
    hours: float | None = None
    billed_days: float | None = None
    stores_days: float | None = Field(None, description="The voyage and a quarter")
    total_usd: float | None = None
    total_usd_today: float | None = Field(None, description="By consumer prices; not a tariff")
    today_year: int | None = None

    casualty_rate: float | None = Field(None, description="Per ship-year; of the cause, if given")
    p_casualty: float | None = Field(None, description="Of at least one within a year")
    p_tow: float | None = Field(None, description="Given a casualty")
    p_tow_lo95: float | None = None
    p_tow_hi95: float | None = None
    tow_rate: float | None = Field(None, description="Per ship-year")
    per_casualty_usd: float | None = None
    per_ship_year_usd: float | None = None
    by_ship_type: list[TowChance] | None = None
    by_cause: list[TowChance] | None = None
    by_zone: list[TowChance] | None = None
