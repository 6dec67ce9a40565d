"""The voyage of a single estimator: a duration, a route, a log, or a short track in the request."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, TypeVar

import numpy as np
from pydantic import BeforeValidator

from ecomarpol import gis_layers
from ecomarpol.common.errors import InvalidInput, refusal
from ecomarpol.common.language import _
from ecomarpol.common.typed_text import read_number
from ecomarpol.common.units import H_PER_DAY, S_PER_DAY
from ecomarpol.estimators.core.estimator import (
    LogInputs,
    ShipInputs,
    check_plan,
    covered_s,
    is_planned,
)
from ecomarpol.estimators.core.inputs import field
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ranges import RangedResult, with_ranges
from ecomarpol.estimators.core.ship import Ship
from ecomarpol.estimators.footprint.routes.description import Route
from ecomarpol.gis_layers.tracks.options import DEFAULT_MAX_GAP_S
from ecomarpol.gis_layers.tracks.track import LegKind, Track

if TYPE_CHECKING:
    from ecomarpol.estimators.footprint.marpol.tanks import Tanks

R = TypeVar("R", bound=RangedResult)
_MIN_ROUTE_KN, _MAX_ROUTE_KN = 1, 80
_MAX_ENTRIES, _MAX_S, _MAX_KN = 100_000, 1e10, 100
_MIN_STEP_S = 1e-6


class VoyageInputs(LogInputs, ShipInputs):
    PLAN: ClassVar[tuple[str, ...]] = ("duration_h",)
    """The fields that a plan without a route needs, its duration last."""
    DURATION_PER_DAY: ClassVar[float] = H_PER_DAY

    speed_kn: Annotated[
        float | None,
        field("Speed", "Optional. It gives only the load per mile.", unit="kn", ge=0, le=100),
    ] = None
    route: Route | None = None

    def sailed(self, log: Track | None, notes: Notes) -> Track | None:
        """Return the log, or else the route as a track, or None for a plain duration."""
        if log is not None:
            names = list(dict.fromkeys(["speed_kn", *self.PLAN, "route"]))
            check_plan(self, names, log, notes)
            return log
        if self.route is None:
            check_plan(self, list(self.PLAN), None, notes)
            if self.days(None, notes) * S_PER_DAY < 1:
                raise InvalidInput(_("Must be a second or longer."), field=self.PLAN[-1])
            return None
        if getattr(self, self.PLAN[-1]) is not None:
            raise InvalidInput(_("Give either a duration or a route."), field=self.PLAN[-1])
        from ecomarpol.estimators.footprint.routes.plan import route_track  # slow to import

        return route_track(self._with_speed(self.route), self.ship, notes)

    def days(self, track: Track | None, notes: Notes) -> float:
        """Return how long a steady discharge goes on, given what `sailed` returned."""
        if track is None:
            return float(getattr(self, self.PLAN[-1])) / self.DURATION_PER_DAY
        return covered_s(track, notes) / S_PER_DAY

    def estimated(self, estimate: Callable[..., R], log: Track | None, notes: Notes) -> R:
        """Return a steady discharge, given a function of days, notes and `FROM_SHIP`'s fields."""
        days = self.days(self.sailed(log, notes), notes)
        given = {name: getattr(self, name) for name in self.FROM_SHIP}
        return with_ranges(partial(estimate, days, **given), notes)

    def _with_speed(self, route: Route) -> Route:
        speed_kn = route.speed_kn or self.speed_kn
        if self.speed_kn not in (None, speed_kn):
            raise InvalidInput(_("Differs from the route's speed. Give one."), field="speed_kn")
        if speed_kn is None and self.ship:
            return route
        if not _MIN_ROUTE_KN <= (speed_kn or 0) <= _MAX_ROUTE_KN:
            message = _(
                "A route needs a speed, from {least} to {most} kn.",
                least=_MIN_ROUTE_KN,
                most=_MAX_ROUTE_KN,
            )
            raise InvalidInput(message, field="route.speed_kn")
        return route.model_copy(update={"speed_kn": speed_kn})


