"""`wetted-surface`: the hull's area under water, from its dimensions or its deadweight."""

from collections.abc import Mapping
from functools import partial
from typing import Annotated, Any, Literal

from pydantic import Field, field_validator

from ecomarpol.common.errors import missing_fields, refusal
from ecomarpol.common.language import N_, _
from ecomarpol.common.typed_text import folded
from ecomarpol.estimators.core import typical
from ecomarpol.estimators.core.estimate import Result
from ecomarpol.estimators.core.estimator import Estimator, FromShip, ShipInputs
from ecomarpol.estimators.core.inputs import choice, field
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ship import Ship
from ecomarpol.estimators.core.wording import rounded
from ecomarpol.estimators.methods import hull
from ecomarpol.estimators.tables import table
from ecomarpol.gis_layers.tracks.track import Track

HULL_GROUPS = {
    "bulk_carrier": N_("Bulk carrier"),
    "tanker": N_("Tanker"),
    "gas_carrier": N_("Gas carrier"),
    "container": N_("Container ship"),
    "general_cargo": N_("General cargo ship"),
    "passenger": N_("Passenger ship"),
    "tug": N_("Tug"),
    "fishing": N_("Fishing vessel"),
    "other": N_("Other ship"),
}
_GROUP_OF_TYPE = {row["ship_type"]: row["hull_group"] for row in table("ship_types")}
_DIMENSIONS = ("lpp_m", "lwl_m", "draught_m", "displacement_m3", "displacement_t")
_USUAL_LWL_PER_LPP = (0.9, 1.15)
_USUAL_LENGTH_PER_MEAN_BREADTH = (2, 40)


class WettedSurfaceInputs(ShipInputs):
    lpp_m: Annotated[
        float | None,
        field("Length between perpendiculars", "Lpp.", unit="m", ge=1, le=600),
    ] = None
    lwl_m: Annotated[
        float | None,
        field("Waterline length", "Taken as Lpp unless given.", unit="m", ge=1, le=600),
    ] = None
    draught_m: Annotated[
        float | None,
        field("Draught", "The summer draught, for the painted area.", unit="m", ge=0.05, le=40),
    ] = None
    displacement_m3: Annotated[
        float | None,
        field("Displacement volume", "At that draught.", unit="m³", ge=0.01, le=1e6),
    ] = None
    displacement_t: Annotated[
        float | None,
        field("Displacement in tonnes", "In place of the volume.", unit="t", ge=0.01, le=1e6),
    ] = None
    ship_type: Annotated[
        str | None, choice("Kind of ship", "Each has its own curve.", HULL_GROUPS)
    ] = None
    dwt_t: Annotated[
        float | None,
        field("Deadweight", "Not the gross tonnage.", unit="t", ge=1, le=700_000),
    ] = None

    @classmethod
    def from_ship(cls, given: Mapping[str, Any]) -> FromShip:
        def measured(name: str, ship: Ship, notes: Notes) -> float | None:
            return typical.hull_dimensions(ship, notes).get(name)

        dimensions: FromShip = {
            name: partial(measured, name) for name in ("lpp_m", "draught_m", "displacement_m3")
        }
        if given.keys() & _DIMENSIONS:  # then a guessed displacement might not fit them
            dimensions = {"draught_m": "draught_m"}
        return {"ship_type": "ship_type", "dwt_t": typical.deadweight_t, **dimensions}

    @field_validator("ship_type", mode="before")
    @classmethod
    def _accept_a_ships_own_type(cls, given: object) -> object:
        return _GROUP_OF_TYPE.get(folded(str(given)), given)


class WettedSurfaceResult(Result):
    wetted_area_m2: float = Field(description="The one to carry on, by `method`")
    method: Literal["denny_mumford", "deadweight"]
    denny_mumford_m2: float | None = None
    froude_m2: float | None = None
    schneekluth_bertram_m2: float | None = None
    deadweight_m2: float | None = None


def _from_deadweight(inputs: WettedSurfaceInputs, notes: Notes) -> float | None:
    if inputs.ship_type is None or inputs.dwt_t is None:
        return None
    notes.text("area_from_deadweight")
    return hull.moser_m2(inputs.ship_type, inputs.dwt_t)


