"""Air emissions along a track, a block of legs at a time."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import UTC, date, datetime

import numpy as np

from ecomarpol.common.arrays import Floats, Ints, Mask, groups, run_starts
from ecomarpol.common.language import _
from ecomarpol.common.units import S_PER_H
from ecomarpol.estimators.core.calls import MIN_CALL_S
from ecomarpol.estimators.core.estimator import is_planned
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ship import Ship
from ecomarpol.estimators.core.wording import duration_text, rounded
from ecomarpol.estimators.footprint.air.conditions import BERTH, PHASES, Phase, Rules
from ecomarpol.estimators.footprint.air.machinery import Machinery
from ecomarpol.estimators.footprint.air.model import AirModel, Operation
from ecomarpol.estimators.footprint.air.totals import AirResult, AirTotals, Emissions
from ecomarpol.estimators.footprint.places.phases import may_be_alongside, midpoints, phase_codes
from ecomarpol.estimators.footprint.places.rules import LegRules, rules_in_force, unix_s
from ecomarpol.estimators.methods.air_emissions import PORT_NM
from ecomarpol.gis_layers.tracks.track import Legs, Track

_INVALID_ABOVE_DESIGN_SPEEDS = 1.5
_UNDER_WAY_KN = 3.1  # up to 3 kn the Study takes a ship to be at anchor
_DENIED_BELOW = 0.85  # of the reported speed; positions wobble by less


@dataclass(frozen=True)
class AirLegs:
    phase: Ints
    in_sox_eca: Mask
    operations: list[tuple[Ints, Operation]]
    """Each with the positions of its legs in the block."""

    def main_load(self) -> Floats:
        return self._gathered(lambda operation: operation.main_load)

    @property
    def scrubbed_mwh(self) -> Floats:
        return self._gathered(lambda operation: operation.scrubbed_mwh)

    def _gathered(self, column_of: Callable[[Operation], Floats]) -> Floats:
        column = np.zeros(len(self.phase))
        for members, operation in self.operations:
            column[members] = column_of(operation)
        return column

    def amounts(self) -> dict[str, Floats]:
        """Return each leg's energy, fuel and pollutants, from all engines together."""
        amounts: dict[str, Floats] = {n: np.zeros(len(self.phase)) for n in Emissions.model_fields}
        for members, operation in self.operations:
            for name, column in amounts.items():
                column[members] = sum(run.amounts[name] for run in operation.runs.values())
        return amounts


