"""A ship, described once for every estimator, with the types and engines that it may have."""

import re
from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import Field, field_validator, model_validator

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import N_, _
from ecomarpol.common.typed_text import quoted
from ecomarpol.estimators.core import fields
from ecomarpol.estimators.core.coefficients import Overrides
from ecomarpol.estimators.core.inputs import Inputs, choice, field
from ecomarpol.estimators.core.ship_classes import (
    ENGINES,
    FUELS,
    engine_class,
    fuel_code,
    fuels_for,
    ship_type,
    ship_types,
    size_class,
    type_row,
)
from ecomarpol.estimators.tables import Row

_SHIP, _ENGINES, _HULL = N_("Ship"), fields.ENGINES_AND_FUEL, fields.HULL_AND_PAINT
_IDENTITY = N_("Identity and tonnage")
TONNAGE_OF_UNIT = {"gt": "gross_tonnage", "dwt": "deadweight_t"}
ABATEMENT = {
    "scrubber_open": N_("Open-loop scrubber"),
    "scrubber_closed": N_("Closed-loop scrubber"),
    "scr": N_("Selective catalytic reduction (SCR)"),
    "egr": N_("Exhaust gas recirculation (EGR)"),
    "shore_power": N_("Shore power at berth"),
}
_SCRUBBERS = {measure for measure in ABATEMENT if measure.startswith("scrubber")}
EXEMPTION_FIELDS = tuple(
    f"{name}_exemption"
    for name in (
        "ets_island",
        "fueleu_island",
        "outermost",
        "public_service",
        "transhipment",
        "scottish_ferry",
    )
)
_WORDS_OF_TRUTH = {"true": "yes", "1": "yes", "false": "no", "0": "no"}
_MIN_DRAUGHT_RATIO, _MAX_DRAUGHT_RATIO = 0.1, 1.5


def _sulphur(title: str) -> Any:
    text = N_("By mass, from the bunker delivery note.")
    return field(title, text, unit="%", group=_ENGINES, ge=0, le=5)


def _metres(title: str, description: str, most: float) -> Any:
    return field(title, description, unit="m", group=_HULL, ge=0.1, le=most)


def _exemption(title: str, description: str) -> Any:
    labels = {"yes": N_("Yes"), "no": N_("No")}
    return choice(title, description, labels, group=N_("Exemptions from the carbon rules"))


def imo_number(text: str) -> int:
    """Read 9398682 also as IMO 9398682 or 9.398.682. Return 0 for anything else."""
    groups = re.fullmatch(r"\D*(\d)([\s,.']?)(\d{3})\2(\d{3})(?:[.,]0+)?", text.strip())
    return int("".join(groups.group(1, 3, 4))) if groups else 0


def mmsi_digits(text: str) -> str:
    """Read 241000001 also as 241 000 001 or 241000001.0. Return nothing for anything else."""
    groups = re.fullmatch(r"'?0*(\d{3})([\s,.']?)(\d{3})\2(\d{3})(?:[.,]0+)?", text.strip())
    return "".join(groups.group(1, 3, 4)) if groups else ""


