"""Classes of main engine, and the fuels that each can burn."""

from functools import cache

from ecomarpol.common.language import N_, _
from ecomarpol.estimators.tables import one_row, rows, table

ENGINES = {
    "SSD": N_("Slow-speed diesel"),
    "MSD": N_("Medium-speed diesel"),
    "HSD": N_("High-speed diesel"),
    "LNG_OTTO_SS": N_("LNG, Otto cycle, slow speed"),
    "LNG_OTTO_MS": N_("LNG, Otto cycle, medium speed"),
    "LNG_DIESEL": N_("LNG, diesel cycle"),
    "LBSI": N_("LNG, lean-burn spark ignition"),
    "GAS_TURBINE": N_("Gas turbine"),
    "STEAM_TURBINE": N_("Steam turbine"),
}
FUELS = {row["fuel"]: row["label"] for row in table("fuels")}
_SLOW_UP_TO_RPM, _MEDIUM_UP_TO_RPM = 300, 900


def fuel_code(fuel: str) -> str:
    """Return a fuel's short name for people. All but one are the same in every language."""
    return _("METHANOL") if fuel == "METHANOL" else fuel


@cache
def fuel_family(fuel: str) -> str:
    return one_row("fuels", fuel=fuel)["fuel_family"]


@cache
def fuels_for(engine: str) -> list[str]:
    """Return the fuels of a main engine class, or of `AUX` or `BOILER`."""
    families = {row["fuel_family"] for row in rows("imo_sfc_base", engine=engine)}
    return [fuel for fuel in FUELS if fuel_family(fuel) in families]


def engine_class(rpm: float | None, fuel: str | None, typical: str) -> str:
    """Class an engine by its speed or, without one, as the `typical` diesel of such ships."""
    if rpm is None:
        diesel = typical
    else:
        diesel = "SSD" if rpm <= _SLOW_UP_TO_RPM else "MSD" if rpm <= _MEDIUM_UP_TO_RPM else "HSD"
    if fuel == "LNG":
        return "LNG_OTTO_SS" if diesel == "SSD" else "LNG_OTTO_MS"
    return diesel
