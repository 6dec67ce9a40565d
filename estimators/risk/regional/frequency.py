"""Rates and trends from counts in consecutive periods."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ecomarpol.common.arrays import Floats
from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import _

FEWEST_PERIODS = 4
"""With fewer, neither scatter nor trend is estimated."""
SIGNIFICANCE = 0.05


@dataclass(frozen=True)
class Rate:
    count: int
    years: float
    dispersion: float
    per_year: float
    lo95: float
    hi95: float


@dataclass(frozen=True)
class Trend:
    tau: float
    p: float

    @property
    def verdict(self) -> str:
        if self.p >= SIGNIFICANCE:
            return "unclear"
        return "rising" if self.tau > 0 else "falling"


def count_interval(count: float, dispersion: float = 1) -> tuple[float, float]:
    """Return the 95 % interval of an expected count. At dispersion 1 it is Garwood's, and exact."""
    from scipy.special import gammaincinv

    shape = count / dispersion
    low = float(gammaincinv(shape, 0.025)) if count else 0.0
    return low * dispersion, float(gammaincinv(shape + 1, 0.975)) * dispersion


def yearly_rate(
    counts: ArrayLike, lengths_years: ArrayLike, *, overdispersion: bool = True
) -> Rate:
    """Return the mean rate and its 95 % interval.

    With `overdispersion`, the interval widens by Pearson's estimate of how much more the counts
    scatter than Poisson counts would.
    """
    counts, lengths_years = _series(counts, lengths_years)
    count, years = int(counts.sum()), float(lengths_years.sum())
    dispersion = 1.0
    if overdispersion and count and len(counts) >= FEWEST_PERIODS:
        expected = count / years * lengths_years
        dispersion = max(
            1.0, float(((counts - expected) ** 2 / expected).sum()) / (len(counts) - 1)
        )
    low, high = count_interval(count, dispersion)
    return Rate(count, years, dispersion, count / years, low / years, high / years)


def kendall_trend(
    counts: ArrayLike, lengths_years: ArrayLike, *, is_exact: bool = False
) -> Trend | None:
    """Return Kendall's tau-b of the rates against time, or None if they are too few or all equal.

    The two-sided p is the normal approximation, unless `is_exact` and no two rates are equal.
    """
    from scipy.stats import kendalltau

    counts, lengths_years = _series(counts, lengths_years)
    rates = (counts / lengths_years).round(6)  # so that equal rates tie
    distinct = len(np.unique(rates))
    if len(rates) < FEWEST_PERIODS or distinct == 1:
        return None
    method = "exact" if is_exact and distinct == len(rates) else "asymptotic"
    tau, p = kendalltau(np.arange(len(rates)), rates, method=method)
    return Trend(float(tau), float(p))


def _series(counts: ArrayLike, lengths_years: ArrayLike) -> tuple[Floats, Floats]:
    counts, lengths = np.asarray(counts, float), np.asarray(lengths_years, float)
    if counts.ndim != 1 or counts.shape != lengths.shape or not counts.size:
        raise InvalidInput(_("counts and lengths_years must be lists of one length, not empty"))
    if not (np.isfinite(counts) & (counts >= 0) & (counts == counts.round())).all():
        raise InvalidInput(_("counts must be whole numbers, zero or more"), field="counts")
    if not (np.isfinite(lengths) & (lengths > 0)).all():
        raise InvalidInput(_("lengths_years must be more than zero"), field="lengths_years")
    return counts, lengths
