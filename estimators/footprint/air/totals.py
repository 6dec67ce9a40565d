"""Adding up a ship's operations, by engine and by phase."""

from collections import defaultdict
from typing import NamedTuple

from ecomarpol.common.arrays import Mask
from ecomarpol.common.language import N_, _
from ecomarpol.estimators.core.wording import duration_text
from ecomarpol.estimators.footprint.air.factors import FuelChoice
from ecomarpol.estimators.footprint.air.model import EngineRun, Operation
from ecomarpol.estimators.footprint.air.phases import PHASES
from ecomarpol.estimators.footprint.air.results import AirResult, Emissions, TimedEmissions

_UNITS = ("main", "aux", "boiler")
_CAPPED = N_(
    "For {hours} the speed takes more power than the main engine has, so its load was capped. "
    "Check the design speed and the ship type."
)
_IDLE = N_(
    "For {hours} under way the main engine's load is so low that the method counts it as off. To "
    "count it, change “Load under which the main engine counts as off” to 0 in the assumptions."
)
_OVER_LIMIT = N_(
    "For {hours} the {burnt} burnt in this estimate is over the sulphur limit of {limit:g}%."
)
_SWITCHED = N_(
    "For {hours} {entered} would be over the sulphur limit of {limit:g}%, so {burnt} was burnt "
    "instead."
)
_LESS_SULPHUR = N_(
    "For {hours} {burnt} would be over the sulphur limit of {limit:g}%, so {burnt} with less "
    "sulphur was burnt instead."
)


class _Warning(NamedTuple):
    """A message and its values, but for the hours, which are still being added up."""

    message: str
    limit: float = 0
    burnt: str = ""
    entered: str = ""


def _sums() -> defaultdict[str, float]:
    return defaultdict(float, dict.fromkeys(Emissions.model_fields, 0.0))


class AirTotals:
    def __init__(self) -> None:
        self._by_engine = {unit: _sums() for unit in _UNITS}
        self._by_phase = {phase.key: _sums() for phase in PHASES}
        self._fuel_kg: defaultdict[str, float] = defaultdict(float)
        self._hours_by_warning: defaultdict[_Warning, float] = defaultdict(float)
        self._shore_kwh = self._low_load_hours = self._capped_hours = 0.0

    def add(self, operation: Operation) -> None:
        hours = float(operation.hours.sum())
        of_phase = self._by_phase[operation.phase.key]
        of_phase["hours"] += hours
        of_phase["distance_nm"] += float((operation.hours * operation.speed_kn).sum())
        for unit, run in operation.runs.items():
            sums = {name: float(amounts.sum()) for name, amounts in run.amounts.items()}
            for name, total in sums.items():
                of_phase[name] += total
                self._by_engine[unit][name] += total
            self._add_fuels(run)
        self._shore_kwh += float((operation.shore_kw * operation.hours).sum())

        self._low_load_hours += float(operation.hours[operation.is_under_least_load].sum())
        self._capped_hours += float(operation.hours[operation.is_capped].sum())
        for warning, is_meant in _fuel_warnings(operation).items():
            self._hours_by_warning[warning] += float((operation.hours * is_meant).sum())

    def _add_fuels(self, run: EngineRun) -> None:
        for fuel, burnt_kg in run.fuel_by_type_kg():
            self._fuel_kg[fuel] += float(burnt_kg.sum())

    def result(self) -> AirResult:
        phases, engines = self._by_phase, self._by_engine
        totals = {
            name: sum(sums[name] for sums in phases.values())
            for name in TimedEmissions.model_fields
        }
        return AirResult(
            **totals,
            **{f"fuel_{unit}_kg": sums["fuel_kg"] for unit, sums in engines.items()},
            **{f"energy_{unit}_kwh": sums["energy_kwh"] for unit, sums in engines.items()},
            shore_kwh=self._shore_kwh,
            low_load_hours=self._low_load_hours,
            capped_load_hours=self._capped_hours,
            fuel_by_type_kg=self._fuel_kg,
            by_engine={unit: Emissions(**sums) for unit, sums in engines.items()},
            by_phase={phase: TimedEmissions(**sums) for phase, sums in phases.items()},
        )

    def warnings(self) -> list[str]:
        of_load = _timed(
            {_Warning(_CAPPED): self._capped_hours, _Warning(_IDLE): self._low_load_hours}
        )
        return [*self.fuel_warnings(), *of_load]

    def fuel_warnings(self) -> list[str]:
        return _timed(self._hours_by_warning)


def _timed(hours_by_warning: dict[_Warning, float]) -> list[str]:
    return [
        _(one.message, hours=duration_text(hours), **one._asdict())
        for one, hours in hours_by_warning.items()
        if hours
    ]


def _fuel_warnings(operation: Operation) -> dict[_Warning, Mask]:
    """Return each warning with the intervals that it is about."""
    meant: dict[_Warning, Mask] = {}
    for run in operation.runs.values():
        found = [_fuel_warning(one, operation.rules.sulphur_limit_pct) for one in run.fuels.values]
        for warning in filter(None, dict.fromkeys(found)):
            is_meant = run.burns([one == warning for one in found])
            meant[warning] = meant.get(warning, False) | is_meant
    return meant


def _fuel_warning(fuel: FuelChoice, limit_pct: float) -> _Warning | None:
    if fuel.is_over_limit:
        return _Warning(_OVER_LIMIT, limit_pct, fuel.burnt)
    if fuel.is_switched:
        message = _LESS_SULPHUR if fuel.burnt == fuel.entered else _SWITCHED
        return _Warning(message, limit_pct, fuel.burnt, fuel.entered)
    return None
