"""The record of the defaults that an estimate took, and of what its user should know."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from importlib.metadata import version
from typing import Any, NamedTuple, Protocol, TypeVar

from ecomarpol.common.input_files import InputFile
from ecomarpol.common.language import _
from ecomarpol.estimators.core.coefficients import UNCATALOGUED, default_rows, describe, label_of
from ecomarpol.estimators.core.estimate import Assumption, Estimate, Influence, R
from ecomarpol.estimators.core.headlines import HEADLINES, leading
from ecomarpol.estimators.tables import Row

V = TypeVar("V", int, float, str)
_VERSION = version("ecomarpol")


class _ReadLog(Protocol):
    """A track's origin. The published methods import this module, so it cannot name `Track`."""

    @property
    def files(self) -> Sequence[InputFile]: ...

    @property
    def options(self) -> dict[str, str | float]: ...


_DETAILS = ("label", "unit", "low", "high", "source", "status", "set_by")


class Swing(NamedTuple):
    """How far one assumption moves one figure, from one end of its range to the other."""

    assumption: str
    figure: str
    """A load's key, or a figure's dotted name in its result."""
    value: float
    low: float
    high: float


@dataclass(frozen=True)
class Notes:
    """Every default is taken through here, so none can go unlisted or ignore the user's value."""

    estimator: str
    overrides: dict[str, float] = field(default_factory=dict)
    _assumptions: dict[str, Assumption] = field(default_factory=dict)
    _warnings: dict[str, bool] = field(default_factory=dict)
    """Each with whether it goes before the others."""
    _overrides_used: set[str] = field(default_factory=set)
    _swings: list[Swing] = field(default_factory=list)

    def about(self, estimator: str) -> "Notes":
        """Return a view that writes to the same record on behalf of another estimator."""
        return replace(self, estimator=estimator)

    def with_own_warnings(self) -> "Notes":
        """Return a view that shares the assumptions, but keeps its warnings apart."""
        return replace(self, _warnings={})

    @property
    def warnings(self) -> list[str]:
        return sorted(self._warnings, key=lambda text: not self._warnings[text])

    def coefficient(
        self, name: str, tabled: float | str | None = None, details: Row | None = None
    ) -> float:
        """Return the user's value, or else `tabled`, or else the catalogue's."""
        if name in self.overrides:
            self._overrides_used.add(name)
            return self.overrides[name]
        value = describe(name)["value"] if tabled is None else tabled
        return self.assume(name, float(value), details)

    def coefficient_if_above(self, name: str, least: float) -> float:
        """Return the greater of `least` and a coefficient, which is listed only if it wins."""
        if self.overrides.get(name, float(describe(name)["value"])) <= least:
            return least
        return self.coefficient(name)

    def given_or(self, name: str, given: V | None, default: V) -> V:
        return self.assume(name, default) if given is None else given

    def number(self, name: str, given: float | None) -> float:
        """Return an input, or else the catalogue's default for it."""
        return self.given_or(name, given, float(describe(name)["value"]))

    def text(self, name: str, given: str | None = None) -> str:
        """Return a choice, or else the catalogue's default for it."""
        return self.given_or(name, given, describe(name)["value"])

    def assume(self, name: str, value: V, details: Mapping[str, Any] | None = None) -> V:
        """List a default and return it. `details` replace the catalogue's, or stand for them."""
        if name not in self._assumptions:
            is_known = name.partition(".")[0] in default_rows()
            row = {**describe(name), "label": label_of(name)} if is_known else {**UNCATALOGUED}
            row |= details or {}
            row |= {key: _(row[key]) for key in ("label", "unit", "source")}
            known = {key: row[key] for key in _DETAILS if row[key] != "" or key == "unit"}
            shown = _as_listed(value, is_choice=row["set_by"] == "field")
            self._assumptions[name] = Assumption(name=name, value=shown, estimators=[], **known)
        if self.estimator not in (estimators := self._assumptions[name].estimators):
            estimators.append(self.estimator)
        return value

    def revise(self, name: str, value: float, source: str) -> None:
        """Replace a listed guess by the one that was used in the end."""
        shown = _as_listed(value, is_choice=False)
        update = {"value": shown, "source": _(source), "status": "unconfirmed"}
        self._assumptions[name] = self._assumptions[name].model_copy(update=update)

    def absorb(self, other: "Notes") -> None:
        """Take over what was noted elsewhere, on behalf of this estimator."""
        for name, one in other._assumptions.items():
            self._assumptions[name] = one.model_copy(update={"estimators": [self.estimator]})
        self._overrides_used.update(other._overrides_used)
        self.warn(*other.warnings)

    def warn(self, *messages: str) -> None:
        for message in messages:
            self._warnings.setdefault(message, False)

    def warn_first(self, message: str) -> None:
        """Lead with what makes the whole result doubtful."""
        self._warnings[message] = True

    def retell(self, other: "Notes", worded: Callable[[str], str] = str) -> None:
        """Take over the warnings that these notes lack. Those that led still lead."""
        for message, is_first in other._warnings.items():
            if message not in self._warnings:
                self._warnings[worded(message)] = is_first

    def moves(self, swing: Swing) -> None:
        """Of several swings of one figure by one assumption, as in scenarios, the first counts."""
        self._swings.append(swing)

    def moves_in_proportion(self, name: str, figure: str, value: float | None) -> None:
        if value and (ends := self.ranged_defaults().get(name)):
            per_unit = value / float(self._assumptions[name].value)
            self.moves(Swing(name, figure, value, per_unit * ends[0], per_unit * ends[1]))

    def ranged_defaults(self) -> dict[str, tuple[float, float]]:
        """Return the ends of the listed defaults that have a range."""
        return {
            name: (one.low, one.high)
            for name, one in self._assumptions.items()
            if one.low is not None and one.high is not None
        }

    def _influences(self) -> Iterator[Influence]:
        first = {(one.assumption, one.figure): one for one in reversed(self._swings)}
        for headline in HEADLINES.get(self.estimator, ()):
            for name, figure, value, *ends in reversed(first.values()):
                is_meant = figure in (headline.figure, headline.swung_as)
                if is_meant and value and (label := self._label(name)):
                    yield Influence(
                        assumption=name,
                        label=label,
                        figure=headline.figure,
                        figure_label=_(headline.label),
                        value=value,
                        low=min(value, *ends),
                        high=max(value, *ends),
                    )

    def _label(self, name: str) -> str:
        """Name a listed default, or a family of them. Empty if the user gave it."""
        members = [
            one for key, one in self._assumptions.items() if f"{key}.".startswith(f"{name}.")
        ]
        if len(members) > 1:
            return _(describe(name)["label"]).replace("{}", "").strip(" ,")
        return members[0].label if members else ""

    def estimate(
        self,
        result: R,
        inputs: dict[str, Any] | None = None,
        track: _ReadLog | None = None,
        tables: Sequence[InputFile] = (),
    ) -> "Estimate[R]":
        """Return a result with these notes, and with what it was computed from."""
        if unused := sorted(self.overrides.keys() - self._overrides_used):
            self.warn(
                _(
                    "These coefficients play no part in this estimate: {names}.",
                    names=", ".join(unused),
                )
            )
        model: Any = Estimate[type(result)]  # type: ignore[misc]
        return model(
            result=result,
            assumptions=list(self._assumptions.values()),
            warnings=self.warnings,
            leading_assumptions=leading(list(self._influences())),
            version=_VERSION,
            estimator=None if inputs is None else self.estimator,
            inputs=inputs,
            input_files=[*tables, *(track.files if track else ())],
            log_options=track.options if track else {},
        )


def _as_listed(value: float | str, *, is_choice: bool) -> float | str:
    """A choice keeps its name, so that it can be sent back."""
    if isinstance(value, str):
        return value if is_choice and " " not in value else _(value)
    return float(f"{value:.6g}") if isinstance(value, float) else value
