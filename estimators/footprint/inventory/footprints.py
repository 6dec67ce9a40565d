"""The second stage: the voyage footprint of every vessel in a partition."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np

from ecomarpol.common.archives import Progress
from ecomarpol.common.arrays import Floats
from ecomarpol.common.errors import InvalidInput, TooLarge
from ecomarpol.common.language import _
from ecomarpol.common.units import DAYS_PER_YEAR, H_PER_DAY, S_PER_H
from ecomarpol.estimators.core.estimate import Estimate, R
from ecomarpol.estimators.core.estimator import covered_s
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ship import Ship
from ecomarpol.estimators.core.ship_classes import ship_type
from ecomarpol.estimators.footprint.inventory import gridding
from ecomarpol.estimators.footprint.inventory.model import (
    BASES,
    Basis,
    CountedVessel,
    InventoryOptions,
    LeftOutVessel,
    Reason,
)
from ecomarpol.estimators.footprint.inventory.ships import (
    guessed_ship,
    is_no_ship,
    registered,
    why_not_guessed,
)
from ecomarpol.estimators.footprint.inventory.sums import Heading, Sums, named
from ecomarpol.estimators.footprint.inventory.workspace import Workspace
from ecomarpol.estimators.footprint.loads import LOADS
from ecomarpol.estimators.footprint.places.shares import Share
from ecomarpol.estimators.footprint.voyage import LegTable, VoyagePass
from ecomarpol.estimators.methods import casualty_counts, spill_risk
from ecomarpol.gis_layers.tracks import recording
from ecomarpol.gis_layers.tracks.reader import NoTrack, cleaned_track
from ecomarpol.gis_layers.tracks.shards import Traffic, read_shards
from ecomarpol.gis_layers.tracks.summary import Vessel
from ecomarpol.gis_layers.tracks.track import Track

_REPORTS = 50
_COUNTED = {"inventory", *(load.estimator for load in LOADS)}
"""A voyage has figures, such as the CII, that an inventory does not sum."""
TANKERS = ("oil_tanker", "chemical_tanker")
H_PER_YEAR = DAYS_PER_YEAR * H_PER_DAY


class _VesselNotes(Notes):
    def estimate(self, result: R, *origin: Any, **named: Any) -> Estimate[R]:
        """Drop the coefficients that this vessel did not use, since another may."""
        for name in self.overrides.keys() - self._overrides_used:
            del self.overrides[name]
        return super().estimate(result, *origin, **named)

    def swings(self) -> dict[tuple[str, str], Floats]:
        return {
            (name, figure): np.subtract(ends, value) for name, figure, value, *ends in self._swings
        }


def sum_partition(workspace: Workspace, buckets: range, progress: Progress) -> Sums:
    sums = Sums()
    vessels = read_shards(workspace.folder, workspace.manifest.shards, buckets)
    for nth, traffic in enumerate(vessels):
        if nth % (len(vessels) // _REPORTS + 1) == 0:
            progress(nth / len(vessels))
        sums.absorb(_of_vessel(traffic, workspace))
    return sums


def _of_vessel(traffic: Traffic, workspace: Workspace) -> Sums:
    vessel, reading, logged_h = traffic.vessel(), recording.Notes(), 0.0

    def left_out(reason: Reason, detail: str = "") -> Sums:
        sums = Sums(dropped=reading.dropped)
        told = {"id": vessel.id, "name": vessel.name, "positions": vessel.fixes}
        sums.leave_out(LeftOutVessel(reason=reason, detail=detail, ship_hours=logged_h, **told))
        return sums

    ship = registered(workspace.manifest.ships, vessel)
    if ship is None and is_no_ship(vessel):
        return left_out("not_a_ship")
    try:
        track = cleaned_track([traffic.recording()], None, workspace.track_options, reading)
        if not (logged_h := covered_s(track, Notes("")) / S_PER_H):
            return left_out("no_track")
        if ship is None and (reason := why_not_guessed(vessel)):
            return left_out(reason)
        sums = _footprint(track, vessel, ship, workspace.options)
    except NoTrack:
        return left_out("no_track")
    except TooLarge:
        raise
    except InvalidInput as error:
        return left_out("failed", str(error))
    sums.dropped = reading.dropped
    return sums


def _footprint(track: Track, vessel: Vessel, known: Ship | None, options: InventoryOptions) -> Sums:
    sums, notes = Sums(), _VesselNotes("inventory", dict(options.coefficients))
    basis: Basis
    ship, basis = (known, "register") if known else guessed_ship(vessel, track, notes)

    def add_legs(table: LegTable) -> None:
        legs = table.legs
        columns = _measures(ship, legs.duration_s, legs.distance_nm, table.columns)
        for cells, amounts in gridding.by_cell(table.around.path, columns, options.cell_deg):
            sums.cells.add(cells, amounts)
        for month, amounts in gridding.by_month(legs, columns):
            sums.add_row(Heading("month", month, month), amounts)
        sums.first_s = min(sums.first_s, legs.start_s[0])
        sums.last_s = legs.start_s[-1] + legs.duration_s[-1]

    def of_share(share: Share) -> Floats:
        return np.array(_measures(ship, share.duration_s, share.distance_nm, share.totals))

    voyage = VoyagePass(track, ship, fill_gaps=False, notes=notes)
    for table in voyage.counted_tables():
        add_legs(table)
    estimate = voyage.estimate(is_ranged=False)
    result = estimate.result
    whole = np.array(
        _measures(ship, result.track.covered_s, result.track.distance_nm, result.totals)
    )
    sums.add_row(Heading("basis", basis, _(BASES[basis])), whole)
    sums.add_row(Heading("ship_type", ship.ship_type, _(ship_type(ship.ship_type).label)), whole)
    if places := result.whereabouts:
        for port in (port for port in places.ports if port.duration_s):
            sums.add_row(Heading("port", port.id or port.name, port.name), of_share(port))
        for area in places.areas:
            if area.role == "protected_area":
                key = f"{area.layer}/{area.number}"
                heading = Heading("area", key, area.name, area.layer, area.layer_title)
                sums.add_row(heading, of_share(area))
    sums.swings = notes.swings()
    sums.coefficients_used.update(notes.overrides)
    sums.produced, sums.kept = result.produced, result.kept
    sums.vessel_counts.update(sums.rows.keys())
    sums.assumptions.add(one for one in estimate.assumptions if _COUNTED & set(one.estimators))
    sums.vessels.append(
        CountedVessel(
            id=vessel.id,
            name=ship.name or vessel.name,
            imo=vessel.imo,
            ship_type=ship.ship_type,
            size=ship.size,
            length_m=ship.length_m or vessel.length_m,
            basis=basis,
            positions=vessel.fixes,
            totals=named(whole),
            warnings=estimate.warnings,
        )
    )
    return sums


def _measures(
    ship: Ship, duration_s: Any, distance_nm: Any, amounts: Mapping[str, Any]
) -> list[Any]:
    """Put numbers, or columns of them, in the order of `MEASURES`."""
    hours, each = duration_s / S_PER_H, tanker_year()
    years = hours * ((ship.ship_type in TANKERS) / H_PER_YEAR)
    loads = [amounts[load.key] for load in LOADS]
    return [hours, distance_nm, *loads, years, years * each.spills, years * each.outflow_t]


@dataclass(frozen=True)
class TankerYear:
    spills: float
    outflow_t: float


@cache
def tanker_year() -> TankerYear:
    return noted_tanker_year(Notes(""))


def noted_tanker_year(notes: Notes) -> TankerYear:
    world = spill_risk.world_casualty_shares()
    kappa = spill_risk.fitted_kappa(
        notes.number("large_spills_2006_2009", None),
        notes.number("collision_grounding_share", None),
        casualty_counts.world_casualties("ship_type").total(),
        world,
    )
    notes.assume("kappa", kappa.value, {"low": kappa.lo95, "high": kappa.hi95})
    rate = casualty_counts.world_rate("tanker")
    notes.assume("collisions_per_tanker_year", rate * world.collision)
    notes.assume("groundings_per_tanker_year", rate * world.grounding)
    notes.text("regional_reference_ship")
    notes.warn(
        _(
            "The expected oil outflow spreads the world’s accident rates of 2006-2009 over the "
            "time that tankers spent here. It knows nothing of local hazards, and counts every "
            "tanker, however small, as one of 68,026 dwt."
        )
    )

    def yearly(per_spill: spill_risk.PerSpill) -> float:
        expected = spill_risk.expected_per_damage(spill_risk.reference_spills(), per_spill)
        return rate * spill_risk.per_casualty(expected, replace(world, tanker=1), kappa.value)

    return TankerYear(yearly(spill_risk.is_spill), yearly(lambda tonnes: tonnes))
