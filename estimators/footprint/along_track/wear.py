"""The speed that wears a hull's paint along a track."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from ecomarpol.common.arrays import Floats
from ecomarpol.common.language import _
from ecomarpol.common.units import M_S_PER_KN
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.footprint.along_track.through_currents import CurrentsAlong
from ecomarpol.gis_layers.tracks.track import Legs, Track

_UNDER_WAY_KN = 3
_MOST_SPEED_RATIO = 2


@dataclass(frozen=True)
class WearSpeed:
    """Legs without a speed through water of the chosen kind follow the speed over ground."""

    kind: Literal["ground", "water", "currents"] = "ground"
    currents: CurrentsAlong | None = None

    def water_speed2_kn2(self, legs: Legs) -> Floats:
        if self.currents:
            return self.currents.water_speed2_kn2(legs)
        return legs.water_speed2_kn2 if self.kind == "water" else np.full(len(legs), np.nan)

    def integrals_m2_s(self, legs: Legs) -> Floats:
        """Return each leg's squared speed times its duration."""
        water_kn2 = self.water_speed2_kn2(legs)
        speed2_kn2 = np.where(np.isnan(water_kn2), legs.speed2_kn2, water_kn2)
        return speed2_kn2 * legs.duration_s * M_S_PER_KN**2


def wear_speed(track: Track, wanted: str | None, notes: Notes) -> WearSpeed:
    """Choose the speed. Currents are used only when asked for, and offered where they would do."""
    if wanted == "currents":
        return _through_currents(track, notes)
    if _trusts_water_speed(track, wanted, notes):
        return WearSpeed("water")
    if wanted != "ground" and (share := CurrentsAlong.of(track).covered_share):
        notes.warn(
            _(
                "Imported currents cover {percent:.3g}% of this log's time. For a speed through "
                "water worked out from them, set “Speed that wears the paint” to “Through water, "
                "from currents”.",
                percent=share * 100,
            )
        )
    return WearSpeed()


def _through_currents(track: Track, notes: Notes) -> WearSpeed:
    currents = CurrentsAlong.of(track)
    if not currents.covered_share:
        notes.warn(
            _(
                "No imported currents cover a log of this place and time, so erosion follows the "
                "speed over ground."
            )
        )
        return WearSpeed()
    notes.warn(
        _(
            "Erosion follows the speed through water worked out from imported currents ({fields}) "
            "for {percent:.3g}% of the log's time, and the speed over ground for any other part.",
            fields=", ".join(currents.titles_used),
            percent=currents.covered_share * 100,
        )
    )
    return WearSpeed("currents", currents)


def _trusts_water_speed(track: Track, wanted: str | None, notes: Notes) -> bool:
    """Prefer speed through water, unless it is so far off that its sensor must have failed."""
    if wanted == "ground":
        return False
    is_trusted = track.stw_kn is not None
    if (
        is_trusted
        and not 1 / _MOST_SPEED_RATIO < (ratio := _speed_ratio(track)) < _MOST_SPEED_RATIO
    ):
        is_trusted = wanted == "water"
        doubt = _(
            "The logged speed through water is {ratio:.2g} times the speed over ground, which "
            "points to a fouled or faulty sensor.",
            ratio=ratio,
        )
        remedy = _("Paint erosion follows the speed over ground.")
        notes.warn(doubt if is_trusted else f"{doubt} {remedy}")
    if wanted is None:
        notes.assume("erosion_speed", "water" if is_trusted else "ground")
    elif not is_trusted:
        notes.warn(
            _("The log has no speed through water, so erosion follows the speed over ground.")
        )
    return is_trusted


def _speed_ratio(track: Track) -> float:
    """Return water over ground speed, as root mean squares over the legs that can tell."""
    water = ground = 0.0
    for legs in track.logged_legs():
        tells = (legs.speed_kn > _UNDER_WAY_KN) & ~np.isnan(legs.water_speed2_kn2)
        water += (legs.water_speed2_kn2 * legs.duration_s)[tells].sum()
        ground += (legs.speed2_kn2 * legs.duration_s)[tells].sum()
    return (water / ground) ** 0.5 if ground else 1
