"""A voyage's whole footprint: every source of loads along one track, in one pass."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

from pydantic import Field

from ecomarpol.common.arrays import Floats, Ints, Mask
from ecomarpol.common.units import S_PER_DAY
from ecomarpol.common.validation import validate
from ecomarpol.estimators.core import typical
from ecomarpol.estimators.core.calls import PortCall
from ecomarpol.estimators.core.estimate import Estimate, Result, recorded
from ecomarpol.estimators.core.estimator import covered_s, particulars
from ecomarpol.estimators.core.loads import AIR, AIR_LOADS
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ranges import Range, with_ranges
from ecomarpol.estimators.core.ship import Ship
from ecomarpol.estimators.footprint.air.conditions import BERTH
from ecomarpol.estimators.footprint.air.mrv_check import mrv_warnings
from ecomarpol.estimators.footprint.air.totals import AirResult
from ecomarpol.estimators.footprint.air_legs import AirAlongTrack, AirLegs
from ecomarpol.estimators.footprint.carbon.legs import FuelMeter
from ecomarpol.estimators.footprint.carbon.rules import RulesPanel
from ecomarpol.estimators.footprint.discharges import paint
from ecomarpol.estimators.footprint.discharges.bilge import BilgeResult
from ecomarpol.estimators.footprint.discharges.biocide import BiocideResult
from ecomarpol.estimators.footprint.discharges.grey_water import GreyWaterResult
from ecomarpol.estimators.footprint.discharges.paint import ErosionResult, Paint, Wear
from ecomarpol.estimators.footprint.discharges.scrubber import ScrubberResult
from ecomarpol.estimators.footprint.discharges.stern_tube import SternTubeResult
from ecomarpol.estimators.footprint.loads import (
    BY_KEY,
    Discharges,
    LegActivity,
    Results,
    amounts_of,
    balance_of,
    ranges_of,
    results_of,
)
from ecomarpol.estimators.footprint.marpol.log import DischargeLog, MarpolResult
from ecomarpol.estimators.footprint.marpol.permits import Permits, ShipRules
from ecomarpol.estimators.footprint.marpol.tanks import Tanks
from ecomarpol.estimators.footprint.places.calls import PortCalls
from ecomarpol.estimators.footprint.places.dry_land import warn_of_dry_land
from ecomarpol.estimators.footprint.places.shares import PlaceShares, PlaceTotals
from ecomarpol.estimators.footprint.places.surroundings import (
    Surroundings,
    TrackSurroundings,
    Uneven,
)
from ecomarpol.estimators.footprint.wear_speed import wear_speed
from ecomarpol.gis_layers.tracks.summary import TrackSummary
from ecomarpol.gis_layers.tracks.track import Legs, Track


@dataclass(frozen=True, eq=False)
class LegTable:
    """A block of legs, one array element each. Columns are put together on first use."""

    legs: Legs
    is_filled_gap: bool
    air: AirLegs
    _columns: Callable[[], dict[str, Floats | Uneven]]
    around: Surroundings
    permits: Permits

    @property
    def phase(self) -> Ints:
        """Indices into `PHASES`."""
        return self.air.phase

    @property
    def in_sox_eca(self) -> Mask:
        """Inside an emission control area whose sulphur limit was in force."""
        return self.air.in_sox_eca

    @cached_property
    def main_load(self) -> Floats:
        """Share of the installed power; zero where the main engine counts as off."""
        return self.air.main_load()

    @cached_property
    def columns(self) -> Mapping[str, Floats | Uneven]:
        """`amounts`, for sharing out by place: a tank may open or shut in the middle of a leg."""
        return self._columns()

    @cached_property
    def amounts(self) -> Mapping[str, Floats]:
        """By the key of each load."""
        columns = self.columns.items()
        return {key: one.by_leg() if isinstance(one, Uneven) else one for key, one in columns}


_PRODUCED = (
    "Of those among `totals` that can be held on board; empty in older results"  # untranslated
)
_KEPT = "`produced` less `totals`: kept on board, landed or removed by treatment"  # untranslated


class FilledGaps(Result):
    """The gaps, each sailed in a straight line at a steady speed."""

    duration_s: float
    distance_nm: float
    totals: dict[str, float]
    produced: dict[str, float] = Field(default_factory=dict, description=_PRODUCED)
    kept: dict[str, float] = Field(default_factory=dict, description=_KEPT)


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
    totals: dict[str, float] = Field(description="Modelled releases: the sums of those on each leg")
    produced: dict[str, float] = Field(default_factory=dict, description=_PRODUCED)
    kept: dict[str, float] = Field(default_factory=dict, description=_KEPT)
    ranges: dict[str, Range] = Field(
        default_factory=dict, description="Of those among `totals` that have one"
    )
    filled_gaps: FilledGaps | None
    calls: list[str] = Field(
        default_factory=list, description="The ports where it began, berthed and ended, in order"
    )
    port_calls: list[PortCall] = Field(default_factory=list, description="Empty in older results")
    rules: RulesPanel | None = Field(
        None, description="Indicative CII, EU ETS and FuelEU figures; null in older results"
    )
    whereabouts: PlaceShares | None = Field(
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
    """Return a ship's modelled releases to the air and the sea along a track.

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
    for table in computation.counted_tables():
        if on_legs:
            on_legs(table)
    return computation.estimate()


def leg_tables(
    track: Track, ship: Ship | Mapping[str, Any], *, fill_gaps: bool = False
) -> Iterator[LegTable]:
    """Yield the footprint leg by leg, in blocks: the logged legs, then any filled gaps."""
    return VoyagePass(track, ship, fill_gaps).tables()


