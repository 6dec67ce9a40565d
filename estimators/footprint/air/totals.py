"""What an estimate of air emissions holds: its sums, and the warnings that they call for."""

from collections import defaultdict
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from pydantic import Field, create_model

from ecomarpol.common.arrays import Mask
from ecomarpol.common.language import N_, _
from ecomarpol.estimators.core.estimate import Result
from ecomarpol.estimators.core.loads import AIR_LOADS
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ranges import Range
from ecomarpol.estimators.core.wording import duration_text, rounded
from ecomarpol.estimators.footprint.air.conditions import PHASES
from ecomarpol.estimators.footprint.air.exhaust import FuelChoice
from ecomarpol.estimators.footprint.air.model import AirModel, EngineRun, Operation
from ecomarpol.estimators.footprint.air.ranges import AirRanges

if TYPE_CHECKING:

    class Emissions(Result):
        def __getattr__(self, key: str) -> float: ...

else:
    # A load is None only in a result that was stored before the load was added.
    _LOADS = {
        one.key: (float, Field(default_factory=lambda: None, title=one.english_label))
        for one in AIR_LOADS
    }
    Emissions = create_model(  # untranslated
        "Emissions",
        __base__=Result,
        __module__=__name__,
        __doc__="SOx is as SO2. CO2e holds CO2, methane and N2O, and no black carbon.",
        energy_kwh=(float, Field(0, title=N_("Energy"))),
        **_LOADS,
    )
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
_NOTABLY, _UNUSUAL_DESIGN_SPEEDS = 1.02, 1.3
_BRIEF_SHARE = 0.05  # of the time under way: a following sea or a current explains that much


class TimedEmissions(Emissions):
    hours: float = 0
    distance_nm: float = 0