class AirAlongTrack:
    """Sums the legs that it is given: the logged ones apart from the filled gaps."""

    def __init__(
        self, track: Track, ship: Ship, notes: Notes, *, is_ranged: bool = True, top_kn: float = 0
    ) -> None:
        self._track, self._notes = track, notes
        year = datetime.fromtimestamp(track.time_s[0], UTC).year if track.is_dated else None
        self._is_planned, machinery = is_planned(track), Machinery.of(ship, notes, voyage_year=year)
        self._model = AirModel(
            machinery, notes, "planned" if self._is_planned else "logged", top_kn
        )
        self._logged, self._gaps = AirTotals(is_ranged=is_ranged), AirTotals(is_ranged=False)
        self._too_fast_s = self._alongside_s = 0.0
        self._spikes = 0
        notes.text("phases")
        if not track.is_dated:
            notes.warn(
                _(
                    "The log has no date, so the sulphur and NOx rules of {day} were applied. "
                    "Give the date of the voyage to apply its own.",
                    day=date.fromisoformat(notes.text("rules_date")),
                )
            )
        warn_if_unbuilt(ship, year, notes)

    def add(self, legs: Legs, *, is_filled_gap: bool = False) -> AirLegs:
        speed_kn = legs.speed_kn if is_filled_gap else self._credible_speed_kn(legs)
        lon, lat = midpoints(self._track, legs)
        time_s, machinery = self._time_s(legs), self._model.machinery
        phase, rules = phases_and_rules(
            lon, lat, time_s, speed_kn, machinery, self._notes, is_planned=self._is_planned
        )
        self._alongside_s += legs.duration_s[may_be_alongside(lon, lat, speed_kn, phase)].sum()

        operations = []
        for kind, in_force, members in regimes(phase, rules):
            hours = legs.duration_s[members] / S_PER_H
            operation = self._model.operate(kind, in_force, hours, speed_kn[members])
            (self._gaps if is_filled_gap else self._logged).add(operation)
            operations.append((members, operation))
        return AirLegs(phase, rules.in_sox_eca, operations)

    def finish(self) -> AirResult:
        """Return the totals of the logged legs, and write down what they call for."""
        self._logged.tell(self._notes)
        design_kn = rounded(self._model.machinery.design_speed_kn)
        if self._too_fast_s and not self._is_planned:
            self._notes.warn(
                _(
                    "The ship as described does not fit the log: for {duration} it sails at over "
                    "{ratio} times its design speed of {design_kn} kn.",
                    duration=duration_text(self._too_fast_s / S_PER_H),
                    ratio=_INVALID_ABOVE_DESIGN_SPEEDS,
                    design_kn=design_kn,
                )
            )
        if self._spikes:
            self._notes.warn(
                _(
                    "On {count:,} of the legs the reported speed is far above the design speed of "
                    "{design_kn} kn and the positions deny it. Air emissions follow the positions.",
                    count=self._spikes,
                    design_kn=design_kn,
                )
            )
        if self._alongside_s >= MIN_CALL_S:
            self._notes.warn(
                _(
                    "For {duration} the ship lay still by the shore, but not at a known port. That "
                    "counts as at anchor, where neither the EU berth limit on sulphur nor shore "
                    "power applies.",
                    duration=duration_text(self._alongside_s / S_PER_H),
                )
            )
        result = self._logged.result()
        if (
            "shore_power" in self._model.machinery.ship.abatement
            and not result.by_phase["berth"].hours
        ):
            self._notes.warn(
                _(
                    "Shore power had no effect: the ship never lay still within {limit_nm:g} nm of "
                    "a known port.",
                    limit_nm=PORT_NM,
                )
            )
        return result

    def gaps_result(self) -> AirResult:
        return self._gaps.result()

    def _time_s(self, legs: Legs) -> Floats:
        if self._track.is_dated:
            return legs.start_s + legs.duration_s / 2
        return np.full(len(legs), unix_s(self._notes.text("rules_date")))

    def _credible_speed_kn(self, legs: Legs) -> Floats:
        """Replace reported speeds that the Study holds invalid, unless the positions agree."""
        most_kn = _INVALID_ABOVE_DESIGN_SPEEDS * self._model.machinery.design_speed_kn
        sog_kn, speed_kn = self._track.sog_kn, legs.speed_kn
        suspect = np.flatnonzero(np.fmax(sog_kn[legs.index], sog_kn[legs.index + 1]) > most_kn)
        if len(suspect):
            moved_nm = self._track.straight_nm(legs.index[suspect])
            moved_kn = moved_nm / legs.duration_s[suspect] * S_PER_H
            is_spike = moved_kn < np.minimum(most_kn, _DENIED_BELOW * speed_kn[suspect])
            speed_kn = speed_kn.copy()
            speed_kn[suspect[is_spike]] = moved_kn[is_spike]
            self._spikes += int(is_spike.sum())
        self._too_fast_s += float(legs.duration_s[speed_kn > most_kn].sum())
        return speed_kn


def warn_if_unbuilt(ship: Ship, year: int | None, notes: Notes) -> None:
    if year and ship.build_year and ship.build_year > year:
        message = _(
            "The voyage is in {year}, before the ship was built in {built}.",
            year=year,
            built=ship.build_year,
        )
        notes.warn(message)


def phases_and_rules(
    lon: Floats,
    lat: Floats,
    time_s: Floats,
    speed_kn: Floats,
    machinery: Machinery,
    notes: Notes,
    *,
    is_planned: bool = True,
) -> tuple[Ints, LegRules]:
    is_tanker = machinery.ship.type_row["liquid_tanker"] == "1"
    if is_planned:  # however slowly it sails, a ship on a route is not adrift
        speed_kn = np.where(speed_kn > 0, np.maximum(speed_kn, _UNDER_WAY_KN), 0)
    phase = phase_codes(lon, lat, speed_kn, is_tanker=is_tanker)
    return phase, rules_in_force(lon, lat, time_s, phase == BERTH, machinery, notes)


def regimes(phase: Ints, rules: LegRules) -> Iterator[tuple[Phase, Rules, Ints]]:
    """Yield each phase and set of rules that occur together, with the legs that have them."""
    limit_pct = rules.sulphur_limit_pct
    level = np.searchsorted(np.unique(limit_pct[run_starts(limit_pct)]), limit_pct)
    codes = ((level * 2 + rules.tier3) * len(PHASES) + phase).astype(np.uint8)
    for _code, members in groups(codes):
        first = members[0]
        in_force = Rules(float(limit_pct[first]), bool(rules.tier3[first]))
        yield PHASES[phase[first]], in_force, members