class TankInputs(VoyageInputs):
    """For a discharge that a ship holds on board wherever it may not let it out."""

    SOURCE_NAME: ClassVar[str]
    OF_TANKS: ClassVar[tuple[str, ...]] = ()
    """The fields that bear only on where a tank may be emptied."""

    def fittings(self) -> dict[str, Any]:
        """Return the fields of a ship that these inputs replace."""
        raise NotImplementedError

    def tanks(self, track: Track | None, notes: Notes) -> "Tanks | None":
        """Return None for a duration or a bare distance, which tell of no place."""
        is_distance = self.route and self.route.distance_nm is not None
        if track is None or np.isnan(track.lon[0]) or (is_distance and is_planned(track)):
            return None
        # The maps are slow to import.
        from ecomarpol.estimators.footprint.marpol.permits import ShipRules
        from ecomarpol.estimators.footprint.marpol.tanks import Tanks
        from ecomarpol.estimators.footprint.places.dry_land import warn_of_dry_land
        from ecomarpol.estimators.footprint.places.surroundings import TrackSurroundings
        from ecomarpol.estimators.methods.marpol import AUTO_STOP_FROM_GT

        warn_of_dry_land(track, notes)
        # A ship of unknown size gets the rules of a large one.
        ship = self.ship or Ship(ship_type="ferry_ropax", size=AUTO_STOP_FROM_GT)
        ship = ship.model_copy(update=self.fittings())
        rules = ShipRules(ship, notes, is_dated=track.is_dated, only=self.SOURCE_NAME)
        return Tanks(rules, map(TrackSurroundings(track).of, track.logged_legs()))

    def particulars(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self.FROM_SHIP if name not in self.OF_TANKS}

    def estimated(self, estimate: Callable[..., R], log: Track | None, notes: Notes) -> R:
        track = self.sailed(log, notes)
        days, tanks = self.days(track, notes), self.tanks(track, notes)
        let_out = tanks.shares_let_out() if tanks else None
        return with_ranges(partial(estimate, days, **self.particulars(), let_out=let_out), notes)


def _is_pair(given: object) -> bool:
    return isinstance(given, list | tuple) and len(given) == 2


def _read_profile(given: object) -> list[list[float]]:
    if not isinstance(given, list | tuple) or not all(map(_is_pair, given)):
        raise ValueError(_("Must be a list of pairs: seconds, then knots."))
    profile = [[read_number(time), read_number(speed, most=_MAX_KN)] for time, speed in given]
    if not all(0 <= time_s <= _MAX_S and 0 <= kn <= _MAX_KN for time_s, kn in profile):
        raise ValueError(
            _(
                "Times must be from 0 to {most_s:g} s, and speeds 0 to {most_kn} kn.",
                most_s=_MAX_S,
                most_kn=_MAX_KN,
            )
        )
    if (np.diff([time_s for time_s, _kn in profile]) < _MIN_STEP_S).any():
        raise ValueError(_("Times must rise from each pair to the next."))
    return profile


class InlineTrack(LogInputs):
    """For estimators that need speeds but no positions."""

    track_s_kn: Annotated[
        list[list[float]] | None,
        field("Speeds", "Pairs of seconds and knots.", min_length=2, max_length=_MAX_ENTRIES),
        BeforeValidator(_read_profile),
    ] = None
    nmea: Annotated[
        list[str] | None,
        field("NMEA sentences", "The lines of a short log.", max_length=_MAX_ENTRIES),
    ] = None

    def track_unless(self, log: Track | None, notes: Notes) -> Track | None:
        """Return the first that there is of the log, `nmea` and `track_s_kn`."""
        sources = {_("the log"): log, "nmea": self.nmea, "track_s_kn": self.track_s_kn}
        given = [name for name, source in sources.items() if source is not None]
        if len(given) > 1:
            used, *unused = given
            others = (
                _("{first} or {last}", first=unused[0], last=unused[1])
                if len(unused) > 1
                else unused[0]
            )
            notes.warn(
                _("The speeds come from {used}, not from {others}.", used=used, others=others)
            )
        max_gap_s = self.max_gap_s or DEFAULT_MAX_GAP_S
        if log is None and self.nmea is not None:
            log = track_of_sentences(self.nmea, max_gap_s)
            notes.warn(*log.quality.warnings)
        if log is None and self.track_s_kn is not None:
            log = _from_speeds(self.track_s_kn, max_gap_s)
        return log


def track_of_sentences(sentences: list[str], max_gap_s: float) -> Track:
    with TemporaryDirectory() as folder:
        path = Path(folder) / "nmea"
        path.write_text("\n".join([*sentences, ""]), encoding="utf-8", errors="replace")
        try:
            return gis_layers.read_track(path, max_gap_s=max_gap_s)
        except InvalidInput as error:
            raise refusal("nmea", str(error)) from None


def _from_speeds(profile: list[list[float]], max_gap_s: float) -> Track:
    time_s, speed_kn = np.array(profile).T
    leg_kind = np.where(np.diff(time_s) > max_gap_s, LegKind.GAP, LegKind.LOGGED)
    nowhere = np.full(len(time_s), np.nan)
    return Track(time_s, nowhere, nowhere, speed_kn, leg_kind, is_dated=False)
