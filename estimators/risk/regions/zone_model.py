"""What one casualty in a zone stands for, under the user's ship, shares and filters."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import N_, _, ngettext, parted
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.methods.casualty_counts import world_casualties
from ecomarpol.estimators.methods.spill_risk import (
    LOCATION_WEIGHTS,
    SHORELINE_WEIGHTS,
    ByDamage,
    Kappa,
    Shares,
    Spills,
    expected_per_damage,
    fitted_kappa,
    is_spill,
    matching_share,
    most_spills,
    per_casualty,
    reference_spills,
    world_casualty_shares,
)
from ecomarpol.estimators.risk import cost
from ecomarpol.estimators.risk.outflow.guidelines import ship_spills
from ecomarpol.estimators.risk.regions.frequency import ZONES
from ecomarpol.estimators.risk.regions.zone_inputs import RegionalRiskInputs
from ecomarpol.estimators.tables import one_row

_SHARE_NAMES = ("tanker", "collision", "grounding")
_ETKIN_INPUTS = ("nation", "oil_type", "method", "location_weights", "shoreline_weights")
_FIT_INPUTS = ("large_spills_2006_2009", "collision_grounding_share", "casualties_2006_2009")
_ROUNDING = 1e-9


Factors = dict[str, dict[str, float]]
"""By zone, per casualty: those of `matching`, `spills`, `outflow_t`, `imo_usd` and `cleanup_usd`
that apply."""


def zone_model(
    inputs: RegionalRiskInputs, zone_ids: list[str], notes: Notes
) -> tuple[Kappa, Factors]:
    world = world_casualty_shares()
    shares = {zone_id: _shares(inputs, zone_id, world, notes) for zone_id in zone_ids}
    factors: Factors = {zone_id: {} for zone_id in zone_ids}
    if inputs.ship_type or inputs.cause:
        for zone_id in zone_ids:
            factors[zone_id]["matching"] = matching_share(
                shares[zone_id], inputs.ship_type, inputs.cause
            )
    kappa, spills = _kappa(inputs, notes), _spills(inputs, notes)
    if inputs.ship_type not in (None, "tanker") or inputs.cause not in (None, *_SHARE_NAMES):
        notes.warn(
            _(
                "Spills are modelled only for tankers’ collisions and groundings, so there are "
                "none to show for this ship type or cause. That does not mean that no oil is "
                "spilled."
            )
        )
        return kappa, factors
    expected = {
        "spills": expected_per_damage(spills, is_spill),
        "outflow_t": expected_per_damage(spills, lambda tonnes: tonnes),
        "imo_usd": expected_per_damage(spills, cost.imo_price(notes)),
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
    return kappa, factors


def _shares(inputs: RegionalRiskInputs, zone_id: str | None, world: Shares, notes: Notes) -> Shares:
    """Take each share from the zone's settings, or else the general ones, or else the world's."""
    own = inputs.zone_settings.get(zone_id or "")
    values, fields = {}, {}
    for name in _SHARE_NAMES:
        key = f"{name}_share"
        if (value := getattr(own, key, None)) is not None:
            fields[name] = f"zone_settings.{zone_id}.{key}"
        elif (value := getattr(inputs, key)) is not None:
            fields[name] = key
        values[name] = notes.given_or(key, value, getattr(world, name))
    shares = Shares(**values)
    if shares.collision + shares.grounding > 1 + _ROUNDING:
        message = _(
            "The shares of collisions ({collision:.3g}) and groundings ({grounding:.3g}) must "
            "add to 1 or less.",
            collision=shares.collision,
            grounding=shares.grounding,
        )
        raise InvalidInput(message, field=fields.get("grounding") or fields["collision"])
    return shares


def _kappa(inputs: RegionalRiskInputs, notes: Notes) -> Kappa:
    given = [name for name in _FIT_INPUTS if getattr(inputs, name) is not None]
    if inputs.kappa is not None:
        if given:
            raise InvalidInput(
                _("Give kappa, or {given} to fit it to; not both.", given=given[0]), field="kappa"
            )
        return Kappa(inputs.kappa)
    shares = world_casualty_shares()
    if inputs.casualties_2006_2009:
        shares = _shares(inputs, None, shares, notes)
    large_spills = notes.number("large_spills_2006_2009", inputs.large_spills_2006_2009)
    their_share = notes.number("collision_grounding_share", inputs.collision_grounding_share)
    casualties = inputs.casualties_2006_2009 or world_casualties("ship_type").total()
    if (needed := large_spills * their_share) > (most := most_spills(casualties, shares)):
        message = _(
            "These casualties could cause at most {most:.3g} spills, fewer than the "
            "{needed:.3g} that kappa must be fitted to.",
            most=most,
            needed=needed,
        )
        raise InvalidInput(message, field=given[-1])
    kappa = fitted_kappa(large_spills, their_share, casualties, shares)
    notes.assume("kappa", kappa.value, {"low": kappa.lo95, "high": kappa.hi95})
    return kappa


def _spills(inputs: RegionalRiskInputs, notes: Notes) -> Sequence[Spills]:
    if inputs.ship is None:
        notes.text("regional_reference_ship")
        return reference_spills()
    if inputs.outflows:
        raise InvalidInput(_("Give a ship or the reference outflows; not both."), field="outflows")
    spills = ship_spills(inputs.ship, notes)
    notes.warn(
        _(
            "Your ship stands for every tanker in these zones, with kappa kept as for the "
            "reference tanker. Use it to compare designs; it is not the risk of that one ship."
        )
    )
    return spills


def _expected_cleanup(
    inputs: RegionalRiskInputs, zone_ids: list[str], spills: Sequence[Spills], notes: Notes
) -> dict[str, ByDamage]:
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
    if len(set(nations.values()) - {""}) > 1 and "etkin_base_usd_t" not in notes.overrides:
        notes.assume("etkin_base_usd_t", N_("That of each zone’s region"), {"unit": ""})
    for name, known in (("location", cost.LOCATIONS), ("shoreline", cost.SHORELINES)):
        if (weights := getattr(inputs, f"{name}_weights")) is not None:
            cost.check_shares(weights, known, f"{name}_weights")
    price = partial(
        cost.cleanup_price,
        notes,
        oil_type=inputs.oil_type or "crude",
        method=inputs.method or "mechanical",
        location=inputs.location_weights or LOCATION_WEIGHTS,
        shoreline=inputs.shoreline_weights or SHORELINE_WEIGHTS,
    )
    priced = dict.fromkeys(filter(None, nations.values()))
    by_nation = {nation: expected_per_damage(spills, price(nation)) for nation in priced}
    return {zone_id: by_nation[nation] for zone_id, nation in nations.items() if nation}
