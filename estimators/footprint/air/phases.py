"""What a ship is doing, from its speed and its place: Table 16 of the Study."""

from dataclasses import dataclass
from enum import IntEnum
from functools import cache

import numpy as np

from ecomarpol.common.arrays import Floats, Ints
from ecomarpol.common.language import N_
from ecomarpol.estimators.tables import rows


@dataclass(frozen=True)
class Phase:
    key: str
    label: str
    is_under_way: bool
    """The main engine runs."""


PHASES = (
    Phase("berth", N_("At berth"), is_under_way=False),
    Phase("anchor", N_("At anchor"), is_under_way=False),
    Phase("manoeuvring", N_("Manoeuvring"), is_under_way=True),
    Phase("sea", N_("At sea"), is_under_way=True),
)
PHASE_CODES = {phase.key: code for code, phase in enumerate(PHASES)}
BERTH = PHASE_CODES["berth"]

PORT_NM, TANKER_PORT_NM, COAST_NM = 1.0, 5.0, 5.0


class Zone(IntEnum):
    """A place is in the first that fits. The Study's two coastal zones give the same phases."""

    PORT_LE_1NM = 0
    PORT_1_5NM_TANKER = 1
    COAST_1_5NM = 2
    OPEN_SEA = 3


@cache
def _matrix() -> tuple[Floats, Ints]:
    by_zone = [rows("imo_phase_matrix", zone=zone.name.lower()) for zone in Zone]
    edges_kn = np.array([float(row["sog_up_to_kn"]) for row in by_zone[0][:-1]])
    codes = [[PHASE_CODES[row["phase"]] for row in bands] for bands in by_zone]
    return edges_kn, np.array(codes, np.int8)


def phases_by_zone(speed_kn: Floats) -> Ints:
    """Return the code of the phase that each speed means in each `Zone`, one row a zone."""
    edges_kn, codes = _matrix()
    return codes.take(np.searchsorted(edges_kn, speed_kn), axis=1)
