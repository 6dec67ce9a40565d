"""A tanker as a user describes it (a preset, a design or compartments), and as it is loaded."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Self

from pydantic import model_validator

from ecomarpol.common.errors import FieldError, InvalidFields, InvalidInput
from ecomarpol.common.language import N_, _
from ecomarpol.estimators.core.inputs import Inputs, choice, field
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.wording import rounded
from ecomarpol.estimators.methods.outflow_ship import (
    MAX_TANKS_ACROSS,
    Box,
    Compartment,
    LoadedShip,
    double_hull_spaces,
)
from ecomarpol.estimators.risk.outflow.compartments import MAX_BOXES, CompartmentInput, check_layout
from ecomarpol.estimators.tables import one_row, table

LENGTH = field("Length", "Between perpendiculars.", unit="m", ge=10, le=600)
BREADTH = field("Breadth", "Moulded.", unit="m", ge=2, le=120)
DEPTH = field("Moulded depth", "At side.", unit="m", ge=1, le=60)
DRAUGHT = field("Draught", "At the load line.", unit="m", ge=0.1, le=60)
LIGHT_DRAUGHT = field("Light draught", "Of the empty ship.", unit="m", ge=0, le=60)
FUEL_DENSITY = field(
    "Fuel density", "1, unless the ship is restricted to less.", unit="t/m³", ge=0.3, le=1.2
)
BOTH_SIDES = field("Average both sides", "IMO asks for it if the tanks are not symmetric.")

MAX_TANKS_ALONG = 20
PRESETS = {row["preset"]: row["label"] for row in table("tanker_presets")}
_DIMENSIONS = ("L", "B", "D", "draught")
_LAYOUT = ("double_side_m", "double_bottom_m", "tanks_along", "tanks_across")
_CARGO_BLOCK = ("cargo_aft_pct", "cargo_fore_pct")
_MIN_TANK_M = 0.5
_MIN_SKIN_M = 0.01

_USUAL_OIL_T_M3 = (0.65, 1.1)

_STATED_OIL_MARGIN = 1.1
_STATED_CARGO_MARGIN = 1.25


class HullInputs(Inputs):
    """`Inputs` knows names in lower case only; the main dimensions go by their capitals."""

    @model_validator(mode="before")
    @classmethod
    def _capitals(cls, data: Any) -> Any:
        if not isinstance(data, Mapping):
            return data
        tidy: dict[str, Any] = {}
        for given_name, value in data.items():
            capital = str(given_name).strip().upper()
            if capital not in ("L", "B", "D"):
                tidy[given_name] = value
            elif capital in tidy:
                raise ValueError(_("Has {name} twice, in different spellings.", name=capital))
            elif value is not None and str(value).strip():
                tidy[capital] = value
        return tidy


class Tanker(HullInputs):
    """Fields given beside a preset replace the preset's."""

    preset: Annotated[
        str | None, choice("Tanker", "Generic double hulls; none is a real ship.", PRESETS)
    ] = None
    L: Annotated[float | None, LENGTH] = None
    B: Annotated[float | None, BREADTH] = None
    D: Annotated[float | None, DEPTH] = None
    draught: Annotated[float | None, DRAUGHT] = None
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
            elif 0 < known[name] < _MIN_SKIN_M:
                yield FieldError(
                    name, _("Must be 0, or at least {least_skin_m} m.", least_skin_m=_MIN_SKIN_M)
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
        "double_side_m": known["B"] / 2 - _MIN_TANK_M,
        "double_bottom_m": known["D"] - _MIN_TANK_M,
    }


