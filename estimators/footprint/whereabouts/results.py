"""What a voyage's result says of places and of MARPOL."""

from pydantic import Field

from ecomarpol.estimators.core.estimate import Result
from ecomarpol.estimators.footprint.places.shares import AreaShare as AreaShare  # SHIM
from ecomarpol.estimators.footprint.places.shares import PlaceShares
from ecomarpol.estimators.footprint.places.shares import Share as Share  # SHIM

Whereabouts = PlaceShares  # SHIM


class RuleTime(Result):
    rule_id: str
    citation: str
    terms: str
    permitted_s: float
    not_permitted_s: float


class Period(Result):
    start_utc: str
    end_utc: str
    duration_s: float


class HoldingTank(Result):
    produced_l: float
    released_l: float
    left_on_board_l: float
    peak_held_l: float = Field(description="The holding tank needed")


class StreamPermits(Result):
    label: str
    treatment: str
    permitted_s: float
    marginal_s: float = Field(description="Of `permitted_s`, within 1 nm of the limit")
    not_permitted_s: float
    longest_hold_s: float
    rules: list[RuleTime]
    period_count: int
    periods: list[Period] = Field(description="The 100 longest in which it was permitted")
    holding: HoldingTank | None = Field(description="Null for food waste, which has no volume")


class MarpolResult(Result):
    """Where a discharge would have been permitted. It does not tell whether one was made."""

    streams: dict[str, StreamPermits]
    cautions: list[str]
