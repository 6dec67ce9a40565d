"""Nitrogen and phosphorus in grey water, sewage and food waste."""

from collections.abc import Mapping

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
_RELEASED = (
    "Modelled release: what treatment leaves and, on a track, the tanks let out"  # untranslated
)
_KEPT = "Kept on board, landed or removed by treatment; null in older results"  # untranslated


class GreyWaterResult(RangedResult):
    RANGED = (
        *("nitrogen_generated_g", "nitrogen_after_treatment_g"),
        *("phosphorus_generated_g", "phosphorus_after_treatment_g"),
        *("nitrogen_kept_g", "phosphorus_kept_g", "volume_l", "released_l", "kept_l"),
    )

    persons: float
    nitrogen_generated_g_day: dict[str, float] = Field(description=_BY_STREAM)
    nitrogen_generated_g: dict[str, float] = Field(description=_BY_STREAM)
    nitrogen_after_treatment_g: float = Field(description=_RELEASED)
    nitrogen_kept_g: float | None = Field(None, description=_KEPT)
    phosphorus_generated_g_day: dict[str, float] = Field(description=_BY_STREAM)
    phosphorus_generated_g: dict[str, float] = Field(description=_BY_STREAM)
    phosphorus_after_treatment_g: float = Field(description=_RELEASED)
    phosphorus_kept_g: float | None = Field(None, description=_KEPT)
    volume_l: dict[str, float] = Field(description="Generated, by `grey_water` and `sewage`")
    released_l: dict[str, float] = Field(default_factory=dict, description="Of `volume_l`")
    kept_l: dict[str, float] = Field(default_factory=dict, description="The rest of `volume_l`")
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
    let_out: Mapping[str, float] | None = None,
) -> GreyWaterResult:
    group = notes.text("ship_group", ship_group)
    persons = _persons(group, crew, passenger_capacity, occupancy_percent, notes)
    treatment = notes.text("sewage_treatment", sewage_treatment)
    shares = {stream: let_out[stream] if let_out else 1.0 for stream in _STREAMS}
    if treatment == "landed":
        shares["sewage"] = 0
    loads: dict[str, object] = {}
    for nutrient in ("nitrogen", "phosphorus"):
        g_day = _times(persons, _per_person(group, nutrient, "g_day", notes))
        g_day["total"] = sum(g_day.values())
        generated_g = _times(days, g_day)
        has_removal = treatment == "nutrient_removal_plant"
        removed = notes.coefficient(f"{nutrient}_removed") if has_removal else 0
        released_g = nutrient_to_sea_g(
            **{f"{stream}_g": generated_g[stream] * shares[stream] for stream in _STREAMS},
            removed_from_sewage=removed,
        )
        loads |= {
            f"{nutrient}_generated_g_day": g_day,
            f"{nutrient}_generated_g": generated_g,
            f"{nutrient}_after_treatment_g": released_g,
            f"{nutrient}_kept_g": sum(generated_g[one] * (1 - shares[one]) for one in _STREAMS)
            + generated_g["sewage"] * shares["sewage"] * removed,
        }
    volume_l = _times(persons * days, _per_person(group, "volume", "l_day", notes))
    loads["released_l"] = {one: litres * shares[one] for one, litres in volume_l.items()}
    loads["kept_l"] = {one: litres * (1 - shares[one]) for one, litres in volume_l.items()}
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


def _nutrient(name: str, label: str, former_label: str) -> Load:
    figures = {"produced": f"{name}_generated_g.total", "kept": f"{name}_kept_g"}
    figures |= {"figure": f"{name}_after_treatment_g", "former_label": former_label}
    return Load(f"{name}_g", label, "g", name, "sea", **figures)


def _water(name: str, label: str, former_label: str) -> Load:
    figures = {"produced": f"volume_l.{name}", "kept": f"kept_l.{name}"}
    figures |= {"figure": f"released_l.{name}", "former_label": former_label}
    return Load(f"{name}_l", label, "L", name, "sea", **figures)


SOURCE = Source(
    name="grey-water",
    title=N_("Grey water, sewage, food waste"),
    loads=(
        _nutrient("nitrogen", N_("Nitrogen, modelled release"), N_("Nitrogen after treatment")),
        _nutrient(
            "phosphorus", N_("Phosphorus, modelled release"), N_("Phosphorus after treatment")
        ),
        _water("grey_water", N_("Grey water, modelled release"), N_("Grey water generated")),
        _water("sewage", N_("Sewage, modelled release"), N_("Sewage generated")),
    ),
    estimate=of_ship(nutrient_loads, FROM_SHIP),
    group=N_("Grey water and sewage"),
    rank=4,
    streams=_STREAMS,
)
