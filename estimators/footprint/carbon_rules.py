"""What the IMO CII, the EU ETS and FuelEU Maritime would make of one voyage."""

from collections.abc import Iterable, Mapping, Sequence

from pydantic import Field

from ecomarpol.common.language import N_, _, repeated
from ecomarpol.estimators.core import typical
from ecomarpol.estimators.core.estimate import Result
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ship import Ship
from ecomarpol.estimators.core.typical import LNG_CARRIER_FROM_M3
from ecomarpol.estimators.core.wording import rounded
from ecomarpol.estimators.footprint.air.totals import AirResult
from ecomarpol.estimators.footprint.places.calls import EuScope, eu_scope
from ecomarpol.estimators.methods import cii, eu_ets, fueleu
from ecomarpol.estimators.tables import table

RULES = {"cii": N_("IMO CII"), "ets": N_("EU ETS"), "fueleu": N_("FuelEU Maritime")}
CII_TYPES = {
    "bulk_carrier": N_("Bulk carrier"),
    "tanker": N_("Tanker"),
    "container": N_("Container ship"),
    "general_cargo": N_("General cargo ship"),
    "gas_carrier": N_("Gas carrier"),
    "lng_carrier": N_("LNG carrier"),
    "reefer": N_("Refrigerated cargo ship"),
    "combination_carrier": N_("Combination carrier"),
    "vehicle": N_("Vehicle carrier"),
    "roro": N_("Ro-ro cargo ship"),
    "ropax": N_("Ro-ro passenger ship"),
    "ropax_high_speed": N_("High-speed ro-ro passenger craft"),
    "cruise": N_("Cruise ship"),
}
MIN_GT = 5000
"""Smaller ships are outside all three rules."""
_TYPES = {row["ship_type"]: row for row in table("rules_ship_types")}
_AUXILIARY_GAS_ENGINE = "LNG_OTTO_MS"
_MIN_NM = 1.0
_LAST_CII_YEAR = max(cii.REDUCTION_PCT)
_NEAR_THRESHOLD = 1.4  # how far off a guessed gross tonnage may be
_OTHER_TYPE = N_("This type of ship is not covered.")
_SCOPE_GUESSED = N_("Whether the rules apply rests on {size} {unit}, guessed from the ship's size.")
_CII_GUESSED = N_("The CII rests on {size} {unit}, guessed from the ship's size.")


class CiiRating(Result):
    """Intensities are in grams of CO2 for each unit of capacity and nautical mile."""

    cii_type: str
    capacity: float
    capacity_unit: str = Field(description="DWT or GT")
    year: int
    co2_t: float
    attained: float
    reference: float = Field(description="The line of 2019")
    required: float
    ratio: float = Field(description="Attained over required")
    rating: str
    boundaries: list[float] = Field(description="Where B, C, D and E begin")


class EtsFigures(Result):
    emissions_t: float = Field(description="In scope: CO2, and from 2026 CO2e")
    surrender_share: float
    allowances_t: float


class FuelEuFigures(Result):
    energy_mj: float = Field(description="In scope, with shore power")
    intensity_g_mj: float = Field(description="CO2e, well to wake")
    limit_g_mj: float
    balance_t: float = Field(description="CO2e; a deficit is negative")
    penalty_eur: float


class RulesPanel(Result):
    """Indicative only: each rule is assessed over a calendar year, on verified fuel."""

    year: int
    cii: CiiRating | None
    ets: EtsFigures | None
    fueleu: FuelEuFigures | None
    why_not: dict[str, str] = Field(description="For each of the three that is null")
    scope_share: float = Field(description="Of the fuel, under the two EU rules")
    is_scope_upper_bound: bool = Field(description="An unknown port was taken to be in the EU")
    cautions: list[str]


def cii_rating(
    cii_type: str, capacity: float, year: int, *, co2_t: float, distance_nm: float
) -> CiiRating:
    attained = cii.attained_cii(co2_t, capacity=capacity, distance_nm=distance_nm)
    reference = cii.reference_cii(cii_type, capacity)
    required = cii.required_cii(reference, year)
    boundaries = cii.rating_boundaries(cii_type, capacity, required)
    return CiiRating(
        cii_type=cii_type,
        capacity=capacity,
        capacity_unit=cii.capacity_unit(cii_type),
        year=year,
        co2_t=co2_t,
        attained=attained,
        reference=reference,
        required=required,
        ratio=attained / required,
        rating=cii.rating(attained, boundaries),
        boundaries=boundaries,
    )


def ets_figures(burns: Iterable[fueleu.Burn], year: int, share: float) -> EtsFigures:
    emissions_t = eu_ets.emissions_t(burns, year)
    return EtsFigures(
        emissions_t=emissions_t, surrender_share=share, allowances_t=share * emissions_t
    )


