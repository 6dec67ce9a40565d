"""Stretches of many voyages that the air model can take in one call."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from ecomarpol.common.arrays import Floats, Ints
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.footprint.air.machinery import Kinds, columns_of
from ecomarpol.estimators.footprint.air.phases import (
    PHASES,
    Phase,
    Rules,
    unlocated_sulphur_limit_pct,
)
from ecomarpol.estimators.footprint.fleet.voyage import Voyage
from ecomarpol.estimators.methods.air_emissions import PHASE_CODES

_OPTIONAL = ("manoeuvring_hours", "berth_hours", "eca_percent")


class Intervals(NamedTuple):
    phase: Phase
    rules: Rules
    ships: Ints
    """For each, the place of its row among those that run."""
    hours: Floats
    """On one trip."""
    speed_kn: Floats


def over_distances(
    ships: Ints, voyages: Sequence[Voyage], days: Kinds[str], speed_kn: Floats, notes: Notes
) -> Iterator[Intervals]:
    """Every argument has an element for each row."""
    distance_nm, *optional = np.array(columns_of(voyages, "distance_nm", *_OPTIONAL), float)
    slow_h, berth_h, eca_percent = map(partial(_or_default, notes=notes), _OPTIONAL, optional)
    slow_kn = np.minimum(notes.coefficient("manoeuvring_speed_kn"), speed_kn)
    slow_nm = np.minimum(slow_h * slow_kn, distance_nm)
    phases = {
        "sea": ((distance_nm - slow_nm) / speed_kn, speed_kn),
        "manoeuvring": (slow_nm / slow_kn, slow_kn),
        "berth": (berth_h, np.zeros(len(ships))),
    }
    eca_share = eca_percent / 100
    for in_eca, share in ((False, 1 - eca_share), (True, eca_share)):
        there = np.flatnonzero(share)
        dated = days[there]
        limits = [unlocated_sulphur_limit_pct(day, notes, in_eca=in_eca) for day in dated.values]
        for limit_pct in sorted(set(limits)):
            members = there[(np.array(limits) == limit_pct)[dated.codes]]
            for key, (hours, kn) in phases.items():
                if len(at := members[hours[members] > 0]):
                    phase, rules = PHASES[PHASE_CODES[key]], Rules(limit_pct)
                    yield Intervals(phase, rules, ships[at], hours[at] * share[at], kn[at])


def _or_default(name: str, values: Floats, notes: Notes) -> Floats:
    if (is_unknown := np.isnan(values)).any():
        values[is_unknown] = notes.number(name, None)
    return values
