"""What the three procedures answer. The names are the publications' symbols."""

from pydantic import ConfigDict, Field

from ecomarpol.estimators.core.estimate import Result


class Space(Result):
    name: str
    boxes: list[list[float]]
    oil_m3: float
    mean_m3: float = Field(description="Its part of the mean outflow")
    share: float = Field(description="Of the mean outflow; over both sides of a symmetric ship")


class Outflow(Result):
    method: str
    particulars: dict[str, float] = Field(description="The ship's numbers, a preset's included")
    compartments: list[Space]
    C_m3: float = Field(description="All the oil in the tanks")
    OM: float = Field(description="Mean outflow, as a share of C")
    mean_m3: float
    mean_t: float
    oil_t_m3: float
    passes: bool


class DamageStatistics(Result):
    P0: float
    mean_m3: float
    extreme_m3: float = Field(description="The mean of the worst tenth")


class TideStatistics(DamageStatistics):
    fall_m: float
    weight: float


class ReferenceHull(Result):
    P0: float
    OM: float
    OE: float


class Group(Result):
    compartments: list[str]
    p: float
    outflow_m3: list[float] = Field(description="One for side damage; one for each tide otherwise")


class GroupLists(Result):
    tide_falls_m: list[float]
    side: list[Group] = Field(description="Struck from starboard")
    side_port: list[Group] = Field(description="Empty, unless both sides are averaged")
    bottom: list[Group]


class Curve(Result):
    outflow_m3: list[float]
    probability: list[float] = Field(description="Of losing more than this")


class GuidelinesResult(Outflow):
    """At concept level: survivability is not assessed. It passes if E is 1 or more."""

    edition: str
    P0: float = Field(description="Probability of no outflow, given a holed hull")
    OE: float = Field(description="Mean of the worst tenth of outflows, as a share of C")
    E: float = Field(description="Pollution prevention index")
    reference: ReferenceHull
    side: DamageStatistics
    bottom: DamageStatistics
    bottom_by_tide: list[TideStatistics]
    exceedance: dict[str, Curve] = Field(description="For `side`, `bottom` and `all` damage")
    groups: GroupLists


class TankResult(Result):
    model_config = ConfigDict(serialize_by_alias=True)

    oil_m3: float
    PS: float = Field(description="Probability of being holed from the side")
    PB: float = Field(description="Probability of being holed from the bottom")
    OB_0_m3: float
    OB_low_tide_m3: float = Field(serialization_alias="OB_2.5_m3")
    CDB: float = Field(description="The share of OB that is not captured")


class RegulationResult(Outflow):
    model_config = ConfigDict(serialize_by_alias=True)

    OMS_m3: float
    OMB_0_m3: float
    OMB_low_tide_m3: float = Field(serialization_alias="OMB_2.5_m3")
    OMB_m3: float
    OM_limit: float
    faults: list[str] = Field(description="Why it does not pass")


class CargoTank(TankResult):
    length_m: float
    length_limit_m: float | None = Field(description="Only under 5,000 t deadweight")


class Regulation23Result(RegulationResult):
    tanks: dict[str, CargoTank]
    outflow_limit_applies: bool = Field(description="If not, the tanks' lengths decide")


class FuelTank(TankResult):
    is_exempt: bool = Field(description="A small tank, which counts only in C")
    above_bottom_m: float
    from_side_m: float
    w_m: float = Field(description="The side clearance that it needs")


class Regulation12AResult(RegulationResult):
    tanks: dict[str, FuelTank]
    dp_m: float = Field(description="Partial draught")
    h_m: float = Field(description="The bottom clearance that tanks need")
    applies: bool = Field(description="From 600 m³ of fuel")
    passes_by_clearance: bool
    passes_by_outflow: bool
