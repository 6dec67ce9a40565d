"""What the IMO CII, the EU ETS, FuelEU Maritime and the UK ETS make of voyages and stays."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from pydantic import Field

from ecomarpol.common.language import N_, _, repeated
from ecomarpol.estimators.core.estimate import Result
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ship import Ship
from ecomarpol.estimators.core.typical import LNG_CARRIER_FROM_M3
from ecomarpol.estimators.footprint.carbon_ports import EXEMPTIONS, claims_of
from ecomarpol.estimators.footprint.places.calls import EuScope
from ecomarpol.estimators.footprint.tonnages import Tonnages
from ecomarpol.estimators.methods import cii, eu_ets, fueleu
from ecomarpol.estimators.methods.carbon_scope import Shares, first_year, place_of, scope_of
from ecomarpol.estimators.tables import table

RULES = {
    "cii": N_("IMO CII"),
    "ets": N_("EU ETS"),
    "fueleu": N_("FuelEU Maritime"),
    "uk_ets": N_("UK ETS"),
}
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
_TYPES = {row["ship_type"]: row for row in table("rules_ship_types")}
_AUXILIARY_GAS_ENGINE = "LNG_OTTO_MS"
_MIN_NM = 1.0
_LAST_CII_YEAR = max(cii.REDUCTION_PCT)
_OTHER_TYPE = N_("This type of ship is not covered.")
_NO_PORT = {
    "ets": N_("No port of this voyage is in the EU or the EEA."),
    "fueleu": N_("No port of this voyage is in the EU."),
    "uk_ets": N_("It counts stays in UK ports and voyages between them, from July 2026."),
}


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
    cost_eur: float | None = Field(None, description="Null without an allowance price")


class FuelEuFigures(Result):
    energy_mj: float = Field(description="In scope, with shore power")
    intensity_g_mj: float = Field(description="CO2e, well to wake")
    limit_g_mj: float
    balance_t: float = Field(description="CO2e; a deficit is negative")
    penalty_eur: float


class Exemption(Result):
    rule: str = Field(description="`ets`, `fueleu` or `uk_ets`")
    name: str = Field(description="The field of the ship that overrides it")
    label: str
    is_claimed: bool = Field(description="By the user, and not only by the ports")


class YearPanel(Result):
    """Indicative only: each rule is assessed over a calendar year, on verified fuel."""

    year: int
    cii: CiiRating | None
    ets: EtsFigures | None
    fueleu: FuelEuFigures | None
    uk_ets: EtsFigures | None = None
    why_not: dict[str, str] = Field(
        description="For each rule that is null; for the UK ETS, only with a port there"
    )
    scope_share: float = Field(description="Of the fuel, under the EU ETS")
    fueleu_scope_share: float | None = Field(None, description="Null in older results")
    uk_ets_scope_share: float = 0
    is_scope_upper_bound: bool = Field(description="An unknown port was taken to be in the EU")
    exemptions: tuple[Exemption, ...] = ()
    cautions: list[str]


class RulesPanel(YearPanel):
    """The figures are those of the first calendar year, which is usually the only one."""

    later_years: tuple[YearPanel, ...] = ()

    @property
    def years(self) -> list[YearPanel]:
        return [self, *self.later_years]


class Part(NamedTuple):
    """Voyages and stays of one year that have the same shares."""

    shares: Shares
    fuel_kg: Mapping[str, float]
    lng_kg: Mapping[str, float]
    """The LNG among `fuel_kg`, by the engine whose methane slip it has."""
    distance_nm: float
    shore_kwh: float
    cautions: tuple[tuple[str, str], ...] = ()
    """Each with the rule that it is about. An empty one only says that the rule is near."""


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


def ets_figures(
    burns: Iterable[fueleu.Burn], year: int, share: float, price_eur: float | None = None
) -> EtsFigures:
    emissions_t = eu_ets.emissions_t(burns, year)
    return EtsFigures(
        emissions_t=emissions_t,
        surrender_share=share,
        allowances_t=share * emissions_t,
        cost_eur=None if price_eur is None else price_eur * share * emissions_t,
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
    if isinstance(ends, EuScope):
        hops = [Shares(ends.share, ends.share, 0, is_upper_bound=ends.is_upper_bound)]
    else:
        places = list(map(place_of, [*ends, None, None][: max(len(ends), 2)]))
        hops = scope_of(places, f"{year}-12-31", ship.ship_type, claims=claims_of(ship)).voyages
    count = len(hops)
    fuel_kg = {fuel: kg / count for fuel, kg in fuel_by_type_kg.items()}
    lng_kg = lng_by_engine(ship, fuel_kg, lng_aux_kg / count, lng_boiler_kg / count)
    parts = [Part(one, fuel_kg, lng_kg, distance_nm / count, shore_kwh / count) for one in hops]
    return year_panel(ship, year, parts, notes or Notes("", ship.coefficients), advice)


def panel_of_years(
    ship: Ship,
    parts: Mapping[int, Sequence[Part]],
    notes: Notes,
    advice: Mapping[str, str] | None = None,
    price_eur: float | None = None,
) -> RulesPanel:
    """Rate each calendar year's parts under that year's rules. Give the years in order."""
    first, *later = [
        year_panel(ship, year, own, notes, advice, price_eur) for year, own in parts.items()
    ]
    if later:
        first.later_years = tuple(later)
        text = _(
            "The voyage runs into {last}. Each year's part is rated apart.", last=later[-1].year
        )
        first.cautions.append(text)
    return first


def year_panel(
    ship: Ship,
    year: int,
    parts: Sequence[Part],
    notes: Notes,
    advice: Mapping[str, str] | None = None,
    price_eur: float | None = None,
) -> RulesPanel:
    """Rate one year's voyages and stays together. `price_eur` is that of an EU allowance."""
    tonnages, cii_type = Tonnages(ship, notes, advice), cii_type_of(ship)
    shares, distance_nm, is_special = _summed(parts)
    why_not, rating, ets, balance, uk_ets, burns = {}, None, None, None, None, None
    if why := _why_no_cii(cii_type, year, distance_nm, tonnages):
        why_not["cii"] = why
    else:
        capacity = tonnages.capacity(cii.capacity_unit(cii_type))
        co2_t = sum([cii.co2_t(part.fuel_kg) for part in parts]) / 1000
        rating = cii_rating(cii_type, capacity, year, co2_t=co2_t, distance_nm=distance_nm)
        notes.about("cii").text("cii_tables")
    if why := why_not_covered("ets", year, shares.ets, tonnages):
        why_not["ets"] = why
    else:
        burns = _burns(parts, "ets")
        ets = ets_figures(burns, year, eu_ets.surrender_share(year), price_eur)
    if why := why_not_covered("fueleu", year, shares.fueleu, tonnages):
        why_not["fueleu"] = why
    else:
        if not burns or len(parts) > 1 or shares.fueleu != shares.ets:
            burns = _burns(parts, "fueleu")
        shore_kwh = sum([part.shore_kwh * part.shares.fueleu for part in parts])
        balance = fueleu_figures(burns, year, shore_kwh=shore_kwh)
    if shares.uk_ets or (is_special and "uk_ets" in dict(_cautions(parts))):
        if why := why_not_covered("uk_ets", year, shares.uk_ets, tonnages):
            why_not["uk_ets"] = why
        else:
            uk_ets = ets_figures(burns := _burns(parts, "uk_ets"), year, 1)
            notes.about("eu-compliance").text("uk_ets_scope")
    if burns is not None:
        list_eu_assumptions(burns, notes.about("eu-compliance"))
    panel = RulesPanel(
        year=year,
        cii=rating,
        ets=ets,
        fueleu=balance,
        uk_ets=uk_ets,
        why_not=why_not,
        scope_share=shares.ets,
        fueleu_scope_share=shares.fueleu,
        uk_ets_scope_share=shares.uk_ets,
        is_scope_upper_bound=shares.is_upper_bound,
        cautions=tonnages.cautions,
    )
    if is_special:
        _name_special_cases(panel, parts, tonnages, notes)
    return panel


