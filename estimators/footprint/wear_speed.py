"""The speed that wears a hull's paint: over ground, through water, or from a site's currents."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from ecomarpol.common.arrays import Floats, Ints
from ecomarpol.common.language import _
from ecomarpol.common.units import M_S_PER_KN, S_PER_DAY
from ecomarpol.estimators.core.estimator import is_planned
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.gis_layers.currents.field import CurrentField, Vectors
from ecomarpol.gis_layers.currents.store import current_fields
from ecomarpol.gis_layers.geography.geodesy import wrapped
from ecomarpol.gis_layers.tracks.track import Legs, Track

_COURSE_REACH_S = 15  # fixes a second apart are too coarsely rounded to give a course
_UNDER_WAY_KN = 3
_MAX_SPEED_RATIO = 2


@dataclass(frozen=True)
class CurrentsAlong:
    """The current on each leg of a track, from the finest field that has one there and then."""

    track: Track
    vectors_kn: Vectors
    """East + north × i, by leg; NaN where no field covers it. Empty if none has its dates."""
    covered_share: float = 0
    """Of the logged time."""
    titles_used: tuple[str, ...] = ()

    @classmethod
    def of(cls, track: Track) -> "CurrentsAlong":
        fields = _fields_for(track)
        vectors_kn = np.full(len(track) - 1 if fields else 0, np.nan, np.complex64)
        titles: dict[str, None] = {}
        logged_s = covered_s = 0.0
        for legs in track.logged_legs() if fields else ():
            for currents in fields:
                index = legs.index[np.isnan(vectors_kn[legs.index])]
                vectors_kn[index] = _at_middles_kn(currents, track, index)
                if not np.isnan(vectors_kn[index]).all():
                    titles[currents.title or currents.id] = None
            logged_s += legs.duration_s.sum()
            covered_s += legs.duration_s[~np.isnan(vectors_kn[legs.index])].sum()
        return cls(track, vectors_kn, covered_s / (logged_s or 1), tuple(titles))

    def water_speed2_kn2(self, legs: Legs) -> Floats:
        """Return the mean of |ground velocity − current|², or NaN where the current is unknown."""
        track, current = self.track, self.vectors_kn[legs.index]
        first = np.searchsorted(track.time_s, legs.start_s - _COURSE_REACH_S)
        end_s = track.time_s[legs.index + 1]
        last = np.searchsorted(track.time_s, end_s + _COURSE_REACH_S, "right") - 1
        east = _eastwards_deg(track, first, last) * np.cos(np.radians(legs.lat))
        way = east + 1j * (track.lat[last] - track.lat[first])
        astern_kn = (current * way.conj()).real / np.maximum(np.abs(way), 1e-12)
        speed2_kn2 = legs.speed2_kn2 - 2 * legs.speed_kn * astern_kn + np.abs(current) ** 2
        return np.maximum(speed2_kn2, 0)


def _fields_for(track: Track) -> list[CurrentField]:
    if not track.is_dated or is_planned(track):
        return []
    spans = ((one, *_span_s(one)) for one in current_fields().values() if not one.is_bundled)
    fields = [one for one, a_s, b_s in spans if a_s <= track.time_s[-1] and track.time_s[0] <= b_s]
    return sorted(fields, key=lambda one: one.lat_step)


def _span_s(currents: CurrentField) -> tuple[float, float]:
    """A field of one moment is taken as the mean of its UTC day."""
    first_s, last_s = currents.times[[0, -1]].astype("datetime64[s]").astype(float)
    if len(currents.times) > 1:
        return first_s, last_s
    midnight_s = first_s // S_PER_DAY * S_PER_DAY
    return midnight_s, midnight_s + S_PER_DAY


def _eastwards_deg(track: Track, first: Ints, last: Ints) -> Floats:
    return wrapped(track.lon[last] - track.lon[first])


def _at_middles_kn(currents: CurrentField, track: Track, index: Ints) -> Vectors:
    lon = track.lon[index] + _eastwards_deg(track, index, index + 1) / 2
    lat, time_s = ((one[index] + one[index + 1]) / 2 for one in (track.lat, track.time_s))
    first_s, last_s = _span_s(currents)
    time = (time_s * 1000).astype("datetime64[ms]")
    east, north = currents.velocity(lon, lat, time, hold=len(currents.times) == 1)
    is_in_time = (first_s <= time_s) & (time_s <= last_s)
    return np.where(is_in_time, (east + 1j * north) / M_S_PER_KN, np.nan).astype(np.complex64)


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
    if is_trusted and not 1 / _MAX_SPEED_RATIO < (ratio := _speed_ratio(track)) < _MAX_SPEED_RATIO:
        is_trusted = wanted == "water"
        fault = _(
            "The logged speed through water is {ratio:.2g} times the speed over ground, which "
            "points to a fouled or faulty sensor.",
            ratio=ratio,
        )
        remedy = _("Paint erosion follows the speed over ground.")
        notes.warn(fault if is_trusted else f"{fault} {remedy}")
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
