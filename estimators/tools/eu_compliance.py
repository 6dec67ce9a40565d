"""`eu-compliance`: EU ETS allowances and the FuelEU Maritime balance of a year's fuel."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import N_, _
from ecomarpol.estimators.core.estimate import Result
from ecomarpol.estimators.core.estimator import Estimator, ShipInputs
from ecomarpol.estimators.core.fuel_input import (
    LEGAL_FUELS,
    MAX_FUEL_T,
    tonnes_field,
    tonnes_reader,
)
from ecomarpol.estimators.core.inputs import Inputs, choice, field
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ship import EXEMPTION_FIELDS, Ship
from ecomarpol.estimators.core.ship_classes import ENGINES
from ecomarpol.estimators.footprint.carbon.cover import Tonnages
from ecomarpol.estimators.footprint.carbon.ports import only_for_ferries
from ecomarpol.estimators.footprint.carbon.rules import RULES, ets_figures, fueleu_figures
from ecomarpol.estimators.methods import eu_ets, fueleu
from ecomarpol.estimators.methods.carbon_scope import FERRIES
from ecomarpol.estimators.methods.fueleu import ANY_ENGINE, BOILER, Burn, Fuel, fuel_factors
from ecomarpol.gis_layers.tracks.track import Track

_GAS_ENGINES = {
    engine: ENGINES[engine] for engine in ("LNG_OTTO_MS", "LNG_OTTO_SS", "LNG_DIESEL", "LBSI")
} | {BOILER: N_("LNG, boiler or turbine")}
_OIL_ENGINES = {engine: ENGINES[engine] for engine in ("SSD", "MSD", "HSD")}
_FUELS_AND_GAS_ENGINES = {
    ("LNG_BOILER" if key == BOILER else key): label
    for key, label in (LEGAL_FUELS | _GAS_ENGINES).items()
    if key != "LNG"
}


class FuelBurnt(Inputs):
    eu_fuel_class: Annotated[str, choice("Fuel", "VLSFO counts as HFO, ULSFO as LFO.", LEGAL_FUELS)]
    engine: Annotated[
        str,
        choice(
            "Engine",
            "Required for LNG, whose methane slip depends on it.",
            {ANY_ENGINE: N_("Any")} | _GAS_ENGINES | _OIL_ENGINES,
        ),
    ] = ANY_ENGINE
    tonnes: Annotated[float, field("Fuel burnt", "In the year.", unit="t", ge=0, le=MAX_FUEL_T)]

    @model_validator(mode="after")
    def _check_engine(self) -> Self:
        if self.eu_fuel_class == "LNG" and self.engine not in _GAS_ENGINES:
            raise InvalidInput(
                _(
                    "For LNG it must be one of {engines}: the methane slip depends on it.",
                    engines=", ".join(_GAS_ENGINES),
                ),
                field="engine",
            )
        return self


class EuInputs(ShipInputs):
    year: Annotated[
        int, field("Year", "The calendar year in which the fuel is burnt.", ge=2018, le=2100)
    ]
    fuel_t: Annotated[
        dict[str, float],
        tonnes_reader(_FUELS_AND_GAS_ENGINES),
        tonnes_field(
            N_("In the year. LNG goes by the engine that burns it."), _FUELS_AND_GAS_ENGINES
        ),
    ] = Field(default_factory=dict)
    fuels: Annotated[
        list[FuelBurnt], field("Fuels", "A list, in place of fuel_t.", max_length=1000)
    ] = Field(default_factory=list)
    scope_share: Annotated[
        float | None,
        field(
            "Share in EU scope",
            "1, the default, between and within EU or EEA ports; 0.5 with one end outside.",
            ge=0,
            le=1,
        ),
    ] = None
    fueleu_scope_share: Annotated[
        float | None,
        field(
            "Share in FuelEU's scope",
            "Where it differs: Norway and Iceland are outside, and outermost regions count half.",
            ge=0,
            le=1,
        ),
    ] = None
    allowance_price_eur: Annotated[
        float | None,
        field("Allowance price", "With it, the allowances are priced.", unit="€/t", ge=0, le=999),
    ] = None
    consecutive_deficit_years: Annotated[
        int | None,
        field(
            "Years of FuelEU deficit in a row",
            "With this one. Each further year adds a tenth to the penalty.",
            ge=1,
            le=50,
        ),
    ] = None
    shore_kwh: Annotated[
        float,
        field("Shore power", "Drawn in EU ports in the year.", unit="kWh", ge=0, le=1e12),
    ] = 0
    ice_class: Annotated[
        bool, field("Ice class IA or better", "Until the end of 2030 it surrenders 5% less.")
    ] = False
    ets_island_exemption: Annotated[
        bool,
        field(
            "Exempt from the ETS as an island ferry",
            "Until the end of 2030, on voyages to the small islands of Decision 2023/2895.",
        ),
    ] = False
    fueleu_island_exemption: Annotated[
        bool,
        field(
            "Exempt from FuelEU as an island ferry",
            "Until the end of 2029, where the state exempts an island of under 200,000 people.",
        ),
    ] = False

    @model_validator(mode="after")
    def _check_fuel(self) -> Self:
        if self.fuels and self.fuel_t:
            raise InvalidInput(_("Give either fuels or fuel_t, not both."), field="fuels")
        if not (self.shore_kwh or any(tonnes for _fuel, tonnes in self.burns())):
            name = "fuels" if "fuels" in self.model_fields_set else "fuel_t"
            raise InvalidInput(_("Give the tonnes of at least one fuel."), field=name)
        return self

    def burns(self) -> list[Burn]:
        listed = [(fuel_factors(one.eu_fuel_class, one.engine), one.tonnes) for one in self.fuels]
        return listed + [(_named_fuel(name), tonnes) for name, tonnes in self.fuel_t.items()]


class FuelShare(Result):
    fuel: str
    in_scope_t: float
    ets_allowances_t: float
    fueleu_intensity_g_mj: float


class EuResult(Result):
    """Before 2025, FuelEU has no limit and no balance."""

    ets_emissions_t: float = Field(description="In scope: CO2, and from 2026 CO2e")
    ets_surrender_share: float
    ets_allowances_t: float
    ets_cost_eur: float | None = Field(description="Null without an allowance price")
    fueleu_energy_mj: float = Field(description="In scope, with shore power")
    fueleu_intensity_g_mj: float = Field(description="CO2e, well to wake")
    fueleu_limit_g_mj: float | None
    fueleu_balance_t: float | None = Field(description="CO2e; a deficit is negative")
    fueleu_penalty_eur: float
    by_fuel: list[FuelShare]


def _named_fuel(name: str) -> Fuel:
    if name in LEGAL_FUELS:
        return fuel_factors(name)
    return fuel_factors("LNG", BOILER if name == "LNG_BOILER" else name)


def _claims(inputs: EuInputs, name: str, last_year: int, notes: Notes) -> bool:
    """Tell whether a relief is both claimed and still in force."""
    is_claimed: bool = getattr(inputs, name) or getattr(inputs.ship, name, None) == "yes"
    title, ship = _(str(EuInputs.model_fields[name].title)), inputs.ship
    if is_claimed and name != "ice_class" and ship and ship.ship_type not in FERRIES:
        notes.warn(only_for_ferries(title))
    if is_claimed and inputs.year > last_year:
        notes.warn(
            _('"{title}" had no effect: that relief ends with {year}.', title=title, year=last_year)
        )
    return is_claimed and inputs.year <= last_year


def _rules_outside(ship: Ship, year: int, notes: Notes) -> set[str]:
    """Return the rules that do not cover a ship of this type and size, and say why."""
    tonnages = Tonnages(ship, notes)
    reasons = {
        rule: why for rule in ("ets", "fueleu") if (why := tonnages.why_not_covered(rule, year))
    }
    if unused := [name for name in EXEMPTION_FIELDS[2:] if getattr(ship, name) == "yes"]:
        notes.warn(
            _(
                "These take ports, so give their effect as the share in scope: {names}.",
                names=", ".join(unused),
            )
        )
    notes.warn(*(f"{_(RULES[rule])}: {why}" for rule, why in reasons.items()), *tonnages.cautions)
    return set(reasons)


def _fuel_in_scope(inputs: EuInputs, share: float) -> tuple[list[Burn], list[Burn]]:
    """Return the fuel that the EU ETS counts, and that which FuelEU does."""
    own = share if inputs.fueleu_scope_share is None else inputs.fueleu_scope_share
    ets, fuel_eu = ([(fuel, one * t) for fuel, t in inputs.burns() if t] for one in (share, own))
    return ets, fuel_eu


def _compute(inputs: EuInputs, _track: Track | None, notes: Notes) -> EuResult:
    year, share = inputs.year, notes.number("scope_share", inputs.scope_share)
    burnt = [(fuel, tonnes) for fuel, tonnes in inputs.burns() if tonnes]
    burns, fueleu_burns = _fuel_in_scope(inputs, share)
    notes.text("eu_fuel_factors")
    notes.text("ets_formula")
    if any(fuel.engine == BOILER for fuel, _tonnes in burns):
        notes.number("lng_boiler_slip", None)
    surrender_share = eu_ets.surrender_share(
        year,
        ice_class=_claims(inputs, "ice_class", eu_ets.RELIEFS_LAST_YEAR, notes),
        island_ferry=_claims(inputs, "ets_island_exemption", eu_ets.RELIEFS_LAST_YEAR, notes),
    )
    outside = _rules_outside(inputs.ship, year, notes) if inputs.ship else set()
    surrender_share *= "ets" not in outside
    ets = ets_figures(eu_ets.emissions_t(burns, year), surrender_share, inputs.allowance_price_eur)

    is_exempt = _claims(inputs, "fueleu_island_exemption", fueleu.ISLANDS_LAST_YEAR, notes)
    is_exempt |= "fueleu" in outside
    counted, shore_kwh = ([], 0.0) if is_exempt else (fueleu_burns, inputs.shore_kwh)
    deficit_years = notes.given_or("consecutive_deficit_years", inputs.consecutive_deficit_years, 1)
    if year < eu_ets.FROM_YEAR:
        notes.warn(
            _("The EU ETS covers ships from {year}, so nothing is due.", year=eu_ets.FROM_YEAR)
        )
    balance, energy_mj = None, fueleu.energy_mj(counted, shore_kwh)
    if year < fueleu.FROM_YEAR:
        notes.warn(
            _("FuelEU Maritime applies from {year}, so there is no balance.", year=fueleu.FROM_YEAR)
        )
    else:
        balance = fueleu_figures(
            energy_mj, fueleu.well_to_wake_g(counted), year, deficit_years=deficit_years
        )
    # With nothing in scope, the fuel still has an intensity.
    rated = fueleu_burns if fueleu.energy_mj(fueleu_burns, inputs.shore_kwh) else burnt
    return EuResult(
        ets_emissions_t=ets.emissions_t,
        ets_surrender_share=ets.surrender_share,
        ets_allowances_t=ets.allowances_t,
        ets_cost_eur=ets.cost_eur,
        fueleu_energy_mj=energy_mj,
        fueleu_intensity_g_mj=fueleu.intensity_g_mj(rated, inputs.shore_kwh),
        fueleu_limit_g_mj=balance.limit_g_mj if balance else None,
        fueleu_balance_t=balance.balance_t if balance else None,
        fueleu_penalty_eur=balance.penalty_eur if balance else 0,
        by_fuel=[_fuel_share(burn, year, surrender_share) for burn in burns],
    )


def _fuel_share(burn: Burn, year: int, surrender_share: float) -> FuelShare:
    fuel, tonnes = burn
    return FuelShare(
        fuel=_GAS_ENGINES.get(fuel.engine) or LEGAL_FUELS[fuel.name],
        in_scope_t=tonnes,
        ets_allowances_t=surrender_share * eu_ets.emissions_t([burn], year),
        fueleu_intensity_g_mj=fuel.intensity_g_mj,
    )


EU_COMPLIANCE = Estimator(
    name="eu-compliance",
    title="EU ETS and FuelEU",
    summary="Indicative allowances, greenhouse gas intensity and penalty for a year's fuel.",
    input_model=EuInputs,
    result_model=EuResult,
    compute=_compute,
    example={"year": 2026, "fuel_t": {"HFO": 12000, "MGO": 1500}, "allowance_price_eur": 75},
)