def fueleu_figures(
    burns: Sequence[fueleu.Burn], year: int, *, shore_kwh: float = 0, deficit_years: int = 1
) -> FuelEuFigures:
    energy_mj, limit_g_mj = fueleu.energy_mj(burns, shore_kwh), fueleu.limit_g_mj(year)
    intensity_g_mj = fueleu.intensity_g_mj(burns, shore_kwh)
    balance_g = fueleu.compliance_balance_g(intensity_g_mj, limit_g_mj, energy_mj)
    return FuelEuFigures(
        energy_mj=energy_mj,
        intensity_g_mj=intensity_g_mj,
        limit_g_mj=limit_g_mj,
        balance_t=balance_g / 1e6,
        penalty_eur=fueleu.penalty_eur(balance_g, intensity_g_mj, deficit_years=deficit_years),
    )


def list_eu_assumptions(burns: Iterable[fueleu.Burn], notes: Notes) -> None:
    notes.text("eu_fuel_factors")
    notes.text("ets_formula")
    if fueleu.BOILER in [fuel.engine for fuel, _ in burns]:
        notes.number("lng_boiler_slip", None)


def rules_panel(
    ship: Ship,
    fuel_by_type_kg: Mapping[str, float],
    distance_nm: float,
    year: int,
    ends: Sequence[str | None] | EuScope = (None, None),
    *,
    shore_kwh: float = 0,
    lng_aux_kg: float = 0,
    lng_boiler_kg: float = 0,
    notes: Notes | None = None,
    advice: Mapping[str, str] | None = None,
) -> RulesPanel:
    """Return the figures of each rule that covers the ship, and why any other does not.

    Parameters
    ----------
    ends
        The two-letter countries of the two ports, None where unknown. For a voyage with
        calls between, the result of `eu_scope`.
    lng_aux_kg, lng_boiler_kg
        The parts of the LNG that the main engine did not burn; their methane slip differs.
    notes
        Lists the defaults, and supplies the user's `gross_tonnage` and `cii_deadweight_t`.
    advice
        For each of those two, how to give it, if not as a field of the ship.
    """
    scope = ends if isinstance(ends, EuScope) else eu_scope(ends)
    notes = notes or Notes("", ship.coefficients)
    tonnages = Tonnages(ship, notes, advice)
    cii_type = cii_type_of(ship)
    reasons = {
        "cii": _why_no_cii(cii_type, year, distance_nm, tonnages),
        "ets": why_not_eu("ets", year, scope.share, tonnages),
        "fueleu": why_not_eu("fueleu", year, scope.share, tonnages),
    }
    rating = ets = balance = None
    if not reasons["cii"]:
        capacity = tonnages.capacity(cii.capacity_unit(cii_type))
        co2_t = cii.co2_t(fuel_by_type_kg) / 1000
        rating = cii_rating(cii_type, capacity, year, co2_t=co2_t, distance_nm=distance_nm)
        notes.about("cii").text("cii_tables")
    if not reasons["ets"]:  # it covers all that FuelEU does
        burns = _burns(ship, fuel_by_type_kg, lng_aux_kg, lng_boiler_kg, scope.share)
        ets = ets_figures(burns, year, eu_ets.surrender_share(year))
        if not reasons["fueleu"]:
            balance = fueleu_figures(burns, year, shore_kwh=shore_kwh * scope.share)
        list_eu_assumptions(burns, notes.about("eu-compliance"))
        if ship.ship_type in ("ferry_pax", "ferry_ropax") and year <= eu_ets.RELIEFS_LAST_YEAR:
            tonnages.cautions.append(
                repeated(N_("Ferries to small islands may be exempt from the EU rules."))
            )
    return RulesPanel(
        year=year,
        cii=rating,
        ets=ets,
        fueleu=balance,
        why_not={rule: reason for rule, reason in reasons.items() if reason},
        scope_share=scope.share,
        is_scope_upper_bound=scope.is_upper_bound,
        cautions=tonnages.cautions,
    )


def panel_of_air(
    ship: Ship,
    air: AirResult,
    year: int,
    ends: Sequence[str | None] | EuScope = (None, None),
    notes: Notes | None = None,
) -> RulesPanel:
    """Return the panel for an estimate of air emissions."""
    is_aux_on_lng = "LNG" in air.fuel_by_type_kg and ship.aux_fuel in (None, "LNG")
    return rules_panel(
        ship,
        air.fuel_by_type_kg,
        air.distance_nm,
        year,
        ends,
        shore_kwh=air.shore_kwh,
        lng_aux_kg=air.fuel_aux_kg * is_aux_on_lng,
        lng_boiler_kg=air.fuel_boiler_kg * is_aux_on_lng,
        notes=notes,
    )


