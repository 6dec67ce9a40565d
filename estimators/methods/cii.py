"""The IMO carbon intensity indicator (CII), and its rating from A to E.

A CII is in grams of CO2 for each unit of capacity and nautical mile. The tables come from public
transcriptions of the resolutions. The corrections of MEPC.355(78) are not applied.
"""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from functools import cache

from ecomarpol.estimators.tables import Row, rows, table

RATINGS = "ABCDE"
RATED_FROM_YEAR = 2023
_NUMBERS = ("size_from", "fixed_capacity", "a", "c", "d1", "d2", "d3", "d4")
REDUCTION_PCT = {int(row["year"]): float(row["z_pct"]) for row in table("cii_reduction_factors")}
"""Z, by year: how far the required CII lies under the reference line."""
CO2_T_PER_T = {row["fuel"]: float(row["co2_t_per_t"]) for row in table("fuels")}
CO2_T_PER_T["LFO"] = CO2_T_PER_T["ULSFO"]


@cache
def capacity_unit(cii_type: str) -> str:
    """Return what the capacity of a type of ship is counted in: "DWT" or "GT".

    Parameters
    ----------
    cii_type
        A type in the table `cii_reference_lines`, such as "bulk_carrier".

    References
    ----------
    IMO resolution MEPC.353(78).
    """
    return _rows("cii_reference_lines", cii_type)[0]["capacity_unit"].upper()


def co2_t(fuel_t: Mapping[str, float]) -> float:
    """Return the CO2 from burning fuels [t].

    Parameters
    ----------
    fuel_t
        Fuel burnt, by the keys of `CO2_T_PER_T` [t].

    References
    ----------
    The factors of the Fourth IMO GHG Study 2020, as transcribed for the ICCT's SAVE model.
    """
    try:
        return sum(tonnes * CO2_T_PER_T[fuel] for fuel, tonnes in fuel_t.items())
    except KeyError as fuel:
        raise ValueError(f"a fuel must be one of {', '.join(CO2_T_PER_T)}, got {fuel}") from None


def attained_cii(co2_t: float, *, capacity: float, distance_nm: float) -> float:
    """Return the CII that a ship attained [g CO2 per capacity-mile].

    Parameters
    ----------
    co2_t
        CO2 of the period, with that at berth [t].
    capacity
        The ship's true capacity, even where its reference line fixes one [DWT or GT].
    distance_nm
        Distance sailed in the period, over ground [nm].

    References
    ----------
    The measure in which IMO resolution MEPC.353(78) gives its reference lines.

    Examples
    --------
    >>> attained = attained_cii(co2_t({"HFO": 3000}), capacity=50_000, distance_nm=50_000)
    >>> required = required_cii(reference_cii("bulk_carrier", 50_000), 2026)
    >>> round(attained, 2), round(required, 2)
    (3.74, 5.05)
    >>> rating(attained, rating_boundaries("bulk_carrier", 50_000, required))
    'A'
    """
    if capacity <= 0 or distance_nm <= 0:
        raise ValueError("capacity and distance_nm must be more than zero")
    return 1e6 * co2_t / (capacity * distance_nm)


def reference_cii(cii_type: str, capacity: float) -> float:
    """Return the reference line of 2019, a · capacity^−c [g CO2 per capacity-mile].

    Parameters
    ----------
    cii_type
        A type in the table `cii_reference_lines`, which gives a and c.
    capacity
        In the type's `capacity_unit` [DWT or GT].

    References
    ----------
    IMO resolution MEPC.353(78).
    """
    line = _band("cii_reference_lines", cii_type, capacity)
    return float(line["a"] * line.get("fixed_capacity", capacity) ** -line["c"])


def required_cii(reference: float, year: int) -> float:
    """Return the CII required in a year, reference · (1 − Z / 100) [g CO2 per capacity-mile].

    Parameters
    ----------
    reference
        The ship's `reference_cii` [g CO2 per capacity-mile].
    year
        A calendar year of `REDUCTION_PCT`.

    References
    ----------
    IMO resolutions MEPC.338(76) and MEPC.400(83).
    """
    if year not in REDUCTION_PCT:
        first, *_, last = REDUCTION_PCT
        raise ValueError(f"year must be from {first} to {last}, got {year}")
    return reference * (1 - REDUCTION_PCT[year] / 100)


def rating_boundaries(cii_type: str, capacity: float, required: float) -> list[float]:
    """Return the CIIs at which B, C, D and E begin [g CO2 per capacity-mile].

    Parameters
    ----------
    cii_type
        A type in the table `cii_rating_vectors`.
    capacity
        In the type's `capacity_unit` [DWT or GT].
    required
        The ship's `required_cii` [g CO2 per capacity-mile].

    References
    ----------
    IMO resolution MEPC.354(78).
    """
    vector = _band("cii_rating_vectors", cii_type, capacity)
    return [required * vector[name] for name in ("d1", "d2", "d3", "d4")]


def rating(attained: float, boundaries: Sequence[float]) -> str:
    """Return the rating, from "A" (best) to "E". A value on a boundary gets the worse one.

    Parameters
    ----------
    attained
        The ship's `attained_cii` [g CO2 per capacity-mile].
    boundaries
        Its `rating_boundaries`, in the same unit.

    References
    ----------
    IMO resolution MEPC.354(78).
    """
    return RATINGS[bisect_right(boundaries, attained)]


def cut_for_c_pct(attained: float, boundaries: Sequence[float]) -> float:
    """Return the cut in CO2 that earns a C over the same distance [%]; 0 if rated C or better.

    Parameters
    ----------
    attained
        The ship's `attained_cii` [g CO2 per capacity-mile].
    boundaries
        Its `rating_boundaries`, in the same unit.

    References
    ----------
    This project's own, from the boundaries of IMO resolution MEPC.354(78).
    """
    d_from = boundaries[RATINGS.index("C")]
    return 100 * (1 - d_from / max(attained, d_from))


def _band(name: str, cii_type: str, capacity: float) -> dict[str, float]:
    if capacity <= 0:
        raise ValueError(f"capacity must be more than zero, got {capacity}")
    edges, bands = _bands(name, cii_type)
    return bands[bisect_right(edges, capacity) - 1]


@cache
def _bands(name: str, cii_type: str) -> tuple[list[float], list[dict[str, float]]]:
    bands = [{k: float(row[k]) for k in _NUMBERS if row.get(k)} for row in _rows(name, cii_type)]
    return [band["size_from"] for band in bands], bands


def _rows(name: str, cii_type: str) -> tuple[Row, ...]:
    if not (found := rows(name, cii_type=cii_type)):
        types = ", ".join(dict.fromkeys(row["cii_type"] for row in table(name)))
        raise ValueError(f"cii_type must be one of {types}, got {cii_type!r}")
    return found