class Ship(Inputs):
    """What is not given is estimated, and listed with the result."""

    name: Annotated[
        str | None, field("Name", "Only for your own reference.", group=_SHIP, max_length=200)
    ] = None
    ship_type: Annotated[
        str,
        choice(
            "Ship type",
            "One of the types of the Fourth IMO GHG Study.",
            {kind.id: kind.label for kind in ship_types()},
            group=_SHIP,
        ),
    ]
    size: Annotated[
        float,
        field(
            "Size", "In the unit of the ship type: DWT, GT, TEU or m³.", group=_SHIP, ge=0.1, le=1e6
        ),
    ]

    imo: Annotated[
        int | None, field("IMO number", "Seven digits.", group=_IDENTITY, ge=10**6, le=10**7 - 1)
    ] = None
    mmsi: Annotated[
        str | None, field("MMSI", "The nine digits that its AIS sends.", group=_IDENTITY)
    ] = None
    gross_tonnage: Annotated[
        float | None,
        field(
            "Gross tonnage",
            "For the carbon rules and MARPOL, where the size is not in GT.",
            unit="GT",
            group=_IDENTITY,
            ge=1,
            le=1e6,
        ),
    ] = None
    deadweight_t: Annotated[
        float | None,
        field(
            "Deadweight",
            "For the CII and the hull's area, where the size is not in DWT.",
            unit="t",
            group=_IDENTITY,
            ge=1,
            le=1e6,
        ),
    ] = None
    build_year: Annotated[
        int | None,
        field("Build year", "Sets consumption and the NOx tier.", group=_ENGINES, ge=1850, le=2100),
    ] = None
    main_kw: Annotated[float | None, fields.MAIN_POWER] = None
    design_speed_kn: Annotated[
        float | None,
        field(
            "Design speed",
            "The input that matters most: 5% too low gives 17% more power.",
            unit="kn",
            group=_ENGINES,
            ge=1,
            le=80,
        ),
    ] = None
    main_rpm: Annotated[
        float | None,
        field(
            "Main engine speed",
            "Rated speed. It sets the engine class and the NOx limit.",
            unit="rpm",
            group=_ENGINES,
            ge=10,
            le=20_000,
        ),
    ] = None
    engine: Annotated[
        str | None,
        choice(
            "Main engine class", "Needed for turbines and gas engines.", ENGINES, group=_ENGINES
        ),
    ] = None
    main_fuel: Annotated[
        str | None,
        choice("Main engine fuel", "Burnt wherever the rules allow it.", FUELS, group=_ENGINES),
    ] = None
    aux_fuel: Annotated[
        str | None,
        choice(
            "Auxiliary fuel",
            "For the generators and the boiler.",
            {fuel: FUELS[fuel] for fuel in fuels_for("AUX")},
            group=_ENGINES,
        ),
    ] = None
    main_sulphur_pct: Annotated[float | None, _sulphur(N_("Sulphur in the main engine fuel"))] = (
        None
    )
    aux_sulphur_pct: Annotated[float | None, _sulphur(N_("Sulphur in the auxiliary fuel"))] = None
    fuel_switching: Annotated[
        str,
        choice(
            "Where a fuel has too much sulphur",
            "Applies to a ship without a scrubber.",
            {"comply": "Switch to a compliant fuel", "as_entered": "Burn it as entered"},
            group=_ENGINES,
        ),
    ] = "comply"
    abatement: Annotated[
        list[str], choice("Abatement", "All that is in use.", ABATEMENT, group=_ENGINES, many=True)
    ] = Field(default_factory=list)

    wetted_area_m2: Annotated[float | None, fields.WETTED_AREA] = None
    length_m: Annotated[
        float | None,
        _metres(
            N_("Length overall"), N_("With breadth and draught, it gives the wetted area."), 500
        ),
    ] = None
    breadth_m: Annotated[float | None, _metres(N_("Breadth"), N_("At the widest point."), 130)] = (
        None
    )
    draught_m: Annotated[float | None, _metres(N_("Draught"), N_("Mean, on this voyage."), 35)] = (
        None
    )
    design_draught_m: Annotated[
        float | None,
        _metres(N_("Design draught"), N_("With the draught, it scales the power needed."), 35),
    ] = None
    paint_area: Annotated[str | None, fields.PAINT_AREA] = None
    use_application_factor: Annotated[bool, fields.USE_APPLICATION_FACTOR] = True
    erosion_coefficient_s_m: Annotated[float | None, fields.EROSION_COEFFICIENT] = None
    paint_density_kg_m3: Annotated[float | None, fields.PAINT_DENSITY] = None
    erosion_speed: Annotated[str | None, fields.EROSION_SPEED] = None

    crew: Annotated[float | None, fields.CREW] = None
    passenger_capacity: Annotated[float | None, fields.PASSENGER_CAPACITY] = None
    occupancy_percent: Annotated[float | None, fields.OCCUPANCY] = None
    sewage_treatment: Annotated[str | None, fields.SEWAGE_TREATMENT] = None
    share_discharged: Annotated[float | None, fields.SHARE_DISCHARGED] = None
    grey_water_in_port: Annotated[
        str | None,
        choice(
            "Grey water in port",
            "MARPOL does not regulate it. It is held on board unless you say otherwise.",
            {"held": "Held on board", "released": "Let out"},
            group=fields.PEOPLE_AND_WATER,
        ),
    ] = None
    oil_mg_l: Annotated[float | None, fields.OIL_CONTENT] = None
    bilge_equipment: Annotated[
        str | None,
        choice(
            "Bilge equipment",
            "It decides where MARPOL permits a discharge of bilge water.",
            {
                "oil_filter_15ppm_auto_stop": "15 ppm filter, with alarm and automatic stop",
                "oil_filter_15ppm": "15 ppm filter alone",
                "none": "No filter",
            },
            group=fields.PEOPLE_AND_WATER,
        ),
    ] = None
    galley_equipment: Annotated[
        str | None,
        choice(
            "Galley equipment",
            "It decides where MARPOL permits a discharge of food waste.",
            {"grinder": "Food grinder, to 25 mm", "none": "No grinder"},
            group=fields.PEOPLE_AND_WATER,
        ),
    ] = None
    stern_tube_lubricant: Annotated[str | None, fields.STERN_TUBE_LUBRICANT] = None

    ets_island_exemption: Annotated[
        str | None,
        _exemption(
            N_("Exempt from the ETS as an island ferry"), N_("Automatic at the listed ports.")
        ),
    ] = None
    fueleu_island_exemption: Annotated[
        str | None,
        _exemption(
            N_("Exempt from FuelEU as an island ferry"), N_("Automatic at the listed ports.")
        ),
    ] = None
    outermost_exemption: Annotated[
        str | None,
        _exemption(
            N_("Relief for outermost regions"),
            N_("Automatic. Yes also exempts voyages between two such ports from FuelEU."),
        ),
    ] = None
    public_service_exemption: Annotated[
        str | None,
        _exemption(
            N_("Exempt as a public service"), N_("Only if you say so: it takes a contract.")
        ),
    ] = None
    transhipment_exemption: Annotated[
        str | None,
        _exemption(
            N_("Transhipment ports are no calls"),
            N_("Automatic for a container ship at East Port Said or Tanger Med."),
        ),
    ] = None
    scottish_ferry_exemption: Annotated[
        str | None,
        _exemption(
            N_("Exempt from the UK ETS as a Scottish ferry"),
            N_("Automatic between Scottish ports."),
        ),
    ] = None

    coefficients: Overrides = Field(default_factory=dict)

    @property
    def type_row(self) -> Row:
        return type_row(self.ship_type)

    @property
    def class_row(self) -> Row:
        return size_class(self.ship_type, self.size)

    @property
    def engine_class(self) -> str:
        rpm = self.main_rpm
        typical = "" if rpm else self.class_row["default_engine"]
        return self.engine or engine_class(rpm, self.main_fuel, typical)

    @property
    def has_scrubber(self) -> bool:
        return not _SCRUBBERS.isdisjoint(self.abatement)

    @property
    def draught_ratio(self) -> float | None:
        return self.draught_m and self.design_draught_m and self.draught_m / self.design_draught_m

    @field_validator("name", mode="before")
    @classmethod
    def _number_as_name(cls, name: object) -> object:
        return str(name) if type(name) is int else name

    @field_validator(*EXEMPTION_FIELDS, mode="before")
    @classmethod
    def _truth_as_word(cls, given: object) -> object:
        return _WORDS_OF_TRUTH.get(str(given).strip().lower(), given)

    @field_validator("imo", mode="before")
    @classmethod
    def _read_imo(cls, given: object) -> int:
        if number := imo_number(str(given)):
            return number
        raise ValueError(_("Must be seven digits; got {given}.", given=quoted(given)))

    @field_validator("mmsi", mode="before")
    @classmethod
    def _read_mmsi(cls, given: object) -> str:
        if digits := mmsi_digits(str(given)):
            return digits
        raise ValueError(_("Must be nine digits; got {given}.", given=quoted(given)))

    @classmethod
    def tidied(cls, data: Mapping[Any, Any]) -> dict[str, Any]:
        """The tonnage in the unit of the ship's type may stand for its size."""
        tidy = super().tidied(data)
        if "size" not in tidy:
            try:
                kind = ship_type(cls.read_field("ship_type", tidy["ship_type"]))
            except (KeyError, ValueError):
                return tidy  # validation says what is wrong with the type
            if (name := TONNAGE_OF_UNIT.get(kind.size_unit.lower())) in tidy:
                tidy["size"] = tidy[name]
            elif tidy.keys() & TONNAGE_OF_UNIT.values():
                message = _("Is required, in {unit} for this type of ship.", unit=kind.size_unit)
                raise InvalidInput(message, field="size")
        return tidy

    @model_validator(mode="after")
    def _check_parts_agree(self) -> Self:
        if self.main_fuel and self.main_fuel not in (fuels := fuels_for(self.engine_class)):
            raise InvalidInput(
                _(
                    "The method has no figures for {fuel} in an engine of class {engine}. Choose "
                    "{fuels}, or give another engine class.",
                    fuel=fuel_code(self.main_fuel),
                    engine=self.engine_class,
                    fuels=", ".join(map(fuel_code, fuels)),
                ),
                field="main_fuel",
            )
        if not _MIN_DRAUGHT_RATIO <= (self.draught_ratio or 1) <= _MAX_DRAUGHT_RATIO:
            raise InvalidInput(
                _(
                    "Must be from {least} to {most} times the design draught; got {ratio:.2g} "
                    "times.",
                    least=_MIN_DRAUGHT_RATIO,
                    most=_MAX_DRAUGHT_RATIO,
                    ratio=self.draught_ratio,
                ),
                field="draught_m",
            )
        return self
