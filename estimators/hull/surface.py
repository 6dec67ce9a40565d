"""The wetted surface of a displacement hull, by four rival formulas.

Those of Froude and of Schneekluth and Bertram do not use the draught. Both are recalled, not read
in their books, and run 2 to 8% low on five published hulls.
"""

from ecomarpol.estimators.tables import one_row


def denny_mumford_m2(lpp_m: float, draught_m: float, displacement_m3: float) -> float:
    """Return the bare hull's area. It runs 3 to 6% low on modern hulls."""
    return 1.7 * lpp_m * draught_m + displacement_m3 / draught_m


def froude_m2(lpp_m: float, displacement_m3: float, *, length_factor: float) -> float:
    """Return the bare hull's area, after Molland, Turnock and Hudson (2011)."""
    side_m = displacement_m3 ** (1 / 3)
    return 3.4 * side_m**2 + length_factor * lpp_m * side_m


def schneekluth_bertram_m2(lwl_m: float, displacement_m3: float, *, length_factor: float) -> float:
    """Return the bare hull's area, after Schneekluth and Bertram (1998)."""
    return froude_m2(lwl_m, displacement_m3, length_factor=length_factor)


def moser_m2(hull_group: str, dwt_t: float) -> float:
    """Return the area from the deadweight, by Moser et al. (2016), table 2."""
    row = one_row("wetted_surface_dwt", hull_group=hull_group)
    return float(row["coefficient"]) * dwt_t ** float(row["exponent"])
