"""A cleaned track, and the legs that estimators integrate over."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from enum import IntEnum
from typing import Any

import numpy as np

from ecomarpol.common.arrays import Floats, Ints, blocks
from ecomarpol.common.input_files import InputFile
from ecomarpol.common.units import S_PER_H
from ecomarpol.gis_layers.tracks.summary import Gap, Quality, TrackSummary, Vessel

MAX_LISTED_GAPS = 200
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


class LegKind(IntEnum):
    LOGGED = 0
    GAP = 1
    """Unknown time that the ship could have sailed."""
    JUMP = 2
    """A move that no ship could have made."""


@dataclass(frozen=True)
class Legs:
    """Intervals between neighbouring fixes, one array element each."""

    index: Ints
    """Leg `i` runs from fix `i` of its track to fix `i + 1`."""
    start_s: Floats
    duration_s: Floats
    lon: Floats
    """Of the leg's start, as is `lat`."""
    lat: Floats
    speed_kn: Floats
    """Mean speed over ground."""
    speed2_kn2: Floats
    """Mean of the squared speed over ground."""
    water_speed2_kn2: Floats
    """Mean of the squared speed through water; NaN where the log has none."""

    def __len__(self) -> int:
        return len(self.index)

    @property
    def distance_nm(self) -> Floats:
        return self.speed_kn * self.duration_s / S_PER_H


