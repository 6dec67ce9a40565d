"""Which tugs suffice, how strong their gear must be, and what they cost. "t" is the tonne-force."""

import math
from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from ecomarpol.common.units import H_PER_DAY
from ecomarpol.estimators.tables import table

TARIFF_YEAR = 2007
TARIFF_FROM_HP = 500

HP_PER_T = MappingProxyType({"open": 120, "nozzle": 80})
"""The power that vouches for a tonne of pull without a certificate, by kind of propeller."""


class SampleTug(NamedTuple):
    """A real tug."""

    name: str
    service: str
    power_hp: float
    bollard_pull_t: float


def fleet_pull_percentiles() -> dict[float, float]:
    """Return the bollard pull at each percentile of the world's tugs above 20 t [t].

    References
    ----------
    Levantis, A. (2010), Ship towing: study, practice and results, diploma thesis, NTUA.
    """
    tabled = table("tug_fleet_percentiles")
    return {float(row["percentile"]): float(row["bollard_pull_t"]) for row in tabled}


def share_of_tugs(pull_t: float) -> float:
    """Return the share of the world's tugs above 20 t that have a pull, between deciles [-].

    Parameters
    ----------
    pull_t
        The bollard pull needed [t].

    References
    ----------
    Levantis, A. (2010), Ship towing: study, practice and results, diploma thesis, NTUA.
    """
    percentiles = fleet_pull_percentiles()
    return 1 - float(np.interp(pull_t, list(percentiles.values()), list(percentiles))) / 100


def sample_tug(pull_t: float, power_hp: float) -> SampleTug | None:
    """Return the ocean-going sample tug of least pull that suffices, or None.

    Parameters
    ----------
    pull_t
        The bollard pull needed [t].
    power_hp
        The power needed [hp].

    References
    ----------
    Levantis, A. (2010), Ship towing: study, practice and results, diploma thesis, NTUA, for the
    tugs. The choice among them is the project's own.
    """
    samples = (
        SampleTug(row["tug"], row["service"], float(row["power_hp"]), float(row["bollard_pull_t"]))
        for row in table("tug_samples")
        if row["service"] != "harbour"
    )
    enough = (tug for tug in samples if tug.bollard_pull_t >= pull_t and tug.power_hp >= power_hp)
    return min(enough, key=lambda tug: tug.bollard_pull_t, default=None)


def day_rate_usd2007(power_hp: float) -> float:
    """Return a tug's hire, charged band by band [US$ of 2007/day].

    Parameters
    ----------
    power_hp
        Above 500 [bhp].

    References
    ----------
    The SCOPIC 2007 tariff, as reprinted in Levantis, A. (2010), Ship towing: study, practice and
    results, diploma thesis, NTUA.
    """
    total = 0.0
    for band in table("tug_rates"):
        charged_hp = min(power_hp, float(band["bhp_to"] or math.inf)) - float(band["bhp_from"])
        total += float(band["usd_per_bhp_day"]) * max(charged_hp, 0)
    return total


def billed_days(hours: float, billing: str) -> float:
    """Return the time that is paid for [days].

    Parameters
    ----------
    hours
        Of the tow [h].
    billing
        `whole_days` or `pro_rata`.

    References
    ----------
    Levantis, A. (2010), Ship towing: study, practice and results, diploma thesis, NTUA.
    """
    days = hours / H_PER_DAY
    return math.ceil(round(days, 9)) if billing == "whole_days" else days


class Rigging(NamedTuple):
    """The least gear. MBL is the minimum breaking load, and each load is in tonnes-force."""

    towline_mbl_t: float
    min_length_m: float
    connector_t: float
    attachment_t: float


def towline_factor(pull_t: float) -> float:
    """Return a towline's least breaking load, over the tug's pull [-].

    Parameters
    ----------
    pull_t
        The tug's bollard pull [t].

    References
    ----------
    IMO (1998), MSC/Circ.884. Recalled and unconfirmed.
    """
    return min(max(3.8 - pull_t / 50, 2), 3)


def rigging(
    pull_t: float,
    line_mbl_t: float | None = None,
    *,
    towline: float,
    length_m: float,
    connector: float,
    attachment: float,
) -> Rigging:
    """Return the least breaking loads [t] and length of line [m] for a tug.

    Parameters
    ----------
    pull_t
        The tug's bollard pull [t].
    line_mbl_t
        The breaking load of the line at hand, if known [t].
    towline
        From `towline_factor` [-].
    length_m
        The line's length, times its breaking load over the pull [m]; the IMO's is 1,800.
    connector, attachment
        Their loads over the line's [-]; the IMO's are 1.5 and 1.3.

    References
    ----------
    IMO (1998), MSC/Circ.884. Recalled and unconfirmed.
    """
    mbl_t = pull_t * towline
    # The line must stay the weakest link, so a stronger one needs stronger fittings.
    strongest_t = max(mbl_t, line_mbl_t or 0)
    min_length_m = length_m * pull_t / (line_mbl_t or mbl_t)
    return Rigging(mbl_t, min_length_m, strongest_t * connector, strongest_t * attachment)


def trim_by_stern_m(length_m: float) -> float:
    """Return the trim by the stern to give a tow [m].

    Parameters
    ----------
    length_m
        Of the tow [m].

    References
    ----------
    Levantis, A. (2010), Ship towing: study, practice and results, diploma thesis, NTUA.
    """
    return length_m / 100


def stores_days(hours: float) -> float:
    """Return the time that a tug's fuel, water and stores must last [days].

    Parameters
    ----------
    hours
        Of the tow [h].

    References
    ----------
    Levantis, A. (2010), Ship towing: study, practice and results, diploma thesis, NTUA.
    """
    return 1.25 * hours / H_PER_DAY