class VoyagePass:
    """One walk along a track: take all of `counted_tables`, and then `result`."""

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
        self._notes = notes = (notes or Notes("")).about(AIR)
        notes.overrides.update(ship.coefficients | notes.overrides)
        notes.warn(*track.quality.warnings, *typical.ship_warnings(ship))
        self._air = AirAlongTrack(track, ship, notes)
        self._calls = PortCalls(track)
        self._meter = FuelMeter(track, notes)
        hull = notes.about(paint.SOURCE.name)
        coat = Paint(**particulars(paint.FROM_SHIP, ship, hull))
        self._wear = Wear(coat, wear_speed(track, ship.erosion_speed, hull))
        self._discharges = Discharges(ship, notes)
        self._gap_wear = Wear(coat)
        self._gap_discharges = Discharges(ship, notes) if fill_gaps else None
        warn_of_dry_land(track, notes)
        self._around = TrackSurroundings(track)
        self._marpol = ShipRules(ship, notes, is_dated=track.is_dated)

    def tables(self) -> Iterator[LegTable]:
        self._tanks = self._look_ahead(self._track.logged_legs(), self._wear, self._discharges)
        for legs in self._track.logged_legs():
            table = self._table(legs, self._wear, self._discharges, self._tanks)
            self._calls.add(legs, table.phase)
            self._meter.add_logged(legs, table.air)
            yield table
        if self._gap_discharges:
            gaps = [legs] if len(legs := self._track.gap_legs()) else []
            self._gap_tanks = self._look_ahead(gaps, self._gap_wear, self._gap_discharges)
            for legs in gaps:
                yield self._table(legs, self._gap_wear, self._gap_discharges, self._gap_tanks)

    def counted_tables(self) -> Iterator[LegTable]:
        self._places = PlaceTotals(self._track, list(BY_KEY), self._calls)
        self._permitted = DischargeLog(
            self._track, self._ship, self._marpol, self._notes.about("bilge")
        )
        for table in self.tables():
            if not table.is_filled_gap:
                self._places.add(table.around, table.columns, table.phase == BERTH)
                self._permitted.add(table.around, table.permits)
            yield table

    def result(self, *, is_ranged: bool = True, rules: RulesPanel | None = None) -> VoyageResult:
        ship, notes, air = self._ship, self._notes, self._air.finish()
        # The paint's result also tells which speeds wore it, which only this walk knows.
        erosion, hull = partial(self._wear.result, self._track), notes.about(paint.SOURCE.name)
        others = self._discharges.activities(covered_s(self._track, notes))
        del others[paint.SOURCE.name]
        sea: Results = {
            paint.SOURCE.name: with_ranges(erosion, hull) if is_ranged else erosion(hull)
        }
        let_out = self._tanks.shares_let_out()
        sea |= results_of(ship, others, notes, let_out=let_out, is_ranged=is_ranged)
        notes.warn(*mrv_warnings(ship, air))
        totals, balance = _totals(air, sea), balance_of(sea)
        volumes_l = {
            stream: (balance["produced"][f"{stream}_l"], totals[f"{stream}_l"])
            for stream in ("bilge_water", "sewage")
        }
        detailed: dict[str, Any] = {name.replace("-", "_"): one for name, one in sea.items()}
        return VoyageResult(
            track=self._track.summary(),
            air_emissions=air,
            **{name: detailed[name] for name in detailed.keys() & VoyageResult.model_fields},
            totals=totals,
            **balance,
            ranges=air.ranges | ranges_of(sea),
            filled_gaps=self._gap_discharges and self._filled_gaps(self._gap_discharges),
            calls=self._calls.labels(),
            port_calls=[call.made_by(ship) for call in self._calls.result()],
            rules=rules or self._meter.panel(ship, self._calls.berths(), notes),
            whereabouts=self._places.result(),
            marpol=self._permitted.result(self._tanks, volumes_l),
        )

    def estimate(self, *, is_ranged: bool = True) -> Estimate[VoyageResult]:
        inputs = {"ship": self._given_ship, "fill_gaps": self._fill_gaps}
        return self._notes.about("voyage").estimate(
            self.result(is_ranged=is_ranged), inputs, self._track
        )

    def _look_ahead(self, blocks: Iterable[Legs], wear: Wear, discharges: Discharges) -> Tanks:
        """Find what a leg's loads depend on, but only later legs can tell."""

        def surveyed() -> Iterator[Surroundings]:
            for legs in blocks:
                wear.add(legs)
                yield self._around.of(legs)

        tanks = Tanks(self._marpol, surveyed())
        discharges.expect(wear.covered_s, wear.integral_m2_s)
        return tanks

    def _table(self, legs: Legs, wear: Wear, discharges: Discharges, tanks: Tanks) -> LegTable:
        is_filled_gap = wear is self._gap_wear
        air = self._air.add(legs, is_filled_gap=is_filled_gap)
        days = legs.duration_s / S_PER_DAY
        activity = LegActivity(days, legs.distance_nm, wear.integrals_m2_s(legs), air)
        columns = discharges.add(activity, tanks.days_let_out(legs))
        around = self._around.of(legs)
        return LegTable(legs, is_filled_gap, air, columns, around, tanks.permits(legs))

    def _filled_gaps(self, discharges: Discharges) -> FilledGaps:
        wear = self._gap_wear
        activities, let_out = (
            discharges.activities(wear.covered_s),
            self._gap_tanks.shares_let_out(),
        )
        sea = results_of(self._ship, activities, self._notes, let_out=let_out)
        totals = _totals(self._air.gaps_result(), sea)
        return FilledGaps(
            duration_s=wear.covered_s,
            distance_nm=wear.distance_nm,
            totals=totals,
            **balance_of(sea),
        )


def _totals(air: AirResult, sea: Results) -> dict[str, float]:
    return {load.key: getattr(air, load.key) for load in AIR_LOADS} | amounts_of(sea)
