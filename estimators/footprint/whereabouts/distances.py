"""Where a path passes given distances from the coast or a port, from few look-ups."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ecomarpol.common.arrays import Floats, Mask
from ecomarpol.estimators.footprint.whereabouts.path import Path, read
from ecomarpol.gis_layers.geography.land import cell_of

_COARSE_NM = 1.0
_FINE_STEPS = 8
_MOST_FINE_MARKS = 1 << 18


@dataclass(frozen=True)
class Profile:
    """A distance measured at marks along a path, and taken to change evenly between them."""

    path: Path
    marks: Floats
    distance_nm: Floats

    @classmethod
    def measure(
        cls,
        path: Path,
        distance_nm: Callable[[Floats, Floats], Floats],
        limits_nm: Sequence[float],
    ) -> "Profile":
        """Measure each mile, and then finely wherever a limit may be passed.

        A distance changes no faster than the ship moves, which rules most of the miles out.
        """
        marks = path.marks(_COARSE_NM)
        lon, lat = read(path.lon, marks), read(path.lat, marks)
        coarse_nm = distance_nm(lon, lat)
        off_nm = np.abs(coarse_nm - np.array(limits_nm)[:, None])
        may_pass: Mask = off_nm[:, :-1] + off_nm[:, 1:] < np.diff(read(path.run_nm, marks))
        if not len(doubtful := np.flatnonzero(may_pass.any(axis=0))):
            return cls(path, marks, coarse_nm)

        steps = min(_FINE_STEPS, max(_MOST_FINE_MARKS // len(doubtful), 2))
        at, share = np.repeat(doubtful, steps - 1), np.tile(np.arange(1, steps), len(doubtful))
        fine = path.between(marks[at], marks[at + 1], share / steps)
        # The coast is indexed for the cells that a call touches, so touch the same ones again.
        afloat = np.flatnonzero(coarse_nm)
        again = afloat[np.unique(cell_of(lon[afloat], lat[afloat]), return_index=True)[1]]
        asked = np.r_[fine, marks[again]]
        fine_nm = distance_nm(read(path.lon, asked), read(path.lat, asked))[: len(fine)]
        return cls(path, np.insert(marks, at + 1, fine), np.insert(coarse_nm, at + 1, fine_nm))

    @property
    def positions(self) -> Floats:
        return read(self.path.position, self.marks)

    def crossings(self, *limits_nm: float) -> Floats:
        """Return the positions at which the distance passes any of the limits."""
        beyond_nm = self.distance_nm - np.array(limits_nm)[:, None]
        limit, at = np.nonzero(np.diff(beyond_nm > 0))
        share = beyond_nm[limit, at] / (beyond_nm[limit, at] - beyond_nm[limit, at + 1])
        marks = self.path.between(self.marks[at], self.marks[at + 1], share)
        return read(self.path.position, marks)

    def at(self, position: Floats) -> Floats:
        path = self.path
        before = np.searchsorted(self.positions, position, side="right") - 1
        before = np.minimum(before, len(self.marks) - 2)
        first_nm, last_nm = (read(path.run_nm, self.marks[before + n]) for n in (0, 1))
        gone_nm = np.interp(position, path.position, path.run_nm) - first_nm
        share = np.clip(gone_nm / np.maximum(last_nm - first_nm, 1e-12), 0, 1)
        return read(self.distance_nm, before + share)
