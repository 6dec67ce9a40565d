"""A low and a high value for each figure, from the ranges of the defaults that it rests on.

The calculation is run again with the defaults at their ends, so it must be cheap: give it a
track's sums, not the track. A user's own value is no default, and so stays as it is.
"""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from typing import Any, ClassVar, TypeVar

from pydantic import Field

from ecomarpol.common.errors import InvalidInput
from ecomarpol.estimators.core.estimate import Result
from ecomarpol.estimators.core.notes import Notes, Swing, V

_Ends = tuple[tuple[str, float], ...]


class Range(Result):
    """A plausible range, and not a confidence interval.

    For a discharge, every default is put at its lowering end, then at its raising end. For fuel
    and exhaust, it comes from the method's errors against measured ships.
    """

    low: float
    high: float
    matters_most: str | None = Field(
        None, description="The assumption whose range alone moves the figure most, if any does"
    )


class RangedResult(Result):
    RANGED: ClassVar[tuple[str, ...]] = ()
    """The fields that get a range: numbers, or mappings of them."""

    ranges: dict[str, Range] = Field(
        default_factory=dict, description="By the figure's name, such as `total_g.copper`"
    )

    def figures(self) -> dict[str, float]:
        """Return the figures that get a range, by dotted name."""
        figures: dict[str, float] = {}
        for name in self.RANGED:
            if isinstance(value := getattr(self, name), dict):
                figures |= {f"{name}.{key}": amount for key, amount in value.items()}
            elif value is not None:
                figures[name] = value
        return figures


R = TypeVar("R", bound=RangedResult)


@dataclass(frozen=True)
class _Trial(Notes):
    """Lists nothing, and hands out other values for some defaults."""

    moved: Mapping[str, Any] = field(default_factory=dict)

    def assume(self, name: str, value: V, details: Mapping[str, Any] | None = None) -> V:
        chosen: V = self.moved.get(name, value)
        return chosen


def with_ranges(calculate: Callable[[Notes], R], notes: Notes) -> R:
    """Return a result with its ranges. Each figure must only rise, or only fall, with a default."""
    result, survey = calculate(notes), Notes(notes.estimator, notes.overrides)
    calculate(survey)
    ends = survey.ranged_defaults()

    @cache
    def figures_at(moved: _Ends) -> dict[str, float]:
        return calculate(_Trial(notes.estimator, notes.overrides, moved=dict(moved))).figures()

    for figure, value in result.figures().items():
        swings = {}
        for name, (low, high) in ends.items():
            at_low, at_high = (figures_at(((name, end),)).get(figure, value) for end in (low, high))
            if at_low != at_high:
                swings[name] = at_high - at_low
                notes.moves(Swing(name, figure, value, at_low, at_high))
        lowering = tuple((name, ends[name][swing < 0]) for name, swing in swings.items())
        raising = tuple((name, ends[name][swing > 0]) for name, swing in swings.items())
        result.ranges[figure] = Range(
            low=figures_at(lowering).get(figure, value),
            high=figures_at(raising).get(figure, value),
            matters_most=max(swings, key=lambda name: abs(swings[name]), default=None),
        )
    return result


def note_swings(
    calculate: Callable[[Notes], object], result: object, figures: Sequence[str], notes: Notes
) -> None:
    """Run again with each default of `result` at its ends, and note how these fields move."""
    for name, ends in notes.ranged_defaults().items():
        with suppress(InvalidInput):  # an end may not suit the other inputs
            trials = [
                calculate(_Trial(notes.estimator, notes.overrides, moved={name: end}))
                for end in ends
            ]
            for figure in figures:
                values = [getattr(one, figure) for one in (result, *trials)]
                if None not in values:
                    notes.moves(Swing(name, figure, *values))
