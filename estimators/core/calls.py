"""A port call, whether it comes from a track, a route or a table."""

from typing import Any, Self

from pydantic import Field

from ecomarpol.estimators.core.estimate import Result
from ecomarpol.estimators.core.ship import Ship
from ecomarpol.gis_layers.geography.ports import Port

MIN_CALL_S = 120
"""A ship must lie still in a port so long for a call. A fast ferry stops for little more."""


class Stay(Result):
    """A part of a call, at one berth or anchorage."""

    is_at_berth: bool = Field(description="If not, at anchor")
    name: str | None = Field(None, description="Of the berth or the anchorage, where it is known")
    arrival_utc: str
    departure_utc: str
    duration_s: float = Field(description="Lying still. Gaps in a log do not count")


class PortCall(Result):
    """A ship's visit to a port. A log's first and last are cut off where the log is."""

    port_id: str
    port_name: str
    country: str | None
    berth: str | None = Field(None, description="The named berth of its longest stay at one")
    anchorage: str | None = Field(None, description="Likewise")
    arrival_utc: str
    departure_utc: str
    stays: list[Stay] = Field(
        default_factory=list, description="Empty where a voyage only began or ended near the port"
    )
    ship_name: str | None = None
    imo: int | None = None
    mmsi: str | None = None

    @classmethod
    def at(cls, port: Port, arrival_utc: str, departure_utc: str, stays: list[Stay]) -> Self:
        places: dict[str, Any] = {
            "berth" if stay.is_at_berth else "anchorage": stay.name
            for stay in sorted(stays, key=lambda stay: stay.duration_s)
            if stay.name
        }
        return cls(
            port_id=port.id,
            port_name=port.shown_name,
            country=port.country,
            arrival_utc=arrival_utc,
            departure_utc=departure_utc,
            stays=stays,
            **places,
        )

    def made_by(self, ship: Ship) -> Self:
        return self.model_copy(update={"ship_name": ship.name, "imo": ship.imo, "mmsi": ship.mmsi})

    @property
    def berth_s(self) -> float:
        return sum(stay.duration_s for stay in self.stays if stay.is_at_berth)
