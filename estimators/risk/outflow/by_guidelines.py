"""A request answered by the IMO guidelines."""

from collections.abc import Sequence

import numpy as np

from ecomarpol.common.language import _
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.risk.outflow import guidelines, results
from ecomarpol.estimators.risk.outflow.groups import Stepping, damage_groups
from ecomarpol.estimators.risk.outflow.guidelines import Assessment, Statistics
from ecomarpol.estimators.risk.outflow.loading import check_afloat, doubts_about, loaded_ship
from ecomarpol.estimators.risk.outflow.losses import Losses, side_losses
from ecomarpol.estimators.risk.outflow.options import Options
from ecomarpol.estimators.risk.outflow.ship import LoadedShip
from ecomarpol.estimators.risk.outflow.summary import ONE_SIDED, summary
from ecomarpol.estimators.risk.outflow.tanker import Tanker


def by_guidelines(tanker: Tanker, options: Options, notes: Notes) -> results.GuidelinesResult:
    ship = loaded_ship(tanker, notes)
    check_afloat(ship)
    notes.warn(*doubts_about(ship))
    edition, tides = options.edition_and_tides(ship.draught_m, notes)
    if edition == "2003" and any(tank.is_on_bottom_shell for tank in ship.tanks):
        notes.number("outflow_floor_2003", None)
    if not (options.both_sides or ship.is_symmetric):
        notes.warn(_(ONE_SIDED))
    stepping = options.steps.stepping() if options.steps else None
    if stepping:
        notes.warn(
            _("Steps reproduce publications. Their mean outflow can be out by half or more.")
        )
    found = guidelines.assess(
        ship, tides, stepping=stepping, capture=options.capture, both_sides=bool(options.both_sides)
    )
    reference = guidelines.reference_parameters(edition, ship.deadweight_t)
    index = guidelines.prevention_index(found.parameters, reference)
    return results.GuidelinesResult(
        method="guidelines",
        edition=edition,
        **summary(tanker, ship, _means_by_tank_m3(found, stepping)),
        **found.parameters._asdict(),
        E=index,
        passes=index >= 1,
        reference=results.ReferenceHull(**reference._asdict()),
        side=results.DamageStatistics(**_named(found.side)),
        bottom=results.DamageStatistics(**_named(found.bottom)),
        bottom_by_tide=[
            results.TideStatistics(**_named(guidelines.statistics_of(losses)), **tide._asdict())
            for tide, losses in zip(tides, found.bottoms, strict=True)
        ],
        exceedance=_curves(found),
        groups=results.GroupLists(
            tide_falls_m=[tide.fall_m for tide in tides],
            side=_groups(ship, found.sides[:1]),
            side_port=_groups(ship, found.sides[1:]),
            bottom=_groups(ship, found.bottoms),
        ),
    )


def _named(statistics: Statistics) -> dict[str, float]:
    return dict(zip(results.DamageStatistics.model_fields, statistics, strict=True))


def _means_by_tank_m3(found: Assessment, stepping: Stepping | None) -> dict[str, float]:
    ship, sides = found.ship, found.sides
    if len(sides) == 1 and ship.is_symmetric:
        # The totals are the same either way, but the port tanks should not look safer.
        sides += (side_losses(ship, damage_groups(ship.mirrored(), "side", stepping)),)
    weighted = Assessment(ship, found.tides, sides, found.bottoms).weighted_losses()
    means_m3 = np.sum([weight * one.mean_by_compartment_m3() for weight, one in weighted], axis=0)
    return dict(zip((one.name for one in ship.compartments), means_m3.tolist(), strict=True))


def _curves(found: Assessment) -> dict[str, results.Curve]:
    weighted, sides = found.weighted_losses(), len(found.sides)
    parts = {"all": weighted, "side": weighted[:sides], "bottom": weighted[sides:]}
    curves = {name: guidelines.exceedance(part) for name, part in parts.items()}
    return {
        name: results.Curve(outflow_m3=sizes_m3.tolist(), probability=probability.tolist())
        for name, (sizes_m3, probability) in curves.items()
    }


def _groups(ship: LoadedShip, by_tide: Sequence[Losses]) -> list[results.Group]:
    """List the groups, the most probable first."""
    if not by_tide:
        return []
    groups = by_tide[0].groups
    names = np.array([one.name for one in ship.compartments], dtype=object)
    outflows_m3 = np.transpose([losses.outflow_m3 for losses in by_tide]).tolist()
    return [
        results.Group(
            compartments=names[groups.holed[row]].tolist(),
            p=groups.probability[row],
            outflow_m3=outflows_m3[row],
        )
        for row in np.argsort(-groups.probability, kind="stable").tolist()
    ]
