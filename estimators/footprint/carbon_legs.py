"""The carbon rules along a track, a block of legs at a time."""

from datetime import UTC, datetime

from ecomarpol.common.language import _
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ship import Ship
from ecomarpol.estimators.footprint.air.totals import AirResult
from ecomarpol.estimators.footprint.air_legs import AirLegs
from ecomarpol.estimators.footprint.carbon_rules import RulesPanel, panel_of_air
from ecomarpol.estimators.footprint.places.calls import PortCalls
from ecomarpol.gis_layers.tracks.track import Legs, Track


class CarbonAlongTrack:
    def __init__(self, track: Track, ship: Ship, calls: PortCalls, notes: Notes) -> None:
        self._track, self._ship, self._calls, self._notes = track, ship, calls, notes

    def add(self, legs: Legs, air: AirLegs) -> None:
        """Take each block of logged legs, after `calls` has."""

    def panel(self, air: AirResult) -> RulesPanel:
        if self._track.is_dated:
            first, last = (datetime.fromtimestamp(s, UTC).year for s in self._track.time_s[[0, -1]])
        else:
            first = last = datetime.fromisoformat(self._notes.text("rules_date")).year
        panel = panel_of_air(self._ship, air, first, self._calls.scope(air), self._notes)
        if last != first:
            panel.cautions.append(
                _(
                    "The log runs into {last}, but all of it is counted in {first}.",
                    last=last,
                    first=first,
                )
            )
        return panel
