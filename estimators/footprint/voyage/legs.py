"""The footprint of each leg."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

from ecomarpol.common.arrays import Floats, Ints, Mask
from ecomarpol.estimators.footprint.air_legs import AirLegs
from ecomarpol.estimators.footprint.marpol.permits import Permits, ShipRules
from ecomarpol.estimators.footprint.places.surroundings import Surroundings
from ecomarpol.gis_layers.tracks.track import Legs


@dataclass(frozen=True, eq=False)
class LegTable:
    """A block of legs, one array element each. Columns are put together on first use."""

    legs: Legs
    is_filled_gap: bool
    _air: AirLegs
    _amounts: Callable[[], dict[str, Floats]]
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
        """By the key of each load."""
        return self._amounts()
