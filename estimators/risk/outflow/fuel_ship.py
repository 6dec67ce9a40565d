"""Any ship with its fuel tanks, as a user describes it for regulation 12A."""

from typing import Annotated, Self

from pydantic import model_validator

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import _
from ecomarpol.estimators.core.inputs import field
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.risk.outflow import fields
from ecomarpol.estimators.risk.outflow.compartments import (
    MAX_BOXES,
    MAX_NAME_LENGTH,
    Boxes,
    CompartmentInput,
    check_layout,
)
from ecomarpol.estimators.risk.outflow.options import Options
from ecomarpol.estimators.risk.outflow.tanker import Tanker


class FuelShip(fields.HullInputs):
    L: Annotated[float, fields.LENGTH]
    B: Annotated[float, fields.BREADTH]
    D: Annotated[float, fields.DEPTH]
    light_draught: Annotated[float, fields.LIGHT_DRAUGHT]
    load_line_draught: Annotated[float, fields.DRAUGHT]
    tanks: Annotated[
        dict[str, Boxes],
        field(
            "Fuel tanks",
            "By name, a box or a list of boxes: x0, x1, y0, y1, z0, z1.",
            min_length=1,
            max_length=MAX_BOXES,
        ),
    ]
    rho_fuel: Annotated[float | None, fields.FUEL_DENSITY] = None
    permeability: Annotated[
        float | None, field("Permeability", "Of the tanks; 0.99 unless given.", ge=0.01, le=1)
    ] = None
    filling: Annotated[
        float | None, field("Filling", "Of the tanks; 0.98 unless given.", ge=0.01, le=1)
    ] = None
    both_sides: Annotated[bool | None, fields.BOTH_SIDES] = None

    @model_validator(mode="after")
    def _make_a_ship(self) -> Self:
        if self.load_line_draught > self.D:
            message = _("Must be at most the depth, {depth_m:g} m.", depth_m=self.D)
            raise InvalidInput(message, field="load_line_draught")
        check_light_draught(self.light_draught, self.load_line_draught, "light_draught")
        if not all(name.strip() and len(name) <= MAX_NAME_LENGTH for name in self.tanks):
            message = _(
                "Each needs a name of 1 to {max_name_length} characters.",
                max_name_length=MAX_NAME_LENGTH,
            )
            raise InvalidInput(message, field="tanks")
        check_layout(self._compartments(1), (self.L, self.B, self.D), "tanks")
        return self

    def _compartments(self, filling: float) -> list[CompartmentInput]:
        return [
            CompartmentInput(
                name=name, boxes=boxes, filling=filling, permeability=self.permeability
            )
            for name, boxes in self.tanks.items()
        ]

    def as_request(self, notes: Notes) -> tuple[Tanker, Options]:
        """Return the same ship in the form that `oil-outflow` takes."""
        tanks = self._compartments(self.filling or notes.coefficient("tank_filling"))
        return (
            Tanker(
                L=self.L, B=self.B, D=self.D, draught=self.load_line_draught, compartments=tanks
            ),
            Options(
                light_draught=self.light_draught, rho_fuel=self.rho_fuel, both_sides=self.both_sides
            ),
        )


def check_light_draught(light_m: float, load_line_m: float, field: str) -> None:
    if light_m > load_line_m:
        raise InvalidInput(
            _("Must be at most the load-line draught, {load_line_m:g} m.", load_line_m=load_line_m),
            field=field,
        )
