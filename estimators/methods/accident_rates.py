"""Rates, trends and shares from counts of accidents, with their 95 % intervals.

SciPy is slow to import, so each function imports what it needs of it.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ecomarpol.common.arrays import Floats

MIN_PERIODS = 4
"""With fewer, neither scatter nor trend is estimated."""
SIGNIFICANCE = 0.05


@dataclass(frozen=True)
class Rate:
    """A mean rate, with its 95 % interval."""

    count: int
    years: float
    dispersion: float
    per_year: float
    lo95: float
    hi95: float


@dataclass(frozen=True)
class Trend:
    """Kendall's tau-b, and its two-sided p."""

    tau: float
    p: float

    @property
    def verdict(self) -> str:
        """`rising`, `falling` or `unclear`."""
        if self.p >= SIGNIFICANCE:
            return "unclear"
        return "rising" if self.tau > 0 else "falling"


def count_interval(count: float, dispersion: float = 1) -> tuple[float, float]:
    """Return the 95 % interval of an expected count [events].

    Parameters
    ----------
    count
        Events observed.
    dispersion
        The counts' variance over that of Poisson counts [-].

    References
    ----------
    At a dispersion of 1 it is Garwood's exact Poisson interval. Scaling it by the dispersion is the
    project's own method.
    """
    from scipy.special import gammaincinv

    shape = count / dispersion
    low = float(gammaincinv(shape, 0.025)) if count else 0.0
    return low * dispersion, float(gammaincinv(shape + 1, 0.975)) * dispersion


def yearly_rate(
    counts: ArrayLike, lengths_years: ArrayLike, *, overdispersion: bool = True
) -> Rate:
    """Return the mean rate and its 95 % interval [1/year].

    Parameters
    ----------
    counts
        Events in each of some consecutive periods.
    lengths_years
        Of those periods [years].
    overdispersion
        Widen the interval by Pearson's estimate of how much more the counts scatter than Poisson
        counts would.

    References
    ----------
    The project's own method, on `count_interval`.
    """
    counts, lengths_years = _series(counts, lengths_years)
    count, years = int(counts.sum()), float(lengths_years.sum())
    dispersion = 1.0
    if overdispersion and count and len(counts) >= MIN_PERIODS:
        expected = count / years * lengths_years
        chi_squared = float(((counts - expected) ** 2 / expected).sum())
        dispersion = max(1.0, chi_squared / (len(counts) - 1))
    low, high = count_interval(count, dispersion)
    return Rate(count, years, dispersion, count / years, low / years, high / years)


def kendall_trend(
    counts: ArrayLike, lengths_years: ArrayLike, *, is_exact: bool = False
) -> Trend | None:
    """Return Kendall's tau-b of the rates against time [-]; None if they are too few or all equal.

    Parameters
    ----------
    counts
        Events in each of some consecutive periods.
    lengths_years
        Of those periods [years].
    is_exact
        Give the exact p where no two rates are equal, in place of the normal approximation.

    References
    ----------
    Levantis, A. (2010), Ship towing: study, practice and results, diploma thesis, NTUA, which tests
    raw counts so.
    """
    from scipy.stats import kendalltau

    counts, lengths_years = _series(counts, lengths_years)
    rates = (counts / lengths_years).round(6)  # so that equal rates tie
    distinct = len(np.unique(rates))
    if len(rates) < MIN_PERIODS or distinct == 1:
        return None
    method = "exact" if is_exact and distinct == len(rates) else "asymptotic"
    tau, p = kendalltau(np.arange(len(rates)), rates, method=method)
    return Trend(float(tau), float(p))


def share_interval(count: int, trials: int) -> tuple[float, float]:
    """Return the exact 95 % interval of a share, from 0 to 1 [-].

    Parameters
    ----------
    count, trials
        So many of so many, such as tows of casualties.

    References
    ----------
    Clopper and Pearson's interval, from the quantiles of the beta distribution. Its use for tows is
    the project's own.
    """
    from scipy.special import betaincinv

    low = betaincinv(count, trials - count + 1, 0.025) if count else 0
    high = betaincinv(count + 1, trials - count, 0.975) if count < trials else 1
    return float(low), float(high)


def chance_of_any(per_year: float, years: float = 1) -> float:
    """Return the probability of at least one event in some time [-].

    Parameters
    ----------
    per_year
        The events' rate [1/year].
    years
        The time [years].

    References
    ----------
    The Poisson distribution. Its use for casualties and spills is the project's own.
    """
    return -math.expm1(-years * per_year)


def _series(counts: ArrayLike, lengths_years: ArrayLike) -> tuple[Floats, Floats]:
    counts, lengths = np.asarray(counts, float), np.asarray(lengths_years, float)
    if counts.ndim != 1 or counts.shape != lengths.shape or not counts.size:
        raise ValueError("counts and lengths_years must be lists of one length, not empty")
    if not (np.isfinite(counts) & (counts >= 0) & (counts == counts.round())).all():
        raise ValueError("counts must be whole numbers, zero or more")
    if not (np.isfinite(lengths) & (lengths > 0)).all():
        raise ValueError("lengths_years must be more than zero")
    return counts, lengths