@dataclass(frozen=True, eq=False)
class Track:
    """One vessel's fixes in rising time. There are at least two."""

    time_s: Floats
    """Unix time or, unless `is_dated`, seconds from the midnight before the first fix."""
    lon: Floats
    lat: Floats
    sog_kn: Floats
    """Reported speed over ground; NaN where there is none to trust."""
    leg_kind: Ints
    """A `LegKind` for each leg: one fewer than there are fixes."""
    derived_kn: Floats | None = None
    """Each leg's speed from positions, used where neither end has `sog_kn`."""
    stw_kn: Floats | None = None
    """Speed through water, if the log has any; NaN at fixes without it."""
    is_dated: bool = True
    vessel: Vessel | None = None
    quality: Quality = field(default_factory=Quality)
    files: tuple[InputFile, ...] = ()
    options: dict[str, str | float] = field(default_factory=dict)
    """With `files`, what `read_track` needs to give this track again."""

    def __len__(self) -> int:
        return len(self.time_s)

    def logged_legs(self) -> Iterator[Legs]:
        """Yield the legs that totals count, in blocks, so that memory stays flat."""
        for block in blocks(len(self) - 1):
            index = block.start + np.flatnonzero(self.leg_kind[block] == LegKind.LOGGED)
            if len(index):
                yield self._logged(index)

    def gap_legs(self) -> Legs:
        """Return each gap as a straight line at steady speed: the least the ship can have done."""
        index = np.flatnonzero(self.leg_kind == LegKind.GAP)
        duration_s = self.time_s[index + 1] - self.time_s[index]
        speed_kn = self.straight_nm(index) / duration_s * S_PER_H
        unknown = np.full(len(index), np.nan)
        place = (self.lon[index], self.lat[index])
        return Legs(index, self.time_s[index], duration_s, *place, speed_kn, speed_kn**2, unknown)

    def straight_nm(self, index: Ints) -> Floats:
        """Return the geodesic length of these legs."""
        # Here, so that an estimate without a log does not wait for pyproj.
        from ecomarpol.gis_layers.geography.geodesy import distance_nm

        lon, lat = self.lon, self.lat
        return distance_nm(lon[index], lat[index], lon[index + 1], lat[index + 1])

    def time_text(self, time_s: float) -> str:
        """Write a time in ISO 8601: only the time of day, if the track has no date."""
        moment = _EPOCH + timedelta(milliseconds=round(time_s * 1000))
        text = moment.isoformat(timespec="milliseconds" if moment.microsecond else "seconds")
        return text.removesuffix("+00:00")[0 if self.is_dated else 11 :] + "Z"

    def summary(self) -> TrackSummary:
        """Return the track's totals, and what was done to the log."""
        sums: dict[str, Any] = dict.fromkeys(["covered_s", "distance_nm", "speed2_kn2h"], 0.0)
        water_s = water_kn2h = max_kn = 0.0
        for legs in self.logged_legs():
            hours = legs.duration_s / S_PER_H
            has_water = ~np.isnan(legs.water_speed2_kn2)
            sums["covered_s"] += legs.duration_s.sum()
            sums["distance_nm"] += (legs.speed_kn * hours).sum()
            sums["speed2_kn2h"] += (legs.speed2_kn2 * hours).sum()
            water_s += legs.duration_s[has_water].sum()
            water_kn2h += (legs.water_speed2_kn2 * hours)[has_water].sum()
            max_kn = max(max_kn, legs.speed_kn.max())
        sums["covered_s"] = round(sums["covered_s"], 3)
        unknown = np.flatnonzero(self.leg_kind != LegKind.LOGGED)
        unknown_s = self.time_s[unknown + 1] - self.time_s[unknown]
        return TrackSummary(
            **sums,
            **dict(self.quality),
            fixes=len(self),
            first_utc=self.time_text(self.time_s[0]),
            last_utc=self.time_text(self.time_s[-1]),
            is_dated=self.is_dated,
            duration_s=round(self.time_s[-1] - self.time_s[0], 3),
            max_speed_kn=np.fmax.reduce(self.sog_kn, initial=max_kn),
            water_speed_s=round(water_s, 3),
            water_speed2_kn2h=water_kn2h if water_s else None,
            gap_count=len(unknown),
            gap_s=round(unknown_s.sum(), 3),
            gaps=self._gaps(np.sort(unknown[np.argsort(-unknown_s)[:MAX_LISTED_GAPS]])),
            vessel=self.vessel,
        )

    def _gaps(self, index: Ints) -> list[Gap]:
        return [
            Gap(
                start_utc=self.time_text(self.time_s[leg]),
                duration_s=round(self.time_s[leg + 1] - self.time_s[leg], 3),
                straight_nm=straight_nm,
                is_jump=self.leg_kind[leg] == LegKind.JUMP,
            )
            for leg, straight_nm in zip(index, self.straight_nm(index), strict=True)
        ]

    def _logged(self, index: Ints) -> Legs:
        speed_kn, speed2_kn2 = _mean_and_mean_square(self.sog_kn[index], self.sog_kn[index + 1])
        if self.derived_kn is not None:
            derived_kn, is_derived = self.derived_kn[index], np.isnan(speed_kn)
            speed_kn = np.where(is_derived, derived_kn, speed_kn)
            speed2_kn2 = np.where(is_derived, derived_kn**2, speed2_kn2)
        if self.stw_kn is None:
            water_speed2_kn2: Floats = np.full(len(index), np.nan)
        else:
            _, water_speed2_kn2 = _mean_and_mean_square(self.stw_kn[index], self.stw_kn[index + 1])
        start_s = self.time_s[index]
        duration_s = self.time_s[index + 1] - start_s
        place = (self.lon[index], self.lat[index])
        return Legs(index, start_s, duration_s, *place, speed_kn, speed2_kn2, water_speed2_kn2)


def _mean_and_mean_square(start: Floats, end: Floats) -> tuple[Floats, Floats]:
    """Apply the trapezoid rule. An end without a value takes the other's."""
    start, end = np.where(np.isnan(start), end, start), np.where(np.isnan(end), start, end)
    return (start + end) / 2, (start**2 + end**2) / 2


def time_texts(track: Track, time_s: Any) -> Any:
    """Write ISO 8601 times: only the time of day, if the track has no date."""
    moments = np.rint(time_s * 1000).astype("int64").astype("datetime64[ms]")
    texts = np.strings.replace(np.datetime_as_string(moments, timezone="UTC"), ".000Z", "Z")
    return texts if track.is_dated else np.array([text[11:] for text in texts.tolist()])
