"""The wetted surface of a displacement hull, by four rival formulas.

The three that take the hull's dimensions run 2 to 8% low on five published hulls. None counts
rudders, or suits a catamaran or a planing craft.
"""

from ecomarpol.estimators.tables import rows, table


def denny_mumford_m2(lpp_m: float, draught_m: float, displacement_m3: float) -> float:
    """Return the bare hull's wetted area [m²], as 1.7 Lpp T + ∇ / T.

    It alone uses the draught, so it holds up for a light ship. It runs 3 to 6% low on modern hulls.

    Parameters
    ----------
    lpp_m
        Length between perpendiculars, Lpp [m].
    draught_m
        Mean draught, T [m].
    displacement_m3
        Volume displaced at that draught, ∇ [m³].

    References
    ----------
    As used by Moser et al. (2016), Quantifying the total wetted surface area of the world fleet,
    Biological Invasions 18. Read in a reproduction.

    Examples
    --------
    >>> round(denny_mumford_m2(230, 10.8, 52_030))  # the KCS container ship
    9040
    """
    _check_positive(lpp_m, draught_m, displacement_m3)
    return 1.7 * lpp_m * draught_m + displacement_m3 / draught_m


def froude_m2(lpp_m: float, displacement_m3: float, *, length_factor: float) -> float:
    """Return the bare hull's wetted area [m²], as 3.4 ∇^(2/3) + k Lpp ∇^(1/3).

    Parameters
    ----------
    lpp_m
        Length between perpendiculars, Lpp [m].
    displacement_m3
        Volume displaced, ∇ [m³].
    length_factor
        The ratio k: usually 0.485, and from 0.478 to 0.5 in variants.

    References
    ----------
    Molland, Turnock and Hudson (2011), Ship Resistance and Propulsion. Recalled, not read there.
    """
    _check_positive(lpp_m, displacement_m3)
    side_m = displacement_m3 ** (1 / 3)
    return float(3.4 * side_m**2 + length_factor * lpp_m * side_m)


def schneekluth_bertram_m2(lwl_m: float, displacement_m3: float, *, length_factor: float) -> float:
    """Return the bare hull's wetted area [m²], as (3.4 ∇^(1/3) + k Lwl) ∇^(1/3).

    Parameters
    ----------
    lwl_m
        Waterline length, Lwl [m].
    displacement_m3
        Volume displaced, ∇ [m³].
    length_factor
        The ratio k: usually 0.5.

    References
    ----------
    Schneekluth and Bertram (1998), Ship Design for Efficiency and Economy. Recalled, not read
    there.
    """
    return froude_m2(lwl_m, displacement_m3, length_factor=length_factor)


def moser_m2(hull_group: str, dwt_t: float) -> float:
    """Return the wetted area [m²] that is typical of a deadweight, as a DWT^b.

    Parameters
    ----------
    hull_group
        A row of the table `wetted_surface_dwt`, such as "tanker", which gives a and b.
    dwt_t
        Deadweight [t].

    References
    ----------
    Moser et al. (2016), Quantifying the total wetted surface area of the world fleet, Biological
    Invasions 18, table 2, as reproduced in AISdb.

    Examples
    --------
    >>> round(moser_m2("bulk_carrier", 160_000))
    18176
    """
    _check_positive(dwt_t)
    if not (found := rows("wetted_surface_dwt", hull_group=hull_group)):
        groups = ", ".join(row["hull_group"] for row in table("wetted_surface_dwt"))
        raise ValueError(f"hull_group must be one of {groups}, got {hull_group!r}")
    return float(float(found[0]["coefficient"]) * dwt_t ** float(found[0]["exponent"]))


def _check_positive(*dimensions: float) -> None:
    if min(dimensions) <= 0:
        raise ValueError(f"a hull's dimensions must be more than zero, got {min(dimensions)}")
