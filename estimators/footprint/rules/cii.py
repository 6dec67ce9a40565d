"""The IMO carbon intensity indicator: resolutions MEPC.353(78), 354(78) and 400(83)."""

from bisect import bisect_right
from collections.abc import Mapping
from functools import cache

from pydantic import Field

from ecomarpol.common.language import N_
from ecomarpol.estimators.core.estimate import Result
from ecomarpol.estimators.tables import Row, rows, table

CII_TYPES = {
    "bulk_carrier": N_("Bulk carrier"),
    "tanker": N_("Tanker"),
    "container": N_("Container ship"),
    "general_cargo": N_("General cargo ship"),
    "gas_carrier": N_("Gas carrier"),
    "lng_carrier": N_("LNG carrier"),
    "reefer": N_("Refrigerated cargo ship"),
    "combination_carrier": N_("Combination carrier"),
    "vehicle": N_("Vehicle carrier"),
    "roro": N_("Ro-ro cargo ship"),
    "ropax": N_("Ro-ro passenger ship"),
    "ropax_high_speed": N_("High-speed ro-ro passenger craft"),
    "cruise": N_("Cruise ship"),
}
RATINGS = "ABCDE"
RATED_FROM_YEAR = 2023
REDUCTION_PCT = {int(row["year"]): float(row["z_pct"]) for row in table("cii_reduction_factors")}
CO2_T_PER_T = {row["fuel"]: float(row["co2_t_per_t"]) for row in table("fuels")}
CO2_T_PER_T["LFO"] = CO2_T_PER_T["ULSFO"]


class CiiRating(Result):
    """Intensities are in grams of CO2 for each unit of capacity and nautical mile."""

    cii_type: str
    capacity: float
    capacity_unit: str = Field(description="DWT or GT")
    year: int
    co2_t: float
    attained: float
    reference: float = Field(description="The line of 2019")
    required: float
    ratio: float = Field(description="Attained over required")
    rating: str
    boundaries: list[float] = Field(description="Where B, C, D and E begin")


@cache
def capacity_unit(cii_type: str) -> str:
    return rows("cii_reference_lines", cii_type=cii_type)[0]["capacity_unit"].upper()


def co2_t(fuel_t: Mapping[str, float]) -> float:
    return sum(tonnes * CO2_T_PER_T[fuel] for fuel, tonnes in fuel_t.items())


def reference_cii(cii_type: str, capacity: float) -> float:
    line = _band("cii_reference_lines", cii_type, capacity)
    counted = float(line["fixed_capacity"] or capacity)
    return float(float(line["a"]) * counted ** -float(line["c"]))


def cii_rating(
    cii_type: str, capacity: float, year: int, *, co2_t: float, distance_nm: float
) -> CiiRating:
    """Rate the CO2 of a period, that at berth included, in a year of `REDUCTION_PCT`."""
    attained = 1e6 * co2_t / (capacity * distance_nm)
    reference = reference_cii(cii_type, capacity)
    required = reference * (1 - REDUCTION_PCT[year] / 100)
    vector = _band("cii_rating_vectors", cii_type, capacity)
    boundaries = [required * float(vector[name]) for name in ("d1", "d2", "d3", "d4")]
    return CiiRating(
        cii_type=cii_type,
        capacity=capacity,
        capacity_unit=capacity_unit(cii_type),
        year=year,
        co2_t=co2_t,
        attained=attained,
        reference=reference,
        required=required,
        ratio=attained / required,
        rating=RATINGS[bisect_right(boundaries, attained)],
        boundaries=boundaries,
    )


def _band(name: str, cii_type: str, capacity: float) -> Row:
    edges, bands = _bands(name, cii_type)
    return bands[bisect_right(edges, capacity) - 1]


@cache
def _bands(name: str, cii_type: str) -> tuple[list[float], tuple[Row, ...]]:
    bands = rows(name, cii_type=cii_type)
    return [float(band["size_from"]) for band in bands], bands
