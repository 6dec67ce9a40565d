"""What the IMO CII, the EU ETS, FuelEU Maritime and the UK ETS make of voyages and stays."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from pydantic import Field

from ecomarpol.common.language import N_, _
from ecomarpol.estimators.core.estimate import Result
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ship import Ship
from ecomarpol.estimators.footprint.carbon.cover import Tonnages, cii_type_of
from ecomarpol.estimators.footprint.carbon.ports import EXEMPTIONS, claims_of
from ecomarpol.estimators.footprint.places.calls import EuScope
from ecomarpol.estimators.methods import cii, eu_ets, fueleu
from ecomarpol.estimators.methods.carbon_scope import Shares, place_of, scope_of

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
NOT_FUELS = ("distance_nm", "shore_kwh", "lng_aux_kg", "lng_boiler_kg")
_AUXILIARY_GAS_ENGINE = "LNG_OTTO_MS"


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


class Use(NamedTuple):
    """What the rules weigh of some fuel and shore power, before any share. Each adds up."""

    fuel_kg: float
    distance_nm: float
    co2_t: float
    """For the CII."""
    ets_t: float
    energy_mj: float
    well_to_wake_g: float
    boiler_lng_t: float


class Part(NamedTuple):
    """Voyages and stays of one year that have the same shares."""

    shares: Shares
    use: Sequence[float]
    """The fields of a `Use`."""
    cautions: tuple[tuple[str, str], ...] = ()
    """Each with the rule that it is about. An empty one only says that the rule is near."""


def use_of(used: Mapping[str, Any], main_engine: str, year: int) -> Use:
    """Take kg by fuel, and any of `NOT_FUELS`. Given arrays, it returns arrays."""
    fuel_kg = {name: kg for name, kg in used.items() if name not in NOT_FUELS}
    distance_nm, shore_kwh, aux_kg, boiler_kg = (used.get(name, 0.0) for name in NOT_FUELS)
    parts = [(fuel, fueleu.ANY_ENGINE, kg) for fuel, kg in fuel_kg.items() if fuel != "LNG"]
    if "LNG" in fuel_kg:
        parts += [
            ("LNG", _gas_engine(main_engine), fuel_kg["LNG"] - aux_kg - boiler_kg),
            ("LNG", _AUXILIARY_GAS_ENGINE, aux_kg),
            ("LNG", fueleu.BOILER, boiler_kg),
        ]
    burns = [(fueleu.fuel_factors(fuel, engine), kg / 1000) for fuel, engine, kg in parts]
    return Use(
        fuel_kg=sum(fuel_kg.values()),
        distance_nm=distance_nm,
        co2_t=cii.co2_t(fuel_kg) / 1000,
        ets_t=eu_ets.emissions_t(burns, year),
        energy_mj=fueleu.energy_mj(burns, shore_kwh),
        well_to_wake_g=fueleu.well_to_wake_g(burns),
        boiler_lng_t=sum(t for fuel, t in burns if fuel.engine == fueleu.BOILER),
    )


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


def ets_figures(emissions_t: float, share: float, price_eur: float | None = None) -> EtsFigures:
    allowances_t = share * emissions_t
    cost_eur = None if price_eur is None else price_eur * allowances_t
    return EtsFigures(
        emissions_t=emissions_t, surrender_share=share, allowances_t=allowances_t, cost_eur=cost_eur
    )


def fueleu_figures(
    energy_mj: float, well_to_wake_g: float, year: int, *, deficit_years: int = 1
) -> FuelEuFigures:
    intensity_g_mj, limit_g_mj = well_to_wake_g / (energy_mj or 1), fueleu.limit_g_mj(year)
    balance_g = fueleu.compliance_balance_g(intensity_g_mj, limit_g_mj, energy_mj)
    return FuelEuFigures(
        energy_mj=energy_mj,
        intensity_g_mj=intensity_g_mj,
        limit_g_mj=limit_g_mj,
        balance_t=balance_g / 1e6,
        penalty_eur=fueleu.penalty_eur(balance_g, intensity_g_mj, deficit_years=deficit_years),
    )


def list_sources(panels: Sequence[YearPanel], notes: Notes) -> None:
    """List the legal tables on which any of the panels rests."""
    if any(one.cii for one in panels):
        notes.about("cii").text("cii_tables")
    notes = notes.about("eu-compliance")
    if any(one.ets or one.fueleu or one.uk_ets for one in panels):
        notes.text("eu_fuel_factors")
        notes.text("ets_formula")
    if any(one.uk_ets for one in panels):
        notes.text("uk_ets_scope")
    if any(one.exemptions for one in panels):
        notes.text("carbon_exemptions")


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
    others = zip(NOT_FUELS, (distance_nm, shore_kwh, lng_aux_kg, lng_boiler_kg), strict=True)
    used = {name: amount / len(hops) for name, amount in (*fuel_by_type_kg.items(), *others)}
    use, notes = use_of(used, ship.engine_class, year), notes or Notes("", ship.coefficients)
    panel = year_panel(ship, year, [Part(one, use) for one in hops], notes, advice)
    list_sources([panel], notes)
    return panel


def panel_of_years(
    ship: Ship,
    parts: Mapping[int, Sequence[Part]],
    notes: Notes,
    advice: Mapping[str, str] | None = None,
    price_eur: float | None = None,
) -> RulesPanel:
    """Rate each calendar year's parts under that year's rules. Give the years in order."""
    first, *later = parts
    panel = year_panel(ship, first, parts[first], notes, advice, price_eur)
    if later:
        panel.later_years = tuple(
            year_panel(ship, year, parts[year], notes, advice, price_eur) for year in later
        )
        text = _("The voyage runs into {last}. Each year's part is rated apart.", last=later[-1])
        panel.cautions.append(text)
    return panel


def year_panel(
    ship: Ship,
    year: int,
    parts: Sequence[Part],
    notes: Notes,
    advice: Mapping[str, str] | None = None,
    price_eur: float | None = None,
) -> RulesPanel:
    """Rate one year's voyages and stays together. `price_eur` is that of an EU allowance."""
    total_kg = ets_kg = fueleu_kg = uk_kg = distance_nm = co2_t = 0.0
    ets_t = uk_t = energy_mj = well_to_wake_g = boiler_lng_t = 0.0
    is_upper_bound = is_special = False
    for (of_ets, of_fueleu, of_uk, exemptions, is_unknown), use, cautions in parts:
        kg, nm, own_co2_t, own_ets_t, mj, wtw_g, lng_t = use
        kg = kg or 1e-12  # a stay on shore power alone is still in scope
        total_kg, distance_nm, co2_t = total_kg + kg, distance_nm + nm, co2_t + own_co2_t
        ets_kg, ets_t = ets_kg + of_ets * kg, ets_t + of_ets * own_ets_t
        uk_kg, uk_t = uk_kg + of_uk * kg, uk_t + of_uk * own_ets_t
        fueleu_kg, energy_mj = fueleu_kg + of_fueleu * kg, energy_mj + of_fueleu * mj
        well_to_wake_g, boiler_lng_t = well_to_wake_g + of_fueleu * wtw_g, boiler_lng_t + lng_t
        is_upper_bound |= is_unknown
        is_special |= bool(exemptions or cautions)
    is_near_uk = uk_kg or (is_special and "uk_ets" in dict(_cautions(parts)))
    tonnages = Tonnages(ship, notes, advice)
    why_not = tonnages.why_not(
        year, distance_nm, ets_kg > 0, fueleu_kg > 0, uk_kg > 0 if is_near_uk else None
    )
    rating = ets = balance = uk_ets = None
    if "cii" not in why_not:
        capacity = tonnages.capacity(cii.capacity_unit(cii_type := cii_type_of(ship)))
        rating = cii_rating(cii_type, capacity, year, co2_t=co2_t, distance_nm=distance_nm)
    if "ets" not in why_not:
        ets = ets_figures(ets_t, eu_ets.surrender_share(year), price_eur)
    if "fueleu" not in why_not:
        balance = fueleu_figures(energy_mj, well_to_wake_g, year)
    if uk_kg and "uk_ets" not in why_not:
        uk_ets = ets_figures(uk_t, 1)
    if boiler_lng_t and (ets or balance or uk_ets):
        notes.about("eu-compliance").number("lng_boiler_slip", None)
    panel = RulesPanel(
        year=year,
        cii=rating,
        ets=ets,
        fueleu=balance,
        uk_ets=uk_ets,
        why_not=why_not,
        scope_share=ets_kg / total_kg,
        fueleu_scope_share=fueleu_kg / total_kg,
        uk_ets_scope_share=uk_kg / total_kg,
        is_scope_upper_bound=is_upper_bound,
        cautions=tonnages.cautions,
    )
    if is_special:
        _name_special_cases(panel, parts, tonnages)
    return panel


def _cautions(parts: Sequence[Part]) -> Iterable[tuple[str, str]]:
    return dict.fromkeys(one for part in parts for one in part.cautions)


def _name_special_cases(panel: RulesPanel, parts: Sequence[Part], tonnages: Tonnages) -> None:
    """Say nothing of a rule that would not cover the ship anyway."""

    def is_covered(rule: str) -> bool:
        return not tonnages.why_not_covered(rule, panel.year)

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


def _gas_engine(main_engine: str) -> str:
    """Name what burns the LNG: beside a diesel main engine, the auxiliaries do."""
    if main_engine.endswith("TURBINE"):
        return fueleu.BOILER
    return _AUXILIARY_GAS_ENGINE if main_engine in ("SSD", "MSD", "HSD") else main_engine
