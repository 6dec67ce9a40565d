"""Ranges of fuel, CO2, NOx and SOx: the method's error against EU MRV, widened for each guess.

The errors are independent, so their logarithms add in squares. Within a fleet each is taken to
go the same way for every ship, which errs on the wide side.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cache
from typing import NamedTuple

import numpy as np

from ecomarpol.common.arrays import Floats
from ecomarpol.estimators.core.coefficients import describe
from ecomarpol.estimators.core.notes import Swing
from ecomarpol.estimators.core.ranges import Range
from ecomarpol.estimators.footprint.air.model import AirModel, Operation
from ecomarpol.estimators.methods.air_emissions import Values
from ecomarpol.estimators.tables import one_row, table

RANGED = ("fuel_kg", "co2_kg", "co2e_kg", "nox_kg", "sox_kg")
_MIN_SHIPS = 20  # a smaller class tells of its ships, not of the method
_AT_THEIR_LIMIT = ("VLSFO", "ULSFO")
_NOX, _SOX = np.eye(len(RANGED))[-2:]


class _Error(NamedTuple):
    """Ends by which a part of the amounts may have to be multiplied."""

    assumption: str | None
    group: str
    """Errors of one group go the same way."""
    amounts: Floats
    """A row for each of `RANGED`, and a column for each ship."""
    low: Values
    high: Values


class AirRanges:
    def __init__(self, model: AirModel) -> None:
        self._model, self._count = model, len(model.plant.main_kw)
        self._result: tuple[dict[str, Range], list[Swing]] | None = None
        self._parts: dict[tuple[str, str], Floats] = {}
        """By engine and phase."""
        self._sox_kg: defaultdict[tuple[str, bool], float] = defaultdict(float)
        """Where the sulphur is a guess: by fuel, and whether that is at its limit."""

    def add(self, operation: Operation, totals: Mapping[str, Mapping[str, float]]) -> None:
        """Take also what each engine's amounts add up to."""
        self._result = None
        ships = operation.ships
        for unit, run in operation.runs.items():
            columns = [run.amounts[key] for key in RANGED]
            if ships is None:
                sums = np.array([[totals[unit][key]] for key in RANGED])
            else:
                sums = np.array([np.bincount(ships, column, self._count) for column in columns])
            part = (unit, operation.phase.key)
            self._parts[part] = self._parts.get(part, 0) + sums
            field = "main_sulphur_pct" if unit == "main" else "aux_sulphur_pct"
            is_guess = self._model.plant.is_guessed[field][0 if ships is None else ships]
            for code, fuel in enumerate(run.fuels.values):
                is_limited = fuel.is_scrubbed or fuel.burnt in _AT_THEIR_LIMIT
                if ships is None:  # one ship's engine has one fuel in an operation
                    sox_kg = totals[unit]["sox_kg"] * is_guess
                else:
                    sox_kg = columns[-1][is_guess & (run.fuels.codes == code)].sum()
                self._sox_kg[fuel.burnt, is_limited] += float(sox_kg)

    def result(self) -> tuple[dict[str, Range], list[Swing]]:
        self._result = self._result or self._worked_out()
        return self._result

    def _worked_out(self) -> tuple[dict[str, Range], list[Swing]]:
        if not self._parts:
            return {}, []
        totals = self._sum("main", "aux", "boiler").sum(axis=1)
        by_group: defaultdict[str, Floats] = defaultdict(lambda: np.zeros((2, len(RANGED))))
        by_assumption: defaultdict[str, Floats] = defaultdict(by_group.default_factory)
        for error in self._errors():
            if error.assumption not in self._model.notes.overrides:
                moves = [(error.amounts * (end - 1)).sum(axis=1) for end in (error.low, error.high)]
                by_group[error.group] += moves
                if error.assumption:
                    by_assumption[error.assumption] += moves
        shares = np.array([*by_group.values()]) / np.where(totals > 0, totals, 1)
        down, up = np.sqrt((np.log1p(shares) ** 2).sum(axis=0)).tolist()
        ranges, swings = {}, []
        for at, (key, total) in enumerate(zip(RANGED, totals.tolist(), strict=True)):
            own = [
                Swing(name, key, total, *(total + moves[:, at]).tolist())
                for name, moves in by_assumption.items()
                if moves[:, at].any()
            ]
            most = max(own, key=lambda one: one.high - one.low, default=None)
            ranges[key] = Range(
                low=total * math.exp(-down[at]),
                high=total * math.exp(up[at]),
                matters_most=most.assumption if most else None,
            )
            swings += own
        return ranges, swings

    def _sum(self, *units: str) -> Floats:
        nothing = np.zeros((len(RANGED), self._count))
        return sum((part for (unit, _), part in self._parts.items() if unit in units), nothing)

    def _errors(self) -> Iterator[_Error]:
        plant, is_guessed = self._model.plant, self._model.plant.is_guessed
        whole = self._sum("main", "aux", "boiler")
        classes = plant.classes
        low, high = np.array([mrv_ends(*key) for key in classes.values])[classes.codes].T
        yield _Error(None, "method", whole, low, high)
        yield from self._main_engine_errors(self._sum("main"))
        for (unit, phase), part in self._parts.items():
            if unit != "main":
                yield _Error(f"{unit}_kw.{phase}", "service", part, *_ends("service_kw"))
        nox = whole * _NOX[:, None]
        yield _Error(None, "nox", nox, *_ends("nox_g_kwh"))
        yield _Error("build_year", "age", nox * is_guessed["build_year"], *_ends("build_year"))
        least, most = _ends("sulphur_pct")
        for (fuel, is_limited), sox_kg in self._sox_kg.items():
            amounts = sox_kg * _SOX[:, None]
            yield _Error(
                f"sulphur_pct.{fuel}", "sulphur", amounts, least, 1 if is_limited else most
            )

    def _main_engine_errors(self, main: Floats) -> Iterator[_Error]:
        plant, is_guessed = self._model.plant, self._model.plant.is_guessed
        yield _Error("main_kw", "power", main * is_guessed["main_kw"], *_ends("main_kw"))
        slow, fast = _ends("design_speed_kn")
        unsure = main * is_guessed["design_speed_kn"]
        yield _Error("design_speed_kn", "speed", unsure, fast**-3, slow**-3)
        light = plant.classes.numbers(lambda key: _lightest_draught_ratio(key[0]))
        exponent = float(describe("draught_exponent")["value"])
        unsure = main * self._model.is_draught_guessed
        yield _Error("draught_ratio", "draught", unsure, light**exponent, 1)
        for name in ("eta_weather", "eta_fouling"):  # from no allowance to twice the usual one
            eta = plant.tabled(name)
            yield _Error(name, name, main, eta, 1 / eta)


