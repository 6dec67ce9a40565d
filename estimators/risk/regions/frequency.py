"""What both estimators of risk by region show: the casualty classes, and a rate with its trend."""

from typing import Any

from pydantic import Field

from ecomarpol.common.language import N_, _
from ecomarpol.estimators.core.estimate import Result
from ecomarpol.estimators.methods.accident_rates import Rate, Trend
from ecomarpol.estimators.tables import table

ZONES = {row["zone_id"]: row["name"] for row in table("casualty_zones")}
SHIP_TYPES = {
    "tanker": N_("Tanker"),
    "bulk_carrier": N_("Bulk carrier"),
    "container": N_("Container ship"),
    "general_cargo": N_("General cargo ship"),
    "passenger": N_("Passenger ship"),
    "other": N_("Other ship"),
}
CAUSES = {
    "collision": N_("Collision"),
    "grounding": N_("Grounding"),
    "contact": N_("Contact"),
    "fire_explosion": N_("Fire or explosion"),
    "foundered": N_("Foundering"),
    "hull_machinery": N_("Hull or machinery damage"),
    "miscellaneous": N_("Other cause"),
}

TRENDS = (N_("rising"), N_("falling"), N_("unclear"))


def trend_word(trend: str | None) -> str | None:
    return trend and _(trend)


class Frequency(Result):
    """Observed. The interval is of counting uncertainty only."""

    years: float
    dispersion: float = Field(description="The counts' variance over that of Poisson counts")
    per_year: float
    lo95: float
    hi95: float
    tau: float | None = Field(description="Kendall's tau-b; null if too short or constant")
    p: float | None
    trend: str | None = Field(description="rising, falling or unclear, at the 5 % level")


def frequency_fields(rate: Rate, trend: Trend | None) -> dict[str, Any]:
    """Return the fields of a `Frequency`."""
    fields = {
        name: getattr(rate, name) for name in ("years", "dispersion", "per_year", "lo95", "hi95")
    }
    tau, p, verdict = (trend.tau, trend.p, trend.verdict) if trend else (None, None, None)
    return fields | {"tau": tau, "p": p, "trend": verdict}