def _summed(parts: Sequence[Part]) -> tuple[Shares, float, bool]:
    """Return the shares of all the fuel, the distance, and whether there is more to say."""
    if len(parts) == 1:
        (part,) = parts
        return part.shares, part.distance_nm, bool(part.cautions or part.shares.exemptions)
    # A stay on shore power alone is still in scope.
    weights = [sum(part.fuel_kg.values()) or 1e-12 for part in parts]
    ets, fuel_eu, uk_ets = (
        sum(kg * share for kg, share in zip(weights, column, strict=True)) / sum(weights)
        for column in zip(*(part.shares[:3] for part in parts), strict=True)
    )
    is_upper_bound = any(part.shares.is_upper_bound for part in parts)
    shares = Shares(ets, fuel_eu, uk_ets, is_upper_bound=is_upper_bound)
    return shares, sum(part.distance_nm for part in parts), True


def _cautions(parts: Sequence[Part]) -> Iterable[tuple[str, str]]:
    return dict.fromkeys(one for part in parts for one in part.cautions)


def _name_special_cases(
    panel: RulesPanel, parts: Sequence[Part], tonnages: Tonnages, notes: Notes
) -> None:
    """Say nothing of a rule that would not cover the ship anyway."""

    def is_covered(rule: str) -> bool:
        return not why_not_covered(rule, panel.year, 1, tonnages)

    applied = dict.fromkeys(one for part in parts for one in part.shares.exemptions)
    panel.exemptions = tuple(
        Exemption(
            rule=rule,
            name=f"{name}_exemption",
            label=_(EXEMPTIONS[name]),
            is_claimed=getattr(tonnages.ship, f"{name}_exemption") == "yes",
        )
        for rule, name in sorted(applied)
        if is_covered(rule)
    )
    cautions = [text for rule, text in _cautions(parts) if text and is_covered(rule)]
    for one in panel.exemptions:
        notes.about("eu-compliance").text("carbon_exemptions")
        if one.rule in panel.why_not and one.name != "transhipment_exemption":
            panel.why_not[one.rule] = _("Exempt: {exemption}.", exemption=one.label)
        if one.name == "fueleu_island_exemption" and not one.is_claimed:
            cautions.append(
                _(
                    "Each state names its own islands for FuelEU. Those of the EU ETS were taken "
                    "for them."
                )
            )
    panel.cautions += cautions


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
    return tonnages.why_too_small("cii")


