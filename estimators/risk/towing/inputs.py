"""What a user may tell of a tow. Each group of fields yields its own figures."""

from typing import Annotated, Self

from pydantic import model_validator

from ecomarpol.common.errors import refusal
from ecomarpol.common.language import N_, _
from ecomarpol.estimators.core.inputs import Inputs, choice, field, refuse_both
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.methods.tow_resistance import VISCOSITY_M2_S
from ecomarpol.estimators.tables import one_row, table

SHIP_TYPES = {row["ship_type"]: row["label"] for row in table("tow_ship_types")}
CAUSES = {
    "collision": N_("Collision"),
    "grounding": N_("Grounding"),
    "hull_machinery": N_("Hull or machinery"),
}
ZONES = dict(
    sorted(((r["zone_id"], r["name"]) for r in table("casualty_zones")), key=lambda z: z[1])
)
DIMENSIONS = ("length_m", "beam_m", "draught_m")
_ALTERNATIVES = (
    ("block_coefficient", "displacement_t"),
    ("wind_ms", "beaufort"),
    ("distance_nmi", "hours"),
)
_WORDS_OF_ASSUMPTIONS = (
    *(N_("casualty class"), N_("general_cargo"), N_("tanker"), N_("passenger"), N_("other")),
    *(N_("wind shape"), N_("cargo_ship"), N_("tanker_ballast"), N_("open"), N_("nozzle")),
)
_Number = float | None
_Choice = str | None


