"""A tanker as a user describes it: a generic preset, a design, or its compartments."""

from collections.abc import Iterator
from typing import Annotated, Any, Self

from pydantic import model_validator

from ecomarpol.common.errors import FieldError, InvalidFields
from ecomarpol.common.language import _
from ecomarpol.estimators.core.inputs import choice, field
from ecomarpol.estimators.risk.outflow import fields
from ecomarpol.estimators.risk.outflow.compartments import MAX_BOXES, CompartmentInput, check_layout
from ecomarpol.estimators.risk.outflow.design import MAX_TANKS_ACROSS
from ecomarpol.estimators.tables import one_row, table

MAX_TANKS_ALONG = 20
PRESETS = {row["preset"]: row["label"] for row in table("tanker_presets")}
_DIMENSIONS = ("L", "B", "D", "draught")
_LAYOUT = ("double_side_m", "double_bottom_m", "tanks_along", "tanks_across")
_CARGO_BLOCK = ("cargo_aft_pct", "cargo_fore_pct")
_LEAST_TANK_M = 0.5
_LEAST_SKIN_M = 0.01


class Tanker(fields.HullInputs):
    """Fields given beside a preset replace the preset's."""

    preset: Annotated[
        str | None, choice("Tanker", "Generic double hulls; none is a real ship.", PRESETS)
    ] = None
    L: Annotated[float | None, fields.LENGTH] = None
    B: Annotated[float | None, fields.BREADTH] = None
    D: Annotated[float | None, fields.DEPTH] = None
    draught: Annotated[float | None, fields.DRAUGHT] = None
    deadweight: Annotated[
        float | None, field("Deadweight", "At the load line.", unit="t", ge=10, le=1_000_000)
    ] = None
    double_side_m: Annotated[
        float | None, field("Double side", "Its width; 0 for a single side.", unit="m", ge=0, le=30)
    ] = None
    double_bottom_m: Annotated[
        float | None,
        field("Double bottom", "Its height; 0 for a single bottom.", unit="m", ge=0, le=30),
    ] = None
    tanks_along: Annotated[
        int | None, field("Tanks along", "Of equal length.", ge=1, le=MAX_TANKS_ALONG)
    ] = None
    tanks_across: Annotated[
        int | None, field("Tanks across", "Of equal breadth.", ge=1, le=MAX_TANKS_ACROSS)
    ] = None
    cargo_aft_pct: Annotated[
        float | None,
        field("Cargo starts at", "From the aft perpendicular.", unit="% of length", ge=0, le=90),
    ] = None
    cargo_fore_pct: Annotated[
        float | None,
        field("Cargo ends at", "From the aft perpendicular.", unit="% of length", ge=10, le=100),
    ] = None
    rho_cargo: Annotated[
        float | None,
        field(
            "Cargo density",
            "Deadweight over cargo volume, unless given.",
            unit="t/m³",
            ge=0.3,
            le=2,
        ),
    ] = None
    rho_sea: Annotated[
        float | None, field("Water density", "1 in a river.", unit="t/m³", ge=0.95, le=1.3)
    ] = None
    overpressure_kpa: Annotated[
        float | None,
        field("Gas overpressure", "5 with inert gas, 0 without.", unit="kPa", ge=0, le=100),
    ] = None
    compartments: Annotated[
        list[CompartmentInput] | None,
        field(
            "Compartments",
            "In place of a double side, a double bottom and counts of tanks.",
            max_length=MAX_BOXES,
        ),
    ] = None

    def particulars(self) -> dict[str, Any]:
        """Return the numbers that were given, and the preset's for the rest."""
        given = self.model_dump(exclude_none=True, exclude={"preset", "compartments"})
        return (preset_particulars(self.preset) if self.preset else {}) | given

    def changes_preset(self) -> bool:
        return self.preset is not None and self.particulars() != preset_particulars(self.preset)

    @model_validator(mode="after")
    def _make_a_ship(self) -> Self:
        known = self.particulars()
        if errors := list(self._missing_or_spare(known)) or list(self._misfits(known)):
            raise InvalidFields(errors)
        if self.compartments:
            check_layout(self.compartments, (known["L"], known["B"], known["D"]), "compartments")
        return self

    def _missing_or_spare(self, known: dict[str, Any]) -> Iterator[FieldError]:
        if self.compartments == []:
            yield FieldError(
                "compartments", _("Needs at least one compartment, or a table of them.")
            )
            return
        if not known and not self.compartments:
            yield FieldError("preset", _("Choose a generic tanker, or give your own dimensions."))
            return
        for name in _DIMENSIONS if self.compartments else (*_DIMENSIONS, *_LAYOUT):
            if name not in known:
                yield FieldError(name, _("Is required."))
        for name in ("preset", *_LAYOUT, *_CARGO_BLOCK) if self.compartments else ():
            if getattr(self, name) is not None:
                yield FieldError(name, _("Cannot be given together with compartments."))

    def _misfits(self, known: dict[str, Any]) -> Iterator[FieldError]:
        if known["draught"] > known["D"]:
            yield FieldError(
                "draught", _("Must be at most the depth, {depth_m:g} m.", depth_m=known["D"])
            )
        if self.compartments:
            return
        for name, most_m in widest_spacings_m(known).items():
            if known[name] > most_m:
                yield FieldError(
                    name,
                    _("Leaves no room for cargo. It may be {most_m:g} m at most.", most_m=most_m),
                )
            elif 0 < known[name] < _LEAST_SKIN_M:
                yield FieldError(
                    name, _("Must be 0, or at least {least_skin_m} m.", least_skin_m=_LEAST_SKIN_M)
                )
        aft_pct, fore_pct = (
            known.get(name, float(one_row("coefficients", name=name)["value"]))
            for name in _CARGO_BLOCK
        )
        if fore_pct < aft_pct + 5:
            message = _(
                "Must be at least 5 more than where the cargo starts, {aft_pct:g}%.",
                aft_pct=aft_pct,
            )
            yield FieldError("cargo_fore_pct", message)


def preset_particulars(preset: str) -> dict[str, float]:
    row = one_row("tanker_presets", preset=preset)
    return {name: float(cell) for name, cell in row.items() if name not in ("preset", "label")}


def widest_spacings_m(known: dict[str, Any]) -> dict[str, float]:
    """Return the double side and the double bottom that would just leave room for cargo."""
    return {
        "double_side_m": known["B"] / 2 - _LEAST_TANK_M,
        "double_bottom_m": known["D"] - _LEAST_TANK_M,
    }