def _displacement_m3(inputs: WettedSurfaceInputs, notes: Notes) -> float | None:
    if inputs.displacement_t is None:
        return inputs.displacement_m3
    if inputs.displacement_m3 is not None:
        message = _("Give the displacement as a volume or in tonnes, not both.")
        raise refusal("displacement_t", message)
    return inputs.displacement_t / notes.coefficient("displaced_water_t_m3")


def _from_dimensions(inputs: WettedSurfaceInputs, notes: Notes) -> dict[str, float]:
    lpp_m, draught_m, volume_m3 = inputs.lpp_m, inputs.draught_m, _displacement_m3(inputs, notes)
    if lpp_m is None or draught_m is None or volume_m3 is None:
        needed = {"lpp_m": lpp_m, "draught_m": draught_m, "displacement_m3": volume_m3}
        raise missing_fields(needed, _("Is required to work out the area."))
    if draught_m >= lpp_m:
        raise refusal("draught_m", _("Must be less than the ship's length."))
    lwl_m = notes.given_or("lwl_m", inputs.lwl_m, lpp_m)
    _warn_of_odd_shape(lpp_m, lwl_m, volume_m3 / (lpp_m * draught_m), notes)
    notes.text("denny_mumford")
    return {
        "denny_mumford_m2": hull.denny_mumford_m2(lpp_m, draught_m, volume_m3),
        "froude_m2": hull.froude_m2(
            lpp_m, volume_m3, length_factor=notes.coefficient("froude_length_factor")
        ),
        "schneekluth_bertram_m2": hull.schneekluth_bertram_m2(
            lwl_m, volume_m3, length_factor=notes.coefficient("schneekluth_length_factor")
        ),
    }


def _warn_of_odd_shape(lpp_m: float, lwl_m: float, mean_breadth_m: float, notes: Notes) -> None:
    least, most = _USUAL_LWL_PER_LPP
    if not least <= (ratio := lwl_m / lpp_m) <= most:
        notes.warn(
            _(
                "The waterline length is {ratio} times that between perpendiculars; {least} to "
                "{most} is usual. Check both.",
                ratio=rounded(ratio),
                least=least,
                most=most,
            )
        )
    least, most = _USUAL_LENGTH_PER_MEAN_BREADTH
    if not least <= lpp_m / mean_breadth_m <= most:
        notes.warn(
            _(
                "These figures give a hull {lpp_m} m long a mean breadth under water of "
                "{mean_breadth_m} m. Check the displacement and the draught.",
                lpp_m=rounded(lpp_m),
                mean_breadth_m=rounded(mean_breadth_m),
            )
        )


def _compute(inputs: WettedSurfaceInputs, _log: Track | None, notes: Notes) -> WettedSurfaceResult:
    has_dimensions = any(getattr(inputs, name) for name in _DIMENSIONS)
    deadweight_m2 = _from_deadweight(inputs, notes)
    if deadweight_m2 is None and (inputs.dwt_t or (inputs.ship_type and not has_dimensions)):
        needed = {"ship_type": inputs.ship_type, "dwt_t": inputs.dwt_t}
        raise missing_fields(needed, _("Is required for the area from the deadweight."))
    if deadweight_m2 is not None and not has_dimensions:
        return WettedSurfaceResult(
            wetted_area_m2=deadweight_m2, method="deadweight", deadweight_m2=deadweight_m2
        )
    areas_m2 = _from_dimensions(inputs, notes)
    return WettedSurfaceResult(
        wetted_area_m2=areas_m2["denny_mumford_m2"],
        method="denny_mumford",
        deadweight_m2=deadweight_m2,
        **areas_m2,
    )


WETTED_SURFACE = Estimator(
    name="wetted-surface",
    title="Wetted surface",
    summary="The hull's area under water, by three formulas or from the deadweight.",
    input_model=WettedSurfaceInputs,
    result_model=WettedSurfaceResult,
    compute=_compute,
    example={"lpp_m": 230, "lwl_m": 232.5, "draught_m": 10.8, "displacement_m3": 52030},
)
