"""The figures by which each result is judged, and the assumptions that move them most."""

from collections.abc import Sequence
from typing import NamedTuple

from ecomarpol.common.language import N_
from ecomarpol.estimators.core.estimate import Influence

MAX_LEADING = 3
_LEAST_SPAN = 0.005  # a smaller one is lost in three significant figures


class Headline(NamedTuple):
    figure: str
    """Its dotted name in the result."""
    label: str
    swung_as: str = ""
    """Its name in a `Swing`, where the part that computes it knows it by another."""


_AIR = (
    Headline("co2e_kg", N_("CO₂ equivalent")),
    Headline("co2_kg", "CO₂"),
    Headline("fuel_kg", N_("Fuel")),
    Headline("nox_kg", "NOx"),
    Headline("sox_kg", "SOx"),
)
_AIR_TOTALS = tuple(Headline(f"totals.{one.figure}", one.label, one.figure) for one in _AIR)
_VOYAGE = (
    *_AIR_TOTALS,
    Headline("totals.paint_kg", N_("Paint lost"), "total_kg"),
    Headline("totals.copper_g", N_("Copper"), "total_g.copper"),
)
# So cheap that `Estimator` finds their swings by running them again. The main figure is first.
RERUN = {
    "towing": (
        Headline("required_bollard_pull_t", N_("Bollard pull needed")),
        Headline("power_hp", N_("Power needed")),
    ),
    "risk-index": (
        Headline("a_usd1999", N_("Index A")),
        Headline("expected_annual_cleanup_usd_today", N_("Expected clean-up")),
    ),
    "wetted-surface": (
        Headline("wetted_area_m2", N_("Wetted area")),
        Headline("froude_m2", N_("Wetted area by Froude’s formula")),
    ),
    "erosion-coefficient": (Headline("erosion_coefficient_s_m", N_("Erosion coefficient")),),
}
# A fitted default cannot be moved for a rerun, but these figures are in proportion to theirs.
IN_PROPORTION = {"regional-risk": ("kappa", "spills_per_year")}
HEADLINES: dict[str, Sequence[Headline]] = {
    **RERUN,
    "air-emissions": _AIR,
    "fleet": _AIR_TOTALS,
    "inventory": _AIR_TOTALS,
    "voyage": _VOYAGE,
    "route-footprint": _VOYAGE,
    "antifouling-erosion": (Headline("total_kg", N_("Paint eroded")),),
    "ballast": (Headline("ballast_m3", N_("Ballast discharged")),),
    "bilge": (
        Headline("discharged_l", N_("Bilge water released")),
        Headline("produced_l", N_("Bilge water produced")),
    ),
    "biocide": (
        Headline("total_g.copper", N_("Copper")),
        Headline("total_g.zinc", N_("Zinc")),
        Headline("corrected_rate_ug_cm2_day", N_("Leaching rate")),
    ),
    "grey-water": (
        Headline("nitrogen_after_treatment_g", N_("Nitrogen")),
        Headline("phosphorus_after_treatment_g", N_("Phosphorus")),
    ),
    "regional-risk": (Headline("spills_per_year", N_("Tanker spills a year")),),
    "scrubber": (
        Headline("volume_m3", N_("Scrubber water")),
        Headline("metals_g", N_("Metals")),
        Headline("pahs_g", N_("PAHs")),
    ),
    "stern-tube": (Headline("oil_kg", N_("Oil lost")),),
}


def leading(influences: Sequence[Influence]) -> list[Influence]:
    """Rank by relative change, each assumption once. Give them in the order of the headlines.

    What moves the main figure most always has a place, or a voyage would speak only of its paint.
    """
    felt = [one for one in influences if one.relative_span >= _LEAST_SPAN]
    ranked = sorted(felt, key=_rank)
    main = [one for one in ranked if one.figure == felt[0].figure]
    chosen: dict[str, Influence] = {}
    for one in (*main[:1], *ranked):
        chosen.setdefault(one.assumption, one)
    return sorted(list(chosen.values())[:MAX_LEADING], key=_rank)


def _rank(influence: Influence) -> float:
    """Rounded, so that of two figures that move alike the earlier headline is named."""
    return -round(influence.relative_span, 3)
