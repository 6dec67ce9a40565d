"""What a ship is doing: the four phases of the Study."""

from dataclasses import dataclass

from ecomarpol.common.language import N_
from ecomarpol.estimators.methods.air_emissions import (  # SHIM # noqa: F401
    COAST_NM,
    PHASE_CODES,
    PORT_NM,
    TANKER_PORT_NM,
    Zone,
    phases_by_zone,
)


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
BERTH = PHASE_CODES["berth"]
