"""What an estimate of air emissions on a route holds."""

from pydantic import Field
from pydantic.json_schema import SkipJsonSchema

from ecomarpol.common.language import in_readers_language
from ecomarpol.estimators.core.estimate import Result
from ecomarpol.estimators.footprint.air.results import AirResult, Emissions, TimedEmissions
from ecomarpol.estimators.footprint.rules.panel import RulesPanel


class RoutePort(Result):
    name: str
    locode: str | None
    country: str | None
    lon: float
    lat: float
    source: str
    name_el: SkipJsonSchema[str | None] = Field(None, exclude=True)

    @property
    def shown_name(self) -> str:
        return in_readers_language(self.name, self.name_el)


class Stretch(TimedEmissions):
    """A stay at berth, or a part of a passage that is all inside or all outside a sulphur ECA."""

    passage: int = Field(description="It starts from this entry of `ports`")
    is_at_berth: bool
    in_sox_eca: bool
    line: list[tuple[float, float]] = Field(description="Longitude and latitude; one at berth")


class RouteFacts(Result):
    distance_nm: float
    eca_distance_nm: float = Field(description="Inside a sulphur ECA that is in force")
    speed_kn: float = Field(description="At sea")
    departure_date: str
    ports: list[RoutePort] = Field(description="Empty for a distance, as is `stretches`")
    narrows: list[str] = Field(description="The canals and narrow straits that it takes")
    stretches: list[Stretch]


class AtSpeed(Emissions):
    speed_kn: float
    hours: float


class Scenario(AirResult):
    speed_kn: float
    by_speed: list[AtSpeed]
    rules: RulesPanel


class RouteAirResult(AirResult):
    """The last four are given for a route only."""

    route: RouteFacts | None = None
    by_speed: list[AtSpeed] | None = Field(
        None, description="The whole voyage at other speeds, within the main engine's range"
    )
    rules: RulesPanel | None = None
    compare: Scenario | None = Field(None, description="The second scenario, if one was asked for")