class Tonnages:
    """A ship's tonnages. One that has to be guessed is listed only once a rule needs it."""

    def __init__(self, ship: Ship, notes: Notes, advice: Mapping[str, str] | None = None) -> None:
        self.ship, self._notes, self._advice = ship, notes.about("cii"), advice
        self._unit = ship.type_row["size_unit"]
        self._is_gross_guessed = not (
            self._unit == "gt" or ship.gross_tonnage or "gross_tonnage" in notes.overrides
        )
        self._too_small: str | None = None
        self.cautions: list[str] = []

    def why_too_small(self) -> str:
        if self._too_small is None:
            self._too_small = self._why_too_small()
        return self._too_small

    def _why_too_small(self) -> str:
        gross = typical.gross_tonnage(self.ship, self._notes)
        if self._is_gross_guessed and 1 / _NEAR_THRESHOLD < gross / MIN_GT < _NEAR_THRESHOLD:
            self._caution("gross_tonnage", gross, "GT", _SCOPE_GUESSED)
        if gross >= MIN_GT:
            return ""
        if self._is_gross_guessed:
            return repeated(
                N_("Ships are covered from {least:,} GT, and this one has about {size} GT."),
                least=MIN_GT,
                size=rounded(gross),
            )
        return repeated(
            N_("Ships are covered from {least:,} GT, and this one has {size:,.6g} GT."),
            least=MIN_GT,
            size=gross,
        )

    def capacity(self, unit: str) -> float:
        """Return the capacity for the CII, in GT or DWT."""
        ship, notes = self.ship, self._notes
        if unit == "GT":
            gross = typical.gross_tonnage(ship, notes)
            if self._is_gross_guessed:
                self._caution("gross_tonnage", gross, unit, _CII_GUESSED)
            return gross
        if self._unit == "dwt":
            return ship.size
        if "cii_deadweight_t" in notes.overrides:
            return notes.coefficient("cii_deadweight_t")
        if ship.deadweight_t:
            return ship.deadweight_t
        guess_t = float(ship.type_row["dwt_per_size"]) * ship.size
        self._caution("deadweight_t", guess_t, unit, _CII_GUESSED)
        return notes.coefficient("cii_deadweight_t", guess_t)

    def _caution(self, name: str, value: float, unit: str, message: str) -> None:
        if self._advice:
            advice = self._advice[name]
        else:
            advice = _(
                "Give the true figure as the ship's “{title}” ({name}).",
                title=_(str(Ship.model_fields[name].title)),
                name=name,
            )
        text = f"{repeated(message, size=rounded(value), unit=unit)} {advice}"
        if text not in self.cautions:
            self.cautions.append(text)


def cii_type_of(ship: Ship) -> str:
    if ship.ship_type == "gas_tanker" and ship.size >= LNG_CARRIER_FROM_M3:
        return "lng_carrier"
    return _TYPES[ship.ship_type]["cii_type"]


def _why_no_cii(cii_type: str, year: int, distance_nm: float, tonnages: Tonnages) -> str:
    if not cii_type:
        return repeated(_OTHER_TYPE)
    if year < cii.RATED_FROM_YEAR:
        return repeated(N_("Ratings began in {year}."), year=cii.RATED_FROM_YEAR)
    if year > _LAST_CII_YEAR:
        return repeated(N_("No reduction factor is set beyond {year}."), year=_LAST_CII_YEAR)
    if distance_nm < _MIN_NM:
        return repeated(
            N_("It is counted by the mile, and the ship sailed less than {least:g} nm."),
            least=_MIN_NM,
        )
    return tonnages.why_too_small()


def why_not_eu(rule: str, year: int, scope_share: float, tonnages: Tonnages) -> str:
    if not (from_year := _TYPES[tonnages.ship.ship_type][f"{rule}_from"]):
        return repeated(_OTHER_TYPE)
    if year < int(from_year):
        return repeated(N_("This type of ship is covered from {year}."), year=from_year)
    if not scope_share:
        return repeated(N_("No port of this voyage is in the EU or the EEA."))
    return tonnages.why_too_small()


def _burns(
    ship: Ship,
    fuel_by_type_kg: Mapping[str, float],
    lng_aux_kg: float,
    lng_boiler_kg: float,
    share: float,
) -> list[fueleu.Burn]:
    parts = [(fuel, fueleu.ANY_ENGINE, kg) for fuel, kg in fuel_by_type_kg.items() if fuel != "LNG"]
    if lng_kg := fuel_by_type_kg.get("LNG"):
        parts += [
            ("LNG", _gas_engine(ship.engine_class), lng_kg - lng_aux_kg - lng_boiler_kg),
            ("LNG", _AUXILIARY_GAS_ENGINE, lng_aux_kg),
            ("LNG", fueleu.BOILER, lng_boiler_kg),
        ]
    return [
        (fueleu.fuel_factors(fuel, engine), share * kg / 1000)
        for fuel, engine, kg in parts
        if kg > 0
    ]


def _gas_engine(main_engine: str) -> str:
    """Name what burns the LNG: beside a diesel main engine, the auxiliaries do."""
    if main_engine.endswith("TURBINE"):
        return fueleu.BOILER
    return _AUXILIARY_GAS_ENGINE if main_engine in ("SSD", "MSD", "HSD") else main_engine
