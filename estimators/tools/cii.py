"""`cii`: the IMO carbon intensity indicator of a year's fuel and distance."""

from collections.abc import Mapping
from functools import partial
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import N_, _
from ecomarpol.estimators.core.estimate import Result
from ecomarpol.estimators.core.estimator import Estimator, FromShip, ShipInputs
from ecomarpol.estimators.core.fuel_input import LEGAL_FUELS, tonnes_field, tonnes_reader
from ecomarpol.estimators.core.inputs import choice, field
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ship import Ship
from ecomarpol.estimators.core.wording import rounded
from ecomarpol.estimators.footprint.carbon.cover import Tonnages, cii_type_of
from ecomarpol.estimators.footprint.carbon.rules import CII_TYPES, CiiRating, cii_rating
from ecomarpol.estimators.methods import cii
from ecomarpol.estimators.methods.carbon_scope import MIN_GT
from ecomarpol.gis_layers.tracks.track import Track

_ODD_RATIO = 4


def _cii_type(ship: Ship, _notes: Notes) -> str:
    if not (cii_type := cii_type_of(ship)):
        raise InvalidInput(_("This type of ship is not covered."), field="ship.ship_type")
    return cii_type


def _capacity(cii_type: object, ship: Ship, notes: Notes) -> float:
    try:
        cii_type = (
            CiiInputs.read_field("cii_type", cii_type) if cii_type else _cii_type(ship, notes)
        )
    except ValueError:
        return ship.size  # the type is refused, which is all that the user need hear
    tonnages = Tonnages(ship, notes)
    capacity = tonnages.capacity(cii.capacity_unit(str(cii_type)))
    notes.warn(*filter(None, [tonnages.why_too_small("cii")]), *tonnages.cautions)
    return capacity


class CiiInputs(ShipInputs):
    cii_type: Annotated[str, choice("Ship type", "As MARPOL Annex VI names it.", CII_TYPES)]
    capacity: Annotated[
        float,
        field(
            "Capacity",
            "Gross tonnage for cruise ships, vehicle carriers and all ro-ro ships. Deadweight for "
            "the rest; never TEU or m³.",
            unit=N_("DWT or GT"),
            ge=1,
            le=1e6,
        ),
    ]
    year: Annotated[
        int,
        field(
            "Year",
            "The calendar year that is rated. No limit is set beyond 2030.",
            ge=min(cii.REDUCTION_PCT),
            le=max(cii.REDUCTION_PCT),
        ),
    ]
    distance_nm: Annotated[
        float, field("Distance sailed", "In the year, over ground.", unit="nm", ge=0.1, le=1e7)
    ]
    fuel_t: Annotated[
        dict[str, float],
        tonnes_reader(LEGAL_FUELS),
        tonnes_field(N_("In the year, by all engines and boilers, in port too."), LEGAL_FUELS),
    ]

    @classmethod
    def from_ship(cls, given: Mapping[str, Any]) -> FromShip:
        return {"cii_type": _cii_type, "capacity": partial(_capacity, given.get("cii_type"))}

    @model_validator(mode="after")
    def _check_fuel(self) -> Self:
        if not any(self.fuel_t.values()):
            raise InvalidInput(_("Give the tonnes of at least one fuel."), field="fuel_t")
        return self


class CiiYear(Result):
    year: int
    required: float
    boundaries: list[float]
    rating: str


class CiiResult(CiiRating):
    co2_cut_for_c_pct: float = Field(description="Over the same distance; 0 if rated C or better")
    by_year: list[CiiYear] = Field(description="The same fuel and distance in each rated year")


def _compute(inputs: CiiInputs, _track: Track | None, notes: Notes) -> CiiResult:
    notes.text("cii_tables")
    co2_t = cii.co2_t(inputs.fuel_t)
    ratings = {
        year: cii_rating(
            inputs.cii_type, inputs.capacity, year, co2_t=co2_t, distance_nm=inputs.distance_nm
        )
        for year in cii.REDUCTION_PCT
    }
    own = ratings[inputs.year]
    _warn(own, "capacity" in inputs.taken_from_ship, notes)
    return CiiResult(
        **dict(own),
        co2_cut_for_c_pct=cii.cut_for_c_pct(own.attained, own.boundaries),
        by_year=[CiiYear(**dict(ratings[y])) for y in ratings if y >= cii.RATED_FROM_YEAR],
    )


def _warn(rating: CiiRating, is_size_checked: bool, notes: Notes) -> None:
    if rating.year < cii.RATED_FROM_YEAR:
        notes.warn(
            _("Ratings began in {year}; this one is for comparison only.", year=cii.RATED_FROM_YEAR)
        )
    if rating.capacity < MIN_GT and not is_size_checked:
        notes.warn(
            _("The CII covers ships from {least:,} GT, and this one may be smaller.", least=MIN_GT)
        )
    if not 1 / _ODD_RATIO < rating.ratio < _ODD_RATIO:
        notes.warn(
            _(
                "The attained CII is {ratio} times the required one. Check that the fuel is in "
                "tonnes, the capacity in {unit}, and that fuel and distance cover the same "
                "period.",
                ratio=rounded(rating.ratio),
                unit=rating.capacity_unit,
            )
        )


CII = Estimator(
    name="cii",
    title="Carbon intensity (CII)",
    summary="An indicative IMO rating, from A to E, of a year's fuel and distance.",
    input_model=CiiInputs,
    result_model=CiiResult,
    compute=_compute,
    example={
        "cii_type": "ropax",
        "capacity": 30000,
        "year": 2026,
        "distance_nm": 85000,
        "fuel_t": {"HFO": 12000, "MGO": 1500},
    },
)