def why_not_covered(rule: str, year: int, scope_share: float, tonnages: Tonnages) -> str:
    if not (from_year := first_year(rule, tonnages.ship.ship_type)):
        return repeated(_OTHER_TYPE)
    if year < from_year:
        return repeated(N_("This type of ship is covered from {year}."), year=from_year)
    if not scope_share:
        return repeated(_NO_PORT[rule])
    return tonnages.why_too_small(rule)


def lng_by_engine(
    ship: Ship, fuel_kg: Mapping[str, float], aux_kg: float, boiler_kg: float
) -> dict[str, float]:
    if "LNG" not in fuel_kg:
        return {}
    lng_kg = {_AUXILIARY_GAS_ENGINE: aux_kg, fueleu.BOILER: boiler_kg}
    main = _gas_engine(ship.engine_class)
    return lng_kg | {main: lng_kg.get(main, 0) + fuel_kg["LNG"] - aux_kg - boiler_kg}


def _burns(parts: Sequence[Part], rule: str) -> list[fueleu.Burn]:
    burns = []
    for part in parts:
        if t_per_kg := getattr(part.shares, rule) / 1000:
            for fuel, kg in part.fuel_kg.items():
                if fuel != "LNG":
                    burns.append((fueleu.fuel_factors(fuel), t_per_kg * kg))
            for engine, kg in part.lng_kg.items():
                if kg > 0:
                    burns.append((fueleu.fuel_factors("LNG", engine), t_per_kg * kg))
    return burns


def _gas_engine(main_engine: str) -> str:
    """Name what burns the LNG: beside a diesel main engine, the auxiliaries do."""
    if main_engine.endswith("TURBINE"):
        return fueleu.BOILER
    return _AUXILIARY_GAS_ENGINE if main_engine in ("SSD", "MSD", "HSD") else main_engine
