"""The share of a voyage that the EU ETS and FuelEU cover."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from ecomarpol.estimators.tables import table

_EEA = {"IS", "LI", "NO"}
_OUTERMOST_REGIONS = {"GF", "GP", "MF", "MQ", "RE", "YT"}  # those with a code of their own
_MEMBERS = {row["country"] for row in table("eu_members") if not row["member_until"]}
_COVERED = _MEMBERS | _EEA | _OUTERMOST_REGIONS


class EuScope(NamedTuple):
    share: float
    is_upper_bound: bool = False
    """A port is unknown, and was taken to be in the EU."""


def port_share(country: str | None) -> float:
    """Return 1 for a port in the EU or the EEA, or an unknown one, and otherwise 0."""
    return float(not country or country.upper() in _COVERED)


def eu_scope(countries: Sequence[str | None], hop_nm: Sequence[float] = ()) -> EuScope:
    """Return all of a hop between covered ports, and half of one with a single covered end.

    Parameters
    ----------
    countries
        The ISO 3166 two-letter code of each port in turn, or None where unknown.
    hop_nm
        The distances between them, which weigh the hops. Without them, all weigh the same.
    """
    if len(countries) < 2:
        countries = [*countries, None, None][:2]
    shares = [(port_share(start) + port_share(end)) / 2 for start, end in pairwise(countries)]
    weights = hop_nm if any(hop_nm) else [1] * len(shares)
    covered = sum(share * weight for share, weight in zip(shares, weights, strict=True))
    return EuScope(covered / sum(weights), not all(countries))
