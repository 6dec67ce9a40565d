"""The footprint of each leg."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from ecomarpol.common.arrays import Floats, Ints, Mask
from ecomarpol.common.units import S_PER_DAY
from ecomarpol.estimators.footprint.along_track.air import AirLegs
from ecomarpol.estimators.footprint.voyage.quantities import QUANTITIES
from ecomarpol.estimators.footprint.whereabouts.permits import Permits, ShipRules
from ecomarpol.estimators.footprint.whereabouts.surroundings import Surroundings
from ecomarpol.gis_layers.tracks.track import Legs


@dataclass(frozen=True, eq=False)
class LegTable:
    """A block of legs, one array element each. Columns are put together on first use."""

    legs: Legs
    is_filled_gap: bool
    _air: AirLegs
    _paint_kg: Floats
    _steady_per_day: Mapping[str, float]
    _scrubbed_mwh: Floats
    _washwater_per_mwh: Mapping[str, float]
    around: Surroundings
    _marpol: ShipRules

    @cached_property
    def permits(self) -> Permits:
        return self._marpol.along(self.around)

    @property
    def phase(self) -> Ints:
        """Indices into `PHASES`."""
        return self._air.phase

    @property
    def in_sox_eca(self) -> Mask:
        """Inside an emission control area whose sulphur limit was in force."""
        return self._air.in_sox_eca

    @cached_property
    def main_load(self) -> Floats:
        """Share of the installed power; zero where the main engine counts as off."""
        return self._air.main_load()

    @cached_property
    def amounts(self) -> Mapping[str, Floats]:
        """By the keys of `QUANTITIES`."""
        days = self.legs.duration_s / S_PER_DAY
        steady = {key: per_day * days for key, per_day in self._steady_per_day.items()}
        washed = {key: each * self._scrubbed_mwh for key, each in self._washwater_per_mwh.items()}
        columns = {**self._air.amounts(), "paint_kg": self._paint_kg, **steady, **washed}
        return {quantity.key: columns[quantity.key] for quantity in QUANTITIES}