def loaded_ship(tanker: Tanker, notes: Notes) -> LoadedShip:
    known = tanker.particulars()
    if tanker.preset:
        notes.assume("tanker_preset", PRESETS[tanker.preset])
    compartments = compartments_of(tanker, notes)
    oil_m3 = sum(one.oil_m3 for one in compartments)
    deadweight_t, oil_t_m3 = known.get("deadweight"), known.get("rho_cargo")
    if deadweight_t is None:
        oil_t_m3 = notes.number("rho_cargo", oil_t_m3)
        deadweight_t = notes.assume("deadweight", oil_t_m3 * oil_m3)
    elif oil_t_m3 is None:
        nominal = {
            "status": "confirmed",
            "source": N_("MARPOL Annex I, 23.4.4: deadweight / cargo"),
        }
        oil_t_m3 = notes.assume("rho_cargo", deadweight_t / oil_m3, nominal)
    ship = LoadedShip(
        length_m=known["L"],
        breadth_m=known["B"],
        depth_m=known["D"],
        draught_m=known["draught"],
        deadweight_t=deadweight_t,
        sea_t_m3=notes.number("rho_sea", known.get("rho_sea")),
        oil_t_m3=oil_t_m3,
        overpressure_kpa=notes.number("overpressure_kpa", known.get("overpressure_kpa")),
        compartments=compartments,
    )
    most_t = ship.length_m * ship.breadth_m * ship.depth_m * ship.sea_t_m3
    if deadweight_t > most_t:
        message = _(
            "Would sink this hull, which displaces under {most_t} t at its deck.",
            most_t=rounded(most_t),
        )
        raise InvalidInput(message, field="ship.deadweight")
    return ship


def compartments_of(tanker: Tanker, notes: Notes) -> tuple[Compartment, ...]:
    if tanker.compartments:
        return tuple(_compartment(one, notes) for one in tanker.compartments)
    known, filling = tanker.particulars(), notes.coefficient("tank_filling")
    aft_pct, fore_pct = (notes.number(name, known.get(name)) for name in _CARGO_BLOCK)
    spaces = double_hull_spaces(
        (known["L"], known["B"], known["D"]),
        (known["L"] * (aft_pct / 100), known["L"] * (fore_pct / 100)),
        double_side_m=known["double_side_m"],
        double_bottom_m=known["double_bottom_m"],
        tanks_along=int(known["tanks_along"]),
        tanks_across=int(known["tanks_across"]),
    )
    return tuple(
        Compartment(name, boxes, _permeability(holds_oil, notes), filling * holds_oil)
        for name, boxes, holds_oil in spaces
    )


def _compartment(given: CompartmentInput, notes: Notes) -> Compartment:
    permeability = given.permeability or _permeability(given.filling > 0, notes)
    boxes = tuple(Box(*box) for box in given.boxes)
    made = Compartment(given.name, boxes, permeability, given.filling, given.oil_m3)
    if made.oil_m3 > _STATED_OIL_MARGIN * made.boxed_oil_m3:
        notes.warn(
            _(
                "{name} is said to hold {oil_m3} m³, but its boxes hold only {boxed_oil_m3} m³.",
                name=made.name,
                oil_m3=rounded(made.oil_m3),
                boxed_oil_m3=rounded(made.boxed_oil_m3),
            )
        )
    return made


def _permeability(holds_oil: bool, notes: Notes) -> float:
    return notes.coefficient("tank_permeability" if holds_oil else "ballast_permeability")


def warn_of_density(ship: LoadedShip, notes: Notes) -> None:
    """Warn of a cargo that the hull cannot float, or that does not match its tanks."""
    cargo_t = ship.oil_t_m3 * ship.oil_m3
    box_t = ship.length_m * ship.breadth_m * ship.draught_m * ship.sea_t_m3
    if max(ship.deadweight_t, cargo_t) > box_t:
        notes.warn(
            _(
                "At this draught the hull displaces under {box_t} t, so it cannot carry "
                "{load_t} t. Check the draught and the load.",
                box_t=rounded(box_t),
                load_t=rounded(max(ship.deadweight_t, cargo_t)),
            )
        )
    if max(cargo_t / ship.deadweight_t, ship.deadweight_t / cargo_t) > _STATED_CARGO_MARGIN:
        notes.warn(
            _(
                "At the given density the tanks hold {cargo_t} t, which does not match the "
                "deadweight of {deadweight_t} t.",
                cargo_t=rounded(cargo_t),
                deadweight_t=rounded(ship.deadweight_t),
            )
        )
    if not _USUAL_OIL_T_M3[0] <= ship.oil_t_m3 <= _USUAL_OIL_T_M3[1]:
        notes.warn(
            _(
                "The cargo's density comes to {oil_t_m3} t/m³, which is unlike oil. Check the "
                "deadweight against the {oil_m3} m³ in the tanks.",
                oil_t_m3=rounded(ship.oil_t_m3),
                oil_m3=rounded(ship.oil_m3),
            )
        )
