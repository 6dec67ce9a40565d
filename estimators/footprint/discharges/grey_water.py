"""Nitrogen and phosphorus in grey water, sewage and food waste."""

from pydantic import Field

from ecomarpol.common.language import N_, _
from ecomarpol.common.units import H_PER_DAY
from ecomarpol.estimators.core import typical
from ecomarpol.estimators.core.estimator import FromShip
from ecomarpol.estimators.core.loads import Load, Source, of_ship
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ranges import RangedResult
from ecomarpol.estimators.methods.discharges import nutrient_to_sea_g, persons_on_board
from ecomarpol.estimators.tables import one_row, rows

_STREAMS = ("grey_water", "sewage", "food_waste")
FROM_SHIP: FromShip = {
    "ship_group": lambda ship, _notes: ship.type_row["people_group"],
    "passenger_capacity": typical.passenger_capacity,
    "crew": typical.crew,
    "occupancy_percent": "occupancy_percent",
    "sewage_treatment": "sewage_treatment",
}
_BY_STREAM = "By `grey_water`, `sewage`, `food_waste` and `total`"  # untranslated


class GreyWaterResult(RangedResult):
    RANGED = (
        *("nitrogen_generated_g", "nitrogen_after_treatment_g"),
        *("phosphorus_generated_g", "phosphorus_after_treatment_g"),
        "volume_l",
    )

    persons: float
    nitrogen_generated_g_day: dict[str, float] = Field(description=_BY_STREAM)
    nitrogen_generated_g: dict[str, float] = Field(description=_BY_STREAM)
    nitrogen_after_treatment_g: float
    phosphorus_generated_g_day: dict[str, float] = Field(description=_BY_STREAM)
    phosphorus_generated_g: dict[str, float] = Field(description=_BY_STREAM)
    phosphorus_after_treatment_g: float
    volume_l: dict[str, float] = Field(description="Generated, by `grey_water` and `sewage`")
    duration_h: float


def nutrient_loads(
    days: float,
    notes: Notes,
    *,
    ship_group: str | None,
    crew: float,
    passenger_capacity: float | None,
    occupancy_percent: float | None,
    sewage_treatment: str | None,
) -> GreyWaterResult:
    group = notes.text("ship_group", ship_group)
    persons = _persons(group, crew, passenger_capacity, occupancy_percent, notes)
    treatment = notes.text("sewage_treatment", sewage_treatment)
    loads: dict[str, object] = {}
    for nutrient in ("nitrogen", "phosphorus"):
        g_day = _times(persons, _per_person(group, nutrient, "g_day", notes))
        g_day["total"] = sum(g_day.values())
        generated_g = _times(days, g_day)
        removed = _removed(nutrient, treatment, notes)
        loads |= {
            f"{nutrient}_generated_g_day": g_day,
            f"{nutrient}_generated_g": generated_g,
            f"{nutrient}_after_treatment_g": nutrient_to_sea_g(
                **{f"{stream}_g": generated_g[stream] for stream in _STREAMS},
                removed_from_sewage=removed,
            ),
        }
    volume_l = _times(persons * days, _per_person(group, "volume", "l_day", notes))
    return GreyWaterResult(persons=persons, volume_l=volume_l, duration_h=days * H_PER_DAY, **loads)


def _persons(
    group: str, crew: float, capacity: float | None, occupancy_percent: float | None, notes: Notes
) -> float:
    if capacity is None and (group in ("ferry", "cruise") or occupancy_percent):
        notes.warn(_("No passenger capacity was given, so only the crew is counted."))
    if not capacity:
        return crew
    typical = float(one_row("occupancy", ship_group=group)["occupancy_percent"])
    occupancy = notes.given_or("occupancy_percent", occupancy_percent, typical)
    if 0 < occupancy <= 1:
        notes.warn(
            _(
                "The occupancy is {occupancy:g}%. For a ship that is half full, give 50.",
                occupancy=occupancy,
            )
        )
    return persons_on_board(crew, capacity, occupancy)


def _per_person(group: str, quantity: str, unit: str, notes: Notes) -> dict[str, float]:
    return {
        row["stream"]: notes.coefficient(f"{quantity}_{unit}.{row['stream']}", row["value"], row)
        for row in rows("per_person", ship_group=group, quantity=quantity)
    }


def _times(factor: float, by_stream: dict[str, float]) -> dict[str, float]:
    return {stream: factor * amount for stream, amount in by_stream.items()}


def _removed(nutrient: str, treatment: str, notes: Notes) -> float:
    if treatment == "nutrient_removal_plant":
        return notes.coefficient(f"{nutrient}_removed")
    return 1 if treatment == "landed" else 0


SOURCE = Source(
    name="grey-water",
    title=N_("Grey water, sewage, food waste"),
    loads=(
        Load("nitrogen_g", N_("Nitrogen"), "g", "nitrogen", figure="nitrogen_after_treatment_g"),
        Load(
            "phosphorus_g",
            N_("Phosphorus"),
            "g",
            "phosphorus",
            figure="phosphorus_after_treatment_g",
        ),
        Load(
            "grey_water_l",
            N_("Grey water generated"),
            "L",
            "grey_water",
            figure="volume_l.grey_water",
        ),
        Load("sewage_l", N_("Sewage generated"), "L", "sewage", figure="volume_l.sewage"),
    ),
    estimate=of_ship(nutrient_loads, FROM_SHIP),
    group=N_("Grey water and sewage"),
    rank=4,
)
