"""How much of a track's time its log covers."""

import numpy as np

from ecomarpol.common.language import _
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.gis_layers.tracks.track import LegKind, Track


def covered_s(track: Track, notes: Notes) -> float:
    """Return the logged time, which includes time at rest."""
    unknown = np.flatnonzero(track.leg_kind != LegKind.LOGGED)
    if len(unknown) == len(track.leg_kind):
        if not track.quality.lines_read:  # the reader says so itself
            notes.warn(
                _(
                    "No two fixes are close enough in time to count as logged, so every total is "
                    "zero. Raise the gap limit."
                )
            )
        return 0
    unknown_s = (track.time_s[unknown + 1] - track.time_s[unknown]).sum()
    return round(float(track.time_s[-1] - track.time_s[0] - unknown_s), 3)
