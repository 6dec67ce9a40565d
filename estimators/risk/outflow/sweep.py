"""The least hull spacing that reaches E ≥ 1."""

from collections.abc import Callable, Sequence


def least_spacing_m(index_at: Callable[[float], float], tried_m: Sequence[float]) -> float | None:
    """Return the least whole centimetre with E ≥ 1, or None if no tried spacing reaches it.

    The search halves the interval below the first of the rising `tried_m` that passes.
    """
    failing_cm = -1
    for spacing_m in tried_m:
        passing_cm = round(spacing_m * 100)
        if index_at(passing_cm / 100) >= 1:
            break
        failing_cm = passing_cm
    else:
        return None
    while passing_cm - failing_cm > 1:
        middle_cm = (passing_cm + failing_cm) // 2
        if index_at(middle_cm / 100) >= 1:
            passing_cm = middle_cm
        else:
            failing_cm = middle_cm
    return passing_cm / 100
