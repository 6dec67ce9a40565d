"""Every estimator along one track, in one pass."""

from collections.abc import Callable, Iterator, Mapping
from datetime import UTC, datetime
from typing import Any

from pydantic import Field

from ecomarpol.common.language import _
from ecomarpol.common.units import S_PER_DAY
from ecomarpol.common.validation import validate
from ecomarpol.estimators.core.estimate import Estimate, Result
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ranges import Range, RangedResult
from ecomarpol.estimators.core.recorded import recorded
from ecomarpol.estimators.core.ship import typical
from ecomarpol.estimators.core.ship.description import Ship
from ecomarpol.estimators.footprint.air.mrv import mrv_warnings
from ecomarpol.estimators.footprint.air.phases import BERTH
from ecomarpol.estimators.footprint.air.results import AirResult
from ecomarpol.estimators.footprint.along_track.air import AirAlongTrack
from ecomarpol.estimators.footprint.along_track.coverage import covered_s
from ecomarpol.estimators.footprint.along_track.wear import wear_speed
from ecomarpol.estimators.footprint.rules.panel import RulesPanel, panel_of_air
from ecomarpol.estimators.footprint.voyage.legs import LegTable
from ecomarpol.estimators.footprint.voyage.quantities import QUANTITIES, amounts_of, ranges_of
from ecomarpol.estimators.footprint.voyage.steady import SteadyDischarges, steady_discharges
from ecomarpol.estimators.footprint.whereabouts.calls import PortCalls
from ecomarpol.estimators.footprint.whereabouts.discharge_log import DischargeLog
from ecomarpol.estimators.footprint.whereabouts.permits import ShipRules
from ecomarpol.estimators.footprint.whereabouts.results import MarpolResult, Whereabouts
from ecomarpol.estimators.footprint.whereabouts.surroundings import Surroundings, regulated_outlines
from ecomarpol.estimators.footprint.whereabouts.tally import Tally
from ecomarpol.estimators.tools.air_emissions import AIR_EMISSIONS
from ecomarpol.estimators.tools.antifouling_erosion import (
    ANTIFOULING_EROSION,
    ErosionResult,
    Paint,
    Wear,
)
from ecomarpol.estimators.tools.bilge import BILGE, BilgeResult
from ecomarpol.estimators.tools.biocide import BiocideResult
from ecomarpol.estimators.tools.grey_water import GreyWaterResult
from ecomarpol.estimators.tools.scrubber import SCRUBBER, ScrubberResult, Washwater
from ecomarpol.estimators.tools.stern_tube import SternTubeResult
from ecomarpol.gis_layers.tracks.summary import TrackSummary
from ecomarpol.gis_layers.tracks.track import Legs, Track


class FilledGaps(Result):
    """The gaps, each sailed in a straight line at a steady speed."""

    duration_s: float
    distance_nm: float
    totals: dict[str, float]


class VoyageResult(Result):
    """All but `filled_gaps` covers logged time only."""

    track: TrackSummary
    air_emissions: AirResult
    antifouling_erosion: ErosionResult
    biocide: BiocideResult
    bilge: BilgeResult
    grey_water: GreyWaterResult
    scrubber: ScrubberResult | None = Field(None, description="Null for a ship without one")
    stern_tube: SternTubeResult | None = Field(None, description="Null in older results")
    totals: dict[str, float] = Field(description="The sums of the quantities counted on each leg")
    ranges: dict[str, Range] = Field(
        default_factory=dict, description="Of the discharges to the sea among `totals`"
    )
    filled_gaps: FilledGaps | None
    calls: list[str] = Field(
        default_factory=list, description="The ports where it began, berthed and ended, in order"
    )
    rules: RulesPanel | None = Field(
        None, description="Indicative CII, EU ETS and FuelEU figures; null in older results"
    )
    whereabouts: Whereabouts | None = Field(
        None, description="Where the time and the loads fell; null in older results"
    )
    marpol: MarpolResult | None = Field(
        None, description="Where a discharge was permitted; null in older results"
    )


def voyage_footprint(
    track: Track,
    ship: Ship | Mapping[str, Any],
    *,
    fill_gaps: bool = False,
    on_legs: Callable[[LegTable], object] | None = None,
    notes: Notes | None = None,
) -> Estimate[VoyageResult]:
    """Return what a ship put into the air and the sea along a track.

    Parameters
    ----------
    fill_gaps
        Also estimate the gaps in the log, apart from the totals.
    on_legs
        Called with each of the tables that `leg_tables` yields. It may raise, to cancel.
    notes
        Those of a larger estimate, to add to. Their coefficients go before the ship's.

    Raises
    ------
    InvalidFields
        If the ship is not valid. The fields are named `ship.size` and so on.
    """
    computation = VoyagePass(track, ship, fill_gaps, notes)
    for table in computation.tallied_tables():
        if on_legs:
            on_legs(table)
    return computation.estimate()


def leg_tables(
    track: Track, ship: Ship | Mapping[str, Any], *, fill_gaps: bool = False
) -> Iterator[LegTable]:
    """Yield the footprint leg by leg, in blocks: the logged legs, then any filled gaps."""
    return VoyagePass(track, ship, fill_gaps).tables()


