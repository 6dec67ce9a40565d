"""From a user's tanker to a loaded ship, with every default noted."""

from collections.abc import Iterator
from typing import Any

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import N_, _
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.wording import rounded
from ecomarpol.estimators.risk.outflow.compartments import CompartmentInput
from ecomarpol.estimators.risk.outflow.design import Design
from ecomarpol.estimators.risk.outflow.ship import Box, Compartment, LoadedShip
from ecomarpol.estimators.risk.outflow.tanker import PRESETS, Tanker

_USUAL_OIL_T_M3 = (0.65, 1.1)
_VALID_DEADWEIGHT_T = (5_000, 350_000)
_STATED_OIL_MARGIN = 1.1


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
    return LoadedShip(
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


def compartments_of(tanker: Tanker, notes: Notes) -> tuple[Compartment, ...]:
    if tanker.compartments:
        return tuple(compartment_of(one, notes) for one in tanker.compartments)
    filling = notes.coefficient("tank_filling")
    return tuple(
        Compartment(name, boxes, _permeability(holds_oil, notes), filling * holds_oil)
        for name, boxes, holds_oil in _design(tanker.particulars(), notes).spaces()
    )


def compartment_of(given: CompartmentInput, notes: Notes) -> Compartment:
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


def _design(known: dict[str, Any], notes: Notes) -> Design:
    aft_m, fore_m = (
        known["L"] * (notes.number(name, known.get(name)) / 100)
        for name in ("cargo_aft_pct", "cargo_fore_pct")
    )
    return Design(
        length_m=known["L"],
        breadth_m=known["B"],
        depth_m=known["D"],
        double_side_m=known["double_side_m"],
        double_bottom_m=known["double_bottom_m"],
        tanks_along=int(known["tanks_along"]),
        tanks_across=int(known["tanks_across"]),
        cargo_aft_m=aft_m,
        cargo_fore_m=fore_m,
    )


def check_afloat(ship: LoadedShip) -> None:
    """Refuse a deadweight that not even a box of these dimensions could carry."""
    most_t = ship.length_m * ship.breadth_m * ship.depth_m * ship.sea_t_m3
    if ship.deadweight_t > most_t:
        raise InvalidInput(
            _(
                "Would sink this hull, which displaces under {most_t} t at its deck.",
                most_t=rounded(most_t),
            ),
            field="ship.deadweight",
        )


def doubts_about(ship: LoadedShip) -> Iterator[str]:
    """Yield a warning for each way in which a tanker is unlike those behind the method."""
    least_t, most_t = _VALID_DEADWEIGHT_T
    if not least_t <= ship.deadweight_t <= most_t:
        yield (
            _(
                "The method covers tankers of {least_t:,} to {most_t:,} t deadweight. At "
                "{deadweight_t} t the result is an extrapolation.",
                least_t=least_t,
                most_t=most_t,
                deadweight_t=rounded(ship.deadweight_t),
            )
        )
    yield from density_doubts(ship)


def density_doubts(ship: LoadedShip) -> Iterator[str]:
    if not _USUAL_OIL_T_M3[0] <= ship.oil_t_m3 <= _USUAL_OIL_T_M3[1]:
        yield (
            _(
                "The cargo's density comes to {oil_t_m3} t/m³, which is unlike oil. Check the "
                "deadweight against the {oil_m3} m³ in the tanks.",
                oil_t_m3=rounded(ship.oil_t_m3),
                oil_m3=rounded(ship.oil_m3),
            )
        )
