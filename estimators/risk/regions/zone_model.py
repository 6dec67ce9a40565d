"""What one casualty in a zone stands for, under the user's ship, shares and filters."""

from dataclasses import dataclass, replace
from functools import cache

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import N_, _, ngettext, parted
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.risk.cost import checks, etkin
from ecomarpol.estimators.risk.cost.imo import imo_cost_usd2009
from ecomarpol.estimators.risk.outflow.cases import outflow_cases
from ecomarpol.estimators.risk.regional.casualties import ZONES, world_casualties, world_shares
from ecomarpol.estimators.risk.regional.spills import (
    Shares,
    Spills,
    fitted_kappa,
    per_casualty,
    reference_spills,
    with_shares_set,
)
from ecomarpol.estimators.risk.regions.zone_inputs import RegionalRiskInputs
from ecomarpol.estimators.tables import one_row

_SHARE_NAMES = ("tanker", "collision", "grounding")
_ETKIN_INPUTS = ("nation", "oil_type", "method", "location_weights", "shoreline_weights")
_FIT_INPUTS = ("large_spills_2006_2009", "collision_grounding_share", "casualties_2006_2009")
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Kappa:
    value: float
    lo95: float | None = None
    hi95: float | None = None


@dataclass(frozen=True)
class ZoneModel:
    kappa: Kappa
    factors: dict[str, dict[str, float]]
    """By zone, per casualty: `matching`, `spills`, `outflow_t`, `imo_usd` and `cleanup_usd`.
    One that does not apply is absent."""


@cache
def _world_shares() -> dict[str, float]:
    return world_shares("ship_type") | world_shares("cause")


def zone_model(inputs: RegionalRiskInputs, zone_ids: list[str], notes: Notes) -> ZoneModel:
    shares = {zone_id: _shares(inputs, zone_id, notes) for zone_id in zone_ids}
    factors: dict[str, dict[str, float]] = {zone_id: {} for zone_id in zone_ids}
    if inputs.ship_type or inputs.cause:
        for zone_id in zone_ids:
            factors[zone_id]["matching"] = _matching_share(inputs, shares[zone_id])
    kappa, spills = _kappa(inputs, notes), _spills(inputs, notes)
    if inputs.ship_type not in (None, "tanker") or inputs.cause not in (None, *_SHARE_NAMES):
        notes.warn(
            _(
                "Spills are modelled only for tankers’ collisions and groundings, so there are "
                "none to show for this ship type or cause. That does not mean that no oil is "
                "spilled."
            )
        )
        return ZoneModel(kappa, factors)
    expected = {
        "spills": spills.expected(1),
        "outflow_t": spills.expected(spills.outflow_t),
        "imo_usd": spills.expected(imo_cost_usd2009(spills.outflow_t, notes)),
    }
    cleanup = _expected_cleanup(inputs, zone_ids, spills, notes)
    for zone_id in zone_ids:
        counted = shares[zone_id]
        if inputs.cause:
            other_cause = "grounding" if inputs.cause == "collision" else "collision"
            counted = replace(counted, **{other_cause: 0})
        wanted = expected | ({"cleanup_usd": cleanup[zone_id]} if zone_id in cleanup else {})
        for name, given_damage in wanted.items():
            factors[zone_id][name] = per_casualty(given_damage, counted, kappa.value)
    return ZoneModel(kappa, factors)


def _shares(inputs: RegionalRiskInputs, zone_id: str | None, notes: Notes) -> Shares:
    """Take each share from the zone's settings, or else the general ones, or else the world's."""
    own = inputs.zone_settings.get(zone_id or "")
    values, fields = {}, {}
    for name in _SHARE_NAMES:
        key = f"{name}_share"
        if (value := getattr(own, key, None)) is not None:
            fields[name] = f"zone_settings.{zone_id}.{key}"
        elif (value := getattr(inputs, key)) is not None:
            fields[name] = key
        values[name] = notes.given_or(key, value, _world_shares()[name])
    shares = Shares(**values)
    if shares.collision + shares.grounding > 1 + _ROUNDING:
        raise InvalidInput(
            _(
                "The shares of collisions ({collision:.3g}) and groundings ({grounding:.3g}) must "
                "add to 1 or less.",
                collision=shares.collision,
                grounding=shares.grounding,
            ),
            field=fields.get("grounding") or fields["collision"],
        )
    return shares


