"""What a voyage's result says of places and of MARPOL."""

from typing import Literal

from pydantic import Field

from ecomarpol.estimators.core.estimate import Result

CoastBand = Literal["within_3_nm", "from_3_to_12_nm", "beyond_12_nm"]


class Share(Result):
    """A part of the logged voyage."""

    duration_s: float
    distance_nm: float
    totals: dict[str, float]


class AreaShare(Share):
    name: str
    number: int = Field(0, description="Tells apart the areas of one layer, whatever their names")
    layer: str
    layer_title: str
    role: str = Field(description="Of the layer, such as `protected_area` or `regulated_area`")
    first_utc: str
    note: str = ""


class PortShare(Share):
    name: str
    locode: str | None
    first_utc: str
    berth_s: float


class Approach(Result):
    name: str
    layer: str
    layer_title: str
    distance_nm: float = Field(description="To the centre: the area itself may have been entered")
    time_utc: str


class Whereabouts(Result):
    by_distance_to_land: dict[CoastBand, Share] = Field(
        description="From the coast, not the legal baseline. The three add up to the totals"
    )
    within_12_nm: Share = Field(description="The first two of `by_distance_to_land` together")
    ports: list[PortShare] = Field(description="With `outside_ports`, they add up to the totals")
    outside_ports: Share
    areas: list[AreaShare] = Field(description="In the order entered. They may overlap")
    closest_approaches: list[Approach] = Field(
        description="To the protected areas within 25 nm that are known only by their centre"
    )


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
