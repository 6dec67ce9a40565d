"""Which tugs suffice, how strong their gear must be, and what they cost to hire."""

import math

import numpy as np

from ecomarpol.common.language import N_, _
from ecomarpol.common.units import H_PER_DAY
from ecomarpol.estimators.core.estimate import Result
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.tables import optional_number, table

TARIFF_YEAR = 2007
TARIFF_FROM_HP = 500
_HP_PER_T = {N_("open"): 120, N_("nozzle"): 80}


class Tug(Result):
    name: str
    service: str
    power_hp: float
    bollard_pull_t: float


class Rigging(Result):
    towline_mbl_t: float
    min_length_m: float
    connector_t: float
    attachment_t: float


def fleet_pull_percentiles() -> dict[float, float]:
    """Return the pull at each percentile of the world's tugs above 20 t."""
    tabled = table("tug_fleet_percentiles")
    return {float(row["percentile"]): float(row["bollard_pull_t"]) for row in tabled}


def share_of_tugs(pull_t: float) -> float:
    """Return the share of the world's tugs above 20 t that have this pull, between deciles."""
    percentiles = fleet_pull_percentiles()
    return 1 - float(np.interp(pull_t, list(percentiles.values()), list(percentiles))) / 100


def sample_tug(pull_t: float, power_hp: float) -> Tug | None:
    """Return the ocean-going sample tug of least pull that has this pull and power."""
    samples = (
        Tug(
            name=row["tug"],
            service=row["service"],
            power_hp=float(row["power_hp"]),
            bollard_pull_t=float(row["bollard_pull_t"]),
        )
        for row in table("tug_samples")
        if row["service"] != "harbour"
    )
    enough = (tug for tug in samples if tug.bollard_pull_t >= pull_t and tug.power_hp >= power_hp)
    return min(enough, key=lambda tug: tug.bollard_pull_t, default=None)


def power_for_pull_hp(pull_t: float, notes: Notes) -> dict[str, float]:
    """Return the power that vouches for a pull without a certificate, by kind of propeller."""
    return {
        kind: pull_t * notes.coefficient(f"tug_hp_per_t.{kind}", hp_per_t)
        for kind, hp_per_t in _HP_PER_T.items()
    }


def rigging(tug_pull_t: float, notes: Notes, line_mbl_t: float | None = None) -> Rigging:
    """Return the least gear for a tug, by IMO MSC/Circ.884. MBL is the minimum breaking load."""
    tabled = min(max(3.8 - tug_pull_t / 50, 2), 3)
    mbl_t = tug_pull_t * notes.coefficient("towline_factor", tabled)
    if line_mbl_t is not None and line_mbl_t < round(mbl_t, 6):
        notes.warn(
            _(
                "Your towline is too weak: this tug needs a breaking load of {mbl_t:.4g} t.",
                mbl_t=mbl_t,
            )
        )
    # The line must stay the weakest link, so a stronger one needs stronger fittings.
    strongest_t = max(mbl_t, line_mbl_t or 0)
    return Rigging(
        towline_mbl_t=mbl_t,
        min_length_m=notes.coefficient("towline_length_m") * tug_pull_t / (line_mbl_t or mbl_t),
        connector_t=strongest_t * notes.coefficient("connector_factor"),
        attachment_t=strongest_t * notes.coefficient("attachment_factor"),
    )


def day_rate_usd2007(power_hp: float) -> float:
    """Return the SCOPIC 2007 rate, charged band by band."""
    return sum(
        float(band["usd_per_bhp_day"])
        * max(
            min(power_hp, optional_number(band["bhp_to"]) or math.inf) - float(band["bhp_from"]), 0
        )
        for band in table("tug_rates")
    )


def billed_days(hours: float, billing: str) -> float:
    days = hours / H_PER_DAY
    return math.ceil(round(days, 9)) if billing == "whole_days" else days
