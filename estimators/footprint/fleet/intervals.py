"""Stretches of many voyages that the air model can take in one call."""

from typing import NamedTuple

from ecomarpol.common.arrays import Floats, Ints
from ecomarpol.estimators.footprint.air.phases import Phase
from ecomarpol.estimators.footprint.air.rules import Rules


class Intervals(NamedTuple):
    phase: Phase
    rules: Rules
    ships: Ints
    """For each, the place of its row among those that run."""
    hours: Floats
    """On one trip."""
    speed_kn: Floats