class AirResult(TimedEmissions):
    fuel_main_kg: float
    fuel_aux_kg: float
    fuel_boiler_kg: float
    energy_main_kwh: float
    energy_aux_kwh: float
    energy_boiler_kwh: float
    shore_kwh: float = Field(description="Drawn from the grid, whose emissions are not counted")
    low_load_hours: float = Field(description="Under way, with the main engine counted as off")
    capped_load_hours: float = Field(description="Faster than the main engine could drive the ship")
    ranges: dict[str, Range] = Field(default_factory=dict, description="By the key of the load")
    fuel_by_type_kg: dict[str, float]
    by_engine: dict[str, Emissions] = Field(description="`main`, `aux` and `boiler`")
    by_phase: dict[str, TimedEmissions] = Field(
        description="`berth`, `anchor`, `manoeuvring` and `sea`"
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
    def __init__(self, *, is_ranged: bool = True) -> None:
        self._is_ranged = is_ranged
        self._by_engine = {unit: _sums() for unit in _UNITS}
        self._by_phase = {phase.key: _sums() for phase in PHASES}
        self._fuel_kg: defaultdict[str, float] = defaultdict(float)
        self._hours_by_warning: defaultdict[_Warning, float] = defaultdict(float)
        self._shore_kwh = self._low_load_hours = self._capped_hours = self._idle_hours = 0.0
        self._top_kn, self._fastest_capped = 0.0, (0.0, 0.0)
        """The second is a speed in knots, with the load that it draws."""
        self._ranges: AirRanges | None = None
        self._model: AirModel | None = None

    def add(self, operation: Operation) -> None:
        hours = float(operation.hours.sum())
        of_phase = self._by_phase[operation.phase.key]
        of_phase["hours"] += hours
        of_phase["distance_nm"] += float((operation.hours * operation.speed_kn).sum())
        sums: dict[str, dict[str, float]] = {}
        for unit, run in operation.runs.items():
            sums[unit] = {name: float(amounts.sum()) for name, amounts in run.amounts.items()}
            for name, total in sums[unit].items():
                of_phase[name] += total
                self._by_engine[unit][name] += total
            self._add_fuels(run)
        self._shore_kwh += float((operation.shore_kw * operation.hours).sum())

        off_hours = float(operation.hours[operation.is_under_least_load].sum())
        self._low_load_hours += off_hours
        self._idle_hours += off_hours * (operation.phase.key == "sea")
        self._model = operation.model
        if self._is_ranged:
            self._ranges = self._ranges or AirRanges(operation.model)
            self._ranges.add(operation, sums)
        self._top_kn = float(operation.speed_kn.max(initial=self._top_kn))
        if operation.is_capped.any():
            at = np.argmax(operation.speed_kn * operation.is_capped)
            fastest = (float(operation.speed_kn[at]), float(operation.drawn_load[at]))
            self._fastest_capped = max(self._fastest_capped, fastest)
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
            ranges=self._ranges.result()[0] if self._ranges else {},
            fuel_by_type_kg=self._fuel_kg,
            by_engine={unit: Emissions(**sums) for unit, sums in engines.items()},
            by_phase={phase: TimedEmissions(**sums) for phase, sums in phases.items()},
        )

    def tell(self, notes: Notes) -> None:
        """Write down the warnings about one ship, and what moves its figures."""
        if (model := self._model) is None:
            return
        design_kn = model.machinery.design_speed_kn
        if self._capped_hours:
            under_way_h = sum(
                self._by_phase[one.key]["hours"] for one in PHASES if one.is_under_way
            )
            is_brief = model.speeds == "logged" and self._capped_hours < _BRIEF_SHARE * under_way_h
            (notes.warn if is_brief else notes.warn_first)(self._too_fast(model))
        elif model.speeds == "planned" and self._top_kn > _UNUSUAL_DESIGN_SPEEDS * design_kn:
            notes.warn_first(
                _(
                    "{speed} kn is far above the {design} kn for which such a ship is usually "
                    "built. Check the speed and the ship type.",
                    speed=rounded(self._top_kn),
                    design=rounded(design_kn),
                )
            )
        if model.speeds == "planned":
            _tell_raised(model, max(model.top_kn, self._top_kn), notes)
        notes.warn(*self.fuel_warnings(), *_timed({_Warning(_IDLE): self._idle_hours}))
        self.tell_swings(notes)

    def tell_swings(self, notes: Notes) -> None:
        if self._ranges:
            notes.text("air_ranges")
            for swing in self._ranges.result()[1]:
                notes.moves(swing)

    def _too_fast(self, model: AirModel) -> str:
        machinery, (speed_kn, load) = model.machinery, self._fastest_capped
        if machinery.ship.main_kw is None and model.speeds != "study":
            return _(
                "The ship as described cannot make {speed} kn, since its design speed is {design} "
                "kn. The figures are those of an engine that could.",
                speed=rounded(speed_kn),
                design=rounded(machinery.design_speed_kn),
            )
        if model.speeds != "planned":
            return _(_CAPPED, hours=duration_text(self._capped_hours))
        text = _(
            "The ship as described cannot make {speed} kn: with the allowances for weather and "
            "fouling that takes {needed} kW, and its main engine has {installed} kW. The figures "
            "are those of an engine that could.",
            speed=rounded(speed_kn),
            needed=rounded(load * machinery.main_kw),
            installed=rounded(machinery.main_kw),
        )
        if machinery.ship.design_speed_kn is None:
            return f"{text} " + _("If it can, give its design speed.")
        if speed_kn <= machinery.design_speed_kn:
            return f"{text} " + _(
                "For calm water and a clean hull, set the weather and fouling efficiencies to 1."
            )
        return text

    def fuel_warnings(self) -> list[str]:
        return _timed(self._hours_by_warning)


def _tell_raised(model: AirModel, top_kn: float, notes: Notes) -> None:
    """List the power and the design speed that a plan was sailed with."""
    typical, used = model.machinery, model.fitted(top_kn)
    if used is None or used.design_speed_kn == typical.design_speed_kn:
        return
    source = N_("Raised above the mean of the size class, so that the ship makes the speed")
    notes.revise("design_speed_kn", used.design_speed_kn, source)
    if typical.ship.main_kw is None:
        notes.revise("main_kw", used.main_kw, source)
    elif used.design_speed_kn > _NOTABLY * typical.design_speed_kn:
        notes.warn(
            _(
                "To make {speed} kn with this power, the guessed design speed was raised from "
                "{typical} to {used} kn. Give the design speed: without it, separate estimates at "
                "different speeds are of different ships.",
                speed=rounded(top_kn),
                typical=rounded(typical.design_speed_kn),
                used=rounded(used.design_speed_kn),
            )
        )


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
