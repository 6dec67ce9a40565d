"""The damage statistics of IMO resolution MEPC.66(37), 5.2, and what they give on one axis.

Every variable is a fraction of the ship's length, breadth or depth.
"""

from dataclasses import dataclass

import numpy as np

from ecomarpol.common.arrays import Floats

_GAUSS_POINT = 3**-0.5


@dataclass(frozen=True)
class Density:
    """Straight pieces from 0, each as its upper end, intercept and slope."""

    pieces: tuple[tuple[float, float, float], ...]

    @property
    def knots(self) -> Floats:
        return np.array([0, *(end for end, _, _ in self.pieces)], dtype=float)

    def at(self, u: Floats) -> Floats:
        """Return the density within its range."""
        ends, intercepts, slopes = np.array(self.pieces).T
        piece = np.searchsorted(ends[:-1], u)
        return np.asarray(intercepts[piece] + slopes[piece] * u)

    def cumulative(self, u: Floats) -> Floats:
        total, start = np.zeros(np.shape(u)), 0.0
        for end, intercept, slope in self.pieces:
            upto = np.clip(u, start, end)
            total += (upto - start) * (intercept + slope * (upto + start) / 2)
            start = end
        return total

    def steps(self, count: int, taken_at: float = 0.5) -> tuple[Floats, Floats]:
        """Return a value within each of some equal steps, and the area over that step."""
        edges = np.linspace(0, self.knots[-1], count + 1)
        return edges[:-1] + taken_at * np.diff(edges), np.diff(self.cumulative(edges))


# As printed, s4 and b2 have rounded slopes and do not integrate to 1; the fractions do.
DENSITIES = {
    "s1": Density(((1, 1, 0),)),
    "s2": Density(((0.1, 11.95, -84.5), (0.2, 6.65, -31.5), (0.3, 0.35, 0))),
    "s3": Density(((0.05, 24.96, -399.2), (0.1, 9.44, -88.8), (0.3, 0.56, 0))),
    "s4": Density(((0.3, 23 / 6, -100 / 9), (1, 0.5, 0))),
    "s5": Density(((0.25, 0, 1), (0.5, -1, 5), (1, 1.5, 0))),
    "b1": Density(((0.5, 0.2, 0.8), (1, -1.4, 4))),
    "b2": Density(((0.3, 4.5, -40 / 3), (0.8, 0.5, 0))),
    "b3": Density(((0.1, 14.5, -134), (0.3, 1.1, 0))),
    "b4": Density(((0.3, 4, -12), (0.9, 0.4, 0), (1, -10.4, 12))),
    "b5": Density(((1, 1, 0),)),
}


def probability_within(centre: Density, extent: Density, low: Floats, high: Floats) -> Floats:
    """Return the probability that a damage lies wholly between each `low` and `high`.

    Between the cuts made here the integrand is a cubic in the extent, so two Gauss-Legendre
    points integrate it exactly.
    """
    low, high = low[:, None], high[:, None]
    own_knots = np.broadcast_to(extent.knots, (len(low), len(extent.knots)))
    cuts = np.hstack([own_knots, high - low, 2 * (centre.knots - low), 2 * (high - centre.knots)])
    cuts = np.sort(np.clip(cuts, 0, extent.knots[-1]), axis=1)
    half = np.diff(cuts, axis=1) / 2
    u = cuts[:, :-1] + half * (1 + np.array([-_GAUSS_POINT, _GAUSS_POINT])[:, None, None])
    fits = np.maximum(centre.cumulative(high - u / 2) - centre.cumulative(low + u / 2), 0)
    return np.asarray((half * extent.at(u) * fits).sum(axis=(0, 2)))
