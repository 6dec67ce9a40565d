"""MARPOL Annex I regulation 19: how far a tanker's cargo must lie from its shell."""

APPLIES_FROM_T = 600
FULL_DOUBLE_HULL_FROM_T = 5_000
MAX_TANK_AT_SIDE_M3 = 700
"""Under 5,000 t deadweight, wing tanks are needed only if a cargo tank is larger."""


def wing_width_m(deadweight_t: float) -> float:
    """Return w, the least width of the wing tanks or spaces [m].

    Parameters
    ----------
    deadweight_t
        From 600 [t].

    References
    ----------
    MARPOL Annex I, regulation 19, 3.1 and 6.2. The 0.4 and 0.76 m of 6.2 were read in the
    consolidated edition of 2017; the other figures are recalled and unconfirmed.
    """
    if deadweight_t < FULL_DOUBLE_HULL_FROM_T:
        return max(0.4 + 2.4 * deadweight_t / 20_000, 0.76)
    return min(max(0.5 + deadweight_t / 20_000, 1.0), 2.0)


def bottom_height_m(deadweight_t: float, breadth_m: float) -> float:
    """Return h, the least height of the double bottom [m].

    Parameters
    ----------
    deadweight_t
        From 600 [t].
    breadth_m
        Moulded [m].

    References
    ----------
    MARPOL Annex I, regulation 19, 3.2 and 6.1. The 0.76 m of 6.1 was read in the consolidated
    edition of 2017; the other figures are recalled and unconfirmed.
    """
    if deadweight_t < FULL_DOUBLE_HULL_FROM_T:
        return min(max(breadth_m / 15, 0.76), 2.0)  # it may always meet 3.2 instead
    return min(max(breadth_m / 15, 1.0), 2.0)
