"""The conditions in which engines run: the ship's phase, and the limits of MARPOL Annex VI."""

import math
from dataclasses import dataclass
from datetime import date
from functools import cache

from ecomarpol.common.language import N_, _
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ship_classes import fuel_family
from ecomarpol.estimators.methods.air_emissions import PHASE_CODES
from ecomarpol.estimators.tables import Row, rows

BERTH = PHASE_CODES["berth"]
_VLSFO_PCT = 0.5
_LIMIT_LABELS = {
    "eca": N_("Sulphur limit, in an ECA, from {day}"),
    "global": N_("Sulphur limit, worldwide, from {day}"),
}


@dataclass(frozen=True)
class Phase:
    key: str
    label: str
    is_under_way: bool
    """The main engine runs."""


PHASES = (
    Phase("berth", N_("At berth"), is_under_way=False),
    Phase("anchor", N_("At anchor"), is_under_way=False),
    Phase("manoeuvring", N_("Manoeuvring"), is_under_way=True),
    Phase("sea", N_("At sea"), is_under_way=True),
)


@dataclass(frozen=True)
class Rules:
    """What holds for a ship at one place and time."""

    sulphur_limit_pct: float = math.inf
    tier3: bool = False


def is_tier3_ship(build_year: int, nox_eca: Row) -> bool:
    """Tell whether an area holds a ship to Tier III, taking it as built in mid-year."""
    return date(build_year, 7, 1) >= date.fromisoformat(nox_eca["tier3_built_from"])


@cache
def fixed_nox(engine: str, family: str, tier: int) -> Row | None:
    """Return the row of imo_nox_fixed.csv, for an engine whose NOx does not follow its rpm."""
    fuels, tiers = ("any", "lng" if family == "lng" else "oil"), ("any", str(tier))
    candidates = rows("imo_nox_fixed", engine=engine)
    return next((row for row in candidates if row["fuel"] in fuels and row["tier"] in tiers), None)


def compliant_fuel(fuel: str, limit_pct: float) -> str:
    """Return what a ship without a scrubber burns when its fuel is over the limit."""
    family = fuel_family(fuel)
    if family not in ("residual", "distillate"):
        return fuel
    return "VLSFO" if family == "residual" and limit_pct >= _VLSFO_PCT else "MGO"


def unlocated_sulphur_limit_pct(day: str, notes: Notes, *, in_eca: bool) -> float:
    """Return the limit on an ISO date. The Baltic, the first ECA, stands for them all."""
    area, key = ("baltic", "eca") if in_eca else ("global", "global")
    steps = [step for step in rows("sulphur_limits", area=area) if step["valid_from"] <= day]
    if not steps:
        return unlocated_sulphur_limit_pct(day, notes, in_eca=False) if in_eca else math.inf
    since, limit_pct = steps[-1]["valid_from"], float(steps[-1]["limit_pct"])
    label = _(_LIMIT_LABELS[key], day=date.fromisoformat(since))
    details = {"label": label, "status": steps[-1]["status"]}
    return notes.assume(f"sulphur_limit.{key}.{since}", limit_pct, details)