class VoyagePass:
    """One walk along a track: take all of `tallied_tables`, and then `estimate`."""

    def __init__(
        self,
        track: Track,
        ship: Ship | Mapping[str, Any],
        fill_gaps: bool,
        notes: Notes | None = None,
    ) -> None:
        self._track, self._fill_gaps = track, fill_gaps
        self._ship = validate(Ship, ship, prefix="ship.")
        self._given_ship, ship = recorded(ship, self._ship), self._ship
        self._notes = notes = (notes or Notes("")).about(AIR_EMISSIONS.name)
        notes.overrides.update(ship.coefficients | notes.overrides)
        notes.warn(*track.quality.warnings, *typical.doubts_about(ship))
        self._air = AirAlongTrack(track, ship, notes)
        self._calls = PortCalls(track)

        hull = notes.about(ANTIFOULING_EROSION.name)
        area_m2 = typical.wetted_area_m2(ship, hull)
        paint = Paint(area_m2, ship.erosion_coefficient_s_m, ship.paint_density_kg_m3)
        self._wear = Wear(paint, hull, wear_speed(track, ship.erosion_speed, hull))
        self._gap_wear = Wear(paint, hull)
        self._steady_per_day = self._steady(S_PER_DAY).amounts()
        self._wash = Washwater(ship, notes.about(SCRUBBER.name))
        self._gap_wash = Washwater(ship, notes.about(SCRUBBER.name))
        self._wash_per_mwh = amounts_of({SCRUBBER.name: self._wash.per_mwh()})
        self._regulated = regulated_outlines()
        self._marpol = ShipRules(ship, notes, is_dated=track.is_dated)

    def tables(self) -> Iterator[LegTable]:
        for legs in self._track.logged_legs():
            table = self._table(legs, is_filled_gap=False)
            self._calls.add(legs, table.phase)
            yield table
        if self._fill_gaps and len(gaps := self._track.gap_legs()):
            yield self._table(gaps, is_filled_gap=True)

    def tallied_tables(self) -> Iterator[LegTable]:
        self._tally = Tally(self._track, [quantity.key for quantity in QUANTITIES], self._calls)
        self._discharges = DischargeLog(
            self._track, self._ship, self._marpol, self._notes.about(BILGE.name)
        )
        for table in self.tables():
            if not table.is_filled_gap:
                self._tally.add(table.around, table.amounts, table.phase == BERTH)
                self._discharges.add(table.permits)
            yield table

    def estimate(self) -> Estimate[VoyageResult]:
        air, erosion = self._air.finish(), self._wear.result(self._track)
        steady = self._steady(covered_s(self._track, self._notes), is_ranged=True)
        scrubber = self._wash.result()
        sea = _by_estimator(erosion, steady, scrubber)
        self._notes.warn(*mrv_warnings(self._ship, air))
        produced_l_day = {
            "bilge_water": steady.bilge.produced_l_day,
            "sewage": self._steady_per_day["sewage_l"],
        }
        result = VoyageResult(
            track=self._track.summary(),
            air_emissions=air,
            antifouling_erosion=erosion,
            biocide=steady.biocide,
            bilge=steady.bilge,
            grey_water=steady.grey_water,
            scrubber=scrubber,
            stern_tube=steady.stern_tube,
            totals=_totals(air, sea),
            ranges=ranges_of(sea),
            filled_gaps=self._filled_gaps() if self._fill_gaps else None,
            calls=self._calls.labels(),
            rules=self._rules(air),
            whereabouts=self._tally.result(),
            marpol=self._discharges.result(produced_l_day),
        )
        inputs = {"ship": self._given_ship, "fill_gaps": self._fill_gaps}
        return self._notes.about("voyage").estimate(result, inputs, self._track)

    def _table(self, legs: Legs, *, is_filled_gap: bool) -> LegTable:
        air = self._air.add(legs, is_filled_gap=is_filled_gap)
        paint_kg = (self._gap_wear if is_filled_gap else self._wear).add(legs)
        mwh = (self._gap_wash if is_filled_gap else self._wash).add(air)
        loads = (air, paint_kg, self._steady_per_day, mwh, self._wash_per_mwh)
        around = Surroundings(self._track, legs, self._regulated)
        return LegTable(legs, is_filled_gap, *loads, around, self._marpol)

    def _rules(self, air: AirResult) -> RulesPanel:
        if self._track.is_dated:
            first, last = (datetime.fromtimestamp(s, UTC).year for s in self._track.time_s[[0, -1]])
        else:
            first = last = datetime.fromisoformat(self._notes.text("rules_date")).year
        panel = panel_of_air(self._ship, air, first, self._calls.scope(air), self._notes)
        if last != first:
            panel.cautions.append(
                _(
                    "The log runs into {last}, but all of it is counted in {first}.",
                    last=last,
                    first=first,
                )
            )
        return panel

    def _steady(self, duration_s: float, *, is_ranged: bool = False) -> SteadyDischarges:
        days = duration_s / S_PER_DAY
        return steady_discharges(self._ship, days, self._notes, is_ranged=is_ranged)

    def _filled_gaps(self) -> FilledGaps:
        wear = self._gap_wear
        steady = self._steady(wear.covered_s)
        sea = _by_estimator(wear.result(None), steady, self._gap_wash.result())
        totals = _totals(self._air.gaps_result(), sea)
        return FilledGaps(duration_s=wear.covered_s, distance_nm=wear.distance_nm, totals=totals)


def _by_estimator(
    erosion: ErosionResult, steady: SteadyDischarges, scrubber: ScrubberResult | None
) -> dict[str, RangedResult | None]:
    return {ANTIFOULING_EROSION.name: erosion, **steady.by_estimator(), SCRUBBER.name: scrubber}


def _totals(air: AirResult, sea: Mapping[str, RangedResult | None]) -> dict[str, float]:
    amounts = {**dict(air), **amounts_of(sea)}
    return {quantity.key: amounts[quantity.key] for quantity in QUANTITIES}