@cache
def _ends(name: str) -> tuple[float, float]:
    row = one_row("air_ranges", name=name)
    return float(row["low"]), float(row["high"])


def _lightest_draught_ratio(ship_type: str) -> float:
    is_gt = one_row("ship_types", ship_type=ship_type)["size_unit"] == "gt"
    return _ends("draught_ratio.gt" if is_gt else "draught_ratio.cargo")[0]


@cache
def mrv_ends(ship_type: str, size_bin: str) -> tuple[float, float]:
    """Return reported over modelled CO2: what holds for nine classes in ten, and for this one.

    A type that EU MRV hardly covers, such as a tug, gets the worst error of any class both ways.
    """
    ratios = {
        (row["ship_type"], row["bin"]): float(row["co2_mrv_t"]) / float(row["co2_study_t"])
        for row in table("imo_mrv_comparison_2018")
        if int(row["ships"]) >= _MIN_SHIPS
    }
    if not (of_type := [ratio for (kind, _), ratio in ratios.items() if kind == ship_type]):
        return min(ratios.values()), 1 / min(ratios.values())
    own = [ratios[ship_type, size_bin]] if (ship_type, size_bin) in ratios else of_type
    low, high = np.percentile([*ratios.values()], [5, 95]).tolist()
    return min(low, *own), max(high, *own)