class Tow(Inputs):
    length_m: Annotated[
        _Number, field("Length", "Between perpendiculars.", unit="m", ge=1, le=600)
    ] = None
    beam_m: Annotated[_Number, field("Beam", "At its widest.", unit="m", ge=0.5, le=200)] = None
    draught_m: Annotated[
        _Number, field("Draught", "Mean, at departure.", unit="m", ge=0.05, le=150)
    ] = None
    ship_type: Annotated[
        _Choice, choice("Ship type", "For the chance of a tow. Any ship unless given.", SHIP_TYPES)
    ] = None

    hull: Annotated[
        str,
        choice(
            "Form of the hull",
            "Sets the defaults for waves, wind area and propellers.",
            {"ship": "Ship", "barge": "Barge or pontoon"},
        ),
    ] = "ship"
    block_coefficient: Annotated[
        _Number, field("Block coefficient", "0.75 unless given.", ge=0.1, le=1)
    ] = None
    displacement_t: Annotated[
        _Number,
        field("Displacement", "In place of the block coefficient.", unit="t", ge=0.1, le=2e6),
    ] = None
    wetted_surface_m2: Annotated[
        _Number,
        field("Wetted surface", "From the dimensions unless given.", unit="m²", ge=0.1, le=3e5),
    ] = None
    roughness: Annotated[
        _Number, field("Roughness", "Share of friction: 0.05 if rough, 0.1 if fouled.", ge=0, le=1)
    ] = None
    appendage: Annotated[
        _Number, field("Appendages", "Share of friction. 0.07 unless given.", ge=0, le=1)
    ] = None
    propellers: Annotated[
        int | None, field("Stopped propellers", "One for a ship unless given.", ge=0, le=8)
    ] = None
    propeller_diameter_m: Annotated[
        _Number,
        field("Propeller diameter", "From the draught unless given.", unit="m", ge=0, le=15),
    ] = None
    friction_formula: Annotated[
        _Choice,
        choice(
            "Friction formula",
            "ITTC unless given. Froude's gives about a third more.",
            {"ittc": "ITTC 1957", "froude": "Froude"},
        ),
    ] = None
    front_area_m2: Annotated[
        _Number,
        field("Area facing the wind", "From the beam unless given.", unit="m²", ge=0, le=5e4),
    ] = None
    side_area_m2: Annotated[
        _Number,
        field("Side area", "Above water; for a wind at an angle.", unit="m²", ge=0.1, le=1e5),
    ] = None
    shape_coefficient: Annotated[
        _Number, field("Shape coefficient", "Of the wind area: 0.5 to 1.25.", ge=0.1, le=3)
    ] = None
    height_coefficient: Annotated[
        _Number, field("Height coefficient", "1 up to 15 m high, 1.1 to 30 m.", ge=0.5, le=3)
    ] = None
    wave_coefficient: Annotated[
        _Number, field("Wave reflection", "0.2 for ships, 0.31 to 0.45 for barges.", ge=0, le=1)
    ] = None

    speed_kn: Annotated[
        _Number, field("Towing speed", "5 unless given.", unit="kn", ge=0, le=30)
    ] = None
    wind_ms: Annotated[
        _Number, field("Wind", "In transit. 10 unless given.", unit="m/s", ge=0, le=80)
    ] = None
    beaufort: Annotated[
        _Number, field("Beaufort number", "In place of the wind's speed.", ge=0, le=12)
    ] = None
    angle_deg: Annotated[
        _Number,
        field("Wind off the bow", "Apparent. From ahead unless given.", unit="°", ge=0, le=180),
    ] = None
    hs_m: Annotated[
        _Number,
        field("Significant wave height", "From the wind unless given.", unit="m", ge=0, le=25),
    ] = None
    current_ms: Annotated[
        _Number, field("Head current", "In transit. None unless given.", unit="m/s", ge=0, le=10)
    ] = None
    depth_m: Annotated[
        _Number, field("Least depth", "For the shallow-water check.", unit="m", ge=0.1, le=11_000)
    ] = None
    water_temperature_c: Annotated[
        _Choice,
        choice("Sea temperature", "15 °C unless given.", {c: f"{c} °C" for c in VISCOSITY_M2_S}),
    ] = None

    bollard_pull_t: Annotated[
        _Number,
        field(
            "Pull of your tug",
            "Certified and continuous; sizes the gear.",
            unit="t",
            ge=0.1,
            le=600,
        ),
    ] = None
    power_hp: Annotated[
        _Number,
        field("Power of your tug", "Hire is charged on it, if given.", unit="bhp", ge=1, le=1e5),
    ] = None
    efficiency: Annotated[
        _Number, field("Efficiency of the tug", "In a seaway. 0.75 unless given.", ge=0.05, le=1)
    ] = None
    line_mbl_t: Annotated[
        _Number,
        field("Breaking load of your towline", "Sets its least length.", unit="t", ge=0.1, le=5000),
    ] = None
    design_load: Annotated[
        _Number,
        field("Load on a padeye", "In any unit. The tow's resistance unless given.", ge=0, le=1e9),
    ] = None

    distance_nmi: Annotated[
        _Number, field("Distance", "800 unless given.", unit="nmi", ge=0, le=30_000)
    ] = None
    hours: Annotated[
        _Number, field("Duration", "In place of the distance.", unit="h", ge=0, le=2e4)
    ] = None
    billing: Annotated[
        _Choice,
        choice(
            "Billing",
            "Whole days unless given.",
            {"whole_days": "Whole days", "pro_rata": "By the hour"},
        ),
    ] = None
    hire_on: Annotated[
        str,
        choice(
            "Charge hire on",
            "Unless your tug's power is given.",
            {"required_power": "The quick formula’s power", "sample_tug": "The sample tug's power"},
        ),
    ] = "required_power"
    cause: Annotated[_Choice, choice("Cause of the casualty", "Any unless given.", CAUSES)] = None
    zone_id: Annotated[_Choice, choice("Sea region", "The world unless given.", ZONES)] = None

    @model_validator(mode="after")
    def _refuse_contradictions(self) -> Self:
        refuse_both(self, *_ALTERNATIVES)
        if self.cause and self.zone_id:
            raise refusal(
                "zone_id", _("Give a cause or a region, not both: tows were counted by each apart.")
            )
        if self.depth_m and self.draught_m and self.depth_m <= self.draught_m:
            message = _("Must be more than the draught, {draught_m:g} m.", draught_m=self.draught_m)
            raise refusal("depth_m", message)
        if self.tells("angle_deg") and not self.tells("side_area_m2"):
            raise refusal("side_area_m2", _("Is required for a wind at an angle."))
        return self

    def tells(self, *names: str) -> bool:
        """Return whether any of these fields is given."""
        return any(getattr(self, name) is not None for name in names)

    def speed_or_usual_kn(self, notes: Notes) -> float:
        return notes.number("tow_speed_kn", self.speed_kn)

    def tabled_as(self, column: str, notes: Notes) -> str:
        """Return the ship's `casualty_class` or `wind_shape`, listing it if it is only near."""
        named = self.ship_type or "all"
        nearest = one_row("tow_ship_types", ship_type=named)[column]
        return named if nearest == named else notes.assume(f"tow_class.{column}", nearest)