def _matching_share(inputs: RegionalRiskInputs, shares: Shares) -> float:
    types = with_shares_set(world_shares("ship_type"), {"tanker": shares.tanker})
    own_causes = {"collision": shares.collision, "grounding": shares.grounding}
    causes = with_shares_set(world_shares("cause"), own_causes)
    return types.get(inputs.ship_type or "", 1) * causes.get(inputs.cause or "", 1)


def _kappa(inputs: RegionalRiskInputs, notes: Notes) -> Kappa:
    given = [name for name in _FIT_INPUTS if getattr(inputs, name) is not None]
    if inputs.kappa is not None:
        if given:
            raise InvalidInput(
                _("Give kappa, or {given} to fit it to; not both.", given=given[0]), field="kappa"
            )
        return Kappa(inputs.kappa)
    shares = Shares(*(_world_shares()[name] for name in _SHARE_NAMES))
    if inputs.casualties_2006_2009:
        shares = _shares(inputs, None, notes)
    large_spills = notes.number("large_spills_2006_2009", inputs.large_spills_2006_2009)
    their_share = notes.number("collision_grounding_share", inputs.collision_grounding_share)
    casualties = inputs.casualties_2006_2009 or world_casualties("ship_type").total()
    most_spills = casualties * per_casualty(reference_spills().expected(1), shares, kappa=1)
    if large_spills * their_share > most_spills:
        raise InvalidInput(
            _(
                "These casualties could cause at most {most:.3g} spills, fewer than the "
                "{needed:.3g} that kappa must be fitted to.",
                most=most_spills,
                needed=large_spills * their_share,
            ),
            field=given[-1],
        )
    value, low, high = fitted_kappa(large_spills, their_share, casualties, shares)
    return Kappa(notes.assume("kappa", value, {"low": low, "high": high}), low, high)


def _spills(inputs: RegionalRiskInputs, notes: Notes) -> Spills:
    if inputs.ship is None:
        notes.text("regional_reference_ship")
        return reference_spills()
    if inputs.outflows:
        raise InvalidInput(_("Give a ship or the reference outflows; not both."), field="outflows")
    cases = outflow_cases(inputs.ship, notes)
    notes.warn(
        _(
            "Your ship stands for every tanker in these zones, with kappa kept as for the "
            "reference tanker. Use it to compare designs; it is not the risk of that one ship."
        )
    )
    return Spills.of_cases(cases.is_bottom, cases.tide_weight * cases.probability, cases.outflow_t)


def _expected_cleanup(
    inputs: RegionalRiskInputs, zone_ids: list[str], spills: Spills, notes: Notes
) -> dict[str, tuple[float, float]]:
    if not inputs.add_cleanup and all(getattr(inputs, name) is None for name in _ETKIN_INPUTS):
        return {}
    nations = {
        zone_id: inputs.nation or one_row("casualty_zones", zone_id=zone_id)["etkin_region"]
        for zone_id in zone_ids
    }
    if unpriced := [_(ZONES[zone_id]) for zone_id, nation in nations.items() if not nation]:
        notes.warn(
            ngettext(
                "No region of Etkin’s fits {zones}, so the clean-up cost leaves it out. Give a "
                "nation to price every zone.",
                "No region of Etkin’s fits {zones}, so the clean-up cost leaves them out. Give a "
                "nation to price every zone.",
                len(unpriced),
                zones=parted(unpriced),
            )
        )
    notes.warn(_("Etkin’s differences between regions rest on few spills."))
    if len(set(nations.values()) - {""}) > 1 and "etkin_base_usd_t" not in notes.overrides:
        notes.assume("etkin_base_usd_t", N_("That of each zone’s region"), {"unit": ""})
    for name, known in (("location", etkin.LOCATIONS), ("shoreline", etkin.SHORELINES)):
        if (weights := getattr(inputs, f"{name}_weights")) is not None:
            checks.shares(weights, known, f"{name}_weights")
    by_nation = {
        nation: spills.expected(
            etkin.cleanup_cost_usd1999(
                spills.outflow_t,
                notes,
                nation=nation,
                oil_type=inputs.oil_type or "crude",
                method=inputs.method or "mechanical",
                location=inputs.location_weights or etkin.LOCATION_WEIGHTS,
                shoreline=inputs.shoreline_weights or etkin.SHORELINE_WEIGHTS,
            )
        )
        for nation in dict.fromkeys(filter(None, nations.values()))
    }
    return {zone_id: by_nation[nation] for zone_id, nation in nations.items() if nation}
